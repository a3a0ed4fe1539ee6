import Heaps.Proof.Moves
import Heaps.Spec.OneTree
import Heaps.Proof.Decrease
import Heaps.Proof.Disassembly
import Heaps.Proof.Weights

/-! A certificate that passes the check gives the theorem for the one-tree heap.

The slack of a tree's nodes adds up to the sum of their ranks, less a constant for each. So the potential is one of
ranks and weights, in which an unfair loser counts as a root, and the walks of the type-2 heap serve here too. -/

namespace Heaps.OneTree

/-- The numbers with which the bounds of an analysis are proved. No class tells kinds apart, so all are `other`. -/
structure Certificate where
  /-- By `afterFall`, the labels of a key decrease whose steps go on. -/
  decrease : List (Nat × Int)
  /-- By `onPath`, the labels of a disassembly. -/
  path : List (Nat × Int)

variable (weights : Weights) (prices : Prices) (bounds : Bounds) (certificate : Certificate)

/-- The weight of a non-root with these rank differences. An unfair loser has 0 and 0. -/
def ofDifferences (i j : Int) : Int := weights.of { ordDiff := i, unordDiff := some j }

/-- What an unfair match adds to the potential. -/
def ofUnfairMatch : Int := ofDifferences weights 0 0 - weights.of { isRoot := true }

/-- What a fair match adds to it, beyond that. -/
def fairSurplus : Int := ofDifferences weights 1 1 - ofDifferences weights 0 0

/-- The potential in ranks and weights. -/
def scheme : Scheme where
  rule := .type2
  perRank := weights.multiple
  child i _ j _ := evaluated i.toNat fun i => evaluated j.toNat fun j => ofDifferences weights i j - weights.multiple
  root _ _ := ofDifferences weights 0 0

/-- The walk of a key decrease. Once the steps are over, nothing more changes. -/
def decreaseWalk : DecreaseWalk where
  toScheme := scheme weights
  prices
  bound := bounds.decrease
  label old new isDue :=
    if isDue then labelOf certificate.decrease (afterFall new.rank .other .other (old.rank - new.rank) true)
    else if min (old.rank - new.rank) 6 = 0 then some bounds.decrease else none
  capped _ _ _ _ _ rank fall _ _ := by simp only [afterFall, rank.min_eq, fall.min_eq]

/-- The walk of a disassembly. Each tree is charged a fair match, and each rank what an unfair one costs more. -/
def pathWalk : PathWalk where
  toScheme := scheme weights
  perTree := prices.tree + prices.deletionMatch + fairSurplus weights
  perClimb := max 0 (-fairSurplus weights) - bounds.slope
  picks := false
  extra _ := 0
  label view _ _ := if view.kind = .missing then some 0 else labelOf certificate.path (onPath view.rank .other false false)
  capped _ _ rank kind := by simp only [onPath, rank.min_eq, kind]

/-- The last move of a disassembly: the root goes, and the last tree plays no match. -/
def lastMove : Int :=
  prices.deletion - prices.deletionMatch - ofDifferences weights 1 1 - max 0 (-fairSurplus weights)

/-- The check. It is finite, and the kernel runs it. -/
def Check : Prop :=
  let path := pathWalk weights prices bounds certificate
  weights.AreSolvent ∧ prices.Fit bounds ∧
  prices.insert + weights.of { isRoot := true } + max 0 (prices.insertMatch + ofUnfairMatch weights) ≤ bounds.insert ∧
  prices.meld + max 0 (prices.meldMatch + ofUnfairMatch weights) ≤ bounds.meld ∧
  path.perTree ≤ 0 ∧ path.perClimb ≤ 0 ∧
  -- A path that has only unfair losers has one at least.
  path.check (fun kind label => label + (if kind = .missing then path.perTree else 0) + lastMove weights prices ≤ bounds.constant) ∧
  (decreaseWalk weights prices bounds certificate).check

instance : Decidable (Check weights prices bounds certificate) := by unfold Check; infer_instance

variable {weights prices bounds certificate}

/-- The rank rule of this heap. -/
abbrev Legal := Tree.Obeys .type2 true

theorem atBottom_rank (loser : Root Int) (tree : Tree Int) : (atBottom loser tree).rank = tree.rank := by
  cases tree <;> rfl

theorem atBottom_entries (loser : Root Int) (tree : Tree Int) :
    (atBottom loser tree).entries.Perm (tree.entries ++ loser.entries) := by
  induction tree with
  | nil => simp [atBottom, Tree.entries, Root.entries]
  | node e rank ord unord _ ih => unfold atBottom; by_counting [ih]

