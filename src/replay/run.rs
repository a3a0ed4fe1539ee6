//! A machine that remembers enough to turn each violation into a short trace.

use std::sync::Arc;

use super::blueprint::Blueprint;
use super::outcome::{ClaimResult, Origin, Outcome};
use super::scene::{Action, Scene, Stage};
use super::shrink::{shrink_scene, shrink_trace};
use super::{Auditing, Machine};
use crate::accountant::Violation;
use crate::accountant::judge::Tally;
use crate::analysis::Analysis;
use crate::error::Result;
use crate::heap::arena::NIL;
use crate::heap::event::OpKind;
use crate::trace::model::Effect;
use crate::trace::{Op, text};

/// The fewest operations between two checkpoints.
const LOG_LENGTH: usize = 100_000;

/// The operations up to a violation: all of them, or those since a checkpoint.
#[derive(Clone)]
pub struct Evidence {
    checkpoint: Option<Arc<Machine>>,
    ops: Arc<[Op]>,
}

/// A [`Machine`] with a log whose memory follows the live items, not the length of the trace.
pub struct Run {
    /// The machine.
    pub machine: Machine,
    checkpoint: Option<Arc<Machine>>,
    log: Vec<Op>,
    /// One for each of the accountant's violations.
    evidence: Vec<Evidence>,
}

impl Run {
    /// A run of no operations yet.
    pub fn new(analysis: &Analysis, auditing: Auditing) -> Self {
        Self {
            machine: Machine::new(analysis, auditing),
            checkpoint: None,
            log: Vec::new(),
            evidence: Vec::new(),
        }
    }

    /// The same, with an accountant that logs.
    pub fn logged(analysis: &Analysis, auditing: Auditing) -> Self {
        Self { machine: Machine::logged(analysis, auditing), ..Self::new(analysis, auditing) }
    }

    /// Runs one operation; see [`Machine::apply`].
    pub fn apply(&mut self, op: Op, line: Option<u64>) -> Result<Effect> {
        self.keep_evidence();
        if self.log.len() >= LOG_LENGTH.max(self.machine.model.total() / 2) {
            let mut checkpoint = self.machine.clone();
            checkpoint.pool.engine.forest.observer.log.is_silent = true;
            self.checkpoint = Some(Arc::new(checkpoint));
            self.log.clear();
        }
        let effect = self.machine.apply(&op, line)?;
        self.log.push(op);
        Ok(effect)
    }

    #[inline]
    fn keep_evidence(&mut self) {
        let violations = self.machine.accountant().violations().len();
        if self.evidence.len() < violations {
            self.evidence.resize(
                violations,
                Evidence { checkpoint: self.checkpoint.clone(), ops: self.log[..].into() },
            );
        }
    }

    /// Ends the run with a last audit, and gives each claim's result.
    pub fn finish(mut self, origin: &Origin) -> Outcome {
        self.machine.finish();
        self.keep_evidence();
        let accountant = self.machine.accountant();
        let mut claims = ClaimResult::all(accountant.analysis(), &accountant.judge, origin);
        for (violation, evidence) in accountant.violations().iter().zip(self.evidence) {
            let Some((index, claim)) = accountant.analysis().0.claim(&violation.claim) else { continue };
            if let Some(failure) = &mut claims[index].violation {
                failure.describe(violation, self.machine.details.get(claim.measure.name()));
                failure.evidence = Some(evidence);
            }
        }
        Outcome {
            claims,
            workloads: [(origin.family.clone(), self.machine.census)].into(),
            ..Outcome::default()
        }
    }
}

/// Replays a trace as `check` does, up to the first violation of a claim. Also returns the machine.
pub fn first_violation(analysis: &Analysis, claim: usize, ops: &[Op]) -> Option<(Violation, Machine)> {
    let mut machine = Machine::new(analysis, Auditing::USUAL);
    for op in ops {
        machine.apply(op, None).ok()?;
        if let Some(violation) = machine.accountant().violation_of(claim) {
            return Some((violation, machine));
        }
    }
    machine.finish();
    machine.accountant().violation_of(claim).map(|violation| (violation, machine))
}

/// The length of the shortest prefix after which a claim's tally is as wanted.
fn prefix(
    analysis: &Analysis,
    claim: usize,
    auditing: Auditing,
    ops: &[Op],
    wanted: impl Fn(Tally) -> bool,
) -> Option<usize> {
    let mut machine = Machine::new(analysis, auditing);
    let mut reaches = |op| machine.apply(op, None).is_ok() && wanted(machine.accountant().judge.tally(claim));
    ops.iter().position(&mut reaches).map(|index| index + 1)
}

