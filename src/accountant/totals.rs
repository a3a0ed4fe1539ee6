//! The total cost of a run against the total of its bounds.

use super::analysis::Analysis;
use super::claims::bound::{Bound, Quantities, Term};
use super::claims::claim_checker::ClaimChecker;
use super::claims::cost::Cost;
use super::claims::seen::Mark;
use super::claims::shared::amortized_measure;
use crate::heap::event::OpKind;

/// A bound need not be a whole number of units, so totals are kept in *fine parts*: this many to a unit.
const FINE_PARTS: i128 = 1 << 24;

/// Fine parts as whole units, rounded up.
fn ceil_to_units(fine_parts: i128) -> i64 {
    (fine_parts + FINE_PARTS - 1).div_euclid(FINE_PARTS).clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

/// What an analysis allows one kind of operation.
#[derive(Clone)]
struct Budget {
    bound: Box<Bound>,
    /// The bound in fine parts, if it is a constant number of units. Any other is worked out each time, and rounded.
    fixed: Option<i128>,
}

/// The operations of one kind.
#[derive(Clone, Copy)]
pub struct OfKind {
    /// How many there were.
    pub count: u64,
    /// The highest amortized cost among them, in units.
    highest: i64,
    /// The first that had that cost, with its bound.
    pub worst: Option<Mark>,
}

/// The whole run.
#[derive(Clone)]
pub struct Totals {
    /// The operations that have ended.
    pub operations: u64,
    /// By kind, those operations.
    pub by_kind: [OfKind; OpKind::ALL.len()],
    /// The most items that one heap has had.
    pub largest_heap: u64,
    /// The total cost.
    pub cost: Cost,
    /// The total of the bounds, rounded down, in fine parts.
    allowed: i128,
    /// Units of potential in 1.
    scale: i64,
    /// Whether the analysis sets the prices, and not the heap.
    has_fixed_prices: bool,
    /// By kind of operation.
    budgets: [Option<Budget>; OpKind::ALL.len()],
    /// The total cost, less the total of the bounds rounded down, in fine parts.
    excess: i128,
    /// The most that this rounding can have taken off.
    rounding: i128,
    /// The first operation that had no bound, or one too large to add. From then on the bounds have no total.
    pub unbounded: Option<OpKind>,
}

impl Totals {
    /// The totals of no operations.
    pub fn new(analysis: &Analysis) -> Self {
        let scale = analysis.potential().scale;
        let budgets = OpKind::ALL.map(|op| {
            let bound = analysis.bound_of(amortized_measure(op))?;
            let units = bound.of(Term::Constant) * i128::from(scale);
            let is_fixed = bound.is_in(&[]) && units.is_integer();
            Some(Budget {
                bound: Box::new(bound.clone()),
                fixed: is_fixed.then(|| units.to_integer() * FINE_PARTS),
            })
        });
        Self {
            operations: 0,
            by_kind: [OfKind { count: 0, highest: i64::MIN, worst: None }; OpKind::ALL.len()],
            largest_heap: 0,
            cost: Cost::ZERO,
            allowed: 0,
            scale,
            has_fixed_prices: !analysis.is_of_own_heap(),
            budgets,
            excess: 0,
            rounding: 0,
            unbounded: None,
        }
    }

    /// The total of the bounds, unless some operation had none.
    pub fn total_bound(&self) -> Option<f64> {
        self.unbounded.is_none().then(|| self.allowed as f64 / (self.scale as f64 * FINE_PARTS as f64))
    }

    /// Counts the operation that the claim checker has just seen, whose amortized cost was so many units.
    #[inline]
    pub fn count(&mut self, op: OpKind, amortized: i64, claim_checker: &ClaimChecker) {
        self.largest_heap =
            self.largest_heap.max(claim_checker.quantities.n + u64::from(op == OpKind::Insert));
        self.by_kind[op as usize].count += 1;
        if amortized > self.by_kind[op as usize].highest {
            self.note_worst(op, amortized, claim_checker);
        }
    }

    #[cold]
    fn note_worst(&mut self, op: OpKind, amortized: i64, claim_checker: &ClaimChecker) {
        let value = amortized as f64 / self.scale as f64;
        let bound = self.bound(op).map_or(value, |bound| bound.estimate(&claim_checker.quantities).0);
        let of_kind = &mut self.by_kind[op as usize];
        of_kind.highest = amortized;
        of_kind.worst =
            Some(Mark { operation: claim_checker.operation, line: claim_checker.line, value, bound });
    }

    /// The bound on an operation's amortized cost, if the analysis states one.
    pub fn bound(&self, op: OpKind) -> Option<&Bound> {
        self.budgets[op as usize].as_ref().map(|budget| &*budget.bound)
    }

    /// Starts the totals again, for another heap.
    pub fn restart(&mut self) {
        self.excess = 0;
        self.rounding = 0;
    }

    /// Allows for potential that no operation has paid for, in units.
    pub fn grant(&mut self, potential: i64) {
        self.excess -= i128::from(potential) * FINE_PARTS;
    }

    /// Adds an operation. Returns by how many units the total cost exceeds the total of the bounds, unless
    /// that cannot be told.
    #[inline]
    pub fn add(&mut self, op: OpKind, quantities: &Quantities) -> Option<i64> {
        self.operations += 1;
        let budget = match &self.budgets[op as usize] {
            Some(Budget { fixed: Some(budget), .. }) => *budget,
            Some(Budget { bound, fixed: None }) => {
                let (estimate, error) = bound.estimate(quantities);
                self.round_down(op, estimate, error)
            }
            // These change no potential and have one price, which is their bound whether it is stated or not.
            None if self.has_fixed_prices && matches!(op, OpKind::MakeHeap | OpKind::FindMin) => {
                i128::from(quantities.cost.in_units(self.scale)) * FINE_PARTS
            }
            None => {
                self.unbounded.get_or_insert(op);
                0
            }
        };
        self.cost += quantities.cost;
        self.allowed += budget;
        self.excess += i128::from(quantities.cost.in_units(self.scale)) * FINE_PARTS - budget;
        // An excess within the rounding, a tiny part of the total, shows nothing either way.
        let is_clear = self.excess <= 0 || self.excess > self.rounding;
        (is_clear && self.unbounded.is_none()).then(|| ceil_to_units(self.excess))
    }

    /// A number of fine parts that is surely below a bound with this estimate and this limit on its error.
    fn round_down(&mut self, op: OpKind, estimate: f64, error: f64) -> i128 {
        let fine_parts_in_one = (self.scale * FINE_PARTS as i64) as f64;
        // A cast rounds toward 0 or saturates, so this is below the bound, by less than what is noted.
        let floor = (((estimate - error) * fine_parts_in_one) as i64).saturating_sub(1);
        if floor == i64::MIN || floor == i64::MAX - 1 {
            self.unbounded.get_or_insert(op);
        }
        self.rounding += 3 + i128::from((2.0 * error * fine_parts_in_one) as i64);
        floor.into()
    }
}
