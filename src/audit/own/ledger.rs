//! The ledger of someone's heap: each operation's cost and potential, against its bound.

use std::collections::VecDeque;
use std::fmt;

use crate::audit::reported::Inexact;
use crate::error::printable;
use crate::trace::Op;
use crate::words::{aligned, count, number};

/// The lines that a ledger keeps, unless it is asked to keep all.
const LAST_LINES: usize = 8;

/// One operation.
pub struct LedgerLine {
    /// Its line in the trace.
    pub line: u64,
    /// The operation.
    pub op: Op,
    /// The items in its heap before it.
    pub n: u64,
    /// Its cost.
    pub cost: Inexact,
    /// The potential before it, if the heap has told that.
    pub before: Option<Inexact>,
    /// The potential after it, if the heap has told that.
    pub after: Option<Inexact>,
    /// The bound on its amortized cost, if there is one.
    pub bound: Option<f64>,
}

impl LedgerLine {
    /// Its cost plus the change in potential, if both potentials are known.
    pub fn amortized(&self) -> Option<Inexact> {
        let (cost, before, after) = (self.cost, self.before?, self.after?);
        Some(Inexact {
            value: cost.value + (after.value - before.value),
            error: cost.error + before.error + after.error,
        })
    }
}

/// The last operations of a run, or all.
#[derive(Default)]
pub struct Ledger {
    lines: VecDeque<LedgerLine>,
    /// Whether it keeps every line.
    pub keeps_all: bool,
}

impl Ledger {
    /// Adds an operation.
    pub fn add(&mut self, line: LedgerLine) {
        if self.lines.len() == LAST_LINES && !self.keeps_all {
            self.lines.pop_front();
        }
        self.lines.push_back(line);
    }

    /// The last operation.
    pub fn last(&self) -> Option<&LedgerLine> {
        self.lines.back()
    }

    /// The last operation, to add its potential to.
    pub fn last_mut(&mut self) -> Option<&mut LedgerLine> {
        self.lines.back_mut()
    }
}

impl fmt::Display for Ledger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let titles = ["line", "operation", "n", "cost", "potential", "amortized", "bound"];
        let cell = |value: Option<f64>| value.map_or("-".to_owned(), number);
        let row = |line: &LedgerLine| {
            let numbers = [Some(line.cost), line.after, line.amortized()]
                .map(|known| cell(known.map(|known| known.value)));
            let words = [line.line.to_string(), printable(&line.op.to_string()), count(line.n)];
            Vec::from_iter(words.into_iter().chain(numbers).chain([cell(line.bound)]))
        };
        let rows = [titles.map(str::to_owned).to_vec()].into_iter().chain(self.lines.iter().map(row));
        f.write_str(&aligned(&Vec::from_iter(rows), |cell| cell.chars().count()))
    }
}
