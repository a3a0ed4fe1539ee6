//! A heap's rules as the auditor knows them: written out again from the paper, not borrowed from the heap.

use super::reading::Reading;
use super::snapshot::{ShownMatch, Snapshot};
use crate::heap::event::OpKind;
use crate::heap::variants::rule::RankRule;

/// A match that the auditor has played by hand.
#[derive(Clone, Copy)]
pub struct PlayedMatch {
    /// The two roots.
    pub roots: ShownMatch,
    /// The winner's rank before it.
    pub winner_rank: i64,
    /// The loser's rank before it.
    pub loser_rank: i64,
}

impl PlayedMatch {
    /// Whether the two ranks differed.
    pub fn is_unfair(&self) -> bool {
        self.winner_rank != self.loser_rank
    }
}

/// What the auditor holds one heap of half trees to.
pub trait Specification {
    /// The rank that is due to a non-root whose children have ranks `ord` and `unord`.
    fn due_rank(&self, ord: i64, unord: i64) -> i64;

    /// Whether a non-root's children may have these rank differences.
    fn allows_differences(&self, ord_diff: i64, unord_diff: i64) -> bool;

    /// Whether a non-root with this rank stands outside the rank rule, and counts as a missing child.
    fn is_unranked(&self, _rank: i64) -> bool {
        false
    }

    /// Links two roots by hand, and gives the loser its rank. `op` is the part of an operation that the match is in.
    fn link(&self, forest: &mut Snapshot, ShownMatch { winner, loser }: ShownMatch, _op: OpKind) {
        let due = self.due_rank(forest.rank(forest.ord[loser]), forest.rank(forest.ord[winner]));
        forest.link(winner, loser);
        forest.ranks[loser] = due;
    }

    /// Where the rules leave the links open, makes a forest follow the later one. Returns what else differs.
    fn align(&self, _forest: &mut Snapshot, _later: &Snapshot) -> Vec<String> {
        Vec::new()
    }

    /// The fewest items that the size lemma allows a half tree of this rank.
    fn least_size(&self, rank: i64) -> i64;

    /// What else a snapshot of this heap must satisfy.
    fn own_structure(&self, _snapshot: &Snapshot) -> Vec<Reading> {
        Vec::new()
    }

    /// What else is measured of a delete-min.
    fn own_deletion(&self, _played: &[PlayedMatch]) -> Vec<Reading> {
        Vec::new()
    }

    /// Where the pairs that met among `trees`, all of one rank, break this heap's order of matches.
    /// `rival` gives the tree that one has met. The disassembly's trees come first, in order.
    fn breach_of_order(
        &self,
        _snapshot: &Snapshot,
        _trees: &[usize],
        _rival: &dyn Fn(usize) -> Option<usize>,
    ) -> Option<String> {
        None
    }
}

/// The rank that the paper's rank-decrease step gives a non-root whose children have ranks `ord` and `unord`.
pub fn step_rank(rule: RankRule, ord: i64, unord: i64) -> i64 {
    // A child that leads by the number of its sibling, or more, passes its own rank on.
    if unord >= ord + i64::from(rule.ord_diff) {
        unord
    } else if ord >= unord + i64::from(rule.unord_diff) {
        ord
    } else {
        ord.max(unord) + 1
    }
}

/// Whether the rank rule allows a non-root's children these rank differences.
pub fn obeys_rule(rule: RankRule, ord_diff: i64, unord_diff: i64) -> bool {
    let allows = |own: i64, limit: i32, sibling: i64| match sibling {
        0 => own >= limit.into(),
        1 => (1..=limit.into()).contains(&own),
        _ => false,
    };
    allows(ord_diff, rule.ord_diff, unord_diff) || allows(unord_diff, rule.unord_diff, ord_diff)
}

/// The fewest items of a half tree of this rank. That is 2^rank for type 1 (Lemma 1), and F(rank + 2) for type 2
/// (Lemma 2).
pub fn size_by_lemma(rule: RankRule, rank: i64) -> i64 {
    // The sizes at the last three ranks, the highest first. Rank 60 needs more items than any snapshot has.
    let mut sizes = [1i64; RankRule::LARGEST as usize];
    for _ in 0..rank.clamp(0, 60) {
        let next = sizes[0] + sizes[rule.larger() as usize - 1];
        sizes = [next, sizes[0], sizes[1]];
    }
    sizes[0]
}

/// F(rank + 2): 1, 2, 3, 5, 8 and so on.
pub fn fibonacci_size(rank: i64) -> i64 {
    size_by_lemma(RankRule::TYPE2, rank)
}
