//! The books of a delete-min: the disassembly, the matches, and the roots that are left.

use super::nodes::TaggedNodes;
use super::tables::{TransitionTables, change_in_disassembly, changes_in_match, fair_winner, match_number};
use crate::accountant::account::{Account, DeletionCounts};
use crate::accountant::claims::shared::{MATCH_CHANGE, MATCHES_FAIR, RANKS_REPEATED};
use crate::accountant::shape::Shape;
use crate::accountant::steps::half_trees::{MATCHES_MAXIMAL, MATCHES_ONE_PASS};
use crate::accountant::steps::rank_set::RankSet;
use crate::accountant::steps::{FinishedDeletion, Match, OnPath, ProofSteps, Values};
use crate::accountant::tag_store::{Change, Tag, TagStore};
use crate::accountant::tags::Freshness;
use crate::heap::arena::{Arena, Id, NIL, Rank};
use crate::heap::one_tree::UNFAIR_LOSER;

/// The claim checker's recurring cases are the 256 shapes of a new root, and after them the pairs of a match.
const FIRST_MATCH_CASE: usize = 256;

/// The delete-min under way. A heap that matches roots in other operations records those matches here too.
#[derive(Clone)]
pub struct RunningDeletion {
    tables: TransitionTables,
    /// The deleted root, or `NIL`.
    pub root: Id,
    /// The nodes that become roots, from the top down.
    path: Vec<OnPath>,
    /// What happened to each of them.
    pub new_roots: Vec<Change>,
    /// The ranks that an odd number of trees have after the disassembly.
    odd_ranks: RankSet,
    /// The matches so far.
    pub matches: Vec<Match>,
    /// How many there have been, listed or not.
    pub played: i64,
    /// See [`FinishedDeletion::roots`].
    roots: Vec<Tag>,
}

/// What a walk round a root list finds.
pub struct RootList {
    roots: i64,
    highest: Rank,
    /// The roots beyond the first of their rank.
    pub repeated: i64,
}

#[cold]
fn values_of_new_root(proofs: &[&dyn ProofSteps], node: Change) -> Values {
    proofs.iter().flat_map(|proof| proof.new_root(node)).collect()
}

#[cold]
fn values_of_match(proofs: &[&dyn ProofSteps], [winner, loser]: [Change; 2]) -> Values {
    let is_unfair = winner.old.rank() != loser.old.rank();
    let mut values = vec![(MATCHES_FAIR, is_unfair.into()), (MATCH_CHANGE, winner.gain + loser.gain)];
    values.extend(proofs.iter().flat_map(|proof| proof.one_match(winner, loser)));
    values
}

impl RunningDeletion {
    /// No delete-min is under way.
    pub fn new(tables: TransitionTables) -> Self {
        Self {
            tables,
            root: NIL,
            path: Vec::new(),
            new_roots: Vec::new(),
            odd_ranks: RankSet::default(),
            matches: Vec::new(),
            played: 0,
            roots: Vec::new(),
        }
    }

    /// Makes it ready for the next operation.
    #[inline]
    pub fn clear(&mut self) {
        self.root = NIL;
        self.path.clear();
        self.new_roots.clear();
        self.matches.clear();
        self.played = 0;
        self.roots.clear();
    }

    /// What the proofs are told of it once it is over.
    #[inline]
    pub fn finished<'a>(&'a self, h: i64, tags: &'a TagStore) -> FinishedDeletion<'a> {
        FinishedDeletion { h, odd_ranks: self.odd_ranks, roots: &self.roots, path: &self.path, tags }
    }

    /// Counts the half trees itself, so that h does not rest on the heap's word.
    #[inline(never)]
    pub fn start<K, V>(&mut self, nodes: &TaggedNodes, arena: &Arena<K, V>, root: Id, account: &mut Account) {
        // A broken heap's lists may not end, so both walks stop at n.
        let n = account.claim_checker.quantities.n as usize;
        let path = &mut self.path;
        let mut node = arena[root].ord;
        while node != NIL && path.len() < n {
            path.push(OnPath { node, old: nodes.tags.get(node) });
            node = arena[node].unord;
        }
        let mut h = path.len();
        let mut odd_ranks = RankSet::default();
        let mut other = arena[root].unord;
        while other != root && h < n {
            h += 1;
            odd_ranks.toggle(arena[other].rank);
            other = arena[other].unord;
        }
        self.root = root;
        self.odd_ranks = odd_ranks;
        account.start_deletion(nodes.tags.get(root).rank().into(), h as i64);
    }

