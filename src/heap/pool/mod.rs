//! Heaps that share their storage, so that a meld moves no item.

mod bulk;

use std::fmt;

use super::arena::{Id, NIL};
use super::delayed::DelayedCuts;
use super::engine::{Engine, Roots};
use super::event::{Event, OpKind};
use super::membership::{Label, Membership};
use super::{Handle, HeapError, Iter, Observer, Policy, PushError, Type2};

/// Names a heap of a [`HeapPool`] until it is removed or melded into another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HeapId {
    owner: u64,
    serial: u64,
    pub(crate) slot: u32,
}

#[derive(Clone)]
struct Slot<T> {
    roots: Roots<T>,
    label: Label,
    /// Counts the pool's heaps from 1, so no two share it. 0 in a free slot.
    serial: u64,
}

/// Any number of rank-pairing heaps, with meld in constant time.
///
/// ```
/// let mut pool = rpcheck::HeapPool::new();
/// let (a, b) = (pool.make_heap(), pool.make_heap());
/// pool.push(a, 4, "in a")?;
/// let handle = pool.push(b, 9, "in b")?;
/// pool.meld(a, b)?;
/// pool.decrease_key(handle, 1)?;
/// assert_eq!(pool.pop(a)?, Some((1, "in b")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Costs and guarantees are those of [`RpHeap`](crate::RpHeap). An operation on a handle first finds
/// the item's heap in a union-find, which adds an inverse-Ackermann term. A clone is another pool
/// with its own handles and heap ids, which [`heaps`](Self::heaps) and [`iter`](Self::iter) give.
#[derive(Clone)]
pub struct HeapPool<K, V = (), P: Policy = Type2, O = ()> {
    pub(crate) engine: Engine<K, V, P, O>,
    slots: Vec<Slot<P::Pending>>,
    free: Vec<u32>,
    made: u64,
    membership: Membership,
    /// By node: the label that its heap had when it was inserted.
    labels: Vec<Label>,
}

impl<K, V> HeapPool<K, V> {
    /// A pool of type-2 heaps, with none yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A pool of type-2 heaps, with none yet, and with room for `capacity` items in all. O(1) but for the allocation.
    ///
    /// ```
    /// assert!(rpcheck::HeapPool::<u32>::with_capacity(100).capacity() >= 100);
    /// ```
    pub fn with_capacity(capacity: usize) -> Self {
        let mut pool = Self::new();
        pool.reserve(capacity);
        pool
    }
}

impl<K, V, P: Policy> HeapPool<K, V, P> {
    /// A pool whose heaps have the given rank rule and match order.
    pub fn with_policy(policy: P) -> Self {
        Self::with_observer(policy, ())
    }
}

impl<K, V, P: Policy, O> HeapPool<K, V, P, O> {
    /// A pool that reports all that its heaps do to `observer`.
    pub fn with_observer(policy: P, observer: O) -> Self {
        let (engine, membership) = (Engine::new(policy, observer), Membership::default());
        Self { engine, slots: Vec::new(), free: Vec::new(), made: 0, membership, labels: vec![0] }
    }

    /// The observer.
    pub fn observer(&self) -> &O {
        &self.engine.forest.observer
    }

    /// Drops the heaps and returns the observer.
    pub fn into_observer(self) -> O {
        self.engine.forest.observer
    }

    /// Makes room for `additional` more items, in whichever heaps; see [`RpHeap::reserve`](crate::RpHeap::reserve).
    /// O(`additional`) amortized, and linear in the storage if that has to grow.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::<u32>::new();
    /// pool.reserve(100);
    /// assert!(pool.capacity() >= 100);
    /// ```
    pub fn reserve(&mut self, additional: usize) {
        self.engine.forest.arena.reserve(additional);
        // There is a label for each slot, and for `NIL`.
        self.labels.reserve((self.capacity() + 1).saturating_sub(self.labels.len()));
    }

