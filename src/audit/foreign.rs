//! Audits someone else's heap, one operation and its snapshot at a time.

use std::collections::HashSet;

use super::rows;
use super::rows::{MAX_ROW, Row};
use crate::accountant::log::log_violation;
use crate::analysis::Analysis;
use crate::claim::bound::Quantities;
use crate::claim::entry::{Entry, Violation};
use crate::claim::judge::Judge;
use crate::claim::measure::{Measure, SeenBy};
use crate::claim::shared::{
    DECREASE_KEY_AMORTIZED, DELETE_MIN_AMORTIZED, DISASSEMBLY, LINKS, MATCHES_UNMATCHED, RANKS_REPEATED,
    RESULTS, amortized_measure,
};
use crate::claim::statement::Expected;
use crate::error::{Result, bail, quoted};
use crate::family::auditor::{AuditedStep, Transition};
use crate::family::registry::Heap;
use crate::forest::reading::Reading;
use crate::forest::snapshot::Snapshot;
use crate::heap::event::OpKind;
use crate::replay::machine::require_supported;
use crate::trace::input::Input;
use crate::trace::{MAIN, Name, Op};
use crate::verdict::outcome::Outcome;
use crate::verdict::result::{ClaimResult, Origin};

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

/// An audit under way. It ends at the first operation that breaks a claim.
pub struct Audit {
    analysis: Analysis,
    judge: Judge,
    /// The forest before the last operation.
    pub before: Snapshot,
    /// The forest after it. It stays as it was if the operation gave a wrong result or left no forest.
    pub forest: Snapshot,
    potential: i64,
    heaps: HashSet<Name>,
    /// What that operation broke, the likeliest cause first, with the auditor's words.
    pub broken: Vec<(Violation, Option<String>)>,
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
        Ok(Self {
            analysis: analysis.clone(),
            judge: Judge::new(analysis.shared_claims(), analysis.potential().scale),
            before: Snapshot::default(),
            forest: Snapshot::default(),
            potential: 0,
            heaps: HashSet::from([MAIN]),
            broken: Vec::new(),
        })
    }

    /// The operations that it has looked at.
    #[cfg(feature = "cli")]
    pub fn operations(&self) -> u64 {
        self.judge.operation
    }

    /// Whether the case of any claim has arisen.
    pub fn has_checked_a_claim(&self) -> bool {
        (0..self.analysis.claims().len()).any(|claim| self.judge.tally(claim).checked > 0)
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
    pub fn take(&mut self, row: Row, line: Option<u64>) -> Result<()> {
        let heap = self.heap_of(&row.op)?;
        let Some(kind) = row.op.kind() else { return Ok(()) };
        if self.analysis.heap().profile().has_marks && row.nodes.iter().any(|node| node.marked.is_none()) {
            bail!("under {} each node needs `marked`, which is true or false", self.analysis.name());
        }
        let function = self.analysis.potential();
        let (item, other) = match &row.op {
            Op::DecreaseKey { item, .. } | Op::Delete { item } => (Some(item), None),
            Op::Meld { other, .. } => (None, Some(other)),
            _ => (row.returned.as_ref().map(|(item, _)| item), None),
        };
        let n = self.forest.nodes.iter().filter(|node| node.heap == heap || Some(&node.heap) == other).count()
            as u64;
        let mut readings = Vec::from_iter(
            matches!(kind, OpKind::FindMin | OpKind::DeleteMin).then(|| self.read_result(&row, &heap)),
        );
        let mut observed =
            Observed { kind, n, transition: Transition::default(), potential_before: self.potential };
        let later = Snapshot::new(row.nodes);
        self.before = self.forest.clone();
        readings.push(Reading::exceptions(LINKS, later.as_ref().err().cloned()));
        // After a wrong result or broken links, the auditor has no step that it could follow.
        let fatal = readings.iter().find_map(|reading| reading.detail.clone());
        if let (Ok(later), None) = (later, &fatal) {
            let auditor = self.analysis.family().auditor();
            let order = self.analysis.ordered_like().family().auditor();
            readings.extend(auditor.structure(&later, kind));
            let step = AuditedStep { op: &row.op, item, after: &later, function, order };
            observed.transition = auditor.follow(std::mem::take(&mut self.forest), &step);
            readings.append(&mut observed.transition.readings);
            self.potential = auditor.potential(&later, function);
            self.forest = later;
        }
        self.heaps.insert(heap);
        if let Some(other) = other {
            self.heaps.remove(other);
        }
        self.judge.operation += 1;
        self.judge.line = line;
        self.judge_all(readings, &observed);
        // Costs and potentials mean nothing on a forest that breaks the rules.
        if self.broken.is_empty() {
            // No claim of this analysis caught the fault, and going on would let it pass.
            if let Some(fatal) = fatal {
                bail!("the audit cannot go on: {fatal}");
            }
            self.judge_all(self.read_costs(&observed), &observed);
        }
        Ok(())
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
                    self.broken.push((Violation::of(claim, mark, entry), reading.detail.clone()));
                }
            }
        }
    }

    /// The claims that snapshots can show, with their verdicts.
    fn outcome(&self, origin: &Origin) -> Outcome {
        let mut claims = ClaimResult::all(&self.analysis, &self.judge, origin);
        for (violation, detail) in &self.broken {
            if let Some(failure) =
                claims.iter_mut().find(|c| c.id == violation.claim).and_then(|c| c.violation.as_mut())
            {
                failure.describe(violation, detail.as_ref());
                // With the structure broken, the operation has no cost to speak of.
                failure.numbers.take_if(|_| detail.is_some());
            }
        }
        let visible = claims
            .into_iter()
            .zip(self.analysis.claims())
            .filter(|(_, claim)| is_visible(claim.measure, self.analysis.heap()));
        let first_broken = self.broken.first().map(|(violation, _)| violation.claim.clone());
        Outcome { claims: visible.map(|(result, _)| result).collect(), first_broken, ..Outcome::default() }
    }
}

/// Audits a file of snapshots.
pub fn audit(input: Input<'_>, analysis: &Analysis) -> Result<(Outcome, Audit)> {
    let origin = Origin::named(&input.name);
    let mut audit = Audit::new(analysis)?;
    let mut lines = input.into_lines(MAX_ROW);
    while audit.broken.is_empty() && lines.advance()? {
        let taken = rows::parse(lines.text())
            .and_then(|row| row.map_or(Ok(()), |row| audit.take(row, Some(lines.number))));
        taken.map_err(|error| lines.locate(error))?;
    }
    for (violation, _) in &audit.broken {
        log_violation(analysis.name(), violation, audit.judge.line);
    }
    if audit.judge.operation == 0 {
        return Err(crate::Error::new("there are no snapshots to audit").in_file(&origin.workload));
    }
    Ok((audit.outcome(&origin), audit))
}
