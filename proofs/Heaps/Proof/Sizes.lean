import Heaps.Theorem
import Heaps.Proof.Lists

/-! What a size lemma says of the ranks in a heap: none is high, and few are in use. -/

namespace Heaps

/-- What the two size lemmas have in common. -/
structure Grows (least : Nat → Nat) : Prop where
  zero : least 0 = 1
  one : least 1 = 2
  rises : ∀ k, least k < least (k + 1)
  doubles_at_most : ∀ k, least (k + 1) ≤ 2 * least k

theorem fibonacciSize_pos (k : Nat) : 0 < fibonacciSize k := by
  fun_induction fibonacciSize k <;> omega

theorem fibonacciSize_rises (k : Nat) : fibonacciSize k < fibonacciSize (k + 1) := by
  cases k with
  | zero => decide
  | succ k => have := fibonacciSize_pos k; simp only [fibonacciSize]; omega

theorem fibonacciSize_grows : Grows fibonacciSize where
  zero := rfl
  one := rfl
  rises := fibonacciSize_rises
  doubles_at_most
    | 0 => by decide
    | k + 1 => by have := fibonacciSize_rises k; simp only [fibonacciSize]; omega

theorem powers_grow : Grows (2 ^ ·) where
  zero := rfl
  one := rfl
  rises k := by have := Nat.two_pow_pos k; omega
  doubles_at_most k := by omega

variable {least : Nat → Nat} {Tag : Type}

theorem Grows.mono (h : Grows least) {j k : Nat} (le : j ≤ k) : least j ≤ least k := by
  induction le with
  | refl => omega
  | @step k _ ih => have := h.rises k; simp only [Nat.succ_eq_add_one]; omega

theorem Grows.gt (h : Grows least) (k : Nat) : k < least k := by
  induction k with
  | zero => simp [h.zero]
  | succ k ih => have := h.rises k; omega

/-- A Fibonacci tree of rank k + 1 is one of rank k, and one whose rank is k - 1 or more. -/
theorem fibonacciSize_split {j k : Nat} (h : k ≤ j + 1) : fibonacciSize (k + 1) ≤ fibonacciSize k + fibonacciSize j := by
  cases k with
  | zero => have := fibonacciSize_pos j; simp only [fibonacciSize]; omega
  | succ k => have := fibonacciSize_grows.mono (show k ≤ j by omega); simp only [fibonacciSize]; omega

theorem le_highestRank {rules : Rules Tag} (h : Grows rules.leastSize) {k n : Nat}
    (fits : rules.leastSize k ≤ max n 2) : k ≤ rules.highestRank n := by
  have := h.gt k
  exact List.le_max?_getD_of_mem (by simp only [List.mem_filter, List.mem_range, decide_eq_true_eq]; omega)

/-- The highest rank is one that the items do allow. -/
theorem leastSize_highestRank {rules : Rules Tag} (h : Grows rules.leastSize) (n : Nat) :
    rules.leastSize (rules.highestRank n) ≤ max n 2 := by
  unfold Rules.highestRank
  cases found : ((List.range (max n 2 + 1)).filter fun k => rules.leastSize k ≤ max n 2).max? with
  | none => have := h.zero; simp only [Option.getD_none]; omega
  | some k => have := List.max?_mem found; grind

/-- F(k + 2) is at least phi^k. The powers of a fraction below phi grow no faster than by the Fibonacci recurrence. -/
theorem power_le_fibonacciSize {a b : Nat} (below : a * a ≤ a * b + b * b) (k : Nat) : a ^ k ≤ fibonacciSize k * b ^ k := by
  fun_induction fibonacciSize k with
  | case1 => simp
  | case2 =>
    refine Nat.le_of_not_lt fun above => ?_
    simp only [Nat.pow_one] at above
    have := Nat.mul_le_mul_left a (Nat.succ_le_of_lt above)
    have := Nat.mul_le_mul_right b (show b ≤ a by omega)
    grind
  | case3 k next here =>
    calc a ^ (k + 2)
      _ = a ^ k * (a * a) := by grind
      _ ≤ a ^ k * (a * b + b * b) := Nat.mul_le_mul_left _ below
      _ = a ^ (k + 1) * b + a ^ k * (b * b) := by grind
      _ ≤ fibonacciSize (k + 1) * b ^ (k + 1) * b + fibonacciSize k * b ^ k * (b * b) :=
        Nat.add_le_add (Nat.mul_le_mul_right _ next) (Nat.mul_le_mul_right _ here)
      _ = (fibonacciSize (k + 1) + fibonacciSize k) * b ^ (k + 2) := by grind

theorem phi_le_of_fibonacciSize {k n : Nat} (fits : fibonacciSize k ≤ n) : Base.phi.PowerIsAtMost k n :=
  fun _ _ below => Nat.le_trans (power_le_fibonacciSize below k) (Nat.mul_le_mul_right _ fits)

/-- Trees of different ranks, with one more item, are as large as a tree whose rank is their number. -/
theorem Grows.few_ranks (h : Grows least) (rank : Root Tag → Int) (heap : Heap Tag) (differ : (heap.map rank).Nodup)
    (large : ∀ root ∈ heap, ∃ k : Nat, rank root = k ∧ least k ≤ root.child.entries.length + 1) :
    least heap.length ≤ (entries heap).length + 1 := by
  -- The trees are taken in the order of their ranks.
  have below : ∀ n : Nat, (heap.filter (rank · < n)).length ≤ n ∧
      least (heap.filter (rank · < n)).length ≤ (entries (heap.filter (rank · < n))).length + 1 := by
    intro n
    induction n with
    | zero =>
      have : heap.filter (rank · < (0 : Nat)) = [] := by rw [List.filter_eq_nil_iff]; grind
      rw [this]; simp [h.zero]
    | succ n ih =>
      have parts : (heap.filter (rank · = n) ++ heap.filter (rank · < n)).Perm (heap.filter (rank · < (n + 1 : Nat))) := by
        have := List.filter_append_perm (rank · = (n : Int)) (heap.filter (rank · < (n + 1 : Nat)))
        rw [List.filter_filter, List.filter_filter] at this
        refine .trans (.of_eq ?_) this
        congr 1 <;> apply List.filter_congr <;> grind
      rw [← parts.length_eq, ← (entries_perm parts).length_eq]
      match top : heap.filter (rank · = n), length_filter_le_one differ n with
      | [], _ => simp only [List.nil_append]; omega
      | [root], _ =>
        have mem : root ∈ heap.filter (rank · = n) := by simp [top]
        obtain ⟨k, _, _⟩ := large root (List.mem_filter.mp mem).1
        have := h.mono (show (heap.filter (rank · < n)).length ≤ k by grind)
        have := h.doubles_at_most (heap.filter (rank · < n)).length
        simp only [List.cons_append, List.nil_append, List.length_cons, entries_cons, List.length_append]
        omega
  have all : heap.filter (rank · < (entries heap).length) = heap := by
    rw [List.filter_eq_self]
    intro root mem
    obtain ⟨k, _, _⟩ := large root mem
    have := h.gt k
    have := size_le_of_mem mem
    grind
  have := (below (entries heap).length).2
  rwa [all] at this

end Heaps
