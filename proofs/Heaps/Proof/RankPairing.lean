import Heaps.Proof.Moves
import Heaps.Proof.Decrease
import Heaps.Proof.Disassembly
import Heaps.Proof.Pass
import Heaps.Proof.Weights

/-! A certificate that passes the check gives the theorem for a rank-pairing heap. -/

namespace Heaps.RankPairing

/-- The numbers with which the bounds of an analysis are proved. -/
structure Certificate where
  charges : Charges
  /-- By `afterFall`, the labels of a key decrease. -/
  decrease : List (Nat × Int)
  /-- By `onPath`, the labels of a disassembly. They include the price of one idle tree of rank 0. -/
  path : List (Nat × Int)

variable (rule : RankRule) (order : Order) (weights : Weights) (prices : Prices) (bounds : Bounds) (certificate : Certificate)

/-- The potential, node by node. -/
def scheme : Scheme where
  rule
  perRank := weights.multiple
  child i ord j unord := evaluated i.toNat fun i => evaluated j.toNat fun j =>
    weights.of { ordDiff := i, unordDiff := some j, ord, unord }
  root ord isFresh := weights.of { isRoot := true, isFresh, ord }

/-- The walk of a key decrease. -/
def decreaseWalk : DecreaseWalk where
  toScheme := scheme rule weights
  prices
  bound := bounds.decrease
  label old new isDue := labelOf certificate.decrease (afterFall new.rank new.kind old.kind (old.rank - new.rank) isDue)
  capped _ _ _ _ _ rank fall was kind := by simp only [afterFall, rank.min_eq, fall.min_eq, was, kind]

/-- The walk of a disassembly. -/
def pathWalk : PathWalk where
  toScheme := scheme rule weights
  perTree := 0
  perClimb := certificate.charges.any - bounds.slope
  picks := order = .freshFirst
  extra kind := certificate.charges.of kind - certificate.charges.any
  label view passed passedNext := (labelOf certificate.path (onPath view.rank view.kind passed passedNext)).map (· - prices.tree)
  capped _ _ rank kind := by simp only [onPath, rank.min_eq, kind]

/-- The matches of a pass. -/
def pass : Matches := { scheme rule weights with order, prices, charges := certificate.charges, slope := bounds.slope }

/-- The check. It is finite, and the kernel runs it. -/
def Check : Prop :=
  weights.AreSolvent ∧ prices.Fit bounds ∧ prices.meld ≤ bounds.meld ∧
  prices.insert + weights.of { isRoot := true } ≤ bounds.insert ∧
  (pass rule order weights prices bounds certificate).Check ∧
  (pathWalk rule order weights prices bounds certificate).check
    (fun ord label => label + prices.tree + prices.deletion - weights.of { isRoot := true, ord } ≤ bounds.constant) ∧
  (decreaseWalk rule weights prices bounds certificate).check

instance : Decidable (Check rule order weights prices bounds certificate) := by unfold Check; infer_instance

variable {rule order weights prices bounds certificate}

theorem rules_are_sound : (rules rule order).AreSound where
  grows := rule.grows
  power _ _ fits := by
    cases rule
    · exact fits
    · exact phi_le_of_fibonacciSize fits
  legal_nil := trivial
  legal_parts _ _ _ _ h := h.2
  large _ h := Tree.Obeys.large h
  cut := Root.cut_regroups
  lower _ _ _ _ _ _ h := nomatch h
  unite _ _ _ sound h := sound.regroups h.1
  play new old after m sound := fun ⟨chosen, allowed, perm, count⟩ => by
    let M := pass rule order ⟨0, []⟩ ⟨0, 0, 0, 0, 0, 0, 0, 0, 0, 0⟩ ⟨0, 0, 0, 0, 0, 0⟩ ⟨⟨0, 0, 0⟩, [], []⟩
    have ⟨soundAfter, same⟩ := Matches.result_regroups (M := M) allowed sound
    exact ⟨⟨soundAfter.perm perm.symm, (entries_perm perm).trans same⟩, by have := Matches.length_players (M := M) allowed; omega⟩

