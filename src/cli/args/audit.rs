//! The arguments of `audit`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::common::{RestrictionsArgs, Verdicts};
use super::values::duration;

/// The arguments of `audit`.
#[derive(Args)]
pub struct AuditArgs {
    /// Your heap's stored snapshots, as one JSON object a line for each operation; `-` is standard input
    #[arg(required_unless_present = "run", conflicts_with_all = ["run", "without", "keys", "seed", "timeout"])]
    pub file: Option<PathBuf>,
    /// A built-in analysis, such as type2, or the path of an analysis file [default: the one that fits]
    #[arg(short, long, value_name = "A")]
    pub analysis: Option<String>,
    /// The trace that the stored snapshots are from. With --run, the only trace to run
    #[arg(long, value_name = "TRACE", conflicts_with_all = ["without", "keys", "seed"])]
    pub trace: Option<PathBuf>,
    #[command(flatten)]
    pub restrictions: RestrictionsArgs,
    /// The first of the seeds of the random traces
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// How long the program may take for one trace, such as 30s
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = duration)]
    pub timeout: Duration,
    #[command(flatten)]
    pub verdicts: Verdicts,
    /// Run this program, with no shell, on many traces: each goes to its standard input, and it prints the
    /// snapshots. All that follows is the program's own, so this option comes last
    #[arg(long, value_name = "PROGRAM", num_args = 1.., allow_hyphen_values = true)]
    pub run: Vec<OsString>,
}
