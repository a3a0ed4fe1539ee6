//! Holds each measured value against the claims about it, and keeps the tallies.

use std::cmp::Ordering;
use std::sync::Arc;

use super::bound::{Bound, Quantities, Term};
use super::cost::Cost;
use super::known_values::{Basis, GROUPS, KnownForN, KnownRange};
use super::measure::{Measure, SLOTS, Scope, Unit};
use super::statement::{Claim, Relation, Verdict};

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
pub struct Seen {
    /// How often its case arose.
    pub checked: u64,
    /// Its largest left side.
    pub worst: Option<Mark>,
    /// Its least slack.
    pub tightest: Option<Mark>,
    /// Its violation.
    pub violation: Option<Mark>,
}

impl Seen {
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
struct Subject {
    claims: Vec<usize>,
    basis: Basis,
    /// Whether a bound on it has the cost or the ranks, which are known only when its part of the operation ends.
    waits_for_cost: bool,
    /// Whether its claims are upper bounds that grow with n and depend on nothing else.
    grows_with_n_alone: bool,
    /// Where its known ranges, one for each group of operations, start.
    first_group: usize,
}

/// How often a measure was seen, and the values of it that need no judging whatever the operation.
#[derive(Clone, Copy)]
struct Counter {
    count: u64,
    known: KnownRange,
}

/// The number of recurring cases that can be told apart; see [`Judge::repeat_case`].
pub const CASES: usize = 512;

/// The claims of one analysis, with their tallies.
#[derive(Clone)]
pub struct Judge {
    claims: Arc<[Claim]>,
    /// Units of potential in 1.
    scale: i64,
    /// By the slot of the measure.
    subjects: Arc<[Subject]>,
    counters: [Counter; SLOTS],
    known_by_group: Vec<KnownRange>,
    known_for_n: [KnownForN; SLOTS],
    /// By case, 0 until it has been judged for good, and then one more than its repeats.
    cases: [u64; CASES],
    /// The measures that those cases stand for.
    repeated: Vec<(Measure, usize)>,
    /// By claim. The counts are in `counters` and `cases`.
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
}

impl Judge {
    /// A judge that has seen nothing, for a potential with `scale` units in 1.
    pub fn new(claims: Arc<[Claim]>, scale: i64) -> Self {
        Self::with_basis(claims, scale, Basis::of)
    }

    /// The same, but it judges every value in full and keeps each check for [`Self::take_checks`].
    pub fn keeping_checks(claims: Arc<[Claim]>, scale: i64) -> Self {
        Self { checks: Some(Vec::new()), ..Self::with_basis(claims, scale, |_| Basis::Other) }
    }

    fn with_basis(claims: Arc<[Claim]>, scale: i64, basis_of: fn(&[&Claim]) -> Basis) -> Self {
        let mut by_slot = vec![Vec::new(); SLOTS];
        for (index, claim) in claims.iter().enumerate().filter(|(_, claim)| claim.undecidable.is_none()) {
            by_slot[claim.measure.slot].push(index);
        }
        let mut counters = [Counter { count: 0, known: KnownRange::EVERYTHING }; SLOTS];
        let mut subjects = Vec::new();
        let mut groups = 0;
        for (indices, counter) in by_slot.into_iter().zip(&mut counters) {
            let own = Vec::from_iter(indices.iter().map(|&index| &claims[index]));
            let basis = if own.is_empty() { Basis::Constant } else { basis_of(&own) };
            let mut terms = own.iter().filter_map(|claim| claim.bound()).flat_map(Bound::terms);
            let waits_for_cost = terms.any(|(term, _)| matches!(term, Term::Cost | Term::Ranks));
            if !own.is_empty() {
                counter.known = KnownRange::NOTHING;
            }
            let is_in_n = |claim: &&Claim| {
                claim.bound().is_some_and(|bound| bound.is_in(&[Term::N, Term::LgN, Term::LogPhiN]))
            };
            let grows_with_n_alone = basis == Basis::Size && own.iter().all(is_in_n);
            subjects.push(Subject {
                claims: indices,
                basis,
                waits_for_cost,
                grows_with_n_alone,
                first_group: groups,
            });
            if !matches!(basis, Basis::Constant | Basis::Other) {
                groups += GROUPS;
            }
        }
        Self {
            scale,
            subjects: subjects.into(),
            counters,
            known_by_group: vec![KnownRange::NOTHING; groups],
            known_for_n: [KnownForN::NOTHING; SLOTS],
            cases: [0; CASES],
            repeated: Vec::new(),
            seen: vec![Seen::default(); claims.len()],
            costs: Costs::default(),
            waiting: Vec::new(),
            operation: 0,
            line: None,
            quantities: Quantities::default(),
            newly_violated: Vec::new(),
            checks: None,
            claims,
        }
    }

    /// Whether some claim is about this measure.
    #[inline]
    pub fn wants(&self, measure: Measure) -> bool {
        !self.subjects[measure.slot].claims.is_empty()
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
            self.counters[measure.slot].count -= 1;
        }
    }

