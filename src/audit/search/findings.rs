//! What a search has found, and how that is put together when it ends.

use super::FaultSearch;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::coverage::Coverage;
use crate::accountant::claims::seen::{Mark, Seen};
use crate::audit::failing::AuditedTrace;
use crate::audit::goals::{self, COMPARISON_GROWTH, COST_GROWTH, RANK_GROWTH, TIME_GROWTH};
use crate::audit::grade::Grade;
use crate::audit::growth::{ByKind, Curve};
use crate::audit::heap_under_test::Purpose;
use crate::audit::large::Workload;
use crate::audit::own::CostUnit;
use crate::audit::plan::AuditPlan;
use crate::audit::requirements::{
    COMPARISONS_GROW, COST_GROWS, RANKS_GROW, TIME_GROWS, claim_on, verdict_on,
};
use crate::audit::trace_audit::TraceAudit;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::Origin;
use crate::heap::variants::rule::RankRule;
use crate::trace::Op;

/// A cost that grows like a power of n.
pub struct CostGrowth {
    /// The family of traces on which it does.
    pub workload: &'static Workload,
    /// The cost against n.
    pub curve: Curve,
    /// The trace of the last point.
    pub ops: Vec<Op>,
}

/// What the rows of all traces come to.
#[derive(Clone, Copy, Default)]
pub struct RowTotals {
    /// The operations of each kind that were checked.
    pub tried: ByKind,
    /// The most items that one heap has held.
    pub largest_heap: u64,
    /// The most comparisons that the heap has reported for one operation of each kind, among those whose cost was
    /// also worked out from snapshots.
    pub most_comparisons: Option<ByKind>,
    /// Where the costs come from, under an analysis of the user's own heap.
    pub cost_unit: Option<CostUnit>,
}

impl RowTotals {
    /// Adds the rows of one trace.
    pub fn add(&mut self, trace_audit: &TraceAudit) {
        let result_checker = &trace_audit.result_checker;
        self.cost_unit = self.cost_unit.or(trace_audit.own.as_ref().and_then(|own| own.unit));
        self.tried = std::array::from_fn(|kind| self.tried[kind] + result_checker.by_kind[kind]);
        self.largest_heap = self.largest_heap.max(result_checker.largest_heap);
        if let Some(most) = result_checker
            .comparisons
            .most_by_kind()
            .filter(|_| trace_audit.snapshots == result_checker.operations)
        {
            let so_far = self.most_comparisons.unwrap_or_default();
            self.most_comparisons = Some(std::array::from_fn(|kind| so_far[kind].max(most[kind])));
        }
    }

    /// The operations that were checked.
    pub fn operations(&self) -> u64 {
        self.tried.iter().sum()
    }
}

/// What a search has found.
#[derive(Default)]
pub struct Findings {
    /// The claims, over all traces, under the analysis that gives the verdict.
    pub outcome: Outcome,
    /// The analysis that gives the verdict, if the heap shows nodes.
    pub analysis: Option<Analysis>,
    /// The names of the analyses under which nothing failed.
    pub fitting: Vec<String>,
    /// The rank rules that it follows, if those are not its analysis's.
    pub other_rules: Vec<RankRule>,
    /// The traces that were run, not counting those of the shrinking.
    pub traces: usize,
    /// The rows of those.
    pub rows: RowTotals,
    /// A short trace on which it breaks a rule of its analysis.
    pub departure: Option<AuditedTrace>,
    /// A short trace on which it gives a wrong result, crashes or hangs.
    pub wrong: Option<AuditedTrace>,
    /// A cost that grows too fast.
    pub growth: Option<CostGrowth>,
    /// Whether it returns the largest key where the least is due.
    pub is_max_heap: bool,
    /// What the search set out to check, and what it has checked.
    pub coverage: Coverage,
}

