//! Traces that reach the bounds of the one-tree heap.

use super::generator::{Generator, Needs, Request};
use super::rank_pairing::costly_delete_min;
use crate::accountant::shape::Kind;
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::half_trees::thinnest::smallest;
use crate::check::forests::test_case::{Action, TestCase};
use crate::error::Result;
use crate::heap::arena::{NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::heap::variants::rule::RankRule;
use crate::trace::Sink;

/// The adversaries.
pub const GENERATORS: &[Generator] = &[
    Generator {
        name: "tight-delete-min",
        about: "at most N items, and a last delete-min that costs as much as any on as many items",
        needs: Needs::DecreaseKey,
        generate: tight_delete_min,
    },
    Generator {
        name: "long-cascade",
        about: "N items, and a last key decrease of about N steps that costs 5, amortized",
        needs: Needs::DecreaseKey,
        generate: long_cascade,
    },
];

/// A root of rank c that has beaten a thinnest tree of each lower rank, each in a fair match. It has F(c+3) - 1
/// items. Deleting it frees no potential, and takes c - 1 unfair matches. Building it takes up to 2^c items.
fn tight_delete_min(request: &Request, sink: Sink<'_>) -> Result<()> {
    request.require_memory(Blueprint::BYTES_PER_NODE)?;
    let rank = (request.size.max(2) - 1).ilog2() as Rank;
    costly_delete_min(RankPairing::TYPE2, rank).emit(Heap::OneTree.forests(), sink)
}

/// Cuts a 0,2-node below two 1,1-nodes. The first falls by 1 and the second ends the walk. Any items beyond 12 form
/// a path between the two, whose nodes each fall by 1.
fn long_cascade(request: &Request, sink: Sink<'_>) -> Result<()> {
    request.require_memory(Blueprint::BYTES_PER_NODE)?;
    let mut blueprint = Blueprint::default();
    let mut thinnest = |rank| smallest(&mut blueprint, RankRule::TYPE2, rank, Kind::Other);
    let [below_cut, beside_cut, beside_path] = [1, 1, 2].map(&mut thinnest);
    let node = blueprint.node(below_cut, NIL);
    let first = blueprint.node(beside_cut, node);
    let path = (12..request.size).fold(first, |below, _| blueprint.node(NIL, below));
    let second = blueprint.node(beside_path, path);
    blueprint.root(second);
    TestCase { blueprint: blueprint.with_keys(), action: Action { op: OpKind::DecreaseKey, node } }
        .emit(Heap::OneTree.forests(), sink)
}
