//! Runs one trace on one heap, checked by the accountant, the reference queue and the auditor.

use std::collections::BTreeMap;

use super::checkpoint::Resolved;
use super::inspect::Share;
use super::match_lines::MatchLines;
use super::tie_lines::TieLines;
use crate::accountant::Accountant;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::{LINKS, RESULTS};
use crate::accountant::log::Labels;
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::verdict::outcome::Census;
use crate::error::{Result, bail, quoted};
use crate::heap::HeapPool;
use crate::heap::arena::Id;
use crate::heap::event::OpKind;
use crate::heap::policy::Rules;
use crate::heap::variants::Heap;
use crate::trace::Op;
use crate::trace::model::{Effect, Model};

/// The auditor's credit is counted in parts of a node, and a node has this many.
const PARTS_PER_NODE: u64 = 64;

/// The last audit is split into shares of about this many items or more, and into no more shares than this.
const ITEMS_PER_SHARE: usize = 10_000;
const MOST_SHARES: usize = 8;

/// How much the auditor may do, in nodes looked at. The accountant and the reference queue always run.
#[derive(Clone, Copy, Debug)]
pub struct Auditing {
    /// What it may do from the start.
    head_start: u64,
    /// What each operation adds, in 64ths of a node.
    income: u64,
}

impl Auditing {
    /// Enough to audit every operation of a trace that a person would read.
    pub const USUAL: Self = Self::with(1_000_000);
    /// Enough to audit every operation of any trace.
    pub const ALWAYS: Self = Self::with(1 << 55);
    /// No head start: an audit waits until the operations have earned it.
    pub const SPARSE: Self = Self::with(0);
    /// No credit at all: the auditor runs only on request.
    pub const NEVER: Self = Self { head_start: 0, income: 0 };

    /// So many nodes from the start, and one more for every 64 operations.
    pub const fn with(head_start: u64) -> Self {
        Self { head_start, income: 1 }
    }
}

/// Refuses a key decrease or a delete on a heap of Section 2.
#[inline]
pub fn require_supported(analysis: &Analysis, op: &Op) -> Result<()> {
    if matches!(op, Op::DecreaseKey { .. } | Op::Delete { .. }) && !analysis.heap().profile().has_decrease_key
    {
        bail!("{} has no {}: that takes a rank-pairing heap, such as type2", analysis.name(), op.name());
    }
    Ok(())
}

/// The heap under test, keyed by the order of the trace, with each item's slot in the model as its value.
pub type Pool<P> = HeapPool<u128, u32, P, Accountant>;

/// What the heap and the reference queue must agree on after an operation. Items are slots of the model.
#[derive(PartialEq)]
struct Answer {
    /// The item acted on or returned.
    item: Option<u32>,
    /// The number of items left in the heap.
    len: usize,
    /// The least of those.
    least: Option<u32>,
}

/// A heap, its accountant, the reference queue and the auditor, fed one operation at a time.
#[derive(Clone)]
pub struct Machine<P: Rules = Heap> {
    /// The reference queue.
    pub model: Model,
    /// The heap.
    pub pool: Pool<P>,
    /// The node of the item in each slot of the model.
    pub(super) nodes: Vec<Id>,
    /// The pool's slot for each heap slot of the model.
    pub(super) heaps: Vec<u32>,
    pub(super) match_lines: MatchLines,
    pub(super) tie_lines: TieLines,
    /// What the auditor may still do, in 64ths of a node.
    credit: u64,
    income: u64,
    audits_next: bool,
    /// The forest as it is now, if the last operation was audited.
    audited: Option<Box<Snapshot>>,
    /// For each measure, the auditor's description of its first exception.
    pub details: BTreeMap<&'static str, String>,
    /// What has been run and audited.
    pub census: Census,
    /// Whether the heap has lost its structure or parted from the reference queue. It runs no further.
    pub broken: bool,
}

impl Machine {
    /// An empty `main` heap of the kind that the analysis is about.
    pub fn new(analysis: &Analysis, auditing: Auditing) -> Self {
        let mut accountant = Accountant::new(analysis.clone());
        accountant.silence();
        Self::with(*analysis.heap(), accountant, auditing)
    }

    /// The same, with an accountant that logs. This is for the user's own trace, not for its replays.
    pub fn logged(analysis: &Analysis, auditing: Auditing) -> Self {
        Self::with(*analysis.heap(), Accountant::new(analysis.clone()), auditing)
    }
}

impl<P: Rules> Machine<P> {
    /// An empty `main` heap with any policy and accountant.
    pub fn with(policy: P, accountant: Accountant, auditing: Auditing) -> Self {
        let mut pool = HeapPool::with_observer(policy, accountant);
        let heaps = vec![pool.add_heap().slot];

        Self {
            model: Model::default(),
            pool,
            nodes: Vec::new(),
            heaps,
            match_lines: MatchLines::default(),
            tie_lines: TieLines::default(),
            credit: auditing.head_start * PARTS_PER_NODE,
            income: auditing.income,
            audits_next: false,
            audited: None,
            details: BTreeMap::new(),
            census: Census::default(),
            broken: false,
        }
    }

    /// The accountant, which also keeps the tallies of the other two checks.
    pub fn accountant(&self) -> &Accountant {
        self.pool.observer()
    }

    /// Hands a value that was measured outside the accountant to its judge.
    pub fn record(&mut self, reading: Reading) {
        // After a wrong result or a broken link, further operations could panic or never end.
        self.broken |= reading.value > 0 && (reading.measure == RESULTS || reading.measure == LINKS);
        if let Some(detail) = reading.detail {
            self.details.entry(reading.measure.name).or_insert(detail);
        }
        self.pool.engine.forest.observer.see(reading.measure, reading.value);
    }

