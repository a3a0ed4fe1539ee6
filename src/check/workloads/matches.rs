//! Traces whose `match` lines pair the trees at random, so that no one order of matches is all that is tested.
//!
//! Two items drawn blindly are seldom roots of equal rank, so the pairs are chosen on a running heap.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::generator::Request;
use crate::accountant::analysis::Analysis;
use crate::check::forests::sandbox::Sandbox;
use crate::check::forests::test_case::Random;
use crate::check::replay::machine::{Auditing, Machine};
use crate::error::Result;
use crate::heap::arena::{Arena, Id};
use crate::heap::variants::Heap;
use crate::trace::{Op, Sink};

/// The share of the possible pairs that is chosen. The rest is left to the heap's own order.
const CHOSEN_SHARE: f64 = 0.8;

/// Random pairs among the trees that a delete-min will have. `roots` starts with the root that it deletes.
fn choose_pairs<K, V>(arena: &Arena<K, V>, roots: &[Id], heap: &Heap, random: &mut Random) -> Vec<[Id; 2]> {
    let Some((&deleted, old_roots)) = roots.split_first().filter(|_| !heap.profile().orders_matches) else {
        return Vec::new();
    };
    let rank_as_root = |&tree: &Id| heap.forests().rank_as_root(arena, tree);
    let mut trees = Vec::from_iter(arena.beaten_by(deleted).chain(old_roots.iter().copied()));
    trees.shuffle(random);
    trees.sort_by_key(rank_as_root);
    let of_one_rank = trees.chunk_by(|one, other| rank_as_root(one) == rank_as_root(other));
    let pairs = of_one_rank.flat_map(|trees| trees.chunks_exact(2)).map(|pair| [pair[0], pair[1]]);
    pairs.filter(|_| random.random_bool(CHOSEN_SHARE)).collect()
}

/// Grows and drains one heap by turns, with many cuts, and chooses the matches of each delete-min.
pub fn random_pairs(request: &Request, sink: Sink<'_>) -> Result<()> {
    let policy = request.heap;
    let profile = policy.profile();
    let mut random = request.random();
    let mut heap = Sandbox::new(policy, sink);
    let most = (request.size / 12).clamp(8, 2_000);
    let mut is_growing = true;
    while (heap.operations as usize) < request.size {
        is_growing = if is_growing { heap.len() < most } else { heap.len() <= most / 4 };
        // Freed slots are used again, so the live nodes are among the first few.
        let node = Some(random.random_range(1..=most as Id)).filter(|&node| heap.arena().is_live(node));
        match (random.random_range(0..100), node.filter(|_| profile.has_decrease_key)) {
            (0..30, Some(node)) => heap.cut(node)?,
            (30..40, Some(node)) => heap.make_least(node)?,
            (roll, _) if roll >= if is_growing { 85 } else { 55 } => {
                for pair in choose_pairs(heap.arena(), &heap.roots(), &policy, &mut random) {
                    heap.choose_match(pair)?;
                }
                heap.delete_min()?;
            }
            _ => _ = heap.insert_at_random(&mut random)?,
        }
    }
    Ok(())
}

/// A legal trace with `match` lines added before each of its delete-mins.
pub fn with_chosen_matches(analysis: &Analysis, ops: Vec<Op>, seed: u64) -> Result<Vec<Op>> {
    let mut random = Random::seed_from_u64(seed);
    let mut machine = Machine::new(analysis, Auditing::NEVER);
    let mut lines = Vec::new();
    for op in ops {
        let start = lines.len();
        if let Op::DeleteMin { heap } = &op
            && !machine.broken
        {
            let roots = machine.roots(machine.model.find_heap(heap)?);
            let pairs = choose_pairs(&machine.pool.engine.forest.arena, &roots, analysis.heap(), &mut random);
            let name = |node: Id| machine.model.item(machine.slot_at(node)).name.clone();
            lines.extend(pairs.into_iter().map(|pair| Op::Match { pair: pair.map(name) }));
        }
        lines.push(op);
        for line in &lines[start..] {
            machine.apply(line, None)?;
        }
    }
    Ok(lines)
}
