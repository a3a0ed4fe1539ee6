import Heaps.Spec.RankPairing
import Heaps.Proof.Walks

/-! The matches of one pass. Those that can recur at a rank pay for themselves. That leaves at most one match and
one idle tree of each rank, which the rank is charged for. -/

namespace Heaps.RankPairing

/-- All that a weight can tell of a root: the kind of its child, and whether it is fresh. -/
abbrev Seat := Kind × Bool

/-- The seat of a player. -/
def Player.seat (player : Player) : Seat := (player.tree.child.kind, player.isFresh)

/-- The seats of positive rank. -/
def seats : List Seat := [(.oneOne, false), (.other, false), (.oneOne, true), (.other, true)]

/-- What a rank is charged. -/
structure Charges where
  /-- Any positive rank up to the deleted root's. -/
  any : Int
  /-- Such a rank, if the last fresh root has a child that is a 1,1-node. -/
  oneOne : Int
  /-- The same with any other child. -/
  other : Int

/-- The charge by the kind of that child. -/
def Charges.of (charges : Charges) : Kind → Int
  | .missing => charges.any
  | .oneOne => charges.oneOne
  | .other => charges.other

/-- A potential and prices, with the charges that are to cover a pass. -/
structure Matches extends Scheme where
  order : Order
  prices : Prices
  charges : Charges
  /-- The charge of a rank above the deleted root's, where no root is fresh. -/
  slope : Int

namespace Matches

variable (M : Matches)

/-- A match pays for itself and for both its trees. -/
def ofPair (winner loser : Seat) : Int := 2 * M.prices.tree + M.prices.deletionMatch + M.ofMatch winner loser

/-- An idle tree has its price, and its root goes stale. -/
def ofIdle (seat : Seat) : Int := M.prices.tree + M.root seat.1 false - M.root seat.1 seat.2

/-- The charges cover a cost that is left at one rank, by roots with these seats. -/
def Cover (cost : Int) (left : List Seat) : Prop :=
  cost ≤ M.charges.any ∧ ((∀ seat ∈ left, seat.2 = false) → cost ≤ M.slope) ∧
    ∀ last ∈ [Kind.oneOne, .other], (∀ seat ∈ left, seat.2 → seat.1 = last) → cost ≤ M.charges.of last

instance (cost left) : Decidable (M.Cover cost left) := by unfold Cover; infer_instance

/-- The finitely many inequalities. A mixed match uses up the one root of its rank that goes first and stays apart. -/
def Check : Prop :=
  M.ofPair (.missing, false) (.missing, false) ≤ 0 ∧ M.Cover 0 [] ∧ (∀ idle ∈ seats, M.Cover (M.ofIdle idle) [idle]) ∧
  ∀ winner ∈ seats, ∀ loser ∈ seats,
    if M.order.goesFirst winner.1 winner.2 = M.order.goesFirst loser.1 loser.2 then M.ofPair winner loser ≤ 0
    else M.Cover (M.ofPair winner loser) [winner, loser] ∧
      ∀ idle ∈ seats, M.order.goesFirst idle.1 idle.2 = false → M.Cover (M.ofPair winner loser + M.ofIdle idle) [winner, loser, idle]

instance : Decidable M.Check := by unfold Check; infer_instance

/-- The matches of a root that goes first with one that does not. -/
def mixed (pass : Pass) : List (Player × Player) :=
  pass.pairs.filter fun pair => pair.1.goesFirst M.order != pair.2.goesFirst M.order

/-- What is left at one rank. -/
def leftAt (pass : Pass) (rank : Int) : Int :=
  total (fun pair => M.ofPair pair.1.seat pair.2.seat) ((M.mixed pass).filter (·.1.tree.rank = rank)) +
    total (fun player => M.ofIdle player.seat) (pass.idle.filter (·.tree.rank = rank))

variable {M} {pass : Pass} {new old : Heap Int} (allowed : pass.IsAllowed M.order new old)
  (sound : Sound (Tree.Obeys M.rule false) (new ++ old))

theorem mem_players {player : Player} (mem : player ∈ players new old) :
    player.tree ∈ new ++ old ∧ (player.isFresh → player.tree ∈ new ∧ 1 ≤ player.tree.rank) := by
  simp only [players, List.mem_append, List.mem_map] at mem ⊢
  rcases mem with ⟨tree, mem, rfl⟩ | ⟨tree, mem, rfl⟩ <;> simp [mem]

