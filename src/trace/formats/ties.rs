//! Working out which of several equal keys the producer of a DIMACS-5 trace removed.
//!
//! A `dmn` line names no item. It is first given the earliest inserted of the least items, as in a text trace.
//! A later line can contradict that, by decreasing the key of an item that has left or by inserting the name of
//! one that has not. The removals of that key are then dealt out anew, along an augmenting path in the matching
//! of removals to items. So operations are held back until no line can change the removals among them.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;

use crate::error::{Result, bail, quoted};
use crate::trace::model::Model;
use crate::trace::{Key, MAIN, Name, Op, Take};

/// The most operations that are held back. It bounds the memory; a tie further back stays as it is.
const MAX_HELD: usize = 2_000_000;

/// An item, from its insertion to its removal.
#[derive(Clone)]
struct TiedItem {
    name: Name,
    key: Key,
    /// The line of its insertion.
    inserted: u64,
    /// The last line that names it. It cannot have left before.
    named: u64,
}

/// A `dmn`, with the item that it is now thought to remove.
struct Removal {
    line: u64,
    item: TiedItem,
}

/// An operation that is held back.
enum HeldOperation {
    Plain(Op),
    /// The oldest removal of this key.
    Removal(Key),
}

/// Where the latest item of a name is thought to be.
enum Whereabouts {
    ItemQueue(TiedItem),
    /// Gone by the removal of this key on this line, which is still held back.
    Removed {
        key: Key,
        line: u64,
    },
}

/// A queue whose recent removals can be revised.
#[derive(Default)]
pub struct Ties {
    /// The names in the queue, by key and line of insertion.
    queue: BTreeMap<(Key, u64), Name>,
    places: HashMap<Name, Whereabouts>,
    /// The removals that are held back, by key, oldest first.
    removals: HashMap<Key, VecDeque<Removal>>,
    held: VecDeque<(u64, HeldOperation)>,
    /// What a reader of the released operations holds.
    released: Model,
    /// Whether a removal had to be released while it was still open.
    has_met_limit: bool,
    /// The line and item of the first released removal that a text trace would have made otherwise.
    pub first_departure: Option<(u64, Name)>,
}

impl Ties {
    /// The number of items in the queue.
    pub fn total(&self) -> usize {
        self.queue.len()
    }

    /// Inserts an item. If its name is in use, that item must have left in a tie.
    pub fn insert(&mut self, line: u64, name: Name, key: Key) -> Result<()> {
        if let Some(Whereabouts::ItemQueue(old)) = self.places.get(&name)
            && self.remove_earlier(old.clone()).is_none()
        {
            bail!("the item {} is in a heap already{}", quoted(&name), self.limit_note());
        }
        self.enqueue(TiedItem { name: name.clone(), key, inserted: line, named: line });
        self.held.push_back((line, HeldOperation::Plain(Op::Insert { item: name, key, heap: MAIN })));
        Ok(())
    }

    /// Gives an item the key that `new_key` makes of its old one. If it has left, another must have in its place.
    pub fn decrease(&mut self, line: u64, name: Name, new_key: impl FnOnce(Key) -> Key) -> Result<()> {
        let found = match self.places.get(&name) {
            Some(Whereabouts::ItemQueue(item)) => Some(item.clone()),
            Some(&Whereabouts::Removed { key, line }) => self.take_back(key, line),
            None => None,
        };
        let Some(item) = found else {
            bail!(
                "no item {} is in a heap: it was not inserted, or has left{}",
                quoted(&name),
                self.limit_note()
            );
        };
        let key = new_key(item.key);
        if key > item.key {
            bail!("the new key {key} of item {} is larger than its key {}", quoted(&name), item.key);
        }
        self.queue.remove(&(item.key, item.inserted));
        self.enqueue(TiedItem { key, named: line, ..item });
        self.held.push_back((line, HeldOperation::Plain(Op::DecreaseKey { item: name, key })));
        Ok(())
    }

    /// Notes a find-min.
    pub fn find_min(&mut self, line: u64) {
        self.held.push_back((line, HeldOperation::Plain(Op::FindMin { heap: MAIN })));
    }

    /// Removes the earliest inserted of the least items, for now.
    pub fn delete_min(&mut self, line: u64) {
        let Some(Whereabouts::ItemQueue(item)) =
            self.queue.pop_first().and_then(|(_, name)| self.places.remove(&name))
        else {
            return self.held.push_back((line, HeldOperation::Plain(Op::DeleteMin { heap: MAIN })));
        };
        self.places.insert(item.name.clone(), Whereabouts::Removed { key: item.key, line });
        self.held.push_back((line, HeldOperation::Removal(item.key)));
        self.removals.entry(item.key).or_default().push_back(Removal { line, item });
    }

    /// Passes on the operations that no later line can change.
    pub fn release_settled(&mut self, take: Take<'_>) -> Result<()> {
        while let Some((_, held)) = self.held.front() {
            // A revision exchanges a removed item for one of the same key that is still in the queue.
            let is_open = matches!(held, &HeldOperation::Removal(key) if self.tied_before(key, u64::MAX).next().is_some());
            if is_open && self.held.len() <= MAX_HELD {
                break;
            }
            self.has_met_limit |= is_open;
            self.release_one(take)?;
        }
        Ok(())
    }

