//! The steps of the paper's three proofs about rank-pairing heaps, each in the paper's order.

pub mod fresh_first;
pub mod red_first;
pub mod type2;

use super::{Bookkeeping, ProofSteps, half_trees};
use crate::accountant::node_tags::Labels;
use crate::heap::variants::rule::{RankRule, Ranking};

/// The proofs about type-1 half trees. A binomial queue and the heaps of Section 4 have such trees too.
pub const TYPE1_PROOFS: &[&dyn ProofSteps] = &[&red_first::RedFirstProof, &fresh_first::FreshFirstProof];

/// How the books of a heap with this rank rule are kept.
pub fn bookkeeping(rule: RankRule) -> Bookkeeping {
    let (proofs, labels): (&[&dyn ProofSteps], _) = match rule.is_relaxed() {
        false => (TYPE1_PROOFS, Labels::Colors),
        true => (&[&type2::Type2Proof], Labels::Statuses),
    };
    Bookkeeping {
        ranking: Ranking::ByRule(rule),
        proofs,
        measures: &[half_trees::MEASURES, type2::MEASURES, red_first::MEASURES, fresh_first::MEASURES],
        labels,
    }
}
