//! The page of a campaign: a row for each claim, and a trace to step through for those that have one.
//!
//! A row's trace is the one on which the campaign saw the claim's worst value, if the claim bounds an operation and
//! that trace can be made again. Otherwise it is a short witness, and the row says so if that has a smaller value.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::page::{BUDGET, page};
use super::story::{ReportCommand, Story, Windows};
use super::survey::{Highlight, Landmark, Survey};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::statement::ClaimKind;
use crate::check::replay::machine::Machine;
use crate::check::shell::{analysis_option, witness_command};
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Place};
use crate::cli::report::statements::{Group, Standing};
use crate::cli::report::{statements, summary, trouble};
use crate::error::Result;
use crate::trace::formats::text;
use crate::trace::{Op, Take};
use crate::words::{number, rounded};

/// The stretches of a trace's chart. The page has many traces, so each chart is coarse.
const STRETCHES: usize = 60;

/// Where the traces of a campaign's page come from.
pub struct TraceSources<'a> {
    /// The text of a claim's short witness, if it has one.
    pub witness: &'a (dyn Fn(&ClaimResult) -> Option<String> + Sync),
    /// The operations of a run up to a place in it, if they can be made again.
    pub workload: &'a (dyn Fn(&Place) -> Option<Vec<Op>> + Sync),
}

/// What tells one trace of the page from another.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum TraceOrigin {
    /// A witness, by its text.
    Witness(String),
    /// The start of a campaign's run, by the job and the last operation.
    Workload { job: u64, operation: u64 },
}

/// A trace that has been drawn for the rows that share it.
struct DrawnTrace {
    story: Story,
    /// Each row whose claim arises in the trace, with that claim's value there.
    rows: Vec<(usize, f64)>,
}

/// Draws the operations of a trace at which the claims of these rows fail, or else have their largest values.
fn draw_trace(
    analysis: &Analysis,
    title: &str,
    command: &str,
    ops: &[Op],
    rows: &[(usize, &ClaimResult)],
) -> Result<DrawnTrace> {
    let replay = |take: Take<'_>| (1..).zip(ops).try_for_each(|(line, op)| take(line, op.clone()));
    let mut machine = Machine::new(analysis, Survey::AUDITING);
    let mut survey = Survey::of(&mut machine, STRETCHES, replay)?;
    survey.landmarks.clear();
    let mut shown = Vec::new();
    for &(row, result) in rows {
        let Some((claim, _)) = analysis.claim(&result.id) else { continue };
        let seen = machine.accountant().claim_checker().tally(claim);
        let Some(mark) = seen.violation.or(seen.worst) else { continue };
        let held = seen.violation.is_none();
        let why = format!("{} {}", if held { "largest" } else { "refutes" }, result.id);
        survey.landmarks.push(Landmark::of_claim(mark.operation, why, &result.id));
        survey.highlights.push(Highlight { claim, mark, held });
        shown.push((row, mark.value));
    }
    survey.landmarks.push(Landmark::at(survey.length, "the last operation"));

    let centres = Vec::from_iter(survey.landmarks.iter().map(|landmark| landmark.operation));
    let width = match survey.length {
        short @ ..=12 => short,
        13..=200 => 2,
        _ => 0,
    };
    let windows = Windows { centres: &centres, wanted: &[], widths: &[width], budget: BUDGET };
    let command = format!("{command} | rpcheck report - {}", analysis_option(analysis.source()));
    let outline = Story::outline(title, ReportCommand { command, needs_pipe: false }, analysis, &survey);
    Ok(DrawnTrace { story: outline.drawn(analysis, &replay, windows)?, rows: shown })
}

/// Draws the trace that `origin_of` gives for each row. Rows with the same trace share it.
fn draw_traces(
    claims: &[ClaimResult],
    analyses: &[Analysis],
    sources: &TraceSources<'_>,
    origin_of: impl Fn(usize, &ClaimResult) -> Option<TraceOrigin>,
) -> Result<Vec<DrawnTrace>> {
    let mut sharing: BTreeMap<(usize, TraceOrigin), Vec<(usize, &ClaimResult)>> = BTreeMap::new();
    for (row, claim) in claims.iter().enumerate() {
        let analysis = analyses.iter().position(|analysis| analysis.name() == claim.analysis);
        if let Some(key) = analysis.zip(origin_of(row, claim)) {
            sharing.entry(key).or_default().push((row, claim));
        }
    }
    let drawn = sharing.into_par_iter().filter_map(|((analysis, origin), rows)| {
        let (analysis, (_, first)) = (&analyses[analysis], rows[0]);
        Some(match origin {
            TraceOrigin::Witness(trace) => text::parse(&trace).and_then(|ops| {
                draw_trace(analysis, "witness", &witness_command(&first.id, analysis.source()), &ops, &rows)
            }),
            TraceOrigin::Workload { .. } => {
                let place = first.worst_at.as_ref()?;
                draw_trace(analysis, "worst case seen", &place.workload, &(sources.workload)(place)?, &rows)
            }
        })
    });
    drawn.collect()
}

