//! The rank rule, the size of a half tree for its rank, and the highest rank.

use crate::strategies::Source::{Grown, Matched, Mutated, Planted, Random};
use crate::support::suite::{Suite, Topic};

pub const SUITE: Suite = Suite {
    name: "ranks",
    topic: Topic::Ranks,
    sources: &[(Random, 10), (Planted, 200), (Grown, 20), (Mutated, 20), (Matched, 10)],
    audited_nodes: 2000,
};

#[test]
fn ranks_obey_their_rule_and_trees_are_large_for_their_rank() {
    SUITE.check();
}
