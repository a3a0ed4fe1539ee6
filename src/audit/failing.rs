//! A trace on which someone's heap fails, and how it is made short.

use std::time::Duration;

use super::growth::Rung;
use super::heap_under_test::{HeapUnderTest, Purpose, Script, SnapshotRequests, Usage};
use super::portable::whatever_the_ties;
use super::requirements::RUN_FINISHED;
use super::result_checker::{ResultChecker, RowPlace};
use super::trace_audit::{CandidateAnalyses, TraceAudit};
use crate::check::replay::shrink::shrink_trace;
use crate::error::Result;
use crate::trace::Op;

/// The most operations that are replayed to shrink a failure.
const SHRINKING_EFFORT: usize = 150_000;

/// The advice for a program whose last rows were lost when it died.
const FLUSH: &str = "Its last rows never came, so this is the last operation of the shortest start of the trace on which \
                     that happens. Flush the output after each row";

/// A trace that a heap has run, with what came of it.
pub struct AuditedTrace {
    /// The trace.
    pub ops: Vec<Op>,
    /// When the nodes were asked for.
    pub looks: SnapshotRequests,
    /// Its checks.
    pub trace_audit: TraceAudit,
    /// What else the run has shown.
    pub usage: Usage,
    /// See [`Script::expected_time`].
    expected_time: Duration,
}

impl AuditedTrace {
    /// Has a heap run a trace.
    pub fn of(
        heap_under_test: &mut dyn HeapUnderTest,
        script: Script<'_>,
        mut trace_audit: TraceAudit,
        purpose: Purpose,
    ) -> Result<Self> {
        let mut usage = heap_under_test.run(script, &mut trace_audit, purpose)?;
        let expected_time = match script.expected_time.is_zero() {
            true => Duration::ZERO,
            false => usage.clock_time.unwrap_or(script.expected_time),
        };
        let ops = usage.as_taken.take().unwrap_or_else(|| script.ops.to_vec());
        Ok(Self { ops, looks: script.looks.clone(), trace_audit, usage, expected_time })
    }

    /// A part of the trace on which the same claim breaks first, found by running the heap under test again and again.
    pub fn shrunk(self, heap_under_test: &mut dyn HeapUnderTest) -> Self {
        let mut reruns =
            Reruns { original: &self, candidates: self.trace_audit.alone_with_leader(), heap_under_test };
        let Some(length) = reruns.shortest_failing_start() else { return self };
        let short =
            shrink_trace(self.ops[..length].to_vec(), SHRINKING_EFFORT, |ops| reruns.failing_start(ops));
        // The verdict rests on a run with full patience. If the short trace does not fail then, the long one stands.
        match reruns.failing(&short, Purpose::Testing) {
            Some(run) => reruns.with_blame_on_last_operation(run),
            None => self,
        }
    }

    /// What the heap has spent on it.
    pub fn rung(&self) -> Rung {
        let ResultChecker { largest_heap: n, by_kind: operations, comparisons, costs, .. } =
            self.trace_audit.result_checker;
        let clock_time = self.usage.clock_time.unwrap_or_default();
        Rung {
            n,
            operations,
            rank: self.trace_audit.highest_rank,
            comparisons,
            costs,
            time: self.usage.cpu_time,
            clock_time,
        }
    }

    /// The line at which it failed, or its last if the failure has no line.
    fn failing_line(&self) -> usize {
        self.trace_audit.cause().and_then(|cause| cause.line).map_or(self.ops.len(), |line| line as usize)
    }

    /// Whether the heap crashed or hung. The rows that it had not yet flushed are then lost, so it seems to have
    /// failed earlier than it did.
    fn has_died(&self) -> bool {
        self.trace_audit.departure().is_none()
            && self
                .trace_audit
                .result_checker
                .unmet
                .as_ref()
                .is_some_and(|unmet| unmet.requirement == RUN_FINISHED)
    }
}

/// Runs parts of a failing trace again.
struct Reruns<'a> {
    original: &'a AuditedTrace,
    candidates: CandidateAnalyses,
    heap_under_test: &'a mut dyn HeapUnderTest,
}

