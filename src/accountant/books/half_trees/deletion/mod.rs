//! The books of a delete-min, in the order in which the heap works.
//!
//! 1. [`disassembly`] counts the half trees, takes the deleted root out of the potential, and tags the new roots.
//! 2. [`matches`](mod@matches) tags the winner and the loser of each match.
//! 3. `end`, in this file, lets the fresh roots that are left go stale, and checks the number of matches.
//!
//! The first two each have a plain path and a fast one. The plain path tags a node from its children, and works on
//! any heap. The fast path looks the new tag up in the [`TransitionTables`], and applies only if the links and ranks
//! are as the rules would leave them.

mod disassembly;
mod matches;

use super::nodes::TaggedNodes;
use super::tables::TransitionTables;
use crate::accountant::account::{Account, DeletionCounts};
use crate::accountant::claims::shared::RANKS_REPEATED;
use crate::accountant::steps::half_trees::{MATCHES_MAXIMAL, MATCHES_ONE_PASS};
use crate::accountant::steps::rank_set::RankSet;
use crate::accountant::steps::{FinishedDeletion, Match, OnPath};
use crate::accountant::tag_store::{Change, Tag, TagStore};
use crate::accountant::tags::Freshness;
use crate::heap::arena::{Arena, Id, NIL, Rank};

/// The delete-min under way. A heap that matches roots in other operations records those matches here too.
#[derive(Clone)]
pub struct RunningDeletion {
    tables: TransitionTables,
    /// The deleted root, or `NIL`.
    pub root: Id,
    /// The nodes that become roots, from the top down.
    path: Vec<OnPath>,
    /// What happened to each node of `path`.
    pub new_roots: Vec<Change>,
    /// The ranks that an odd number of trees have after the disassembly.
    odd_ranks: RankSet,
    /// The matches so far that some proof wants to see.
    pub matches: Vec<Match>,
    /// The number of matches so far, with those that `matches` leaves out.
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

    /// Forgets the last delete-min, and keeps its storage for the next.
    #[inline]
    pub fn clear(&mut self) {
        self.root = NIL;
        self.path.clear();
        self.new_roots.clear();
        self.matches.clear();
        self.played = 0;
        self.roots.clear();
    }

    /// What the proofs are told of a delete-min that is over.
    #[inline]
    pub fn finished<'a>(&'a self, h: i64, tags: &'a TagStore) -> FinishedDeletion<'a> {
        FinishedDeletion { h, odd_ranks: self.odd_ranks, roots: &self.roots, path: &self.path, tags }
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