theorem linkUnfairly_regroups (weights : Weights) {winner loser : Root Int} (sound : Sound Legal [winner, loser])
    (wins : winner.entry.key ≤ loser.entry.key) :
    Regroups Legal [winner, loser] [linkUnfairly winner loser] ∧
      potential weights (linkUnfairly winner loser).child =
        potential weights winner.child + potential weights loser.child + ofUnfairMatch weights := by
  have ⟨ow, lw⟩ := sound winner (by simp)
  have ⟨ol, ll⟩ := sound loser (by simp)
  have below : ∀ tree : Tree Int, tree.Ordered → Legal tree → (atBottom loser tree).Ordered ∧ Legal (atBottom loser tree) ∧
      ofNonRoots weights (atBottom loser tree) =
        ofNonRoots weights tree + ofNonRoots weights loser.child + ofDifferences weights 0 0 := by
    intro tree ordered legal
    induction tree with
    | nil => exact ⟨⟨ol.1, ol.2, trivial⟩, ⟨.inr ⟨rfl, rfl, rfl⟩, ll, trivial⟩, by simp [atBottom, ofNonRoots, ofDifferences]; omega⟩
    | node e rank ord unord _ ih =>
      have ⟨o, l, sum⟩ := ih ordered.2.2 legal.2.2
      exact ⟨⟨ordered.1, ordered.2.1, o⟩, ⟨by rw [atBottom_rank]; exact legal.1, legal.2.1, l⟩,
        by simp only [atBottom, ofNonRoots, atBottom_rank, sum]; omega⟩
  have ⟨ordered, legal, sum⟩ := below _ ow.2 lw
  have same := atBottom_entries loser winner.child
  refine ⟨⟨sound_cons.mpr ⟨⟨⟨fun e mem => ?_, ordered⟩, legal⟩, sound_nil⟩, by unfold linkUnfairly; by_counting [same]⟩, ?_⟩
  · have := same.subset mem; have := ow.1 e; have := ol.1 e
    simp only [linkUnfairly, Root.entries] at *; grind
  · simp only [potential, linkUnfairly, sum, ofUnfairMatch]; omega

theorem Gather.regroups (weights : Weights) {trees after m} (h : Gather trees after m) (sound : Sound Legal trees) :
    Regroups Legal trees after ∧ m = trees.length - 1 ∧
      ofHeap (potential weights) after = ofHeap (potential weights) trees + ofUnfairMatch weights * m := by
  have ⟨regroups, sum, _, _⟩ := h.1.regroups (potential weights) _ (fun _ _ sound _ wins => linkUnfairly_regroups weights sound wins) sound
  exact ⟨regroups, by have := h.2; omega, sum⟩

theorem potential_eq {child : Tree Int} (h : Legal child) :
    potential weights child = (scheme weights).ofTree false child - ofUnfairMatch weights := by
  have nonRoots : ofNonRoots weights child = (scheme weights).ofNonRoots child + weights.multiple * (child.rank + 1) := by
    induction child with
    | nil => simp [ofNonRoots, Scheme.ofNonRoots]
    | node e rank ord unord ihOrd ihUnord =>
      simp only [ofNonRoots, Scheme.ofNonRoots, ihOrd h.2.1, ihUnord h.2.2, rank_node]
      rcases h.node with ⟨isAbove, _, _⟩ | ⟨_, rfl, isUnfair⟩
      · have := RankRule.type2.above_bounds ord.rank unord.rank
        have own : (scheme weights).ofNode ord.view unord.view =
            ofDifferences weights (min 3 (rank - ord.rank)) (min 3 (rank - unord.rank)) - weights.multiple + weights.multiple * rank := by
          simp only [Scheme.ofNode, Scheme.weight, scheme, evaluated_eq, view_rank, ← isAbove]
          rw [Int.toNat_of_nonneg (by omega), Int.toNat_of_nonneg (by omega)]
        rw [if_neg (by omega), if_neg (by omega), own]
        simp only [ofDifferences, Int.mul_add, Int.mul_sub]; omega
      · have own : (scheme weights).ofRoot ord.view false = ofDifferences weights 0 0 + weights.multiple * (ord.rank + 1) := rfl
        simp [isUnfair, own, ofDifferences]; omega
  have root : (scheme weights).ofRoot child.view false = ofDifferences weights 0 0 + weights.multiple * (child.rank + 1) := rfl
  simp only [potential, nonRoots, Scheme.ofTree, root, ofUnfairMatch]; omega

