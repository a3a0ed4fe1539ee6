//! Traces of any size that come near the bounds of Section 3.

use super::Request;
use super::sandbox::Sandbox;
use super::shapes::smallest;
use crate::analysis::shape::Kind::{OneOne, Other};
use crate::error::Result;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::Variant;
use crate::replay::blueprint::Blueprint;
use crate::replay::scene::{Action, Scene};
use crate::trace::Sink;

/// A delete-min on one half tree of rank `k` whose path repeats the dearest pattern at every rank.
///
/// - Type 2: a 1,1-node above the thinnest subtree. It gains 2 and plays no match.
/// - Type 1: a yellow node that gains 4, between two red nodes that gain nothing. All three come off
///   as red roots, and one is left over. Fresh first, it goes stale, which costs 2 1/2. Red first, two
///   stale yellow roots beside it cost the same.
pub fn costly_delete_min(heap: Variant, k: Rank) -> Scene {
    let (mut blueprint, mut path) = (Blueprint::default(), NIL);
    let per_rank = if heap.is_type2() { 1 } else { 3 };
    for rank in (0..k).flat_map(|rank| std::iter::repeat_n(rank, per_rank)) {
        let ord = smallest(&mut blueprint, heap, rank - 1, Other);
        path = blueprint.node(ord, path);
    }
    blueprint.root(path);
    Scene { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
}

/// The costly delete-min of the highest rank that never needs more than `size` items.
pub fn tight_delete_min(request: &Request, sink: Sink<'_>) -> Result<()> {
    if request.heap.is_type2() && request.size >= 8 {
        return fibonacci_delete_min(request, sink);
    }
    let heap = request.heap;
    // Fresh first, it is the last padding that takes the most items.
    let (yellows, halves) = if heap.matches_fresh_first() { (0, 7) } else { (2, 10) };
    let k =
        (1..30).take_while(|&k| (halves << k >> 1) + 3 * k + 2 <= request.size).last().unwrap_or(0) as Rank;
    let mut scene = costly_delete_min(heap, k);
    for rank in (1..k).flat_map(|rank| std::iter::repeat_n(rank, yellows)) {
        let child = scene.blueprint.perfect(rank - 1);
        scene.blueprint.root(child);
    }
    Scene { blueprint: scene.blueprint.with_keys(), ..scene }.emit(heap, sink)
}

/// The type-2 case, without the padding that would take 2^k items for a tree of phi^k.
///
/// Two thinnest half trees of rank j make one of rank j + 1 once the loser's ordered child, of rank
/// j - 2, is cut loose. Doing so after every pass wastes no item, and F(k+3) - 2 items come to rest as
/// one thinnest tree of each rank below k. A new least item then beats them one by one.
fn fibonacci_delete_min(request: &Request, sink: Sink<'_>) -> Result<()> {
    let sizes = std::iter::successors(Some((0, 2usize, 3usize)), |&(k, a, b)| Some((k + 1, b, a + b)));
    let (k, items, _) = sizes.take_while(|&(_, items, _)| items <= request.size).last().unwrap_or((0, 2, 3));
    let mut heap = Sandbox::new(Variant::Type2 { delayed: false }, sink);
    heap.insert(items - 2)?;
    loop {
        let before = Vec::from_iter(heap.roots().into_iter().map(|root| (root, heap.arena()[root].rank)));
        if heap.ranks().windows(2).all(|pair| pair[0] < pair[1]) {
            break;
        }
        heap.run_matches(1)?;
        for (root, rank) in before {
            if rank > 0 && heap.arena()[root].parent != NIL {
                heap.cut(heap.arena()[root].ord)?;
            }
        }
    }
    heap.insert_least()?;
    heap.run_matches(k)?;
    heap.delete_min()
}

/// A path of 0-children of rank 2 above a perfect subtree, whose top is then cut. Every node of the
/// path falls to rank 1, under either rank rule.
pub fn long_cascade(request: &Request, sink: Sink<'_>) -> Result<()> {
    let mut blueprint = Blueprint::default();
    let node = blueprint.perfect(2);
    let top = (8..request.size).fold(node, |below, _| blueprint.node(NIL, below));
    blueprint.root(top);
    Scene { blueprint: blueprint.with_keys(), action: Action { op: OpKind::DecreaseKey, node } }
        .emit(request.heap, sink)
}

/// Red and yellow roots of rank 1 by turns. Matched as they come, every pair adds 2 to the amortized cost.
pub fn red_meets_yellow(request: &Request, sink: Sink<'_>) -> Result<()> {
    let mut blueprint = Blueprint::default();
    blueprint.root(NIL);
    for kind in [Other, OneOne].repeat(request.size.saturating_sub(1) / 5) {
        let child = smallest(&mut blueprint, request.heap, 0, kind);
        blueprint.root(child);
    }
    Scene { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
        .emit(request.heap, sink)
}

/// Keeps `size` items in a type-1 heap and repeats, `size` times, the three operations that no
/// potential can pay for together when matches are unrestricted.
///
/// A key decrease at the bottom of a path of ordered 1,1-nodes turns them into 0,1-nodes. A
/// disassembly makes red roots of those. A red root that meets a yellow one makes a 1,1-node again.
pub fn blocking_cycle(request: &Request, sink: Sink<'_>) -> Result<()> {
    let mut heap = Sandbox::new(Variant::Type1Unrestricted, sink);
    heap.insert(request.size)?;
    heap.run_matches(request.size.max(1).ilog2() as Rank)?;
    for _ in 0..request.size {
        let (arena, roots) = (heap.arena(), heap.roots());
        let Some(&highest) = roots.iter().max_by_key(|&&root| arena[root].rank) else { break };
        let bottom = |root| {
            let path = std::iter::successors(Some(arena[root].ord), |&id| {
                Some(arena[id].ord).filter(|_| arena.is_one_one(id))
            });
            path.take_while(|&id| id != NIL).skip(1).last()
        };
        let mut tallest = roots.clone();
        tallest.sort_by_key(|&root| -arena[root].rank);
        let cuts = Vec::from_iter(tallest.into_iter().filter_map(bottom).take(2));
        cuts.into_iter().try_for_each(|id| heap.cut(id))?;
        heap.make_least(highest)?;
        heap.delete_min()?;
        heap.insert(1)?;
    }
    Ok(())
}

/// The most bytes that describe a forest. Each adds at most 32 nodes, or 33 with its root.
const FOREST_BYTES: usize = 64;

/// Bytes as a scene that is legal for `heap`, for the fuzzer. The first byte chooses the operation.
pub fn scene_from_bytes(heap: Variant, bytes: &[u8]) -> Scene {
    let (&op, program) = bytes.split_first().unwrap_or((&0, &[]));
    let program = &program[..program.len().min(FOREST_BYTES)];
    let mut blueprint = Blueprint::default();
    let mut node = NIL;
    if heap.is_binomial() {
        for &byte in program {
            let child = blueprint.perfect(rank_in(byte));
            blueprint.root(child);
        }
    } else {
        node = build_forest(&mut blueprint, heap, program);
    }
    let can_cut = node != NIL && heap.has_decrease_key();
    let action = match op % 16 {
        0..6 if can_cut => Action { op: OpKind::DecreaseKey, node },
        6..8 if can_cut => Action { op: OpKind::Delete, node },
        8 => Action::plain(OpKind::Insert),
        9 => Action::plain(OpKind::Meld),
        _ => Action::plain(OpKind::DeleteMin),
    };
    Scene { blueprint: blueprint.with_keys(), action }
}

/// The rank, from -1 to 4, that a byte's high five bits stand for.
fn rank_in(byte: u8) -> Rank {
    Rank::from(byte >> 3) % 6 - 1
}

/// Runs bytes as instructions on a stack of subtrees, so that most mutations change the forest in
/// one place. Returns the node that they mark for a cut, or `NIL`.
fn build_forest(blueprint: &mut Blueprint, heap: Variant, program: &[u8]) -> Id {
    let mut stack = Vec::new();
    let mut marked = NIL;
    for &byte in program {
        match byte & 7 {
            0 => stack.push(smallest(blueprint, heap, rank_in(byte), OneOne)),
            1 => stack.push(smallest(blueprint, heap, rank_in(byte), Other)),
            join @ 2..=5 => {
                let top = stack.pop().unwrap_or(NIL);
                let under = stack.pop().unwrap_or(NIL);
                let top_is_ordered = join % 2 == 0;
                stack.push(if top_is_ordered {
                    blueprint.node(top, under)
                } else {
                    blueprint.node(under, top)
                });
            }
            6 => _ = blueprint.root(stack.pop().unwrap_or(NIL)),
            _ => marked = stack.last().copied().unwrap_or(NIL),
        }
    }
    for child in stack {
        blueprint.root(child);
    }
    marked
}
