import Heaps.Spec.Trees

/-! The operations on several heaps, and what they cost. They are relations, so whatever they do not fix is free:
the order of the roots, the winner among equal keys, and the pairs that meet. -/

namespace Heaps

/-- What is left when a non-root has been cut out of its tree. -/
structure Cut (Tag : Type) where
  /-- The node, as a root above its ordered subtree. -/
  node : Root Tag
  /-- The rest of its tree: one half tree, or more after a cascade. -/
  rest : Heap Tag
  /-- The rank-decrease steps, or the cuts in a Fibonacci heap. -/
  steps : Nat

/-- The base of the logarithm that bounds a heap's ranks. -/
inductive Base where
  | two
  /-- The golden ratio. -/
  | phi

/-- The points at which heaps differ. -/
structure Rules (Tag : Type) where
  /-- The rank of a root with this child. -/
  rank : Tree Tag → Int
  /-- The rank rule. -/
  Legal : Tree Tag → Prop
  /-- The fewest items that the size lemma allows a half tree of a rank. -/
  leastSize : Nat → Nat
  /-- The base of the logarithm in its bounds. -/
  base : Base
  /-- Whether each heap is claimed to have one tree at most. -/
  isOneTree : Bool := false
  /-- Cuts out the node that these sides lead to, if there is one. -/
  cut : Root Tag → List Side → Option (Cut Tag)
  /-- Gives that node a key without a cut, if this heap allows that. Returns its old entry and the new tree. -/
  lower : Root Tag → List Side → Int → Option (Entry × Root Tag) := fun _ _ _ => none
  /-- `Unite trees after m`: an insert, a meld or a key decrease makes one heap of these trees, with `m` matches.
  Most heaps only list them. -/
  Unite : Heap Tag → Heap Tag → Nat → Prop := fun trees after m => after.Perm trees ∧ m = 0
  /-- `Play new old after m`: a delete-min plays `m` matches among the disassembly's trees and the old ones. -/
  Play : Heap Tag → Heap Tag → Heap Tag → Nat → Prop

/-- The cost model. Like all numbers of an analysis, a price is a whole number of some unit, such as a half. -/
structure Prices where
  /-- A make-heap or a find-min. -/
  lookup : Int
  insert : Int
  insertMatch : Int
  meld : Int
  meldMatch : Int
  decrease : Int
  /-- Each step of a key decrease. One that cuts nothing counts one. -/
  step : Int
  deletion : Int
  /-- Each tree after the disassembly. -/
  tree : Int
  deletionMatch : Int

/-- The cost of a delete-min with `h` trees and `m` matches. A negative constant, as in h - 1, does not make it
negative. -/
def Prices.ofDeletion (prices : Prices) (h m : Nat) : Int :=
  max 0 (prices.deletion + prices.tree * h + prices.deletionMatch * m)

/-- An operation on one heap, with its result. -/
inductive Action where
  | insert (entry : Entry)
  | findMin (result : Option Entry)
  | decreaseKey (item : Nat) (key : Int)
  | deleteMin (result : Option Entry)
  | delete (item : Nat)

/-- An operation. Heaps are numbered as they are made. -/
inductive Op where
  | makeHeap
  | meld (heap other : Nat)
  | on (heap : Nat) (action : Action)

variable {Tag : Type} (rules : Rules Tag) (prices : Prices)

/-- `Decrease item key heap after steps`: a key decrease at a root, with a cut, or at a non-root that stays. -/
inductive Decrease (item : Nat) (key : Int) : Heap Tag → Heap Tag → Nat → Prop where
  | atRoot {heap old child others after} :
      heap.Perm (⟨⟨item, old⟩, child⟩ :: others) → key ≤ old →
      after.Perm (⟨⟨item, key⟩, child⟩ :: others) → Decrease item key heap after 1
  | withCut {heap tree others sides old child rest steps after m} :
      heap.Perm (tree :: others) → rules.cut tree sides = some ⟨⟨⟨item, old⟩, child⟩, rest, steps⟩ → key ≤ old →
      rules.Unite (⟨⟨item, key⟩, child⟩ :: (rest ++ others)) after m → Decrease item key heap after steps
  | inPlace {heap tree others sides old lowered after} :
      heap.Perm (tree :: others) → rules.lower tree sides key = some (⟨item, old⟩, lowered) → key ≤ old →
      after.Perm (lowered :: others) → Decrease item key heap after 1

/-- `Acts heap action after cost`. A find-min and a delete-min look only at the roots. -/
inductive Acts : Heap Tag → Action → Heap Tag → Int → Prop where
  | insert {heap entry after m} : rules.Unite (⟨entry, .nil⟩ :: heap) after m →
      Acts heap (.insert entry) after (prices.insert + prices.insertMatch * m)
  | findNone : Acts [] (.findMin none) [] prices.lookup
  | findMin {heap least} : least ∈ heap → (∀ root ∈ heap, least.entry.key ≤ root.entry.key) →
      Acts heap (.findMin (some least.entry)) heap prices.lookup
  | decreaseKey {heap item key after steps} : Decrease rules item key heap after steps →
      Acts heap (.decreaseKey item key) after (prices.decrease + prices.step * steps)
  | deleteNone : Acts [] (.deleteMin none) [] (prices.ofDeletion 0 0)
  | deleteMin {heap least others after m} :
      heap.Perm (least :: others) → (∀ root ∈ others, least.entry.key ≤ root.entry.key) →
      rules.Play least.child.disassemble others after m →
      Acts heap (.deleteMin (some least.entry)) after (prices.ofDeletion (least.child.disassemble ++ others).length m)
  /-- A delete is a key decrease that makes its item least, and then a delete-min. -/
  | delete {heap item key between after first second} :
      Acts heap (.decreaseKey item key) between first → Acts between (.deleteMin (some ⟨item, key⟩)) after second →
      Acts heap (.delete item) after (first + second)

/-- All heaps. One that a meld has used up stays as an empty heap. -/
abbrev State (Tag : Type) := List (Heap Tag)

/-- `Step state op after cost`. -/
inductive Step : State Tag → Op → State Tag → Int → Prop where
  | makeHeap {state} : Step state .makeHeap (state ++ [[]]) prices.lookup
  | meld {state i j heap other after m} :
      i ≠ j → state[i]? = some heap → state[j]? = some other → rules.Unite (heap ++ other) after m →
      Step state (.meld i j) ((state.set i after).set j []) (prices.meld + prices.meldMatch * m)
  | on {state i heap action after cost} : state[i]? = some heap → Acts rules prices heap action after cost →
      Step state (.on i action) (state.set i after) cost

/-- One operation of a history, with the heaps before it and its cost. -/
structure Event (Tag : Type) where
  before : State Tag
  op : Op
  cost : Int

/-- `History events state`: these operations, the latest first, lead from no heaps at all to `state`. -/
inductive History : List (Event Tag) → State Tag → Prop where
  | start : History [] []
  | next {events state op after cost} : History events state → Step rules prices state op after cost →
      History (⟨state, op, cost⟩ :: events) after

end Heaps
