import Heaps.Spec.Operations

/-! The choices that rpcheck's own heaps make where the specification leaves one: the order of the roots, the winner
of a tie, and the pairs. Nothing here is trusted. `Run/Steps.lean` checks each choice before it takes a step. -/

namespace Heaps.Run

variable {Tag α : Type}

/-- Items are numbered as they are inserted, and of equal keys the earlier wins. -/
def before (a b : Entry) : Bool := a.key < b.key || (a.key = b.key && a.item < b.item)

/-- The winner and the loser of a match. -/
def compete (entry : α → Entry) (a b : α) : α × α := if before (entry a) (entry b) then (a, b) else (b, a)

/-- The roots are a circle, which is listed from this item on. -/
def startAt (item : Nat) (heap : Heap Tag) : Heap Tag :=
  heap.dropWhile (·.entry.item != item) ++ heap.takeWhile (·.entry.item != item)

/-- Lists the circle of roots from the least one on. -/
def startAtLeast : Heap Tag → Heap Tag
  | [] => []
  | first :: rest => startAt (rest.foldl (fun least root => (compete (·.entry) root least).1) first).entry.item (first :: rest)

/-- Joins two circles by swapping what follows their first roots. The lesser of those comes first. -/
def splice : Heap Tag → Heap Tag → Heap Tag
  | a :: as, b :: bs => if before b.entry a.entry then b :: as ++ a :: bs else a :: bs ++ b :: as
  | one, other => one ++ other

/-- The way to a non-root with this item, and the node that it lost to. -/
def find (item : Nat) : (lostTo : Entry) → Tree Tag → Option (List Side × Entry)
  | _, .nil => none
  | lostTo, .node entry _ ord unord =>
    if entry.item = item then some ([], lostTo)
    else match find item entry ord with
      | some (sides, winner) => some (.ord :: sides, winner)
      | none => (find item lostTo unord).map fun (sides, winner) => (.unord :: sides, winner)

/-- The `match` lines that wait for a deletion, as pairs of items. -/
abbrev Chosen := List (Nat × Nat)

/-- Matches under way, among trees of any type. -/
structure Table (α : Type) where
  /-- The winners and losers so far, the earliest first. -/
  played : List (α × α) := []
  /-- The trees that wait for a rival, by rising rank. -/
  buckets : List α := []

/-- Puts a tree in its bucket. -/
def Table.wait (table : Table α) (rank : α → Int) (tree : α) : Table α :=
  { table with buckets := table.buckets.filter (rank · < rank tree) ++ tree :: table.buckets.filter (rank tree < rank ·) }

/-- Plays a tree against the one in its bucket, if there is one. -/
def Table.meet (table : Table α) (entry : α → Entry) (rank : α → Int) (tree : α) : Option (Table α × α × α) :=
  (table.buckets.find? (rank · = rank tree)).map fun rival =>
    let pair := compete entry tree rival
    (⟨table.played ++ [pair], table.buckets.filter (rank · != rank tree)⟩, pair)

/-- The winner and the loser of a `match` line, if it names two of these trees with one rank. -/
def chosenPair (entry : α → Entry) (rank : α → Int) (trees : List α) (line : Nat × Nat) : Option (α × α) := do
  let one ← trees.find? fun tree => (entry tree).item = line.1
  let other ← trees.find? fun tree => (entry tree).item = line.2
  if rank one = rank other then some (compete entry one other) else none

/-- Plays the chosen pairs, and then each tree in turn until its bucket is free. -/
def untilRanksDiffer (rank : Root Tag → Int) (join : Root Tag → Root Tag → Root Tag) (chosen : Chosen) (trees : Heap Tag) :
    Table (Root Tag) :=
  let (played, trees) := chosen.foldl (init := ([], trees)) fun (played, trees) line =>
    match chosenPair (·.entry) rank trees line with
    | none => (played, trees)
    | some (winner, loser) =>
      let others := trees.filter (·.entry.item != loser.entry.item)
      (played ++ [(winner, loser)], others.map fun tree => if tree.entry = winner.entry then join winner loser else tree)
  trees.foldl (fun table tree => climb table.buckets.length table tree) { played }
where
  climb : Nat → Table (Root Tag) → Root Tag → Table (Root Tag)
    | 0, table, tree => table.wait rank tree
    | rivals + 1, table, tree =>
      match table.meet (·.entry) rank tree with
      | none => table.wait rank tree
      | some (table, winner, loser) => climb rivals table (join winner loser)

end Heaps.Run
