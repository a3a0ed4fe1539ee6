//! The state of one run: a heap, its accountant, the reference queue and the auditor's credit.

use std::collections::BTreeMap;

use super::carry_out::Resolved;
use super::match_lines::MatchLines;
use super::pool::Pool;
use super::tie_lines::TieLines;
use crate::accountant::Accountant;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::{LINKS, RESULTS};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::verdict::outcome::Census;
use crate::error::{Result, bail};
use crate::heap::HeapPool;
use crate::heap::arena::Id;
use crate::heap::event::OpKind;
use crate::heap::policy::Rules;
use crate::heap::variants::Heap;
use crate::trace::Op;
use crate::trace::model::{Effect, Model};

/// The auditor's credit is counted in parts of a node, and a node has this many.
pub(super) const PARTS_PER_NODE: u64 = 64;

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
    pub(super) credit: u64,
    pub(super) income: u64,
    pub(super) audits_next: bool,
    /// The forest as it is now, if the last operation was audited.
    pub(super) audited: Option<Box<Snapshot>>,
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

    /// An empty `main` heap whose accountant logs. This is for the user's own trace, not for its replays.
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

    /// The accountant, to be told what only the machine knows.
    #[inline]
    pub fn accountant_mut(&mut self) -> &mut Accountant {
        &mut self.pool.engine.forest.observer
    }

    /// Hands a value that was measured outside the accountant to its claim checker.
    pub fn record(&mut self, reading: Reading) {
        // After a wrong result or a broken link, further operations could panic or never end.
        self.broken |= reading.value > 0 && (reading.measure == RESULTS || reading.measure == LINKS);
        if let Some(detail) = reading.detail {
            self.details.entry(reading.measure.name).or_insert(detail);
        }
        self.accountant_mut().see(reading.measure, reading.value);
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
}
