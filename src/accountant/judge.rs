//! Holds each measured value against the claims about it, and keeps the tallies.
//!
//! Nothing is sampled. A value that is known to change no tally is only counted: see [`Gate`] and
//! [`Judge::see_case`].

use std::cmp::Ordering;
use std::sync::Arc;

use num_traits::{Signed, Zero};

use crate::analysis::bound::{Bound, Quantities, Term};
use crate::analysis::{Analysis, Claim, Measure, Relation, Scope, Verdict};

/// One occasion on which a claim's case arose.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Mark {
    /// The operation, counted from 1.
    pub operation: u64,
    /// The operation's line in its file, where it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// The claim's left side.
    pub value: f64,
    /// Its right side; the same as `value` if it has none.
    pub bound: f64,
}

impl Mark {
    /// How far the value is below the bound.
    pub fn slack(&self) -> f64 {
        self.bound - self.value
    }
}

/// What has been seen of one claim. Each mark is the first of its kind.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    /// How often its case arose.
    pub checked: u64,
    /// Its largest left side.
    pub worst: Option<Mark>,
    /// Its least slack.
    pub tightest: Option<Mark>,
    /// Its violation.
    pub violation: Option<Mark>,
}

impl Tally {
    /// What this shows of the claim that it is about.
    pub fn verdict(&self, claim: &Claim) -> Verdict {
        match self.violation {
            Some(_) => Verdict::Refuted,
            None if claim.undecidable.is_some() => Verdict::Undecided,
            None if self.checked > 0 => Verdict::Held,
            None => Verdict::Unexercised,
        }
    }
}

/// Twice the costs of a finished operation.
#[derive(Clone, Copy, Default)]
pub struct Costs {
    /// Of its key decrease, if it has one.
    pub decrease: i64,
    /// Of all of it.
    pub whole: i64,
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

/// Values that need no judging. A value between two that were judged against the same bounds is no
/// new extreme, and no first violation either.
#[derive(Clone, Copy)]
struct Gate {
    low: i64,
    high: i64,
}

impl Gate {
    const OPEN: Self = Self { low: i64::MIN, high: i64::MAX };
    const SHUT: Self = Self { low: i64::MAX, high: i64::MIN };

    #[inline(always)]
    fn admits(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    fn widen(&mut self, value: i64, one_sided: bool) {
        *self =
            Self { low: if one_sided { i64::MIN } else { self.low.min(value) }, high: self.high.max(value) };
    }
}

/// Operations are sorted into this many classes, for measures whose bounds vary.
const CLASSES: usize = 64;

/// What the bounds on a measure depend on, and so what its gates can be kept by.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    /// Nothing: one gate serves.
    Constant,
    /// k alone: a gate for each k.
    Rank,
    /// Terms that they grow with. A gate for each cost, or else for each floor of lg n, admits values
    /// that are harmless even at the least quantities of the class.
    Cost,
    Size,
    /// Anything else: every value is judged.
    Other,
}

impl Basis {
    fn of<'a>(claims: impl Iterator<Item = &'a Claim> + Clone) -> Self {
        let bounds = || claims.clone().filter_map(Claim::bound);
        let grows = |bound: &Bound| {
            bound.terms().all(|(term, multiple)| term == Term::Constant || multiple.is_positive())
        };
        match () {
            () if bounds().all(|bound| bound.is_in(&[])) => Self::Constant,
            () if bounds().all(|bound| bound.is_in(&[Term::K])) => Self::Rank,
            () if !claims
                .clone()
                .all(|claim| matches!(&claim.relation, Relation::AtMost(bound) if grows(bound))) =>
            {
                Self::Other
            }
            () if bounds().all(|bound| bound.of(Term::Cost).is_zero()) => Self::Size,
            () => Self::Cost,
        }
    }

    /// The class of an operation; beyond `CLASSES` it has none.
    #[inline(always)]
    fn class(self, q: &Quantities) -> usize {
        match self {
            Self::Rank => q.k as usize,
            Self::Cost => (q.half_cost as usize).min(CLASSES - 1),
            Self::Size => q.n.checked_ilog2().map_or(0, |lg| lg as usize + 1),
            Self::Constant | Self::Other => CLASSES,
        }
    }

    /// The least quantities in a class, where the bounds vary within it.
    fn floor(self, class: usize) -> Option<Quantities> {
        match self {
            Self::Cost => Some(Quantities { half_cost: class as i64, ..Quantities::default() }),
            Self::Size => Some(Quantities { n: 1 << class >> 1, ..Quantities::default() }),
            _ => None,
        }
    }
}

