//! A trace as the page tells it: a chart of all operations, and pictures of each phase of some.
//!
//! `page/dom.js` has the types under which the page's script reads these values.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::board::{Board, label};
use super::chart::ChartPoint;
use super::painter::{Deck, Painter, Picture, ROOM, bytes_in_page, json_of};
use super::survey::{Landmark, Replay, ShownFailure, Survey};
use super::words::{Moment, Words};
use super::working::{Baseline, Working};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::seen::Mark;
use crate::accountant::phases::{Phase, PhaseKind};
use crate::check::replay::machine::{Auditing, Machine};
use crate::cli::report::ledger::LedgerRow;
use crate::error::Result;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
use crate::trace::Op;
use crate::words::rounded;

/// How many phases are drawn at the start of a long operation, and how many at its end.
const PHASES_AT_EACH_END: usize = 24;
/// The same for an operation that the user asks for. With more, a browser could not open the page.
const PHASES_AT_EACH_END_IF_WANTED: usize = 10_000;
/// How many of a phase's last checks are listed. They include the operation's bound.
const CHECKS: usize = 80;

/// One trace under one analysis, as the page's script reads it.
#[derive(Serialize)]
pub struct Story {
    title: String,
    analysis: String,
    /// The command that makes a page of this trace, less `--at` and `--output`.
    command: String,
    length: u64,
    #[serde(skip)]
    failures: Vec<ShownFailure>,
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

/// The forest at one moment of an operation.
#[derive(Serialize)]
struct Frame {
    kind: Value,
    title: String,
    potential: f64,
    #[serde(flatten)]
    picture: Picture,
    checks: Vec<ShownCheck>,
    /// How many phases just before it are not drawn.
    left_out: usize,
}

/// A claim's index, its two sides, and whether it held.
#[derive(Serialize)]
struct ShownCheck(usize, f64, f64, bool);

impl ShownCheck {
    fn of(claim: usize, mark: Mark, held: bool) -> Self {
        Self(claim, rounded(mark.value), rounded(mark.bound), held)
    }

    fn is_failure_of(&self, claim: usize) -> bool {
        self.0 == claim && !self.3
    }
}

/// The operations to draw: those in a window around each of some centres.
pub struct Windows<'a> {
    /// The operations of interest, by number.
    pub centres: &'a [u64],
    /// Those of them that the user asked for, whose middle phases are drawn too.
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

/// The nodes that a phase tagged again.
fn touched_by(phase: &Phase) -> Vec<Id> {
    phase.nodes.iter().map(|touched| touched.node).collect()
}

/// The last checks of a phase, and the first failure of each claim among the earlier ones.
fn checks_of(phase: &Phase) -> Vec<ShownCheck> {
    let (earlier, last) = phase.checks.split_at(phase.checks.len().saturating_sub(CHECKS));
    let mut failed = BTreeSet::new();
    let failures = earlier.iter().filter(|check| !check.held && failed.insert(check.claim));
    failures.chain(last).map(|check| ShownCheck::of(check.claim, check.mark, check.held)).collect()
}

/// Adds to an operation's last frame the failures that no phase has. The auditor finds those, after the operation.
fn add_failures(frames: &mut [Frame], operation: u64, failures: &[ShownFailure]) {
    for &ShownFailure { claim, mark } in failures.iter().filter(|failure| failure.mark.operation == operation)
    {
        let is_shown = frames.iter().flat_map(|frame| &frame.checks).any(|check| check.is_failure_of(claim));
        if let Some(last) = frames.last_mut().filter(|_| !is_shown) {
            last.checks.push(ShownCheck::of(claim, mark, false));
        }
    }
}

/// The second pass over a trace.
struct Teller<'a> {
    machine: Machine,
    /// The forest, which is kept up only while consecutive operations are drawn.
    board: Option<Board>,
    painter: Painter<'a>,
    words: Words,
    failures: &'a [ShownFailure],
    windows: Windows<'a>,
    steps: BTreeMap<u64, ShownStep>,
    /// What the steps take in the page, without their cards.
    bytes_of_steps: usize,
}

