//! The potential: for each node a multiple of its rank, plus the weight of its class.
//!
//! Under the paper's type-2 analysis the multiple is 1, and the classes are roots (2), bad children (1) and good
//! children (0). An analysis file gives the classes as tests of *fields*, such as whether a node is a root. A heap's
//! books sum up all that those can test in one byte, the node's *shape*.
//!
//! The one-tree heap's analysis takes a multiple of each node's *slack* in place of its rank. The slack of an i,j-node
//! is i + j - 2, which is how far it is from being a 1,1-node.
//!
//! The potential of the heaps is the sum over their nodes. Weights may be fractions, so it is counted in whole
//! *units*, of which [`Potential::scale`] make 1, and nothing is ever rounded.

use num_integer::Integer;

use super::claims::bound::Ratio;
use crate::heap::arena::Rank;

/// A potential function, as written and as a table of whole units.
#[derive(Clone, Debug)]
pub struct Potential {
    /// The multiple of the rank; not negative.
    pub per_rank: Ratio,
    /// The multiple of the slack; not negative.
    pub per_slack: Ratio,
    /// The classes, in order.
    pub classes: Vec<Class>,
    /// Units in 1. Costs are whole units too.
    pub scale: i64,
    /// `per_rank` in units.
    pub rank_units: i64,
    /// `per_slack` in units.
    pub slack_units: i64,
    /// The potential of a delayed key decrease, in units.
    pub pending_units: i64,
    /// By shape, its class's weight in units; 0 for a shape that no class has.
    pub weight_units: [i64; 256],
}

impl Potential {
    /// The potential of a node with this rank and shape, and no slack, in units.
    #[inline]
    pub fn of(&self, rank: Rank, shape: u8) -> i64 {
        self.rank_units * i64::from(rank) + self.weight_units[usize::from(shape)]
    }

    /// The largest common denominator of the weights. With it and the limit on weights, no sum overflows.
    pub const MAX_DENOMINATOR: i128 = 100_000;

    /// The potential with these parts, or `None` if their common denominator is beyond the limit.
    /// Its units also divide the `prices`. `value_of` gives a shape's value of a field.
    pub fn new(
        per_rank: Ratio,
        per_slack: Ratio,
        per_pending: Ratio,
        classes: Vec<Class>,
        prices: &[Ratio],
        value_of: impl Fn(u8, &str) -> Option<u8>,
    ) -> Option<Self> {
        // Halves are always allowed, and do not count toward the limit.
        let finer_prices = prices.iter().copied().filter(|price| *price.denom() > 2);
        let mut common: i128 = 1;
        for number in classes
            .iter()
            .map(|class| class.weight)
            .chain([per_rank, per_slack, per_pending])
            .chain(finer_prices)
        {
            common = common.lcm(number.denom());
            if common > Self::MAX_DENOMINATOR {
                return None;
            }
        }
        // A cost has an even number of parts.
        let scale = common.lcm(&2);
        let units = |number: Ratio| (number * scale).to_integer() as i64;
        let weight_units = std::array::from_fn(|shape| {
            let class = class_of(&classes, |field| value_of(shape as u8, field));
            class.map_or(0, |class| units(classes[class].weight))
        });
        Some(Self {
            per_rank,
            per_slack,
            classes: without_idle_conditions(classes, value_of),
            scale: scale as i64,
            rank_units: units(per_rank),
            slack_units: units(per_slack),
            pending_units: units(per_pending),
            weight_units,
        })
    }

    /// The potential that is 0 for every node, with so many units in 1.
    pub fn without_terms(scale: i64) -> Self {
        let (per_rank, per_slack) = (0.into(), 0.into());
        let (rank_units, slack_units, pending_units) = (0, 0, 0);
        Self {
            per_rank,
            per_slack,
            classes: Vec::new(),
            scale,
            rank_units,
            slack_units,
            pending_units,
            weight_units: [0; 256],
        }
    }

    /// Units as an exact number.
    pub fn exact(&self, units: i64) -> Ratio {
        Ratio::new(units.into(), self.scale.into())
    }

    /// Units as a double.
    #[inline]
    pub fn rough(&self, units: i64) -> f64 {
        units as f64 / self.scale as f64
    }
}

/// The classes of a file that has more conditions than there are shapes, less those that no shape is the first to meet.
/// The auditor tries the conditions in turn on every node, so thousands of idle ones would make it slow.
fn without_idle_conditions(mut classes: Vec<Class>, value_of: impl Fn(u8, &str) -> Option<u8>) -> Vec<Class> {
    let mut unmet = Vec::from_iter(0..=u8::MAX);
    if classes.iter().map(|class| class.when.len()).sum::<usize>() > unmet.len() {
        for class in &mut classes {
            class.when.retain(|condition| {
                let before = unmet.len();
                unmet.retain(|&shape| !meets(condition, |field| value_of(shape, field)));
                unmet.len() < before
            });
        }
        classes.retain(|class| !class.when.is_empty());
    }
    classes
}

/// A test of one field.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    /// The field's name.
    pub field: &'static str,
    /// The values that pass.
    pub allowed: Vec<u8>,
}

/// Nodes that share a weight. A node belongs to the first class with a condition that it meets.
#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    /// What reports call it.
    pub name: String,
    /// Not negative.
    pub weight: Ratio,
    /// The conditions. A node meets one by passing all of its tests.
    pub when: Vec<Vec<Test>>,
}

/// The index of the first class that a node belongs to. `value_of` gives the node's value of a field, or
/// `None` if it has none, as a root has no unordered child's rank difference.
pub fn class_of(classes: &[Class], value_of: impl Fn(&str) -> Option<u8>) -> Option<usize> {
    classes.iter().position(|class| class.when.iter().any(|condition| meets(condition, &value_of)))
}

fn meets(condition: &[Test], value_of: impl Fn(&str) -> Option<u8>) -> bool {
    condition.iter().all(|test| value_of(test.field).is_some_and(|value| test.allowed.contains(&value)))
}
