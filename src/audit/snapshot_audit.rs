//! Audits the snapshots of someone else's heap under one analysis.

use super::diagnosis::plainest_fact;
use super::requirements::{is_rule, with_rules};
use super::result_checker::{CheckedOperation, ResultChecker};
use super::rows::Nodes;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::{Quantities, Term};
use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::entry::{Entry, Violation};
use crate::accountant::claims::measure::{Measure, SeenBy};
use crate::accountant::claims::shared::{
    DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED, DELETE_MIN_AMORTIZED, DISASSEMBLY, FOLLOWS, LINKS,
    MATCHES_ORDER, MATCHES_UNMATCHED, RANKS_REPEATED, RESULTS, amortized_measure,
};
use crate::accountant::claims::statement::{Claim, Expected};
use crate::check::auditor::common::{AuditedStep, Transition};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::replay::machine::require_supported;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Origin};
use crate::error::{Result, bail};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::trace::{Name, Op};

/// Whether snapshots can show a measure.
fn is_visible(measure: Measure, heap: &Heap) -> bool {
    if measure == RANKS_REPEATED {
        // Elsewhere the analysis allows any number of further matches.
        return heap.profile().matches_on_meld;
    }
    matches!(measure.seen_by, SeenBy::Both | SeenBy::Auditor)
}

/// What the claim checker needs to know of the operation that is being audited.
struct Observed<'a> {
    kind: OpKind,
    checked_op: &'a CheckedOperation,
    /// What the auditor found that it did.
    transition: Transition,
    /// The potential before it, in units.
    potential_before: i64,
}

/// A claim that broke though it was expected to hold.
pub struct BrokenClaim {
    /// The claim and the numbers.
    pub violation: Violation,
    /// The claim's left side.
    pub measure: Measure,
    /// The operation, and what is wrong with it.
    pub words: String,
    /// The operation's line.
    pub line: Option<u64>,
    /// Whether the auditor has words of its own for it. A broken bound has only its numbers.
    is_of_structure: bool,
}

impl BrokenClaim {
    /// A broken claim that is about numbers, and not about the structure.
    pub fn new(violation: Violation, measure: Measure, words: String, line: Option<u64>) -> Self {
        Self { violation, measure, words, line, is_of_structure: false }
    }
}

/// An audit under way. It ends at the first operation that shows a real fault.
pub struct SnapshotAudit {
    /// The analysis, with a claim for each rule.
    analysis: Analysis,
    claim_checker: ClaimChecker,
    /// The forest before the last operation that was shown, if that is known.
    before: Option<Snapshot>,
    /// The forest after it, unless its nodes formed none.
    forest: Option<Snapshot>,
    potential: i64,
    /// The operations of which it has checked the steps and costs, and not only the forest that they left.
    pub followed: u64,
    /// The most items that a heap had at one of those.
    pub largest_followed: u64,
    /// The first operation that its analysis does not have.
    first_foreign: Option<u64>,
    /// What the last operation broke, the likeliest cause first.
    pub faults: Vec<BrokenClaim>,
    /// The first delete-min whose pairs were valid but outside the order that the analysis's proof needs.
    pub outside_order: Option<BrokenClaim>,
}

impl SnapshotAudit {
    /// An audit of a heap that is still empty.
    pub fn new(analysis: &Analysis) -> Result<Self> {
        if !analysis.heap().profile().is_all_in_snapshot() {
            bail!(
                "under {} a snapshot does not show what an operation did, so it cannot be audited",
                analysis.name()
            );
        }
        let analysis = with_rules(analysis);
        Ok(Self {
            claim_checker: ClaimChecker::new(analysis.shared_claims(), analysis.potential().scale),
            before: None,
            forest: Some(Snapshot::default()),
            potential: 0,
            followed: 0,
            largest_followed: 0,
            first_foreign: None,
            faults: Vec::new(),
            outside_order: None,
            analysis,
        })
    }