include sound in
theorem seat_of_player {player : Player} (mem : player ∈ players new old) :
    (player.tree.rank = 0 ∧ player.seat = (.missing, false)) ∨ (1 ≤ player.tree.rank ∧ player.seat ∈ seats) := by
  have ⟨inHeap, fresh⟩ := mem_players mem
  have occurs := (sound _ inHeap).2.occurs
  simp only [View.Occurs, kindsAt, view_rank, view_kind, Root.rank, Player.seat, seats] at *
  cases isFresh : player.isFresh <;> grind

include allowed

theorem pair_mem {pair} (mem : pair ∈ pass.pairs) : pair.1 ∈ players new old ∧ pair.2 ∈ players new old := by
  simp only [allowed.1.mem_iff, List.mem_append, List.mem_flatMap]
  exact ⟨.inl ⟨pair, mem, by simp⟩, .inl ⟨pair, mem, by simp⟩⟩

theorem idle_mem {player} (mem : player ∈ pass.idle) : player ∈ players new old :=
  allowed.1.mem_iff.mpr (List.mem_append_right _ mem)

theorem total_players (f : Player → Int) :
    total f (players new old) = total (fun pair => f pair.1 + f pair.2) pass.pairs + total f pass.idle := by
  rw [total_perm f allowed.1, total_append]
  congr 1
  induction pass.pairs <;> simp [*, Int.add_assoc]

theorem length_players : (new ++ old).length = 2 * pass.pairs.length + pass.idle.length := by
  have pairs : (pass.pairs.flatMap fun pair => [pair.1, pair.2]).length = 2 * pass.pairs.length := by
    induction pass.pairs <;> simp [*] <;> omega
  simpa only [players, List.length_append, List.length_map, pairs] using allowed.1.length_eq

include sound

