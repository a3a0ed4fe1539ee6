//! What a trace means: the reference queue, built on the standard library's binary heap.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::queue::{ItemQueue, QueueEntry};
use super::{Key, MAIN, Name, Op};
use crate::error::{Error, Result, bail, quoted};

/// The most items, and the most heaps, that may exist at one time.
const MAX_LIVE: usize = 100_000_000;

/// An item. Its record outlives it until the slot is used again.
#[derive(Clone, Debug)]
pub struct ModelItem {
    /// Its name in the trace.
    pub name: Name,
    /// Its current key.
    pub key: Key,
    /// Counts insertions, and breaks ties between keys.
    pub serial: u64,
    set: u32,
    is_live: bool,
}

impl ModelItem {
    /// Its place in the order of the trace: by key, then by time of insertion.
    pub fn order(&self) -> u128 {
        self.key.then(self.serial)
    }
}

/// Whether an entry is that of an item as it is now. No two items ever have one place in the order.
#[inline]
fn is_current(items: &[ModelItem], entry: QueueEntry) -> bool {
    let item = &items[entry.slot as usize];
    item.is_live && QueueEntry::new(item.order(), entry.slot) == entry
}

/// A heap's items. A meld keeps the larger set, so sets and heaps trade places.
#[derive(Clone, Default)]
struct ModelHeap {
    items: ItemQueue,
    heap: u32,
}

/// The name of the heap in a slot, and the index of its set.
#[derive(Clone)]
struct NamedHeap {
    name: Name,
    set: u32,
}

/// What an operation acted on, as slots.
#[derive(Clone, Copy, Debug)]
pub struct Effect {
    /// The item acted on or returned.
    pub item: Option<u32>,
    /// The heap.
    pub heap: u32,
    /// The heap that a meld used up; otherwise the same as `heap`.
    pub other: u32,
}

/// Named heaps of named items. Slots are small numbers that are used again; `main` starts in slot 0.
#[derive(Clone)]
pub struct Model {
    /// The slots of the live items, by the hash of the name, which is stored only in the item.
    item_slots: HashTable<u32>,
    hasher: RandomState,
    items: Vec<ModelItem>,
    free_items: Vec<u32>,
    heap_slots: HashMap<Name, u32>,
    /// The heap in each slot. A free slot keeps an empty set.
    heaps: Vec<NamedHeap>,
    sets: Vec<ModelHeap>,
    free_heaps: Vec<u32>,
    inserted: u64,
    /// The item of the last `tie` line, until it leaves.
    tie_winner: Option<u32>,
}

impl Default for Model {
    fn default() -> Self {
        Self {
            item_slots: HashTable::new(),
            hasher: RandomState::default(),
            items: Vec::new(),
            free_items: Vec::new(),
            heap_slots: HashMap::from_iter([(MAIN, 0)]),
            heaps: vec![NamedHeap { name: MAIN, set: 0 }],
            sets: vec![ModelHeap::default()],
            free_heaps: Vec::new(),
            inserted: 0,
            tie_winner: None,
        }
    }
}

/// Puts a value in a slot that exists or is the next one.
pub fn put<T>(slots: &mut Vec<T>, slot: u32, value: T) {
    match slots.get_mut(slot as usize) {
        Some(old) => *old = value,
        None => slots.push(value),
    }
}

impl Model {
    /// The number of items in all heaps.
    pub fn total(&self) -> usize {
        self.item_slots.len()
    }

    /// The number of heaps.
    pub fn heap_count(&self) -> usize {
        self.heap_slots.len()
    }

