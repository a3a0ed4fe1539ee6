//! Forests outside a running heap: blueprints, the traces that build them, and a sandbox in which a construction
//! can look at its trees.

pub mod blueprint;
pub mod fibonacci;
mod growing_trees;
pub mod half_trees;
mod one_tree;
pub mod sandbox;
pub mod test_case;
pub mod traces;

use blueprint::Blueprint;
use fibonacci::FibonacciForests;
use half_trees::{HalfTreeForests, Trees};
use rand::RngExt;
use test_case::{Action, Random, TestCase};

use crate::error::Result;
use crate::heap::arena::{Arena, Id, NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::binomial::Binomial;
use crate::heap::variants::rule::{RankRule, Ranking};
use crate::trace::Sink;

/// The forests that one heap can have.
#[derive(Clone, Copy)]
pub enum Forests {
    /// The forests of a heap of half trees.
    HalfTrees(HalfTreeForests),
    /// The forests of the one-tree heap. It holds the type-2 forests from which random ones are made.
    OneTree(HalfTreeForests),
    /// The forests of a Fibonacci heap.
    Fibonacci(FibonacciForests),
}

/// The sizes, in items, up to which every forest can be tried. With marks there are far more of each size.
pub struct ExhaustiveSizes {
    /// In a moment.
    pub at_once: usize,
    /// At all. Each further item takes four to seven times as long.
    pub at_most: usize,
}

impl Heap {
    /// Its forests.
    pub fn forests(&self) -> Forests {
        let (ranking, trees) = match *self {
            Self::RankPairing(heap) => (Ranking::ByRule(heap.rule), Trees::Any),
            Self::OneTree => {
                let ranking = Ranking::UnfairLosersLast;
                return Forests::OneTree(HalfTreeForests {
                    ranking,
                    trees: Trees::Any,
                    profile: self.profile(),
                });
            }
            Self::Tournament(heap) => (heap.ranking(), Trees::One),
            Self::Binomial(Binomial::Eager) => (Ranking::ByRule(RankRule::TYPE1), Trees::PerfectOnePerRank),
            Self::Binomial(_) => (Ranking::ByRule(RankRule::TYPE1), Trees::Perfect),
            Self::Simpler(heap) => (heap.ranking(), Trees::Any),
            Self::Fibonacci(heap) => return Forests::Fibonacci(FibonacciForests(heap)),
        };
        Forests::HalfTrees(HalfTreeForests { ranking, trees, profile: self.profile() })
    }
}

impl Forests {
    /// The rank of a non-root whose children have these ranks, if those decide it.
    pub fn rank_from_children(self, ord: Rank, unord: Rank) -> Option<Rank> {
        match self {
            Self::HalfTrees(forests) => Some(forests.ranking.rank(ord, unord)),
            Self::OneTree(_) | Self::Fibonacci(_) => None,
        }
    }

    /// The rank that a node of a running heap has, or will have, as a root.
    pub fn rank_as_root<K, V>(self, arena: &Arena<K, V>, node: Id) -> Rank {
        match self {
            Self::HalfTrees(_) | Self::OneTree(_) => arena[arena[node].ord].rank + 1,
            Self::Fibonacci(_) => arena[node].rank,
        }
    }

    /// Fills `ranks` with the rank of each node of a blueprint, after a -1 for the missing node.
    pub fn fill_ranks(self, blueprint: &Blueprint, ranks: &mut Vec<Rank>) {
        match self {
            Self::HalfTrees(forests) => forests.fill_ranks(blueprint, ranks),
            Self::OneTree(_) => one_tree::fill_ranks(blueprint, ranks),
            Self::Fibonacci(_) => fibonacci::fill_ranks(blueprint, ranks),
        }
    }

    /// Whether operations can lead to this forest.
    pub fn is_possible(self, blueprint: &Blueprint) -> bool {
        match self {
            Self::HalfTrees(forests) => forests.is_possible(blueprint),
            Self::OneTree(_) => one_tree::is_possible(blueprint),
            Self::Fibonacci(forests) => forests.is_possible(blueprint),
        }
    }

    /// Whether operations can lead to a test case. In a meld, the second tree is in a heap of its own.
    pub fn can_arise(self, case: &TestCase) -> bool {
        let without_second_tree = || {
            let mut others = case.blueprint.clone();
            others.roots.remove(1);
            others
        };
        let is_meld_of_two = case.action.op == OpKind::Meld && case.blueprint.roots.len() > 1;
        self.is_possible(&case.blueprint) || (is_meld_of_two && self.is_possible(&without_second_tree()))
    }

    /// Every forest of this shape that operations can lead to. There are several if its nodes can be marked.
    pub fn states_of(self, shape: Blueprint) -> Vec<Blueprint> {
        match self {
            Self::HalfTrees(forests) => Vec::from_iter(forests.is_possible(&shape).then_some(shape)),
            Self::OneTree(_) => one_tree::states_of(shape),
            Self::Fibonacci(forests) => forests.states_of(shape),
        }
    }

    /// Streams a trace that leaves exactly this forest in `main`, with its roots in order. A node's item is called
    /// [`test_case::item_name`]. The keys must differ between each node and the one that it lost to. If there are
    /// several trees, the trace ends by melding the second into a heap of all the others.
    pub fn build(self, blueprint: &Blueprint, sink: Sink<'_>) -> Result<()> {
        match self {
            Self::HalfTrees(forests) | Self::OneTree(forests) => forests.build(blueprint, sink),
            Self::Fibonacci(_) => fibonacci::build(blueprint, sink),
        }
    }

    /// A small random forest, rich in the cases that random operations seldom reach.
    pub fn random(self, random: &mut Random) -> Blueprint {
        match self {
            Self::HalfTrees(forests) => forests.random(random),
            Self::OneTree(type2) => {
                one_tree::as_one_tree(type2.random(random), |_| random.random_bool(0.2), NIL).0
            }
            Self::Fibonacci(forests) => forests.random(random),
        }
    }

    /// The test case that some bytes stand for, for the fuzzer. Most changes of a byte should be local.
    pub fn test_case_from(self, bytes: &[u8]) -> TestCase {
        match self {
            Self::HalfTrees(forests) => forests.test_case_from(bytes),
            Self::OneTree(type2) => one_tree::test_case_from(type2, bytes),
            Self::Fibonacci(forests) => forests.test_case_from(bytes),
        }
    }

    /// How far an exhaustive search can go.
    pub fn reach(self) -> ExhaustiveSizes {
        match self {
            Self::HalfTrees(_) => ExhaustiveSizes { at_once: 10, at_most: 18 },
            Self::OneTree(_) | Self::Fibonacci(_) => ExhaustiveSizes { at_once: 7, at_most: 13 },
        }
    }

    /// Calls `visit` with whatever an exhaustive search must try on this shape beyond each operation on the
    /// blueprint as it is, such as the orders of keys that make a delete-min end with another potential.
    pub fn for_each_variation(self, blueprint: Blueprint, visit: &mut dyn FnMut(&Blueprint, Action)) {
        match self {
            Self::HalfTrees(forests) | Self::OneTree(forests) => forests.for_each_variation(blueprint, visit),
            // Every loser is unmarked and the ranks are the same whoever wins, so keys make no difference.
            Self::Fibonacci(_) => {}
        }
    }
}
