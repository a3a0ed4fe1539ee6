//! Every result against a sorted reference queue, and the links and the order of keys that give it.

use crate::strategies::Source::{Grown, Matched, Mutated, Random};
use crate::support::suite::{Suite, Topic};

const SUITE: Suite = Suite {
    name: "results",
    topic: Topic::Results,
    sources: &[(Random, 40), (Grown, 20), (Mutated, 20), (Matched, 10)],
    audited_nodes: 1000,
};

#[test]
fn every_result_is_that_of_the_reference_queue() {
    SUITE.check();
}
