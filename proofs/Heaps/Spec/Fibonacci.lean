import Heaps.Spec.Operations
import Heaps.Spec.Weights

/-! Fibonacci heaps. A node's ordered child is its latest child, its unordered child is its next older sibling,
and its tag is its mark. So half order is heap order. A root has no mark. -/

namespace Heaps.Fibonacci

/-- The number of a node and its older siblings. Of a latest child, that is its parent's rank. -/
def siblings : Tree Bool → Nat
  | .nil => 0
  | .node _ _ _ older => siblings older + 1

/-- The rank rule: a node has at least as many children as older siblings, or one fewer if it is marked. -/
def Legal : Tree Bool → Prop
  | .nil => True
  | .node _ isMarked children older => siblings older ≤ siblings children + isMarked.toNat ∧ Legal children ∧ Legal older

/-- A key decrease on its way up from the node that it has cut out. -/
structure Cascade where
  /-- That node, as a root. -/
  node : Root Bool
  /-- The list of siblings that it has come up through. -/
  tree : Tree Bool
  /-- The marked ancestors that it has cut, the latest first. -/
  ancestors : Heap Bool
  /-- Whether the parent of those siblings has just lost a child. -/
  hasLost : Bool

/-- Goes up to that parent. One that loses a child is marked, or cut if it was marked already. -/
def Cascade.up (below : Cascade) (entry : Entry) (isMarked : Bool) (older : Tree Bool) : Cascade :=
  if below.hasLost ∧ isMarked then ⟨below.node, older, ⟨entry, below.tree⟩ :: below.ancestors, true⟩
  else ⟨below.node, .node entry (isMarked || below.hasLost) below.tree older, below.ancestors, false⟩

/-- Cuts a node from its parent, and cascades. -/
def cascade : Tree Bool → List Side → Option Cascade
  | .nil, _ => none
  | .node entry _ children older, [] => some ⟨⟨entry, children⟩, older, [], true⟩
  | .node entry isMarked children older, .ord :: sides =>
    (cascade children sides).map fun below => below.up entry isMarked older
  | .node entry isMarked children older, .unord :: sides =>
    (cascade older sides).map fun beside => { beside with tree := .node entry isMarked children beside.tree }

/-- Gives a node a key, if that is no less than its parent's. Returns its old entry and the new tree. -/
def lower (key : Int) : (parentKey : Int) → Tree Bool → List Side → Option (Entry × Tree Bool)
  | _, .nil, _ => none
  | parentKey, .node entry isMarked children older, [] =>
    if parentKey ≤ key then some (entry, .node ⟨entry.item, key⟩ isMarked children older) else none
  | _, .node entry isMarked children older, .ord :: sides =>
    (lower key entry.key children sides).map fun (old, lowered) => (old, .node entry isMarked lowered older)
  | parentKey, .node entry isMarked children older, .unord :: sides =>
    (lower key parentKey older sides).map fun (old, lowered) => (old, .node entry isMarked children lowered)

/-- A node that is still in heap order after its key decrease may be cut or stay. A delete-min links roots of
equal rank until all ranks differ, and a link leaves its loser unmarked. -/
def rules : Rules Bool where
  rank child := siblings child
  Legal := Legal
  leastSize := fibonacciSize
  base := .phi
  cut root sides := (cascade root.child sides).map fun top =>
    ⟨top.node, ⟨root.entry, top.tree⟩ :: top.ancestors, top.ancestors.length + 1⟩
  lower root sides key := (lower key root.entry.key root.child sides).map fun (old, child) => (old, ⟨root.entry, child⟩)
  Play new old after m :=
    Links (fun a b => siblings a.child = siblings b.child) (link false) (new ++ old) after m ∧
      (after.map fun root => (siblings root.child : Int)).Nodup

/-- The potential of the non-roots of a tree. -/
def ofNonRoots (weights : Weights) : Tree Bool → Int
  | .nil => 0
  | .node _ isMarked children older =>
    weights.multiple * siblings children + weights.of { isMarked } + ofNonRoots weights children + ofNonRoots weights older

/-- The potential of a tree whose root has these children. -/
def potential (weights : Weights) (children : Tree Bool) : Int :=
  weights.multiple * siblings children + weights.of { isRoot := true } + ofNonRoots weights children

end Heaps.Fibonacci
