//! A trace as the page tells it: a chart of all operations, and pictures of each phase of some.
//!
//! `page/dom.js` has the types under which the page's script reads these values.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde::Serialize;
use serde_json::{Value, json};

use super::board::{Board, label};
use super::chart::Point;
use super::figure::{Figure, Spot};
use super::survey::{Landmark, Replay, Survey};
use super::working::{Baseline, Working};
use crate::accountant::phases::{Phase, PhaseKind};
use crate::analysis::Analysis;
use crate::claim::entry::rounded;
use crate::claim::potential::Potential;
use crate::error::Result;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
use crate::replay::machine::{Auditing, Machine};
use crate::report::ledger::Row;
use crate::trace::Op;

/// The most nodes in one picture.
const ROOM: usize = 40;
/// How many phases are drawn at the start of a long operation, and how many at its end.
const PHASES_AT_EACH_END: usize = 24;
/// The most checks that are listed for one phase. The last are kept, as they include the operation's bound.
const CHECKS: usize = 80;

/// One trace under one analysis, as the page's script reads it.
#[derive(Serialize)]
pub struct Story {
    title: String,
    analysis: String,
    length: u64,
    #[serde(rename = "marks")]
    landmarks: Vec<Landmark>,
    /// The chart. Each point is an operation, its line, kind, cost, potential, amortized cost and bound.
    points: Vec<Value>,
    /// The distinct contents of places, which pictures give by index.
    cards: Vec<Value>,
    /// The operations that are drawn, by number.
    steps: BTreeMap<u64, Step>,
}

/// One drawn operation.
#[derive(Serialize)]
struct Step {
    text: String,
    /// Its row of the ledger.
    row: [String; 13],
    working: Working,
    frames: Vec<Frame>,
}

/// The forest at one moment of an operation.
#[derive(Serialize)]
struct Frame {
    kind: Value,
    title: String,
    potential: f64,
    #[serde(flatten)]
    picture: Picture,
    checks: Vec<Value>,
}

/// A figure, packed as numbers because a page has thousands.
#[derive(Serialize)]
struct Picture {
    /// Each tree's heap, and six numbers for each of its places.
    trees: Vec<(String, Vec<usize>)>,
    hidden: usize,
}

/// Packs figures, and keeps each distinct card once.
struct Painter<'a> {
    function: &'a Potential,
    cards: Vec<Value>,
    index_of_card: HashMap<String, usize>,
}

impl Painter<'_> {
    /// The board around `focus`, with `outlined` highlighted, and on each node its change since `baseline`.
    fn picture(&mut self, board: &Board, baseline: &Baseline, focus: &[Id], outlined: &[Id]) -> Picture {
        let is_large = board.pieces.len() > ROOM;
        // A large forest needs some of the room for its folded subtrees.
        let room = if is_large { ROOM * 3 / 4 } else { ROOM };
        let mut figure = Figure::of(board, &[outlined, focus].concat(), outlined, room);
        let gain = |spot: &Spot| spot.node.map_or(0, |id| baseline.gain(board, id));
        if is_large {
            // It fills more than a screen, so what changed goes to the top.
            figure.trees.sort_by_key(|tree| !tree.spots.iter().any(|spot| spot.changed || gain(spot) != 0));
        }
        let mut trees = Vec::new();
        for tree in figure.trees {
            let numbers = tree.spots.iter().flat_map(|spot| self.pack(spot, gain(spot))).collect();
            trees.push((tree.heap, numbers));
        }
        Picture { trees, hidden: figure.hidden }
    }

    /// A place's card, x in hundredths, y, the place above, the edge to that, and whether it is outlined.
    fn pack(&mut self, spot: &Spot, gain: i64) -> [usize; 6] {
        let mut content = json!(spot.content);
        if gain != 0 {
            content["change"] = json!(rounded(self.function.rough(gain)));
        }
        let card = *self.index_of_card.entry(content.to_string()).or_insert_with(|| {
            self.cards.push(content);
            self.cards.len() - 1
        });
        let above = spot.above.map_or(0, |(above, _)| above);
        let edge = spot.above.map_or(0, |(_, edge)| edge as usize);
        [card, (spot.x * 100.0).round() as usize, spot.y, above, edge, usize::from(spot.changed)]
    }
}

/// The nodes that a phase tagged again.
fn touched_by(phase: &Phase) -> Vec<Id> {
    phase.nodes.iter().map(|touched| touched.node).collect()
}

