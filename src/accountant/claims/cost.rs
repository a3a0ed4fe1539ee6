//! What an operation costs, exactly.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Sub};

use num_rational::Ratio;

/// A cost. In the paper a delete-min costs half its number of trees, so costs are counted in halves, unless an
/// analysis has finer prices.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Cost {
    parts: i64,
    /// The parts in 1, an even number. It is not reduced, so that the costs of one analysis add without a division.
    parts_in_one: i64,
}

impl Cost {
    /// No cost.
    pub const ZERO: Self = Self::whole(0);
    /// The cost of an operation that takes constant time.
    pub const ONE: Self = Self::whole(1);

    /// A whole cost.
    pub const fn whole(cost: i64) -> Self {
        Self::halves(2 * cost)
    }

    /// So many halves.
    pub const fn halves(halves: i64) -> Self {
        Self::in_parts(halves, 2)
    }

    /// So many parts, of which an even number make 1.
    pub const fn in_parts(parts: i64, parts_in_one: i64) -> Self {
        Self { parts, parts_in_one }
    }

    /// The number of whole halves in it.
    #[inline]
    pub const fn in_halves(self) -> i64 {
        if self.parts_in_one == 2 { self.parts } else { self.parts / (self.parts_in_one / 2) }
    }

    /// The cost in the units of its analysis's potential, of which there are `scale` in 1.
    #[inline]
    pub const fn in_units(self, scale: i64) -> i64 {
        self.parts * if self.parts_in_one == 2 { scale / 2 } else { scale / self.parts_in_one }
    }

    /// The cost as a fraction.
    pub fn exact(self) -> Ratio<i128> {
        Ratio::new(self.parts.into(), self.parts_in_one.into())
    }

    /// The cost as a double.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.parts as f64 / self.parts_in_one as f64
    }

    #[cold]
    fn add_unlike(self, other: Self) -> Self {
        let common = num_integer::lcm(self.parts_in_one, other.parts_in_one);
        Self::in_parts(self.in_units(common) + other.in_units(common), common)
    }
}

impl Default for Cost {
    fn default() -> Self {
        Self::ZERO
    }
}

impl PartialEq for Cost {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Ord for Cost {
    fn cmp(&self, other: &Self) -> Ordering {
        (*self - *other).parts.cmp(&0)
    }
}

impl PartialOrd for Cost {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for Cost {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.parts_in_one != other.parts_in_one {
            return self.add_unlike(other);
        }
        Self { parts: self.parts + other.parts, ..self }
    }
}

impl AddAssign for Cost {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Cost {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + Self { parts: -other.parts, ..other }
    }
}