    /// How many items all heaps together can hold before the storage of items grows. O(1) in the worst case.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// pool.push(heap, 1, 'a')?;
    /// assert!(pool.capacity() >= 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn capacity(&self) -> usize {
        self.engine.forest.arena.capacity()
    }

    #[inline]
    fn slot(&self, heap: HeapId) -> Result<usize, HeapError> {
        let ours = heap.owner == self.engine.forest.arena.owner();
        match self.slots.get(heap.slot as usize) {
            Some(slot) if ours && slot.serial == heap.serial => Ok(heap.slot as usize),
            _ => Err(HeapError::NoSuchHeap),
        }
    }

    pub(crate) fn id_at(&self, slot: u32) -> HeapId {
        HeapId { owner: self.engine.forest.arena.owner(), serial: self.slots[slot as usize].serial, slot }
    }

    /// The number of entries in each table that it keeps beside its nodes.
    pub(crate) fn table_sizes(&self) -> [usize; 4] {
        [self.slots.len(), self.free.len(), self.labels.len(), self.membership.room()]
    }

    pub(crate) fn roots_at(&self, slot: u32) -> &Roots<P::Pending> {
        &self.slots[slot as usize].roots
    }

    /// The slot of the heap that holds a node.
    #[inline]
    pub(crate) fn slot_of(&mut self, node: Id) -> u32 {
        self.membership.heap_of(self.labels[node as usize])
    }

    /// Adds an empty heap and tells no observer.
    pub(crate) fn add_heap(&mut self) -> HeapId {
        self.made += 1;
        let index = self.free.pop().unwrap_or(self.slots.len() as u32);
        let slot = Slot { roots: Roots::default(), label: self.membership.create(index), serial: self.made };
        match self.slots.get_mut(index as usize) {
            Some(old) => *old = slot,
            None => self.slots.push(slot),
        }
        self.id_at(index)
    }

    /// The heaps that exist.
    pub fn heaps(&self) -> impl Iterator<Item = HeapId> + '_ {
        (0..self.slots.len() as u32).map(|slot| self.id_at(slot)).filter(|heap| heap.serial != 0)
    }

    /// The number of items in a heap. O(1).
    ///
    /// # Errors
    /// Here and below, [`HeapError::NoSuchHeap`] if the pool does not have the heap.
    pub fn len(&self, heap: HeapId) -> Result<usize, HeapError> {
        Ok(self.slots[self.slot(heap)?].roots.len)
    }

    /// Whether a heap has no items. O(1) in the worst case.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// assert!(pool.is_empty(heap)?);
    /// pool.push(heap, 1, 'a')?;
    /// assert!(!pool.is_empty(heap)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_empty(&self, heap: HeapId) -> Result<bool, HeapError> {
        Ok(self.len(heap)? == 0)
    }

    /// The key and value of an item, or `None` if it is not in this pool. O(1).
    pub fn get(&self, handle: Handle) -> Option<(&K, &V)> {
        let arena = &self.engine.forest.arena;
        arena.resolve(handle).ok().map(|id| arena.entry(id))
    }

    /// The value of an item, to change, or `None` if it is not in this pool. O(1) in the worst case.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// let handle = pool.push(heap, 1, 'a')?;
    /// *pool.value_mut(handle).unwrap() = 'b';
    /// assert_eq!(pool.get(handle), Some((&1, &'b')));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn value_mut(&mut self, handle: Handle) -> Option<&mut V> {
        let arena = &mut self.engine.forest.arena;
        arena.resolve(handle).ok().map(|id| arena.entry_mut(id).1)
    }

    /// Every item of a heap with its handle, in no particular order.
    pub fn iter(&self, heap: HeapId) -> Result<Iter<'_, K, V>, HeapError> {
        let roots = &self.slots[self.slot(heap)?].roots;
        Ok(Iter::new(&self.engine.forest.arena, roots.first, roots.len))
    }
}

impl<K: Ord, V, P: Policy, O: Observer<K>> HeapPool<K, V, P, O> {
    #[inline(always)]
    fn end(&mut self, slot: usize, node: Id) {
        let slot = &self.slots[slot];
        self.engine.end(slot.roots.first, node, slot.serial);
    }

    /// Adds an empty heap. O(1).
    pub fn make_heap(&mut self) -> HeapId {
        self.engine.begin(OpKind::MakeHeap, 0);
        let heap = self.add_heap();
        self.end(heap.slot as usize, NIL);
        heap
    }

    /// Inserts an item; see [`RpHeap::push`](crate::RpHeap::push).
    #[inline]
    pub fn push(&mut self, heap: HeapId, key: K, value: V) -> Result<Handle, PushError<K, V>> {
        let Ok(index) = self.slot(heap) else { return Err(PushError { key, value }) };
        let slot = &mut self.slots[index];
        let node = self.engine.insert(&mut slot.roots, key, value);
        self.membership.acquire(slot.label);
        match self.labels.get_mut(node as usize) {
            Some(label) => *label = slot.label,
            None => self.labels.push(slot.label),
        }
        self.end(index, node);
        Ok(self.engine.forest.arena.handle(node))
    }

    /// An item of least key in a heap. O(1) in the worst case.
    pub fn peek(&self, heap: HeapId) -> Result<Option<(&K, &V)>, HeapError> {
        let least = self.engine.least(&self.slots[self.slot(heap)?].roots);
        Ok(least.map(|id| self.engine.forest.arena.entry(id)))
    }

