/-! Half trees with keys: the half-ordered representation of Section 2, which all heaps here use. -/

namespace Heaps

/-- An item with its key. -/
structure Entry where
  item : Nat
  key : Int
  deriving DecidableEq

/-- What hangs below a root. Each node has an ordered and an unordered child, and a tag: its rank in a
rank-pairing heap, or its mark in a Fibonacci heap. `nil` is a missing node. -/
inductive Tree (Tag : Type) where
  | nil
  | node (entry : Entry) (tag : Tag) (ord unord : Tree Tag)
  deriving DecidableEq

/-- A half tree: a root, which has only an ordered child. Its rank follows from that child. -/
structure Root (Tag : Type) where
  entry : Entry
  child : Tree Tag
  deriving DecidableEq

/-- A heap is a list of half trees. No rule depends on their order. -/
abbrev Heap (Tag : Type) := List (Root Tag)

/-- A step down from a node. A list of these leads from a root's child to any non-root. -/
inductive Side where
  | ord
  | unord

variable {Tag : Type}

/-- The items of a tree, with their keys. -/
def Tree.entries : Tree Tag → List Entry
  | .nil => []
  | .node entry _ ord unord => entry :: (ord.entries ++ unord.entries)

/-- The items of a half tree. -/
def Root.entries (root : Root Tag) : List Entry := root.entry :: root.child.entries

/-- The items of a heap. -/
def entries (heap : Heap Tag) : List Entry := heap.flatMap Root.entries

/-- Half order: no key in a node's ordered subtree is less than the node's own. -/
def Tree.Ordered : Tree Tag → Prop
  | .nil => True
  | .node entry _ ord unord => (∀ e ∈ ord.entries, entry.key ≤ e.key) ∧ ord.Ordered ∧ unord.Ordered

/-- Half order in a half tree: its root has the least key too. -/
def Root.Ordered (root : Root Tag) : Prop :=
  (∀ e ∈ root.child.entries, root.entry.key ≤ e.key) ∧ root.child.Ordered

/-- The disassembly: each node on the path through unordered children becomes a root, from the top down. -/
def Tree.disassemble : Tree Tag → Heap Tag
  | .nil => []
  | .node entry _ ord unord => ⟨entry, ord⟩ :: unord.disassemble

/-- A match: the loser gets a tag, and becomes the winner's ordered child above the one that it had. -/
def link (tag : Tag) (winner loser : Root Tag) : Root Tag :=
  ⟨winner.entry, .node loser.entry tag loser.child winner.child⟩

/-- `Links MayMeet join trees after m`: so many matches lead from `trees` to `after`. Each is between any two
trees that may meet, a lesser key wins, and `join` gives the winner's new tree, which may play again. -/
inductive Links (MayMeet : Root Tag → Root Tag → Prop) (join : Root Tag → Root Tag → Root Tag) :
    Heap Tag → Heap Tag → Nat → Prop where
  | done {trees after} : after.Perm trees → Links MayMeet join trees after 0
  | more {trees winner loser others after m} :
      trees.Perm (winner :: loser :: others) → MayMeet winner loser → winner.entry.key ≤ loser.entry.key →
      Links MayMeet join (join winner loser :: others) after m → Links MayMeet join trees after (m + 1)

/-- F(k + 2), where F is the Fibonacci sequence: 1, 2, 3, 5, 8 and so on. -/
def fibonacciSize : Nat → Nat
  | 0 => 1
  | 1 => 2
  | k + 2 => fibonacciSize (k + 1) + fibonacciSize k

end Heaps
