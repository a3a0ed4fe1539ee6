//! Traces that build extreme trees in anyone's heap, whatever order it links its roots in.
//!
//! No deletion here meets three trees of one rank, counting those that its own links make. So each link is forced,
//! and the keys say who wins it. A heap of our own follows the trace, to tell which node is where.

use crate::check::forests::sandbox::Sandbox;
use crate::error::Result;
use crate::heap::Type2;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::policy::Rules;
use crate::heap::variants::fibonacci::Fibonacci;
use crate::trace::Sink;

/// Has the roots linked until all ranks differ. A heap that links in one pass needs a deletion for each link.
fn link_all<P: Rules>(heap: &mut Sandbox<'_, P>) -> Result<()> {
    while heap.ranks().windows(2).any(|pair| pair[0] == pair[1]) {
        heap.run_matches(1)?;
    }
    Ok(())
}

/// Inserts an item that beats the roots of ranks 0, 1, 2 and so on, up to the first rank that none has.
fn insert_winner<P: Rules>(heap: &mut Sandbox<'_, P>) -> Result<Id> {
    let winner = heap.insert_least()?;
    link_all(heap).map(|()| winner)
}

/// Leaves one tree of the highest rank k with F(k+2) at most `size`, and exactly that many items. It is the
/// thinnest in a Fibonacci heap and under the type-2 rule alike, so a table of ranks that is too small overflows.
pub fn thinnest_tree(size: usize, sink: Sink<'_>) -> Result<()> {
    let sizes = std::iter::successors(Some((1, 2)), |&(size, next)| Some((next, size + next)));
    let goal = sizes.take_while(|&(items, _)| items <= size).count() as Rank - 1;
    let mut heap = Sandbox::new(Type2, sink);
    while heap.ranks().last().is_none_or(|&highest| highest < goal) {
        heap.insert_least()?;
        loop {
            let mut losers = heap.roots();
            link_all(&mut heap)?;
            losers.retain(|&tree| heap.arena()[tree].parent != NIL && heap.arena()[tree].rank > 0);
            if losers.is_empty() {
                break;
            }
            // Each loser gives up its highest child. That may be a new loser too, and is thinned before it is cut.
            losers.sort_by_key(|&loser| heap.arena()[loser].rank);
            for loser in losers {
                heap.make_least(heap.arena()[loser].ord)?;
            }
        }
    }
    let mut others = heap.roots();
    others.retain(|&root| heap.arena()[root].rank < goal);
    // The other trees are too small to reach that rank, in whatever order they are linked as they go.
    for (node, _) in Vec::from_iter(others.into_iter().flat_map(|root| heap.distances(root, 1))) {
        heap.delete(node)?;
    }
    heap.run_matches(1)
}

/// Builds a path of about `size` marked nodes in a Fibonacci heap, and cuts it in the middle. The upper half
/// cascades, and the lower half is left for whatever walks the trees at the end.
pub fn marked_path(size: usize, sink: Sink<'_>) -> Result<()> {
    let mut heap = Sandbox::new(Fibonacci::Cascading, sink);
    // The top is a root of rank 2, and beside it wait trees of ranks 0 and 1.
    let mut path = Vec::new();
    for _ in 0..7 {
        let node = insert_winner(&mut heap)?;
        if path.is_empty() && heap.arena()[node].rank == 2 {
            path.push(node);
        }
    }
    let child_of_rank = |heap: &Sandbox<'_, Fibonacci>, node, rank| {
        heap.beaten_by(node).into_iter().rfind(|&child| heap.arena()[child].rank == rank).unwrap_or(node)
    };
    while let Some(&old_top) = path.last().filter(|_| heap.len() + 1 < size) {
        let top = insert_winner(&mut heap)?;
        let pair = child_of_rank(&heap, top, 1);
        // The old top is marked for the loss of its leaf, and the two trees that wait are there again.
        heap.make_least(child_of_rank(&heap, old_top, 0))?;
        heap.make_least(pair)?;
        path.push(top);
    }
    heap.make_least(path[path.len() / 2])?;
    heap.run_matches(1)
}

/// Builds a path of about `size` nodes of rank 2 in a rank-pairing heap, and lowers every rank on it by one cut.
pub fn path_of_equal_ranks(size: usize, sink: Sink<'_>) -> Result<()> {
    let mut heap = Sandbox::new(Type2, sink);
    // The top is a root of rank 3, and beside it wait trees of ranks 0, 1 and 2.
    let mut bottom = NIL;
    for items in 1..16 {
        let node = insert_winner(&mut heap)?;
        if items == 8 {
            bottom = heap.arena()[node].ord;
        }
    }
    while heap.len() + 1 < size {
        let top = insert_winner(&mut heap)?;
        // The old top lost last, and is left with the path as its only child.
        for waiting in heap.beaten_by(top).into_iter().skip(1) {
            heap.make_least(waiting)?;
        }
    }
    heap.make_least(bottom)?;
    heap.run_matches(1)
}

/// Reaches rank `highest` on about `highest`³/6 items, in a Fibonacci heap whose deletes do not cascade.
///
/// A *star* is a root with only leaves. There is one *crate* of each rank k, which is a root above a star of each
/// lower rank. If a crate is deleted while a new least item waits, that item becomes the same crate. So crates can
/// be taken from a node without a cascade, and that makes leaves that were linked at any rank.
pub fn stars_by_deletes(highest: usize, sink: Sink<'_>) -> Result<()> {
    let mut heap = Sandbox::new(Fibonacci::NoCascade, sink);
    // By rank, the roots of the crates.
    let mut crates: Vec<Id> = Vec::new();
    for _ in 0..=highest {
        // Each crate gains its next star, from the top down, so the rank above it is free when its turn comes.
        for rank in (0..crates.len()).rev() {
            // An extra leaf lifts each crate by one rank, which makes room for a star to rise from rank 0.
            let mut extra_leaves = Vec::new();
            for lifted in (0..=rank).rev() {
                let (lower, from_here) = crates.split_at_mut(lifted);
                extra_leaves.push(add_leaf(&mut heap, from_here[0], lower)?);
            }
            let star = heap.insert_least()?;
            for passed in 0..=rank {
                let leaf = extra_leaves.pop().unwrap_or(NIL);
                if passed == rank {
                    heap.make_least(crates[rank])?;
                } else {
                    add_leaf(&mut heap, star, &mut crates[..passed])?;
                    // The star went on to beat every higher crate. A root loses children without a cascade.
                    for beaten in heap.beaten_by(star) {
                        if heap.arena()[beaten].rank > 0 {
                            heap.make_least(beaten)?;
                        }
                    }
                }
                heap.delete(leaf)?;
            }
        }
        crates.insert(0, heap.insert_least()?);
    }
    heap.run_matches(1)
}

/// Gives a root one more leaf. `lower` has the crate of each rank below its own.
fn add_leaf(heap: &mut Sandbox<'_, Fibonacci>, root: Id, lower: &mut [Id]) -> Result<Id> {
    let leaf = heap.insert_least()?;
    heap.make_least(root)?;
    heap.run_matches(1)?;
    for old in lower.iter_mut().rev() {
        let new = heap.insert_least()?;
        heap.delete(std::mem::replace(old, new))?;
    }
    Ok(leaf)
}
