//! The heap.

use crate::accountant::account::Account;
use crate::accountant::books::half_trees::HalfTreeBooks;
use crate::accountant::shape;
use crate::accountant::steps::tournament::TournamentProof;
use crate::accountant::steps::{ProofSteps, half_trees as measures, tournament as proof};
#[cfg(feature = "harness")]
use crate::check::auditor::common::Auditor;
#[cfg(feature = "harness")]
use crate::check::forests::blueprint::Blueprint;
#[cfg(feature = "harness")]
use crate::check::forests::test_case::Forests;
use crate::family::chosen_pairs;
use crate::family::half_tree::heap::{CostModel, HalfTreeHeap, Labels};
use crate::family::half_tree::rule::RankRule;
use crate::family::interface::{Family, Profile, Vocabulary};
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
    /// A match of two roots of any ranks, whose keys have been compared. Returns the winner.
    fn beat<K: Ord, V, O: Listen<K>>(self, forest: &mut Forest<K, V, O>, winner: Id, loser: Id) -> Id {
        let rank = self.rank(forest.arena[loser].rank - 1, forest.arena[winner].rank - 1);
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
        forest.cut_and_repair(node, |ord, unord| self.rank(ord, unord));
    }
}

impl HalfTreeHeap for Tournament {
    /// The unordered child comes from the winner's side of the match, and the ordered one from the loser's.
    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        if ord == unord { RankRule::Type1.rank(ord, unord) } else { ord.clamp(unord, unord + self.rise) }
    }

    fn proofs(&self) -> &'static [&'static dyn ProofSteps] {
        &[&TournamentProof]
    }

    fn labels(&self) -> Labels {
        Labels::None
    }

    fn cost_model(&self) -> CostModel {
        CostModel::Comparisons
    }

    #[cfg(feature = "harness")]
    fn rule_of_trees(&self) -> RankRule {
        RankRule::Type1
    }

    #[cfg(feature = "harness")]
    fn can_have(&self, blueprint: &Blueprint) -> bool {
        blueprint.roots.len() <= 1
    }
}

impl Family for Tournament {
    type Books = HalfTreeBooks;

    fn open_books(&self, account: &Account) -> HalfTreeBooks {
        HalfTreeBooks::new(*self, account)
    }

    fn with_parameter(&self, rise: i32) -> Option<Self> {
        (0..=64).contains(&rise).then_some(Self { rise })
    }

    fn profile(&self) -> Profile {
        Profile { has_decrease_key: false, matches_on_meld: true, ..Profile::USUAL }
    }

    fn vocabulary(&self) -> Vocabulary {
        shape::vocabulary(&[measures::MEASURES, proof::MEASURES])
    }

    fn shapes(&self) -> Vec<(u8, String)> {
        shape::described_shapes(|ord, unord| self.rank(ord, unord))
    }

    #[cfg(feature = "harness")]
    fn auditor(&self) -> &dyn Auditor {
        self
    }

    #[cfg(feature = "harness")]
    fn forests(&self) -> &dyn Forests {
        self
    }
}
