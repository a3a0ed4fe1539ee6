//! Traces that reach the limits of Fibonacci heaps, and the one that defeats a heap without cascading cuts.

use super::generator::{Generator, LATER_DELETIONS, Needs, Request};
use crate::check::forests::blueprint::{Blueprint, Flag};
use crate::check::forests::sandbox::Sandbox;
use crate::check::forests::test_case::{Action, TestCase};
use crate::error::{Result, bail};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::fibonacci::Fibonacci;
use crate::trace::Sink;

/// The generators. Two share their names with those for rank-pairing heaps.
pub const GENERATORS: &[Generator] = &[
    Generator {
        name: "thinnest-trees",
        about: "at most N items, left as one thinnest Fibonacci tree of each rank",
        needs: Needs::DecreaseKey,
        generate: |request, sink| thinnest_trees(request.size, sink).map(drop),
    },
    Generator {
        name: "tight-delete-min",
        about: "for a Fibonacci heap: between N/2 and N items, and a last delete-min within a constant of the bound",
        needs: Needs::DecreaseKey,
        generate: tight_delete_min,
    },
    Generator {
        name: "long-cascade",
        about: "for a Fibonacci heap: N items, and a last key decrease of N - 1 cuts",
        needs: Needs::DecreaseKey,
        generate: long_cascade,
    },
    Generator {
        name: "fibonacci-no-cascade",
        about: "rank N on about N^2/2 items without cascading cuts, and then deletions among N + 1 trees",
        needs: Needs::DecreaseKey,
        generate: |request, sink| stars(request.size, sink),
    },
];

/// Leaves one tree of each rank k, from 0 up, with exactly F(k+2) items, as far as `size` items reach.
///
/// A tree is thinnest when every non-root has lost its highest child if it had any. What is cut off is
/// a thinnest tree again and joins in the next links, so no item is wasted.
fn thinnest_trees(size: usize, sink: Sink<'_>) -> Result<Sandbox<'_, Fibonacci>> {
    let mut items = 0;
    let mut sizes = [1, 2];
    while items + sizes[0] <= size {
        items += sizes[0];
        sizes = [sizes[1], sizes[0] + sizes[1]];
    }
    let mut heap = Sandbox::new(Fibonacci::Cascading, sink);
    heap.insert(items)?;
    while heap.ranks().windows(2).any(|pair| pair[0] == pair[1]) {
        let mut losers = heap.roots();
        heap.run_matches(1)?;
        losers.retain(|&tree| heap.arena()[tree].parent != NIL && heap.arena()[tree].rank > 0);
        // A loser's highest child may be a new loser too, and is to be thinned before it is cut.
        losers.sort_by_key(|&loser| heap.arena()[loser].rank);
        for loser in losers {
            heap.make_least(heap.arena()[loser].ord)?;
        }
    }
    Ok(heap)
}

/// A new least item beats the thinnest trees one by one, and is deleted. All k trees come back and none is linked.
fn tight_delete_min(request: &Request, sink: Sink<'_>) -> Result<()> {
    // Two items are left for the new root and the spare that has it linked.
    let mut heap = thinnest_trees(request.size.saturating_sub(2), sink)?;
    heap.insert_least()?;
    heap.run_matches(1)?;
    heap.delete_min()
}

/// A path of marked nodes, whose lowest is then cut.
fn long_cascade(request: &Request, sink: Sink<'_>) -> Result<()> {
    request.require_memory(Blueprint::BYTES_PER_NODE)?;
    let mut blueprint = Blueprint::default();
    let node = blueprint.node(NIL, NIL);
    let mut top = node;
    for _ in 2..request.size {
        top = blueprint.node(top, NIL);
        blueprint.flags.push((top, Flag::Marked));
    }
    blueprint.root(top);
    TestCase { blueprint: blueprint.with_keys(), action: Action { op: OpKind::DecreaseKey, node } }
        .emit(Heap::Fibonacci(Fibonacci::Cascading).forests(), sink)
}

/// Beyond this rank the stars take more than 10^8 operations.
const HIGHEST_STAR: usize = 800;

/// The construction of Kaplan, Tarjan and Zwick (2014). A *star* of rank j is a root with j leaves. This
/// builds one of each rank up to `highest`, and then inserts and deletes an item a few times.
pub fn stars(highest: usize, sink: Sink<'_>) -> Result<()> {
    stars_in_passes(highest, |_| 1, sink)
}

/// Builds the [`stars`] on a heap that needs `passes` deletions to make so many links in a row. Each link is forced,
/// so the order in which a heap takes its roots does not matter.
pub fn stars_in_passes(highest: usize, passes: fn(Rank) -> Rank, sink: Sink<'_>) -> Result<()> {
    if highest > HIGHEST_STAR {
        bail!(
            "here the size is the rank to reach, which takes about size^3/6 operations; the limit is {HIGHEST_STAR}"
        );
    }
    let mut heap = Sandbox::new(Fibonacci::NoCascade, sink);
    // By rank, the star's root.
    let mut stars: Vec<Id> = Vec::new();
    for _ in 0..=highest {
        // The highest star gains a leaf, which leaves its rank free. So does each lower one in turn.
        for &star in stars.iter().rev() {
            let leaf = heap.insert_least()?;
            heap.make_least(star)?;
            // The new item beats every lower star, and then loses to this one.
            heap.run_matches(passes(heap.arena()[star].rank + 1))?;
            for lower in heap.beaten_by(leaf) {
                heap.make_least(lower)?;
            }
        }
        stars.insert(0, heap.insert_least()?);
    }
    heap.run_matches(LATER_DELETIONS)
}