/// A row's way into a trace.
#[derive(Clone, Copy)]
struct Link {
    /// The index of the trace.
    trace: usize,
    /// The value of the row's claim in it.
    value: f64,
}

/// By row, its link into the last of these traces that shows its claim.
fn links_into(traces: &[DrawnTrace]) -> BTreeMap<usize, Link> {
    let links = traces
        .iter()
        .enumerate()
        .flat_map(|(trace, drawn)| drawn.rows.iter().map(move |&(row, value)| (row, Link { trace, value })));
    links.collect()
}

/// Whether a link leads to what the row calls the worst seen. Any violation stands for a claim that is refuted.
fn shows_worst(link: Link, claim: &ClaimResult) -> bool {
    claim.violation.is_some() || claim.worst == Some(link.value)
}

/// The traces of the page: the short witnesses, and then the runs of the bounds whose worst value those do not show.
fn traces_of(
    claims: &[ClaimResult],
    analyses: &[Analysis],
    sources: &TraceSources<'_>,
) -> Result<Vec<DrawnTrace>> {
    let mut traces = draw_traces(claims, analyses, sources, |_, claim| {
        (sources.witness)(claim).map(TraceOrigin::Witness)
    })?;
    let links = links_into(&traces);
    traces.extend(draw_traces(claims, analyses, sources, |row, claim| {
        let is_shown = links.get(&row).is_some_and(|&link| shows_worst(link, claim));
        let is_bound = claim.kind == Some(ClaimKind::Bound) && claim.violation.is_none();
        let place = claim.worst_at.as_ref().filter(|_| is_bound && !is_shown)?;
        Some(TraceOrigin::Workload { job: place.job, operation: place.mark.operation })
    })?);

    // A witness is dropped once all of its rows link to other traces.
    let links = links_into(&traces);
    let is_linked = |&(index, _): &(usize, DrawnTrace)| links.values().any(|link| link.trace == index);
    Ok(traces.into_iter().enumerate().filter(is_linked).map(|(_, trace)| trace).collect())
}

/// The place and the heading of the section that lists a claim. `distinct` has one claim for each statement.
fn section(claim: &ClaimResult, distinct: &[&ClaimResult]) -> (usize, &'static str) {
    if claim.is_surprise() || claim.is_undecided() {
        return (0, "refuted against expectation, or undecided");
    }
    if !distinct.iter().any(|&chosen| std::ptr::eq(chosen, claim)) {
        return (usize::MAX, "the same statements under other analyses");
    }
    // The statements are sorted by group, so a group's first gives its place.
    let group = Group::of(claim);
    let earlier = distinct.partition_point(|other| Group::of(other) < group);
    (1 + earlier, group.title())
}

/// A claim's row, as the page's script reads it.
fn row(claim: &ClaimResult, link: Option<Link>, section: &str) -> Value {
    let needs_reasons = claim.is_undecided() || trouble::is_refuted_without_trace(claim);
    let standing = Standing::of(claim);
    let style = match standing {
        Standing::Refuted if claim.is_surprise() => "refuted",
        Standing::Refuted => "known",
        Standing::Undecided | Standing::HeldWithoutProof | Standing::Unexercised => "undecided",
        Standing::ByConstruction => "muted",
        Standing::Held | Standing::Proved => "held",
    };
    json!({
        "analysis": claim.analysis, "id": claim.id, "says": claim.says, "paper": claim.paper, "bound": claim.bound,
        "verdict": claim.verdict, "expected": claim.expected, "worst": summary::worst_seen(claim),
        "kind": claim.kind, "standing": standing.name(), "style": style, "section": section,
        "story": link.map(|link| link.trace),
        "other_value": link.filter(|&link| !shows_worst(link, claim)).map(|link| number(link.value)),
        "reasons": if needs_reasons { trouble::reasons(claim) } else { Vec::new() },
        "proved": claim.proof.as_ref().map(|proof| &proof.tight_text),
        "slack": claim.tightest.as_ref().map(|place| rounded(place.mark.slack())),
        "workload": claim.worst_at.as_ref().map(|place| format!("operation {} of {}", place.mark.operation, place.workload)),
    })
}

/// The page for a campaign's findings.
pub fn page_of(
    outcome: &Outcome,
    analyses: &[Analysis],
    closing: &str,
    sources: &TraceSources<'_>,
) -> Result<String> {
    let claims = &outcome.claims;
    let traces = traces_of(claims, analyses, sources)?;
    let links = links_into(&traces);
    let distinct = statements::distinct(claims);
    let sections = BTreeMap::from_iter(claims.iter().map(|claim| section(claim, &distinct)));
    let rows = claims
        .iter()
        .enumerate()
        .map(|(index, claim)| row(claim, links.get(&index).copied(), section(claim, &distinct).1));
    let findings = json!({
        "complete": outcome.complete,
        "closing": closing,
        "overview": statements::overview(claims),
        "sections": Vec::from_iter(sections.into_values()),
        "claims": Vec::from_iter(rows),
    });
    let stories = Vec::from_iter(traces.into_iter().map(|trace| trace.story));
    Ok(page("findings", analyses, &stories, Some(findings)))
}
