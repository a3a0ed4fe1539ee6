//! One run of a program, within limits on its time and its output.
//!
//! Its three streams are files, so that nothing waits for a pipe that a stray child holds.

use std::ffi::OsString;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use super::cpu_time;
use super::heap_under_test::Usage;
use super::process_group::Running;
use crate::check::progress::Progress;
use crate::error::{Error, Result, quoted};

/// How much of the end of its standard error is kept, in bytes.
const STDERR_KEPT: u64 = 4000;
/// The file of its standard error is emptied whenever it has grown to this size.
const STDERR_ROOM: u64 = 1 << 20;
/// A run that keeps making progress is ended after so many times its patience.
const PATIENCES_IN_A_RUN: u32 = 3;

/// What a run is allowed.
#[derive(Clone, Copy)]
pub struct Limits {
    /// How long it may go without reading its trace or printing a row.
    pub patience: Duration,
    /// The bytes of its standard output.
    pub output: u64,
}

/// How a run ended.
pub enum Ending {
    /// By itself.
    Exited(ExitStatus),
    /// It made no progress for so long.
    Hung(Duration),
    /// It was still making progress after so long.
    TooSlow(Duration),
    /// Its output went beyond the limit.
    PrintedTooMuch,
    /// The user asked to stop.
    Interrupted,
}

/// A run that is over.
pub struct Ended {
    /// How it ended.
    pub ending: Ending,
    /// What it printed.
    pub stdout: File,
    /// What it used.
    pub usage: Usage,
}

impl Ended {
    /// What went wrong in it, if anything did.
    pub fn complaint(&self) -> Option<String> {
        let what = match self.ending {
            Ending::Exited(status) if status.success() => return None,
            Ending::Interrupted | Ending::TooSlow(_) => return None,
            Ending::Exited(status) => format!("the program crashed ({status})"),
            Ending::Hung(patience) => {
                format!(
                    "the program hangs: it printed no row for {:.1} s (see --timeout)",
                    patience.as_secs_f64()
                )
            }
            Ending::PrintedTooMuch => {
                "the program printed far more than its rows need, as it would on a cycle of links".to_owned()
            }
        };
        let last_line = self.usage.stderr.lines().next_back();
        let last_words = last_line.map(|line| format!("; the last line of its standard error is: {line}"));
        Some(what + &last_words.unwrap_or_default())
    }
}

/// The last bytes of a file, at most so many.
fn end_of(mut file: &File, most: u64) -> Result<Vec<u8>> {
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(most)))?;
    let mut bytes = Vec::new();
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A file that a program only appends to. So it can be read and emptied while the program runs.
fn log_file() -> Result<File> {
    Ok(tempfile::Builder::new().append(true).tempfile()?.into_file())
}

/// The streams of a running program, and how far it has got in each.
struct Streams {
    stdin: File,
    stdout: File,
    stderr: File,
    read: u64,
    printed: u64,
    /// The end of its standard error when that file was last emptied.
    earlier_stderr: Vec<u8>,
}

impl Streams {
    /// Whether the program has read more of its trace, or printed more of a row, since the last call.
    /// Comments and debug output are no progress, as a heap that loops can print them for ever.
    fn have_advanced(&mut self) -> Result<bool> {
        let (read, printed) = (self.stdin.stream_position()?, self.stdout.metadata()?.len());
        let news = end_of(&self.stdout, printed.saturating_sub(self.printed).min(STDERR_KEPT))?;
        let has_advanced = read > self.read || news.iter().any(|byte| b"{}".contains(byte));
        (self.read, self.printed) = (read, printed);
        Ok(has_advanced)
    }

    /// Keeps a talkative program from filling the disk.
    fn trim_stderr(&mut self) -> Result<()> {
        if self.stderr.metadata()?.len() > STDERR_ROOM {
            self.earlier_stderr = end_of(&self.stderr, STDERR_KEPT)?;
            // Not every system lets a file that is open for appending be emptied.
            if self.stderr.set_len(0).is_err() {
                self.earlier_stderr.clear();
            }
        }
        Ok(())
    }

    fn end_of_stderr(&self) -> Result<String> {
        let bytes = [&self.earlier_stderr[..], &end_of(&self.stderr, STDERR_KEPT)?].concat();
        let kept = &bytes[bytes.len().saturating_sub(STDERR_KEPT as usize)..];
        Ok(String::from_utf8_lossy(kept).trim_end().to_owned())
    }

    /// Waits until the program ends, or goes beyond a limit.
    fn watch(&mut self, mut running: Running, limits: Limits, progress: &Progress) -> Result<Ending> {
        let start = Instant::now();
        let mut last_advance = start;
        loop {
            let status = running.status()?;
            self.trim_stderr()?;
            if self.have_advanced()? {
                last_advance = Instant::now();
            }
            if self.printed > limits.output {
                return Ok(Ending::PrintedTooMuch);
            } else if let Some(status) = status {
                return Ok(Ending::Exited(status));
            } else if progress.is_interrupted() {
                return Ok(Ending::Interrupted);
            } else if last_advance.elapsed() > limits.patience {
                return Ok(Ending::Hung(limits.patience));
            } else if (last_advance - start) > limits.patience.saturating_mul(PATIENCES_IN_A_RUN) {
                return Ok(Ending::TooSlow(start.elapsed()));
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

/// Runs a program, with no shell, on the trace in a file. `words` are its name and its arguments.
pub fn execute(words: &[OsString], stdin: File, limits: Limits, progress: &Progress) -> Result<Ended> {
    let (stdout, stderr) = (log_file()?, log_file()?);
    let mut command = Command::new(&words[0]);
    command
        .args(&words[1..])
        .stdin(stdin.try_clone()?)
        .stdout(stdout.try_clone()?)
        .stderr(stderr.try_clone()?);
    let mut streams = Streams { stdin, stdout, stderr, read: 0, printed: 0, earlier_stderr: Vec::new() };

    let start = Instant::now();
    let (ending, cpu_time) = cpu_time::timed(cpu_time::of_ended_programs, || {
        let running = Running::start(command).map_err(|error| {
            Error::new(format!("{} could not be started: {error}", quoted(&words[0].to_string_lossy())))
        })?;
        streams.watch(running, limits, progress)
    });
    let ending = ending?;
    let cut_short = match ending {
        Ending::TooSlow(time) => Some(format!(
            "the program was still printing right rows after {:.0} s on one trace (raise --timeout, or lower --size)",
            time.as_secs_f64()
        )),
        Ending::Interrupted => Some("it was interrupted".to_owned()),
        _ => None,
    };
    let clock_time = matches!(ending, Ending::Exited(_)).then(|| start.elapsed());
    let usage = Usage { cpu_time, clock_time, cut_short, stderr: streams.end_of_stderr()?, as_taken: None };
    Ok(Ended { ending, stdout: streams.stdout, usage })
}
