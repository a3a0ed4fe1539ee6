import Heaps.Proof.Moves
import Heaps.Spec.Fibonacci
import Heaps.Proof.Weights

/-! Numbers that pass the check give the theorem for Fibonacci heaps. A weight depends only on the node itself, so
no labels are needed. -/

namespace Heaps.Fibonacci

variable (weights : Weights) (prices : Prices) (bounds : Bounds)

/-- What the potential gains when a child becomes a root, and its parent's rank falls by one. -/
def release (isMarked : Bool) : Int := weights.of { isRoot := true } - weights.of { isMarked } - weights.multiple

/-- The most that a new mark adds, or none. -/
def newMark : Int := max 0 (weights.of { isMarked := true } - weights.of { isMarked := false })

/-- The check. -/
def Check : Prop :=
  weights.AreSolvent ∧ prices.Fit bounds ∧ prices.meld ≤ bounds.meld ∧
  prices.insert + weights.of { isRoot := true } ≤ bounds.insert ∧
  -- The first cut of a key decrease and its new mark are within the bound, and each later cut pays for itself.
  (∀ isMarked, prices.decrease + prices.step + release weights isMarked + newMark weights ≤ bounds.decrease) ∧
  prices.step + release weights true ≤ 0 ∧
  -- A link pays for itself and for its loser. The slope pays for one child of the root, and for one tree that is left.
  prices.tree + prices.deletionMatch ≤ release weights false ∧
  (∀ isMarked, release weights isMarked + prices.tree ≤ bounds.slope) ∧
  prices.deletion - weights.of { isRoot := true } ≤ bounds.constant

instance : Decidable (Check weights prices bounds) := by unfold Check; infer_instance

variable {weights prices bounds}

theorem large {children : Tree Bool} (h : Legal children) : fibonacciSize (siblings children) ≤ children.entries.length + 1 := by
  induction children with
  | nil => exact Nat.le_refl 1
  | node e isMarked own older ihOwn ihOlder =>
    have := fibonacciSize_split (show siblings older ≤ siblings own + 1 by have := h.1; have := isMarked.toNat_le; omega)
    have := ihOwn h.2.1
    have := ihOlder h.2.2
    simp only [siblings, Tree.entries, List.length_cons, List.length_append]; omega

/-- What a cascade keeps true on its way up. -/
structure IsSound (tree : Tree Bool) (top : Cascade) : Prop where
  roots : Sound Legal (top.node :: top.ancestors)
  ordered : top.tree.Ordered
  legal : Legal top.tree
  rank : siblings top.tree + top.hasLost.toNat = siblings tree
  same : (entries (top.node :: top.ancestors) ++ top.tree.entries).Perm tree.entries

theorem cascade_sound {tree : Tree Bool} {sides top} (ordered : tree.Ordered) (legal : Legal tree)
    (isCut : cascade tree sides = some top) : IsSound tree top := by
  fun_induction cascade tree sides generalizing top with
  | case1 => cases isCut
  | case2 =>
    cases isCut
    exact ⟨sound_cons.mpr ⟨⟨⟨ordered.1, ordered.2.1⟩, legal.2.1⟩, sound_nil⟩, ordered.2.2, legal.2.2, rfl, by simp [Tree.entries]⟩
  | case3 e isMarked children older sides ih =>
    obtain ⟨below, isBelow, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨roots, o, l, rank, same⟩ := ih ordered.2.1 legal.2.1 isBelow
    have above : ∀ x ∈ below.tree.entries, e.key ≤ x.key := fun x mem => ordered.1 x (same.subset (List.mem_append_right _ mem))
    unfold Cascade.up
    split
    · exact ⟨by simp_all [Root.Ordered], ordered.2.2, legal.2.2, rfl, by dsimp only; by_counting [same]⟩
    · refine ⟨roots, ⟨above, o, ordered.2.2⟩, ⟨?_, l, legal.2.2⟩, rfl, by dsimp only; by_counting [same]⟩
      have := legal.1
      cases isMarked <;> cases lost : below.hasLost <;> simp_all <;> omega
  | case4 e isMarked children older sides ih =>
    obtain ⟨beside, isBeside, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨roots, o, l, rank, same⟩ := ih ordered.2.2 legal.2.2 isBeside
    exact ⟨roots, ⟨ordered.1, ordered.2.1, o⟩, ⟨by have := legal.1; omega, legal.2.1, l⟩, by simp only [siblings]; omega,
      by dsimp only; by_counting [same]⟩

