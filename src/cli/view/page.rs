//! One HTML file that works offline. Its script only lays out what it is given.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use super::legend::Legend;
use super::painter::json_of;
use super::render::escaped;
use super::story::{Story, Windows};
use super::survey::{Replay, Survey};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::statement::{Claim, Expected};
use crate::check::shell::{analysis_option, witness_command};
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::ClaimResult;
use crate::cli::report::statements::{Group, Standing};
use crate::cli::report::{ledger, statements, summary, trouble};
use crate::cli::spool::Spool;
use crate::error::{Result, bail, printable};
use crate::trace::formats::{ReadOptions, text};
use crate::trace::input::Input;
use crate::words::rounded;

/// The most bytes of data in a page about one trace.
const BUDGET: usize = 4_500_000;
/// How many operations are drawn on each side of one of interest: the first of these that fits.
const WIDTHS: [u64; 6] = [400, 60, 15, 4, 1, 0];

/// What the page's script reads.
#[derive(Serialize)]
struct PageData<'a> {
    format: Value,
    columns: &'a [&'a str],
    /// By analysis, each claim's id, relation and statement, and whether it is expected to fail.
    claims: BTreeMap<&'a str, Vec<Value>>,
    legends: BTreeMap<&'a str, Legend>,
    stories: &'a [Story],
    findings: Option<Value>,
}

fn page(title: &str, analyses: &[Analysis], stories: &[Story], findings: Option<Value>) -> String {
    let claim = |c: &Claim| {
        json!([c.id, c.relation.to_string(), c.says, c.expected == Expected::Refuted, c.measure.what])
    };
    let claims = |analysis: &Analysis| Vec::from_iter(analysis.claims().iter().map(claim));
    let legends =
        BTreeMap::from_iter(analyses.iter().map(|analysis| (analysis.name(), Legend::of(analysis))));
    let claims = BTreeMap::from_iter(analyses.iter().map(|analysis| (analysis.name(), claims(analysis))));
    let data = PageData {
        format: json!(crate::cli::report::FORMAT),
        columns: &ledger::COLUMNS,
        claims,
        legends,
        stories,
        findings,
    };
    // With no `<` in it, no text can end the script element.
    let data = json_of(&data).replace('<', "\\u003c");
    let title = escaped(&printable(title));
    let scripts = [
        include_str!("page/dom.js"),
        include_str!("page/forest.js"),
        include_str!("page/chart.js"),
        include_str!("page/checks.js"),
        include_str!("page/notes.js"),
        include_str!("page/app.js"),
    ];
    // One pass fills the template, so an `@@` in a user's text is never taken for a slot.
    let slots = [title.as_str(), include_str!("page/style.css"), &data, &scripts.concat(), ""];
    include_str!("page/index.html").split("@@").zip(slots).flat_map(|(fixed, slot)| [fixed, slot]).collect()
}

