//! The books of a heap of half trees. Key decreases and delete-mins each have a file of their own.

mod decrease;
mod deletion;
mod nodes;
mod tables;

use super::interface::Books;
use crate::accountant::account::Account;
use crate::accountant::claims::shared::RANKS_REPEATED;
use crate::accountant::node_tags::NodeTags;
use crate::accountant::potential::Potential;
use crate::accountant::steps::half_trees::COMPARISONS;
use crate::accountant::steps::{Bookkeeping, Operation, ProofSteps};
use crate::accountant::tag_store::TagStore;
use crate::accountant::tags::Freshness;
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::event::{Event, OpKind};
use crate::heap::variants::Profile;
use decrease::RunningDecrease;
use deletion::RunningDeletion;
use nodes::TaggedNodes;
use tables::TransitionTables;

/// The tags of all nodes, and the records of the operation under way.
#[derive(Clone)]
pub struct HalfTreeBooks {
    matches_on_meld: bool,
    nodes: TaggedNodes,
    decrease: RunningDecrease,
    deletion: RunningDeletion,
}

impl HalfTreeBooks {
    /// Books with no nodes.
    pub fn new(keeping: Bookkeeping, profile: Profile, account: &Account) -> Self {
        let is_wanted = |proof: &&dyn ProofSteps| {
            proof.measures().iter().any(|measure| account.claim_checker.wants(measure))
        };
        let proofs = Vec::from_iter(keeping.proofs.iter().copied().filter(is_wanted));
        Self {
            matches_on_meld: profile.matches_on_meld,
            decrease: RunningDecrease::default(),
            deletion: RunningDeletion::new(TransitionTables::new(&account.function, &proofs)),
            nodes: TaggedNodes { tags: TagStore::new(keeping.labels), ranking: keeping.ranking, proofs },
        }
    }

    #[inline(never)]
    fn inserted<K, V>(&mut self, arena: &Arena<K, V>, node: Id, account: &mut Account) {
        self.nodes.tags.add(arena, node, account);
        self.nodes.check_rank(arena, node, account);
    }

    /// Closes a key decrease, with any matches that the loose tree has played.
    #[inline]
    fn end_decrease(&mut self, account: &mut Account) {
        account.steps = self.decrease.steps();
        if self.deletion.played > 0 {
            self.close_matches(false, account);
        }
    }

    /// Closes any operation but a key decrease. `first` heads its heap's root list.
    #[inline(never)]
    fn end_operation<K, V>(&mut self, arena: &Arena<K, V>, first: Id, account: &mut Account) {
        let mut is_countable_deletion = false;
        if matches!(account.op, OpKind::DeleteMin | OpKind::Delete) {
            is_countable_deletion = self.deletion.end(&mut self.nodes, arena, first, account);
        } else if self.matches_on_meld && matches!(account.op, OpKind::Insert | OpKind::Meld) {
            account.matches_outside_deletion = self.deletion.played;
            let roots =
                self.deletion.walk_roots(&mut self.nodes, arena, first, account.items as i64, account);
            account.claim_checker.see(COMPARISONS, account.comparisons);
            account.claim_checker.see(RANKS_REPEATED, roots.repeated);
        }
        self.close_matches(is_countable_deletion, account);
    }

    /// Shows the proofs the matches that have been played, and forgets them.
    #[inline]
    fn close_matches(&mut self, is_countable_deletion: bool, account: &mut Account) {
        let operation = Operation {
            new_roots: &self.deletion.new_roots,
            matches: &self.deletion.matches,
            deletion: is_countable_deletion
                .then(|| self.deletion.finished(account.deletion.h, &self.nodes.tags)),
            any_cut: account.any_cut,
        };
        for proof in &self.nodes.proofs {
            proof.operation(&operation, &mut account.claim_checker);
        }
        self.deletion.clear();
    }

    /// Takes the books up again after a comparison panicked and the heap regrouped its roots.
    #[cold]
    fn recover<K, V>(&mut self, arena: &Arena<K, V>, first: Id, account: &mut Account) {
        let mut root = first;
        loop {
            // A heap of one tree has put the other roots on this one's path. Tags are read from the bottom up.
            let path = Vec::from_iter(arena.beaten_by(root));
            for node in path.into_iter().rev().chain([root]) {
                if node == self.deletion.root {
                    // The item that was being deleted is back.
                    self.nodes.tags.add(arena, node, account);
                } else {
                    self.nodes.tags.retag(arena, node, Freshness::Stale, account);
                }
            }
            root = arena[root].unord;
            if root == first {
                break;
            }
        }
        self.deletion.clear();
    }
}

impl Books for HalfTreeBooks {
    #[inline(always)]
    fn listen<K, V>(&mut self, event: Event, arena: &Arena<K, V>, account: &mut Account) {
        match event {
            Event::Inserted(node) => self.inserted(arena, node, account),
            Event::Decreasing { node, .. } => self.decrease.start(&self.nodes, arena, node),
            Event::Cut { node, parent } => self.decrease.cut(&mut self.nodes, arena, node, parent, account),
            Event::Stepped(node) => self.decrease.stepped(&mut self.nodes, arena, node, account),
            Event::Changed(node) => self.nodes.tags.retag_upward(arena, node, account),
            Event::Detached => self.decrease.detached(&self.nodes, arena, account),
            Event::Decreased => self.end_decrease(account),
            Event::Deleting(root) => self.deletion.start(&self.nodes, arena, root, account),
            Event::Disassembled => self.deletion.disassembled(&mut self.nodes, arena, account),
            Event::Matched { winner, loser } => {
                self.deletion.matched(&mut self.nodes, arena, winner, loser, account)
            }
            Event::Aborted(first) => self.recover(arena, first, account),
            Event::End { first, .. } if account.op != OpKind::DecreaseKey => {
                self.end_operation(arena, first, account)
            }
            Event::End { .. } | Event::Begin { .. } | Event::Deferred { .. } | Event::Marked { .. } => {}
        }
    }

    fn adopt<K, V>(&mut self, node: Id, arena: &Arena<K, V>, account: &mut Account) {
        self.nodes.tags.add(arena, node, account);
        // Fair matches make only 1,1-nodes, so any other non-root stands for an earlier cut.
        account.any_cut |= arena[node].parent != NIL && !arena.is_one_one(node);
    }

    fn copy_tags(&mut self, other: &Self) {
        self.nodes.tags.copy_from(&other.nodes.tags);
    }

    fn tags(&self, node: Id, function: &Potential) -> NodeTags {
        self.nodes.tags.describe(self.nodes.tags.get(node), function)
    }
}
