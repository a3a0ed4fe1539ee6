//! The `experiment` command.

use super::files::write_whole;
use super::report::experiment;
use super::{Console, REFUTED, args, report, write_list};
use crate::error::Result;
use crate::experiments::{experiments, run_experiment};

/// Runs one experiment, or lists them.
pub fn experiment(args: &args::ExperimentArgs, console: &mut Console) -> Result<()> {
    let Some(name) = &args.name else {
        return write_list(
            console,
            ["experiment", "what it shows"],
            experiments().map(|e| [e.name, e.about]),
        );
    };
    let results = run_experiment(name, args.parameters.get())?;
    // The construction is meant to be costly. Only the sound heap that runs beside it must keep its bounds.
    if results.control_held == Some(false) {
        console.status = REFUTED;
    }
    if let Some(path) = &args.svg {
        write_whole(path, &experiment::plot(&results)?)?;
    }
    if args.json {
        report::write_json(&mut console.out, &results)
    } else if args.csv {
        experiment::write_csv(&mut console.out, &results)
    } else {
        experiment::write_table(&mut console.out, &results)
    }
}
