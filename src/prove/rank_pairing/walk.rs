//! The paper's rules as walks from a node up to its root, one neighbourhood at a time.
//!
//! A class depends only on a node's children, so all that the nodes above can tell of a subtree is
//! its rank and its kind, and how these change.

use super::form::Symbol::{Bucket, Half, PerRank, Slope, Weight};
use super::form::{Form, Symbol};
use super::step::{Side, Step};
use super::words;
use crate::accountant::shape::{Kind, Shape, Subtree, subtrees};
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::half_trees::thinnest::smallest;
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};

/// What is added up along a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    /// A key decrease, from the cut node up: its cost and its change in potential.
    Decrease,
    /// The path of a disassembly, from its bottom up: the net change in potential, less the slope per rank.
    Disassembly,
    /// The same, with what the matches and leftovers can cost at each rank up to the root's.
    DeleteMin,
}

/// The subtree that a walk has come through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct State {
    /// Its rank; in a key decrease, afterwards.
    pub rank: Rank,
    /// Its kind; in a key decrease, afterwards.
    pub kind: Kind,
    /// Its kind before a key decrease.
    pub was: Kind,
    /// How far its rank fell.
    pub fall: Rank,
    /// Whether a rank-decrease step runs at its parent.
    pub stepping: bool,
    /// Whether the last fresh root of its rank has been passed, and that of the next rank.
    pub passed: [bool; 2],
}

impl State {
    /// The subtree's rank before a key decrease.
    pub fn old_rank(self) -> Rank {
        self.rank + self.fall
    }

    fn unchanged((rank, kind): Subtree) -> Self {
        Self { rank, kind, was: kind, fall: 0, stepping: false, passed: [false; 2] }
    }
}

/// An edge of a walk's graph.
pub struct WalkMove {
    /// What the walk meets.
    pub step: Step,
    /// The state afterwards, or `None` past the root.
    pub next: Option<State>,
    /// What the move adds to the walk's sum.
    pub form: Form,
}

impl WalkMove {
    fn new(step: Step, next: Option<State>, terms: impl IntoIterator<Item = (Symbol, i32)>) -> Self {
        Self { step, next, form: Form::from_iter(terms) }
    }
}

/// The cost of the rank-decrease step at a subtree's parent: 1 if it runs, and otherwise 0.
fn step_cost(below: State) -> (Symbol, i32) {
    (Half, if below.stepping { 2 } else { 0 })
}

/// The rank and shape of a non-root with these children.
fn node(heap: RankPairing, ord: Subtree, unord: Subtree) -> (Rank, Shape) {
    let rank = heap.rule.rank(ord.0, unord.0);
    (rank, Shape::child(rank, ord, unord))
}

fn stale_root(child: Kind) -> Symbol {
    Weight(Shape::stale_root(child))
}

impl Walk {
    /// The subtrees that [`Self::moves`] draws on, up to rank `top`.
    pub fn material(heap: RankPairing, top: Rank) -> Vec<Subtree> {
        subtrees(|ord, unord| heap.rule.rank(ord, unord), top)
    }

    /// Every move from a state, or from the start, with other subtrees taken from `material`.
    pub fn moves(self, heap: RankPairing, from: Option<State>, material: &[Subtree]) -> Vec<WalkMove> {
        let others = material.iter().copied();
        match (self, from) {
            (Self::Decrease, None) => {
                others.flat_map(|ord| material.iter().map(move |&unord| cut(heap, ord, unord))).collect()
            }
            (Self::Decrease, Some(below)) => {
                // A root's rank is one more than its child's, so it falls just as far.
                let end = [
                    (stale_root(below.kind), 1),
                    (stale_root(below.was), -1),
                    (PerRank, -below.fall),
                    step_cost(below),
                ];
                let parents = others.flat_map(|sibling| {
                    [Side::Unordered, Side::Ordered].map(|side| rise(heap, below, sibling, side))
                });
                std::iter::once(WalkMove::new(Step::Root, None, end)).chain(parents).collect()
            }
            (_, None) => {
                // Trees of rank 0 are all alike, and leave at most one over.
                let rank_zero = [(Half, i32::from(self == Self::DeleteMin))];
                vec![WalkMove::new(Step::Bottom, Some(State::unchanged((-1, Kind::Missing))), rank_zero)]
            }
            (_, Some(below)) => {
                // The deleted root frees its weight here; the climbs have already freed its rank.
                let end = WalkMove::new(Step::Root, None, [(stale_root(below.kind), -1)]);
                std::iter::once(end).chain(others.map(|ord| self.come_off(heap, below, ord))).collect()
            }
        }
    }

