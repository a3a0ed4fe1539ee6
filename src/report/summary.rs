//! An outcome for people: the distinct statements, the bounds, and then what is refuted or left open.

use std::collections::BTreeMap;
use std::io::Write;

use anstyle::AnsiColor;

use super::statements::{Group, Standing, tally};
use super::table::{Table, bold, tinted};
use super::{count, number, statements};
use crate::analysis::builtin;
use crate::claim::measure::Measure;
use crate::claim::shared::{DECREASE_KEY_AMORTIZED, DELETE_MIN_AMORTIZED, DISASSEMBLY, INSERT_AMORTIZED};
use crate::claim::statement::{ClaimKind, Expected, Verdict};
use crate::error::{Result, printable};
use crate::verdict::outcome::Outcome;
use crate::verdict::result::{ClaimResult, Failure, Place};

/// The claims of the first table.
const HEADLINES: [(Measure, &str); 4] = [
    (INSERT_AMORTIZED, "insert"),
    (DECREASE_KEY_AMORTIZED, "decrease-key"),
    (DELETE_MIN_AMORTIZED, "delete-min"),
    (DISASSEMBLY, " disassembly"),
];

/// With more analyses than this, only the main ones of each family get a row for each bound.
const IN_DETAIL: usize = 5;

fn verdict(claim: &ClaimResult) -> String {
    let standing = Standing::of(claim);
    match standing {
        Standing::Refuted if claim.is_surprise() => tinted(AnsiColor::Red, "REFUTED"),
        Standing::Refuted => tinted(AnsiColor::Yellow, "refuted (known)"),
        Standing::Held | Standing::Proved => tinted(AnsiColor::Green, standing.name()),
        Standing::ByConstruction => standing.name().to_owned(),
        Standing::Unexercised | Standing::Undecided | Standing::HeldWithoutProof => {
            tinted(AnsiColor::Yellow, standing.name())
        }
    }
}

/// Why a claim cannot be checked, and what the prover found: a line each.
pub fn reasons(claim: &ClaimResult) -> Vec<String> {
    let mut lines = Vec::from_iter(claim.why.clone());
    if let Some(proof) = &claim.proof {
        lines.push(format!("for all n: {} ({})", proof.tight_text, proof.how));
        lines.extend(proof.cycle.iter().map(|step| format!("  cycle: {step}")));
    }
    lines
}

/// Whether it is refuted, but by an argument or a family of heaps with no trace to show.
pub fn is_refuted_without_trace(claim: &ClaimResult) -> bool {
    claim.verdict == Verdict::Refuted && claim.violation.is_none()
}

/// The largest left side or, once it is broken, the furthest beyond the bound; with the bound there if that varies.
pub fn worst_seen(claim: &ClaimResult) -> String {
    let varies = claim.bound.contains(char::is_alphabetic) && claim.bound != "arises";
    let worst = if claim.verdict == Verdict::Refuted { &claim.tightest } else { &claim.worst_at };
    match worst {
        Some(Place { mark, .. }) if varies => {
            format!("{} (bound {})", number(mark.value), number(mark.bound))
        }
        Some(Place { mark, .. }) => number(mark.value),
        None => "-".to_owned(),
    }
}

fn place(place: &Place) -> String {
    match place.mark.line {
        Some(line) => format!("{}:{line}", printable(&place.workload)),
        None => format!("operation {} of `{}`", place.mark.operation, printable(&place.workload)),
    }
}

/// A claim that is refuted against expectation, or undecided, in full.
fn write_trouble(out: &mut dyn Write, claim: &ClaimResult) -> Result<()> {
    writeln!(out, "{} {} {}", verdict(claim), claim.analysis, bold(&claim.id))?;
    if !claim.says.is_empty() {
        writeln!(out, "  {}", claim.says)?;
    }
    for line in reasons(claim) {
        writeln!(out, "  {line}")?;
    }
    claim.violation.iter().try_for_each(|failure| write_failure(out, failure))?;
    Ok(writeln!(out)?)
}

fn write_failure(out: &mut dyn Write, failure: &Failure) -> Result<()> {
    let mark = failure.place.mark;
    writeln!(
        out,
        "  the value is {} and the bound {}, at {}",
        number(mark.value),
        number(mark.bound),
        place(&failure.place)
    )?;
    if let Some(n) = &failure.numbers {
        let cost = number(n.cost);
        let before = number(n.potential_before);
        let after = number(n.potential_after);
        let amortized = number(n.amortized);
        let bound = n.amortized_bound.map_or("none".to_owned(), number);
        let op = format!("{} (n = {})", n.op, n.n);
        writeln!(
            out,
            "  {op}: cost {cost}, potential {before} -> {after}, amortized {amortized}, bound {bound}"
        )?;
    }
    if let Some(detail) = &failure.detail {
        writeln!(out, "  {}", printable(detail))?;
    }
    for line in failure.drawing.iter().flat_map(|drawing| drawing.lines()) {
        writeln!(out, "  {}", printable(line))?;
    }
    if let (Some(trace), Some(replay)) = (&failure.trace, &failure.replay) {
        let length = trace.lines().filter(|line| !line.starts_with('#')).count();
        writeln!(out, "  shrunk to {length} operations: {}", printable(replay))?;
    }
    Ok(())
}

/// How much a table says of each claim.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Short,
    Full,
}

