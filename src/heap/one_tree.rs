//! The rank-pairing heap that is always one half tree, which Section 5 asks for.
//!
//! Those who lost to a node lie on its *path*: its ordered child, and then down through unordered children. The loser
//! of a fair match joins the top of the path. The loser of an unfair match joins the bottom and has rank -1, so the
//! rank rule takes it for a missing child.

use std::hint::select_unpredictable;

use super::arena::{Id, NIL, Rank};
use super::event::{Event, Listen};
use super::forest::{Forest, PathEnds};
use super::pass::Pass;
use super::policy::{Rules, type2_rank};

/// The rank of a node that lost an unfair match.
pub const UNFAIR_LOSER: Rank = -1;

/// The type-2 rank rule in a heap of one tree: an insert, a meld or a key decrease ends with a match against the
/// root, and a delete-min goes on matching until one tree is left. It makes the fewest comparisons of all
/// policies, and takes 8 more bytes for each item.
///
/// ```
/// let mut heap = rpcheck::RpHeap::with_policy(rpcheck::Type2OneTree);
/// heap.extend([(2, 'b'), (1, 'a')]);
/// assert_eq!(heap.pop(), Some((1, 'a')));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Type2OneTree;

impl<K: Ord, V, O: Listen<K>> Forest<K, V, O> {
    /// Extends the table of the ends of paths up to a node.
    #[inline(always)]
    pub fn make_room_for_ends(&mut self, node: Id) {
        if node as usize >= self.path_ends.len() {
            self.path_ends.resize(node as usize + 1, PathEnds::default());
        }
    }

    #[inline(always)]
    fn note_bottom(&mut self, winner: Id, bottom: Id) {
        self.make_room_for_ends(winner.max(bottom));
        self.path_ends[winner as usize].bottom = bottom;
        self.path_ends[bottom as usize].winner = winner;
    }

    /// Puts the loser of a fair match at the top of the winner's path.
    #[inline(always)]
    pub fn link_fairly(&mut self, winner: Id, loser: Id, rank: Rank) {
        // The loser is the bottom if the path was empty, which a branch would guess badly. Its `winner` is not read
        // otherwise. The table has room for both, as each came into this heap by an unfair match.
        let was_empty = self.arena[winner].ord == NIL;
        let bottom = &mut self.path_ends[winner as usize].bottom;
        *bottom = select_unpredictable(was_empty, loser, *bottom);
        self.path_ends[loser as usize].winner = winner;
        self.link(winner, loser, rank);
    }

    /// Puts the loser of an unfair match at the bottom of the winner's path. The winner is a root list of its own.
    #[inline(always)]
    fn link_unfairly(&mut self, winner: Id, loser: Id) {
        let above = if self.arena[winner].ord == NIL {
            self.arena[winner].ord = loser;
            winner
        } else {
            let bottom = self.path_ends[winner as usize].bottom;
            self.arena[bottom].unord = loser;
            bottom
        };
        let links = &mut self.arena[loser];
        links.unord = NIL;
        links.parent = above;
        links.rank = UNFAIR_LOSER;
        self.arena[winner].unord = winner;
        self.note_bottom(winner, loser);
    }

    /// An unfair match of two roots whose keys have been compared.
    #[inline(always)]
    fn beat_unfairly(&mut self, winner: Id, loser: Id) {
        self.link_unfairly(winner, loser);
        self.emit(Event::Matched { winner, loser });
    }

    /// Makes one tree of the root list that starts at `least`. It compares no keys, so it can follow a panic.
    fn gather_under(&mut self, least: Id) {
        let mut root = self.arena[least].unord;
        while root != least {
            let next = self.arena[root].unord;
            self.link_unfairly(least, root);
            root = next;
        }
    }

    /// Cuts a non-root loose, and keeps track of the bottom of the path that it leaves. Returns its old parent.
    #[inline(always)]
    pub fn cut_from_path(&mut self, node: Id) -> Id {
        let was_bottom = self.arena[node].unord == NIL;
        let parent = self.cut(node);
        if was_bottom {
            let winner = self.path_ends[node as usize].winner;
            // If the parent is the winner itself, the path is now empty.
            if parent != winner {
                self.note_bottom(winner, parent);
            }
        }
        self.emit(Event::Cut { node, parent });
        parent
    }
}

impl Rules for Type2OneTree {
    type Pending = ();
    const NAME_IN_ANALYSIS_FILES: Option<&'static str> = Some("type2-one-tree");

    #[inline(always)]
    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        pass.after_panic = Some(Forest::gather_under);
        pass.link_until_ranks_differ(Forest::link_fairly);
        pass.play_lowest_first(Forest::beat_unfairly);
    }

    /// The match is unfair even if the ranks are equal, so that it changes no rank.
    #[inline(always)]
    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, first: Id, other: Id) -> Id {
        forest.beat_unfairly(first, other);
        first
    }

    /// An unfair loser keeps its rank, so a step there is the last.
    #[inline(always)]
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        let mut ancestor = forest.cut_from_path(node);
        while ancestor != NIL {
            let lost_fairly = forest.arena[ancestor].rank != UNFAIR_LOSER;
            let rule = |ord, unord| if lost_fairly { type2_rank(ord, unord) } else { UNFAIR_LOSER };
            ancestor = forest.step(ancestor, rule);
        }
    }

    fn take_over<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>) {
        for winner in Vec::from_iter(forest.arena.live()) {
            let mut bottom = forest.arena[winner].ord;
            while bottom != NIL && forest.arena[bottom].unord != NIL {
                bottom = forest.arena[bottom].unord;
            }
            forest.note_bottom(winner, bottom);
        }
    }
}
