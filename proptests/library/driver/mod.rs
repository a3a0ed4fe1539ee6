//! The model, and what each call must do to it. A call that panics or is refused must change nothing,
//! except for the calls on many items, which are in `bulk`.

mod bulk;

use std::collections::BTreeSet;

use rpcheck::{Handle, HeapError};

use super::items::{Fragile, Fuse, Planted, Site, alive, attempt};
use super::subjects::{Heap, Item, Subject, make};
use super::{Call, Case, Container, Pick, Rule};

/// Runs the calls, then empties every heap. Returns the hard cases that it met.
///
/// # Panics
/// As soon as the container parts from the model.
pub fn run(container: Container, rule: Rule, calls: &[Call]) -> BTreeSet<Case> {
    let mut driver = Driver::new(container, rule);
    for &call in calls {
        driver.apply(call);
        driver.check();
    }
    driver.drain();
    driver.check();
    driver.met
}

/// An item that should be in the container.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Entry {
    /// No two items have the same value.
    value: i64,
    key: i64,
    heap: Heap,
    handle: Handle,
}

struct Driver {
    subject: Box<dyn Subject>,
    /// The live items, by rising value.
    entries: Vec<Entry>,
    heaps: Vec<Heap>,
    /// Handles that must be refused, each with its error.
    dead_handles: Vec<(Handle, HeapError)>,
    /// Heap ids that must be refused. For an `RpHeap` there is only `None`, which is alive.
    dead_heaps: Vec<Heap>,
    pushed: i64,
    /// The panic that is planted for the next call.
    fuse: Option<Fuse>,
    alive_at_start: usize,
    met: BTreeSet<Case>,
}

fn numbers((key, value): Item) -> (i64, i64) {
    (key.number(), value.number())
}

fn numbers_at((key, value): (&Fragile, &Fragile)) -> (i64, i64) {
    (key.number(), value.number())
}

impl Driver {
    fn new(container: Container, rule: Rule) -> Self {
        let alive_at_start = alive();
        // The stranger's first heap and item have the same slots as the subject's will.
        let mut stranger = make(container, rule);
        let foreign_heap = stranger.heaps()[0];
        let foreign_handle = stranger.push(foreign_heap, (Fragile::new(0), Fragile::new(0))).unwrap();
        let subject = make(container, rule);
        Self {
            heaps: subject.heaps(),
            subject,
            entries: Vec::new(),
            dead_handles: vec![(foreign_handle, HeapError::ForeignHandle)],
            dead_heaps: vec![foreign_heap],
            pushed: 0,
            fuse: None,
            alive_at_start,
            met: BTreeSet::new(),
        }
    }

    fn apply(&mut self, call: Call) {
        match call {
            Call::Push { heap, key } => self.push(self.pick_heap(heap), key.into()),
            Call::PushMany { heap, count, step } => {
                for index in 0..i64::from(count % 16) {
                    self.push(self.pick_heap(heap), index * i64::from(step));
                }
            }
            Call::Pop { heap } => self.pop(self.pick_heap(heap)),
            Call::DecreaseKey { item, by } => self.decrease_key(self.pick_handle(item), by.into()),
            Call::Remove { item } => self.remove(self.pick_handle(item)),
            Call::MakeHeap => self.heaps.extend(self.subject.make_heap()),
            Call::Meld { heap, other } => self.meld(self.pick_heap(heap), self.pick_heap(other)),
            Call::ChangeKey { item, by } => self.change_key(self.pick_handle(item), by.into()),
            Call::Retain { heap, mask } => self.retain(self.pick_heap(heap), mask),
            Call::Drain { heap, count } => self.drain_some(self.pick_heap(heap), count.into()),
            Call::Extend { heap, count } => self.extend(self.pick_heap(heap), (count % 16).into()),
            Call::RemoveHeap { heap } => self.remove_heap(self.pick_heap(heap)),
            Call::Reserve { additional } => self.reserve(additional.into()),
            Call::Convert { heap } => self.convert(self.pick_heap(heap)),
            Call::Clear => self.clear(self.pick_heap(Pick(0))),
            Call::Clone => self.switch_to_clone(),
            Call::PanicInComparison { after } => self.fuse = Some(Fuse { site: Site::Comparison, after }),
            Call::PanicInDrop { after } => self.fuse = Some(Fuse { site: Site::Drop, after }),
            Call::PanicInPredicate { after } => self.fuse = Some(Fuse { site: Site::Predicate, after }),
        }
    }

    fn pick_heap(&self, pick: Pick) -> Heap {
        pick.among(&self.heaps, &self.dead_heaps)
    }