/// The page for one trace, which opens at the first of `wanted` if there is one. Also returns the survey.
/// `command` is the one that makes this page, less `--at` and `--output`.
pub fn for_trace(
    title: &str,
    command: &str,
    analysis: &Analysis,
    input: Input<'_>,
    options: ReadOptions,
    wanted: &[u64],
) -> Result<(String, Survey)> {
    // The page takes two passes over the trace, and standard input can be read only once.
    let mut spool = Spool::new()?;
    let mut survey = Survey::of(analysis, |take| spool.record(input, options, take))?;
    if let Some(beyond) = wanted.iter().find(|&&operation| operation == 0 || operation > survey.length) {
        bail!("there is no operation {beyond}: they are numbered from 1 to {}", survey.length);
    }
    if survey.length == 0 {
        bail!("there are no operations to show");
    }
    survey
        .landmarks
        .splice(0..0, wanted.iter().map(|&operation| (format!("operation {operation}"), operation, None)));
    let centres =
        Vec::from_iter(survey.landmarks.iter().map(|&(_, operation, _)| operation).chain([1, survey.length]));
    // The widest window is only for a trace that it covers whole.
    let widths = if survey.length <= 2 * WIDTHS[0] { &WIDTHS[..] } else { &WIDTHS[1..] };
    let page_of =
        |story: &Story| page(title, std::slice::from_ref(analysis), std::slice::from_ref(story), None);
    let outline = Story::outline(title, command, analysis, &survey);
    let budget = BUDGET.saturating_sub(page_of(&outline).len());
    let story = outline.drawn(
        analysis,
        &|take| spool.replay(take),
        Windows { centres: &centres, wanted, widths, budget },
    )?;
    Ok((page_of(&story), survey))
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

/// The page for a campaign's findings. `witness` gives a claim's trace, if it has one.
pub fn for_findings(
    outcome: &Outcome,
    analyses: &[Analysis],
    closing: &str,
    witness: impl Fn(&ClaimResult) -> Option<String>,
) -> Result<String> {
    // Each witness, with the ids of the claims that have it.
    let mut traces: Vec<(&Analysis, String, Vec<String>)> = Vec::new();
    let distinct = statements::distinct(&outcome.claims);
    let mut row = |claim: &ClaimResult| {
        let needs_reasons = claim.is_undecided() || trouble::is_refuted_without_trace(claim);
        let trace = analyses.iter().find(|analysis| analysis.name() == claim.analysis).zip(witness(claim));
        // Claims that have the same witness share its story.
        let story = trace.map(|(analysis, text)| {
            let known =
                traces.iter().position(|(other, known, _)| other.name() == analysis.name() && *known == text);
            let index = known.unwrap_or_else(|| {
                traces.push((analysis, text, Vec::new()));
                traces.len() - 1
            });
            traces[index].2.push(claim.id.clone());
            index
        });
        json!({
            "analysis": claim.analysis, "id": claim.id, "says": claim.says, "paper": claim.paper, "bound": claim.bound,
            "verdict": claim.verdict, "expected": claim.expected, "worst": summary::worst_seen(claim), "story": story,
            "kind": claim.kind, "standing": Standing::of(claim).name(), "section": section(claim, &distinct).1,
            "reasons": if needs_reasons { trouble::reasons(claim) } else { Vec::new() },
            "proved": claim.proof.as_ref().map(|proof| &proof.tight_text),
            "slack": claim.tightest.as_ref().map(|place| rounded(place.mark.slack())),
            "workload": claim.tightest.as_ref().map(|place| &place.workload),
        })
    };
    let sections = BTreeMap::from_iter(outcome.claims.iter().map(|claim| section(claim, &distinct)));
    let findings = json!({
        "complete": outcome.complete,
        "closing": closing,
        "overview": statements::overview(&outcome.claims),
        "sections": Vec::from_iter(sections.into_values()),
        "claims": Vec::from_iter(outcome.claims.iter().map(&mut row)),
    });
    let story = |(analysis, trace, claims): &(&Analysis, String, Vec<String>)| {
        let ops = text::parse(trace)?;
        let replay: Replay<'_> = &|take| (1..).zip(&ops).try_for_each(|(line, op)| take(line, op.clone()));
        let mut survey = Survey::of(analysis, replay)?;
        survey.landmarks = vec![("the last operation".to_owned(), survey.length, None)];
        for failure in &survey.failures {
            let id = &analysis.claims()[failure.claim].id;
            if claims.contains(id) {
                survey.landmarks.push((format!("refutes {id}"), failure.mark.operation, Some(id.clone())));
            }
        }
        // Of a long witness only the end is drawn, and where its claims fail.
        let centres = Vec::from_iter(survey.landmarks.iter().map(|&(_, operation, _)| operation));
        let width = if survey.length <= 12 { survey.length } else { 2 };
        let windows = Windows { centres: &centres, wanted: &[], widths: &[width], budget: BUDGET };
        let source = analysis.source();
        let command =
            format!("{} | rpcheck report - {}", witness_command(&claims[0], source), analysis_option(source));
        Story::outline("witness", &command, analysis, &survey).drawn(analysis, replay, windows)
    };
    Ok(page("findings", analyses, &traces.par_iter().map(story).collect::<Result<Vec<_>>>()?, Some(findings)))
}
