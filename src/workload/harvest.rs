//! Traces that try to drive ranks up when a key decrease has at most d steps.
//!
//! A cut more than d + 1 links below a root leaves the root's rank alone. So the deep parts of a
//! tree can be cut loose and matched again, and the same items count toward a rank many times.

use rand::RngExt;

use super::Request;
use super::sandbox::Sandbox;
use crate::error::Result;
use crate::heap::arena::Rank;
use crate::heap::variants::Variant;
use crate::trace::Sink;

/// Streams `size` insertions: some items, and then passes of matches with cuts between them.
/// The seed picks the strategy. Returns the highest rank at the end.
pub fn harvest(request: &Request, sink: Sink<'_>) -> Result<Rank> {
    let mut random = request.random();
    let steps = if let Variant::LocalRanks(steps) = request.heap { steps } else { 1 };
    let items = request.size * random.random_range(2..=8u8) as usize / 10;
    // How deep the cuts are, which trees are spared, and whether only the nodes with the most below them go.
    let depth = steps + 2 + random.random_range(0..3);
    let (spared, least_rank) =
        (random.random_range(0..4), random.random_range(0..3) * random.random_range(0..3));
    let (pause, repeats) =
        (usize::from(random.random_range(1..=3u8)), [1, 2, 64][usize::from(random.random_range(0..3u8))]);

    let mut heap = Sandbox::new(request.heap, sink);
    heap.insert(items)?;
    for pass in 0..request.size - items {
        heap.run_matches(1)?;
        for root in heap.roots().into_iter().filter(|_| pass % pause == 0) {
            for _ in 0..if heap.arena()[root].rank >= depth + spared { repeats } else { 0 } {
                let mut ripe = heap.level(root, depth);
                ripe.retain(|&id| heap.arena()[id].rank >= least_rank);
                if ripe.is_empty() {
                    break;
                }
                ripe.into_iter().try_for_each(|id| heap.cut(id))?;
            }
        }
    }
    Ok(heap.ranks().pop().unwrap_or(0))
}
