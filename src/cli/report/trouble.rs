//! What is refuted or left open, for people: what happened, where, and how to see it again.

use std::collections::BTreeMap;
use std::io::Write;

use anstyle::AnsiColor;

use super::statements::{Group, Standing};
use super::table::{bold, tinted};
use crate::accountant::claims::statement::{ClaimKind, Expected, Verdict};
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{Breach, ClaimResult, Place, RelationKind};
use crate::error::{Result, printable};
use crate::words::{counted, number, paragraph};

/// A claim's verdict, in its colour.
pub fn verdict(claim: &ClaimResult) -> String {
    let standing = Standing::of(claim);
    match standing {
        Standing::Refuted if claim.is_surprise() => tinted(AnsiColor::Red, "REFUTED"),
        Standing::Refuted => tinted(AnsiColor::Yellow, "fails, as expected"),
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

fn place(place: &Place) -> String {
    match place.mark.line {
        Some(line) => format!("{}:{line}", printable(&place.workload)),
        None => format!("operation {} of `{}`", place.mark.operation, printable(&place.workload)),
    }
}

/// What broke a claim: the auditor's words if there are any, and else what was measured against what was claimed.
fn what_happened(claim: &ClaimResult, failure: &Breach) -> String {
    if let Some(detail) = &failure.detail {
        return printable(detail);
    }
    let mark = failure.place.mark;
    let measured = claim.measure.map_or("its measure", |measure| measure.what);
    let relation = if claim.relation == Some(RelationKind::Exactly) { "exactly" } else { "at most" };
    format!("{measured} came to {}, where the claim is {relation} {}", number(mark.value), number(mark.bound))
}

fn write_reasons(out: &mut dyn Write, claim: &ClaimResult, indent: usize) -> Result<()> {
    for line in reasons(claim) {
        let own_indent = line.len() - line.trim_start().len();
        write!(out, "{}", paragraph(line.trim_start(), indent + own_indent))?;
    }
    Ok(())
}

/// A claim that is refuted against expectation, or undecided, in full.
fn write_claim(out: &mut dyn Write, claim: &ClaimResult) -> Result<()> {
    writeln!(out, "{} {} {}", verdict(claim), claim.analysis, bold(&claim.id))?;
    if !claim.says.is_empty() {
        write!(out, "{}", paragraph(&format!("The claim: {}", claim.says), 2))?;
    }
    write_reasons(out, claim, 2)?;
    claim.violation.iter().try_for_each(|failure| write_failure(out, claim, failure))?;
    Ok(writeln!(out)?)
}

fn write_failure(out: &mut dyn Write, claim: &ClaimResult, failure: &Breach) -> Result<()> {
    write!(out, "{}", paragraph(&format!("What happened: {}.", what_happened(claim, failure)), 2))?;
    write_evidence(out, failure)
}

/// Where a claim broke, with the numbers, the drawing and the command that shows it again.
pub fn write_evidence(out: &mut dyn Write, failure: &Breach) -> Result<()> {
    writeln!(out, "  Where: {}", place(&failure.place))?;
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
    for line in failure.drawing.iter().flat_map(|drawing| drawing.lines()) {
        writeln!(out, "  {}", printable(line))?;
    }
    if let (Some(trace), Some(replay)) = (&failure.trace, &failure.replay) {
        let length = trace.lines().filter(|line| !line.starts_with('#')).count();
        writeln!(out, "  shrunk to {length} operations: {}", printable(replay))?;
    }
    Ok(())
}

/// Each claim that has failed or is undecided. Many that are undecided for one reason are given together.
pub fn write_unexpected(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    // A search that is cut short leaves every claim undecided for one reason, which the last line gives.
    let is_open =
        |claim: &ClaimResult| claim.is_undecided() && (claim.why.is_some() || claim.proof.is_some());
    let troubled =
        Vec::from_iter(outcome.claims.iter().filter(|claim| claim.is_surprise() || is_open(claim)));
    for alike in troubled.chunk_by(|a, b| a.analysis == b.analysis && a.why.is_some() && a.why == b.why) {
        let [first, _, ..] = alike else {
            write_claim(out, alike[0])?;
            continue;
        };
        let ids = Vec::from_iter(alike.iter().map(|claim| claim.id.as_str())).join(", ");
        writeln!(out, "{} {}: {} claims", verdict(first), first.analysis, alike.len())?;
        write!(out, "{}", paragraph(&ids, 2))?;
        write!(out, "{}", paragraph(&format!("For each: {}.", reasons(first).join("; ")), 2))?;
        writeln!(out)?;
    }
    Ok(())
}

fn expected_refutations(outcome: &Outcome) -> impl Iterator<Item = &ClaimResult> {
    outcome
        .claims
        .iter()
        .filter(|claim| claim.verdict == Verdict::Refuted && claim.expected == Expected::Refuted)
}

/// One line that counts the refutations that the analyses predict, if there are any.
pub fn count_expected(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let remarks = expected_refutations(outcome).filter(|claim| claim.kind == Some(ClaimKind::Remark));
    let remarks = std::collections::BTreeSet::from_iter(remarks.map(|claim| &claim.id)).len() as u64;
    let against = match remarks {
        0 => String::new(),
        _ => format!("; they include {} read literally", counted(remarks, "side remark")),
    };
    match expected_refutations(outcome).count() as u64 {
        0 => Ok(()),
        all => Ok(writeln!(
            out,
            "{} came out as expected{against} (see --all).",
            counted(all, "counterexample")
        )?),
    }
}

/// Writes the predicted refutations, under headings that keep the paper's remarks apart.
pub fn write_expected(out: &mut dyn Write, outcome: &Outcome) -> Result<()> {
    let mut groups: BTreeMap<Group, Vec<&ClaimResult>> = BTreeMap::new();
    for claim in expected_refutations(outcome) {
        groups.entry(Group::of(claim)).or_default().push(claim);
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
    writeln!(out, "{} in {}{others}", tinted(AnsiColor::Yellow, &claim.id), claim.analysis)?;
    if !claim.says.is_empty() {
        write!(out, "{}", paragraph(&format!("The claim: {}", claim.says), 4))?;
    }
    match &claim.violation {
        Some(failure) => Ok(write!(
            out,
            "{}",
            paragraph(&format!("What happened: {}.", what_happened(claim, failure)), 4)
        )?),
        None => write_reasons(out, claim, 4),
    }
}
