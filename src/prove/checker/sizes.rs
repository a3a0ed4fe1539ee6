//! The size lemma, on which every logarithm in a bound rests.

use super::rules::SizeGrowth;
use crate::accountant::claims::bound::Term;

/// The fewest items that the lemma allows a tree of this rank.
fn least(SizeGrowth(lag): SizeGrowth, rank: i32) -> i128 {
    let mut sizes = vec![1];
    for next in 1..=rank {
        sizes.push(sizes[next as usize - 1] + sizes[(next - lag).max(0) as usize]);
    }
    sizes[sizes.len() - 1]
}

/// The term that no rank exceeds, if the lemma holds of trees that split in these ways.
///
/// The induction is on the number of items. A single item has rank 0, and any other tree has the items of its two
/// parts. Higher ranks split as those in the window do, and the sizes keep their recurrence.
pub fn bound_on_ranks(growth: SizeGrowth, splits: &[[i32; 3]]) -> Option<Term> {
    let least = |rank: i32| least(growth, rank);
    let lemma_holds = splits.iter().all(|&[whole, one, other]| least(whole) <= least(one) + least(other));
    // The same term bounds the ranks in use, as one item and trees of t ranks are as many as a tree of rank t.
    let highest = splits.iter().map(|split| split[0]).max()?;
    let counts_ranks = (0..=highest).all(|ranks| least(ranks) <= 1 + (0..ranks).map(least).sum::<i128>());
    // The first two sorts of sizes are at least 2^rank and phi^rank: 1 and 2 are, and the powers obey the same
    // recurrence. So `max_rank` is at most that logarithm of n.
    (lemma_holds && counts_ranks).then_some(match growth {
        SizeGrowth::DOUBLING => Term::LgN,
        SizeGrowth::FIBONACCI => Term::LogPhiN,
        _ => Term::MaxRank,
    })
}
