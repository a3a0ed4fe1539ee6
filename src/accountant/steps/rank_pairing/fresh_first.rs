//! The type-1 proof for a heap that matches the disassembly's trees first, step by step in the paper's order.
//!
//! A root of positive rank is *fresh* from the disassembly that makes it until it plays a match or the
//! delete-min ends; every other root is *stale*. The potential is that of [`red_first`](crate::accountant::steps::rank_pairing::red_first), with
//! 2 more units on each fresh yellow root and each stale red root. The paper gives this proof as its
//! differences from that one, and so does this file. `invariants/type1-fresh-first.toml` has its numbers.

use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::measure::{Measure, measures};
use crate::accountant::potential::Potential;
use crate::accountant::shape::{Kind, Shape};
use crate::accountant::steps::rank_set::{PerRank, RankSet};
use crate::accountant::steps::{FinishedDeletion, KeyDecrease, Match, Operation, ProofSteps, Values};
use crate::accountant::tag_store::{Change, Tag};
use crate::accountant::tags::Color;

/// The steps of the fresh-first proof.
pub struct FreshFirstProof;

impl ProofSteps for FreshFirstProof {
    fn measures(&self) -> &'static [Measure] {
        MEASURES
    }

    fn one_match(&self, winner: Change, loser: Change) -> Values {
        check_match(winner, loser)
    }

    fn key_decrease(&self, decrease: &KeyDecrease<'_>, claim_checker: &mut ClaimChecker) {
        count_new_red_roots(decrease, claim_checker);
    }

    fn disassembly(&self, path: &[Change], _: &Potential, claim_checker: &mut ClaimChecker) {
        check_order_of_new_roots(path, claim_checker);
    }

    fn heeds_root(&self, root: Shape) -> bool {
        root == Shape::fresh_root(Kind::Other)
    }

    fn operation(&self, operation: &Operation<'_>, claim_checker: &mut ClaimChecker) {
        let Some(deletion) = &operation.deletion else { return };
        // Freshness ends with the delete-min.
        claim_checker.see(FRESH_AFTER, deletion.path_now().filter(|tag| tag.shape.is_fresh()).count() as i64);
        let red_left = fresh_red_roots_left(operation.matches, deletion);
        claim_checker.see(FRESH_RED_LEFT, red_left.most());
        check_ranks_charged_once(operation.new_roots, red_left.ranks, claim_checker);
    }
}

fn is_fresh_red(tag: Tag) -> bool {
    tag.shape == Shape::fresh_root(Kind::Other)
}

// ---- The matches.

/// A winner is a stale yellow root, and only a fresh red root against a stale yellow one can raise the potential.
fn check_match(winner: Change, loser: Change) -> Values {
    let is_stale_yellow_root =
        |tag: Tag| tag.shape.is_root() && !tag.shape.is_fresh() && tag.color() == Color::Yellow;
    let is_dear = |one: Tag, other: Tag| is_fresh_red(one) && is_stale_yellow_root(other);
    let case = if is_dear(winner.old, loser.old) || is_dear(loser.old, winner.old) {
        MATCH_FRESH_RED_STALE_YELLOW
    } else {
        MATCH_ORDINARY
    };
    vec![(case, winner.gain + loser.gain), (MATCH_WINNER, (!is_stale_yellow_root(winner.new)).into())]
}

/// The fresh red roots that meet no fresh root. Each may cost 2 units, by meeting a stale root or by going
/// stale, and those are charged to its rank. So there must be at most one of each rank.
fn fresh_red_roots_left(matches: &[Match], deletion: &FinishedDeletion<'_>) -> PerRank {
    let mut left = PerRank::default();
    for &Match { winner, loser, .. } in matches {
        if (is_fresh_red(winner) & !loser.shape.is_fresh()) | (is_fresh_red(loser) & !winner.shape.is_fresh())
        {
            left.note(winner.rank());
        }
    }
    for &root in deletion.roots.iter().filter(|&&root| is_fresh_red(root)) {
        left.note(root.rank());
    }
    left
}

