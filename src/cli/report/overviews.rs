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

/// The table of the main bounds of every analysis, however many there are.
pub fn in_detail_of(outcome: &Outcome) -> String {
    in_detail(&Vec::from_iter(outcome.claims.chunk_by(|a, b| a.analysis == b.analysis)))
}

/// The claims of an analysis on an insert, a key decrease and a delete-min.
fn three_bounds(claims: &[ClaimResult]) -> [Option<&ClaimResult>; 3] {
    [INSERT_AMORTIZED, DECREASE_KEY_AMORTIZED, DELETE_MIN_AMORTIZED].map(|of| claim_on(claims, of))
}

fn is_meant_to_fail(claim: &ClaimResult) -> bool {
    claim.expected == Expected::Refuted
}

/// A row for each of these analyses that has bounds, with the least that is known of any of them.
fn in_brief(analyses: &[&[ClaimResult]]) -> String {
    let mut table = Table::new(["other heaps", "insert", "decrease-key", "delete-min", "verdict"]);
    for claims in analyses {
        let bounds = three_bounds(claims);
        let weakest = bounds.into_iter().flatten().max_by_key(|claim| match Standing::of(claim) {
            Standing::ByConstruction => 0,
            Standing::Proved => 1,
            Standing::Held => 2,
            Standing::Unexercised | Standing::HeldWithoutProof | Standing::Undecided => 3,
            Standing::Refuted => 4,
        });
        if let Some(weakest) = weakest {
            let cells = bounds.map(|claim| claim.map_or("-".to_owned(), |claim| claim.bound.clone()));
            table.row([weakest.analysis.clone()].into_iter().chain(cells).chain([verdict(weakest)]));
        }
    }
    format!("{table}\n")
}

/// A row for each main bound that one of these analyses expects to fail. Their other bounds wait behind `--all`.
fn bounds_that_are_lost(analyses: &[&[ClaimResult]]) -> String {
    let mut table = Table::new(["heaps that lose a bound", "operation", "bound", "verdict"]);
    let headlines = analyses.iter().copied().flat_map(headlines_in);
    for (label, claim) in
        headlines.filter(|(_, claim)| is_meant_to_fail(claim) && claim.id != DISASSEMBLY.name)
    {
        table.row([claim.analysis.clone(), label.to_owned(), claim.bound.clone(), verdict(claim)]);
    }
    if analyses.is_empty() { String::new() } else { format!("{table}\n") }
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
    let loses_a_bound =
        |claims: &&[ClaimResult]| three_bounds(claims).into_iter().flatten().any(is_meant_to_fail);
    let (losing, keeping): (Vec<_>, Vec<_>) = others.into_iter().partition(loses_a_bound);
    text + &in_brief(&keeping) + &bounds_that_are_lost(&losing)
}
