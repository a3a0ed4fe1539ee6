-- Written by rpcheck for the analysis type2
import Analyses.Type2.Data
import Heaps.Run.Ledger

open Analyses.Type2

/-- `lake env lean --run Analyses/Type2/Replay.lean TRACE...` -/
def main : List String → IO Unit := Heaps.Run.ledger analysis strategy units
