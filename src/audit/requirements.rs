//! The claims that every audit makes, whatever its analysis: the requirements on any heap, and the rules of its structure.

use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::claims::measure::{Measure, SeenBy, Unit, measures};
use crate::accountant::claims::seen::Seen;
use crate::accountant::claims::shared::{FOLLOWS, HALF_ORDER, LINKS, MATCHES_ORDER, RANK_RULE, RESULTS};
use crate::accountant::claims::statement::{Claim, ClaimKind, Expected, Relation};
use crate::accountant::steps::half_trees::MATCHES_ONE_PASS;
use crate::check::verdict::result::{ClaimResult, Origin};

measures! {
    TRACE_FOLLOWED = "trace.followed", Count in Operation by Auditor:
        "Each operation of the trace has its row, in order, and there are no other rows.";
    RUN_FINISHED = "run.finished", Count in Operation by Auditor:
        "The heap runs each trace to its end, within the limits on time and output.";
    RANKS_GROW = "growth.ranks", Count in Operation by Auditor:
        "The highest rank does not grow like a power of n.";
    COMPARISONS_GROW = "growth.comparisons", Count in Operation by Auditor:
        "The comparisons per operation do not grow like a power of n.";
    COST_GROWS = "growth.cost", Count in Operation by Auditor:
        "The cost per operation that the heap reports does not grow like a power of n.";
    TIME_GROWS = "growth.time", Count in Operation by Auditor:
        "The processor time per operation does not grow like a power of n.";
}

/// What stands for the name of an analysis when a heap shows no nodes.
pub const ANY_HEAP: &str = "any-heap";

/// What a heap must get right whatever its analysis claims. An audit works each cost out from these rules, so
/// once one of them is broken no cost is known.
const RULES: [(Measure, &str); 5] = [
    (RESULTS, "Every result is an item of least key."),
    (LINKS, "The links form trees, and every item is in exactly one of them."),
    (HALF_ORDER, "No node has a smaller key than the node that it lost to."),
    (RANK_RULE, "Every node obeys the rank rule after every operation."),
    (FOLLOWS, "Each forest follows from the one before by its operation."),
];

/// Whether a measure counts exceptions to one of those rules.
pub fn is_rule(measure: Measure) -> bool {
    RULES.iter().any(|&(rule, _)| rule == measure)
}

/// Whether a measure is one of the requirements that need no snapshot.
pub fn is_requirement(measure: Measure) -> bool {
    measure == RESULTS || MEASURES.contains(&measure)
}

/// The claim of an analysis that a measure has no exceptions, if it has one and means it to hold.
fn insisting_on(measure: Measure, analysis: &Analysis) -> Option<&Claim> {
    analysis.claims().iter().find(|claim| claim.measure == measure && allows_no_exception(claim))
}

fn allows_no_exception(claim: &Claim) -> bool {
    claim.expected == Expected::Holds && claim.bound().is_some_and(|bound| bound.terms().next().is_none())
}

/// The claim that a rule or a requirement has no exceptions: the analysis's own, or else a new one.
pub fn claim_on(measure: Measure, analysis: Option<&Analysis>) -> Claim {
    if let Some(own) = analysis.and_then(|analysis| insisting_on(measure, analysis)) {
        return own.clone();
    }
    // The file may have given the usual id to a weaker claim.
    let mut id = measure.name.to_owned();
    while analysis.is_some_and(|analysis| analysis.claim(&id).is_some()) {
        id.insert_str(0, "audit.");
    }
    let rule = RULES.iter().find(|&&(rule, _)| rule == measure);
    Claim {
        id,
        measure,
        relation: Relation::AtMost(Ratio::from(0).into()),
        says: rule.map_or(measure.what, |&(_, says)| says).to_owned(),
        paper: String::new(),
        expected: Expected::Holds,
        witness: None,
        kind: ClaimKind::Implementation,
        by_construction: false,
        undecidable: None,
        is_users: false,
    }
}

/// The verdict on a requirement. `failure` says how the heap has failed in it, if it has.
pub fn verdict_on(
    requirement: Measure,
    seen: &Seen,
    failure: Option<&str>,
    analysis: Option<&Analysis>,
    origin: &Origin,
) -> ClaimResult {
    let name = analysis.map_or(ANY_HEAP, Analysis::name);
    let mut result = ClaimResult::of(name, &claim_on(requirement, analysis), seen, origin);
    if let Some(breach) = &mut result.violation {
        breach.detail = failure.map(str::to_owned);
    }
    result
}

/// The further rules of an analysis's heap, such as those on marks and on matches, each with its sentence. They are the
/// counts of exceptions that the heap's built-in analysis holds to 0, and that snapshots show. The order of matches and
/// their number of passes are not among them, as a heap can be valid without those.
fn rules_of_its_heap(analysis: &Analysis) -> Vec<(Measure, Option<String>)> {
    let is_rule = |claim: &&Claim| {
        claim.measure.unit == Unit::Count
            && matches!(claim.measure.seen_by, SeenBy::Both | SeenBy::Auditor)
            && ![MATCHES_ORDER, MATCHES_ONE_PASS].contains(&claim.measure)
            && allows_no_exception(claim)
    };
    let claims = analysis.claims_of_built_in().iter().filter(is_rule);
    claims.map(|claim| (claim.measure, Some(claim.says.clone()))).collect()
}

/// The analysis with a claim for each rule that it does not insist on itself.
pub fn with_rules(analysis: &Analysis) -> Analysis {
    let mut analysis = analysis.clone();
    let of_any_heap = RULES.into_iter().map(|(rule, _)| (rule, None));
    for (rule, says) in of_any_heap.chain(rules_of_its_heap(&analysis)) {
        if insisting_on(rule, &analysis).is_none() {
            let claim = claim_on(rule, Some(&analysis));
            analysis = analysis.with_claim(Claim { says: says.unwrap_or(claim.says.clone()), ..claim });
        }
    }
    analysis
}
