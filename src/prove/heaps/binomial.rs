//! The binomial queues of Section 2. Every half tree is perfect, so a path has one node of each rank.

use super::half_trees::{self, MISSING, on_roots};
use super::root_list::{Matching, Pair};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::MATCH_CHANGE;
use crate::accountant::prices::Price;
use crate::accountant::shape::Kind::{Missing, OneOne};
use crate::accountant::shape::{Shape, Subtree};
use crate::check::forests::test_case::TestCase;
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::binomial::Binomial;
use crate::heap::variants::rank_pairing::MatchOrder;
use crate::heap::variants::rule::RankRule;
use crate::heap::variants::rule::Ranking;
use crate::prove::certificate::{Neighbourhood, ProvedHeap};
use crate::prove::finding::Play;
use crate::prove::form::Symbol;
use crate::prove::model::{Case, Charged, ProofModel, Repeating};
use crate::prove::walk::{State, Step, Walk, WalkMove};

fn matching(queue: Binomial) -> Matching {
    let order = if queue == Binomial::OnePass { MatchOrder::Any } else { MatchOrder::Multipass };
    Matching {
        rule: RankRule::TYPE1,
        order,
        children: &[OneOne],
        has_one_tree_per_rank: queue == Binomial::Eager,
    }
}

/// An operation on perfect trees of these ranks.
fn on_ranks(op: OpKind, ranks: impl IntoIterator<Item = Rank>) -> TestCase {
    on_roots(
        op,
        RankRule::TYPE1,
        ranks.into_iter().map(|rank| if rank == 0 { MISSING } else { (rank - 1, OneOne) }),
    )
}

/// An insert or a meld that brings a tree of rank 0 to one of each rank up to `highest`, and so plays a match at each.
fn carrying(op: OpKind, highest: Rank) -> TestCase {
    // A meld takes the second root into a heap of all the others.
    on_ranks(op, (op == OpKind::Meld).then_some(0).into_iter().chain(0..=highest))
}

/// The match of two stale roots of rank 0, and that at any higher rank.
fn stale_pairs() -> [Pair; 2] {
    [Missing, OneOne].map(Shape::stale_root).map(|root| Pair { winner: root, loser: root })
}

fn match_price(op: OpKind) -> (Symbol, i32) {
    (Symbol::Price(if op == OpKind::Insert { Price::InsertMatch } else { Price::MeldMatch }), 1)
}

impl ProofModel for Binomial {
    fn heap(&self) -> Heap {
        Heap::Binomial(*self)
    }

    fn subject(&self) -> ProvedHeap {
        if *self == Self::Eager { ProvedHeap::BinomialEager } else { ProvedHeap::Binomial }
    }

    fn shapes(&self) -> Vec<(u8, Neighbourhood)> {
        let non_roots = [Missing, OneOne].map(|child| Shape::child(1, (0, child), (0, child)));
        let roots = [Shape::stale_root(Missing), Shape::stale_root(OneOne), Shape::fresh_root(OneOne)];
        non_roots.into_iter().chain(roots).map(|shape| (shape.0, shape.into())).collect()
    }

    fn material(&self, _top: Rank) -> Vec<Subtree> {
        Vec::new()
    }

    fn moves(&self, walk: Walk, from: Option<State>, _: &[Subtree]) -> Vec<WalkMove> {
        let Some(below) = from else {
            return vec![WalkMove::new(Step::Bottom, Some(State::unchanged(MISSING)), [])];
        };
        let matching = matching(*self);
        vec![matching.delete_root(walk, below), matching.come_off(walk, below, (below.rank, below.kind))]
    }

    fn test_case(&self, steps: &[Step], limit: usize) -> Option<TestCase> {
        half_trees::test_case(RankRule::TYPE1, steps, limit)
    }

    fn describe(&self, steps: &[Step]) -> Vec<String> {
        half_trees::describe(Ranking::ByRule(RankRule::TYPE1), steps)
    }

    fn joins(&self, op: OpKind) -> Vec<Case> {
        let plain = matching(*self).joining(op);
        let with_match = (*self == Self::Eager).then(|| Case {
            form: plain.form.plus(stale_pairs()[0].change().0).plus([match_price(op)]),
            witness: Some(carrying(op, 0)),
        });
        std::iter::once(plain).chain(with_match).collect()
    }

    fn carry(&self, op: OpKind) -> Option<Repeating> {
        (*self == Self::Eager).then(|| Repeating {
            form: stale_pairs()[1].change().plus([match_price(op)]),
            words: "the winner meets a tree of its new rank".to_owned(),
            is_real: true,
            family: Box::new(move |highest| carrying(op, highest as Rank)),
        })
    }

    fn matches(&self, measure: Measure) -> Vec<Case> {
        let witness = |(pair, rank): (Pair, Rank)| match self {
            Self::Eager => carrying(OpKind::Insert, rank),
            Self::OnePass | Self::Multipass => matching(*self).with_pairs(pair, 1),
        };
        let cases = stale_pairs().into_iter().zip(0..).filter(|_| measure == MATCH_CHANGE);
        cases.map(|(pair, rank)| Case { form: pair.change(), witness: Some(witness((pair, rank))) }).collect()
    }

    fn repeating(&self) -> Vec<Repeating> {
        matching(*self).repeating()
    }

    fn charged(&self) -> Vec<Charged> {
        matching(*self).charged().into_iter().chain([Charged::each_rank_in_use()]).collect()
    }

    /// The deleted root has rank k or rank 0, and there may be another tree of each rank between.
    fn costly_deletions(&self, k: Rank, _: Play<'_>) -> Vec<TestCase> {
        let forests = [vec![k], Vec::from_iter(0..=k), Vec::from_iter((0..=k).rev())];
        forests.into_iter().map(|ranks| on_ranks(OpKind::DeleteMin, ranks)).collect()
    }

    fn thinnest(&self, rank: Rank) -> Option<TestCase> {
        Some(half_trees::thinnest(RankRule::TYPE1, rank))
    }
}