    /// The analysis.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The likeliest cause of its first real fault, or else its first breach of the order of matches.
    pub fn first_failure(&self) -> Option<&BrokenClaim> {
        self.faults.first().or(self.outside_order.as_ref())
    }

    /// How long it has explained the heap, in operations. One that has failed gets no credit for the time after an
    /// operation that its analysis lacks.
    pub fn lasted(&self) -> u64 {
        let failed_at = |broken: &BrokenClaim| {
            broken.violation.entry.operation.min(self.first_foreign.unwrap_or(u64::MAX))
        };
        self.first_failure().map_or(u64::MAX, failed_at)
    }

    /// The forest after the operation with this number, if that is the last that it has taken.
    pub fn forest_after(&self, operation: u64) -> Option<&Snapshot> {
        self.forest.as_ref().filter(|_| self.claim_checker.operation == operation)
    }

    /// The forests before and after the operation of that failure, as far as they are known.
    pub fn failing_step(&self) -> [Option<&Snapshot>; 2] {
        let is_last = self
            .first_failure()
            .is_some_and(|broken| broken.violation.entry.operation == self.claim_checker.operation);
        [&self.before, &self.forest].map(|forest| forest.as_ref().filter(|_| is_last))
    }

    /// Takes the snapshot after an operation. The operation is followed if there was a snapshot before it too.
    pub fn take(
        &mut self,
        checked_op: &CheckedOperation,
        nodes: &Nodes,
        result_checker: &ResultChecker,
    ) -> Result<()> {
        self.analysis.heap().auditor().require_fields(&nodes.list)?;
        let Some(kind) = checked_op.row.op.kind() else { return Ok(()) };
        self.before = self.forest.take().filter(|_| self.claim_checker.operation + 1 == checked_op.number);
        self.claim_checker.operation = checked_op.number;
        self.claim_checker.line = checked_op.place.line;
        let mut observed = Observed {
            kind,
            checked_op,
            transition: Transition::default(),
            potential_before: self.potential,
        };

        let mut readings = Vec::new();
        if matches!(kind, OpKind::FindMin | OpKind::DeleteMin) {
            readings.push(Reading::exceptions(RESULTS, checked_op.wrong_result.clone()));
        }
        let later = nodes.stray_link.clone().map_or_else(|| Snapshot::new(nodes.list.clone()), Err);
        readings.push(Reading::exceptions(LINKS, later.as_ref().err().cloned()));
        self.forest = later.ok();
        // After a wrong result or broken links, the auditor has no step that it could follow.
        let step = match readings.iter().any(|reading| reading.value > 0) {
            true => None,
            false => self.read_structure(checked_op, kind, result_checker, &mut readings),
        };
        self.lead_with_plainest_fact(checked_op, nodes, &mut readings);
        match step {
            Some(transition) => {
                self.followed += 1;
                self.largest_followed = self.largest_followed.max(checked_op.n);
                // The books let a mark go when its node becomes a root, and are not charged again if it comes back.
                observed.potential_before += transition.paid_earlier;
                observed.transition = transition;
                self.judge_what_has_meaning(readings, &observed);
            }
            None => {
                readings
                    .retain(|reading| !self.has_bound_in_cost(reading.measure) || is_rule(reading.measure));
                self.judge_all(readings, &observed);
            }
        }
        Ok(())
    }

