import Heaps.Spec.Operations
import Heaps.Proof.Lists

/-! Sound trees, and the changes to a heap that keep its trees sound and its items. -/

namespace Heaps

variable {Tag : Type} {Legal : Tree Tag → Prop}

/-- Every tree is half-ordered and obeys the rank rule. -/
def Sound (Legal : Tree Tag → Prop) (heap : Heap Tag) : Prop := ∀ root ∈ heap, root.Ordered ∧ Legal root.child

@[simp] theorem sound_nil : Sound Legal [] := by simp [Sound]

@[simp] theorem sound_cons {root : Root Tag} {heap : Heap Tag} :
    Sound Legal (root :: heap) ↔ (root.Ordered ∧ Legal root.child) ∧ Sound Legal heap := by simp [Sound]

@[simp] theorem sound_append {one other : Heap Tag} : Sound Legal (one ++ other) ↔ Sound Legal one ∧ Sound Legal other :=
  List.forall_mem_append

theorem Sound.perm {one other : Heap Tag} (h : Sound Legal one) (perm : one.Perm other) : Sound Legal other :=
  fun root mem => h root (perm.mem_iff.mpr mem)

/-- `after` is sound, and has the items of `before`. -/
def Regroups (Legal : Tree Tag → Prop) (before after : Heap Tag) : Prop :=
  Sound Legal after ∧ (entries after).Perm (entries before)

theorem Sound.regroups {before after : Heap Tag} (h : Sound Legal before) (perm : after.Perm before) :
    Regroups Legal before after := ⟨h.perm perm.symm, entries_perm perm⟩

/-- The potential of a heap. -/
def ofHeap (potential : Tree Tag → Int) (heap : Heap Tag) : Int := total (fun root => potential root.child) heap

@[simp] theorem ofHeap_nil (potential : Tree Tag → Int) : ofHeap potential [] = 0 := rfl

@[simp] theorem ofHeap_cons (potential : Tree Tag → Int) (root : Root Tag) (heap : Heap Tag) :
    ofHeap potential (root :: heap) = potential root.child + ofHeap potential heap := rfl

@[simp] theorem ofHeap_append (potential : Tree Tag → Int) (one other : Heap Tag) :
    ofHeap potential (one ++ other) = ofHeap potential one + ofHeap potential other := total_append ..

theorem ofHeap_perm (potential : Tree Tag → Int) {one other : Heap Tag} (h : one.Perm other) :
    ofHeap potential one = ofHeap potential other := total_perm _ h

theorem sound_disassemble (parts : ∀ e tag ord unord, Legal (.node e tag ord unord) → Legal ord ∧ Legal unord)
    {tree : Tree Tag} (ordered : tree.Ordered) (legal : Legal tree) : Sound Legal tree.disassemble := by
  induction tree with
  | nil => exact sound_nil
  | node e tag ord unord _ ih =>
    have := parts _ _ _ _ legal
    exact sound_cons.mpr ⟨⟨⟨ordered.1, ordered.2.1⟩, this.1⟩, ih ordered.2.2 this.2⟩

theorem link_ordered (tag : Tag) {winner loser : Root Tag} (hw : winner.Ordered) (hl : loser.Ordered)
    (wins : winner.entry.key ≤ loser.entry.key) : (link tag winner loser).Ordered := by
  simp only [Root.Ordered, link, Tree.Ordered, Tree.entries] at *
  grind

theorem link_entries (tag : Tag) (winner loser : Root Tag) :
    (entries [link tag winner loser]).Perm (entries [winner, loser]) := by
  have same := List.Perm.refl winner.entries
  unfold link; by_counting [same]

/-- If each match keeps its trees sound and changes the potential by `change`, a run of matches does so too. -/
theorem Links.regroups {MayMeet join} {trees after : Heap Tag} {m : Nat} (potential : Tree Tag → Int) (change : Int)
    (each : ∀ winner loser, Sound Legal [winner, loser] → MayMeet winner loser → winner.entry.key ≤ loser.entry.key →
      Regroups Legal [winner, loser] [join winner loser] ∧
        potential (join winner loser).child = potential winner.child + potential loser.child + change)
    (links : Links MayMeet join trees after m) (sound : Sound Legal trees) :
    Regroups Legal trees after ∧ ofHeap potential after = ofHeap potential trees + change * m ∧
      after.length + m = trees.length ∧ (0 < m → 0 < after.length) := by
  induction links with
  | done perm => exact ⟨sound.regroups perm, by simp [ofHeap_perm _ perm], perm.length_eq, by omega⟩
  | @more trees winner loser others after m perm mayMeet wins _ ih =>
    have sound := sound.perm perm
    obtain ⟨⟨joined, same⟩, sum⟩ := each winner loser (by simp_all) mayMeet wins
    obtain ⟨⟨soundAfter, later⟩, sumAfter, length, _⟩ := ih (by simp_all)
    have items := entries_perm perm
    refine ⟨⟨soundAfter, by by_counting [same, later, items]⟩, ?_, ?_, ?_⟩
    · rw [sumAfter, ofHeap_perm _ perm]; simp only [ofHeap_cons]; grind
    · have := perm.length_eq; simp only [List.length_cons] at *; omega
    · simp only [List.length_cons] at *; omega

end Heaps
