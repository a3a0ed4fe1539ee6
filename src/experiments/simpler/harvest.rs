//! Traces that try to drive ranks up when a key decrease has at most d steps.
//!
//! A cut more than d + 1 links below a root leaves the root's rank alone. So the deep parts of a
//! tree can be cut loose and matched again, and the same items count toward a rank many times.

use rand::RngExt;

use crate::check::forests::sandbox::Sandbox;
use crate::check::workloads::generator::Request;
use crate::error::Result;
use crate::heap::arena::Rank;
use crate::heap::policy::Rules;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::heap::variants::simpler::Simpler;
use crate::trace::Sink;

/// Streams `size` insertions: some items, and then passes of matches with cuts between them.
/// The seed picks the strategy. Returns the highest rank at the end.
pub fn harvest(request: &Request, sink: Sink<'_>) -> Result<Rank> {
    let mut random = request.random();
    let steps = if let Heap::Simpler(Simpler::LocalRanks(steps)) = request.heap { steps } else { 1 };
    let items = request.size * random.random_range(2..=8u8) as usize / 10;
    // The order of these draws fixes which strategy a seed stands for.
    let plan = Strategy {
        items,
        // Each pass takes one insertion, so the passes use up those that are left.
        passes: request.size - items,
        // From d + 2 links down, the steps of a cut do not reach the root's child.
        depth: steps + 2 + random.random_range(0..3),
        spared: random.random_range(0..4),
        least_rank: random.random_range(0..3) * random.random_range(0..3),
        pause: usize::from(random.random_range(1..=3u8)),
        repeats: [1, 2, 64][usize::from(random.random_range(0..3u8))],
    };
    // The cuts follow the trees, so they are chosen on the heap that the trace is meant for.
    match request.heap {
        Heap::Simpler(heap) => follow(plan, Sandbox::new(heap, sink)),
        Heap::RankPairing(heap) => follow(plan, Sandbox::new(heap, sink)),
        _ => follow(plan, Sandbox::new(RankPairing::TYPE2, sink)),
    }
}

/// One strategy.
struct Strategy {
    /// The items that stay in the heap.
    items: usize,
    /// The passes of matches.
    passes: usize,
    /// How far below a root the cuts are.
    depth: Rank,
    /// By how much a tree's rank must exceed that depth for it to be cut.
    spared: Rank,
    /// The least rank of a node that is cut.
    least_rank: Rank,
    /// The passes from one round of cuts to the next.
    pause: usize,
    /// How often a round cuts each tree at most.
    repeats: usize,
}

fn follow<P: Rules>(plan: Strategy, mut heap: Sandbox<'_, P>) -> Result<Rank> {
    let Strategy { items, passes, depth, spared, least_rank, pause, repeats } = plan;
    heap.insert(items)?;
    for pass in 0..passes {
        heap.run_matches(1)?;
        for root in heap.roots().into_iter().filter(|_| pass % pause == 0) {
            if heap.arena()[root].rank < depth + spared {
                continue;
            }
            // A cut moves an unordered child up to this depth, so there may be more to cut afterwards.
            for _ in 0..repeats {
                let mut to_cut = heap.level(root, depth);
                to_cut.retain(|&id| heap.arena()[id].rank >= least_rank);
                if to_cut.is_empty() {
                    break;
                }
                to_cut.into_iter().try_for_each(|id| heap.cut(id))?;
            }
        }
    }
    Ok(heap.ranks().pop().unwrap_or(0))
}
