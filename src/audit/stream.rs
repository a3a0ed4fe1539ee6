//! Reads a stream of rows, and holds them to the trace that the heap was given.

use super::duties::TRACE_FOLLOWED;
use super::foreign::Where;
use super::jury::Jury;
use super::rows::{self, MAX_ROW};
use crate::error::{Error, Result};
use crate::trace::Op;
use crate::trace::input::Input;

/// The operations of a legal trace, each with its line.
pub type NumberedOps = [(u64, Op)];

/// How far a stream of rows has got in its trace.
pub struct StreamPosition<'a> {
    rest: &'a NumberedOps,
}

impl<'a> StreamPosition<'a> {
    /// The next operation that needs a row. With its own tie-breaks a heap can have deleted an item that a
    /// later line names. Such a line needs none, and no more does a `match` line.
    pub fn due(&mut self, jury: &Jury) -> Option<&'a (u64, Op)> {
        let start =
            self.rest.iter().position(|(_, op)| jury.leader().heap_of(op).is_ok()).unwrap_or(self.rest.len());
        self.rest = &self.rest[start..];
        self.rest.first()
    }

    /// Has the jury note whether the rows, which are over, have covered the trace.
    pub fn finish(mut self, jury: &mut Jury) {
        match self.due(jury) {
            Some((line, op)) => {
                let failure =
                    format!("the rows end here, with {} lines of the trace still to run", self.rest.len());
                jury.note_duty(TRACE_FOLLOWED, Some(failure), Some(op), &Where::in_trace(*line));
            }
            None => jury.note_duty(TRACE_FOLLOWED, None, None, &Where::default()),
        }
    }
}

/// How a row's operation differs from the one that is due.
fn mismatch(due: &Op, shown: &Op) -> String {
    let cause = match (due, shown) {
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
    format!("the next row is of `{shown}`: {cause}")
}

/// Gives the jury rows until it has decided. With a trace, returns how far in it they have got.
pub fn read<'a>(
    input: Input<'_>,
    trace: Option<&'a NumberedOps>,
    jury: &mut Jury,
) -> Result<Option<StreamPosition<'a>>> {
    let mut progress = trace.map(|rest| StreamPosition { rest });
    let mut lines = input.into_lines(MAX_ROW);
    while !jury.is_decided() && lines.advance()? {
        let row = match rows::parse(lines.text()) {
            Ok(Some(row)) => row,
            Ok(None) => continue,
            Err(error) => {
                let error = lines.locate(error);
                // A program that dies leaves its last row unfinished. The trace then shows that it ended early.
                let is_cut_off =
                    progress.is_some() && rows::is_unfinished(lines.text()) && !lines.advance()?;
                return if is_cut_off { Ok(progress) } else { Err(error) };
            }
        };
        let place = match &mut progress {
            None => Where::in_rows(lines.number),
            Some(progress) => match progress.due(jury) {
                Some((line, op)) if *op == row.op => {
                    progress.rest = &progress.rest[1..];
                    Where::in_trace(*line)
                }
                Some((line, op)) => {
                    jury.note_duty(
                        TRACE_FOLLOWED,
                        Some(mismatch(op, &row.op)),
                        Some(op),
                        &Where::in_trace(*line),
                    );
                    break;
                }
                None => {
                    let failure = format!("the trace is over, but there is a further row, of `{}`", row.op);
                    jury.note_duty(TRACE_FOLLOWED, Some(failure), None, &Where::default());
                    break;
                }
            },
        };
        jury.take(&row, &place).map_err(|error| lines.locate(error))?;
    }
    Ok(progress)
}

/// Audits stored rows, with the trace that they are from if that is known.
pub fn audit_file(input: Input<'_>, trace: Option<&NumberedOps>, jury: &mut Jury) -> Result<()> {
    let name = input.name.clone();
    if let Some(progress) = read(input, trace, jury)? {
        progress.finish(jury);
    }
    if jury.leader().operations() == 0 {
        return Err(Error::new("there are no snapshots to audit").in_file(&name));
    }
    Ok(())
}
