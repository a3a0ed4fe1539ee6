//! Everything that goes to stderr: logs, and messages for the user.

use std::io::{self, Write};
use std::sync::OnceLock;

use tracing_subscriber::EnvFilter;

use super::args::LogFormat;
use crate::accountant::log::TARGET;
use crate::progress;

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

/// The filter's directives. Of two that are equally specific, the later one counts.
fn directives(verbosity: u8, format: LogFormat) -> String {
    let from_environment = std::env::var(EnvFilter::DEFAULT_ENV).unwrap_or_default();
    let from_flags = match verbosity {
        // Every command reports its violations in full, so a person need not read them twice.
        0 if from_environment.is_empty() && format == LogFormat::Text => format!("{TARGET}=off"),
        0 => String::new(),
        1 => "info".to_owned(),
        2 => "debug".to_owned(),
        _ => "trace".to_owned(),
    };
    format!("warn,{from_environment},{from_flags}")
}

/// Sends logs to stderr. `verbosity` is the number of `-v` flags.
pub fn start(verbosity: u8, format: LogFormat) {
    let subscriber = tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::builder().parse_lossy(directives(verbosity, format)))
        .with_writer(|| Stderr)
        .log_internal_errors(false)
        .without_time();
    match *FORMAT.get_or_init(|| format) {
        LogFormat::Text => subscriber.with_target(false).init(),
        LogFormat::Json => subscriber.json().with_span_list(false).init(),
    }
}

/// Tells the user of an error, whatever the filter. If nobody is there to read it, nothing can be done.
pub fn tell(message: impl std::fmt::Display) {
    let line = if FORMAT.get() == Some(&LogFormat::Json) {
        serde_json::json!({ "level": "ERROR", "fields": { "message": message.to_string() } }).to_string()
    } else {
        message.to_string()
    };
    _ = Stderr.write_all(format!("{line}\n").as_bytes());
}