theorem potential_eq {child : Tree Int} (h : child.Obeys rule false) :
    potential weights child = (scheme rule weights).ofTree false child := by
  have nonRoots : ofNonRoots weights child = (scheme rule weights).ofNonRoots child := by
    induction child with
    | nil => rfl
    | node e rank ord unord ihOrd ihUnord =>
      have ⟨isAbove, _, _⟩ := h.node.resolve_right (by simp)
      have := rule.above_bounds ord.rank unord.rank
      rw [ofNonRoots, Scheme.ofNonRoots, ihOrd h.2.1, ihUnord h.2.2, if_neg (by omega)]
      simp only [Scheme.ofNode, Scheme.weight, scheme, evaluated_eq, view_rank, view_kind, ← isAbove]
      rw [Int.toNat_of_nonneg (by omega), Int.toNat_of_nonneg (by omega)]; omega
  rw [potential, nonRoots, Scheme.ofTree, Scheme.ofRoot]; simp only [scheme, view_rank, view_kind]; omega

theorem ofHeap_eq {heap : Heap Int} (sound : Sound (Tree.Obeys rule false) heap) :
    ofHeap (potential weights) heap = ofHeap ((scheme rule weights).ofTree false) heap :=
  total_congr fun root mem => potential_eq (sound root mem).2

theorem ofNonRoots_nonneg (solvent : weights.AreSolvent) {child : Tree Int} (h : child.Obeys rule false) :
    0 ≤ ofNonRoots weights child := by
  induction child with
  | nil => exact Int.le_refl 0
  | node e rank ord unord ihOrd ihUnord =>
    have ⟨_, ranked, _⟩ := h.node.resolve_right (by simp)
    exact Int.add_nonneg (Int.add_nonneg (Int.add_nonneg (Int.mul_nonneg solvent.1 ranked) (solvent.of _)) (ihOrd h.2.1)) (ihUnord h.2.2)

/-- No tree of a disassembly has a higher rank than the deleted root. -/
theorem rank_le_of_mem {child : Tree Int} (h : child.Obeys rule false) {tree} (mem : tree ∈ child.disassemble) :
    tree.rank ≤ child.rank + 1 := by
  induction child with
  | nil => cases mem
  | node e rank ord unord _ ih =>
    have ⟨_, _, _⟩ := h.node.resolve_right (by simp)
    have := rule.above_bounds ord.rank unord.rank
    rcases List.mem_cons.mp mem with rfl | mem
    · simp only [Root.rank, rank_node]; omega
    · have := ih h.2.2 mem; simp only [rank_node]; omega

/-- The root that picks the charge of a rank is the last of that rank. -/
theorem picked_is_last {W : PathWalk} {child : Tree Int} (h : child.Obeys W.rule false) (rank : Int) :
    (∀ kind, W.picked child rank = some kind → W.picks ∧ kind ≠ .missing ∧
      ∃ last, lastOfRank rank child.disassemble = some last ∧ last.child.kind = kind) ∧
    (W.picks → 1 ≤ rank → child.rank ≤ rank → W.picked child rank = none → lastOfRank rank child.disassemble = none) := by
  induction child with
  | nil => simp [PathWalk.picked, Tree.disassemble, lastOfRank]
  | node e own ord unord _ ih =>
    have ⟨_, _, _⟩ := h.node.resolve_right (by simp)
    have := W.rule.above_bounds ord.rank unord.rank
    have ⟨ihSome, ihNone⟩ := ih h.2.2
    have : 0 ≤ ord.rank → ord.kind ≠ .missing := by have := h.2.1.occurs.2; grind [kindsAt, view_rank, view_kind]
    simp only [PathWalk.picked, Tree.disassemble, lastOfRank, rank_node, Root.rank, PathWalk.Offers]
    cases below : W.picked unord rank with
    | some kind => obtain ⟨_, _, last, isLast, _⟩ := ihSome kind below; simp_all
    | none => simp only [Option.none_or]; grind

theorem extras_eq {W : PathWalk} {child : Tree Int} (h : child.Obeys W.rule false) (n : Nat) (low : child.rank + 1 < n) :
    W.extras child = sumBelow (fun rank => (W.picked child rank).elim 0 W.extra) n := by
  induction child with
  | nil => simp [PathWalk.extras, PathWalk.picked, sumBelow_zero]
  | node e own ord unord _ ih =>
    have ⟨_, _, _⟩ := h.node.resolve_right (by simp)
    have := W.rule.above_bounds ord.rank unord.rank
    have := h.2.1.rank_ge
    simp only [rank_node] at low
    have split : ∀ rank, (W.picked (.node e own ord unord) rank).elim 0 W.extra = (W.picked unord rank).elim 0 W.extra +
        if ord.rank + 1 = rank then
          if W.Offers own ord (ord.rank + 1) ∧ W.picked unord (ord.rank + 1) = none then W.extra ord.kind else 0
        else 0 := by
      intro rank
      by_cases same : ord.rank + 1 = rank
      · subst same; cases below : W.picked unord (ord.rank + 1) <;> simp [PathWalk.picked, below]; split <;> simp
      · simp [PathWalk.picked, PathWalk.Offers, same]
    simp only [split, sumBelow_add, sumBelow_single, PathWalk.extras, ih h.2.2 (by omega)]
    rw [if_pos (show 0 ≤ ord.rank + 1 ∧ ord.rank + 1 < n by omega)]

