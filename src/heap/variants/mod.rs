//! The moves of every heap that is checked, and the enum that names them all.
//!
//! Each later layer has a table of its own, which is a `match` on [`Heap`]. So the compiler lists what a new heap lacks.

pub mod binomial;
pub mod chosen_pairs;
#[cfg(feature = "harness")]
pub mod faults;
pub mod fibonacci;
pub mod rank_pairing;
pub mod rule;
mod siblings;
pub mod simpler;
pub mod tournament;

use binomial::Binomial;
use fibonacci::Fibonacci;
use rank_pairing::{MatchOrder, RankPairing};
use rule::{RankRule, SizeLemma};
use simpler::Simpler;
use tournament::Tournament;

use super::Type2OneTree;
use super::arena::Id;
use super::delayed::Pending;
use super::event::Listen;
use super::forest::Forest;
use super::pass::Pass;
use super::policy::Rules;

/// Any heap that is checked, as a policy that is chosen at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heap {
    /// A heap of Section 3.
    RankPairing(RankPairing),
    /// The type-2 heap of one tree.
    OneTree,
    /// A balanced tournament.
    Tournament(Tournament),
    /// A binomial queue.
    Binomial(Binomial),
    /// A heap of Section 4.
    Simpler(Simpler),
    /// A Fibonacci heap.
    Fibonacci(Fibonacci),
}

/// What a heap does and does not do.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// Whether it has key decrease, and with that delete.
    pub has_decrease_key: bool,
    /// Whether key decreases wait for the next deletion.
    pub delays_cuts: bool,
    /// Whether an insert, a meld or a key decrease can match roots.
    pub matches_on_meld: bool,
    /// Whether it restricts which pairs a delete-min matches.
    pub orders_matches: bool,
    /// Whether its ranks follow from its trees' shapes. If not, it cannot be audited or explored.
    pub shape_fixes_ranks: bool,
}

impl Profile {
    /// The profile of a plain heap with key decrease. The other profiles are written as changes to it.
    const USUAL: Self = Self {
        has_decrease_key: true,
        delays_cuts: false,
        matches_on_meld: false,
        orders_matches: false,
        shape_fixes_ranks: true,
    };

    /// Whether a snapshot is the whole of its state, so that it can be audited, planted and explored.
    pub fn is_all_in_snapshot(self) -> bool {
        self.shape_fixes_ranks && !self.delays_cuts
    }
}

impl Heap {
    /// Every heap under the name that an analysis file gives it, with its usual parameter.
    pub const NAMED: &[(&str, Self)] = &[
        ("type2", Self::RankPairing(RankPairing::TYPE2)),
        ("type1-red-first", Self::RankPairing(RankPairing::RED_FIRST)),
        ("type1-fresh-first", Self::RankPairing(RankPairing::FRESH_FIRST)),
        ("type2-delayed", Self::RankPairing(RankPairing::TYPE2.delayed())),
        ("type1-red-first-delayed", Self::RankPairing(RankPairing::RED_FIRST.delayed())),
        ("type1-fresh-first-delayed", Self::RankPairing(RankPairing::FRESH_FIRST.delayed())),
        ("type2-multipass", Self::RankPairing(RankPairing::new(RankRule::TYPE2, MatchOrder::Multipass))),
        ("type1-unrestricted", Self::RankPairing(RankPairing::UNRESTRICTED)),
        ("type1-multipass", Self::RankPairing(RankPairing::new(RankRule::TYPE1, MatchOrder::Multipass))),
        (
            "type1-fresh-any-order",
            Self::RankPairing(RankPairing::new(RankRule::TYPE1, MatchOrder::FreshAnyOrder)),
        ),
        ("type3", Self::RankPairing(RankPairing::new(RankRule::TYPE3, MatchOrder::Any))),
        ("type2-one-tree", Self::OneTree),
        ("tournament", Self::Tournament(Tournament { rise: 0 })),
        ("binomial-one-pass", Self::Binomial(Binomial::OnePass)),
        ("binomial-multipass", Self::Binomial(Binomial::Multipass)),
        ("binomial-eager", Self::Binomial(Binomial::Eager)),
        ("bounded-differences", Self::Simpler(Simpler::BoundedDifferences(2))),
        ("local-ranks", Self::Simpler(Simpler::LocalRanks(1))),
        ("local-ranks-ancestors", Self::Simpler(Simpler::LocalRanksAncestors(1))),
        ("fibonacci", Self::Fibonacci(Fibonacci::Cascading)),
        ("fibonacci-no-cascade", Self::Fibonacci(Fibonacci::NoCascade)),
    ];

