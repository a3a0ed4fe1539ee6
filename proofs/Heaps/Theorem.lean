import Heaps.Spec.Legal

/-! What is proved of an analysis. This file and those in `Spec/` are all that a reader has to check. -/

namespace Heaps

/-- The bounds on cost plus change in potential. -/
structure Bounds where
  /-- A make-heap or a find-min. -/
  lookup : Int
  insert : Int
  meld : Int
  decrease : Int
  /-- A delete-min's bound is this multiple of the highest possible rank, plus the constant. -/
  slope : Int
  constant : Int

/-- A heap with its costs, a potential and the bounds that are claimed. -/
structure Analysis (Tag : Type) where
  rules : Rules Tag
  prices : Prices
  /-- The potential of a half tree whose root has this child. -/
  potential : Tree Tag → Int
  bounds : Bounds

variable {Tag : Type}

/-- What an operation on a priority queue must do to its items. -/
def Action.IsRight (before after : List Entry) : Action → Prop
  | .insert entry => after.Perm (entry :: before)
  | .findMin none | .deleteMin none => before = [] ∧ after = []
  | .findMin (some least) => least ∈ before ∧ (∀ e ∈ before, least.key ≤ e.key) ∧ after.Perm before
  | .decreaseKey item key => ∃ old rest, before.Perm (⟨item, old⟩ :: rest) ∧ after.Perm (⟨item, key⟩ :: rest)
  | .deleteMin (some least) => before.Perm (least :: after) ∧ ∀ e ∈ before, least.key ≤ e.key
  | .delete item => ∃ key, before.Perm (⟨item, key⟩ :: after)

/-- What any operation must do to the items. `Step` itself leaves the other heaps as they are. -/
def Op.IsRight (before after : State Tag) : Op → Prop
  | .makeHeap => itemsOf after before.length = []
  | .meld heap other => (itemsOf after heap).Perm (itemsOf before heap ++ itemsOf before other)
  | .on heap action => action.IsRight (itemsOf before heap) (itemsOf after heap)

/-- The largest rank that the size lemma allows `n` items. The theorem shows that it is at most lg n or log_phi n.
As under the logarithms, n counts as 2 at least. No rank can exceed n, so the search ends there. -/
def Rules.highestRank (rules : Rules Tag) (n : Nat) : Nat :=
  (((List.range (max n 2 + 1)).filter fun k => rules.leastSize k ≤ max n 2).max?).getD 0

/-- `base.PowerIsAtMost k n` says that base^k ≤ n, which is to say that k is at most the logarithm of n.

There are no real numbers here, so for phi it speaks of fractions a/b. The golden ratio is the positive solution of
x^2 = x + 1. So a/b ≤ phi just if a^2 ≤ ab + b^2. The statement is that (a/b)^k ≤ n for every such fraction. These
come as close to phi as one likes, so that is the same as phi^k ≤ n. -/
def Base.PowerIsAtMost : Base → (k n : Nat) → Prop
  | .two, k, n => 2 ^ k ≤ n
  | .phi, k, n => ∀ a b : Nat, a * a ≤ a * b + b * b → a ^ k ≤ n * b ^ k

namespace Analysis

variable (analysis : Analysis Tag)

/-- The potential of all heaps. -/
def ofState (state : State Tag) : Int := (state.flatten.map fun root => analysis.potential root.child).sum

/-- The bound of an operation on a heap of `n` items. -/
def boundOn (n : Nat) : Action → Int
  | .insert _ => analysis.bounds.insert
  | .findMin _ => analysis.bounds.lookup
  | .decreaseKey .. => analysis.bounds.decrease
  | .deleteMin _ => analysis.bounds.slope * analysis.rules.highestRank n + analysis.bounds.constant
  | .delete _ =>
    analysis.bounds.decrease + (analysis.bounds.slope * analysis.rules.highestRank n + analysis.bounds.constant)

/-- The bound of any operation. -/
def bound (before : State Tag) : Op → Int
  | .makeHeap => analysis.bounds.lookup
  | .meld .. => analysis.bounds.meld
  | .on heap action => analysis.boundOn (itemsOf before heap).length action

/-- What holds after these operations, which have led from no heaps to `state`. -/
structure HoldsAfter (events : List (Event Tag)) (state : State Tag) : Prop where
  /-- The trees are half-ordered, and obey their rank rule. -/
  sound : ∀ heap ∈ state, ∀ tree ∈ heap, tree.Ordered ∧ analysis.rules.Legal tree.child
  /-- A tree of rank k has at least 2^k or F(k + 2) items. -/
  large : ∀ heap ∈ state, ∀ tree ∈ heap,
    ∃ k : Nat, analysis.rules.rank tree.child = k ∧ analysis.rules.leastSize k ≤ tree.entries.length
  /-- In the one-tree heap, no heap has a second tree. -/
  oneTree : analysis.rules.isOneTree → ∀ heap ∈ state, heap.length ≤ 1
  /-- The heaps are not stuck: each legal request has a step. -/
  progress : ∀ request : Request, request.IsLegal state →
    ∃ op after cost, op.request = request ∧ Step analysis.rules analysis.prices state op after cost
  /-- The potential is not negative. -/
  solvent : 0 ≤ analysis.ofState state
  /-- Any next operation does what it should, so a delete-min removes a least item. -/
  right : ∀ op after cost, Step analysis.rules analysis.prices state op after cost → op.IsRight state after
  /-- Its cost plus the change in potential is within its bound. -/
  amortized : ∀ op after cost, Step analysis.rules analysis.prices state op after cost →
    cost + analysis.ofState after - analysis.ofState state ≤ analysis.bound state op
  /-- The total cost is within the total of the bounds. -/
  total : (events.map (·.cost)).sum ≤ (events.map fun event => analysis.bound event.before event.op).sum

/-- **The theorem.** -/
structure Holds : Prop where
  /-- The potential starts at 0. -/
  start : analysis.ofState [] = 0
  /-- The rank in a delete-min's bound is at most lg n or log_phi n, where n counts as 2 at least. -/
  logarithmic : ∀ n, analysis.rules.base.PowerIsAtMost (analysis.rules.highestRank n) (max n 2)
  /-- All of `HoldsAfter` is true after every sequence of operations. -/
  always : ∀ events state, History analysis.rules analysis.prices events state → analysis.HoldsAfter events state

/-- The bound on a key decrease is the least: after some sequence of operations, one reaches it. -/
def DecreaseIsTight : Prop :=
  ∃ events state heap item key after cost,
    History analysis.rules analysis.prices events state ∧
    Step analysis.rules analysis.prices state (.on heap (.decreaseKey item key)) after cost ∧
    cost + analysis.ofState after - analysis.ofState state = analysis.bounds.decrease

end Analysis
end Heaps
