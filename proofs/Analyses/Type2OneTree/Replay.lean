-- Written by rpcheck for the analysis type2-one-tree
import Analyses.Type2OneTree.Data
import Heaps.Run.Ledger

open Analyses.Type2OneTree

/-- `lake env lean --run Analyses/Type2OneTree/Replay.lean TRACE...` -/
def main : List String → IO Unit := Heaps.Run.ledger analysis strategy units
