//! The first half of a delete-min: the root leaves, and each node on the path below it becomes a root.

use super::RunningDeletion;
use crate::accountant::account::Account;
use crate::accountant::books::half_trees::nodes::TaggedNodes;
use crate::accountant::books::half_trees::tables::change_in_disassembly;
use crate::accountant::shape::Shape;
use crate::accountant::steps::rank_set::RankSet;
use crate::accountant::steps::{OnPath, ProofSteps, Values};
use crate::accountant::tag_store::{Change, Tag};
use crate::accountant::tags::Freshness;
use crate::heap::arena::{Arena, Id, NIL, Rank};

/// What the proofs measure of one new root.
#[cold]
fn values_of_new_root(proofs: &[&dyn ProofSteps], node: Change) -> Values {
    proofs.iter().flat_map(|proof| proof.new_root(node)).collect()
}

/// Checks the claims about a new root whose old shape has not been seen yet. Later ones of that shape are only counted.
#[cold]
fn judge_first_of_its_shape(nodes: &TaggedNodes, old: Shape, account: &mut Account) {
    let values = values_of_new_root(&nodes.proofs, change_in_disassembly(&account.function, old));
    account.claim_checker.judge_case(old.0.into(), &values);
}

impl RunningDeletion {
    /// Notes the path below the root that is about to leave. The books count the half trees themselves, so that h
    /// does not rest on the heap's word.
    #[inline(never)]
    pub fn start<K, V>(&mut self, nodes: &TaggedNodes, arena: &Arena<K, V>, root: Id, account: &mut Account) {
        // A broken heap's lists may not end, so both walks stop at n.
        let n = account.claim_checker.quantities.n as usize;
        let path = &mut self.path;
        let mut node = arena[root].ord;
        while node != NIL && path.len() < n {
            path.push(OnPath { node, old: nodes.tags.get(node) });
            node = arena[node].unord;
        }
        let mut h = path.len();
        let mut odd_ranks = RankSet::default();
        let mut other = arena[root].unord;
        while other != root && h < n {
            h += 1;
            odd_ranks.toggle(arena[other].rank);
            other = arena[other].unord;
        }
        self.root = root;
        self.odd_ranks = odd_ranks;
        account.start_deletion(nodes.tags.get(root).rank().into(), h as i64);
    }

    /// Takes the deleted root out of the potential, and tags the new roots.
    #[inline(never)]
    pub fn disassembled<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        account: &mut Account,
    ) {
        let removed = nodes.tags.get(self.root).worth(&account.function);
        account.potential -= removed;
        let before = account.potential;
        let path = std::mem::take(&mut self.path);
        let mut odd_ranks = self.odd_ranks;
        for &OnPath { node, old } in &path {
            if !self.tag_new_root_by_table(nodes, arena, node, old, account) {
                self.tag_new_root(nodes, arena, node, account);
            }
            odd_ranks.toggle(arena[node].rank);
        }
        self.path = path;
        self.odd_ranks = odd_ranks;
        for proof in &nodes.proofs {
            proof.disassembly(&self.new_roots, &account.function, &mut account.claim_checker);
        }
        account.close_disassembly(removed, account.potential - before);
    }

    /// The plain path: tags a node as a fresh root, and checks its links, its rank and the claims about it.
    #[inline(never)]
    fn tag_new_root<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        node: Id,
        account: &mut Account,
    ) {
        let change = nodes.tags.retag(arena, node, Freshness::Fresh, account);
        nodes.check_rank(arena, node, account);
        account.mislinked += i64::from(!change.new.shape.is_root());
        account.claim_checker.see_all(&values_of_new_root(&nodes.proofs, change));
        self.new_roots.push(change);
    }

    /// The fast path of `tag_new_root`: looks up the new root's tag by its old shape. Returns false, having done
    /// nothing, if the node is not as the rules would leave it.
    #[inline(always)]
    fn tag_new_root_by_table<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        node: Id,
        old: Tag,
        account: &mut Account,
    ) -> bool {
        let links = arena[node];
        let expected = self.tables.coming_off[usize::from(old.shape.0)];
        // A shape does not tell a node's slack, and the tables do not list the nodes that a phase has touched.
        let tables_suffice = account.function.slack_units == 0 && account.touched.is_none();
        let is_valid_root = links.parent == NIL && links.rank == arena[links.ord].rank + 1;
        let has_expected_rank = links.rank == old.rank() + Rank::from(expected.rise);
        if !(tables_suffice && is_valid_root && has_expected_rank) {
            return false;
        }
        let new = Tag::new(links.rank, expected.shape);
        nodes.tags.set(node, new);
        self.new_roots.push(Change { old, new, gain: expected.gain.into() });
        account.potential += i64::from(expected.gain);
        if !account.claim_checker.repeat_case(old.shape.0.into()) {
            judge_first_of_its_shape(nodes, old.shape, account);
        }
        true
    }
}
