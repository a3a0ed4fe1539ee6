//! The `audit` command.

use std::collections::HashSet;
use std::path::Path;

use serde::Serialize;

use super::campaign::witness::checksum;
use super::files::write_new;
use super::report::overviews;
use super::verdicts::Telling;
use super::view::board::Board;
use super::view::render::before_and_after;
use super::{Console, args, tell};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::conclusion::Conclusion;
use crate::accountant::claims::shared::MATCHES_ORDER;
use crate::accountant::log::log_violation;
use crate::audit::foreign::Audit;
use crate::audit::jury::{Candidates, Jury};
use crate::audit::program::Program;
use crate::audit::search::{FaultSearch, plan};
use crate::audit::stream;
use crate::check::progress::Progress;
use crate::check::replay::machine::require_supported;
use crate::check::shell::{analysis_option, path_word, shell_word};
use crate::check::verdict::outcome::{MustArise, Outcome};
use crate::check::verdict::result::{Breach, Origin};
use crate::error::{Error, Result, bail, printable};
use crate::heap::event::OpKind;
use crate::trace::formats::{ReadOptions, text};
use crate::trace::input::Input;
use crate::trace::model::Model;
use crate::trace::{Op, formats};
use crate::words::counted;

/// The number of seeds that a program is run with.
const SEEDS: u64 = 3;

/// What rows alone do not show.
const NEEDS_A_TRACE: [&str; 3] = [
    "that the heap ran every operation, and did not stop early",
    "that each key decrease stored the key that it was given",
    "that the rows are from your trace",
];

/// What an audit prints.
#[derive(Serialize)]
struct Report {
    /// The analysis that the claims are of.
    analysis: String,
    /// The analyses that were tried and under which nothing failed, the most demanding first.
    fits: Vec<String>,
    /// What the audit could not look at, and the operations that it never tried.
    not_checked: Vec<String>,
    /// The violation of the claim `first_broken`.
    #[serde(skip_serializing_if = "Option::is_none")]
    violation: Option<Breach>,
    /// The end of what the program wrote to its standard error on the failing trace.
    #[serde(skip_serializing_if = "String::is_empty")]
    stderr: String,
    #[serde(flatten)]
    outcome: Outcome,
}

impl Report {
    fn new(analysis: &Analysis, fits: Vec<String>, tried: &HashSet<&str>, outcome: Outcome) -> Self {
        let untried = OpKind::ALL.iter().map(|op| op.name()).filter(|op| !tried.contains(op));
        Self {
            analysis: analysis.name().to_owned(),
            fits,
            not_checked: untried.map(|op| format!("{op}, which was never tried")).collect(),
            violation: None,
            stderr: String::new(),
            outcome,
        }
    }

    /// Later failures tend to follow from the first, so only that one gets a picture and a trace.
    fn first_failure(&mut self) -> Option<&mut Breach> {
        let Outcome { claims, first_broken, .. } = &mut self.outcome;
        claims.iter_mut().find(|claim| Some(&claim.id) == first_broken.as_ref())?.violation.as_mut()
    }

    /// Logs what an audit has found broken, and draws the operation that did it.
    fn show(&mut self, audit: &Audit) {
        for broken in audit.faults.iter().chain(&audit.outside_order) {
            log_violation(&self.analysis, &broken.violation, audit.failing_line());
        }
        if let Some((before, after)) = audit.failing_step()
            && let Some(failure) = self.first_failure()
        {
            let [before, after] = [before, after].map(|forest| Board::of_forest(forest, audit.analysis()));
            failure.drawing = Some(before_and_after(&before, &after));
        }
    }

    /// What the audit has shown of the heap, beyond its last line.
    fn notes(&self, is_chosen: bool) -> Vec<String> {
        let Self { analysis, fits, outcome, .. } = self;
        let mut notes = match (outcome.first_broken.as_deref(), fits.split_first()) {
            (None, Some((_, others))) if !others.is_empty() && !is_chosen => {
                vec![format!("It also breaks no claim of {}.", others.join(", "))]
            }
            (None, _) => Vec::new(),
            (Some(claim), _) if claim == MATCHES_ORDER.name => vec![
                format!(
                    "The heap is valid, but it pairs its trees outside the order that the proof of {analysis} needs."
                ),
                "The audit went on without that proof's bounds, and found no real fault.".to_owned(),
                match fits.is_empty() {
                    true => "No built-in analysis fits it.".to_owned(),
                    false => format!("It fits {}.", fits.join(", ")),
                },
            ],
            (Some(_), _) if is_chosen => {
                vec!["The audit stopped at the first fault, as costs are unknown from there on.".to_owned()]
            }
            (Some(_), _) => vec![format!(
                "No analysis fits the heap. It lasted longest under {analysis}; choose another with -a."
            )],
        };
        if !self.not_checked.is_empty() {
            notes.push(format!("Not checked: {}.", self.not_checked.join("; ")));
        }
        notes
    }

    /// The audit in words. `scope` says what was audited.
    fn telling(&self, is_chosen: bool, scope: String) -> Telling {
        let Self { analysis, outcome, .. } = self;
        let failure =
            outcome.first_broken.as_ref().map(|claim| format!("your heap breaks {claim} of {analysis}"));
        Telling {
            overview: overviews::of_audit(outcome, analysis, &scope),
            notes: self.notes(is_chosen),
            conclusion: Conclusion {
                failures: Vec::from_iter(failure),
                gaps: outcome.gaps(&[], MustArise::UsersClaims),
                success: format!("your heap fits {analysis}"),
                scope,
            },
        }
    }
}

