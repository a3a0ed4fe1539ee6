//! The type-1 proof for a heap that matches red roots first, step by step in the paper's order.
//!
//! A 1,1-node is *green* if its children are 1,1-nodes or missing. A 0,1-node is *yellow* if its 0-child is
//! a 1,1-node, and so is a root whose child is a 1,1-node or missing. Every other node is *red*. A node's
//! potential is its rank, plus 2 if it is a yellow root and 4 if it is red. This file takes the measures;
//! `invariants/type1-red-first.toml` and `invariants/common/type1-facts.toml` put the proof's numbers on them.
//!
//! Steps that only ask by how much the potential changes are measured for every heap by the books:
//! `delete-min.root`, `disassembly.new-roots`, `delete-min.disassembly` and `matches.unmatched`.

use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::cost::Cost;
use crate::accountant::claims::measure::{Measure, measures};
use crate::accountant::potential::Potential;
use crate::accountant::shape::{Kind, Shape};
use crate::accountant::steps::rank_set::PerRank;
use crate::accountant::steps::{KeyDecrease, Match, Operation, ProofSteps, Values};
use crate::accountant::tag_store::{Change, Tag};
use crate::accountant::tags::Color;

/// The steps of the red-first proof.
pub struct RedFirstProof;

impl ProofSteps for RedFirstProof {
    fn measures(&self) -> &'static [Measure] {
        MEASURES
    }

    /// A fair match between two yellow roots makes a green node and a yellow root.
    fn heeds_root(&self, root: Shape) -> bool {
        root.color() == Color::Red
    }

    fn operation(&self, operation: &Operation<'_>, claim_checker: &mut ClaimChecker) {
        count_new_red_nodes(operation, claim_checker);
        if operation.deletion.is_some() {
            count_red_yellow_matches(operation.matches, claim_checker);
        }
    }

    fn new_root(&self, node: Change) -> Values {
        vec![(case_of_new_root(node), node.gain)]
    }

    fn disassembly(&self, path: &[Change], function: &Potential, claim_checker: &mut ClaimChecker) {
        if claim_checker.wants(RANK_CHARGE) || claim_checker.wants(UNCHARGED) || claim_checker.wants(WALK_END)
        {
            charge_gains_to_ranks(path, function, claim_checker);
        }
    }

    fn one_match(&self, winner: Change, loser: Change) -> Values {
        vec![(case_of_match(winner.old, loser.old), winner.gain + loser.gain)]
    }

    fn key_decrease(&self, decrease: &KeyDecrease<'_>, claim_checker: &mut ClaimChecker) {
        follow_colors_up_the_path(decrease, claim_checker);
        check_node_that_is_cut(decrease, claim_checker);
    }
}

fn is_red(tag: Tag) -> bool {
    tag.color() == Color::Red
}

// ---- What the colours are for.

/// Red nodes come from key decreases: there is none until some node has been cut.
fn count_new_red_nodes(operation: &Operation<'_>, claim_checker: &mut ClaimChecker) {
    let mut turned_red = operation.new_roots.iter().filter(|node| node.turned_red()).count() as i64;
    for played in operation.matches {
        turned_red += i64::from(!is_red(played.winner) & is_red(played.winner_after));
        turned_red += i64::from(!is_red(played.loser) & is_red(played.loser_after));
    }
    claim_checker.see(RED_CREATED, turned_red);
    if !operation.any_cut {
        claim_checker.see(RED_BEFORE_CUT, turned_red);
    }
}

// ---- Delete-min: the disassembly.

/// The proof's five cases for a node of the path, each split by the colour that the node has as a root.
fn case_of_new_root(node: Change) -> Measure {
    let has_ordered_zero_child = node.old.shape.ord_diff() == 0;
    match (node.old.color(), has_ordered_zero_child, is_red(node.new)) {
        (Color::Red, false, true) => RED_TO_RED,
        (Color::Red, false, false) => RED_TO_YELLOW,
        (Color::Red, true, true) => RED_ZERO_TO_RED,
        (Color::Red, true, false) => RED_ZERO_TO_YELLOW,
        (Color::Yellow, true, _) => YELLOW_ORD_ZERO,
        (Color::Green, _, _) => GREEN_TO_ROOT,
        (Color::Yellow, false, true) => YELLOW_UNORD_ZERO_TO_RED,
        (Color::Yellow, false, false) => YELLOW_UNORD_ZERO_TO_YELLOW,
    }
}

