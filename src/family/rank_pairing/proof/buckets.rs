//! The matches of a delete-min, one rank at a time.
//!
//! Each half tree costs 1/2. A pair that can occur any number of times must pay for its two trees.
//! What is left at a rank is at most one other pair and one tree that plays no match.
//!
//! In a multipass heap a winner plays again, so a match need pay only for its loser, and what is left at
//! a rank is one tree.

use super::form::Form;
use super::form::Symbol::{Half, PerRank, Weight};
use crate::family::half_tree::shape::{Kind, Shape};
use crate::family::rank_pairing::heap::{MatchOrder, RankPairing};
use crate::family::tags::Color;

/// A match between two roots of one rank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// The winner's shape before it.
    pub winner: Shape,
    /// The loser's.
    pub loser: Shape,
}

/// The shapes of roots of positive rank.
fn roots() -> impl Iterator<Item = Shape> + Clone {
    let children = [Kind::OneOne, Kind::Other];
    children.map(Shape::stale_root).into_iter().chain(children.map(Shape::fresh_root))
}

impl Pair {
    /// Every match.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let single = Shape::stale_root(Kind::Missing);
        let positive = roots().flat_map(|winner| roots().map(move |loser| Self { winner, loser }));
        std::iter::once(Self { winner: single, loser: single }).chain(positive)
    }

    /// How many of the two are red.
    pub fn reds(self) -> usize {
        [self.winner, self.loser].iter().filter(|root| root.color() == Color::Red).count()
    }

    /// Whether the order of matches lets one delete-min have any number of these at one rank.
    pub fn repeats(self, heap: RankPairing) -> bool {
        if heap.order == MatchOrder::FreshFirst {
            return self.winner.is_fresh() == self.loser.is_fresh();
        }
        heap.order != MatchOrder::RedFirst || self.reds() != 1
    }

    /// The change in potential, with the cost of the trees that leave the pass by this match.
    pub fn paying(self, heap: RankPairing) -> Form {
        self.form(if heap.order == MatchOrder::Multipass { 1 } else { 2 })
    }

    /// The change in potential, with `half_cost` halves added.
    pub fn form(self, half_cost: i32) -> Form {
        let loser = Shape::child(1, (0, self.loser.ord_kind()), (0, self.winner.ord_kind()));
        let after = [
            (Weight(Shape::stale_root(Kind::OneOne)), 1),
            (Weight(loser), 1),
            (PerRank, 1),
            (Half, half_cost),
        ];
        after.into_iter().chain([(Weight(self.winner), -1), (Weight(self.loser), -1)]).collect()
    }
}

fn describe(root: Shape) -> String {
    let child = ["no child", "a 1,1-child", "another child"][root.ord_kind() as usize];
    format!("a {} root with {child}", if root.is_fresh() { "fresh" } else { "stale" })
}

impl std::fmt::Display for Pair {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} beats {}", describe(self.winner), describe(self.loser))
    }
}

/// What can be left at one positive rank once the pairs that repeat are set aside.
#[derive(Clone, Copy, Debug)]
pub struct Rest {
    pair: Option<Pair>,
    idle: Shape,
}

impl Rest {
    /// Every case. Those with no idle tree cost less than with a stale one, and are left out.
    pub fn all(heap: RankPairing) -> Vec<Self> {
        let mut all = Vec::from_iter(roots().map(|idle| Self { pair: None, idle }));
        for pair in Pair::all().filter(|pair| !pair.repeats(heap)) {
            // That pair used up the last root of the sort that goes first.
            let goes_later = |idle: &Shape| {
                if heap.order == MatchOrder::FreshFirst {
                    !idle.is_fresh()
                } else {
                    idle.color() != Color::Red
                }
            };
            all.extend(roots().filter(goes_later).map(|idle| Self { pair: Some(pair), idle }));
        }
        all
    }

    /// The children of its fresh roots.
    pub fn fresh(self) -> Vec<Kind> {
        let roots = self.pair.into_iter().flat_map(|pair| [pair.winner, pair.loser]).chain([self.idle]);
        roots.filter(|root| root.is_fresh()).map(|root| root.ord_kind()).collect()
    }

    /// Whether it can happen at a rank whose last fresh root, if known, has this child.
    pub fn fits(self, last: Option<Kind>) -> bool {
        last.is_none_or(|last| self.fresh().iter().all(|&child| child == last))
    }

    /// Its cost and its change in potential.
    pub fn form(self) -> Form {
        let stale = Shape::stale_root(self.idle.ord_kind());
        let idle = Form::from_iter([(Half, 1), (Weight(stale), 1), (Weight(self.idle), -1)]);
        [idle, self.pair.map(|pair| pair.form(2)).unwrap_or_default()].iter().sum()
    }
}

impl std::fmt::Display for Rest {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.pair.iter().try_for_each(|pair| write!(f, "{pair}, and "))?;
        write!(f, "{} plays no match", describe(self.idle))
    }
}
