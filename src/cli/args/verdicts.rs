//! The arguments of the commands that run workloads and give verdicts on claims.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::common::{SourceArgs, Verdicts};
use super::values::{count, duration};
use crate::cli::campaign::shards::Shard;

/// The arguments of `verify`.
#[derive(Args)]
pub struct VerifyArgs {
    /// A built-in analysis or the path of an analysis file; may be repeated [default: all built-in ones]
    #[arg(short, long, value_name = "A")]
    pub analysis: Vec<String>,
    /// The seed of all workloads
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// How many random operations to run over all analyses, such as 1e9 [default: 252,000 per analysis]
    #[arg(long, value_name = "N", value_parser = count, visible_alias = "ops")]
    pub operations: Option<u64>,
    /// Run random workloads for this long instead, such as 90s, 10m or 2h
    #[arg(long, value_name = "T", value_parser = duration, conflicts_with = "operations")]
    pub time: Option<Duration>,
    /// Split the work into N parts and run only part I, counted from 1; `merge` joins the parts
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Also write the findings as an HTML page, on which you can step through each claim's witness trace
    #[arg(long, value_name = "OUT")]
    pub html: Option<PathBuf>,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

/// The arguments of `merge`.
#[derive(Args)]
pub struct MergeArgs {
    /// The output of `verify --shard I/N --json`, one file for each I
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

/// The arguments of `check`.
#[derive(Args)]
pub struct CheckArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// A built-in analysis or the path of an analysis file; may be repeated [default: type2, type1-red-first
    /// and type1-fresh-first]
    #[arg(short, long, value_name = "A")]
    pub analysis: Vec<String>,
    /// Recompute every node after every operation, even in a long trace. This takes time proportional to
    /// the heap's size per operation
    #[arg(long)]
    pub audit_all: bool,
    #[command(flatten)]
    pub verdicts: Verdicts,
}