    fn pick_handle(&self, pick: Pick) -> Handle {
        let live = Vec::from_iter(self.entries.iter().map(|entry| entry.handle));
        // Latest first: the slot of an item that has just left is the next to be used again.
        let dead = Vec::from_iter(self.dead_handles.iter().rev().map(|&(handle, _)| handle));
        pick.among(&live, &dead)
    }

    /// The place of a handle's item in `entries`, or the error that the handle must give.
    fn find(&self, handle: Handle) -> Result<usize, HeapError> {
        self.entries.iter().position(|entry| entry.handle == handle).ok_or_else(|| {
            let dead = self.dead_handles.iter().find(|&&(dead, _)| dead == handle);
            dead.expect("every handle is live or dead").1
        })
    }

    fn require_heap(&self, heap: Heap) -> Result<(), HeapError> {
        if self.heaps.contains(&heap) { Ok(()) } else { Err(HeapError::NoSuchHeap) }
    }

    fn least_key(&self, heap: Heap) -> Option<i64> {
        self.entries.iter().filter(|entry| entry.heap == heap).map(|entry| entry.key).min()
    }

    /// Takes an item out of the model.
    fn retire(&mut self, index: usize) -> Entry {
        let entry = self.entries.remove(index);
        self.dead_handles.push((entry.handle, HeapError::StaleHandle));
        entry
    }

    fn note_refusal(&mut self, error: Option<HeapError>) {
        self.met.extend(error.map(|error| match error {
            HeapError::StaleHandle => Case::StaleHandle,
            HeapError::ForeignHandle => Case::ForeignHandle,
            HeapError::KeyIncrease => Case::KeyIncrease,
            HeapError::NoSuchHeap => Case::NoSuchHeap,
            HeapError::SelfMeld => Case::SelfMeld,
            other => panic!("the model does not know {other:?}"),
        }));
    }

    fn push(&mut self, heap: Heap, key: i64) {
        self.pushed += 1;
        let value = self.pushed;
        let item = (Fragile::new(key), Fragile::new(value));
        let Ok(result) = attempt(self.fuse.take(), || self.subject.push(heap, item)) else { return };
        assert_eq!(result.is_ok(), self.require_heap(heap).is_ok(), "push needs a live heap, and no more");
        match result {
            Ok(handle) => self.entries.push(Entry { value, key, heap, handle }),
            Err(refused) => assert_eq!(numbers((refused.key, refused.value)), (key, value)),
        }
    }

    fn pop(&mut self, heap: Heap) {
        let shown = self.subject.peek(heap).map(|least| least.map(numbers_at));
        let Ok(result) = attempt(self.fuse.take(), || self.subject.pop(heap)) else {
            self.met.insert(Case::PanicInDeletion);
            return;
        };
        let popped = result.map(|item| item.map(numbers));
        assert_eq!(popped, shown, "pop gives what peek shows");
        let due = self.require_heap(heap).map(|()| self.least_key(heap));
        assert_eq!(popped.map(|item| item.map(|(key, _)| key)), due, "pop gives a least key");
        self.note_refusal(due.err());
        if let Ok(Some((key, value))) = popped {
            let index = self.entries.iter().position(|entry| entry.value == value);
            let entry = self.retire(index.expect("pop gives a live item"));
            assert_eq!((entry.key, entry.heap), (key, heap));
        }
    }

    fn decrease_key(&mut self, handle: Handle, by: i64) {
        let found = self.find(handle);
        let old = found.map(|index| self.entries[index].key);
        let key = old.unwrap_or(0) - by;
        let due = old.and_then(|old| if key > old { Err(HeapError::KeyIncrease) } else { Ok(old) });
        let call = || self.subject.decrease_key(handle, Fragile::new(key));
        let Ok(result) = attempt(self.fuse.take(), call) else { return };
        assert_eq!(result.map(|old| old.number()), due, "decrease_key gives the old key");
        self.note_refusal(due.err());
        if let (Ok(index), Ok(_)) = (found, due) {
            self.entries[index].key = key;
        }
    }

    fn change_key(&mut self, handle: Handle, by: i64) {
        let found = self.find(handle);
        let due = found.map(|index| self.entries[index].key);
        let key = due.unwrap_or(0) + by;
        let call = || self.subject.change_key(handle, Fragile::new(key));
        let Ok(result) = attempt(self.fuse.take(), call) else {
            self.met.extend((by > 0).then_some(Case::PanicInRaise));
            return;
        };
        assert_eq!(result.map(|old| old.number()), due, "change_key gives the old key");
        self.note_refusal(due.err());
        let value = self.subject.value_mut(handle).map(|value| value.number());
        assert_eq!(
            value,
            found.ok().map(|index| self.entries[index].value),
            "the handle is as valid as it was"
        );
        if let Ok(index) = found {
            if by > 0 && self.least_key(self.entries[index].heap) == due.ok() {
                self.met.insert(Case::RaiseOfLeastKey);
            }
            self.entries[index].key = key;
        }
    }