/-- The charges of all ranks, before any pick. -/
theorem sum_of_charges (tree any slope : Int) (k n : Nat) :
    sumBelow (fun rank => if rank = 0 then tree else if rank ≤ k then any else slope) (n + 1) =
      tree + any * (min n k : Nat) + slope * (n - k : Nat) := by
  induction n with
  | zero => simp [sumBelow]
  | succ n ih =>
    rw [sumBelow, ih, if_neg (by omega)]
    split
    · rw [show min (n + 1) k = min n k + 1 by omega, show n + 1 - k = n - k by omega]; grind
    · rw [show min (n + 1) k = min n k by omega, show n + 1 - k = n - k + 1 by omega]; grind

section
variable (checked : Check rule order weights prices bounds certificate) {child : Tree Int} {others : Heap Int} {chosen : Pass}
  (legal : child.Obeys rule false) (sound : Sound (Tree.Obeys rule false) (child.disassemble ++ others))
  (allowed : chosen.IsAllowed order child.disassemble others)
include checked legal sound allowed

/-- What is left at each rank is within the charge that the walk has made for it. -/
theorem leftAt_le (rank : Nat) :
    let W := pathWalk rule order weights prices bounds certificate
    (pass rule order weights prices bounds certificate).leftAt chosen rank ≤
      (if (rank : Int) = 0 then prices.tree else if rank ≤ child.rank + 1 then certificate.charges.any else bounds.slope) +
        (W.picked child rank).elim 0 W.extra := by
  intro W
  have ⟨_, fit, _, _, matches_, _⟩ := checked
  have range := @PathWalk.picked_range W false child legal rank
  by_cases zero : (rank : Int) = 0
  · rw [range (by omega), zero]
    simpa [pass] using Matches.leftAt_zero (M := pass rule order weights prices bounds certificate) allowed sound matches_ fit.2.2.2.1
  obtain ⟨left, ⟨any, stale, byLast⟩, facts⟩ :=
    Matches.leftAt_covered (M := pass rule order weights prices bounds certificate) allowed sound matches_ (rank := rank) (by omega)
  simp only [List.forall_mem_map] at stale byLast
  rw [if_neg zero]
  split
  · cases pick : W.picked child rank with
    | none => simpa [pass] using any
    | some kind =>
      obtain ⟨picks, _, last, isLast, rfl⟩ := (picked_is_last (W := W) legal rank).1 kind pick
      obtain rfl : order = .freshFirst := of_decide_eq_true picks
      have := byLast last.child.kind (by cases h : last.child.kind <;> simp_all) fun player mem isFresh => by
        have ⟨_, isOfRank, apart⟩ := facts player mem
        have := allowed.2.2.2.2 rfl player (apart isFresh)
        rw [isOfRank, isLast] at this
        cases this; rfl
      simp only [Option.elim_some, W, pathWalk, pass] at this ⊢; omega
  · rw [range (by omega)]
    have := stale fun player mem => by
      have ⟨inPlay, isOfRank, _⟩ := facts player mem
      cases isFresh : player.isFresh with
      | false => exact isFresh
      | true => have := rank_le_of_mem legal ((Matches.mem_players inPlay).2 isFresh).1; omega
    simpa [pass] using this

