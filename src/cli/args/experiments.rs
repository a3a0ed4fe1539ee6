//! The arguments of the `experiment` command.

use std::path::PathBuf;

use clap::Args;

use super::common::ParametersArgs;

/// The arguments of `experiment`.
#[derive(Args)]
pub struct ExperimentArgs {
    /// The experiment to run; --list names them
    #[arg(required_unless_present = "list")]
    pub name: Option<String>,
    /// List the experiments
    #[arg(long, exclusive = true)]
    pub list: bool,
    #[command(flatten)]
    pub parameters: ParametersArgs,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// Also write a plot to this SVG file
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
}
