//! Someone's heap as a program, which reads a trace on its standard input and prints rows on its standard output.

use std::ffi::OsString;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use super::duties::RUN_FINISHED;
use super::foreign::Where;
use super::jury::Jury;
use super::process_group::Running;
use super::search::{Purpose, Suspect};
use super::stream;
use crate::check::progress::Progress;
use crate::error::{Error, Result, quoted};
use crate::trace::Op;
use crate::trace::formats::text;
use crate::trace::input::Input;
use crate::trace::model::Model;

/// The output that any run may have, in bytes, and what each row and each node of a snapshot add to that.
const OUTPUT_ALLOWANCE: u64 = 4 << 20;
const OUTPUT_PER_NODE: u64 = 1000;
/// How much of the end of its standard error is kept, in bytes.
const STDERR_KEPT: u64 = 4000;
/// How long the shrinking of a failure may go on.
const SHRINKING_TIME: Duration = Duration::from_secs(45);
/// While shrinking, a run counts as hung after this time, plus three times that of the slowest short run so far.
const LEAST_PATIENCE: Duration = Duration::from_millis(150);

/// A program, with what its runs so far have shown.
pub struct Program<'a> {
    /// Its name and its arguments.
    command: &'a [OsString],
    timeout: Duration,
    progress: &'a Progress,
    /// The time of the first run that ended by itself, and of the slowest one since the shrinking began.
    usual_time: Option<Duration>,
    shrinking_since: Option<Instant>,
    /// The end of what the last run wrote to its standard error.
    pub stderr: String,
}

/// How a run ended.
enum Ending {
    Exited(ExitStatus),
    TimedOut(Duration),
    PrintedTooMuch,
    Interrupted,
}

fn output_limit(ops: &[Op]) -> u64 {
    let mut model = Model::default();
    let nodes: usize = ops.iter().map(|op| model.apply(op).map_or(0, |_| 1 + model.total())).sum();
    OUTPUT_ALLOWANCE + OUTPUT_PER_NODE * nodes as u64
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
        Self { command, timeout, progress, usual_time: None, shrinking_since: None, stderr: String::new() }
    }

    /// The time after which a run counts as hung.
    fn patience(&self, purpose: Purpose) -> Duration {
        match (purpose, self.usual_time) {
            (Purpose::Shrinking, Some(usual)) => self.timeout.min(LEAST_PATIENCE + 3 * usual),
            (Purpose::Shrinking, None) => self.timeout / 4,
            (Purpose::Testing, _) => self.timeout,
        }
    }

    /// Runs it with no shell. Its three streams are files, so that nothing waits for a pipe that a stray child holds.
    fn execute(&mut self, ops: &[Op], stdout: &File, purpose: Purpose) -> Result<Ending> {
        let mut stdin = tempfile::tempfile()?;
        stdin.write_all(text::print(ops).as_bytes())?;
        stdin.rewind()?;
        let stderr = tempfile::tempfile()?;
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);

        let timeout = self.patience(purpose);
        let most_output = output_limit(ops);
        let start = Instant::now();
        let mut running = Running::start(command).map_err(|error| {
            Error::new(format!(
                "{} could not be started: {error}",
                quoted(&self.command[0].to_string_lossy())
            ))
        })?;
        let ending = loop {
            let status = running.status()?;
            if stdout.metadata()?.len() + stderr.metadata()?.len() > most_output {
                break Ending::PrintedTooMuch;
            } else if let Some(status) = status {
                break Ending::Exited(status);
            } else if self.progress.is_interrupted() {
                break Ending::Interrupted;
            } else if start.elapsed() > timeout {
                break Ending::TimedOut(timeout);
            }
            std::thread::sleep(Duration::from_millis(1));
        };
        drop(running);
        if matches!(ending, Ending::Exited(_)) && (purpose == Purpose::Shrinking || self.usual_time.is_none())
        {
            self.usual_time = self.usual_time.max(Some(start.elapsed()));
        }
        self.stderr = end_of(&stderr)?;
        Ok(ending)
    }

    /// What went wrong in a run that ended like this, if anything did.
    fn complaint(&self, ending: &Ending) -> Option<String> {
        let what = match ending {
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
        let last_words = self
            .stderr
            .lines()
            .next_back()
            .map(|line| format!("; the last line of its standard error is: {line}"));
        Some(what + &last_words.unwrap_or_default())
    }
}

impl Suspect for Program<'_> {
    fn run(&mut self, ops: &[Op], jury: &mut Jury, purpose: Purpose) -> Result<()> {
        match purpose {
            Purpose::Testing => self.progress.advance(1),
            Purpose::Shrinking => _ = self.shrinking_since.get_or_insert_with(Instant::now),
        }
        let mut stdout = tempfile::tempfile()?;
        let ending = self.execute(ops, &stdout, purpose)?;
        if matches!(ending, Ending::Interrupted) {
            return Ok(());
        }
        let complaint = self.complaint(&ending);

        // A claim that broke before the program did is the likelier cause, so the rows are read in any case.
        stdout.rewind()?;
        let numbered = Vec::from_iter((1..).zip(ops.iter().cloned()));
        let read = Input::new("the program's output", stdout)
            .and_then(|rows| stream::read(rows, Some(&numbered), jury));
        match (read, complaint) {
            (Ok(Some(progress)), None) => {
                progress.finish(jury);
                jury.note_duty(RUN_FINISHED, None, None, &Where::default());
            }
            (Err(error), None) => return Err(error),
            // What a dying program prints last need not be a row.
            (read, complaint) => {
                let due = read.ok().flatten().and_then(|mut progress| progress.due(jury));
                let place = due.map_or(Where::default(), |(line, _)| Where::in_trace(*line));
                jury.note_duty(RUN_FINISHED, complaint, due.map(|(_, op)| op), &place);
            }
        }
        Ok(())
    }

    fn should_stop(&self, purpose: Purpose) -> bool {
        let is_out_of_time = self.shrinking_since.is_some_and(|since| since.elapsed() > SHRINKING_TIME);
        self.progress.is_interrupted() || (purpose == Purpose::Shrinking && is_out_of_time)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_on_output_grows_with_the_rows_and_their_nodes() {
        let ops = text::parse("insert a 1\ninsert b 2\ndelete-min").unwrap();
        // Three rows, of one, two and one nodes.
        assert_eq!(output_limit(&ops), 4 * 1024 * 1024 + 1000 * (3 + 4));
    }

    #[test]
    fn only_shrinking_is_impatient_and_only_it_runs_out_of_time() {
        let progress = Progress::hidden();
        let mut program = Program::new(&[], Duration::from_secs(8), &progress);
        let purposes = [Purpose::Testing, Purpose::Shrinking];
        let millis = |program: &Program<'_>| purposes.map(|purpose| program.patience(purpose).as_millis());
        assert_eq!(millis(&program), [8000, 2000]);
        program.usual_time = Some(Duration::from_millis(100));
        assert_eq!(millis(&program), [8000, 450]);
        program.usual_time = Some(Duration::from_secs(5));
        assert_eq!(millis(&program), [8000, 8000]);

        assert_eq!(purposes.map(|purpose| program.should_stop(purpose)), [false, false]);
        // On a machine that has only just started, there is no such instant.
        program.shrinking_since = Instant::now().checked_sub(SHRINKING_TIME + Duration::from_secs(1));
        let has_run_out = program.shrinking_since.is_some();
        assert_eq!(purposes.map(|purpose| program.should_stop(purpose)), [false, has_run_out]);
    }
}
