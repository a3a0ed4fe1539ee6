//! Writes traces that use only the operations that a heap has, and in which no two keys are equal by accident.

use rand::{RngExt, SeedableRng};

use crate::check::forests::test_case::Random;
use crate::check::workloads::moves::Player;
use crate::check::workloads::restrictions::Restrictions;
use crate::error::Result;
use crate::heap::event::OpKind;
use crate::trace::model::ModelItem;
use crate::trace::{MAIN, Name, Op, Sink, numbered};

/// What a family's trace is made from.
#[derive(Clone, Copy)]
pub struct TraceRequest<'a> {
    /// The most items that it may have at one time, or for some adversaries the rank to reach.
    pub size: usize,
    /// The seed of its random choices.
    pub seed: u64,
    /// What it must do without.
    pub restrictions: &'a Restrictions,
}

/// A key is a *level* times this, plus its item's number. So keys differ, and sort by level.
const LEVEL: i64 = 1 << 26;
/// The levels of random keys lie below this.
const LEVELS: i64 = 1 << 30;

/// A trace that is being written. An operation that the heap lacks, or that has no item or no room, is left out.
pub struct TraceWriter<'a> {
    /// The source of random choices.
    pub random: Random,
    /// The items that have been inserted. They are numbered from 1.
    pub inserted: i64,
    request: TraceRequest<'a>,
    player: Player,
    sink: Sink<'a>,
}

impl<'a> TraceWriter<'a> {
    /// An empty trace.
    pub fn new(request: TraceRequest<'a>, sink: Sink<'a>) -> Self {
        let random = Random::seed_from_u64(request.seed);
        Self { random, inserted: 0, request, player: Player::default(), sink }
    }

    /// Whether the heap has an operation.
    pub fn has(&self, operation: OpKind) -> bool {
        !self.request.restrictions.lacks(operation)
    }

    /// The number of items in all heaps.
    pub fn items(&self) -> usize {
        self.player.items()
    }

    /// Adds a legal line, if the heap has its operation.
    pub fn write(&mut self, op: Op) -> Result<()> {
        if op.kind().is_some_and(|kind| !self.has(kind)) {
            return Ok(());
        }
        self.player.follow(&op);
        (self.sink)(op)
    }

    fn item(&self, name: &Name) -> Option<&ModelItem> {
        let model = self.player.model();
        model.find_item(name).ok().map(|slot| model.item(slot))
    }

    /// Whether an item is in a heap.
    pub fn is_live(&self, item: &Name) -> bool {
        self.item(item).is_some()
    }

    /// An item's key.
    pub fn key_of(&self, item: &Name) -> Option<i64> {
        self.item(item).map(|item| item.key.to_integer().unwrap_or_default() as i64)
    }

    /// The level of an item's key.
    pub fn level_of(&self, item: &Name) -> Option<i64> {
        self.key_of(item).map(|key| key.div_euclid(LEVEL))
    }

    /// The item of least key in a heap.
    pub fn least(&self, heap: &Name) -> Option<Name> {
        let model = self.player.model();
        model.least(model.find_heap(heap).ok()?).map(|slot| model.item(slot).name.clone())
    }

    /// A level just below that of every item in a heap.
    pub fn below_all(&self, heap: &Name) -> i64 {
        self.least(heap).and_then(|least| self.level_of(&least)).unwrap_or(0) - 1
    }

    /// The live items, in no useful order.
    pub fn live(&self) -> impl Iterator<Item = &ModelItem> {
        (0..self.items()).map(|place| self.player.item_at(place))
    }

    /// A random live item.
    pub fn any_item(&mut self) -> Option<Name> {
        let place = self.random.random_range(0..self.items().max(1));
        (self.items() > 0).then(|| self.player.item_at(place).name.clone())
    }

    /// Inserts an item with exactly this key. Returns its name, which is not live if there was no room.
    pub fn insert_key(&mut self, key: i64, heap: &Name) -> Result<Name> {
        let item = numbered(self.inserted + 1);
        if self.items() < self.request.size {
            self.inserted += 1;
            self.write(Op::Insert { item: item.clone(), key: key.into(), heap: heap.clone() })?;
        }
        Ok(item)
    }

    /// Inserts an item at a level.
    pub fn insert_at(&mut self, level: i64, heap: &Name) -> Result<Name> {
        self.insert_key(level * LEVEL + self.inserted, heap)
    }

    /// Inserts an item at a random level.
    pub fn insert(&mut self, heap: &Name) -> Result<Name> {
        let level = self.random.random_range(0..LEVELS);
        self.insert_at(level, heap)
    }

    /// Inserts so many items at random levels.
    pub fn inserts(&mut self, count: usize, heap: &Name) -> Result<()> {
        (0..count).try_for_each(|_| self.insert(heap).map(drop))
    }

    /// Lowers an item's key to a level, or leaves the key as it is if that level is higher.
    pub fn decrease_to(&mut self, item: Option<Name>, level: i64) -> Result<()> {
        let Some((key, item)) = item.and_then(|item| Some((self.key_of(&item)?, item))) else {
            return Ok(());
        };
        let lower = key.min(level * LEVEL + key.rem_euclid(LEVEL));
        self.write(Op::DecreaseKey { item, key: lower.into() })
    }

    /// Lowers an item's key by so many levels.
    pub fn decrease_by(&mut self, item: Option<Name>, levels: i64) -> Result<()> {
        let level = item.as_ref().and_then(|item| self.level_of(item)).unwrap_or(0);
        self.decrease_to(item, level - levels)
    }

    /// Lowers an item's key by a random amount, up to half the range of random keys.
    pub fn decrease(&mut self, item: Option<Name>) -> Result<()> {
        let levels = self.random.random_range(1..LEVELS / 2);
        // The minimum may be decreased millions of times, and its key must not overflow.
        let is_far_down = item.as_ref().and_then(|item| self.level_of(item)) < Some(-LEVELS);
        self.decrease_by(item, if is_far_down { 1 } else { levels })
    }

    /// Deletes an item.
    pub fn delete(&mut self, item: Option<Name>) -> Result<()> {
        item.filter(|item| self.is_live(item)).map_or(Ok(()), |item| self.write(Op::Delete { item }))
    }

    /// Asks for the minimum of a heap.
    pub fn find_min(&mut self, heap: &Name) -> Result<()> {
        self.write(Op::FindMin { heap: heap.clone() })
    }

    /// Deletes the minimum of a heap so many times.
    pub fn delete_mins(&mut self, count: usize, heap: &Name) -> Result<()> {
        (0..count).try_for_each(|_| self.write(Op::DeleteMin { heap: heap.clone() }))
    }

    /// Makes a heap with this name, and returns the name. Without meld it returns `main`.
    pub fn make_heap(&mut self, name: &str) -> Result<Name> {
        self.write(Op::MakeHeap { heap: name.into() })?;
        Ok(if self.has(OpKind::Meld) { name.into() } else { MAIN })
    }

    /// Melds one heap into another.
    pub fn meld(&mut self, heap: &Name, other: &Name) -> Result<()> {
        self.write(Op::Meld { heap: heap.clone(), other: other.clone() })
    }

    /// Empties `main`, which shows any item that was lost, and deletes once more, which shows any that was doubled.
    pub fn drain(&mut self) -> Result<()> {
        self.delete_mins(self.items() + 1, &MAIN)
    }
}
