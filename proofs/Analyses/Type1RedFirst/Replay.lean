-- Written by rpcheck for the analysis type1-red-first
import Analyses.Type1RedFirst.Data
import Heaps.Run.Ledger

open Analyses.Type1RedFirst

/-- `lake env lean --run Analyses/Type1RedFirst/Replay.lean TRACE...` -/
def main : List String → IO Unit := Heaps.Run.ledger analysis strategy units
