//! Families of traces that are run at rising sizes. No line in them depends on a tie-break.

use compact_str::format_compact;
use rand::{RngExt, SeedableRng};

use super::adversaries;
use crate::check::forests::test_case::Random;
use crate::check::workloads::fibonacci::stars_in_passes;
use crate::error::Result;
use crate::heap::variants::Heap;
use crate::trace::model::Model;
use crate::trace::{MAIN, Name, Op, Sink, numbered};

/// The sizes at which a family is run.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Sizes {
    /// Numbers of items, each four times the one before, up to the largest heap divided by this number.
    /// A family that takes many operations for an item stays smaller.
    Items { divisor: usize },
    /// Ranks to reach, each with its number of items. The last takes long, so it is run only on suspicion.
    Ranks(&'static [(usize, usize)]),
}

/// The heaps that a family is built against. A heap that shows no nodes could be any.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Any,
    Fibonacci,
    HalfTrees,
}

/// Traces of one kind, at any size.
pub struct Workload {
    /// Its name in reports.
    pub name: &'static str,
    /// What its traces do, in words that follow "on".
    pub about: &'static str,
    /// The sizes at which it is run.
    pub sizes: Sizes,
    /// The size at which every operation is looked at, beside the random traces.
    pub small_size: usize,
    target: Target,
    /// Streams the trace of a size and a seed.
    pub generate: fn(usize, u64, Sink<'_>) -> Result<()>,
}

const STARS: Sizes = Sizes::Ranks(&[(3, 12), (6, 30), (12, 93), (24, 327), (48, 1227), (96, 4755)]);

/// All families.
pub const WORKLOADS: &[Workload] = &[
    Workload {
        name: "mixed",
        about: "random operations and then a sort",
        sizes: Sizes::Items { divisor: 1 },
        small_size: 30,
        target: Target::Any,
        generate: mixed,
    },
    Workload {
        name: "many-roots",
        about: "inserts, find-mins and key decreases before the first deletion",
        sizes: Sizes::Items { divisor: 1 },
        small_size: 20,
        target: Target::Any,
        generate: many_roots,
    },
    Workload {
        name: "rising-keys",
        about: "inserts in rising order",
        sizes: Sizes::Items { divisor: 2 },
        small_size: 20,
        target: Target::Any,
        generate: |size, _, sink| in_order(size, 1, sink),
    },
    Workload {
        name: "falling-keys",
        about: "inserts in falling order",
        sizes: Sizes::Items { divisor: 2 },
        small_size: 20,
        target: Target::Any,
        generate: |size, _, sink| in_order(size, -1, sink),
    },
    Workload {
        name: "equal-keys",
        about: "items that share three keys",
        sizes: Sizes::Items { divisor: 4 },
        small_size: 30,
        target: Target::Any,
        generate: equal_keys,
    },
    Workload {
        name: "melds",
        about: "melds of full and empty heaps",
        sizes: Sizes::Items { divisor: 4 },
        small_size: 12,
        target: Target::Any,
        generate: melds,
    },
    Workload {
        name: "thinnest-tree",
        about: "the thinnest tree of its rank",
        sizes: Sizes::Items { divisor: 16 },
        small_size: 89,
        target: Target::Any,
        generate: |size, _, sink| adversaries::thinnest_tree(size, sink),
    },
    Workload {
        name: "marked-path",
        about: "a long path of marked nodes",
        sizes: Sizes::Items { divisor: 4 },
        small_size: 40,
        target: Target::Fibonacci,
        generate: |size, _, sink| adversaries::marked_path(size, sink),
    },
    Workload {
        name: "path-of-equal-ranks",
        about: "a long path of nodes of one rank",
        sizes: Sizes::Items { divisor: 4 },
        small_size: 40,
        target: Target::HalfTrees,
        generate: |size, _, sink| adversaries::path_of_equal_ranks(size, sink),
    },
    Workload {
        name: "stars",
        about: "trees that key decreases have stripped to a root and its leaves",
        sizes: STARS,
        small_size: 5,
        target: Target::Fibonacci,
        generate: |rank, _, sink| stars_in_passes(rank, |_| 1, sink),
    },
    Workload {
        name: "stars-in-one-pass",
        about: "half trees that key decreases have stripped to a root and its leaves",
        sizes: STARS,
        small_size: 5,
        target: Target::HalfTrees,
        generate: |rank, _, sink| stars_in_passes(rank, |links| links, sink),
    },
    Workload {
        name: "stars-by-deletes",
        about: "trees that deletes have stripped to a root and its leaves",
        sizes: Sizes::Ranks(&[(3, 20), (5, 50), (8, 140), (13, 490), (21, 1820), (34, 7220)]),
        small_size: 3,
        target: Target::Fibonacci,
        generate: |rank, _, sink| adversaries::stars_by_deletes(rank, sink),
    },
];

/// The fewest items of a rung.
const LEAST_SIZE: usize = 20;
/// The most rungs of a family. Each starts the program anew, and the small traces cover what lies below.
const MOST_SIZES: usize = 5;

impl Workload {
    /// Whether it is worth running on a heap of this kind, or of an unknown one.
    pub fn suits(&self, heap: Option<&Heap>) -> bool {
        match (self.target, heap) {
            (Target::Any, _) | (_, None) => true,
            (target, Some(Heap::Fibonacci(_))) => target == Target::Fibonacci,
            (target, Some(heap)) => target == Target::HalfTrees && heap.profile().has_decrease_key,
        }
    }

