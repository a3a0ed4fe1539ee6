//! The matches of one delete-min.

use super::arena::{Id, NIL};
use super::event::{Event, Listen};
use super::forest::Forest;

/// Half trees on their way from an old root list to a new one.
///
/// Whenever keys are compared, each tree is in exactly one of `waiting`, `postponed`, the buckets
/// and the output. So if a comparison panics, dropping the pass can put the heap back together.
pub struct Pass<'a, K: Ord, V, O: Listen<K>> {
    /// The trees.
    pub forest: &'a mut Forest<K, V, O>,
    /// Where the heap keeps its first root. It changes when the pass ends.
    first: &'a mut Id,
    /// The root that is being deleted, or `NIL`. It also ends the two lists below.
    end: Id,
    /// A root whose key is the least of the heap as it was, `end` included.
    least: Id,
    /// Trees not yet looked at.
    pub waiting: Id,
    /// Trees put off until `waiting` is empty.
    postponed: Id,
    /// Buckets from this index up are empty.
    used: usize,
    /// The output, a list from `head` to `tail` whose least root is `min`.
    head: Id,
    tail: Id,
    min: Id,
    finished: bool,
}

impl<'a, K: Ord, V, O: Listen<K>> Pass<'a, K, V, O> {
    /// A pass over the list from `waiting` up to `end`.
    #[inline(always)]
    pub fn new(forest: &'a mut Forest<K, V, O>, first: &'a mut Id, waiting: Id, end: Id) -> Self {
        let least = *first;
        let (head, tail, min) = (NIL, NIL, NIL);
        Self { forest, first, end, least, waiting, postponed: end, used: 0, head, tail, min, finished: false }
    }

    /// Whether any tree has not been looked at.
    #[inline(always)]
    pub fn has_waiting(&self) -> bool {
        self.waiting != self.end
    }

    /// Adds a tree to the output without comparing it.
    #[inline(always)]
    fn attach(&mut self, root: Id) {
        self.forest.arena[root].unord = self.head;
        self.head = root;
        if self.tail == NIL {
            (self.tail, self.min) = (root, root);
        }
    }

    /// Adds a tree to the output.
    #[inline(always)]
    pub fn output(&mut self, root: Id) {
        self.attach(root);
        if self.min != root {
            let leads = self.forest.less(root, self.min);
            self.min = std::hint::select_unpredictable(leads, root, self.min);
        }
    }

    /// Puts the next waiting tree in its bucket, or matches it with the tree there and returns the winner.
    #[inline(always)]
    pub fn play_next(&mut self) -> Option<Id> {
        let root = self.waiting;
        let links = self.forest.visit(root);
        let bucket = links.rank as usize;
        if bucket >= self.forest.buckets.len() {
            self.forest.buckets.resize(bucket + 1, NIL);
        }
        let rival = self.forest.buckets[bucket];
        if rival == NIL {
            self.forest.buckets[bucket] = root;
            self.used = self.used.max(bucket + 1);
            self.waiting = links.unord;
            return None;
        }
        let wins = self.forest.less(root, rival);
        let (winner, loser) = std::hint::select_unpredictable(wins, (root, rival), (rival, root));
        self.forest.buckets[bucket] = NIL;
        self.waiting = links.unord;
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

    /// Like `pair_waiting`, but the trees that `goes_first` picks come before all others.
    #[inline(always)]
    pub fn pair_preferring(&mut self, goes_first: impl Fn(&Forest<K, V, O>, Id) -> bool) {
        while self.has_waiting() {
            let root = self.waiting;
            if !goes_first(self.forest, root) {
                self.waiting = self.forest.visit(root).unord;
                self.forest.arena[root].unord = std::mem::replace(&mut self.postponed, root);
            } else if let Some(winner) = self.play_next() {
                self.output(winner);
            }
        }
        self.waiting = std::mem::replace(&mut self.postponed, self.end);
        self.pair_waiting();
    }

    /// Takes the tree of highest rank out of the buckets.
    #[inline(always)]
    pub fn take_unmatched(&mut self) -> Option<Id> {
        while self.used > 0 {
            self.used -= 1;
            self.forest.emit(Event::Visited);
            let root = std::mem::replace(&mut self.forest.buckets[self.used], NIL);
            if root != NIL {
                return Some(root);
            }
        }
        None
    }

    /// Outputs the unmatched trees and hands the new root list to the heap.
    #[inline(always)]
    pub fn finish(mut self) {
        while let Some(root) = self.take_unmatched() {
            self.output(root);
        }
        self.close(self.min);
        self.finished = true;
    }

    #[inline(always)]
    fn close(&mut self, first: Id) {
        if self.tail != NIL {
            self.forest.arena[self.tail].unord = self.head;
        }
        *self.first = first;
    }

    /// Gathers every tree, with the deleted root as one more, comparing nothing.
    #[cold]
    fn recover(&mut self) {
        for mut root in [self.waiting, self.postponed] {
            while root != self.end {
                let next = self.forest.arena[root].unord;
                self.attach(root);
                root = next;
            }
        }
        while let Some(root) = self.take_unmatched() {
            self.attach(root);
        }
        if self.end != NIL {
            self.forest.arena[self.end].ord = NIL;
            self.forest.make_root(self.end);
            self.attach(self.end);
        }
        // Only an equal key can have beaten the least, so the root above it is as good.
        let mut first = self.least;
        while self.forest.arena[first].parent != NIL {
            first = self.forest.arena[first].parent;
        }
        self.close(first);
        self.forest.emit(Event::Aborted(first));
    }
}

impl<K: Ord, V, O: Listen<K>> Drop for Pass<'_, K, V, O> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.finished {
            self.recover();
        }
    }
}