    /// Passes on every operation that is held back.
    pub fn release_all(&mut self, take: Take<'_>) -> Result<()> {
        (0..self.held.len()).try_for_each(|_| self.release_one(take))
    }

    fn release_one(&mut self, take: Take<'_>) -> Result<()> {
        let Some((line, held)) = self.held.pop_front() else { return Ok(()) };
        let op = match held {
            HeldOperation::Plain(op) => op,
            HeldOperation::Removal(key) => self.settle_oldest(key),
        };
        let taken = self.released.apply(&op).and_then(|_| take(line, op));
        // Whoever has refused an operation gets no later one.
        taken.map_err(|error| error.on_line(line)).inspect_err(|_| self.held.clear())
    }

    /// Makes the oldest removal of a key final, and returns its operation.
    fn settle_oldest(&mut self, key: Key) -> Op {
        let removals = self.removals.get_mut(&key).expect("a held removal is listed");
        let Removal { line, item } = removals.pop_front().expect("no list is empty");
        if removals.is_empty() {
            self.removals.remove(&key);
        }
        if is_removed_on(&self.places, &item, line) {
            self.places.remove(&item.name);
        }
        let least = self.released.least(0).map(|slot| &self.released.item(slot).name);
        if least == Some(&item.name) {
            return Op::DeleteMin { heap: MAIN };
        }
        self.first_departure.get_or_insert_with(|| (line, item.name.clone()));
        Op::Delete { item: item.name }
    }

    fn enqueue(&mut self, item: TiedItem) {
        self.queue.insert((item.key, item.inserted), item.name.clone());
        self.places.insert(item.name.clone(), Whereabouts::ItemQueue(item));
    }

    /// The items in the queue that have this key, and have not been named since `line`.
    fn tied_before(&self, key: Key, line: u64) -> impl Iterator<Item = &TiedItem> {
        self.queue.range((key, 0)..(key, line)).filter_map(move |(_, name)| match &self.places[name] {
            Whereabouts::ItemQueue(item) if item.named < line => Some(item),
            _ => None,
        })
    }

    /// Returns the item of the removal on `line`, after giving that removal another one, if there is any.
    fn take_back(&mut self, key: Key, line: u64) -> Option<TiedItem> {
        let removals = self.removals.get(&key)?;
        let mut vacant = removals.partition_point(|removal| removal.line < line);
        // If no item in the queue was there in time, a later removal hands its item over and is vacant in turn.
        let mut path = vec![vacant];
        let substitute = loop {
            let line = removals[vacant].line;
            if let Some(item) = self.tied_before(key, line).next() {
                break item.clone();
            }
            vacant = (vacant + 1..removals.len()).find(|&later| removals[later].item.named < line)?;
            path.push(vacant);
        };
        path.reverse();
        Some(self.shift(substitute, &path))
    }

    /// Gives an item of the queue to a past removal, and puts another item back, if that is possible.
    fn remove_earlier(&mut self, item: TiedItem) -> Option<()> {
        let removals = self.removals.get(&item.key)?;
        // An item whose name was used again cannot come back, but may move to a still earlier removal.
        let mut path = Vec::new();
        let mut reach = item.named;
        // The removal in reach whose item reaches furthest back.
        let mut furthest: Option<usize> = None;
        for (index, removal) in removals.iter().enumerate().rev() {
            if removal.line < reach {
                let step = furthest.take()?;
                reach = Some(removals[step].item.named).filter(|&named| named < removal.line)?;
                path.push(step);
            }
            if is_removed_on(&self.places, &removal.item, removal.line) {
                path.push(index);
                let returned = self.shift(item, &path);
                self.enqueue(returned);
                return Some(());
            }
            if furthest.is_none_or(|other| removal.item.named < removals[other].item.named) {
                furthest = Some(index);
            }
        }
        None
    }

    /// Takes an item out of the queue and gives it to the first removal of `path`, whose item goes to the
    /// second, and so on. Returns the item of the last.
    fn shift(&mut self, mut item: TiedItem, path: &[usize]) -> TiedItem {
        let key = item.key;
        self.queue.remove(&(key, item.inserted));
        let removals = self.removals.get_mut(&key).expect("the path lies in this list");
        let mut is_latest_of_name = true;
        for &index in path {
            let removal = &mut removals[index];
            let next_is_latest = is_removed_on(&self.places, &removal.item, removal.line);
            if is_latest_of_name {
                self.places.insert(item.name.clone(), Whereabouts::Removed { key, line: removal.line });
            }
            item = std::mem::replace(&mut removal.item, item);
            is_latest_of_name = next_is_latest;
        }
        item
    }

    fn limit_note(&self) -> String {
        if self.has_met_limit {
            format!("; a tie is followed only {MAX_HELD} operations back")
        } else {
            String::new()
        }
    }
}

/// Whether the item that the removal on `line` took is still the latest of its name.
fn is_removed_on(places: &HashMap<Name, Whereabouts>, item: &TiedItem, line: u64) -> bool {
    matches!(places.get(&item.name), Some(&Whereabouts::Removed { line: latest, .. }) if latest == line)
}
