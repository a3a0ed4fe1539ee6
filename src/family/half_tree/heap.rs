//! What a family of half trees tells the code in this folder.

use std::panic::RefUnwindSafe;

#[cfg(feature = "harness")]
use super::rule::RankRule;
use crate::accountant::steps::ProofSteps;
use crate::accountant::tags::{Color, Status};
#[cfg(feature = "harness")]
use crate::check::forests::blueprint::Blueprint;
use crate::family::interface::Family;
use crate::heap::arena::Rank;

/// A heap of half trees.
pub trait HalfTreeHeap: Family + Send + RefUnwindSafe {
    /// The rank that a match gives its loser, a non-root whose children have these ranks.
    fn rank(&self, ord: Rank, unord: Rank) -> Rank;

    /// Whether a non-root may have this rank above children of those.
    fn allows_rank(&self, rank: Rank, ord: Rank, unord: Rank) -> bool {
        rank == self.rank(ord, unord)
    }

    /// The proofs whose steps can be checked on it.
    fn proofs(&self) -> &'static [&'static dyn ProofSteps];

    /// Which of a node's tags its analysis uses.
    fn labels(&self) -> Labels;

    /// What its costs count.
    fn cost_model(&self) -> CostModel {
        CostModel::ScaledTime
    }

    /// The rule whose thinnest and random trees are built for it.
    #[cfg(feature = "harness")]
    fn rule_of_trees(&self) -> RankRule;

    /// Whether all of its trees are perfect.
    #[cfg(feature = "harness")]
    fn has_only_perfect_trees(&self) -> bool {
        false
    }

    /// Whether operations can lead to this forest. With key decreases they can lead to any.
    #[cfg(feature = "harness")]
    fn can_have(&self, _blueprint: &Blueprint) -> bool {
        true
    }
}

/// What a cost counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CostModel {
    /// h/2 for a delete-min, the steps of a key decrease, and for the rest 1 and one more for each match.
    ScaledTime,
    /// Comparisons of keys.
    Comparisons,
}

/// Which of a node's tags an analysis uses.
#[derive(Clone, Copy)]
pub enum Labels {
    /// Green, yellow and red.
    Colors,
    /// Good and bad.
    Statuses,
    /// Neither.
    None,
}

impl Labels {
    /// The word that a picture writes on a node.
    pub fn of(self, color: Color, status: Status) -> &'static str {
        match self {
            Self::Colors => color.name(),
            Self::Statuses => status.name(),
            Self::None => "",
        }
    }

    /// Whether a node is bad, where that is what counts, or else red.
    pub fn is_costly(self, color: Color, status: Status) -> bool {
        match self {
            Self::Statuses => status == Status::Bad,
            Self::Colors | Self::None => color == Color::Red,
        }
    }
}
