//! What an audit sets out to check of a heap, and what is ruled out from the start.

use super::cpu_time;
use super::growth::{LEAST_SIZE_FOR_COMPARISONS, LEAST_SIZE_FOR_TIME};
use super::heap_under_test::NodeReporting;
use super::plan::AuditPlan;
use super::search::RowTotals;
use super::trace_audit::TraceAudit;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::coverage::{Coverage, Topic};
use crate::accountant::claims::measure::{Measure, Scope};
use crate::accountant::claims::shared::amortized_measure;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::ClaimResult;
use crate::heap::event::OpKind;
use crate::words::count;

/// The check that each result is right, and no item is lost. One check is one trace that was run to its end.
pub const RESULTS: Topic = Topic::Aspect("its results");
/// The check that its nodes keep the rules. One check is one snapshot.
pub const STRUCTURE: Topic = Topic::Aspect("its structure");
/// The check that an operation's steps and amortized cost are as they should be. That takes a snapshot before and after it.
pub const STEPS: Topic = Topic::Aspect("single operations");
/// The check that the potential which it reports is never negative. One check is one potential.
pub const POTENTIAL: Topic = Topic::Aspect("its potential");
/// The check that the total of the costs which it reports is within that of the bounds. One check is one trace that cost something.
pub const TOTALS: Topic = Topic::Aspect("its total cost");
/// The check that the cost which it reports does not grow like a power of n. This is judged only once a bound has broken.
pub const COST_GROWTH: Topic = Topic::Aspect("the growth of its cost");
/// The check that its ranks do not grow like a power of n. One check is one family at one size, as for the next two.
pub const RANK_GROWTH: Topic = Topic::Aspect("the growth of its ranks");
/// The check that its comparisons per operation do not grow like a power of n.
pub const COMPARISON_GROWTH: Topic = Topic::Aspect("the growth of its comparisons");
/// The check that its time per operation does not grow like a power of n.
pub const TIME_GROWTH: Topic = Topic::Aspect("the growth of its time");

/// The goals that still stand when a heap has broken a rule.
pub const OF_HARM: [Topic; 4] = [Topic::WholeRun, RESULTS, COMPARISON_GROWTH, TIME_GROWTH];

/// The most items of which a snapshot is asked.
pub const LARGEST_SNAPSHOT: usize = 1_000_000;

/// What results alone do not show.
const NO_STRUCTURE: &str = "its structure, as it shows no nodes";
/// What an analysis of the user's own heap does not speak of, and what it cannot show without a potential.
const NO_RULES: &str = "its structure, of which its analysis says nothing";
const NO_POTENTIAL: &str = "any single operation, as it reports no potential; only the totals were judged";
/// What one trace does not show.
pub const NEEDS_A_SEARCH: &str = "how its costs grow, which takes --run with no --trace";

/// States the sizes that the large traces of a plan are to reach, on a heap that shows its nodes in this manner.
pub fn expect_large_heaps(coverage: &mut Coverage, plan: &AuditPlan, manner: NodeReporting, is_own: bool) {
    if manner == NodeReporting::Unasked {
        return coverage.rule_out(
            "large heaps, comparisons and time, which need an adapter that shows its nodes on request",
        );
    }
    coverage.expect_size(RESULTS, plan.size as u64);
    if is_own {
        coverage.expect_size(TOTALS, plan.size as u64);
    } else if manner == NodeReporting::OnRequest && plan.size <= LARGEST_SNAPSHOT {
        coverage.expect_size(STRUCTURE, plan.size as u64);
    } else if manner == NodeReporting::OnRequest {
        coverage.rule_out(format!("its structure on more than {} items", count(LARGEST_SNAPSHOT as u64)));
    }
}

/// Whether this system tells the processor time of programs and of threads.
pub fn can_time() -> bool {
    cpu_time::of_ended_programs().and(cpu_time::of_this_thread()).is_some()
}

/// Records what the checks of one trace have checked. A trace `is_planned` if it can be relied on to empty its heaps or
/// to show them; until one of those, the results do not tell that no item was lost.
pub fn record_trace(coverage: &mut Coverage, trace_audit: &TraceAudit, is_planned: bool) {
    let result_checker = &trace_audit.result_checker;
    let audit = trace_audit.leader().filter(|_| trace_audit.snapshots > 0);
    let shown = audit.map_or(0, |_| trace_audit.largest_snapshot);
    let items =
        if is_planned { result_checker.largest_emptied.max(shown) } else { result_checker.largest_heap };
    coverage.record_if(result_checker.has_seen_the_end, RESULTS, items);
    if let Some(own) = &trace_audit.own {
        coverage.record_if(
            own.has_costs() && result_checker.has_seen_the_end,
            TOTALS,
            result_checker.largest_heap,
        );
        coverage.record(POTENTIAL, own.potentials, own.judged_singly.1);
        coverage.record(STEPS, own.judged_singly.0, own.judged_singly.1);
    }
    if let Some(audit) = audit {
        coverage.record(STRUCTURE, trace_audit.snapshots, shown);
        // Two snapshots of a large trace may be neighbours by chance, which says little of heaps of that size.
        if !is_planned || trace_audit.snapshots == result_checker.operations {
            coverage.record(STEPS, audit.followed, audit.largest_followed);
        }
    }
}

