//! What makes the judge fast: telling, from the values that it has judged, that a new one can change no tally.
//!
//! Nothing is sampled. A test holds the tallies to those of a judge that takes none of these shortcuts.

use num_traits::{Signed, Zero};

use super::bound::{Bound, Quantities, Term};
use super::cost::Cost;
use super::statement::{Claim, Relation};

/// Values that need no judging. A value between two that were judged against the same bounds is no
/// new extreme, and no first violation either.
#[derive(Clone, Copy)]
pub struct KnownRange {
    low: i64,
    high: i64,
}

impl KnownRange {
    /// For a measure that no claim is about.
    pub const EVERYTHING: Self = Self { low: i64::MIN, high: i64::MAX };
    /// Before any value has been judged.
    pub const NOTHING: Self = Self { low: i64::MAX, high: i64::MIN };

    /// Whether the value needs no judging.
    #[inline]
    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Takes in a value that has been judged.
    pub fn add(&mut self, value: i64) {
        self.low = self.low.min(value);
        self.high = self.high.max(value);
    }

    /// Takes in a value that has been judged against upper bounds only, and so every lower value too.
    pub fn add_up_to(&mut self, value: i64) {
        self.low = i64::MIN;
        self.high = self.high.max(value);
    }
}

/// The value that was last judged against upper bounds that grow with n. One that is no higher, on no fewer
/// items, needs no judging. This serves runs of key decreases, during which n stays the same.
#[derive(Clone, Copy)]
pub struct KnownForN {
    n: u64,
    value: i64,
}

impl KnownForN {
    /// Before any value has been judged.
    pub const NOTHING: Self = Self { n: u64::MAX, value: i64::MIN };

    /// After this value has been judged on `n` items.
    pub fn judged(n: u64, value: i64) -> Self {
        Self { n, value }
    }

    /// Whether the value needs no judging.
    #[inline]
    pub fn contains(self, n: u64, value: i64) -> bool {
        n >= self.n && value <= self.value
    }
}

/// Operations are sorted into this many groups, for measures whose bounds vary.
pub const GROUPS: usize = 64;

/// What the bounds on a measure depend on, and so how operations are grouped for its known ranges.
#[derive(Clone, Copy, PartialEq)]
pub enum Basis {
    /// Nothing: one range serves.
    Constant,
    /// k alone: there is a range for each k.
    Rank,
    /// Terms that they grow with, the cost among them. There is a range for each cost, of the values that
    /// are harmless even if every other term is as small as can be.
    Cost,
    /// Other terms that they grow with. There is such a range for each floor of lg n.
    Size,
    /// Anything else: every value is judged.
    Other,
}

impl Basis {
    /// The basis of all the claims about one measure.
    pub fn of(claims: &[&Claim]) -> Self {
        let bounds = || claims.iter().filter_map(|claim| claim.bound());
        let grows = |bound: &Bound| {
            bound.terms().all(|(term, multiple)| term == Term::Constant || multiple.is_positive())
        };
        let is_growing_upper_bound =
            |claim: &&Claim| matches!(&claim.relation, Relation::AtMost(bound) if grows(bound));
        if bounds().all(|bound| bound.is_in(&[])) {
            Self::Constant
        } else if bounds().all(|bound| bound.is_in(&[Term::K])) {
            Self::Rank
        } else if !claims.iter().all(is_growing_upper_bound) {
            Self::Other
        } else if bounds().all(|bound| bound.of(Term::Cost).is_zero()) {
            Self::Size
        } else {
            Self::Cost
        }
    }

    /// The group of an operation, if it has one. `cost` is that of the part that the measure is about.
    #[inline]
    pub fn group(self, quantities: &Quantities, cost: Cost) -> Option<usize> {
        let group = match self {
            Self::Rank => quantities.k as usize,
            Self::Cost => (cost.in_halves() as usize).min(GROUPS - 1),
            Self::Size => quantities.n.checked_ilog2().map_or(0, |lg| lg as usize + 1),
            Self::Constant | Self::Other => return None,
        };
        (group < GROUPS).then_some(group)
    }

    /// The least quantities in a group, where the bounds vary within it.
    pub fn least_in(self, group: usize) -> Option<Quantities> {
        match self {
            Self::Cost => Some(Quantities { cost: Cost::halves(group as i64), ..Quantities::default() }),
            Self::Size => Some(Quantities { n: (1 << group) / 2, ..Quantities::default() }),
            Self::Constant | Self::Rank | Self::Other => None,
        }
    }
}
