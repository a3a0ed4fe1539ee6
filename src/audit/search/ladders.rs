//! The part of a search that runs large traces. A *ladder* is one family at rising sizes, and a *rung* one size of it.

use std::time::Duration;

use super::timing::Timing;
use super::{CostGrowth, FaultSearch};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::RANK_HIGHEST;
use crate::accountant::claims::statement::Expected;
use crate::audit::goals::{self, COMPARISON_GROWTH, COST_GROWTH, LARGEST_SNAPSHOT, RANK_GROWTH, TIME_GROWTH};
use crate::audit::growth::{Curve, Rung, can_tell};
use crate::audit::heap_under_test::{NodeReporting, Script, SnapshotRequests};
use crate::audit::large::{EVERY_SIZE, Sizes, Workload};
use crate::audit::plan::{AuditPlan, fullest_line, nodes_shown};
use crate::audit::requirements::{COMPARISONS_GROW, COST_GROWS, RANKS_GROW, TIME_GROWS};
use crate::error::Result;
use crate::trace::Op;

/// The most nodes that a heap which shows them unasked has to print, on a trace that looks for high ranks.
const MOST_NODES_UNASKED: usize = 3_000_000;
/// Once a cost is known to grow like a power of n, a family ends after a run this long. The next could take 16 times that.
const LONGEST_IF_SLOW: Duration = Duration::from_millis(500);
/// If the heap counts its comparisons, such a family ends after this many, so that no verdict depends on the clock.
const MOST_COMPARISONS_IF_SLOW: u64 = 10_000_000;

/// A family on its way up through its sizes.
pub struct Ladder {
    /// The family.
    pub workload: &'static Workload,
    /// All its sizes. They are cleared to end it early.
    pub sizes: Vec<usize>,
    /// The costs at the sizes so far.
    pub rungs: Vec<Rung>,
}

impl Ladder {
    fn next_size(&self) -> Option<usize> {
        self.sizes.get(self.rungs.len()).copied()
    }

    /// The time on the clock of its last rung.
    pub fn last_clock_time(&self) -> Duration {
        self.rungs.last().map_or(Duration::ZERO, |rung| rung.clock_time)
    }

    /// The time on the clock that its last rung predicts for a trace.
    pub fn expected_time(&self, ops: &[Op]) -> Duration {
        let length_before = self.rungs.last().map_or(1, |rung| rung.length().max(1));
        self.last_clock_time().mul_f64(ops.len() as f64 / length_before as f64)
    }

    fn has_taken_long(&self) -> bool {
        self.rungs.last().is_some_and(|rung| match rung.comparisons.total() {
            Some(comparisons) if comparisons > MOST_COMPARISONS_IF_SLOW => true,
            _ => rung.clock_time > LONGEST_IF_SLOW,
        })
    }
}

/// The snapshots of a large trace: when its heaps are fullest, and at its end or else halfway.
fn looks_at_large_trace(ops: &[Op]) -> SnapshotRequests {
    let fullest = fullest_line(ops);
    let ends_empty = ops.len() - fullest > fullest / 2;
    let mut lines = vec![fullest, if ends_empty { fullest.midpoint(ops.len()) } else { ops.len() }];
    lines.dedup();
    SnapshotRequests::After(lines)
}

