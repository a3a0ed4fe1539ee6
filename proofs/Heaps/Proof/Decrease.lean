import Heaps.Proof.Walks

/-! The walk of a key decrease, from the node that is cut out up to the root. -/

namespace Heaps

/-- The state of a key decrease: the rank and the kind of the subtree that it has come through, that kind before,
how far that rank fell, and whether a step is due at the parent. Ranks from 4 and falls from 6 share their states. -/
def afterFall (rank : Int) (kind was : Kind) (fall : Int) (isDue : Bool) : Nat :=
  ((((min rank 4 + 1).toNat * 7 + (min fall 6).toNat) * 3 + kind.number) * 3 + was.number) * 2 + isDue.toNat

/-- A bound on the key decreases under a potential, with the labels that are to prove it. -/
structure DecreaseWalk extends Scheme where
  prices : Prices
  bound : Int
  label : (old new : View) → (isDue : Bool) → Option Int
  /-- A label depends only on the state. -/
  capped : ∀ old new old' new' isDue, Capped 4 new'.rank new.rank → Capped 6 (old'.rank - new'.rank) (old.rank - new.rank) →
    old'.kind = old.kind → new'.kind = new.kind → label old' new' isDue = label old new isDue

namespace DecreaseWalk

variable (W : DecreaseWalk)

/-- The price of the step at a parent, if one is due. -/
def stepPrice (isDue : Bool) : Int := if isDue then W.prices.step else 0

/-- The first move: a node becomes a root above `ord`, and `unord` takes its place. -/
def cutIsWithin (ord unord : View) : Bool :=
  within (W.label (.above W.rule ord unord) unord true) (W.prices.decrease + W.ofRoot ord false - W.ofNode ord unord)

/-- A move up to a non-root whose children have changed. -/
def riseIsWithin (sum : Int) (ord unord ord' unord' : View) : Bool :=
  let before := View.above W.rule ord unord
  let after := View.above W.rule ord' unord'
  within (W.label before after (after.rank < before.rank)) (sum + W.ofNode ord' unord' - W.ofNode ord unord)

/-- Every move from a subtree that has changed: its parent is the root, or has it on one side of a sibling. -/
def movesAreWithin (sum : Int) (old new sibling : View) : Bool :=
  W.riseIsWithin sum old sibling new sibling && W.riseIsWithin sum sibling old sibling new

/-- The last move, to the root. -/
def endIsWithin (sum : Int) (old new : View) : Bool := sum + W.ofRoot new false - W.ofRoot old false ≤ W.bound

/-- Tries every move in the window. A state with no label is skipped, as no move may lead to it. -/
def check : Bool :=
  (views W.rule (-1) 4).all fun new =>
    (views W.rule (-1) (new.rank + 6)).all (W.cutIsWithin · new) &&
    (views W.rule (-1) (max (new.rank + 10) 11)).all fun old => old.rank < new.rank || [false, true].all fun isDue =>
      (W.label old new isDue).all fun label =>
        W.endIsWithin (label + W.stepPrice isDue) old new &&
        (views W.rule (-1) (max (old.rank + 3) 4)).all (W.movesAreWithin (label + W.stepPrice isDue) old new)

variable {W} (checked : W.check = true) (perRank : 0 ≤ W.perRank)
include checked perRank

theorem cut_at_any_rank {ord unord : View} (ho : ord.Occurs W.rule) (hu : unord.Occurs W.rule) : W.cutIsWithin ord unord := by
  obtain ⟨a, b, low, near, standsIn⟩ := pair_in_window W.rule ord.rank _ hu.1
  have := ho.1; have := hu.1
  simp only [check, List.all_eq_true, Bool.and_eq_true] at checked
  have small := (checked _ (hu.mem_views standsIn.unord (by decide) (standsIn.unord.ranked (by decide) ‹_›) low)).1 _
    (ho.mem_views standsIn.ord (by decide) (standsIn.ord.ranked (by decide) ‹_›) near)
  have ⟨weight, equal⟩ := W.same_of_gap standsIn.gap ord.kind unord.kind
  unfold cutIsWithin at *
  rw [W.capped (.above W.rule ord unord) unord (.above W.rule ⟨a, ord.kind⟩ ⟨b, unord.kind⟩) ⟨b, unord.kind⟩ _
    standsIn.unord standsIn.unordDiff (by simp [View.above, equal]) rfl] at small
  apply within_of_le small
  have := Int.mul_le_mul_of_nonneg_left standsIn.ordDiff.le perRank
  simp only [Scheme.ofRoot, Scheme.ofNode, weight]
  grind

