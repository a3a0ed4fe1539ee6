//! Tests your own rank-pairing heap against the paper, in your own test suite.
//!
//! Implement [`Subject`] and call [`check`], or [`Options::check`] for more choices. It generates traces, audits a snapshot after every
//! operation, and shrinks the first trace that fails. Any order of roots, any tie-break and any
//! choice of pairs that the analysis allows will pass. `examples/own_heap.rs` has a whole example.

use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};

use compact_str::ToCompactString;

use super::duties::RUN_FINISHED;
use super::foreign::{Audit, Where};
use super::jury::{Candidates, Jury};
use super::rows::Row;
use super::search::{FaultSearch, Findings, Purpose, Suspect, plan};
use crate::accountant::claims::shared::MATCHES_ORDER;
use crate::check::auditor::snapshot;
use crate::check::replay::machine::require_supported;
use crate::check::verdict::outcome::Outcome;
use crate::check::workloads::restrictions::Restrictions;
use crate::error::bail;
use crate::trace::formats::text;
use crate::trace::{MAIN, Name, Op};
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

/// The subject's heaps during one trace.
struct SubjectHeaps<H> {
    heaps: HashMap<Name, H>,
    /// By its name in the given trace, an item's number.
    numbers: HashMap<Name, usize>,
    inserted: usize,
    melds: bool,
}

impl<H: Subject> SubjectHeaps<H> {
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
            Op::FindMin { .. } | Op::Match { .. } | Op::Tie { .. } => return None,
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

/// A subject, as a search sees it.
struct InProcess<H> {
    /// The last trace, as the subject took it.
    taken: Vec<Op>,
    subject: PhantomData<H>,
}

impl<H: Subject> InProcess<H> {
    fn new() -> Self {
        Self { taken: Vec::new(), subject: PhantomData }
    }

    /// The failure that an audit of the last trace has found, if it has found one.
    fn failure(&self, audit: &Audit) -> Option<Failure> {
        let broken = audit.first_failure()?;
        let claim =
            if broken.violation.claim == RUN_FINISHED.name { "panic" } else { &broken.violation.claim };
        let message = format!("{claim} fails under {}. {}", audit.analysis().name(), broken.in_words());
        Some(Failure { claim: claim.to_owned(), message, trace: text::print(&self.taken) })
    }
}

impl<H: Subject> Suspect for InProcess<H> {
    /// Operations on items that the subject's tie-breaks have already deleted are skipped.
    fn run(&mut self, ops: &[Op], jury: &mut Jury, _: Purpose) -> Result<(), Error> {
        let mut trial = SubjectHeaps::<H> {
            heaps: HashMap::new(),
            numbers: HashMap::new(),
            inserted: 0,
            melds: has_meld::<H>(),
        };
        self.taken.clear();
        for op in ops {
            let Some(op) = trial.translate(op) else { continue };
            let Ok(heap) = jury.leader().heap_of(&op) else { continue };
            self.taken.push(op.clone());
            let place = Where::in_trace(self.taken.len() as u64);
            // A panic is a finding like any other, and its trace is shrunk too.
            match catch_unwind(AssertUnwindSafe(|| trial.perform(op.clone(), heap))) {
                Ok(row) => jury.take(&row, &place)?,
                Err(_) => {
                    jury.note_duty(RUN_FINISHED, Some("the heap panicked".to_owned()), Some(&op), &place)
                }
            }
            if jury.is_decided() {
                break;
            }
        }
        Ok(())
    }
}

/// A subject without meld hands the other heap back.
fn has_meld<H: Subject>() -> bool {
    H::default().meld(H::default()).is_none()
}

/// Refuses a pass that would hide something: nothing was checked, or a claim of the user's own cannot be.
fn require_evidence(outcome: &Outcome) -> Result<(), Error> {
    if outcome.claims.iter().all(|claim| claim.checked == 0) {
        bail!("no claim of the analysis arose in the snapshots, so nothing was checked");
    }
    let mut undecided = outcome.claims.iter().filter(|claim| claim.is_users);
    match undecided.find_map(|claim| Some((&claim.id, claim.why.as_ref()?))) {
        Some((id, why)) => bail!("the claim {id} is undecided, so leave it out of this analysis: {why}"),
        None => Ok(()),
    }
}

/// The choices of a test, which are those of `rpcheck audit --run`.
///
/// ```no_run
/// # fn test<MyHeap: rpcheck::harness::Subject>() -> Result<(), rpcheck::harness::Failure> {
/// let fits = rpcheck::harness::Options::default().without("delete").unsigned_keys().check::<MyHeap>(0..5)?;
/// assert_eq!(fits.name(), "type2");
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    analysis: Option<Analysis>,
    without: Vec<String>,
    has_unsigned_keys: bool,
}

