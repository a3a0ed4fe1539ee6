//! Small test cases, and ways to make one test case out of another.

use crate::check::forests::blueprint::{Blueprint, Flag};
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
use crate::prove::finding::{Finding, Nearness};

/// Puts a delete in the place of a case's key decrease or delete-min.
pub(super) fn as_delete(case: TestCase) -> TestCase {
    match (case.action.node, case.blueprint.roots.first()) {
        (NIL, None) => case,
        // A delete-min names no node; it removes the first root.
        (NIL, Some(&node)) | (node, _) => TestCase { action: Action { op: OpKind::Delete, node }, ..case },
    }
}

/// Moves a case's key decrease into the past, so that its cut waits. The new operation is the delete-min that makes it.
pub(super) fn as_resumed(mut case: TestCase) -> TestCase {
    let waiting = Some(case.action.node).filter(|node| !case.blueprint.roots.contains(node));
    case.blueprint.flags = Vec::from_iter(waiting.map(|node| (node, Flag::CutWaits)));
    TestCase { action: Action::plain(OpKind::DeleteMin), ..case }
}

/// A delete-min on so many copies of a forest, behind a least item of its own.
pub(super) fn side_by_side(forest: &Blueprint, copies: usize) -> TestCase {
    let mut blueprint = Blueprint::default();
    blueprint.root(NIL);
    for _ in 0..copies {
        let offset = blueprint.len() as Id;
        let moved = |node: Id| if node == NIL { NIL } else { node + offset };
        for &[ord, unord] in &forest.children[1..] {
            blueprint.node(moved(ord), moved(unord));
        }
        blueprint.roots.extend(forest.roots.iter().copied().map(moved));
        blueprint.flags.extend(forest.flags.iter().map(|&(node, flag)| (moved(node), flag)));
    }
    TestCase { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
}

/// An operation on a root with so many nodes on a path below it. A key decrease is at the lowest.
pub(super) fn on_a_path(op: OpKind, length: usize) -> Finding<'static> {
    let mut blueprint = Blueprint::default();
    let top = (0..length).fold(NIL, |below, _| blueprint.node(NIL, below));
    blueprint.root(top);
    let action = if op == OpKind::DecreaseKey { Action { op, node: 1 } } else { Action::plain(op) };
    Finding {
        cases: 1,
        nearest: Some((TestCase { blueprint: blueprint.with_keys(), action }, Nearness::AtBound)),
        ..Finding::default()
    }
}
