//! From the operations that led to a violation to a short trace that shows it.

use super::checkpoint::{Checkpoint, HeapCall};
use super::machine::{Auditing, Machine};
use super::shrink::{shrink_case, shrink_trace};
use super::test_bench::TestBench;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::entry::Violation;
use crate::accountant::claims::seen::Seen;
use crate::check::forests::test_case::TestCase;
use crate::trace::{Op, up_to_operation};
use std::sync::Arc;

/// What led to a violation.
#[derive(Clone)]
pub enum Evidence {
    /// The whole trace.
    Trace(Arc<[Op]>),
    /// The heaps at some time, and all that was done to them since.
    Since(Arc<Checkpoint>, Arc<[HeapCall]>),
}

/// Replays a trace as `check` does, up to the first violation of a claim. Also returns the machine.
pub fn first_violation(analysis: &Analysis, claim: usize, ops: &[Op]) -> Option<(Violation, Machine)> {
    let mut machine = Machine::new(analysis, Auditing::USUAL);
    for op in ops {
        machine.apply(op, None).ok()?;
        if let Some(violation) = machine.accountant().violation_of(claim) {
            return Some((violation, machine));
        }
    }
    machine.finish();
    machine.accountant().violation_of(claim).map(|violation| (violation, machine))
}

/// The length of the shortest prefix after which a claim's tally is as wanted.
pub(super) fn prefix(
    analysis: &Analysis,
    claim: usize,
    auditing: Auditing,
    ops: &[Op],
    wanted: impl Fn(Seen) -> bool,
) -> Option<usize> {
    let mut machine = Machine::new(analysis, auditing);
    let mut reaches =
        |op| machine.apply(op, None).is_ok() && wanted(machine.accountant().claim_checker().extremes(claim));
    ops.iter().position(&mut reaches).map(|index| index + 1)
}

/// A shorter trace that violates the claim, as `ops` does.
fn shrink(analysis: &Analysis, claim: usize, ops: Vec<Op>) -> Vec<Op> {
    // The auditor takes most of the time, so it sits out unless the claim needs it.
    let violated =
        |auditing, ops: &[Op]| prefix(analysis, claim, auditing, ops, |tally| tally.violation.is_some());
    match violated(Auditing::NEVER, &ops) {
        Some(_) => shrink_trace(ops, 1_500_000, |ops| violated(Auditing::NEVER, ops)),
        None => shrink_trace(ops, 100_000, |ops| violated(Auditing::USUAL, ops)),
    }
}

/// Runs a test case on the real heap, and returns the accountant's tally of one claim. The tally is empty
/// if no operations can lead to the test case's forest.
pub fn measure(analysis: &Analysis, claim: usize, case: &TestCase) -> Seen {
    if !analysis.heap().forests().can_arise(case) {
        return Seen::default();
    }
    let mut bench = TestBench::new(analysis);
    bench.play(&case.blueprint, case.action);
    bench.accountant().claim_checker().tally(claim)
}

impl Evidence {
    /// Evidence that is a whole trace.
    pub fn of(ops: Vec<Op>) -> Self {
        Self::Trace(ops.into())
    }

    /// The test case made of the last operation and the forest that its heap had before it.
    fn test_case(&self, analysis: &Analysis) -> Option<TestCase> {
        let ops = match self {
            Self::Since(checkpoint, steps) => return Checkpoint::clone(checkpoint).test_case_after(steps),
            Self::Trace(ops) => ops,
        };
        let (last, earlier) = ops.split_last()?;
        let mut machine = Machine::new(analysis, Auditing::SPARSE);
        for op in earlier {
            machine.apply(op, None).ok()?;
        }
        // The links of a broken heap cannot be followed safely.
        let checkpoint = (!machine.broken).then(|| Checkpoint::of(&machine))?;
        let effect = machine.model.apply(last).ok()?;
        checkpoint.test_case_after(&[HeapCall::Run(machine.resolve(last.kind()?, effect))])
    }

    /// The shortest trace found that violates the claim when `check` replays it.
    pub fn shrink(&self, analysis: &Analysis, claim: usize) -> Option<Vec<Op>> {
        let fails = |case: &TestCase| measure(analysis, claim, case).violation.is_some();
        let case = self.test_case(analysis).filter(fails).map(|case| shrink_case(case, 20_000_000, fails));
        // A trace that builds the forest directly is often far shorter than the history that led to it, and
        // after a checkpoint it is the only candidate.
        let rebuilt = case.and_then(|case| case.trace(analysis.heap().forests(), 2_000_000));
        let whole = if let Self::Trace(ops) = self { Some(ops.to_vec()) } else { None };
        let mut candidates = Vec::from_iter(rebuilt.into_iter().chain(whole));
        candidates.sort_by_key(Vec::len);
        candidates.into_iter().find_map(|mut ops| {
            let (violation, _) = first_violation(analysis, claim, &ops)?;
            ops.truncate(up_to_operation(&ops, violation.entry.operation).len());
            let short = shrink(analysis, claim, ops.clone());
            // Shrinking may have run without the auditor, so its result is replayed once more as `check`
            // would.
            Some(if first_violation(analysis, claim, &short).is_some() { short } else { ops })
        })
    }
}
