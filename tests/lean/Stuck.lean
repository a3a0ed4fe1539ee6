/-! This follows a specification of Fibonacci heaps whose delete-min needs `old.length < 1000`. After 1001 inserts
such a heap has no delete-min, so the theorem is false of it, whatever its numbers. -/

open Heaps

def single : Root Bool := ⟨⟨0, 0⟩, .nil⟩

theorem inserts_reach (prices : Prices) : ∀ n, ∃ events, History Fibonacci.rules prices events [List.replicate n single]
  | 0 => ⟨_, .next .start .makeHeap⟩
  | n + 1 => (inserts_reach prices n).elim fun _ history =>
    ⟨_, .next history (.on (i := 0) (after := List.replicate (n + 1) single) rfl (.insert (entry := ⟨0, 0⟩) ⟨.refl _, rfl⟩))⟩

theorem is_stuck {prices heap result after cost} (long : 1000 < heap.length) :
    ¬ Acts Fibonacci.rules prices heap (.deleteMin result) after cost := by
  intro acts
  cases acts with
  | deleteNone => cases long
  | deleteMin perm _ play => have := perm.length_eq; have := play.2.2; grind

example (prices potential bounds) : ¬ Analysis.Holds ⟨Fibonacci.rules, prices, potential, bounds⟩ := by
  intro holds
  obtain ⟨n, many⟩ : ∃ n, 1000 < n := ⟨1001, by omega⟩
  obtain ⟨_, history⟩ := inserts_reach prices n
  obtain ⟨op, _, _, answers, step⟩ := (holds.always _ _ history).progress (.deleteMin 0) Nat.one_pos
  cases step with
  | makeHeap | meld => cases answers
  | @on _ _ action _ _ found acts =>
    cases action <;> cases answers
    cases found
    exact is_stuck (by simpa using many) acts
