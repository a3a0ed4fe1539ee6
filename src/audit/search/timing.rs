//! Whether a heap's time per operation grows like a power of n, and which operation is to blame.
//!
//! The time of whole runs is cheap to have, but filling the heap can hide a slow operation in it. So it only raises a
//! suspicion. An operation is then timed by itself: its time is that of a trace, less that of the same trace without it.

use std::time::Duration;

use super::ladders::Ladder;
use super::{CostGrowth, FaultSearch};
use crate::audit::growth::{Curve, Rung, Spread};
use crate::audit::heap_under_test::{Script, SnapshotRequests};
use crate::audit::large::Sizes;
use crate::audit::plan::AuditPlan;
use crate::audit::portable::within_size;
use crate::audit::trace_audit::CandidateAnalyses;
use crate::error::Result;
use crate::heap::event::OpKind;
use crate::trace::Op;

/// The operations that can be blamed, in the order in which they are tried. Leaving out one can also make a later one
/// cheap, as a lazy heap without delete-mins has no trees to cut. So a family's own operation is tried before all.
const BLAMABLE: [OpKind; 5] =
    [OpKind::Insert, OpKind::FindMin, OpKind::Delete, OpKind::DeleteMin, OpKind::DecreaseKey];
/// An operation is blamed if it takes this share of a run's time.
const SHARE_TO_BLAME: f64 = 0.4;

/// Processor time is not the heap's if the clock shows so many times as much, and also so much for each operation.
const CLOCK_FACTOR: u32 = 10;
const CLOCK_TIME_PER_OPERATION: Duration = Duration::from_micros(1);

/// What the times of a family show.
pub enum Timing {
    /// They do not grow like a power of n.
    Flat,
    /// They do, in two measurements, of which this is the second.
    Grows(CostGrowth),
    /// The heap's time was not measured, for this reason.
    Unknown(&'static str),
}

const NOT_TIMED: Timing = Timing::Unknown("a run could not be timed");
const RUNS_ELSEWHERE: Timing = Timing::Unknown(
    "the program took far longer than the processor time that rpcheck could see; perhaps the heap runs in a server \
     or a container",
);

/// Whether much of the last rung's time on the clock, beyond starting the program, is missing from its processor time.
fn hides_time(rungs: &[Rung]) -> bool {
    let Some((last, earlier)) = rungs.split_last() else { return false };
    let start = earlier.iter().map(|rung| rung.clock_time).min().unwrap_or_default();
    let running = last.clock_time.saturating_sub(start);
    running > CLOCK_FACTOR * last.time.unwrap_or_default()
        && running > CLOCK_TIME_PER_OPERATION.mul_f64(last.length() as f64)
}

/// The part of a trace whose time is subtracted to get that of an operation. Inserts are timed with nothing else,
/// so for them it is the part that is timed.
fn part_for(kind: OpKind, ops: &[Op], plan: &AuditPlan) -> Vec<Op> {
    let stays = |op: &&Op| match kind {
        OpKind::Insert => matches!(op, Op::Insert { .. } | Op::MakeHeap { .. } | Op::Meld { .. }),
        _ => op.kind() != Some(kind),
    };
    within_size(ops.iter().filter(stays).cloned().collect(), plan.size)
}

impl FaultSearch<'_> {
    /// Judges the times of a family so far. `ops` is the trace of its last rung.
    pub(super) fn timing(&mut self, ladder: &Ladder, ops: &[Op], plan: &AuditPlan) -> Result<Timing> {
        let timing = self.timing_so_far(ladder, ops, plan)?;
        let has_spare_size = matches!(ladder.workload.sizes, Sizes::ForTiming)
            && ladder.rungs.len() == ladder.sizes.len()
            && ladder.sizes.last() < Some(&plan.size);
        let is_fast = Curve::of_time(&ladder.rungs, Spread::All).is_some_and(|curve| curve.is_fast());
        if !(matches!(timing, Timing::Flat) && has_spare_size && is_fast) {
            return Ok(timing);
        }
        // Like every run here, this one is not counted, so that the report does not depend on the machine's speed.
        let ops = self.trace_of(ladder.workload, plan.size, plan)?;
        let Some(rung) = self.timed(ladder, &ops)? else { return Ok(NOT_TIMED) };
        let (sizes, rungs) =
            ([&ladder.sizes[..], &[plan.size]].concat(), [&ladder.rungs[..], &[rung]].concat());
        self.timing_so_far(&Ladder { workload: ladder.workload, sizes, rungs }, &ops, plan)
    }