theorem result_regroups : Regroups (Tree.Obeys M.rule false) (new ++ old) pass.result := by
  have ofPlayer := fun {player} (mem : player ∈ players new old) => sound _ (mem_players mem).1
  constructor
  · intro tree mem
    simp only [Pass.result, List.mem_append, List.mem_map] at mem
    rcases mem with ⟨pair, mem, rfl⟩ | ⟨player, mem, rfl⟩
    · have ⟨winner, loser⟩ := pair_mem allowed mem
      have ⟨fair, wins⟩ := allowed.2.1 pair mem
      exact (linkFairly_regroups (by simp [ofPlayer winner, ofPlayer loser]) fair wins).1 _ List.mem_cons_self
    · exact ofPlayer (idle_mem allowed mem)
  · have trees := entries_perm (allowed.1.map (·.tree))
    simp only [players, List.map_append, List.map_map, Function.comp_def, List.map_id'] at trees
    refine .trans ?_ trees.symm
    simp only [Pass.result, entries_append]
    apply List.Perm.append_right
    induction pass.pairs with
    | nil => exact .refl _
    | cons pair pairs ih =>
      simp only [List.map_cons, List.flatMap_cons, List.cons_append, List.nil_append]
      exact ((link_entries _ pair.1.tree pair.2.tree).append ih |>.trans (.of_eq (entries_append ..).symm)
        |> (List.Perm.of_eq (entries_append [_] _)).trans)

/-- The cost of a pass plus its change in potential, match by match and tree by tree. -/
theorem amortized_eq :
    M.prices.tree * (new ++ old).length + M.prices.deletionMatch * pass.pairs.length + ofHeap (M.ofTree false) pass.result -
        total (fun player => M.ofTree player.isFresh player.tree.child) (players new old) =
      total (fun pair => M.ofPair pair.1.seat pair.2.seat) pass.pairs + total (fun player => M.ofIdle player.seat) pass.idle := by
  have each : ∀ pair ∈ pass.pairs, M.ofTree false (linkFairly pair.1.tree pair.2.tree).child =
      M.ofTree pair.1.isFresh pair.1.tree.child + M.ofTree pair.2.isFresh pair.2.tree.child + M.ofMatch pair.1.seat pair.2.seat :=
    fun pair mem => M.ofTree_linkFairly (allowed.2.1 pair mem).1 (sound _ (mem_players (pair_mem allowed mem).2).1).2.rank_ge ..
  rw [total_players allowed, length_players allowed]
  simp only [Pass.result, ofHeap, total_append, total_map, total_congr each]
  have pairs : ∀ pairs : List (Player × Player), total (fun pair => M.ofPair pair.1.seat pair.2.seat) pairs =
      (2 * M.prices.tree + M.prices.deletionMatch) * pairs.length +
      total (fun pair => M.ofTree pair.1.isFresh pair.1.tree.child + M.ofTree pair.2.isFresh pair.2.tree.child + M.ofMatch pair.1.seat pair.2.seat) pairs -
      total (fun pair => M.ofTree pair.1.isFresh pair.1.tree.child + M.ofTree pair.2.isFresh pair.2.tree.child) pairs := by
    intro pairs; induction pairs with
    | nil => simp
    | cons pair pairs ih => simp only [total_cons, ih, List.length_cons]; unfold ofPair; grind
  have idle : ∀ idle : List Player, total (fun player => M.ofIdle player.seat) idle = M.prices.tree * idle.length +
      total (fun player => M.ofTree false player.tree.child) idle - total (fun player => M.ofTree player.isFresh player.tree.child) idle := by
    intro idle; induction idle with
    | nil => simp
    | cons player idle ih =>
      simp only [total_cons, ih, List.length_cons]
      simp only [ofIdle, Player.seat, Scheme.ofTree, Scheme.ofRoot, view_kind]; grind
  rw [pairs, idle]
  generalize total (fun pair : Player × Player => _ + _ + _) pass.pairs = linked
  grind

variable (checked : M.Check)
include checked

/-- Only mixed matches can cost anything, and those have positive rank. -/
theorem pair_cases {pair} (mem : pair ∈ pass.pairs) :
    (pair.1.goesFirst M.order = pair.2.goesFirst M.order ∧ M.ofPair pair.1.seat pair.2.seat ≤ 0) ∨
    (pair.1.goesFirst M.order ≠ pair.2.goesFirst M.order ∧ 1 ≤ pair.1.tree.rank ∧ pair.1.seat ∈ seats ∧ pair.2.seat ∈ seats) := by
  have ⟨winner, loser⟩ := pair_mem allowed mem
  have fair := (allowed.2.1 pair mem).1
  have bySeat : ∀ player : Player, player.goesFirst M.order = M.order.goesFirst player.seat.1 player.seat.2 := fun _ => rfl
  rcases seat_of_player sound winner with ⟨_, w⟩ | ⟨positive, w⟩ <;> rcases seat_of_player sound loser with ⟨_, l⟩ | ⟨_, l⟩
  · exact .inl ⟨by rw [bySeat, bySeat, w, l], by rw [w, l]; exact checked.1⟩
  · omega
  · omega
  · have := checked.2.2.2 _ w _ l
    split at this
    · exact .inl ⟨‹_›, this⟩
    · exact .inr ⟨‹_›, positive, w, l⟩

theorem amortized_le_by_rank (n : Nat) (low : ∀ tree ∈ new ++ old, tree.rank < n) :
    total (fun pair => M.ofPair pair.1.seat pair.2.seat) pass.pairs + total (fun player => M.ofIdle player.seat) pass.idle ≤
      sumBelow (M.leftAt pass) n := by
  have inRange : ∀ player ∈ players new old, 0 ≤ player.tree.rank ∧ player.tree.rank < n :=
    fun player mem => ⟨by have := seat_of_player sound mem; omega, low _ (mem_players mem).1⟩
  have onlyMixed : total (fun pair => M.ofPair pair.1.seat pair.2.seat) pass.pairs ≤
      total (fun pair => M.ofPair pair.1.seat pair.2.seat) (M.mixed pass) := by
    have each := @pair_cases M pass new old allowed sound checked
    unfold mixed
    generalize pass.pairs = pairs at each
    induction pairs with
    | nil => simp
    | cons pair pairs ih =>
      have := ih fun mem => each (List.mem_cons_of_mem _ mem)
      rcases each List.mem_cons_self with ⟨same, _⟩ | ⟨differ, _⟩
      · simp [same]; omega
      · simp [differ]; omega
  unfold leftAt
  rw [sumBelow_add, ← total_by_rank _ (·.1.tree.rank) n (M.mixed pass), ← total_by_rank _ (·.tree.rank) n pass.idle]
  · omega
  · exact fun player mem => inRange _ (idle_mem allowed mem)
  · exact fun pair mem => inRange _ (pair_mem allowed (List.mem_filter.mp mem).1).1

theorem leftAt_zero (tree : 0 ≤ M.prices.tree) : M.leftAt pass 0 ≤ M.prices.tree := by
  have none : (M.mixed pass).filter (·.1.tree.rank = 0) = [] := by
    simp only [List.filter_eq_nil_iff, mixed, List.mem_filter]
    intro pair mem; have := pair_cases allowed sound checked mem.1; grind
  rw [leftAt, none]
  have one := length_filter_le_one allowed.2.2.1 0
  have seat : ∀ player ∈ pass.idle.filter (·.tree.rank = 0), player.seat = (.missing, false) := fun player mem => by
    have mem := List.mem_filter.mp mem
    have := seat_of_player sound (idle_mem allowed mem.1); grind
  generalize pass.idle.filter (·.tree.rank = 0) = idle at one seat
  match idle, one with
  | [], _ => simpa
  | [player], _ => simp [seat player, ofIdle]

/-- What is left at a positive rank is covered. It is left by roots of that rank, and those that go first are apart. -/
theorem leftAt_covered {rank : Int} (positive : 1 ≤ rank) :
    ∃ left : List Player, M.Cover (M.leftAt pass rank) (left.map Player.seat) ∧
      ∀ player ∈ left, player ∈ players new old ∧ player.tree.rank = rank ∧ (player.goesFirst M.order → player ∈ pass.apart M.order) := by
  have few : ((M.mixed pass).filter (·.1.tree.rank = rank)).length +
      ((pass.idle.filter (·.tree.rank = rank)).filter (·.goesFirst M.order)).length ≤ 1 := by
    refine Nat.le_trans (Nat.le_of_eq ?_) (length_filter_le_one allowed.2.2.2.1 rank)
    simp only [Pass.apart, List.filter_append, List.length_append, List.filter_map, List.length_map]
    congr 2
    · exact List.filter_congr fun pair mem => by have := (allowed.2.1 pair (List.mem_filter.mp mem).1).1; simp; split <;> simp [this]
    · simp only [List.filter_filter, Bool.and_comm]
  have ofIdle : ∀ player ∈ pass.idle.filter (·.tree.rank = rank), player.seat ∈ seats ∧
      player ∈ players new old ∧ player.tree.rank = rank ∧ (player.goesFirst M.order → player ∈ pass.apart M.order) := by
    intro player mem
    have ⟨mem, isOfRank⟩ := List.mem_filter.mp mem
    have := seat_of_player sound (idle_mem allowed mem)
    exact ⟨by grind, idle_mem allowed mem, by simpa using isOfRank, fun first => by simp [Pass.apart, mem, first]⟩
  have ofPair : ∀ pair ∈ (M.mixed pass).filter (·.1.tree.rank = rank),
      (pair.1.goesFirst M.order ≠ pair.2.goesFirst M.order ∧ pair.1.seat ∈ seats ∧ pair.2.seat ∈ seats) ∧ ∀ player ∈ [pair.1, pair.2],
      player ∈ players new old ∧ player.tree.rank = rank ∧ (player.goesFirst M.order → player ∈ pass.apart M.order) := by
    intro pair mem
    have ⟨isMixed, isOfRank⟩ := List.mem_filter.mp mem
    have ⟨mem, differ⟩ := List.mem_filter.mp isMixed
    have := pair_cases allowed sound checked mem
    have := pair_mem allowed mem
    have := (allowed.2.1 pair mem).1
    have : (if pair.1.goesFirst M.order then pair.1 else pair.2) ∈ pass.apart M.order :=
      List.mem_append_left _ (List.mem_map.mpr ⟨pair, isMixed, rfl⟩)
    grind
  have oneIdle := length_filter_le_one allowed.2.2.1 rank
  unfold leftAt
  generalize (M.mixed pass).filter (·.1.tree.rank = rank) = pairs at *
  generalize pass.idle.filter (·.tree.rank = rank) = idle at *
  match pairs, idle, oneIdle, (show pairs.length ≤ 1 by omega) with
  | [], [], _, _ => exact ⟨[], checked.2.1, by simp⟩
  | [], [player], _, _ =>
    have ⟨seat, facts⟩ := ofIdle player (by simp)
    exact ⟨[player], by simpa using checked.2.2.1 _ seat, by simpa using facts⟩
  | [pair], [], _, _ =>
    have ⟨⟨differ, winner, loser⟩, facts⟩ := ofPair pair (by simp)
    have covered := (if_neg differ).mp (checked.2.2.2 _ winner _ loser)
    exact ⟨[pair.1, pair.2], by simpa using covered.1, facts⟩
  | [pair], [player], _, _ =>
    have ⟨⟨differ, winner, loser⟩, facts⟩ := ofPair pair (by simp)
    have ⟨seat, idleFacts⟩ := ofIdle player (by simp)
    have covered := (if_neg differ).mp (checked.2.2.2 _ winner _ loser)
    have isLater : player.goesFirst M.order = false := by cases first : player.goesFirst M.order <;> simp [first] at few ⊢
    exact ⟨[pair.1, pair.2, player], by simpa using covered.2 _ seat isLater, by simp at facts; simp [facts, idleFacts]; grind⟩

end Matches
end Heaps.RankPairing
