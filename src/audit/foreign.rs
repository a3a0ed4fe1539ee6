//! Audits someone else's heap, one operation and its snapshot at a time.

use std::collections::HashSet;

use super::duties::{DUTIES, is_rule, with_duties};
use super::rows::Row;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::{Quantities, Term};
use crate::accountant::claims::entry::{Entry, Violation};
use crate::accountant::claims::judge::Judge;
use crate::accountant::claims::measure::{Measure, SeenBy};
use crate::accountant::claims::shared::{
    DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED, DELETE_MIN_AMORTIZED, DISASSEMBLY, LINKS, MATCHES_ORDER,
    MATCHES_UNMATCHED, RANKS_REPEATED, RESULTS, amortized_measure,
};
use crate::accountant::claims::statement::{Claim, Expected};
use crate::check::auditor::common::{AuditedStep, Transition};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::replay::machine::require_supported;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Origin};
use crate::error::{Result, bail, quoted};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::trace::{MAIN, Name, Op};

/// Whether snapshots can show a measure.
fn is_visible(measure: Measure, heap: &Heap) -> bool {
    if measure == RANKS_REPEATED {
        // Elsewhere the analysis allows any number of further matches.
        return heap.profile().matches_on_meld;
    }
    matches!(measure.seen_by, SeenBy::Both | SeenBy::Auditor)
}

/// What the judge needs to know of the operation that is being audited.
struct Observed {
    kind: OpKind,
    /// The items in its heap, or in both heaps of a meld, before it.
    n: u64,
    /// What the auditor found that it did.
    transition: Transition,
    /// The potential before it, in units.
    potential_before: i64,
}

/// Where an operation stands.
#[derive(Default)]
pub struct Where {
    line: Option<u64>,
    /// The file that the line is of, in words.
    file: &'static str,
}

impl Where {
    /// On a line of the trace.
    pub fn in_trace(line: u64) -> Self {
        Self { line: Some(line), file: "the trace" }
    }

    /// On a line of the rows, when there is no trace.
    pub fn in_rows(line: u64) -> Self {
        Self { line: Some(line), file: "the rows" }
    }
}

/// A claim that broke though it was expected to hold.
pub struct Broken {
    /// The claim and the numbers.
    pub violation: Violation,
    /// The operation and its line, in words.
    operation: Option<String>,
    /// The auditor's words. A broken bound has none.
    detail: Option<String>,
}

impl Broken {
    /// The operation, and what is wrong with it.
    pub fn in_words(&self) -> String {
        match (&self.operation, &self.detail) {
            (Some(operation), Some(detail)) => format!("At {operation}, {detail}"),
            (Some(operation), None) => format!("At {operation}, {}", self.violation),
            (None, _) => self.detail.clone().unwrap_or_default(),
        }
    }
}

/// An audit under way. It ends at the first operation that shows a real fault.
pub struct Audit {
    /// The analysis, with the duties of a program as further claims.
    analysis: Analysis,
    judge: Judge,
    /// The forest before the last operation.
    before: Snapshot,
    /// The forest after it. It stays as it was if the operation gave a wrong result or left no forest.
    forest: Snapshot,
    potential: i64,
    heaps: HashSet<Name>,
    /// The names of the kinds of operation that it has seen.
    pub tried: HashSet<&'static str>,
    /// The operation that is being judged, in words.
    operation: Option<String>,
    /// What the last operation broke, the likeliest cause first.
    pub faults: Vec<Broken>,
    /// The first delete-min whose pairs were valid but outside the order that the analysis's proof needs.
    pub outside_order: Option<Broken>,
}

