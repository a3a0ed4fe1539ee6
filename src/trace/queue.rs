//! The order of one heap's items in the reference queue.
//!
//! It is the standard library's binary heap. An item that leaves, or gets a lower key, leaves its old entry
//! behind. Such an entry is thrown away when it comes to the top, or when there are too many.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An item's slot, with the place in the order that it had. The halves take less room than a `u128` would.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct QueueEntry {
    order: (u64, u64),
    /// The item's slot.
    pub slot: u32,
}

impl QueueEntry {
    /// The entry of an item at this place in the order.
    #[inline]
    pub fn new(order: u128, slot: u32) -> Self {
        Self { order: ((order >> 64) as u64, order as u64), slot }
    }
}

/// The items of one heap. The entry at the top is always current.
#[derive(Clone, Default)]
pub struct ItemQueue {
    entries: BinaryHeap<Reverse<QueueEntry>>,
    len: usize,
}

impl ItemQueue {
    /// The number of items.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The slot of the least item.
    #[inline]
    pub fn least(&self) -> Option<u32> {
        self.entries.peek().map(|entry| entry.0.slot)
    }

    /// Adds an item.
    #[inline]
    pub fn add(&mut self, entry: QueueEntry) {
        // Many heaps never get a second item.
        if self.entries.capacity() == 0 {
            self.entries.reserve_exact(1);
        }
        self.entries.push(Reverse(entry));
        self.len += 1;
    }

    /// Notes that one item's entry is no longer current.
    #[inline]
    pub fn outdate_one(&mut self, is_current: impl Fn(QueueEntry) -> bool) {
        self.len -= 1;
        if self.entries.len() > 2 * self.len + 8 {
            self.entries.retain(|entry| is_current(entry.0));
        }
        while self.entries.peek().is_some_and(|entry| !is_current(entry.0)) {
            self.entries.pop();
        }
    }

    /// Every entry, current or not, in no order.
    pub fn entries(&self) -> impl Iterator<Item = QueueEntry> + '_ {
        self.entries.iter().map(|entry| entry.0)
    }
}