    fn timing_so_far(&mut self, ladder: &Ladder, ops: &[Op], plan: &AuditPlan) -> Result<Timing> {
        let is_flat = |rungs: &[Rung]| Curve::of_time(rungs, Spread::All).map(|curve| !curve.is_suspicious());
        if is_flat(&ladder.rungs) == Some(true) && !hides_time(&ladder.rungs) {
            return Ok(Timing::Flat);
        }
        // One slow run is most often the machine's doing, or the snapshots'.
        let Some(last) = self.timed(ladder, ops)? else { return Ok(NOT_TIMED) };
        let rungs = [&ladder.rungs[..ladder.rungs.len() - 1], &[last]].concat();
        match is_flat(&rungs) {
            None => return Ok(NOT_TIMED),
            Some(true) => return Ok(if hides_time(&rungs) { RUNS_ELSEWHERE } else { Timing::Flat }),
            Some(false) => {}
        }
        let blamed = self.blame(ladder, ops, &last, plan)?;
        match self.timed_at_every_size(ladder, blamed, plan)? {
            Timing::Grows(_) => self.timed_at_every_size(ladder, blamed, plan),
            other => Ok(other),
        }
    }

    /// The costs of a trace without snapshots, if the heap runs it to its end. A wrong result counts here too.
    fn timed(&mut self, ladder: &Ladder, ops: &[Op]) -> Result<Option<Rung>> {
        if self.is_over() {
            return Ok(None);
        }
        let expected_time = ladder.expected_time(ops).max(ladder.last_clock_time());
        let run = self.try_out(
            Script { ops, looks: &SnapshotRequests::Never, expected_time },
            &CandidateAnalyses::default(),
        )?;
        if run.trace_audit.result_checker.unmet.is_some() {
            self.found.wrong = Some(run);
            return Ok(None);
        }
        Ok(run.trace_audit.result_checker.has_seen_the_end.then(|| run.rung()))
    }

    /// The operation that takes much of the time of a trace, whose costs are `whole`, if any does.
    fn blame(
        &mut self,
        ladder: &Ladder,
        ops: &[Op],
        whole: &Rung,
        plan: &AuditPlan,
    ) -> Result<Option<OpKind>> {
        let own = ladder.workload.measures;
        let others = BLAMABLE.into_iter().filter(|&kind| Some(kind) != own);
        for kind in own.into_iter().chain(others).filter(|&kind| whole.operations[kind as usize] > 0) {
            let part = self.timed(ladder, &part_for(kind, ops, plan))?;
            let Some((part, whole)) = part.and_then(|part| part.time).zip(whole.time) else { continue };
            let spent = if kind == OpKind::Insert { part } else { whole.saturating_sub(part) };
            if spent >= whole.mul_f64(SHARE_TO_BLAME) {
                return Ok(Some(kind));
            }
        }
        Ok(None)
    }

    /// Runs a family again at every size so far, and judges the time of one kind of operation, or else of all.
    fn timed_at_every_size(
        &mut self,
        ladder: &Ladder,
        kind: Option<OpKind>,
        plan: &AuditPlan,
    ) -> Result<Timing> {
        let (mut wholes, mut parts) = (Vec::new(), Vec::new());
        let mut ops = Vec::new();
        for &size in &ladder.sizes[..ladder.rungs.len()] {
            ops = self.trace_of(ladder.workload, size, plan)?;
            if kind != Some(OpKind::Insert) {
                let Some(whole) = self.timed(ladder, &ops)? else { return Ok(NOT_TIMED) };
                wholes.push(whole);
            }
            if let Some(kind) = kind {
                let Some(part) = self.timed(ladder, &part_for(kind, &ops, plan))? else {
                    return Ok(NOT_TIMED);
                };
                parts.push(part);
            }
        }
        let curve = match kind {
            None => Curve::of_time(&wholes, Spread::All),
            Some(OpKind::Insert) => Curve::of_time(&parts, Spread::of(OpKind::Insert, &parts)),
            Some(kind) => Curve::of_time_in(kind, &wholes, &parts),
        };
        Ok(match curve {
            Some(curve) if curve.is_power() == Some(true) => {
                Timing::Grows(CostGrowth { workload: ladder.workload, curve, ops })
            }
            Some(_) => Timing::Flat,
            None => NOT_TIMED,
        })
    }
}
