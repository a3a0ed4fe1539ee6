//! Witness traces: reading the recorded ones, and shrinking and saving new ones.

use std::path::Path;

use rayon::prelude::*;

use super::{Campaign, jobs};
use crate::accountant::analysis::{Analysis, builtin};
use crate::accountant::claims::statement::Claim;
use crate::check::replay::evidence::first_violation;
use crate::check::replay::machine::{Auditing, Machine};
pub use crate::check::shell::shell_word;
use crate::check::shell::{analysis_option, path_word};
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Origin, Place};
use crate::cli::files::write_new;
use crate::cli::view::board::Board;
use crate::cli::view::findings::{self, TraceSources};
use crate::cli::view::render::before_and_after;
use crate::error::{Error, Result, quoted};
use crate::prove::explore::claims_with_witnesses;
use crate::prove::verdicts::prove;
use crate::trace;
use crate::trace::formats::{ReadOptions, text};
use crate::trace::input::Input;
use crate::trace::{Op, formats};

/// Eight hexadecimal digits that tell texts apart.
pub fn checksum(text: &str) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    format!("{:08x}", crc.sum())
}

/// The trace that a claim names as its witness: a file beside the analysis, or else a built-in one.
pub fn recorded(analysis: &Analysis, claim: &Claim) -> Result<Vec<Op>> {
    let name = claim
        .witness
        .as_deref()
        .ok_or_else(|| Error::new(format!("{} has no witness", quoted(&claim.id))))?;
    let path = analysis.folder().map(|folder| folder.join(name));
    if let Some(text) = builtin::witness(name).filter(|_| !path.as_deref().is_some_and(Path::exists)) {
        return text::parse(text);
    }
    let mut ops = Vec::new();
    formats::read(
        Input::open(&path.unwrap_or_else(|| name.into()))?,
        ReadOptions::default(),
        &mut |_, op| {
            ops.push(op);
            Ok(())
        },
    )?;
    Ok(ops)
}

/// The best trace known for a claim: its recorded one, the proof's, or the worst case on small forests.
pub fn find(analysis: &Analysis, claim: &Claim) -> Result<String> {
    if claim.witness.is_some() {
        return Ok(text::print(&recorded(analysis, claim)?));
    }
    let witness_in =
        |claims: Vec<ClaimResult>| claims.into_iter().find(|result| result.id == claim.id)?.witness;
    let proved = || witness_in(prove(analysis, &Origin::default()).ok()?.0.claims);
    let items = analysis.heap().forests().reach().at_once;
    let explored = || witness_in(claims_with_witnesses(analysis, items));
    let none =
        "no single trace stands for this claim; `rpcheck verify --json` names the workload of its worst case";
    proved().or_else(explored).ok_or_else(|| Error::new(none))
}

/// The findings of a campaign as a page. A claim with no witness yet gets its worst case on small forests.
pub fn page(outcome: &Outcome, campaign: &Campaign, closing: &str) -> Result<String> {
    let analyses = &campaign.analyses;
    let explored: Vec<ClaimResult> =
        analyses.par_iter().flat_map_iter(|analysis| claims_with_witnesses(analysis, 8)).collect();
    let witness = |result: &ClaimResult| {
        let analysis = analyses.iter().find(|analysis| analysis.name() == result.analysis)?;
        let known = || recorded(analysis, analysis.claim(&result.id)?.1).ok().map(|ops| text::print(&ops));
        let alike = |other: &&ClaimResult| other.analysis == result.analysis && other.id == result.id;
        // A small forest stands in only if it agrees with the campaign on whether the claim fails.
        let small = || {
            explored
                .iter()
                .find(alike)
                .filter(|other| other.violation.is_some() == result.violation.is_some())?
                .witness
                .clone()
        };
        result
            .violation
            .as_ref()
            .and_then(|failure| failure.trace.clone())
            .or_else(known)
            .or(result.witness.clone())
            .or_else(small)
    };
    let workload = |place: &Place| {
        jobs::all(campaign).find(|job| job.number == place.job)?.trace_up_to(place.mark.operation)
    };
    findings::page_of(outcome, analyses, closing, &TraceSources { witness: &witness, workload: &workload })
}

/// Gives each violation a shrunk trace, headed by a comment on what it shows.
pub fn shrink_all(outcome: &mut Outcome, analyses: &[Analysis]) {
    outcome.claims.par_iter_mut().for_each(|result| {
        let Some(failure) = &mut result.violation else { return };
        failure.trace = failure.trace.take().or_else(|| {
            let analysis = analyses.iter().find(|analysis| analysis.name() == result.analysis)?;
            let (claim, _) = analysis.claim(&result.id)?;
            let (analysis, claim) = analysis.narrowed_to(claim);
            let analysis = &analysis;
            let ops = failure.shrink.take()?()?;
            let (violation, after) = first_violation(analysis, claim, &ops)?;
            // The drawing needs the trees before the violation too, and a machine cannot step back.
            let mut before = Machine::new(analysis, Auditing::NEVER);
            trace::up_to_operation(&ops, violation.entry.operation - 1)
                .iter()
                .try_for_each(|op| before.apply(op, None).map(drop))
                .ok()?;
            failure.drawing = (!after.broken)
                .then(|| before_and_after(&Board::of_machine(&before), &Board::of_machine(&after)));
            Some(format!("# {}: {violation}\n{}", result.analysis, text::print(&ops)))
        });
    });
}

/// Saves each violation's trace in `folder`, and notes the command that replays it.
/// `source` gives the `--analysis` argument for an analysis's name.
pub fn save_all(outcome: &mut Outcome, folder: &Path, source: impl Fn(&str) -> Option<String>) {
    for result in &mut outcome.claims {
        let Some(failure) = &mut result.violation else { continue };
        let Some(trace) = &failure.trace else { continue };
        let stem = Path::new(&result.analysis).file_stem().unwrap_or_default().to_string_lossy();
        let mut name = format!("{stem}-{}", result.id).replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        name.truncate(120);
        // With a checksum in the name, no earlier finding is overwritten by a different one.
        let name = format!("{name}-{}.trace", checksum(trace));
        let path = folder.join(name);
        match std::fs::create_dir_all(folder).map_err(Error::from).and_then(|()| write_new(&path, trace)) {
            Ok(()) => {
                // A merged shard knows its analysis only from what it has stored.
                let option = source(&result.analysis).map(|source| analysis_option(&source));
                let option = option.or(failure.analysis_option.take());
                let option = option.unwrap_or_else(|| analysis_option(&result.analysis));
                failure.replay = Some(format!("rpcheck check {} {option}", path_word(&path)));
                failure.analysis_option = Some(option);
            }
            Err(error) => {
                tracing::warn!("the trace for {} was not saved (--json has it): {error}", result.id)
            }
        }
    }
}
