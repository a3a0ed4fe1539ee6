import Heaps.Proof.Laws

/-! No heap gets stuck. If its single moves can always be made, every legal request has a step. With the laws of
`Laws.lean`, that gives the theorem. -/

namespace Heaps

variable {Tag : Type}

/-- The heap has no second tree, if the rules claim that. -/
def Rules.Fits (rules : Rules Tag) (heap : Heap Tag) : Prop := rules.isOneTree → heap.length ≤ 1

/-- Each move can be made wherever an operation needs it, and leaves no second tree in the one-tree heap. -/
structure Rules.CanGoOn (rules : Rules Tag) : Prop where
  cut : ∀ tree : Root Tag, ∀ entry ∈ tree.child.entries,
    ∃ sides cut, rules.cut tree sides = some cut ∧ cut.node.entry = entry ∧ rules.Fits cut.rest
  unite : ∀ trees, (rules.isOneTree → trees.length ≤ 2) → ∃ after m, rules.Unite trees after m
  play : ∀ new old, (rules.isOneTree → old = []) → ∃ after m, rules.Play new old after m
  unite_fits : ∀ trees after m, rules.Unite trees after m → rules.Fits after
  play_fits : ∀ new old after m, rules.Play new old after m → rules.Fits after

/-- Any member of a list can be moved to its front. -/
theorem exists_perm_cons {α : Type} {a : α} {list : List α} (mem : a ∈ list) : ∃ others, list.Perm (a :: others) := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
  exact ⟨_, List.perm_middle⟩

theorem exists_least {α : Type} (key : α → Int) (list : List α) (some : list ≠ []) :
    ∃ least ∈ list, ∀ other ∈ list, key least ≤ key other := by
  induction list with
  | nil => contradiction
  | cons head tail ih =>
    by_cases alone : tail = []
    · simp [alone]
    · obtain ⟨least, mem, isLeast⟩ := ih alone
      by_cases key head ≤ key least
      · exact ⟨head, by grind⟩
      · exact ⟨least, by grind⟩

/-- Matches can go on for as long as two trees have the same `rank`. Each takes a tree away, so they come to an end. -/
theorem Links.until_ranks_differ (rank : Root Tag → Int) {MayMeet : Root Tag → Root Tag → Prop}
    (meet : ∀ a b, rank a = rank b → MayMeet a b) (join : Root Tag → Root Tag → Root Tag) (trees : Heap Tag) :
    ∃ after m, Links MayMeet join trees after m ∧ (after.map rank).Nodup := by
  have rivals : ∀ list : Heap Tag, ¬ (list.map rank).Nodup →
      ∃ winner loser others, list.Perm (winner :: loser :: others) ∧ rank winner = rank loser ∧
        winner.entry.key ≤ loser.entry.key := by
    intro list repeats
    induction list with
    | nil => simp at repeats
    | cons head tail ih =>
      by_cases inTail : (tail.map rank).Nodup
      · obtain ⟨rival, mem, same⟩ : ∃ rival ∈ tail, rank rival = rank head := by simpa [inTail] using repeats
        obtain ⟨others, perm⟩ := exists_perm_cons mem
        rcases Int.le_total head.entry.key rival.entry.key with wins | loses
        · exact ⟨head, rival, others, perm.cons head, same.symm, wins⟩
        · exact ⟨rival, head, others, (perm.cons head).trans (.swap ..), same, loses⟩
      · obtain ⟨winner, loser, others, perm, fair⟩ := ih inTail
        exact ⟨winner, loser, head :: others, (perm.cons head).trans ((List.Perm.swap ..).trans (.cons _ (.swap ..))), fair⟩
  generalize count : trees.length = n
  induction n using Nat.strongRecOn generalizing trees with
  | _ n ih =>
    by_cases differ : (trees.map rank).Nodup
    · exact ⟨trees, 0, .done (.refl _), differ⟩
    · obtain ⟨winner, loser, others, perm, fair, wins⟩ := rivals trees differ
      obtain ⟨after, m, links, differ⟩ := ih _ (by have := perm.length_eq; grind) (join winner loser :: others) rfl
      exact ⟨after, m + 1, .more perm (meet _ _ fair) wins links, differ⟩

section
variable {rules : Rules Tag} {prices : Prices} (goes : rules.CanGoOn)
include goes

theorem acts_fits {heap action after cost} (h : Acts rules prices heap action after cost) (fits : rules.Fits heap) :
    rules.Fits after := by
  induction h with
  | insert unite => exact goes.unite_fits _ _ _ unite
  | findNone | findMin | deleteNone => exact fits
  | decreaseKey decrease =>
    cases decrease with
    | withCut _ _ _ unite => exact goes.unite_fits _ _ _ unite
    | atRoot perm _ result | inPlace perm _ _ result =>
      exact fun one => by have := fits one; have := perm.length_eq; have := result.length_eq; grind
  | deleteMin _ _ play => exact goes.play_fits _ _ _ _ play
  | delete _ _ first second => exact second (first fits)

