import Heaps.Proof.Walks

/-! The walk of a disassembly, up the path below the deleted root. Each rank that it climbs is charged for the
matches of that rank, and earns the slope of the bound. -/

namespace Heaps

/-- The state of a disassembly: the rank and the kind of the subtree that it has come through, and whether it has
passed the last fresh root of that rank, and of the next. Ranks from 4 share their states. -/
def onPath (rank : Int) (kind : Kind) (hasPassed hasPassedNext : Bool) : Nat :=
  (((min rank 4 + 1).toNat * 3 + kind.number) * 2 + hasPassed.toNat) * 2 + hasPassedNext.toNat

/-- What a disassembly is charged, with the labels that are to bound it. -/
structure PathWalk extends Scheme where
  /-- The charge for each node of the path. -/
  perTree : Int
  /-- The charge for each rank, less the slope. -/
  perClimb : Int
  /-- Whether the last fresh root of a rank changes that rank's charge, as it does when fresh roots go first. -/
  picks : Bool
  /-- That change, by the kind of its child. -/
  extra : Kind → Int
  label : View → (hasPassed hasPassedNext : Bool) → Option Int
  /-- A label depends only on the state. -/
  capped : ∀ view view', Capped 4 view'.rank view.rank → view'.kind = view.kind → label view' = label view

namespace PathWalk

variable (W : PathWalk)

/-- The move to the parent of a subtree on the path, which becomes a root above `ord`. -/
def moveIsWithin (sum : Int) (below : View) (hasPassed hasPassedNext : Bool) (ord : View) : Bool :=
  let node := View.above W.rule ord below
  let climb := node.rank - below.rank
  -- The two flags are about the walk's own rank and the next, so a climb shifts them.
  let passed := if climb = 0 then hasPassed else climb = 1 && hasPassedNext
  let passedNext := climb = 0 && hasPassedNext
  let isOfRank := W.picks && 0 ≤ ord.rank && node.rank - ord.rank = 1
  let isOfNext := W.picks && 0 ≤ ord.rank && node.rank - ord.rank = 0
  let extra := if (isOfRank && !passed) || (isOfNext && !passedNext) then W.extra ord.kind else 0
  within (W.label node (passed || isOfRank) (passedNext || isOfNext))
    (sum + W.perTree + W.ofRoot ord (0 ≤ ord.rank) - W.ofNode ord below + (W.perClimb - W.perRank) * climb + extra)

/-- Tries every move in the window, and a test of the `last` move from each state. -/
def check (last : Kind → Int → Bool) : Bool :=
  0 ≤ W.perRank && W.perClimb ≤ W.perRank && within (W.label ⟨-1, .missing⟩ false false) 0 &&
  (views W.rule (-1) 4).all fun below => [false, true].all fun passed => [false, true].all fun passedNext =>
    (W.label below passed passedNext).all fun label =>
      last below.kind label && (views W.rule (-1) (below.rank + 6)).all (W.moveIsWithin label below passed passedNext)

variable {W} in
theorem moves_at_any_rank {last} (checked : W.check last = true) {below ord : View} {passed passedNext : Bool} {sum : Int}
    (hb : below.Occurs W.rule) (ho : ord.Occurs W.rule) (soFar : within (W.label below passed passedNext) sum) :
    (∃ label, sum ≤ label ∧ last below.kind label) ∧ W.moveIsWithin sum below passed passedNext ord := by
  obtain ⟨a, b, low, near, standsIn⟩ := pair_in_window W.rule ord.rank _ hb.1
  obtain ⟨label, isLabel, le⟩ := within_iff.mp soFar
  have := ho.1; have := hb.1
  simp only [check, List.all_eq_true, Bool.and_eq_true, decide_eq_true_eq] at checked
  have ⟨⟨⟨perRank, perClimb⟩, _⟩, all⟩ := checked
  have small := all _ (hb.mem_views standsIn.unord (by decide) (standsIn.unord.ranked (by decide) ‹_›) low)
    passed (by cases passed <;> simp) passedNext (by cases passedNext <;> simp)
  rw [W.capped below ⟨b, below.kind⟩ standsIn.unord rfl, isLabel] at small
  simp only [Option.all_some, Bool.and_eq_true, List.all_eq_true] at small
  refine ⟨⟨label, le, small.1⟩, ?_⟩
  have move := small.2 _ (ho.mem_views standsIn.ord (by decide) (standsIn.ord.ranked (by decide) ‹_›) near)
  have ⟨weight, equal⟩ := W.same_of_gap standsIn.gap ord.kind below.kind
  have same : ∀ {cap small large : Int} (n : Int), Capped cap small large → n < cap → (small = n ↔ large = n) := by
    unfold Capped; omega
  have isRanked : 0 ≤ a ↔ 0 ≤ ord.rank := by have := standsIn.ord; unfold Capped at this; omega
  simp only [moveIsWithin] at move ⊢
  rw [W.capped (.above W.rule ord below) (.above W.rule ⟨a, ord.kind⟩ ⟨b, below.kind⟩) standsIn.above (by simp [View.above, equal])] at move
  simp only [View.above, isRanked, same 0 standsIn.ordDiff (by decide), same 1 standsIn.ordDiff (by decide),
    same 0 standsIn.unordDiff (by decide), same 1 standsIn.unordDiff (by decide)] at move ⊢
  refine within_of_le move (Int.add_le_add_right ?_ _)
  have := Int.mul_le_mul_of_nonneg_left standsIn.ordDiff.le perRank
  have := Int.mul_le_mul_of_nonneg_left standsIn.unordDiff.le (Int.sub_nonneg.mpr perClimb)
  simp only [Scheme.ofRoot, Scheme.ofNode, weight]
  grind