    /// Its sizes in rising order, as far as they keep a heap within so many items.
    pub fn ladder(&self, largest_heap: usize) -> Vec<usize> {
        match self.sizes {
            Sizes::Items { divisor } => {
                let falling = std::iter::successors(Some(largest_heap / divisor), |size| Some(size / 4));
                let mut sizes =
                    Vec::from_iter(falling.take_while(|&size| size >= LEAST_SIZE).take(MOST_SIZES));
                sizes.reverse();
                sizes
            }
            Sizes::Ranks(ranks) => {
                ranks.iter().filter(|&&(_, items)| items <= largest_heap).map(|&(rank, _)| rank).collect()
            }
        }
    }

    /// Whether this size is run only on suspicion.
    pub fn takes_long_at(&self, size: usize) -> bool {
        matches!(self.sizes, Sizes::Ranks([.., (last, _)]) if *last == size)
    }
}

/// Writes a trace with random keys, no two of them equal.
struct Writer<'a> {
    model: Model,
    random: Random,
    inserted: i64,
    sink: Sink<'a>,
}

impl<'a> Writer<'a> {
    /// The low bits of a key are its item's number.
    const STEP: i64 = 1 << 26;

    fn new(seed: u64, sink: Sink<'a>) -> Self {
        Self { model: Model::default(), random: Random::seed_from_u64(seed), inserted: 0, sink }
    }

    fn write(&mut self, op: Op) -> Result<()> {
        self.model.apply(&op)?;
        (self.sink)(op)
    }

    fn insert_key(&mut self, key: i64, heap: &Name) -> Result<()> {
        self.inserted += 1;
        self.write(Op::Insert { item: numbered(self.inserted), key: key.into(), heap: heap.clone() })
    }

    fn insert(&mut self, heap: &Name) -> Result<()> {
        let key = self.random.random_range(0..1 << 30) * Self::STEP + self.inserted;
        self.insert_key(key, heap)
    }

    /// A random item of a heap that is not empty, with its key.
    fn pick(&mut self) -> (Name, i64) {
        loop {
            let name = numbered(self.random.random_range(1..=self.inserted));
            if let Ok(slot) = self.model.find_item(&name) {
                return (name, self.model.item(slot).key.to_integer().unwrap_or_default() as i64);
            }
        }
    }

