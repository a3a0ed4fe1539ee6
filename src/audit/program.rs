//! Someone's heap as a program, which reads a trace on its standard input and prints rows on its standard output.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::time::{Duration, Instant};

use super::execution::{Ended, Ending, Limits, execute};
use super::heap_under_test::{HeapUnderTest, NodeReporting, Purpose, Script, SnapshotRequests, Usage};
use super::requirements::RUN_FINISHED;
use super::result_checker::RowPlace;
use super::rows::{self, Line, MAX_ROW, SNAPSHOT};
use super::stream::{self, StreamPosition};
use super::trace_audit::TraceAudit;
use crate::check::progress::Progress;
use crate::error::{Result, bail};
use crate::trace::Op;
use crate::trace::input::Input;
use crate::trace::model::Model;

/// The output that any run may have, in bytes, and what each row and each node of a snapshot add to that.
const OUTPUT_ALLOWANCE: u64 = 4 << 20;
const OUTPUT_PER_NODE: u64 = 1000;
/// How long the shrinking of a failure may go on.
pub const SHRINKING_TIME: Duration = Duration::from_secs(45);
/// While shrinking, a run counts as hung after this time, plus three times that of the slowest short run so far.
const LEAST_PATIENCE: Duration = Duration::from_millis(150);
/// On a large trace a program may be silent for so many times the expected time, beyond the timeout. One that prints
/// all its rows at its end is then called costly, and not hung, if it takes linear time per operation.
const SLOWNESS_ALLOWED: u32 = 10;

/// A program, with what its runs so far have shown.
pub struct Program<'a> {
    /// Its name and its arguments.
    command: &'a [OsString],
    timeout: Duration,
    progress: &'a Progress,
    manner: NodeReporting,
    /// Whether it is asked for its potential before the first operation.
    asks_at_start: bool,
    /// The first run, which had no `snapshot` lines, with its trace, until that trace is asked for.
    first_run: Option<(Vec<Op>, Ended)>,
    /// The time of the first run that ended by itself, and of the slowest short one since the shrinking began.
    pub usual_time: Option<Duration>,
    /// When the shrinking began.
    pub shrinking_since: Option<Instant>,
}

impl Ended {
    fn output(&mut self) -> Result<Input<'_>> {
        self.stdout.rewind()?;
        Input::new("the program's output", &self.stdout)
    }

    /// The first so many lines of its output that are rows or snapshots, as far as they can be read.
    fn first_lines(&mut self, count: usize) -> Vec<Line> {
        let mut found = Vec::new();
        let Ok(mut lines) = self.output().map(|output| output.into_lines(MAX_ROW)) else { return found };
        while found.len() < count && lines.advance().unwrap_or(false) {
            let Ok(line) = rows::parse(lines.text()) else { break };
            found.extend(line);
        }
        found
    }
}

/// The most bytes that a program may print on a trace, with a snapshot after each line that `shows_after`.
pub fn output_limit(ops: &[Op], shows_after: impl Fn(usize) -> bool) -> u64 {
    let mut model = Model::default();
    let mut rows_and_nodes = 0;
    for (line, op) in (1..).zip(ops) {
        _ = model.apply(op);
        rows_and_nodes += 1 + if shows_after(line) { model.total() as u64 } else { 0 };
    }
    OUTPUT_ALLOWANCE + OUTPUT_PER_NODE * rows_and_nodes
}

impl<'a> Program<'a> {
    /// A program that has not been run. `command` is not empty.
    pub fn new(command: &'a [OsString], timeout: Duration, progress: &'a Progress) -> Self {
        let manner = NodeReporting::Unasked;
        Self {
            command,
            timeout,
            progress,
            manner,
            asks_at_start: false,
            first_run: None,
            usual_time: None,
            shrinking_since: None,
        }
    }

    /// The time without progress after which a run counts as hung.
    pub fn patience(&self, purpose: Purpose, expected_time: Duration) -> Duration {
        match (purpose, self.usual_time) {
            (Purpose::Shrinking, Some(usual)) => {
                self.timeout.min(LEAST_PATIENCE + 3 * usual) + 3 * expected_time
            }
            (Purpose::Shrinking, None) => self.timeout / 4,
            (Purpose::Testing, _) => self.timeout.saturating_add(SLOWNESS_ALLOWED * expected_time),
        }
    }

    /// Whether its trace has a `snapshot` line after this one, or at its start for line 0.
    fn asks_after(&self, script: Script<'_>, line: usize) -> bool {
        let is_wanted = if line == 0 {
            self.asks_at_start && *script.looks != SnapshotRequests::Never
        } else {
            script.looks_after(line)
        };
        self.manner == NodeReporting::OnRequest && is_wanted
    }

    fn input(&self, script: Script<'_>) -> Result<File> {
        let mut file = tempfile::tempfile()?;
        let mut writer = BufWriter::new(&file);
        if self.asks_after(script, 0) {
            writeln!(writer, "{SNAPSHOT}")?;
        }
        for (line, op) in (1..).zip(script.ops) {
            writeln!(writer, "{op}")?;
            if self.asks_after(script, line) {
                writeln!(writer, "{SNAPSHOT}")?;
            }
        }
        writer.flush()?;
        drop(writer);
        file.rewind()?;
        Ok(file)
    }