    /// What it does and does not do.
    #[inline]
    pub fn profile(&self) -> Profile {
        let usual = Profile::USUAL;
        match *self {
            Self::RankPairing(heap) => {
                Profile { delays_cuts: heap.is_delayed, orders_matches: heap.orders_matches(), ..usual }
            }
            Self::OneTree => Profile { matches_on_meld: true, ..usual },
            Self::Tournament(_) => Profile { has_decrease_key: false, matches_on_meld: true, ..usual },
            Self::Binomial(queue) => {
                Profile { has_decrease_key: false, matches_on_meld: queue == Binomial::Eager, ..usual }
            }
            // A rank that a key decrease leaves too high depends on the history, not on the tree.
            Self::Simpler(_) => Profile { shape_fixes_ranks: false, ..usual },
            Self::Fibonacci(_) => usual,
        }
    }

    /// How few items a tree of each rank can have, if its ranks are logarithmic.
    pub fn size_lemma(&self) -> Option<SizeLemma> {
        match self {
            Self::RankPairing(heap) => Some(heap.rule.size_lemma()),
            Self::Tournament(_) | Self::Binomial(_) => Some(SizeLemma::DOUBLING),
            Self::OneTree | Self::Fibonacci(Fibonacci::Cascading) => Some(SizeLemma::FIBONACCI),
            Self::Simpler(_) | Self::Fibonacci(Fibonacci::NoCascade) => None,
        }
    }

    /// Whether a node is marked, if this heap has marks.
    pub fn mark_of<K: Ord, V, O: Listen<K>>(&self, forest: &Forest<K, V, O>, node: Id) -> Option<bool> {
        match self {
            Self::Fibonacci(_) => Some(forest.is_marked(node)),
            Self::RankPairing(_)
            | Self::OneTree
            | Self::Tournament(_)
            | Self::Binomial(_)
            | Self::Simpler(_) => None,
        }
    }

    /// This heap with another value of its parameter, if it has one and allows that value.
    pub fn with_parameter(&self, value: i32) -> Option<Self> {
        match self {
            Self::Tournament(_) => {
                (0..=64).contains(&value).then_some(Self::Tournament(Tournament { rise: value }))
            }
            Self::Simpler(heap) => heap.with_parameter(value).map(Self::Simpler),
            Self::RankPairing(_) | Self::OneTree | Self::Binomial(_) | Self::Fibonacci(_) => None,
        }
    }
}

/// Evaluates `$body` with `$inner` bound to the policy that a [`Heap`] holds.
macro_rules! with_heap {
    ($value:expr, $inner:ident => $body:expr) => {
        match $value {
            Heap::RankPairing($inner) => $body,
            Heap::OneTree => {
                let $inner = Type2OneTree;
                $body
            }
            Heap::Tournament($inner) => $body,
            Heap::Binomial($inner) => $body,
            Heap::Simpler($inner) => $body,
            Heap::Fibonacci($inner) => $body,
        }
    };
}

impl Rules for Heap {
    type Pending = Pending;

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        match self {
            Self::OneTree => chosen_pairs::play_until_one_tree_is_left(pass),
            _ => with_heap!(self, heap => heap.play(pass)),
        }
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, first: Id, other: Id) -> Id {
        with_heap!(self, heap => heap.unite(forest, first, other))
    }

    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        with_heap!(self, heap => heap.disassemble(forest, root, rest))
    }

    fn needs_cut<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) -> bool {
        with_heap!(self, heap => heap.needs_cut(forest, node))
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        with_heap!(self, heap => heap.detach(forest, node));
    }

    fn take_over<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>) {
        with_heap!(self, heap => heap.take_over(forest));
    }

    fn delays_cuts(&self) -> bool {
        self.profile().delays_cuts
    }
}