/// A verdict and, if a proved bound is known to be the least, those words without their reason.
fn short_verdict(claim: &ClaimResult) -> String {
    let proof = claim.proof.as_ref().filter(|_| Standing::of(claim) == Standing::Proved);
    match proof.and_then(|proof| proof.how.split(':').next()) {
        Some(words) if words.starts_with("least") => format!("{}, {words}", verdict(claim)),
        _ => verdict(claim),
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
fn table(rows: &[(&str, &ClaimResult)], detail: Detail) -> Table {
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

/// A bound in one cell: the bound itself if it stands, and otherwise what became of it.
fn bound_or_standing(claim: Option<&ClaimResult>) -> String {
    match claim {
        None => "-".to_owned(),
        Some(claim) if matches!(claim.verdict, Verdict::Held | Verdict::Proved) && !claim.is_undecided() => {
            claim.bound.clone()
        }
        Some(claim) => Standing::of(claim).name().to_owned(),
    }
}

/// The main bounds: in detail for a few analyses, and a row each for the rest.
fn write_headlines(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let analyses = Vec::from_iter(outcome.claims.chunk_by(|a, b| a.analysis == b.analysis));
    let main_analyses = Vec::from_iter(builtin::main_names());
    let mut detailed = Vec::new();
    let mut others = None;
    for &claims in &analyses {
        let name = &claims[0].analysis;
        let claim_on = |measure: Measure| claims.iter().find(|claim| claim.id == measure.name);
        if analyses.len() <= IN_DETAIL || main_analyses.contains(&name.as_str()) {
            detailed
                .extend(HEADLINES.iter().filter_map(|&(measure, label)| Some((label, claim_on(measure)?))));
            continue;
        }
        let titles = ["other analyses", "insert", "decrease-key", "delete-min", "claims"];
        others.get_or_insert_with(|| Table::new(titles)).row([
            name.clone(),
            bound_or_standing(claim_on(INSERT_AMORTIZED)),
            bound_or_standing(claim_on(DECREASE_KEY_AMORTIZED)),
            bound_or_standing(claim_on(DELETE_MIN_AMORTIZED)),
            tally(claims),
        ]);
    }
    if !detailed.is_empty() {
        writeln!(out, "{}", table(&detailed, Detail::Short))?;
    }
    if let Some(others) = others {
        writeln!(out, "{others}")?;
    }
    Ok(())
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

/// The refutations that the analyses predict, under headings that keep the paper's remarks apart.
fn write_known_refutations(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let mut groups: BTreeMap<Group, Vec<&ClaimResult>> = BTreeMap::new();
    for claim in &outcome.claims {
        if claim.verdict == Verdict::Refuted && claim.expected == Expected::Refuted {
            groups.entry(Group::of(claim)).or_default().push(claim);
        }
    }
    for (group, mut claims) in groups {
        let what = match group {
            Group::Of(ClaimKind::Remark) => "side remarks read literally, on which no bound rests",
            Group::Of(ClaimKind::Implementation) => "statements that the paper does not make",
            _ => group.title(),
        };
        writeln!(out, "{}", bold(&format!("Refuted, as recorded: {what}")))?;
        while let Some(&first) = claims.first() {
            let before = claims.len();
            claims.retain(|claim| claim.id != first.id || claim.bound != first.bound);
            let repeats = before - claims.len() - 1;
            write_known_refutation(out, first, repeats)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// One predicted refutation, which `repeats` more analyses share.
fn write_known_refutation(out: &mut dyn Write, claim: &ClaimResult, repeats: usize) -> Result<()> {
    let others = if repeats == 0 { String::new() } else { format!(" and {repeats} more") };
    let id = tinted(AnsiColor::Yellow, &claim.id);
    write!(out, "{id} in {}{others}: stated {}", claim.analysis, claim.bound)?;
    if is_refuted_without_trace(claim) {
        writeln!(out)?;
        for line in reasons(claim) {
            writeln!(out, "    {line}")?;
        }
    } else {
        writeln!(out, ", seen {}", worst_seen(claim))?;
    }
    Ok(writeln!(out, "    {}", claim.says)?)
}

/// Writes the summary; with `all`, every claim and every workload.
pub fn write(out: &mut dyn Write, outcome: &Outcome, all: bool) -> Result<()> {
    write_overview(out, outcome)?;
    if all {
        write_every_claim(out, outcome)?;
    } else {
        write_headlines(out, outcome)?;
    }
    for claim in &outcome.claims {
        // A search that is cut short leaves every claim undecided for one reason, which is given at the end.
        let has_own_reason = claim.why.is_some() || claim.proof.is_some();
        if claim.is_surprise() || (claim.is_undecided() && has_own_reason) {
            write_trouble(out, claim)?;
        }
    }
    write_known_refutations(out, outcome)?;

    if all && !outcome.workloads.is_empty() {
        let mut table = Table::new(["workload", "operations", "nodes audited", "costly nodes"]);
        for (workload, census) in &outcome.workloads {
            let share = format!("{:.1}%", 100.0 * census.red_or_bad as f64 / census.nodes.max(1) as f64);
            table.row([printable(workload), count(census.operations), count(census.nodes), share]);
        }
        writeln!(out, "{table}")?;
    }
    if !outcome.claims.is_empty() {
        let hint = if all { "" } else { " (--all lists them)" };
        let total = outcome.claims.len();
        writeln!(out, "Counting each analysis apart, {total} claims: {}{hint}.", tally(&outcome.claims))?;
    }
    if !outcome.complete {
        writeln!(
            out,
            "{}: the run was cut short, so a counterexample may have been missed.",
            tinted(AnsiColor::Red, "INCOMPLETE")
        )?;
    }
    Ok(())
}