/// What happens in a phase, given the board before it.
fn describe(board: &Board, phase: &Phase) -> String {
    let card = |index: usize| board.card(phase.nodes.get(index)?.node);
    let name = |index: usize| card(index).map_or("", |card| &card.item);
    let any_was_fresh = (0..phase.nodes.len()).filter_map(card).any(|card| card.fresh);
    match (phase.kind, phase.nodes.first()) {
        (PhaseKind::Cut, _) => format!("{} is cut from {}.", name(0), name(1)),
        (PhaseKind::Step, Some(first)) => {
            format!("A step at {} leaves it with rank {}.", name(0), first.tags.tags.rank)
        }
        (PhaseKind::Disassembly, _) => match phase.nodes.len() {
            1 => "The root is removed, which leaves 1 new root.".to_owned(),
            roots => format!("The root is removed, which leaves {roots} new roots."),
        },
        (PhaseKind::Match, _) => format!("{} wins a match against {}.", name(1), name(0)),
        _ if any_was_fresh => "The operation is over, and the fresh roots become stale.".to_owned(),
        _ => "The operation is over.".to_owned(),
    }
}

/// Each check as its claim, its two sides, and whether it held.
fn checks_of(phase: &Phase) -> Vec<Value> {
    let kept = &phase.checks[phase.checks.len().saturating_sub(CHECKS)..];
    kept.iter()
        .map(|check| json!([check.claim, rounded(check.mark.value), rounded(check.mark.bound), check.held]))
        .collect()
}

/// The second pass over a trace.
struct Teller<'a> {
    machine: Machine,
    /// The forest, which is kept up only while consecutive operations are drawn.
    board: Option<Board>,
    painter: Painter<'a>,
    steps: BTreeMap<u64, Step>,
}

impl Teller<'_> {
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
        let Some(row) = Row::of(&self.machine, line, effect, false) else { return Ok(()) };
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
            });
        }
        // The accountant never sees names or keys, so the phases do not carry them.
        match op {
            Op::Insert { .. } | Op::DecreaseKey { .. } => board.refresh(&self.machine, target),
            Op::Meld { heap, other } => board.rename_heap(other, heap),
            _ => {}
        }
        let mut left_out = 0;
        for (index, phase) in phases.iter().enumerate() {
            let mut title = describe(&board, phase);
            if phase.kind == PhaseKind::Disassembly {
                board.remove(target);
            }
            board.advance(phase);

            let is_in_middle = index >= PHASES_AT_EACH_END && index + PHASES_AT_EACH_END < phases.len();
            if is_in_middle && phase.checks.iter().all(|check| check.held) {
                left_out += 1;
                continue;
            }
            if left_out > 0 {
                title += &format!(" This comes after {left_out} phases that are left out.");
                left_out = 0;
            }
            if phase.kind == PhaseKind::End && focus.is_empty() {
                // The page opens on this picture, so it shows the nodes that matter most to the sum.
                focus = baseline.changed(&board);
            }
            let outlined =
                if phases.len() == 1 && phase.nodes.is_empty() { vec![target] } else { touched_by(phase) };
            frames.push(Frame {
                kind: json!(phase.kind),
                title,
                potential: rounded(phase.potential),
                picture: self.painter.picture(&board, &baseline, &focus, &outlined),
                checks: checks_of(phase),
            });
        }
        let step = Step {
            text: label(&op.to_string()),
            row: row.cells().map(|cell| label(&cell)),
            working: Working::of(&baseline, &board, &entry, self.painter.function),
            frames,
        };
        self.steps.insert(entry.operation, step);
        self.board = Some(board);
        Ok(())
    }
}

fn chart_point(Point { entry, line }: Point) -> Value {
    let potential = rounded(entry.potential_after);
    json!([
        entry.operation,
        line,
        entry.op,
        entry.cost,
        potential,
        rounded(entry.amortized),
        entry.bound.map(rounded)
    ])
}

impl Story {
    /// Runs the trace again, and draws the operations that `is_drawn` picks by number.
    pub fn tell(
        title: &str,
        analysis: &Analysis,
        replay: Replay<'_>,
        survey: &Survey,
        is_drawn: impl Fn(u64) -> bool,
    ) -> Result<Self> {
        let mut teller = Teller {
            machine: Machine::new(analysis, Auditing::NEVER),
            board: None,
            painter: Painter {
                function: analysis.potential(),
                cards: Vec::new(),
                index_of_card: HashMap::new(),
            },
            steps: BTreeMap::new(),
        };
        let mut points =
            BTreeMap::from_iter(survey.chart.points().map(|point| (point.entry.operation, point)));
        replay(&mut |line, op| {
            if !op.is_operation() {
                return teller.machine.apply(&op, Some(line)).map(drop);
            }
            if teller.machine.broken || !is_drawn(teller.machine.census.operations + 1) {
                return teller.skip(line, &op);
            }
            teller.tell(line, &op)?;
            // The chart may have thinned this operation out, but a drawn one must be there to click on.
            if let Some(entry) = teller.machine.accountant().last() {
                points.insert(entry.operation, Point { entry, line });
            }
            Ok(())
        })?;
        Ok(Self {
            title: label(title),
            analysis: analysis.name().to_owned(),
            length: survey.length,
            landmarks: survey.landmarks.clone(),
            points: points.into_values().map(chart_point).collect(),
            cards: teller.painter.cards,
            steps: teller.steps,
        })
    }
}
