//! The first pass over a trace, which finds the operations that are worth a picture.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::chart::{Chart, ChartPoint, Extremes, Merit};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::claim_checker::Check;
use crate::accountant::claims::entry::{Entry, Violation};
use crate::accountant::claims::seen::Mark;
use crate::check::replay::machine::{Auditing, Machine};
use crate::error::Result;
use crate::trace::Take;

/// The most violations, and the most known refutations, that get a button.
const OFFERED: usize = 3;
/// A witness makes its point at most this many operations before its last.
const NEAR_END: u64 = 2;

/// Gives a trace's operations from its start, as often as asked.
pub type Replay<'a> = &'a dyn Fn(Take<'_>) -> Result<()>;

/// An operation that a reader is offered.
#[derive(Clone)]
pub struct Landmark {
    /// The reason, as its button gives it.
    pub why: String,
    /// The operation's number.
    pub operation: u64,
    /// The id of the claim that is the reason, if one is.
    pub claim: Option<String>,
    /// Whether it is a violation or the worst operation of its kind. The key `w` goes to the first that is.
    pub is_worst: bool,
}

impl Landmark {
    /// A landmark that is about no claim.
    pub fn at(operation: u64, why: impl Into<String>) -> Self {
        Self { why: why.into(), operation, claim: None, is_worst: false }
    }

    /// A landmark at which a claim fails, or has its largest value.
    pub fn of_claim(operation: u64, why: String, claim: &str) -> Self {
        Self { claim: Some(claim.to_owned()), ..Self::at(operation, why) }
    }
}

impl Serialize for Landmark {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        (&self.why, self.operation, &self.claim, self.is_worst).serialize(out)
    }
}

/// A check that the page must show, though it leaves out many others.
#[derive(Clone, Copy)]
pub struct Highlight {
    /// The claim's index in its analysis.
    pub claim: usize,
    /// The operation, and the claim's two sides.
    pub mark: Mark,
    /// Whether the claim held.
    pub held: bool,
}

impl Highlight {
    /// Whether a check that was made in the highlight's operation is the highlight.
    pub fn is(&self, check: &Check) -> bool {
        (check.claim, check.mark.value, check.held) == (self.claim, self.mark.value, self.held)
    }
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
    /// The checks to show. At first these are the first failure of each claim, expected or not.
    pub(super) highlights: Vec<Highlight>,
}

impl Survey {
    /// How much the auditor does in a survey.
    pub const AUDITING: Auditing = Auditing::with(50_000);

    /// Runs the trace that `read` gives on a new machine. The chart divides it into at most so many `stretches`.
    pub fn of(
        machine: &mut Machine,
        stretches: usize,
        read: impl FnOnce(Take<'_>) -> Result<()>,
    ) -> Result<Self> {
        let mut chart = Chart::new(stretches);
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

        let analysis = machine.accountant().analysis();
        let violations = machine.accountant().violations().to_vec();
        let length = machine.census.operations;
        let failure = |claim| {
            Some(Highlight {
                claim,
                held: false,
                mark: machine.accountant().claim_checker().tally(claim).violation?,
            })
        };
        let failures = Vec::from_iter((0..analysis.claims().len()).filter_map(failure));

        let violating = |Violation { claim, entry, .. }: &Violation| Landmark {
            is_worst: true,
            ..Landmark::of_claim(entry.operation, format!("violates {claim}"), claim)
        };
        let mut landmarks = Vec::from_iter(violations.iter().take(OFFERED).map(violating));
        // A trace that ends with a known refutation is most likely its witness. In any other they are an aside.
        let (at_end, earlier): (Vec<_>, Vec<_>) = known_refutations(analysis, &failures, &violations)
            .partition(|landmark| landmark.operation + NEAR_END >= length);
        landmarks.extend(at_end.into_iter().take(OFFERED));
        landmarks.extend(worst_operations(&by_kind));
        landmarks.extend(earlier.into_iter().take(OFFERED));
        Ok(Self { chart, length, landmarks, violations, highlights: failures })
    }
}

/// The highest amortized cost of each kind that restructures, the nearest to its bound first; then the highest cost.
fn worst_operations(by_kind: &BTreeMap<&str, Extremes>) -> Vec<Landmark> {
    let restructuring = ["decrease-key", "delete-min", "delete"].iter().filter_map(|kind| by_kind.get(kind));
    let mut worst = Vec::from_iter(restructuring.map(|extremes| extremes.best(Merit::HighestAmortized)));
    let slack = |entry: &Entry| entry.bound.unwrap_or(0.0) - entry.amortized;
    worst.sort_by(|a, b| slack(a).total_cmp(&slack(b)));
    let mut landmarks = Vec::from_iter(worst.iter().map(|entry| Landmark {
        is_worst: true,
        ..Landmark::at(entry.operation, format!("worst {}", entry.op))
    }));

    let costliest = by_kind.values().map(|extremes| extremes.best(Merit::HighestCost));
    let costliest = costliest.max_by(|a, b| a.cost.total_cmp(&b.cost));
    landmarks.extend(costliest.map(|entry| Landmark::at(entry.operation, "highest cost")));
    landmarks
}

/// Where the trace breaks claims that the analysis expects to be broken.
fn known_refutations(
    analysis: &Analysis,
    failures: &[Highlight],
    violations: &[Violation],
) -> impl Iterator<Item = Landmark> {
    failures.iter().filter_map(|failure| {
        let id = &analysis.claims()[failure.claim].id;
        let is_known = violations.iter().all(|violation| violation.claim != *id);
        is_known.then(|| Landmark::of_claim(failure.mark.operation, format!("refutes {id} (known)"), id))
    })
}
