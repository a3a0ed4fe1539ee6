//! The `rpcheck` command: its arguments, a file that runs each group of commands, and the exit codes.
//!
//! `campaign` shares out the work of `verify` and `check`, `report` writes tables and JSON, and `view` draws.

mod analyses;
pub mod args;
mod audit;
pub mod bench;
pub mod campaign;
mod ending;
mod exhaustion;
mod experiments;
pub mod files;
pub mod fuzzing;
mod logging;
mod outputs;
mod pictures;
mod proofs;
pub mod report;
pub mod spool;
mod synthesis;
mod traces;
pub mod trials;
mod verdicts;
pub mod view;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::FromArgMatches;

use crate::accountant::analysis::Analysis;
use crate::error::{Error, Result, bail, quoted};
use crate::trace::formats::ReadOptions;
use crate::trace::input::Input;
use args::{Cli, Command};
use logging::tell;

/// Standard output, and the exit status so far, which stands even if the reader goes away.
struct Console {
    out: Box<dyn Write>,
    status: u8,
}

/// The exit status for a claim that was expected to hold and does not.
const REFUTED: u8 = 1;
/// The exit status for bad usage or input, and for running out of memory.
const BAD_INPUT: u8 = 2;

/// Prints names with a line about each.
fn write_list<'a>(
    console: &mut Console,
    header: [&str; 2],
    rows: impl Iterator<Item = [&'a str; 2]>,
) -> Result<()> {
    let mut table = report::table::Table::new(header);
    rows.for_each(|row| table.row(row.map(str::to_owned)));
    Ok(write!(console.out, "{table}")?)
}

/// The analyses named, or the usual ones if none is.
fn load_all<'a>(names: &'a [String], usual: impl IntoIterator<Item = &'a str>) -> Result<Vec<Analysis>> {
    let names =
        if names.is_empty() { Vec::from_iter(usual) } else { names.iter().map(String::as_str).collect() };
    let mut analyses: Vec<Analysis> = Vec::new();
    for name in names {
        let analysis = Analysis::load(name)?;
        match analyses.iter().find(|other| other.name() == analysis.name()) {
            // Results are filed by name, so one analysis may be given twice, but two may not share a name.
            Some(other) if other.source() == analysis.source() => {}
            Some(other) => bail!(
                "two analyses have the name {}; change the `name` in {} or in {}",
                quoted(analysis.name()),
                quoted(other.source()),
                quoted(analysis.source())
            ),
            None => analyses.push(analysis),
        }
    }
    Ok(analyses)
}

impl args::SourceArgs {
    fn open(&self) -> Result<(Input<'static>, ReadOptions)> {
        Ok((Input::open(&self.file)?, ReadOptions { format: self.format, source: self.source }))
    }
}

impl args::OneAnalysis {
    fn load(&self) -> Result<Analysis> {
        Analysis::load(&self.analysis)
    }
}

fn completions(shell: clap_complete::Shell, console: &mut Console) -> Result<()> {
    // The generator panics if a write fails, as on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::command_line(), "rpcheck", &mut script);
    Ok(console.out.write_all(&script)?)
}

fn run(cli: Cli, console: &mut Console) -> Result<()> {
    outputs::check(&cli.command)?;
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().map_err(|error| Error::new(format!("{}: {error}", exhaustion::NO_THREAD)))?;
    }
    match cli.command {
        Command::Verify(args) => verdicts::verify(&args, console),
        Command::Merge(args) => verdicts::merge(&args, console),
        Command::Check(args) => verdicts::check(&args, console),
        Command::Ledger(args) => traces::ledger(&args, console),
        Command::Report(args) => pictures::report(&args, console),
        Command::Draw(args) => pictures::draw(&args),
        Command::Completions { shell } => completions(shell, console),
        Command::Generate(args) => traces::generate(&args, console),
        Command::Convert(args) => traces::convert(&args),
        Command::Audit(args) => audit::audit(&args, console),
        Command::Analysis(command) => analyses::analysis(&command, console),
        Command::Explore(args) => proofs::explore(&args, console),
        Command::Prove(args) => proofs::prove(&args, console),
        Command::Experiment(args) => experiments::experiment(&args, console),
        Command::Synthesize(args) => synthesis::synthesize(&args, console),
        Command::Recheck(args) => proofs::recheck(&args, console),
        Command::Witness(args) => traces::witness(&args, console),
    }
}

/// Runs the `rpcheck` command with the process's arguments.
pub fn main() -> ExitCode {
    exhaustion::exit_when_exhausted();
    let matches = args::command_line().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    logging::start(cli.verbose, cli.log_format);
    report::table::allow_color(anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never);
    let mut console = Console { out: Box::new(BufWriter::with_capacity(1 << 16, io::stdout())), status: 0 };
    let result = run(cli, &mut console);
    match result.and(console.out.flush().map_err(Error::from)) {
        Err(error) if !error.is_closed_pipe() => {
            tell(format_args!("error: {error}"));
            ExitCode::from(BAD_INPUT)
        }
        // A reader such as `head` may close the pipe early. That is no error, and a refutation still counts.
        _ => ExitCode::from(console.status),
    }
}