/// The operations of a legal trace, each with its line. The heap of the analysis must have them all.
fn read_trace(path: &Path, analysis: &Analysis) -> Result<Vec<(u64, Op)>> {
    let mut model = Model::default();
    let mut ops = Vec::new();
    formats::read(Input::open(path)?, ReadOptions::default(), &mut |line, op| {
        require_supported(analysis, &op)?;
        model.apply(&op)?;
        ops.push((line, op));
        Ok(())
    })?;
    if !ops.iter().any(|(_, op)| op.is_operation()) {
        return Err(Error::new("the trace has no operations").in_file(&path.to_string_lossy()));
    }
    Ok(ops)
}

fn audit_stored_rows(
    file: &Path,
    args: &args::AuditArgs,
    candidates: &Candidates,
) -> Result<(Report, String)> {
    if file == Path::new("-") && args.trace.as_deref() == Some(file) {
        bail!("the snapshots and the trace cannot both come from standard input");
    }
    let trace = args.trace.as_deref().map(|path| read_trace(path, &candidates.analyses[0])).transpose()?;
    let input = Input::open(file)?;
    // A failure's line is one of the trace if there is a trace, and else one of the rows.
    let origin = Origin::named(
        &args.trace.as_ref().map_or(input.name.clone(), |path| path.to_string_lossy().into_owned()),
    );
    let mut jury = Jury::new(candidates)?;
    stream::audit_file(input, trace.as_deref(), &mut jury)?;

    let audit = jury.leader();
    let mut report = Report::new(audit.analysis(), jury.fitting(), &audit.tried, audit.outcome(&origin));
    if trace.is_none() {
        report.not_checked.splice(..0, NEEDS_A_TRACE.map(str::to_owned));
    }
    report.show(audit);
    Ok((report, format!("on these {}", counted(audit.operations(), "operation"))))
}

fn audit_program(args: &args::AuditArgs, candidates: Candidates) -> Result<(Report, String)> {
    let trials = plan(&Vec::from_iter((0..SEEDS).map(|offset| args.seed.wrapping_add(offset))));
    let restrictions = args.restrictions.get()?;
    let given = args.trace.as_deref().map(|path| read_trace(path, &candidates.analyses[0])).transpose()?;
    let progress = Progress::start(if given.is_some() { 1 } else { trials.len() as u64 });
    let mut program = Program::new(&args.run, args.timeout, &progress);
    let mut search = FaultSearch::new(candidates);
    match given {
        Some(ops) => search.run_trace(
            &mut program,
            ops.into_iter().map(|(_, op)| op).filter(Op::is_operation).collect(),
            "given",
        )?,
        None => search.run_trials(&mut program, &trials, &restrictions)?,
    }
    let findings = search.finish(&mut program)?;

    let scope = match &findings.failure {
        Some((ops, _)) => format!("on a trace of {}", counted(ops.len() as u64, "operation")),
        None => format!(
            "on {} of {}",
            counted(findings.outcome.operations(), "operation"),
            counted(findings.traces as u64, "trace")
        ),
    };
    let mut report = Report::new(&findings.analysis, findings.fitting, &findings.tried, findings.outcome);
    report.outcome.complete &= !progress.is_interrupted();
    if let Some((ops, audit)) = &findings.failure {
        report.show(audit);
        report.stderr = program.stderr;
        if let Some(failure) = report.first_failure() {
            save(failure, ops, &findings.analysis, args);
        }
    }
    Ok((report, scope))
}

/// Saves a failing trace, and notes the command that runs the program on it again.
fn save(failure: &mut Breach, ops: &[Op], analysis: &Analysis, args: &args::AuditArgs) {
    // It has no comment, which a small adapter might not skip.
    let trace = failure.trace.insert(text::print(ops));
    let folder = &args.verdicts.out_dir;
    let path = folder.join(format!("audit-{}.trace", checksum(trace)));
    if let Err(error) =
        std::fs::create_dir_all(folder).map_err(Error::from).and_then(|()| write_new(&path, trace))
    {
        return tracing::warn!("the failing trace was not saved (--json has it): {error}");
    }
    let program = Vec::from_iter(args.run.iter().map(|word| shell_word(&word.to_string_lossy()))).join(" ");
    failure.replay = Some(format!(
        "rpcheck audit {} --trace {} --timeout {}s --run {program}",
        analysis_option(analysis.source()),
        path_word(&path),
        args.timeout.as_secs_f64()
    ));
    failure.place.workload = path.to_string_lossy().into_owned();
}

/// Audits stored snapshots, or a program that prints them.
pub fn audit(args: &args::AuditArgs, console: &mut Console) -> Result<()> {
    let candidates = Candidates::new(args.analysis.as_deref().map(Analysis::load).transpose()?)?;
    let is_chosen = candidates.is_first_chosen;
    let (mut report, scope) = match &args.file {
        Some(file) => audit_stored_rows(file, args, &candidates)?,
        None => audit_program(args, candidates)?,
    };
    report.violation = report.first_failure().cloned();
    if !report.stderr.is_empty() {
        tell("On the failing trace, the program's standard error ended with:");
        report.stderr.lines().for_each(|line| tell(format_args!("  {}", printable(line))));
    }
    args.verdicts.give(&report, &report.outcome, &report.telling(is_chosen, scope), console)
}
