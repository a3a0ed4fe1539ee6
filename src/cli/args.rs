//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use crate::campaign::shards::Shard;
use crate::family::rank_pairing::synthesis::classes::Classes;
use crate::family::rank_pairing::synthesis::rows::Quantity;
use crate::family::tournament::representations::Representation;
use crate::trace::Format;

/// Checks the amortized analysis of rank-pairing heaps (Haeupler, Sen, Tarjan, "Heaps Simplified")
#[derive(Parser)]
#[command(name = "rpcheck", version, max_term_width = 110, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Worker threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Global options")]
    pub threads: Option<u16>,
    /// Log to stderr: -v each job, -vv each operation, -vvv each cut, step and match (RUST_LOG filters more finely)
    #[arg(short, long, global = true, action = clap::ArgAction::Count, help_heading = "Global options")]
    pub verbose: u8,
    /// The form of the log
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

const AFTER_HELP: &str = "Start with `rpcheck verify`.\n\n\
    Exit status: 1 if a claim expected to hold is refuted, or a recorded refutation is not reproduced; \
    2 for bad usage or input; otherwise 0. In CI add --strict, so that a run that settles nothing fails.";

#[derive(Subcommand)]
pub enum Command {
    /// Check every claim against random, graph and adversarial workloads
    Verify(Verify),
    /// Join the JSON of the shards of a `verify` campaign
    Merge(Merge),
    /// Check every claim on one trace or graph
    Check(Check),
    /// Print the cost and the potential of each operation of a trace or graph
    Ledger(Ledger),
    /// Write a page that steps through a trace
    Report(Report),
    /// Draw the forest after one operation, as text, DOT or SVG
    Draw(Draw),
    /// Print a trace of a given family
    Generate(Generate),
    /// Write any readable trace or graph as a text trace
    Convert(Convert),
    /// Check the snapshots of your own heap
    Audit(Audit),
    /// List the analyses, or print one to copy and edit
    #[command(subcommand)]
    Analysis(AnalysisCommand),
    /// Run every operation on every forest up to a size
    Explore(Explore),
    /// Derive the least bounds for all n
    Prove(Prove),
    /// Search for a potential function with better bounds
    Synthesize(Synthesize),
    /// Run one of the paper's counterexamples or open questions at growing sizes
    Experiment(Experiment),
    /// Check a certificate that `prove` wrote
    Recheck(Recheck),
    /// Print a trace that refutes a claim, or that reaches its least bound
    Witness(Witness),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Subcommand)]
pub enum AnalysisCommand {
    /// Name the built-in analyses
    List,
    /// Print the file of an analysis, or of a group of claims that one includes
    Show {
        /// Its name
        name: String,
    },
    /// Name everything that a claim can be about
    Measures,
}

/// A file of operations.
#[derive(Args)]
pub struct Source {
    /// A trace or a graph, perhaps gzipped; `-` is standard input
    pub file: PathBuf,
    /// The file's format [default: told from its content]
    #[arg(long, value_enum)]
    pub format: Option<Format>,
    /// The node of a graph where Dijkstra's algorithm starts [default: the file's `n` line, or 1]
    #[arg(long, value_name = "NODE")]
    pub source: Option<u32>,
}

/// The one analysis of a command.
#[derive(Args)]
pub struct OneAnalysis {
    /// A built-in analysis, such as type2, or the path of an analysis file
    #[arg(short, long, value_name = "A")]
    pub analysis: String,
}

/// Whether a run that settles too little fails.
#[derive(Args, Clone, Copy)]
pub struct Strictness {
    /// Exit with 1 also if a claim is undecided, the run is incomplete or nothing was checked (for verify and
    /// merge, also if a claim is unexercised)
    #[arg(long)]
    pub strict: bool,
}

/// How verdicts are given.
#[derive(Args)]
pub struct Verdicts {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// List every claim, not only the main bounds
    #[arg(long)]
    pub all: bool,
    /// Where the shrunk trace of a violation is saved
    #[arg(long, value_name = "DIR", default_value = "rpcheck-out")]
    pub out_dir: PathBuf,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Args)]
