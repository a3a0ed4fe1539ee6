//! The observer that keeps each node's tags and the potential, and judges the claims.
//!
//! It reads links and ranks from the heap, never keys, and only at nodes that the operation touches.

mod access;
mod decrease;
mod disassembly;
pub mod entry;
pub mod judge;
pub mod log;
mod matches;
mod tags;
mod usual;

pub use entry::{Entry, Phase, PhaseKind, Tally, Violation};
use judge::Judge;
use log::{Log, Moment};
use tags::TagStore;
pub use tags::Tags;

use crate::analysis::bound::{Bound, Quantities, Term};
use crate::analysis::{Analysis, Expected, Measure as M};
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::event::{Event, Listen, OpKind};
use crate::heap::policy::Rules;
use crate::heap::variants::Variant;

/// Checks, after every operation of the heap that it observes, that the cost plus the change in
/// potential is within the analysis's bound, and each smaller step of the proof where it happens.
///
/// Its time follows the operation's own work, and it checks in release builds too. So it leaves out the
/// claims that need a look at keys or at whole trees; [`tallies`](Self::tallies) tells which those are.
/// If it is moved to a new heap, its potential starts again from 0 with that heap's first operation.
///
/// It logs through [`tracing`], under the target `rpcheck::accountant`: a span and an `operation` event
/// for each operation at level debug, each cut, step, new root and match at level trace, and each
/// violation at level error. `examples/logging.rs` installs a subscriber.
///
/// ```
/// use rpcheck::{Accountant, Analysis, RpHeap, Type2};
///
/// let mut heap = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin("type2")?));
/// heap.extend([(3, 'c'), (1, 'a'), (2, 'b')]);
/// heap.pop();
/// assert_eq!(heap.observer().potential(), 3.0);
/// assert_eq!(heap.observer().violations(), []);
/// # Ok::<(), rpcheck::Error>(())
/// ```
#[derive(Clone)]
pub struct Accountant {
    analysis: Analysis,
    variant: Variant,
    pub(crate) judge: Judge,
    tags: TagStore,
    usual: usual::Usual,
    /// Whether those tables are used. A tournament's matches are not in them, and phases need every check.
    shortcuts: bool,
    /// Whether the heap is of type 1, where colours matter.
    counts_reds: bool,
    /// Items in all heaps.
    items: u64,
    /// Nodes whose key decrease is delayed.
    pub(crate) pending: i64,
    /// Whether any node has ever been cut.
    any_cut: bool,
    pub(crate) op: Running,
    decrease: decrease::Decrease,
    pub(crate) deletion: disassembly::Deletion,
    totals: Totals,
    violations: Vec<Violation>,
    panics: bool,
    phases: Option<Vec<Phase>>,
    pub(crate) log: Log,
}

/// The operation under way, or else the last one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Running {
    pub(crate) kind: OpKind,
    /// The potential before it, in units.
    before: i64,
    /// Twice the cost of its finished parts. A delete has two: a key decrease and a delete-min.
    pub(crate) half_cost: i64,
    /// The share of that which its key decrease had, not counting delayed ones.
    pub(crate) decrease_half_cost: i64,
    /// Visits and comparisons in its current part.
    visits: i64,
    comparisons: i64,
    /// The amortized cost of the delayed key decreases that it has carried out.
    resumed: i64,
    /// The potential before its current part.
    part_before: i64,
    /// Nodes that its current part has turned red, or bad.
    turned_red: i64,
    turned_bad: i64,
    /// Nodes that it left against the rank rule, and links that it left wrong.
    misranked: i64,
    pub(crate) mislinked: i64,
}

/// Totals are kept in parts of a unit, 2 to this power of them, as a bound need not be a whole number of units.
const FINE: u32 = 24;

/// The whole run.
#[derive(Clone, Copy, Default)]
struct Totals {
    operations: u64,
    /// The total cost, less the total of the bounds rounded down, in fine parts.
    excess: i128,
    /// The most that this rounding can have taken off.
    rounding: i128,
    /// Whether some operation had no bound, so that the bounds have no total.
    unbounded: bool,
    /// By kind of operation, the claim that bounds it.
    claims: [Option<usize>; 7],
    /// By kind of operation, that bound, if it is a whole number of units.
    constants: [Option<i64>; 7],
}