omit checked in
theorem rise_stands_in {sum less : Int} {a b c d : View} {a' b' c' d' : Int} (le : less ≤ sum)
    (before : SameGap (a' - b') (a.rank - b.rank)) (after : SameGap (c' - d') (c.rank - d.rank))
    (rank : Capped 4 (W.rule.above c' d') (W.rule.above c.rank d.rank))
    (fall : Capped 6 (W.rule.above a' b' - W.rule.above c' d') (W.rule.above a.rank b.rank - W.rule.above c.rank d.rank))
    (small : W.riseIsWithin sum ⟨a', a.kind⟩ ⟨b', b.kind⟩ ⟨c', c.kind⟩ ⟨d', d.kind⟩) : W.riseIsWithin less a b c d := by
  have ⟨weightBefore, equalBefore⟩ := W.same_of_gap before a.kind b.kind
  have ⟨weightAfter, equalAfter⟩ := W.same_of_gap after c.kind d.kind
  have fell : W.rule.above c' d' < W.rule.above a' b' ↔ W.rule.above c.rank d.rank < W.rule.above a.rank b.rank := by
    unfold Capped at fall; omega
  simp only [riseIsWithin] at *
  rw [W.capped (.above W.rule a b) (.above W.rule c d) _ _ _ rank fall (by simp [View.above, equalBefore])
    (by simp [View.above, equalAfter])] at small
  simp only [View.above, fell] at small ⊢
  apply within_of_le small
  have := Int.mul_le_mul_of_nonneg_left fall.le perRank
  simp only [Scheme.ofNode, weightBefore, weightAfter]
  grind