    fn decrease(&mut self) -> Result<()> {
        let (item, key) = self.pick();
        let key = key - self.random.random_range(1..1 << 29) * Self::STEP;
        self.write(Op::DecreaseKey { item, key: key.into() })
    }

    fn delete_mins(&mut self, count: usize, heap: &Name) -> Result<()> {
        (0..count).try_for_each(|_| self.write(Op::DeleteMin { heap: heap.clone() }))
    }
}

/// The deletions with which a trace ends, to set the heap's trees to work.
const LAST_DELETIONS: usize = 5;

/// Fills a heap, works on it at its full size, and empties it, which shows any item that was lost.
fn mixed(size: usize, seed: u64, sink: Sink<'_>) -> Result<()> {
    let mut trace = Writer::new(seed, sink);
    (0..size).try_for_each(|_| trace.insert(&MAIN))?;
    for _ in 0..size / 8 {
        trace.delete_mins(1, &MAIN)?;
        (0..2).try_for_each(|_| trace.decrease())?;
        let (item, _) = trace.pick();
        trace.write(Op::Delete { item })?;
        (0..2).try_for_each(|_| trace.insert(&MAIN))?;
    }
    trace.delete_mins(size + 1, &MAIN)
}

/// A lazy heap has as many roots as items until the first deletion.
fn many_roots(size: usize, seed: u64, sink: Sink<'_>) -> Result<()> {
    let mut trace = Writer::new(seed, sink);
    for inserted in 1..=size {
        trace.insert(&MAIN)?;
        if inserted % 8 == 0 {
            trace.decrease()?;
            trace.write(Op::FindMin { heap: MAIN })?;
        }
    }
    trace.delete_mins(LAST_DELETIONS, &MAIN)
}

/// In a heap that links on every insert, one order makes a node as wide as the heap, and the other a path as long.
fn in_order(size: usize, direction: i64, sink: Sink<'_>) -> Result<()> {
    let mut trace = Writer::new(0, sink);
    (0..size as i64).try_for_each(|key| trace.insert_key(direction * key, &MAIN))?;
    trace.delete_mins(LAST_DELETIONS, &MAIN)
}

/// The first deletion takes the only item with the least key. After that, no item is named once its key is the least.
fn equal_keys(size: usize, seed: u64, sink: Sink<'_>) -> Result<()> {
    let mut trace = Writer::new(seed, sink);
    trace.insert_key(0, &MAIN)?;
    (1..size as i64).try_for_each(|index| trace.insert_key(1 + index % 3, &MAIN))?;
    trace.delete_mins(1, &MAIN)?;
    for _ in 0..size / 8 {
        let (item, key) = trace.pick();
        let key = trace.random.random_range(1..=key);
        trace.write(Op::DecreaseKey { item, key: key.into() })?;
    }
    trace.delete_mins(size / 2, &MAIN)
}

/// Melds each of an empty and a full heap with each. There are few melds, as an array heap takes linear time for one.
fn melds(size: usize, seed: u64, sink: Sink<'_>) -> Result<()> {
    let mut trace = Writer::new(seed, sink);
    let share = size / 4;
    for (round, fillings) in [[0, 0], [0, share], [share, 0], [share, share]].into_iter().enumerate() {
        let [heap, other] = ["a", "b"].map(|letter| format_compact!("{letter}{round}"));
        for (name, items) in [&heap, &other].into_iter().zip(fillings) {
            trace.write(Op::MakeHeap { heap: name.clone() })?;
            (0..items).try_for_each(|_| trace.insert(name))?;
            trace.delete_mins(1, name)?;
        }
        trace.write(Op::Meld { heap: heap.clone(), other })?;
        trace.write(Op::FindMin { heap: heap.clone() })?;
        trace.write(Op::Meld { heap: MAIN, other: heap })?;
        trace.delete_mins(1, &MAIN)?;
    }
    trace.delete_mins(share, &MAIN)
}
