//! An outcome for people: the bounds, then what was refuted, then a count of the rest.

use std::io::Write;

use anstyle::AnsiColor;

use super::table::{Table, bold, tinted};
use super::{count, number};
use crate::analysis::{Expected, Measure};
use crate::error::{Result, printable};
use crate::replay::outcome::{ClaimResult, Failure, Outcome, Place, Verdict};

/// The claims of the first table.
const HEADLINES: [Measure; 3] =
    [Measure::InsertAmortized, Measure::DecreaseKeyAmortized, Measure::DeleteMinAmortized];

fn is_headline(claim: &ClaimResult) -> bool {
    HEADLINES.iter().any(|measure| measure.name() == claim.id)
}

fn verdict(claim: &ClaimResult) -> String {
    match claim.verdict {
        _ if claim.is_surprise() => tinted(AnsiColor::Red, "REFUTED"),
        Verdict::Refuted => tinted(AnsiColor::Yellow, "refuted (known)"),
        Verdict::Held | Verdict::Proved => tinted(AnsiColor::Green, claim.verdict.name()),
        Verdict::Unexercised => tinted(AnsiColor::Yellow, claim.verdict.name()),
    }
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

/// One violation in full.
pub fn write_failure(out: &mut dyn Write, claim: &ClaimResult, failure: &Failure) -> Result<()> {
    let mark = failure.place.mark;
    writeln!(out, "{} {} {}", verdict(claim), claim.analysis, bold(&claim.id))?;
    if !claim.says.is_empty() {
        writeln!(out, "  {}", claim.says)?;
    }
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
    if let (Some(trace), Some(replay)) = (&failure.trace, &failure.replay) {
        let length = trace.lines().filter(|line| !line.starts_with('#')).count();
        writeln!(out, "  shrunk to {length} operations: {replay}")?;
    }
    Ok(())
}

fn table<'a>(claims: impl Iterator<Item = &'a ClaimResult>, in_full: bool) -> Table {
    let (second, columns) = if in_full { ("claim", 7) } else { ("amortized", 5) };
    let mut table = Table::new(
        &["analysis", second, "bound", "worst seen", "verdict", "least slack", "checked"][..columns],
    );
    let mut last = "";
    for claim in claims {
        let analysis =
            if std::mem::replace(&mut last, &claim.analysis) == claim.analysis { "" } else { last };
        let id = if in_full { &claim.id } else { claim.id.trim_end_matches(".amortized") };
        let (bound, checked) = (claim.bound.clone(), count(claim.checked));
        let slack = claim.tightest.as_ref().map_or("-".to_owned(), |place| number(place.mark.slack()));
        let cells =
            [analysis.to_owned(), id.to_owned(), bound, worst_seen(claim), verdict(claim), slack, checked];
        table.row(cells.into_iter().take(columns));
    }
    table
}

/// Writes the summary; with `all`, every claim and every workload.
pub fn write(out: &mut dyn Write, outcome: &Outcome, all: bool) -> Result<()> {
    writeln!(out, "{}", table(outcome.claims.iter().filter(|claim| all || is_headline(claim)), all))?;

    for claim in outcome.claims.iter().filter(|claim| claim.is_surprise()) {
        claim.violation.iter().try_for_each(|failure| write_failure(out, claim, failure))?;
        writeln!(out)?;
    }
    let known =
        |claim: &&ClaimResult| claim.verdict == Verdict::Refuted && claim.expected == Expected::Refuted;
    if outcome.claims.iter().any(|claim| known(&claim)) {
        let mut table = Table::new(["refuted, as recorded", "claim", "bound", "worst seen"]);
        for claim in outcome.claims.iter().filter(known) {
            table.row([claim.analysis.clone(), claim.id.clone(), claim.bound.clone(), worst_seen(claim)]);
        }
        writeln!(out, "{table}")?;
    }

    if all && !outcome.workloads.is_empty() {
        let mut table = Table::new(["workload", "operations", "nodes audited", "red or bad"]);
        for (family, census) in &outcome.workloads {
            let share = format!("{:.1}%", 100.0 * census.red_or_bad as f64 / census.nodes.max(1) as f64);
            table.row([printable(family), count(census.operations), count(census.nodes), share]);
        }
        writeln!(out, "{table}")?;
    }
    let verdicts = [Verdict::Proved, Verdict::Held, Verdict::Refuted, Verdict::Unexercised];
    let tallies = verdicts
        .map(|verdict| (outcome.claims.iter().filter(|claim| claim.verdict == verdict).count(), verdict));
    let tallies =
        tallies.iter().filter(|(n, _)| *n > 0).map(|(n, verdict)| format!("{n} {}", verdict.name()));
    let hint = if all { "" } else { " (--all lists them)" };
    writeln!(out, "{} claims: {}{hint}.", outcome.claims.len(), Vec::from_iter(tallies).join(", "))?;
    Ok(())
}
