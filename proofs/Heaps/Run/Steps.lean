import Heaps.Theorem
import Heaps.Run.Choices

/-! Runs operations. Each function returns its result with a proof that it is a step of the specification, and
returns `none` if the specification does not allow what was chosen. -/

namespace Heaps.Run

variable {Tag : Type} [DecidableEq Tag]

/-- A heap and a count for which a relation holds. -/
structure Outcome (Relation : Heap Tag → Nat → Prop) where
  after : Heap Tag
  count : Nat
  proof : Relation after count

/-- How one kind of heap makes its choices. -/
structure Strategy (rules : Rules Tag) where
  /-- `listed` has the trees in the order that a list of roots would give them. -/
  unite : (trees listed : Heap Tag) → Option (Outcome (rules.Unite trees))
  play : Chosen → (new old : Heap Tag) → Option (Outcome (rules.Play new old))

/-- Only lists the trees. -/
def list (trees listed : Heap Tag) : Option (Outcome fun after m => after.Perm trees ∧ m = 0) :=
  if perm : listed.Perm trees then some ⟨listed, 0, perm, rfl⟩ else none

/-- Plays these matches in turn, which must leave the trees `after`. -/
def links (MayMeet : Root Tag → Root Tag → Prop) [DecidableRel MayMeet] (join : Root Tag → Root Tag → Root Tag) (after : Heap Tag) :
    List (Root Tag × Root Tag) → (trees : Heap Tag) → Option (Outcome (Links MayMeet join trees))
  | [], trees => if perm : after.Perm trees then some ⟨after, 0, .done perm⟩ else none
  | (winner, loser) :: later, trees =>
    let others := (trees.erase winner).erase loser
    if h : trees.Perm (winner :: loser :: others) ∧ MayMeet winner loser ∧ winner.entry.key ≤ loser.entry.key then
      (links MayMeet join after later (join winner loser :: others)).map fun rest =>
        ⟨rest.after, rest.count + 1, .more h.1 h.2.1 h.2.2 rest.proof⟩
    else none

variable {rules : Rules Tag} (strategy : Strategy rules) (prices : Prices)

/-- A key decrease. A node that may stay in place does so if it does not come before the node that it lost to. -/
def decrease (heap : Heap Tag) (item : Nat) (key : Int) : Option (Outcome (Decrease rules item key heap)) := do
  let tree ← heap.find? fun tree => tree.entries.any (·.item = item)
  let others := heap.erase tree
  let replaced (new : Root Tag) := heap.map fun root => if root.entry = tree.entry then new else root
  match find item tree.entry tree.child with
  | none =>
    let after := replaced ⟨⟨item, key⟩, tree.child⟩
    let after := if heap.head?.any (before ⟨item, key⟩ ·.entry) then startAt item after else after
    if h : heap.Perm (⟨⟨item, tree.entry.key⟩, tree.child⟩ :: others) ∧ key ≤ tree.entry.key ∧
        after.Perm (⟨⟨item, key⟩, tree.child⟩ :: others) then
      some ⟨after, 1, .atRoot h.1 h.2.1 h.2.2⟩
    else none
  | some (sides, lostTo) =>
    match isLowered : rules.lower tree sides key, before ⟨item, key⟩ lostTo, isCut : rules.cut tree sides with
    | some (⟨found, old⟩, lowered), false, _ =>
      if h : found = item ∧ heap.Perm (tree :: others) ∧ key ≤ old ∧ (replaced lowered).Perm (lowered :: others) then
        some ⟨replaced lowered, 1, .inPlace h.2.1 (h.1 ▸ isLowered) h.2.2.1 h.2.2.2⟩
      else none
    | _, _, some ⟨⟨⟨found, old⟩, child⟩, top :: cascaded, steps⟩ =>
      if h : found = item ∧ heap.Perm (tree :: others) ∧ key ≤ old then
        let node : Root Tag := ⟨⟨item, key⟩, child⟩
        (strategy.unite (node :: (top :: cascaded ++ others)) (splice (replaced top) (node :: cascaded))).map fun united =>
          ⟨united.after, steps, .withCut h.2.1 (h.1 ▸ isCut) h.2.2 united.proof⟩
      else none
    | _, _, _ => none

/-- What an operation on one heap has done. -/
structure Acted (rules : Rules Tag) (heap : Heap Tag) (action : Action) where
  after : Heap Tag
  cost : Int
  proof : Acts rules prices heap action after cost

/-- A find-min, which takes the first root. -/
def findMin : (heap : Heap Tag) → Option (Acted prices rules heap (.findMin (heap.head?.map (·.entry))))
  | [] => some ⟨_, _, .findNone⟩
  | least :: others =>
    if h : ∀ root ∈ least :: others, least.entry.key ≤ root.entry.key then some ⟨_, _, .findMin List.mem_cons_self h⟩ else none

/-- A delete-min, which takes the first root too. -/
def deleteMin (chosen : Chosen) : (heap : Heap Tag) → Option (Acted prices rules heap (.deleteMin (heap.head?.map (·.entry))))
  | [] => some ⟨_, _, .deleteNone⟩
  | least :: others =>
    if h : ∀ root ∈ others, least.entry.key ≤ root.entry.key then
      (strategy.play chosen least.child.disassemble others).map fun played => ⟨_, _, .deleteMin (.refl _) h played.proof⟩
    else none

