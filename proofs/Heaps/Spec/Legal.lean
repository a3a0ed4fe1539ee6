import Heaps.Spec.Operations

/-! What a caller may ask of a priority queue. This looks only at the items of each heap, and never at its trees. -/

namespace Heaps

variable {Tag : Type}

/-- The items of the heap with a number, with their keys. -/
def itemsOf (state : State Tag) (heap : Nat) : List Entry := entries (state[heap]?.getD [])

/-- An operation as a caller asks for it, before its result is known. -/
inductive Request where
  | makeHeap
  | meld (heap other : Nat)
  | insert (heap : Nat) (entry : Entry)
  | findMin (heap : Nat)
  | decreaseKey (heap item : Nat) (key : Int)
  | deleteMin (heap : Nat)
  | delete (heap item : Nat)

/-- The request that an operation answers. -/
def Op.request : Op → Request
  | .makeHeap => .makeHeap
  | .meld heap other => .meld heap other
  | .on heap (.insert entry) => .insert heap entry
  | .on heap (.findMin _) => .findMin heap
  | .on heap (.decreaseKey item key) => .decreaseKey heap item key
  | .on heap (.deleteMin _) => .deleteMin heap
  | .on heap (.delete item) => .delete heap item

/-- A request is legal if its heaps exist, a meld names two different ones, the item of a key decrease or a delete is
in its heap, and no key rises. A find-min and a delete-min are legal on an empty heap too. -/
def Request.IsLegal (state : State Tag) : Request → Prop
  | .makeHeap => True
  | .meld heap other => heap < state.length ∧ other < state.length ∧ heap ≠ other
  | .insert heap _ | .findMin heap | .deleteMin heap => heap < state.length
  | .decreaseKey heap item key => ∃ old, ⟨item, old⟩ ∈ itemsOf state heap ∧ key ≤ old
  | .delete heap item => ∃ key, ⟨item, key⟩ ∈ itemsOf state heap

end Heaps