impl FaultSearch<'_> {
    /// The families that are run at rising sizes.
    fn workloads(&self, plan: &AuditPlan) -> Vec<&'static Workload> {
        let expects_high_ranks = |analysis: &Analysis| {
            analysis
                .claims()
                .iter()
                .any(|claim| claim.measure == RANK_HIGHEST && claim.expected == Expected::Refuted)
        };
        // High ranks are no news under an analysis that predicts them, if the user has chosen it.
        let looks_for_ranks = !self.candidates.chosen().is_some_and(expects_high_ranks);
        // A heap that has kept every rule on small traces, those of these families too, has low ranks.
        let may_have_high_ranks = !self.audits_structure()
            || self.is_own()
            || self.candidates.analyses.first().is_some_and(expects_high_ranks);
        let is_run = |workload: &&Workload| match (workload.sizes, self.manner) {
            (Sizes::Items { .. } | Sizes::ForTiming, manner) => manner != NodeReporting::Unasked,
            (Sizes::Ranks(_), _) => looks_for_ranks && may_have_high_ranks,
        };
        plan.workloads().filter(|workload| workload.suits(self.kind())).filter(is_run).collect()
    }

    /// Runs each family at its first size, then each at its second, and so on, so that a failure is met while it is
    /// small. Last comes the trace that has each operation at many sizes.
    pub(super) fn run_large_traces(&mut self, plan: &AuditPlan) -> Result<()> {
        if self.is_over() {
            return Ok(());
        }
        let is_own = self.is_own();
        goals::expect_large_heaps(&mut self.found.coverage, plan, self.manner, is_own);
        if self.manner != NodeReporting::Unasked {
            goals::expect_growth(&mut self.found.coverage, plan, self.counts_comparisons, is_own);
        }
        let start = |workload: &'static Workload| Ladder {
            workload,
            sizes: workload.ladder(plan.size),
            rungs: Vec::new(),
        };
        let mut ladders = Vec::from_iter(self.workloads(plan).into_iter().map(start));
        while ladders.iter().any(|ladder| ladder.next_size().is_some()) {
            for ladder in &mut ladders {
                if self.is_over() {
                    return Ok(());
                }
                self.climb(ladder, plan)?;
            }
        }
        if self.manner == NodeReporting::Unasked || self.is_over() {
            return Ok(());
        }
        // A heap that is known to be slow gets it only at a size that it has shown that it can run.
        let size = self
            .found
            .growth
            .as_ref()
            .and_then(|growth| growth.curve.points.last())
            .map(|point| point.n as usize / 4);
        let ops = plan.of_workload(&EVERY_SIZE, size.unwrap_or(plan.size), self.keys)?;
        let expected_time = ladders.iter().map(|ladder| ladder.expected_time(&ops)).max().unwrap_or_default();
        let has_had_full_snapshot = self.found.coverage.reached(&goals::STRUCTURE) >= Some(plan.size as u64);
        let looks = self.looks_at(&ops, !has_had_full_snapshot, plan.size);
        self.run(Script { ops: &ops, looks: &looks, expected_time }, EVERY_SIZE.name).map(drop)
    }

    /// The trace of a family at a size.
    pub(super) fn trace_of(&self, workload: &Workload, size: usize, plan: &AuditPlan) -> Result<Vec<Op>> {
        match self.manner == NodeReporting::ResultsOnly || self.is_own() {
            true => plan.showing_ranks_as_costs(workload, size, self.keys),
            false => plan.of_workload(workload, size, self.keys),
        }
    }

    fn looks_at(&self, ops: &[Op], has_snapshots: bool, size: usize) -> SnapshotRequests {
        match self.manner {
            NodeReporting::Unasked => SnapshotRequests::Always,
            // The potential is asked for in a second run, once the costliest operations are known.
            NodeReporting::OnRequest if self.is_own() => SnapshotRequests::Never,
            NodeReporting::OnRequest if has_snapshots && size <= LARGEST_SNAPSHOT => {
                looks_at_large_trace(ops)
            }
            _ => SnapshotRequests::Never,
        }
    }

    /// Runs a family at its next size, and judges its costs so far.
    fn climb(&mut self, ladder: &mut Ladder, plan: &AuditPlan) -> Result<()> {
        let Some(size) = ladder.next_size() else { return Ok(()) };
        let workload = ladder.workload;
        let is_slow = self.found.growth.is_some();
        let reported = if self.is_own() { Curve::of_reported_costs(&ladder.rungs) } else { Vec::new() };
        let is_suspicious =
            || Curve::of_counts(&ladder.rungs).iter().chain(&reported).any(Curve::is_suspicious);
        let is_dear = workload.takes_long_at(size) || self.manner == NodeReporting::Unasked;
        let is_needless = is_dear && (is_slow || (ladder.rungs.len() >= 3 && !is_suspicious()));
        if is_needless || (is_slow && ladder.has_taken_long()) {
            ladder.sizes.clear();
            return Ok(());
        }
        let ops = self.trace_of(workload, size, plan)?;
        if self.manner == NodeReporting::Unasked && nodes_shown(&ops) > MOST_NODES_UNASKED {
            ladder.sizes.clear();
            return Ok(());
        }
        let looks = self.looks_at(&ops, workload.has_snapshots, size);
        let rung = self.run(
            Script { ops: &ops, looks: &looks, expected_time: ladder.expected_time(&ops) },
            workload.name,
        )?;
        if self.is_over() {
            return Ok(());
        }
        ladder.rungs.push(rung);
        let growth = match self.judge_counts(ladder) {
            Some(curve) => Some(CostGrowth { workload, curve, ops }),
            // The time of a heap that shows its nodes unasked goes into printing them.
            None if is_slow || self.manner == NodeReporting::Unasked => None,
            None => self.judge_time(ladder, &ops, plan)?,
        };
        if let Some(growth) = growth {
            // Larger sizes would only take ever longer.
            ladder.sizes.clear();
            self.found.growth.get_or_insert(growth);
        }
        Ok(())
    }

    /// Judges the ranks and the comparisons of a family so far. Returns the first that grows like a power of n.
    fn judge_counts(&mut self, ladder: &Ladder) -> Option<Curve> {
        let n = ladder.rungs.last()?.n;
        let coverage = &mut self.found.coverage;
        if self.counts_comparisons && can_tell(COMPARISONS_GROW, ladder.rungs.len(), n) {
            coverage.expect(COMPARISON_GROWTH, 1);
            coverage.explain(COMPARISON_GROWTH, "the rows of some large traces stopped counting them");
        }
        let mut curves = Curve::of_counts(&ladder.rungs);
        // Bounds that hold may allow a cost to grow, so it is harm only once one has broken.
        if self.candidates.own.is_some() && self.found.departure.is_some() {
            curves.extend(Curve::of_reported_costs(&ladder.rungs));
        }
        curves.retain(|curve| curve.is_power().is_some());
        for (measure, topic) in
            [(RANKS_GROW, RANK_GROWTH), (COMPARISONS_GROW, COMPARISON_GROWTH), (COST_GROWS, COST_GROWTH)]
        {
            coverage.record_if(curves.iter().any(|curve| curve.measure == measure), topic, n);
        }
        curves.into_iter().find(|curve| curve.is_power() == Some(true))
    }

    /// Judges the time of a family so far, whose last trace was `ops`. Returns it if it grows like a power of n.
    fn judge_time(&mut self, ladder: &Ladder, ops: &[Op], plan: &AuditPlan) -> Result<Option<CostGrowth>> {
        let n = ladder.rungs.last().map_or(0, |rung| rung.n);
        if !goals::can_time() || !can_tell(TIME_GROWS, ladder.rungs.len(), n) {
            return Ok(None);
        }
        self.found.coverage.expect(TIME_GROWTH, 1);
        let timing = self.timing(ladder, ops, plan)?;
        if self.has_potential_in_rows && matches!(timing, Timing::Grows(_)) {
            let why = "the program grows ever slower, perhaps by the potential in each row; give that only in answer to `snapshot`";
            self.cut_short(why.to_owned());
            return Ok(None);
        }
        match timing {
            Timing::Unknown(why) => self.found.coverage.explain(TIME_GROWTH, why),
            Timing::Flat | Timing::Grows(_) => self.found.coverage.record(TIME_GROWTH, 1, n),
        }
        Ok(if let Timing::Grows(growth) = timing { Some(growth) } else { None })
    }
}