/-- Whether a node with this rank and ordered child gives a fresh root that can pick the charge of a rank. -/
def Offers (rank : Int) (ord : Tree Int) (ofRank : Int) : Prop :=
  W.picks = true ∧ 0 ≤ rank ∧ 0 ≤ ord.rank ∧ rank ≤ ord.rank + 1 ∧ ord.rank + 1 = ofRank

instance (rank ord ofRank) : Decidable (W.Offers rank ord ofRank) := by unfold Offers; infer_instance

/-- The kind of the child of the fresh root that picks the charge of a rank, which is the lowest. -/
def picked : Tree Int → Int → Option Kind
  | .nil, _ => none
  | .node _ rank ord unord, ofRank => (picked unord ofRank).or (if W.Offers rank ord ofRank then some ord.kind else none)

/-- What those picks add. -/
def extras : Tree Int → Int
  | .nil => 0
  | .node _ rank ord unord =>
    extras unord + if W.Offers rank ord (ord.rank + 1) ∧ W.picked unord (ord.rank + 1) = none then W.extra ord.kind else 0

/-- The change in potential of a disassembly, apart from the deleted root's weight, with its charges. -/
def charged (tree : Tree Int) : Int :=
  total (fun root => W.perTree + W.ofTree (1 ≤ root.rank) root.child) tree.disassemble - W.ofNonRoots tree +
    (W.perClimb - W.perRank) * (tree.rank + 1) + W.extras tree

variable {W} {unfair : Bool}

theorem picked_range {tree : Tree Int} (h : tree.Obeys W.rule unfair) {ofRank : Int} (out : ofRank < 1 ∨ tree.rank + 1 < ofRank) :
    W.picked tree ofRank = none := by
  induction tree with
  | nil => rfl
  | node e rank ord unord _ ih =>
    have := h.node
    have := W.rule.above_bounds ord.rank unord.rank
    simp only [rank_node] at out
    rw [picked, ih h.2.2 (by omega), if_neg (by unfold Offers; omega)]; rfl

/-- An unfair loser comes off at no cost, if roots are alike whether fresh or not and `perTree` is not positive. -/
def SparesUnfair (W : PathWalk) : Prop := W.perTree ≤ 0 ∧ ∀ kind, W.root kind true = W.root kind false

theorem charged_unfair (spares : W.SparesUnfair) {e ord unord} (h : (Tree.node e (-1) ord unord).Obeys W.rule unfair) :
    unord.rank = -1 ∧ W.charged (.node e (-1) ord unord) = W.charged unord + W.perTree := by
  have isUnfair : unord.rank = -1 := by have := h.node; omega
  have alike : ∀ isFresh, W.root ord.kind isFresh = W.root ord.kind false := by simp [spares.2]
  simp [charged, Tree.disassemble, Scheme.ofNonRoots, extras, Offers, isUnfair, Scheme.ofTree, Scheme.ofRoot, alike]
  omega

