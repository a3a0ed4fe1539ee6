//! A potential function: a multiple of each node's rank, plus the weight of its class.

use num_integer::Integer;

use super::bound::Ratio;
use super::shape::{Kind, Shape};
use crate::heap::arena::Rank;

/// A test on a node's neighbourhood. A field that is `None` allows anything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Condition {
    /// Whether the node is a root.
    pub root: Option<bool>,
    /// Whether it is a fresh root.
    pub fresh: Option<bool>,
    /// The ordered child's rank difference, 3 standing for 3 or more. In a root it is 1.
    pub ord_diff: Option<Vec<u8>>,
    /// The unordered child's rank difference. No root passes this test.
    pub unord_diff: Option<Vec<u8>>,
    /// The ordered child's kind.
    pub ord: Option<Vec<Kind>>,
    /// The unordered child's kind. In a root it is missing.
    pub unord: Option<Vec<Kind>>,
}

impl Condition {
    fn admits(&self, shape: Shape) -> bool {
        fn among<T: PartialEq>(allowed: &Option<Vec<T>>, value: T) -> bool {
            allowed.as_ref().is_none_or(|allowed| allowed.contains(&value))
        }
        self.root.is_none_or(|root| root == shape.is_root())
            && self.fresh.is_none_or(|fresh| fresh == shape.is_fresh())
            && among(&self.ord_diff, shape.diffs().0)
            && among(&self.unord_diff, if shape.is_root() { u8::MAX } else { shape.diffs().1 })
            && among(&self.ord, shape.kinds().0)
            && among(&self.unord, shape.kinds().1)
    }
}

/// Nodes that share a weight. A node belongs to the first class with a condition that it meets.
#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    /// What reports call it.
    pub name: String,
    /// Not negative.
    pub weight: Ratio,
    /// The alternatives.
    pub when: Vec<Condition>,
}

/// A potential function, as written and as a table of whole units.
#[derive(Clone, Debug)]
pub struct Potential {
    /// The multiple of the rank; not negative.
    pub per_rank: Ratio,
    /// The classes, in order.
    pub classes: Vec<Class>,
    /// Units in 1. It is even, so costs are whole units too.
    pub scale: i64,
    /// `per_rank` in units.
    pub rank_units: i64,
    /// The potential of a delayed key decrease, in units.
    pub pending_units: i64,
    /// By shape, its class's weight in units; 0 for a shape that no class has.
    pub weight_units: [i64; 256],
}

impl Potential {
    /// The finest unit allowed. With it and the limit on weights, no sum overflows.
    pub const MAX_SCALE: i128 = 100_000;

    /// The potential with these parts, or `None` if their common denominator is beyond the limit.
    pub fn new(per_rank: Ratio, per_pending: Ratio, classes: Vec<Class>) -> Option<Self> {
        let mut numbers = classes.iter().map(|class| class.weight).chain([per_rank, per_pending]);
        let scale = numbers
            .try_fold(2, |scale: i128, x| Some(scale.lcm(x.denom())).filter(|&s| s <= Self::MAX_SCALE))?;
        let units = |number: Ratio| (number * scale).to_integer() as i64;
        let mut new = Self {
            per_rank,
            classes,
            scale: scale as i64,
            rank_units: units(per_rank),
            pending_units: units(per_pending),
            weight_units: [0; 256],
        };
        new.weight_units = std::array::from_fn(|byte| {
            new.class_of(Shape(byte as u8)).map_or(0, |class| units(new.classes[class].weight))
        });
        Some(new)
    }

    /// The index of a shape's class.
    pub fn class_of(&self, shape: Shape) -> Option<usize> {
        self.classes.iter().position(|class| class.when.iter().any(|condition| condition.admits(shape)))
    }

    /// A node's potential in units.
    #[inline(always)]
    pub fn of(&self, rank: Rank, shape: Shape) -> i64 {
        self.rank_units * i64::from(rank) + self.weight_units[shape.0 as usize]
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
