import Heaps.Proof.Progress
import Heaps.Spec.Fibonacci
import Heaps.Spec.OneTree
import Heaps.Spec.RankPairing

/-! In each heap, any non-root can be cut, and the matches of an operation can always be played. -/

namespace Heaps

theorem Tree.cut_reaches (rule : RankRule) {tree : Tree Int} {entry : Entry} (mem : entry ∈ tree.entries) :
    ∃ sides, (tree.cut rule sides).map (·.node.entry) = some entry := by
  fun_induction Tree.entries tree with
  | case1 => cases mem
  | case2 own rank ord unord inOrd inUnord =>
    rcases List.mem_cons.mp mem with rfl | below
    · exact ⟨[], rfl⟩
    rcases List.mem_append.mp below with mem | mem
    · exact (inOrd mem).elim fun sides found => ⟨.ord :: sides, by simpa [Tree.cut, Repair.up] using found⟩
    · exact (inUnord mem).elim fun sides found => ⟨.unord :: sides, by simpa [Tree.cut, Repair.up] using found⟩

theorem Root.cut_reaches (rule : RankRule) (tree : Root Int) {entry : Entry} (mem : entry ∈ tree.child.entries) :
    ∃ sides cut, tree.cut rule sides = some cut ∧ cut.node.entry = entry ∧ cut.rest.length ≤ 1 := by
  obtain ⟨sides, found⟩ := Tree.cut_reaches rule mem
  obtain ⟨top, isCut, same⟩ := Option.map_eq_some_iff.mp found
  exact ⟨sides, _, Option.map_eq_some_iff.mpr ⟨top, isCut, rfl⟩, same, Nat.le_refl 1⟩

namespace Fibonacci

theorem cascade_reaches {tree : Tree Bool} {entry : Entry} (mem : entry ∈ tree.entries) :
    ∃ sides, (cascade tree sides).map (·.node.entry) = some entry := by
  have keeps : ∀ (below : Cascade) own isMarked older, (below.up own isMarked older).node = below.node := by
    grind [Cascade.up]
  fun_induction Tree.entries tree with
  | case1 => cases mem
  | case2 own isMarked children older inChildren inOlder =>
    rcases List.mem_cons.mp mem with rfl | below
    · exact ⟨[], rfl⟩
    rcases List.mem_append.mp below with mem | mem
    · exact (inChildren mem).elim fun sides found => ⟨.ord :: sides, by simpa [cascade, keeps] using found⟩
    · exact (inOlder mem).elim fun sides found => ⟨.unord :: sides, by simpa [cascade] using found⟩

theorem can_go_on : rules.CanGoOn where
  cut tree entry mem := by
    obtain ⟨sides, found⟩ := cascade_reaches mem
    obtain ⟨top, isCut, same⟩ := Option.map_eq_some_iff.mp found
    exact ⟨sides, _, Option.map_eq_some_iff.mpr ⟨top, isCut, rfl⟩, same, nofun⟩
  unite trees _ := ⟨trees, 0, .refl _, rfl⟩
  play new old _ := Links.until_ranks_differ _ (fun _ _ => Int.ofNat_inj.mp) _ (new ++ old)
  unite_fits _ _ _ _ := nofun
  play_fits _ _ _ _ _ := nofun

end Fibonacci

namespace OneTree

/-- If all trees count as having one rank, matches go on until one tree is left. -/
theorem can_gather (trees : Heap Int) : ∃ after m, Gather trees after m := by
  obtain ⟨after, m, links, differ⟩ :=
    Links.until_ranks_differ (fun _ => 0) (MayMeet := fun _ _ => True) (fun _ _ _ => trivial) linkUnfairly trees
  refine ⟨after, m, links, ?_⟩
  match after with
  | [] | [_] => simp
  | _ :: _ :: _ => simp at differ