/-- A delete, with a key below that of the first root. -/
def delete (chosen : Chosen) (heap : Heap Tag) (item : Nat) : Option (Acted prices rules heap (.delete item)) := do
  let key := (← heap.head?).entry.key - 1
  let first ← decrease strategy heap item key
  let second ← deleteMin strategy prices chosen first.after
  if h : first.after.head?.map (·.entry) = some ⟨item, key⟩ then
    some ⟨_, _, .delete (.decreaseKey first.proof) (by rw [← h]; exact second.proof)⟩
  else none

/-- A line of a trace, with numbers for its items and heaps. -/
inductive Line where
  | makeHeap
  | insert (heap item : Nat) (key : Int)
  | findMin (heap : Nat)
  | deleteMin (heap : Nat)
  | decreaseKey (item : Nat) (key : Int)
  | delete (item : Nat)
  | meld (heap other : Nat)
  /-- A `match` line, which is no operation. -/
  | choose (one other : Nat)

/-- What an operation has done. -/
structure Stepped (rules : Rules Tag) (state : State Tag) where
  op : Op
  after : State Tag
  cost : Int
  proof : Step rules prices state op after cost

/-- The number of the heap that holds an item. -/
def heapOf (state : State Tag) (item : Nat) : Option Nat := state.findIdx? fun heap => (entries heap).any (·.item = item)

/-- Runs an operation on one of the heaps. -/
def onHeap (state : State Tag) (i : Nat) {action : Heap Tag → Action}
    (act : (heap : Heap Tag) → Option (Acted prices rules heap (action heap))) : Option (Stepped prices rules state) :=
  match found : state[i]? with
  | none => none
  | some heap => (act heap).map fun acted => ⟨_, _, _, .on found acted.proof⟩

/-- Runs the operation of a line. `chosen` has the `match` lines that wait in each heap. -/
def step (state : State Tag) (chosen : Nat → Chosen) : Line → Option (Stepped prices rules state)
  | .makeHeap => some ⟨_, _, _, .makeHeap⟩
  | .insert i item key => onHeap prices state i (action := fun _ => .insert ⟨item, key⟩) fun heap =>
    let node : Root Tag := ⟨⟨item, key⟩, .nil⟩
    (strategy.unite (node :: heap) (splice heap [node])).map fun united => ⟨_, _, .insert united.proof⟩
  | .findMin i => onHeap prices state i (findMin prices)
  | .deleteMin i => onHeap prices state i (deleteMin strategy prices (chosen i))
  | .decreaseKey item key => (heapOf state item).bind fun i => onHeap prices state i (action := fun _ => .decreaseKey item key) fun heap =>
    (decrease strategy heap item key).map fun decreased => ⟨_, _, .decreaseKey decreased.proof⟩
  | .delete item => (heapOf state item).bind fun i => onHeap prices state i (delete strategy prices (chosen i) · item)
  | .meld i j =>
    match hi : state[i]?, hj : state[j]? with
    | some heap, some other =>
      if differ : i ≠ j then
        (strategy.unite (heap ++ other) (splice heap other)).map fun united => ⟨_, _, _, .meld differ hi hj united.proof⟩
      else none
    | _, _ => none
  | .choose .. => none

/-- A trace under way. -/
structure Progress (rules : Rules Tag) where
  state : State Tag
  reached : ∃ events, History rules prices events state
  /-- By heap, the `match` lines that wait for its next deletion. -/
  chosen : Nat → Chosen

/-- The start of a trace, when the heap `main` has been made. -/
def Progress.start : Progress prices rules := ⟨[[]], ⟨_, .next .start .makeHeap⟩, fun _ => []⟩

variable {prices}

/-- Takes a line. Returns its step too, if it is an operation. -/
def Progress.take (progress : Progress prices rules) :
    Line → Option (Progress prices rules × Option (Stepped prices rules progress.state))
  | .choose one other => (heapOf progress.state one).map fun heap =>
    ({ progress with chosen := fun i => progress.chosen i ++ if i = heap then [(one, other)] else [] }, none)
  | line => (step strategy prices progress.state progress.chosen line).map fun stepped =>
    let chosen := match stepped.op with
      | .meld heap other => fun i => progress.chosen i ++ if i = heap then progress.chosen other else []
      | .on heap (.deleteMin _) | .on heap (.delete _) => fun i => if i = heap then [] else progress.chosen i
      | _ => progress.chosen
    (⟨stepped.after, progress.reached.elim fun _ history => ⟨_, .next history stepped.proof⟩, chosen⟩, some stepped)

/-- Runs a trace until a key decrease reaches its bound. -/
def reach (analysis : Analysis Tag) (strategy : Strategy analysis.rules) :
    List Line → Progress analysis.prices analysis.rules → Option (PLift analysis.DecreaseIsTight)
  | [], _ => none
  | line :: later, progress =>
    match progress.take strategy line with
    | none => none
    | some (next, some ⟨.on _ (.decreaseKey _ _), after, cost, proof⟩) =>
      if h : cost + analysis.ofState after - analysis.ofState progress.state = analysis.bounds.decrease then
        some ⟨progress.reached.elim fun _ history => ⟨_, _, _, _, _, _, _, history, proof, h⟩⟩
      else reach analysis strategy later next
    | some (next, _) => reach analysis strategy later next

/-- A trace on which that happens shows that the bound is the least. -/
theorem tight_of_witness {analysis : Analysis Tag} (strategy : Strategy analysis.rules) (witness : List Line)
    (reaches : (reach analysis strategy witness (.start _)).isSome) : analysis.DecreaseIsTight :=
  (Option.get _ reaches).down

end Heaps.Run
