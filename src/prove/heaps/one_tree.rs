//! The one-tree heap. Its classes test only rank differences, so a subtree is known by its rank alone.

use super::half_trees::{self, MISSING, on_roots};
use super::single_tree::{self, CHARGE_NAMES, join_price};
use crate::accountant::prices::Price;
use crate::accountant::shape::{Kind, Shape, Subtree};
use crate::check::forests::test_case::TestCase;
use crate::check::workloads::rank_pairing::costly_delete_min;
use crate::heap::Type2OneTree;
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;
use crate::heap::policy::type2_rank;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::heap::variants::rule::RankRule;
use crate::heap::variants::rule::Ranking;
use crate::prove::certificate::{Neighbourhood, ProvedHeap};
use crate::prove::finding::Play;
use crate::prove::form::Form;
use crate::prove::form::Symbol::{self, PerRank as PerSlack};
use crate::prove::model::{Case, Charged, ProofModel};
use crate::prove::walk::{Side, State, Step, Walk, WalkMove};

const UNFAIR_LOSER: Symbol = Symbol::Weight(Shape::UNFAIR_LOSER.0);
const STEP: (Symbol, i32) = (Symbol::Price(Price::Step), 1);

fn root() -> Symbol {
    half_trees::stale_root(Kind::Missing)
}

/// A shape with these rank differences. All such shapes have one weight.
fn shape(ord_diff: Rank, unord_diff: Rank) -> Shape {
    Shape::child(0, (-ord_diff, Kind::Missing), (-unord_diff, Kind::Missing))
}

/// A fair loser whose children have these ranks.
struct FairLoser {
    rank: Rank,
    weight: Symbol,
    slack: Rank,
}

fn fair_loser(ord: Rank, unord: Rank) -> FairLoser {
    let rank = type2_rank(ord, unord);
    FairLoser {
        rank,
        weight: half_trees::weight(shape(rank - ord, rank - unord)),
        slack: 2 * rank - ord - unord - 2,
    }
}

/// A subtree that has fallen to this rank, with a step due at its parent. The slack that the parent gains is added on
/// the way into this state, so that a longer fall never adds more on the way out.
fn fallen(rank: Rank, fall: Rank) -> State {
    State { fall, stepping: true, ..State::unchanged((rank, Kind::Other)) }
}

/// The node is cut, and it or the old root becomes an unfair loser.
fn cut(ord: Subtree, unord: Subtree) -> WalkMove {
    let node = fair_loser(ord.0, unord.0);
    let fall = node.rank - unord.0;
    let terms = [
        (UNFAIR_LOSER, 1),
        (node.weight, -1),
        (PerSlack, fall - node.slack),
        (Symbol::Price(Price::Decrease), 1),
    ];
    WalkMove::new(Step::Cut { ord, unord }, Some(fallen(unord.0, fall)), terms)
}

/// A step at a fair loser. If it keeps its rank, nothing above it changes.
fn rise(below: State, sibling: Subtree, through: Side) -> WalkMove {
    let [old, new] = [below.old_rank(), below.rank].map(|child| match through {
        Side::Ordered => fair_loser(child, sibling.0),
        Side::Unordered => fair_loser(sibling.0, child),
    });
    let fall = old.rank - new.rank;
    let terms =
        [(new.weight, 1), (old.weight, -1), (PerSlack, new.slack - old.slack - below.fall + fall), STEP];
    WalkMove::new(Step::Parent { sibling, through }, (fall > 0).then(|| fallen(new.rank, fall)), terms)
}

impl ProofModel for Type2OneTree {
    fn heap(&self) -> Heap {
        Heap::OneTree
    }

    fn subject(&self) -> ProvedHeap {
        ProvedHeap::OneTree
    }

