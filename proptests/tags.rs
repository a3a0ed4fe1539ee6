//! The accountant's colours, statuses, potentials and costs against those that the auditor recomputes from
//! the definitions, and each forest against the one before it.

use crate::strategies::Source::{Grown, Matched, Mutated, Random};
use crate::support::suite::{Suite, Topic};

const SUITE: Suite = Suite {
    name: "tags",
    topic: Topic::Tags,
    sources: &[(Random, 10), (Grown, 30), (Mutated, 20), (Matched, 10)],
    audited_nodes: 8000,
};

#[test]
fn the_accountant_and_the_auditor_agree_on_every_node() {
    SUITE.check();
}
