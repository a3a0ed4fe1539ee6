//! One HTML file that works offline. Its script only lays out what it is given.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use super::legend::Legend;
use super::painter::json_of;
use super::render::escaped;
use super::story::{ReportCommand, Story, Windows};
use super::survey::{Landmark, Survey};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::amortized_measure;
use crate::accountant::claims::statement::{Claim, Expected, Relation};
use crate::check::replay::machine::Machine;
use crate::check::replay::warnings::warn_of_idle_lines;
use crate::cli::report::ledger;
use crate::cli::spool::Spool;
use crate::error::{Result, bail, printable};
use crate::heap::event::OpKind;
use crate::trace::formats::ReadOptions;
use crate::trace::input::Input;

/// The most bytes of data in a page about one trace.
pub(super) const BUDGET: usize = 4_500_000;
/// The stretches into which the chart divides a trace.
const STRETCHES: usize = 1000;
/// How many operations are drawn on each side of one of interest: the first of these that fits.
const WIDTHS: [u64; 6] = [400, 60, 15, 4, 1, 0];

/// What the page's script reads.
#[derive(Serialize)]
struct PageData<'a> {
    format: Value,
    columns: &'a [&'a str],
    /// By analysis, its claims.
    claims: BTreeMap<&'a str, Vec<Value>>,
    legends: BTreeMap<&'a str, Legend>,
    stories: &'a [Story],
    findings: Option<Value>,
}

/// A claim, as the page's script reads it.
fn claim(claim: &Claim) -> Value {
    json!({
        "id": claim.id,
        "says": claim.says,
        "measured": claim.measure.what,
        "formula": claim.bound().filter(|bound| !bound.is_in(&[])).map(|bound| bound.to_string()),
        "is_equation": matches!(claim.relation, Relation::Exactly(_)),
        "is_bound": OpKind::ALL.into_iter().any(|op| claim.measure == amortized_measure(op)),
        "is_known": claim.expected == Expected::Refuted,
    })
}

/// The HTML file for these traces, and for a campaign's findings if there are any.
pub(super) fn page(title: &str, analyses: &[Analysis], stories: &[Story], findings: Option<Value>) -> String {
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
        include_str!("page/findings.js"),
        include_str!("page/app.js"),
    ];
    // One pass fills the template, so an `@@` in a user's text is never taken for a slot.
    let slots = [title.as_str(), include_str!("page/style.css"), &data, &scripts.concat(), ""];
    include_str!("page/index.html").split("@@").zip(slots).flat_map(|(fixed, slot)| [fixed, slot]).collect()
}

/// The page for one trace, which opens at the first of `wanted` if there is one. Also returns the survey.
pub fn for_trace(
    title: &str,
    again: ReportCommand,
    analysis: &Analysis,
    input: Input<'_>,
    options: ReadOptions,
    wanted: &[u64],
) -> Result<(String, Survey)> {
    // The page takes two passes over the trace, and standard input can be read only once.
    let mut spool = Spool::new()?;
    let mut machine = Machine::logged(analysis, Survey::AUDITING);
    let mut survey = Survey::of(&mut machine, STRETCHES, |take| spool.record(input, options, take))?;
    warn_of_idle_lines([&machine]);
    // The second pass has a machine of its own, and two need not be held at once.
    drop(machine);
    if let Some(beyond) = wanted.iter().find(|&&operation| operation == 0 || operation > survey.length) {
        bail!("there is no operation {beyond}: they are numbered from 1 to {}", survey.length);
    }
    if survey.length == 0 {
        bail!("there are no operations to show");
    }
    survey.landmarks.splice(
        0..0,
        wanted.iter().map(|&operation| Landmark::at(operation, format!("operation {operation}"))),
    );
    let centres =
        Vec::from_iter(survey.landmarks.iter().map(|landmark| landmark.operation).chain([1, survey.length]));
    // The widest window is only for a trace that it covers whole.
    let widths = if survey.length <= 2 * WIDTHS[0] { &WIDTHS[..] } else { &WIDTHS[1..] };
    let page_of =
        |story: &Story| page(title, std::slice::from_ref(analysis), std::slice::from_ref(story), None);
    let outline = Story::outline(title, again, analysis, &survey);
    let budget = BUDGET.saturating_sub(page_of(&outline).len());
    let story = outline.drawn(
        analysis,
        &|take| spool.replay(take),
        Windows { centres: &centres, wanted, widths, budget },
    )?;
    Ok((page_of(&story), survey))
}