theorem step_fits {state op after cost} (h : Step rules prices state op after cost) (fits : ∀ heap ∈ state, rules.Fits heap) :
    ∀ heap ∈ after, rules.Fits heap := by
  have empty : rules.Fits [] := fun _ => Nat.zero_le 1
  cases h with
  | makeHeap => grind
  | meld _ _ _ unite => have := goes.unite_fits _ _ _ unite; grind [List.mem_or_eq_of_mem_set]
  | on found acts => have := acts_fits goes acts (fits _ (List.mem_of_getElem? found)); grind [List.mem_or_eq_of_mem_set]

theorem can_decrease {heap : Heap Tag} {item old key} (fits : rules.Fits heap) (mem : ⟨item, old⟩ ∈ entries heap)
    (lower : key ≤ old) : ∃ after cost, Acts rules prices heap (.decreaseKey item key) after cost := by
  obtain ⟨⟨top, child⟩, inHeap, inTree⟩ := List.mem_flatMap.mp mem
  obtain ⟨others, perm⟩ := exists_perm_cons inHeap
  rcases List.mem_cons.mp inTree with rfl | below
  · exact ⟨_, _, .decreaseKey (.atRoot perm lower (.refl _))⟩
  · obtain ⟨sides, ⟨⟨_, own⟩, rest, steps⟩, isCut, rfl, one⟩ := goes.cut ⟨top, child⟩ _ below
    obtain ⟨after, m, unite⟩ := goes.unite (⟨⟨item, key⟩, own⟩ :: (rest ++ others)) fun isOne => by
      have := fits isOne; have := one isOne; have := perm.length_eq; grind
    exact ⟨_, _, .decreaseKey (.withCut perm isCut lower unite)⟩

theorem can_deleteMin {heap : Heap Tag} (fits : rules.Fits heap) :
    ∃ result after cost, Acts rules prices heap (.deleteMin result) after cost := by
  by_cases empty : heap = []
  · subst empty; exact ⟨_, _, _, .deleteNone⟩
  obtain ⟨least, mem, isLeast⟩ := exists_least (·.entry.key) heap empty
  obtain ⟨others, perm⟩ := exists_perm_cons mem
  obtain ⟨after, m, play⟩ := goes.play least.child.disassemble others fun isOne => by
    have := fits isOne; have := perm.length_eq; grind [List.eq_nil_of_length_eq_zero]
  exact ⟨_, _, _, .deleteMin perm (fun root mem => isLeast root (perm.mem_iff.mpr (.tail _ mem))) play⟩

end

variable {a : Analysis Tag} (rules : a.rules.AreSound) (goes : a.rules.CanGoOn) (pays : a.Pays)
include rules goes pays

/-- The item gets a key below all others. A delete-min is right, so it can then take no other item. -/
theorem can_delete {heap : Heap Tag} {item old} (sound : Sound a.rules.Legal heap) (fits : a.rules.Fits heap)
    (mem : ⟨item, old⟩ ∈ entries heap) : ∃ after cost, Acts a.rules a.prices heap (.delete item) after cost := by
  obtain ⟨least, _, isLeast⟩ := exists_least (·.key) (entries heap) (List.ne_nil_of_mem mem)
  obtain ⟨between, _, first⟩ := can_decrease (prices := a.prices) (key := least.key - 1) goes fits mem
    (by have := isLeast _ mem; grind)
  obtain ⟨soundBetween, ⟨_, rest, was, is⟩, _⟩ := acts_holds rules pays first sound
  obtain ⟨result, after, _, second⟩ := can_deleteMin (prices := a.prices) goes (acts_fits goes first fits)
  have right := (acts_holds rules pays second soundBetween).2.1
  obtain rfl : result = some ⟨item, least.key - 1⟩ := by
    cases result with
    | none => rw [right.1] at is; cases is.length_eq
    | some taken =>
      have noGreater := right.2 _ (is.mem_iff.mpr (.head _))
      rcases List.mem_cons.mp (is.mem_iff.mp (right.1.mem_iff.mpr (.head _))) with rfl | inRest
      · rfl
      · have := isLeast taken (was.mem_iff.mpr (.tail _ inRest)); grind
  exact ⟨_, _, .delete first second⟩

