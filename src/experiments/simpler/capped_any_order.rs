//! The stock of `capped-ranks-any-order`, which is built whoever picks the pairs. `docs/lower-bounds.md` has the argument.
//!
//! A rank with an even number of trees leaves none out of a round. So the adversary never chooses a match. It keeps
//! those numbers even, sees who has played, and undoes the matches that it does not want.

use crate::check::forests::sandbox::Sandbox;
use crate::error::Result;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::policy::Rules;

/// A match that the heap has just played.
struct LatestMatch {
    winner: Id,
    /// The rank of both trees before it.
    rank: Rank,
}

/// Gives an empty one-pass heap 2^(d+2) trees of each rank up to `highest`. `steps` is its d.
pub fn build_stock<P: Rules>(heap: &mut Sandbox<'_, P>, steps: Rank, highest: Rank) -> Result<()> {
    for rank in 0..=highest {
        let depth = rank.min(steps + 1);
        // The climbers meet each other at these ranks, so the stock is first packed into trees above them.
        let reserved = rank - depth..rank;
        let mut packed = Vec::new();
        for _ in 0..depth {
            packed.extend(round(heap, |played| reserved.contains(&played.rank))?);
        }
        for _ in 0..1 << (steps + 2) {
            make_tree(heap, rank, depth)?;
        }
        cut_latest_first(heap, packed)?;
    }
    Ok(())
}

/// Makes a tree of this rank out of 2^depth new items, and leaves all other trees as they were.
fn make_tree<P: Rules>(heap: &mut Sandbox<'_, P>, rank: Rank, depth: Rank) -> Result<()> {
    let meeting_rank = rank - depth;
    let (mut spares, mut losers) = (Vec::new(), Vec::new());
    for _ in 0..1 << depth {
        if meeting_rank > 0 {
            spares.push(heap.insert_least()?);
        }
        let climber = heap.insert_least()?;
        losers.extend(climb(heap, climber, meeting_rank)?);
    }
    for joined in meeting_rank..rank {
        round(heap, |played| played.rank == joined)?;
    }
    // Each borrowed tree hangs just below the lowest climbers, so no step reaches the root's child.
    cut_latest_first(heap, losers)?;
    for spare in spares {
        heap.make_least(spare)?;
        delete_least_leaf(heap, |_| false)?;
    }
    Ok(())
}

/// Takes the least item, a leaf, up to the rank `goal`. Returns the losers of the matches that stay, oldest first.
fn climb<P: Rules>(heap: &mut Sandbox<'_, P>, climber: Id, goal: Rank) -> Result<Vec<Id>> {
    let mut losers = Vec::new();
    for rank in 0..goal {
        // One other winner goes up with the climber, so that the next rank has an even number of trees too.
        let mut needs_escort = rank + 1 < goal;
        losers.extend(round(heap, |played| {
            played.winner == climber || (played.rank == rank && std::mem::take(&mut needs_escort))
        })?);
    }
    Ok(losers)
}

/// Runs a round, and undoes all matches but those to `keep`. Returns the losers of those.
fn round<P: Rules>(heap: &mut Sandbox<'_, P>, keep: impl FnMut(LatestMatch) -> bool) -> Result<Vec<Id>> {
    heap.insert_least()?;
    delete_least_leaf(heap, keep)
}

/// Like [`round`], for a heap whose least item is a leaf that is no longer needed.
fn delete_least_leaf<P: Rules>(
    heap: &mut Sandbox<'_, P>,
    mut keep: impl FnMut(LatestMatch) -> bool,
) -> Result<Vec<Id>> {
    // The least item is the first root.
    let players = heap.roots().split_off(1);
    heap.delete_min()?;
    let mut losers = Vec::new();
    for player in players {
        // No tree plays twice, so a loser is still the ordered child of its winner.
        let winner = heap.arena()[player].parent;
        if winner == NIL {
            continue;
        }
        if keep(LatestMatch { winner, rank: heap.arena()[player].rank }) {
            losers.push(player);
        } else {
            heap.cut(player)?;
        }
    }
    Ok(losers)
}

fn cut_latest_first<P: Rules>(heap: &mut Sandbox<'_, P>, losers: Vec<Id>) -> Result<()> {
    losers.into_iter().rev().try_for_each(|loser| heap.cut(loser))
}
