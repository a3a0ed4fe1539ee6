//! An outcome for people: its main bounds and what went wrong, or else every claim.

use std::collections::BTreeMap;
use std::io::Write;

use super::statements::{Group, Standing, tally};
use super::table::{Table, bold};
use super::trouble::verdict;
use super::{count, number, statements, trouble};
use crate::accountant::claims::statement::Verdict;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Place, Tightness};
use crate::error::{Result, printable};
use crate::words::told_apart;

/// The largest left side or, once it is broken, the furthest beyond the bound; with the bound there if that varies.
pub fn worst_seen(claim: &ClaimResult) -> String {
    let varies = claim.bound_varies;
    let worst = if claim.verdict == Verdict::Refuted { &claim.tightest } else { &claim.worst_at };
    match worst {
        Some(Place { mark, .. }) if claim.verdict == Verdict::Refuted && mark.value != mark.bound => {
            let (value, bound) = told_apart(mark.value, mark.bound);
            if varies { format!("{value} (bound {bound})") } else { value }
        }
        Some(Place { mark, .. }) if varies => {
            format!("{} (bound {})", number(mark.value), number(mark.bound))
        }
        Some(Place { mark, .. }) => number(mark.value),
        None => "-".to_owned(),
    }
}

/// How much a table says of each claim.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Its bound, its worst value and its verdict.
    Short,
    /// Also how often it was checked, and how tight it is.
    Full,
}

/// A verdict and, if a proved bound is known to be the least, those words without their reason.
fn short_verdict(claim: &ClaimResult) -> String {
    let proof = claim.proof.as_ref().filter(|_| Standing::of(claim) == Standing::Proved);
    match proof.and_then(|proof| proof.tightness) {
        Some(Tightness::Least) => format!("{}, least", verdict(claim)),
        Some(Tightness::LeastSlope) => format!("{}, least slope", verdict(claim)),
        Some(Tightness::UpperBound) | None => verdict(claim),
    }
}

/// A column's title, and how it gets its cell from a claim.
type Column = (&'static str, fn(&ClaimResult) -> String);

/// The columns that follow the analysis and the claim's label.
fn columns(rows: &[(&str, &ClaimResult)], detail: Detail) -> Vec<Column> {
    let any_proof = rows.iter().any(|(_, claim)| claim.proof.is_some());
    let mut columns: Vec<Column> = vec![("stated bound", |claim| claim.bound.clone())];
    if any_proof {
        columns.push(("proved bound", |claim| {
            claim.proof.iter().map(|proof| proof.tight_text.as_str()).collect()
        }));
    }
    columns.push(("worst seen", worst_seen));
    if detail == Detail::Short {
        columns.push(("verdict", short_verdict));
        return columns;
    }
    columns.push(("verdict", verdict));
    columns.push(("least slack", |claim| {
        claim.tightest.as_ref().map_or("-".to_owned(), |place| number(place.mark.slack()))
    }));
    columns.push(("checked", |claim| count(claim.checked)));
    if any_proof {
        columns.push(("the proved bound is", |claim| {
            claim.proof.iter().map(|proof| proof.how.as_str()).collect()
        }));
    }
    columns
}

/// A row for each claim, under its label.
pub fn table(rows: &[(&str, &ClaimResult)], detail: Detail) -> Table {
    let columns = columns(rows, detail);
    let mut table =
        Table::new(["analysis", "claim"].into_iter().chain(columns.iter().map(|&(title, _)| title)));
    let mut analysis_above = "";
    for &(label, claim) in rows {
        // An analysis is named only in its first row.
        let analysis = if claim.analysis == analysis_above { "" } else { claim.analysis.as_str() };
        analysis_above = &claim.analysis;
        let cells = columns.iter().map(|(_, cell)| cell(claim));
        table.row([analysis.to_owned(), label.to_owned()].into_iter().chain(cells));
    }
    table
}

/// The counts of distinct statements.
fn write_overview(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    for part in statements::overview(&outcome.claims) {
        writeln!(out, "{}", bold(&part.heading))?;
        for [title, count, standings] in part.rows {
            writeln!(out, "  {title:<21} {count:>4}  {standings}")?;
        }
    }
    Ok(writeln!(out)?)
}

/// Every claim, in a table for each group.
fn write_every_claim(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let mut groups: BTreeMap<Group, Vec<_>> = BTreeMap::new();
    for claim in &outcome.claims {
        groups.entry(Group::of(claim)).or_default().push((claim.id.as_str(), claim));
    }
    for (group, rows) in groups {
        writeln!(out, "{}\n{}", bold(&format!("{}:", group.title())), table(&rows, Detail::Full))?;
    }
    Ok(())
}

/// What each kind of workload ran and audited.
fn write_workloads(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let mut table = Table::new(["workload", "operations", "nodes audited", "costly nodes"]);
    for (workload, census) in &outcome.workloads {
        let share = format!("{:.1}%", 100.0 * census.red_or_bad as f64 / census.nodes.max(1) as f64);
        table.row([printable(workload), count(census.operations), count(census.nodes), share]);
    }
    Ok(writeln!(out, "{table}")?)
}

/// Writes a command's own overview, what went wrong, and a count of the expected refutations.
pub fn write_short(out: &mut dyn Write, outcome: &Outcome, overview: &str) -> Result<()> {
    write!(out, "{overview}")?;
    trouble::write_unexpected(out, outcome)?;
    trouble::count_expected(out, outcome)
}

/// Writes the counts of statements, every claim, every refutation and every workload.
pub fn write_all(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    write_overview(out, outcome)?;
    write_every_claim(out, outcome)?;
    trouble::write_unexpected(out, outcome)?;
    trouble::write_expected(out, outcome)?;
    if !outcome.workloads.is_empty() {
        write_workloads(out, outcome)?;
    }
    if !outcome.claims.is_empty() {
        let total = outcome.claims.len();
        writeln!(out, "Counting each analysis apart, {total} claims: {}.", tally(&outcome.claims))?;
    }
    Ok(())
}
