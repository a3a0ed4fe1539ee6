//! The accountant's books as `tracing` spans and events.
//!
//! Each operation is a span at level debug, closed by an `operation` event with the ledger's figures.
//! Inside it, every change of potential is an event at level trace, so that their `change` fields and
//! the cost add up to the amortized cost. A violation is an event at level error.

use std::panic::AssertUnwindSafe;

use tracing::{Level, Value};

use super::Accountant;
use super::claims::entry::Violation;
use super::node_tags::NodeTags;
use crate::error::printable;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::{Event, OpKind};
use crate::trace::Key;

/// The target of all these spans and events, for filters such as `RUST_LOG=rpcheck::accountant=trace`.
pub const TARGET: &str = "rpcheck::accountant";

/// One node of an event.
struct LoggedNode {
    item: String,
    /// Its tags before the event, in words.
    was: Option<String>,
    now: NodeTags,
    gain: f64,
}

/// A key as a number, so that JSON has it as the ledger does.
fn key_value(key: Key) -> Box<dyn Value> {
    match key.to_integer() {
        Some(whole) if whole < 0 => Box::new(whole as i64),
        Some(whole) => Box::new(whole as u64),
        None if key.to_f64().is_infinite() => Box::new(key.to_string()),
        None => Box::new(key.to_f64()),
    }
}

/// Logs a violation.
pub fn log_violation(analysis: &str, violation: &Violation, line: Option<u64>) {
    tracing::error!(
        target: TARGET,
        analysis,
        claim = violation.claim,
        operation = violation.entry.operation,
        line,
        op = violation.entry.op,
        value = violation.value,
        limit = violation.limit,
        "violation"
    );
}

impl Accountant {
    /// Opens the span of the operation that is starting, and follows each node if steps are wanted too.
    #[cold]
    pub(super) fn open_span(&mut self) {
        // An operation that was refused has left its span open.
        self.close_span();
        let span = tracing::debug_span!(
            target: TARGET,
            "operation",
            analysis = self.analysis.name(),
            number = self.account.claim_checker.operation,
            op = self.account.op.name(),
        );
        let wants_steps = span.in_scope(|| tracing::enabled!(target: TARGET, Level::TRACE));
        self.log.span = Some(AssertUnwindSafe(span));
        self.account.touched = (wants_steps || self.phases.is_some()).then(Vec::new);
    }

    /// Closes the span, and goes back to the fast tables.
    #[cold]
    pub(super) fn close_span(&mut self) {
        self.log.span = None;
        self.account.touched = self.phases.is_some().then(Vec::new);
    }

    fn changed_from(&self, node: Id, old: NodeTags) -> LoggedNode {
        let new = self.tags_of(node);
        let gain = self.account.function.rough(new.units - old.units);
        LoggedNode { item: self.log.name_of(node), was: Some(old.in_words()), now: new, gain }
    }

    fn log_nodes(&self, what: &str, node: &LoggedNode, other: Option<&LoggedNode>) {
        // A node has either a mark or the three other tags.
        let [marked, other_marked] = [Some(node), other].map(|node| node?.now.mark());
        let [tags, other_tags] = [Some(node), other].map(|node| node?.now.of_half_tree());
        self.log.in_span(|| {
            tracing::trace!(
                target: TARGET,
                change = node.gain + other.map_or(0.0, |other| other.gain),
                item = node.item,
                was = node.was,
                rank = node.now.tags.rank,
                color = tags.map(|tags| tags.color.name()),
                status = tags.map(|tags| tags.status.name()),
                fresh = tags.map(|tags| tags.fresh),
                marked,
                other = other.map(|other| &other.item),
                other_was = other.and_then(|other| other.was.as_ref()),
                other_rank = other.map(|other| other.now.tags.rank),
                other_color = other_tags.map(|tags| tags.color.name()),
                other_status = other_tags.map(|tags| tags.status.name()),
                other_fresh = other_tags.map(|tags| tags.fresh),
                other_marked,
                other_change = other.map(|other| other.gain),
                "{what}"
            );
        });
    }