/// By kind of operation, the measure of its amortized cost.
const AMORTIZED: [M; 7] = [
    M::MakeHeapAmortized,
    M::InsertAmortized,
    M::FindMinAmortized,
    M::DeleteMinAmortized,
    M::DecreaseKeyAmortized,
    M::DeleteAmortized,
    M::MeldAmortized,
];

/// The measure of an operation's amortized cost.
pub(crate) fn amortized_measure(op: OpKind) -> M {
    AMORTIZED[op as usize]
}

impl Accountant {
    /// An accountant for a heap with the policy that `analysis` is about. Under another policy it
    /// reports the claims that this breaks.
    pub fn new(analysis: Analysis) -> Self {
        let (variant, function) = (analysis.0.heap, analysis.0.potential.clone());
        let constants = AMORTIZED.map(|measure| {
            let bound = analysis.0.bound_of(measure).filter(|bound| bound.is_in(&[]))?;
            let units = bound.of(Term::Constant) * i128::from(function.scale);
            units.is_integer().then(|| units.to_integer() as i64)
        });
        let claims = AMORTIZED.map(|measure| {
            let (index, claim) = analysis.0.claim(measure.name())?;
            claim.undecidable.is_none().then_some(index)
        });
        let judge = Judge::new(analysis.clone(), false);
        Self {
            analysis,
            variant,
            deletion: disassembly::Deletion::new(&judge),
            judge,
            usual: usual::Usual::new(&function),
            tags: TagStore::new(function),
            shortcuts: !variant.is_tournament(),
            counts_reds: !variant.is_type2(),
            items: 0,
            pending: 0,
            any_cut: false,
            op: Running::default(),
            decrease: decrease::Decrease::default(),
            totals: Totals { claims, constants, ..Totals::default() },
            violations: Vec::new(),
            panics: false,
            phases: None,
            log: Log::default(),
        }
    }

    /// Converts twice a cost to units.
    #[inline(always)]
    fn units(&self, half_cost: i64) -> i64 {
        half_cost * (self.tags.function.scale / 2)
    }

    #[inline(always)]
    fn begin<K, V>(&mut self, arena: &Arena<K, V>, kind: OpKind, n: usize) {
        if arena.is_unused() && (self.items > 0 || self.any_cut) {
            self.open_new_books();
        }
        self.judge.open_part();
        let before = self.tags.potential;
        self.op = Running { kind, before, part_before: before, ..Running::default() };
        self.judge.operation = self.totals.operations + 1;
        self.judge.quantities = Quantities { n: n as u64, ..Quantities::default() };
        if let Some(phases) = &mut self.phases {
            phases.clear();
        }
        if self.log.may_be_wanted() {
            self.open_span();
        }
    }

    /// Twice the cost of the current part: `usual`, but in a tournament twice its comparisons.
    #[inline(always)]
    fn half_cost(&self, usual: i64) -> i64 {
        if self.variant.is_tournament() { 2 * self.op.comparisons } else { usual }
    }

    /// Closes a part of the operation and returns its amortized cost.
    #[inline(always)]
    fn close_part(&mut self, half_cost: i64, work: M) -> i64 {
        self.op.half_cost += half_cost;
        self.judge.close_part(half_cost);
        self.judge.see(work, std::mem::take(&mut self.op.visits) + std::mem::take(&mut self.op.comparisons));
        let before = std::mem::replace(&mut self.op.part_before, self.tags.potential);
        self.units(half_cost) + self.tags.potential - before
    }

