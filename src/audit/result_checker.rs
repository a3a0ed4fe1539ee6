//! Checks what needs no snapshot: that a heap runs its trace, and that each result is an item of least key.

use std::collections::{BTreeSet, HashSet};

use super::comparisons::Comparisons;
use super::growth::ByKind;
use super::requirements::{RUN_FINISHED, TRACE_FOLLOWED, verdict_on};
use super::rows::Row;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::seen::{Mark, Seen};
use crate::accountant::claims::shared::RESULTS;
use crate::check::auditor::snapshot::SnapshotNode;
use crate::check::verdict::result::{ClaimResult, Origin};
use crate::error::{Error, Result, bail, quoted};
use crate::heap::event::OpKind;
use crate::trace::model::Model;
use crate::trace::{Name, Op};

/// The requirements that a result checker judges.
const REQUIREMENTS: [Measure; 3] = [RESULTS, TRACE_FOLLOWED, RUN_FINISHED];

/// Where an operation stands.
#[derive(Clone, Copy, Default)]
pub struct RowPlace {
    /// Its line.
    pub line: Option<u64>,
    /// The file that the line is of, in words.
    file: &'static str,
}

impl RowPlace {
    /// On a line of the trace.
    pub fn in_trace(line: u64) -> Self {
        Self { line: Some(line), file: "the trace" }
    }

    /// On a line of the rows, when there is no trace.
    pub fn in_rows(line: u64) -> Self {
        Self { line: Some(line), file: "the rows" }
    }

    /// An error in what a heap reports of the operation that stands here.
    pub fn blame(self, op: &Op, error: &Error) -> Error {
        Error::new(self.tell(op, &error.to_string()))
    }

    /// A sentence on what is wrong with the operation that stands here.
    pub fn tell(self, op: &Op, fault: &str) -> String {
        let line = self.line.map(|line| format!(" on line {line} of {}", self.file)).unwrap_or_default();
        format!("At `{op}`{line}, {fault}")
    }
}

/// An operation as the result checker saw it.
pub struct CheckedOperation {
    /// Its row, without the nodes.
    pub row: Row,
    /// Where it stands.
    pub place: RowPlace,
    /// Its number, counted from 1.
    pub number: u64,
    /// The items in its heap, or in both heaps of a meld, before it.
    pub n: u64,
    /// Its own comparisons, if the heap has told the total before and after it.
    pub comparisons: Option<u64>,
    /// What is wrong with its result, if anything is.
    pub wrong_result: Option<String>,
}

/// A requirement that a heap has not met.
pub struct UnmetRequirement {
    /// The requirement.
    pub requirement: Measure,
    /// What is wrong.
    pub fault: String,
    /// The operation, and what is wrong with it.
    pub words: String,
    /// The operation's line.
    pub line: Option<u64>,
}

/// A reference queue that follows a heap's own tie-breaks. It takes O(log n) time for an operation.
#[derive(Default)]
pub struct ResultChecker {
    model: Model,
    /// The slots of the items whose keys have fallen since the last deletion.
    decreased: Vec<u32>,
    /// What it has seen of each of [`REQUIREMENTS`].
    seen: [Seen; 3],
    /// The operations so far.
    pub operations: u64,
    /// The operations so far, counted by kind.
    pub by_kind: ByKind,
    /// The most items that one heap has held.
    pub largest_heap: u64,
    /// The most items that one heap had held when all heaps were last empty. Until then, one of them may be lost.
    pub largest_emptied: u64,
    /// Whether it has had a row for every operation of the trace.
    pub has_seen_the_end: bool,
    /// The key comparisons so far.
    pub comparisons: Comparisons,
    /// By kind of operation, the sum of the costs that the rows report.
    pub costs: [f64; OpKind::ALL.len()],
    /// The first requirement that the heap has not met. The result checker takes no rows after that.
    pub unmet: Option<UnmetRequirement>,
    /// Whether that was a result with the largest of three or more different keys.
    pub gave_largest: bool,
}

impl ResultChecker {
    /// Whether a line of a legal trace needs a row. With its own tie-breaks a heap can have deleted an item that a
    /// later line names, or kept one whose name is used again.
    pub fn needs_row(&self, op: &Op) -> bool {
        let key_of = |item: &Name| self.model.find_item(item).ok().map(|slot| self.model.item(slot).key);
        match op {
            Op::Insert { item, .. } => !self.model.has_item(item),
            Op::DecreaseKey { item, key } => key_of(item).is_some_and(|old| *key <= old),
            Op::Delete { item } => self.model.has_item(item),
            Op::MakeHeap { heap } => self.model.find_heap(heap).is_err(),
            Op::Meld { heap, other } => heap != other && self.model.find_heap(other).is_ok(),
            _ => op.is_operation(),
        }
    }

    /// The name of the heap that an operation acts on, if there is that heap or item.
    pub fn heap_of(&self, op: &Op) -> Option<Name> {
        let heap = match op {
            Op::MakeHeap { heap } => return Some(heap.clone()),
            Op::Insert { heap, .. }
            | Op::FindMin { heap }
            | Op::DeleteMin { heap }
            | Op::Meld { heap, .. } => self.model.find_heap(heap).ok()?,
            Op::DecreaseKey { item, .. } | Op::Delete { item } => {
                self.model.heap_of(self.model.find_item(item).ok()?)
            }
            Op::Match { .. } | Op::Tie { .. } => return None,
        };
        Some(self.model.heap_name(heap).clone())
    }

    /// The most items that one heap holds now.
    pub fn fullest_heap(&self) -> u64 {
        self.model.heap_slots().map(|heap| self.model.len_of(heap) as u64).max().unwrap_or(0)
    }

