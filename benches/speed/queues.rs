//! Each heap behind one interface, used as its documentation suggests.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use orx_priority_queue::{PriorityQueue as _, PriorityQueueDecKey, QuaternaryHeapOfIndices};
use rheaps::tree::TreeHandle;
use rheaps::{DecreaseKeyHeap, MeldableAddressableHeap};
use rpcheck::{Accountant, Analysis, Handle, HeapId, HeapPool, Observer, Policy, RpHeap};

use crate::keys::Key;

/// A min-queue of items numbered below a known bound. No two keys are equal.
pub trait Queue<K = u64>: Sized {
    /// With `decreases` off, nothing need be kept for `decrease`.
    fn new(items: usize, decreases: bool) -> Self;
    fn push(&mut self, item: u32, key: K);
    fn decrease(&mut self, item: u32, key: K);
    fn pop(&mut self) -> Option<u32>;
    fn append(&mut self, _other: Self) {
        unreachable!("it is not in the meld workload");
    }
}

/// A policy with the name of its analysis.
pub trait Named: Policy + Default {
    const NAME: &str;
}

impl Named for rpcheck::Type2 {
    const NAME: &str = "type2";
}

impl Named for rpcheck::Type2OneTree {
    const NAME: &str = "type2-one-tree";
}

impl Named for rpcheck::Type2Multipass {
    const NAME: &str = "type2-multipass";
}

impl Named for rpcheck::Type1RedFirst {
    const NAME: &str = "type1-red-first";
}

impl Named for rpcheck::Type1FreshFirst {
    const NAME: &str = "type1-fresh-first";
}

pub trait Watcher {
    fn new(analysis: &str) -> Self;
}

impl Watcher for () {
    fn new(_: &str) {}
}

impl Watcher for Accountant {
    fn new(name: &str) -> Self {
        let analysis: &Analysis =
            rpcheck::internal::analyses().iter().find(|analysis| analysis.name() == name).unwrap();
        Accountant::new(analysis.clone()).panicking()
    }
}

/// A table by item, or an empty one.
fn table<T: Clone>(items: usize, wanted: bool, blank: T) -> Vec<T> {
    vec![blank; if wanted { items } else { 0 }]
}

fn note<T>(table: &mut [T], item: u32, value: T) {
    if let Some(slot) = table.get_mut(item as usize) {
        *slot = value;
    }
}

pub struct Ours<P: Policy, O = (), K = u64>(RpHeap<K, u32, P, O>, Vec<Option<Handle>>);
pub type Checked<P> = Ours<P, Accountant>;

impl<P: Named, O: Watcher + Observer<K>, K: Key> Queue<K> for Ours<P, O, K> {
    fn new(items: usize, decreases: bool) -> Self {
        Self(RpHeap::with_observer(P::default(), O::new(P::NAME)), table(items, decreases, None))
    }
    fn push(&mut self, item: u32, key: K) {
        note(&mut self.1, item, Some(self.0.push(key, item)));
    }
    fn decrease(&mut self, item: u32, key: K) {
        self.0.decrease_key(self.1[item as usize].unwrap(), key).unwrap();
    }
    fn pop(&mut self) -> Option<u32> {
        self.0.pop().map(|(_, item)| item)
    }
}

pub struct FourAry<K: Key = u64>(QuaternaryHeapOfIndices<u32, K>);

impl<K: Key> Queue<K> for FourAry<K> {
    fn new(items: usize, _: bool) -> Self {
        Self(QuaternaryHeapOfIndices::with_index_bound(items))
    }
    fn push(&mut self, item: u32, key: K) {
        self.0.push(item, key);
    }
    fn decrease(&mut self, item: u32, key: K) {
        self.0.decrease_key(&item, key);
    }
    fn pop(&mut self) -> Option<u32> {
        self.0.pop_node()
    }
}

pub struct Priority<K = u64>(priority_queue::PriorityQueue<u32, Reverse<K>>);

impl<K: Key> Queue<K> for Priority<K> {
    fn new(_: usize, _: bool) -> Self {
        Self(priority_queue::PriorityQueue::new())
    }
    fn push(&mut self, item: u32, key: K) {
        self.0.push(item, Reverse(key));
    }
    fn decrease(&mut self, item: u32, key: K) {
        self.0.change_priority(&item, Reverse(key));
    }
    fn pop(&mut self) -> Option<u32> {
        self.0.pop().map(|(item, _)| item)
    }
    fn append(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }
}

