//! The arguments of the commands that draw.

use std::path::PathBuf;

use clap::Args;

use super::common::{OneAnalysis, SourceArgs};
use crate::check::auditor::tournament::representations::Representation;

/// The arguments of `report`.
#[derive(Args)]
pub struct ReportArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    #[command(flatten)]
    pub one: OneAnalysis,
    /// The file to write the page to
    #[arg(short, long, value_name = "OUT.html")]
    pub output: PathBuf,
    /// Draw this operation, counted from 1, with the phases that a page otherwise leaves out for size; may be repeated
    #[arg(long, value_name = "N")]
    pub at: Vec<u64>,
}

/// A kind of picture.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum PictureFormat {
    Text,
    Dot,
    Svg,
}

/// The arguments of `draw`.
#[derive(Args)]
pub struct DrawArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// A built-in analysis, or the path of an analysis file
    #[arg(short, long, value_name = "A", default_value = "type2")]
    pub analysis: String,
    /// Draw the forest after this operation, counted from 1, and mark what it changed [default: the end of
    /// the trace, with no marks]
    #[arg(long, value_name = "N")]
    pub at: Option<u64>,
    /// Draw the forest in the middle of that operation, after this many of its phases: cuts, steps, the disassembly and
    /// matches. Phase 0 is the forest before it
    #[arg(long, value_name = "P", requires = "at", conflicts_with = "representation")]
    pub phase: Option<usize>,
    /// Leave out each node's tags and potential, for a reader to fill in
    #[arg(long)]
    pub worksheet: bool,
    /// The kind of picture [default: what the extension of --output says, or else text]
    #[arg(long = "as", value_enum, value_name = "KIND")]
    pub picture: Option<PictureFormat>,
    /// Which of the paper's four representations of a tournament to draw [default: half-ordered, or heap-ordered for a
    /// Fibonacci heap]
    #[arg(long, value_enum)]
    pub representation: Option<Representation>,
    /// About how many nodes to show before subtrees are folded
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(3..=1000))]
    pub max_nodes: u16,
    /// The file to write the picture to; `-` is standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
}
