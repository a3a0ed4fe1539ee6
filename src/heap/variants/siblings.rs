//! The heap-ordered view of a half tree, in which a node's children are those that lost to it.

use crate::heap::arena::{Arena, Id, NIL};

impl<K, V> Arena<K, V> {
    /// The nodes that lost to one, the latest first.
    pub fn beaten_by(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        std::iter::successors(Some(self[id].ord), |&loser| Some(self[loser].unord))
            .take_while(|&loser| loser != NIL)
    }

    /// The node that one lost to, or `NIL` for a root. The walk stands in for a stored pointer, so no one counts it.
    pub fn lost_to(&self, mut id: Id) -> Id {
        while self[id].parent != NIL && self[self[id].parent].ord != id {
            id = self[id].parent;
        }
        self[id].parent
    }
}
