/-! Potentials as an analysis file gives them: a node has a multiple of its rank, plus the weight of its class. -/

namespace Heaps

/-- What a class can tell of a child. A 1,1-node is a non-root whose children both have rank difference 1. -/
inductive Kind where
  | missing
  | oneOne
  | other
  deriving DecidableEq

/-- All that a class can tell of a node. Rank differences stop at 3, which stands for 3 or more. -/
structure Shape where
  isRoot : Bool := false
  /-- Whether it is a root of positive rank that the current delete-min's disassembly has made. -/
  isFresh : Bool := false
  isMarked : Bool := false
  ordDiff : Int := 1
  /-- A root has none. -/
  unordDiff : Option Int := none
  ord : Kind := .missing
  unord : Kind := .missing

/-- A test of one field of a shape. -/
inductive Test where
  | root (allowed : List Bool)
  | fresh (allowed : List Bool)
  | marked (allowed : List Bool)
  | ordDiff (allowed : List Int)
  | unordDiff (allowed : List Int)
  | ord (allowed : List Kind)
  | unord (allowed : List Kind)

/-- Whether a shape passes a test. -/
def Shape.passes (shape : Shape) : Test → Bool
  | .root allowed => allowed.contains shape.isRoot
  | .fresh allowed => allowed.contains shape.isFresh
  | .marked allowed => allowed.contains shape.isMarked
  | .ordDiff allowed => allowed.contains shape.ordDiff
  | .unordDiff allowed => shape.unordDiff.any allowed.contains
  | .ord allowed => allowed.contains shape.ord
  | .unord allowed => allowed.contains shape.unord

/-- Nodes that share a weight, such as the red ones. A node fits if it passes all tests of one of the conditions. -/
structure Class where
  weight : Int
  conditions : List (List Test)

/-- The numbers of a potential. -/
structure Weights where
  /-- The multiple of a node's rank, or in the one-tree heap of its slack. -/
  multiple : Int
  classes : List Class

/-- The weight of the first class that a shape fits. -/
def Weights.of (weights : Weights) (shape : Shape) : Int :=
  match weights.classes.find? fun c => c.conditions.any fun tests => tests.all shape.passes with
  | some c => c.weight
  | none => 0

end Heaps
