//! The arguments of `audit`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::common::{Verdicts, WithoutArgs};
use super::values::{count, duration};
use crate::audit::plan::{LARGEST_SIZE, USUAL_SIZE};
use crate::audit::portable::KeyRange;
use crate::error::{Result, bail};

/// The arguments of `audit`.
#[derive(Args)]
pub struct AuditArgs {
    /// Your heap's stored rows, as one JSON object a line for each operation; `-` is standard input
    #[arg(required_unless_present = "run", conflicts_with_all = ["run", "without", "keys", "seed", "size", "timeout"])]
    pub file: Option<PathBuf>,
    /// A built-in analysis, such as type2, or the path of an analysis file [default: the one that fits]
    #[arg(short, long, value_name = "A")]
    pub analysis: Option<String>,
    /// The trace that the stored rows are from. With --run, the only trace to run
    #[arg(long, value_name = "TRACE", conflicts_with_all = ["without", "keys", "seed", "size"])]
    pub trace: Option<PathBuf>,
    #[command(flatten)]
    pub without: WithoutArgs,
    /// Which keys the traces may have [default: any of 32 signed bits, but small ones if the program prints its
    /// nodes unasked]
    #[arg(long, value_enum, value_name = "KIND,...", value_delimiter = ',')]
    keys: Vec<KeyKind>,
    /// The most items in a heap. A program that prints its nodes unasked gets only small ones
    #[arg(long, value_name = "N", default_value_t = USUAL_SIZE, value_parser = size)]
    pub size: usize,
    /// The first of the seeds of the random traces
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// How long the program may take for one trace, such as 30s. A large one gets more
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = duration)]
    pub timeout: Duration,
    #[command(flatten)]
    pub verdicts: Verdicts,
    /// Run this program, with no shell, on many traces: each goes to its standard input, and it prints a
    /// row for each line. All that follows is the program's own, so this option comes last
    #[arg(long, value_name = "PROGRAM", num_args = 1.., allow_hyphen_values = true)]
    pub run: Vec<OsString>,
}

/// Which keys an audit may use.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum KeyKind {
    /// Negative ones too
    Signed,
    /// Only positive ones
    Unsigned,
    /// Consecutive whole numbers near 0
    Small,
    /// Any of 64 signed bits
    Wide,
}

fn size(text: &str) -> Result<usize, String> {
    let size = usize::try_from(count(text)?).ok().filter(|size| (1..=LARGEST_SIZE).contains(size));
    size.ok_or_else(|| format!("expected a number from 1 to {LARGEST_SIZE}"))
}

impl AuditArgs {
    /// Whether all keys must be positive.
    pub fn has_unsigned_keys(&self) -> bool {
        self.keys.contains(&KeyKind::Unsigned)
    }

    /// The range of the keys, if the user has chosen one.
    pub fn key_range(&self) -> Result<Option<KeyRange>> {
        match [KeyKind::Small, KeyKind::Wide].map(|kind| self.keys.contains(&kind)) {
            [true, true] => bail!("keys cannot be both small and wide"),
            [true, false] => Ok(Some(KeyRange::Small)),
            [false, true] => Ok(Some(KeyRange::Bits64)),
            [false, false] => Ok(None),
        }
    }
}
