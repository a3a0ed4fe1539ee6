//! A trace as the page tells it: a chart of all operations, and pictures of each phase of some.
//!
//! A first pass over the trace, the [`Survey`], gives the chart and finds the operations of interest. The second pass
//! is here. It draws the operations in [`Windows`] around those, and narrows the windows if the page grows too large.
//! `page/dom.js` has the types under which the page's script reads the result.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::board::Board;
use super::card::label;
use super::chart::ChartPoint;
use super::frames::{Frame, FrameRequest};
use super::painter::{Deck, Painter, bytes_in_page, json_of};
use super::playback::Playback;
use super::survey::{Highlight, Landmark, Replay, Survey};
use super::working::Working;
use crate::accountant::analysis::Analysis;
use crate::check::replay::machine::{Auditing, Machine};
use crate::cli::report::ledger::LedgerRow;
use crate::error::Result;
use crate::heap::event::OpKind;
use crate::trace::Op;
use crate::words::rounded;

/// How a reader can make another page of the same trace.
#[derive(Default, Serialize)]
pub struct ReportCommand {
    /// The command, less `--at` and `--output`.
    pub command: String,
    /// Whether the command reads the trace from a pipe that it does not include.
    pub needs_pipe: bool,
}

/// One trace under one analysis, as the page's script reads it.
#[derive(Serialize)]
pub struct Story {
    title: String,
    analysis: String,
    #[serde(flatten)]
    again: ReportCommand,
    length: u64,
    #[serde(skip)]
    highlights: Vec<Highlight>,
    #[serde(rename = "marks")]
    landmarks: Vec<Landmark>,
    /// The chart. Each point is an operation, its line, kind, cost, potential, amortized cost and bound.
    #[serde(serialize_with = "serialize_points")]
    points: BTreeMap<u64, ChartPoint>,
    /// The distinct contents of places, which pictures give by index.
    cards: Deck,
    /// The operations that are drawn, by number.
    steps: BTreeMap<u64, ShownStep>,
}

/// One drawn operation.
#[derive(Serialize)]
struct ShownStep {
    /// Its place on the chart.
    #[serde(skip)]
    point: ChartPoint,
    text: String,
    /// Its row of the ledger.
    row: [String; 13],
    working: Working,
    frames: Vec<Frame>,
    /// Whether the user asked for it.
    is_wanted: bool,
}

/// The operations to draw: those in a window around each of some centres.
pub struct Windows<'a> {
    /// The operations of interest, by number.
    pub centres: &'a [u64],
    /// The operations that the user asked for, whose middle phases are drawn too.
    pub wanted: &'a [u64],
    /// How many operations are drawn on each side of a centre: the first of these that fits, or else the last.
    pub widths: &'a [u64],
    /// The bytes that the drawn operations may take in the page.
    pub budget: usize,
}

impl Windows<'_> {
    fn contain(&self, operation: u64) -> bool {
        self.centres.iter().any(|centre| centre.abs_diff(operation) <= self.widths[0])
    }
}

/// The second pass over a trace.
struct StoryDrawer<'a> {
    machine: Machine,
    /// The forest, which is kept up only while consecutive operations are drawn.
    board: Option<Board>,
    painter: Painter<'a>,
    highlights: &'a [Highlight],
    windows: Windows<'a>,
    steps: BTreeMap<u64, ShownStep>,
    /// What the steps take in the page, without their cards.
    bytes_of_steps: usize,
}