impl Options {
    /// Tests under this analysis. By default the test works out which built-in one fits.
    #[must_use]
    pub fn analysis(self, analysis: &Analysis) -> Self {
        Self { analysis: Some(analysis.clone()), ..self }
    }

    /// Leaves an operation out of the traces: `meld`, `delete` or `decrease-key`.
    #[must_use]
    pub fn without(mut self, operation: &str) -> Self {
        self.without.push(operation.to_owned());
        self
    }

    /// Uses only positive keys. The default [`Subject::delete`] uses a negative one, so replace it or leave it out.
    #[must_use]
    pub fn unsigned_keys(self) -> Self {
        Self { has_unsigned_keys: true, ..self }
    }

    /// Tests a heap on nine random traces for each seed, small ones first, and on the adversaries.
    /// Returns the analysis that it passed under. A heap that hangs makes the test hang.
    ///
    /// # Errors
    /// The first claim that breaks, with a shrunk trace. It is an error too if there are no seeds, or if the
    /// analysis adds or changes a claim that snapshots cannot show.
    pub fn check<H: Subject>(&self, seeds: impl IntoIterator<Item = u64>) -> Result<Analysis, Failure> {
        let seeds = Vec::from_iter(seeds);
        if seeds.is_empty() {
            return Err(Error::new("there are no seeds, so nothing was checked").into());
        }
        let mut restrictions = Restrictions::default();
        restrictions.has_unsigned_keys = self.has_unsigned_keys;
        let lacking = ["find-min"].into_iter().chain((!has_meld::<H>()).then_some("meld"));
        for name in lacking.chain(self.without.iter().map(String::as_str)) {
            restrictions.leave_out(name)?;
        }

        let mut subject = InProcess::<H>::new();
        let mut search = FaultSearch::new(Candidates::new(self.analysis.clone())?);
        search.run_trials(&mut subject, &plan(&seeds), &restrictions)?;
        let Findings { outcome, analysis, fitting, failure, .. } = search.finish(&mut subject)?;
        match failure.and_then(|(_, audit)| subject.failure(&audit)) {
            Some(mut failure) => {
                if let Some(fit) = fitting.first().filter(|_| failure.claim == MATCHES_ORDER.name) {
                    failure.message += &format!(
                        ". The heap is valid, but outside this proof's order. The analysis that fits it is {fit}."
                    );
                }
                Err(failure)
            }
            None => Ok(require_evidence(&outcome).map(|()| analysis)?),
        }
    }
}

/// Tests a heap under an analysis, with the default [`Options`].
///
/// # Errors
/// The first claim that breaks, with a shrunk trace. It is an error too if there are no seeds, or if the
/// analysis adds or changes a claim that snapshots cannot show.
pub fn check<H: Subject>(analysis: &Analysis, seeds: impl IntoIterator<Item = u64>) -> Result<(), Failure> {
    Options::default().analysis(analysis).check::<H>(seeds).map(drop)
}

/// Tests a heap on one text trace, such as a [`Failure`]'s.
///
/// # Errors
/// The first claim that breaks; or a line that cannot be read, or whose key is no `i64`; or a trace on
/// which no claim is checked.
pub fn replay<H: Subject>(analysis: &Analysis, trace: &str) -> Result<(), Failure> {
    let ops = text::parse(trace)?;
    for op in &ops {
        require_supported(analysis, op)?;
        if matches!(op, Op::Insert { key, .. } | Op::DecreaseKey { key, .. } if key.to_integer().is_none_or(|key| key > i64::MAX.into()))
        {
            return Err(Error::new(format!("the key in `{op}` is not an i64")).into());
        }
    }
    let mut subject = InProcess::<H>::new();
    let mut jury = Jury::new(&Candidates::only(analysis))?;
    subject.run(&ops, &mut jury, Purpose::Testing)?;
    let audit = jury.leader();
    match subject.failure(audit) {
        Some(failure) => Err(failure),
        None => Ok(require_evidence(&audit.outcome(&Default::default()))?),
    }
}
