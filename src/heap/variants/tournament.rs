//! The balanced tournaments of Section 2: one half tree, whose cost is counted in comparisons.

use super::chosen_pairs;
use super::rule::Ranking;
use crate::heap::arena::{Id, Rank};
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;

/// A balanced tournament: it plays a fair match whenever it can, and unfair ones until one tree is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tournament {
    /// The most that the winner of an unfair match rises toward its loser's rank.
    pub rise: Rank,
}

impl Tournament {
    /// How its matches set ranks.
    pub fn ranking(self) -> Ranking {
        Ranking::RisingBy(self.rise)
    }

    /// A match of two roots of any ranks, whose keys have been compared. Returns the winner.
    fn beat<K: Ord, V, O: Listen<K>>(self, forest: &mut Forest<K, V, O>, winner: Id, loser: Id) -> Id {
        let rank = self.ranking().rank(forest.arena[loser].rank - 1, forest.arena[winner].rank - 1);
        forest.link(winner, loser, rank);
        forest.arena[winner].unord = winner;
        forest.emit(Event::Matched { winner, loser });
        winner
    }
}

impl Rules for Tournament {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        chosen_pairs::play_until_ranks_differ(pass);
        let Some(mut leader) = pass.take_unmatched() else { return };
        while let Some(rival) = pass.take_unmatched() {
            leader = if pass.forest.less(rival, leader) {
                self.beat(pass.forest, rival, leader)
            } else {
                self.beat(pass.forest, leader, rival)
            };
        }
        pass.output(leader);
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, first: Id, other: Id) -> Id {
        self.beat(forest, first, other)
    }

    /// A tournament has no key decrease, and no trace with one is run on it.
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.cut_and_repair(node, |ord, unord| self.ranking().rank(ord, unord));
    }
}
