//! Iterators over heaps.

use std::fmt;
use std::iter::FusedIterator;

use super::arena::{Arena, Id, NIL};
use super::{Handle, HeapId, HeapPool, Observer, Policy, RpHeap, Type2};

/// The items of a heap with their handles, in no particular order.
pub struct Iter<'a, K, V> {
    arena: &'a Arena<K, V>,
    /// Nodes whose ordered subtrees, and whose successors through `unord`, are still to come.
    stack: Vec<Id>,
    first: Id,
    left: usize,
}

impl<'a, K, V> Iter<'a, K, V> {
    pub(super) fn new(arena: &'a Arena<K, V>, first: Id, len: usize) -> Self {
        Self { arena, stack: Vec::from_iter((first != NIL).then_some(first)), first, left: len }
    }

    /// The handles alone, which outlive a change to the heap.
    pub(super) fn handles(self) -> Vec<Handle> {
        self.map(|(handle, ..)| handle).collect()
    }
}

impl<K, V> Clone for Iter<'_, K, V> {
    fn clone(&self) -> Self {
        Self { stack: self.stack.clone(), ..*self }
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Iter<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = Vec::from_iter(self.clone().map(|(_, key, value)| (key, value)));
        f.debug_tuple("Iter").field(&items).finish()
    }
}

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (Handle, &'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let id = self.stack.pop()?;
        let links = self.arena[id];
        self.stack
            .extend([links.unord, links.ord].into_iter().filter(|&next| next != NIL && next != self.first));
        self.left -= 1;
        let (key, value) = self.arena.entry(id);
        Some((self.arena.handle(id), key, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<K, V> ExactSizeIterator for Iter<'_, K, V> {}
impl<K, V> FusedIterator for Iter<'_, K, V> {}

/// Pops a borrowed heap, least key first. Items not reached stay in the heap.
#[must_use = "it removes only the items that it yields; `clear` removes all"]
pub struct DrainSorted<'a, K, V, P: Policy = Type2, O = ()>(pub(super) &'a mut RpHeap<K, V, P, O>);

/// Pops an owned heap, least key first.
pub struct IntoIter<K, V, P: Policy = Type2, O = ()>(pub(super) RpHeap<K, V, P, O>);

macro_rules! pops_in_order {
    ($name:literal, $iterator:ty) => {
        impl<K: fmt::Debug, V: fmt::Debug, P: Policy, O> fmt::Debug for $iterator {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple($name).field(&self.0).finish()
            }
        }

        impl<K: Ord, V, P: Policy, O: Observer<K>> Iterator for $iterator {
            type Item = (K, V);

            fn next(&mut self) -> Option<(K, V)> {
                if self.0.is_empty() { None } else { self.0.pop() }
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.0.len(), Some(self.0.len()))
            }
        }

        impl<K: Ord, V, P: Policy, O: Observer<K>> ExactSizeIterator for $iterator {}
        impl<K: Ord, V, P: Policy, O: Observer<K>> FusedIterator for $iterator {}
    };
}

pops_in_order!("DrainSorted", DrainSorted<'_, K, V, P, O>);
pops_in_order!("IntoIter", IntoIter<K, V, P, O>);

/// Pops one heap of a borrowed pool, least key first. Items not reached stay in the heap.
#[must_use = "it removes only the items that it yields; `clear` removes all"]
pub struct PoolDrainSorted<'a, K, V, P: Policy = Type2, O = ()> {
    pub(super) pool: &'a mut HeapPool<K, V, P, O>,
    pub(super) heap: HeapId,
}

impl<K: Ord, V, P: Policy, O: Observer<K>> Iterator for PoolDrainSorted<'_, K, V, P, O> {
    type Item = (K, V);

    fn next(&mut self) -> Option<(K, V)> {
        if self.len() == 0 { None } else { self.pool.pop(self.heap).ok()? }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.pool.len(self.heap).expect("a borrowed pool keeps its heaps");
        (len, Some(len))
    }
}

impl<K: Ord, V, P: Policy, O: Observer<K>> ExactSizeIterator for PoolDrainSorted<'_, K, V, P, O> {}
impl<K: Ord, V, P: Policy, O: Observer<K>> FusedIterator for PoolDrainSorted<'_, K, V, P, O> {}

impl<K: fmt::Debug, V: fmt::Debug, P: Policy, O> fmt::Debug for PoolDrainSorted<'_, K, V, P, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = self.pool.iter(self.heap).into_iter().flatten().map(|(_, key, value)| (key, value));
        f.debug_tuple("PoolDrainSorted").field(&Vec::from_iter(items)).finish()
    }
}
