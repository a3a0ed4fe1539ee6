//! Tests your own heap, in your own test suite.
//!
//! Implement [`Queue`] once. Then [`Options::grade`] runs it on the audit's own traces, small and large, and a
//! [`Suite`] on the [`Move`]s that proptest or a fuzzer draws. Either shrinks the first trace that fails.
//!
//! | To check | Give the queue | Give the options |
//! | --- | --- | --- |
//! | Results, and how costs grow | Nothing more | Nothing |
//! | Your own amortized bounds | [`take_cost`](Queue::take_cost) and [`potential`](Queue::potential) | An analysis with `heap = "own"` |
//! | The rules and bounds of one of the paper's heaps | [`nodes`](Queue::nodes) | That heap's analysis |
//!
//! `examples/starter` is a crate to copy, with a property test and a fuzz target.

mod in_process;
#[cfg(feature = "proptest")]
pub mod strategies;
mod suite;
mod traits;

use std::fmt;

use in_process::{InProcess, OfSubject, read_trace};
pub use suite::Suite;
pub use traits::{Node, Queue, Subject};

use super::failing::AuditedTrace;
use super::goals::RESULTS;
pub use super::grade::Grade;
use super::heap_under_test::{Purpose, Script, SnapshotRequests};
use super::other_rules::{self, search_under_any_rule};
use super::plan::{AuditPlan, LARGEST_SIZE, USUAL_SIZE};
use super::portable::KeyRange;
use super::requirements::{ANY_HEAP, RUN_FINISHED};
use super::search::{FaultSearch, Findings, MAX_HEAP};
use super::trace_audit::{CandidateAnalyses, TraceAudit};
use crate::accountant::claims::shared::MATCHES_ORDER;
use crate::check::verdict::outcome::Outcome;
pub use crate::check::workloads::moves::Move;
use crate::check::workloads::restrictions::Restrictions;
use crate::error::bail;
use crate::trace::formats::text;
use crate::{Analysis, Error};

/// Why a heap did not pass. Its `Debug` is its `Display`, so that `unwrap` prints something to read.
#[derive(Clone)]
#[non_exhaustive]
pub struct Failure {
    /// The id of the claim that broke, or `panic`; empty if the test could not be run.
    pub claim: String,
    /// The operation, the nodes and the likely fault. An item's name is its number.
    pub message: String,
    /// A trace whose last operation shows it, for [`Suite::replay`] and the `rpcheck` command.
    pub trace: String,
    /// How much it matters. Only [`Options::grade`] goes on to find that out.
    pub grade: Option<Grade>,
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
        Self { claim: String::new(), message: error.to_string(), trace: String::new(), grade: None }
    }
}

/// What a message calls an analysis. One that was read from a text may have no name.
fn name_of(analysis: Option<&Analysis>) -> &str {
    analysis.map_or(ANY_HEAP, |analysis| {
        Some(analysis.name()).filter(|name| !name.is_empty()).unwrap_or("your analysis")
    })
}

impl Failure {
    /// What went wrong first in a run, if anything did.
    fn of_run(run: &AuditedTrace, analysis: Option<&Analysis>) -> Option<Self> {
        let cause = run.trace_audit.cause()?;
        let claim = if cause.claim == RUN_FINISHED.name { "panic".to_owned() } else { cause.claim };
        let message = format!("{claim} fails under {}. {}", name_of(analysis), cause.words);
        let ledger = run
            .trace_audit
            .own
            .as_ref()
            .filter(|own| !own.faults.is_empty())
            .map(|own| format!(".\n{}", own.ledger));
        Some(Self {
            claim,
            message: message + &ledger.unwrap_or_default(),
            trace: text::print(&run.ops),
            grade: None,
        })
    }

