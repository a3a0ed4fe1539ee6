//! Reads a stream of rows, and holds them to the trace that the heap was given.

use super::requirements::TRACE_FOLLOWED;
use super::result_checker::RowPlace;
use super::rows::{self, Line, MAX_ROW, NO_NODES, Row, SNAPSHOT};
use super::trace_audit::TraceAudit;
use crate::error::{Error, Result, bail};
use crate::trace::Op;
use crate::trace::input::{Input, Lines};

/// The operations of a legal trace, each with its line.
pub type NumberedOps = [(u64, Op)];

/// How far a stream of rows has got in its trace.
pub struct StreamPosition<'a> {
    rest: &'a NumberedOps,
    /// The lines of the trace that a `snapshot` line follows, in rising order. Line 0 stands for the start.
    requests: &'a [u64],
    /// The answers to those so far.
    answers: usize,
    /// The first row that came before an answer that was due, by its line of the trace.
    first_early_row: Option<u64>,
}

impl<'a> StreamPosition<'a> {
    /// The start of a trace, in which a `snapshot` line follows each of the lines `requests`.
    pub fn start(trace: &'a NumberedOps, requests: &'a [u64]) -> Self {
        Self { rest: trace, requests, answers: 0, first_early_row: None }
    }

    /// The next operation that needs a row.
    pub fn due(&mut self, trace_audit: &TraceAudit) -> Option<&'a (u64, Op)> {
        let start = self.rest.iter().position(|(_, op)| trace_audit.result_checker.needs_row(op));
        self.rest = &self.rest[start.unwrap_or(self.rest.len())..];
        self.rest.first()
    }

    /// Moves past the line that a row is of, and returns its place. If that is not the line that is due, the
    /// trace audit is told.
    fn pass(&mut self, row: &Row, trace_audit: &mut TraceAudit) -> Option<RowPlace> {
        let Some((line, op)) = self.due(trace_audit) else {
            let failure = format!("the trace is over, but there is a further row, of `{}`", row.op);
            trace_audit.result_checker.note(TRACE_FOLLOWED, Some(failure), None, RowPlace::default());
            return None;
        };
        if *op != row.op {
            trace_audit.result_checker.note(
                TRACE_FOLLOWED,
                Some(mismatch(op, &row.op)),
                Some(op),
                RowPlace::in_trace(*line),
            );
            return None;
        }
        if self.requests.get(self.answers).is_some_and(|unanswered| unanswered < line) {
            self.first_early_row.get_or_insert(*line);
        }
        self.rest = &self.rest[1..];
        Some(RowPlace::in_trace(*line))
    }

    /// Has the trace audit note whether the rows, which are over, have covered the trace and answered every `snapshot` line.
    /// Answers that all came, but late, are the adapter's mistake and not the heap's, so they are an error.
    pub fn finish(mut self, trace_audit: &mut TraceAudit) -> Result<()> {
        if let Some((line, op)) = self.due(trace_audit) {
            let failure =
                format!("the rows end here, with {} lines of the trace still to run", self.rest.len());
            trace_audit.result_checker.note(
                TRACE_FOLLOWED,
                Some(failure),
                Some(op),
                RowPlace::in_trace(*line),
            );
            return Ok(());
        }
        let (answers, requests) = (self.answers, self.requests.len());
        if let Some(line) = self.first_early_row.filter(|_| answers >= requests) {
            bail!(
                "the rows are out of order: that of operation {line} came before the answer to an earlier `{SNAPSHOT}` \
                 line; answer each line of the trace in its turn"
            );
        }
        let failure = (answers < requests)
            .then(|| format!("only {answers} of {requests} `{SNAPSHOT}` lines were answered"));
        trace_audit.result_checker.has_seen_the_end = true;
        trace_audit.result_checker.note(TRACE_FOLLOWED, failure, None, RowPlace::default());
        Ok(())
    }
}

