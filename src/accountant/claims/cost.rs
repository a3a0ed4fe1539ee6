//! The paper's scaled time.

use std::ops::{Add, AddAssign, Sub};

/// A cost. A delete-min costs half its number of trees, so costs are counted exactly, in halves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    halves: i64,
}

impl Cost {
    /// No cost.
    pub const ZERO: Self = Self::whole(0);
    /// The cost of an operation that takes constant time.
    pub const ONE: Self = Self::whole(1);

    /// A whole cost.
    pub const fn whole(cost: i64) -> Self {
        Self { halves: 2 * cost }
    }

    /// So many halves.
    pub const fn halves(halves: i64) -> Self {
        Self { halves }
    }

    /// The number of halves in it.
    pub const fn in_halves(self) -> i64 {
        self.halves
    }

    /// The cost in the units of a potential, of which there are `scale`, an even number, in 1.
    #[inline]
    pub const fn in_units(self, scale: i64) -> i64 {
        self.halves * (scale / 2)
    }

    /// The cost as a double, which is exact.
    pub fn to_f64(self) -> f64 {
        self.halves as f64 / 2.0
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::halves(self.halves + other.halves)
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.halves += other.halves;
    }
}

impl Sub for Cost {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::halves(self.halves - other.halves)
    }
}
