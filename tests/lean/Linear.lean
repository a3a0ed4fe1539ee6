/-! This follows a statement in which `highestRank n` is n. The theorem is then false of every analysis, as both 2^10
and (3/2)^10 are more than 10. -/

open Heaps

example {Tag : Type} (analysis : Analysis Tag) : ¬ analysis.Holds := by
  intro holds
  have power : analysis.rules.base.PowerIsAtMost 10 10 := holds.logarithmic 10
  cases base : analysis.rules.base <;> rw [base] at power
  · exact absurd (show 2 ^ 10 ≤ 10 from power) (by decide)
  · exact absurd (power 3 2 (by decide)) (by decide)
