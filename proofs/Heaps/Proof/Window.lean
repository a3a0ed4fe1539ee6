import Heaps.Proof.Ranks

/-! Why a finite window of ranks is enough. For any ranks there are small ones that no class and no label can
tell from them, and on which the potential falls by no more. -/

namespace Heaps

/-- `small` is `large`, or else both are at least `cap` and it is the lesser. -/
def Capped (cap small large : Int) : Prop := small = large ∨ (cap ≤ small ∧ small ≤ large)

/-- Two differences of ranks are equal, or else both are at least 3 in the same direction. -/
def SameGap (d d' : Int) : Prop := d = d' ∨ (3 ≤ d ∧ 3 ≤ d') ∨ (d ≤ -3 ∧ d' ≤ -3)

theorem Capped.trans {cap a b c : Int} (h : Capped cap a b) (h' : Capped cap b c) : Capped cap a c := by
  unfold Capped at *; omega

theorem SameGap.trans {a b c : Int} (h : SameGap a b) (h' : SameGap b c) : SameGap a c := by
  unfold SameGap at *; omega

theorem Capped.min_eq {cap small large : Int} (h : Capped cap small large) : min small cap = min large cap := by
  unfold Capped at h; omega

theorem Capped.le {cap small large : Int} (h : Capped cap small large) : small ≤ large := by
  unfold Capped at h; omega

theorem Capped.ranked {cap small large : Int} (h : Capped cap small large) (positive : 0 ≤ cap) (ranked : -1 ≤ large) :
    -1 ≤ small := by
  unfold Capped at h; omega

theorem Capped.add {cap small large : Int} (h : Capped cap small large) {cap' small' large' : Int} (more : Int)
    (hc : cap' ≤ cap + more) (hs : small' = small + more) (hl : large' = large + more) : Capped cap' small' large' := by
  unfold Capped at *; omega

/-- Proves one of those two relations by linear arithmetic. -/
local macro "by_ranks" : tactic => `(tactic| first | (unfold Capped; omega) | (unfold SameGap; omega))

variable (rule : RankRule)

/-- A rank is the higher child's, or one more. Which of the two depends only on the gap between the children. -/
theorem RankRule.above_of_gap {a b a' b' : Int} (gap : SameGap (a' - b') (a - b)) :
    ∃ more, 0 ≤ more ∧ more ≤ 1 ∧ rule.above a' b' = max a' b' + more ∧ rule.above a b = max a b + more := by
  have equal : a' = b' ↔ a = b := by unfold SameGap at gap; omega
  have near : (a' - b' ≤ 1 ∧ b' - a' ≤ 1) ↔ (a - b ≤ 1 ∧ b - a ≤ 1) := by unfold SameGap at gap; omega
  cases rule <;> simp only [RankRule.above, near]
  · by_cases same : a = b
    · exact ⟨1, by simp [same, equal.mpr same]⟩
    · exact ⟨0, by simp [same, equal]⟩
  · split
    · exact ⟨1, by simp⟩
    · exact ⟨0, by simp⟩

/-- The primed ranks stand in for those of two children. -/
structure PairStandsIn (a' b' a b : Int) : Prop where
  ord : Capped 1 a' a
  unord : Capped 4 b' b
  gap : SameGap (a' - b') (a - b)
  above : Capped 4 (rule.above a' b') (rule.above a b)
  ordDiff : Capped 3 (rule.above a' b' - a') (rule.above a b - a)
  unordDiff : Capped 6 (rule.above a' b' - b') (rule.above a b - b)

theorem PairStandsIn.of_max {a' b' a b : Int} (ord : Capped 1 a' a) (unord : Capped 4 b' b) (gap : SameGap (a' - b') (a - b))
    (above : Capped 4 (max a' b') (max a b)) (ordDiff : Capped 3 (max a' b' - a') (max a b - a))
    (unordDiff : Capped 6 (max a' b' - b') (max a b - b)) : PairStandsIn rule a' b' a b := by
  obtain ⟨more, positive, _, small, large⟩ := rule.above_of_gap gap
  generalize max a' b' = high', max a b = high at *
  exact ⟨ord, unord, gap, above.add more (by omega) small large, ordDiff.add more (by omega) (by omega) (by omega),
    unordDiff.add more (by omega) (by omega) (by omega)⟩

/-- Both move down together until `b` is 4, and then `a` comes near. -/
theorem pair_in_window (a b : Int) (ranked : -1 ≤ b) : ∃ a' b', b' ≤ 4 ∧ a' ≤ b' + 6 ∧ PairStandsIn rule a' b' a b := by
  obtain ⟨a', b', low, near, cases⟩ : ∃ a' b', b' ≤ 4 ∧ a' ≤ b' + 6 ∧ (
      (b + 6 < a ∧ b' = min b 4 ∧ a' = b' + 6) ∨ (b ≤ 4 ∧ b' = b ∧ a' = a) ∨
      (4 < b ∧ b ≤ a + 3 ∧ b' = 4 ∧ a' = a - b + 4) ∨ (4 < b ∧ a + 3 < b ∧ b' = 4 ∧ a' = min a 1)) := by
    by_cases b + 6 < a
    · exact ⟨min b 4 + 6, min b 4, by omega, by omega, .inl (by omega)⟩
    by_cases b ≤ 4
    · exact ⟨a, b, by omega, by omega, .inr (.inl (by omega))⟩
    by_cases b ≤ a + 3
    · exact ⟨a - b + 4, 4, by omega, by omega, .inr (.inr (.inl (by omega)))⟩
    · exact ⟨min a 1, 4, by omega, by omega, .inr (.inr (.inr (by omega)))⟩
  refine ⟨a', b', low, near, ?_⟩
  rcases cases with _ | _ | _ | _ <;> apply PairStandsIn.of_max <;> by_ranks

/-- The primed ranks stand in for those of a subtree after and before a key decrease, and of its sibling. -/
structure RiseStandsIn (new' old' sibling' new old sibling : Int) : Prop where
  ofNew : Capped 4 new' new
  ofOld : Capped 1 old' old
  ofSibling : Capped 1 sibling' sibling
  fall : Capped 6 (old' - new') (old - new)
  gapAfter : SameGap (new' - sibling') (new - sibling)
  gapBefore : SameGap (old' - sibling') (old - sibling)
  higher : Capped 4 (max new' sibling') (max new sibling)
  fallOfHigher : Capped 7 (max old' sibling' - max new' sibling') (max old sibling - max new sibling)

namespace RiseStandsIn

theorem trans {a b c a' b' c' a'' b'' c''} (h : RiseStandsIn a b c a' b' c') (h' : RiseStandsIn a' b' c' a'' b'' c'') :
    RiseStandsIn a b c a'' b'' c'' :=
  ⟨h.1.trans h'.1, h.2.trans h'.2, h.3.trans h'.3, h.4.trans h'.4, h.5.trans h'.5, h.6.trans h'.6, h.7.trans h'.7, h.8.trans h'.8⟩

theorem refl (new old sibling : Int) : RiseStandsIn new old sibling new old sibling := by
  constructor <;> exact .inl rfl

variable {new' old' sibling' new old sibling : Int} (h : RiseStandsIn new' old' sibling' new old sibling)
include h

theorem above : Capped 4 (rule.above new' sibling') (rule.above new sibling) := by
  obtain ⟨more, _, _, small, large⟩ := rule.above_of_gap h.gapAfter
  exact h.higher.add more (by clear small large; omega) small large

theorem nextFall :
    Capped 6 (rule.above old' sibling' - rule.above new' sibling') (rule.above old sibling - rule.above new sibling) := by
  obtain ⟨after, _, _, _, _⟩ := rule.above_of_gap h.gapAfter
  obtain ⟨before, _, _, _, _⟩ := rule.above_of_gap h.gapBefore
  have fall := h.fallOfHigher
  generalize max old' sibling' = a, max new' sibling' = b, max old sibling = c, max new sibling = d at *
  exact fall.add (before - after) (by omega) (by omega) (by omega)

end RiseStandsIn

/-- All three move down together until the new rank is 4. A sibling that is far below stays so. -/
theorem rise_shifted {new old sibling : Int} (falls : new ≤ old) :
    ∃ new' old' sibling', new' ≤ 4 ∧ RiseStandsIn new' old' sibling' new old sibling := by
  by_cases low : new ≤ 4
  · exact ⟨_, _, _, low, .refl ..⟩
  by_cases near : new ≤ sibling + 3
  · exact ⟨4, old - new + 4, sibling - new + 4, Int.le_refl _, by constructor <;> by_ranks⟩
  · exact ⟨4, old - new + 4, min sibling 1, Int.le_refl _, by constructor <;> by_ranks⟩

/-- A long fall is shortened until it starts at `top`. A sibling near either end of it stays as near. -/
theorem rise_shortened {new old sibling top : Int} (falls : new ≤ old) (far : new + 10 ≤ top) (high : 11 ≤ top) :
    ∃ old' sibling', old' ≤ top ∧ (sibling' ≤ old' + 3 ∨ sibling' ≤ 4) ∧ RiseStandsIn new old' sibling' new old sibling := by
  by_cases short : old ≤ top
  · by_cases near : sibling ≤ old + 3 ∨ sibling ≤ 4
    · exact ⟨old, sibling, short, near, .refl ..⟩
    · exact ⟨old, max (old + 3) 4, short, by omega, by constructor <;> by_ranks⟩
  refine ⟨top, ?_⟩
  by_cases sibling ≤ top - 7
  · exact ⟨sibling, Int.le_refl _, by omega, by constructor <;> by_ranks⟩
  by_cases sibling ≤ old - 7
  · exact ⟨top - 7, Int.le_refl _, by omega, by constructor <;> by_ranks⟩
  by_cases sibling ≤ old + 3
  · exact ⟨sibling - old + top, Int.le_refl _, by omega, by constructor <;> by_ranks⟩
  · exact ⟨top + 3, Int.le_refl _, by omega, by constructor <;> by_ranks⟩

theorem rise_in_window {new old sibling : Int} (falls : new ≤ old) :
    ∃ new' old' sibling', new' ≤ 4 ∧ new' ≤ old' ∧ old' ≤ max (new' + 10) 11 ∧ sibling' ≤ max (old' + 3) 4 ∧
      RiseStandsIn new' old' sibling' new old sibling := by
  obtain ⟨new', old', sibling', low, shifted⟩ := rise_shifted (sibling := sibling) falls
  have falls' : new' ≤ old' := by have := shifted.fall; unfold Capped at this; omega
  obtain ⟨old'', sibling'', short, near, shortened⟩ :=
    rise_shortened (sibling := sibling') falls' (Int.le_max_left _ 11) (Int.le_max_right _ _)
  exact ⟨new', old'', sibling'', low, by have := shortened.fall; unfold Capped at this; omega, short, by omega,
    shortened.trans shifted⟩

/-- The views whose ranks lie in a range. -/
def views (low high : Int) : List View :=
  (List.range (high + 1 - low).toNat).flatMap fun (i : Nat) => (kindsAt rule (low + i)).map (⟨low + i, ·⟩)

variable {rule} in
/-- A view with a rank that stands in for its own is one of those. -/
theorem View.Occurs.mem_views {view : View} (h : view.Occurs rule) {cap rank low high : Int}
    (capped : Capped cap rank view.rank) (positive : 1 ≤ cap) (above : low ≤ rank) (below : rank ≤ high) :
    ⟨rank, view.kind⟩ ∈ views rule low high := by
  simp only [views, List.mem_flatMap, List.mem_range, List.mem_map]
  refine ⟨(rank - low).toNat, by omega, view.kind, ?_, by congr; omega⟩
  rw [show low + (rank - low).toNat = rank by omega]
  have := h.2
  grind [kindsAt, Capped]

end Heaps
