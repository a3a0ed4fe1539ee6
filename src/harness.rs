//! Tests your own rank-pairing heap against the paper, in your own test suite.
//!
//! Implement [`Subject`] and call [`check`]. It generates traces, audits a snapshot after every
//! operation, and shrinks the first trace that fails. Any order of roots, any tie-break and any
//! choice of pairs that the analysis allows will pass. `examples/own_heap.rs` has a whole example.

use std::collections::HashMap;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use compact_str::ToCompactString;

use crate::audit::foreign::Audit;
use crate::audit::rows::Row;
use crate::family::generator::Request;
use crate::forest::snapshot;
use crate::replay::shrink::shrink_trace;
use crate::trace::{MAIN, Name, Op, text};
use crate::workload::generator;
use crate::{Analysis, Error};

/// One node of a snapshot, in the half-ordered representation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// The item.
    pub item: usize,
    /// Its key.
    pub key: i64,
    /// Its rank. A root may leave it out.
    pub rank: Option<i32>,
    /// The item in its ordered child.
    pub ord: Option<usize>,
    /// The item in its unordered child. A root has none, whatever list it is in.
    pub unord: Option<usize>,
}

/// A heap to be tested. `default` makes an empty one. Items are numbered from 0, and no number comes twice.
pub trait Subject: Default {
    /// Inserts an item.
    fn insert(&mut self, item: usize, key: i64);

    /// Deletes an item of least key, and returns it.
    fn delete_min(&mut self) -> Option<usize>;

    /// Gives an item a key that is no larger than its present one.
    fn decrease_key(&mut self, item: usize, key: i64);

    /// Every node, in any order.
    fn nodes(&self) -> Vec<Node>;

    /// Whether an item's node is marked. Only a Fibonacci heap needs to say.
    fn is_marked(&self, _item: usize) -> bool {
        false
    }

    /// Deletes an item.
    fn delete(&mut self, item: usize) {
        self.decrease_key(item, i64::MIN);
        self.delete_min();
    }

    /// Takes in the items of another heap. A heap without meld hands `other` back, as this default
    /// does, and is then tested as a single heap.
    fn meld(&mut self, other: Self) -> Option<Self> {
        Some(other)
    }
}

/// Why a heap did not pass. Its `Debug` is its `Display`, so that `unwrap` prints something to read.
#[derive(Clone)]
#[non_exhaustive]
pub struct Failure {
    /// The id of the claim that broke, or `panic`; empty if the test could not be run.
    pub claim: String,
    /// The operation, the nodes and the likely fault. An item's name is its number.
    pub message: String,
    /// A trace whose last operation shows it, for [`replay`] and the `rpcheck` command.
    pub trace: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.message, self.trace)
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { claim: String::new(), message: error.to_string(), trace: String::new() }
    }
}

/// The subject's heaps, and the trace as they have taken it.
struct Trial<H> {
    heaps: HashMap<Name, H>,
    /// By its name in the given trace, an item's number.
    numbers: HashMap<Name, usize>,
    inserted: usize,
    melds: bool,
    taken: Vec<Op>,
}

impl<H: Subject> Trial<H> {
    /// The operation with numbers for items, and in `main` if there are no melds.
    fn translate(&mut self, op: &Op) -> Option<Op> {
        let mut op = op.clone();
        if let Op::Insert { item, .. } = &op {
            self.numbers.insert(item.clone(), self.inserted);
            self.inserted += 1;
        }
        if let Op::Insert { item, .. } | Op::DecreaseKey { item, .. } | Op::Delete { item } = &mut op {
            *item = self.numbers.get(item)?.to_compact_string();
        }
        match &mut op {
            // A subject has no find-min, and chooses its own matches.
            Op::FindMin { .. } | Op::Match { .. } => return None,
            Op::MakeHeap { .. } | Op::Meld { .. } if !self.melds => return None,
            Op::Insert { heap, .. } | Op::DeleteMin { heap } if !self.melds => *heap = MAIN,
            _ => {}
        }
        Some(op)
    }

    /// Runs an operation on the subject, and takes a snapshot of all its heaps.
    fn perform(&mut self, op: Op, heap: Name) -> Row {
        let other = if let Op::Meld { other, .. } = &op { self.heaps.remove(other) } else { None };
        let subject = self.heaps.entry(heap).or_default();
        let mut returned = None;
        let number = |item: &Name| item.parse().unwrap_or_default();
        let whole = |key: crate::trace::Key| key.to_integer().unwrap_or_default() as i64;
        match &op {
            Op::Insert { item, key, .. } => subject.insert(number(item), whole(*key)),
            Op::DeleteMin { .. } => {
                returned = subject.delete_min().map(|item| (item.to_compact_string(), None))
            }
            Op::DecreaseKey { item, key } => subject.decrease_key(number(item), whole(*key)),
            Op::Delete { item } => subject.delete(number(item)),
            _ => _ = other.and_then(|other| subject.meld(other)),
        }
        let name = |item: usize| item.to_compact_string();
        let nodes = self.heaps.iter().flat_map(|(heap, subject)| {
            subject.nodes().into_iter().map(move |Node { item, key, rank, ord, unord }| snapshot::Node {
                item: name(item),
                heap: heap.clone(),
                key: key.into(),
                rank,
                ord: ord.map(name),
                unord: unord.map(name),
                marked: Some(subject.is_marked(item)),
            })
        });
        let mut nodes = Vec::from_iter(nodes);
        // The heaps and their nodes come in no fixed order, and a failure should read the same every time.
        nodes.sort_by(|a, b| a.item.cmp(&b.item));
        Row { op, returned, nodes }
    }
}

