//! The arguments that several commands share.

use std::path::PathBuf;

use clap::Args;

use crate::check::workloads::restrictions;
use crate::trace::formats::Format;

/// A file of operations.
#[derive(Args)]
pub struct SourceArgs {
    /// A trace or a graph, perhaps gzipped; `-` is standard input
    pub file: PathBuf,
    /// The file's format [default: detected from its content]
    #[arg(long, value_enum)]
    pub format: Option<Format>,
    /// The node of a graph where Dijkstra's algorithm starts [default: the file's `n` line, or its lowest node]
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
    /// Also exit with 1 if a claim is undecided, the run is incomplete, or nothing was checked. `verify` and
    /// `merge` then also fail if the case of some claim never arose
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

/// The parameters of the constructions of Section 4.
#[derive(Args)]
pub struct ParametersArgs {
    /// The largest rank difference that the heap allows, which is b in Section 4 [default: 2]
    #[arg(long, value_parser = clap::value_parser!(i32).range(1..=64))]
    b: Option<i32>,
    /// How far from a decreased node ranks may change, which is d in Section 4 [default: 1]
    #[arg(long, value_parser = clap::value_parser!(i32).range(0..=64))]
    d: Option<i32>,
    /// The size of the construction. An experiment runs sizes up to this one
    #[arg(long, value_parser = clap::value_parser!(i32).range(1..=100_000))]
    k: Option<i32>,
}

impl ParametersArgs {
    /// The parameters as a generator takes them.
    pub fn get(&self) -> crate::check::workloads::generator::Parameters {
        crate::check::workloads::generator::Parameters {
            b: self.b,
            d: self.d,
            k: self.k,
            ..Default::default()
        }
    }
}

/// What a heap of your own cannot do.
#[derive(Args)]
pub struct WithoutArgs {
    /// Leave these out of the traces: any of meld, find-min, delete, decrease-key and match. Leaving out meld
    /// also leaves out make-heap
    #[arg(long, value_name = "OP,...", value_delimiter = ',')]
    without: Vec<String>,
}

impl WithoutArgs {
    /// The restrictions as the generators take them.
    pub fn with_keys(&self, are_unsigned: bool) -> crate::error::Result<restrictions::Restrictions> {
        let mut restrictions = restrictions::Restrictions::default();
        restrictions.has_unsigned_keys = are_unsigned;
        self.without.iter().try_for_each(|name| restrictions.leave_out(name))?;
        Ok(restrictions)
    }
}
