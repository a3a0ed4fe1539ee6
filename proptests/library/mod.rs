//! Drives the library's heaps through their public API, and holds them to a model after every call.
//! The property suite and the fuzz target `library` share it.

mod driver;
mod items;
mod subjects;

use arbitrary::Arbitrary;

pub use driver::run;
pub use subjects::{Container, Rule};

/// One call. Every sequence of calls can be run: one that a container does not offer is skipped.
///
/// A fuzz seed names a variant by its share of the range of `u32`, so a new one changes what the seeds mean.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Call {
    /// Pushes one item.
    Push { heap: Pick, key: i8 },
    /// Pushes up to 15 items whose keys are `step` apart, so that few calls make large trees.
    PushMany { heap: Pick, count: u8, step: i8 },
    /// Pops an item of least key.
    Pop { heap: Pick },
    /// Lowers a key. A negative `by` asks for an increase, which must be refused.
    DecreaseKey { item: Pick, by: i8 },
    /// Removes any item.
    Remove { item: Pick },
    /// Adds a heap to a pool.
    MakeHeap,
    /// Melds two heaps of a pool.
    Meld { heap: Pick, other: Pick },
    /// Drops every item of the oldest heap.
    Clear,
    /// Goes on with a clone, to which all earlier handles and heap ids are foreign.
    Clone,
    /// In the next call, a comparison panics once `after` others have gone well.
    PanicInComparison { after: u8 },
    /// In the next call, the drop of a key or a value panics once `after` others have gone well.
    PanicInDrop { after: u8 },
    /// In the next call, the predicate of `retain` panics once it has answered `after` times.
    PanicInPredicate { after: u8 },
    /// Adds `by` to a key.
    ChangeKey { item: Pick, by: i8 },
    /// Keeps the items whose value, modulo 8, is the place of a set bit in `mask`.
    Retain { heap: Pick, mask: u8 },
    /// Takes up to `count` items from `drain_sorted`.
    Drain { heap: Pick, count: u8 },
    /// Pushes up to 15 items with `extend`.
    Extend { heap: Pick, count: u8 },
    /// Drops a heap of a pool with its items.
    RemoveHeap { heap: Pick },
    /// Makes room for more items.
    Reserve { additional: u8 },
    /// Turns a copy of a heap's items into an `RpHeap`, and that into a sorted `Vec`.
    Convert { heap: Pick },
}

/// Chooses a handle or a heap id. Most values choose a live one, and the highest a stale or foreign one.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Pick(pub u8);

impl Pick {
    const FIRST_DEAD: u8 = 224;

    /// One of `live`, or for the highest values one of `dead`, which is never empty.
    fn among<T: Copy>(self, live: &[T], dead: &[T]) -> T {
        let choices = if self.0 < Self::FIRST_DEAD && !live.is_empty() { live } else { dead };
        choices[usize::from(self.0) % choices.len()]
    }
}

/// The hard cases that a run can meet. The suite requires its runs to meet them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    MeldOfTwoHeapsWithItems,
    PanicInMeld,
    PanicInDeletion,
    PanicInClear,
    PanicInRaise,
    PanicInRetain,
    PanicInRemoveHeap,
    RaiseOfLeastKey,
    ReserveOfFreedRoom,
    StaleHandle,
    ForeignHandle,
    KeyIncrease,
    NoSuchHeap,
    SelfMeld,
}
