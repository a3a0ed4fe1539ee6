-- Written by rpcheck for the analysis type1-fresh-first
import Analyses.Type1FreshFirst.Data
import Heaps.Run.Ledger

open Analyses.Type1FreshFirst

/-- `lake env lean --run Analyses/Type1FreshFirst/Replay.lean TRACE...` -/
def main : List String → IO Unit := Heaps.Run.ledger analysis strategy units
