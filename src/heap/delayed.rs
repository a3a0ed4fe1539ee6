//! Key decreases that wait for the next deletion.
//!
//! The key changes at once, and the node joins its heap's list of possible minima. The cut and the
//! rank steps are put off. The list runs through `Forest::next_pending`, so a meld joins two in O(1).

use super::arena::{Id, NIL};
use super::event::Event;
use super::event::Listen;
use super::forest::Forest;

/// A heap's key decreases that wait for its next deletion. `()` serves a heap that cuts at once.
pub trait DelayedCuts: Clone + Default {
    /// Notes that a non-root's key has fallen.
    fn push<K: Ord, V, O: Listen<K>>(&mut self, _forest: &mut Forest<K, V, O>, _node: Id) {}

    /// Puts another heap's list after this one.
    #[inline]
    fn append<K: Ord, V, O: Listen<K>>(&mut self, _forest: &mut Forest<K, V, O>, _other: Self) {}

    /// Takes the oldest node off the list.
    #[inline]
    fn pop<K, V, O>(&mut self, _forest: &mut Forest<K, V, O>) -> Option<Id> {
        None
    }

    /// The waiting node of least key, or `NIL`.
    #[inline]
    fn least(&self) -> Id {
        NIL
    }

    /// The node that has waited longest, or `NIL`.
    fn oldest(&self) -> Id {
        NIL
    }
}

impl DelayedCuts for () {}

/// A heap's non-roots whose keys have fallen since its last deletion, oldest first, each once.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pending {
    /// `NIL` if there are none. The last node points to itself, and a node in no list to `NIL`.
    first: Id,
    last: Id,
    /// The one of least key, until the list starts to drain.
    least: Id,
}

impl Pending {
    fn offer<K: Ord, V, O: Listen<K>>(&mut self, forest: &mut Forest<K, V, O>, node: Id) {
        if forest.less(node, self.least) {
            self.least = node;
        }
    }
}

impl DelayedCuts for Pending {
    fn least(&self) -> Id {
        self.least
    }

    fn oldest(&self) -> Id {
        self.first
    }

    fn push<K: Ord, V, O: Listen<K>>(&mut self, forest: &mut Forest<K, V, O>, node: Id) {
        if forest.next_pending.len() <= node as usize {
            forest.next_pending.resize(node as usize + 1, NIL);
        }
        let again = forest.next_pending[node as usize] != NIL;
        if again {
            self.offer(forest, node);
        } else {
            forest.next_pending[node as usize] = node;
            self.append(forest, Self { first: node, last: node, least: node });
        }
        forest.emit(Event::Deferred { again });
    }

    fn append<K: Ord, V, O: Listen<K>>(&mut self, forest: &mut Forest<K, V, O>, other: Self) {
        if self.first == NIL {
            *self = other;
        } else if other.first != NIL {
            self.offer(forest, other.least);
            forest.next_pending[self.last as usize] = other.first;
            self.last = other.last;
        }
    }

    #[inline]
    fn pop<K, V, O>(&mut self, forest: &mut Forest<K, V, O>) -> Option<Id> {
        let node = Some(self.first).filter(|&first| first != NIL)?;
        self.first = std::mem::replace(&mut forest.next_pending[node as usize], NIL);
        if node == self.last {
            *self = Self::default();
        }
        Some(node)
    }
}