/// The charging scheme, from the top of the path down. In the first four cases a node's gain is charged to
/// its own rank. In the fifth, a yellow node with an unordered 0-child, it is carried down the path to the
/// first node that is not green, or to the last, and charged to that one's rank.
fn charge_gains_to_ranks(path: &[Change], function: &Potential, claim_checker: &mut ClaimChecker) {
    let two_units = Cost::whole(2).in_units(function.scale);
    let mut carried: Option<i64> = None;
    let mut uncharged = 0;
    for same_rank in path.chunk_by(|above, below| above.old.rank() == below.old.rank()) {
        let mut charge = 0;
        for &Change { old, gain, .. } in same_rank {
            let is_green = old.color() == Color::Green;
            let is_last = old.shape.unord_kind() == Kind::Missing;
            if let Some(gain_from_above) = carried.take_if(|_| !is_green || is_last) {
                // The walk must end at a red 1,1-node, which gains nothing itself, or in a leaf.
                let ends_well = (is_red(old) && old.kind() == Kind::OneOne) || (is_green && old.rank() == 0);
                claim_checker.see(WALK_END, !ends_well);
                // A leaf gains 2 itself, so rank 0 can take only 2 more.
                let charged = if is_green { gain_from_above.min(two_units) } else { gain_from_above };
                charge += charged;
                uncharged += gain_from_above - charged;
            }
            if old.color() == Color::Yellow && old.shape.ord_diff() != 0 {
                carried = Some(gain.max(0));
            } else {
                charge += gain.max(0);
            }
        }
        claim_checker.see(RANK_CHARGE, charge);
    }
    claim_checker.see(UNCHARGED, uncharged + carried.unwrap_or(0));
}

// ---- Delete-min: the matches.

/// Two roots of one colour lower the potential when they meet. A red and a yellow one may raise it.
fn case_of_match(winner: Tag, loser: Tag) -> Measure {
    match (is_red(winner), is_red(loser)) {
        (true, true) => MATCH_RED_RED,
        (false, false) => MATCH_YELLOW_YELLOW,
        _ => MATCH_RED_YELLOW,
    }
}

/// As red roots go first, red meets yellow at most once at each rank.
fn count_red_yellow_matches(matches: &[Match], claim_checker: &mut ClaimChecker) {
    let mut in_all = 0;
    let mut by_rank = PerRank::default();
    for played in matches.iter().filter(|played| is_red(played.winner) != is_red(played.loser)) {
        in_all += 1;
        by_rank.note(played.winner.rank());
    }
    claim_checker.see(MIXED_IN_ALL, in_all);
    claim_checker.see(MIXED_PER_RANK, by_rank.most());
}

// ---- Key decrease.

/// The gain of x, which becomes a root.
#[inline]
fn check_node_that_is_cut(decrease: &KeyDecrease<'_>, claim_checker: &mut ClaimChecker) {
    let x = decrease.change(0);
    if x.old.shape.unord_diff() == 0 {
        // The child that takes its place has its rank, so the first step changes nothing.
        claim_checker.see(ZERO_CHILD_STEPS, decrease.steps);
        claim_checker.see(ZERO_CHILD_GAIN, x.gain);
    } else {
        claim_checker.see(NODE_GAIN, x.gain);
        claim_checker.see(NODE_TURNS_RED, x.turned_red());
    }
}

/// No green node turns red, and at most one yellow node does: a yellow node's step is the last.
#[inline]
fn follow_colors_up_the_path(decrease: &KeyDecrease<'_>, claim_checker: &mut ClaimChecker) {
    let mut green_to_red = 0;
    let mut yellow_to_red = 0;
    for index in 0..decrease.path.len() {
        let node = decrease.change(index);
        green_to_red += i64::from(node.old.color() == Color::Green && is_red(node.new));
        yellow_to_red += i64::from(node.old.color() == Color::Yellow && is_red(node.new));
        if index > 0 {
            check_ancestor(node, decrease.steps_after(index), claim_checker);
        }
    }
    claim_checker.see(GREEN_TO_RED, green_to_red);
    claim_checker.see(YELLOW_TO_RED, yellow_to_red);
}