/// A shorter trace that violates the claim, as `ops` does.
fn shrink(analysis: &Analysis, claim: usize, ops: Vec<Op>) -> Vec<Op> {
    // The auditor takes most of the time, so it sits out unless the claim needs it.
    let violated =
        |auditing, ops: &[Op]| prefix(analysis, claim, auditing, ops, |tally| tally.violation.is_some());
    match violated(Auditing::NEVER, &ops) {
        Some(_) => shrink_trace(ops, 1_500_000, |ops| violated(Auditing::NEVER, ops)),
        None => shrink_trace(ops, 100_000, |ops| violated(Auditing::USUAL, ops)),
    }
}

/// What the real heap and accountant make of one claim in one scene. Nothing, if no heap has its forest.
pub fn measure(analysis: &Analysis, claim: usize, scene: &Scene) -> Tally {
    if !scene.blueprint.is_possible(analysis.0.heap) {
        return Tally::default();
    }
    let mut stage = Stage::new(analysis);
    stage.play(&scene.blueprint, scene.action);
    stage.accountant().judge.tally(claim)
}

/// Shrinks a scene as far as it still breaks a claim, or else still gives it the same value, and
/// replays its trace from an empty heap. The result has that trace as its witness.
pub fn replay_scene(
    analysis: &Analysis,
    claim: usize,
    scene: &Scene,
    origin: &Origin,
) -> Option<ClaimResult> {
    let goal = measure(analysis, claim, scene);
    let wanted = |tally: Tally| match (goal.violation, goal.worst, tally.worst) {
        (Some(_), ..) => tally.violation.is_some(),
        (_, Some(goal), Some(mark)) => mark.value == goal.value && tally.violation.is_none(),
        _ => false,
    };
    let small = shrink_scene(scene.clone(), 400_000, |scene| wanted(measure(analysis, claim, scene)));
    let mut ops = small.trace(analysis.0.heap, 4_000_000)?;
    let ends_alike = |ops: &[Op]| {
        prefix(analysis, claim, Auditing::NEVER, ops, wanted)
            .filter(|&length| ops[length - 1].kind() == scene.action.op)
    };
    if let Some(length) = ends_alike(&ops) {
        ops.truncate(length);
        ops = shrink_trace(ops, 60_000, ends_alike);
    }
    let (mut run, witness) = (Run::new(analysis, Auditing::with(5_000)), text::print(&ops));
    ops.into_iter().try_for_each(|op| run.apply(op, None).map(drop)).ok()?;
    Some(ClaimResult { witness: Some(witness), ..run.finish(origin).claims.swap_remove(claim) })
}

impl Evidence {
    /// Evidence that is a whole trace.
    pub fn of(ops: Vec<Op>) -> Self {
        Self { checkpoint: None, ops: ops.into() }
    }

    /// The last operation, on the shape that its heap had.
    fn scene(&self, analysis: &Analysis) -> Option<Scene> {
        let (last, earlier) = self.ops.split_last()?;
        let mut machine =
            self.checkpoint.as_deref().cloned().unwrap_or_else(|| Machine::new(analysis, Auditing::SPARSE));
        earlier
            .iter()
            .try_for_each(|op| machine.apply(op, None).map(drop))
            .ok()
            .filter(|()| !machine.broken)?;
        let effect = machine.model.clone().apply(last).ok().filter(|_| last.kind() != OpKind::MakeHeap)?;
        let named = effect.item.filter(|_| matches!(last.kind(), OpKind::DecreaseKey | OpKind::Delete));
        let place: foldhash::HashMap<u32, u32> = machine.model.members(effect.heap).zip(1..).collect();
        let arena = &machine.pool.engine.forest.arena;
        let (blueprint, node) = Blueprint::copy(
            &machine.roots(effect.heap),
            |id| [arena[id].ord, arena[id].unord],
            |id| place[&machine.slot_at(id)],
            named.map_or(NIL, |slot| machine.node_at(slot)),
        );
        Some(Scene { blueprint, action: Action { op: last.kind(), node } })
    }

    /// The shortest trace found that violates the claim when `check` replays it.
    pub fn shrink(&self, analysis: &Analysis, claim: usize) -> Option<Vec<Op>> {
        let fails = |scene: &Scene| measure(analysis, claim, scene).violation.is_some();
        let scene = self.scene(analysis).filter(fails).map(|scene| shrink_scene(scene, 20_000_000, fails));
        let compiled = scene.and_then(|scene| scene.trace(analysis.0.heap, 2_000_000));
        let whole = self.checkpoint.is_none().then(|| self.ops.to_vec());
        let mut candidates = Vec::from_iter(compiled.into_iter().chain(whole));
        candidates.sort_by_key(Vec::len);
        candidates.into_iter().find_map(|mut ops| {
            ops.truncate(first_violation(analysis, claim, &ops)?.0.entry.operation as usize);
            let short = shrink(analysis, claim, ops.clone());
            Some(if first_violation(analysis, claim, &short).is_some() { short } else { ops })
        })
    }
}
