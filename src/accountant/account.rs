//! The account, in which a heap's books and the accountant meet.

use super::claims::claim_checker::ClaimChecker;
use super::claims::shared::{DISASSEMBLY, DISASSEMBLY_GROSS, MATCHES_UNMATCHED, RANK_HIGHEST, ROOT_REMOVED};
use super::node_tags::NodeTags;
use super::potential::Potential;
use crate::heap::arena::{Id, Rank};
use crate::heap::event::OpKind;

/// The numbers of a delete-min.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DeletionCounts {
    /// The rank of the deleted root.
    pub k: i64,
    /// The trees after the disassembly.
    pub h: i64,
    /// The matches.
    pub matches: i64,
    /// The net change in potential of the disassembly, in units.
    pub disassembly: i64,
}

/// What the books write and the accountant reads.
#[derive(Clone)]
pub struct Account {
    /// The checker of every measure.
    pub claim_checker: ClaimChecker,
    /// The potential function.
    pub function: Potential,
    /// The potential of all heaps, in units.
    pub potential: i64,
    /// The operation under way, or else the last one.
    pub op: OpKind,
    /// The items in all heaps.
    pub items: u64,
    /// The comparisons in the current part of the operation. A delete has two: a key decrease and a delete-min.
    pub comparisons: i64,
    /// The steps of the key decrease that has just ended, or its cuts in a Fibonacci heap.
    pub steps: i64,
    /// The matches of the insert or the meld that has just ended.
    pub matches_outside_deletion: i64,
    /// The last delete-min.
    pub deletion: DeletionCounts,
    /// The nodes that the operation has left against the rank rule.
    pub misranked: i64,
    /// The links that it has left wrong.
    pub mislinked: i64,
    /// Whether any node has ever been cut.
    pub any_cut: bool,
    /// The nodes that were tagged again, each with its tags before, while a log or a page asks for them.
    /// The books then take no shortcuts.
    pub touched: Option<Vec<(Id, NodeTags)>>,
}

impl Account {
    /// An account with no items.
    pub fn new(claim_checker: ClaimChecker, function: Potential) -> Self {
        Self {
            claim_checker,
            function,
            potential: 0,
            op: OpKind::default(),
            items: 0,
            comparisons: 0,
            steps: 0,
            matches_outside_deletion: 0,
            deletion: DeletionCounts::default(),
            misranked: 0,
            mislinked: 0,
            any_cut: false,
            touched: None,
        }
    }

    /// Notes that a delete-min starts on a root of rank `k`, and will have `h` trees to match.
    #[inline]
    pub fn start_deletion(&mut self, k: i64, h: i64) {
        self.deletion = DeletionCounts { k, h, ..DeletionCounts::default() };
        self.claim_checker.quantities.k = k;
        self.claim_checker.quantities.h = h;
    }

    /// Notes a disassembly: what the deleted root held, and what the new roots have gained.
    #[inline]
    pub fn close_disassembly(&mut self, removed: i64, gained: i64) {
        self.deletion.disassembly = gained - removed;
        self.claim_checker.see(ROOT_REMOVED, -removed);
        self.claim_checker.see(DISASSEMBLY_GROSS, gained);
        self.claim_checker.see(DISASSEMBLY, gained - removed);
    }

    /// Notes how many roots a delete-min has left, and the highest rank among them.
    #[inline]
    pub fn close_matches(&mut self, roots: i64, highest: Rank) {
        let DeletionCounts { k, h, matches, .. } = self.deletion;
        // Each match takes one tree away, so any other number means that a tree was lost or is listed twice.
        self.mislinked += i64::from(roots != h - matches);
        self.claim_checker.quantities.ranks = i64::from(highest) + 1;
        self.claim_checker.see(RANK_HIGHEST, k.max(highest.into()));
        self.claim_checker.see(MATCHES_UNMATCHED, h - 2 * matches);
    }
}
