//! Traces of any size that come near the bounds of Section 3.

pub mod cycle;

use super::generator::{Generator, Needs, Request};
use crate::accountant::shape::Kind::{OneOne, Other};
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::half_trees::thinnest::{perfect, smallest};
use crate::check::forests::sandbox::Sandbox;
use crate::check::forests::test_case::{Action, TestCase};
use crate::error::Result;
use crate::heap::arena::{NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};
use crate::heap::variants::rule::RankRule;
use crate::trace::Sink;

/// The adversaries.
pub const GENERATORS: &[Generator] = &[
    Generator {
        name: "tight-delete-min",
        about: "at most N items (N/4 or more for types 1 to 3), and a last delete-min within a constant of the bound",
        needs: Needs::DecreaseKey,
        generate: tight_delete_min,
    },
    Generator {
        name: "long-cascade",
        about: "N items, and a last key decrease of about N steps",
        needs: Needs::DecreaseKey,
        generate: long_cascade,
    },
    Generator {
        name: "red-meets-yellow",
        about: "about N items, and a last delete-min that breaks the bound of type1-unrestricted",
        needs: Needs::DecreaseKey,
        generate: red_meets_yellow,
    },
    Generator {
        name: "blocking-cycle",
        about: "N items, and N rounds of the operations that block every potential for type1-unrestricted",
        needs: Needs::DecreaseKey,
        generate: blocking_cycle,
    },
    Generator {
        name: "unrestricted-cycle",
        about: "at most N items (or --levels and --chains), and three passes of the cycle that defeats type1-unrestricted",
        needs: Needs::LevelsAndChains,
        generate: cycle::generate,
    },
];

/// The heap that a trace is aimed at. Any trace is legal on any heap, so one of another kind gets that of a plain type-1 heap.
fn target(request: &Request) -> RankPairing {
    if let Heap::RankPairing(heap) = request.heap { heap } else { RankPairing::UNRESTRICTED }
}

