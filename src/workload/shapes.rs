//! Forests of chosen shape, which reach the cases of the proofs that random operations rarely do.

use rand::RngExt;

use super::moves::{Move, Player};
use super::{Random, Request};
use crate::analysis::shape::Kind;
use crate::error::Result;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::variants::Variant;
use crate::replay::blueprint::Blueprint;
use crate::replay::compile::compile;
use crate::trace::Sink;

/// Adds a subtree with the fewest nodes for its rank and kind. Under type 2 a subtree of rank 0 is a leaf.
pub fn smallest(blueprint: &mut Blueprint, heap: Variant, rank: Rank, kind: Kind) -> Id {
    let thinnest = if heap.is_type2() { Kind::Other } else { Kind::OneOne };
    let (ord, unord) = match kind {
        _ if rank < 0 => return NIL,
        Kind::Other if !heap.is_type2() => (-1, rank),
        Kind::Other if rank > 0 => (rank - 2, rank - 1),
        _ => (rank - 1, rank - 1),
    };
    let (ord, unord) = (smallest(blueprint, heap, ord, thinnest), smallest(blueprint, heap, unord, thinnest));
    blueprint.node(ord, unord)
}

/// Adds a random subtree of about this rank: mostly 1,1-nodes, with every other case mixed in.
fn random_subtree(blueprint: &mut Blueprint, random: &mut Random, heap: Variant, rank: Rank) -> Id {
    let lower = match random.random_range(0..20) {
        _ if rank < 0 => return NIL,
        0 => return smallest(blueprint, heap, rank, Kind::Other),
        1..3 => return blueprint.perfect(rank),
        3..8 if blueprint.len() < 100 => (rank, rank - random.random_range(1..=3)),
        8..11 => (rank - 1, rank - 2),
        _ => (rank - 1, rank - 1),
    };
    let (ord, unord) = if random.random_bool(0.6) { (lower.1, lower.0) } else { lower };
    let (ord, unord) =
        (random_subtree(blueprint, random, heap, ord), random_subtree(blueprint, random, heap, unord));
    blueprint.node(ord, unord)
}

/// Builds random forests one after another, and empties each by key decreases and delete-mins.
pub fn forests(request: &Request, sink: Sink<'_>) -> Result<()> {
    let (mut random, mut player, mut emitted) = (request.random(), Player::default(), 0);
    while emitted < request.size {
        let mut blueprint = Blueprint::default();
        for tree in 0..random.random_range(1..6) {
            let rank = random.random_range(if tree == 0 { 1..4 } else { -1..3 });
            let child = random_subtree(&mut blueprint, &mut random, request.heap, rank);
            blueprint.root(child);
        }
        compile(&blueprint.with_keys(), request.heap, &mut |op| {
            player.follow(&op);
            emitted += 1;
            sink(op)
        })?;
        while player.items() > 0 {
            let decrease = Move::Decrease { item: random.random(), by: random.random_range(0..50) };
            emitted += 1;
            sink(player.play(if random.random_bool(0.5) { decrease } else { Move::DeleteMin { heap: 0 } }))?;
        }
    }
    Ok(())
}
