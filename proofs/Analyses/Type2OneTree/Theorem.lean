import Analyses.Type2OneTree.Data

namespace Analyses.Type2OneTree

/-- The theorem of `Heaps/Theorem.lean`, for the numbers in `Data.lean`. -/
theorem holds : analysis.Holds := Heaps.OneTree.holds (certificate := certificate) (by decide +kernel)

/-- info: 'Analyses.Type2OneTree.holds' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs (whitespace := lax) in
#print axioms holds

/-- Some key decrease reaches its bound, so this potential allows no smaller one. -/
theorem tight : analysis.DecreaseIsTight := Heaps.Run.tight_of_witness strategy witness (by decide +kernel)

/-- info: 'Analyses.Type2OneTree.tight' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs (whitespace := lax) in
#print axioms tight

end Analyses.Type2OneTree
