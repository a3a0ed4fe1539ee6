import Analyses.Fibonacci.Data

namespace Analyses.Fibonacci

/-- The theorem of `Heaps/Theorem.lean`, for the numbers in `Data.lean`. -/
theorem holds : analysis.Holds := Heaps.Fibonacci.holds (by decide +kernel)

/-- info: 'Analyses.Fibonacci.holds' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs (whitespace := lax) in
#print axioms holds

/-- Some key decrease reaches its bound, so this potential allows no smaller one. -/
theorem tight : analysis.DecreaseIsTight := Heaps.Run.tight_of_witness strategy witness (by decide +kernel)

/-- info: 'Analyses.Fibonacci.tight' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs (whitespace := lax) in
#print axioms tight

end Analyses.Fibonacci
