import Heaps.Proof.RankPairing
import Heaps.Run.Strategies

/-! The numbers of one analysis, as `rpcheck prove --lean` has written them. -/

open Heaps

namespace Analyses.Type1RedFirst

/-- Every number here is in units, of which so many make 1. -/
def units : Nat := 2

/-- The potential. -/
def weights : Weights where
  multiple := 2  -- 1
  classes := [
    -- yellow root: 2
    { weight := 4, conditions := [[.ord [.oneOne, .missing], .root [true]]] },
    -- green: 0
    { weight := 0, conditions := [[.ord [.oneOne, .missing], .ordDiff [1], .unord [.oneOne, .missing], .unordDiff [1]]] },
    -- yellow: 0
    { weight := 0, conditions := [[.ord [.oneOne], .ordDiff [0], .unordDiff [1]], [.ordDiff [1], .unord [.oneOne], .unordDiff [0]]] },
    -- red: 4
    { weight := 8, conditions := [[]] }]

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
  decrease := 16  -- 8
  slope := 11  -- 11/2
  constant := -3  -- -3/2

/-- The heap with those numbers. -/
def analysis : Analysis Int := ⟨Heaps.RankPairing.rules .type1 .redFirst, prices, Heaps.RankPairing.potential weights, bounds⟩

/-- How a replay makes the choices that the rules leave free. -/
def strategy : Run.Strategy analysis.rules := Run.rankPairing .type1 .redFirst

