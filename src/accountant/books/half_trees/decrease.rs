//! The books of a key decrease at a node x: the cut, and the walk up from x's old parent.

use super::nodes::TaggedNodes;
use crate::accountant::account::Account;
use crate::accountant::steps::half_trees::{CUT_GAIN, ONE_CUT, SHRINKING, STEPS};
use crate::accountant::steps::{KeyDecrease, PathNode};
use crate::accountant::tags::Freshness;
use crate::heap::arena::{Arena, Id, Links, NIL};

/// The key decrease under way.
#[derive(Clone, Default)]
pub struct RunningDecrease {
    /// See [`KeyDecrease::path`].
    path: Vec<PathNode>,
    /// The links of x before the cut.
    links: Links,
    /// Its parent's links before the cut.
    parent_links: Links,
    cuts: i64,
    steps: usize,
}

impl RunningDecrease {
    /// Notes how x and its parent stand before the cut.
    #[inline(never)]
    pub fn start<K, V>(&mut self, nodes: &TaggedNodes, arena: &Arena<K, V>, node: Id) {
        self.path.clear();
        self.path.push(PathNode { node, old: nodes.tags.get(node), is_above_ordered: false });
        self.links = arena[node];
        self.parent_links = arena[arena[node].parent];
        self.cuts = 0;
        self.steps = 0;
    }

    /// Tags `path[index]` again, and its ancestors for as long as they can tell.
    #[inline(always)]
    fn retag_from<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        mut index: usize,
        account: &mut Account,
    ) {
        let path = &mut self.path;
        loop {
            let node = path[index].node;
            let change = nodes.tags.retag(arena, node, Freshness::Stale, account);
            let parent = arena[node].parent;
            if !change.shows_above() || parent == NIL {
                return;
            }
            index += 1;
            if index == path.len() {
                let is_above_ordered = arena[parent].ord == node;
                path.push(PathNode { node: parent, old: nodes.tags.get(parent), is_above_ordered });
            }
        }
    }

    /// Tags x as a root, and its old ancestors as the cut leaves them.
    #[inline(never)]
    pub fn cut<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        node: Id,
        parent: Id,
        account: &mut Account,
    ) {
        account.any_cut = true;
        self.cuts += 1;
        let is_above_ordered = self.parent_links.ord == node;
        self.path.push(PathNode { node: parent, old: nodes.tags.get(parent), is_above_ordered });
        let before = account.potential;
        nodes.tags.retag(arena, node, Freshness::Stale, account);
        self.retag_from(nodes, arena, 1, account);
        account.claim_checker.see(CUT_GAIN, account.potential - before);
    }

    /// Follows one rank-decrease step.
    #[inline(never)]
    pub fn stepped<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        node: Id,
        account: &mut Account,
    ) {
        self.steps += 1;
        let is_on_path = self.path.get(self.steps).is_some_and(|due| due.node == node);
        if !is_on_path {
            // Only a faulty heap steps off the path.
            nodes.tags.retag_upward(arena, node, account);
        } else if arena[node].rank != nodes.tags.get(node).rank() || account.touched.is_some() {
            self.retag_from(nodes, arena, self.steps, account);
        }
    }

    /// The rank-decrease steps so far.
    #[inline]
    pub fn steps(&self) -> i64 {
        self.steps as i64
    }

    /// Checks the cut and measures the steps of the proofs, before any match changes x again.
    #[inline(never)]
    pub fn detached<K, V>(&self, nodes: &TaggedNodes, arena: &Arena<K, V>, account: &mut Account) {
        let steps = self.steps as i64;
        account.claim_checker.see(STEPS, steps);
        self.check_cut(arena, account);
        for on_path in &self.path {
            nodes.check_rank(arena, on_path.node, account);
        }
        let decrease = KeyDecrease {
            path: &self.path,
            steps,
            heir: self.links.unord,
            tags: &nodes.tags,
            function: &account.function,
        };
        // No rank on the path falls by more than the one below it.
        for index in 1..decrease.path.len().min(self.steps + 1) {
            account.claim_checker.see(SHRINKING, decrease.fall(index) - decrease.fall(index - 1));
        }
        for proof in &nodes.proofs {
            proof.key_decrease(&decrease, &mut account.claim_checker);
        }
    }

    /// x keeps its ordered subtree, and its unordered child takes its place and nothing else's.
    #[inline]
    fn check_cut<K, V>(&self, arena: &Arena<K, V>, account: &mut Account) {
        let RunningDecrease { links, parent_links: before, cuts, .. } = *self;
        let x = self.path[0].node;
        let heir = links.unord;
        let after = arena[links.parent];
        let due_instead_of = |child| if child == x { heir } else { child };
        // A root's `unord` is the root list, which is no part of the tree.
        let is_replaced = after.ord == due_instead_of(before.ord)
            && (before.parent == NIL || after.unord == due_instead_of(before.unord));
        let rest_is_kept =
            arena[x].ord == links.ord && arena[x].parent == NIL && after.parent == before.parent;
        account.claim_checker.see(ONE_CUT, (cuts - 1).abs() + i64::from(!(is_replaced && rest_is_kept)));
        account.mislinked += i64::from(heir != NIL && arena[heir].parent != links.parent);
    }
}
