//! Operations on many items of a heap, and conversions.

use crate::heap::{DrainSorted, IntoIter, Observer, Policy, RpHeap};

impl<K: Ord, V, P: Policy, O: Observer<K>> RpHeap<K, V, P, O> {
    /// Pops the items one by one, least key first. O(n log n) in all, also in the worst case.
    /// Items that the iterator does not reach stay in the heap.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::from([(2, ()), (3, ()), (1, ())]);
    /// assert!(heap.drain_sorted().take(2).map(|(key, ())| key).eq(1..=2));
    /// assert_eq!(heap.len(), 1);
    /// ```
    ///
    /// So a call whose result is unused removes nothing, and the compiler warns of it.
    ///
    /// ```compile_fail
    /// #![deny(unused_must_use)]
    /// rpcheck::RpHeap::from([(1, ())]).drain_sorted();
    /// ```
    pub fn drain_sorted(&mut self) -> DrainSorted<'_, K, V, P, O> {
        DrainSorted(self)
    }

    /// The items, least key first. O(n log n), also in the worst case.
    ///
    /// ```
    /// let heap = rpcheck::RpHeap::from([(2, 'b'), (1, 'a')]);
    /// assert_eq!(heap.into_sorted_vec(), [(1, 'a'), (2, 'b')]);
    /// ```
    #[must_use]
    pub fn into_sorted_vec(self) -> Vec<(K, V)> {
        self.into_iter().collect()
    }

    /// Removes each item for which `keep` is false, visiting them in no particular order. The others keep
    /// their handles. O(n + r log n) amortized for r removals, O(n log n) in the worst case.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::from([(1, 'a'), (2, 'b'), (3, 'c')]);
    /// heap.retain(|key, _| key % 2 == 1);
    /// assert_eq!(heap.into_sorted_vec(), [(1, 'a'), (3, 'c')]);
    /// ```
    ///
    /// If `keep`, a comparison or a drop panics, the items that were not yet removed stay in the heap.
    pub fn retain(&mut self, mut keep: impl FnMut(&K, &mut V) -> bool) {
        for handle in self.iter().handles() {
            let (key, value) = self.engine.forest.arena.entry_mut(handle.id);
            if !keep(key, value) {
                drop(self.remove(handle));
            }
        }
    }
}

impl<K, V, P: Policy, O: Clearing<K>> RpHeap<K, V, P, O> {
    /// Drops every item and keeps the storage. All handles go stale. Linear in the storage, with no comparison.
    /// A heap with an observer pops its items instead, in O(n log n). Both bounds hold in the worst case.
    ///
    /// ```
    /// let mut heap = rpcheck::RpHeap::new();
    /// let handle = heap.push(1, 'a');
    /// heap.clear();
    /// assert_eq!((heap.len(), heap.get(handle)), (0, None));
    /// ```
    ///
    /// If the drop of a key or a value panics, the other items are still dropped, and the heap is empty.
    /// If a comparison panics, the items that were not yet popped stay.
    pub fn clear(&mut self) {
        // A drop may panic, so none runs until every item is out of the heap.
        drop(O::take_all(self));
    }
}

/// How a heap with this observer is emptied. It is a trait so that a heap with none needs no `K: Ord`.
pub trait Clearing<K>: Sized {
    /// Takes every item out.
    fn take_all<V, P: Policy>(heap: &mut RpHeap<K, V, P, Self>) -> Vec<(K, V)>;
}

impl<K> Clearing<K> for () {
    fn take_all<V, P: Policy>(heap: &mut RpHeap<K, V, P>) -> Vec<(K, V)> {
        let arena = &mut heap.engine.forest.arena;
        let live: Vec<_> = arena.live().collect();
        heap.roots = Default::default();
        live.into_iter().map(|id| arena.release(id)).collect()
    }
}

/// Every public observer but `()`.
pub trait Watching {}

impl<A, B> Watching for (A, B) {}

impl<K: Ord, O: Watching + Observer<K>> Clearing<K> for O {
    fn take_all<V, P: Policy>(heap: &mut RpHeap<K, V, P, O>) -> Vec<(K, V)> {
        heap.drain_sorted().collect()
    }
}

impl<K: Ord, V, P: Policy, O: Observer<K>> Extend<(K, V)> for RpHeap<K, V, P, O> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, items: I) {
        for (key, value) in items {
            self.push(key, value);
        }
    }
}

impl<K: Ord, V, P: Policy + Default> FromIterator<(K, V)> for RpHeap<K, V, P> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(items: I) -> Self {
        let mut heap = Self::default();
        heap.extend(items);
        heap
    }
}

// The conversions fix the policy, or `RpHeap::from(items)` would need a type annotation.
impl<K: Ord, V> From<Vec<(K, V)>> for RpHeap<K, V> {
    /// A type-2 heap of the items. O(n) in the worst case.
    ///
    /// ```
    /// assert_eq!(rpcheck::RpHeap::from(vec![(2, 'b'), (1, 'a')]).pop(), Some((1, 'a')));
    /// ```
    fn from(items: Vec<(K, V)>) -> Self {
        let mut heap = Self::with_capacity(items.len());
        heap.extend(items);
        heap
    }
}

impl<K: Ord, V, const N: usize> From<[(K, V); N]> for RpHeap<K, V> {
    /// A type-2 heap of the items. O(n) in the worst case.
    ///
    /// ```
    /// assert_eq!(rpcheck::RpHeap::from([(2, 'b'), (1, 'a')]).pop(), Some((1, 'a')));
    /// ```
    fn from(items: [(K, V); N]) -> Self {
        Vec::from(items).into()
    }
}

impl<K: Ord, V, P: Policy, O: Observer<K>> IntoIterator for RpHeap<K, V, P, O> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V, P, O>;

    /// The items, least key first.
    fn into_iter(self) -> Self::IntoIter {
        IntoIter(self)
    }
}
