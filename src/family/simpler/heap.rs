//! The heaps of Section 4. They are type-1 heaps in everything but their key decreases.

use super::key_decreases;
use crate::accountant::account::Account;
use crate::accountant::books::half_trees::HalfTreeBooks;
use crate::accountant::claims::measure::measures;
use crate::accountant::shape;
use crate::accountant::steps::rank_pairing::{fresh_first, red_first};
use crate::accountant::steps::{ProofSteps, half_trees as measures};
#[cfg(feature = "harness")]
use crate::check::auditor::common::Auditor;
#[cfg(feature = "harness")]
use crate::check::forests::test_case::Forests;
use crate::family::chosen_pairs;
use crate::family::half_tree::heap::{HalfTreeHeap, Labels};
use crate::family::half_tree::rule::RankRule;
use crate::family::interface::{Family, Profile, Vocabulary};
use crate::family::rank_pairing::TYPE1_PROOFS;
use crate::heap::arena::{Id, Rank};
use crate::heap::event::Listen;
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;

/// A heap with a simpler key decrease.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Simpler {
    /// Rank differences are at most this, the paper's b, and may be negative.
    BoundedDifferences(Rank),
    /// A key decrease runs at most this many type-1 steps: the paper's d.
    LocalRanks(Rank),
    /// It runs a step at each node within this many parent or ordered-ancestor pointers.
    LocalRanksAncestors(Rank),
}

impl Rules for Simpler {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        chosen_pairs::play_one_pass(pass);
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        match *self {
            Self::BoundedDifferences(most) => key_decreases::detach_bounded(forest, node, most),
            Self::LocalRanks(steps) => key_decreases::detach_local(forest, node, steps),
            Self::LocalRanksAncestors(reach) => key_decreases::detach_with_ancestors(forest, node, reach),
        }
    }
}

impl HalfTreeHeap for Simpler {
    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        RankRule::Type1.rank(ord, unord)
    }

    fn allows_rank(&self, rank: Rank, ord: Rank, unord: Rank) -> bool {
        match *self {
            Self::BoundedDifferences(most) => rank <= ord.min(unord) + most,
            Self::LocalRanks(_) | Self::LocalRanksAncestors(_) => rank == self.rank(ord, unord),
        }
    }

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
}

measures! {
    after fresh_first::MEASURES;

    STAGE_SIZE = "construction.tree-size", Count in Construction:
        "a half tree's items at the end of a construction, less the limit";
    STAGE_TREES = "construction.tree-count", Count in Construction:
        "the half trees at the end of a construction, less n / 2^(d+1) rounded down";
    STAGE_SPARE = "construction.spare-trees", Count in Construction:
        "the half trees at the end of a construction, less n / 2^(d+1) rounded down, less d + 1";
    RANKS_AMISS = "construction.capped-ranks", Count in Construction:
        "the number of ranks that do not have exactly one tree when the construction ends";
}

impl Family for Simpler {
    type Books = HalfTreeBooks;

    fn open_books(&self, account: &Account) -> HalfTreeBooks {
        HalfTreeBooks::new(*self, account)
    }

    fn with_parameter(&self, value: i32) -> Option<Self> {
        match (self, value) {
            (Self::BoundedDifferences(_), 1..=64) => Some(Self::BoundedDifferences(value)),
            (Self::LocalRanks(_), 0..=64) => Some(Self::LocalRanks(value)),
            (Self::LocalRanksAncestors(_), 0..=8) => Some(Self::LocalRanksAncestors(value)),
            _ => None,
        }
    }

    fn profile(&self) -> Profile {
        // A rank that a key decrease leaves too high depends on the history, not on the tree.
        Profile { shape_fixes_ranks: false, ..Profile::USUAL }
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
