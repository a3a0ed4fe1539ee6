//! The `analysis` command.

use super::args::AnalysisCommand;
use super::{Console, write_list};
use crate::accountant::analysis::{Analysis, builtin};
use crate::error::Result;

/// Lists the built-in analyses or the measures, or prints one file.
pub fn analysis(command: &AnalysisCommand, console: &mut Console) -> Result<()> {
    match command {
        AnalysisCommand::List => {
            let all = builtin::names().map(Analysis::builtin).collect::<Result<Vec<_>>>()?;
            write_list(
                console,
                ["analysis", "about"],
                all.iter().map(|analysis| [analysis.name(), analysis.summary()]),
            )
        }
        AnalysisCommand::Show { name } => Ok(console.out.write_all(builtin::includable(name)?.as_bytes())?),
        AnalysisCommand::Measures => write_list(
            console,
            ["measure", "what it is"],
            builtin::measures().iter().map(|&(name, measure)| [name, measure.what]),
        ),
    }
}
