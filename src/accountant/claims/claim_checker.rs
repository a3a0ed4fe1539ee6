//! Holds each measured value against the claims about it, and keeps the tallies.
//!
//! `compare` decides every verdict. `known_values` and `recurring` only spare it the values that can change no tally.

use std::sync::Arc;

use super::bound::{Bound, Quantities, Term};
use super::cost::Cost;
use super::known_values::{JudgedValue, KnownValues, Shortcuts};
use super::measure::{Measure, NUMBERS, Scope, Unit};
use super::recurring::RecurringCases;
use super::seen::{Mark, Seen};
use super::shared::TOTAL_COST;
use super::statement::{Claim, Relation};
use crate::heap::event::OpKind;

/// Whether a claim holds of the value `units / scale`, exactly, and its bound as a double.
fn compare(claim: &Claim, units: i64, scale: i64, at: &Quantities) -> (bool, f64) {
    let Some(bound) = claim.bound() else { return (true, units as f64 / scale as f64) };
    let (order, bound) = bound.judge(units, scale, at);
    let is_equation = matches!(claim.relation, Relation::Exactly(_));
    (if is_equation { order.is_eq() } else { order.is_le() }, bound)
}

/// One claim against one value, for a reader who steps through a trace.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// The claim's index in its analysis.
    pub claim: usize,
    /// The two sides.
    pub mark: Mark,
    /// The exact verdict.
    pub held: bool,
}

/// The costs of the parts of an operation. Each is `None` until its part has ended.
#[derive(Clone, Copy, Debug, Default)]
pub struct Costs {
    /// Of its key decrease.
    pub decrease: Option<Cost>,
    /// Of its delete-min.
    pub deletion: Option<Cost>,
    /// Of all of it.
    pub whole: Option<Cost>,
}

impl Costs {
    /// What `cost` means in a bound on a measure with this scope.
    #[inline]
    fn of(&self, scope: Scope) -> Option<Cost> {
        match scope {
            Scope::Decrease => self.decrease,
            Scope::Deletion => self.deletion,
            Scope::Match => self.deletion.or(self.whole),
            Scope::Operation | Scope::Delete | Scope::Construction => self.whole,
        }
    }
}

/// The claims about one measure.
#[derive(Default)]
struct ClaimsOnMeasure {
    claims: Vec<usize>,
    /// Whether a bound on it has the cost or the ranks, which are known only when its part of the operation ends.
    waits_for_cost: bool,
    plan: Shortcuts,
}

/// The claims of one analysis, with their tallies.
#[derive(Clone)]
pub struct ClaimChecker {
    claims: Arc<[Claim]>,
    /// Units of potential in 1.
    scale: i64,
    /// By the number of the measure.
    subjects: Arc<[ClaimsOnMeasure; NUMBERS]>,
    /// By the number of the measure, how often it was seen, apart from the repeats in `recurring`.
    counts: [u64; NUMBERS],
    known: KnownValues,
    recurring: RecurringCases,
    /// By claim, all but the counts.
    seen: Vec<Seen>,
    costs: Costs,
    /// The values whose bounds need a cost that is not known yet.
    waiting: Vec<(Measure, i64)>,
    /// The running operation, counted from 1.
    pub operation: u64,
    /// Its line, if it came from a file.
    pub line: Option<u64>,
    /// What its bounds are evaluated at. The cost here is that of the whole operation.
    pub quantities: Quantities,
    /// Claims first violated since this was last emptied.
    pub newly_violated: Vec<usize>,
    /// Every check since this was last emptied, if anyone asks for them.
    checks: Option<Vec<Check>>,
    /// The operation at which the total cost stopped being judged, if it has.
    total_stopped_at: Option<OpKind>,
}

impl ClaimChecker {
    /// A claim checker that has seen nothing, for a potential with `scale` units in 1.
    pub fn new(claims: Arc<[Claim]>, scale: i64) -> Self {
        Self::with_checks(claims, scale, None)
    }

    /// A claim checker that judges every value in full, and keeps each check for [`Self::take_checks`].
    pub fn keeping_checks(claims: Arc<[Claim]>, scale: i64) -> Self {
        Self::with_checks(claims, scale, Some(Vec::new()))
    }

    fn with_checks(claims: Arc<[Claim]>, scale: i64, checks: Option<Vec<Check>>) -> Self {
        let mut subjects: [ClaimsOnMeasure; NUMBERS] = std::array::from_fn(|_| ClaimsOnMeasure::default());
        for (index, claim) in claims.iter().enumerate().filter(|(_, claim)| claim.undecidable.is_none()) {
            subjects[claim.measure.take_number()].claims.push(index);
        }
        let mut known = KnownValues::NO_CLAIMS;
        for (number, subject) in subjects.iter_mut().enumerate().filter(|(_, own)| !own.claims.is_empty()) {
            let own = Vec::from_iter(subject.claims.iter().map(|&index| &claims[index]));
            let mut terms = own.iter().filter_map(|claim| claim.bound()).flat_map(Bound::terms);
            subject.waits_for_cost = terms.any(|(term, _)| matches!(term, Term::Cost | Term::Ranks));
            subject.plan = known.plan(number, &own, checks.is_none());
        }
        Self {
            scale,
            subjects: Arc::new(subjects),
            counts: [0; NUMBERS],
            known,
            recurring: RecurringCases::NONE,
            seen: vec![Seen::default(); claims.len()],
            costs: Costs::default(),
            waiting: Vec::new(),
            operation: 0,
            line: None,
            quantities: Quantities::default(),
            newly_violated: Vec::new(),
            checks,
            total_stopped_at: None,
            claims,
        }
    }

