//! Runs the cases of a property test or a fuzzer on a queue.

use std::marker::PhantomData;
use std::sync::{Mutex, PoisonError};

use super::in_process::{InProcess, read_trace};
use super::{Failure, Move, Options, Queue};
use crate::accountant::claims::coverage::Coverage;
use crate::audit::failing::AuditedTrace;
use crate::audit::goals;
use crate::audit::heap_under_test::{HeapUnderTest, NodeReporting, Purpose, Script, SnapshotRequests};
use crate::audit::own::OwnAudit;
use crate::audit::plan::AuditPlan;
use crate::audit::portable::KeyRange;
use crate::audit::rows::NO_NODES;
use crate::audit::search::RowTotals;
use crate::audit::trace_audit::{CandidateAnalyses, TraceAudit};
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::Origin;
use crate::check::workloads::moves::Player;
use crate::error::{Error, bail};
use crate::trace::Op;

/// What the cases so far have checked.
#[derive(Default)]
struct CheckedSoFar {
    outcome: Outcome,
    rows: RowTotals,
    coverage: Coverage,
}

/// Runs your own cases on a queue, each from an empty one. It checks every result, and under an analysis every
/// operation's bound. [`Options::suite`] makes one.
///
/// One case may be empty, but a whole suite may not. So call [`finish`](Self::finish) after the last.
///
/// ```
/// # use rpcheck::harness::{Failure, Move, Options, Queue};
/// # fn test<MyQueue: Queue>() -> Result<(), Failure> {
/// let suite = Options::default().suite::<MyQueue>()?;
/// suite.play(&[Move::Insert { heap: 0, key: 5 }, Move::DeleteMin { heap: 0 }])?;
/// suite.replay("insert a 2\ninsert b 3\ndecrease-key b 1\nfind-min")?;
/// suite.finish()
/// # }
/// ```
#[must_use = "a suite checks nothing until it is given cases"]
pub struct Suite<Q> {
    candidates: CandidateAnalyses,
    plan: AuditPlan,
    evidence: Mutex<CheckedSoFar>,
    queue: PhantomData<fn() -> Q>,
}

impl Options {
    /// A suite for a property test or a fuzz target. Without an [`analysis`](Self::analysis) it checks only results.
    ///
    /// # Errors
    /// If an option is not valid, or if the analysis needs nodes and the queue shows none.
    pub fn suite<Q: Queue>(&self) -> Result<Suite<Q>, Failure> {
        let mut queue = InProcess::<Q>::of_queue();
        let candidates = self.analysis.as_ref().map(CandidateAnalyses::only).unwrap_or_default();
        TraceAudit::new(&candidates)?;
        if candidates.chosen().is_some() && queue.manner(&[], false)? == NodeReporting::ResultsOnly {
            return Err(Error::new(NO_NODES).into());
        }
        let plan = self.plan(vec![0], !queue.has_meld, false)?.suited_to(&candidates)?;
        Ok(Suite { candidates, plan, evidence: Mutex::default(), queue: PhantomData })
    }
}

impl<Q: Queue> Suite<Q> {
    /// Runs moves. Those that the options leave out are skipped, and the keys are replaced by small ones in the same order.
    ///
    /// # Errors
    /// The first wrong result, panic or broken claim, with a shrunk trace; or a claim that cannot be judged.
    pub fn play(&self, moves: &[Move]) -> Result<(), Failure> {
        let mut player = Player::default();
        let ops = Vec::from_iter(moves.iter().map(|&step| player.play(step)));
        let ops = self.plan.made_portable(&|sink| ops.iter().cloned().try_for_each(sink), KeyRange::Small)?;
        self.check(&ops)
    }

    /// Runs a text trace as it is written, such as a [`Failure`]'s.
    ///
    /// # Errors
    /// If the queue fails as it can in [`play`](Self::play), or a line cannot be read or run.
    pub fn replay(&self, trace: &str) -> Result<(), Failure> {
        self.check(&self.read(trace)?)
    }