    /// Notes whether a node that has just been tagged obeys the rank rule.
    #[inline(always)]
    fn check_rank<K, V>(&mut self, arena: &Arena<K, V>, id: Id) {
        let links = arena[id];
        let ord = self.tags.get(links.ord).rank();
        let obeys = match self.variant {
            _ if links.parent == NIL => links.rank == ord + 1,
            Variant::BoundedDifferences(most) => {
                links.rank <= ord.min(self.tags.get(links.unord).rank()) + most
            }
            rule => links.rank == rule.rank(ord, self.tags.get(links.unord).rank()),
        };
        self.op.misranked += i64::from(!obeys);
    }

    #[inline(always)]
    fn end<K, V>(&mut self, arena: &Arena<K, V>, first: Id, node: Id) {
        let kind = self.op.kind;
        let potential = match kind {
            OpKind::MakeHeap => Some(M::MakeHeapPotential),
            OpKind::Insert => Some(M::InsertPotential),
            OpKind::FindMin => Some(M::FindMinPotential),
            OpKind::Meld => Some(M::MeldPotential),
            OpKind::DeleteMin | OpKind::Delete => {
                self.end_deletion(arena, first);
                None
            }
            OpKind::DecreaseKey => None,
        };
        if let Some(potential) = potential {
            self.judge.see(potential, self.tags.potential - self.op.before);
            if self.variant.matches_on_meld() && matches!(kind, OpKind::Insert | OpKind::Meld) {
                self.judge.see(M::Comparisons, self.op.comparisons);
                let repeated = self.walk_roots(arena, first, self.items as i64).repeated;
                self.judge.see(M::RanksRepeated, repeated);
            }
            let amortized = self.close_part(self.half_cost(2), M::WorkSimple);
            self.judge.see(amortized_measure(kind), amortized);
        }
        // The measures from here on are about the whole operation.
        self.judge.close_part(self.op.half_cost);
        if kind == OpKind::Delete {
            self.judge.see(M::DeleteAmortized, self.amortized_units());
        }
        if !matches!(kind, OpKind::DecreaseKey) {
            self.judge.see(M::BadCreated, self.op.turned_bad);
        }
        if !matches!(kind, OpKind::DecreaseKey) && self.counts_reds {
            self.judge.see(M::RedCreated, self.op.turned_red);
            if !self.any_cut {
                self.judge.see(M::RedBeforeCut, self.op.turned_red);
            }
        }
        self.judge.see(M::RankRule, self.op.misranked);
        self.judge.see(M::Links, self.op.mislinked);
        self.close_books();
        self.close_phase(arena, Moment::End);
        if self.log.is_open() {
            return self.settle_logged(node);
        }
        self.settle();
    }

    /// The obligations that make amortized bounds mean something.
    #[inline(always)]
    fn close_books(&mut self) {
        self.judge.see(M::PotentialNegated, -self.tags.potential);
        if self.items == 0 {
            self.judge.see(M::PotentialEmpty, self.tags.potential);
        }
        let constant = self.totals.constants[self.op.kind as usize].map(|units| i128::from(units) << FINE);
        let budget = constant.unwrap_or_else(|| self.variable_budget());
        self.totals.operations += 1;
        self.totals.excess += (i128::from(self.units(self.op.half_cost)) << FINE) - budget;
        // An excess within the rounding, a tiny part of the total, shows nothing either way and is not counted.
        if !self.totals.unbounded && (self.totals.excess <= 0 || self.totals.excess > self.totals.rounding) {
            self.judge.see(M::TotalCost, -(-self.totals.excess >> FINE) as i64);
        }
    }

    /// The bound on the operation's amortized cost.
    #[inline(always)]
    fn bound(&self) -> Option<&Bound> {
        self.analysis.0.claims[self.totals.claims[self.op.kind as usize]?].bound()
    }

    /// The operation's bound, rounded down to fine parts.
    fn variable_budget(&mut self) -> i128 {
        let Some(bound) = self.bound() else {
            self.totals.unbounded = true;
            return 0;
        };
        let ((estimate, error), scale) =
            (bound.estimate(&self.judge.quantities), (self.tags.function.scale << FINE) as f64);
        // A cast rounds toward 0 or saturates, so this is below the bound, by less than what is noted.
        let floor = (((estimate - error) * scale) as i64).saturating_sub(1);
        self.totals.unbounded |= floor == i64::MIN || floor == i64::MAX - 1;
        self.totals.rounding += 3 + i128::from((2.0 * error * scale) as i64);
        floor.into()
    }