    /// Whether some claim is about this measure.
    #[inline]
    pub fn wants(&self, measure: Measure) -> bool {
        !self.subjects[measure.number()].claims.is_empty()
    }

    /// Starts the operation with this number, on a heap of `n` items.
    #[inline]
    pub fn begin(&mut self, operation: u64, n: u64) {
        self.operation = operation;
        self.quantities = Quantities { n, ..Quantities::default() };
        self.costs = Costs::default();
    }

    /// Notes what has become known of the operation's costs, and judges the values that waited for that.
    #[inline]
    pub fn update_costs(&mut self, update: impl FnOnce(&mut Costs)) {
        update(&mut self.costs);
        self.quantities.cost = self.costs.whole.unwrap_or_default();
        if !self.waiting.is_empty() {
            self.judge_waiting();
        }
    }

    #[cold]
    fn judge_waiting(&mut self) {
        for (measure, value) in std::mem::take(&mut self.waiting) {
            self.judge_unless_known(measure, value);
        }
    }

    /// Forgets the values of an operation that will never have a cost, so that they do not count as checked.
    pub fn abandon_operation(&mut self) {
        for (measure, _) in self.waiting.drain(..) {
            self.counts[measure.number()] -= 1;
        }
    }

    /// Takes one value of a measure: a count, or units of potential.
    #[inline(always)]
    pub fn see(&mut self, measure: Measure, value: impl Into<i64>) {
        let value = value.into();
        let number = measure.number();
        self.counts[number] += 1;
        if !self.known.always(number, value) {
            self.judge_unless_known(measure, value);
        }
    }

    /// Counts a case that always gives the same values, such as a match between roots of two given shapes.
    /// Returns false if they have not been judged for good, and must go to [`Self::judge_case`].
    #[inline]
    pub fn repeat_case(&mut self, case: usize) -> bool {
        self.recurring.repeat(case)
    }

    /// Takes several values.
    pub fn see_all(&mut self, values: &[(Measure, i64)]) {
        for &(measure, value) in values {
            self.see(measure, value);
        }
    }

    /// Takes the values of such a case. If all their bounds are constant, that settles it for good.
    pub fn judge_case(&mut self, case: usize, values: &[(Measure, i64)]) {
        self.see_all(values);
        if values.iter().all(|&(measure, _)| self.subjects[measure.number()].plan.is_constant()) {
            self.recurring.settle(case, values);
        }
    }

    /// Inlined where the measure is known, so that each has its own branches for the processor to predict.
    #[inline(always)]
    fn judge_unless_known(&mut self, measure: Measure, value: i64) {
        let subject = &self.subjects[measure.number()];
        let cost = match self.costs.of(measure.scope) {
            Some(cost) => cost,
            None if subject.waits_for_cost => return self.wait(measure, value),
            None => Cost::ZERO,
        };
        if !self.known.at(&subject.plan, &self.quantities, cost, value) {
            self.judge(measure, value, &Quantities { cost, ..self.quantities });
        }
    }

    #[inline(never)]
    fn wait(&mut self, measure: Measure, value: i64) {
        self.waiting.push((measure, value));
    }

    /// Holds a value to each claim about its measure, and then notes whether it will need judging again.
    #[inline(never)]
    fn judge(&mut self, measure: Measure, units: i64, at: &Quantities) {
        let subject = &self.subjects[measure.number()];
        let scale = if measure.unit == Unit::Potential { self.scale } else { 1 };
        let value = units as f64 / scale as f64;
        for &index in &subject.claims {
            let (held, bound) = compare(&self.claims[index], units, scale, at);
            let mark = Mark { operation: self.operation, line: self.line, value, bound };
            if !held && self.seen[index].violation.is_none() {
                self.newly_violated.push(index);
            }
            self.seen[index].note(mark, held);
            if let Some(checks) = &mut self.checks {
                checks.push(Check { claim: index, mark, held });
            }
        }
        let tallies = subject.claims.iter().map(|&index| (&self.claims[index], &self.seen[index]));
        self.known.learn(measure.number(), &subject.plan, JudgedValue { units, scale, at }, tallies);
    }

    /// What has been seen of a claim.
    pub fn tally(&self, claim: usize) -> Seen {
        let Claim { measure, undecidable: None, .. } = self.claims[claim] else { return Seen::default() };
        Seen {
            checked: self.counts[measure.number()] + self.recurring.repeats_of(measure),
            ..self.seen[claim]
        }
    }

    /// Notes that the total cost can be judged no further, as an operation has no bound to add to the total.
    pub fn stop_total_at(&mut self, op: OpKind) {
        self.total_stopped_at = Some(op);
    }

    /// Why a claim that was being judged no longer is, unless it had failed by then. What held so far does not count.
    pub fn why_stopped(&self, claim: usize) -> Option<String> {
        let is_open_total = self.claims[claim].measure == TOTAL_COST && self.seen[claim].violation.is_none();
        self.total_stopped_at.filter(|_| is_open_total).map(|op| {
            format!(
                "the bounds have no total, as `{}.amortized` is not stated, or is too large to add up",
                op.name()
            )
        })
    }

    /// The extremes and the first violation of a claim, without the count of its checks, which takes longer to tell.
    pub fn extremes(&self, claim: usize) -> Seen {
        self.seen[claim]
    }

    /// The checks since the last call.
    pub fn take_checks(&mut self) -> Vec<Check> {
        self.checks.as_mut().map(std::mem::take).unwrap_or_default()
    }
}
