import Heaps.Spec.Weights

/-! A potential with no negative number in it is never negative. -/

namespace Heaps

/-- Neither the multiple nor any weight is negative. -/
def Weights.AreSolvent (weights : Weights) : Prop := 0 ≤ weights.multiple ∧ ∀ c ∈ weights.classes, 0 ≤ c.weight

instance (weights : Weights) : Decidable weights.AreSolvent := by unfold Weights.AreSolvent; infer_instance

theorem Weights.AreSolvent.of {weights : Weights} (h : weights.AreSolvent) (shape : Shape) : 0 ≤ weights.of shape := by
  unfold Weights.of
  split
  · exact h.2 _ (List.mem_of_find?_eq_some ‹_›)
  · exact Int.le_refl 0

end Heaps