theorem fair_regroups (weights : Weights) {trees after m} (h : Links (fun a b => a.rank = b.rank) linkFairly trees after m)
    (sound : Sound Legal trees) :
    Regroups Legal trees after ∧
      ofHeap (potential weights) after = ofHeap (potential weights) trees + (fairSurplus weights + ofUnfairMatch weights) * m ∧
      after.length + m = trees.length ∧ (0 < m → 0 < after.length) := by
  refine h.regroups _ _ (fun winner loser sound fair wins => ?_) sound
  have regroups := linkFairly_regroups sound fair wins
  have legal := (sound loser (by simp)).2
  refine ⟨regroups, ?_⟩
  rw [potential_eq (regroups.1 _ List.mem_cons_self).2, potential_eq (sound winner (by simp)).2, potential_eq legal,
    Scheme.ofTree_linkFairly _ fair legal.rank_ge false false]
  have : ∀ a b, (scheme weights).ofMatch a b = fairSurplus weights := by
    simp [Scheme.ofMatch, scheme, fairSurplus, show max (1 : Int) 0 = 1 from rfl]; omega
  rw [this]; omega

theorem rules_are_sound : rules.AreSound where
  grows := fibonacciSize_grows
  power _ _ := phi_le_of_fibonacciSize
  legal_nil := trivial
  legal_parts _ _ _ _ h := h.2
  large _ h := Tree.Obeys.large h
  cut := Root.cut_regroups
  lower _ _ _ _ _ _ h := nomatch h
  unite _ _ _ sound h := (h.2.regroups ⟨0, []⟩ sound).1
  play new old after m sound := by
    rintro ⟨rfl, between, fair, unfair, links, _, gather, rfl⟩
    rw [List.append_nil] at sound ⊢
    have ⟨first, _, _⟩ := fair_regroups ⟨0, []⟩ links sound
    have ⟨second, _, _⟩ := gather.regroups ⟨0, []⟩ first.1
    exact ⟨⟨second.1, second.2.trans first.2⟩, by omega⟩

theorem ofNonRoots_nonneg (solvent : weights.AreSolvent) {child : Tree Int} (h : Legal child) : 0 ≤ ofNonRoots weights child := by
  induction child with
  | nil => exact Int.le_refl 0
  | node e rank ord unord ihOrd ihUnord =>
    refine Int.add_nonneg (Int.add_nonneg ?_ (ihOrd h.2.1)) (ihUnord h.2.2)
    split
    · exact solvent.of _
    · exact Int.add_nonneg (Int.mul_nonneg solvent.1 (by have := h.1; simp only [RankRule.Allows] at this; omega)) (solvent.of _)

/-- The disassembly, with its charges, is within the bound. -/
theorem disassembly_pays (checked : Check weights prices bounds certificate) {child : Tree Int} (legal : Legal child)
    (some : child ≠ .nil) :
    (pathWalk weights prices bounds certificate).charged child + lastMove weights prices ≤ bounds.constant := by
  have ⟨_, _, _, _, perTree, _, path, _⟩ := checked
  have spares : (pathWalk weights prices bounds certificate).SparesUnfair := ⟨perTree, fun _ => rfl⟩
  match child, some with
  | .node e rank ord unord, _ =>
    rcases legal.node with ⟨_, _, view⟩ | ⟨_, rfl, _⟩
    · obtain ⟨label, _, last⟩ := PathWalk.sound path (fun _ => spares) legal
      have kind : (Tree.node e rank ord unord).kind ≠ .missing := by
        rw [← view_kind, view, View.above]; split <;> simp
      simp only [kind, if_false, decide_eq_true_eq] at last; omega
    · have ⟨isUnfair, sum⟩ := PathWalk.charged_unfair spares legal
      obtain ⟨label, _, last⟩ := PathWalk.sound path (fun _ => spares) legal.2.2
      rw [← view_kind, Tree.Obeys.view_unfair isUnfair] at last
      simp only [if_true, decide_eq_true_eq] at last; omega

theorem charged_eq {child : Tree Int} (legal : Legal child) (sound : Sound Legal child.disassemble) :
    let W := pathWalk weights prices bounds certificate
    W.charged child = ofHeap (potential weights) child.disassemble + (W.perTree + ofUnfairMatch weights) * child.disassemble.length -
      potential weights child + weights.of { isRoot := true } + W.perClimb * (child.rank + 1) := by
  intro W
  have extras : ∀ tree, W.extras tree = 0 := fun tree => by induction tree <;> simp_all [PathWalk.extras, W, pathWalk]
  have trees : ∀ heap, Sound Legal heap → total (fun root => W.perTree + W.ofTree (1 ≤ root.rank) root.child) heap =
      ofHeap (potential weights) heap + (W.perTree + ofUnfairMatch weights) * heap.length := by
    intro heap sound
    induction heap with
    | nil => simp
    | cons root heap ih =>
      have ⟨⟨_, legal⟩, sound⟩ := sound_cons.mp sound
      rw [total_cons, ih sound, ofHeap_cons, potential_eq legal, List.length_cons,
        show W.ofTree (1 ≤ root.rank) root.child = (scheme weights).ofTree false root.child from rfl]
      simp only [Int.natCast_succ, Int.mul_add]; omega
  rw [PathWalk.charged, extras, trees _ sound, potential_eq legal, Int.sub_mul,
    show (scheme weights).ofTree false child = ofDifferences weights 0 0 + W.perRank * (child.rank + 1) + W.ofNonRoots child from rfl]
  simp only [ofUnfairMatch]; omega