    fn execute(&mut self, script: Script<'_>, purpose: Purpose) -> Result<Ended> {
        let shows_after = |line| self.manner == NodeReporting::Unasked || self.asks_after(script, line);
        let patience = self.patience(purpose, script.expected_time);
        let limits = Limits { patience, output: output_limit(script.ops, shows_after) };
        let ended = execute(self.command, self.input(script)?, limits, self.progress)?;
        if script.expected_time.is_zero() && (purpose == Purpose::Shrinking || self.usual_time.is_none()) {
            self.usual_time = self.usual_time.max(ended.usage.clock_time);
        }
        Ok(ended)
    }

    /// Whether its first row has nodes, if it prints a row. `ended` is its run on the trace `first`.
    fn has_nodes_in_first_row(&mut self, first: &[Op], ended: &mut Ended) -> Result<Option<bool>> {
        let mut lines = ended.first_lines(1);
        if lines.is_empty() && ended.complaint().is_some() && first.len() > 1 {
            // It may have died with its rows still in a buffer.
            lines = self
                .execute(Script::small(&first[..1], &SnapshotRequests::Never), Purpose::Testing)?
                .first_lines(1);
        }
        Ok(if let [Line::Row(row)] = &lines[..] { Some(row.nodes.is_some()) } else { None })
    }

    /// Finds out whether a program whose rows have no nodes shows them, or its potential if it `is_own`, on request.
    fn answer_to_a_request(&mut self, first: &[Op], is_own: bool) -> Result<NodeReporting> {
        self.manner = NodeReporting::OnRequest;
        let mut asked =
            self.execute(Script::small(&first[..1], &SnapshotRequests::Always), Purpose::Testing)?;
        match asked.first_lines(2).pop() {
            Some(Line::Snapshot(answer)) => {
                let shows = if is_own { answer.potential.is_some() } else { answer.nodes.is_some() };
                Ok(if shows { NodeReporting::OnRequest } else { NodeReporting::ResultsOnly })
            }
            _ if self.progress.is_interrupted() => Ok(NodeReporting::Unknown),
            _ => {
                // A line that cannot be read is the better explanation.
                if asked.complaint().is_none() {
                    stream::read(asked.output()?, None, &mut TraceAudit::new(&Default::default())?)?;
                }
                bail!(
                    "the program's first row has no `nodes`, so it must answer a line `{SNAPSHOT}` with \
                     {{\"op\": \"{SNAPSHOT}\", \"nodes\": [...]}}, or with {{\"op\": \"{SNAPSHOT}\"}} if it has no nodes to show; {}",
                    asked.complaint().unwrap_or("it did not".to_owned())
                )
            }
        }
    }
}

impl HeapUnderTest for Program<'_> {
    fn manner(&mut self, first: &[Op], is_own: bool) -> Result<NodeReporting> {
        let mut ended = self.execute(Script::small(first, &SnapshotRequests::Never), Purpose::Testing)?;
        let manner = match self.has_nodes_in_first_row(first, &mut ended)? {
            Some(true) => NodeReporting::Unasked,
            None => NodeReporting::Unknown,
            Some(false) => {
                self.manner = self.answer_to_a_request(first, is_own)?;
                self.asks_at_start = is_own;
                return Ok(self.manner);
            }
        };
        self.first_run = Some((first.to_vec(), ended));
        Ok(manner)
    }

    fn run(&mut self, script: Script<'_>, trace_audit: &mut TraceAudit, purpose: Purpose) -> Result<Usage> {
        match purpose {
            Purpose::Testing => self.progress.advance(1),
            Purpose::Shrinking => _ = self.shrinking_since.get_or_insert_with(Instant::now),
        }
        let mut ended = match self.first_run.take() {
            Some((ops, ended)) if ops == script.ops => ended,
            _ => self.execute(script, purpose)?,
        };
        if matches!(ended.ending, Ending::Interrupted) {
            return Ok(ended.usage);
        }
        let complaint = ended.complaint();

        // A claim that broke before the program did is the likelier cause, so the rows are read in any case.
        let numbered = Vec::from_iter((1..).zip(script.ops.iter().cloned()));
        let requests = Vec::from_iter(
            (0..=numbered.len() as u64).filter(|&line| self.asks_after(script, line as usize)),
        );
        let start = StreamPosition::start(&numbered, &requests);
        let read = ended.output().and_then(|rows| stream::read(rows, Some(start), trace_audit));
        match (read, complaint) {
            (_, None) if ended.usage.cut_short.is_some() => {}
            (Ok(Some(position)), None) => {
                position.finish(trace_audit)?;
                trace_audit.result_checker.note(RUN_FINISHED, None, None, RowPlace::default());
            }
            (Ok(None), None) => {}
            (Err(error), None) => return Err(error),
            // What a dying program prints last need not be a row.
            (read, complaint) => {
                let due = read.ok().flatten().and_then(|mut position| position.due(trace_audit));
                let place = due.map_or(RowPlace::default(), |(line, _)| RowPlace::in_trace(*line));
                trace_audit.result_checker.note(RUN_FINISHED, complaint, due.map(|(_, op)| op), place);
            }
        }
        Ok(ended.usage)
    }

    fn should_stop(&self, purpose: Purpose) -> bool {
        let is_out_of_time = self.shrinking_since.is_some_and(|since| since.elapsed() > SHRINKING_TIME);
        self.progress.is_interrupted() || (purpose == Purpose::Shrinking && is_out_of_time)
    }
}