impl Audit {
    /// An audit of a heap that is still empty.
    pub fn new(analysis: &Analysis) -> Result<Self> {
        if !analysis.heap().profile().is_all_in_snapshot() {
            bail!(
                "under {} a snapshot does not show what an operation did, so it cannot be audited",
                analysis.name()
            );
        }
        let analysis = with_duties(analysis);
        Ok(Self {
            judge: Judge::new(analysis.shared_claims(), analysis.potential().scale),
            before: Snapshot::default(),
            forest: Snapshot::default(),
            potential: 0,
            heaps: HashSet::from([MAIN]),
            tried: HashSet::new(),
            operation: None,
            faults: Vec::new(),
            outside_order: None,
            analysis,
        })
    }

    /// The analysis.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The operations that it has looked at.
    pub fn operations(&self) -> u64 {
        self.judge.operation
    }

    /// The likeliest cause of its first real fault, or else its first breach of the order of matches.
    pub fn first_failure(&self) -> Option<&Broken> {
        self.faults.first().or(self.outside_order.as_ref())
    }

    /// The line of that failure.
    pub fn failing_line(&self) -> Option<u64> {
        let (claim, _) = self.analysis.claim(&self.first_failure()?.violation.claim)?;
        self.judge.tally(claim).violation?.line
    }

    /// The forests before and after the operation of that failure, if it was the last and changed anything.
    pub fn failing_step(&self) -> Option<(&Snapshot, &Snapshot)> {
        let broken = self.first_failure()?;
        let is_duty = DUTIES.iter().any(|duty| duty.name == broken.violation.claim);
        let is_last = broken.violation.entry.operation == self.judge.operation;
        (is_last && !is_duty && self.forest.nodes != self.before.nodes)
            .then_some((&self.before, &self.forest))
    }

    fn start_operation(&mut self, op: Option<&Op>, place: &Where) {
        self.judge.operation += 1;
        self.judge.line = place.line;
        let line = place.line.map(|line| format!(" on line {line} of {}", place.file)).unwrap_or_default();
        self.operation = op.map(|op| format!("`{op}`{line}"));
    }

    /// Notes that the program has done one of its duties, or else how it has failed in it, perhaps at an operation.
    pub fn note_duty(&mut self, duty: Measure, failure: Option<String>, op: Option<&Op>, place: &Where) {
        if failure.is_some() {
            self.start_operation(op, place);
        }
        let kind = op.and_then(Op::kind).unwrap_or_default();
        let observed =
            Observed { kind, n: 0, transition: Transition::default(), potential_before: self.potential };
        self.judge_all(vec![Reading::exceptions(duty, failure)], &observed);
    }

    /// The heap that an operation acts on, or why the operation is illegal now.
    pub fn heap_of(&self, op: &Op) -> Result<Name> {
        require_supported(&self.analysis, op)?;
        let node = |item: &Name| self.forest.index.get(item).map(|&x| &self.forest.nodes[x]);
        let existing = |heap: &Name| {
            if self.heaps.contains(heap) { Ok(heap.clone()) } else { bail!("no heap {}", quoted(heap)) }
        };
        match op {
            Op::MakeHeap { heap } if self.heaps.contains(heap) => {
                bail!("the heap {} exists already", quoted(heap))
            }
            Op::MakeHeap { heap } => Ok(heap.clone()),
            Op::Tie { .. } => bail!("a `tie` line is no operation, and an audited heap breaks its own ties"),
            Op::Match { .. } => {
                bail!("a `match` line is no operation, and an audited heap chooses its own pairs")
            }
            Op::Insert { item, .. } if node(item).is_some() => {
                bail!("the item {} is in a heap already", quoted(item))
            }
            Op::Insert { heap, .. } | Op::FindMin { heap } | Op::DeleteMin { heap } => existing(heap),
            Op::Meld { heap, other } if heap == other => {
                bail!("the heap {} cannot be melded with itself", quoted(heap))
            }
            Op::Meld { heap, other } => existing(other).and(existing(heap)),
            Op::DecreaseKey { item, .. } | Op::Delete { item } => match (node(item), op) {
                (None, _) => bail!("no item {} is in the snapshot before", quoted(item)),
                (Some(node), Op::DecreaseKey { key, .. }) if *key > node.key => {
                    bail!("the new key {key} of item {} is larger than its key {}", quoted(item), node.key)
                }
                (Some(node), _) => Ok(node.heap.clone()),
            },
        }
    }

