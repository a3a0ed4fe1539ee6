import Heaps.Spec.Trees

/-! Sums over lists and over ranks, and the items of heaps. -/

namespace Heaps

variable {α β Tag : Type}

/-- The sum of a function over a list. -/
def total (f : α → Int) (list : List α) : Int := (list.map f).sum

@[simp] theorem total_nil (f : α → Int) : total f [] = 0 := rfl

@[simp] theorem total_cons (f : α → Int) (a : α) (list : List α) : total f (a :: list) = f a + total f list := rfl

@[simp] theorem total_append (f : α → Int) (one other : List α) :
    total f (one ++ other) = total f one + total f other := by
  induction one <;> simp [*, Int.add_assoc]

@[simp] theorem total_map (f : β → Int) (g : α → β) (list : List α) :
    total f (list.map g) = total (fun a => f (g a)) list := by
  induction list <;> simp [*]

theorem total_perm (f : α → Int) {one other : List α} (h : one.Perm other) : total f one = total f other := by
  induction h <;> (try simp only [total_cons]) <;> omega

theorem total_le {f g : α → Int} {list : List α} (h : ∀ a ∈ list, f a ≤ g a) : total f list ≤ total g list := by
  induction list <;> simp at * <;> grind

theorem total_congr {f g : α → Int} {list : List α} (h : ∀ a ∈ list, f a = g a) : total f list = total g list :=
  congrArg List.sum (List.map_congr_left h)

theorem total_nonneg {f : α → Int} {list : List α} (h : ∀ a ∈ list, 0 ≤ f a) : 0 ≤ total f list := by
  induction list <;> simp at * <;> grind

theorem total_set (f : α → Int) {list : List α} {i : Nat} {old : α} (new : α) (h : list[i]? = some old) :
    total f (list.set i new) = total f list - f old + f new := by
  induction list generalizing i with
  | nil => simp at h
  | cons a list ih => cases i <;> simp at h ⊢ <;> grind

/-- The sum of a function over the ranks below `n`. -/
def sumBelow (f : Int → Int) : Nat → Int
  | 0 => 0
  | n + 1 => sumBelow f n + f n

theorem sumBelow_le {f g : Int → Int} (h : ∀ k : Nat, f k ≤ g k) (n : Nat) : sumBelow f n ≤ sumBelow g n := by
  induction n <;> grind [sumBelow]

theorem sumBelow_add (f g : Int → Int) (n : Nat) :
    sumBelow (fun k => f k + g k) n = sumBelow f n + sumBelow g n := by
  induction n <;> grind [sumBelow]

theorem sumBelow_zero (n : Nat) : sumBelow (fun _ => 0) n = 0 := by
  induction n <;> grind [sumBelow]

theorem sumBelow_single (rank c : Int) (n : Nat) :
    sumBelow (fun k => if rank = k then c else 0) n = if 0 ≤ rank ∧ rank < n then c else 0 := by
  induction n <;> grind [sumBelow]

/-- A sum over a list can be taken rank by rank. -/
theorem total_by_rank (f rank : α → Int) (n : Nat) (list : List α) (h : ∀ a ∈ list, 0 ≤ rank a ∧ rank a < n) :
    total f list = sumBelow (fun k => total f (list.filter (rank · = k))) n := by
  induction list with
  | nil => simp [sumBelow_zero]
  | cons a list ih =>
    have split : ∀ k, total f ((a :: list).filter (rank · = k)) =
        (if rank a = k then f a else 0) + total f (list.filter (rank · = k)) := by
      intro k; by_cases rank a = k <;> simp [*]
    simp only [split, sumBelow_add, sumBelow_single, total_cons]
    rw [if_pos (h a List.mem_cons_self), ih fun b mem => h b (List.mem_cons_of_mem _ mem)]

theorem length_filter_le_one {rank : α → Int} {list : List α} (h : (list.map rank).Nodup) (k : Int) :
    (list.filter (rank · = k)).length ≤ 1 := by
  have := List.nodup_iff_count.mp h k
  rw [List.count_eq_countP, List.countP_map, List.countP_eq_length_filter] at this
  exact this

@[simp] theorem entries_nil : entries ([] : Heap Tag) = [] := rfl

@[simp] theorem entries_cons (root : Root Tag) (heap : Heap Tag) :
    entries (root :: heap) = root.entry :: (root.child.entries ++ entries heap) := rfl

@[simp] theorem entries_append (one other : Heap Tag) : entries (one ++ other) = entries one ++ entries other :=
  List.flatMap_append

theorem entries_perm {one other : Heap Tag} (h : one.Perm other) : (entries one).Perm (entries other) :=
  h.flatMap_right _

@[simp] theorem entries_disassemble (tree : Tree Tag) : entries tree.disassemble = tree.entries := by
  induction tree <;> simp [Tree.disassemble, Tree.entries, *]

theorem size_le_of_mem {root : Root Tag} {heap : Heap Tag} (h : root ∈ heap) :
    root.child.entries.length + 1 ≤ (entries heap).length := by
  induction heap <;> simp at * <;> grind

/-- Proves that two lists of entries are permutations of each other by counting, from the permutations given. -/
macro "by_counting" "[" facts:term,* "]" : tactic => `(tactic| (
  refine List.perm_iff_count.mpr fun e => ?_
  ($[have := List.Perm.count_eq $facts e];*)
  simp only [entries_cons, entries_nil, entries_append, entries_disassemble, Tree.entries, Root.entries,
    List.count_cons, List.count_append, List.count_nil] at * <;> omega))

end Heaps
