//! An outcome for people: the bounds, then what was refuted, then a count of the rest.

use std::io::Write;

use anstyle::AnsiColor;

use super::table::{Table, bold, tinted};
use super::{count, number};
use crate::analysis::{Expected, Measure, builtin};
use crate::error::{Result, printable};
use crate::replay::outcome::{ClaimResult, Failure, Outcome, Place, Verdict};

/// The claims of the first table.
const HEADLINES: [(Measure, &str); 4] = [
    (Measure::InsertAmortized, "insert"),
    (Measure::DecreaseKeyAmortized, "decrease-key"),
    (Measure::DeleteMinAmortized, "delete-min"),
    (Measure::Disassembly, " disassembly"),
];

/// With more analyses than this, only the three of Section 3 get a row for each bound.
const IN_DETAIL: usize = 5;

fn verdict(claim: &ClaimResult) -> String {
    match claim.verdict {
        _ if claim.is_surprise() => tinted(AnsiColor::Red, "REFUTED"),
        Verdict::Refuted => tinted(AnsiColor::Yellow, "refuted (known)"),
        Verdict::Held | Verdict::Proved => tinted(AnsiColor::Green, claim.verdict.name()),
        Verdict::Unexercised | Verdict::Undecided => tinted(AnsiColor::Yellow, claim.verdict.name()),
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

/// A claim that was expected to hold and is refuted or undecided, in full.
fn write_trouble(out: &mut dyn Write, claim: &ClaimResult) -> Result<()> {
    writeln!(out, "{} {} {}", verdict(claim), claim.analysis, bold(&claim.id))?;
    if !claim.says.is_empty() {
        writeln!(out, "  {}", claim.says)?;
    }
    if let Some(proof) = &claim.proof {
        writeln!(out, "  for all n: {} ({})", proof.tight_text, proof.how)?;
        proof.cycle.iter().try_for_each(|step| writeln!(out, "    cycle: {step}"))?;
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
        let least = how
            .split(':')
            .next()
            .filter(|words| !in_full && claim.verdict == Verdict::Proved && words.starts_with("least"));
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

/// How many claims have each verdict.
fn tally(claims: &[ClaimResult]) -> String {
    let verdicts =
        [Verdict::Proved, Verdict::Held, Verdict::Refuted, Verdict::Undecided, Verdict::Unexercised];
    let counts =
        verdicts.map(|verdict| (claims.iter().filter(|claim| claim.verdict == verdict).count(), verdict));
    Vec::from_iter(
        counts.iter().filter(|(n, _)| *n > 0).map(|(n, verdict)| format!("{n} {}", verdict.name())),
    )
    .join(", ")
}

/// The main bounds: in detail for a few analyses, and a row each for the rest.
fn write_headlines(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let analyses = Vec::from_iter(outcome.claims.chunk_by(|a, b| a.analysis == b.analysis));
    let (mut rows, mut others) = (Vec::new(), None);
    for &claims in &analyses {
        let headlines = HEADLINES
            .map(|(measure, label)| Some((label, claims.iter().find(|claim| claim.id == measure.name())?)));
        if analyses.len() <= IN_DETAIL || builtin::RP_HEAPS.contains(&claims[0].analysis.as_str()) {
            rows.extend(headlines.into_iter().flatten());
            continue;
        }
        let cell = |headline: &Option<(_, &ClaimResult)>| match headline {
            Some((_, claim)) if claim.verdict < Verdict::Held || claim.verdict == Verdict::Refuted => {
                claim.verdict.name().to_owned()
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

/// Writes the summary; with `all`, every claim and every workload.
pub fn write(out: &mut dyn Write, outcome: &Outcome, all: bool) -> Result<()> {
    if all {
        writeln!(
            out,
            "{}",
            table(&Vec::from_iter(outcome.claims.iter().map(|claim| (claim.id.as_str(), claim))), true)
        )?;
    } else {
        write_headlines(out, outcome)?;
    }
    let unproved = |claim: &ClaimResult| claim.verdict == Verdict::Undecided && claim.proof.is_some();
    outcome
        .claims
        .iter()
        .filter(|claim| claim.is_surprise() || unproved(claim))
        .try_for_each(|claim| write_trouble(out, claim))?;

    let mut known: Vec<(&ClaimResult, usize)> = Vec::new();
    for claim in outcome
        .claims
        .iter()
        .filter(|claim| claim.verdict == Verdict::Refuted && claim.expected == Expected::Refuted)
    {
        match known.iter_mut().find(|(first, _)| first.id == claim.id) {
            Some((_, more)) => *more += 1,
            None => known.push((claim, 0)),
        }
    }
    if !known.is_empty() {
        writeln!(out, "{}", bold("Refuted, as recorded"))?;
        for (claim, more) in known {
            let others = if more == 0 { String::new() } else { format!(" and {more} more") };
            let id = tinted(AnsiColor::Yellow, &claim.id);
            writeln!(
                out,
                "{id} in {}{others}: stated {}, seen {}",
                claim.analysis,
                claim.bound,
                worst_seen(claim)
            )?;
            writeln!(out, "    {}", claim.says)?;
        }
        writeln!(out)?;
    }

    if all && !outcome.workloads.is_empty() {
        let mut table = Table::new(["workload", "operations", "nodes audited", "red or bad"]);
        for (family, census) in &outcome.workloads {
            let share = format!("{:.1}%", 100.0 * census.red_or_bad as f64 / census.nodes.max(1) as f64);
            table.row([printable(family), count(census.operations), count(census.nodes), share]);
        }
        writeln!(out, "{table}")?;
    }
    let hint = if all { "" } else { " (--all lists them)" };
    writeln!(out, "{} claims: {}{hint}.", outcome.claims.len(), tally(&outcome.claims))?;
    if !outcome.complete {
        writeln!(
            out,
            "{}: the run was cut short, so a counterexample may have been missed.",
            tinted(AnsiColor::Red, "INCOMPLETE")
        )?;
    }
    Ok(())
}
