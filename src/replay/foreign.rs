//! Judges someone else's heap from its snapshots alone.

use std::collections::HashSet;

use super::machine::require_supported;
use super::outcome::{ClaimResult, Origin, Outcome};
use crate::accountant::judge::{Costs, Judge};
use crate::accountant::log::log_violation;
use crate::accountant::{Entry, Violation, amortized_measure};
use crate::analysis::bound::Quantities;
use crate::analysis::{Analysis, Expected, Measure as M};
use crate::audit::rows::{self, MAX_ROW, Row};
use crate::audit::transition::{self, Transition};
use crate::audit::{Forest, Reading, structure};
use crate::error::{Result, bail, quoted};
use crate::heap::event::OpKind;
use crate::heap::variants::Variant;
use crate::trace::input::Input;
use crate::trace::{MAIN, Name, Op};

/// Whether snapshots can show a measure.
fn is_visible(measure: M, heap: Variant) -> bool {
    use M::*;
    // Elsewhere the analysis allows any number of further matches.
    if measure == RanksRepeated {
        return heap.matches_on_meld();
    }
    let of_structure =
        matches!(measure, Links | RankRule | OneCut | MatchesFair | MatchesMaximal | MatchesOnePass);
    let of_cost =
        measure.name().ends_with(".amortized") || matches!(measure, Disassembly | MatchesUnmatched | Unfair);
    of_structure || of_cost || (measure.needs_replay() && !matches!(measure, MinFirst | TagsAgree))
}

/// An audit under way. It ends at the first operation that breaks a claim.
pub struct Audit {
    analysis: Analysis,
    judge: Judge,
    /// The forest before the last operation, and after it unless that was no forest.
    pub before: Forest,
    /// See `before`.
    pub forest: Forest,
    potential: i64,
    heaps: HashSet<Name>,
    /// What that operation broke, the likeliest cause first, with the auditor's words.
    pub broken: Vec<(Violation, Option<String>)>,
}

impl Audit {
    /// An audit of a heap that is still empty.
    pub fn new(analysis: &Analysis) -> Result<Self> {
        if !analysis.0.heap.shape_fixes_ranks() || analysis.0.heap.is_delayed() {
            bail!(
                "under {} a snapshot does not show what an operation did, so it cannot be audited",
                analysis.name()
            );
        }
        let (judge, heaps) = (Judge::new(analysis.clone(), false), HashSet::from([MAIN]));
        Ok(Self {
            analysis: analysis.clone(),
            judge,
            before: Forest::default(),
            forest: Forest::default(),
            potential: 0,
            heaps,
            broken: Vec::new(),
        })
    }

    /// The operations that it has looked at.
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

    /// Any item of least key is a right answer.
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
        Reading::exceptions(
            M::Results,
            (!right).then(|| format!("{} gave {given}, but {due}", row.op.kind().name())),
        )
    }

    /// Takes the next row. An illegal operation is an error, and not the heap's fault.
    pub fn take(&mut self, row: Row, line: Option<u64>) -> Result<()> {
        let (heap, kind, definition) = (self.heap_of(&row.op)?, row.op.kind(), &*self.analysis.0);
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
        let (before, mut seen) = (self.potential, Transition::default());
        let later = Forest::new(row.nodes);
        self.before = self.forest.clone();
        readings.push(Reading::exceptions(M::Links, later.as_ref().err().cloned()));
        let fatal = readings.iter().find_map(|reading| reading.detail.clone());
        if let (Ok(later), None) = (later, &fatal) {
            readings.extend(structure::read(&later, definition.heap, Some(kind)));
            seen = transition::follow(std::mem::take(&mut self.forest), &row.op, item, &later, definition);
            readings.append(&mut seen.readings);
            (self.potential, self.forest) = (later.potentials(&definition.potential).iter().sum(), later);
        }
        self.heaps.insert(heap);
        other.into_iter().for_each(|other| _ = self.heaps.remove(other));
        (self.judge.operation, self.judge.line) = (self.judge.operation + 1, line);
        self.judge_all(readings, kind, n, &seen, before);
        // Costs and potentials mean nothing on a forest that breaks the rules.
        if self.broken.is_empty() {
            if let Some(fatal) = fatal {
                bail!("the audit cannot go on: {fatal}");
            }
            self.judge_all(self.read_costs(kind, &seen, before), kind, n, &seen, before);
        }
        Ok(())
    }

    fn read_costs(&self, kind: OpKind, seen: &Transition, before: i64) -> Vec<Reading> {
        let half = self.analysis.0.potential.scale / 2;
        let whole = seen.half_cost(kind, self.analysis.0.heap) * half + self.potential - before;
        let mut readings = vec![(amortized_measure(kind), whole)];
        if let Some(deletion) = seen.deletion {
            readings.push((M::Disassembly, deletion.disassembled - deletion.before));
            readings.push((M::MatchesUnmatched, deletion.h - 2 * seen.matches));
            if let Some(decrease) = seen.steps.map(|steps| 2 * steps * half + deletion.before - before) {
                readings
                    .extend([(M::DecreaseKeyAmortized, decrease), (M::DeleteMinAmortized, whole - decrease)]);
            }
        }
        readings.into_iter().map(|(measure, value)| Reading::of(measure, value)).collect()
    }

    fn judge_all(&mut self, readings: Vec<Reading>, kind: OpKind, n: u64, seen: &Transition, before: i64) {
        let (definition, deletion) = (&*self.analysis.0, seen.deletion.unwrap_or_default());
        let (half_cost, rough) =
            (seen.half_cost(kind, definition.heap), |units| definition.potential.rough(units));
        let quantities = Quantities { n, k: deletion.k, h: deletion.h, half_cost, ranks: deletion.ranks };
        self.judge.quantities = quantities;
        let entry = Entry {
            operation: self.judge.operation,
            op: kind.name(),
            n,
            cost: half_cost as f64 / 2.0,
            potential_before: rough(before),
            potential_after: rough(self.potential),
            amortized: half_cost as f64 / 2.0 + rough(self.potential - before),
            bound: definition.bound_of(amortized_measure(kind)).map(|bound| bound.estimate(&quantities).0),
        };
        for reading in readings {
            let costs = Costs { decrease: 2 * seen.steps.unwrap_or(0), whole: half_cost };
            self.judge.see_afterwards(reading.measure, reading.value, costs);
            for index in std::mem::take(&mut self.judge.newly_violated) {
                let (claim, mark) = (&definition.claims[index], self.judge.tally(index).violation);
                let violation = mark
                    .filter(|_| claim.expected == Expected::Holds)
                    .map(|mark| Violation::of(claim, mark, entry));
                self.broken.extend(violation.map(|violation| (violation, reading.detail.clone())));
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
            .filter(|(_, claim)| is_visible(claim.measure, self.analysis.0.heap));
        let first_broken = self.broken.first().map(|(violation, _)| violation.claim.clone());
        Outcome { claims: visible.map(|(result, _)| result).collect(), first_broken, ..Outcome::default() }
    }
}

/// Audits a file of snapshots.
pub fn audit(input: Input<'_>, analysis: &Analysis) -> Result<(Outcome, Audit)> {
    let (origin, mut audit) = (Origin::named(&input.name), Audit::new(analysis)?);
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
