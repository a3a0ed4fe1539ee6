//! Operations that are legal in any state, for fuzzers, property tests and random mixes.

use crate::heap::variants::Heap;
use crate::trace::model::{Model, ModelItem, put};
use crate::trace::{MAIN, Name, Op, lettered, numbered};

/// An operation that is legal in any state, so that any list of them is a case for a property test or a fuzzer.
///
/// Its item and its heaps are taken modulo those that exist, and heap 0 is the first. A move that needs an item or a
/// second heap, when there is none, is a find-min. It implements [`arbitrary::Arbitrary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, arbitrary::Arbitrary)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line covers its fields")]
pub enum Move {
    /// Makes a heap.
    MakeHeap,
    /// Inserts a new item with `key` into `heap`.
    Insert { heap: u8, key: i32 },
    /// Finds the minimum of `heap`.
    FindMin { heap: u8 },
    /// Deletes the minimum of `heap`.
    DeleteMin { heap: u8 },
    /// Lowers the key of `item` `by` so much.
    Decrease { item: u32, by: u32 },
    /// Deletes `item`.
    Delete { item: u32 },
    /// Melds `other` into `heap`.
    Meld { heap: u8, other: u8 },
}

impl Move {
    /// The move itself or, if the heap has no key decrease, an insert or a delete-min in its place.
    pub(crate) fn suited_to(self, heap: &Heap) -> Self {
        match self {
            Self::Decrease { item, by } | Self::Delete { item: item @ by }
                if !heap.profile().has_decrease_key =>
            {
                if item % 2 == 0 {
                    Self::Insert { heap: 0, key: by as i32 }
                } else {
                    Self::DeleteMin { heap: 0 }
                }
            }
            _ => self,
        }
    }
}

/// Turns moves into the operations of a legal trace.
#[derive(Clone)]
pub struct Player {
    model: Model,
    /// The slots of the live items.
    live: Vec<u32>,
    /// For each slot, its place in `live`, so that an item can leave in constant time.
    places: Vec<usize>,
    heaps: Vec<Name>,
    /// The number of names given out, which makes the next name new.
    named: u64,
}

impl Default for Player {
    fn default() -> Self {
        Self { model: Model::default(), live: Vec::new(), places: Vec::new(), heaps: vec![MAIN], named: 0 }
    }
}

impl Player {
    /// The number of live items.
    pub fn items(&self) -> usize {
        self.live.len()
    }

    /// The live item at a place below [`Self::items`].
    pub fn item_at(&self, place: usize) -> &ModelItem {
        self.model.item(self.live[place])
    }

    /// The heaps as they are now.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The number of heaps.
    pub fn heaps(&self) -> usize {
        self.heaps.len()
    }

    /// The operation that a move stands for now. One that needs an item or a second heap, when
    /// there is none, stands for a find-min.
    pub fn play(&mut self, step: Move) -> Op {
        let heap_at = |index: u8| self.heaps[usize::from(index) % self.heaps.len()].clone();
        let item_at = |index: u32| self.item_at(index as usize % self.live.len());
        let op = match step {
            Move::MakeHeap => Op::MakeHeap { heap: lettered('q', self.named) },
            Move::Insert { heap, key } => {
                Op::Insert { item: numbered(self.named), key: key.into(), heap: heap_at(heap) }
            }
            Move::FindMin { heap } => Op::FindMin { heap: heap_at(heap) },
            Move::DeleteMin { heap } => Op::DeleteMin { heap: heap_at(heap) },
            Move::Decrease { item, by } if !self.live.is_empty() => {
                let item = item_at(item);
                let old = item.key.to_f64() as i64;
                // Down to -2^53 a key passes through a double without rounding.
                let key = (old - i64::from(by)).max(-1 << 53);
                Op::DecreaseKey { item: item.name.clone(), key: key.into() }
            }
            Move::Delete { item } if !self.live.is_empty() => Op::Delete { item: item_at(item).name.clone() },
            Move::Meld { heap, other } if self.heaps.len() > 1 => {
                // `main` is never melded away, so there is always a heap to act on.
                let other = self.heaps[1 + usize::from(other) % (self.heaps.len() - 1)].clone();
                Op::Meld { heap: Some(heap_at(heap)).filter(|heap| *heap != other).unwrap_or(MAIN), other }
            }
            _ => Op::FindMin { heap: MAIN },
        };
        self.follow(&op);
        op
    }

    /// Takes note of a legal operation with whole keys.
    pub fn follow(&mut self, op: &Op) {
        let item = self.model.apply(op).ok().and_then(|effect| effect.item);
        match (op, item) {
            (Op::MakeHeap { heap }, _) => {
                self.heaps.push(heap.clone());
                self.named += 1;
            }
            (Op::Meld { other, .. }, _) => self.heaps.retain(|heap| heap != other),
            (Op::Insert { .. }, Some(slot)) => {
                put(&mut self.places, slot, self.live.len());
                self.live.push(slot);
                self.named += 1;
            }
            (Op::DeleteMin { .. } | Op::Delete { .. }, Some(slot)) => {
                let place = self.places[slot as usize];
                self.live.swap_remove(place);
                if let Some(&moved) = self.live.get(place) {
                    self.places[moved as usize] = place;
                }
            }
            _ => {}
        }
    }
}
