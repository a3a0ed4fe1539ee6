//! What the models of all heaps of half trees share: test cases for walks, and plain words for them.

use crate::accountant::shape::{Kind, Shape, Subtree};
use crate::check::forests::blueprint::{Blueprint, Flag};
use crate::check::forests::half_trees::thinnest::smallest;
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::rule::{RankRule, Ranking};
use crate::prove::form::Symbol;
use crate::prove::walk::{Side, Step};

/// The empty subtree.
pub const MISSING: Subtree = (-1, Kind::Missing);

/// The weight of a shape.
pub fn weight(shape: Shape) -> Symbol {
    Symbol::Weight(shape.0)
}

/// The weight of a stale root with this child.
pub fn stale_root(child: Kind) -> Symbol {
    weight(Shape::stale_root(child))
}

/// The rank and shape of a non-root with these children.
pub fn node(ranking: Ranking, ord: Subtree, unord: Subtree) -> (Rank, Shape) {
    let rank = ranking.rank(ord.0, unord.0);
    (rank, Shape::child(rank, ord, unord))
}

/// Adds a subtree with the fewest nodes for its rank and kind.
pub fn grow(blueprint: &mut Blueprint, rule: RankRule, (rank, kind): Subtree) -> Id {
    if rank < 0 && kind != Kind::Missing {
        // In a tournament, a root of rank 0 that beats a higher one leaves it with rank -1.
        let leaf = blueprint.node(NIL, NIL);
        return blueprint.node(leaf, NIL);
    }
    smallest(blueprint, rule, rank, kind)
}

/// An operation that names no node, on roots with these children.
pub fn on_roots(op: OpKind, rule: RankRule, children: impl IntoIterator<Item = Subtree>) -> TestCase {
    let mut blueprint = Blueprint::default();
    for child in children {
        let child = grow(&mut blueprint, rule, child);
        blueprint.root(child);
    }
    TestCase { blueprint: blueprint.with_keys(), action: Action::plain(op) }
}

/// A delete-min on the thinnest half tree of a rank.
pub fn thinnest(rule: RankRule, rank: Rank) -> TestCase {
    on_roots(
        OpKind::DeleteMin,
        rule,
        [if rank == 0 { MISSING } else { (rank - 1, rule.thinnest_kind(rank - 1)) }],
    )
}

/// See [`ProofModel::test_case`](crate::prove::model::Model::test_case).
pub fn test_case(rule: RankRule, steps: &[Step], limit: usize) -> Option<TestCase> {
    let mut blueprint = Blueprint::default();
    let mut top: Id = NIL;
    // A walk that does not start with a cut is a disassembly.
    let mut action = Action::plain(OpKind::DeleteMin);
    for &step in steps {
        let mut grow = |subtree: Subtree| {
            // A subtree of rank r can take about 2^r nodes, so a high one is refused before it is built.
            (subtree.0 < limit.ilog2() as Rank && blueprint.len() < limit)
                .then(|| grow(&mut blueprint, rule, subtree))
        };
        match step {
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
            Step::UnfairLoser => {
                top = blueprint.node(NIL, top);
                blueprint.flags.push((top, Flag::UnfairLoser));
            }
            _ => {}
        }
    }
    blueprint.root(top);
    Some(TestCase { blueprint: blueprint.with_keys(), action })
}

/// A phrase for each step of a walk, in a heap whose analysis has no colours or statuses.
pub fn describe(ranking: Ranking, steps: &[Step]) -> Vec<String> {
    let is_decrease = matches!(steps.first(), Some(Step::Cut { .. }));
    let name = |ord: Rank, unord: Rank| {
        let rank = ranking.rank(ord, unord);
        match ranking {
            Ranking::RisingBy(_) if ord != unord => {
                format!("a tree of rank {} that lost an unfair match", ord + 1)
            }
            _ => format!("a {},{}-node", rank - ord.max(unord), rank - ord.min(unord)),
        }
    };
    // The rank of the subtree that the walk has come through, before and after the operation.
    let mut old = -1;
    let mut new = -1;
    let describe = |&step: &Step| match step {
        Step::Bottom => "start at the bottom of the path".to_owned(),
        Step::UnfairLoser => "an unfair loser becomes a root".to_owned(),
        Step::Cut { ord, unord } => {
            old = ranking.rank(ord.0, unord.0);
            new = unord.0;
            format!("{} is cut and plays an unfair match", name(ord.0, unord.0))
        }
        Step::Parent { sibling, .. } => {
            let before = name(sibling.0, old);
            let after = name(sibling.0, new);
            old = ranking.rank(sibling.0, old);
            new = ranking.rank(sibling.0, new);
            match old - new {
                _ if !is_decrease => format!("{before} becomes a root"),
                0 => format!("{before} keeps its rank as {after}"),
                fall => format!("{before} falls {fall} in rank as {after}"),
            }
        }
        _ if is_decrease => "the steps end at the root".to_owned(),
        _ => "the root is deleted".to_owned(),
    };
    steps.iter().map(describe).collect()
}
