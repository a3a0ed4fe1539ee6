//! A machine that remembers enough to turn each violation into a short trace.

use std::sync::Arc;

use super::checkpoint::{Checkpoint, HeapCall};
use super::evidence::{Evidence, measure, prefix};
use super::machine::{Auditing, Machine};
use super::shrink::{shrink_case, shrink_trace};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::entry::{Entry, Violation};
use crate::accountant::claims::seen::Seen;
use crate::check::auditor::reading::Reading;
use crate::check::forests::test_case::TestCase;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Origin};
use crate::error::Result;
use crate::trace::Op;
use crate::trace::formats::text;
use crate::trace::model::Effect;

/// The fewest operations between two checkpoints.
const LOG_LENGTH: usize = 100_000;

/// A [`Machine`] with a log whose memory follows the live items, not the length of the trace.
pub struct Run {
    /// The machine.
    pub machine: Machine,
    log: History,
    /// One for each of the accountant's violations.
    evidence: Vec<Evidence>,
    /// What constructions have measured.
    pub recorded: Vec<Reading>,
}

/// What a run remembers.
enum History {
    /// The whole trace, while that is short.
    Trace(Vec<Op>),
    /// The last checkpoint, and the steps since.
    Since(Arc<Checkpoint>, Vec<HeapCall>),
}

impl Run {
    /// A run of no operations yet.
    pub fn new(analysis: &Analysis, auditing: Auditing) -> Self {
        Self {
            machine: Machine::new(analysis, auditing),
            log: History::Trace(Vec::new()),
            evidence: Vec::new(),
            recorded: Vec::new(),
        }
    }

    /// A run of no operations yet, whose accountant logs.
    pub fn logged(analysis: &Analysis, auditing: Auditing) -> Self {
        Self { machine: Machine::logged(analysis, auditing), ..Self::new(analysis, auditing) }
    }

    /// Runs one operation; see [`Machine::apply`].
    pub fn apply(&mut self, op: Op, line: Option<u64>) -> Result<Effect> {
        self.keep_evidence();
        let logged = match &self.log {
            History::Trace(ops) => ops.len(),
            History::Since(_, steps) => steps.len(),
        };
        // A checkpoint copies every item, so the log must be long enough to pay for the copy.
        if logged >= LOG_LENGTH.max(self.machine.model.total() / 4) {
            // The old checkpoint goes first, so that there are never two.
            self.log = History::Trace(Vec::new());
            self.log = History::Since(Arc::new(Checkpoint::of(&self.machine)), Vec::new());
        }
        let effect = self.machine.apply(&op, line)?;
        match &mut self.log {
            History::Trace(ops) => ops.push(op),
            History::Since(_, steps) => steps.extend(self.machine.steps_of(&op, effect)),
        }
        Ok(effect)
    }

    /// Saves the log as the evidence for each violation that has none yet.
    #[inline]
    fn keep_evidence(&mut self) {
        let violations = self.machine.accountant().violations().len();
        if self.evidence.len() < violations {
            let evidence = match &self.log {
                History::Trace(ops) => Evidence::Trace(ops[..].into()),
                History::Since(checkpoint, steps) => Evidence::Since(checkpoint.clone(), steps[..].into()),
            };
            self.evidence.resize(violations, evidence);
        }
    }

    /// Ends the run with a last audit, and gives each claim's result.
    pub fn finish(mut self, origin: &Origin) -> Outcome {
        self.keep_evidence();
        // Only a whole trace can show what the auditor finds, so a checkpoint would just take room from it.
        if let History::Since(..) = self.log {
            self.log = History::Trace(Vec::new());
        }
        self.machine.finish();
        self.keep_evidence();
        let accountant = self.machine.accountant();
        let mut claims = ClaimResult::all(accountant.analysis(), accountant.claim_checker(), origin);
        // A refutation that was expected is no violation, but it too says what the auditor saw.
        for (result, claim) in claims.iter_mut().zip(accountant.analysis().claims()) {
            if let Some(failure) = &mut result.violation {
                failure.detail = self.machine.details.get(claim.measure.name).cloned();
            }
        }
        for (violation, evidence) in accountant.violations().iter().zip(self.evidence) {
            let Some((index, claim)) = accountant.analysis().claim(&violation.claim) else { continue };
            if let Some(failure) = &mut claims[index].violation {
                failure.describe(violation, self.machine.details.get(claim.measure.name));
                let analysis = accountant.analysis().clone();
                failure.shrink = Some(Arc::new(move || evidence.shrink(&analysis, index)));
            }
        }
        Outcome {
            claims,
            workloads: [(origin.generator.clone(), self.machine.census)].into(),
            ..Outcome::default()
        }
    }
}

