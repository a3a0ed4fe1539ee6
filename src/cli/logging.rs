//! Everything that goes to stderr: logs, and messages for the user.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::OnceLock;

use tracing_subscriber::EnvFilter;
use tracing_subscriber::filter::{Directive, LevelFilter};

use super::args::LogFormat;
use crate::accountant::log::TARGET;
use crate::check::progress;
use crate::error::{printable, quoted};

static FORMAT: OnceLock<LogFormat> = OnceLock::new();

/// Standard error, with the progress bar out of the way. The subscriber writes each line in one call.
struct Stderr;

impl Write for Stderr {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        progress::with_bar_hidden(|| io::stderr().write_all(line)).map(|()| line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}

/// The directives of `RUST_LOG` that can be read, and a complaint about each of the others.
fn read_environment() -> (Vec<String>, Vec<String>) {
    let value = std::env::var_os(EnvFilter::DEFAULT_ENV).unwrap_or_default();
    let (mut directives, mut complaints) = (Vec::new(), Vec::new());
    for part in value.to_string_lossy().split(',').map(str::trim).filter(|part| !part.is_empty()) {
        match part.parse::<Directive>() {
            Ok(_) => directives.push(part.to_owned()),
            Err(error) => {
                complaints.push(printable(&format!("{} in RUST_LOG is ignored: {error}", quoted(part))))
            }
        }
    }
    (directives, complaints)
}

/// The filter's directives. Of two that are equally specific, the later one counts.
fn directives(from_environment: &[String], verbosity: u8, format: LogFormat) -> String {
    // A flag only ever adds to the log, so it does not lower a level that `RUST_LOG` sets for everything.
    let general = from_environment.iter().rev().find_map(|directive| directive.parse().ok());
    let at_least = |level: LevelFilter| level.max(general.unwrap_or(LevelFilter::OFF)).to_string();
    let from_flags = match verbosity {
        // Every command reports its violations in full, so a person need not read them twice.
        0 if from_environment.is_empty() && format == LogFormat::Text => format!("{TARGET}=off"),
        0 => String::new(),
        1 => at_least(LevelFilter::INFO),
        2 => at_least(LevelFilter::DEBUG),
        _ => at_least(LevelFilter::TRACE),
    };
    format!("warn,{},{from_flags}", from_environment.join(","))
}

/// Sends logs to stderr. `verbosity` is the number of `-v` flags.
pub fn start(verbosity: u8, format: LogFormat) {
    let (from_environment, complaints) = read_environment();
    let subscriber = tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::builder().parse_lossy(directives(&from_environment, verbosity, format)))
        .with_writer(|| Stderr)
        .log_internal_errors(false)
        .without_time();
    match *FORMAT.get_or_init(|| format) {
        LogFormat::Text => subscriber.with_target(false).init(),
        LogFormat::Json => subscriber.json().with_span_list(false).init(),
    }
    // The filter is what went wrong, so it must not be able to hide these.
    for complaint in complaints {
        _ = Stderr.write_all(line("WARN", complaint).as_bytes());
    }
}

/// A message in the format of the log.
fn line(level: &str, message: impl Display) -> String {
    if FORMAT.get() == Some(&LogFormat::Json) {
        format!("{}\n", serde_json::json!({ "level": level, "fields": { "message": message.to_string() } }))
    } else {
        format!("{message}\n")
    }
}

/// Tells the user of an error, whatever the filter. If nobody is there to read it, nothing can be done.
pub fn tell(message: impl Display) {
    _ = Stderr.write_all(line("ERROR", message).as_bytes());
}

/// Writes a message to standard error without waiting for the progress bar, which a panicking thread may have locked.
pub fn tell_at_once(message: impl Display) {
    _ = io::stderr().write_all(line("ERROR", message).as_bytes());
}