impl StoryDrawer<'_> {
    /// Narrows the windows until what has been drawn fits. As narrower windows lie within wider ones, all
    /// that they hold so far has been drawn, and the trace need not be run again.
    fn keep_to_budget(&mut self) {
        while self.bytes_of_steps + self.painter.deck.bytes > self.windows.budget
            && self.windows.widths.len() > 1
        {
            self.windows.widths = &self.windows.widths[1..];
            self.steps.retain(|&operation, _| self.windows.contain(operation));
            let frames = self.steps.values_mut().flat_map(|step| &mut step.frames);
            self.painter.deck.keep_for(frames.map(|frame| &mut frame.picture));
            self.bytes_of_steps = bytes_in_page(&json_of(&self.steps));
        }
    }

    /// Runs the next line of the trace, and draws it if it is an operation in the windows.
    fn take(&mut self, line: u64, op: &Op) -> Result<()> {
        let number = self.machine.census.operations + 1;
        if op.is_operation() && !self.machine.broken && self.windows.contain(number) {
            return self.draw(line, op);
        }
        if op.is_operation() && self.board.take().is_some() {
            self.machine.accountant_mut().record_phases(false);
        }
        self.machine.apply(op, Some(line)).map(drop)
    }

    /// Runs an operation and draws it.
    fn draw(&mut self, line: u64, op: &Op) -> Result<()> {
        let board = self.board.take().unwrap_or_else(|| {
            self.machine.accountant_mut().record_phases(true);
            Board::of_machine(&self.machine)
        });
        let effect = self.machine.apply(op, Some(line))?;
        let Some(entry) = self.machine.accountant().last() else { return Ok(()) };
        let Some(row) = LedgerRow::of(&self.machine, line, effect, false) else { return Ok(()) };

        let is_here = |highlight: &&Highlight| highlight.mark.operation == entry.operation;
        let request = FrameRequest {
            entry: &entry,
            shows_start: op.kind() != Some(OpKind::Insert),
            is_wanted: self.windows.wanted.contains(&entry.operation),
            highlights: self.highlights.iter().filter(is_here).copied().collect(),
        };
        let mut playback = Playback::new(&self.machine, op, effect, board);
        let (frames, baseline) = request.draw(&mut playback, &mut self.painter);
        let step = ShownStep {
            point: ChartPoint { entry, line },
            text: label(&op.to_string()),
            row: row.cells().map(|cell| label(&cell)),
            working: Working::of(&baseline, &playback.board, &entry, self.painter.function),
            frames,
            is_wanted: request.is_wanted,
        };
        self.board = Some(playback.board);
        self.bytes_of_steps += bytes_in_page(&json_of(&step));
        self.steps.insert(entry.operation, step);
        self.keep_to_budget();
        Ok(())
    }
}

fn serialize_points<S: Serializer>(
    points: &BTreeMap<u64, ChartPoint>,
    out: S,
) -> std::result::Result<S::Ok, S::Error> {
    out.collect_seq(points.values().map(|ChartPoint { entry, line }| {
        let potential = rounded(entry.potential_after);
        let bound = entry.bound.map(rounded);
        (entry.operation, line, entry.op, entry.cost, potential, rounded(entry.amortized), bound)
    }))
}

impl Story {
    /// The chart and the landmarks of a trace, with no operation drawn yet.
    pub fn outline(title: &str, again: ReportCommand, analysis: &Analysis, survey: &Survey) -> Self {
        Self {
            title: label(title),
            analysis: analysis.name().to_owned(),
            again,
            length: survey.length,
            highlights: survey.highlights.clone(),
            landmarks: survey.landmarks.clone(),
            points: survey.chart.points().map(|point| (point.entry.operation, point)).collect(),
            cards: Deck::default(),
            steps: BTreeMap::new(),
        }
    }

    /// Runs the trace again, once, and draws the operations in the windows.
    pub fn drawn(mut self, analysis: &Analysis, replay: Replay<'_>, windows: Windows<'_>) -> Result<Self> {
        let mut drawer = StoryDrawer {
            machine: Machine::new(analysis, Auditing::NEVER),
            board: None,
            painter: Painter { function: analysis.potential(), deck: Deck::default() },
            highlights: &self.highlights,
            windows,
            steps: BTreeMap::new(),
            bytes_of_steps: 0,
        };
        replay(&mut |line, op| drawer.take(line, &op))?;
        let StoryDrawer { painter, steps, .. } = drawer;
        let cards = painter.deck;
        // The chart may have thinned an operation out, but a drawn one must be there to click on.
        self.points.extend(steps.iter().map(|(&operation, step)| (operation, step.point)));
        Ok(Self { cards, steps, ..self })
    }
}