impl Teller<'_> {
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

    /// Runs an operation that is not drawn.
    fn skip(&mut self, line: u64, op: &Op) -> Result<()> {
        if self.board.take().is_some() {
            self.machine.pool.engine.forest.observer.record_phases(false);
        }
        self.machine.apply(op, Some(line)).map(drop)
    }

    /// Runs an operation and draws it.
    fn tell(&mut self, line: u64, op: &Op) -> Result<()> {
        let mut board = self.board.take().unwrap_or_else(|| {
            self.machine.pool.engine.forest.observer.record_phases(true);
            Board::of_machine(&self.machine)
        });
        let effect = self.machine.apply(op, Some(line))?;
        let accountant = self.machine.accountant();
        let Some(entry) = accountant.last() else { return Ok(()) };
        let Some(row) = LedgerRow::of(&self.machine, line, effect, false) else { return Ok(()) };
        let phases = accountant.phases();
        let target = effect.item.map_or(NIL, |slot| self.machine.node_at(slot));

        let touched = BTreeSet::from_iter(phases.iter().flat_map(touched_by).chain([target]));
        let baseline = Baseline::of(&board, touched.iter().copied());
        // One focus for the whole operation keeps its pictures steady, if it is small enough.
        let mut focus = if touched.len() <= ROOM { Vec::from_iter(touched) } else { Vec::new() };

        let mut frames = Vec::new();
        if phases.len() > 1 && op.kind() != Some(OpKind::Insert) {
            frames.push(Frame {
                kind: json!("before"),
                title: "This is the forest before the operation.".to_owned(),
                potential: rounded(entry.potential_before),
                picture: self.painter.picture(&board, &baseline, &focus, &[target]),
                checks: Vec::new(),
                left_out: 0,
            });
        }
        // The accountant never sees names or keys, so the phases do not carry them.
        match op {
            Op::Insert { .. } | Op::DecreaseKey { .. } => board.refresh(&self.machine, target),
            Op::Meld { heap, other } => board.rename_heap(other, heap),
            _ => {}
        }
        let is_wanted = self.windows.wanted.contains(&entry.operation);
        let at_each_end = if is_wanted { PHASES_AT_EACH_END_IF_WANTED } else { PHASES_AT_EACH_END };
        let mut left_out = 0;
        for (index, phase) in phases.iter().enumerate() {
            let is_in_middle = index >= at_each_end && index + at_each_end < phases.len();
            let is_drawn = !is_in_middle || phase.checks.iter().any(|check| !check.held);
            let previous = phases[..index].last().map(|phase| phase.kind);
            let title =
                is_drawn.then(|| self.words.narrate(&Moment { board: &board, phase, previous, target }));
            if phase.kind == PhaseKind::Disassembly {
                board.remove(target);
            }
            board.advance(phase);

            let Some(mut title) = title else {
                left_out += 1;
                continue;
            };
            if left_out > 0 {
                title += &format!(" This comes after {left_out} phases that are left out.");
            }
            if phase.kind == PhaseKind::End && focus.is_empty() {
                // The page opens on this picture, so it shows the nodes that matter most to the sum.
                focus = baseline.changed(&board).into_iter().map(|(id, _)| id).collect();
            }
            let outlined =
                if phases.len() == 1 && phase.nodes.is_empty() { vec![target] } else { touched_by(phase) };
            frames.push(Frame {
                kind: json!(phase.kind),
                title,
                potential: rounded(phase.potential),
                picture: self.painter.picture(&board, &baseline, &focus, &outlined),
                checks: checks_of(phase),
                left_out: std::mem::take(&mut left_out),
            });
        }
        add_failures(&mut frames, entry.operation, self.failures);
        let step = ShownStep {
            point: ChartPoint { entry, line },
            text: label(&op.to_string()),
            row: row.cells().map(|cell| label(&cell)),
            working: Working::of(&baseline, &board, &entry, self.painter.function),
            frames,
            is_wanted,
        };
        self.bytes_of_steps += bytes_in_page(&json_of(&step));
        self.steps.insert(entry.operation, step);
        self.board = Some(board);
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
    pub fn outline(title: &str, command: &str, analysis: &Analysis, survey: &Survey) -> Self {
        Self {
            title: label(title),
            analysis: analysis.name().to_owned(),
            command: command.to_owned(),
            length: survey.length,
            failures: survey.failures.clone(),
            landmarks: survey.landmarks.clone(),
            points: survey.chart.points().map(|point| (point.entry.operation, point)).collect(),
            cards: Deck::default(),
            steps: BTreeMap::new(),
        }
    }

    /// Runs the trace again, once, and draws the operations in the windows.
    pub fn drawn(mut self, analysis: &Analysis, replay: Replay<'_>, windows: Windows<'_>) -> Result<Self> {
        let mut teller = Teller {
            machine: Machine::new(analysis, Auditing::NEVER),
            board: None,
            painter: Painter { function: analysis.potential(), deck: Deck::default() },
            words: Words::of(analysis.heap()),
            failures: &self.failures,
            windows,
            steps: BTreeMap::new(),
            bytes_of_steps: 0,
        };
        replay(&mut |line, op| {
            if !op.is_operation() {
                return teller.machine.apply(&op, Some(line)).map(drop);
            }
            if teller.machine.broken || !teller.windows.contain(teller.machine.census.operations + 1) {
                return teller.skip(line, &op);
            }
            teller.tell(line, &op)
        })?;
        let Teller { painter, steps, .. } = teller;
        let cards = painter.deck;
        // The chart may have thinned an operation out, but a drawn one must be there to click on.
        self.points.extend(steps.iter().map(|(&operation, step)| (operation, step.point)));
        Ok(Self { cards, steps, ..self })
    }
}
