//! The claims that every audit adds to its analysis: two duties of the program, and the rules of its heap.

use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::claims::measure::{Measure, measures};
use crate::accountant::claims::shared::{FOLLOWS, HALF_ORDER, LINKS, RANK_RULE, RESULTS};
use crate::accountant::claims::statement::{Claim, ClaimKind, Expected, Relation};

measures! {
    TRACE_FOLLOWED = "trace.followed", Count in Operation by Auditor:
        "Each operation of the trace has its row, in order, and there are no other rows.";
    RUN_FINISHED = "run.finished", Count in Operation by Auditor:
        "The heap runs each trace to its end, within the limits on time and output.";
}

/// The two duties of the program.
pub const DUTIES: &[Measure] = MEASURES;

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

/// Whether a claim says that its measure has no exceptions, and is meant to hold.
fn allows_none(claim: &Claim) -> bool {
    claim.expected == Expected::Holds && claim.bound().is_some_and(|bound| bound.terms().next().is_none())
}

/// The analysis with a claim for each duty, and for each rule that it does not insist on itself.
pub fn with_duties(analysis: &Analysis) -> Analysis {
    let mut analysis = analysis.clone();
    for (measure, says) in RULES.into_iter().chain(DUTIES.iter().map(|&duty| (duty, duty.what))) {
        if analysis.claims().iter().any(|claim| claim.measure == measure && allows_none(claim)) {
            continue;
        }
        // The file may have given the usual id to a weaker claim.
        let mut id = measure.name.to_owned();
        while analysis.claim(&id).is_some() {
            id.insert_str(0, "audit.");
        }
        analysis = analysis.with_claim(Claim {
            id,
            measure,
            relation: Relation::AtMost(Ratio::from(0).into()),
            says: says.to_owned(),
            paper: String::new(),
            expected: Expected::Holds,
            witness: None,
            kind: ClaimKind::Implementation,
            by_construction: false,
            undecidable: None,
            is_users: false,
        });
    }
    analysis
}
