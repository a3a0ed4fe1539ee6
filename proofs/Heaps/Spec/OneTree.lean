import Heaps.Spec.Ranks

/-! The type-2 heap that is always one tree. -/

namespace Heaps.OneTree

/-- Puts a tree at the bottom of a path, with rank -1. -/
def atBottom (loser : Root Int) : Tree Int → Tree Int
  | .nil => .node loser.entry (-1) loser.child .nil
  | .node entry rank ord unord => .node entry rank ord (atBottom loser unord)

/-- An unfair match, which changes no rank. -/
def linkUnfairly (winner loser : Root Int) : Root Int := ⟨winner.entry, atBottom loser winner.child⟩

/-- Unfair matches, in any order, until at most one tree is left. -/
def Gather (trees after : Heap Int) (m : Nat) : Prop :=
  Links (fun _ _ => True) linkUnfairly trees after m ∧ after.length ≤ 1

/-- An insert, a meld or a key decrease has two trees at most. A delete-min has none but those of its disassembly,
and plays fair matches until all ranks differ before it plays unfair ones. The theorem shows that no heap ever has a
second tree, so these conditions never keep an operation from running. -/
def rules : Rules Int where
  rank child := child.rank + 1
  Legal := Tree.Obeys .type2 true
  leastSize := fibonacciSize
  base := .phi
  isOneTree := true
  cut := Root.cut .type2
  Unite trees after m := trees.length ≤ 2 ∧ Gather trees after m
  Play new old after m := old = [] ∧ ∃ between fair unfair,
    Links (fun a b => a.rank = b.rank) linkFairly new between fair ∧ (between.map Root.rank).Nodup ∧
      Gather between after unfair ∧ m = fair + unfair

/-- The potential of the non-roots of a tree. An i,j-node has slack i + j - 2. An unfair loser has none, and its
rank differences count as 0. -/
def ofNonRoots (weights : Weights) : Tree Int → Int
  | .nil => 0
  | .node _ rank ord unord =>
    let i := rank - ord.rank
    let j := rank - unord.rank
    let own :=
      if rank = -1 then weights.of { ordDiff := 0, unordDiff := some 0 }
      else weights.multiple * (i + j - 2) + weights.of { ordDiff := min 3 i, unordDiff := some (min 3 j) }
    own + ofNonRoots weights ord + ofNonRoots weights unord

/-- The potential of a half tree whose root has this child. -/
def potential (weights : Weights) (child : Tree Int) : Int := weights.of { isRoot := true } + ofNonRoots weights child

end Heaps.OneTree
