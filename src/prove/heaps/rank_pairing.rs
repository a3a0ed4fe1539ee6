//! The rank-pairing heaps of Section 3. One that delays its cuts makes the same moves, only later.

use super::half_trees::{self, MISSING, node, stale_root, weight};
use super::root_list::{Matching, Pair};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::MATCH_CHANGE;
use crate::accountant::prices::Price;
use crate::accountant::shape::Kind::{OneOne, Other};
use crate::accountant::shape::{Kind, Shape, Subtree, subtrees};
use crate::accountant::steps::rank_pairing::fresh_first::{MATCH_FRESH_RED_STALE_YELLOW, MATCH_ORDINARY};
use crate::accountant::steps::rank_pairing::red_first::{
    MATCH_RED_RED, MATCH_RED_YELLOW, MATCH_YELLOW_YELLOW,
};
use crate::accountant::tags::Color;
use crate::check::forests::half_trees::thinnest::smallest;
use crate::check::forests::test_case::TestCase;
use crate::check::workloads::rank_pairing::costly_delete_min;
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::heap::variants::rule::Ranking;
use crate::prove::certificate::{Neighbourhood, ProvedHeap};
use crate::prove::finding::Play;
use crate::prove::form::Symbol::{self, PerRank};
use crate::prove::model::{Case, Charged, ProofModel, Repeating};
use crate::prove::walk::{Side, State, Step, Walk, WalkMove};
use crate::prove::words;

fn matching(heap: RankPairing) -> Matching {
    Matching { rule: heap.rule, order: heap.order, children: &[OneOne, Other], has_one_tree_per_rank: false }
}

/// The price of the rank-decrease step at a subtree's parent, if it runs.
fn step_price(below: State) -> (Symbol, i32) {
    (Symbol::Price(Price::Step), below.stepping.into())
}

/// The node becomes a root, and its unordered child takes its place.
fn cut(ranking: Ranking, ord: Subtree, unord: Subtree) -> WalkMove {
    let (rank, shape) = node(ranking, ord, unord);
    // A rank-decrease step always runs at the cut node's old parent.
    let state = State { was: shape.kind(), fall: rank - unord.0, stepping: true, ..State::unchanged(unord) };
    let terms = [
        (stale_root(ord.1), 1),
        (weight(shape), -1),
        (PerRank, ord.0 + 1 - rank),
        (Symbol::Price(Price::Decrease), 1),
    ];
    WalkMove::new(Step::Cut { ord, unord }, Some(state), terms)
}

/// A non-root sees one child change. Even after the last step its class can change with the child's kind.
fn rise(ranking: Ranking, below: State, sibling: Subtree, through: Side) -> WalkMove {
    let parent_of = |child: Subtree| match through {
        Side::Ordered => node(ranking, child, sibling),
        Side::Unordered => node(ranking, sibling, child),
    };
    let (old_rank, old) = parent_of((below.old_rank(), below.was));
    let (rank, new) = parent_of((below.rank, below.kind));
    let fall = old_rank - rank;
    // The steps go on for as long as ranks fall.
    let state = State { was: old.kind(), fall, stepping: fall > 0, ..State::unchanged((rank, new.kind())) };
    let terms = [(weight(new), 1), (weight(old), -1), (PerRank, -fall), step_price(below)];
    WalkMove::new(Step::Parent { sibling, through }, Some(state), terms)
}

/// Whether a measure of single matches is about this pair.
fn is_about(measure: Measure, pair: Pair) -> bool {
    let roots = [pair.winner, pair.loser];
    let reds = roots.iter().filter(|root| root.color() == Color::Red).count();
    let is_special = reds == 1 && roots.iter().all(|root| root.is_fresh() == (root.color() == Color::Red));
    let by_freshness = if is_special { MATCH_FRESH_RED_STALE_YELLOW } else { MATCH_ORDINARY };
    [MATCH_CHANGE, [MATCH_YELLOW_YELLOW, MATCH_RED_YELLOW, MATCH_RED_RED][reds], by_freshness]
        .contains(&measure)
}

impl ProofModel for RankPairing {
    fn heap(&self) -> Heap {
        Heap::RankPairing(*self)
    }

    fn subject(&self) -> ProvedHeap {
        ProvedHeap::RankPairing
    }