    /// The next node up the path becomes a root.
    fn come_off(self, heap: RankPairing, below: State, ord: Subtree) -> WalkMove {
        let (rank, shape) = node(heap, ord, (below.rank, below.kind));
        let climb = rank - below.rank;
        // The deleted root's rank is the sum of the climbs, so its potential is released along the way.
        let mut terms = vec![
            (Weight(Shape::fresh_root(ord.1)), 1),
            (Weight(shape), -1),
            (PerRank, ord.0 + 1 - rank - climb),
            (Slope, -climb),
        ];
        let mut state = State::unchanged((rank, shape.kind()));
        if self == Self::DeleteMin {
            // The matches at each rank climbed are charged in full, unless more is learnt of them below.
            terms.push((Bucket(None), climb));
        }
        if self == Self::DeleteMin && heap.order == MatchOrder::FreshFirst {
            // The two flags are about the walk's own rank and the next, so a climb shifts them.
            state.passed = match climb {
                0 => below.passed,
                1 => [below.passed[1], false],
                _ => [false; 2],
            };
            // Going up, the first tree met of a rank is the last to come off.
            let lands = usize::try_from(ord.0 + 1 - rank).ok().filter(|_| ord.0 >= 0);
            if lands.is_some_and(|lands| !std::mem::replace(&mut state.passed[lands], true)) {
                terms.extend([(Bucket(Some(ord.1)), 1), (Bucket(None), -1)]);
            }
        }
        WalkMove::new(Step::Parent { sibling: ord, through: Side::Unordered }, Some(state), terms)
    }
}

/// The node becomes a root, and its unordered child takes its place.
fn cut(heap: RankPairing, ord: Subtree, unord: Subtree) -> WalkMove {
    let (rank, shape) = node(heap, ord, unord);
    // A rank-decrease step always runs at the cut node's old parent.
    let state = State { was: shape.kind(), fall: rank - unord.0, stepping: true, ..State::unchanged(unord) };
    let terms = [(stale_root(ord.1), 1), (Weight(shape), -1), (PerRank, ord.0 + 1 - rank)];
    WalkMove::new(Step::Cut { ord, unord }, Some(state), terms)
}

/// A non-root sees one child change. Even after the last step its class can change with the child's kind.
fn rise(heap: RankPairing, below: State, sibling: Subtree, through: Side) -> WalkMove {
    let parent_of = |child: Subtree| match through {
        Side::Ordered => node(heap, child, sibling),
        Side::Unordered => node(heap, sibling, child),
    };
    let (old_rank, old) = parent_of((below.old_rank(), below.was));
    let (rank, new) = parent_of((below.rank, below.kind));
    let fall = old_rank - rank;
    // The steps go on for as long as ranks fall.
    let state = State { was: old.kind(), fall, stepping: fall > 0, ..State::unchanged((rank, new.kind())) };
    let terms = [(Weight(new), 1), (Weight(old), -1), (PerRank, -fall), step_cost(below)];
    WalkMove::new(Step::Parent { sibling, through }, Some(state), terms)
}

/// The smallest half tree along which a walk takes these steps, with the operation that takes them.
/// `None` if it would have more than about `limit` nodes.
pub fn test_case(heap: RankPairing, steps: &[Step], limit: usize) -> Option<TestCase> {
    let mut blueprint = Blueprint::default();
    let mut top: Id = NIL;
    // A walk that does not start with a cut is a disassembly.
    let mut action = Action::plain(OpKind::DeleteMin);
    for &step in steps {
        let mut grow = |(rank, kind): Subtree| {
            // A subtree of rank r can take about 2^r nodes, so a high one is refused before it is built.
            (rank < limit.ilog2() as Rank && blueprint.len() < limit)
                .then(|| smallest(&mut blueprint, heap.rule, rank, kind))
        };
        match step {
            Step::Bottom => {}
            Step::Cut { ord, unord } => {
                let ord = grow(ord)?;
                let unord = grow(unord)?;
                top = blueprint.node(ord, unord);
                action = Action { op: OpKind::DecreaseKey, node: top };
            }
            Step::Parent { sibling, through } => {
                let sibling = grow(sibling)?;
                top = match through {
                    Side::Ordered => blueprint.node(top, sibling),
                    Side::Unordered => blueprint.node(sibling, top),
                };
            }
            Step::Root => _ = blueprint.root(top),
        }
    }
    Some(TestCase { blueprint: blueprint.with_keys(), action })
}

impl std::fmt::Display for State {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a subtree of rank {}, whose top is {}", self.rank, words::child(self.kind))?;
        if self.fall > 0 {
            write!(f, ", after a fall of {} in rank", self.fall)?;
        }
        Ok(())
    }
}
