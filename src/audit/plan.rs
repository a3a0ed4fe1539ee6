//! The traces that a search gives a heap.

use super::large::{Sizes, WORKLOADS, Workload};
use super::portable::{KeyRange, whatever_the_ties, with_plain_numbers};
use crate::check::workloads::generator;
use crate::check::workloads::generator::Request;
use crate::check::workloads::restrictions::{Restrictions, Stream};
use crate::error::Result;
use crate::heap::variants::Heap;
use crate::trace::model::Model;
use crate::trace::{MAIN, Op};

/// The items of the largest heap, unless the user chooses.
pub const USUAL_SIZE: usize = 100_000;
/// The most that a user may choose. The longest trace then takes about 4 GB.
pub const LARGEST_SIZE: usize = 10_000_000;

/// The random generators. Each runs at every one of the sizes, with every seed.
const RANDOM: [&str; 3] = ["random", "churn", "forests"];
/// Small traces come first, because a failure on one shrinks fast and far.
const SIZES: [usize; 3] = [25, 120, 500];
/// The adversaries and the other generators that run once, each with its size.
const ONCE: [(&str, usize); 9] = [
    ("long-cascade", 20),
    ("red-meets-yellow", 30),
    ("tight-delete-min", 40),
    ("thinnest-trees", 55),
    ("blocking-cycle", 40),
    ("unrestricted-cycle", 64),
    ("sort", 130),
    ("dijkstra", 100),
    ("tight-delete-min", 150),
];
/// The most nodes in all the snapshots of one generator's trace. Whatever follows is cut off.
const MOST_NODES: usize = 60_000;

/// What the user asks of a search.
#[derive(Clone)]
pub struct Plan {
    /// The seeds of the random traces. There is at least one.
    pub seeds: Vec<u64>,
    /// What the heap cannot do.
    pub restrictions: Restrictions,
    /// The keys that it takes, if the user has said.
    pub keys: Option<KeyRange>,
    /// The most items of a heap.
    pub size: usize,
}

/// Where a small trace comes from.
#[derive(Clone, Copy)]
enum Source {
    /// A generator of `verify`, with small keys.
    Generator(&'static str),
    /// The same with keys at the ends of their range.
    WithExtremeKeys(&'static str),
    /// A family of large traces, at its small size.
    Workload(&'static Workload),
}

/// A trace of which every operation is looked at, still to be generated.
#[derive(Clone, Copy)]
pub struct SmallTrace {
    source: Source,
    size: usize,
    seed: u64,
}

impl SmallTrace {
    /// The name of its kind of workload.
    pub fn name(self) -> &'static str {
        match self.source {
            Source::Generator(name) => name,
            Source::WithExtremeKeys(_) => "extreme-keys",
            Source::Workload(workload) => workload.name,
        }
    }

    /// Whether it is worth running on a heap of this kind, or of an unknown one, that takes these keys.
    pub fn suits(self, heap: Option<&Heap>, keys: KeyRange) -> bool {
        match self.source {
            Source::Generator(_) => true,
            Source::WithExtremeKeys(_) => keys != KeyRange::Small,
            Source::Workload(workload) => workload.suits(heap),
        }
    }
}

/// The nodes in all snapshots of a trace, if there is one after each operation.
pub fn nodes_shown(ops: &[Op]) -> usize {
    let mut model = Model::default();
    ops.iter().map(|op| model.apply(op).map_or(0, |_| model.total())).sum()
}

impl Plan {
    /// The small traces, the shortest first.
    pub fn small_traces(&self) -> Vec<SmallTrace> {
        let mut traces = Vec::new();
        for size in SIZES {
            for &seed in &self.seeds {
                traces.extend(RANDOM.map(|name| SmallTrace { source: Source::Generator(name), size, seed }));
            }
        }
        let seed = self.seeds[0];
        traces.extend(ONCE.map(|(name, size)| SmallTrace { source: Source::Generator(name), size, seed }));
        traces.extend(RANDOM.map(|name| SmallTrace {
            source: Source::WithExtremeKeys(name),
            size: SIZES[1],
            seed,
        }));
        let at_small_size = |workload: &'static Workload| SmallTrace {
            source: Source::Workload(workload),
            size: workload.small_size,
            seed,
        };
        traces.extend(WORKLOADS.iter().map(at_small_size));
        traces
    }

    /// The most traces that a search runs if it finds nothing.
    pub fn length(&self) -> usize {
        self.small_traces().len()
            + WORKLOADS.iter().map(|workload| workload.ladder(self.size).len()).sum::<usize>()
    }

    /// A small trace, aimed at a heap that takes these keys.
    pub fn small(&self, trace: SmallTrace, heap: &Heap, keys: KeyRange) -> Result<Vec<Op>> {
        let (name, keys) = match trace.source {
            Source::Generator(name) => (name, KeyRange::Small),
            Source::WithExtremeKeys(name) => (name, keys),
            Source::Workload(workload) => return self.of_workload(workload, trace.size, KeyRange::Small),
        };
        let mut source = generator(name, heap)?;
        if !source.suits(heap) {
            source = generator("random", heap)?;
        }
        let request = Request::new(*heap, trace.size, trace.seed);
        self.made_portable(&|sink| source.emit(&request, sink), keys, MOST_NODES)
    }

    /// The trace of a family at a size.
    pub fn of_workload(&self, workload: &Workload, size: usize, keys: KeyRange) -> Result<Vec<Op>> {
        self.made_portable(&|sink| (workload.generate)(size, self.seeds[0], sink), keys, usize::MAX)
    }

    /// The same for a heap that shows no ranks. Where a family builds high ranks, it is followed by as many
    /// operations again that pay for them, so that they show in the cost per operation.
    pub fn showing_ranks_as_costs(
        &self,
        workload: &Workload,
        size: usize,
        keys: KeyRange,
    ) -> Result<Vec<Op>> {
        if !matches!(workload.sizes, Sizes::Ranks(_)) {
            return self.of_workload(workload, size, keys);
        }
        let stream: Stream<'_> = &|sink| {
            let mut operations = 0;
            (workload.generate)(size, self.seeds[0], &mut |op| {
                operations += 1;
                sink(op)
            })?;
            (0..operations / 2).try_for_each(|_| {
                sink(Op::Insert { item: "spare".into(), key: (i64::MIN / 2).into(), heap: MAIN })?;
                sink(Op::DeleteMin { heap: MAIN })
            })
        };
        self.made_portable(stream, keys, usize::MAX)
    }

    /// A stream as a trace that this heap can run. It ends before it has too many items, or has shown `most_nodes`.
    fn made_portable(&self, stream: Stream<'_>, keys: KeyRange, most_nodes: usize) -> Result<Vec<Op>> {
        let mut ops = Vec::new();
        self.restrictions.apply(stream, &mut |op| {
            ops.push(op);
            Ok(())
        })?;
        // With names used only once, an item that is in doubt after a tie does not block a later insert.
        let mut ops = whatever_the_ties(with_plain_numbers(ops, keys, self.restrictions.has_unsigned_keys));
        let mut model = Model::default();
        let mut nodes = 0;
        let is_too_much = |op: &Op| {
            nodes += model.apply(op).map_or(0, |_| model.total());
            nodes > most_nodes || model.total() > self.size
        };
        ops.truncate(ops.iter().position(is_too_much).unwrap_or(usize::MAX));
        Ok(ops)
    }
}
