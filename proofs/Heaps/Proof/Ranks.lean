import Heaps.Spec.Ranks
import Heaps.Proof.Laws

/-! What follows from a rank rule alone: the size lemma, and that a cut and a fair match keep a tree sound. -/

namespace Heaps

/-- All that its parent can tell of a subtree. -/
structure View where
  rank : Int
  kind : Kind
  deriving DecidableEq

/-- The view of a subtree. -/
def Tree.view (tree : Tree Int) : View := ⟨tree.rank, tree.kind⟩

@[simp] theorem view_rank (tree : Tree Int) : tree.view.rank = tree.rank := rfl

@[simp] theorem view_kind (tree : Tree Int) : tree.view.kind = tree.kind := rfl

@[simp] theorem rank_nil : (Tree.nil : Tree Int).rank = -1 := rfl

@[simp] theorem rank_node (e rank ord unord) : (Tree.node e rank ord unord).rank = rank := rfl

/-- The view of a non-root that obeys the rule above two subtrees. -/
def View.above (rule : RankRule) (ord unord : View) : View :=
  ⟨rule.above ord.rank unord.rank, if ord.rank = unord.rank then .oneOne else .other⟩

/-- The kinds that a subtree of a rank can have. Under type 2, only a leaf has rank 0. -/
def kindsAt (rule : RankRule) (rank : Int) : List Kind :=
  if rank < 0 then [.missing] else if rank = 0 ∧ rule = .type2 then [.oneOne] else [.oneOne, .other]

/-- Whether a subtree can look like this. -/
def View.Occurs (rule : RankRule) (view : View) : Prop := -1 ≤ view.rank ∧ view.kind ∈ kindsAt rule view.rank

variable {rule : RankRule} {unfair : Bool}

theorem RankRule.allows_iff {rank a b : Int} : rule.Allows (rank - a) (rank - b) ↔ rank = rule.above a b := by
  cases rule <;> simp only [RankRule.Allows, RankRule.above] <;> omega

theorem RankRule.above_bounds (rule : RankRule) (a b : Int) :
    max a b ≤ rule.above a b ∧ rule.above a b ≤ max a b + 1 ∧ (a = b → rule.above a b = a + 1) := by
  cases rule <;> simp only [RankRule.above] <;> omega

theorem RankRule.above_comm (rule : RankRule) (a b : Int) : rule.above a b = rule.above b a := by
  cases rule <;> simp only [RankRule.above] <;> omega

theorem RankRule.above_mono (rule : RankRule) {a b a' b' : Int} (ha : a' ≤ a) (hb : b' ≤ b) :
    rule.above a' b' ≤ rule.above a b := by
  cases rule <;> simp only [RankRule.above] <;> omega

theorem RankRule.grows (rule : RankRule) : Grows rule.leastSize := by
  cases rule
  · exact powers_grow
  · exact fibonacciSize_grows

theorem Tree.Obeys.rank_ge {tree : Tree Int} (h : tree.Obeys rule unfair) : -1 ≤ tree.rank := by
  induction tree with
  | nil => simp
  | node e rank ord unord ih _ =>
    have := ih h.2.1
    have := rule.above_bounds ord.rank unord.rank
    have := h.1
    simp only [RankRule.allows_iff, rank_node] at *; omega

theorem view_fair {e : Entry} {ord unord : Tree Int} (ho : -1 ≤ ord.rank) (hu : -1 ≤ unord.rank) :
    0 ≤ rule.above ord.rank unord.rank ∧
      (Tree.node e (rule.above ord.rank unord.rank) ord unord).view = View.above rule ord.view unord.view := by
  have := rule.above_bounds ord.rank unord.rank
  simp only [Tree.view, View.above, rank_node, Tree.kind.eq_2]
  grind

theorem Tree.Obeys.view_unfair {tree : Tree Int} (h : tree.rank = -1) : tree.view = ⟨-1, .missing⟩ := by
  cases tree <;> simp_all [Tree.view, Tree.kind]

/-- A node obeys the rule, or is an unfair loser. -/
theorem Tree.Obeys.node {e rank ord unord} (h : (Tree.node e rank ord unord).Obeys rule unfair) :
    (rank = rule.above ord.rank unord.rank ∧ 0 ≤ rank ∧ (Tree.node e rank ord unord).view = View.above rule ord.view unord.view) ∨
      (unfair = true ∧ rank = -1 ∧ unord.rank = -1) := by
  rcases h.1 with allowed | isUnfair
  · obtain rfl := RankRule.allows_iff.mp allowed
    exact .inl ⟨rfl, view_fair h.2.1.rank_ge h.2.2.rank_ge⟩
  · exact .inr isUnfair