    /// The handle of the item that [`peek`](Self::peek) shows. O(1) in the worst case.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// let handle = pool.push(heap, 1, 'a')?;
    /// assert_eq!(pool.peek_handle(heap)?, Some(handle));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn peek_handle(&self, heap: HeapId) -> Result<Option<Handle>, HeapError> {
        let least = self.engine.least(&self.slots[self.slot(heap)?].roots);
        Ok(least.map(|id| self.engine.forest.arena.handle(id)))
    }

    /// `peek` as an operation that the observer hears of.
    pub(crate) fn find_min(&mut self, slot: u32) -> Option<Id> {
        let roots = &self.slots[slot as usize].roots;
        self.engine.begin(OpKind::FindMin, roots.len);
        if roots.pending.least() != NIL {
            self.engine.forest.observer.count_comparison();
        }
        let least = self.engine.least(roots);
        self.end(slot as usize, least.unwrap_or(NIL));
        least
    }

    /// Removes a heap's least item; see [`RpHeap::pop`](crate::RpHeap::pop).
    #[inline]
    pub fn pop(&mut self, heap: HeapId) -> Result<Option<(K, V)>, HeapError> {
        let slot = self.slot(heap)?;
        let (node, item) = self.engine.delete_min(&mut self.slots[slot].roots).unzip();
        if let Some(node) = node {
            self.membership.release(self.labels[node as usize]);
        }
        self.end(slot, node.unwrap_or(NIL));
        Ok(item)
    }

    /// Lowers an item's key in whichever heap holds it; see [`RpHeap::decrease_key`](crate::RpHeap::decrease_key).
    #[inline]
    pub fn decrease_key(&mut self, handle: Handle, key: K) -> Result<K, HeapError> {
        let node = self.engine.forest.arena.resolve(handle)?;
        let slot = self.slot_of(node) as usize;
        let old = self.engine.decrease(&mut self.slots[slot].roots, node, key)?;
        self.end(slot, node);
        Ok(old)
    }

    /// Gives an item any key in whichever heap holds it; see [`RpHeap::change_key`](crate::RpHeap::change_key).
    /// O(log n) amortized if the key rises and O(1) if not, O(n) in the worst case.
    ///
    /// ```
    /// let mut pool = rpcheck::HeapPool::new();
    /// let heap = pool.make_heap();
    /// let handle = pool.push(heap, 1, 'a')?;
    /// assert_eq!(pool.change_key(handle, 9), Ok(1));
    /// assert_eq!(pool.get(handle), Some((&9, &'a')));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn change_key(&mut self, handle: Handle, key: K) -> Result<K, HeapError> {
        let node = self.engine.forest.arena.resolve(handle)?;
        let index = self.slot_of(node) as usize;
        let slot = &mut self.slots[index];
        self.engine.change_key(&mut slot.roots, node, key, slot.serial)
    }

    /// Removes an item from whichever heap holds it; see [`RpHeap::remove`](crate::RpHeap::remove).
    pub fn remove(&mut self, handle: Handle) -> Result<(K, V), HeapError> {
        let node = self.engine.forest.arena.resolve(handle)?;
        let slot = self.slot_of(node) as usize;
        let item = self.engine.delete(&mut self.slots[slot].roots, node);
        self.membership.release(self.labels[node as usize]);
        self.end(slot, node);
        Ok(item)
    }

    /// Moves the items of `other` into `heap`. O(1) in the worst case.
    /// Their handles stay valid, and `other` no longer exists.
    ///
    /// # Errors
    /// If either heap does not exist, or the two are one.
    pub fn meld(&mut self, heap: HeapId, other: HeapId) -> Result<(), HeapError> {
        let slots = [self.slot(heap)?, self.slot(other)?];
        let [kept, gone] = self.slots.get_disjoint_mut(slots).map_err(|_| HeapError::SelfMeld)?;
        self.engine.meld(&mut kept.roots, &mut gone.roots);
        kept.label = self.membership.unite(kept.label, gone.label);
        gone.serial = 0;
        self.free.push(other.slot);
        let first = kept.roots.first;
        self.engine.forest.emit(Event::End { first, node: NIL, heap: heap.serial, other: other.serial });
        Ok(())
    }
}

impl<K, V, P: Policy + Default> Default for HeapPool<K, V, P> {
    fn default() -> Self {
        Self::with_policy(P::default())
    }
}

impl<K: fmt::Debug, V: fmt::Debug, P: Policy, O> fmt::Debug for HeapPool<K, V, P, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = |heap| self.iter(heap).into_iter().flatten().map(|(_, k, v)| (k, v)).collect::<Vec<_>>();
        f.debug_list().entries(self.heaps().map(items)).finish()
    }
}
