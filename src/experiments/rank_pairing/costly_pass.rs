//! The cost of one pass of the cycle, against the sum of the bounds of its operations.

use super::stubs;
use crate::accountant::claims::bound::{Bound, LOG_PHI_2, Term, approximate};
use crate::check::workloads::rank_pairing::cycle::Cycle;
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;

/// The most levels that are run unless the user asks for more.
pub const USUAL_LEVELS: Rank = 32;

/// The kinds of operation in a pass.
const IN_A_PASS: [OpKind; 4] = [OpKind::Insert, OpKind::DecreaseKey, OpKind::Delete, OpKind::DeleteMin];

/// The cycle with L levels and M = L^3 chains.
pub fn with_many_chains(levels: Rank) -> Cycle {
    Cycle { levels, chains: (levels as usize).pow(3) }
}

/// The most that the operations of a pass are allowed together. `None` unless each has a bound that is a
/// constant plus a logarithm that does not fall.
pub fn sum_of_bounds(cycle: Cycle, bound_of: &dyn Fn(OpKind) -> Option<Bound>) -> Option<f64> {
    // During a pass the heap has at most one item more than before it.
    let lg_n = (cycle.items() + 1.0).log2();
    let counts = cycle.formula();
    let mut sum = 0.0;
    for kind in IN_A_PASS {
        let bound = bound_of(kind).filter(|bound| bound.is_in(&[Term::LgN, Term::LogPhiN, Term::MaxRank]))?;
        // Under type 1 the highest rank is at most lg n.
        let per_bit = approximate(bound.of(Term::LgN) + bound.of(Term::MaxRank))
            + approximate(bound.of(Term::LogPhiN)) * LOG_PHI_2;
        if per_bit < 0.0 || bound.of(Term::MaxRank) < 0.into() {
            return None;
        }
        sum += counts.of(kind) as f64 * (approximate(bound.of(Term::Constant)) + per_bit * lg_n);
    }
    Some(sum)
}

/// A pass that costs more than the bounds of its operations. It gives its forest back, so it can be repeated.
pub struct CostlyPass {
    /// Its size.
    pub cycle: Cycle,
    /// Its cost.
    pub cost: f64,
    /// The sum of its bounds.
    pub allowed: f64,
}

/// The smallest pass of the experiment that these bounds do not pay for, once the real heap code has confirmed its cost.
pub fn costly_pass(bound_of: &dyn Fn(OpKind) -> Option<Bound>) -> Option<CostlyPass> {
    let costly = (2..=USUAL_LEVELS).step_by(2).map(with_many_chains).find_map(|cycle| {
        let cost = cycle.formula().cost.to_f64();
        // A whole unit is far more than the rounding of the sum.
        let allowed = sum_of_bounds(cycle, bound_of).filter(|allowed| cost > allowed + 1.0)?;
        Some(CostlyPass { cycle, cost, allowed })
    })?;
    (stubs::run_pass(costly.cycle) == Ok(costly.cycle.formula())).then_some(costly)
}
