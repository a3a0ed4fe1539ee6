//! What the benchmarks time that is not in the API. Each run returns a checksum.

use super::campaign;
use super::campaign::jobs::Job;
use super::campaign::{Campaign, Effort, jobs};
use super::report::ledger::{LedgerRow, write_cells};
use super::view::page;
use crate::accountant::shape::{Kind, Shape};
use crate::check::fuzzing::analyses;
use crate::check::progress::Progress;
use crate::check::replay::checkpoint::{Checkpoint, HeapCall};
use crate::check::replay::machine::{Auditing, Machine};
use crate::check::replay::run::Run;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::Origin;
use crate::check::workloads::generator::Request;
use crate::cli::view::story::ReportCommand;
use crate::experiments::generator;
use crate::heap::arena::{Id, NIL};
use crate::trace::Op;
use crate::trace::formats::{ReadOptions, text};
use crate::trace::input::Input;
use crate::{Accountant, Analysis, RpHeap, Type2};

fn checksum(outcome: crate::error::Result<Outcome>) -> u64 {
    outcome.expect("the workload is legal").claims.iter().map(|claim| claim.checked).sum()
}

/// A type-2 heap of a steady size.
pub struct SteadyHeap(RpHeap<u32, (), Type2, Accountant>, u32);

impl SteadyHeap {
    /// A heap of so many items, matched into large trees.
    pub fn new(items: u32) -> Self {
        let mut steady = Self(RpHeap::with_observer(Type2, Accountant::new(analyses()[0].clone())), 0);
        (0..items).for_each(|_| steady.push());
        steady.run(1000, false);
        steady
    }

    fn push(&mut self) {
        self.1 += 1;
        self.0.push((self.1.wrapping_mul(0x9e37_79b9) >> 14) + self.1, ());
    }

    /// The potential from one plain pass over the nodes, which is much less than the auditor does.
    fn recompute(&self) -> i64 {
        let (arena, function) = (&self.0.engine.forest.arena, analyses()[0].potential());
        let child = |id: Id| match id {
            NIL => (-1, Kind::Missing),
            _ => (arena[id].rank, if arena.is_one_one(id) { Kind::OneOne } else { Kind::Other }),
        };
        let worth = |id: Id| match arena[id] {
            links if links.parent == NIL => function.of(links.rank, Shape::stale_root(child(links.ord).1).0),
            links => {
                function.of(links.rank, Shape::child(links.rank, child(links.ord), child(links.unord)).0)
            }
        };
        arena.live().map(worth).sum()
    }

    /// Inserts and deletes by turns. Counts the operations after which the potential, as kept or else as
    /// recomputed, is the accountant's.
    pub fn run(&mut self, operations: usize, recompute: bool) -> u64 {
        let agrees = |operation: &usize| {
            if operation.is_multiple_of(2) {
                self.push()
            } else {
                _ = self.0.pop()
            }
            !recompute || self.recompute() == self.0.observer().potential_units()
        };
        (0..operations).filter(agrees).count() as u64
    }
}

/// A trace as operations and as text.
pub struct BenchTrace(Vec<Op>, String);

impl BenchTrace {
    /// A random one of this length.
    pub fn random(length: usize) -> Self {
        let ops = generator("random", analyses()[0].heap())
            .and_then(|generator| generator.collect(&Request::new(*analyses()[0].heap(), length, 1)));
        let ops = ops.expect("the generator exists");
        let text = text::print(&ops);
        Self(ops, text)
    }

    /// `check --analysis type2` on the operations.
    pub fn check_in_memory(&self) -> u64 {
        let mut run = Run::new(&analyses()[0], Auditing::SPARSE);
        let applied = self.0.iter().try_for_each(|op| run.apply(op.clone(), None).map(drop));
        checksum(applied.map(|()| run.finish(&Origin::default())))
    }

    /// Checks the trace from its text, as `check` does.
    pub fn check_text(&self) -> u64 {
        let check =
            |input| campaign::check(input, ReadOptions::default(), &analyses()[..1], Auditing::SPARSE);
        checksum(Input::new("text", self.1.as_bytes()).and_then(check).map(|(outcome, _)| outcome))
    }
}

/// The text of a trace that sorts. Its runs return the number of operations, and write to a sink.
pub struct Sorting(String);

