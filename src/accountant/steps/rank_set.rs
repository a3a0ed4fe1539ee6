//! Sets of ranks in one word. Under the rank rules, 2^32 items have ranks below 47.

use crate::heap::arena::Rank;

/// A set of ranks from 0 to [`RankSet::HIGHEST`]. Higher ones wrap round, so callers check for them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct RankSet(u64);

impl RankSet {
    /// The highest rank that a set tells from the others.
    pub const HIGHEST: Rank = 63;

    #[inline]
    fn bit(rank: Rank) -> u64 {
        1 << (rank & Self::HIGHEST)
    }

    /// Adds a rank.
    #[inline]
    pub fn insert(&mut self, rank: Rank) {
        self.0 |= Self::bit(rank);
    }

    /// Adds a rank if it is absent, and takes it out if it is present.
    #[inline]
    pub fn toggle(&mut self, rank: Rank) {
        self.0 ^= Self::bit(rank);
    }

    /// Whether it has a rank.
    #[inline]
    pub fn contains(self, rank: Rank) -> bool {
        self.0 & Self::bit(rank) != 0
    }

    /// The ranks that both sets have.
    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The number of ranks in it.
    #[inline]
    pub fn count(self) -> i64 {
        self.0.count_ones().into()
    }
}

/// The ranks that something happened at, and whether it happened twice at one.
#[derive(Clone, Copy, Default)]
pub struct PerRank {
    /// Where it happened.
    pub ranks: RankSet,
    twice: bool,
}

impl PerRank {
    /// Notes that it happened at a rank.
    #[inline]
    pub fn note(&mut self, rank: Rank) {
        self.twice |= self.ranks.contains(rank);
        self.ranks.insert(rank);
    }

    /// The most at one rank, with 2 for any more than 1.
    #[inline]
    pub fn most(self) -> i64 {
        i64::from(self.ranks != RankSet::default()) + i64::from(self.twice)
    }
}