    /// Turns the operation's failed checks into violations.
    #[inline(always)]
    pub(crate) fn settle(&mut self) {
        if !self.judge.newly_violated.is_empty() {
            self.report_violations();
        }
    }

    /// The same for an operation that is being logged. Its span closes before any panic.
    #[cold]
    fn settle_logged(&mut self, node: Id) {
        let known = self.collect_violations();
        self.log_operation(node);
        self.close_span();
        self.panic_if_asked(known);
    }

    #[cold]
    fn report_violations(&mut self) {
        let known = self.collect_violations();
        self.panic_if_asked(known);
    }

    /// Adds the new violations to the list and logs them. Returns how many there were before.
    fn collect_violations(&mut self) -> usize {
        let known = self.violations.len();
        for index in std::mem::take(&mut self.judge.newly_violated) {
            if self.analysis.0.claims[index].expected == Expected::Holds {
                self.violations.extend(self.violation_of(index));
            }
        }
        self.log_violations(&self.violations[known..]);
        known
    }

    fn panic_if_asked(&self, known: usize) {
        if let Some(violation) = self.violations.get(known).filter(|_| self.panics) {
            panic!("{}: {violation}", self.analysis.name());
        }
    }

    #[inline(always)]
    fn close_phase<K, V>(&mut self, arena: &Arena<K, V>, moment: Moment) {
        if self.tags.touched.is_some() {
            self.hand_over_phase(arena, moment);
        }
    }

    /// Forgets the nodes of the heap that it observed before it was moved to a new one. The tallies run on.
    #[cold]
    fn open_new_books(&mut self) {
        self.tags.potential = 0;
        self.items = 0;
        self.pending = 0;
        self.any_cut = false;
        self.totals.excess = 0;
        self.totals.rounding = 0;
    }

    /// Takes the books up again after a comparison panicked and the heap regrouped its roots.
    #[cold]
    fn recover<K, V>(&mut self, arena: &Arena<K, V>, first: Id) {
        let (mut root, restored) = (first, std::mem::replace(&mut self.deletion.root, NIL));
        loop {
            if root == restored {
                self.tags.add(arena, root);
                self.items += 1;
            } else {
                self.tags.retag(arena, root, false);
            }
            root = arena[root].unord;
            if root == first {
                break;
            }
        }
        // No bound covers the lost operation, so the potential that it left is granted.
        self.totals.excess -= i128::from(self.tags.potential - self.op.before) << FINE;
        self.judge.abandon_part();
        self.close_span();
    }
}

impl<K> Listen<K> for Accountant {
    #[inline(always)]
    fn listen<V>(&mut self, event: Event, arena: &Arena<K, V>) {
        match event {
            Event::Begin { op, n } => self.begin(arena, op, n),
            Event::Compared => self.op.comparisons += 1,
            Event::Visited => self.op.visits += 1,
            Event::Inserted(node) => {
                self.tags.add(arena, node);
                self.check_rank(arena, node);
                self.items += 1;
                if self.log.is_open() {
                    self.log_inserted(node);
                }
            }
            Event::Deferred { again } => self.deferred(again),
            Event::Decreasing { node, resumed } => self.start_decrease(arena, node, resumed),
            Event::Reranked(node) => self.tags.retag_upward(arena, node),
            Event::Cut { node, parent } => self.cut(arena, node, parent),
            Event::Stepped(node) => self.stepped(arena, node),
            Event::Decreased => self.end_decrease(arena),
            Event::Deleting(root) => self.start_deletion(arena, root),
            Event::Disassembled => self.disassembled(arena),
            Event::Matched { winner, loser } => self.matched(arena, winner, loser),
            Event::Aborted(first) => self.recover(arena, first),
            Event::End { first, node, .. } => self.end(arena, first, node),
        }
    }
}
