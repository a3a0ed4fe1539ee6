//! The `audit` command.

mod own_bounds;
mod report;

use std::path::{Path, PathBuf};

use report::{Harm, Report};

use super::campaign::witness::checksum;
use super::files::write_new;
use super::{Console, args, tell};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::coverage::Coverage;
use crate::audit::grade::Grade;
use crate::audit::other_rules::search_under_any_rule;
use crate::audit::plan::AuditPlan;
use crate::audit::program::Program;
use crate::audit::requirements::claim_on;
use crate::audit::search::{FaultSearch, Findings, MAX_HEAP, RowTotals};
use crate::audit::trace_audit::{CandidateAnalyses, TraceAudit};
use crate::audit::{goals, stream};
use crate::check::progress::Progress;
use crate::check::replay::machine::require_supported;
use crate::check::shell::{analysis_option, path_word, shell_word};
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{Breach, ClaimResult, Origin};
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

/// The operations of a legal trace, each with its line. The heap of a chosen analysis must have them all.
fn read_trace(path: &Path, candidates: &CandidateAnalyses) -> Result<Vec<(u64, Op)>> {
    let mut model = Model::default();
    let mut ops = Vec::new();
    formats::read(Input::open(path)?, ReadOptions::default(), &mut |line, op| {
        candidates.chosen().map_or(Ok(()), |analysis| require_supported(analysis, &op))?;
        model.apply(&op)?;
        ops.push((line, op));
        Ok(())
    })?;
    if !ops.iter().any(|(_, op)| op.is_operation()) {
        return Err(Error::new("the trace has no operations").in_file(&path.to_string_lossy()));
    }
    Ok(ops)
}

fn audit_stored_rows(file: &Path, args: &args::AuditArgs, candidates: &CandidateAnalyses) -> Result<Report> {
    if file == Path::new("-") && args.trace.as_deref() == Some(file) {
        bail!("the snapshots and the trace cannot both come from standard input");
    }
    let trace = args.trace.as_deref().map(|path| read_trace(path, candidates)).transpose()?;
    let input = Input::open(file)?;
    // A failure's line is one of the trace if there is a trace, and else one of the rows.
    let origin = Origin::named(
        &args.trace.as_ref().map_or(input.name.clone(), |path| path.to_string_lossy().into_owned()),
    );
    let mut trace_audit = TraceAudit::new(candidates)?;
    stream::audit_file(input, trace.as_deref(), &mut trace_audit)?;

    let result_checker = &trace_audit.result_checker;
    let analysis = trace_audit.analysis();
    let outcome = trace_audit.outcome(&origin);
    let mut rows = RowTotals::default();
    rows.add(&trace_audit);
    let mut coverage = Coverage::default();
    if trace.is_none() {
        NEEDS_A_TRACE.into_iter().for_each(|what| coverage.rule_out(what));
    }
    coverage.expect(goals::RESULTS, 1);
    goals::record_trace(&mut coverage, &trace_audit, false);
    goals::cover_claims(&mut coverage, &outcome, analysis, &rows, None);
    let worst = match (&result_checker.unmet, trace_audit.departure()) {
        (Some(_), _) => Grade::Wrong,
        (None, Some(_)) => Grade::Differs,
        (None, None) => Grade::Passed,
    };
    match trace_audit.leader() {
        Some(audit) if worst == Grade::Passed && trace_audit.snapshots < result_checker.operations => {
            let unseen = counted(result_checker.operations - audit.followed, "operation");
            coverage
                .rule_out(format!("the steps and costs of {unseen}, which need a snapshot before and after"));
        }
        _ => {}
    }
    if let Some(own) = trace_audit.own.as_ref().filter(|own| own.potentials > 0 && worst == Grade::Passed) {
        let unseen = result_checker.operations - own.judged_singly.0;
        if unseen > 0 {
            coverage.rule_out(format!(
                "the bounds of {}, which need a potential before and after",
                counted(unseen, "operation")
            ));
        }
    }
    coverage.rule_out(goals::NEEDS_A_SEARCH);
    if worst != Grade::Passed {
        // A fault does not settle the user's own claims, so those that never arose are still named.
        let users = outcome.claims.iter().filter(|claim| claim.is_users);
        coverage.settle_all_but(&Vec::from_iter(users.map(ClaimResult::topic)));
    }

    let mut report = Report::new(worst, coverage, analysis, outcome, rows);
    report.fits = trace_audit.fitting();
    report.scope = format!("on these {}", counted(result_checker.operations, "operation"));
    report.harm =
        result_checker.unmet.as_ref().map(|unmet| Harm::of_claim(claim_on(unmet.requirement, analysis).id));
    report.show(&trace_audit);
    report.name_other_rules(trace_audit.other_rules(), analysis);
    if result_checker.gave_largest {
        report.remark(MAX_HEAP);
    }
    Ok(report)
}