/// Shrinks a test case and replays its trace from an empty heap. The result has that trace as its witness.
/// Shrinking keeps the violation of the claim or, if there is none, the value of its left side.
pub fn replay_case(
    analysis: &Analysis,
    claim: usize,
    case: &TestCase,
    origin: &Origin,
) -> Option<ClaimResult> {
    replay_witness(analysis, claim, short_trace_of(analysis, claim, case)?, origin)
}

/// A short trace that breaks a claim if the test case does, and else gives its left side the same value.
pub fn short_trace_of(analysis: &Analysis, claim: usize, case: &TestCase) -> Option<Vec<Op>> {
    let goal = measure(analysis, claim, case);
    let wanted = |tally: Seen| match (goal.violation, goal.worst, tally.worst) {
        (Some(_), ..) => tally.violation.is_some(),
        (_, Some(goal), Some(mark)) => mark.value == goal.value && tally.violation.is_none(),
        _ => false,
    };
    let small = shrink_case(case.clone(), 400_000, |case| wanted(measure(analysis, claim, case)));
    let mut ops = small.trace(analysis.heap().forests(), 4_000_000)?;
    // The shorter trace must still end in the kind of operation that the test case is about.
    let ends_alike = |ops: &[Op]| {
        prefix(analysis, claim, Auditing::NEVER, ops, wanted)
            .filter(|&length| ops[length - 1].kind() == Some(case.action.op))
    };
    if let Some(length) = ends_alike(&ops) {
        ops.truncate(length);
        ops = shrink_trace(ops, 60_000, ends_alike);
    }
    Some(ops)
}

/// The result of a claim on a trace, which is its witness. So the result does not rest on a planted forest.
pub fn replay_witness(
    analysis: &Analysis,
    claim: usize,
    ops: Vec<Op>,
    origin: &Origin,
) -> Option<ClaimResult> {
    let mut run = Run::new(analysis, Auditing::with(5_000));
    let witness = text::print(&ops);
    ops.into_iter().try_for_each(|op| run.apply(op, None).map(drop)).ok()?;
    Some(ClaimResult { witness: Some(witness), ..run.finish(origin).claims.swap_remove(claim) })
}

/// What a construction asks of the heap that it runs on.
impl Run {
    /// Runs one operation, and gives its numbers unless the heap has broken. A `match` line has none.
    pub fn step(&mut self, op: Op) -> Result<Option<Entry>> {
        let is_operation = op.is_operation();
        self.apply(op, None).map(|_| self.machine.accountant().last().filter(|_| is_operation))
    }

    /// Has the claim checker take a value that the construction has measured.
    pub fn record(&mut self, reading: Reading) {
        self.recorded.push(reading.clone());
        self.machine.record(reading);
    }

    /// The first violation of a claim that was expected to hold.
    pub fn first_violation(&self) -> Option<Violation> {
        self.machine.accountant().violations().first().cloned()
    }

    /// How often the case of the claim with this id has arisen.
    pub fn times_checked(&self, claim: &str) -> u64 {
        let accountant = self.machine.accountant();
        accountant
            .analysis()
            .claim(claim)
            .map_or(0, |(index, _)| accountant.claim_checker().tally(index).checked)
    }

    /// The highest rank of any node.
    pub fn highest_rank(&self) -> i32 {
        self.machine.snapshot().filter_map(|(_, node)| node.rank).max().unwrap_or(0)
    }
}
