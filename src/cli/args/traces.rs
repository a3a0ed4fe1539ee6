//! The arguments of the commands that print traces, or their numbers.

use std::path::PathBuf;

use clap::Args;

use super::common::{OneAnalysis, ParametersArgs, SourceArgs, Strictness, WithoutArgs};
use super::values::count;

/// The arguments of `ledger`.
#[derive(Args)]
pub struct LedgerArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    #[command(flatten)]
    pub one: OneAnalysis,
    /// Print JSON Lines
    #[arg(long)]
    pub json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Add a snapshot of all nodes to each row
    #[arg(long, requires = "json")]
    pub snapshots: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}

/// The arguments of `generate`.
#[derive(Args)]
pub struct GenerateArgs {
    /// The family of traces to print one from; --list names them
    #[arg(required_unless_present = "list")]
    pub family: Option<String>,
    /// List the families of traces
    #[arg(long, exclusive = true)]
    pub list: bool,
    /// The analysis that the trace is meant for
    #[arg(short, long, value_name = "A", default_value = "type2")]
    pub analysis: String,
    /// The size of the trace; --list says what N counts in each family
    #[arg(long, value_name = "N", required_unless_present_any = ["list", "k", "levels"], value_parser = count)]
    pub size: Option<u64>,
    /// The seed of the random choices
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub parameters: ParametersArgs,
    #[command(flatten)]
    pub without: WithoutArgs,
    /// Which keys the trace may have
    #[arg(long, value_enum, default_value = "signed")]
    pub keys: Sign,
    /// The number of levels of unrestricted-cycle
    #[arg(short = 'L', long, alias = "l", value_name = "L", value_parser = clap::value_parser!(i32).range(1..=60))]
    pub levels: Option<i32>,
    /// The number of chains of unrestricted-cycle [default: twice the levels]
    #[arg(short = 'M', long, alias = "m", value_name = "M", value_parser = clap::value_parser!(i32).range(2..))]
    pub chains: Option<i32>,
}

/// The arguments of `witness`.
#[derive(Args)]
pub struct WitnessArgs {
    /// The id of the claim, such as decrease-key.amortized; `verify --all` lists them
    pub claim: String,
    #[command(flatten)]
    pub one: OneAnalysis,
}

/// The arguments of `convert`.
#[derive(Args)]
pub struct ConvertArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// The file to write the trace to; `-` is standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
}

/// Which keys a generated trace may have.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Sign {
    /// Negative ones too
    Signed,
    /// Only positive ones
    Unsigned,
}
