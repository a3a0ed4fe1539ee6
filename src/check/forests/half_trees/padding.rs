//! Any forest of half trees as a trace of legal operations.
//!
//! A half tree is its root's earlier half tree matched with its child's. Where their ranks differ,
//! the lower is first padded with spare items, which are deleted leaf by leaf after the match. A
//! padding has fewer than 2^rank items, and 2^rank is at most n under type 1 and n^1.45 under
//! type 2, so the trace has O(n^2.45) lines; for a deep tree of low rank it is linear.

use crate::check::forests::blueprint::{Blueprint, Flag};
use crate::check::forests::growing_trees::{GrowingTrees, spare_name};
use crate::check::forests::test_case::{insert_least, run_matches};
use crate::error::Result;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::variants::rule::Ranking;
use crate::trace::{Name, Op, Sink};

struct Builder<'a> {
    growing_trees: GrowingTrees<'a>,
    ranking: Ranking,
    /// Whether a meld plays the match itself, whatever the ranks.
    matches_on_meld: bool,
}

impl Builder<'_> {
    fn link(&mut self, winner: Id, loser: Id) -> Result<()> {
        let winner_rank = self.growing_trees.rank_so_far(winner)?;
        let loser_rank = self.growing_trees.rank_so_far(loser)?;
        let heap = self.growing_trees.heap_of(winner);
        let other = self.growing_trees.heap_of(loser);
        if self.matches_on_meld {
            return (self.growing_trees.sink)(Op::Meld { heap, other });
        }
        let lower = if winner_rank < loser_rank { &heap } else { &other };
        let spares = self.insert_spares(lower, winner_rank, loser_rank)?;
        // The spares rise one rank a pass, and the real tree joins in at its own.
        let passes = if spares > 0 { winner_rank.max(loser_rank) } else { 0 };
        for _ in 0..passes {
            run_matches(lower, 0, self.growing_trees.sink)?;
        }
        (self.growing_trees.sink)(Op::Meld { heap: heap.clone(), other })?;
        run_matches(&heap, 0, self.growing_trees.sink)?;
        self.growing_trees.set_rank(winner, self.ranking.rank(loser_rank - 1, winner_rank - 1) + 1);
        self.delete_spares(spares)
    }

    /// Inserts the items that take a tree from the lower of two ranks to the higher. Returns their number.
    fn insert_spares(&mut self, heap: &Name, one_rank: Rank, other_rank: Rank) -> Result<u64> {
        let spares = (1u64 << one_rank).abs_diff(1 << other_rank);
        self.growing_trees.insert_spares(heap, 0..spares)?;
        Ok(spares)
    }

    /// The largest key left has no ordered child, so deleting it frees no trees to match.
    fn delete_spares(&mut self, spares: u64) -> Result<()> {
        (0..spares)
            .rev()
            .try_for_each(|index| (self.growing_trees.sink)(Op::Delete { item: spare_name(index) }))
    }

    /// A fair match in the one-tree heap. Trees meet fairly only when a least item that has beaten them is deleted.
    fn link_under_least(&mut self, winner: Id, loser: Id) -> Result<()> {
        let winner_rank = self.growing_trees.rank_so_far(winner)?;
        let loser_rank = self.growing_trees.rank_so_far(loser)?;
        let heap = self.growing_trees.heap_of(winner);
        let other = self.growing_trees.heap_of(loser);
        let mut spares = 0;
        if winner_rank != loser_rank {
            let lower = if winner_rank < loser_rank { &heap } else { &other };
            insert_least(lower, 0, self.growing_trees.sink)?;
            spares = self.insert_spares(lower, winner_rank, loser_rank)?;
            (self.growing_trees.sink)(Op::DeleteMin { heap: lower.clone() })?;
        }
        insert_least(&heap, 0, self.growing_trees.sink)?;
        (self.growing_trees.sink)(Op::Meld { heap: heap.clone(), other })?;
        (self.growing_trees.sink)(Op::DeleteMin { heap })?;
        self.growing_trees.set_rank(winner, self.ranking.rank(loser_rank - 1, winner_rank - 1) + 1);
        self.delete_spares(spares)
    }

    /// Completes a node's tree in the one-tree heap, once those of its losers are complete.
    fn play_all_matches_of(&mut self, winner: Id) -> Result<()> {
        let (unfair, fair): (Vec<Id>, Vec<Id>) = self
            .growing_trees
            .blueprint
            .beaten_by(winner)
            .partition(|&loser| self.growing_trees.blueprint.has(loser, Flag::UnfairLoser));
        // Fair losers join the top of the path, and unfair ones the bottom.
        fair.into_iter().rev().try_for_each(|loser| self.link_under_least(winner, loser))?;
        unfair.into_iter().try_for_each(|loser| self.link(winner, loser))
    }
}

/// See [`Forests::build`](crate::check::forests::Forests::build).
pub fn build(blueprint: &Blueprint, ranking: Ranking, matches_on_meld: bool, sink: Sink<'_>) -> Result<()> {
    let lost_to = blueprint.lost_to();
    let mut builder = Builder { growing_trees: GrowingTrees::new(blueprint, sink), ranking, matches_on_meld };
    for node in blueprint.ids() {
        if matches!(ranking, Ranking::UnfairLosersLast) {
            builder.play_all_matches_of(node)?;
        } else if lost_to[node as usize] != NIL {
            builder.link(lost_to[node as usize], node)?;
        }
    }
    builder.growing_trees.meld_roots()
}
