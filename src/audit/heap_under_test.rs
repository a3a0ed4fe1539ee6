//! Someone's heap, as a search sees it: a program or a Rust type.

use std::time::Duration;

use super::trace_audit::TraceAudit;
use crate::error::Result;
use crate::trace::Op;

/// How a heap shows its nodes or, under an analysis of the user's own heap, its potential.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeReporting {
    /// After every operation, so that it can be given only small traces.
    Unasked,
    /// When the trace asks.
    OnRequest,
    /// Never.
    ResultsOnly,
    /// It has failed before its first row, so there is no telling.
    Unknown,
}

/// When a heap that shows its nodes on request is asked for them.
#[derive(Clone, Debug, PartialEq)]
pub enum SnapshotRequests {
    /// After every operation.
    Always,
    /// After the operations on these lines, which are in rising order.
    After(Vec<usize>),
    /// Never.
    Never,
}

/// A trace, and how it is to be run.
#[derive(Clone, Copy)]
pub struct Script<'a> {
    /// The operations.
    pub ops: &'a [Op],
    /// When to ask for the nodes.
    pub looks: &'a SnapshotRequests,
    /// The time on the clock that a large trace is expected to take. A small one has zero.
    pub expected_time: Duration,
}

impl<'a> Script<'a> {
    /// A short trace.
    pub fn small(ops: &'a [Op], looks: &'a SnapshotRequests) -> Self {
        Self { ops, looks, expected_time: Duration::ZERO }
    }

    /// Whether the nodes are asked for after the operation on this line.
    pub fn looks_after(&self, line: usize) -> bool {
        match self.looks {
            SnapshotRequests::Always => true,
            SnapshotRequests::After(lines) => lines.binary_search(&line).is_ok(),
            SnapshotRequests::Never => false,
        }
    }
}

/// Why a heap is given a trace.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// To find or confirm a failure.
    Testing,
    /// To see whether a part of a failing trace still fails. This may be less patient.
    Shrinking,
}

/// What a run has shown beside its rows.
#[derive(Default)]
pub struct Usage {
    /// Its processor time, where the system tells it.
    pub cpu_time: Option<Duration>,
    /// Its time on the clock, if it ended by itself.
    pub clock_time: Option<Duration>,
    /// Why it was ended before its trace was, though nothing was wrong with it.
    pub cut_short: Option<String>,
    /// The end of what a program wrote to its standard error.
    pub stderr: String,
    /// The trace as the heap took it, if that was not as it was given.
    pub as_taken: Option<Vec<Op>>,
}

/// Someone's heap.
pub trait HeapUnderTest {
    /// Finds out how it shows its nodes. `first` is the trace that it will be given first.
    /// A heap that `is_own` is asked for its potential, and not for its nodes.
    fn manner(&mut self, first: &[Op], is_own: bool) -> Result<NodeReporting>;

    /// Runs a trace from an empty heap, and shows the trace audit a row after each operation.
    fn run(&mut self, script: Script<'_>, trace_audit: &mut TraceAudit, purpose: Purpose) -> Result<Usage>;

    /// Whether time has run out, or the user has asked to stop.
    fn should_stop(&self, _purpose: Purpose) -> bool {
        false
    }
}