theorem charged_within {last} (checked : W.check last = true) (spares : unfair = true → W.SparesUnfair) {tree : Tree Int}
    (h : tree.Obeys W.rule unfair) :
    within (W.label tree.view (W.picked tree tree.rank).isSome (W.picked tree (tree.rank + 1)).isSome) (W.charged tree) := by
  induction tree with
  | nil =>
    simp only [check, Bool.and_eq_true] at checked
    simpa [charged, Tree.disassemble, Scheme.ofNonRoots, extras, picked, Tree.view, Tree.kind] using checked.1.2
  | node e rank ord unord _ ih =>
    have ih := ih h.2.2
    rcases h.node with ⟨isAbove, ranked, view⟩ | ⟨isUnfair, rfl, below⟩
    · have move := (moves_at_any_rank checked h.2.2.occurs h.2.1.occurs ih).2
      have bounds := W.rule.above_bounds ord.rank unord.rank
      have beyond := @picked_range W unfair unord h.2.2
      have passed : (if rank - unord.rank = 0 then (W.picked unord unord.rank).isSome
          else rank - unord.rank = 1 && (W.picked unord (unord.rank + 1)).isSome) = (W.picked unord rank).isSome := by
        have := @beyond rank; grind
      have passedNext : (rank - unord.rank = 0 && (W.picked unord (unord.rank + 1)).isSome) = (W.picked unord (rank + 1)).isSome := by
        have := @beyond (rank + 1); grind
      have isOfRank : (W.picks && 0 ≤ ord.rank && rank - ord.rank = 1) = decide (W.Offers rank ord rank) := by
        simp only [Offers]; grind
      have isOfNext : (W.picks && 0 ≤ ord.rank && rank - ord.rank = 0) = decide (W.Offers rank ord (rank + 1)) := by
        simp only [Offers]; grind
      have flag : ∀ k, (W.picked (.node e rank ord unord) k).isSome = ((W.picked unord k).isSome || W.Offers rank ord k) := by
        intro k; by_cases offers : W.Offers rank ord k <;> simp [picked, offers]
      have ofView : View.above W.rule ord.view unord.view = ⟨rank, (Tree.node e rank ord unord).kind⟩ := view.symm
      unfold moveIsWithin at move
      rw [ofView] at move
      dsimp +instances only [Tree.view] at move
      simp only [passed, passedNext, isOfRank, isOfNext] at move
      rw [flag, flag, rank_node]
      apply within_of_le move
      have isPick : ((decide (W.Offers rank ord rank) && !(W.picked unord rank).isSome) ||
          (decide (W.Offers rank ord (rank + 1)) && !(W.picked unord (rank + 1)).isSome)) = true ↔
          W.Offers rank ord (ord.rank + 1) ∧ W.picked unord (ord.rank + 1) = none := by
        obtain same | same | far : ord.rank + 1 = rank ∨ ord.rank = rank ∨ ¬rank ≤ ord.rank + 1 := by omega
        · simp [Offers, same, show ¬rank = rank + 1 by omega]
        · simp [Offers, same, show ¬rank + 1 = rank by omega]
        · simp [Offers, far]
      have isFresh : decide (1 ≤ (⟨e, ord⟩ : Root Int).rank) = decide (0 ≤ ord.rank) :=
        decide_eq_decide.mpr (by simp only [Root.rank]; omega)
      simp only [isPick, charged, Tree.disassemble, total_cons, isFresh, Scheme.ofNonRoots, if_neg (show rank ≠ -1 by omega), extras]
      simp only [rank_node, Scheme.ofTree, Tree.view, Int.mul_add, Int.mul_sub]
      omega
    · have := (charged_unfair (spares isUnfair) h).2
      have := (spares isUnfair).1
      rw [picked_range h (by simp), picked_range h (by simp), Tree.Obeys.view_unfair rfl]
      rw [picked_range h.2.2 (by omega), picked_range h.2.2 (by omega), Tree.Obeys.view_unfair below] at ih
      exact within_of_le ih (by omega)

/-- If the check passes, a disassembly of any size is within a label that has passed the test of the last move. -/
theorem sound {last} (checked : W.check last = true) (spares : unfair = true → W.SparesUnfair) {tree : Tree Int}
    (h : tree.Obeys W.rule unfair) : ∃ label, W.charged tree ≤ label ∧ last tree.kind label :=
  (moves_at_any_rank checked h.occurs h.occurs (charged_within checked spares h)).1

end PathWalk
end Heaps
