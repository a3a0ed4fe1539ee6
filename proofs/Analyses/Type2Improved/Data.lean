import Heaps.Proof.RankPairing
import Heaps.Run.Strategies

/-! The numbers of one analysis, as `rpcheck prove --lean` has written them. -/

open Heaps

namespace Analyses.Type2Improved

/-- Every number here is in units, of which so many make 1. -/
def units : Nat := 2

/-- The potential. -/
def weights : Weights where
  multiple := 2  -- 1
  classes := [
    -- root: 2
    { weight := 4, conditions := [[.root [true]]] },
    -- 1,1-node: 0
    { weight := 0, conditions := [[.ordDiff [1], .unordDiff [1]]] },
    -- other: 1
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
  tree := 1  -- 1/2
  deletionMatch := 0  -- 0

/-- The least bounds that rpcheck has found. -/
def bounds : Bounds where
  lookup := 2  -- 1
  insert := 6  -- 3
  meld := 2  -- 1
  decrease := 10  -- 5
  slope := 3  -- 3/2
  constant := -3  -- -3/2

/-- The heap with those numbers. -/
def analysis : Analysis Int := ⟨Heaps.RankPairing.rules .type2 .any, prices, Heaps.RankPairing.potential weights, bounds⟩

/-- How a replay makes the choices that the rules leave free. -/
def strategy : Run.Strategy analysis.rules := Run.rankPairing .type2 .any

/-- What the proof needs. The theorem does not depend on it. -/
def certificate : Heaps.RankPairing.Certificate where
  charges := { any := 1, oneOne := 1, other := 1 }
  decrease := [
    (afterFall (-1) .missing .oneOne 1 true, 4), (afterFall (-1) .missing .other 2 true, 4),
    (afterFall (-1) .missing .other 3 true, 4), (afterFall (-1) .missing .other 4 true, 4),
    (afterFall (-1) .missing .other 5 true, 4), (afterFall (-1) .missing .other 6 true, 4),
    (afterFall 0 .oneOne .oneOne 1 true, 4), (afterFall 0 .oneOne .other 1 true, 2),
    (afterFall 0 .oneOne .other 2 true, 4), (afterFall 0 .oneOne .other 3 true, 4),
    (afterFall 0 .oneOne .other 4 true, 4), (afterFall 0 .oneOne .other 5 true, 4),
    (afterFall 0 .oneOne .other 6 true, 4), (afterFall 1 .oneOne .oneOne 1 true, 4),
    (afterFall 1 .oneOne .other 0 true, 0), (afterFall 1 .oneOne .other 1 true, 2),
    (afterFall 1 .oneOne .other 2 true, 4), (afterFall 1 .oneOne .other 3 true, 4),
    (afterFall 1 .oneOne .other 4 true, 4), (afterFall 1 .oneOne .other 5 true, 4),
    (afterFall 1 .oneOne .other 6 true, 4), (afterFall 1 .other .oneOne 0 false, 8),
    (afterFall 1 .other .oneOne 1 true, 6), (afterFall 1 .other .other 0 false, 8),
    (afterFall 1 .other .other 0 true, 0), (afterFall 1 .other .other 1 true, 6),
    (afterFall 1 .other .other 2 true, 4), (afterFall 1 .other .other 3 true, 4),
    (afterFall 1 .other .other 4 true, 4), (afterFall 1 .other .other 5 true, 4),
    (afterFall 1 .other .other 6 true, 4), (afterFall 2 .oneOne .oneOne 0 false, 8),
    (afterFall 2 .oneOne .oneOne 1 true, 4), (afterFall 2 .oneOne .other 0 true, 0),
    (afterFall 2 .oneOne .other 1 true, 4), (afterFall 2 .oneOne .other 2 true, 4),
    (afterFall 2 .oneOne .other 3 true, 4), (afterFall 2 .oneOne .other 4 true, 4),
    (afterFall 2 .oneOne .other 5 true, 4), (afterFall 2 .oneOne .other 6 true, 4),
    (afterFall 2 .other .oneOne 0 false, 8), (afterFall 2 .other .oneOne 1 true, 6),
    (afterFall 2 .other .other 0 false, 8), (afterFall 2 .other .other 0 true, 0),
    (afterFall 2 .other .other 1 true, 6), (afterFall 2 .other .other 2 true, 4),
    (afterFall 2 .other .other 3 true, 4), (afterFall 2 .other .other 4 true, 4),
    (afterFall 2 .other .other 5 true, 4), (afterFall 2 .other .other 6 true, 4),
    (afterFall 3 .oneOne .oneOne 0 false, 8), (afterFall 3 .oneOne .oneOne 1 true, 4),
    (afterFall 3 .oneOne .other 0 true, 0), (afterFall 3 .oneOne .other 1 true, 4),
    (afterFall 3 .oneOne .other 2 true, 4), (afterFall 3 .oneOne .other 3 true, 4),
    (afterFall 3 .oneOne .other 4 true, 4), (afterFall 3 .oneOne .other 5 true, 4),
    (afterFall 3 .oneOne .other 6 true, 4), (afterFall 3 .other .oneOne 0 false, 10),
    (afterFall 3 .other .oneOne 1 true, 6), (afterFall 3 .other .other 0 false, 10),
    (afterFall 3 .other .other 0 true, 0), (afterFall 3 .other .other 1 true, 6),
    (afterFall 3 .other .other 2 true, 4), (afterFall 3 .other .other 3 true, 4),
    (afterFall 3 .other .other 4 true, 4), (afterFall 3 .other .other 5 true, 4),
    (afterFall 3 .other .other 6 true, 4), (afterFall 4 .oneOne .oneOne 0 false, 10),
    (afterFall 4 .oneOne .oneOne 1 true, 4), (afterFall 4 .oneOne .other 0 true, 0),
    (afterFall 4 .oneOne .other 1 true, 4), (afterFall 4 .oneOne .other 2 true, 4),
    (afterFall 4 .oneOne .other 3 true, 4), (afterFall 4 .oneOne .other 4 true, 4),
    (afterFall 4 .oneOne .other 5 true, 4), (afterFall 4 .oneOne .other 6 true, 4),
    (afterFall 4 .other .oneOne 0 false, 10), (afterFall 4 .other .oneOne 1 true, 6),
    (afterFall 4 .other .other 0 false, 10), (afterFall 4 .other .other 0 true, 0),
    (afterFall 4 .other .other 1 true, 6), (afterFall 4 .other .other 2 true, 4),
    (afterFall 4 .other .other 3 true, 4), (afterFall 4 .other .other 4 true, 4),
    (afterFall 4 .other .other 5 true, 4), (afterFall 4 .other .other 6 true, 4)]
  path := [
    (onPath (-1) .missing false false, 1), (onPath 0 .oneOne false false, 1),
    (onPath 1 .oneOne false false, 1), (onPath 1 .other false false, 1),
    (onPath 2 .oneOne false false, 1), (onPath 2 .other false false, 1),
    (onPath 3 .oneOne false false, 1), (onPath 3 .other false false, 1),
    (onPath 4 .oneOne false false, 1), (onPath 4 .other false false, 1)]

/-- A trace whose last key decrease reaches its bound. -/
def witness : List Run.Line := [
    .makeHeap, .insert 1 0 14, .insert 1 1 16, .insert 1 2 0, .deleteMin 1,
    .makeHeap, .insert 2 3 13, .insert 2 4 15, .insert 2 5 0, .deleteMin 2,
    .meld 2 1, .insert 2 6 0, .deleteMin 2, .makeHeap, .insert 3 7 3,
    .insert 3 8 17, .insert 3 9 18, .insert 3 10 19, .insert 3 11 0, .deleteMin 3,
    .insert 3 12 0, .deleteMin 3, .meld 3 2, .insert 3 13 0, .deleteMin 3,
    .delete 10, .delete 9, .delete 8, .makeHeap, .insert 4 14 10,
    .insert 4 15 12, .insert 4 16 0, .deleteMin 4, .makeHeap, .insert 5 17 9,
    .insert 5 18 11, .insert 5 19 0, .deleteMin 5, .meld 5 4, .insert 5 20 0,
    .deleteMin 5, .meld 3 5, .insert 3 21 0, .deleteMin 3, .makeHeap,
    .insert 6 22 4, .insert 6 23 8, .insert 6 24 0, .deleteMin 6, .makeHeap,
    .insert 7 25 7, .insert 7 26 17, .insert 7 27 0, .deleteMin 7, .meld 6 7,
    .insert 6 28 0, .deleteMin 6, .delete 26, .insert 0 29 1, .insert 0 30 6,
    .insert 0 31 0, .deleteMin 0, .makeHeap, .insert 8 32 5, .insert 8 33 17,
    .insert 8 34 0, .deleteMin 8, .meld 0 8, .insert 0 35 0, .deleteMin 0,
    .delete 33, .meld 0 6, .insert 0 36 0, .deleteMin 0, .meld 0 3,
    .insert 0 37 0, .deleteMin 0, .decreaseKey 3 (-1)]

end Analyses.Type2Improved
