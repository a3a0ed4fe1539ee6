//! Someone's heap as a program, which reads a trace on its standard input and prints rows on its standard output.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufWriter, Read, Seek, SeekFrom, Write};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use super::cpu_time;
use super::duties::RUN_FINISHED;
use super::jury::Jury;
use super::process_group::Running;
use super::referee::Where;
use super::rows::{self, Line, MAX_ROW, SNAPSHOT};
use super::stream;
use super::suspect::{Looks, Manner, Purpose, Script, Suspect, Usage};
use crate::check::progress::Progress;
use crate::error::{Error, Result, bail, quoted};
use crate::trace::Op;
use crate::trace::input::Input;
use crate::trace::model::Model;

/// The output that any run may have, in bytes, and what each row and each node of a snapshot add to that.
const OUTPUT_ALLOWANCE: u64 = 4 << 20;
const OUTPUT_PER_NODE: u64 = 1000;
/// How much of the end of its standard error is kept, in bytes.
const STDERR_KEPT: u64 = 4000;
/// How long the shrinking of a failure may go on.
pub const SHRINKING_TIME: Duration = Duration::from_secs(45);
/// While shrinking, a run counts as hung after this time, plus three times that of the slowest short run so far.
const LEAST_PATIENCE: Duration = Duration::from_millis(150);
/// A large trace may take so many times as long as expected, beyond the timeout. That is more than a heap of
/// linear time per operation needs, so that one is called costly and not hung.
const SLOWNESS_ALLOWED: u32 = 10;

/// A program, with what its runs so far have shown.
pub struct Program<'a> {
    /// Its name and its arguments.
    command: &'a [OsString],
    timeout: Duration,
    progress: &'a Progress,
    manner: Manner,
    /// The run that showed that it prints its nodes unasked, with its trace, until that trace is asked for.
    first_run: Option<(Vec<Op>, Ended)>,
    /// The time of the first run that ended by itself, and of the slowest short one since the shrinking began.
    pub usual_time: Option<Duration>,
    /// When the shrinking began.
    pub shrinking_since: Option<Instant>,
}

/// How a run ended.
enum Ending {
    Exited(ExitStatus),
    TimedOut(Duration),
    PrintedTooMuch,
    Interrupted,
}

/// A run that is over.
struct Ended {
    ending: Ending,
    stdout: File,
    usage: Usage,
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

    /// What went wrong in it, if anything did.
    fn complaint(&self) -> Option<String> {
        let what = match self.ending {
            Ending::Exited(status) if status.success() => return None,
            Ending::Interrupted => return None,
            Ending::Exited(status) => format!("the program crashed ({status})"),
            Ending::TimedOut(limit) => format!(
                "the program hangs: it had not ended after {:.1} s (see --timeout)",
                limit.as_secs_f64()
            ),
            Ending::PrintedTooMuch => {
                "the program printed far more than its rows need, as it would on a cycle of links".to_owned()
            }
        };
        let last_line = self.usage.stderr.lines().next_back();
        let last_words = last_line.map(|line| format!("; the last line of its standard error is: {line}"));
        Some(what + &last_words.unwrap_or_default())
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

fn end_of(mut file: &File) -> Result<String> {
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(STDERR_KEPT)))?;
    let mut bytes = Vec::new();
    file.take(STDERR_KEPT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).trim_end().to_owned())
}

impl<'a> Program<'a> {
    /// A program that has not been run. `command` is not empty.
    pub fn new(command: &'a [OsString], timeout: Duration, progress: &'a Progress) -> Self {
        let manner = Manner::Unasked;
        Self { command, timeout, progress, manner, first_run: None, usual_time: None, shrinking_since: None }
    }

    /// The time after which a run counts as hung.
    pub fn patience(&self, purpose: Purpose, expected_time: Duration) -> Duration {
        match (purpose, self.usual_time) {
            (Purpose::Shrinking, Some(usual)) => {
                self.timeout.min(LEAST_PATIENCE + 3 * usual) + 3 * expected_time
            }
            (Purpose::Shrinking, None) => self.timeout / 4,
            (Purpose::Testing, _) => self.timeout.saturating_add(SLOWNESS_ALLOWED * expected_time),
        }
    }

    /// Whether its trace has a `snapshot` line after this one.
    fn asks_after(&self, script: Script<'_>, line: usize) -> bool {
        self.manner == Manner::OnRequest && script.looks_after(line)
    }

    fn input(&self, script: Script<'_>) -> Result<File> {
        let mut file = tempfile::tempfile()?;
        let mut writer = BufWriter::new(&file);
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

    /// Runs it with no shell. Its three streams are files, so that nothing waits for a pipe that a stray child holds.
    fn execute(&mut self, script: Script<'_>, purpose: Purpose) -> Result<Ended> {
        let stdout = tempfile::tempfile()?;
        let stderr = tempfile::tempfile()?;
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).stdin(self.input(script)?);
        command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);