/// A delete-min on one half tree of rank `k` whose path repeats the costliest pattern at every rank.
///
/// - Type 2: a 1,1-node above the thinnest subtree. It gains 2 and plays no match.
/// - Type 1: a yellow node that gains 4, between two red nodes that gain nothing. All three come off
///   as red roots, and one is left over. Fresh first, it goes stale, which costs 2 1/2. Red first, two
///   stale yellow roots beside it cost the same.
/// - Any other rule: as type 1 if its `ord_diff` is 1, and else as type 2. Where only its `unord_diff` is 1, an
///   ordered 0-child climbs a single rank too, and the node above it gains one more.
pub fn costly_delete_min(heap: RankPairing, k: Rank) -> TestCase {
    let mut blueprint = Blueprint::default();
    let mut path = NIL;
    // Only where the ordered child's number is 1 does a second such node keep the rank of the first.
    let per_rank = if heap.rule.ord_diff == 1 { 3 } else { 1 };
    let ord_diff = Rank::from(heap.rule.ord_diff == 1 || heap.rule.unord_diff > 1);
    for rank in (0..k).flat_map(|rank| std::iter::repeat_n(rank, per_rank)) {
        let ord = smallest(&mut blueprint, heap.rule, rank - ord_diff, Other);
        path = blueprint.node(ord, path);
    }
    blueprint.root(path);
    TestCase { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
}

/// The costly delete-min of the highest rank that never needs more than `size` items.
pub fn tight_delete_min(request: &Request, sink: Sink<'_>) -> Result<()> {
    let heap = target(request);
    if (2..=heap.rule.ord_diff).contains(&heap.rule.unord_diff) && request.size >= 8 {
        return thinned_delete_min(heap.rule, request, sink);
    }
    request.require_memory(Blueprint::BYTES_PER_NODE)?;
    // Fresh first, it is the last padding that takes the most items.
    let is_fresh_first = heap.order == MatchOrder::FreshFirst;
    let stale_yellows_per_rank = if is_fresh_first || heap.rule.is_relaxed() { 0 } else { 2 };
    let size_factor = if is_fresh_first { 7 } else { 10 };
    let peak_items = |k: usize| (size_factor << (k - 1)) + 3 * k + 2;
    let k = (1..30).take_while(|&k| peak_items(k) <= request.size).last().unwrap_or(0) as Rank;
    let mut case = costly_delete_min(heap, k);
    for rank in (1..k).flat_map(|rank| std::iter::repeat_n(rank, stale_yellows_per_rank)) {
        let child = perfect(&mut case.blueprint, rank - 1);
        case.blueprint.root(child);
    }
    TestCase { blueprint: case.blueprint.with_keys(), ..case }.emit(Heap::RankPairing(heap).forests(), sink)
}

/// The costly delete-min of a rule whose thinnest nodes have their lower child on the ordered side, as type 2 does.
/// It needs none of the padding that would take 2^k items for a tree of phi^k.
///
/// Under type 2, two thinnest half trees of rank j make one of rank j + 1 once the loser's ordered child, of rank
/// j - 2, is cut loose. With an `ord_diff` of 3, the child that takes its place is cut too. Doing so after every pass
/// wastes no item, and the items come to rest as one thinnest tree of each rank below k. A new least item then beats
/// them one by one.
fn thinned_delete_min(rule: RankRule, request: &Request, sink: Sink<'_>) -> Result<()> {
    let items_below = |k: Rank| (0..k).map(|rank| rule.size_lemma().least_size(rank) as usize).sum::<usize>();
    // The new least item, and the one whose deletion starts a pass, take two more.
    let k = (0..60).take_while(|&k| items_below(k) + 2 <= request.size).last().unwrap_or(0);
    let mut heap = Sandbox::new(RankPairing::new(rule, MatchOrder::Any), sink);
    heap.insert(items_below(k))?;
    loop {
        let before = Vec::from_iter(heap.roots().into_iter().map(|root| (root, heap.arena()[root].rank)));
        if heap.ranks().windows(2).all(|pair| pair[0] < pair[1]) {
            break;
        }
        heap.run_matches(1)?;
        for (root, rank) in before {
            // A root that now has a parent has lost its match, and is thinned by the cut.
            if heap.arena()[root].parent != NIL {
                (0..rank.min(rule.ord_diff - 1)).try_for_each(|_| heap.cut(heap.arena()[root].ord))?;
            }
        }
    }
    heap.insert_least()?;
    heap.run_matches(k)?;
    heap.delete_min()
}

/// A path of 0-children above a perfect subtree, whose top is then cut. Every node of the path falls by one rank.
pub fn long_cascade(request: &Request, sink: Sink<'_>) -> Result<()> {
    request.require_memory(Blueprint::BYTES_PER_NODE)?;
    let mut blueprint = Blueprint::default();
    // The rank must be so high that a node with no ordered child has the rank of its unordered one, even after the fall.
    let node = perfect(&mut blueprint, target(request).rule.ord_diff.max(2));
    // The path takes the items that the perfect subtree and the root leave.
    let top = (blueprint.len() + 1..request.size).fold(node, |below, _| blueprint.node(NIL, below));
    blueprint.root(top);
    TestCase { blueprint: blueprint.with_keys(), action: Action { op: OpKind::DecreaseKey, node } }
        .emit(Heap::RankPairing(target(request)).forests(), sink)
}

/// Red and yellow roots of rank 1 by turns. Matched as they come, every pair adds 2 to the amortized cost.
pub fn red_meets_yellow(request: &Request, sink: Sink<'_>) -> Result<()> {
    request.require_memory(Blueprint::BYTES_PER_NODE)?;
    let mut blueprint = Blueprint::default();
    blueprint.root(NIL);
    // A red half tree of rank 1 and a yellow one take 5 items together.
    for kind in [Other, OneOne].repeat(request.size.saturating_sub(1) / 5) {
        let child = smallest(&mut blueprint, target(request).rule, 0, kind);
        blueprint.root(child);
    }
    TestCase { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
        .emit(Heap::RankPairing(target(request)).forests(), sink)
}

/// Keeps `size` items in a type-1 heap and repeats, `size` times, the three operations that no
/// potential can pay for together when matches are unrestricted.
///
/// A key decrease at the bottom of a path of ordered 1,1-nodes turns them into 0,1-nodes. A
/// disassembly makes red roots of those. A red root that meets a yellow one makes a 1,1-node again.
pub fn blocking_cycle(request: &Request, sink: Sink<'_>) -> Result<()> {
    let mut heap = Sandbox::new(RankPairing::UNRESTRICTED, sink);
    heap.insert(request.size)?;
    heap.run_matches(request.size.max(1).ilog2() as Rank)?;
    for _ in 0..request.size {
        let arena = heap.arena();
        let roots = heap.roots();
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
        // Deleting the highest root disassembles the longest path, and the insert restores the size.
        heap.make_least(highest)?;
        heap.delete_min()?;
        heap.insert(1)?;
    }
    Ok(())
}
