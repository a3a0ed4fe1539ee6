//! The trees that the one-tree heap can have: one half tree, in which any lower part of each path lost unfairly.
//!
//! The functions are described at [`Forests`](super::Forests).

use super::blueprint::{Blueprint, Flag};
use super::half_trees::HalfTreeForests;
use super::test_case::{Action, TestCase};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::one_tree::UNFAIR_LOSER;
use crate::heap::variants::rule::RankRule;

/// Whether a node can be an unfair loser, given the unfair losers below it, in rising order.
fn may_be_unfair(blueprint: &Blueprint, node: Id, unfair: &[Id]) -> bool {
    let below = blueprint.children[node as usize][1];
    !blueprint.roots.contains(&node) && (below == NIL || unfair.binary_search(&below).is_ok())
}

pub(super) fn fill_ranks(blueprint: &Blueprint, ranks: &mut Vec<Rank>) {
    ranks.clear();
    ranks.push(-1);
    for node in blueprint.ids() {
        let [ord, unord] = blueprint.children[node as usize].map(|child| ranks[child as usize]);
        ranks.push(if blueprint.has(node, Flag::UnfairLoser) {
            UNFAIR_LOSER
        } else {
            RankRule::TYPE2.rank(ord, unord)
        });
    }
    for &root in &blueprint.roots {
        ranks[root as usize] = ranks[blueprint.ord(root) as usize] + 1;
    }
}

pub(super) fn is_possible(blueprint: &Blueprint) -> bool {
    let unfair = &Vec::from_iter(blueprint.flagged(Flag::UnfairLoser));
    blueprint.roots.len() <= 1 && unfair.iter().all(|&node| may_be_unfair(blueprint, node, unfair))
}

pub(super) fn states_of(shape: Blueprint) -> Vec<Blueprint> {
    if shape.roots.len() > 1 {
        return Vec::new();
    }
    let mut markings = vec![Vec::new()];
    for node in shape.ids() {
        let allowing = markings.iter().filter(|unfair: &&Vec<Id>| may_be_unfair(&shape, node, unfair));
        let with_node = Vec::from_iter(allowing.map(|unfair| [unfair, &[node][..]].concat()));
        markings.extend(with_node);
    }
    markings
        .into_iter()
        .map(|unfair| Blueprint { flags: Flag::UnfairLoser.on(unfair), ..shape.clone() })
        .collect()
}

/// The bytes stand for a type-2 forest. Its other trees become unfair losers of the first, and the high bits of
/// the bytes choose further ones.
pub(super) fn test_case_from(type2: HalfTreeForests, bytes: &[u8]) -> TestCase {
    let TestCase { blueprint, action } = type2.test_case_from(bytes);
    let is_chosen = |node: Id| bytes.get(node as usize).is_some_and(|&byte| byte >= 0xc0);
    let (blueprint, node) = as_one_tree(blueprint, is_chosen, action.node);
    TestCase { blueprint, action: Action { node, ..action } }
}

/// Hangs all other trees of a forest below its first root, as unfair losers. A node that `is_chosen` becomes one
/// too, if it can. Also returns the new number of the node `followed`.
pub(super) fn as_one_tree(
    mut forest: Blueprint,
    mut is_chosen: impl FnMut(Id) -> bool,
    followed: Id,
) -> (Blueprint, Id) {
    let roots = forest.roots.clone();
    let Some((&root, others)) = roots.split_first() else { return (forest, followed) };
    let mut unfair = Vec::new();
    for node in forest.ids() {
        if may_be_unfair(&forest, node, &unfair) && is_chosen(node) {
            unfair.push(node);
        }
    }
    for &tree in others {
        match forest.beaten_by(root).last() {
            Some(bottom) => forest.children[bottom as usize][1] = tree,
            None => forest.children[root as usize][0] = tree,
        }
    }
    // The copy numbers the nodes again, children before their parents.
    let flag = |node: Id| (unfair.contains(&node) || others.contains(&node)).then_some(Flag::UnfairLoser);
    let (tree, followed) =
        Blueprint::copy(&[root], |node| forest.children[node as usize], |_| 0, flag, followed);
    (tree.with_keys(), followed)
}
