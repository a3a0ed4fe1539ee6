//! Making failing traces and test cases small. The effort is counted, not timed, so results repeat.

use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::{Id, NIL};
use crate::trace::Op;
use crate::trace::model::Model;

/// Drops each operation that has become illegal, such as a key decrease whose insert is gone.
fn legal<'a>(ops: impl Iterator<Item = &'a Op>) -> Vec<Op> {
    let mut model = Model::default();
    ops.filter(|op| model.apply(op).is_ok()).cloned().collect()
}

/// Removes the meld at `index`. Earlier operations on the heap that it used up act on the other heap instead.
fn without_meld(ops: &[Op], index: usize) -> Option<Vec<Op>> {
    let Op::Meld { heap: kept, other } = &ops[index] else { return None };
    let mut ops = ops.to_vec();
    ops.remove(index);
    for op in &mut ops[..index] {
        match op {
            Op::Insert { heap, .. }
            | Op::FindMin { heap }
            | Op::DeleteMin { heap }
            | Op::Meld { heap, .. }
                if heap == other =>
            {
                heap.clone_from(kept);
            }
            _ => {}
        }
    }
    Some(legal(ops.iter()))
}

/// Drops operations for as long as the trace still fails. `fails` gives the length of the shortest
/// prefix that does. `effort` limits the operations replayed.
pub fn shrink_trace(
    mut ops: Vec<Op>,
    mut effort: usize,
    mut fails: impl FnMut(&[Op]) -> Option<usize>,
) -> Vec<Op> {
    let mut attempt = |ops: &mut Vec<Op>, make: &dyn Fn(&[Op]) -> Option<Vec<Op>>| {
        let Some(mut candidate) = (effort > 0).then(|| make(ops)).flatten() else { return false };
        effort = effort.saturating_sub(ops.len() + 50);
        let Some(length) = fails(&candidate) else { return false };
        candidate.truncate(length);
        *ops = candidate;
        true
    };
    loop {
        let before = ops.len();
        // Large blocks go first, because each success shortens every later replay.
        let halves =
            std::iter::successors(Some(before / 2), |size| Some(size / 2)).take_while(|&size| size > 3);
        for size in halves.chain([3, 2, 1]) {
            let mut start = 0;
            while start < ops.len() {
                let rest = |ops: &[Op]| Some(legal(ops[..start].iter().chain(ops.iter().skip(start + size))));
                if !attempt(&mut ops, &rest) {
                    // Short blocks are tried at every offset, to catch neighbours that can only go together.
                    start += if size > 3 { size } else { 1 };
                }
            }
        }
        for index in (0..ops.len()).rev() {
            attempt(&mut ops, &|ops| ops.get(index).and_then(|_| without_meld(ops, index)));
        }
        if ops.len() == before {
            return ops;
        }
    }
}

/// The test case with the subtree at `node` replaced by that at `instead`, or with the root `node` gone.
fn replace(case: &TestCase, node: Id, instead: Id) -> Option<TestCase> {
    let old = &case.blueprint;
    let roots = Vec::from_iter(old.roots.iter().copied().filter(|&root| root != node));
    let children =
        |id: Id| old.children[id as usize].map(|child| if child == node { instead } else { child });
    let (mut blueprint, acted_on) =
        Blueprint::copy(&roots, children, |id| old.keys[id as usize], |id| old.flag_of(id), case.action.node);
    // A blueprint's first root must be its least, and the old one may be gone.
    let least =
        (0..blueprint.roots.len()).min_by_key(|&index| blueprint.keys[blueprint.roots[index] as usize]);
    blueprint.roots.rotate_left(least.unwrap_or(0));
    // The node that the operation acts on must survive.
    let keeps_its_node = (acted_on == NIL) == (case.action.node == NIL);
    keeps_its_node.then_some(TestCase { blueprint, action: Action { node: acted_on, ..case.action } })
}

/// Drops trees, subtrees and single nodes for as long as the test case still fails.
pub fn shrink_case(
    mut case: TestCase,
    mut effort: usize,
    mut fails: impl FnMut(&TestCase) -> bool,
) -> TestCase {
    loop {
        let before = case.blueprint.len();
        // Counted from the top, so that what has been tried keeps its place when something goes.
        let mut tried = 0;
        while tried < case.blueprint.len() && effort > 0 {
            let node = (case.blueprint.len() - tried) as Id;
            let [ord, unord] = case.blueprint.children[node as usize];
            effort = effort.saturating_sub(3 * case.blueprint.len() + 500);
            // Dropping the whole subtree gains most, so it is tried before a child takes the place of the
            // node.
            let mut heirs = vec![NIL, unord, ord];
            heirs.dedup();
            match heirs.into_iter().filter_map(|heir| replace(&case, node, heir)).find(&mut fails) {
                Some(smaller) => case = smaller,
                None => tried += 1,
            }
        }
        if case.blueprint.len() == before {
            return case;
        }
    }
}
