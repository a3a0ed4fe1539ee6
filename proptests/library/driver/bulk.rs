//! The calls on many items. One that panics may have done a part of its work, and no more than its work.

use rpcheck::RpHeap;

use super::super::items::{Fragile, Planted, Site, attempt, burn};
use super::{Case, Driver, Entry, Heap, numbers, numbers_at};

impl Driver {
    fn entries_of(&self, heap: Heap) -> impl Iterator<Item = Entry> + '_ {
        self.entries.iter().copied().filter(move |entry| entry.heap == heap)
    }

    /// Takes the items that `has_left` picks out of the model.
    fn retire_where(&mut self, has_left: impl Fn(&Self, &Entry) -> bool) {
        for index in (0..self.entries.len()).rev() {
            if has_left(self, &self.entries[index]) {
                self.retire(index);
            }
        }
    }

    fn is_gone(&self, entry: &Entry) -> bool {
        self.subject.get(entry.handle).is_none()
    }

    /// Whether the planted panic would stop a heap from being emptied. Only an observed heap compares keys then.
    fn may_stop_early(&self) -> bool {
        self.subject.accountant().is_some() && self.fuse.is_some_and(|fuse| fuse.site == Site::Comparison)
    }

    pub(super) fn clear(&mut self, heap: Heap) {
        let may_stop_early = self.may_stop_early();
        match attempt(self.fuse.take(), || self.subject.clear(heap)) {
            Ok(result) => assert_eq!(result, self.require_heap(heap)),
            Err(Planted) if may_stop_early => {
                return self.retire_where(|driver, entry| entry.heap == heap && driver.is_gone(entry));
            }
            Err(Planted) => _ = self.met.insert(Case::PanicInClear),
        }
        self.retire_where(|_, entry| entry.heap == heap);
    }

    pub(super) fn remove_heap(&mut self, heap: Heap) {
        let may_stop_early = self.may_stop_early();
        match attempt(self.fuse.take(), || self.subject.remove_heap(heap)) {
            Ok(None) => return,
            Ok(Some(result)) => assert_eq!(result, self.require_heap(heap)),
            Err(Planted) if may_stop_early => {
                return self.retire_where(|driver, entry| entry.heap == heap && driver.is_gone(entry));
            }
            Err(Planted) => _ = self.met.insert(Case::PanicInRemoveHeap),
        }
        self.retire_where(|_, entry| entry.heap == heap);
        self.heaps.retain(|&live| live != heap);
        self.dead_heaps.push(heap);
        // Without a heap, the calls that follow would test little.
        if self.heaps.is_empty() {
            self.heaps.extend(self.subject.make_heap());
        }
    }

    pub(super) fn retain(&mut self, heap: Heap, mask: u8) {
        let is_kept = |value: i64| mask >> (value % 8) & 1 == 1;
        let mut asked = Vec::new();
        let mut keep = |key: &Fragile, value: &mut Fragile| {
            burn(Site::Predicate);
            asked.push((value.number(), key.number()));
            is_kept(value.number())
        };
        match attempt(self.fuse.take(), || self.subject.retain(heap, &mut keep)) {
            Ok(result) => {
                assert_eq!(result, self.require_heap(heap));
                asked.sort_unstable();
                let due = Vec::from_iter(self.entries_of(heap).map(|entry| (entry.value, entry.key)));
                assert_eq!(asked, due, "retain asks once about each item");
            }
            Err(Planted) => {
                self.met.insert(Case::PanicInRetain);
                // If a comparison panicked, the item that was being removed is still there.
                let stays =
                    |value| self.entries_of(heap).any(|entry| entry.value == value && !self.is_gone(&entry));
                asked.pop_if(|&mut (value, _)| stays(value));
            }
        }
        self.retire_where(|_, entry| !is_kept(entry.value) && asked.contains(&(entry.value, entry.key)));
    }

    pub(super) fn drain_some(&mut self, heap: Heap, count: usize) {
        let mut due = Vec::from_iter(self.entries_of(heap).map(|entry| entry.key));
        due.sort_unstable();
        let mut taken = Vec::new();
        let outcome = attempt(self.fuse.take(), || {
            self.subject.drain_sorted(heap).map(|items| {
                assert_eq!(items.len(), due.len());
                items.take(count).for_each(|item| taken.push(item));
            })
        });
        if let Ok(result) = outcome {
            assert_eq!((result, taken.len()), (self.require_heap(heap), count.min(due.len())));
        }
        let taken = Vec::from_iter(taken.into_iter().map(numbers));
        assert!(taken.iter().map(|(key, _)| key).eq(&due[..taken.len()]), "the least keys come, in order");
        self.retire_where(|_, entry| taken.contains(&(entry.key, entry.value)));
    }

    pub(super) fn extend(&mut self, heap: Heap, count: i64) {
        let values = self.pushed + 1..=self.pushed + count;
        self.pushed += count;
        let key_of = |value: i64| value * 7 % 11;
        let items = values.clone().map(|value| (Fragile::new(key_of(value)), Fragile::new(value))).collect();
        let outcome = attempt(self.fuse.take(), || self.subject.extend(heap, items));
        for value in values {
            let mut present = self.subject.iter(heap).into_iter().flatten();
            match present.find(|(_, _, found)| found.number() == value) {
                Some((handle, ..)) => self.entries.push(Entry { value, key: key_of(value), heap, handle }),
                None => return assert!(!matches!(outcome, Ok(Ok(()))), "extend pushes every item"),
            }
        }
        assert!(outcome.is_ok_and(|result| result == self.require_heap(heap)));
    }

    pub(super) fn reserve(&mut self, additional: usize) {
        let before = self.subject.capacity();
        let needed = self.entries.len() + additional;
        self.subject.reserve(additional);
        assert!(self.subject.capacity() >= needed);
        if needed <= before {
            assert_eq!(self.subject.capacity(), before, "reserve uses the room that there is");
            self.met.extend((self.pushed as usize + additional > before).then_some(Case::ReserveOfFreedRoom));
        }
    }

    pub(super) fn convert(&mut self, heap: Heap) {
        let Ok(items) = self.subject.iter(heap) else { return };
        let mut due = Vec::from_iter(items.clone().map(|(_, key, value)| numbers_at((key, value))));
        let copy = Vec::from_iter(items.map(|(_, key, value)| (key.clone(), value.clone())));
        // After a panic, `check` finds any item that has leaked.
        let Ok(sorted) = attempt(self.fuse.take(), || RpHeap::from(copy).into_sorted_vec()) else { return };
        let mut sorted = Vec::from_iter(sorted.into_iter().map(numbers));
        assert!(sorted.is_sorted_by_key(|&(key, _)| key));
        sorted.sort_unstable();
        due.sort_unstable();
        assert_eq!(sorted, due);
    }
}
