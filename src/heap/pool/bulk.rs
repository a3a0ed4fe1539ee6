//! Operations on many items of one heap of a pool, and on the heap as a whole.

use crate::heap::arena::NIL;
use crate::heap::engine::Roots;
use crate::heap::event::Event;
use crate::heap::{HeapError, HeapId, HeapPool, Observer, Policy, PoolDrainSorted};

impl<K: Ord, V, P: Policy, O: Observer<K>> HeapPool<K, V, P, O> {
    /// Inserts the items into a heap. Each costs a [`push`](Self::push).
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// pool.extend(heap, [(2, 'b'), (1, 'a')])?;
    /// assert_eq!(pool.len(heap), Ok(2));
    /// # Ok::<(), rpcheck::HeapError>(())
    /// ```
    pub fn extend(&mut self, heap: HeapId, items: impl IntoIterator<Item = (K, V)>) -> Result<(), HeapError> {
        self.slot(heap)?;
        for (key, value) in items {
            self.push(heap, key, value).map_err(|_| HeapError::NoSuchHeap)?;
        }
        Ok(())
    }

    /// Pops a heap's items one by one, least key first. O(n log n) in all, also in the worst case.
    /// Items that the iterator does not reach stay in the heap.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// pool.extend(heap, [(2, 'b'), (1, 'a')])?;
    /// assert_eq!(Vec::from_iter(pool.drain_sorted(heap)?), [(1, 'a'), (2, 'b')]);
    /// # Ok::<(), rpcheck::HeapError>(())
    /// ```
    pub fn drain_sorted(&mut self, heap: HeapId) -> Result<PoolDrainSorted<'_, K, V, P, O>, HeapError> {
        self.slot(heap)?;
        Ok(PoolDrainSorted { pool: self, heap })
    }

    /// Removes each item of a heap for which `keep` is false; see [`RpHeap::retain`](crate::RpHeap::retain).
    /// O(n + r log n) amortized for r removals, O(n log n) in the worst case.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// pool.extend(heap, [(2, 'b'), (1, 'a')])?;
    /// pool.retain(heap, |_, value| *value == 'b')?;
    /// assert_eq!(pool.peek(heap)?, Some((&2, &'b')));
    /// # Ok::<(), rpcheck::HeapError>(())
    /// ```
    pub fn retain(
        &mut self,
        heap: HeapId,
        mut keep: impl FnMut(&K, &mut V) -> bool,
    ) -> Result<(), HeapError> {
        for handle in self.iter(heap)?.handles() {
            let (key, value) = self.engine.forest.arena.entry_mut(handle.id);
            if !keep(key, value) {
                self.remove(handle)?;
            }
        }
        Ok(())
    }

    /// Drops every item of a heap, which goes on existing; see [`RpHeap::clear`](crate::RpHeap::clear).
    /// O(n), or O(n log n) with an observer, both in the worst case.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// pool.extend(heap, [(1, 'a')])?;
    /// pool.clear(heap)?;
    /// assert_eq!(pool.len(heap), Ok(0));
    /// # Ok::<(), rpcheck::HeapError>(())
    /// ```
    pub fn clear(&mut self, heap: HeapId) -> Result<(), HeapError> {
        self.take_all(heap).map(drop)
    }

    /// Drops a heap with its items. Later heaps and items use their storage. It costs as much as
    /// [`clear`](Self::clear). If the drop of a key or a value panics, the heap is gone all the same.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// pool.extend(heap, [(1, 'a')])?;
    /// pool.remove_heap(heap)?;
    /// assert_eq!(pool.len(heap), Err(rpcheck::HeapError::NoSuchHeap));
    /// # Ok::<(), rpcheck::HeapError>(())
    /// ```
    pub fn remove_heap(&mut self, heap: HeapId) -> Result<(), HeapError> {
        let items = self.take_all(heap)?;
        let gone = &mut self.slots[heap.slot as usize];
        // Of the paper's operations only a meld ends a heap. So observers see this one, now empty, melded
        // into heap 0, which a trace calls `main` and a pool has no other use for.
        self.engine.meld(&mut Roots::default(), &mut gone.roots);
        self.membership.release(gone.label);
        gone.serial = 0;
        self.free.push(heap.slot);
        self.engine.forest.emit(Event::End { first: NIL, node: NIL, heap: 0, other: heap.serial });
        drop(items);
        Ok(())
    }

    /// Empties a heap. A drop may panic, so the caller drops the items once the pool is in order.
    fn take_all(&mut self, heap: HeapId) -> Result<Vec<(K, V)>, HeapError> {
        if O::IS_LISTENING {
            return Ok(self.drain_sorted(heap)?.collect());
        }
        let handles = self.iter(heap)?.handles();
        self.slots[heap.slot as usize].roots = Roots::default();
        let mut items = Vec::with_capacity(handles.len());
        for handle in handles {
            self.membership.release(self.labels[handle.id as usize]);
            items.push(self.engine.forest.arena.release(handle.id));
        }
        Ok(items)
    }
}
