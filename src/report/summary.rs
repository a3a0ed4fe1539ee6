//! An outcome for people: the distinct statements, the bounds, and then what is refuted or left open.

use std::collections::BTreeMap;
use std::io::Write;

use anstyle::AnsiColor;

use super::statements::{Group, Standing, tally};
use super::table::{Table, bold, tinted};
use super::{count, number, statements};
use crate::claim::measure::Measure;
use crate::claim::shared::{DECREASE_KEY_AMORTIZED, DELETE_MIN_AMORTIZED, DISASSEMBLY, INSERT_AMORTIZED};
use crate::claim::statement::{ClaimKind, Expected, Verdict};
use crate::error::{Result, printable};
use crate::family::rank_pairing::RP_HEAPS;
use crate::verdict::outcome::Outcome;
use crate::verdict::result::{ClaimResult, Failure, Place};

/// The claims of the first table.
const HEADLINES: [(Measure, &str); 4] = [
    (INSERT_AMORTIZED, "insert"),
    (DECREASE_KEY_AMORTIZED, "decrease-key"),
    (DELETE_MIN_AMORTIZED, "delete-min"),
    (DISASSEMBLY, " disassembly"),
];

/// With more analyses than this, only the three of Section 3 get a row for each bound.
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
    match if claim.verdict == Verdict::Refuted { &claim.tightest } else { &claim.worst_at } {
        Some(Place { mark, .. }) if varies => {
            format!("{} against {}", number(mark.value), number(mark.bound))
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
    writeln!(out, "  {} against {}, at {}", number(mark.value), number(mark.bound), place(&failure.place))?;
    if let Some(n) = &failure.numbers {
        let [cost, before, after, amortized] =
            [n.cost, n.potential_before, n.potential_after, n.amortized].map(number);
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

/// A row for each claim, under its label.
fn table(rows: &[(&str, &ClaimResult)], in_full: bool) -> Table {
    let proved = rows.iter().any(|(_, claim)| claim.proof.is_some());
    let shown = [true, true, true, proved, true, true, in_full, in_full, in_full && proved];
    let titles = [
        "analysis",
        "claim",
        "stated bound",
        "proved bound",
        "worst seen",
        "verdict",
        "least slack",
        "checked",
        "the proved bound is",
    ];
    let mut table =
        Table::new(titles.into_iter().zip(shown).filter_map(|(title, shown)| shown.then_some(title)));
    let mut last = "";
    for &(label, claim) in rows {
        let analysis =
            if std::mem::replace(&mut last, &claim.analysis) == claim.analysis { "" } else { last };
        let (tight, how) = claim.proof.clone().map(|proof| (proof.tight_text, proof.how)).unwrap_or_default();
        // The short table has no room to say how a bound is known to be the least.
        let least = how.split(':').next().filter(|words| {
            !in_full && Standing::of(claim) == Standing::Proved && words.starts_with("least")
        });
        let judged = verdict(claim) + &least.map(|least| format!(", {least}")).unwrap_or_default();
        let slack = claim.tightest.as_ref().map_or("-".to_owned(), |place| number(place.mark.slack()));
        let cells = [
            analysis.into(),
            label.into(),
            claim.bound.clone(),
            tight,
            worst_seen(claim),
            judged,
            slack,
            count(claim.checked),
            how,
        ];
        table.row(cells.into_iter().zip(shown).filter_map(|(cell, shown)| shown.then_some(cell)));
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

/// The main bounds: in detail for a few analyses, and a row each for the rest.
fn write_headlines(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let analyses = Vec::from_iter(outcome.claims.chunk_by(|a, b| a.analysis == b.analysis));
    let (mut rows, mut others) = (Vec::new(), None);
    for &claims in &analyses {
        let headlines = HEADLINES
            .map(|(measure, label)| Some((label, claims.iter().find(|claim| claim.id == measure.name)?)));
        if analyses.len() <= IN_DETAIL || RP_HEAPS.contains(&claims[0].analysis.as_str()) {
            rows.extend(headlines.into_iter().flatten());
            continue;
        }
        let cell = |headline: &Option<(_, &ClaimResult)>| match headline {
            Some((_, claim))
                if !matches!(claim.verdict, Verdict::Held | Verdict::Proved) || claim.is_undecided() =>
            {
                Standing::of(claim).name().to_owned()
            }
            Some((_, claim)) => claim.bound.clone(),
            None => "-".to_owned(),
        };
        let cells = [claims[0].analysis.clone()]
            .into_iter()
            .chain(headlines[..3].iter().map(cell))
            .chain([tally(claims)]);
        others
            .get_or_insert_with(|| {
                Table::new(["other analyses", "insert", "decrease-key", "delete-min", "claims"])
            })
            .row(cells);
    }
    if !rows.is_empty() {
        writeln!(out, "{}", table(&rows, false))?;
    }
    Ok(others.iter().try_for_each(|others| writeln!(out, "{others}"))?)
}

/// Every claim, in a table for each group.
fn write_every_claim(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let mut groups: BTreeMap<Group, Vec<_>> = BTreeMap::new();
    for claim in &outcome.claims {
        groups.entry(Group::of(claim)).or_default().push((claim.id.as_str(), claim));
    }
    for (group, rows) in groups {
        writeln!(out, "{}\n{}", bold(&format!("{}:", group.title())), table(&rows, true))?;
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
        let mut table = Table::new(["workload", "operations", "nodes audited", "red or bad"]);
        for (family, census) in &outcome.workloads {
            let share = format!("{:.1}%", 100.0 * census.red_or_bad as f64 / census.nodes.max(1) as f64);
            table.row([printable(family), count(census.operations), count(census.nodes), share]);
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
