//! The arguments of the commands that search and prove.

use std::path::PathBuf;

use clap::Args;

use super::common::{OneAnalysis, Strictness, Verdicts};
use crate::prove::synthesis::classes::Classes;
use crate::prove::synthesis::rows::Quantity;

/// The arguments of `explore`.
#[derive(Args)]
pub struct ExploreArgs {
    #[command(flatten)]
    pub one: OneAnalysis,
    /// The largest number of items in a forest. 13 takes seconds, and each further item takes almost four
    /// times as long
    #[arg(long, value_name = "N")]
    pub max_items: usize,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

/// The arguments of `prove`.
#[derive(Args)]
pub struct ProveArgs {
    /// A built-in analysis, such as type2, or the path of an analysis file. It may be given several times
    #[arg(short, long, value_name = "A", required = true)]
    pub analysis: Vec<String>,
    /// Print the proved bounds as CSV, with a row for each analysis
    #[arg(long, conflicts_with_all = ["json", "all"])]
    pub csv: bool,
    /// Write the proof as JSON, for `rpcheck recheck`
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    /// Write the proof's inequalities as an SMT-LIB script, in which ranks are unbounded integers
    #[arg(long, value_name = "OUT")]
    pub smt: Option<PathBuf>,
    /// Write a Lean project into this folder, in which `lake build` checks the theorem for these weights and costs
    #[arg(long, value_name = "DIR")]
    pub lean: Option<PathBuf>,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

/// The arguments of `recheck`.
#[derive(Args)]
pub struct RecheckArgs {
    /// The certificate; `-` is standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub strictness: Strictness,
}

/// The arguments of `synthesize`.
#[derive(Args)]
pub struct SynthesizeArgs {
    /// A built-in analysis, such as type2, or the path of an analysis file
    #[arg(short, long, value_name = "A", required_unless_present = "all_rules")]
    pub analysis: Option<String>,
    /// Search under each of the nine rank rules and the four orders of matches, and print one table
    #[arg(long, conflicts_with_all = ["analysis", "allow_worse"])]
    pub all_rules: bool,
    /// The bound to lower
    #[arg(long, value_enum, value_name = "BOUND", default_value = "decrease-key", alias = "minimise")]
    pub minimize: Quantity,
    /// Let these bounds be worse than those proved for the starting analysis
    #[arg(long, value_enum, value_name = "BOUND", value_delimiter = ',')]
    pub allow_worse: Vec<Quantity>,
    /// Search only this way of dividing nodes into classes [default: each way in turn; with --all-rules, the finest]
    #[arg(long, value_enum)]
    pub family: Option<Classes>,
    /// Write the best potential as an analysis file. With --all-rules, this is a folder that gets one for each heap
    #[arg(short, long, value_name = "OUT.toml")]
    pub output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Show the operations that rule out a better bound in each family, and every proved claim
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}