impl Sorting {
    /// One of so many items, and so of twice as many operations.
    pub fn new(items: usize) -> Self {
        let ops = generator("sort", analyses()[0].heap())
            .and_then(|generator| generator.collect(&Request::new(*analyses()[0].heap(), items, 1)));
        Self(text::print(&ops.expect("the generator exists")))
    }

    fn input(&self) -> Input<'_> {
        Input::new("text", self.0.as_bytes()).expect("the text is in memory")
    }

    /// `ledger --analysis type2`.
    pub fn ledger(&self) -> u64 {
        let mut machine = Machine::logged(&analyses()[0], Auditing::SPARSE);
        let read = crate::trace::formats::read(self.input(), ReadOptions::default(), &mut |line, op| {
            let effect = machine.apply(&op, Some(line))?;
            let row = LedgerRow::of(&machine, line, effect, false).expect("each line is an operation");
            write_cells(&mut std::io::sink(), &row.cells())
        });
        read.expect("the trace is legal");
        machine.census.operations
    }

    /// `report --analysis type2`.
    pub fn report(&self) -> u64 {
        let page = page::for_trace(
            "text",
            ReportCommand::default(),
            &analyses()[0],
            self.input(),
            ReadOptions::default(),
            &[],
        );
        let (html, survey) = page.expect("the trace is legal");
        std::hint::black_box(html);
        survey.length
    }
}

/// The random workloads of `verify --analysis type2`, and the same operations with their names resolved.
pub struct Workloads {
    campaign: Campaign,
    resolved: Vec<Vec<HeapCall>>,
}

impl Workloads {
    /// The workloads of a campaign of so many operations.
    pub fn new(operations: u64) -> Self {
        let analyses = analyses()[..1].to_vec();
        let campaign = Campaign { analyses, seed: 1, budget: Effort::Operations(operations), shard: None };
        let resolve = |job: Job<'_>| {
            let mut machine = Machine::new(&campaign.analyses[0], Auditing::NEVER);
            let mut steps = Vec::new();
            let emitted = job.emit(&mut |op| {
                machine.apply(&op, None).map(|effect| steps.extend(machine.steps_of(&op, effect)))
            });
            emitted.map(|()| steps).expect("the workload is legal")
        };
        let resolved = jobs::all(&campaign).filter(|job| job.budget() > 0).map(resolve).collect();
        Self { campaign, resolved }
    }

    /// Runs them as `verify` does, on one core. Returns the number of operations.
    pub fn in_campaign(&self) -> u64 {
        let random = jobs::all(&self.campaign).filter(|job| job.budget() > 0);
        random.map(|job| job.run().expect("the workload is legal").operations()).sum()
    }

    /// Runs them on the heap and the accountant alone.
    pub fn alone(&self) -> u64 {
        let run = |steps: &Vec<HeapCall>| {
            assert!(Checkpoint::of(&Machine::new(&self.campaign.analyses[0], Auditing::NEVER)).run(steps));
            steps.iter().filter(|step| matches!(step, HeapCall::Run(_))).count() as u64
        };
        self.resolved.iter().map(run).sum()
    }
}

/// `check --analysis type2` on a text trace that is read as it comes.
pub fn check(trace: impl std::io::Read) -> u64 {
    let check = |input| campaign::check(input, ReadOptions::default(), &analyses()[..1], Auditing::USUAL);
    checksum(Input::new("text", trace).and_then(check).map(|(outcome, _)| outcome))
}

fn on_threads(threads: usize, run: impl FnOnce() -> u64 + Send) -> u64 {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads can be started").install(run)
}

/// `verify`, as it runs with no arguments.
pub fn verify(threads: usize) -> u64 {
    let campaign =
        Campaign { analyses: analyses().to_vec(), seed: 1, budget: Effort::usual(analyses()), shard: None };
    on_threads(threads, || checksum(campaign.run(&Progress::hidden())))
}

/// `explore`.
pub fn explore(analysis: &str, items: usize, threads: usize) -> u64 {
    let explore = |analysis| crate::prove::explore::explore(&analysis, items, &Progress::hidden());
    on_threads(threads, || checksum(Analysis::builtin(analysis).and_then(explore)))
}