    fn shapes(&self) -> Vec<(u8, Neighbourhood)> {
        let differences = [(0, 0), (1, 1), (1, 2), (2, 1), (0, 2), (2, 0), (0, 3), (3, 0)];
        let non_roots = differences.map(|(i, j)| (shape(i, j).0, Neighbourhood::Differences(i, j)));
        non_roots.into_iter().chain([(Shape::stale_root(Kind::Missing).0, Neighbourhood::AnyRoot)]).collect()
    }

    fn material(&self, top: Rank) -> Vec<Subtree> {
        std::iter::once(MISSING).chain((0..=top).map(|rank| (rank, Kind::Other))).collect()
    }

    fn moves(&self, walk: Walk, from: Option<State>, material: &[Subtree]) -> Vec<WalkMove> {
        let others = material.iter().copied();
        match (walk, from) {
            // Cutting an unfair loser changes no potential and takes one step, like a key decrease at the root.
            (Walk::Decrease, None) => {
                others.flat_map(|ord| material.iter().map(move |&unord| cut(ord, unord))).collect()
            }
            (Walk::Decrease, Some(below)) => {
                // The root has no slack, and nor has an unfair loser, at which the steps end too.
                let end = WalkMove::new(Step::Root, None, [(PerSlack, -below.fall), STEP]);
                let parents = others.flat_map(|sibling| {
                    [Side::Unordered, Side::Ordered].map(|side| rise(below, sibling, side))
                });
                std::iter::once(end).chain(parents).collect()
            }
            (_, None) => vec![WalkMove::new(Step::Bottom, Some(State::unchanged(MISSING)), [])],
            (_, Some(below)) => {
                let come_off = |step, rank: Rank, had: &[(Symbol, i32)]| {
                    let terms = [&single_tree::come_off(walk, root(), rank - below.rank), had].concat();
                    WalkMove::new(step, Some(State::unchanged((rank, Kind::Other))), terms)
                };
                let unfair = (below.rank < 0).then(|| come_off(Step::UnfairLoser, -1, &[(UNFAIR_LOSER, -1)]));
                let fair = others.map(|ord| {
                    let node = fair_loser(ord.0, below.rank);
                    let step = Step::Parent { sibling: ord, through: Side::Unordered };
                    come_off(step, node.rank, &[(node.weight, -1), (PerSlack, -node.slack)])
                });
                single_tree::delete_root(walk, below, root()).into_iter().chain(unfair).chain(fair).collect()
            }
        }
    }

    fn test_case(&self, steps: &[Step], limit: usize) -> Option<TestCase> {
        half_trees::test_case(RankRule::TYPE2, steps, limit)
    }

    fn describe(&self, steps: &[Step]) -> Vec<String> {
        half_trees::describe(Ranking::UnfairLosersLast, steps)
    }

    fn joins(&self, op: OpKind) -> Vec<Case> {
        let is_insert = op == OpKind::Insert;
        let case = |matches: i32| {
            let change = Form::from_iter([(root(), i32::from(is_insert) - matches), (UNFAIR_LOSER, matches)]);
            let roots = vec![MISSING; (matches * if is_insert { 1 } else { 2 }) as usize];
            Case {
                form: change.plus(join_price(is_insert, matches)),
                witness: Some(on_roots(op, RankRule::TYPE2, roots)),
            }
        };
        vec![case(0), case(1)]
    }

    fn charged(&self) -> Vec<Charged> {
        single_tree::charged(&[half_trees::weight(shape(1, 1))], &[UNFAIR_LOSER], &[root()])
    }

    fn charge_names(&self) -> [&'static str; 3] {
        CHARGE_NAMES
    }

    /// A path of 1,1-nodes, or of 1,2-nodes, above the thinnest subtrees.
    fn costly_deletions(&self, k: Rank, _: Play<'_>) -> Vec<TestCase> {
        vec![costly_delete_min(RankPairing::TYPE2, k), half_trees::thinnest(RankRule::TYPE2, k)]
    }

    fn thinnest(&self, rank: Rank) -> Option<TestCase> {
        Some(half_trees::thinnest(RankRule::TYPE2, rank))
    }
}