theorem lower_keeps_shape {key parentKey tree sides old lowered} (h : lower key parentKey tree sides = some (old, lowered)) :
    siblings lowered = siblings tree ∧ (Legal tree → Legal lowered) ∧ ∀ weights, ofNonRoots weights lowered = ofNonRoots weights tree := by
  fun_induction lower key parentKey tree sides generalizing lowered with
  | case1 | case3 => cases h
  | case2 => cases h; exact ⟨rfl, id, fun _ => rfl⟩
  | case4 _ _ _ _ _ _ ih | case5 _ _ _ _ _ _ ih =>
    obtain ⟨⟨_, below⟩, isBelow, same⟩ := Option.map_eq_some_iff.mp h
    cases same
    have ⟨rank, legal, sum⟩ := ih isBelow
    simp only [siblings, Legal, ofNonRoots, rank, sum]; grind

theorem lower_keeps_order {key parentKey tree sides old lowered} (h : lower key parentKey tree sides = some (old, lowered))
    (le : key ≤ old.key) (ordered : tree.Ordered) (above : ∀ e ∈ tree.entries, parentKey ≤ e.key) :
    parentKey ≤ key ∧ lowered.Ordered ∧ ∃ rest, tree.entries.Perm (old :: rest) ∧ lowered.entries.Perm (⟨old.item, key⟩ :: rest) := by
  fun_induction lower key parentKey tree sides generalizing lowered with
  | case1 | case3 => cases h
  | case2 =>
    cases h
    exact ⟨‹_›, ⟨fun e mem => Int.le_trans le (ordered.1 e mem), ordered.2⟩, _, .refl _, .refl _⟩
  | case4 parentKey e isMarked children older sides ih =>
    obtain ⟨⟨_, below⟩, isBelow, same⟩ := Option.map_eq_some_iff.mp h
    cases same
    have ⟨stays, o, rest, was, is⟩ := ih isBelow ordered.2.1 ordered.1
    refine ⟨Int.le_trans (above e List.mem_cons_self) stays, ⟨fun x mem => ?_, o, ordered.2.2⟩, e :: (rest ++ older.entries),
      by by_counting [was], by by_counting [is]⟩
    rcases List.mem_cons.mp (is.subset mem) with rfl | mem
    · exact stays
    · exact ordered.1 x (was.symm.subset (List.mem_cons_of_mem _ mem))
  | case5 parentKey e isMarked children older sides ih =>
    obtain ⟨⟨_, beside⟩, isBeside, same⟩ := Option.map_eq_some_iff.mp h
    cases same
    have ⟨stays, o, rest, was, is⟩ := ih isBeside ordered.2.2 fun x mem => above x (by simp [Tree.entries, mem])
    exact ⟨stays, ⟨ordered.1, ordered.2.1, o⟩, e :: (children.entries ++ rest), by by_counting [was], by by_counting [is]⟩

theorem links_regroup (weights : Weights) {trees after m}
    (h : Links (fun a b => siblings a.child = siblings b.child) (link false) trees after m) (sound : Sound Legal trees) :
    Regroups Legal trees after ∧
      ofHeap (potential weights) after = ofHeap (potential weights) trees + -release weights false * m ∧
      after.length + m = trees.length ∧ (0 < m → 0 < after.length) := by
  refine h.regroups _ _ (fun winner loser sound fair wins => ?_) sound
  have ⟨ow, lw⟩ := sound winner (by simp)
  have ⟨ol, ll⟩ := sound loser (by simp)
  refine ⟨⟨sound_cons.mpr ⟨⟨link_ordered _ ow ol wins, Nat.le_of_eq fair, ll, lw⟩, sound_nil⟩, link_entries ..⟩, ?_⟩
  simp only [potential, link, ofNonRoots, siblings, release, Int.natCast_succ, Int.mul_add]; omega

