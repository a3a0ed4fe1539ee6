-- Written by rpcheck for the analysis fibonacci
import Analyses.Fibonacci.Data
import Heaps.Run.Ledger

open Analyses.Fibonacci

/-- `lake env lean --run Analyses/Fibonacci/Replay.lean TRACE...` -/
def main : List String → IO Unit := Heaps.Run.ledger analysis strategy units