    /// A table of a text trace, with each operation's cost, potential, amortized cost and bound. It ends at the
    /// first operation that fails, and does not count as a case.
    ///
    /// # Errors
    /// If the analysis is not one of `heap = "own"`, or a line cannot be read or run.
    pub fn ledger(&self, trace: &str) -> Result<String, Failure> {
        let run = self.run(&self.read(trace)?, true)?;
        let no_costs = || {
            Error::new("a ledger needs an analysis with heap = \"own\"; for another, run `rpcheck ledger`")
        };
        Ok(run.trace_audit.own.ok_or_else(no_costs)?.ledger.to_string())
    }

    /// Ends the suite.
    ///
    /// # Errors
    /// If its cases have checked nothing, or have never come to an operation that the analysis bounds.
    pub fn finish(self) -> Result<(), Failure> {
        let CheckedSoFar { outcome, rows, mut coverage } =
            self.evidence.into_inner().unwrap_or_else(PoisonError::into_inner);
        goals::cover_claims(
            &mut coverage,
            &outcome,
            self.candidates.giving_the_verdict(),
            &rows,
            Some(&self.plan),
        );
        match &coverage.gaps()[..] {
            [] => Ok(()),
            gaps => {
                Err(Error::new(format!("no case failed, but the suite is incomplete: {}", gaps.join("; ")))
                    .into())
            }
        }
    }

    fn read(&self, trace: &str) -> Result<Vec<Op>, Error> {
        let ops = read_trace(trace, self.candidates.chosen())?;
        let needs_meld = |op: &&Op| matches!(op, Op::MakeHeap { .. } | Op::Meld { .. });
        if let Some(op) = ops.iter().find(needs_meld).filter(|_| !InProcess::<Q>::of_queue().has_meld) {
            bail!("the queue has no meld, so it cannot run `{op}`");
        }
        let mut model = crate::trace::model::Model::default();
        ops.iter().try_for_each(|op| model.apply(op).map(drop))?;
        Ok(ops)
    }

    fn run(&self, ops: &[Op], keeps_whole_ledger: bool) -> Result<AuditedTrace, Error> {
        let mut trace_audit = TraceAudit::new(&self.candidates)?;
        trace_audit.ends_at_broken_rule = true;
        trace_audit.own.iter_mut().for_each(|own: &mut OwnAudit| own.ledger.keeps_all = keeps_whole_ledger);
        let looks = if self.candidates.giving_the_verdict().is_some() {
            &SnapshotRequests::Always
        } else {
            &SnapshotRequests::Never
        };
        AuditedTrace::of(
            &mut InProcess::<Q>::of_queue(),
            Script::small(ops, looks),
            trace_audit,
            Purpose::Testing,
        )
    }

    fn check(&self, ops: &[Op]) -> Result<(), Failure> {
        let analysis = self.candidates.giving_the_verdict();
        let run = self.run(ops, false)?;
        if run.trace_audit.cause().is_some() {
            let run = run.shrunk(&mut InProcess::<Q>::of_queue());
            return Failure::of_run(&run, analysis).map_or(Ok(()), Err);
        }
        let outcome = run.trace_audit.outcome(&Origin::default());
        // A fuzz target never comes to `finish`, so what no further case can mend is told at once.
        if let Some((id, why)) =
            outcome.claims.iter().find_map(|claim| Some((&claim.id, claim.why.as_ref()?)))
        {
            return Err(Error::new(format!("the claim {id} is undecided: {why}")).into());
        }
        let mut evidence = self.evidence.lock().unwrap_or_else(PoisonError::into_inner);
        evidence.outcome.merge(outcome);
        evidence.rows.add(&run.trace_audit);
        goals::record_trace(&mut evidence.coverage, &run.trace_audit, false);
        let has_only_costs = run.trace_audit.own.is_some() && Q::default().potential().is_none();
        if analysis.is_some() && !has_only_costs {
            goals::expect_looks(
                &mut evidence.coverage,
                &run.trace_audit,
                run.trace_audit.result_checker.operations,
            );
        }
        Ok(())
    }
}