    /// Takes the next row. An illegal operation is an error, and not the heap's fault.
    pub fn take(&mut self, row: Row, place: RowPlace) -> Result<CheckedOperation> {
        let Some(kind) = row.op.kind() else { bail!("`{}` is no operation", row.op) };
        let mut wrong_result = None;
        if let Op::FindMin { heap } | Op::DeleteMin { heap } = &row.op {
            wrong_result = self.check_result(&row, self.model.find_heap(heap)?);
            self.note(RESULTS, wrong_result.clone(), Some(&row.op), place);
        }
        let effect = self.model.apply(&row.op)?;
        let after = self.model.len_of(effect.heap) as u64;
        let n = match row.op {
            Op::Insert { .. } => after - 1,
            Op::DeleteMin { .. } | Op::Delete { .. } => {
                self.decreased.clear();
                after + u64::from(effect.item.is_some())
            }
            Op::DecreaseKey { .. } => {
                self.decreased.extend(effect.item);
                after
            }
            _ => after,
        };
        self.operations += 1;
        self.by_kind[kind as usize] += 1;
        self.largest_heap = self.largest_heap.max(after);
        if self.model.total() == 0 && self.unmet.is_none() {
            self.largest_emptied = self.largest_heap;
        }
        let comparisons = self.comparisons.take(kind, row.comparisons)?;
        let cost = row.cost.as_ref().and_then(|cost| cost.read("cost").ok());
        self.costs[kind as usize] += cost.unwrap_or_default().value;
        Ok(CheckedOperation { row, place, number: self.operations, n, comparisons, wrong_result })
    }

    /// Says what is wrong with the result of a find-min or a delete-min, or else lets it win its tie.
    fn check_result(&mut self, row: &Row, heap: u32) -> Option<String> {
        let op = row.op.name();
        let Some(least) = self.model.least(heap) else {
            let (item, _) = row.returned.as_ref()?;
            return Some(format!("{op} gave {}, but the heap was empty", quoted(item)));
        };
        let least_key = self.model.item(least).key;
        let due = format!("{} has the least key, {least_key}", quoted(&self.model.item(least).name));
        let Some((item, shown_key)) = &row.returned else {
            return Some(format!("{op} gave no item, but {due}"));
        };
        let Some(slot) = self.model.find_item(item).ok().filter(|&slot| self.model.heap_of(slot) == heap)
        else {
            return Some(format!("{op} gave {}, which is not in the heap; {due}", quoted(item)));
        };
        let key = self.model.item(slot).key;
        if let Some(shown) = shown_key.filter(|&shown| shown != key) {
            return Some(format!("{op} gave {} with key {shown}, but its key is {key}", quoted(item)));
        }
        if key == least_key {
            _ = self.model.apply(&Op::Tie { item: item.clone() });
            return None;
        }
        let keys = BTreeSet::from_iter(self.model.members(heap).map(|slot| self.model.item(slot).key));
        self.gave_largest = keys.len() >= 3 && keys.last() == Some(&key);
        let guess = match self.decreased.iter().any(|&slot| self.model.item(slot).key == least_key) {
            true => {
                ". That key was decreased since the last deletion, so perhaps a key decrease does not update the minimum"
            }
            false => "",
        };
        Some(format!("{op} gave {} with key {key}, but {due}{guess}", quoted(item)))
    }

    /// Notes that the heap has met a requirement, or else how it has failed to, perhaps at an operation.
    pub fn note(&mut self, requirement: Measure, failure: Option<String>, op: Option<&Op>, place: RowPlace) {
        let Some(index) =
            REQUIREMENTS.iter().position(|&own| own == requirement).filter(|_| self.unmet.is_none())
        else {
            return;
        };
        // The operation has not been counted yet.
        let operation = self.operations + u64::from(op.is_some() || failure.is_some());
        let value = f64::from(u8::from(failure.is_some()));
        self.seen[index].checked += 1;
        self.seen[index].note(Mark { operation, line: place.line, value, bound: 0.0 }, failure.is_none());
        self.unmet = failure.map(|fault| {
            let words = op.map(|op| place.tell(op, &fault)).unwrap_or(fault.clone());
            UnmetRequirement { requirement, fault, words, line: place.line }
        });
    }

    /// Where a snapshot has other items, keys or heaps than the reference queue.
    pub fn differences(&self, nodes: &[SnapshotNode]) -> Vec<String> {
        let mut found = Vec::new();
        let mut is_shown = HashSet::new();
        for node in nodes {
            let Ok(slot) = self.model.find_item(&node.item) else {
                found.push(format!("{} should not be there", quoted(&node.item)));
                continue;
            };
            is_shown.insert(slot);
            let key = self.model.item(slot).key;
            let heap = self.model.heap_name(self.model.heap_of(slot));
            if node.key != key || node.heap != heap {
                found.push(format!("{} should have key {key} in heap {}", quoted(&node.item), quoted(heap)));
            }
        }
        let members = self.model.heap_slots().flat_map(|heap| self.model.members(heap));
        let lost = BTreeSet::from_iter(members.filter(|slot| !is_shown.contains(slot)));
        found.extend(lost.into_iter().map(|slot| format!("{} is lost", quoted(&self.model.item(slot).name))));
        found
    }

    /// The verdicts on the results, and on each other requirement that has arisen.
    pub fn verdicts(&self, analysis: Option<&Analysis>, origin: &Origin) -> Vec<ClaimResult> {
        let failure = self.unmet.as_ref().map(|unmet| unmet.words.as_str());
        let arisen = REQUIREMENTS
            .into_iter()
            .zip(&self.seen)
            .filter(|(requirement, seen)| *requirement == RESULTS || seen.checked > 0);
        arisen.map(|(requirement, seen)| verdict_on(requirement, seen, failure, analysis, origin)).collect()
    }
}