/-- **A certificate that passes the check implies the theorem**, for all ranks. -/
theorem holds (checked : Check weights prices bounds certificate) : Analysis.Holds ⟨rules, prices, potential weights, bounds⟩ := by
  have ⟨solvent, fit, insert, meld, _, perClimb, _, decrease⟩ := checked
  refine holds_of_laws rules_are_sound can_go_on { fit, solvent := ?_, insert := ?_, meld := ?_, cut := ?_, lower := ?_, play := ?_ }
  · exact fun child legal => Int.add_nonneg (solvent.of _) (ofNonRoots_nonneg solvent legal)
  · rintro entry heap after m sound ⟨two, gather⟩
    have single : Root.Ordered (⟨entry, .nil⟩ : Root Int) := by simp [Root.Ordered, Tree.entries, Tree.Ordered]
    have ⟨_, count, sum⟩ := gather.regroups weights (sound_cons.mpr ⟨⟨single, trivial⟩, sound⟩)
    have : potential weights .nil = weights.of { isRoot := true } := Int.add_zero _
    obtain rfl | rfl : m = 0 ∨ m = 1 := by omega
    all_goals simp only [sum, ofHeap_cons, this]; omega
  · rintro trees after m sound ⟨two, gather⟩
    have ⟨_, count, sum⟩ := gather.regroups weights sound
    obtain rfl | rfl : m = 0 ∨ m = 1 := by omega
    all_goals simp only [sum]; omega
  · rintro tree sides cut entry others after m legal isCut sound ⟨two, gather⟩
    obtain ⟨rest, isRest, bound⟩ := DecreaseWalk.sound decrease solvent.1 fit.2.1 legal isCut
    have ⟨_, count, sum⟩ := gather.regroups weights sound
    simp only [isRest, List.cons_append, List.nil_append, List.length_cons, sound_cons] at count sum two sound
    obtain rfl : m = 1 := by omega
    simp only [sum, ofHeap_cons, potential_eq legal, potential_eq sound.1.2, potential_eq sound.2.1.2]
    simp only [decreaseWalk] at bound; omega
  · exact fun _ _ _ _ _ h => nomatch h
  · rintro child others after m highest legal sound ⟨rfl, between, fair, unfair, links, differ, gather, rfl⟩ some isHighest
    simp only [List.append_nil] at sound some isHighest ⊢
    have ⟨⟨soundBetween, same⟩, fairSum, length, left⟩ := fair_regroups weights links sound
    have ⟨_, count, unfairSum⟩ := gather.regroups weights soundBetween
    -- Few trees are left for the unfair matches, and the deleted root's rank is not high.
    have few := isHighest _ (same.length_eq ▸ fibonacciSize_grows.few_ranks Root.rank between differ fun root mem => (soundBetween root mem).2.large)
    obtain ⟨k, isRank, large⟩ := Tree.Obeys.large legal
    have low := isHighest k (by rw [entries_disassemble]; exact large)
    have walk := disassembly_pays checked legal (by rintro rfl; cases some)
    rw [charged_eq legal sound, isRank] at walk
    have ranks := Int.mul_le_mul_of_nonpos_left perClimb (Int.ofNat_le.mpr low)
    have unfairOnes := Int.mul_le_mul_of_nonneg_left (show (unfair : Int) ≤ highest - 1 by omega) (Int.le_max_left 0 (-fairSurplus weights))
    have surplus := Int.mul_le_mul_of_nonneg_right (Int.le_max_right 0 (-fairSurplus weights)) (Int.natCast_nonneg unfair)
    rw [show child.disassemble.length = fair + unfair + 1 by omega] at walk ⊢
    have : ofDifferences weights 1 1 = fairSurplus weights + ofUnfairMatch weights + weights.of { isRoot := true } := by
      simp only [fairSurplus, ofUnfairMatch]; omega
    simp only [unfairSum, fairSum, pathWalk, lastMove, ofHeap_nil, Int.natCast_add, Int.mul_add, Int.add_mul, Int.sub_mul, Int.mul_sub,
      Int.neg_mul] at walk ranks unfairOnes surplus ⊢
    omega

end Heaps.OneTree
