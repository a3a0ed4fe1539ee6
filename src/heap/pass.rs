//! The matches of one delete-min.

use std::hint::select_unpredictable;

use super::arena::{Arena, Id, Links, NIL, Rank};
use super::buckets::Occupied;
use super::event::{Event, Listen};
use super::forest::Forest;

/// Half trees on their way from an old root list to a new one.
///
/// Whenever keys are compared, each tree is in exactly one of the [`Lists`] and the buckets. So if a
/// comparison panics, dropping the pass can put the heap back together.
pub struct Pass<'a, K: Ord, V, O: Listen<K>> {
    /// The trees.
    pub forest: &'a mut Forest<K, V, O>,
    /// Where the heap keeps its first root. It changes when the pass ends.
    first: &'a mut Id,
    /// Where the trees are.
    pub lists: Lists,
    /// What the policy does to the trees that a panic has left in a root list.
    pub after_panic: Option<Regroup<K, V, O>>,
    finished: bool,
}

/// Changes the root list that starts at a root of least key, and compares no keys.
type Regroup<K, V, O> = fn(&mut Forest<K, V, O>, Id);

/// The state of a pass, apart so that it can stay in registers.
#[derive(Clone, Copy)]
pub struct Lists {
    /// The root that is being deleted, or `NIL`. It also ends the two lists below.
    end: Id,
    /// Trees not yet looked at.
    pub waiting: Id,
    /// Trees put off until `waiting` is empty.
    postponed: Id,
    /// In a multipass heap, the tree that is climbing through the buckets, or `NIL`.
    playing: Id,
    occupied: Occupied,
    /// The output, a list from `head` to `tail` whose least root is `min`.
    head: Id,
    tail: Id,
    min: Id,
}

impl Lists {
    /// Adds a tree to the output without comparing it.
    #[inline(always)]
    fn attach<K, V>(&mut self, arena: &mut Arena<K, V>, root: Id) {
        arena[root].unord = std::mem::replace(&mut self.head, root);
        if self.tail == NIL {
            (self.tail, self.min) = (root, root);
        }
    }

    /// Makes the output a circle.
    #[inline(always)]
    fn close<K, V>(self, arena: &mut Arena<K, V>) {
        if self.tail != NIL {
            arena[self.tail].unord = self.head;
        }
    }

    /// Gathers every tree, with the deleted root as one more, comparing nothing. `first` is the old
    /// first root; returns the new one.
    #[cold]
    #[inline(never)]
    fn recover<K: Ord, V, O: Listen<K>>(
        mut self,
        forest: &mut Forest<K, V, O>,
        mut first: Id,
        regroup: Option<Regroup<K, V, O>>,
    ) -> Id {
        for mut root in [self.waiting, self.postponed] {
            while root != self.end {
                let next = forest.arena[root].unord;
                self.attach(&mut forest.arena, root);
                root = next;
            }
        }
        if self.playing != NIL {
            self.attach(&mut forest.arena, self.playing);
        }
        while let Some(root) = forest.buckets.take(&mut self.occupied) {
            self.attach(&mut forest.arena, root);
        }
        if self.end != NIL {
            forest.arena[self.end].ord = NIL;
            forest.make_root(self.end);
            self.attach(&mut forest.arena, self.end);
        }
        // Only an equal key can have beaten the least, so the root above it is as good.
        while forest.arena[first].parent != NIL {
            first = forest.arena[first].parent;
        }
        self.close(&mut forest.arena);
        if let Some(regroup) = regroup {
            regroup(forest, first);
        }
        forest.emit(Event::Aborted(first));
        first
    }
}

impl<'a, K: Ord, V, O: Listen<K>> Pass<'a, K, V, O> {
    /// A pass over the list from `waiting` up to `end`.
    #[inline(always)]
    pub fn new(forest: &'a mut Forest<K, V, O>, first: &'a mut Id, waiting: Id, end: Id) -> Self {
        let lists = Lists {
            end,
            waiting,
            postponed: end,
            playing: NIL,
            occupied: Occupied::default(),
            head: NIL,
            tail: NIL,
            min: NIL,
        };
        Self { forest, first, lists, after_panic: None, finished: false }
    }

    /// Whether any tree has not been looked at.
    #[inline(always)]
    pub fn has_waiting(&self) -> bool {
        self.lists.waiting != self.lists.end
    }

    /// Adds a tree to the output.
    #[inline(always)]
    pub fn output(&mut self, root: Id) {
        let min = self.lists.min;
        self.lists.attach(&mut self.forest.arena, root);
        if min != NIL {
            self.lists.min = select_unpredictable(self.forest.less(root, min), root, min);
        }
    }

