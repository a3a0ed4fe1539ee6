//! The traces that a search gives a heap.

use super::episodes::episodes;
use super::heap_under_test::NodeReporting;
use super::large::{Generate, Sizes, WORKLOADS, Workload};
use super::portable::{KeyRange, with_plain_numbers, within_size};
use super::trace_audit::CandidateAnalyses;
use super::writer::TraceRequest;
use crate::check::workloads::generator;
use crate::check::workloads::generator::Request;
use crate::check::workloads::restrictions::{Restrictions, Stream};
use crate::error::Result;
use crate::heap::variants::Heap;
use crate::trace::model::Model;
use crate::trace::{MAIN, Op, Sink};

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
/// A generator's trace takes no further operations once its snapshots have had so many nodes.
const MOST_NODES: usize = 60_000;

/// For each seed, the inserts of the episodes in which every operation gets a snapshot, and of the others.
/// An episode has about 12.
const SHOWN_EPISODE_INSERTS: usize = 500;
const EPISODE_INSERTS: usize = 12_000;
/// An adapter may keep its items in an array of fixed length, by their numbers. So no trace of episodes inserts more
/// than this, or than the size of the largest heap if that is more.
const LEAST_INSERTS_IN_A_TRACE: usize = 750;

/// What the user asks of a search.
#[derive(Clone)]
pub struct AuditPlan {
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
enum TraceSource {
    /// A generator of `verify`, with small keys.
    Generator(&'static str),
    /// A generator of `verify`, with keys at the ends of their range.
    WithExtremeKeys(&'static str),
    /// A family of large traces, at its small size.
    Workload(&'static Workload),
    /// Short runs, one after another. The size is the number of their inserts.
    Episodes,
}

/// A trace on small heaps, still to be generated.
#[derive(Clone, Copy)]
pub struct SmallTrace {
    source: TraceSource,
    size: usize,
    seed: u64,
    /// Whether every operation gets a snapshot, if the heap shows nodes.
    pub has_snapshots: bool,
}

impl SmallTrace {
    /// The name of its kind of workload.
    pub fn name(self) -> &'static str {
        match self.source {
            TraceSource::Generator(name) => name,
            TraceSource::WithExtremeKeys(_) => "extreme-keys",
            TraceSource::Workload(workload) => workload.name,
            TraceSource::Episodes => "episodes",
        }
    }

    /// Whether it is worth running on a heap of this kind, or of an unknown one, that takes these keys.
    pub fn suits(self, heap: Option<&Heap>, keys: KeyRange) -> bool {
        match self.source {
            TraceSource::Generator(_) | TraceSource::Episodes => true,
            TraceSource::WithExtremeKeys(_) => keys != KeyRange::Small,
            TraceSource::Workload(workload) => workload.suits(heap),
        }
    }
}

/// The nodes in all snapshots of a trace, if there is one after each operation.
pub fn nodes_shown(ops: &[Op]) -> usize {
    let mut model = Model::default();
    ops.iter().map(|op| model.apply(op).map_or(0, |_| model.total())).sum()
}

/// The last line after which the heaps of a trace hold the most items.
pub fn fullest_line(ops: &[Op]) -> usize {
    let mut model = Model::default();
    let items = ops.iter().map(|op| model.apply(op).map_or(0, |_| model.total()));
    items.zip(1..).max().map_or(0, |(_, line)| line)
}

fn collected(stream: impl FnOnce(Sink<'_>) -> Result<()>) -> Result<Vec<Op>> {
    let mut ops = Vec::new();
    stream(&mut |op| {
        ops.push(op);
        Ok(())
    })?;
    Ok(ops)
}

/// The start of a trace, until its snapshots have had [`MOST_NODES`].
fn shortened(mut ops: Vec<Op>) -> Vec<Op> {
    let mut model = Model::default();
    let mut nodes = 0;
    let is_too_much = |op: &Op| {
        nodes += model.apply(op).map_or(0, |_| model.total());
        nodes > MOST_NODES
    };
    ops.truncate(ops.iter().position(is_too_much).unwrap_or(usize::MAX));
    ops
}

/// A trace, and then the delete-mins that empty each of its heaps, with one to spare.
fn drained(mut ops: Vec<Op>) -> Vec<Op> {
    let mut model = Model::default();
    ops.retain(|op| model.apply(op).is_ok());
    let mut heaps = Vec::from_iter(model.heap_slots());
    heaps.sort_unstable();
    for heap in heaps {
        ops.extend((0..=model.len_of(heap)).map(|_| Op::DeleteMin { heap: model.heap_name(heap).clone() }));
    }
    ops
}

impl AuditPlan {
    /// Takes out of the plan the operations that the heap of a chosen analysis lacks.
    pub fn suited_to(mut self, candidates: &CandidateAnalyses) -> Result<Self> {
        if candidates.chosen().is_some_and(|chosen| !chosen.heap().profile().has_decrease_key) {
            ["decrease-key", "delete"].into_iter().try_for_each(|op| self.restrictions.leave_out(op))?;
        }
        Ok(self)
    }

    /// The small traces for a heap that shows its nodes in this manner, the shortest first.
    pub fn small_traces(&self, manner: NodeReporting) -> Vec<SmallTrace> {
        let shown = |source, size, seed| SmallTrace { source, size, seed, has_snapshots: true };
        let mut traces = Vec::new();
        for size in SIZES {
            for &seed in &self.seeds {
                traces.extend(RANDOM.map(|name| shown(TraceSource::Generator(name), size, seed)));
            }
        }
        let seed = self.seeds[0];
        traces.extend(ONCE.map(|(name, size)| shown(TraceSource::Generator(name), size, seed)));
        traces.extend(RANDOM.map(|name| shown(TraceSource::WithExtremeKeys(name), SIZES[1], seed)));
        traces.extend(
            self.workloads().map(|family| shown(TraceSource::Workload(family), family.small_size, seed)),
        );
        traces
            .extend(self.seeds.iter().map(|&seed| shown(TraceSource::Episodes, SHOWN_EPISODE_INSERTS, seed)));

        // Without snapshots an episode is cheap, so a heap that can go without them gets many more.
        let inserts = self.size.clamp(LEAST_INSERTS_IN_A_TRACE, EPISODE_INSERTS);
        let for_each_seed =
            if manner == NodeReporting::Unasked { 0 } else { (EPISODE_INSERTS / inserts) as u64 };
        for &seed in &self.seeds {
            let own_seeds = (1..=for_each_seed).map(|number| seed ^ (number << 48));
            traces.extend(own_seeds.map(|seed| SmallTrace {
                has_snapshots: false,
                ..shown(TraceSource::Episodes, inserts, seed)
            }));
        }
        traces
    }

    /// The families of large traces, but for those that measure an operation that is left out.
    pub fn workloads(&self) -> impl Iterator<Item = &'static Workload> {
        WORKLOADS.iter().filter(|family| family.measures.is_none_or(|op| !self.restrictions.lacks(op)))
    }

    /// About the most traces that a search runs if it finds nothing.
    pub fn length(&self) -> usize {
        let large = self.workloads().map(|workload| workload.ladder(self.size).len());
        self.small_traces(NodeReporting::OnRequest).len() + large.sum::<usize>()
    }

    fn request(&self, size: usize, seed: u64) -> TraceRequest<'_> {
        TraceRequest { size: size.min(self.size), seed, restrictions: &self.restrictions }
    }

    fn with_keys(&self, ops: Vec<Op>, keys: KeyRange) -> Vec<Op> {
        with_plain_numbers(ops, keys, self.restrictions.has_unsigned_keys)
    }

    /// A small trace, aimed at a heap that takes these keys. If it `drains`, it ends by emptying every heap, which
    /// shows a lost item where no snapshot does.
    pub fn small(&self, trace: SmallTrace, heap: &Heap, keys: KeyRange, drains: bool) -> Result<Vec<Op>> {
        let of_generator = |name, keys| {
            let mut source = generator(name, heap)?;
            if !source.suits(heap) {
                source = generator("random", heap)?;
            }
            let request = Request::new(*heap, trace.size, trace.seed);
            self.made_portable(&|sink| source.emit(&request, sink), keys).map(shortened)
        };
        let ops = match trace.source {
            TraceSource::Generator(name) => of_generator(name, KeyRange::Small)?,
            TraceSource::WithExtremeKeys(name) => of_generator(name, keys)?,
            TraceSource::Workload(workload) => self.of_workload(workload, trace.size, KeyRange::Small)?,
            TraceSource::Episodes => {
                let request = self.request(self.size, trace.seed);
                let ops = collected(|sink| episodes(request, trace.size as i64, sink))?;
                return Ok(self.with_keys(ops, KeyRange::Small));
            }
        };
        Ok(if drains { drained(ops) } else { ops })
    }

    /// The trace of a family at a size.
    pub fn of_workload(&self, workload: &Workload, size: usize, keys: KeyRange) -> Result<Vec<Op>> {
        match workload.generate {
            Generate::Tailored(generate) => {
                Ok(self.with_keys(collected(|sink| generate(self.request(size, self.seeds[0]), sink))?, keys))
            }
            Generate::Fixed(generate) => self.made_portable(&|sink| generate(size, sink), keys),
        }
    }

    /// The trace of a family for a heap that shows no ranks. Where the family builds high ranks, it is followed by as
    /// many operations again that pay for them, so that they show in the cost of a delete-min.
    pub fn showing_ranks_as_costs(
        &self,
        workload: &Workload,
        size: usize,
        keys: KeyRange,
    ) -> Result<Vec<Op>> {
        let (Sizes::Ranks(_), Generate::Fixed(generate)) = (workload.sizes, workload.generate) else {
            return self.of_workload(workload, size, keys);
        };
        let stream: Stream<'_> = &|sink| {
            let mut operations = 0;
            generate(size, &mut |op| {
                operations += 1;
                sink(op)
            })?;
            (0..operations / 2).try_for_each(|_| {
                sink(Op::Insert { item: "spare".into(), key: (i64::MIN / 2).into(), heap: MAIN })?;
                sink(Op::DeleteMin { heap: MAIN })
            })
        };
        self.made_portable(stream, keys)
    }

    /// A stream that was written for any heap, as a trace that this one can run.
    pub fn made_portable(&self, stream: Stream<'_>, keys: KeyRange) -> Result<Vec<Op>> {
        let ops = collected(|sink| self.restrictions.apply(stream, sink))?;
        // With names used only once, an item that is in doubt after a tie does not block a later insert.
        Ok(within_size(self.with_keys(ops, keys), self.size))
    }
}
