//! The rank rules.

use crate::heap::arena::Rank;
use crate::heap::one_tree::UNFAIR_LOSER;
use crate::heap::policy::{type1_rank, type2_rank};

/// Which rank differences a non-root's two children may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RankRule {
    /// 1 and 1, or 0 and at least 1.
    Type1,
    /// 1 and 1, 1 and 2, or 0 and at least 2.
    Type2,
}

impl RankRule {
    /// The rank of a non-root whose children have these ranks.
    #[inline]
    pub fn rank(self, ord: Rank, unord: Rank) -> Rank {
        match self {
            Self::Type1 => type1_rank(ord, unord),
            Self::Type2 => type2_rank(ord, unord),
        }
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
            Self::UnfairLosersLast => RankRule::Type2,
            Self::RisingBy(_) | Self::DifferencesUpTo(_) => RankRule::Type1,
        }
    }
}
