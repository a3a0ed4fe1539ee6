//! What a replay, a search or a report may ask of an accountant, beyond what library users can.

use super::Accountant;
use super::account::DeletionCounts;
use super::books::interface::Books;
use super::claims::claim_checker::ClaimChecker;
use super::claims::cost::Cost;
use super::claims::measure::Measure;
use super::log_state::TraceNames;
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::event::OpKind;

impl Accountant {
    /// Its claim checker, which has the tallies.
    pub(crate) fn claim_checker(&self) -> &ClaimChecker {
        &self.account.claim_checker
    }

    /// The kind of the last operation.
    pub(crate) fn last_kind(&self) -> OpKind {
        self.account.op
    }

    /// The cost of the last operation.
    pub(crate) fn last_cost(&self) -> Cost {
        self.op.cost
    }

    /// The numbers of the last delete-min.
    pub(crate) fn last_deletion(&self) -> DeletionCounts {
        self.account.deletion
    }

    /// The potential of all heaps, in units.
    pub(crate) fn potential_units(&self) -> i64 {
        self.account.potential
    }

    /// Whether any cut is waiting for a deletion.
    pub(crate) fn has_delayed_cuts(&self) -> bool {
        self.pending > 0
    }

    /// Whether the last operation left links that do not agree, so that the heap cannot safely run on.
    pub(crate) fn found_broken_links(&self) -> bool {
        self.account.mislinked > 0
    }

    /// Says which line of a file the next operation is from.
    pub(crate) fn set_line(&mut self, line: Option<u64>) {
        self.account.claim_checker.line = line;
    }

    /// Whether the next operation may be logged, and so needs [`Self::set_labels`].
    pub(crate) fn may_log(&self) -> bool {
        self.log.may_be_wanted()
    }

    /// Tells the log the trace's names for what the next operation acts on.
    pub(crate) fn set_labels(&mut self, labels: TraceNames) {
        self.log.labels = labels;
    }

    /// Makes it log nothing from now on.
    pub(crate) fn silence(&mut self) {
        self.log.is_silent = true;
    }

    /// Has the claim checker take a value that was measured after the last operation, by another check.
    #[inline]
    pub(crate) fn see(&mut self, measure: Measure, value: i64) {
        self.account.claim_checker.see(measure, value);
        if !self.account.claim_checker.newly_violated.is_empty() {
            self.report(NIL);
        }
    }

    /// Opens the books on a forest that was planted whole. `nodes` has children before their parents.
    pub(crate) fn adopt<K, V>(&mut self, arena: &Arena<K, V>, nodes: impl Iterator<Item = Id>) {
        self.open_new_books();
        for node in nodes {
            self.books.adopt(node, arena, &mut self.account);
            self.account.items += 1;
        }
        self.totals.grant(self.account.potential);
    }

    /// Opens the books on a copy of the forest that another accountant has just adopted.
    pub(crate) fn adopt_as(&mut self, other: &Self) {
        self.open_new_books();
        self.books.copy_tags(&other.books);
        self.account.items = other.account.items;
        self.account.any_cut = other.account.any_cut;
        self.account.potential = other.account.potential;
        self.totals.grant(self.account.potential);
    }

    /// The checks since the last phase, if it records phases.
    pub(crate) fn take_checks(&mut self) -> Vec<crate::accountant::claims::claim_checker::Check> {
        self.account.claim_checker.take_checks()
    }
}