// ---- Key decrease.

/// A stale red root has 2 extra units. Of x and the root of its old tree, at most one needs them anew.
#[inline]
fn count_new_red_roots(decrease: &KeyDecrease<'_>, claim_checker: &mut ClaimChecker) {
    let x = decrease.change(0);
    // The path reaches the root only if something changed there.
    let top = decrease.change(decrease.path.len() - 1);
    let root_turned_red = i64::from(top.old.shape.is_root() && top.turned_red());
    claim_checker.see(NEW_RED_ROOTS, root_turned_red + i64::from(x.new.color() == Color::Red));
    claim_checker.see(ROOTS_TURN_RED, root_turned_red + i64::from(x.turned_red()));
}

// ---- The disassembly.

/// The one case in which the 2 extra units of a fresh yellow root matter: it was yellow with an ordered 0-child.
fn needs_extra_units(node: &Change) -> bool {
    (node.old.color() == Color::Yellow) & (node.old.shape.ord_diff() == 0)
}

/// No root of rank 0 is fresh, and a node that needs the extra units is the last of its rank to come off.
fn check_order_of_new_roots(path: &[Change], claim_checker: &mut ClaimChecker) {
    let mut fresh_at_rank_zero = 0;
    let mut closed_ranks = RankSet::default();
    let mut come_later = 0;
    for node in path {
        fresh_at_rank_zero += i64::from(node.new.shape.is_fresh() & (node.new.rank() == 0));
        come_later += i64::from(closed_ranks.contains(node.new.rank()));
        if needs_extra_units(node) {
            closed_ranks.insert(node.new.rank());
        }
    }
    claim_checker.see(FRESH_RANK_ZERO, fresh_at_rank_zero);
    if closed_ranks != RankSet::default() {
        claim_checker.see(FRESH_LAST, come_later);
    }
}

/// So no fresh red root is left at such a node's rank, and the rank's 2 units can go to the node.
fn check_ranks_charged_once(path: &[Change], red_left: RankSet, claim_checker: &mut ClaimChecker) {
    let mut charged = RankSet::default();
    for node in path.iter().filter(|node| needs_extra_units(node)) {
        charged.insert(node.new.rank());
    }
    if charged != RankSet::default() {
        claim_checker.see(FRESH_RED_AFTER_YELLOW, charged.intersection(red_left).count());
    }
}

measures! {
    FRESH_RANK_ZERO = "fresh.positive-rank", Count in Deletion: "the number of fresh roots of rank 0";
    FRESH_AFTER = "fresh.only-inside", Count in Deletion: "the number of fresh nodes after an operation";
    MATCH_WINNER = "match.winner", Count in Match: "the number of winners that are not stale yellow roots";
    MATCH_ORDINARY = "match.ordinary", Potential in Match:
        "the change in potential of any match but fresh red against stale yellow";
    MATCH_FRESH_RED_STALE_YELLOW = "match.fresh-red-stale-yellow", Potential in Match:
        "the change in potential of a match of fresh red against stale yellow";
    FRESH_RED_LEFT = "fresh.red-left", Count in Deletion:
        "the most fresh red roots of one rank that meet no fresh root (2 stands for more)";
    NEW_RED_ROOTS = "decrease-key.new-red-roots", Count in Decrease:
        "the number of new red roots among x and the old root";
    ROOTS_TURN_RED = "decrease-key.roots-turn-red", Count in Decrease:
        "the number of roots that turn red among x and the old root";
    FRESH_LAST = "fresh.yellow-last", Count in Deletion:
        "the number of fresh roots that come off after a yellow node of their rank with an ordered 0-child";
    FRESH_RED_AFTER_YELLOW = "fresh.no-red-after-yellow", Count in Deletion:
        "the number of ranks that had a yellow node with an ordered 0-child and leave a fresh red root";
}
