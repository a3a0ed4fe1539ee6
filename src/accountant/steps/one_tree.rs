//! The proof of the one-tree heap's bounds.
//!
//! The root and the 1,1-nodes have potential 0, an unfair loser 1, and any other i,j-node i + j - 1. The steps about
//! matches are a tournament's. `invariants/type2-one-tree.toml` puts the proof's numbers on these measures.

use super::tournament::TournamentProof;
use super::{Bookkeeping, KeyDecrease, ProofSteps, Values};
use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::measure::{Measure, measures};
use crate::accountant::node_tags::Labels;
use crate::accountant::shape::{Kind, Shape, diff_name};
use crate::accountant::tag_store::Change;
use crate::heap::policy::type2_rank;
use crate::heap::variants::rule::Ranking;

/// How its books are kept.
pub const BOOKKEEPING: Bookkeeping = Bookkeeping {
    ranking: Ranking::UnfairLosersLast,
    proofs: &[&TournamentProof, &OneTreeProof],
    measures: &[super::half_trees::MEASURES, super::tournament::MEASURES, MEASURES],
    labels: Labels::None,
};

/// A shape for each sort of node that its classes can tell apart, with the condition that picks it out in a file.
pub fn described_shapes() -> Vec<(u8, String)> {
    let describe = |shape: Shape| match shape.is_root() {
        true => "{ root = true }".to_owned(),
        false => format!(
            "{{ ord_diff = {}, unord_diff = {} }}",
            diff_name(shape.ord_diff()),
            diff_name(shape.unord_diff())
        ),
    };
    let shapes = Shape::all_under(type2_rank).into_iter().chain([Shape::UNFAIR_LOSER]);
    let mut described = Vec::from_iter(shapes.map(|shape| (shape.0, describe(shape))));
    described.sort_by(|one, other| one.1.cmp(&other.1));
    described.dedup_by(|one, other| one.1 == other.1);
    described
}

/// The steps of the proof that are its own.
struct OneTreeProof;

impl ProofSteps for OneTreeProof {
    fn measures(&self) -> &'static [Measure] {
        MEASURES
    }

    /// Each new root but a 1,1-node pays for the match that it will lose.
    fn new_root(&self, node: Change) -> Values {
        if node.old.kind() == Kind::OneOne { Vec::new() } else { vec![(RELEASED, node.gain)] }
    }

    /// A 1,1-node falls by at most 1. The next one up then keeps its rank, which ends the walk.
    fn key_decrease(&self, decrease: &KeyDecrease<'_>, claim_checker: &mut ClaimChecker) {
        let ancestors = (1..decrease.path.len()).map(|index| decrease.change(index));
        let spoiled =
            ancestors.filter(|node| node.old.kind() == Kind::OneOne && node.new.kind() != Kind::OneOne);
        claim_checker.see(SPOILED, spoiled.count() as i64);
    }
}

measures! {
    RELEASED = "one-tree.released", Potential in Deletion: "the gain of a new root that was no 1,1-node";
    SPOILED = "one-tree.spoiled", Count in Decrease: "the ancestors that stop being 1,1-nodes in a key decrease";
    UNFAIR_ORDER = "one-tree.lowest-first", Count in Deletion by Auditor:
        "the number of delete-mins whose unfair matches are not among different ranks, from the lowest up";
}