    /// Checks what a find-min or a delete-min returned. Any item of least key is a right answer.
    fn read_result(&self, row: &Row, heap: &Name) -> Reading {
        let members = || self.forest.nodes.iter().filter(|node| node.heap == heap);
        let least = members().map(|node| node.key).min();
        let right = match &row.returned {
            None => least.is_none(),
            Some((item, key)) => members().any(|node| {
                node.item == item && Some(node.key) == least && key.is_none_or(|key| key == node.key)
            }),
        };
        let given = row.returned.as_ref().map_or("no item".to_owned(), |(item, _)| quoted(item));
        let due = least.map_or("the heap was empty".to_owned(), |key| {
            format!("an item with the least key, {key}, was due")
        });
        Reading::exceptions(RESULTS, (!right).then(|| format!("{} gave {given}, but {due}", row.op.name())))
    }

    /// Takes the next row. An illegal operation is an error, and not the heap's fault.
    pub fn take(&mut self, row: Row, place: &Where) -> Result<()> {
        let heap = self.require_legal(&row)?;
        let Some(kind) = row.op.kind() else { return Ok(()) };
        let other = if let Op::Meld { other, .. } = &row.op { Some(other.clone()) } else { None };
        let is_involved = |name: &Name| *name == heap || Some(name) == other.as_ref();
        let n = self.forest.nodes.iter().filter(|node| is_involved(&node.heap)).count() as u64;
        let mut observed =
            Observed { kind, n, transition: Transition::default(), potential_before: self.potential };
        self.start_operation(Some(&row.op), place);
        self.tried.insert(kind.name());

        let mut readings = Vec::new();
        if matches!(kind, OpKind::FindMin | OpKind::DeleteMin) {
            readings.push(self.read_result(&row, &heap));
        }
        observed.transition = self.read_structure(row, kind, &mut readings);
        self.heaps.insert(heap);
        if let Some(other) = other {
            self.heaps.remove(&other);
        }
        self.judge_what_has_meaning(readings, &observed);
        Ok(())
    }

    /// The heap that a row acts on, if its operation is legal and its nodes have the fields that the auditor needs.
    fn require_legal(&self, row: &Row) -> Result<Name> {
        let heap = self.heap_of(&row.op)?;
        self.analysis.heap().auditor().require_fields(&row.nodes)?;
        Ok(heap)
    }

    /// Adds the readings of a row's forest and of the step that led to it, and moves on to that forest.
    fn read_structure(&mut self, row: Row, kind: OpKind, readings: &mut Vec<Reading>) -> Transition {
        let later = Snapshot::new(row.nodes);
        self.before = self.forest.clone();
        readings.push(Reading::exceptions(LINKS, later.as_ref().err().cloned()));
        // After a wrong result or broken links, the auditor has no step that it could follow.
        let is_fatal = readings.iter().any(|reading| reading.value > 0);
        let (Ok(later), false) = (later, is_fatal) else { return Transition::default() };

        let auditor = self.analysis.heap().auditor();
        let function = self.analysis.potential();
        let order = self.analysis.ordered_like().auditor().specification();
        let item = match &row.op {
            Op::DecreaseKey { item, .. } | Op::Delete { item } => Some(item),
            Op::Meld { .. } => None,
            _ => row.returned.as_ref().map(|(item, _)| item),
        };
        readings.extend(auditor.structure(&later, kind));
        let step =
            AuditedStep { op: &row.op, item, after: &later, function, prices: self.analysis.prices(), order };
        let mut transition = auditor.follow(std::mem::take(&mut self.forest), &step);
        readings.append(&mut transition.readings);
        self.potential = auditor.potential(&later, function);
        self.forest = later;
        transition
    }

