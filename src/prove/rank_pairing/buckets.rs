//! The matches of a delete-min, one rank at a time.
//!
//! Each half tree costs 1/2. A pair that can occur any number of times must pay for its two trees.
//! What is left at a rank is at most one other pair and one tree that plays no match. The most that this
//! remainder can cost is the rank's *bucket*, which the slope of the bound pays for.
//!
//! In a multipass heap a winner plays again, so a match need pay only for its loser, and what is left at
//! a rank is one tree.

use super::form::Form;
use super::form::Symbol::{Half, PerRank, Weight};
use super::words;
use crate::accountant::claims::cost::Cost;
use crate::accountant::shape::{Kind, Shape};
use crate::accountant::tags::Color;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};

/// A match between two roots of one rank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// The winner's shape before the match.
    pub winner: Shape,
    /// The loser's shape before the match.
    pub loser: Shape,
}

/// The shapes of roots of positive rank.
fn roots() -> impl Iterator<Item = Shape> + Clone {
    let children = [Kind::OneOne, Kind::Other];
    children.map(Shape::stale_root).into_iter().chain(children.map(Shape::fresh_root))
}

/// Whether the heap matches roots of this shape with each other before it matches any others.
fn goes_first(heap: RankPairing, root: Shape) -> bool {
    match heap.order {
        MatchOrder::FreshFirst | MatchOrder::FreshAnyOrder => root.is_fresh(),
        MatchOrder::RedFirst => root.color() == Color::Red,
        // The proof draws nothing from these orders.
        MatchOrder::Any | MatchOrder::OldFirst | MatchOrder::Multipass => false,
    }
}

impl Pair {
    /// Every match.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        // Roots of rank 0 are all alike: they have no child, and none counts as fresh.
        let single = Shape::stale_root(Kind::Missing);
        let positive = roots().flat_map(|winner| roots().map(move |loser| Self { winner, loser }));
        std::iter::once(Self { winner: single, loser: single }).chain(positive)
    }

    /// The match in words.
    pub fn describe(self, heap: RankPairing) -> String {
        let loser =
            if self.loser == self.winner { "another".to_owned() } else { words::root(heap.rule, self.loser) };
        format!("{} beats {loser}", words::root(heap.rule, self.winner))
    }

    /// How many of the two are red.
    pub fn reds(self) -> usize {
        [self.winner, self.loser].iter().filter(|root| root.color() == Color::Red).count()
    }

    /// Whether the order of matches lets one delete-min have any number of these at one rank.
    pub fn repeats(self, heap: RankPairing) -> bool {
        // Roots that go first meet each other until one is left, so a rank has at most one mixed match.
        goes_first(heap, self.winner) == goes_first(heap, self.loser)
    }

    /// The change in potential, with the cost of the trees that leave the pass by this match.
    pub fn amortized_cost(self, heap: RankPairing) -> Form {
        // Each tree costs 1/2, and a multipass winner stays in the pass.
        let trees_leaving = if heap.order == MatchOrder::Multipass { 1 } else { 2 };
        self.change_plus(Cost::halves(trees_leaving))
    }

    /// The change in potential, with this cost added.
    pub fn change_plus(self, cost: Cost) -> Form {
        // The two children have one rank, so the loser becomes a 1,1-node and the winner's rank rises by 1.
        let loser = Shape::child(1, (0, self.loser.ord_kind()), (0, self.winner.ord_kind()));
        let after = [
            (Weight(Shape::stale_root(Kind::OneOne)), 1),
            (Weight(loser), 1),
            (PerRank, 1),
            (Half, cost.in_halves() as i32),
        ];
        after.into_iter().chain([(Weight(self.winner), -1), (Weight(self.loser), -1)]).collect()
    }
}

/// What can be left at one positive rank once the pairs that repeat are set aside.
#[derive(Clone, Copy, Debug)]
pub struct Remainder {
    /// The one match that cannot repeat, if it is played.
    pair: Option<Pair>,
    /// The root that plays no match.
    idle: Shape,
}

impl Remainder {
    /// Every case. Those with no idle tree cost less than with a stale one, and are left out.
    pub fn all(heap: RankPairing) -> Vec<Self> {
        let mut all = Vec::from_iter(roots().map(|idle| Self { pair: None, idle }));
        for pair in Pair::all().filter(|pair| !pair.repeats(heap)) {
            // That pair used up the last root of the sort that goes first.
            let goes_later = |idle: &Shape| !goes_first(heap, *idle);
            all.extend(roots().filter(goes_later).map(|idle| Self { pair: Some(pair), idle }));
        }
        all
    }

    /// The case in words.
    pub fn describe(self, heap: RankPairing) -> String {
        let played = self.pair.map(|pair| pair.describe(heap) + ", and ").unwrap_or_default();
        format!("{played}{} plays no match", words::root(heap.rule, self.idle))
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
        // The idle tree costs 1/2, and its root is stale once the delete-min ends.
        let stale = Shape::stale_root(self.idle.ord_kind());
        let idle = Form::from_iter([(Half, 1), (Weight(stale), 1), (Weight(self.idle), -1)]);
        [idle, self.pair.map(|pair| pair.change_plus(Cost::ONE)).unwrap_or_default()].iter().sum()
    }
}