theorem moves_at_any_rank {old new sibling : View} {isDue : Bool} {sum : Int} (ho : old.Occurs W.rule)
    (hn : new.Occurs W.rule) (hs : sibling.Occurs W.rule) (falls : new.rank ≤ old.rank)
    (soFar : within (W.label old new isDue) sum) :
    W.endIsWithin (sum + W.stepPrice isDue) old new ∧ W.movesAreWithin (sum + W.stepPrice isDue) old new sibling := by
  obtain ⟨n, o, s, low, falls', short, near, standsIn⟩ := rise_in_window (sibling := sibling.rank) falls
  obtain ⟨label, isLabel, le⟩ := within_iff.mp soFar
  have := hn.1; have := hs.1
  have ranked : -1 ≤ n := standsIn.ofNew.ranked (by decide) hn.1
  simp only [check, List.all_eq_true, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq] at checked
  have small := ((checked _ (hn.mem_views standsIn.ofNew (by decide) ranked low)).2 _
    (ho.mem_views standsIn.ofOld (by decide) (by omega) short)).resolve_left (Int.not_lt.mpr falls') isDue (by cases isDue <;> simp)
  rw [W.capped old new ⟨o, old.kind⟩ ⟨n, new.kind⟩ _ standsIn.ofNew standsIn.fall rfl rfl, isLabel] at small
  simp only [Option.all_some, Bool.and_eq_true, List.all_eq_true, movesAreWithin] at small ⊢
  have ⟨asOrd, asUnord⟩ := small.2 _ (hs.mem_views standsIn.ofSibling (by decide) (standsIn.ofSibling.ranked (by decide) ‹_›) near)
  have flip : ∀ {a b a' b' : Int}, SameGap (a' - b') (a - b) → SameGap (b' - a') (b - a) := by unfold SameGap; omega
  refine ⟨?_, rise_stands_in perRank (by omega) standsIn.gapBefore standsIn.gapAfter (standsIn.above _) (standsIn.nextFall _) asOrd,
    rise_stands_in perRank (by omega) (flip standsIn.gapBefore) (flip standsIn.gapAfter) ?_ ?_ asUnord⟩
  · have := Int.mul_le_mul_of_nonneg_left standsIn.fall.le perRank
    have := small.1
    simp only [endIsWithin, Scheme.ofRoot] at this ⊢
    grind
  · simpa only [W.rule.above_comm s, W.rule.above_comm sibling.rank] using standsIn.above W.rule
  · simpa only [W.rule.above_comm s, W.rule.above_comm sibling.rank] using standsIn.nextFall W.rule

variable (W) in
/-- What a key decrease has cost and added to the potential, on its way up through a tree. -/
def soFar (tree : Tree Int) (top : Repair) : Int :=
  W.prices.decrease + W.prices.step * top.steps + W.ofTree false top.node.child + W.ofNonRoots top.tree - W.ofNonRoots tree

variable (W) in
/-- The walk is within its label. Or it has met an unfair loser, so that nothing above it changes. -/
def IsOnTrack (old new : View) (isDue : Bool) (sum : Int) : Prop :=
  within (W.label old new isDue) sum ∨ (new = old ∧ sum + W.stepPrice isDue ≤ W.bound)

theorem IsOnTrack.toRoot {old new : View} {isDue sum} (h : W.IsOnTrack old new isDue sum) (ho : old.Occurs W.rule)
    (hn : new.Occurs W.rule) (falls : new.rank ≤ old.rank) :
    sum + W.stepPrice isDue + W.ofRoot new false - W.ofRoot old false ≤ W.bound := by
  rcases h with labelled | ⟨rfl, _⟩
  · simpa [endIsWithin] using (moves_at_any_rank checked perRank ho hn hn falls labelled).1
  · omega

omit checked perRank in
theorem price_of_steps (steps : Nat) (isDue : Bool) :
    W.prices.step * (steps + isDue.toNat : Nat) = W.prices.step * steps + W.stepPrice isDue := by
  cases isDue <;> simp [stepPrice, Int.mul_add]

variable {unfair : Bool} (atRoot : W.prices.decrease + W.prices.step ≤ W.bound)
include atRoot

theorem is_on_track {tree : Tree Int} {sides top} (h : tree.Obeys W.rule unfair) (isCut : tree.cut W.rule sides = some top) :
    W.IsOnTrack tree.view top.tree.view top.isDue (W.soFar tree top) := by
  have noStep : W.stepPrice false = 0 := rfl
  fun_induction Tree.cut W.rule tree sides generalizing top with
  | case1 => cases isCut
  | case2 e rank ord unord =>
    cases isCut
    rcases h.node with ⟨_, _, view⟩ | ⟨_, rfl, isUnfair⟩
    · rw [view]
      refine .inl (within_of_le (cut_at_any_rank checked perRank h.2.1.occurs h.2.2.occurs) ?_)
      simp only [soFar, Scheme.ofTree, Scheme.ofNonRoots, if_neg (show rank ≠ -1 by omega)]; omega
    · refine .inr ⟨by rw [Tree.Obeys.view_unfair isUnfair, Tree.Obeys.view_unfair rfl], ?_⟩
      simp only [soFar, Scheme.ofTree, Scheme.ofNonRoots, stepPrice, if_true]; omega
  | case3 e rank ord unord sides ih =>
    obtain ⟨below, isBelow, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨rest, _, lower, same⟩ := Tree.cut_obeys h.2.1 isBelow
    obtain ⟨new, eq, isNew, _, obeys⟩ := below.up_obeys h rest h.2.2 lower (Int.le_refl _) (by grind)
    have ih := ih h.2.1 isBelow
    simp only [eq, soFar, price_of_steps, Scheme.ofNonRoots] at ih ⊢
    rcases h.node with ⟨isAbove, _, view⟩ | ⟨_, rfl, _⟩
    · rw [if_neg (by omega)] at isNew
      have ⟨_, view'⟩ := isNew ▸ view_fair (rule := W.rule) (e := e) rest.rank_ge h.2.2.rank_ge
      rw [view, view', if_neg (by omega), if_neg (by omega)]
      rcases ih with labelled | ⟨unchanged, _⟩
      · have moves := (moves_at_any_rank checked perRank h.2.1.occurs rest.occurs h.2.2.occurs lower labelled).2
        rw [isNew, isAbove]
        exact .inl (within_of_le (Bool.and_eq_true_iff.mp moves).1 (by omega))
      · have := congrArg View.rank unchanged
        rw [unchanged, decide_eq_false (show ¬new < rank by grind [view_rank])]
        exact .inr ⟨rfl, by omega⟩
    · have := ih.toRoot checked perRank h.2.1.occurs rest.occurs lower
      subst isNew
      exact .inr ⟨by simp [Tree.view, Tree.kind], by simp [noStep]; omega⟩
  | case4 e rank ord unord sides ih =>
    obtain ⟨below, isBelow, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨rest, _, lower, same⟩ := Tree.cut_obeys h.2.2 isBelow
    obtain ⟨new, eq, isNew, _, obeys⟩ := below.up_obeys h h.2.1 rest (Int.le_refl _) lower (by grind)
    have ih := ih h.2.2 isBelow
    simp only [eq, soFar, price_of_steps, Scheme.ofNonRoots] at ih ⊢
    rcases h.node with ⟨isAbove, _, view⟩ | ⟨_, rfl, isUnfair⟩
    · rw [if_neg (by omega)] at isNew
      have ⟨_, view'⟩ := isNew ▸ view_fair (rule := W.rule) (e := e) h.2.1.rank_ge rest.rank_ge
      rw [view, view', if_neg (by omega), if_neg (by omega)]
      rcases ih with labelled | ⟨unchanged, _⟩
      · have moves := (moves_at_any_rank checked perRank h.2.2.occurs rest.occurs h.2.1.occurs lower labelled).2
        rw [isNew, isAbove]
        exact .inl (within_of_le (Bool.and_eq_true_iff.mp moves).2 (by omega))
      · have := congrArg View.rank unchanged
        rw [unchanged, decide_eq_false (show ¬new < rank by grind [view_rank])]
        exact .inr ⟨rfl, by omega⟩
    · have toRoot := ih.toRoot checked perRank h.2.2.occurs rest.occurs lower
      have := rest.rank_ge
      rw [Tree.Obeys.view_unfair isUnfair, Tree.Obeys.view_unfair (tree := below.tree) (by omega)] at toRoot
      subst isNew
      exact .inr ⟨by simp [Tree.view, Tree.kind], by simp [noStep]; omega⟩

/-- If the check passes, a key decrease of any size is within the bound. -/
theorem sound {tree : Root Int} {sides cut} (h : tree.child.Obeys W.rule unfair) (isCut : tree.cut W.rule sides = some cut) :
    ∃ rest, cut.rest = [rest] ∧ W.prices.decrease + W.prices.step * cut.steps + W.ofTree false cut.node.child +
      W.ofTree false rest.child - W.ofTree false tree.child ≤ W.bound := by
  obtain ⟨top, isTop, rfl⟩ := Option.map_eq_some_iff.mp isCut
  have ⟨rest, _, lower, _⟩ := Tree.cut_obeys h isTop
  have := (is_on_track checked perRank atRoot h isTop).toRoot checked perRank h.occurs rest.occurs lower
  refine ⟨_, rfl, ?_⟩
  simp only [soFar, price_of_steps, Scheme.ofTree] at *; omega

end DecreaseWalk
end Heaps