    /// Takes the deleted root out of the potential, and tags the new roots.
    #[inline(never)]
    pub fn disassembled<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        account: &mut Account,
    ) {
        let removed = nodes.tags.get(self.root).worth(&account.function);
        account.potential -= removed;
        let before = account.potential;
        let path = std::mem::take(&mut self.path);
        let mut odd_ranks = self.odd_ranks;
        for &OnPath { node, old } in &path {
            if !self.come_off_by_table(nodes, arena, node, old, account) {
                self.come_off(nodes, arena, node, account);
            }
            odd_ranks.toggle(arena[node].rank);
        }
        self.path = path;
        self.odd_ranks = odd_ranks;
        for proof in &nodes.proofs {
            proof.disassembly(&self.new_roots, &account.function, &mut account.claim_checker);
        }
        account.close_disassembly(removed, account.potential - before);
    }

    /// Tags a node of the path as a new root, and checks it.
    #[inline(never)]
    fn come_off<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        node: Id,
        account: &mut Account,
    ) {
        let change = nodes.tags.retag(arena, node, Freshness::Fresh, account);
        nodes.check_rank(arena, node, account);
        account.mislinked += i64::from(!change.new.shape.is_root());
        account.claim_checker.see_all(&values_of_new_root(&nodes.proofs, change));
        self.new_roots.push(change);
    }

    /// The same from the tables. Returns false, having done nothing, if the node is not as the rules would leave it.
    #[inline(always)]
    fn come_off_by_table<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        node: Id,
        old: Tag,
        account: &mut Account,
    ) -> bool {
        let links = arena[node];
        let due = self.tables.coming_off[usize::from(old.shape.0)];
        let is_a_root = links.parent == NIL && links.rank == arena[links.ord].rank + 1;
        // A shape does not tell a node's slack.
        let has_table = account.function.slack_units == 0 && account.touched.is_none();
        if !(has_table && is_a_root && links.rank == old.rank() + Rank::from(due.rise)) {
            return false;
        }
        let new = Tag::new(links.rank, due.shape);
        nodes.tags.set(node, new);
        self.new_roots.push(Change { old, new, gain: due.gain.into() });
        account.potential += i64::from(due.gain);
        if !account.claim_checker.repeat_case(old.shape.0.into()) {
            Self::judge_new_root_case(nodes, old.shape, account);
        }
        true
    }

    #[cold]
    fn judge_new_root_case(nodes: &TaggedNodes, old: Shape, account: &mut Account) {
        let values = values_of_new_root(&nodes.proofs, change_in_disassembly(&account.function, old));
        account.claim_checker.judge_case(old.0.into(), &values);
    }

    /// Follows one match, fair or not.
    #[inline(always)]
    pub fn matched<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        winner: Id,
        loser: Id,
        account: &mut Account,
    ) {
        account.deletion.matches += 1;
        self.played += 1;
        if !self.match_by_table(nodes, arena, winner, loser, account) {
            self.any_match(nodes, arena, winner, loser, account);
        }
    }

    /// Tags the two roots of a match again, and checks them.
    #[inline(never)]
    fn any_match<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        winner: Id,
        loser: Id,
        account: &mut Account,
    ) {
        let lost = nodes.tags.retag(arena, loser, Freshness::Stale, account);
        let won = nodes.tags.retag(arena, winner, Freshness::Stale, account);
        nodes.check_rank(arena, loser, account);
        nodes.check_rank(arena, winner, account);
        let below = arena[loser].unord;
        let above = arena[loser].parent;
        let is_linked = if above == winner {
            arena[winner].ord == loser
        } else {
            // An unfair loser has joined the bottom of the path. The node above has a new child, but of its old rank.
            lost.new.rank() == UNFAIR_LOSER && above != NIL && {
                nodes.tags.retag(arena, above, Freshness::Stale, account);
                arena[above].unord == loser
            }
        };
        account.mislinked += i64::from(!(is_linked && (below == NIL || arena[below].parent == loser)));
        account.claim_checker.see_all(&values_of_match(&nodes.proofs, [won, lost]));
        self.matches.push(Match {
            winner: won.old,
            loser: lost.old,
            winner_after: won.new,
            loser_after: lost.new,
        });
    }

    /// The same from the tables. Returns false, having done nothing, if the match is unfair or not as the rules
    /// would leave it.
    #[inline(always)]
    fn match_by_table<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        winner: Id,
        loser: Id,
        account: &mut Account,
    ) -> bool {
        let top = arena[winner];
        let under = arena[loser];
        let won = nodes.tags.get(winner);
        let lost = nodes.tags.get(loser);
        let rank = won.rank();
        let were_roots = won.shape.is_root() && lost.shape.is_root();
        let is_linked = top.parent == NIL
            && top.ord == loser
            && under.parent == winner
            && arena[under.unord].parent == loser;
        let is_fair = lost.rank() == rank && under.rank == rank && top.rank == rank + 1;
        if !(were_roots && is_linked && is_fair) || account.touched.is_some() {
            return false;
        }
        let winner_after = fair_winner(rank);
        let loser_after = Tag::new(rank, Shape::fair_loser(lost.shape, won.shape));
        nodes.tags.set(winner, winner_after);
        nodes.tags.set(loser, loser_after);
        let number = match_number(won.shape, lost.shape);
        account.potential += i64::from(self.tables.match_gain[number]);
        if !account.claim_checker.repeat_case(FIRST_MATCH_CASE + number) {
            Self::judge_match_case(nodes, won.shape, lost.shape, account);
        }
        if self.tables.is_heeded[won.shape.root_number()] | self.tables.is_heeded[lost.shape.root_number()] {
            self.matches.push(Match { winner: won, loser: lost, winner_after, loser_after });
        }
        true
    }

    #[cold]
    fn judge_match_case(nodes: &TaggedNodes, winner: Shape, loser: Shape, account: &mut Account) {
        let values = values_of_match(&nodes.proofs, changes_in_match(&account.function, winner, loser));
        account.claim_checker.judge_case(FIRST_MATCH_CASE + match_number(winner, loser), &values);
    }

    /// Walks a root list and lets its fresh roots go stale. A broken heap may not end the list, so the walk
    /// stops once it has passed `most` roots.
    #[inline]
    pub fn walk_roots<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        first: Id,
        most: i64,
        account: &mut Account,
    ) -> RootList {
        let mut roots = 0;
        let mut ranks = RankSet::default();
        let mut highest = -1;
        let mut any_has_parent = false;
        let mut root = first;
        while root != NIL && roots <= most {
            let tag = nodes.tags.get(root);
            let links = arena[root];
            if self.tables.is_heeded[tag.shape.root_number()] || account.touched.is_some() {
                self.roots.push(tag);
            }
            if tag.shape.is_fresh() {
                nodes.tags.retag(arena, root, Freshness::Stale, account);
            }
            roots += 1;
            ranks.insert(links.rank);
            highest = highest.max(links.rank);
            any_has_parent |= links.parent != NIL;
            root = if links.unord == first { NIL } else { links.unord };
        }
        account.mislinked += i64::from(any_has_parent);
        RootList { roots, highest, repeated: roots - ranks.count() }
    }

    /// Closes a delete-min. Returns whether it deleted an item and its ranks fit a [`RankSet`], without
    /// which nothing is said of its pairs. Only a heap of Section 4 has higher ranks.
    #[inline]
    pub fn end<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        first: Id,
        account: &mut Account,
    ) -> bool {
        if self.root == NIL {
            account.deletion = DeletionCounts::default();
            return false;
        }
        let DeletionCounts { k, h, matches, .. } = account.deletion;
        let left = self.walk_roots(nodes, arena, first, h, account);
        account.close_matches(left.roots, left.highest);
        if k.max(left.highest.into()) >= RankSet::HIGHEST.into() {
            return false;
        }
        // Every tree can find a partner, but for one of each rank that an odd number of them have.
        let possible_pairs = (h - self.odd_ranks.count()) / 2;
        account.claim_checker.see(RANKS_REPEATED, left.repeated);
        account.claim_checker.see(MATCHES_MAXIMAL, possible_pairs - matches);
        account.claim_checker.see(MATCHES_ONE_PASS, (matches - possible_pairs).max(0));
        true
    }
}
