//! Families of traces that are run at rising sizes. No line in them depends on a tie-break.

use super::every_size::every_size;
use super::writer::TraceRequest;
use super::{adversaries, families};
use crate::check::workloads::fibonacci::stars_in_passes;
use crate::error::Result;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::trace::Sink;

/// The sizes at which a family is run.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Sizes {
    /// Numbers of items, each four times the one before, up to the largest heap divided by this number.
    /// A family that takes many operations for an item stays smaller.
    Items { divisor: usize },
    /// Such numbers up to the largest heap. If that is beyond [`ENOUGH_TO_TIME`], the last is left out, and is run only
    /// to time a heap that is too fast for the others.
    ForTiming,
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
    /// The operation whose cost it is there to measure, if there is one. It is not run on a heap that lacks that.
    pub measures: Option<OpKind>,
    /// Whether its large traces ask for snapshots. Their time would blur that of the operations.
    pub has_snapshots: bool,
    target: Target,
    /// Streams its traces.
    pub generate: Generate,
}

/// How a family's traces are made.
#[derive(Clone, Copy)]
pub enum Generate {
    /// From a request, whose restrictions it keeps to.
    Tailored(fn(TraceRequest<'_>, Sink<'_>) -> Result<()>),
    /// From a size alone, with all the operations that the construction needs.
    Fixed(fn(usize, Sink<'_>) -> Result<()>),
}

const STARS: Sizes = Sizes::Ranks(&[(3, 12), (6, 30), (12, 93), (24, 327), (48, 1227), (96, 4755)]);

/// The family that shows most wrong results. The others are told as changes from it.
const MIXED: Workload = Workload {
    name: "mixed",
    about: "random operations and then a sort",
    sizes: Sizes::ForTiming,
    small_size: 30,
    measures: None,
    has_snapshots: true,
    target: Target::Any,
    generate: Generate::Tailored(families::mixed),
};

/// The one trace that runs each operation at many sizes. Its mix changes with its size, so it shows no growth.
pub const EVERY_SIZE: Workload =
    Workload { name: "every-size", generate: Generate::Tailored(every_size), ..MIXED };

/// The families that show growth. Those that measure one operation come first, so that they are the ones to name it.
pub const WORKLOADS: &[Workload] = &[
    Workload {
        name: "key-decreases",
        about: "key decreases in a full heap",
        measures: Some(OpKind::DecreaseKey),
        has_snapshots: false,
        generate: Generate::Tailored(families::key_decreases),
        ..MIXED
    },
    Workload {
        name: "deletes",
        about: "deletes from a full heap",
        measures: Some(OpKind::Delete),
        has_snapshots: false,
        generate: Generate::Tailored(families::deletes),
        ..MIXED
    },
    Workload {
        name: "find-mins",
        about: "find-mins in a full heap",
        measures: Some(OpKind::FindMin),
        has_snapshots: false,
        generate: Generate::Tailored(families::find_mins),
        ..MIXED
    },
    Workload {
        name: "delete-mins",
        about: "delete-mins of items whose keys have fallen",
        measures: Some(OpKind::DeleteMin),
        has_snapshots: false,
        generate: Generate::Tailored(families::delete_mins),
        ..MIXED
    },
    MIXED,
    Workload {
        name: "many-roots",
        about: "inserts, find-mins and key decreases before the first deletion",
        sizes: Sizes::Items { divisor: 1 },
        has_snapshots: false,
        small_size: 20,
        generate: Generate::Tailored(families::many_roots),
        ..MIXED
    },
    Workload {
        name: "rising-keys",
        about: "inserts in rising order",
        sizes: Sizes::Items { divisor: 2 },
        small_size: 20,
        generate: Generate::Tailored(|request, sink| families::in_order(request, 1, sink)),
        ..MIXED
    },
    Workload {
        name: "falling-keys",
        about: "inserts in falling order",
        sizes: Sizes::Items { divisor: 2 },
        small_size: 20,
        generate: Generate::Tailored(|request, sink| families::in_order(request, -1, sink)),
        ..MIXED
    },
    Workload {
        name: "caterpillar",
        about: "a long path whose nodes each lose a child",
        sizes: Sizes::Items { divisor: 16 },
        generate: Generate::Tailored(families::caterpillar),
        ..MIXED
    },
    Workload {
        name: "equal-keys",
        about: "items that share three keys",
        sizes: Sizes::Items { divisor: 4 },
        generate: Generate::Tailored(families::equal_keys),
        ..MIXED
    },
    Workload {
        name: "melds",
        about: "melds of full and empty heaps",
        sizes: Sizes::Items { divisor: 4 },
        small_size: 12,
        generate: Generate::Tailored(families::melds),
        ..MIXED
    },
    Workload {
        name: "thinnest-tree",
        about: "the thinnest tree of its rank",
        sizes: Sizes::Items { divisor: 16 },
        small_size: 89,
        generate: Generate::Fixed(adversaries::thinnest_tree),
        ..MIXED
    },
    Workload {
        name: "marked-path",
        about: "a long path of marked nodes",
        sizes: Sizes::Items { divisor: 4 },
        small_size: 40,
        target: Target::Fibonacci,
        generate: Generate::Fixed(adversaries::marked_path),
        ..MIXED
    },
    Workload {
        name: "path-of-equal-ranks",
        about: "a long path of nodes of one rank",
        sizes: Sizes::Items { divisor: 4 },
        small_size: 40,
        target: Target::HalfTrees,
        generate: Generate::Fixed(adversaries::path_of_equal_ranks),
        ..MIXED
    },
    Workload {
        name: "stars",
        about: "trees that key decreases have stripped to a root and its leaves",
        sizes: STARS,
        small_size: 5,
        target: Target::Fibonacci,
        generate: Generate::Fixed(|rank, sink| stars_in_passes(rank, |_| 1, sink)),
        ..MIXED
    },
    Workload {
        name: "stars-in-one-pass",
        about: "half trees that key decreases have stripped to a root and its leaves",
        sizes: STARS,
        small_size: 5,
        target: Target::HalfTrees,
        generate: Generate::Fixed(|rank, sink| stars_in_passes(rank, |links| links, sink)),
        ..MIXED
    },
    Workload {
        name: "stars-by-deletes",
        about: "trees that deletes have stripped to a root and its leaves",
        sizes: Sizes::Ranks(&[(3, 20), (5, 50), (8, 140), (13, 490), (21, 1820), (34, 7220)]),
        small_size: 3,
        target: Target::Fibonacci,
        generate: Generate::Fixed(adversaries::stars_by_deletes),
        ..MIXED
    },
];

/// Up to this size a family is cheap to run even in a slow language.
pub const ENOUGH_TO_TIME: usize = 32_000;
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
        let top = match self.sizes {
            Sizes::Items { divisor } => largest_heap / divisor,
            Sizes::ForTiming => largest_heap / if largest_heap > ENOUGH_TO_TIME { 4 } else { 1 },
            Sizes::Ranks(ranks) => {
                return ranks
                    .iter()
                    .filter(|&&(_, items)| items <= largest_heap)
                    .map(|&(rank, _)| rank)
                    .collect();
            }
        };
        let falling = std::iter::successors(Some(top), |size| Some(size / 4));
        let mut sizes = Vec::from_iter(falling.take_while(|&size| size >= LEAST_SIZE).take(MOST_SIZES));
        sizes.reverse();
        sizes
    }

    /// Whether this size is run only on suspicion.
    pub fn takes_long_at(&self, size: usize) -> bool {
        matches!(self.sizes, Sizes::Ranks([.., (last, _)]) if *last == size)
    }
}
