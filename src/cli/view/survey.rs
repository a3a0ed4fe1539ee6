//! The first pass over a trace, which finds the operations that are worth a picture.

use std::collections::BTreeMap;

use super::chart::{Chart, ChartPoint, Extremes, Merit};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::entry::{Entry, Violation};
use crate::accountant::claims::seen::Mark;
use crate::check::replay::machine::{Auditing, Machine};
use crate::check::replay::warnings::warn_of_idle_lines;
use crate::error::Result;
use crate::trace::Take;

/// The most violations, and the most known refutations, that get a button.
const OFFERED: usize = 3;
/// A witness makes its point at most this many operations before its last.
const NEAR_END: u64 = 2;

/// Gives a trace's operations from its start, as often as asked.
pub type Replay<'a> = &'a dyn Fn(Take<'_>) -> Result<()>;

/// An operation that a reader is offered: the reason, its number, and the id of the claim that fails there, if
/// that is the reason.
pub type Landmark = (String, u64, Option<String>);

/// The first failure of a claim.
#[derive(Clone, Copy)]
pub struct ShownFailure {
    /// The claim's index in its analysis.
    pub claim: usize,
    /// The operation, and the claim's two sides.
    pub mark: Mark,
}

/// What a first pass over a trace finds.
pub struct Survey {
    pub(super) chart: Chart,
    /// The number of operations.
    pub length: u64,
    /// The operations that a reader is offered, the most telling first.
    pub landmarks: Vec<Landmark>,
    /// The violations of claims that were expected to hold.
    pub violations: Vec<Violation>,
    /// The first failure of each claim, expected or not.
    pub(super) failures: Vec<ShownFailure>,
}

impl Survey {
    /// Runs the trace that `read` gives.
    pub fn of(analysis: &Analysis, read: impl FnOnce(Take<'_>) -> Result<()>) -> Result<Self> {
        let mut machine = Machine::logged(analysis, Auditing::with(50_000));
        let mut chart = Chart::default();
        let mut by_kind: BTreeMap<&str, Extremes> = BTreeMap::new();
        read(&mut |line, op| {
            machine.apply(&op, Some(line))?;
            if let Some(entry) = machine.accountant().last().filter(|_| op.is_operation() && !machine.broken)
            {
                let point = ChartPoint { entry, line };
                chart.add(point);
                by_kind.entry(entry.op).or_insert(Extremes::of(point)).extend(Extremes::of(point));
            }
            Ok(())
        })?;
        machine.finish();
        warn_of_idle_lines([&machine]);

        let violations = machine.accountant().violations().to_vec();
        let length = machine.census.operations;
        let failure = |claim| {
            Some(ShownFailure { claim, mark: machine.accountant().claim_checker().tally(claim).violation? })
        };
        let failures = Vec::from_iter((0..analysis.claims().len()).filter_map(failure));

        let violating = |Violation { claim, entry, .. }: &Violation| {
            (format!("violates {claim}"), entry.operation, Some(claim.clone()))
        };
        let mut landmarks = Vec::from_iter(violations.iter().take(OFFERED).map(violating));
        // A trace that ends with a known refutation is most likely its witness. In any other they are an aside.
        let (at_end, earlier): (Vec<_>, Vec<_>) = known_refutations(analysis, &failures, &violations)
            .partition(|landmark| landmark.1 + NEAR_END >= length);
        landmarks.extend(at_end.into_iter().take(OFFERED));
        landmarks.extend(worst_operations(&by_kind));
        landmarks.extend(earlier.into_iter().take(OFFERED));
        Ok(Self { chart, length, landmarks, violations, failures })
    }
}

/// The highest amortized cost of each kind that restructures, the nearest to its bound first; then the highest cost.
fn worst_operations(by_kind: &BTreeMap<&str, Extremes>) -> Vec<Landmark> {
    let restructuring = ["decrease-key", "delete-min", "delete"].iter().filter_map(|kind| by_kind.get(kind));
    let mut worst = Vec::from_iter(restructuring.map(|extremes| extremes.best(Merit::HighestAmortized)));
    let slack = |entry: &Entry| entry.bound.unwrap_or(0.0) - entry.amortized;
    worst.sort_by(|a, b| slack(a).total_cmp(&slack(b)));
    let mut landmarks =
        Vec::from_iter(worst.iter().map(|entry| (format!("worst {}", entry.op), entry.operation, None)));

    let costliest = by_kind.values().map(|extremes| extremes.best(Merit::HighestCost));
    let costliest = costliest.max_by(|a, b| a.cost.total_cmp(&b.cost));
    landmarks.extend(costliest.map(|entry| ("highest cost".to_owned(), entry.operation, None)));
    landmarks
}

/// Where the trace breaks claims that the analysis expects to be broken.
fn known_refutations(
    analysis: &Analysis,
    failures: &[ShownFailure],
    violations: &[Violation],
) -> impl Iterator<Item = Landmark> {
    failures.iter().filter_map(|failure| {
        let id = &analysis.claims()[failure.claim].id;
        let is_known = violations.iter().all(|violation| violation.claim != *id);
        is_known.then(|| (format!("refutes {id} (known)"), failure.mark.operation, Some(id.clone())))
    })
}