theorem rules_are_sound : rules.AreSound where
  grows := fibonacciSize_grows
  power _ _ := phi_le_of_fibonacciSize
  legal_nil := trivial
  legal_parts _ _ _ _ h := h.2
  large _ h := ⟨_, rfl, large h⟩
  cut tree sides cut sound isCut := by
    obtain ⟨top, isTop, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨ordered, legal⟩ := sound tree List.mem_cons_self
    have ⟨roots, o, l, _, same⟩ := cascade_sound ordered.2 legal isTop
    have rest : Root.Ordered ⟨tree.entry, top.tree⟩ := ⟨fun x mem => ordered.1 x (same.subset (List.mem_append_right _ mem)), o⟩
    have ⟨first, later⟩ := sound_cons.mp roots
    exact ⟨sound_cons.mpr ⟨first, sound_cons.mpr ⟨⟨rest, l⟩, later⟩⟩, by dsimp only; by_counting [same]⟩
  lower tree sides key old lowered sound isLowered le := by
    obtain ⟨⟨_, child⟩, isChild, same⟩ := Option.map_eq_some_iff.mp isLowered
    cases same
    have ⟨ordered, legal⟩ := sound tree List.mem_cons_self
    have ⟨stays, o, rest, was, is⟩ := lower_keeps_order isChild le ordered.2 ordered.1
    refine ⟨sound_cons.mpr ⟨⟨⟨fun x mem => ?_, o⟩, (lower_keeps_shape isChild).2.1 legal⟩, sound_nil⟩, tree.entry :: rest,
      by by_counting [was], by by_counting [is]⟩
    rcases List.mem_cons.mp (is.subset mem) with rfl | mem
    · exact stays
    · exact ordered.1 x (was.symm.subset (List.mem_cons_of_mem _ mem))
  unite _ _ _ sound h := sound.regroups h.1
  play _ _ _ _ sound h := have ⟨regroups, _, _⟩ := links_regroup ⟨0, []⟩ h.1 sound; ⟨regroups, by omega⟩

theorem ofNonRoots_nonneg (solvent : weights.AreSolvent) (children : Tree Bool) : 0 ≤ ofNonRoots weights children := by
  induction children with
  | nil => exact Int.le_refl 0
  | node _ _ _ _ own older =>
    exact Int.add_nonneg (Int.add_nonneg (Int.add_nonneg (Int.mul_nonneg solvent.1 (Int.natCast_nonneg _)) (solvent.of _)) own) older

/-- While a cascade goes on, there is still room for the mark that will end it. -/
theorem cascade_pays (checked : Check weights prices bounds) {tree : Tree Bool} {sides top} (isCut : cascade tree sides = some top) :
    prices.decrease + prices.step * (top.ancestors.length + 1 : Nat) + ofHeap (potential weights) (top.node :: top.ancestors) +
      potential weights top.tree - potential weights tree + (if top.hasLost then newMark weights else 0) ≤ bounds.decrease := by
  have ⟨_, _, _, _, first, later, _⟩ := checked
  fun_induction cascade tree sides generalizing top with
  | case1 => cases isCut
  | case2 e isMarked =>
    cases isCut
    have := first isMarked
    simp [potential, ofNonRoots, siblings, release, Int.mul_add] at this ⊢; omega
  | case3 e isMarked children older sides ih =>
    obtain ⟨below, isBelow, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ih := ih isBelow
    cases isMarked <;> cases lost : below.hasLost <;>
      simp [Cascade.up, lost, potential, ofNonRoots, siblings, release, newMark, Int.mul_add] at ih later ⊢ <;> omega
  | case4 e isMarked children older sides ih =>
    obtain ⟨beside, isBeside, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ih := ih isBeside
    simp [potential, ofNonRoots, siblings, Int.mul_add] at ih ⊢; omega

