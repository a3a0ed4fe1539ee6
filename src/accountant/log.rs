//! The accountant's books as `tracing` spans and events.
//!
//! Each operation is a span at level debug, closed by an `operation` event with the ledger's figures.
//! Inside it, every change of potential is an event at level trace, so that their `change` fields and
//! the cost add up to the amortized cost. A violation is an event at level error.

use std::panic::AssertUnwindSafe;

use tracing::level_filters::LevelFilter;
use tracing::{Level, Span, Value};

use super::tags::{Change, Tag};
use super::{Accountant, Violation};
use crate::analysis::shape::{Color, Status};
use crate::error::printable;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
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

/// What has just happened inside an operation.
#[derive(Clone, Copy)]
pub enum Moment {
    /// A node has left its parent.
    Cut { node: Id, parent: Id },
    /// A rank-decrease step has run at a node.
    Step(Id),
    /// The path below the deleted root has become roots.
    Disassembly,
    /// Two roots have been matched.
    Match { winner: Id, loser: Id },
    /// The operation is over.
    End,
}

/// One node of an event.
struct Told {
    item: String,
    /// Its tags before the event, in words.
    was: Option<String>,
    tag: Tag,
    gain: f64,
}

fn color_name(tag: Tag) -> &'static str {
    match tag.color() {
        Color::Green => "green",
        Color::Yellow => "yellow",
        Color::Red => "red",
    }
}

fn status_name(tag: Tag) -> &'static str {
    match tag.shape.status() {
        Status::Good => "good",
        Status::Bad => "bad",
    }
}

fn in_words(tag: Tag) -> String {
    let fresh = if tag.shape.is_fresh() { "fresh " } else { "" };
    let place = if tag.shape.is_root() { "root" } else { "child" };
    format!("{fresh}{} {} {place} of rank {}", color_name(tag), status_name(tag), tag.rank())
}

/// A key as a number, so that JSON has it as the ledger does.
fn key_value(key: Key) -> Box<dyn Value> {
    match key.to_integer() {
        Some(whole) if whole < 0 => Box::new(whole as i64),
        Some(whole) => Box::new(whole as u64),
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
            number = self.judge.operation,
            op = self.op.kind.name(),
        );
        let wants_steps = span.in_scope(|| tracing::enabled!(target: TARGET, Level::TRACE));
        self.log.span = Some(AssertUnwindSafe(span));
        self.follow_nodes(wants_steps || self.phases.is_some());
    }

    /// Closes the span, and goes back to the fast tables.
    #[cold]
    pub(super) fn close_span(&mut self) {
        self.log.span = None;
        self.follow_nodes(self.phases.is_some());
    }

    fn told(&self, node: Id, change: Change) -> Told {
        let gain = self.tags.function.rough(change.gain);
        Told { item: self.log.name_of(node), was: Some(in_words(change.old)), tag: change.new, gain }
    }

    fn log_nodes(&self, what: &str, node: &Told, other: Option<&Told>) {
        self.log.in_span(|| {
            tracing::trace!(
                target: TARGET,
                change = node.gain + other.map_or(0.0, |other| other.gain),
                item = node.item,
                was = node.was,
                rank = node.tag.rank(),
                color = color_name(node.tag),
                status = status_name(node.tag),
                fresh = node.tag.shape.is_fresh(),
                other = other.map(|other| &other.item),
                other_was = other.and_then(|other| other.was.as_ref()),
                other_rank = other.map(|other| other.tag.rank()),
                other_color = other.map(|other| color_name(other.tag)),
                other_status = other.map(|other| status_name(other.tag)),
                other_fresh = other.map(|other| other.tag.shape.is_fresh()),
                other_change = other.map(|other| other.gain),
                "{what}"
            );
        });
    }

    /// Logs a node that has just been inserted.
    #[cold]
    pub(super) fn log_inserted(&mut self, node: Id) {
        self.log.name_node(node);
        let tag = self.tags.get(node);
        let gain = self.tags.function.rough(self.tags.worth(tag));
        self.log_nodes("new-root", &Told { item: self.log.name_of(node), was: None, tag, gain }, None);
    }

    /// Logs the root that a deletion takes away, with its potential.
    #[cold]
    pub(super) fn log_removed(&self, node: Id) {
        let tag = self.tags.get(node);
        let gain = -self.tags.function.rough(self.tags.worth(tag));
        self.log_nodes("remove-root", &Told { item: self.log.name_of(node), was: None, tag, gain }, None);
    }

    /// Logs the potential that a delayed key decrease sets aside, or takes back.
    #[cold]
    pub(super) fn log_delay(&self, units: i64) {
        let change = self.tags.function.rough(units);
        self.log.in_span(|| tracing::trace!(target: TARGET, change, "delay"));
    }

    /// Logs a moment of the operation. `touched` has each node that was tagged again, with its tag before.
    pub(super) fn log_moment(&self, moment: Moment, touched: &[(Id, Tag)]) {
        let change_of = |node: Id| {
            let old =
                touched.iter().find(|&&(id, _)| id == node).map_or(self.tags.get(node), |&(_, old)| old);
            self.told(node, self.tags.since(node, old))
        };
        let (first, second) = match moment {
            Moment::Cut { node, parent } => {
                self.log_nodes("cut", &change_of(node), Some(&change_of(parent)));
                (node, parent)
            }
            Moment::Step(node) => {
                self.log_nodes("step", &change_of(node), None);
                (node, NIL)
            }
            Moment::Match { winner, loser } => {
                self.log_nodes("match", &change_of(winner), Some(&change_of(loser)));
                (winner, loser)
            }
            Moment::Disassembly | Moment::End => (NIL, NIL),
        };
        for &(node, old) in touched.iter().filter(|&&(node, _)| node != first && node != second) {
            let change = self.tags.since(node, old);
            if change.new.shape.is_root() && !old.shape.is_root() {
                self.log_nodes("new-root", &self.told(node, change), None);
            } else if change.gain != 0 || in_words(old) != in_words(change.new) {
                // An ancestor has noticed a change below it, or a fresh root has gone stale.
                self.log_nodes("retag", &self.told(node, change), None);
            }
        }
    }

    /// Logs the operation's row of the ledger, after the violations that it caused.
    #[cold]
    pub(super) fn log_operation(&self, node: Id) {
        let Some(entry) = self.last() else { return };
        let labels = &self.log.labels;
        let counts =
            matches!(self.op.kind, OpKind::DeleteMin | OpKind::Delete).then_some(self.deletion.counts);
        let item = labels.item.as_deref().map(printable).or_else(|| (node != NIL).then(|| node.to_string()));
        self.log.in_span(|| {
            tracing::debug!(
                target: TARGET,
                line = self.judge.line,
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
            log_violation(self.analysis.name(), violation, self.judge.line);
        }
    }
}
