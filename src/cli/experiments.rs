//! The `experiment` command.

use super::{Console, REFUTED, args, write_list};
use crate::campaign::experiments::{experiments, run_experiment};
use crate::error::Result;
use crate::files::write_whole;
use crate::report;
use crate::report::experiment;

pub fn experiment(args: &args::Experiment, console: &mut Console) -> Result<()> {
    let Some(name) = &args.name else {
        return write_list(
            console,
            ["experiment", "what it shows"],
            experiments().map(|e| [e.name, e.about]),
        );
    };
    let results = run_experiment(name, args.parameters.get())?;
    if results.control_held == Some(false) {
        console.status = REFUTED;
    }
    if let Some(path) = &args.svg {
        write_whole(path, &experiment::plot(&results)?)?;
    }
    match (args.json, args.csv) {
        (true, _) => report::write_json(&mut console.out, &results),
        (_, true) => experiment::write_csv(&mut console.out, &results),
        _ => experiment::write_table(&mut console.out, &results),
    }
}
