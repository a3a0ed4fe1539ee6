//! The commands that draw.

use super::args::{Draw, Picture, Report};
use super::{Console, REFUTED, tell};
use crate::analysis::Analysis;
use crate::error::{Error, Result, bail};
use crate::family::tournament::representations::Representation;
use crate::files::write_whole;
use crate::replay::machine::{Auditing, Machine};
use crate::trace;
use crate::trace::spool::Spool;
use crate::view::board::Board;
use crate::view::figure::Figure;
use crate::view::{page, render};

pub fn report(args: &Report, console: &mut Console) -> Result<()> {
    let (analysis, (input, options)) = (args.one.load()?, args.source.open()?);
    let spool = Spool::of(input, options)?;
    let title = args
        .source
        .file
        .file_name()
        .filter(|name| *name != "-")
        .map_or("trace".into(), |name| name.to_string_lossy());
    let (html, survey) = page::for_trace(&title, &analysis, &|take| spool.replay(take), &args.at)?;
    for violation in &survey.violations {
        tell(violation);
        console.status = REFUTED;
    }
    write_whole(&args.output, &html)
}

pub fn draw(args: &Draw) -> Result<()> {
    let (mut machine, (input, options)) =
        (Machine::logged(&Analysis::load(&args.analysis)?, Auditing::NEVER), args.source.open()?);
    let mut before = None;
    let read = trace::read(input, options, &mut |line, op| {
        if Some(machine.census.operations) == args.at {
            return Err(Error::stop());
        }
        if Some(machine.census.operations + 1) == args.at {
            before = Some(Board::of_machine(&machine));
        }
        machine.apply(&op, Some(line)).map(drop)
    });
    Error::unless_stop(read)?;
    if let Some(at) = args.at.filter(|&at| at > machine.census.operations) {
        bail!("there is no operation {at}: the trace has {}", machine.census.operations);
    }
    let room = usize::from(args.max_nodes);
    let figure = if args.representation == Representation::HalfOrdered {
        let board = Board::of_machine(&machine);
        let changed = before.map(|before| board.differing_from(&before)).unwrap_or_default();
        Figure::of(&board, &changed, &changed, room)
    } else if machine.model.total() > room {
        bail!(
            "this representation is drawn whole, and {} items are more than --max-nodes {room}",
            machine.model.total()
        );
    } else {
        Figure::represented(&machine.forest().map_err(Error::new)?, args.representation)
    };
    let by_name = match args.output.extension().and_then(|extension| extension.to_str()) {
        Some("svg") => Picture::Svg,
        Some("dot" | "gv") => Picture::Dot,
        _ => Picture::Text,
    };
    let picture = match args.picture.unwrap_or(by_name) {
        Picture::Text => render::text(&figure, args.output.as_os_str() == "-"),
        Picture::Dot => render::dot(&figure),
        Picture::Svg => render::svg(&figure),
    };
    write_whole(&args.output, &picture)
}
