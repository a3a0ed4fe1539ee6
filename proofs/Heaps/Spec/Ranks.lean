import Heaps.Spec.Operations
import Heaps.Spec.Weights

/-! The rank rules of Section 3, and the cut and the rank-decrease steps of a key decrease. -/

namespace Heaps

/-- The rank of a non-root, or -1 for a missing node. -/
def Tree.rank : Tree Int → Int
  | .nil => -1
  | .node _ rank _ _ => rank

/-- A root's rank is its child's plus one. -/
def Root.rank (root : Root Int) : Int := root.child.rank + 1

/-- The kind of a subtree. The loser of an unfair match in the one-tree heap has rank -1, and counts as missing. -/
def Tree.kind : Tree Int → Kind
  | .nil => .missing
  | .node _ rank ord unord =>
    if rank = -1 then .missing else if rank - ord.rank = 1 ∧ rank - unord.rank = 1 then .oneOne else .other

/-- The two types of rank-pairing heap. -/
inductive RankRule where
  | type1
  | type2
  deriving DecidableEq

/-- Whether a non-root's children may have the rank differences `i` and `j`. -/
def RankRule.Allows : RankRule → (i j : Int) → Prop
  | .type1, i, j => (i = 1 ∧ j = 1) ∨ (i = 0 ∧ 1 ≤ j) ∨ (1 ≤ i ∧ j = 0)
  | .type2, i, j => (i = 1 ∧ j = 1) ∨ (i = 1 ∧ j = 2) ∨ (i = 2 ∧ j = 1) ∨ (i = 0 ∧ 2 ≤ j) ∨ (2 ≤ i ∧ j = 0)

/-- The rank that a rank-decrease step gives a non-root whose children have the ranks `a` and `b`. -/
def RankRule.above : RankRule → (a b : Int) → Int
  | .type1, a, b => if a = b then a + 1 else max a b
  | .type2, a, b => if a - b ≤ 1 ∧ b - a ≤ 1 then max a b + 1 else max a b

/-- The size lemmas: 2^k for type 1, and F(k + 2) for type 2. -/
def RankRule.leastSize : RankRule → Nat → Nat
  | .type1, k => 2 ^ k
  | .type2, k => fibonacciSize k

/-- Every non-root obeys the rule. If the heap `hasUnfair` losers, those lie below all others of their path. -/
def Tree.Obeys (rule : RankRule) (hasUnfair : Bool) : Tree Int → Prop
  | .nil => True
  | .node _ rank ord unord =>
    (rule.Allows (rank - ord.rank) (rank - unord.rank) ∨ (hasUnfair ∧ rank = -1 ∧ unord.rank = -1)) ∧
      ord.Obeys rule hasUnfair ∧ unord.Obeys rule hasUnfair

/-- A key decrease on its way up from the node that it has cut out. -/
structure Repair where
  /-- That node, as a root. -/
  node : Root Int
  /-- The subtree that it has come up through. -/
  tree : Tree Int
  /-- The rank-decrease steps so far. -/
  steps : Nat
  /-- Whether the next node gets a step. -/
  isDue : Bool

/-- Goes up to a node, which now has these children. The steps go on until one leaves a rank as it was. -/
def Repair.up (below : Repair) (rule : RankRule) (entry : Entry) (rank : Int) (ord unord : Tree Int) : Repair :=
  let new := if below.isDue ∧ rank ≠ -1 then rule.above ord.rank unord.rank else rank
  ⟨below.node, .node entry new ord unord, below.steps + below.isDue.toNat, new ≠ rank⟩

/-- Cuts a node out with its ordered subtree. Its unordered child takes its place, and the steps start at its parent. -/
def Tree.cut (rule : RankRule) : Tree Int → List Side → Option Repair
  | .nil, _ => none
  | .node entry _ ord unord, [] => some ⟨⟨entry, ord⟩, unord, 0, true⟩
  | .node entry rank ord unord, .ord :: sides =>
    (ord.cut rule sides).map fun below => below.up rule entry rank below.tree unord
  | .node entry rank ord unord, .unord :: sides =>
    (unord.cut rule sides).map fun below => below.up rule entry rank ord below.tree

/-- Cuts a node out of a half tree. A step that reaches the root is the last. -/
def Root.cut (rule : RankRule) (root : Root Int) (sides : List Side) : Option (Cut Int) :=
  (root.child.cut rule sides).map fun top => ⟨top.node, [⟨root.entry, top.tree⟩], top.steps + top.isDue.toNat⟩

/-- A fair match. The loser keeps the rank that both had, and so the winner's rises by one. -/
def linkFairly (winner loser : Root Int) : Root Int := link loser.rank winner loser

end Heaps
