//! What the auditor holds these heaps to. Their shapes do not fix their ranks, so it reads single snapshots only.

use super::specification::{Specification, obeys_rule, size_by_lemma, step_rank};
use crate::heap::variants::rule::RankRule;
use crate::heap::variants::simpler::Simpler;

impl Specification for Simpler {
    fn due_rank(&self, ord: i64, unord: i64) -> i64 {
        step_rank(RankRule::TYPE1, ord, unord)
    }

    fn allows_differences(&self, ord_diff: i64, unord_diff: i64) -> bool {
        match *self {
            // Only an upper limit applies: this heap allows negative rank differences.
            Self::BoundedDifferences(most) => ord_diff.max(unord_diff) <= most.into(),
            Self::LocalRanks(_) | Self::LocalRanksAncestors(_) => {
                obeys_rule(RankRule::TYPE1, ord_diff, unord_diff)
            }
        }
    }

    fn least_size(&self, rank: i64) -> i64 {
        size_by_lemma(RankRule::TYPE1, rank)
    }
}
