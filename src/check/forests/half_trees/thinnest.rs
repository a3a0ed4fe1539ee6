//! The subtrees with the fewest nodes, from which the size lemma's witnesses and the adversaries are built.

use crate::accountant::shape::Kind;
use crate::check::forests::blueprint::Blueprint;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::variants::rule::RankRule;

impl RankRule {
    /// The kind of the top node of the thinnest subtree of a rank. That of rank 0 is a leaf.
    pub fn thinnest_kind(self, rank: Rank) -> Kind {
        if self.is_relaxed() && rank > 0 { Kind::Other } else { Kind::OneOne }
    }

    /// The ranks of the ordered and the unordered child in the thinnest subtree of this rank and kind.
    fn thinnest_children(self, rank: Rank, kind: Kind) -> (Rank, Rank) {
        if kind != Kind::Other || rank < self.lowest_uneven_rank() {
            (rank - 1, rank - 1)
        } else if self.thinnest_kind(rank) == Kind::Other {
            // The child that may lie further below does so.
            let lower = (rank - self.larger()).max(-1);
            if self.ord_diff >= self.unord_diff { (lower, rank - 1) } else { (rank - 1, lower) }
        } else if self.ord_diff == 1 {
            // Only a 0-child makes it no 1,1-node, and the sibling of that can be missing.
            (-1, rank)
        } else {
            (rank, -1)
        }
    }
}

/// Adds a subtree with the fewest nodes for its rank and kind. It is a leaf if the rule has no other node of rank 0.
pub fn smallest(blueprint: &mut Blueprint, rule: RankRule, rank: Rank, kind: Kind) -> Id {
    if rank < 0 {
        return NIL;
    }
    let (ord_rank, unord_rank) = rule.thinnest_children(rank, kind);
    let ord = smallest(blueprint, rule, ord_rank, rule.thinnest_kind(ord_rank));
    let unord = smallest(blueprint, rule, unord_rank, rule.thinnest_kind(unord_rank));
    blueprint.node(ord, unord)
}

/// Adds a perfect subtree.
pub fn perfect(blueprint: &mut Blueprint, rank: Rank) -> Id {
    smallest(blueprint, RankRule::TYPE1, rank, Kind::OneOne)
}