    /// Adds the readings of the forest, and of the step that led to it. Returns that step, if it can be followed.
    fn read_structure(
        &mut self,
        checked_op: &CheckedOperation,
        kind: OpKind,
        result_checker: &ResultChecker,
        readings: &mut Vec<Reading>,
    ) -> Option<Transition> {
        let later = self.forest.as_mut()?;
        let auditor = self.analysis.heap().auditor();
        let function = self.analysis.potential();
        self.potential = auditor.potential(later, function);
        readings.extend(auditor.structure(later, kind));

        let op = &checked_op.row.op;
        let is_foreign = require_supported(&self.analysis, op).is_err();
        let Some(before) = self.before.as_ref().filter(|_| !is_foreign) else {
            let mut differences = result_checker.differences(&later.nodes);
            if is_foreign {
                // A binomial queue decreases a key by moving items up, which leaves its trees as they are.
                self.first_foreign.get_or_insert(checked_op.number);
                let has_more_trees = |before: &Snapshot| later.roots().count() > before.roots().count();
                if kind == OpKind::DecreaseKey && self.before.as_ref().is_some_and(has_more_trees) {
                    differences.push("a node was cut, which no binomial queue does".to_owned());
                }
            }
            readings.insert(0, Reading::exceptions(FOLLOWS, differences));
            return None;
        };
        let step = AuditedStep {
            op,
            item: item_of(checked_op),
            after: later,
            function,
            prices: self.analysis.prices(),
            order: self.analysis.ordered_like().auditor().specification(),
            allows_variants: true,
        };
        let mut transition = auditor.follow(before.clone(), &step);
        readings.append(&mut transition.readings);
        transition.spent_marks.iter().for_each(|&root| later.has_spent_mark[root] = true);
        Some(transition)
    }

    /// Where a node was lost or came loose, puts that before all that follows from it.
    fn lead_with_plainest_fact(
        &self,
        checked_op: &CheckedOperation,
        nodes: &Nodes,
        readings: &mut [Reading],
    ) {
        let is_broken = |reading: &Reading| [LINKS, FOLLOWS].contains(&reading.measure) && reading.value > 0;
        if let Some(index) = readings.iter().position(is_broken).filter(|_| checked_op.wrong_result.is_none())
            && let Some(before) = &self.before
            && let Some(fact) = plainest_fact(before, &checked_op.row.op, item_of(checked_op), &nodes.list)
        {
            readings[index].detail = Some(fact);
            readings[..=index].rotate_right(1);
        }
    }

    /// Judges an operation's readings and then its costs, but for those that an error has made meaningless.
    fn judge_what_has_meaning(&mut self, mut readings: Vec<Reading>, observed: &Observed<'_>) {
        if readings.iter().any(|reading| is_rule(reading.measure) && reading.value > 0) {
            // The auditor's costs come from the rules, so no bound may be read at them.
            readings.retain(|reading| !self.has_bound_in_cost(reading.measure) || is_rule(reading.measure));
        }
        self.judge_all(readings, observed);
        // Costs and potentials mean nothing on a forest that breaks the rules.
        if !self.faults.is_empty() {
            return;
        }
        let mut costs = self.read_costs(observed);
        if self.outside_order.is_some() {
            // Outside the proof's order, nothing is promised of a deletion as a whole.
            costs.retain(|cost| ![DELETE_MIN_AMORTIZED, DELETE_AMORTIZED].contains(&cost.measure));
        }
        self.judge_all(costs, observed);
    }

    fn has_bound_in_cost(&self, measure: Measure) -> bool {
        let claims = self.analysis.claims().iter().filter(|claim| claim.measure == measure);
        claims.filter_map(Claim::bound).any(|bound| bound.of(Term::Cost) != 0.into())
    }

    /// The amortized costs of an operation and of its parts.
    fn read_costs(&self, observed: &Observed<'_>) -> Vec<Reading> {
        let Observed { kind, ref transition, potential_before, .. } = *observed;
        let scale = self.analysis.potential().scale;
        let whole = transition.cost().in_units(scale) + self.potential - potential_before;
        let mut readings = vec![Reading::of(amortized_measure(kind), whole)];
        if let Some(deletion) = transition.deletion {
            readings.push(Reading::of(DISASSEMBLY, deletion.disassembled - deletion.before));
            readings.push(Reading::of(MATCHES_UNMATCHED, deletion.h - 2 * transition.matches));
            // A delete is a key decrease and then a delete-min, and each part has a bound of its own.
            if let Some(cost) = transition.decrease_cost {
                let decrease =
                    cost.in_units(scale) + deletion.before - (potential_before - transition.paid_earlier);
                readings.push(Reading::of(DECREASE_KEY_AMORTIZED, decrease));
                readings.push(Reading::of(DELETE_MIN_AMORTIZED, whole - decrease));
            }
        }
        readings
    }

