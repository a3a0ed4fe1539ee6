//! The two rank rules of Section 3.

use crate::heap::arena::Rank;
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
