//! A binomial queue is a type-1 heap that never cuts, so the steps of those proofs can be claimed of it too.

use super::rank_pairing::{TYPE1_PROOFS, fresh_first, red_first};
use super::{Bookkeeping, half_trees};
use crate::accountant::claims::measure::measures;
use crate::accountant::node_tags::Labels;
use crate::heap::variants::rule::{RankRule, Ranking};

/// How its books are kept.
pub const BOOKKEEPING: Bookkeeping = Bookkeeping {
    ranking: Ranking::ByRule(RankRule::TYPE1),
    proofs: TYPE1_PROOFS,
    measures: &[half_trees::MEASURES, red_first::MEASURES, fresh_first::MEASURES, MEASURES],
    labels: Labels::None,
};

measures! {
    IMPERFECT = "trees.perfect", Count in Operation by Auditor:
        "the number of non-roots that are not 1,1-nodes";
}
