//! The heaps.

use crate::accountant::account::Account;
use crate::accountant::books::half_trees::HalfTreeBooks;
use crate::accountant::claims::measure::measures;
use crate::accountant::shape;
use crate::accountant::steps::rank_pairing::{fresh_first, red_first};
use crate::accountant::steps::{ProofSteps, half_trees as measures};
#[cfg(feature = "harness")]
use crate::check::auditor::common::Auditor;
#[cfg(feature = "harness")]
use crate::check::forests::blueprint::Blueprint;
#[cfg(feature = "harness")]
use crate::check::forests::test_case::Forests;
use crate::family::chosen_pairs;
use crate::family::half_tree::heap::{HalfTreeHeap, Labels};
use crate::family::half_tree::rule::RankRule;
use crate::family::interface::{Family, Profile, Vocabulary};
use crate::family::rank_pairing::TYPE1_PROOFS;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::Listen;
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;

/// A binomial queue, by when it plays its matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binomial {
    /// One pass of matches in a delete-min.
    OnePass,
    /// Matches in a delete-min until all ranks differ.
    Multipass,
    /// Matches after every operation until all ranks differ: the classical queue.
    Eager,
}

impl Rules for Binomial {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        match self {
            Self::OnePass => chosen_pairs::play_one_pass(pass),
            Self::Multipass | Self::Eager => chosen_pairs::play_until_ranks_differ(pass),
        }
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, mut first: Id, other: Id) -> Id {
        forest.splice(first, other);
        if *self == Self::Eager {
            // Opens the circle of roots into a list, for a pass in which no root is deleted.
            let waiting = std::mem::replace(&mut forest.arena[first].unord, NIL);
            let mut pass = Pass::new(forest, &mut first, waiting, NIL);
            pass.play_until_ranks_differ();
            pass.finish();
        }
        first
    }

    /// A binomial queue has no key decrease, and no trace with one is run on it.
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.cut_and_repair(node, |ord, unord| self.rank(ord, unord));
    }
}

impl HalfTreeHeap for Binomial {
    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        RankRule::Type1.rank(ord, unord)
    }

    /// It is a type-1 heap that never cuts, so the steps of those proofs can be claimed of it too.
    fn proofs(&self) -> &'static [&'static dyn ProofSteps] {
        TYPE1_PROOFS
    }

    fn labels(&self) -> Labels {
        Labels::None
    }

    #[cfg(feature = "harness")]
    fn rule_of_trees(&self) -> RankRule {
        RankRule::Type1
    }

    #[cfg(feature = "harness")]
    fn has_only_perfect_trees(&self) -> bool {
        true
    }

    #[cfg(feature = "harness")]
    fn can_have(&self, blueprint: &Blueprint) -> bool {
        let ranks = blueprint.ranks(self);
        let is_even = |node: Id| {
            let [ord, unord] = blueprint.children[node as usize];
            ranks[ord as usize] == ranks[unord as usize]
        };
        let root_ranks = std::collections::HashSet::<_>::from_iter(
            blueprint.roots.iter().map(|&root| ranks[root as usize]),
        );
        blueprint.ids().all(|node| blueprint.roots.contains(&node) || is_even(node))
            && (*self != Self::Eager || root_ranks.len() == blueprint.roots.len())
    }
}

measures! {
    after fresh_first::MEASURES;

    IMPERFECT = "trees.perfect", Count in Operation by Auditor:
        "the number of non-roots that are not 1,1-nodes";
}

impl Family for Binomial {
    type Books = HalfTreeBooks;

    fn open_books(&self, account: &Account) -> HalfTreeBooks {
        HalfTreeBooks::new(*self, account)
    }

    fn profile(&self) -> Profile {
        Profile { has_decrease_key: false, matches_on_meld: *self == Self::Eager, ..Profile::USUAL }
    }

    fn vocabulary(&self) -> Vocabulary {
        shape::vocabulary(&[measures::MEASURES, red_first::MEASURES, fresh_first::MEASURES, MEASURES])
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
