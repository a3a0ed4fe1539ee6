//! The commands that draw.

use std::path::Path;

use clap::ValueEnum;

use super::args::{DrawArgs, PictureFormat, ReportArgs};
use super::files::{Destination, write_whole};
use super::view::board::{Board, representations};
use super::view::figure::Figure;
use super::view::playback::{Caption, Playback};
use super::view::story::ReportCommand;
use super::view::{page, render};
use super::{Console, REFUTED, tell};
use crate::accountant::analysis::Analysis;
use crate::check::replay::machine::{Auditing, Machine};
use crate::check::replay::warnings::warn_of_idle_lines;
use crate::check::shell::{analysis_option, path_word};
use crate::error::{Error, Result, bail};
use crate::trace::model::Effect;
use crate::trace::{Op, formats};

/// Writes the page that steps through a trace.
pub fn report(args: &ReportArgs, console: &mut Console) -> Result<()> {
    let analysis = args.one.load()?;
    let (input, options) = args.source.open()?;
    let title = args
        .source
        .file
        .file_name()
        .filter(|name| *name != "-")
        .map_or("trace".into(), |name| name.to_string_lossy());
    let (html, survey) = page::for_trace(&title, report_command(args), &analysis, input, options, &args.at)?;
    for violation in &survey.violations {
        tell(violation);
        console.status = REFUTED;
    }
    write_whole(&args.output, &html)
}

/// The command as it was given, less `--at` and `--output`, for the page to offer where it leaves something out.
fn report_command(args: &ReportArgs) -> ReportCommand {
    let file = &args.source.file;
    // A stream has been used up, whatever name it had.
    let needs_pipe = !matches!(Destination::of(file), Ok(Destination::File(_)));
    let file = if needs_pipe { "-".to_owned() } else { path_word(file) };
    let mut command = format!("rpcheck report {file} {}", analysis_option(&args.one.analysis));
    if let Some(format) = args.source.format.and_then(|format| format.to_possible_value()) {
        command += &format!(" --format {}", format.get_name());
    }
    if let Some(node) = args.source.source {
        command += &format!(" --source {node}");
    }
    ReportCommand { command, needs_pipe }
}

/// Draws the forest at one point of a trace.
pub fn draw(args: &DrawArgs) -> Result<()> {
    let mut machine = Machine::logged(&Analysis::load(&args.analysis)?, Auditing::NEVER);
    let last = run_to_operation(&mut machine, args)?;
    if args.at.is_none() {
        warn_of_idle_lines([&machine]);
    }
    let mut figure = match (last, args.phase) {
        (Some(last), Some(phase)) => figure_of_phase(&machine, last, phase, args)?,
        (None, Some(_)) => bail!("--phase needs an operation; --at counts them from 1"),
        (last, None) => figure_of(&machine, last.map(|last| last.before), args)?,
    };
    if args.worksheet {
        figure.strip_tags();
    }
    let picture = match args.picture.unwrap_or_else(|| picture_for(&args.output)) {
        PictureFormat::Text => render::text(&figure, args.output.as_os_str() == "-"),
        PictureFormat::Dot => render::dot(&figure),
        PictureFormat::Svg => render::svg(&figure),
    };
    write_whole(&args.output, &picture)
}

/// The operation that `--at` names.
struct LastOperation {
    op: Op,
    effect: Effect,
    /// The forest before it.
    before: Board,
}

/// Runs the trace up to and including the operation `--at`, and returns that one. Without `--at` it runs the whole trace.
fn run_to_operation(machine: &mut Machine, args: &DrawArgs) -> Result<Option<LastOperation>> {
    let (input, options) = args.source.open()?;
    let mut last = None;
    let read = formats::read(input, options, &mut |line, op| {
        if Some(machine.census.operations) == args.at {
            return Err(Error::stop());
        }
        if !op.is_operation() || Some(machine.census.operations + 1) != args.at {
            return machine.apply(&op, Some(line)).map(drop);
        }
        let before = Board::of_machine(machine);
        machine.accountant_mut().record_phases(args.phase.is_some());
        last = Some(LastOperation { effect: machine.apply(&op, Some(line))?, op, before });
        Ok(())
    });
    Error::unless_stop(read)?;
    if let Some(at) = args.at.filter(|&at| at > machine.census.operations) {
        bail!("there is no operation {at}: the trace has {}", machine.census.operations);
    }
    Ok(last)
}

/// The forest after so many phases of the last operation, with the nodes marked that the last of those touched.
fn figure_of_phase(machine: &Machine, last: LastOperation, phase: usize, args: &DrawArgs) -> Result<Figure> {
    let LastOperation { op, effect, before } = last;
    let mut playback = Playback::new(machine, &op, effect, before);
    let phases = playback.phases();
    if phase > phases.len() {
        bail!("there is no phase {phase}: this operation has the phases 0 to {}", phases.len());
    }
    let captions = (1..=phase).filter_map(|number| playback.advance(number == phase));
    let caption = captions.last().unwrap_or_else(Caption::before);
    let outlined = phases[..phase].last().map(|phase| playback.outlined_in(phase)).unwrap_or_default();
    let figure = Figure::of(&playback.board, &outlined, &outlined, args.max_nodes.into());
    // A caption can name a tag, which a worksheet leaves to its reader.
    let caption =
        (!args.worksheet).then(|| format!("Phase {phase} of {}: {}", phases.len(), caption.sentence));
    Ok(Figure { caption, ..figure })
}

/// The machine's forest in the representation asked for, with its differences from `before` marked.
fn figure_of(machine: &Machine, before: Option<Board>, args: &DrawArgs) -> Result<Figure> {
    let max_nodes = usize::from(args.max_nodes);
    let analysis = machine.accountant().analysis();
    let offered = representations(analysis.heap());
    let own = offered[0];
    let representation = args.representation.unwrap_or(own);
    if representation == own {
        let board = Board::of_machine(machine);
        let changed = before.map(|before| board.differing_from(&before)).unwrap_or_default();
        return Ok(Figure::of(&board, &changed, &changed, max_nodes));
    }
    if !offered.contains(&representation) {
        bail!("the trees of {} are no half trees, and can be drawn only as heap-ordered", analysis.name());
    }
    let items = machine.model.total();
    if items > max_nodes {
        bail!("this representation is drawn whole, and {items} items are more than --max-nodes {max_nodes}");
    }
    Ok(Figure::represented(&machine.forest().map_err(Error::new)?, representation))
}

/// The kind of picture that a file's extension asks for.
fn picture_for(output: &Path) -> PictureFormat {
    match output.extension().and_then(|extension| extension.to_str()) {
        Some("svg") => PictureFormat::Svg,
        Some("dot" | "gv") => PictureFormat::Dot,
        _ => PictureFormat::Text,
    }
}