theorem Tree.Obeys.occurs {tree : Tree Int} (h : tree.Obeys rule unfair) : tree.view.Occurs rule := by
  by_cases missing : tree.rank = -1
  · simp [Tree.Obeys.view_unfair missing, View.Occurs, kindsAt]
  cases tree with
  | nil => simp at missing
  | node e rank ord unord =>
    rcases h.node with ⟨_, _, view⟩ | ⟨_, _, _⟩
    · have := h.2.1.rank_ge
      have := h.2.2.rank_ge
      rw [view]
      simp only [View.Occurs, View.above, kindsAt, view_rank]
      cases rule <;> grind [RankRule.above]
    · simp_all

theorem RankRule.leastSize_split (rule : RankRule) (a b : Nat) :
    rule.leastSize (rule.above (a - 1) (b - 1) + 1).toNat ≤ rule.leastSize a + rule.leastSize b := by
  have cases : ∀ k, k = (rule.above (a - 1) (b - 1) + 1).toNat → k = a ∨ k = b ∨ (k = a + 1 ∧ a = b) ∨
      (rule = .type2 ∧ ((k = a + 1 ∧ a ≤ b + 1) ∨ (k = b + 1 ∧ b ≤ a + 1))) := by
    cases rule <;> simp [RankRule.above] <;> omega
  rcases cases _ rfl with h | h | ⟨h, rfl⟩ | ⟨rfl, ⟨h, near⟩ | ⟨h, near⟩⟩ <;> rw [h]
  · omega
  · omega
  · have := rule.grows.doubles_at_most a; omega
  · exact fibonacciSize_split near
  · have := fibonacciSize_split near; simp only [RankRule.leastSize]; omega

/-- Lemmas 1 and 2. A half tree is its child's half tree, and the root's own without that child. -/
theorem Tree.Obeys.large {tree : Tree Int} (h : tree.Obeys rule unfair) :
    ∃ k : Nat, tree.rank + 1 = k ∧ rule.leastSize k ≤ tree.entries.length + 1 := by
  induction tree with
  | nil => exact ⟨0, rfl, by simp [rule.grows.zero]⟩
  | node e rank ord unord ihOrd ihUnord =>
    rcases h.node with ⟨isAbove, _, _⟩ | ⟨_, rfl, _⟩
    · obtain ⟨a, _, _⟩ := ihOrd h.2.1
      obtain ⟨b, _, _⟩ := ihUnord h.2.2
      have split := rule.leastSize_split a b
      rw [show (a : Int) - 1 = ord.rank by omega, show (b : Int) - 1 = unord.rank by omega, ← isAbove] at split
      exact ⟨(rank + 1).toNat, by simp; omega, by simp [Tree.entries]; omega⟩
    · exact ⟨0, rfl, by simp [rule.grows.zero]⟩

/-- One node further up in a key decrease. A node that gets no step would not have changed. -/
theorem Repair.up_obeys {below : Repair} {e rank ord unord ord' unord'} (h : (Tree.node e rank ord unord).Obeys rule unfair)
    (ho : ord'.Obeys rule unfair) (hu : unord'.Obeys rule unfair) (lo : ord'.rank ≤ ord.rank) (lu : unord'.rank ≤ unord.rank)
    (same : below.isDue = false → ord'.rank = ord.rank ∧ unord'.rank = unord.rank) :
    ∃ new, below.up rule e rank ord' unord' = ⟨below.node, .node e new ord' unord', below.steps + below.isDue.toNat, new < rank⟩ ∧
      new = (if rank = -1 then -1 else rule.above ord'.rank unord'.rank) ∧ new ≤ rank ∧
      (Tree.node e new ord' unord').Obeys rule unfair := by
  have := rule.above_mono lo lu
  have := hu.rank_ge
  have := h.node
  refine ⟨_, ?_, rfl, ?_, ?_, ho, hu⟩
  · simp only [Repair.up, Repair.mk.injEq, Tree.node.injEq, decide_eq_decide, true_and, and_true]
    cases due : below.isDue <;> grind
  · grind
  · rw [RankRule.allows_iff]; grind

