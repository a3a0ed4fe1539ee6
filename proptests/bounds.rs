//! The amortized bound of each operation, and each step of its proof.

use crate::strategies::Source::{Grown, Matched, Mutated, Planted, Random};
use crate::support::suite::{Suite, Topic};

pub const SUITE: Suite = Suite {
    name: "bounds",
    topic: Topic::Bounds,
    sources: &[(Random, 10), (Planted, 2000), (Grown, 20), (Mutated, 20), (Matched, 10)],
    audited_nodes: 1000,
};

#[test]
fn every_amortized_bound_and_every_step_of_its_proof_holds() {
    SUITE.check();
}
