//! One rank-pairing heap that owns its nodes.

pub(super) mod bulk;

use std::fmt;

use super::arena::NIL;
use super::engine::{Engine, Roots};
use super::{Handle, HeapError, Iter, Observer, Policy, Type2};

/// A min-heap with key decrease in constant amortized time.
///
/// ```
/// let mut heap = rpcheck::RpHeap::new();
/// heap.push(4, "near");
/// let far = heap.push(9, "far");
/// heap.decrease_key(far, 1)?;
/// assert_eq!(heap.pop(), Some((1, "far")));
/// # Ok::<(), rpcheck::HeapError>(())
/// ```
///
/// Equal keys come out in an unspecified order. If a comparison panics, the heap stays valid and
/// keeps its items. A clone is another heap with its own handles, which [`iter`](Self::iter) gives.
/// Heaps that are to be melded must share their storage: see [`HeapPool`](crate::HeapPool).
#[derive(Clone)]
pub struct RpHeap<K, V = (), P: Policy = Type2, O = ()> {
    pub(crate) engine: Engine<K, V, P, O>,
    pub(crate) roots: Roots<P::Pending>,
}

impl<K, V> RpHeap<K, V> {
    /// An empty type-2 heap.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty type-2 heap with room for `capacity` items.
    pub fn with_capacity(capacity: usize) -> Self {
        let mut heap = Self::new();
        heap.reserve(capacity);
        heap
    }
}

impl<K, V, P: Policy> RpHeap<K, V, P> {
    /// An empty heap with the given rank rule and match order.
    pub fn with_policy(policy: P) -> Self {
        Self::with_observer(policy, ())
    }
}

impl<K, V, P: Policy, O> RpHeap<K, V, P, O> {
    /// An empty heap that reports all that it does to `observer`.
    pub fn with_observer(policy: P, observer: O) -> Self {
        Self { engine: Engine::new(policy, observer), roots: Roots::default() }
    }

    /// The observer.
    pub fn observer(&self) -> &O {
        &self.engine.forest.observer
    }

    /// Drops the items and returns the observer.
    pub fn into_observer(self) -> O {
        self.engine.forest.observer
    }

    /// Makes room for `additional` more items. The room that earlier items have left counts.
    /// O(`additional`) amortized, and linear in the storage if that has to grow.
    pub fn reserve(&mut self, additional: usize) {
        self.engine.forest.arena.reserve(additional);
    }

    /// How many items the heap can hold before its storage grows. O(1) in the worst case.
    ///
    /// ```
    /// assert!(rpcheck::RpHeap::<u32>::with_capacity(100).capacity() >= 100);
    /// ```
    pub fn capacity(&self) -> usize {
        self.engine.forest.arena.capacity()
    }

    /// The number of items. O(1).
    pub fn len(&self) -> usize {
        self.roots.len
    }

    /// Whether there are no items. O(1).
    pub fn is_empty(&self) -> bool {
        self.roots.len == 0
    }

    /// The key and value of an item, or `None` if it is not in this heap. O(1).
    pub fn get(&self, handle: Handle) -> Option<(&K, &V)> {
        let arena = &self.engine.forest.arena;
        arena.resolve(handle).ok().map(|id| arena.entry(id))
    }

    /// The value of an item, to change, or `None` if it is not in this heap. O(1).
    pub fn value_mut(&mut self, handle: Handle) -> Option<&mut V> {
        let arena = &mut self.engine.forest.arena;
        arena.resolve(handle).ok().map(|id| arena.entry_mut(id).1)
    }

    /// Every item with its handle, in no particular order. O(n) in all.
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter::new(&self.engine.forest.arena, self.roots.first, self.roots.len)
    }
}

impl<K: Ord, V, P: Policy, O: Observer<K>> RpHeap<K, V, P, O> {
    /// Inserts an item. O(1), but for the growth of the storage, which is O(1) amortized.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::new();
    /// let handle = heap.push(3, 'c');
    /// assert_eq!(heap.get(handle), Some((&3, &'c')));
    /// ```
    ///
    /// # Panics
    /// If the heap would have 2^32 slots.
    #[inline]
    pub fn push(&mut self, key: K, value: V) -> Handle {
        let node = self.engine.insert(&mut self.roots, key, value);
        self.engine.end(self.roots.first, node, 0);
        self.engine.forest.arena.handle(node)
    }