    fn remove(&mut self, handle: Handle) {
        let Ok(result) = attempt(self.fuse.take(), || self.subject.remove(handle)) else {
            self.met.insert(Case::PanicInDeletion);
            return;
        };
        let due = self.find(handle).map(|index| self.retire(index));
        assert_eq!(result.map(numbers), due.map(|entry| (entry.key, entry.value)), "remove gives the item");
        self.note_refusal(due.err());
    }

    fn meld(&mut self, heap: Heap, other: Heap) {
        let result = match attempt(self.fuse.take(), || self.subject.meld(heap, other)) {
            Ok(Some(result)) => result,
            Ok(None) => return,
            Err(Planted) => {
                self.met.insert(Case::PanicInMeld);
                return;
            }
        };
        let distinct = if heap == other { Err(HeapError::SelfMeld) } else { Ok(()) };
        assert_eq!(result, self.require_heap(heap).and(self.require_heap(other)).and(distinct));
        if result.is_err() {
            return self.note_refusal(result.err());
        }
        if self.least_key(heap).is_some() && self.least_key(other).is_some() {
            self.met.insert(Case::MeldOfTwoHeapsWithItems);
        }
        for entry in self.entries.iter_mut().filter(|entry| entry.heap == other) {
            entry.heap = heap;
        }
        self.heaps.retain(|&live| live != other);
        self.dead_heaps.push(other);
    }

    fn switch_to_clone(&mut self) {
        let clone = self.subject.duplicate();
        let original = std::mem::replace(&mut self.subject, clone);
        for (_, error) in &mut self.dead_handles {
            *error = HeapError::ForeignHandle;
        }
        self.dead_handles.extend(self.entries.iter().map(|entry| (entry.handle, HeapError::ForeignHandle)));
        self.dead_heaps.append(&mut self.heaps);
        self.heaps = self.subject.heaps();
        for (old, &new) in original.heaps().into_iter().zip(&self.heaps) {
            for (handle, _, value) in self.subject.iter(new).unwrap() {
                let index = self.entries.binary_search_by_key(&value.number(), |entry| entry.value);
                let entry = &mut self.entries[index.expect("a clone has only live items")];
                assert_eq!(entry.heap, old, "a clone keeps each item in its heap");
                *entry = Entry { heap: new, handle, ..*entry };
            }
        }
        // If a drop panics, the other items must still be dropped; `check` counts them.
        _ = attempt(self.fuse.take(), || drop(original));
    }

    /// Pops everything. This shows a half order that was broken below the roots.
    fn drain(&mut self) {
        self.fuse = None;
        while let Some(entry) = self.entries.first() {
            self.pop(entry.heap);
        }
        if let Some(accountant) = self.subject.accountant() {
            assert_eq!(accountant.potential(), 0.0, "empty heaps have no potential");
        }
    }

    /// Compares all that can be read from the container with the model.
    fn check(&self) {
        let heaps = self.subject.heaps();
        assert!(heaps.len() == self.heaps.len() && heaps.iter().all(|heap| self.heaps.contains(heap)));
        let mut found = Vec::new();
        for heap in heaps {
            let earlier = found.len();
            for (handle, key, value) in self.subject.iter(heap).unwrap() {
                found.push(Entry { value: value.number(), key: key.number(), heap, handle });
            }
            assert_eq!(self.subject.len(heap), Ok(found.len() - earlier));
            let least = self.subject.peek(heap).unwrap().map(|(key, _)| key.number());
            assert_eq!(least, self.least_key(heap), "peek shows a least key");
            let by_handle = self.subject.peek_handle(heap).unwrap().and_then(|least| self.subject.get(least));
            assert_eq!(by_handle, self.subject.peek(heap).unwrap(), "peek_handle names what peek shows");
        }
        found.sort_unstable_by_key(|entry| entry.value);
        assert_eq!(found, self.entries, "the heaps hold the model's items");
        for entry in &self.entries {
            assert_eq!(self.subject.get(entry.handle).map(numbers_at), Some((entry.key, entry.value)));
        }
        for &(handle, _) in &self.dead_handles {
            assert_eq!(self.subject.get(handle), None, "a stale or foreign handle reaches no item");
        }
        assert_eq!(alive() - self.alive_at_start, 2 * self.entries.len(), "no key or value is leaked");
        if let Some(accountant) = self.subject.accountant() {
            assert_eq!(accountant.violations(), []);
        }
    }
}
