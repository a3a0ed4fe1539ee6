//! The rank rules, and the size lemma that follows from each.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::heap::arena::Rank;
use crate::heap::one_tree::UNFAIR_LOSER;

/// Which rank differences a non-root's two children may have.
///
/// One child has difference 0 or 1. If that is 1, the other's is at most its number here. If it is 0, the other's is
/// at least that number.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RankRule {
    /// The largest rank difference of an ordered child whose sibling's is 1.
    pub ord_diff: Rank,
    /// The largest rank difference of an unordered child whose sibling's is 1.
    pub unord_diff: Rank,
}

impl RankRule {
    /// The paper's type 1: differences 1 and 1, or 0 and at least 1.
    pub const TYPE1: Self = Self { ord_diff: 1, unord_diff: 1 };
    /// The paper's type 2: differences 1 and 1, 1 and 2, or 0 and at least 2.
    pub const TYPE2: Self = Self { ord_diff: 2, unord_diff: 2 };
    /// Type 3, which also has 1,3-nodes.
    pub const TYPE3: Self = Self { ord_diff: 3, unord_diff: 3 };
    /// The most that either number can be. A node's shape tells no larger differences apart.
    pub const LARGEST: Rank = 3;

    /// All nine rules.
    pub fn all() -> impl Iterator<Item = Self> {
        let numbers = || 1..=Self::LARGEST;
        numbers().flat_map(move |ord_diff| numbers().map(move |unord_diff| Self { ord_diff, unord_diff }))
    }

    /// Whether it is one of the nine.
    pub fn is_in_range(self) -> bool {
        Self::all().any(|rule| rule == self)
    }

    /// The rank of a non-root whose children have these ranks.
    #[inline]
    pub fn rank(self, ord: Rank, unord: Rank) -> Rank {
        ord.max(unord) + Rank::from((unord - ord < self.ord_diff) & (ord - unord < self.unord_diff))
    }

    /// The larger of its two numbers.
    pub fn larger(self) -> Rank {
        self.ord_diff.max(self.unord_diff)
    }

    /// Whether a node can outrank two children of different ranks. The paper colours the nodes of a rule that does
    /// not allow that, and calls those of one that does good or bad.
    pub fn is_relaxed(self) -> bool {
        self.larger() > 1
    }

    /// The lowest rank of a non-root that is no 1,1-node. At rank 0 it would be a 0,1-node.
    pub fn lowest_uneven_rank(self) -> Rank {
        Rank::from(self.ord_diff.min(self.unord_diff) > 1)
    }

    /// Its size lemma. The thinnest node of a rank has the children of differences 1 and the larger number.
    pub fn size_lemma(self) -> SizeLemma {
        SizeLemma { lag: self.larger() as usize }
    }
}

impl fmt::Display for RankRule {
    /// The rule as an analysis file writes it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{ ord_diff = {}, unord_diff = {} }}", self.ord_diff, self.unord_diff)
    }
}

impl fmt::Debug for RankRule {
    /// The checksum in a stored shard covers this text, so that of types 1 and 2 must stay as it is.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ord_diff == self.unord_diff {
            write!(f, "Type{}", self.ord_diff)
        } else {
            write!(f, "{self}")
        }
    }
}

/// A lower bound N(k) on the items of a tree of rank k: N(k) = N(k - 1) + N(k - lag), and N(k) = 1 up to rank 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeLemma {
    lag: usize,
}

impl Default for SizeLemma {
    fn default() -> Self {
        Self::DOUBLING
    }
}

/// By lag, N(k) for each k. The slowest of them passes 2^64 at rank 116.
static LEAST_SIZES: [[u128; 120]; RankRule::LARGEST as usize] = {
    let mut sizes = [[1; 120]; RankRule::LARGEST as usize];
    let mut lag = 1;
    while lag <= sizes.len() {
        let least = &mut sizes[lag - 1];
        let mut rank = 1;
        while rank < least.len() {
            least[rank] = least[rank - 1] + least[rank.saturating_sub(lag)];
            rank += 1;
        }
        lag += 1;
    }
    sizes
};

impl SizeLemma {
    /// 1, 2, 4, 8 and so on.
    pub const DOUBLING: Self = Self { lag: 1 };
    /// 1, 2, 3, 5 and so on.
    pub const FIBONACCI: Self = Self { lag: 2 };

    /// N(rank), for a rank below 120.
    pub fn least_size(self, rank: Rank) -> u128 {
        LEAST_SIZES[self.lag - 1][rank.max(0) as usize]
    }

    /// The highest rank that so many items allow.
    #[inline]
    pub fn highest_rank(self, items: u64) -> i64 {
        LEAST_SIZES[self.lag - 1].partition_point(|&least| least <= items.max(1).into()) as i64 - 1
    }

    /// The ranks that each doubling of the items allows in the long run. The double is for display and estimates.
    pub fn ranks_per_doubling(self) -> f64 {
        let least = &LEAST_SIZES[self.lag - 1];
        1.0 / (least[100] as f64 / least[99] as f64).log2()
    }
}

/// How a non-root's rank stands to its children's, in any heap of half trees.
#[derive(Clone, Copy, Debug)]
pub enum Ranking {
    /// It obeys a rule of Section 3.
    ByRule(RankRule),
    /// It obeys the type-2 rule, or else has lost an unfair match, has rank -1, and lies below all fair losers.
    UnfairLosersLast,
    /// As in a tournament whose unfair winners rise by at most so much.
    RisingBy(Rank),
    /// Its rank differences are at most so much, and may be negative.
    DifferencesUpTo(Rank),
}

impl Ranking {
    /// The rank that a match gives its loser. Its ordered child is its own, and its unordered one was the winner's.
    #[inline]
    pub fn rank(self, ord: Rank, unord: Rank) -> Rank {
        match self {
            Self::RisingBy(rise) if ord != unord => ord.clamp(unord, unord + rise),
            _ => self.rule().rank(ord, unord),
        }
    }

    /// Whether a non-root may have this rank above children of those.
    #[inline]
    pub fn allows(self, rank: Rank, ord: Rank, unord: Rank) -> bool {
        match self {
            Self::DifferencesUpTo(most) => rank <= ord.min(unord) + most,
            Self::UnfairLosersLast if rank == UNFAIR_LOSER => unord == UNFAIR_LOSER,
            Self::ByRule(_) | Self::UnfairLosersLast | Self::RisingBy(_) => rank == self.rank(ord, unord),
        }
    }

    /// The rule that its fair matches obey.
    #[inline]
    pub fn rule(self) -> RankRule {
        match self {
            Self::ByRule(rule) => rule,
            Self::UnfairLosersLast => RankRule::TYPE2,
            Self::RisingBy(_) | Self::DifferencesUpTo(_) => RankRule::TYPE1,
        }
    }
}
