//! The commands that print traces, or their numbers.

use std::path::Path;

use super::args::{ConvertArgs, GenerateArgs, LedgerArgs, Sign, WitnessArgs};
use super::campaign::witness;
use super::files::write_with;
use super::report::ledger::{self, LedgerRow};
use super::report::overviews::HEADLINES;
use super::{Console, REFUTED, report, tell, write_list};
use crate::accountant::analysis::Analysis;
use crate::check::replay::machine::{Auditing, Machine};
use crate::check::replay::warnings::warn_of_idle_lines;
use crate::check::verdict::outcome::{MustArise, Outcome};
use crate::check::verdict::result::{ClaimResult, Origin};
use crate::check::workloads::generator::{Parameters, Request};
use crate::error::{Result, is_steering, printable, unknown};
use crate::experiments::{generator, generators};
use crate::trace::formats;
use crate::trace::model::Model;

/// Prints a row for each operation as the trace is read.
pub fn ledger(args: &LedgerArgs, console: &mut Console) -> Result<()> {
    let mut machine = Machine::logged(&args.one.load()?, Auditing::SPARSE);
    let (input, options) = args.source.open()?;
    if args.csv {
        report::write_csv_row(&mut console.out, ledger::COLUMNS)?;
    } else if !args.json {
        ledger::write_cells(&mut console.out, &ledger::COLUMNS)?;
    }
    let mut violations_told = 0;
    let read = formats::read(input, options, &mut |line, op| {
        let effect = machine.apply(&op, Some(line))?;
        if !op.is_operation() {
            return Ok(());
        }
        for violation in &machine.accountant().violations()[violations_told..] {
            tell(format_args!("line {line}: {violation}"));
            violations_told += 1;
            console.status = REFUTED;
        }
        match LedgerRow::of(&machine, line, effect, args.snapshots) {
            Some(row) if args.json => row.write_json(&mut console.out),
            Some(row) if args.csv => row.write_csv(&mut console.out),
            Some(row) => ledger::write_cells(&mut console.out, &row.cells()),
            None => Ok(()),
        }
    });
    // After a closed pipe the run is incomplete, which `--strict` must still report.
    if read.as_ref().is_err_and(|error| !error.is_closed_pipe()) {
        return read;
    }
    warn_of_idle_lines([&machine]);
    let accountant = machine.accountant();
    let claims = ClaimResult::all(accountant.analysis(), accountant.claim_checker(), &Origin::default());
    let outcome = Outcome { claims, complete: read.is_ok(), ..Outcome::default() };
    args.strictness.refuse(&outcome.gaps(&[], MustArise::UsersClaims), console);
    read
}

/// Prints a trace of one generator, or lists the generators.
pub fn generate(args: &GenerateArgs, console: &mut Console) -> Result<()> {
    let Some(name) = &args.family else {
        return write_list(
            console,
            ["family", "what --size N gives"],
            generators().map(|f| [f.name, f.about]),
        );
    };
    let analysis = Analysis::load(&args.analysis)?;
    let heap = *analysis.heap();
    let size = args.size.unwrap_or(0) as usize;
    let parameters = Parameters { levels: args.levels, chains: args.chains, ..args.parameters.get() };
    let request = Request { heap, size, seed: args.seed, parameters };
    let generator = generator(name, analysis.heap())?;
    args.without
        .with_keys(args.keys == Sign::Unsigned)?
        .apply(&|sink| generator.emit(&request, sink), &mut |op| Ok(writeln!(console.out, "{op}")?))
}

/// Prints a claim's witness trace.
pub fn witness(args: &WitnessArgs, console: &mut Console) -> Result<()> {
    let analysis = args.one.load()?;
    let ids = analysis.claims().iter().map(|claim| claim.id.as_str());
    // Tables give the main bounds short names, and `analysis measures` lists measures and not claims.
    let name = args.claim.as_str();
    let headline = HEADLINES.iter().find(|(_, label)| *label == name).map(|(measure, _)| measure.name);
    let of_operation = format!("{name}.amortized");
    let by_id = [name].into_iter().chain(headline).chain([&*of_operation]).find_map(|id| analysis.claim(id));
    let by_measure = || analysis.claims().iter().find(|claim| claim.measure.name == name);
    let claim =
        by_id.map(|(_, claim)| claim).or_else(by_measure).ok_or_else(|| unknown("claim", name, ids))?;
    let trace = witness::find(&analysis, claim)?;
    Ok(write!(console.out, "# {} {}: {}\n{}", analysis.name(), claim.id, claim.says, trace)?)
}

/// Writes a trace or a graph as a text trace.
pub fn convert(args: &ConvertArgs) -> Result<()> {
    let (input, options) = args.source.open()?;
    // The reference queue rejects illegal operations, so only a valid trace is written.
    let mut model = Model::default();
    // A file needs the names as they are. A pipe or a device may lead to a terminal, which must not be steered.
    let is_stored = if args.output.as_os_str() == "-" {
        Path::new("/dev/stdout").is_file()
    } else {
        args.output.is_file() || !args.output.exists()
    };
    let mut has_warned = false;
    let mut is_empty = true;
    let name = printable(&input.name);
    write_with(&args.output, |out| {
        formats::read(input, options, &mut |_, op| {
            model.apply(&op)?;
            is_empty = false;
            if is_stored {
                return Ok(writeln!(out, "{op}")?);
            }
            let line = op.to_string();
            if !line.contains(is_steering) {
                return Ok(writeln!(out, "{line}")?);
            }
            if !std::mem::replace(&mut has_warned, true) {
                tracing::warn!("control characters in names are spelled out; --output FILE keeps them");
            }
            Ok(writeln!(out, "{}", printable(&line))?)
        })
    })?;
    if is_empty {
        tracing::warn!("{name}: there are no operations");
    }
    Ok(())
}