pub struct Verify {
    /// A built-in analysis or the path of an analysis file; may be repeated [default: all built-in ones]
    #[arg(short, long, value_name = "A")]
    pub analysis: Vec<String>,
    /// The seed of all workloads
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// Operations of random workloads in the whole campaign, such as 1e9 [default: 252,000 per analysis]
    #[arg(long, value_name = "N", value_parser = count, visible_alias = "ops")]
    pub operations: Option<u64>,
    /// Run random workloads for this long instead, such as 90s, 10m or 2h
    #[arg(long, value_name = "T", value_parser = duration, conflicts_with = "operations")]
    pub time: Option<Duration>,
    /// Run only part I of N, counted from 1; `merge` joins the parts
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Also write the findings as a page, each claim with its witness to step through
    #[arg(long, value_name = "OUT")]
    pub html: Option<PathBuf>,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

#[derive(Args)]
pub struct Merge {
    /// What `verify --shard I/N --json` printed, for each I
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub source: Source,
    /// A built-in analysis or the path of an analysis file; may be repeated [default: the three rp-heap analyses]
    #[arg(short, long, value_name = "A")]
    pub analysis: Vec<String>,
    /// Run the auditor after every operation of a long trace too; this takes time n per operation
    #[arg(long)]
    pub audit_all: bool,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

#[derive(Args)]
pub struct Ledger {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub one: OneAnalysis,
    /// Print JSON Lines
    #[arg(long)]
    pub json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Add every node to each row
    #[arg(long, requires = "json")]
    pub snapshots: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub one: OneAnalysis,
    /// Where the page goes
    #[arg(short, long, value_name = "OUT.html")]
    pub output: PathBuf,
    /// An operation, counted from 1, to draw even in a long trace; may be repeated
    #[arg(long, value_name = "N")]
    pub at: Vec<u64>,
}

/// A kind of picture.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Picture {
    Text,
    Dot,
    Svg,
}

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    pub source: Source,
    /// A built-in analysis, or the path of an analysis file
    #[arg(short, long, value_name = "A", default_value = "type2")]
    pub analysis: String,
    /// The operation, counted from 1, whose changes are marked [default: the end, with no marks]
    #[arg(long, value_name = "N")]
    pub at: Option<u64>,
    /// The kind of picture [default: by the name of --output, or text]
    #[arg(long = "as", value_enum, value_name = "KIND")]
    pub picture: Option<Picture>,
    /// One of the four representations of a tournament
    #[arg(long, value_enum, default_value_t)]
    pub representation: Representation,
    /// About how many nodes to show before subtrees are folded
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(3..=1000))]
    pub max_nodes: u16,
    /// Where the picture goes
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct Generate {
    /// The family; see --list
    #[arg(required_unless_present = "list")]
    pub family: Option<String>,
    /// Name the families
    #[arg(long, exclusive = true)]
    pub list: bool,
    /// The analysis that the trace is meant for
    #[arg(short, long, value_name = "A", default_value = "type2")]
    pub analysis: String,
    /// The size; --list says of what
    #[arg(long, value_name = "N", required_unless_present_any = ["list", "k"], value_parser = count)]
    pub size: Option<u64>,
    /// The seed
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub parameters: Parameters,
}

/// The parameters of the constructions of Section 4.
#[derive(Args)]
pub struct Parameters {
    /// The largest rank difference [default: 2]
    #[arg(long, value_parser = clap::value_parser!(i32).range(1..=64))]
    b: Option<i32>,
    /// How far from a key decrease ranks change [default: 1]
    #[arg(long, value_parser = clap::value_parser!(i32).range(0..=64))]
    d: Option<i32>,
    /// The size of the construction; in an experiment, the largest
    #[arg(long, value_parser = clap::value_parser!(i32).range(1..=100_000))]
    k: Option<i32>,
}

impl Parameters {
    pub fn get(&self) -> crate::family::generator::Parameters {
        crate::family::generator::Parameters { b: self.b, d: self.d, k: self.k }
    }
}

#[derive(Args)]
pub struct Experiment {
    /// The experiment; see --list
    #[arg(required_unless_present = "list")]
    pub name: Option<String>,
    /// Name the experiments
    #[arg(long, exclusive = true)]
    pub list: bool,
    #[command(flatten)]
    pub parameters: Parameters,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Also draw a plot
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub source: Source,
    /// Where the trace goes
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct Audit {
    /// JSON Lines, a row for each operation; `-` is standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub one: OneAnalysis,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// List every claim, not only the main bounds
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Args)]
pub struct Explore {
    #[command(flatten)]
    pub one: OneAnalysis,
    /// The most items in a forest; 13 takes seconds, and each more almost four times as long
    #[arg(long, value_name = "N")]
    pub max_items: usize,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    pub one: OneAnalysis,
    /// Write the proof as JSON, for `rpcheck recheck`
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    /// Write its inequalities as SMT-LIB, with ranks as unbounded integers
    #[arg(long, value_name = "OUT")]
    pub smt: Option<PathBuf>,
    #[command(flatten)]
    pub verdicts: Verdicts,
}

#[derive(Args)]
pub struct Synthesize {
    #[command(flatten)]
    pub one: OneAnalysis,
    /// The bound to lower
    #[arg(long, value_enum, value_name = "BOUND", default_value = "decrease-key", alias = "minimise")]
    pub minimize: Quantity,
    /// Bounds that may get worse than the starting analysis's proved ones
    #[arg(long, value_enum, value_name = "BOUND", value_delimiter = ',')]
    pub allow_worse: Vec<Quantity>,
    /// Search only this family of node classes [default: each in turn]
    #[arg(long, value_enum)]
    pub family: Option<Classes>,
    /// Write the best potential as an analysis file
    #[arg(short, long, value_name = "OUT.toml")]
    pub output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Show what blocks each family, and every proved claim
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Args)]
pub struct Recheck {
    /// The certificate; `-` is standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Args)]
pub struct Witness {
    /// The claim's id
    pub claim: String,
    #[command(flatten)]
    pub one: OneAnalysis,
}

/// A whole number, which may be written as 1_000_000 or 1e6.
fn count(text: &str) -> Result<u64, String> {
    let text = text.replace('_', "");
    let (digits, power) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let scale = power.parse().ok().and_then(|power| 10u64.checked_pow(power));
    let value = digits.parse::<u64>().ok().zip(scale).and_then(|(digits, scale)| digits.checked_mul(scale));
    value.ok_or_else(|| "expected a whole number, such as 5000 or 1e6".to_owned())
}

/// Seconds, or a number with a unit: s, m, h or d.
fn duration(text: &str) -> Result<Duration, String> {
    let units = [("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86400.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, seconds)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * seconds));
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| "expected a time such as 90s, 10m or 2h".to_owned())
}
