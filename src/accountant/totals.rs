//! The total cost of a run against the total of its bounds.

use crate::analysis::Analysis;
use crate::claim::bound::{Bound, Quantities, Term};
use crate::claim::shared::amortized_measure;
use crate::heap::event::OpKind;

/// A bound need not be a whole number of units, so totals are kept in *fine parts*: this many to a unit.
const FINE_PARTS: i128 = 1 << 24;

/// Fine parts as whole units, rounded up.
fn ceil_to_units(fine_parts: i128) -> i64 {
    (fine_parts + FINE_PARTS - 1).div_euclid(FINE_PARTS) as i64
}

/// What an analysis allows one kind of operation.
#[derive(Clone)]
struct Budget {
    bound: Box<Bound>,
    /// The bound in fine parts, if it is a constant number of units. Any other is worked out each time, and rounded.
    fixed: Option<i128>,
}

/// The whole run.
#[derive(Clone)]
pub struct Totals {
    /// The operations that have ended.
    pub operations: u64,
    /// Units of potential in 1.
    scale: i64,
    /// By kind of operation.
    budgets: [Option<Budget>; OpKind::ALL.len()],
    /// The total cost, less the total of the bounds rounded down, in fine parts.
    excess: i128,
    /// The most that this rounding can have taken off.
    rounding: i128,
    /// Whether some operation had no bound, so that the bounds have no total.
    is_unbounded: bool,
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
        Self { operations: 0, scale, budgets, excess: 0, rounding: 0, is_unbounded: false }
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
                self.round_down(estimate, error)
            }
            None => {
                self.is_unbounded = true;
                0
            }
        };
        self.excess += i128::from(quantities.cost.in_units(self.scale)) * FINE_PARTS - budget;
        // An excess within the rounding, a tiny part of the total, shows nothing either way.
        let is_clear = self.excess <= 0 || self.excess > self.rounding;
        (is_clear && !self.is_unbounded).then(|| ceil_to_units(self.excess))
    }

    /// A number of fine parts that is surely below a bound with this estimate and this limit on its error.
    fn round_down(&mut self, estimate: f64, error: f64) -> i128 {
        let fine_parts_in_one = (self.scale * FINE_PARTS as i64) as f64;
        // A cast rounds toward 0 or saturates, so this is below the bound, by less than what is noted.
        let floor = (((estimate - error) * fine_parts_in_one) as i64).saturating_sub(1);
        self.is_unbounded |= floor == i64::MIN || floor == i64::MAX - 1;
        self.rounding += 3 + i128::from((2.0 * error * fine_parts_in_one) as i64);
        floor.into()
    }
}