    fn shapes(&self) -> Vec<(u8, Neighbourhood)> {
        let shapes = Shape::all_under(|ord, unord| self.rule.rank(ord, unord));
        shapes.into_iter().map(|shape| (shape.0, shape.into())).collect()
    }

    fn material(&self, top: Rank) -> Vec<Subtree> {
        subtrees(|ord, unord| self.rule.rank(ord, unord), top)
    }

    fn moves(&self, walk: Walk, from: Option<State>, material: &[Subtree]) -> Vec<WalkMove> {
        let ranking = Ranking::ByRule(self.rule);
        let others = material.iter().copied();
        match (walk, from) {
            (Walk::Decrease, None) => {
                others.flat_map(|ord| material.iter().map(move |&unord| cut(ranking, ord, unord))).collect()
            }
            (Walk::Decrease, Some(below)) => {
                // A root's rank is one more than its child's, so it falls just as far.
                let end = [
                    (stale_root(below.kind), 1),
                    (stale_root(below.was), -1),
                    (PerRank, -below.fall),
                    step_price(below),
                ];
                let parents = others.flat_map(|sibling| {
                    [Side::Unordered, Side::Ordered].map(|side| rise(ranking, below, sibling, side))
                });
                std::iter::once(WalkMove::new(Step::Root, None, end)).chain(parents).collect()
            }
            (_, None) => {
                // Trees of rank 0 are all alike, and leave at most one over.
                let rank_zero = [(Symbol::Price(Price::Tree), i32::from(walk == Walk::DeleteMin))];
                vec![WalkMove::new(Step::Bottom, Some(State::unchanged(MISSING)), rank_zero)]
            }
            (_, Some(below)) => {
                let path = others.map(|ord| matching(*self).come_off(walk, below, ord));
                std::iter::once(matching(*self).delete_root(walk, below)).chain(path).collect()
            }
        }
    }

    fn test_case(&self, steps: &[Step], limit: usize) -> Option<TestCase> {
        half_trees::test_case(self.rule, steps, limit)
    }

    fn describe(&self, steps: &[Step]) -> Vec<String> {
        words::steps(self.rule, steps)
    }

    fn joins(&self, op: OpKind) -> Vec<Case> {
        vec![matching(*self).joining(op)]
    }

    fn matches(&self, measure: Measure) -> Vec<Case> {
        let case =
            |pair: Pair| Case { form: pair.change(), witness: Some(matching(*self).with_pairs(pair, 1)) };
        matching(*self).pairs().filter(|&pair| is_about(measure, pair)).map(case).collect()
    }

    fn repeating(&self) -> Vec<Repeating> {
        matching(*self).repeating()
    }

    fn charged(&self) -> Vec<Charged> {
        matching(*self).charged()
    }

    /// The costliest path, and at each of its ranks the stale trees that add most.
    fn costly_deletions(&self, k: Rank, play: Play<'_>) -> Vec<TestCase> {
        vec![self.with_old_roots(costly_delete_min(*self, k), k - 1, play)]
    }

    fn with_old_roots(&self, mut case: TestCase, highest: Rank, play: Play<'_>) -> TestCase {
        for rank in 0..=highest {
            // Each option lists the children of the roots to add at this rank, from most nodes to none.
            let options: [&[Kind]; 6] =
                [&[Other, OneOne, OneOne], &[OneOne; 2], &[Other, OneOne], &[OneOne], &[Other], &[]];
            let grown = options.map(|kinds| {
                let mut blueprint = case.blueprint.clone();
                for &kind in kinds {
                    let child = smallest(&mut blueprint, self.rule, rank - 1, kind);
                    blueprint.root(child);
                }
                let blueprint = blueprint.with_keys();
                (play(&TestCase { blueprint: blueprint.clone(), action: case.action }).amortized, blueprint)
            });
            // Of equals the last wins, which is the smallest.
            let best = grown.into_iter().max_by_key(|&(amortized, _)| amortized);
            case.blueprint = best.map_or(case.blueprint, |(_, best)| best);
        }
        case
    }

    fn thinnest(&self, rank: Rank) -> Option<TestCase> {
        Some(half_trees::thinnest(self.rule, rank))
    }
}