    /// The slots of the heaps, in no fixed order.
    pub fn heap_slots(&self) -> impl Iterator<Item = u32> + '_ {
        self.heap_slots.values().copied()
    }

    /// The item in a slot.
    pub fn item(&self, slot: u32) -> &ModelItem {
        &self.items[slot as usize]
    }

    /// The name of the heap in a slot.
    pub fn heap_name(&self, slot: u32) -> &Name {
        &self.heaps[slot as usize].name
    }

    /// The slot of the heap that holds an item.
    pub fn heap_of(&self, item: u32) -> u32 {
        self.sets[self.item(item).set as usize].heap
    }

    #[inline]
    fn queue(&self, heap: u32) -> &ItemQueue {
        &self.sets[self.heaps[heap as usize].set as usize].items
    }

    /// The number of items in a heap.
    #[inline]
    pub fn len_of(&self, heap: u32) -> usize {
        self.queue(heap).len()
    }

    /// The slot of a heap's least item. Of equal keys that is the one inserted first, unless a `tie` line names another.
    #[inline]
    pub fn least(&self, heap: u32) -> Option<u32> {
        let earliest = self.queue(heap).least()?;
        let is_tied =
            |&slot: &u32| self.heap_of(slot) == heap && self.item(slot).key == self.item(earliest).key;
        Some(self.tie_winner.filter(is_tied).unwrap_or(earliest))
    }

    /// The slots of a heap's items, in no order.
    pub fn members(&self, heap: u32) -> impl Iterator<Item = u32> + '_ {
        self.queue(heap).entries().filter(|&entry| is_current(&self.items, entry)).map(|entry| entry.slot)
    }

    #[inline]
    fn slot_named(&self, name: &str) -> Option<u32> {
        self.item_slots.find(self.hasher.hash_one(name), |&slot| self.item(slot).name == name).copied()
    }

    /// Whether an item with this name is in a heap.
    pub fn has_item(&self, name: &str) -> bool {
        self.slot_named(name).is_some()
    }

    /// The slot of a live item.
    pub fn find_item(&self, name: &str) -> Result<u32> {
        let missing =
            || Error::new(format!("no item {} is in a heap: it was not inserted, or has left", quoted(name)));
        self.slot_named(name).ok_or_else(missing)
    }

    /// The slot of a heap.
    #[inline]
    pub fn find_heap(&self, name: &str) -> Result<u32> {
        // Most traces have one heap, and need no lookup for it.
        if self.heaps.len() == 1 && self.heaps[0].name == name {
            return Ok(0);
        }
        let missing = || Error::new(format!("no heap {}: it was not made, or was melded away", quoted(name)));
        self.heap_slots.get(name).copied().ok_or_else(missing)
    }

    /// Carries out an operation, or says why it is illegal and changes nothing.
    pub fn apply(&mut self, op: &Op) -> Result<Effect> {
        let (item, heap) = match op {
            Op::MakeHeap { heap } => (None, self.make_heap(heap)?),
            Op::Insert { item, key, heap } => {
                let heap = self.find_heap(heap)?;
                (Some(self.insert(item, *key, heap)?), heap)
            }
            Op::FindMin { heap } => {
                let heap = self.find_heap(heap)?;
                (self.least(heap), heap)
            }
            Op::DeleteMin { heap } => {
                let heap = self.find_heap(heap)?;
                (self.least(heap).map(|slot| self.forget(slot)), heap)
            }
            Op::DecreaseKey { item: name, key } => {
                let slot = self.find_item(name)?;
                let item = &mut self.items[slot as usize];
                if *key > item.key {
                    bail!("the new key {key} of item {} is larger than its key {}", quoted(name), item.key);
                }
                let set = &mut self.sets[item.set as usize];
                if *key < item.key {
                    item.key = *key;
                    set.items.add(QueueEntry::new(item.order(), slot));
                    set.items.outdate_one(|entry| is_current(&self.items, entry));
                }
                (Some(slot), set.heap)
            }
            Op::Delete { item } => {
                let slot = self.find_item(item)?;
                (Some(self.forget(slot)), self.heap_of(slot))
            }
            Op::Meld { heap, other } => return self.meld(self.find_heap(heap)?, self.find_heap(other)?),
            Op::Match { pair: [one, other] } => {
                if one == other {
                    bail!("the item {} cannot be matched with itself", quoted(one));
                }
                let slot = self.find_item(one)?;
                self.find_item(other)?;
                (None, self.heap_of(slot))
            }
            Op::Tie { item } => {
                let slot = self.find_item(item)?;
                self.tie_winner = Some(slot);
                (None, self.heap_of(slot))
            }
        };
        Ok(Effect { item, heap, other: heap })
    }

    fn make_heap(&mut self, name: &Name) -> Result<u32> {
        if self.heap_slots.contains_key(name) {
            bail!("the heap {} exists already", quoted(name));
        }
        if self.heap_count() == MAX_LIVE {
            bail!("more heaps at one time than the limit of {MAX_LIVE}");
        }
        let slot = self.free_heaps.pop().unwrap_or_else(|| {
            self.heaps.push(NamedHeap { name: MAIN, set: self.sets.len() as u32 });
            self.sets.push(ModelHeap::default());
            self.heaps.len() as u32 - 1
        });
        self.heaps[slot as usize].name = name.clone();
        self.sets[self.heaps[slot as usize].set as usize].heap = slot;
        self.heap_slots.insert(name.clone(), slot);
        Ok(slot)
    }

    fn insert(&mut self, name: &Name, key: Key, heap: u32) -> Result<u32> {
        if self.total() == MAX_LIVE {
            bail!("more items at one time than the limit of {MAX_LIVE}");
        }
        if self.slot_named(name).is_some() {
            bail!("the item {} is in a heap already", quoted(name));
        }
        let slot = self.free_items.pop().unwrap_or(self.items.len() as u32);
        let set = self.heaps[heap as usize].set;
        let item = ModelItem { name: name.clone(), key, serial: self.inserted, set, is_live: true };
        self.inserted += 1;
        self.sets[set as usize].items.add(QueueEntry::new(item.order(), slot));
        put(&mut self.items, slot, item);
        let hash_of = |&slot: &u32| self.hasher.hash_one(self.items[slot as usize].name.as_str());
        self.item_slots.insert_unique(hash_of(&slot), slot, hash_of);
        Ok(slot)
    }

    /// Takes an item out of its heap, frees its name and slot, and returns the slot. The record stays, for the caller to read.
    fn forget(&mut self, slot: u32) -> u32 {
        self.tie_winner.take_if(|winner| *winner == slot);
        let item = &mut self.items[slot as usize];
        item.is_live = false;
        if let Ok(entry) =
            self.item_slots.find_entry(self.hasher.hash_one(item.name.as_str()), |&own| own == slot)
        {
            entry.remove();
        }
        self.sets[item.set as usize].items.outdate_one(|entry| is_current(&self.items, entry));
        self.free_items.push(slot);
        slot
    }

    fn meld(&mut self, heap: u32, other: u32) -> Result<Effect> {
        if heap == other {
            bail!("the heap {} cannot be melded with itself", quoted(self.heap_name(heap)));
        }
        let mut sets = [self.heaps[heap as usize].set, self.heaps[other as usize].set];
        sets.sort_by_key(|&set| self.sets[set as usize].items.len());
        let [small, large] = sets;
        // Only the smaller set moves, so a meld takes time in proportion to the smaller heap.
        for entry in std::mem::take(&mut self.sets[small as usize].items).entries() {
            if is_current(&self.items, entry) {
                self.items[entry.slot as usize].set = large;
                self.sets[large as usize].items.add(entry);
            }
        }
        self.sets[large as usize].heap = heap;
        self.heaps[heap as usize].set = large;
        self.heaps[other as usize].set = small;
        self.heap_slots.remove(&self.heaps[other as usize].name);
        self.free_heaps.push(other);
        Ok(Effect { item: None, heap, other })
    }
}
