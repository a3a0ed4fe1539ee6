import Heaps.Proof.Fibonacci
import Heaps.Run.Strategies

/-! The numbers of one analysis, as `rpcheck prove --lean` has written them. -/

open Heaps

namespace Analyses.Fibonacci

/-- Every number here is in units, of which so many make 1. -/
def units : Nat := 2

/-- The potential. -/
def weights : Weights where
  multiple := 0  -- 0
  classes := [
    -- root: 1
    { weight := 2, conditions := [[.root [true]]] },
    -- marked: 2
    { weight := 4, conditions := [[.marked [true]]] },
    -- unmarked: 0
    { weight := 0, conditions := [[]] }]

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
  tree := 2  -- 1
  deletionMatch := 0  -- 0

/-- The least bounds that rpcheck has found. -/
def bounds : Bounds where
  lookup := 2  -- 1
  insert := 4  -- 2
  meld := 2  -- 1
  decrease := 8  -- 4
  slope := 4  -- 2
  constant := -2  -- -1

/-- The heap with those numbers. -/
def analysis : Analysis Bool := ⟨Heaps.Fibonacci.rules, prices, Heaps.Fibonacci.potential weights, bounds⟩

/-- How a replay makes the choices that the rules leave free. -/
def strategy : Run.Strategy analysis.rules := Run.fibonacci

/-- A trace whose last key decrease reaches its bound. -/
def witness : List Run.Line := [
    .makeHeap, .insert 1 0 3, .insert 1 1 4, .insert 1 2 0, .deleteMin 1,
    .insert 0 3 1, .insert 0 4 5, .insert 0 5 0, .deleteMin 0, .meld 0 1,
    .insert 0 6 0, .deleteMin 0, .decreaseKey 4 0, .deleteMin 0, .decreaseKey 1 (-1)]

end Analyses.Fibonacci