/// A failure, and how far the trace had run.
struct FailedRun {
    failure: Failure,
    /// The length of the prefix that shows the failure.
    length: usize,
}

impl FailedRun {
    /// A test that could not be run to its end.
    fn of(error: Error, length: usize) -> Self {
        Self { failure: error.into(), length }
    }
}

/// Runs a trace. Operations on items that the subject's tie-breaks have already deleted are skipped.
fn run<H: Subject>(analysis: &Analysis, ops: &[Op]) -> Result<(), FailedRun> {
    let mut audit = Audit::new(analysis).map_err(|error| FailedRun::of(error, 0))?;
    // A subject without meld hands the other heap back.
    let melds = H::default().meld(H::default()).is_none();
    let mut trial =
        Trial::<H> { heaps: HashMap::new(), numbers: HashMap::new(), inserted: 0, melds, taken: Vec::new() };
    for (op, length) in ops.iter().zip(1..) {
        let Some(op) = trial.translate(op) else { continue };
        let Ok(heap) = audit.heap_of(&op) else { continue };
        trial.taken.push(op.clone());
        // A panic is a finding like any other, and its trace is shrunk too.
        let performed = catch_unwind(AssertUnwindSafe(|| trial.perform(op, heap)));
        let failed = |claim: &str, message: String| {
            let failure = Failure { claim: claim.to_owned(), message, trace: text::print(&trial.taken) };
            FailedRun { failure, length }
        };
        let Ok(row) = performed else {
            return Err(failed("panic", "the heap panicked in the last operation of this trace".to_owned()));
        };
        audit.take(row, None).map_err(|error| FailedRun::of(error, length))?;
        if let Some((violation, detail)) = audit.broken.first() {
            let message = match detail {
                Some(detail) => {
                    format!("{} fails at the last {}: {detail}", violation.claim, violation.entry.op)
                }
                None => violation.to_string(),
            };
            return Err(failed(&violation.claim, message));
        }
    }
    if !audit.has_checked_a_claim() {
        let error = Error::new("no claim of the analysis arose in the snapshots, so nothing was checked");
        return Err(FailedRun::of(error, 0));
    }
    Ok(())
}

/// Tests a heap on three generated traces for each seed, about 1,500 operations in all.
///
/// # Errors
/// The first claim that breaks, with a shrunk trace. With no seeds nothing is tested, which is an error too.
pub fn check<H: Subject>(analysis: &Analysis, seeds: impl IntoIterator<Item = u64>) -> Result<(), Failure> {
    let mut seeds = seeds.into_iter().peekable();
    if seeds.peek().is_none() {
        return Err(Error::new("there are no seeds, so nothing was checked").into());
    }
    for (seed, name) in seeds.flat_map(|seed| ["random", "churn", "forests"].map(|name| (seed, name))) {
        let suits = generator(name, analysis.heap())?.suits(analysis.family());
        let workload = generator(if suits { name } else { "random" }, analysis.heap())?;
        let mut ops = workload.collect(&Request::new(analysis.family(), 500, seed))?;
        let Err(FailedRun { failure, length }) = run::<H>(analysis, &ops) else { continue };
        ops.truncate(length);
        // Shrinking keeps to the same claim, so that the short trace shows the fault that was found.
        let fails_alike =
            |ops: &[Op]| run::<H>(analysis, ops).err().filter(|other| other.failure.claim == failure.claim);
        let short = shrink_trace(ops, 100_000, |ops| fails_alike(ops).map(|failed| failed.length));
        return Err(fails_alike(&short).map_or(failure.clone(), |shrunk| shrunk.failure));
    }
    Ok(())
}

/// Tests a heap on one text trace, such as a [`Failure`]'s.
///
/// # Errors
/// The first claim that breaks; or a line that cannot be read, or whose key is no `i64`; or a trace on
/// which no claim is checked.
pub fn replay<H: Subject>(analysis: &Analysis, trace: &str) -> Result<(), Failure> {
    let ops = text::parse(trace)?;
    for op in &ops {
        if matches!(op, Op::Insert { key, .. } | Op::DecreaseKey { key, .. } if key.to_integer().is_none_or(|key| key > i64::MAX.into()))
        {
            return Err(Error::new(format!("the key in `{op}` is not an i64")).into());
        }
    }
    run::<H>(analysis, &ops).map_err(|failed| failed.failure)
}
