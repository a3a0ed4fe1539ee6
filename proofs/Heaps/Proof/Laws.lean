import Heaps.Proof.Forests
import Heaps.Proof.Sizes

/-! Each step keeps the trees sound, is right and is within its bound. For any heap, that follows
from a few facts about its single moves. -/

namespace Heaps

variable {Tag : Type}

/-- What no potential is needed for. -/
structure Rules.AreSound (rules : Rules Tag) : Prop where
  grows : Grows rules.leastSize
  power : ∀ k n, rules.leastSize k ≤ n → rules.base.PowerIsAtMost k n
  legal_nil : rules.Legal .nil
  legal_parts : ∀ e tag ord unord, rules.Legal (.node e tag ord unord) → rules.Legal ord ∧ rules.Legal unord
  large : ∀ child, rules.Legal child → ∃ k : Nat, rules.rank child = k ∧ rules.leastSize k ≤ child.entries.length + 1
  cut : ∀ tree sides cut, Sound rules.Legal [tree] → rules.cut tree sides = some cut →
    Regroups rules.Legal [tree] (cut.node :: cut.rest)
  lower : ∀ tree sides key old lowered, Sound rules.Legal [tree] → rules.lower tree sides key = some (old, lowered) →
    key ≤ old.key → Sound rules.Legal [lowered] ∧
      ∃ rest, (entries [tree]).Perm (old :: rest) ∧ (entries [lowered]).Perm (⟨old.item, key⟩ :: rest)
  unite : ∀ trees after m, Sound rules.Legal trees → rules.Unite trees after m → Regroups rules.Legal trees after
  play : ∀ new old after m, Sound rules.Legal (new ++ old) → rules.Play new old after m →
    Regroups rules.Legal (new ++ old) after ∧ m ≤ (new ++ old).length

/-- The inequalities between prices and bounds that every heap needs. -/
def Prices.Fit (prices : Prices) (bounds : Bounds) : Prop :=
  prices.lookup ≤ bounds.lookup ∧ prices.decrease + prices.step ≤ bounds.decrease ∧ 0 ≤ prices.step ∧
  0 ≤ prices.tree ∧ 0 ≤ prices.deletionMatch ∧ 0 ≤ prices.deletion + prices.tree ∧
  0 ≤ bounds.slope ∧ max 0 prices.deletion ≤ bounds.slope + bounds.constant

instance (prices : Prices) (bounds : Bounds) : Decidable (prices.Fit bounds) := by
  unfold Prices.Fit; infer_instance

/-- What the potential pays for. In a delete-min, `highest` is any rank that its items cannot exceed. -/
structure Analysis.Pays (a : Analysis Tag) : Prop where
  fit : a.prices.Fit a.bounds
  solvent : ∀ child, a.rules.Legal child → 0 ≤ a.potential child
  insert : ∀ entry heap after m, Sound a.rules.Legal heap → a.rules.Unite (⟨entry, .nil⟩ :: heap) after m →
    a.prices.insert + a.prices.insertMatch * m + ofHeap a.potential after - ofHeap a.potential heap ≤ a.bounds.insert
  meld : ∀ trees after m, Sound a.rules.Legal trees → a.rules.Unite trees after m →
    a.prices.meld + a.prices.meldMatch * m + ofHeap a.potential after - ofHeap a.potential trees ≤ a.bounds.meld
  cut : ∀ tree sides cut entry others after m, a.rules.Legal tree.child → a.rules.cut tree sides = some cut →
    Sound a.rules.Legal (⟨entry, cut.node.child⟩ :: (cut.rest ++ others)) →
    a.rules.Unite (⟨entry, cut.node.child⟩ :: (cut.rest ++ others)) after m →
    a.prices.decrease + a.prices.step * cut.steps + ofHeap a.potential after - ofHeap a.potential (tree :: others) ≤
      a.bounds.decrease
  lower : ∀ tree sides key old lowered, a.rules.lower tree sides key = some (old, lowered) →
    a.potential lowered.child = a.potential tree.child
  play : ∀ child others after m (highest : Nat), a.rules.Legal child → Sound a.rules.Legal (child.disassemble ++ others) →
    a.rules.Play child.disassemble others after m → 0 < (child.disassemble ++ others).length →
    (∀ k, a.rules.leastSize k ≤ (entries (child.disassemble ++ others)).length + 1 → k ≤ highest) →
    a.prices.deletion + a.prices.tree * (child.disassemble ++ others).length + a.prices.deletionMatch * m +
      ofHeap a.potential after - a.potential child - ofHeap a.potential others ≤
        a.bounds.slope * highest + a.bounds.constant