theorem can_go_on : rules.CanGoOn where
  cut tree entry mem := by
    obtain ⟨sides, cut, isCut, same, one⟩ := Root.cut_reaches .type2 tree mem
    exact ⟨sides, cut, isCut, same, fun _ => one⟩
  unite trees two := (can_gather trees).imp fun _ => .imp fun _ gather => ⟨two rfl, gather⟩
  play new old alone := by
    obtain ⟨between, fair, links, differ⟩ := Links.until_ranks_differ Root.rank (fun _ _ => id) linkFairly new
    obtain ⟨after, unfair, gather⟩ := can_gather between
    exact ⟨after, fair + unfair, alone rfl, between, fair, unfair, links, differ, gather, rfl⟩
  unite_fits _ _ _ unite _ := unite.2.2
  play_fits _ _ _ _ := fun ⟨_, _, _, _, _, _, gather, _⟩ _ => gather.2

end OneTree

namespace RankPairing

/-- The players of a pass. -/
def Pass.players (pass : Pass) : List Player := pass.pairs.flatMap (fun pair => [pair.1, pair.2]) ++ pass.idle

/-- A pass over these players that leaves no two of one rank, and of each rank leaves only the last. -/
structure Pass.PairsOff (pass : Pass) (list : List Player) : Prop where
  all : list.Perm pass.players
  fair : ∀ pair ∈ pass.pairs, pair.1.tree.rank = pair.2.tree.rank ∧ pair.1.tree.entry.key ≤ pair.2.tree.entry.key
  differ : (pass.idle.map (·.tree.rank)).Nodup
  last : ∀ player ∈ pass.idle, lastOfRank player.tree.rank (list.map (·.tree)) = some player.tree

theorem lastOfRank_concat (rank : Int) (trees : Heap Int) (tree : Root Int) :
    lastOfRank rank (trees ++ [tree]) = if tree.rank = rank then some tree else lastOfRank rank trees := by
  induction trees <;> grind [lastOfRank]

/-- The next player meets the one of its rank that waits, or else waits itself. -/
theorem Pass.PairsOff.concat {pass : Pass} {list : List Player} (h : pass.PairsOff list) (next : Player) :
    ∃ longer : Pass, longer.PairsOff (list ++ [next]) := by
  have ⟨all, fair, differ, last⟩ := h
  by_cases waits : next.tree.rank ∈ pass.idle.map (·.tree.rank)
  · obtain ⟨rival, mem, same⟩ := List.mem_map.mp waits
    obtain ⟨others, perm⟩ := exists_perm_cons mem
    have differ := (perm.map _).nodup_iff.mp differ
    obtain ⟨pair, both, wins⟩ : ∃ pair : Player × Player, (pair = (next, rival) ∨ pair = (rival, next)) ∧
        pair.1.tree.entry.key ≤ pair.2.tree.entry.key :=
      (Int.le_total next.tree.entry.key rival.tree.entry.key).elim (⟨_, .inl rfl, ·⟩) (⟨_, .inr rfl, ·⟩)
    refine ⟨⟨pair :: pass.pairs, others⟩, List.perm_iff_count.mpr fun player => ?_, by grind, by grind, fun player mem => ?_⟩
    · have := all.count_eq player
      have := perm.count_eq player
      rcases both with rfl | rfl <;> grind [Pass.players]
    · have := last player (perm.mem_iff.mpr (.tail _ mem))
      simp only [List.map_append, List.map_cons, List.map_nil, lastOfRank_concat]; grind
  · refine ⟨⟨pass.pairs, next :: pass.idle⟩, List.perm_iff_count.mpr fun player => ?_, fair, by grind, fun player mem => ?_⟩
    · have := all.count_eq player
      grind [Pass.players]
    · simp only [List.map_append, List.map_cons, List.map_nil, lastOfRank_concat]; grind

theorem exists_pairsOff (list : List Player) : ∃ pass : Pass, pass.PairsOff list := by
  rw [← list.reverse_reverse]
  induction list.reverse with
  | nil => exact ⟨⟨[], []⟩, .refl _, nofun, .nil, nofun⟩
  | cons next earlier ih => obtain ⟨_, h⟩ := ih; rw [List.reverse_cons]; exact h.concat next

/-- The roots that are apart are among the players that go first. -/
theorem Pass.count_apart (pass : Pass) (order : Order) (test : Player → Bool) :
    (pass.apart order).countP test ≤ (pass.players.filter (·.goesFirst order)).countP test := by
  obtain ⟨pairs, idle⟩ := pass
  simp only [Pass.apart, Pass.players, List.filter_append, List.countP_append, Nat.add_le_add_iff_right]
  induction pairs with
  | nil => simp
  | cons pair pairs ih => grind