theorem deleteMin_pays (highest : Nat)
    (isHighest : ∀ k, rule.leastSize k ≤ (entries (child.disassemble ++ others)).length + 1 → k ≤ highest) :
    let S := scheme rule weights
    prices.deletion + prices.tree * (child.disassemble ++ others).length + prices.deletionMatch * chosen.pairs.length +
      ofHeap (S.ofTree false) chosen.result - S.ofTree false child - ofHeap (S.ofTree false) others ≤
        bounds.slope * highest + bounds.constant := by
  have ⟨_, _, _, _, matches_, path, _⟩ := checked
  obtain ⟨k, isRank, large⟩ := legal.large
  have kLow := isHighest k (by simp only [entries_append, entries_disassemble, List.length_append]; omega)
  have low : ∀ tree ∈ child.disassemble ++ others, tree.rank < (highest + 1 : Nat) := fun tree mem => by
    obtain ⟨j, _, _⟩ := (sound tree mem).2.large
    have := isHighest j (by have := size_le_of_mem mem; omega)
    simp only [Root.rank]; omega
  -- The pass, rank by rank.
  have whole := Matches.amortized_eq (M := pass rule order weights prices bounds certificate) allowed sound
  have byRank := Matches.amortized_le_by_rank (M := pass rule order weights prices bounds certificate) allowed sound matches_ _ low
  have charged := sumBelow_le (g := fun rank => (if rank = 0 then prices.tree else if rank ≤ child.rank + 1 then certificate.charges.any else bounds.slope) +
    ((pathWalk rule order weights prices bounds certificate).picked child rank).elim 0 (pathWalk rule order weights prices bounds certificate).extra)
    (leftAt_le checked legal sound allowed) (highest + 1)
  rw [sumBelow_add, ← extras_eq legal _ (by omega), isRank, sum_of_charges, Nat.min_eq_right kLow, Int.natCast_sub kLow] at charged
  -- The disassembly, with those charges.
  obtain ⟨label, walk, last⟩ := PathWalk.sound (unfair := false) path (by simp) legal
  have last := of_decide_eq_true last
  have root : (scheme rule weights).ofTree false child =
      weights.of { isRoot := true, ord := child.kind } + weights.multiple * k + (scheme rule weights).ofNonRoots child := by
    rw [← isRank]; rfl
  rw [whole.symm] at byRank
  simp only [players, total_append, total_map] at byRank
  have byRank := Int.le_trans byRank charged
  simp only [PathWalk.charged, isRank] at walk
  generalize (pathWalk rule order weights prices bounds certificate).extras child = extras at byRank walk
  simp only [pathWalk, pass, Int.zero_add, show (scheme rule weights).perRank = weights.multiple from rfl] at byRank walk
  simp only [ofHeap, root] at byRank ⊢
  simp only [Int.sub_mul, Int.mul_sub] at byRank walk
  omega

end

/-- **A certificate that passes the check implies the theorem**, for all ranks. -/
theorem holds (checked : Check rule order weights prices bounds certificate) :
    Analysis.Holds ⟨rules rule order, prices, potential weights, bounds⟩ := by
  have ⟨solvent, fit, meld, insert, _, _, decrease⟩ := checked
  refine holds_of_laws rules_are_sound can_go_on { fit, solvent := ?_, insert := ?_, meld := ?_, cut := ?_, lower := ?_, play := ?_ }
  · intro child legal
    exact Int.add_nonneg (Int.add_nonneg (Int.mul_nonneg solvent.1 (by have := legal.rank_ge; omega)) (solvent.of _))
      (ofNonRoots_nonneg solvent legal)
  · rintro entry heap after m _ ⟨perm, rfl⟩
    simp [ofHeap_perm _ perm, potential, ofNonRoots, Tree.kind]; omega
  · rintro trees after m _ ⟨perm, rfl⟩
    simp [ofHeap_perm _ perm]; omega
  · rintro tree sides cut entry others after m legal isCut sound ⟨perm, rfl⟩
    obtain ⟨rest, isRest, bound⟩ := DecreaseWalk.sound decrease solvent.1 fit.2.1 legal isCut
    rw [isRest] at perm sound
    simp only [List.cons_append, List.nil_append, sound_cons] at sound
    simp only [ofHeap_perm _ perm, List.cons_append, List.nil_append, ofHeap_cons, potential_eq legal, potential_eq sound.1.2,
      potential_eq sound.2.1.2]
    simp only [decreaseWalk] at bound; omega
  · exact fun _ _ _ _ _ h => nomatch h
  · rintro child others after m highest legal sound ⟨chosen, allowed, perm, rfl⟩ _ isHighest
    have result := (Matches.result_regroups (M := pass rule order weights prices bounds certificate) allowed sound).1
    simp only [ofHeap_perm _ perm, ofHeap_eq (rule := rule) result, ofHeap_eq (rule := rule) (sound_append.mp sound).2, potential_eq legal]
    exact deleteMin_pays checked legal sound allowed highest isHighest

end Heaps.RankPairing