    /// Judges an operation's readings and then its costs, but for those that an error has made meaningless.
    fn judge_what_has_meaning(&mut self, mut readings: Vec<Reading>, observed: &Observed) {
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
    fn read_costs(&self, observed: &Observed) -> Vec<Reading> {
        let Observed { kind, ref transition, potential_before, .. } = *observed;
        let scale = self.analysis.potential().scale;
        let whole = transition.cost().in_units(scale) + self.potential - potential_before;
        let mut readings = vec![Reading::of(amortized_measure(kind), whole)];
        if let Some(deletion) = transition.deletion {
            readings.push(Reading::of(DISASSEMBLY, deletion.disassembled - deletion.before));
            readings.push(Reading::of(MATCHES_UNMATCHED, deletion.h - 2 * transition.matches));
            // A delete is a key decrease and then a delete-min, and each part has a bound of its own.
            if let Some(cost) = transition.decrease_cost {
                let decrease = cost.in_units(scale) + deletion.before - potential_before;
                readings.push(Reading::of(DECREASE_KEY_AMORTIZED, decrease));
                readings.push(Reading::of(DELETE_MIN_AMORTIZED, whole - decrease));
            }
        }
        readings
    }

    /// Hands readings to the judge, and notes each claim that breaks though it was expected to hold.
    fn judge_all(&mut self, readings: Vec<Reading>, observed: &Observed) {
        let Observed { kind, n, ref transition, potential_before } = *observed;
        let function = self.analysis.potential();
        let deletion = transition.deletion.unwrap_or_default();
        let quantities =
            Quantities { n, k: deletion.k, h: deletion.h, cost: transition.cost(), ranks: deletion.ranks };
        self.judge.quantities = quantities;
        self.judge.update_costs(|costs| *costs = transition.costs());
        let entry = Entry {
            operation: self.judge.operation,
            op: kind.name(),
            n,
            cost: transition.cost().to_f64(),
            potential_before: function.rough(potential_before),
            potential_after: function.rough(self.potential),
            amortized: transition.cost().to_f64() + function.rough(self.potential - potential_before),
            bound: self.analysis.bound_of(amortized_measure(kind)).map(|bound| bound.estimate(&quantities).0),
        };
        for reading in readings {
            self.judge.see(reading.measure, reading.value);
            for index in std::mem::take(&mut self.judge.newly_violated) {
                let claim = &self.analysis.claims()[index];
                if let (Some(mark), Expected::Holds) = (self.judge.tally(index).violation, claim.expected) {
                    let violation = Violation::of(claim, mark, entry);
                    let broken = Broken {
                        violation,
                        operation: self.operation.clone(),
                        detail: reading.detail.clone(),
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
        let mut claims = ClaimResult::all(&self.analysis, &self.judge, origin);
        for broken in self.faults.iter().chain(&self.outside_order) {
            let result = claims.iter_mut().find(|claim| claim.id == broken.violation.claim);
            if let Some(failure) = result.and_then(|result| result.violation.as_mut()) {
                failure.describe(&broken.violation, Some(&broken.in_words()));
                // With the structure broken, the operation has no cost to speak of.
                failure.numbers.take_if(|_| broken.detail.is_some());
            }
        }
        let is_listed = |(result, claim): &(ClaimResult, &Claim)| {
            // A duty arises only with a trace or a program.
            is_visible(claim.measure, self.analysis.heap())
                && (result.checked > 0 || !DUTIES.contains(&claim.measure))
        };
        let listed = claims.into_iter().zip(self.analysis.claims()).filter(is_listed);
        let first_broken = self.first_failure().map(|broken| broken.violation.claim.clone());
        let claims = listed.map(|(result, _)| result).collect();
        let mut outcome = Outcome { claims, first_broken, ..Outcome::default() };
        outcome.name_claims_left_out(
            &self.analysis,
            "snapshots do not show it; `rpcheck verify` tests it on rpcheck's own heap",
        );
        outcome
    }
}
