import Heaps.Run.Steps
import Heaps.Spec.Fibonacci
import Heaps.Spec.OneTree
import Heaps.Spec.RankPairing

/-! The matches of each of rpcheck's heaps, as steps of its specification. -/

namespace Heaps.Run
open RankPairing

instance (pass : Pass) (order new old) : Decidable (pass.IsAllowed order new old) := by
  unfold Pass.IsAllowed; infer_instance

/-- One pass: the chosen pairs if the order is free, and then the trees as they come. Returns the new roots too. -/
def onePass (order : Order) (chosen : Chosen) (players : List Player) : Pass × Heap Int :=
  let entry (player : Player) := player.tree.entry
  let rank (player : Player) := player.tree.rank
  let (first, waiting) := (if order = .any then chosen else []).foldl (init := ([], players)) fun (pairs, waiting) line =>
    match chosenPair entry rank waiting line with
    | none => (pairs, waiting)
    | some pair => (pairs ++ [pair], (waiting.erase pair.1).erase pair.2)
  -- The roots that are not red are put off, which turns their order round.
  let waiting := if order = .redFirst then waiting.filter (·.goesFirst order) ++ (waiting.filter (!·.goesFirst order)).reverse else waiting
  let table : Table Player := waiting.foldl (init := {}) fun table player =>
    ((table.meet entry rank player).map (·.1)).getD (table.wait rank player)
  let winners := table.played.reverse ++ players.filterMap fun player => first.find? (entry ·.1 = entry player)
  (⟨first ++ table.played, table.buckets⟩,
    startAtLeast (table.buckets.map (·.tree) ++ winners.map fun pair => linkFairly pair.1.tree pair.2.tree))

/-- A rank-pairing heap. -/
def rankPairing (rule : RankRule) (order : Order) : Strategy (rules rule order) where
  unite := list
  play chosen new old :=
    let (pass, after) := onePass order chosen (players new old)
    if h : pass.IsAllowed order new old ∧ after.Perm pass.result then some ⟨after, _, pass, h.1, h.2, rfl⟩ else none

/-- A Fibonacci heap. -/
def fibonacci : Strategy Fibonacci.rules where
  unite := list
  play chosen new old := do
    let rank (root : Root Bool) : Int := Fibonacci.siblings root.child
    let table := untilRanksDiffer rank (link false) chosen (new ++ old)
    let linked ← links (fun a b => Fibonacci.siblings a.child = Fibonacci.siblings b.child) (link false)
      (startAtLeast table.buckets) table.played (new ++ old)
    if differ : (linked.after.map rank).Nodup then some ⟨linked.after, linked.count, linked.proof, differ⟩ else none

/-- The first two trees meet, their winner meets the next, and so on. -/
def gather (trees : Heap Int) : Option (Outcome (OneTree.Gather trees)) := do
  let (played, last) := trees.foldl (init := ([], [])) fun (played, leader) rival =>
    match leader with
    | [leader] =>
      let (winner, loser) := compete (·.entry) rival leader
      (played ++ [(winner, loser)], [OneTree.linkUnfairly winner loser])
    | _ => (played, [rival])
  let linked ← links (fun _ _ => True) OneTree.linkUnfairly last played trees
  if one : linked.after.length ≤ 1 then some ⟨linked.after, linked.count, linked.proof, one⟩ else none

/-- The one-tree heap. -/
def oneTree : Strategy OneTree.rules where
  unite trees _ :=
    if two : trees.length ≤ 2 then (gather trees).map fun united => ⟨united.after, united.count, two, united.proof⟩ else none
  play chosen new old := do
    let table := untilRanksDiffer Root.rank linkFairly chosen new
    let fair ← links (fun a b => a.rank = b.rank) linkFairly table.buckets table.played new
    let unfair ← gather fair.after
    if h : old = [] ∧ (fair.after.map Root.rank).Nodup then
      some ⟨unfair.after, _, h.1, _, _, _, fair.proof, h.2, unfair.proof, rfl⟩
    else none

end Heaps.Run
