//! The tournaments of Section 2, under a potential with no multiple of the rank.

use std::collections::BTreeSet;

use super::half_trees::{self, MISSING, node, on_roots, stale_root, weight};
use super::single_tree::{self, CHARGE_NAMES, join_price};
use crate::accountant::shape::{Kind, Shape, Subtree};
use crate::check::forests::test_case::TestCase;
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::rule::RankRule;
use crate::heap::variants::tournament::Tournament;
use crate::prove::certificate::{Neighbourhood, ProvedHeap};
use crate::prove::finding::Play;
use crate::prove::form::Form;
use crate::prove::model::{Case, Charged, ProofModel};
use crate::prove::walk::{Side, State, Step, Walk, WalkMove};

/// Rank differences from 3 up are alike, so subtrees up to this rank show every shape.
const ALL_SHAPES: Rank = 4;

/// Every match, as the children of its winner and its loser.
fn matches(heap: Tournament) -> Vec<[Subtree; 2]> {
    let material = heap.material(ALL_SHAPES);
    material.iter().flat_map(|&winner| material.iter().map(move |&loser| [winner, loser])).collect()
}

fn loser_shapes(heap: Tournament) -> BTreeSet<Shape> {
    matches(heap).into_iter().map(|[winner, loser]| node(heap.ranking(), loser, winner).1).collect()
}

impl ProofModel for Tournament {
    fn heap(&self) -> Heap {
        Heap::Tournament(*self)
    }

    fn subject(&self) -> ProvedHeap {
        ProvedHeap::Tournament(self.rise as u8)
    }

    fn shapes(&self) -> Vec<(u8, Neighbourhood)> {
        let shapes = BTreeSet::from_iter(loser_shapes(*self).into_iter().chain(Shape::all_roots()));
        shapes.into_iter().map(|shape| (shape.0, shape.into())).collect()
    }

    /// Unless winners rise, one of rank 0 leaves a higher loser with rank -1.
    fn material(&self, top: Rank) -> Vec<Subtree> {
        let below_zero = std::iter::once(MISSING).chain((self.rise == 0).then_some((-1, Kind::Other)));
        below_zero.chain((0..=top).flat_map(|rank| [(rank, Kind::OneOne), (rank, Kind::Other)])).collect()
    }

    fn moves(&self, walk: Walk, from: Option<State>, material: &[Subtree]) -> Vec<WalkMove> {
        let Some(below) = from else {
            return vec![WalkMove::new(Step::Bottom, Some(State::unchanged(MISSING)), [])];
        };
        let come_off = |&ord: &Subtree| {
            let (rank, shape) = node(self.ranking(), ord, (below.rank, below.kind));
            let mut terms = single_tree::come_off(walk, weight(Shape::fresh_root(ord.1)), rank - below.rank);
            terms.push((weight(shape), -1));
            let step = Step::Parent { sibling: ord, through: Side::Unordered };
            WalkMove::new(step, Some(State::unchanged((rank, shape.kind()))), terms)
        };
        let end = single_tree::delete_root(walk, below, stale_root(below.kind));
        end.into_iter().chain(material.iter().map(come_off)).collect()
    }

    fn test_case(&self, steps: &[Step], limit: usize) -> Option<TestCase> {
        half_trees::test_case(RankRule::TYPE1, steps, limit)
    }

    fn describe(&self, steps: &[Step]) -> Vec<String> {
        half_trees::describe(self.ranking(), steps)
    }

    fn joins(&self, op: OpKind) -> Vec<Case> {
        let is_insert = op == OpKind::Insert;
        let new_root = Form::from_iter([(stale_root(Kind::Missing), i32::from(is_insert))]);
        let with_empty_heap = Case {
            form: new_root.plus(join_price(is_insert, 0)),
            witness: Some(on_roots(op, RankRule::TYPE1, [])),
        };
        let with_match = |[winner, loser]: [Subtree; 2]| {
            let (_, shape) = node(self.ranking(), loser, winner);
            let change = [
                (weight(shape), 1),
                (stale_root(shape.kind()), 1),
                (stale_root(winner.1), -1),
                (stale_root(loser.1), -1),
            ];
            let witness = match op {
                // The item that a test case inserts is the least.
                OpKind::Insert => (winner == MISSING).then(|| on_roots(op, RankRule::TYPE1, [loser])),
                _ => Some(on_roots(op, RankRule::TYPE1, [winner, loser])),
            };
            Case { form: new_root.plus(change).plus(join_price(is_insert, 1)), witness }
        };
        let possible = matches(*self).into_iter().filter(|players| !is_insert || players.contains(&MISSING));
        std::iter::once(with_empty_heap).chain(possible.map(with_match)).collect()
    }

    fn charged(&self) -> Vec<Charged> {
        let losers = |kind: Kind| {
            Vec::from_iter(loser_shapes(*self).into_iter().filter(|shape| shape.kind() == kind).map(weight))
        };
        single_tree::charged(
            &losers(Kind::OneOne),
            &losers(Kind::Other),
            &Kind::NAMED.map(|(_, child)| stale_root(child)),
        )
    }

    fn charge_names(&self) -> [&'static str; 3] {
        CHARGE_NAMES
    }

    /// The root of a perfect tree frees no unfair loser, and all the matches that follow are unfair.
    fn costly_deletions(&self, k: Rank, _: Play<'_>) -> Vec<TestCase> {
        vec![half_trees::thinnest(RankRule::TYPE1, k)]
    }

    fn thinnest(&self, rank: Rank) -> Option<TestCase> {
        Some(half_trees::thinnest(RankRule::TYPE1, rank))
    }
}
