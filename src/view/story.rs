//! A trace as the page tells it: a chart of all operations, and pictures of each phase of some.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;
use serde_json::{Value, json};

use super::board::{Board, label};
use super::chart::{Chart, Extremes, Point};
use super::figure::Figure;
use crate::accountant::phases::{Phase, PhaseKind};
use crate::analysis::Analysis;
use crate::claim::entry::{Entry, Violation, rounded};
use crate::error::Result;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
use crate::replay::machine::{Auditing, Machine};
use crate::report::ledger::Row;
use crate::trace::{Op, Take};

/// The nodes of one picture, and the pictures of one operation.
const ROOM: usize = 40;
const FRAMES: usize = 48;

/// Gives a trace's operations from its start, as often as asked.
pub type Replay<'a> = &'a dyn Fn(Take<'_>) -> Result<()>;

/// What a first pass over a trace finds.
pub struct Survey {
    chart: Chart,
    /// The number of operations.
    pub length: u64,
    /// The operations that a reader is offered, with why, the most telling first.
    pub marks: Vec<(String, u64)>,
    /// The violations of claims that were expected to hold.
    pub violations: Vec<Violation>,
}

impl Survey {
    /// Runs the trace.
    pub fn of(analysis: &Analysis, replay: Replay<'_>) -> Result<Self> {
        let (mut machine, mut chart) = (Machine::logged(analysis, Auditing::with(50_000)), Chart::default());
        let mut extremes: BTreeMap<&str, Extremes> = BTreeMap::new();
        replay(&mut |line, op| {
            machine.apply(&op, Some(line))?;
            if let Some(entry) = machine.accountant().last().filter(|_| !machine.broken) {
                chart.add((entry, line));
                extremes
                    .entry(entry.op)
                    .or_insert(Extremes::of((entry, line)))
                    .extend(Extremes::of((entry, line)));
            }
            Ok(())
        })?;
        machine.finish();
        let (accountant, mut marks) = (machine.accountant(), Vec::new());
        let violations = accountant.violations().to_vec();
        marks.extend(
            violations
                .iter()
                .take(3)
                .map(|violation| (format!("violates {}", violation.claim), violation.entry.operation)),
        );
        let mut worst = Vec::from_iter(
            ["decrease-key", "delete-min", "delete"].iter().filter_map(|op| Some(extremes.get(op)?.0[1].0)),
        );
        let slack = |entry: &Entry| entry.bound.unwrap_or(0.0) - entry.amortized;
        worst.sort_by(|a, b| slack(a).total_cmp(&slack(b)));
        marks.extend(worst.iter().map(|entry| (format!("worst {}", entry.op), entry.operation)));
        let dearest =
            extremes.values().map(|extremes| extremes.0[3].0).max_by(|a, b| a.cost.total_cmp(&b.cost));
        marks.extend(dearest.map(|entry| ("highest cost".to_owned(), entry.operation)));
        let refuted = analysis
            .claims()
            .iter()
            .enumerate()
            .filter_map(|(index, claim)| Some((claim, accountant.judge().tally(index).violation?)));
        let known =
            refuted.filter(|(claim, _)| !violations.iter().any(|violation| violation.claim == claim.id));
        marks.extend(
            known.take(3).map(|(claim, mark)| (format!("refutes {} (known)", claim.id), mark.operation)),
        );
        Ok(Self { chart, length: machine.census.operations, marks, violations })
    }
}

/// One trace under one analysis, as the page's script reads it.
#[derive(Serialize)]
pub struct Story {
    title: String,
    analysis: String,
    length: u64,
    marks: Vec<(String, u64)>,
    /// Operation, line, kind, cost, potential, amortized cost and bound.
    points: Vec<Value>,
    /// The distinct contents of places, which pictures give by index.
    cards: Vec<Value>,
    /// By operation, its ledger row and its pictures.
    steps: BTreeMap<u64, Value>,
}

/// The second pass.
struct Teller {
    machine: Machine,
    board: Option<Board>,
    cards: HashMap<String, usize>,
    story: Story,
}

impl Teller {
    /// Each place is its card, x in hundredths, y, the place above, the edge to that, and whether it changed.
    fn picture(&mut self, board: &Board, focus: &[Id], changed: &[Id]) -> (Value, usize) {
        let is_large = board.pieces.len() > ROOM;
        let mut figure = Figure::of(
            board,
            &[changed, focus].concat(),
            changed,
            if is_large { ROOM * 3 / 4 } else { ROOM },
        );
        // A large forest fills more than a screen, so what changed goes to the top.
        figure.trees.sort_by_key(|tree| is_large && !tree.spots.iter().any(|spot| spot.changed));
        let mut trees = Vec::new();
        for tree in &figure.trees {
            let mut numbers = Vec::new();
            for spot in &tree.spots {
                let card = *self.cards.entry(json!(spot.content).to_string()).or_insert_with(|| {
                    self.story.cards.push(json!(spot.content));
                    self.story.cards.len() - 1
                });
                let (above, edge) = spot.above.map_or((0, 0), |(above, edge)| (above, edge as usize));
                numbers.extend([
                    card,
                    (spot.x * 100.0).round() as usize,
                    spot.y,
                    above,
                    edge,
                    usize::from(spot.changed),
                ]);
            }
            trees.push(json!([tree.heap, numbers]));
        }
        (json!(trees), figure.hidden)
    }

    fn describe(board: &Board, phase: &Phase, op: &Op) -> String {
        let name = |index: usize| {
            phase
                .tagged
                .get(index)
                .and_then(|(handle, _)| board.pieces.get(&handle.id))
                .map_or("", |p| &p.card.item)
        };
        match (phase.kind, phase.tagged.first()) {
            (PhaseKind::Cut, _) => format!("{} is cut from {}", name(0), name(1)),
            (PhaseKind::Step, Some((_, tags))) => {
                format!("rank step at {}: its rank is {}", name(0), tags.rank)
            }
            (PhaseKind::Disassembly, _) => {
                format!("disassembly: the root goes, and its path gives {} new root(s)", phase.tagged.len())
            }
            (PhaseKind::Match, _) => format!("match: {} beats {}", name(1), name(0)),
            (_, Some(_)) if matches!(op.kind(), OpKind::DeleteMin | OpKind::Delete) => {
                "end: the fresh roots go stale".to_owned()
            }
            _ => "end".to_owned(),
        }
    }

    fn tell(&mut self, line: u64, op: &Op) -> Result<()> {
        let mut board = self.board.take().unwrap_or_else(|| {
            self.machine.pool.engine.forest.observer.record_phases(true);
            Board::of_machine(&self.machine)
        });
        let effect = self.machine.apply(op, Some(line))?;
        let (Some(row), Some(entry)) =
            (Row::of(&self.machine, line, effect, false), self.machine.accountant().last())
        else {
            return Ok(());
        };
        let (cells, phases) =
            (row.cells().map(|cell| label(&cell)), self.machine.accountant().phases().to_vec());
        let target = effect.item.map_or(NIL, |slot| self.machine.node_at(slot));
        let ids = |phase: &Phase| Vec::from_iter(phase.tagged.iter().map(|(handle, _)| handle.id));
        // One focus for the whole operation keeps its pictures steady, if it is small enough.
        let mut focus = Vec::from_iter(
            phases.iter().flat_map(ids).chain([target]).collect::<std::collections::BTreeSet<_>>(),
        );
        focus.truncate(if focus.len() > ROOM { 0 } else { ROOM });

        let mut frames = Vec::new();
        if phases.len() > 1 && op.kind() != OpKind::Insert {
            let (trees, hidden) = self.picture(&board, &focus, &[target]);
            frames.push(json!({ "kind": "before", "title": "before", "potential": rounded(entry.potential_before), "trees": trees, "hidden": hidden, "checks": [] }));
        }
        match op {
            Op::Insert { .. } | Op::DecreaseKey { .. } => board.refresh(&self.machine, target),
            Op::Meld { heap, other } => board
                .pieces
                .values_mut()
                .filter(|piece| piece.heap == other)
                .for_each(|piece| piece.heap = heap.clone()),
            _ => {}
        }
        let mut skipped = 0;
        for (index, phase) in phases.iter().enumerate() {
            if phase.kind == PhaseKind::Disassembly {
                board.remove(target);
            }
            board.advance(phase);
            if index >= FRAMES / 2
                && index + FRAMES / 2 < phases.len()
                && phase.checks.iter().all(|check| check.held)
            {
                skipped += 1;
                continue;
            }
            let changed =
                if phases.len() == 1 && phase.tagged.is_empty() { vec![target] } else { ids(phase) };
            let (trees, hidden) = self.picture(&board, &focus, &changed);
            let checks = phase.checks.iter().map(|check| {
                json!([check.claim, rounded(check.mark.value), rounded(check.mark.bound), check.held])
            });
            let mut checks = Vec::from_iter(checks.rev().take(80));
            checks.reverse();
            let after = if skipped > 0 {
                format!(" (after {} phases that are left out)", std::mem::take(&mut skipped))
            } else {
                String::new()
            };
            let title = Self::describe(&board, phase, op) + &after;
            frames.push(json!({ "kind": phase.kind, "title": title, "potential": rounded(phase.potential), "trees": trees, "hidden": hidden, "checks": checks }));
        }
        self.story.steps.insert(
            entry.operation,
            json!({ "text": label(&op.to_string()), "row": cells, "frames": frames }),
        );
        self.board = Some(board);
        Ok(())
    }
}

impl Story {
    /// Runs the trace again, and draws the operations that `drawn` picks by number.
    pub fn tell(
        title: &str,
        analysis: &Analysis,
        replay: Replay<'_>,
        survey: &Survey,
        drawn: impl Fn(u64) -> bool,
    ) -> Result<Self> {
        let (title, name, marks) = (label(title), analysis.name().to_owned(), survey.marks.clone());
        let story = Self {
            title,
            analysis: name,
            length: survey.length,
            marks,
            points: Vec::new(),
            cards: Vec::new(),
            steps: BTreeMap::new(),
        };
        let mut teller = Teller {
            machine: Machine::new(analysis, Auditing::NEVER),
            board: None,
            cards: HashMap::new(),
            story,
        };
        let mut points = BTreeMap::from_iter(survey.chart.points().map(|point| (point.0.operation, point)));
        replay(&mut |line, op| {
            if drawn(teller.machine.census.operations + 1) && !teller.machine.broken {
                teller.tell(line, &op)?;
                points
                    .extend(teller.machine.accountant().last().map(|entry| (entry.operation, (entry, line))));
                return Ok(());
            }
            if teller.board.take().is_some() {
                teller.machine.pool.engine.forest.observer.record_phases(false);
            }
            teller.machine.apply(&op, Some(line)).map(drop)
        })?;
        let point = |(e, line): Point| {
            json!([
                e.operation,
                line,
                e.op,
                e.cost,
                rounded(e.potential_after),
                rounded(e.amortized),
                e.bound.map(rounded)
            ])
        };
        Ok(Self { points: points.into_values().map(point).collect(), ..teller.story })
    }
}
