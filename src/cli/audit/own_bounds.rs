//! The bounds of a heap of the user's own, against the worst that was seen.

use crate::accountant::claims::shared::{TOTAL_COST, amortized_measure};
use crate::accountant::claims::statement::Verdict;
use crate::audit::own::CostUnit;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Place};
use crate::cli::report::summary::worst_seen;
use crate::cli::report::table::Table;
use crate::cli::report::trouble::verdict;
use crate::error::printable;
use crate::heap::event::OpKind;
use crate::words::{number, paragraph};

fn at(place: Option<&Place>) -> String {
    let Some(Place { workload, mark, .. }) = place else { return "-".to_owned() };
    format!("line {} of {}", mark.line.unwrap_or(mark.operation), printable(workload))
}

/// The operation that a claim bounds, if it is the bound of one.
fn operation_of(claim: &ClaimResult) -> Option<OpKind> {
    OpKind::ALL.into_iter().find(|&op| claim.measure == Some(amortized_measure(op)))
}

/// A row for each bound, and a sentence on the unit and the total.
pub fn table(outcome: &Outcome, unit: CostUnit) -> String {
    let mut table = Table::new(["operation", "amortized bound", "worst seen", "verdict", "at"]);
    for (claim, op) in outcome.claims.iter().filter_map(|claim| Some((claim, operation_of(claim)?))) {
        let label = if claim.id == amortized_measure(op).name { op.name() } else { &claim.id };
        let place = if claim.verdict == Verdict::Refuted { &claim.tightest } else { &claim.worst_at };
        table.row([
            label.to_owned(),
            claim.bound.clone(),
            worst_seen(claim),
            verdict(claim),
            at(place.as_ref()),
        ]);
    }
    let mut remark = match unit {
        CostUnit::Reported => "The costs are those that the heap reports.".to_owned(),
        CostUnit::Comparisons => "The costs are the heap's comparisons, as it reports no `cost`.".to_owned(),
    };
    let total =
        outcome.claims.iter().find(|claim| claim.id == TOTAL_COST.name && claim.verdict == Verdict::Held);
    if let Some(place) = total.and_then(|total| total.worst_at.as_ref()) {
        remark += &match number(0.0 - place.mark.value).as_str() {
            "0" => " The total cost reached the total of the bounds, but never passed it.".to_owned(),
            margin => format!(" The total cost stayed at least {margin} below the total of the bounds."),
        };
    }
    format!("{table}{}\n", paragraph(&remark, 0))
}