impl Reruns<'_> {
    fn run(&mut self, ops: &[Op], purpose: Purpose) -> Option<AuditedTrace> {
        let AuditedTrace { ops: whole, looks, expected_time, .. } = self.original;
        let expected_time = expected_time.mul_f64(ops.len() as f64 / whole.len().max(1) as f64);
        // A part is cut off after its failing operation, so that is where the snapshot belongs.
        // A potential is needed before it too.
        let first = ops.len() - usize::from(self.candidates.own.is_some() && ops.len() > 1);
        let looks = if let SnapshotRequests::After(_) = looks {
            &SnapshotRequests::After((first..=ops.len()).collect())
        } else {
            looks
        };
        let mut trace_audit = TraceAudit::new(&self.candidates).ok()?;
        trace_audit.ends_at_broken_rule = true;
        AuditedTrace::of(self.heap_under_test, Script { ops, looks, expected_time }, trace_audit, purpose)
            .ok()
    }

    /// The run of a trace, if the same claim breaks first on it as on the original.
    fn failing(&mut self, ops: &[Op], purpose: Purpose) -> Option<AuditedTrace> {
        let claim_of = |run: &AuditedTrace| run.trace_audit.cause().map(|cause| cause.claim);
        self.run(ops, purpose).filter(|run| claim_of(run) == claim_of(self.original))
    }

    fn may_try(&self, ops: &[Op]) -> bool {
        !self.heap_under_test.should_stop(Purpose::Shrinking)
            && whatever_the_ties(ops.to_vec()).len() == ops.len()
    }

    /// The length of a start of the trace that fails, if the trace does.
    fn failing_start(&mut self, ops: &[Op]) -> Option<usize> {
        let run = self.may_try(ops).then(|| self.failing(ops, Purpose::Shrinking))??;
        let line = run.failing_line().min(ops.len());
        let is_cut_there =
            !run.has_died() || (line < ops.len() && self.failing(&ops[..line], Purpose::Shrinking).is_some());
        Some(if is_cut_there { line } else { ops.len() })
    }

    /// The length of the shortest start of the original that fails. Where the heap died, that takes a bisection.
    fn shortest_failing_start(&mut self) -> Option<usize> {
        let ops = &self.original.ops;
        let mut passes = self.original.failing_line().min(ops.len()).saturating_sub(1);
        let mut fails =
            self.failing_start(&ops[..if self.original.has_died() { ops.len() } else { passes + 1 }])?;
        while self.original.has_died()
            && passes + 1 < fails
            && !self.heap_under_test.should_stop(Purpose::Shrinking)
        {
            let middle = passes.midpoint(fails);
            match self.failing(&ops[..middle], Purpose::Shrinking) {
                Some(_) => fails = middle,
                None => passes = middle,
            }
        }
        Some(fails)
    }

    /// If the heap died and lost rows, but runs the trace well without its last operation, blames that operation.
    fn with_blame_on_last_operation(&mut self, died: AuditedTrace) -> AuditedTrace {
        let has_lost_rows = died.has_died() && died.failing_line() < died.ops.len();
        let Some((last, earlier)) = died.ops.split_last().filter(|_| has_lost_rows) else { return died };
        let passed = self.run(earlier, Purpose::Testing).filter(|run| run.trace_audit.cause().is_none());
        let Some((AuditedTrace { mut trace_audit, .. }, unmet)) =
            passed.zip(died.trace_audit.result_checker.unmet.as_ref())
        else {
            return died;
        };
        let fault = format!("{}. {FLUSH}", unmet.fault);
        trace_audit.result_checker.note(
            RUN_FINISHED,
            Some(fault),
            Some(last),
            RowPlace::in_trace(died.ops.len() as u64),
        );
        AuditedTrace { trace_audit, ..died }
    }
}

impl TraceAudit {
    /// The candidates with which the verdict of this trace audit can be had again at the least cost.
    fn alone_with_leader(&self) -> CandidateAnalyses {
        let analyses = Vec::from_iter(self.leader().map(|audit| audit.analysis().clone()));
        let own = self.own.as_ref().map(|own| own.analysis().clone());
        CandidateAnalyses { analyses, is_first_chosen: self.chosen().is_some(), own }
    }
}