/-- Under fresh-first, the players that go first are the disassembly's trees of positive rank, in their order. -/
theorem lastOfRank_fresh {new old : Heap Int} {rank : Int} {tree : Root Int}
    (found : lastOfRank rank (((players new old).filter (·.goesFirst .freshFirst)).map (·.tree)) = some tree) :
    lastOfRank rank new = some tree := by
  have fresh : ((players new old).filter (·.goesFirst .freshFirst)).map (·.tree) = new.filter (1 ≤ ·.rank) := by
    simp [players, Player.goesFirst, Order.goesFirst, List.filter_map, Function.comp_def]
  have positive : lastOfRank rank (new.filter (1 ≤ ·.rank)) = if 1 ≤ rank then lastOfRank rank new else none := by
    clear found fresh
    induction new <;> grind [lastOfRank]
  grind

/-- The roots that go first pair off among themselves. Those that are left then pair off with all the others. -/
theorem exists_allowed (order : Order) (new old : Heap Int) : ∃ pass : Pass, pass.IsAllowed order new old := by
  obtain ⟨first, early⟩ := exists_pairsOff ((players new old).filter (·.goesFirst order))
  obtain ⟨second, late⟩ := exists_pairsOff (first.idle ++ (players new old).filter (!·.goesFirst order))
  have goFirst : ∀ player ∈ first.players, player.goesFirst order := fun _ mem => (List.mem_filter.mp (early.all.mem_iff.mpr mem)).2
  -- No pair of the first round is mixed, so only those that it has left can be apart.
  have apart (test) : (Pass.apart ⟨first.pairs ++ second.pairs, second.idle⟩ order).countP test ≤ first.idle.countP test := by
    have unmixed : first.pairs.filter (fun pair => pair.1.goesFirst order != pair.2.goesFirst order) = [] :=
      List.filter_eq_nil_iff.mpr fun pair _ => by have := goFirst pair.1; have := goFirst pair.2; grind [Pass.players]
    have atMost := second.count_apart order test
    rw [← (late.all.filter _).countP_eq, List.filter_append, List.filter_filter] at atMost
    simp only [Pass.apart, List.filter_append, unmixed, List.nil_append] at atMost ⊢
    exact Nat.le_trans atMost (by simpa [List.countP_filter] using List.Sublist.countP_le (p := test) (List.filter_sublist (l := first.idle) (p := (·.goesFirst order))))
  refine ⟨⟨first.pairs ++ second.pairs, second.idle⟩, List.perm_iff_count.mpr fun player => ?_,
    List.forall_mem_append.mpr ⟨early.fair, late.fair⟩, late.differ, List.nodup_iff_count.mpr fun rank => ?_, ?_⟩
  · have := (List.filter_append_perm (·.goesFirst order) (players new old)).count_eq player
    have := early.all.count_eq player
    have := late.all.count_eq player
    simp only [Pass.players, List.flatMap_append, List.count_append] at *; omega
  · have := List.nodup_iff_count.mp early.differ rank
    simp only [List.count_eq_countP, List.countP_map] at this ⊢
    exact Nat.le_trans (apart _) this
  · rintro rfl player mem
    exact lastOfRank_fresh (early.last player (List.count_pos_iff.mp (Nat.lt_of_lt_of_le (List.count_pos_iff.mpr mem) (apart _))))

theorem can_go_on {rule : RankRule} {order : Order} : (rules rule order).CanGoOn where
  cut tree entry mem := by
    obtain ⟨sides, cut, isCut, same, one⟩ := Root.cut_reaches rule tree mem
    exact ⟨sides, cut, isCut, same, fun _ => one⟩
  unite trees _ := ⟨trees, 0, .refl _, rfl⟩
  play new old _ := (exists_allowed order new old).elim fun pass allowed => ⟨_, _, pass, allowed, .refl _, rfl⟩
  unite_fits _ _ _ _ := nofun
  play_fits _ _ _ _ _ := nofun

end RankPairing
end Heaps
