import Heaps.Spec.Ranks

/-! The rank-pairing heaps of Section 3: one pass of matches in a delete-min, and the potential. -/

namespace Heaps.RankPairing

/-- A tree after the disassembly. -/
structure Player where
  tree : Root Int
  isFresh : Bool
  deriving DecidableEq

/-- The disassembly's trees are fresh, but for those of rank 0. The old ones are stale. -/
def players (new old : Heap Int) : List Player :=
  new.map (fun tree => ⟨tree, 1 ≤ tree.rank⟩) ++ old.map (fun tree => ⟨tree, false⟩)

/-- The restrictions on the pairs that the three analyses need. -/
inductive Order where
  | any
  | redFirst
  | freshFirst
  deriving DecidableEq

/-- Whether a root is matched before the others. A root is red if its child is neither missing nor a 1,1-node. -/
def Order.goesFirst : Order → (child : Kind) → (isFresh : Bool) → Bool
  | .any, _, _ => false
  | .redFirst, child, _ => child = .other
  | .freshFirst, _, isFresh => isFresh

/-- Whether a player is matched before the others. -/
def Player.goesFirst (order : Order) (player : Player) : Bool :=
  order.goesFirst player.tree.child.kind player.isFresh

/-- The choices of one pass: each winner with its loser, and the trees that play no match. -/
structure Pass where
  pairs : List (Player × Player)
  idle : List Player

/-- The roots that go first and yet meet no other that does. -/
def Pass.apart (pass : Pass) (order : Order) : List Player :=
  let mixed := pass.pairs.filter fun pair => pair.1.goesFirst order != pair.2.goesFirst order
  mixed.map (fun pair => if pair.1.goesFirst order then pair.1 else pair.2) ++ pass.idle.filter (·.goesFirst order)

/-- The last tree of a list that has a rank. -/
def lastOfRank (rank : Int) : Heap Int → Option (Root Int)
  | [] => none
  | tree :: later => (lastOfRank rank later).or (if tree.rank = rank then some tree else none)

/-- The passes that an analysis covers. -/
def Pass.IsAllowed (pass : Pass) (order : Order) (new old : Heap Int) : Prop :=
  -- Each tree plays at most once.
  (players new old).Perm (pass.pairs.flatMap (fun pair => [pair.1, pair.2]) ++ pass.idle) ∧
  -- Each match is fair, and a lesser key wins.
  (∀ pair ∈ pass.pairs, pair.1.tree.rank = pair.2.tree.rank ∧ pair.1.tree.entry.key ≤ pair.2.tree.entry.key) ∧
  -- No further match is possible.
  (pass.idle.map (·.tree.rank)).Nodup ∧
  -- The roots that go first meet each other, but for one of each rank.
  ((pass.apart order).map (·.tree.rank)).Nodup ∧
  -- Fresh roots are matched as they come off, so only the last of a rank can be left.
  (order = .freshFirst → ∀ player ∈ pass.apart order, lastOfRank player.tree.rank new = some player.tree)

/-- The trees that a pass leaves. -/
def Pass.result (pass : Pass) : Heap Int :=
  pass.pairs.map (fun pair => linkFairly pair.1.tree pair.2.tree) ++ pass.idle.map (·.tree)

/-- The heap with a rank rule and an order of matches. -/
def rules (rule : RankRule) (order : Order) : Rules Int where
  rank child := child.rank + 1
  Legal := Tree.Obeys rule false
  leastSize := rule.leastSize
  base := match rule with | .type1 => .two | .type2 => .phi
  cut := Root.cut rule
  Play new old after m := ∃ pass : Pass, pass.IsAllowed order new old ∧ after.Perm pass.result ∧ m = pass.pairs.length

/-- The potential of the non-roots of a tree. -/
def ofNonRoots (weights : Weights) : Tree Int → Int
  | .nil => 0
  | .node _ rank ord unord =>
    let shape : Shape :=
      { ordDiff := min 3 (rank - ord.rank), unordDiff := some (min 3 (rank - unord.rank)), ord := ord.kind, unord := unord.kind }
    weights.multiple * rank + weights.of shape + ofNonRoots weights ord + ofNonRoots weights unord

/-- The potential of a half tree whose root has this child. Between operations no root is fresh. -/
def potential (weights : Weights) (child : Tree Int) : Int :=
  weights.multiple * (child.rank + 1) + weights.of { isRoot := true, ord := child.kind } + ofNonRoots weights child

end Heaps.RankPairing
