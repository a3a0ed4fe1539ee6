import Heaps.Proof.Window

/-! What the two walks up a half tree share: its potential node by node, and the labels of a certificate.

A weight depends only on a node and its children. So a walk from a node up to its root needs to remember little of
what it has come through, and a *label* on each such state bounds what any walk has added up on reaching it. -/

namespace Heaps

/-- A potential on half trees. -/
structure Scheme where
  rule : RankRule
  perRank : Int
  /-- The weight of a non-root, by the rank difference and the kind of its ordered and its unordered child. -/
  child : Int → Kind → Int → Kind → Int
  /-- The weight of a root, by the kind of its child and whether it is fresh. -/
  root : Kind → Bool → Int

namespace Scheme

variable (S : Scheme)

/-- The weight of a non-root above two subtrees. -/
def weight (ord unord : View) : Int :=
  S.child (min 3 (S.rule.above ord.rank unord.rank - ord.rank)) ord.kind
    (min 3 (S.rule.above ord.rank unord.rank - unord.rank)) unord.kind

/-- Its potential. -/
def ofNode (ord unord : View) : Int := S.weight ord unord + S.perRank * S.rule.above ord.rank unord.rank

/-- The potential of a root above a subtree. -/
def ofRoot (child : View) (isFresh : Bool) : Int := S.root child.kind isFresh + S.perRank * (child.rank + 1)

/-- The potential of the non-roots of a tree. An unfair loser counts as a root. -/
def ofNonRoots : Tree Int → Int
  | .nil => 0
  | .node _ rank ord unord =>
    (if rank = -1 then S.ofRoot ord.view false else S.ofNode ord.view unord.view) + ofNonRoots ord + ofNonRoots unord

/-- The potential of a half tree whose root has this child. -/
def ofTree (isFresh : Bool) (child : Tree Int) : Int := S.ofRoot child.view isFresh + S.ofNonRoots child

theorem same_of_gap {a b a' b' : Int} (gap : SameGap (a' - b') (a - b)) (ord unord : Kind) :
    S.weight ⟨a', ord⟩ ⟨b', unord⟩ = S.weight ⟨a, ord⟩ ⟨b, unord⟩ ∧ (a' = b' ↔ a = b) := by
  obtain ⟨more, _, _, small, large⟩ := S.rule.above_of_gap gap
  unfold SameGap at gap
  refine ⟨?_, by clear small large; omega⟩
  simp only [weight, small, large]
  clear small large
  congr 1 <;> omega

/-- A fair match changes the potential by the same at every rank. -/
def ofMatch (winner loser : Kind × Bool) : Int :=
  S.child 1 loser.1 1 winner.1 + S.root .oneOne false + S.perRank - S.root winner.1 winner.2 - S.root loser.1 loser.2

theorem ofTree_linkFairly {winner loser : Root Int} (fair : winner.rank = loser.rank) (ranked : -1 ≤ loser.child.rank)
    (winnerIsFresh loserIsFresh : Bool) :
    S.ofTree false (linkFairly winner loser).child = S.ofTree winnerIsFresh winner.child + S.ofTree loserIsFresh loser.child +
      S.ofMatch (winner.child.kind, winnerIsFresh) (loser.child.kind, loserIsFresh) := by
  have same : winner.child.rank = loser.child.rank := by simp only [Root.rank] at fair; omega
  have above := (S.rule.above_bounds loser.child.rank loser.child.rank).2.2 rfl
  have one : loser.child.rank + 1 - loser.child.rank = 1 := by omega
  have isFair : loser.child.rank + 1 ≠ -1 := by omega
  simp only [ofTree, linkFairly, link, ofNonRoots, ofRoot, ofNode, weight, ofMatch, view_rank, view_kind, rank_node,
    Tree.kind.eq_2, Root.rank, same, above, one, isFair, if_false, and_self, if_true, show min (3 : Int) 1 = 1 from rfl]
  grind

end Scheme

/-- A number as the kernel has worked it out. The kernel puts off all work, and remembers results by how they were
written. So a function that is called on such numbers runs once for each, however they were computed. -/
def evaluated {α : Type} (n : Nat) (use : Nat → α) : α :=
  match n with
  | 0 => use 0
  | m + 1 => use (m + 1)

@[simp] theorem evaluated_eq {α : Type} (n : Nat) (use : Nat → α) : evaluated n use = use n := by cases n <;> rfl

/-- A number for each kind. -/
def Kind.number : Kind → Nat
  | .missing => 0
  | .oneOne => 1
  | .other => 2

/-- The label of the state with a number, if it has one. -/
def labelOf (labels : List (Nat × Int)) (state : Nat) : Option Int :=
  evaluated state fun state => (labels.find? (Nat.beq ·.1 state)).map (·.2)

/-- Whether a state has a label, and a sum is within it. -/
def within (label : Option Int) (sum : Int) : Bool := label.any (sum ≤ ·)

theorem within_iff {label : Option Int} {sum : Int} : within label sum ↔ ∃ most, label = some most ∧ sum ≤ most := by
  cases label <;> simp [within]

theorem within_of_le {label : Option Int} {sum less : Int} (h : within label sum) (le : less ≤ sum) : within label less := by
  rw [within_iff] at *; grind

end Heaps