theorem disassembly_pays {most : Int} (each : ∀ isMarked, release weights isMarked ≤ most) (children : Tree Bool) :
    ofHeap (potential weights) children.disassemble - potential weights children + weights.of { isRoot := true } ≤
      most * siblings children := by
  induction children with
  | nil => simp [Tree.disassemble, potential, ofNonRoots, siblings]; omega
  | node e isMarked own older _ ih =>
    have := each isMarked
    simp only [Tree.disassemble, ofHeap_cons, potential, ofNonRoots, siblings, release, Int.natCast_succ, Int.mul_add] at *
    omega

/-- **Numbers that pass the check imply the theorem**, for all ranks. -/
theorem holds (checked : Check weights prices bounds) : Analysis.Holds ⟨rules, prices, potential weights, bounds⟩ := by
  have ⟨solvent, fit, meld, insert, _, _, linkPays, perChild, constant⟩ := checked
  have perTree : prices.tree ≤ bounds.slope := by have := perChild false; have ⟨_, _, _, _, _, _⟩ := fit; omega
  refine holds_of_laws rules_are_sound can_go_on { fit, solvent := ?_, insert := ?_, meld := ?_, cut := ?_, lower := ?_, play := ?_ }
  · exact fun child _ => Int.add_nonneg (Int.add_nonneg (Int.mul_nonneg solvent.1 (Int.natCast_nonneg _)) (solvent.of _))
      (ofNonRoots_nonneg solvent child)
  · rintro entry heap after m _ ⟨perm, rfl⟩
    simp [ofHeap_perm _ perm, potential, ofNonRoots, siblings]; omega
  · rintro trees after m _ ⟨perm, rfl⟩
    simp [ofHeap_perm _ perm]; omega
  · rintro tree sides cut entry others after m _ isCut _ ⟨perm, rfl⟩
    obtain ⟨top, isTop, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have bound := cascade_pays checked isTop
    have : 0 ≤ if top.hasLost then newMark weights else 0 := by unfold newMark; omega
    simp only [ofHeap_perm _ perm, ofHeap_cons, ofHeap_append] at bound ⊢; omega
  · intro tree sides key old lowered isLowered
    obtain ⟨⟨_, child⟩, isChild, same⟩ := Option.map_eq_some_iff.mp isLowered
    cases same
    have ⟨rank, _, sum⟩ := lower_keeps_shape isChild
    simp only [potential, rank, sum]
  · rintro child others after m highest legal sound ⟨links, differ⟩ _ isHighest
    have ⟨⟨soundAfter, same⟩, sum, length, _⟩ := links_regroup weights links sound
    -- Few trees are left, and the deleted root's rank is not high.
    have few := isHighest _ (same.length_eq ▸ fibonacciSize_grows.few_ranks _ after differ fun root mem => ⟨_, rfl, large (soundAfter root mem).2⟩)
    have low := isHighest (siblings child) (Nat.le_trans (large legal) (by simp))
    have children := disassembly_pays (weights := weights) (most := bounds.slope - prices.tree) (fun isMarked => by have := perChild isMarked; omega) child
    have ranks := Int.mul_le_mul_of_nonneg_left (Int.ofNat_le.mpr low) (Int.sub_nonneg.mpr perTree)
    have trees := Int.mul_le_mul_of_nonneg_left (Int.ofNat_le.mpr few) fit.2.2.2.1
    have matches_ := Int.mul_le_mul_of_nonneg_right linkPays (Int.natCast_nonneg m)
    simp only [sum, ← length, ofHeap_append, Int.natCast_add, Int.mul_add, Int.add_mul, Int.sub_mul, Int.neg_mul] at children ranks trees matches_ ⊢
    omega

end Heaps.Fibonacci