    /// Puts the next waiting tree in its bucket, or matches it with the tree there and returns the winner.
    #[inline(always)]
    pub fn play_next(&mut self) -> Option<Id> {
        let (root, lists) = (self.lists.waiting, &mut self.lists);
        let links = self.forest.visit(root);
        let Some(rival) = self.forest.buckets.get(lists.occupied, links.rank) else {
            self.forest.buckets.toggle(&mut lists.occupied, links.rank, root);
            lists.waiting = links.unord;
            return None;
        };
        let wins = self.forest.less(root, rival);
        let (winner, loser) =
            (select_unpredictable(wins, root, rival), select_unpredictable(wins, rival, root));
        self.forest.buckets.toggle(&mut lists.occupied, links.rank, NIL);
        lists.waiting = links.unord;
        self.forest.link(winner, loser, links.rank);
        self.forest.emit(Event::Matched { winner, loser });
        Some(winner)
    }

    /// Matches the waiting trees in pairs of equal rank, each at most once.
    #[inline(always)]
    pub fn pair_waiting(&mut self) {
        while self.has_waiting() {
            if let Some(winner) = self.play_next() {
                self.output(winner);
            }
        }
    }

    /// Plays fair matches until all ranks differ: each winner plays on at once, one rank higher.
    #[inline(always)]
    pub fn play_until_ranks_differ(&mut self) {
        self.link_until_ranks_differ(Forest::link);
    }

    /// Plays fair matches until all ranks differ, and makes each with `link` in place of [`Forest::link`].
    #[inline(always)]
    pub fn link_until_ranks_differ(&mut self, link: impl Fn(&mut Forest<K, V, O>, Id, Id, Rank)) {
        while self.has_waiting() {
            let mut root = self.lists.waiting;
            let Links { unord: next, mut rank, .. } = self.forest.visit(root);
            self.lists.waiting = next;
            while let Some(rival) = self.forest.buckets.get(self.lists.occupied, rank) {
                self.lists.playing = root;
                let wins = self.forest.less(root, rival);
                let winner = select_unpredictable(wins, root, rival);
                let loser = select_unpredictable(wins, rival, root);
                self.forest.buckets.toggle(&mut self.lists.occupied, rank, NIL);
                link(self.forest, winner, loser, rank);
                self.lists.playing = winner;
                self.forest.emit(Event::Matched { winner, loser });
                root = winner;
                rank += 1;
            }
            self.lists.playing = NIL;
            self.forest.buckets.toggle(&mut self.lists.occupied, rank, root);
        }
    }

    /// Matches the trees in the buckets until one is left: the two lowest, then their winner and the next, and so
    /// on. `beat` links a winner and a loser.
    #[inline(always)]
    pub fn play_lowest_first(&mut self, beat: impl Fn(&mut Forest<K, V, O>, Id, Id)) {
        while let Some(rival) = self.forest.buckets.take_lowest(&mut self.lists.occupied) {
            self.forest.observer.count_visit();
            let leader = self.lists.min;
            // Both trees are in the output while their keys are compared. Then only the winner stays there.
            self.output(rival);
            if leader != NIL {
                let winner = self.lists.min;
                self.lists.head = winner;
                self.lists.tail = winner;
                beat(self.forest, winner, if winner == rival { leader } else { rival });
            }
        }
    }

    /// Like `pair_waiting`, but the trees that `goes_first` picks come before all others.
    #[inline(always)]
    pub fn pair_preferring(&mut self, goes_first: impl Fn(&Forest<K, V, O>, Id) -> bool) {
        while self.has_waiting() {
            let root = self.lists.waiting;
            if !goes_first(self.forest, root) {
                self.lists.waiting = self.forest.visit(root).unord;
                self.forest.arena[root].unord = std::mem::replace(&mut self.lists.postponed, root);
            } else if let Some(winner) = self.play_next() {
                self.output(winner);
            }
        }
        self.lists.waiting = std::mem::replace(&mut self.lists.postponed, self.lists.end);
        self.pair_waiting();
    }

    /// Takes a tree out of the buckets.
    #[inline(always)]
    pub fn take_unmatched(&mut self) -> Option<Id> {
        self.forest.buckets.take(&mut self.lists.occupied).inspect(|_| self.forest.observer.count_visit())
    }

    /// Outputs the unmatched trees and hands the new root list to the heap.
    #[inline(always)]
    pub fn finish(mut self) {
        while let Some(root) = self.take_unmatched() {
            self.output(root);
        }
        self.lists.close(&mut self.forest.arena);
        *self.first = self.lists.min;
        self.finished = true;
    }
}

impl<K: Ord, V, O: Listen<K>> Drop for Pass<'_, K, V, O> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.finished {
            *self.first = self.lists.recover(self.forest, *self.first, self.after_panic);
        }
    }
}