/// Each step but the last pays for itself, and only the node of the last can turn red.
#[inline]
fn check_ancestor(ancestor: Change, steps_after: i64, claim_checker: &mut ClaimChecker) {
    let had_a_step = steps_after >= 0;
    if had_a_step && ancestor.old.color() == Color::Yellow {
        claim_checker.see(YELLOW_IS_LAST, steps_after);
    }
    if steps_after > 0 {
        claim_checker.see(STEP_GAIN, ancestor.gain);
    }
    if ancestor.turned_red() {
        claim_checker.see(ANCESTOR_GAIN, ancestor.gain);
        claim_checker.see(ANCESTOR_IS_LAST, steps_after);
    }
}

measures! {
    RED_CREATED = "red.created", Count in Operation:
        "the number of nodes that an operation with no cut turns red";
    RED_BEFORE_CUT = "red.needs-a-decrease", Count in Operation:
        "the number of nodes that turn red before any cut";
    YELLOW_IS_LAST = "decrease-key.yellow-is-last", Count in Decrease:
        "the number of steps after one at a yellow node";
    GREEN_TO_RED = "decrease-key.green-to-red", Count in Decrease:
        "the number of green nodes that a key decrease turns red";
    YELLOW_TO_RED = "decrease-key.yellow-to-red", Count in Decrease:
        "the number of yellow nodes that a key decrease turns red";

    RED_TO_RED = "disassembly.red", Potential in Deletion:
        "the gain of a red node, its ordered child no 0-child, as a red root";
    RED_TO_YELLOW = "disassembly.red-to-yellow", Potential in Deletion:
        "the gain of a red node, its ordered child no 0-child, as a yellow root";
    RED_ZERO_TO_RED = "disassembly.red-ord-0", Potential in Deletion:
        "the gain of a red node, its ordered child a 0-child, as a red root";
    RED_ZERO_TO_YELLOW = "disassembly.red-ord-0-to-yellow", Potential in Deletion:
        "the gain of a red node, its ordered child a 0-child, as a yellow root";
    YELLOW_ORD_ZERO = "disassembly.yellow-ord-0", Potential in Deletion:
        "the gain of a yellow node whose ordered child was a 0-child";
    GREEN_TO_ROOT = "disassembly.green", Potential in Deletion: "the gain of a green node as a root";
    YELLOW_UNORD_ZERO_TO_RED = "disassembly.yellow-unord-0-to-red", Potential in Deletion:
        "the gain of a yellow node, its unordered child a 0-child, as a red root";
    YELLOW_UNORD_ZERO_TO_YELLOW = "disassembly.yellow-unord-0", Potential in Deletion:
        "the gain of a yellow node, its unordered child a 0-child, as a yellow root";
    WALK_END = "disassembly.walk-end", Count in Deletion:
        "the number of walks down from a yellow node that end at neither a red 1,1-node nor a leaf";
    RANK_CHARGE = "disassembly.rank-charge", Potential in Deletion: "the charge to one rank";
    UNCHARGED = "disassembly.uncharged", Potential in Deletion: "the gain that is charged to no rank";

    MATCH_RED_RED = "match.red-red", Potential in Match: "the change in potential of a match between two red roots";
    MATCH_YELLOW_YELLOW = "match.yellow-yellow", Potential in Match:
        "the change in potential of a match between two yellow roots";
    MATCH_RED_YELLOW = "match.red-yellow", Potential in Match:
        "the change in potential of a match between a red and a yellow root";
    MIXED_PER_RANK = "matches.red-yellow-per-rank", Count in Deletion:
        "the most red-yellow matches at one rank (2 stands for more)";
    MIXED_IN_ALL = "matches.red-yellow", Count in Deletion: "the red-yellow matches of a delete-min";

    ZERO_CHILD_STEPS = "decrease-key.zero-child-steps", Count in Decrease:
        "the number of steps after cutting a node whose unordered child is a 0-child";
    ZERO_CHILD_GAIN = "decrease-key.zero-child-gain", Potential in Decrease:
        "the gain of a cut node whose unordered child is a 0-child";
    NODE_GAIN = "decrease-key.node-gain", Potential in Decrease:
        "the gain of a cut node whose unordered child is no 0-child";
    NODE_TURNS_RED = "decrease-key.node-turns-red", Count in Decrease:
        "the number of cut nodes without an unordered 0-child that turn red";
    ANCESTOR_GAIN = "decrease-key.ancestor-gain", Potential in Decrease: "the gain of an ancestor that turns red";
    ANCESTOR_IS_LAST = "decrease-key.ancestor-is-last", Count in Decrease:
        "the number of steps after an ancestor that turns red";
    STEP_GAIN = "decrease-key.step-pays", Potential in Decrease:
        "the change in a node's potential from a step that is not the last";
}
