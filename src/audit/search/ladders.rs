//! The part of a search that runs each family of traces at rising sizes.

use std::time::Duration;

use super::{FaultSearch, Growth, rung_of};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::RANK_HIGHEST;
use crate::accountant::claims::statement::Expected;
use crate::audit::duties::TIME_GROWS;
use crate::audit::growth::{Curve, Rung};
use crate::audit::jury::Candidates;
use crate::audit::large::{Sizes, WORKLOADS, Workload};
use crate::audit::plan::{Plan, nodes_shown};
use crate::audit::portable::KeyRange;
use crate::audit::suspect::{Looks, Manner, Script};
use crate::error::Result;
use crate::trace::Op;

/// The most nodes that a heap which shows them unasked has to print, on a trace that looks for high ranks.
const MOST_NODES_UNASKED: usize = 3_000_000;
/// Once its time is known to grow like a power of n, a family ends after a run this long. The next could take 16 times that.
const LONGEST_IF_SLOW: Duration = Duration::from_millis(500);
/// The most items of which a snapshot is asked.
const LARGEST_SNAPSHOT: usize = 1_000_000;

/// A family on its way up through its sizes.
struct Ladder {
    workload: &'static Workload,
    /// All its sizes. They are cleared to end it early.
    sizes: Vec<usize>,
    /// The costs at the sizes so far.
    rungs: Vec<Rung>,
    /// The time on the clock of the last of them.
    clock_time: Duration,
}

impl Ladder {
    fn next_size(&self) -> Option<usize> {
        self.sizes.get(self.rungs.len()).copied()
    }

    fn script<'a>(&self, ops: &'a [Op], size: usize) -> Script<'a> {
        let looks = if size <= LARGEST_SNAPSHOT { Looks::Twice } else { Looks::Never };
        let operations_before = self.rungs.last().map_or(1, |rung| rung.operations.max(1));
        Script {
            ops,
            looks,
            expected_time: self.clock_time.mul_f64(ops.len() as f64 / operations_before as f64),
        }
    }
}

impl FaultSearch<'_> {
    /// The families that are run at rising sizes.
    fn workloads(&self) -> Vec<&'static Workload> {
        let expects_high_ranks = |analysis: &Analysis| {
            analysis
                .claims()
                .iter()
                .any(|claim| claim.measure == RANK_HIGHEST && claim.expected == Expected::Refuted)
        };
        // High ranks are no news under an analysis that predicts them, if the user has chosen it.
        let looks_for_ranks = !self.candidates.chosen().is_some_and(expects_high_ranks);
        // A heap that has kept every rule on small traces, those of these families too, has low ranks.
        let may_have_high_ranks =
            !self.audits_structure() || self.candidates.analyses.first().is_some_and(expects_high_ranks);
        let is_run = |workload: &&Workload| match (workload.sizes, self.manner) {
            (Sizes::Items { .. }, manner) => manner != Manner::Unasked,
            (Sizes::Ranks(_), _) => looks_for_ranks && may_have_high_ranks,
        };
        WORKLOADS.iter().filter(|workload| workload.suits(self.kind())).filter(is_run).collect()
    }

    /// Runs each family at its first size, then each at its second, and so on, so that a failure is met while it is small.
    pub(super) fn climb_ladders(&mut self, plan: &Plan, keys: KeyRange) -> Result<()> {
        if self.manner == Manner::Unasked {
            let why =
                "large heaps, comparisons and time, which need an adapter that shows its nodes on request";
            self.found.not_checked.push(why.to_owned());
        }
        let start = |workload: &'static Workload| Ladder {
            workload,
            sizes: workload.ladder(plan.size),
            rungs: Vec::new(),
            clock_time: Duration::ZERO,
        };
        let mut ladders = Vec::from_iter(self.workloads().into_iter().map(start));
        while ladders.iter().any(|ladder| ladder.next_size().is_some()) {
            for ladder in &mut ladders {
                if self.is_over() {
                    return Ok(());
                }
                self.climb(ladder, plan, keys)?;
            }
        }
        Ok(())
    }

    fn trace_of(&self, workload: &Workload, size: usize, plan: &Plan, keys: KeyRange) -> Result<Vec<Op>> {
        match self.manner {
            Manner::ResultsOnly => plan.showing_ranks_as_costs(workload, size, keys),
            _ => plan.of_workload(workload, size, keys),
        }
    }

    /// Runs a family at its next size, and judges its costs so far.
    fn climb(&mut self, ladder: &mut Ladder, plan: &Plan, keys: KeyRange) -> Result<()> {
        let Some(size) = ladder.next_size() else { return Ok(()) };
        let workload = ladder.workload;
        let is_suspicious = || Curve::all(&ladder.rungs).iter().any(Curve::is_suspicious);
        let is_dear = workload.takes_long_at(size) || self.manner == Manner::Unasked;
        let is_needless =
            is_dear && (self.found.growth.is_some() || (ladder.rungs.len() >= 3 && !is_suspicious()));
        let is_slow = self.found.growth.as_ref().is_some_and(|growth| growth.curve.measure == TIME_GROWS);
        if is_needless || (is_slow && ladder.clock_time > LONGEST_IF_SLOW) {
            ladder.sizes.clear();
            return Ok(());
        }
        let ops = self.trace_of(workload, size, plan, keys)?;
        if self.manner == Manner::Unasked && nodes_shown(&ops) > MOST_NODES_UNASKED {
            ladder.sizes.clear();
            return Ok(());
        }
        let (mut rung, clock_time) = self.run(ladder.script(&ops, size), workload.name)?;
        if self.is_over() {
            return Ok(());
        }
        if self.manner == Manner::Unasked {
            // Its time goes into printing.
            rung.time = None;
        }
        ladder.rungs.push(rung);
        ladder.clock_time = clock_time;
        for curve in Curve::all(&ladder.rungs) {
            let Some(is_power) = curve.is_power() else { continue };
            *self.judged.entry(curve.measure.name).or_default() += 1;
            if !is_power {
                continue;
            }
            let is_news = self.found.growth.is_none();
            if is_news && curve.measure == TIME_GROWS && !self.time_grows_again(ladder, plan, keys)? {
                continue;
            }
            // Larger sizes would only take ever longer.
            ladder.sizes.clear();
            if is_news {
                self.found.growth = Some(Growth { workload, curve, ops });
            }
            break;
        }
        Ok(())
    }

    /// Whether a second run of every size so far shows the same growth of time.
    fn time_grows_again(&mut self, ladder: &Ladder, plan: &Plan, keys: KeyRange) -> Result<bool> {
        let mut rungs = Vec::new();
        for &size in &ladder.sizes[..ladder.rungs.len()] {
            let ops = self.trace_of(ladder.workload, size, plan, keys)?;
            // Without snapshots, so that the time is the heap's own.
            let script = Script { looks: Looks::Never, ..ladder.script(&ops, size) };
            rungs.push(rung_of(&self.try_out(script, &Candidates::default())?));
        }
        Ok(Curve::all(&rungs)
            .iter()
            .any(|curve| curve.measure == TIME_GROWS && curve.is_power() == Some(true)))
    }
}
