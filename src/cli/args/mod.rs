//! The command line: the commands, and the options that all of them take.
//!
//! A command's own arguments are in the file that has the same name as the file that runs it.

mod audit;
mod common;
mod experiments;
mod help;
mod pictures;
mod proofs;
mod traces;
mod values;
mod verdicts;

use clap::{Parser, Subcommand};

pub use audit::AuditArgs;
pub use common::{OneAnalysis, SourceArgs, Strictness, Verdicts};
pub use experiments::ExperimentArgs;
pub use help::command_line;
pub use pictures::{DrawArgs, PictureFormat, ReportArgs};
pub use proofs::{ExploreArgs, ProveArgs, RecheckArgs, SynthesizeArgs};
pub use traces::{ConvertArgs, GenerateArgs, LedgerArgs, Sign, WitnessArgs};
pub use verdicts::{CheckArgs, MergeArgs, VerifyArgs};

/// Checks the amortized analysis of rank-pairing heaps (Haeupler, Sen, Tarjan, "Heaps Simplified")
#[derive(Parser)]
#[command(name = "rpcheck", version, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// The number of worker threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Global options")]
    pub threads: Option<u16>,
    /// Log to stderr: -v logs each job, -vv each operation, and -vvv each cut, step and match. RUST_LOG
    /// filters more finely
    #[arg(short, long, global = true, action = clap::ArgAction::Count, help_heading = "Global options")]
    pub verbose: u8,
    /// The format of the log
    #[arg(
        long,
        global = true,
        value_enum,
        value_name = "FORMAT",
        default_value = "text",
        help_heading = "Global options"
    )]
    pub log_format: LogFormat,
}

/// The form of the lines on stderr.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum LogFormat {
    /// Lines for people
    Text,
    /// One JSON object a line
    Json,
}

/// The commands. `help.rs` groups them for `rpcheck --help`.
#[derive(Subcommand)]
pub enum Command {
    /// Test every claim on random, graph and adversarial workloads, and run the proofs
    Verify(VerifyArgs),
    /// Join the results of a `verify` that was split with --shard
    Merge(MergeArgs),
    /// Run one of the paper's counterexamples, or the answer to one of its open questions, at growing sizes
    Experiment(ExperimentArgs),
    /// Check every claim on one trace or graph
    Check(CheckArgs),
    /// Test your own heap: run it on many traces, and check a snapshot of its nodes after each operation
    Audit(AuditArgs),
    /// Print the cost and the potential of each operation of a trace or graph
    Ledger(LedgerArgs),
    /// Write an HTML page that steps through a trace
    Report(ReportArgs),
    /// Draw the forest after one operation, as text, DOT or SVG
    Draw(DrawArgs),
    /// Prove an analysis's amortized bounds for heaps of every size
    Prove(ProveArgs),
    /// Check a certificate that `prove` wrote
    Recheck(RecheckArgs),
    /// Run every operation on every forest up to a given size
    Explore(ExploreArgs),
    /// List the analyses, or print one to copy and edit
    #[command(subcommand)]
    Analysis(AnalysisCommand),
    /// Search for a potential function with better bounds
    Synthesize(SynthesizeArgs),
    /// Print a random, graph or adversarial trace
    Generate(GenerateArgs),
    /// Print a trace that refutes a claim, or shows that its bound cannot be lowered
    Witness(WitnessArgs),
    /// Write any readable trace or graph as a text trace
    Convert(ConvertArgs),
    /// Print a completion script for a shell
    Completions {
        /// The shell to write the script for
        shell: clap_complete::Shell,
    },
}

/// What `analysis` can print.
#[derive(Subcommand)]
pub enum AnalysisCommand {
    /// List the built-in analyses
    List,
    /// Print the file of an analysis, or of a group of claims that one includes
    Show {
        /// The name of the analysis or group
        name: String,
    },
    /// List the measures, which are the quantities that a claim can bound
    Measures,
}