fn search(args: &args::AuditArgs, candidates: CandidateAnalyses, looks_for_harm: bool) -> Result<Findings> {
    if let Some(path) = &args.trace {
        let ops = read_trace(path, &candidates)?.into_iter().map(|(_, op)| op).filter(Op::is_operation);
        let progress = Progress::start(1);
        let mut program = Program::new(&args.run, args.timeout, &progress);
        return FaultSearch::of_trace(&mut program, candidates, &Vec::from_iter(ops));
    }
    let plan = AuditPlan {
        seeds: (0..SEEDS).map(|offset| args.seed.wrapping_add(offset)).collect(),
        restrictions: args.without.with_keys(args.has_unsigned_keys())?,
        keys: args.key_range()?,
        size: args.size,
    };
    let progress = Progress::start(plan.length() as u64);
    FaultSearch::of_plan(
        &mut Program::new(&args.run, args.timeout, &progress),
        candidates,
        &plan,
        looks_for_harm,
    )
}

fn audit_program(args: &args::AuditArgs, candidates: CandidateAnalyses) -> Result<Report> {
    // One trace is too little to tell another rule from a fault, so it earns no pass under that rule.
    let may_pass = args.analysis.is_none() && args.trace.is_none();
    let findings = search_under_any_rule(candidates, may_pass, |candidates, looks_for_harm| {
        search(args, candidates, looks_for_harm)
    })?;
    let worst = findings.worst();
    let analysis = findings.analysis.as_ref();
    let mut report = Report::new(worst, findings.coverage, analysis, findings.outcome, findings.rows);
    report.fits = findings.fitting;
    let traces = counted(findings.traces as u64, "trace");
    report.scope = format!("on {} of {traces}", counted(findings.rows.operations(), "operation"));

    if let Some(growth) = &findings.growth {
        let claim = claim_on(growth.curve.measure, analysis).id;
        if let Some(breach) = report.breach_of(&claim) {
            breach.drawing = Some(growth.curve.table());
            save(breach, &growth.ops, args);
        }
        report.harm = Some(Harm {
            claim,
            operation: growth.curve.spread.operation().map(OpKind::name),
            table: growth.curve.points.clone(),
        });
    }
    for run in findings.departure.iter().chain(&findings.wrong) {
        let Some(cause) = run.trace_audit.cause() else { continue };
        report.show(&run.trace_audit);
        report.stderr.clone_from(&run.usage.stderr);
        if let Some(breach) = report.breach_of(&cause.claim) {
            breach.replay = save(breach, &run.ops, args).map(|path| replay_command(&path, analysis, args));
        }
        if run.trace_audit.departure().is_none() {
            report.harm = Some(Harm::of_claim(cause.claim));
        }
    }
    report.name_other_rules(findings.other_rules, analysis);
    if findings.is_max_heap {
        report.remark(MAX_HEAP);
    }
    Ok(report)
}

/// Saves the trace of a violation, and returns where.
fn save(failure: &mut Breach, ops: &[Op], args: &args::AuditArgs) -> Option<PathBuf> {
    // It has no comment, which a small adapter might not skip.
    let trace = failure.trace.insert(text::print(ops));
    let folder = &args.verdicts.out_dir;
    let path = folder.join(format!("audit-{}.trace", checksum(trace)));
    if let Err(error) =
        std::fs::create_dir_all(folder).map_err(Error::from).and_then(|()| write_new(&path, trace))
    {
        tracing::warn!("the failing trace was not saved (--json has it): {error}");
        return None;
    }
    failure.place.workload = path.to_string_lossy().into_owned();
    Some(path)
}

/// The command that runs the program on a saved trace again.
fn replay_command(trace: &Path, analysis: Option<&Analysis>, args: &args::AuditArgs) -> String {
    let program = Vec::from_iter(args.run.iter().map(|word| shell_word(&word.to_string_lossy()))).join(" ");
    // A binomial queue is held to its analysis with key decreases in the trace only if the audit chooses that.
    let analysis =
        analysis.filter(|analysis| analysis.heap().profile().has_decrease_key || args.analysis.is_some());
    let analysis = analysis.map(|analysis| analysis_option(analysis.source()) + " ").unwrap_or_default();
    let timeout = args.timeout.as_secs_f64();
    format!("rpcheck audit {analysis}--trace {} --timeout {timeout}s --run {program}", path_word(trace))
}

/// Audits stored snapshots, or a program that prints them.
pub fn audit(args: &args::AuditArgs, console: &mut Console) -> Result<()> {
    let candidates = CandidateAnalyses::new(args.analysis.as_deref().map(Analysis::load_any).transpose()?)?;
    let is_chosen = args.analysis.is_some();
    let mut report = match &args.file {
        Some(file) => audit_stored_rows(file, args, &candidates)?,
        None => audit_program(args, candidates)?,
    };
    let first = report.outcome.first_broken.clone().unwrap_or_default();
    report.violation = report.breach_of(&first).cloned();
    if !report.stderr.is_empty() {
        tell("On the failing trace, the program's standard error ended with:");
        report.stderr.lines().for_each(|line| tell(format_args!("  {}", printable(line))));
    }
    // The overview tells the cause and the harm. The claims that broke with them wait behind --all.
    let listed = report.outcome.claims.iter().filter(|claim| args.verdicts.all || !claim.is_surprise());
    let listed = Outcome { claims: listed.cloned().collect(), ..report.outcome.clone() };
    args.verdicts.give(&report, &listed, &report.telling(is_chosen)?, console)
}