theorem Tree.cut_obeys {tree : Tree Int} {sides top} (h : tree.Obeys rule unfair) (isCut : tree.cut rule sides = some top) :
    top.tree.Obeys rule unfair ∧ top.node.child.Obeys rule unfair ∧ top.tree.rank ≤ tree.rank ∧
      (top.isDue = false → top.tree.rank = tree.rank) := by
  fun_induction Tree.cut rule tree sides generalizing top with
  | case1 => cases isCut
  | case2 e rank ord unord =>
    cases isCut
    have := rule.above_bounds ord.rank unord.rank
    exact ⟨h.2.2, h.2.1, by have := h.node; simp only [rank_node]; omega, by simp⟩
  | case3 e rank ord unord sides ih =>
    obtain ⟨below, isBelow, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨rest, cutOut, lower, same⟩ := ih h.2.1 isBelow
    obtain ⟨new, eq, _, _, obeys⟩ := below.up_obeys h rest h.2.2 lower (Int.le_refl _) (by grind)
    rw [eq]; exact ⟨obeys, cutOut, by simpa, by simp; omega⟩
  | case4 e rank ord unord sides ih =>
    obtain ⟨below, isBelow, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨rest, cutOut, lower, same⟩ := ih h.2.2 isBelow
    obtain ⟨new, eq, _, _, obeys⟩ := below.up_obeys h h.2.1 rest (Int.le_refl _) lower (by grind)
    rw [eq]; exact ⟨obeys, cutOut, by simpa, by simp; omega⟩

theorem Tree.cut_ordered {tree : Tree Int} {sides top} (h : tree.Ordered) (isCut : tree.cut rule sides = some top) :
    top.tree.Ordered ∧ top.node.Ordered ∧ (top.node.entries ++ top.tree.entries).Perm tree.entries := by
  fun_induction Tree.cut rule tree sides generalizing top with
  | case1 => cases isCut
  | case2 => cases isCut; exact ⟨h.2.2, ⟨h.1, h.2.1⟩, .refl _⟩
  | case3 e rank ord unord sides ih =>
    obtain ⟨below, isBelow, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨rest, cutOut, same⟩ := ih h.2.1 isBelow
    exact ⟨⟨fun x mem => h.1 x (same.subset (List.mem_append_right _ mem)), rest, h.2.2⟩, cutOut,
      by simp only [Repair.up]; by_counting [same]⟩
  | case4 e rank ord unord sides ih =>
    obtain ⟨below, isBelow, rfl⟩ := Option.map_eq_some_iff.mp isCut
    have ⟨rest, cutOut, same⟩ := ih h.2.2 isBelow
    exact ⟨⟨h.1, h.2.1, rest⟩, cutOut, by simp only [Repair.up]; by_counting [same]⟩

theorem Root.cut_regroups (tree : Root Int) (sides cut) (sound : Sound (Tree.Obeys rule unfair) [tree])
    (isCut : tree.cut rule sides = some cut) : Regroups (Tree.Obeys rule unfair) [tree] (cut.node :: cut.rest) := by
  obtain ⟨top, isTop, rfl⟩ := Option.map_eq_some_iff.mp isCut
  have ⟨ordered, obeys⟩ := sound tree List.mem_cons_self
  have ⟨restObeys, nodeObeys, _⟩ := Tree.cut_obeys obeys isTop
  have ⟨restOrdered, nodeOrdered, same⟩ := Tree.cut_ordered ordered.2 isTop
  have : Root.Ordered ⟨tree.entry, top.tree⟩ :=
    ⟨fun x mem => ordered.1 x (same.subset (List.mem_append_right _ mem)), restOrdered⟩
  exact ⟨by simp [*], by by_counting [same]⟩

theorem linkFairly_regroups {winner loser : Root Int} (sound : Sound (Tree.Obeys rule unfair) [winner, loser])
    (fair : winner.rank = loser.rank) (wins : winner.entry.key ≤ loser.entry.key) :
    Regroups (Tree.Obeys rule unfair) [winner, loser] [linkFairly winner loser] := by
  have ⟨ow, lw⟩ := sound winner (by simp)
  have ⟨ol, ll⟩ := sound loser (by simp)
  refine ⟨sound_cons.mpr ⟨⟨link_ordered _ ow ol wins, .inl ?_, ll, lw⟩, sound_nil⟩, link_entries ..⟩
  have := rule.above_bounds loser.child.rank winner.child.rank
  simp only [RankRule.allows_iff, Root.rank] at *; omega

end Heaps