    /// Logs a node that has just been inserted.
    #[cold]
    pub(super) fn log_inserted(&mut self, node: Id) {
        self.log.name_node(node);
        let now = self.tags_of(node);
        self.log_nodes(
            "new-root",
            &LoggedNode { item: self.log.name_of(node), was: None, now, gain: now.tags.potential },
            None,
        );
    }

    /// Logs the root that a deletion takes away, with its potential.
    #[cold]
    pub(super) fn log_removed(&self, node: Id) {
        let now = self.tags_of(node);
        self.log_nodes(
            "remove-root",
            &LoggedNode { item: self.log.name_of(node), was: None, now, gain: -now.tags.potential },
            None,
        );
    }

    /// Logs the potential that a delayed key decrease sets aside, or takes back.
    #[cold]
    pub(super) fn log_delay(&self, units: i64) {
        let change = self.account.function.rough(units);
        self.log.in_span(|| tracing::trace!(target: TARGET, change, "delay"));
    }

    /// Logs the phase that ends with an event. `touched` has each node that was tagged again in it, with its tags before.
    pub(super) fn log_phase(&self, event: Event, touched: &[(Id, NodeTags)]) {
        let logged = |node: Id| {
            let before = touched.iter().find(|&&(own, _)| own == node);
            self.changed_from(node, before.map_or_else(|| self.tags_of(node), |&(_, old)| old))
        };
        let already_logged = match event {
            Event::Cut { node, parent } => {
                // The books tag the cut node, and then its parent, as their heap understands that.
                let parent = touched.get(1).map_or(parent, |&(parent, _)| parent);
                self.log_nodes("cut", &logged(node), Some(&logged(parent)));
                [node, parent]
            }
            Event::Stepped(node) => {
                self.log_nodes("step", &logged(node), None);
                [node, NIL]
            }
            Event::Matched { winner, loser } => {
                self.log_nodes("match", &logged(winner), Some(&logged(loser)));
                [winner, loser]
            }
            _ => [NIL; 2],
        };
        for &(node, old) in touched.iter().filter(|(node, _)| !already_logged.contains(node)) {
            let new = self.tags_of(node);
            if new.is_root && !old.is_root {
                self.log_nodes("new-root", &self.changed_from(node, old), None);
            } else if new != old {
                // An ancestor has noticed a change below it, or a fresh root has gone stale.
                self.log_nodes("retag", &self.changed_from(node, old), None);
            }
        }
    }

    /// Logs the operation's row of the ledger, after the violations that it caused.
    #[cold]
    pub(super) fn log_operation(&self, node: Id) {
        let Some(entry) = self.last() else { return };
        let labels = &self.log.labels;
        let counts =
            matches!(self.account.op, OpKind::DeleteMin | OpKind::Delete).then_some(self.account.deletion);
        let item = labels.item.as_deref().map(printable).or_else(|| (node != NIL).then(|| node.to_string()));
        self.log.in_span(|| {
            tracing::debug!(
                target: TARGET,
                line = self.account.claim_checker.line,
                op = entry.op,
                heap = labels.heap.as_deref().map(printable),
                other = labels.other.as_deref().map(printable),
                item,
                key = labels.key.map(key_value),
                n = entry.n,
                cost = entry.cost,
                potential = entry.potential_after,
                amortized = entry.amortized,
                bound = entry.bound,
                h = counts.map(|counts| counts.h),
                k = counts.map(|counts| counts.k),
                matches = counts.map(|counts| counts.matches),
                "operation"
            );
        });
    }

    /// Logs violations, inside the operation's span if that is open.
    pub(super) fn log_violations(&self, violations: &[Violation]) {
        let _entered = self.log.span.as_ref().map(|span| span.enter());
        for violation in violations.iter().filter(|_| !self.log.is_silent) {
            log_violation(self.analysis.name(), violation, self.account.claim_checker.line);
        }
    }
}