theorem can_step {state : State Tag} (sound : ∀ heap ∈ state, Sound a.rules.Legal heap) (fits : ∀ heap ∈ state, a.rules.Fits heap)
    (request : Request) (legal : request.IsLegal state) :
    ∃ op after cost, op.request = request ∧ Step a.rules a.prices state op after cost := by
  have holding : ∀ {i entry}, entry ∈ itemsOf state i → ∃ heap, state[i]? = some heap ∧ heap ∈ state ∧ entry ∈ entries heap := by
    intro i entry mem
    cases found : state[i]? with
    | none => simp [itemsOf, found] at mem
    | some heap => exact ⟨heap, rfl, List.mem_of_getElem? found, by simpa [itemsOf, found] using mem⟩
  have fitsAt := fun i (exists_ : i < state.length) => fits state[i] (List.getElem_mem exists_)
  cases request with
  | makeHeap => exact ⟨.makeHeap, _, _, rfl, .makeHeap⟩
  | meld i j =>
    obtain ⟨hi, hj, differ⟩ := legal
    obtain ⟨after, m, unite⟩ := goes.unite (state[i] ++ state[j]) fun isOne => by
      have := fitsAt i hi isOne; have := fitsAt j hj isOne; grind
    exact ⟨.meld i j, _, _, rfl, .meld differ (List.getElem?_eq_getElem hi) (List.getElem?_eq_getElem hj) unite⟩
  | insert i entry =>
    have hi : i < state.length := legal
    obtain ⟨after, m, unite⟩ := goes.unite (⟨entry, .nil⟩ :: state[i]) fun isOne => by have := fitsAt i hi isOne; grind
    exact ⟨.on i (.insert entry), _, _, rfl, .on (List.getElem?_eq_getElem hi) (.insert unite)⟩
  | findMin i =>
    have hi : i < state.length := legal
    by_cases empty : state[i] = []
    · exact ⟨.on i (.findMin none), _, _, rfl, .on (empty ▸ List.getElem?_eq_getElem hi) .findNone⟩
    · obtain ⟨least, mem, isLeast⟩ := exists_least (·.entry.key) state[i] empty
      exact ⟨.on i (.findMin (some least.entry)), _, _, rfl, .on (List.getElem?_eq_getElem hi) (.findMin mem isLeast)⟩
  | deleteMin i =>
    obtain ⟨result, _, _, acts⟩ := can_deleteMin (prices := a.prices) goes (fitsAt i legal)
    exact ⟨.on i (.deleteMin result), _, _, rfl, .on (List.getElem?_eq_getElem legal) acts⟩
  | decreaseKey i item key =>
    obtain ⟨old, mem, lower⟩ := legal
    obtain ⟨heap, found, inState, mem⟩ := holding mem
    obtain ⟨_, _, acts⟩ := can_decrease (prices := a.prices) goes (fits _ inState) mem lower
    exact ⟨.on i (.decreaseKey item key), _, _, rfl, .on found acts⟩
  | delete i item =>
    obtain ⟨old, mem⟩ := legal
    obtain ⟨heap, found, inState, mem⟩ := holding mem
    obtain ⟨_, _, acts⟩ := can_delete rules goes pays (sound _ inState) (fits _ inState) mem
    exact ⟨.on i (.delete item), _, _, rfl, .on found acts⟩

theorem holds_of_laws : a.Holds := by
  refine ⟨rfl, fun n => rules.power _ _ (leastSize_highestRank rules.grows n), fun events state history => ?_⟩
  have fits : ∀ heap ∈ state, a.rules.Fits heap := by
    induction history with
    | start => simp
    | next _ step ih => exact step_fits goes step ih
  -- The sum of the amortized costs is the total cost plus the last potential.
  have ⟨sound, paid⟩ : (∀ heap ∈ state, Sound a.rules.Legal heap) ∧
      (events.map (·.cost)).sum + a.ofState state ≤ (events.map fun event => a.bound event.before event.op).sum := by
    clear fits
    induction history with
    | start => exact ⟨by simp, Int.le_refl 0⟩
    | next _ step ih =>
      have ⟨sound, _, bound⟩ := step_holds rules pays step ih.1
      exact ⟨sound, by simp only [List.map_cons, List.sum_cons]; omega⟩
  have solvent : 0 ≤ a.ofState state := by
    rw [ofState_eq]
    exact total_nonneg fun heap mem => total_nonneg fun root inHeap => pays.solvent _ (sound heap mem root inHeap).2
  exact {
    sound, solvent
    oneTree := fun isOne heap mem => fits heap mem isOne
    progress := can_step rules goes pays sound fits
    large := fun heap mem tree inHeap => rules.large _ (sound heap mem tree inHeap).2
    right := fun _ _ _ step => (step_holds rules pays step sound).2.1
    amortized := fun _ _ _ step => (step_holds rules pays step sound).2.2
    total := by omega }

end Heaps