    /// Runs one operation or takes note of a `match` or `tie` line, from `line` of a file if it has one. An illegal one is an error and changes nothing.
    pub fn apply(&mut self, op: &Op, line: Option<u64>) -> Result<Effect> {
        let instead = self.delete_in_place_of(op)?;
        let op = instead.as_ref().unwrap_or(op);
        let Some(kind) = op.kind() else {
            let effect = self.model.apply(op)?;
            self.match_lines.add(op, effect.heap, &self.model)?;
            if matches!(op, Op::Tie { .. }) {
                self.tie_lines.leave_ties_to(&mut self.pool);
            }
            return Ok(effect);
        };
        // An audit looks at every node. Paying for it from credit keeps the time of a long run linear.
        let price = PARTS_PER_NODE * (self.model.total() + self.model.heap_count() + 4) as u64;
        let audits = !self.broken && (std::mem::take(&mut self.audits_next) || self.credit >= price);
        // The last audit's snapshot serves again as the forest before this operation.
        let before =
            self.audited.take().or_else(|| audits.then(|| self.forest().ok().map(Box::new)).flatten());
        // The auditor cannot follow an operation that starts with cuts still to be made.
        let before = before.filter(|_| !self.accountant().has_delayed_cuts());
        require_supported(self.accountant().analysis(), op)?;
        let effect = self.model.apply(op)?;
        // The model goes on alone, so that an illegal line later in the trace is still reported.
        if self.broken {
            return Ok(effect);
        }
        self.census.operations += 1;
        self.pool.engine.forest.observer.set_line(line);
        if self.accountant().may_log() {
            self.label_for_log(op, effect);
        }
        self.offer_chosen_pairs(op, effect);
        let returned = self.resolve(kind, effect).carry_out(&mut self.pool, &mut self.nodes, &mut self.heaps);
        self.count_played_pairs();
        self.compare_with_reference(effect, returned);
        self.broken |= self.accountant().found_broken_links();
        self.credit += self.income;
        if audits && !self.broken {
            self.credit = self.credit.saturating_sub(price);
            self.audited = self.audit(Share::ALL, before.map(|forest| (*forest, op, effect))).map(Box::new);
        }
        Ok(effect)
    }

    /// Tells the log the trace's names for what the operation acts on.
    fn label_for_log(&mut self, op: &Op, effect: Effect) {
        let item = effect.item.map(|slot| self.model.item(slot));
        let labels = Labels {
            heap: Some(self.model.heap_name(effect.heap).clone()),
            other: matches!(op, Op::Meld { .. }).then(|| self.model.heap_name(effect.other).clone()),
            item: item.map(|item| item.name.clone()),
            key: item.map(|item| item.key),
        };
        self.pool.engine.forest.observer.set_labels(labels);
    }

    /// Has the next operation audited, whatever the credit.
    pub fn audit_next(&mut self) {
        self.audits_next = true;
    }

    /// Audits the final forest, unless the last operation was audited.
    pub fn finish(&mut self) {
        if self.audited.is_some() || self.census.operations == 0 {
            return;
        }
        // A snapshot takes more memory than the heaps do. No rule relates one heap to another, so many items in
        // many heaps are audited a share at a time.
        let count =
            (self.model.total() / ITEMS_PER_SHARE).min(self.model.heap_count()).clamp(1, MOST_SHARES) as u32;
        for index in 0..count {
            if !self.broken {
                self.audited = self.audit(Share { index, count }, None).filter(|_| count == 1).map(Box::new);
            }
        }
    }

    /// An operation that the model has just taken, as the heap is given it.
    #[inline]
    pub(super) fn resolve(&self, op: OpKind, effect: Effect) -> Resolved {
        let order = effect.item.map_or(0, |slot| self.tie_lines.key_in_heap(self.model.item(slot)));
        Resolved { op, effect, order }
    }

    /// The model's slot of the item in a node.
    pub fn slot_at(&self, id: Id) -> u32 {
        *self.pool.engine.forest.arena.entry(id).1
    }

    /// The node of the item in a slot of the model.
    pub fn node_at(&self, slot: u32) -> Id {
        self.nodes[slot as usize]
    }

    /// Whether the heap, which is free to break ties, holds another item of the same key to be the least.
    /// What it takes out must still be the very item that is due.
    fn differ_only_in_a_tie(&self, got: &Answer, due: &Answer) -> bool {
        let key = |slot: Option<u32>| slot.map(|slot| self.model.item(slot).key);
        let only_looked = self.accountant().last_kind() == OpKind::FindMin;
        self.tie_lines.are_left_to_the_heap()
            && (got.item == due.item || (only_looked && key(got.item) == key(due.item)))
            && got.len == due.len
            && key(got.least) == key(due.least)
    }

    #[inline]
    fn compare_with_reference(&mut self, effect: Effect, returned: Option<u32>) {
        let roots = self.pool.roots_at(self.heaps[effect.heap as usize]);
        let due = Answer {
            item: effect.item,
            len: self.model.len_of(effect.heap),
            least: self.model.least(effect.heap),
        };
        let least = self.pool.engine.least(roots).map(|id| self.slot_at(id));
        let got = Answer { item: returned, len: roots.len, least };
        if got == due || self.differ_only_in_a_tie(&got, &due) {
            return self.pool.engine.forest.observer.see(RESULTS, 0);
        }
        let name =
            |slot: Option<u32>| slot.map_or("none".to_owned(), |slot| quoted(&self.model.item(slot).name));
        let [got, due] = [got, due].map(|Answer { item, len, least }| {
            format!("{}, leaving {len} items, the least {}", name(item), name(least))
        });
        self.record(Reading::exceptions(
            RESULTS,
            [format!("the heap gave {got}; the reference queue {due}")],
        ));
    }
}