    /// An item of least key. O(1) in the worst case.
    ///
    /// ```
    /// let heap = rpcheck::RpHeap::<_, _>::from_iter([(2, 'b'), (1, 'a')]);
    /// assert_eq!(heap.peek(), Some((&1, &'a')));
    /// ```
    #[inline]
    pub fn peek(&self) -> Option<(&K, &V)> {
        self.engine.least(&self.roots).map(|id| self.engine.forest.arena.entry(id))
    }

    /// The handle of the item that [`peek`](Self::peek) shows. O(1) in the worst case.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::from([(2, 'b')]);
    /// let least = heap.push(1, 'a');
    /// assert_eq!(heap.peek_handle(), Some(least));
    /// ```
    pub fn peek_handle(&self) -> Option<Handle> {
        self.engine.least(&self.roots).map(|id| self.engine.forest.arena.handle(id))
    }

    /// Removes the item that [`peek`](Self::peek) shows. O(log n) amortized, O(n) in the worst case.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::<_, _>::from_iter([(1, 'a')]);
    /// assert_eq!((heap.pop(), heap.pop()), (Some((1, 'a')), None));
    /// ```
    #[inline]
    pub fn pop(&mut self) -> Option<(K, V)> {
        let (node, item) = self.engine.delete_min(&mut self.roots).unzip();
        self.engine.end(self.roots.first, node.unwrap_or(NIL), 0);
        item
    }

    /// Lowers an item's key, or keeps it equal, and returns the old key.
    /// O(1) amortized, O(n) in the worst case.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::new();
    /// let handle = heap.push(5, ());
    /// assert_eq!(heap.decrease_key(handle, 2), Ok(5));
    /// assert_eq!(heap.decrease_key(handle, 3), Err(rpcheck::HeapError::KeyIncrease));
    /// ```
    ///
    /// # Errors
    /// If the key is larger than the item's, or the item is not in this heap.
    #[inline]
    pub fn decrease_key(&mut self, handle: Handle, key: K) -> Result<K, HeapError> {
        let node = self.engine.forest.arena.resolve(handle)?;
        let old = self.engine.decrease(&mut self.roots, node, key)?;
        self.engine.end(self.roots.first, node, 0);
        Ok(old)
    }

    /// Gives an item any key, and returns the old key. The handle stays valid.
    ///
    /// A key that does not rise costs a [`decrease_key`](Self::decrease_key). One that rises costs a
    /// [`remove`](Self::remove) and a [`push`](Self::push), which an observer sees as such: O(log n) amortized,
    /// O(n) in the worst case. If a comparison panics, the item keeps its old key. If the observer panics at
    /// the removal, the item is dropped.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::from([(5, 'b')]);
    /// let handle = heap.push(1, 'a');
    /// assert_eq!(heap.change_key(handle, 9), Ok(1));
    /// assert_eq!((heap.pop(), heap.get(handle)), (Some((5, 'b')), Some((&9, &'a'))));
    /// ```
    ///
    /// # Errors
    /// If the item is not in this heap.
    pub fn change_key(&mut self, handle: Handle, key: K) -> Result<K, HeapError> {
        let node = self.engine.forest.arena.resolve(handle)?;
        self.engine.change_key(&mut self.roots, node, key, 0)
    }

    /// Removes any item. O(log n) amortized, O(n) in the worst case.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::new();
    /// let handle = heap.push(5, 'e');
    /// assert_eq!(heap.remove(handle), Ok((5, 'e')));
    /// assert_eq!(heap.remove(handle), Err(rpcheck::HeapError::StaleHandle));
    /// ```
    ///
    /// # Errors
    /// If the item is not in this heap.
    pub fn remove(&mut self, handle: Handle) -> Result<(K, V), HeapError> {
        let node = self.engine.forest.arena.resolve(handle)?;
        let item = self.engine.delete(&mut self.roots, node);
        self.engine.end(self.roots.first, node, 0);
        Ok(item)
    }
}

impl<K, V, P: Policy + Default> Default for RpHeap<K, V, P> {
    fn default() -> Self {
        Self::with_policy(P::default())
    }
}

impl<K: fmt::Debug, V: fmt::Debug, P: Policy, O> fmt::Debug for RpHeap<K, V, P, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|(_, key, value)| (key, value))).finish()
    }
}

impl<'a, K, V, P: Policy, O> IntoIterator for &'a RpHeap<K, V, P, O> {
    type Item = (Handle, &'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