/// Sets out to judge what a heap shows after so many operations of a trace, at which it was asked to show it.
pub fn expect_looks(coverage: &mut Coverage, trace_audit: &TraceAudit, asked: u64) {
    let (topic, shown, obstacle) = match &trace_audit.own {
        Some(own) => (POTENTIAL, own.potentials, "it is missing from some answers to `snapshot`"),
        None => (STRUCTURE, trace_audit.snapshots, "some answers to `snapshot` had no nodes"),
    };
    coverage.expect(topic.clone(), asked);
    if shown < asked && trace_audit.result_checker.has_seen_the_end {
        coverage.explain(topic, obstacle);
    }
}

/// States which costs of a heap are to be judged for their growth.
pub fn expect_growth(coverage: &mut Coverage, plan: &AuditPlan, counts_comparisons: bool, is_own: bool) {
    let needs = |least: usize| format!("which takes a --size of {} or more", count(least as u64));
    if !counts_comparisons {
        coverage.rule_out("the growth of its comparisons, as it counts none");
    } else if plan.size < LEAST_SIZE_FOR_COMPARISONS {
        coverage.rule_out(format!("the growth of its comparisons, {}", needs(LEAST_SIZE_FOR_COMPARISONS)));
    } else {
        coverage.expect_size(COMPARISON_GROWTH, plan.size as u64);
    }
    if !can_time() {
        coverage.rule_out("the growth of its time, which this system does not tell");
    } else if plan.size < LEAST_SIZE_FOR_TIME {
        coverage.rule_out(format!("the growth of its time, {}", needs(LEAST_SIZE_FOR_TIME)));
    } else {
        coverage.expect_size(TIME_GROWTH, plan.size as u64);
    }
    if !plan.restrictions.lacks(OpKind::Meld) && !is_own {
        coverage.rule_out("the growth of a meld's cost, which is linear in an array heap");
    }
}

/// The operations in which a measure can arise, if it is tied to some.
fn operations_of(measure: Measure) -> Vec<OpKind> {
    match OpKind::ALL.into_iter().find(|&kind| amortized_measure(kind) == measure) {
        Some(kind) => vec![kind],
        None if measure.scope == Scope::Decrease => vec![OpKind::DecreaseKey, OpKind::Delete],
        None => Vec::new(),
    }
}

/// Adds the goals on claims, with what the outcome has of them, and lists what the heap or its traces have ruled out.
///
/// The bound of each operation that was `tried` must have been checked. So must each claim of the user's own, unless
/// a plan has left out its operation.
pub fn cover_claims(
    coverage: &mut Coverage,
    outcome: &Outcome,
    analysis: Option<&Analysis>,
    rows: &RowTotals,
    plan: Option<&AuditPlan>,
) {
    let is_own = analysis.is_some_and(Analysis::is_of_own_heap);
    let has_only_totals = is_own && coverage.reached(&POTENTIAL).is_none();
    let was_tried = |kind: OpKind| rows.tried[kind as usize] > 0;
    let is_left_out = |kind: OpKind| plan.is_some_and(|plan| plan.restrictions.lacks(kind));
    let must_arise = |claim: &ClaimResult| {
        let operations = claim.measure.map(operations_of).unwrap_or_default();
        let is_bound_of_tried = matches!(operations[..], [kind] if was_tried(kind));
        is_bound_of_tried
            || (claim.is_users && (operations.is_empty() || !operations.into_iter().all(is_left_out)))
    };
    outcome.cover(coverage, &[], &|claim| must_arise(claim) && !has_only_totals);
    if is_own {
        coverage.expect(TOTALS, 1);
        if coverage.reached(&TOTALS).is_none() && rows.operations() > 0 && outcome.complete {
            coverage.explain(TOTALS, "every cost was 0");
        }
        coverage.rule_out(NO_RULES);
    }
    if has_only_totals {
        coverage.rule_out(NO_POTENTIAL);
    } else if analysis.is_none() && rows.operations() > 0 {
        coverage.rule_out(NO_STRUCTURE);
    }

    for kind in OpKind::ALL.into_iter().filter(|&kind| !was_tried(kind)) {
        coverage.rule_out(format!("{}, which was never tried", kind.name()));
    }
    if let Some(analysis) = analysis.filter(|analysis| !analysis.heap().profile().has_decrease_key) {
        for kind in [OpKind::DecreaseKey, OpKind::Delete].into_iter().filter(|&kind| was_tried(kind)) {
            coverage.rule_out(format!(
                "the steps and cost of {}, which {} lacks",
                kind.name(),
                analysis.name()
            ));
        }
    }
}