/// A decrease pushes again, and `pop` skips entries whose key is out of date.
pub struct Lazy<K = u64>(BinaryHeap<Reverse<(K, u32)>>, Vec<K>);

impl<K: Key> Queue<K> for Lazy<K> {
    fn new(items: usize, decreases: bool) -> Self {
        Self(BinaryHeap::new(), table(items, decreases, K::of(0)))
    }
    fn push(&mut self, item: u32, key: K) {
        note(&mut self.1, item, key.clone());
        self.0.push(Reverse((key, item)));
    }
    fn decrease(&mut self, item: u32, key: K) {
        self.push(item, key);
    }
    fn pop(&mut self) -> Option<u32> {
        let mut popped = std::iter::from_fn(|| self.0.pop());
        popped
            .find(|Reverse((key, item))| self.1.get(*item as usize).is_none_or(|now| now == key))
            .map(|entry| entry.0.1)
    }
    fn append(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }
}

/// Any tree heap of the crate `rheaps`.
pub struct Rheaps<H>(H, Vec<Option<TreeHandle>>);
pub type RheapsPairing<K = u64> = Rheaps<rheaps::tree::PairingHeap<K, u32>>;
pub type RheapsRankPairing = Rheaps<rheaps::tree::RankPairingHeap<u64, u32>>;

impl<K: Key, H> Queue<K> for Rheaps<H>
where
    H: Default + DecreaseKeyHeap<K, u32, Handle = TreeHandle> + MeldableAddressableHeap<K, u32>,
{
    fn new(items: usize, decreases: bool) -> Self {
        Self(H::default(), table(items, decreases, None))
    }
    fn push(&mut self, item: u32, key: K) {
        note(&mut self.1, item, Some(self.0.insert(key, item)));
    }
    fn decrease(&mut self, item: u32, key: K) {
        self.0.decrease_key(self.1[item as usize].unwrap(), key).unwrap();
    }
    fn pop(&mut self) -> Option<u32> {
        self.0.pop().map(|(_, item)| item)
    }
    fn append(&mut self, other: Self) {
        assert!(self.0.meld(other.0).is_ok());
    }
}

pub struct Heapz(heapz::RankPairingHeap<u32, u64>);

impl Queue for Heapz {
    fn new(_: usize, _: bool) -> Self {
        Self(heapz::RankPairingHeap::single_pass_min2())
    }
    fn push(&mut self, item: u32, key: u64) {
        heapz::Heap::push(&mut self.0, item, key);
    }
    fn decrease(&mut self, item: u32, key: u64) {
        heapz::DecreaseKey::update(&mut self.0, &item, key);
    }
    fn pop(&mut self) -> Option<u32> {
        heapz::Heap::pop(&mut self.0)
    }
    /// It has no meld, so the items move one by one.
    fn append(&mut self, mut other: Self) {
        while let Some(item) = other.pop() {
            self.push(item, crate::workloads::key_of(item));
        }
    }
}

/// Heaps that are numbered as they are made, and can be melded.
pub trait Heaps: Default {
    fn make(&mut self);
    fn push(&mut self, heap: usize, item: u32, key: u64);
    fn meld(&mut self, heap: usize, other: usize);
    fn pop(&mut self, heap: usize) -> Option<u32>;
}

impl<Q: Queue> Heaps for Vec<Q> {
    fn make(&mut self) {
        Vec::push(self, Q::new(0, false));
    }
    fn push(&mut self, heap: usize, item: u32, key: u64) {
        self[heap].push(item, key);
    }
    fn meld(&mut self, heap: usize, other: usize) {
        let other = std::mem::replace(&mut self[other], Q::new(0, false));
        self[heap].append(other);
    }
    fn pop(&mut self, heap: usize) -> Option<u32> {
        self[heap].pop()
    }
}

#[derive(Default)]
pub struct OursPooled(HeapPool<u64, u32>, Vec<HeapId>);

impl Heaps for OursPooled {
    fn make(&mut self) {
        self.1.push(self.0.make_heap());
    }
    fn push(&mut self, heap: usize, item: u32, key: u64) {
        self.0.push(self.1[heap], key, item).unwrap();
    }
    fn meld(&mut self, heap: usize, other: usize) {
        self.0.meld(self.1[heap], self.1[other]).unwrap();
    }
    fn pop(&mut self, heap: usize) -> Option<u32> {
        self.0.pop(self.1[heap]).unwrap().map(|(_, item)| item)
    }
}