variable {a : Analysis Tag} (rules : a.rules.AreSound) (pays : a.Pays)

theorem least_of_roots {Legal} {heap : Heap Tag} {key : Int} (sound : Sound Legal heap)
    (least : ∀ root ∈ heap, key ≤ root.entry.key) : ∀ e ∈ entries heap, key ≤ e.key := by
  intro e mem
  obtain ⟨root, inHeap, inRoot⟩ := List.mem_flatMap.mp mem
  have := (sound root inHeap).1.1 e
  have := least root inHeap
  grind [Root.entries]

theorem Root.Ordered.lower {entry : Entry} {child : Tree Tag} (h : Root.Ordered ⟨entry, child⟩) (item : Nat) {key : Int}
    (le : key ≤ entry.key) : Root.Ordered ⟨⟨item, key⟩, child⟩ :=
  ⟨fun e mem => Int.le_trans le (h.1 e mem), h.2⟩

include rules pays

theorem decrease_holds {item key heap after steps} (sound : Sound a.rules.Legal heap)
    (h : Decrease a.rules item key heap after steps) :
    Sound a.rules.Legal after ∧ (Action.decreaseKey item key).IsRight (entries heap) (entries after) ∧
      a.prices.decrease + a.prices.step * steps + ofHeap a.potential after - ofHeap a.potential heap ≤ a.bounds.decrease := by
  have oneStep := pays.fit.2.1
  cases h with
  | atRoot perm le result =>
    have ⟨⟨ordered, legal⟩, others⟩ := sound_cons.mp (sound.perm perm)
    refine ⟨.perm (sound_cons.mpr ⟨⟨ordered.lower item le, legal⟩, others⟩) result.symm,
      ⟨_, _, entries_perm perm, entries_perm result⟩, ?_⟩
    rw [ofHeap_perm _ perm, ofHeap_perm _ result]; simp only [ofHeap_cons]; omega
  | @withCut tree others sides old child rest _ _ m perm isCut le unite =>
    have ⟨whole, soundOthers⟩ := sound_cons.mp (sound.perm perm)
    have ⟨parts, same⟩ := rules.cut tree sides _ (by simpa using whole) isCut
    have ⟨⟨ordered, legal⟩, soundRest⟩ := sound_cons.mp parts
    have trees : Sound a.rules.Legal (⟨⟨item, key⟩, child⟩ :: (rest ++ others)) :=
      sound_cons.mpr ⟨⟨ordered.lower item le, legal⟩, sound_append.mpr ⟨soundRest, soundOthers⟩⟩
    have ⟨soundAfter, later⟩ := rules.unite _ _ _ trees unite
    have items := entries_perm perm
    refine ⟨soundAfter, ⟨old, _, ?_, later⟩, ?_⟩
    · show (entries heap).Perm (entries (⟨⟨item, old⟩, child⟩ :: (rest ++ others)))
      by_counting [same, items]
    · rw [ofHeap_perm _ perm]; exact pays.cut tree sides _ _ others after m whole.2 isCut trees unite
  | @inPlace tree others sides old lowered _ perm isLowered le result =>
    have ⟨whole, soundOthers⟩ := sound_cons.mp (sound.perm perm)
    have ⟨soundTree, rest, was, is⟩ := rules.lower tree sides key _ _ (by simpa using whole) isLowered le
    have items := entries_perm perm
    have later := entries_perm result
    refine ⟨.perm (sound_cons.mpr ⟨by simpa using soundTree, soundOthers⟩) result.symm,
      ⟨old, rest ++ entries others, by by_counting [items, was], by by_counting [later, is]⟩, ?_⟩
    rw [ofHeap_perm _ perm, ofHeap_perm _ result]
    simp only [ofHeap_cons, pays.lower _ _ _ _ _ isLowered]; omega

