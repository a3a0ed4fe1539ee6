//! Any forest of half trees as a trace of legal operations.
//!
//! A half tree is its root's earlier half tree matched with its child's. Where their ranks differ,
//! the lower is first padded with spare items, which are deleted leaf by leaf after the match. A
//! padding has fewer than 2^rank items, and 2^rank is at most n under type 1 and n^1.45 under
//! type 2, so the trace has O(n^2.45) lines; for a deep tree of low rank it is linear.

use compact_str::format_compact;

use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::test_case::{insert_least, item_name, run_matches};
use crate::error::Result;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::variants::rule::Ranking;
use crate::trace::{MAIN, Name, Op, Sink};

struct Builder<'a> {
    blueprint: &'a Blueprint,
    ranking: Ranking,
    /// Whether a meld plays the match itself, whatever the ranks.
    matches_on_meld: bool,
    /// By node, the rank of its half tree so far; `None` until it is inserted.
    ranks: Vec<Option<Rank>>,
    /// A key above all of the blueprint's, for the spare items.
    above_all: u64,
    sink: Sink<'a>,
}

impl Builder<'_> {
    /// Each half tree grows in a heap of its own, so that nothing else can be matched with it.
    fn heap_of(&self, node: Id) -> Name {
        if self.blueprint.roots.first() == Some(&node) { MAIN } else { format_compact!("h{node}") }
    }

    /// The rank of a node's half tree so far. The node is inserted when it is first asked about.
    fn rank_so_far(&mut self, node: Id) -> Result<Rank> {
        if self.ranks[node as usize].is_none() {
            let heap = self.heap_of(node);
            if heap != MAIN {
                (self.sink)(Op::MakeHeap { heap: heap.clone() })?;
            }
            (self.sink)(Op::Insert {
                item: item_name(node),
                key: self.blueprint.keys[node as usize].into(),
                heap,
            })?;
        }
        Ok(*self.ranks[node as usize].get_or_insert(0))
    }

    fn link(&mut self, winner: Id, loser: Id) -> Result<()> {
        let winner_rank = self.rank_so_far(winner)?;
        let loser_rank = self.rank_so_far(loser)?;
        let heap = self.heap_of(winner);
        let other = self.heap_of(loser);
        if self.matches_on_meld {
            return (self.sink)(Op::Meld { heap, other });
        }
        let lower = if winner_rank < loser_rank { &heap } else { &other };
        let spares = self.insert_spares(lower, winner_rank, loser_rank)?;
        // The spares rise one rank a pass, and the real tree joins in at its own.
        let passes = if spares > 0 { winner_rank.max(loser_rank) } else { 0 };
        for _ in 0..passes {
            run_matches(lower, 0, self.sink)?;
        }
        (self.sink)(Op::Meld { heap: heap.clone(), other })?;
        run_matches(&heap, 0, self.sink)?;
        self.ranks[winner as usize] = Some(self.ranking.rank(loser_rank - 1, winner_rank - 1) + 1);
        self.delete_spares(spares)
    }

    /// Inserts the items that take a tree from the lower of two ranks to the higher. Returns their number.
    fn insert_spares(&mut self, heap: &Name, one_rank: Rank, other_rank: Rank) -> Result<u64> {
        let spares = (1u64 << one_rank).abs_diff(1 << other_rank);
        for index in 0..spares {
            let key = (self.above_all + index).into();
            (self.sink)(Op::Insert { item: spare_name(index), key, heap: heap.clone() })?;
        }
        Ok(spares)
    }

    /// The largest key left has no ordered child, so deleting it frees no trees to match.
    fn delete_spares(&mut self, spares: u64) -> Result<()> {
        (0..spares).rev().try_for_each(|index| (self.sink)(Op::Delete { item: spare_name(index) }))
    }

    /// A fair match in the one-tree heap. Trees meet fairly only when a least item that has beaten them is deleted.
    fn link_under_least(&mut self, winner: Id, loser: Id) -> Result<()> {
        let winner_rank = self.rank_so_far(winner)?;
        let loser_rank = self.rank_so_far(loser)?;
        let heap = self.heap_of(winner);
        let other = self.heap_of(loser);
        let mut spares = 0;
        if winner_rank != loser_rank {
            let lower = if winner_rank < loser_rank { &heap } else { &other };
            insert_least(lower, 0, self.sink)?;
            spares = self.insert_spares(lower, winner_rank, loser_rank)?;
            (self.sink)(Op::DeleteMin { heap: lower.clone() })?;
        }
        insert_least(&heap, 0, self.sink)?;
        (self.sink)(Op::Meld { heap: heap.clone(), other })?;
        (self.sink)(Op::DeleteMin { heap })?;
        self.ranks[winner as usize] = Some(self.ranking.rank(loser_rank - 1, winner_rank - 1) + 1);
        self.delete_spares(spares)
    }

    /// Completes a node's tree in the one-tree heap, once those of its losers are complete.
    fn play_all_matches_of(&mut self, winner: Id) -> Result<()> {
        let (unfair, fair): (Vec<Id>, Vec<Id>) =
            self.blueprint.beaten_by(winner).partition(|&loser| self.blueprint.is_marked(loser));
        // Fair losers join the top of the path, and unfair ones the bottom.
        fair.into_iter().rev().try_for_each(|loser| self.link_under_least(winner, loser))?;
        unfair.into_iter().try_for_each(|loser| self.link(winner, loser))
    }
}

fn spare_name(index: u64) -> Name {
    format_compact!("s{index}")
}

/// See [`Forests::build`](crate::check::forests::Forests::build).
pub fn build(blueprint: &Blueprint, ranking: Ranking, matches_on_meld: bool, sink: Sink<'_>) -> Result<()> {
    let lost_to = blueprint.lost_to();
    let above_all = blueprint.keys.iter().max().map_or(0, |&key| u64::from(key)) + 1;
    let mut builder =
        Builder { blueprint, ranking, matches_on_meld, ranks: vec![None; lost_to.len()], above_all, sink };
    for node in blueprint.ids() {
        if matches!(ranking, Ranking::UnfairLosersLast) {
            builder.play_all_matches_of(node)?;
        } else if lost_to[node as usize] != NIL {
            builder.link(lost_to[node as usize], node)?;
        }
    }
    let Some((&first, others)) = blueprint.roots.split_first() else { return Ok(()) };
    builder.rank_so_far(first)?;
    // A meld puts the other list right after the first root.
    for &root in others.iter().rev() {
        builder.rank_so_far(root)?;
        let other = builder.heap_of(root);
        (builder.sink)(Op::Meld { heap: MAIN, other })?;
    }
    Ok(())
}