/-- What the proof needs. The theorem does not depend on it. -/
def certificate : Heaps.RankPairing.Certificate where
  charges := { any := 5, oneOne := 5, other := 5 }
  decrease := [
    (afterFall (-1) .missing .oneOne 1 true, 4), (afterFall (-1) .missing .other 1 true, 6),
    (afterFall (-1) .missing .other 2 true, 2), (afterFall (-1) .missing .other 3 true, 2),
    (afterFall (-1) .missing .other 4 true, 2), (afterFall (-1) .missing .other 5 true, 2),
    (afterFall (-1) .missing .other 6 true, 2), (afterFall 0 .oneOne .oneOne 1 true, 4),
    (afterFall 0 .oneOne .other 0 false, 6), (afterFall 0 .oneOne .other 0 true, 4),
    (afterFall 0 .oneOne .other 1 true, 6), (afterFall 0 .oneOne .other 2 true, 2),
    (afterFall 0 .oneOne .other 3 true, 2), (afterFall 0 .oneOne .other 4 true, 2),
    (afterFall 0 .oneOne .other 5 true, 2), (afterFall 0 .oneOne .other 6 true, 2),
    (afterFall 0 .other .oneOne 1 true, 6), (afterFall 0 .other .other 0 false, -2),
    (afterFall 0 .other .other 0 true, -4), (afterFall 0 .other .other 1 true, 6),
    (afterFall 0 .other .other 2 true, 2), (afterFall 0 .other .other 3 true, 2),
    (afterFall 0 .other .other 4 true, 2), (afterFall 0 .other .other 5 true, 2),
    (afterFall 0 .other .other 6 true, 2), (afterFall 1 .oneOne .oneOne 0 false, 6),
    (afterFall 1 .oneOne .oneOne 1 true, 4), (afterFall 1 .oneOne .other 0 false, 16),
    (afterFall 1 .oneOne .other 0 true, 8), (afterFall 1 .oneOne .other 1 true, 6),
    (afterFall 1 .oneOne .other 2 true, 2), (afterFall 1 .oneOne .other 3 true, 2),
    (afterFall 1 .oneOne .other 4 true, 2), (afterFall 1 .oneOne .other 5 true, 2),
    (afterFall 1 .oneOne .other 6 true, 2), (afterFall 1 .other .oneOne 1 true, 6),
    (afterFall 1 .other .other 0 false, 16), (afterFall 1 .other .other 0 true, 0),
    (afterFall 1 .other .other 1 true, 6), (afterFall 1 .other .other 2 true, 2),
    (afterFall 1 .other .other 3 true, 2), (afterFall 1 .other .other 4 true, 2),
    (afterFall 1 .other .other 5 true, 2), (afterFall 1 .other .other 6 true, 2),
    (afterFall 2 .oneOne .oneOne 0 false, 16), (afterFall 2 .oneOne .oneOne 1 true, 4),
    (afterFall 2 .oneOne .other 0 false, 16), (afterFall 2 .oneOne .other 0 true, 8),
    (afterFall 2 .oneOne .other 1 true, 6), (afterFall 2 .oneOne .other 2 true, 2),
    (afterFall 2 .oneOne .other 3 true, 2), (afterFall 2 .oneOne .other 4 true, 2),
    (afterFall 2 .oneOne .other 5 true, 2), (afterFall 2 .oneOne .other 6 true, 2),
    (afterFall 2 .other .oneOne 1 true, 6), (afterFall 2 .other .other 0 false, 16),
    (afterFall 2 .other .other 0 true, 0), (afterFall 2 .other .other 1 true, 6),
    (afterFall 2 .other .other 2 true, 2), (afterFall 2 .other .other 3 true, 2),
    (afterFall 2 .other .other 4 true, 2), (afterFall 2 .other .other 5 true, 2),
    (afterFall 2 .other .other 6 true, 2), (afterFall 3 .oneOne .oneOne 0 false, 16),
    (afterFall 3 .oneOne .oneOne 1 true, 4), (afterFall 3 .oneOne .other 0 false, 16),
    (afterFall 3 .oneOne .other 0 true, 8), (afterFall 3 .oneOne .other 1 true, 6),
    (afterFall 3 .oneOne .other 2 true, 2), (afterFall 3 .oneOne .other 3 true, 2),
    (afterFall 3 .oneOne .other 4 true, 2), (afterFall 3 .oneOne .other 5 true, 2),
    (afterFall 3 .oneOne .other 6 true, 2), (afterFall 3 .other .oneOne 1 true, 6),
    (afterFall 3 .other .other 0 false, 16), (afterFall 3 .other .other 0 true, 0),
    (afterFall 3 .other .other 1 true, 6), (afterFall 3 .other .other 2 true, 2),
    (afterFall 3 .other .other 3 true, 2), (afterFall 3 .other .other 4 true, 2),
    (afterFall 3 .other .other 5 true, 2), (afterFall 3 .other .other 6 true, 2),
    (afterFall 4 .oneOne .oneOne 0 false, 16), (afterFall 4 .oneOne .oneOne 1 true, 4),
    (afterFall 4 .oneOne .other 0 false, 16), (afterFall 4 .oneOne .other 0 true, 8),
    (afterFall 4 .oneOne .other 1 true, 6), (afterFall 4 .oneOne .other 2 true, 2),
    (afterFall 4 .oneOne .other 3 true, 2), (afterFall 4 .oneOne .other 4 true, 2),
    (afterFall 4 .oneOne .other 5 true, 2), (afterFall 4 .oneOne .other 6 true, 2),
    (afterFall 4 .other .oneOne 1 true, 6), (afterFall 4 .other .other 0 false, 16),
    (afterFall 4 .other .other 0 true, 0), (afterFall 4 .other .other 1 true, 6),
    (afterFall 4 .other .other 2 true, 2), (afterFall 4 .other .other 3 true, 2),
    (afterFall 4 .other .other 4 true, 2), (afterFall 4 .other .other 5 true, 2),
    (afterFall 4 .other .other 6 true, 2)]
  path := [
    (onPath (-1) .missing false false, 1), (onPath 0 .oneOne false false, -3),
    (onPath 0 .other false false, 1), (onPath 1 .oneOne false false, -7),
    (onPath 1 .other false false, 1), (onPath 2 .oneOne false false, -7),
    (onPath 2 .other false false, 1), (onPath 3 .oneOne false false, -7),
    (onPath 3 .other false false, 1), (onPath 4 .oneOne false false, -7),
    (onPath 4 .other false false, 1)]

/-- A trace whose last key decrease reaches its bound. -/
def witness : List Run.Line := [
    .makeHeap, .insert 1 0 7, .insert 1 1 8, .insert 1 2 0, .deleteMin 1,
    .insert 0 3 1, .insert 0 4 9, .insert 0 5 0, .deleteMin 0, .meld 0 1,
    .insert 0 6 0, .deleteMin 0, .delete 4, .makeHeap, .insert 2 7 4,
    .insert 2 8 6, .insert 2 9 0, .deleteMin 2, .makeHeap, .insert 3 10 3,
    .insert 3 11 5, .insert 3 12 0, .deleteMin 3, .meld 3 2, .insert 3 13 0,
    .deleteMin 3, .insert 0 14 9, .insert 0 15 10, .insert 0 16 0, .deleteMin 0,
    .insert 0 17 0, .deleteMin 0, .meld 0 3, .insert 0 18 0, .deleteMin 0,
    .delete 15, .delete 14, .decreaseKey 0 (-1)]

end Analyses.Type1RedFirst