        let timeout = self.patience(purpose, script.expected_time);
        let most_output =
            output_limit(script.ops, |line| self.manner == Manner::Unasked || self.asks_after(script, line));
        let has_printed_too_much = || Ok(stdout.metadata()?.len() + stderr.metadata()?.len() > most_output);
        let start = Instant::now();
        let (ending, cpu_time) = cpu_time::timed(cpu_time::of_ended_programs, || {
            self.wait_for(command, timeout, has_printed_too_much)
        });
        let ending = ending?;
        let clock_time = matches!(ending, Ending::Exited(_)).then(|| start.elapsed());
        if script.expected_time.is_zero() && (purpose == Purpose::Shrinking || self.usual_time.is_none()) {
            self.usual_time = self.usual_time.max(clock_time);
        }
        Ok(Ended {
            ending,
            stdout,
            usage: Usage { cpu_time, clock_time, stderr: end_of(&stderr)?, as_taken: None },
        })
    }

    /// Starts it, and ends it if it takes too long or prints too much.
    fn wait_for(
        &self,
        command: Command,
        timeout: Duration,
        has_printed_too_much: impl Fn() -> Result<bool>,
    ) -> Result<Ending> {
        let start = Instant::now();
        let mut running = Running::start(command).map_err(|error| {
            Error::new(format!(
                "{} could not be started: {error}",
                quoted(&self.command[0].to_string_lossy())
            ))
        })?;
        loop {
            let status = running.status()?;
            if has_printed_too_much()? {
                return Ok(Ending::PrintedTooMuch);
            } else if let Some(status) = status {
                return Ok(Ending::Exited(status));
            } else if self.progress.is_interrupted() {
                return Ok(Ending::Interrupted);
            } else if start.elapsed() > timeout {
                return Ok(Ending::TimedOut(timeout));
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

impl Suspect for Program<'_> {
    fn manner(&mut self, first: &[Op]) -> Result<Manner> {
        let script = Script { ops: first, looks: Looks::Always, expected_time: Duration::ZERO };
        let mut ended = self.execute(script, Purpose::Testing)?;
        if !matches!(&ended.first_lines(1)[..], [Line::Row(row)] if row.nodes.is_none()) {
            self.first_run = Some((first.to_vec(), ended));
            return Ok(Manner::Unasked);
        }
        self.manner = Manner::OnRequest;
        let mut asked = self.execute(Script { ops: &first[..1], ..script }, Purpose::Testing)?;
        self.manner = match asked.first_lines(2).pop() {
            Some(Line::Snapshot(Some(_))) => Manner::OnRequest,
            Some(Line::Snapshot(None)) => Manner::ResultsOnly,
            _ if self.progress.is_interrupted() => Manner::OnRequest,
            _ => {
                // A line that cannot be read is the better explanation.
                if asked.complaint().is_none() {
                    stream::read(asked.output()?, None, &mut Jury::new(&Default::default())?)?;
                }
                bail!(
                    "the program's first row has no `nodes`, so it must answer a line `{SNAPSHOT}` with \
                     {{\"op\": \"{SNAPSHOT}\", \"nodes\": [...]}}, or with {{\"op\": \"{SNAPSHOT}\"}} if it has no nodes to show; {}",
                    asked.complaint().unwrap_or("it did not".to_owned())
                )
            }
        };
        Ok(self.manner)
    }

    fn run(&mut self, script: Script<'_>, jury: &mut Jury, purpose: Purpose) -> Result<Usage> {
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
        let read = ended.output().and_then(|rows| stream::read(rows, Some(&numbered), jury));
        match (read, complaint) {
            (Ok(Some(position)), None) => {
                let requests = (1..=numbered.len()).filter(|&line| self.asks_after(script, line)).count();
                position.finish(jury, requests);
                jury.referee.note(RUN_FINISHED, None, None, Where::default());
            }
            (Ok(None), None) => {}
            (Err(error), None) => return Err(error),
            // What a dying program prints last need not be a row.
            (read, complaint) => {
                let due = read.ok().flatten().and_then(|mut position| position.due(jury));
                let place = due.map_or(Where::default(), |(line, _)| Where::in_trace(*line));
                jury.referee.note(RUN_FINISHED, complaint, due.map(|(_, op)| op), place);
            }
        }
        Ok(ended.usage)
    }

    fn should_stop(&self, purpose: Purpose) -> bool {
        let is_out_of_time = self.shrinking_since.is_some_and(|since| since.elapsed() > SHRINKING_TIME);
        self.progress.is_interrupted() || (purpose == Purpose::Shrinking && is_out_of_time)
    }
}