/// The claims about one measure.
struct Subject {
    claims: Vec<usize>,
    basis: Basis,
    /// Whether a bound on it has the cost or the ranks, which are known only when the part of the operation ends.
    waits_for_cost: bool,
    /// Where its gates by class start.
    gates: usize,
}

/// Recurring cases that can be told apart; see [`Judge::see_case`].
pub const CASES: usize = 512;

/// The claims of one analysis, with their tallies.
#[derive(Clone)]
pub struct Judge {
    analysis: Analysis,
    subjects: Arc<[Subject]>,
    /// By measure, how often it was seen, and its gate.
    measures: [(u64, Gate); Measure::NAMED.len()],
    class_gates: Vec<Gate>,
    /// By case, 0 until it has been judged for good, and then one more than its repeats.
    cases: [u64; CASES],
    /// The measures that those cases stand for.
    repeated: Vec<(Measure, usize)>,
    tallies: Vec<Tally>,
    /// The running operation, counted from 1.
    pub operation: u64,
    /// Its line, if it came from a file.
    pub line: Option<u64>,
    /// What its bounds are evaluated at.
    pub quantities: Quantities,
    /// Whether the part of the operation has ended, so that `quantities` has its cost and its ranks.
    cost_is_known: bool,
    /// The values that wait for that.
    waiting: Vec<(Measure, i64)>,
    /// Claims first violated since this was last emptied.
    pub newly_violated: Vec<usize>,
    /// Every check since this was last emptied, if anyone asks for them.
    log: Option<Vec<Check>>,
}

impl Judge {
    /// A judge that has seen nothing. With `logging`, it judges every value and keeps the checks for `take_log`.
    pub fn new(analysis: Analysis, logging: bool) -> Self {
        let (claims, mut class_gates) = (analysis.claims(), 0);
        let mut subjects = Vec::from_iter(Measure::NAMED.iter().map(|_| Subject {
            claims: Vec::new(),
            basis: Basis::Constant,
            waits_for_cost: false,
            gates: 0,
        }));
        for (index, claim) in claims.iter().enumerate().filter(|(_, claim)| claim.undecidable.is_none()) {
            let subject = &mut subjects[claim.measure as usize];
            subject.claims.push(index);
            let mut terms = claim.bound().into_iter().flat_map(Bound::terms);
            subject.waits_for_cost |= terms.any(|(term, _)| matches!(term, Term::Cost | Term::Ranks));
        }
        for subject in subjects.iter_mut().filter(|subject| !subject.claims.is_empty()) {
            subject.basis = if logging {
                Basis::Other
            } else {
                Basis::of(subject.claims.iter().map(|&index| &claims[index]))
            };
            subject.gates = class_gates;
            class_gates += if matches!(subject.basis, Basis::Constant | Basis::Other) { 0 } else { CLASSES };
        }
        Self {
            measures: std::array::from_fn(|index| {
                (0, if subjects[index].claims.is_empty() { Gate::OPEN } else { Gate::SHUT })
            }),
            subjects: subjects.into(),
            class_gates: vec![Gate::SHUT; class_gates],
            cases: [0; CASES],
            repeated: Vec::new(),
            tallies: vec![Tally::default(); claims.len()],
            operation: 0,
            line: None,
            quantities: Quantities::default(),
            cost_is_known: true,
            waiting: Vec::new(),
            newly_violated: Vec::new(),
            log: logging.then(Vec::new),
            analysis,
        }
    }

    /// Whether some claim is about this measure.
    pub fn wants(&self, measure: Measure) -> bool {
        !self.subjects[measure as usize].claims.is_empty()
    }

    /// Takes one value of a measure: a count, or units of potential.
    #[inline(always)]
    pub fn see(&mut self, measure: Measure, value: impl Into<i64>) {
        let ((count, gate), value) = (&mut self.measures[measure as usize], value.into());
        *count += 1;
        if !gate.admits(value) {
            self.judge_by_class(measure, value);
        }
    }

    /// Starts a part of an operation. Until it ends, values whose bounds need its cost wait.
    #[inline]
    pub fn open_part(&mut self) {
        self.cost_is_known = false;
    }

    /// Ends the part, and judges the values that waited for its cost.
    #[inline]
    pub fn close_part(&mut self, half_cost: i64) {
        self.quantities.half_cost = half_cost;
        self.cost_is_known = true;
        if !self.waiting.is_empty() {
            self.judge_waiting();
        }
    }

    #[cold]
    fn judge_waiting(&mut self) {
        for (measure, value) in std::mem::take(&mut self.waiting) {
            self.judge_by_class(measure, value);
        }
    }

