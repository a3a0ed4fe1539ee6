//! The type-2 proof, step by step in the paper's order.
//!
//! A non-root is *bad* if its ordered child has rank difference 2 or more. A node's potential is its rank,
//! plus 1 if it is bad and 2 if it is a root. This file takes the measures; `invariants/type2.toml` and
//! `invariants/common/type2-facts.toml` put the proof's numbers on them.
//!
//! Steps that only ask by how much the potential changes are measured for every heap by the books:
//! `delete-min.root`, `disassembly.new-roots`, `delete-min.disassembly`, `match.potential`,
//! `matches.unmatched` and `decrease-key.cut`.

use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::measure::{Measure, measures};
use crate::accountant::shape::Shape;
use crate::accountant::steps::{KeyDecrease, Operation, ProofSteps, Values};
use crate::accountant::tag_store::{Change, Tag};
use crate::accountant::tags::Status;

/// The steps of the type-2 proof.
pub struct Type2Proof;

impl ProofSteps for Type2Proof {
    fn measures(&self) -> &'static [Measure] {
        MEASURES
    }

    /// The loser of a fair match is a 1,1-node, and so good.
    fn heeds_root(&self, _: Shape) -> bool {
        false
    }

    /// Only key decreases make bad nodes.
    fn operation(&self, operation: &Operation<'_>, claim_checker: &mut ClaimChecker) {
        let is_bad = |tag: Tag| tag.shape.status() == Status::Bad;
        let in_disassembly = operation.new_roots.iter().filter(|node| node.turned_bad()).count();
        // The two that play were roots, and so good.
        let in_matches = operation.matches.iter().filter(|played| is_bad(played.loser_after)).count();
        claim_checker.see(BAD_CREATED, (in_disassembly + in_matches) as i64);
    }

    /// The disassembly has three cases, by the rank difference of the new root's unordered child. The node
    /// gains at most 0, 2 or 3, and so at most 2 for each rank that the path descends.
    fn new_root(&self, node: Change) -> Values {
        match node.old.shape.unord_diff() {
            // The ordered child then has difference 2 or more, so the node was bad, and its rank falls.
            0 => vec![
                (DIFF_0_GOOD, (node.old.shape.status() == Status::Good).into()),
                (DIFF_0_GAIN, node.gain),
            ],
            1 => vec![(DIFF_1_GAIN, node.gain)],
            _ => vec![(DIFF_2_GAIN, node.gain)],
        }
    }

    /// Each step but the last lowers a rank and so pays for itself. What is left to pay for is the nodes
    /// that turn bad above the old parent, which the cut has paid for.
    fn key_decrease(&self, decrease: &KeyDecrease<'_>, claim_checker: &mut ClaimChecker) {
        for index in 2..decrease.path.len() {
            if !decrease.change(index).turned_bad() {
                continue;
            }
            // Such a node's ordered child has fallen by more than the node itself.
            let ordered_fall =
                if decrease.path[index].is_above_ordered { decrease.fall(index - 1) } else { 0 };
            claim_checker.see(TURNS_BAD, decrease.fall(index) - ordered_fall);
            // A fall of 2 or more pays for the new bad node too. After a fall of 1 the walk stops here.
            if ordered_fall == 1 {
                claim_checker.see(BAD_IS_LAST, decrease.steps_after(index));
            }
        }
    }
}

measures! {
    BAD_CREATED = "bad.created", Count in Operation:
        "the number of nodes that an operation with no cut turns bad";
    DIFF_0_GAIN = "disassembly.diff-0", Potential in Deletion:
        "the gain of a new root whose unordered child had difference 0";
    DIFF_0_GOOD = "disassembly.diff-0-was-bad", Count in Deletion:
        "the number of new roots that were good and had an unordered 0-child";
    DIFF_1_GAIN = "disassembly.diff-1", Potential in Deletion:
        "the gain of a new root whose unordered child had difference 1";
    DIFF_2_GAIN = "disassembly.diff-2", Potential in Deletion:
        "the gain of a new root whose unordered child had difference 2 or more";
    TURNS_BAD = "decrease-key.turns-bad", Count in Decrease:
        "the fall in rank of a node above the old parent that turns bad, less its ordered child's";
    BAD_IS_LAST = "decrease-key.bad-is-last", Count in Decrease:
        "the number of steps after an ancestor that turns bad as its ordered child falls by 1";
}
