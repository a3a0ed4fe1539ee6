import Heaps.Proof.OneTree
import Heaps.Run.Strategies

/-! The numbers of one analysis, as `rpcheck prove --lean` has written them. -/

open Heaps

namespace Analyses.Type2OneTree

/-- Every number here is in units, of which so many make 1. -/
def units : Nat := 2

/-- The potential. -/
def weights : Weights where
  multiple := 2  -- 1
  classes := [
    -- root or 1,1-node: 0
    { weight := 0, conditions := [[.root [true]], [.ordDiff [1], .unordDiff [1]]] },
    -- unfair loser: 1
    { weight := 2, conditions := [[.ordDiff [0], .unordDiff [0]]] },
    -- other fair loser: 1
    { weight := 2, conditions := [[]] }]

/-- The cost model. -/
def prices : Prices where
  lookup := 2  -- 1
  insert := 2  -- 1
  insertMatch := 0  -- 0
  meld := 2  -- 1
  meldMatch := 0  -- 0
  decrease := 0  -- 0
  step := 2  -- 1
  deletion := 0  -- 0
  tree := 0  -- 0
  deletionMatch := 2  -- 1

/-- The least bounds that rpcheck has found. -/
def bounds : Bounds where
  lookup := 2  -- 1
  insert := 4  -- 2
  meld := 4  -- 2
  decrease := 10  -- 5
  slope := 4  -- 2
  constant := -4  -- -2

/-- The heap with those numbers. -/
def analysis : Analysis Int := ⟨Heaps.OneTree.rules, prices, Heaps.OneTree.potential weights, bounds⟩

/-- How a replay makes the choices that the rules leave free. -/
def strategy : Run.Strategy analysis.rules := Run.oneTree

/-- What the proof needs. The theorem does not depend on it. -/
def certificate : Heaps.OneTree.Certificate where
  decrease := [
    (afterFall (-1) .other .other 1 true, 4), (afterFall (-1) .other .other 2 true, 4),
    (afterFall (-1) .other .other 3 true, 4), (afterFall (-1) .other .other 4 true, 4),
    (afterFall (-1) .other .other 5 true, 4), (afterFall (-1) .other .other 6 true, 4),
    (afterFall 0 .other .other 1 true, 4), (afterFall 0 .other .other 2 true, 4),
    (afterFall 0 .other .other 3 true, 4), (afterFall 0 .other .other 4 true, 4),
    (afterFall 0 .other .other 5 true, 4), (afterFall 0 .other .other 6 true, 4),
    (afterFall 1 .other .other 0 true, 0), (afterFall 1 .other .other 1 true, 6),
    (afterFall 1 .other .other 2 true, 4), (afterFall 1 .other .other 3 true, 4),
    (afterFall 1 .other .other 4 true, 4), (afterFall 1 .other .other 5 true, 4),
    (afterFall 1 .other .other 6 true, 4), (afterFall 2 .other .other 0 true, 0),
    (afterFall 2 .other .other 1 true, 6), (afterFall 2 .other .other 2 true, 4),
    (afterFall 2 .other .other 3 true, 4), (afterFall 2 .other .other 4 true, 4),
    (afterFall 2 .other .other 5 true, 4), (afterFall 2 .other .other 6 true, 4),
    (afterFall 3 .other .other 0 true, 0), (afterFall 3 .other .other 1 true, 6),
    (afterFall 3 .other .other 2 true, 4), (afterFall 3 .other .other 3 true, 4),
    (afterFall 3 .other .other 4 true, 4), (afterFall 3 .other .other 5 true, 4),
    (afterFall 3 .other .other 6 true, 4), (afterFall 4 .other .other 0 true, 0),
    (afterFall 4 .other .other 1 true, 6), (afterFall 4 .other .other 2 true, 4),
    (afterFall 4 .other .other 3 true, 4), (afterFall 4 .other .other 4 true, 4),
    (afterFall 4 .other .other 5 true, 4), (afterFall 4 .other .other 6 true, 4)]
  path := [
    (onPath (-1) .missing false false, 0), (onPath (-1) .other false false, 0),
    (onPath 0 .other false false, 0), (onPath 1 .other false false, 0),
    (onPath 2 .other false false, 0), (onPath 3 .other false false, 0),
    (onPath 4 .other false false, 0)]

/-- A trace whose last key decrease reaches its bound. -/
def witness : List Run.Line := [
    .makeHeap, .insert 1 0 11, .makeHeap, .insert 2 1 13, .insert 1 2 0,
    .meld 1 2, .deleteMin 1, .makeHeap, .insert 3 3 12, .insert 3 4 0,
    .insert 3 5 14, .deleteMin 3, .insert 1 6 0, .meld 1 3, .deleteMin 1,
    .delete 5, .makeHeap, .insert 4 7 8, .insert 4 8 0, .insert 4 9 14,
    .insert 4 10 15, .insert 4 11 16, .deleteMin 4, .insert 4 12 0, .meld 4 1,
    .deleteMin 4, .delete 11, .delete 10, .delete 9, .makeHeap,
    .insert 5 13 4, .makeHeap, .insert 6 14 7, .insert 5 15 0, .meld 5 6,
    .deleteMin 5, .makeHeap, .insert 7 16 3, .makeHeap, .insert 8 17 10,
    .insert 7 18 0, .meld 7 8, .deleteMin 7, .makeHeap, .insert 9 19 9,
    .insert 9 20 0, .insert 9 21 14, .deleteMin 9, .insert 7 22 0, .meld 7 9,
    .deleteMin 7, .delete 21, .insert 7 23 0, .meld 7 4, .deleteMin 7,
    .insert 0 24 1, .makeHeap, .insert 10 25 6, .insert 0 26 0, .meld 0 10,
    .deleteMin 0, .makeHeap, .insert 11 27 5, .insert 11 28 0, .insert 11 29 14,
    .deleteMin 11, .insert 0 30 0, .meld 0 11, .deleteMin 0, .delete 29,
    .insert 5 31 0, .insert 5 32 14, .insert 5 33 15, .deleteMin 5, .insert 0 34 0,
    .meld 0 5, .deleteMin 0, .delete 33, .delete 32, .insert 0 35 0,
    .meld 0 7, .deleteMin 0, .decreaseKey 0 (-1)]

end Analyses.Type2OneTree