/// How a row's operation differs from the one that is due.
fn mismatch(due: &Op, shown: &Op) -> String {
    let guess = match (due, shown) {
        (
            Op::Insert { key, .. } | Op::DecreaseKey { key, .. },
            Op::Insert { key: shown, .. } | Op::DecreaseKey { key: shown, .. },
        ) if *key < 0.into() && *shown > i32::MAX.into() => "the heap has no negative keys (see --keys)",
        (Op::DecreaseKey { item, .. }, Op::DecreaseKey { item: same, .. }) if item == same => {
            "the heap did not store the new key"
        }
        _ if due.kind() == shown.kind() => {
            "the row names other things than its line, or is from another trace"
        }
        _ => {
            "the operation was skipped, or the rows are from another trace (--without leaves out one that a heap lacks)"
        }
    };
    format!("the next row is of `{shown}`; perhaps {guess}")
}

/// Gives the trace audit rows until it has decided, and the snapshot that follows the last of them.
fn read_lines(
    mut lines: Lines<'_>,
    position: &mut Option<StreamPosition<'_>>,
    trace_audit: &mut TraceAudit,
) -> Result<()> {
    let mut first_has_nodes = None;
    while lines.advance()? {
        let row = match rows::parse(lines.text()) {
            Ok(None) => continue,
            Ok(Some(Line::Snapshot(answer))) => {
                position.iter_mut().for_each(|position| position.answers += 1);
                // Once an answer is late, there is no telling which operation a snapshot is of.
                let is_in_turn = position.as_ref().is_none_or(|position| position.first_early_row.is_none());
                if is_in_turn {
                    trace_audit.take_answer(&answer).map_err(|error| lines.locate(error))?;
                }
                continue;
            }
            Ok(Some(Line::Row(_))) if trace_audit.is_decided() => break,
            Ok(Some(Line::Row(row))) => row,
            Err(error) => {
                let error = lines.locate(error);
                // A program that dies leaves its last row unfinished. The trace then shows that it ended early.
                let is_cut_off =
                    position.is_some() && rows::is_unfinished(lines.text()) && !lines.advance()?;
                return if is_cut_off { Ok(()) } else { Err(error) };
            }
        };
        if *first_has_nodes.get_or_insert(row.nodes.is_some()) && row.nodes.is_none() {
            return Err(lines.locate(Error::new("the row has no `nodes`, though the first row has")));
        }
        let place = match position {
            None => Some(RowPlace::in_rows(lines.number)),
            Some(position) => position.pass(&row, trace_audit),
        };
        let Some(place) = place else { break };
        trace_audit.take(row, place).map_err(|error| lines.locate(error))?;
    }
    Ok(())
}

/// Gives the trace audit rows until it has decided. Given the start of a trace, returns how far in it they have got, if that matters.
pub fn read<'a>(
    input: Input<'_>,
    mut position: Option<StreamPosition<'a>>,
    trace_audit: &mut TraceAudit,
) -> Result<Option<StreamPosition<'a>>> {
    match read_lines(input.into_lines(MAX_ROW), &mut position, trace_audit) {
        Ok(()) => Ok(position.filter(|_| !trace_audit.is_decided())),
        // What a damaged heap prints need not make sense, and must not hide the damage.
        Err(_) if trace_audit.has_found_fault() => Ok(None),
        Err(error) => Err(error),
    }
}

/// Audits stored rows, with the trace that they are from if that is known.
pub fn audit_file(input: Input<'_>, trace: Option<&NumberedOps>, trace_audit: &mut TraceAudit) -> Result<()> {
    let name = input.name.clone();
    match read(input, trace.map(|trace| StreamPosition::start(trace, &[])), trace_audit)? {
        Some(position) => position.finish(trace_audit)?,
        // Without a trace, the end of the rows is all the end that there is.
        None => trace_audit.result_checker.has_seen_the_end = trace.is_none() && !trace_audit.is_decided(),
    }
    if trace_audit.result_checker.operations == 0 && trace_audit.result_checker.unmet.is_none() {
        return Err(Error::new("there are no snapshots to audit").in_file(&name));
    }
    if trace_audit.result_checker.operations > 0 && trace_audit.snapshots == 0 {
        if trace_audit.chosen().is_some() {
            return Err(Error::new(NO_NODES)
                .noting("`ledger` prints them with --json --snapshots")
                .in_file(&name));
        }
        trace_audit.audits.clear();
    }
    Ok(())
}
