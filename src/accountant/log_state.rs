//! What the log keeps between events: the open span, and the trace's names for things.

use std::panic::AssertUnwindSafe;

use tracing::level_filters::LevelFilter;
use tracing::{Level, Span};

use crate::error::printable;
use crate::heap::arena::Id;
use crate::trace::{Key, Name};

/// What a trace calls the things that an operation acts on. A library heap has no such names.
#[derive(Clone, Default)]
pub struct TraceNames {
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
    pub labels: TraceNames,
    /// By node, its item's name in the trace. A node without one goes by its slot, as in a `Recorder`'s trace.
    names: Vec<Option<Name>>,
    /// The span of the operation under way. It is entered only around each event, and the wrapper keeps
    /// the subscriber's type from taking `UnwindSafe` away from the accountant.
    pub span: Option<AssertUnwindSafe<Span>>,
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

    /// Logs inside the span, if that is open.
    pub fn in_span(&self, log: impl FnOnce()) {
        if let Some(span) = &self.span {
            span.in_scope(log);
        }
    }

    /// Gives a new node the name of the item that is being inserted.
    pub fn name_node(&mut self, node: Id) {
        self.names.resize(self.names.len().max(node as usize + 1), None);
        self.names[node as usize] = self.labels.item.clone();
    }

    /// What the log calls a node.
    pub fn name_of(&self, node: Id) -> String {
        match self.names.get(node as usize) {
            Some(Some(name)) => printable(name),
            _ => node.to_string(),
        }
    }
}
