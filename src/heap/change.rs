//! Changing a key in either direction, with the paper's operations alone.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::HeapError;
use super::arena::Id;
use super::engine::{Engine, Roots};
use super::event::{Event, Listen, OpKind};
use super::policy::Rules;

impl<K: Ord, V, P: Rules, O: Listen<K>> Engine<K, V, P, O> {
    /// Gives a node of the heap numbered `heap` any key, and returns the old one. The node keeps its slot and
    /// its handle. So the caller has no records to bring up to date, and the operations are ended here.
    pub fn change_key(
        &mut self,
        roots: &mut Roots<P::Pending>,
        node: Id,
        key: K,
        heap: u64,
    ) -> Result<K, HeapError> {
        if *self.forest.arena.key(node) < key {
            return Ok(self.raise_key(roots, node, key, heap));
        }
        let old = self.decrease(roots, node, key)?;
        self.end(roots.first, node, heap);
        Ok(old)
    }

    /// A delete, and then an insert.
    fn raise_key(&mut self, roots: &mut Roots<P::Pending>, node: Id, key: K, heap: u64) -> K {
        let handle = self.forest.arena.handle(node);
        let was_least = self.least(roots) == Some(node);
        let (old, value) = self.delete(roots, node);
        self.end(roots.first, node, heap);

        self.begin(OpKind::Insert, roots.len);
        let comparison = catch_unwind(AssertUnwindSafe(|| self.forest.leads(&key, roots.first)));
        let put_back = |key, leads| {
            self.forest.arena.restore(handle, key, value);
            self.forest.emit(Event::Inserted(node));
            self.join(roots, node, leads);
            roots.len += 1;
            self.end(roots.first, node, heap);
        };
        match comparison {
            Ok(leads) => {
                put_back(key, leads);
                old
            }
            // A panic must lose no item. With its old key, the item's place is known without a comparison.
            Err(panic) => {
                put_back(old, was_least);
                resume_unwind(panic)
            }
        }
    }
}