/-- A delete-min that leaves no tree is within the bound, as the highest rank counts as 1 at least. -/
theorem no_tree_holds (n : Nat) :
    a.prices.ofDeletion 0 0 ≤ a.bounds.slope * a.rules.highestRank n + a.bounds.constant := by
  have ⟨_, _, _, _, _, _, slope, _⟩ := pays.fit
  have one : 1 ≤ a.rules.highestRank n := le_highestRank rules.grows (by rw [rules.grows.one]; omega)
  have := Int.mul_le_mul_of_nonneg_left (Int.ofNat_le.mpr one) slope
  simp only [Prices.ofDeletion]; omega

theorem deleteMin_holds {heap least others after m} (sound : Sound a.rules.Legal heap) (perm : heap.Perm (least :: others))
    (play : a.rules.Play least.child.disassemble others after m) :
    Sound a.rules.Legal after ∧ (entries heap).Perm (least.entry :: entries after) ∧
      a.prices.ofDeletion (least.child.disassemble ++ others).length m + ofHeap a.potential after - ofHeap a.potential heap ≤
        a.bounds.slope * a.rules.highestRank (entries heap).length + a.bounds.constant := by
  have ⟨⟨ordered, legal⟩, soundOthers⟩ := sound_cons.mp (sound.perm perm)
  have trees := sound_append.mpr ⟨sound_disassemble rules.legal_parts ordered.2 legal, soundOthers⟩
  have ⟨⟨soundAfter, later⟩, few⟩ := rules.play _ _ _ _ trees play
  have items := entries_perm perm
  refine ⟨soundAfter, by by_counting [later, items], ?_⟩
  rw [ofHeap_perm _ perm, ofHeap_cons]
  by_cases none : least.child.disassemble ++ others = []
  · have : after = [] := by cases after <;> simp [none] at later ⊢
    have := no_tree_holds rules pays (entries heap).length
    have := pays.solvent _ legal
    simp_all only [List.append_eq_nil_iff, List.append_nil, List.length_nil, Nat.le_zero_eq, ofHeap_nil]
    omega
  · have some := List.length_pos_iff.mpr none
    have size : (entries heap).length = (entries (least.child.disassemble ++ others)).length + 1 := by
      simpa using items.length_eq
    have := pays.play _ _ _ _ (a.rules.highestRank (entries heap).length) legal trees play some
      fun k fits => le_highestRank rules.grows (by omega)
    have ⟨_, _, _, perTree, perMatch, _⟩ := pays.fit
    have := Int.mul_le_mul_of_nonneg_left (Int.ofNat_le.mpr some) perTree
    have := Int.mul_nonneg perMatch (Int.natCast_nonneg m)
    simp only [Prices.ofDeletion]; omega

