//! The first thing that a command prints: the main bounds, in the terms of what it was asked.

use super::statements::Standing;
use super::summary::{Detail, table};
use super::table::{Table, bold};
use super::trouble::verdict;
use crate::accountant::analysis::builtin;
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::{
    DECREASE_KEY_AMORTIZED, DELETE_MIN_AMORTIZED, DISASSEMBLY, INSERT_AMORTIZED,
};
use crate::accountant::claims::statement::Expected;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::ClaimResult;

/// The main bounds, each with the short name that tables print and `witness` takes.
pub const HEADLINES: [(Measure, &str); 4] = [
    (INSERT_AMORTIZED, "insert"),
    (DECREASE_KEY_AMORTIZED, "decrease-key"),
    (DELETE_MIN_AMORTIZED, "delete-min"),
    (DISASSEMBLY, "disassembly"),
];

/// With more analyses than this, only the paper's main ones get a row for each bound.
const IN_DETAIL: usize = 5;

fn claim_on(claims: &[ClaimResult], measure: Measure) -> Option<&ClaimResult> {
    claims.iter().find(|claim| claim.id == measure.name)
}

/// The main bounds among the claims of one analysis, each with its short name.
pub fn headlines_in(claims: &[ClaimResult]) -> impl Iterator<Item = (&'static str, &ClaimResult)> {
    HEADLINES.into_iter().filter_map(move |(measure, label)| Some((label, claim_on(claims, measure)?)))
}

/// A row for each main bound of these analyses, if they have any.
pub fn table_of_bounds(analyses: &[&[ClaimResult]]) -> Option<Table> {
    let rows = Vec::from_iter(analyses.iter().copied().flat_map(headlines_in));
    (!rows.is_empty()).then(|| table(&rows, Detail::Short))
}

/// The table of the main bounds, and a blank line.
fn in_detail(analyses: &[&[ClaimResult]]) -> String {
    table_of_bounds(analyses).map(|table| format!("{table}\n")).unwrap_or_default()
}

/// A bound in one cell. One that is known to be false is no bound.
fn bound_in_a_cell(claim: Option<&ClaimResult>) -> String {
    match claim {
        None => "-".to_owned(),
        Some(claim) if claim.expected == Expected::Refuted => "fails, as expected".to_owned(),
        Some(claim) => claim.bound.clone(),
    }
}

/// A row for each of these analyses that has bounds, with the least that is known of any of them.
fn in_brief(analyses: &[&[ClaimResult]]) -> String {
    let mut table = Table::new(["other heaps", "insert", "decrease-key", "delete-min", "verdict"]);
    for claims in analyses {
        let bounds =
            [INSERT_AMORTIZED, DECREASE_KEY_AMORTIZED, DELETE_MIN_AMORTIZED].map(|of| claim_on(claims, of));
        let meant_to_hold = bounds.into_iter().flatten().filter(|claim| claim.expected == Expected::Holds);
        let weakest = meant_to_hold.max_by_key(|claim| match Standing::of(claim) {
            Standing::ByConstruction => 0,
            Standing::Proved => 1,
            Standing::Held => 2,
            Standing::Unexercised | Standing::HeldWithoutProof | Standing::Undecided => 3,
            Standing::Refuted => 4,
        });
        if let Some(weakest) = weakest {
            let cells = bounds.map(bound_in_a_cell);
            table.row([weakest.analysis.clone()].into_iter().chain(cells).chain([verdict(weakest)]));
        }
    }
    format!("{table}\n")
}

/// The main bounds of each analysis. Among many, the paper's come first and in detail.
pub fn of_bounds(outcome: &Outcome) -> String {
    let analyses = Vec::from_iter(outcome.claims.chunk_by(|a, b| a.analysis == b.analysis));
    if analyses.len() <= IN_DETAIL {
        return in_detail(&analyses);
    }
    let is_main =
        |claims: &&[ClaimResult]| builtin::RP_HEAPS.into_iter().any(|name| name == claims[0].analysis);
    let (main, others): (Vec<_>, Vec<_>) = analyses.into_iter().partition(is_main);
    let mut text = in_detail(&main);
    if !text.is_empty() {
        text.insert_str(0, &format!("{}\n", bold("The paper's amortized bounds for rank-pairing heaps")));
    }
    text + &in_brief(&others)
}