    /// What a search has found first, and then the harm that came of it.
    fn of_findings(findings: &Findings) -> Option<Self> {
        let analysis = findings.analysis.as_ref();
        let runs =
            findings.departure.iter().chain(&findings.wrong).filter_map(|run| Self::of_run(run, analysis));
        let growth = findings.growth.iter().map(|growth| Self {
            claim: growth.curve.measure.name.to_owned(),
            message: format!(
                "{}:\n{}",
                growth.curve.in_words(growth.workload.about),
                growth.curve.table().trim_end()
            ),
            trace: text::print(&growth.ops),
            grade: None,
        });
        let mut failures = runs.chain(growth);
        let mut failure = failures.next()?;
        if let Some(fit) = findings.fitting.first().filter(|_| failure.claim == MATCHES_ORDER.name) {
            failure.message += &format!(
                ". The heap is valid, but outside this proof's order. The analysis that fits it is {fit}."
            );
        }
        if let Some(analysis) = analysis.filter(|_| !findings.other_rules.is_empty()) {
            failure.message = other_rules::in_words(&findings.other_rules, analysis, &failure.message);
        }
        if findings.is_max_heap {
            failure.message += &format!(". {MAX_HEAP}.");
        }
        if let Some(harm) = failures.next() {
            failure.message += &format!("\nThe harm, on another trace: {}", harm.message);
        }
        Some(failure)
    }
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

/// Refuses a pass unless the search has checked all that it set out to.
fn require_no_gaps(findings: &Findings) -> Result<(), Error> {
    require_evidence(&findings.outcome)?;
    match &findings.coverage.gaps()[..] {
        [] => Ok(()),
        gaps => bail!("no fault was found, but the test is incomplete: {}", gaps.join("; ")),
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
    size: Option<usize>,
}

impl Options {
    /// Tests under this analysis. By default the test works out which built-in one fits.
    #[must_use]
    pub fn analysis(self, analysis: &Analysis) -> Self {
        Self { analysis: Some(analysis.clone()), ..self }
    }

    /// Leaves an operation out of the traces: `meld`, `find-min`, `delete` or `decrease-key`.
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

    /// Builds no heap of more than so many items, where the default is 100,000.
    #[must_use]
    pub fn size(self, items: usize) -> Self {
        Self { size: Some(items), ..self }
    }

    /// The plan for a heap that may lack meld. One that `is_subject` also lacks find-min, and takes only small keys.
    fn plan(&self, seeds: Vec<u64>, lacks_meld: bool, is_subject: bool) -> Result<AuditPlan, Error> {
        let size = self.size.unwrap_or(USUAL_SIZE);
        if seeds.is_empty() {
            bail!("there are no seeds, so nothing was checked");
        } else if !(1..=LARGEST_SIZE).contains(&size) {
            bail!("the size must be from 1 to {LARGEST_SIZE}");
        }
        let mut restrictions = Restrictions::default();
        restrictions.has_unsigned_keys = self.has_unsigned_keys;
        let lacking = is_subject.then_some("find-min").into_iter().chain(lacks_meld.then_some("meld"));
        for name in lacking.chain(self.without.iter().map(String::as_str)) {
            restrictions.leave_out(name)?;
        }
        Ok(AuditPlan { seeds, restrictions, keys: is_subject.then_some(KeyRange::Small), size })
    }

    fn search<Q: Queue>(
        &self,
        mut heap_under_test: InProcess<Q>,
        seeds: Vec<u64>,
        is_subject: bool,
    ) -> Result<Findings, Error> {
        let plan = self.plan(seeds, !heap_under_test.has_meld, is_subject)?;
        let candidates = CandidateAnalyses::new(self.analysis.clone())?;
        search_under_any_rule(candidates, self.analysis.is_none(), |candidates, looks_for_harm| {
            // A subject that has broken a rule might hang if it went on, and nothing here can end a hang.
            FaultSearch::of_plan(&mut heap_under_test, candidates, &plan, looks_for_harm && !is_subject)
        })
    }

    /// Grades a queue as `rpcheck audit --run` does: on small traces for each seed, and then on large ones.
    /// Returns the most items that it held. A queue that hangs makes the test hang, and one that overflows the
    /// stack ends it.
    ///
    /// # Errors
    /// Any grade but [`Grade::Passed`], with its cause and a trace; and those of [`check`](Self::check), with no grade.
    /// It is such an error too if no fault was found but something went unchecked, as when `nodes` stops giving any.
    pub fn grade<Q: Queue>(&self, seeds: impl IntoIterator<Item = u64>) -> Result<u64, Failure> {
        let findings = self.search(InProcess::<Q>::of_queue(), Vec::from_iter(seeds), false)?;
        match Failure::of_findings(&findings) {
            Some(failure) => Err(Failure { grade: Some(findings.worst()), ..failure }),
            None => {
                Ok(require_no_gaps(&findings).map(|()| findings.coverage.reached(&RESULTS).unwrap_or(0))?)
            }
        }
    }

    /// Tests a heap on random traces for each seed, small ones first, and on the adversaries.
    /// Returns the analysis that it passed under. A heap that hangs makes the test hang.
    ///
    /// # Errors
    /// The first claim that breaks, with a shrunk trace. It is an error too if there are no seeds, or if the
    /// analysis adds or changes a claim that snapshots cannot show.
    pub fn check<H: Subject>(&self, seeds: impl IntoIterator<Item = u64>) -> Result<Analysis, Failure> {
        let findings = self.search(InProcess::<OfSubject<H>>::of_subject(), Vec::from_iter(seeds), true)?;
        if let Some(failure) = Failure::of_findings(&findings) {
            return Err(failure);
        }
        require_no_gaps(&findings)?;
        Ok(findings.analysis.ok_or_else(|| Error::new("no analysis was tried"))?)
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
    let ops = read_trace(trace, Some(analysis))?;
    let mut trace_audit = TraceAudit::new(&CandidateAnalyses::only(analysis))?;
    trace_audit.ends_at_broken_rule = true;
    let script = Script::small(&ops, &SnapshotRequests::Always);
    let run = AuditedTrace::of(
        &mut InProcess::<OfSubject<H>>::of_subject(),
        script,
        trace_audit,
        Purpose::Testing,
    )?;
    match Failure::of_run(&run, Some(analysis)) {
        Some(failure) => Err(failure),
        None => Ok(require_evidence(&run.trace_audit.outcome(&Default::default()))?),
    }
}
