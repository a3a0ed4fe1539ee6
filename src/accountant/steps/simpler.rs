//! The heaps of Section 4 have type-1 trees, so the steps of those proofs can be claimed of them too.

use super::rank_pairing::{TYPE1_PROOFS, fresh_first, red_first};
use super::{Bookkeeping, half_trees};
use crate::accountant::claims::measure::measures;
use crate::accountant::node_tags::Labels;
use crate::heap::variants::simpler::Simpler;

/// How their books are kept.
pub fn bookkeeping(heap: Simpler) -> Bookkeeping {
    Bookkeeping {
        ranking: heap.ranking(),
        proofs: TYPE1_PROOFS,
        measures: &[half_trees::MEASURES, red_first::MEASURES, fresh_first::MEASURES, MEASURES],
        labels: Labels::None,
    }
}

measures! {
    STAGE_SIZE = "construction.tree-size", Count in Construction:
        "a half tree's items at the end of a construction, less the limit";
    STAGE_TREES = "construction.tree-count", Count in Construction:
        "the half trees at the end of a construction, less n / 2^(d+1) rounded down";
    STAGE_SPARE = "construction.spare-trees", Count in Construction:
        "the half trees at the end of a construction, less n / 2^(d+1) rounded down, less d + 1";
    RANKS_AMISS = "construction.capped-ranks", Count in Construction:
        "the number of ranks that do not have exactly one tree when the construction ends";
}
