//! The subtrees with the fewest nodes, from which the size lemma's witnesses and the adversaries are built.

use crate::accountant::shape::Kind;
use crate::check::forests::blueprint::Blueprint;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::variants::rule::RankRule;

impl RankRule {
    /// The kind of the top node of the thinnest subtree of a positive rank.
    pub fn thinnest_kind(self) -> Kind {
        match self {
            Self::Type1 => Kind::OneOne,
            Self::Type2 => Kind::Other,
        }
    }
}

/// Adds a subtree with the fewest nodes for its rank and kind. Under type 2 a subtree of rank 0 is a leaf.
pub fn smallest(blueprint: &mut Blueprint, rule: RankRule, rank: Rank, kind: Kind) -> Id {
    if rank < 0 {
        return NIL;
    }
    let (ord_rank, unord_rank) = match (kind, rule) {
        (Kind::Other, RankRule::Type1) => (-1, rank),
        (Kind::Other, RankRule::Type2) if rank > 0 => (rank - 2, rank - 1),
        (Kind::Other, RankRule::Type2) | (Kind::OneOne | Kind::Missing, _) => (rank - 1, rank - 1),
    };
    let ord = smallest(blueprint, rule, ord_rank, rule.thinnest_kind());
    let unord = smallest(blueprint, rule, unord_rank, rule.thinnest_kind());
    blueprint.node(ord, unord)
}

/// Adds a perfect subtree.
pub fn perfect(blueprint: &mut Blueprint, rank: Rank) -> Id {
    smallest(blueprint, RankRule::Type1, rank, Kind::OneOne)
}
