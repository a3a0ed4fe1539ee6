-- Written by rpcheck for the analysis type2-improved
import Analyses.Type2Improved.Data
import Heaps.Run.Ledger

open Analyses.Type2Improved

/-- `lake env lean --run Analyses/Type2Improved/Replay.lean TRACE...` -/
def main : List String → IO Unit := Heaps.Run.ledger analysis strategy units