    /// Forgets the values of a part that will never have a cost, so that they do not count as checked.
    pub fn abandon_part(&mut self) {
        for (measure, _) in self.waiting.drain(..) {
            self.measures[measure as usize].0 -= 1;
        }
    }

    /// Takes a value that was measured after its operation, against the cost of the part that it belongs to.
    pub fn see_afterwards(&mut self, measure: Measure, value: i64, costs: Costs) {
        self.close_part(match measure.scope() {
            Scope::Decrease => costs.decrease,
            Scope::Deletion | Scope::Match => costs.whole - costs.decrease,
            Scope::Operation | Scope::Delete | Scope::Construction => costs.whole,
        });
        self.see(measure, value);
        self.quantities.half_cost = costs.whole;
    }

    /// Takes the values of a case that always gives the same ones. Once they have been judged against
    /// constant bounds, the case is only counted.
    #[inline(always)]
    pub fn see_case(&mut self, case: usize, values: impl FnOnce() -> Vec<(Measure, i64)>) {
        match &mut self.cases[case % CASES] {
            0 => self.judge_case(case, &values()),
            count => *count += 1,
        }
    }

    #[cold]
    fn judge_case(&mut self, case: usize, values: &[(Measure, i64)]) {
        values.iter().for_each(|&(measure, value)| self.see(measure, value));
        if values.iter().all(|&(measure, _)| self.subjects[measure as usize].basis == Basis::Constant) {
            self.cases[case] = 1;
            self.repeated.extend(values.iter().map(|&(measure, _)| (measure, case)));
        }
    }

    #[inline(never)]
    fn judge_by_class(&mut self, measure: Measure, value: i64) {
        let subject = &self.subjects[measure as usize];
        if subject.waits_for_cost && !self.cost_is_known {
            return self.waiting.push((measure, value));
        }
        let class = subject.basis.class(&self.quantities);
        if class >= CLASSES || !self.class_gates[subject.gates + class].admits(value) {
            self.judge(measure, value, class);
        }
    }

    #[inline(never)]
    fn judge(&mut self, measure: Measure, raw: i64, class: usize) {
        let (definition, subject) = (&*self.analysis.0, &self.subjects[measure as usize]);
        let scale = if measure.is_in_units() { definition.potential.scale } else { 1 };
        let value = raw as f64 / scale as f64;
        let (floor, mut harmless, mut one_sided) = (subject.basis.floor(class.min(CLASSES - 1)), true, true);
        for &index in &subject.claims {
            let (claim, tally) = (&definition.claims[index], &mut self.tallies[index]);
            let sides =
                |q| claim.bound().map_or((Ordering::Equal, value), |bound| bound.judge(raw, scale, q));
            let ((order, bound), exactly) =
                (sides(&self.quantities), matches!(claim.relation, Relation::Exactly(_)));
            let held = order == Ordering::Equal || (order == Ordering::Less && !exactly);
            let mark = Mark { operation: self.operation, line: self.line, value, bound };
            if tally.worst.is_none_or(|worst| value > worst.value) {
                tally.worst = Some(mark);
            }
            let is_tightest = tally.tightest.is_none_or(|tightest| mark.slack() < tightest.slack());
            if is_tightest {
                tally.tightest = Some(mark);
            }
            if !held && tally.violation.is_none() {
                tally.violation = Some(mark);
                self.newly_violated.push(index);
            }
            one_sided &= !exactly;
            let is_harmless = |(order, bound): (Ordering, f64)| {
                order.is_le() && tally.tightest.is_some_and(|tightest| bound - value >= tightest.slack())
            };
            harmless &= floor.as_ref().is_none_or(|floor| !is_tightest && is_harmless(sides(floor)));
            if let Some(log) = &mut self.log {
                log.push(Check { claim: index, mark, held });
            }
        }
        if subject.basis == Basis::Constant {
            self.measures[measure as usize].1.widen(raw, one_sided);
        } else if class < CLASSES && harmless {
            self.class_gates[subject.gates + class].widen(raw, one_sided);
        }
    }

    /// What has been seen of a claim.
    pub fn tally(&self, claim: usize) -> Tally {
        if self.analysis.0.claims[claim].undecidable.is_some() {
            return Tally::default();
        }
        let measure = self.analysis.0.claims[claim].measure;
        let repeats =
            self.repeated.iter().filter(|&&(own, _)| own == measure).map(|&(_, case)| self.cases[case] - 1);
        Tally { checked: self.measures[measure as usize].0 + repeats.sum::<u64>(), ..self.tallies[claim] }
    }

    /// The checks since the last call.
    pub fn take_log(&mut self) -> Vec<Check> {
        self.log.as_mut().map(std::mem::take).unwrap_or_default()
    }
}
