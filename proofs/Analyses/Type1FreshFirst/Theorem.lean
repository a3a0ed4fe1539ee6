import Analyses.Type1FreshFirst.Data

namespace Analyses.Type1FreshFirst

/-- The theorem of `Heaps/Theorem.lean`, for the numbers in `Data.lean`. -/
theorem holds : analysis.Holds := Heaps.RankPairing.holds (certificate := certificate) (by decide +kernel)

/-- info: 'Analyses.Type1FreshFirst.holds' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs (whitespace := lax) in
#print axioms holds

/-- Some key decrease reaches its bound, so this potential allows no smaller one. -/
theorem tight : analysis.DecreaseIsTight := Heaps.Run.tight_of_witness strategy witness (by decide +kernel)

/-- info: 'Analyses.Type1FreshFirst.tight' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs (whitespace := lax) in
#print axioms tight

end Analyses.Type1FreshFirst