theorem acts_holds {heap action after cost} (h : Acts a.rules a.prices heap action after cost)
    (sound : Sound a.rules.Legal heap) :
    Sound a.rules.Legal after ∧ action.IsRight (entries heap) (entries after) ∧
      cost + ofHeap a.potential after - ofHeap a.potential heap ≤ a.boundOn (entries heap).length action := by
  have lookup := pays.fit.1
  induction h with
  | @insert heap entry after m unite =>
    have single : Root.Ordered (⟨entry, .nil⟩ : Root Tag) := by simp [Root.Ordered, Tree.entries, Tree.Ordered]
    have ⟨soundAfter, same⟩ := rules.unite _ _ _ (sound_cons.mpr ⟨⟨single, rules.legal_nil⟩, sound⟩) unite
    exact ⟨soundAfter, same, pays.insert _ _ _ _ sound unite⟩
  | findNone => exact ⟨sound, ⟨rfl, rfl⟩, by simpa [Analysis.boundOn]⟩
  | findMin mem least =>
    exact ⟨sound, ⟨List.mem_flatMap.mpr ⟨_, mem, List.mem_cons_self⟩, least_of_roots sound least, .refl _⟩,
      by simpa [Analysis.boundOn]⟩
  | decreaseKey decrease => exact decrease_holds rules pays sound decrease
  | deleteNone => exact ⟨sound, ⟨rfl, rfl⟩, by simpa [Analysis.boundOn] using no_tree_holds rules pays 0⟩
  | deleteMin perm least play =>
    have ⟨soundAfter, items, bound⟩ := deleteMin_holds rules pays sound perm play
    exact ⟨soundAfter, ⟨items, least_of_roots sound fun root mem => by have := perm.mem_iff.mp mem; grind⟩, bound⟩
  | delete _ _ first second =>
    have ⟨between, ⟨old, rest, was, is⟩, firstBound⟩ := first sound
    have ⟨soundAfter, ⟨gone, _⟩, secondBound⟩ := second between
    refine ⟨soundAfter, ⟨old, was.trans ((is.symm.trans gone).cons_inv.cons _)⟩, ?_⟩
    simp only [Analysis.boundOn, was.length_eq, is.length_eq, List.length_cons] at *
    omega

omit rules pays in
theorem ofState_eq (state : State Tag) : a.ofState state = total (ofHeap a.potential) state := by
  show ofHeap a.potential state.flatten = _
  induction state <;> simp [*]

theorem step_holds {state op after cost} (h : Step a.rules a.prices state op after cost)
    (sound : ∀ heap ∈ state, Sound a.rules.Legal heap) :
    (∀ heap ∈ after, Sound a.rules.Legal heap) ∧ op.IsRight state after ∧
      cost + a.ofState after - a.ofState state ≤ a.bound state op := by
  simp only [ofState_eq]
  cases h with
  | makeHeap =>
    have := pays.fit.1
    exact ⟨by have := @sound_nil Tag a.rules.Legal; grind, by simp [Op.IsRight, itemsOf], by simpa [Analysis.bound]⟩
  | @meld i j heap other united m differ hi hj unite =>
    have both := sound_append.mpr ⟨sound _ (List.mem_of_getElem? hi), sound _ (List.mem_of_getElem? hj)⟩
    have ⟨soundAfter, same⟩ := rules.unite _ _ _ both unite
    have := pays.meld _ _ _ both unite
    have atI : ((state.set i united).set j [])[i]? = some united := by grind
    refine ⟨?_, by simpa [Op.IsRight, itemsOf, atI, hi, hj] using same, ?_⟩
    · have := @sound_nil Tag a.rules.Legal; grind [List.mem_or_eq_of_mem_set]
    · rw [total_set _ _ (show (state.set i united)[j]? = some other by grind), total_set _ _ hi]
      simp only [Analysis.bound, ofHeap_append, ofHeap_nil] at *; omega
  | @on i heap action changed _ hi acts =>
    have ⟨soundAfter, right, bound⟩ := acts_holds rules pays acts (sound _ (List.mem_of_getElem? hi))
    have atI : (state.set i changed)[i]? = some changed := by grind
    refine ⟨by grind [List.mem_or_eq_of_mem_set], by simpa [Op.IsRight, itemsOf, atI, hi] using right, ?_⟩
    simp only [total_set _ _ hi, Analysis.bound, itemsOf, hi, Option.getD_some]; omega

end Heaps
