//! The accountant's books as `tracing` spans and events.
//!
//! Each operation is a span at level debug, closed by an `operation` event with the ledger's figures.
//! Inside it, every change of potential is an event at level trace, so that their `change` fields and
//! the cost add up to the amortized cost. A violation is an event at level error.

use std::panic::AssertUnwindSafe;

use tracing::level_filters::LevelFilter;
use tracing::{Level, Span, Value};

use super::Accountant;
use super::claims::entry::Violation;
use super::tags::NodeTags;
use crate::error::printable;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::{Event, OpKind};
use crate::trace::{Key, Name};

/// The target of all these spans and events, for filters such as `RUST_LOG=rpcheck::accountant=trace`.
pub const TARGET: &str = "rpcheck::accountant";

/// What a trace calls the things that an operation acts on. A library heap has no such names.
#[derive(Clone, Default)]
pub struct Labels {
    /// The heap.
    pub heap: Option<Name>,
    /// The heap that a meld uses up.
    pub other: Option<Name>,
    /// The item acted on or returned.
    pub item: Option<Name>,
    /// Its key.
    pub key: Option<Key>,
}

/// The state of an accountant's logging.
#[derive(Default)]
pub struct Log {
    /// Whether it logs nothing. Searches and shrinkers replay operations that the user never asked about.
    pub is_silent: bool,
    /// The names in the operation under way.
    pub labels: Labels,
    /// By node, its item's name in the trace. A node without one goes by its slot, as in a `Recorder`'s trace.
    names: Vec<Option<Name>>,
    /// The span of the operation under way. It is entered only around each event, and the wrapper keeps
    /// the subscriber's type from taking `UnwindSafe` away from the accountant.
    span: Option<AssertUnwindSafe<Span>>,
}

impl Clone for Log {
    fn clone(&self) -> Self {
        Self { is_silent: self.is_silent, labels: self.labels.clone(), names: self.names.clone(), span: None }
    }
}

impl Log {
    /// Whether any subscriber may want operations. This is all that logging costs while it is off.
    #[inline]
    pub fn may_be_wanted(&self) -> bool {
        LevelFilter::current() >= Level::DEBUG && !self.is_silent
    }

    /// Whether the operation under way is being logged.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.span.is_some()
    }

    fn in_span(&self, log: impl FnOnce()) {
        if let Some(span) = &self.span {
            span.in_scope(log);
        }
    }

    /// Gives a new node the name of the item that is being inserted.
    pub fn name_node(&mut self, node: Id) {
        self.names.resize(self.names.len().max(node as usize + 1), None);
        self.names[node as usize] = self.labels.item.clone();
    }

    fn name_of(&self, node: Id) -> String {
        match self.names.get(node as usize) {
            Some(Some(name)) => printable(name),
            _ => node.to_string(),
        }
    }
}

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
            number = self.account.judge.operation,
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
                // The books tag the cut node, and then what their family calls its parent.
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
                line = self.account.judge.line,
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
            log_violation(self.analysis.name(), violation, self.account.judge.line);
        }
    }
}