    /// Hands readings to the claim checker, and notes each claim that breaks though it was expected to hold.
    fn judge_all(&mut self, readings: Vec<Reading>, observed: &Observed<'_>) {
        let Observed { kind, checked_op, ref transition, potential_before } = *observed;
        let n = checked_op.n;
        let function = self.analysis.potential();
        let deletion = transition.deletion.unwrap_or_default();
        let quantities =
            Quantities { n, k: deletion.k, h: deletion.h, cost: transition.cost(), ranks: deletion.ranks };
        self.claim_checker.quantities = quantities;
        self.claim_checker.update_costs(|costs| *costs = transition.costs());
        let entry = Entry {
            operation: self.claim_checker.operation,
            op: kind.name(),
            n,
            cost: transition.cost().to_f64(),
            potential_before: function.rough(potential_before),
            potential_after: function.rough(self.potential),
            amortized: transition.cost().to_f64() + function.rough(self.potential - potential_before),
            bound: self.analysis.bound_of(amortized_measure(kind)).map(|bound| bound.estimate(&quantities).0),
        };
        for reading in readings {
            self.claim_checker.see(reading.measure, reading.value);
            for index in std::mem::take(&mut self.claim_checker.newly_violated) {
                let claim = &self.analysis.claims()[index];
                if let (Some(mark), Expected::Holds) =
                    (self.claim_checker.tally(index).violation, claim.expected)
                {
                    let violation = Violation::of(claim, mark, entry);
                    let fault = reading.detail.clone().unwrap_or_else(|| violation.to_string());
                    let broken = BrokenClaim {
                        violation,
                        measure: claim.measure,
                        words: checked_op.place.tell(&checked_op.row.op, &fault),
                        line: checked_op.place.line,
                        is_of_structure: reading.detail.is_some(),
                    };
                    if claim.measure == MATCHES_ORDER {
                        self.outside_order = Some(broken);
                    } else {
                        self.faults.push(broken);
                    }
                }
            }
        }
    }

    /// The claims that snapshots can show, with their verdicts, and the user's own that they cannot.
    pub fn outcome(&self, origin: &Origin) -> Outcome {
        let mut claims = ClaimResult::all(&self.analysis, &self.claim_checker, origin);
        for broken in self.faults.iter().chain(&self.outside_order) {
            let result = claims.iter_mut().find(|claim| claim.id == broken.violation.claim);
            if let Some(failure) = result.and_then(|result| result.violation.as_mut()) {
                failure.describe(&broken.violation, Some(&broken.words));
                // With the structure broken, the operation has no cost to speak of.
                failure.numbers.take_if(|_| broken.is_of_structure);
            }
        }
        let listed = claims.into_iter().zip(self.analysis.claims());
        let listed = listed.filter(|(_, claim)| is_visible(claim.measure, self.analysis.heap()));
        let mut outcome =
            Outcome { claims: listed.map(|(result, _)| result).collect(), ..Outcome::default() };
        outcome.name_claims_left_out(
            &self.analysis,
            "snapshots do not show it; `rpcheck verify` tests it on rpcheck's own heap",
        );
        outcome
    }
}

/// The item that an operation acted on or returned.
fn item_of(checked_op: &CheckedOperation) -> Option<&Name> {
    match &checked_op.row.op {
        Op::DecreaseKey { item, .. } | Op::Delete { item } => Some(item),
        Op::Meld { .. } => None,
        _ => checked_op.row.returned.as_ref().map(|(item, _)| item),
    }
}