impl Findings {
    /// The grade of the worst fault that was found. It is a pass only if `coverage` has no gaps.
    pub fn worst(&self) -> Grade {
        match self {
            Self { wrong: Some(_), .. } => Grade::Wrong,
            Self { growth: Some(_), .. } => Grade::Costly,
            Self { departure: Some(_), .. } => Grade::Differs,
            _ => Grade::Passed,
        }
    }

    /// Adds the verdicts on the traces that failed.
    fn add_failures(&mut self) {
        let origin = Origin::named("the failing trace");
        // The wrong result comes first, so that its own trace is the one that its claim keeps.
        for run in self.wrong.iter().chain(&self.departure) {
            let claims = match run.trace_audit.analysis() {
                Some(_) => run.trace_audit.outcome(&origin).claims,
                None => run.trace_audit.result_checker.verdicts(self.analysis.as_ref(), &origin),
            };
            self.outcome.merge(Outcome { claims, ..Outcome::default() });
            self.outcome.first_broken = run.trace_audit.cause().map(|cause| cause.claim);
        }
    }

    /// Adds the verdict on each cost whose growth was judged.
    fn add_growth(&mut self) {
        let analysis = self.analysis.as_ref();
        for (measure, topic) in [
            (RANKS_GROW, RANK_GROWTH),
            (COMPARISONS_GROW, COMPARISON_GROWTH),
            (COST_GROWS, COST_GROWTH),
            (TIME_GROWS, TIME_GROWTH),
        ] {
            let growth = self.growth.as_ref().filter(|growth| growth.curve.measure == measure);
            // A cost that went unjudged on some family has not held, whatever it did on the others.
            let checked = self.coverage.times(&topic);
            if growth.is_none() && (checked == 0 || !self.coverage.is_met(&topic)) {
                continue;
            }
            let mark = |growth: &CostGrowth| Mark {
                operation: growth.ops.len() as u64,
                line: None,
                value: 1.0,
                bound: 0.0,
            };
            let seen = Seen { checked, violation: growth.map(mark), ..Seen::default() };
            let words = growth.map(|growth| growth.curve.in_words(growth.workload.about));
            let origin = Origin::named("the failing trace");
            self.outcome.claims.push(verdict_on(measure, &seen, words.as_deref(), analysis, &origin));
            if growth.is_some() {
                self.outcome.first_broken.get_or_insert(claim_on(measure, analysis).id);
            }
        }
    }
}

impl FaultSearch<'_> {
    /// Shrinks the failures, puts the verdicts together, and closes the goals. `plan` is what made the traces, if any did.
    pub(super) fn finish(mut self, plan: Option<&AuditPlan>) -> Findings {
        let mut found = self.found;
        found.analysis = self.candidates.giving_the_verdict().cloned();
        let of_analysis = found.analysis.as_ref().and_then(|analysis| self.outcomes.remove(analysis.name()));
        let of_any = std::mem::replace(&mut found.outcome, of_analysis.unwrap_or_default());
        found.outcome.merge(of_any);
        found.outcome.complete = !self.is_cut_short && !self.heap_under_test.should_stop(Purpose::Testing);

        found.departure = found.departure.map(|run| run.shrunk(self.heap_under_test));
        found.wrong = found.wrong.map(|run| run.shrunk(self.heap_under_test));
        if let Some(run) = &found.wrong {
            found.fitting.clear();
            // A program that died may have lost every row, until the shrinking ran it on a shorter trace.
            if found.rows.operations() == 0 {
                found.rows.add(&run.trace_audit);
            }
        }
        found.add_failures();
        found.add_growth();

        goals::cover_claims(&mut found.coverage, &found.outcome, found.analysis.as_ref(), &found.rows, plan);
        match found.worst() {
            Grade::Wrong | Grade::Costly => found.coverage.settle_all_but(&[]),
            // The audit says that it found no harm, so it must have looked for that.
            Grade::Differs => found.coverage.settle_all_but(&goals::OF_HARM),
            Grade::Passed => {}
        }
        found
    }
}