    /// Takes one value of a measure: a count, or units of potential.
    #[inline(always)]
    pub fn see(&mut self, measure: Measure, value: impl Into<i64>) {
        let value = value.into();
        let counter = &mut self.counters[measure.slot];
        counter.count += 1;
        if !counter.known.contains(value) {
            self.judge_unless_known(measure, value);
        }
    }

    /// Counts a case that always gives the same values, such as a match between roots of two given shapes.
    /// Returns false if they have not been judged for good, and must go to [`Self::judge_case`].
    #[inline]
    pub fn repeat_case(&mut self, case: usize) -> bool {
        let count = &mut self.cases[case % CASES];
        let is_judged = *count > 0;
        *count += u64::from(is_judged);
        is_judged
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
        if values.iter().all(|&(measure, _)| self.subjects[measure.slot].basis == Basis::Constant) {
            self.cases[case] = 1;
            self.repeated.extend(values.iter().map(|&(measure, _)| (measure, case)));
        }
    }

    /// Inlined where the measure is known, so that each has its own branches for the processor to predict.
    #[inline(always)]
    fn judge_unless_known(&mut self, measure: Measure, value: i64) {
        let subject = &self.subjects[measure.slot];
        let cost = match self.costs.of(measure.scope) {
            Some(cost) => cost,
            None if subject.waits_for_cost => return self.wait(measure, value),
            None => Cost::ZERO,
        };
        let group = subject.basis.group(&self.quantities, cost);
        if group.is_some_and(|group| self.known_by_group[subject.first_group + group].contains(value)) {
            return;
        }
        if !self.known_for_n[measure.slot].contains(self.quantities.n, value) {
            self.judge(measure, value, &Quantities { cost, ..self.quantities }, group);
        }
    }

    #[inline(never)]
    fn wait(&mut self, measure: Measure, value: i64) {
        self.waiting.push((measure, value));
    }

    /// Holds a value to each claim about its measure, and then notes whether it will need judging again.
    #[inline(never)]
    fn judge(&mut self, measure: Measure, raw: i64, quantities: &Quantities, group: Option<usize>) {
        let subject = &self.subjects[measure.slot];
        let scale = if measure.unit == Unit::Potential { self.scale } else { 1 };
        let value = raw as f64 / scale as f64;
        let least_in_group = group.and_then(|group| subject.basis.least_in(group));
        let mut is_harmless_in_group = true;
        let mut has_only_upper_bounds = true;
        for &index in &subject.claims {
            let claim = &self.claims[index];
            let seen = &mut self.seen[index];
            let compare_at =
                |at| claim.bound().map_or((Ordering::Equal, value), |bound| bound.judge(raw, scale, at));
            let (order, bound) = compare_at(quantities);
            let is_equation = matches!(claim.relation, Relation::Exactly(_));
            let held = if is_equation { order.is_eq() } else { order.is_le() };
            let mark = Mark { operation: self.operation, line: self.line, value, bound };

            if seen.worst.is_none_or(|worst| value > worst.value) {
                seen.worst = Some(mark);
            }
            let is_tightest = seen.tightest.is_none_or(|tightest| mark.slack() < tightest.slack());
            if is_tightest {
                seen.tightest = Some(mark);
            }
            if !held && seen.violation.is_none() {
                seen.violation = Some(mark);
                self.newly_violated.push(index);
            }
            if let Some(checks) = &mut self.checks {
                checks.push(Check { claim: index, mark, held });
            }

            has_only_upper_bounds &= !is_equation;
            if let Some(least) = least_in_group.as_ref().filter(|_| is_harmless_in_group) {
                // Even against the lowest bound in its group, it must be neither the tightest nor a violation.
                let lowest_bound = claim.bound().map_or(value, |bound| bound.estimate(least).0);
                let is_slack = seen.tightest.is_some_and(|tightest| lowest_bound - value >= tightest.slack());
                is_harmless_in_group = !is_tightest && is_slack && compare_at(least).0.is_le();
            }
        }
        if subject.grows_with_n_alone {
            self.known_for_n[measure.slot] = KnownForN::judged(quantities.n, raw);
        }
        let known = match group {
            _ if subject.basis == Basis::Constant => &mut self.counters[measure.slot].known,
            Some(group) if is_harmless_in_group => &mut self.known_by_group[subject.first_group + group],
            _ => return,
        };
        if has_only_upper_bounds { known.add_up_to(raw) } else { known.add(raw) }
    }

    /// What has been seen of a claim.
    pub fn tally(&self, claim: usize) -> Seen {
        let Claim { measure, undecidable: None, .. } = self.claims[claim] else { return Seen::default() };
        let own_cases = self.repeated.iter().filter(|(own, _)| own.slot == measure.slot);
        let repeats: u64 = own_cases.map(|&(_, case)| self.cases[case] - 1).sum();
        Seen { checked: self.counters[measure.slot].count + repeats, ..self.seen[claim] }
    }

    /// The checks since the last call.
    pub fn take_checks(&mut self) -> Vec<Check> {
        self.checks.as_mut().map(std::mem::take).unwrap_or_default()
    }
}
