//! What the fuzz target of the readers runs. An error is the message with which it panics.

use super::report;
use crate::accountant::analysis::{Analysis, builtin};
use crate::audit::stream::audit_file;
use crate::audit::trace_audit::{CandidateAnalyses, TraceAudit};
use crate::check::fuzzing::{analyses, check_trace, chosen_analysis};
use crate::check::replay::machine::{Auditing, Machine};
use crate::error::Error;
use crate::trace::Op;
use crate::trace::formats::{self, ReadOptions, text};
use crate::trace::input::Input;
use crate::trace::model::Model;

/// The most operations that are run from one file. Longer runs slow the search.
const FILE_OPERATIONS: usize = 300;

/// [`check_bytes`], with a trace among the bytes run under the analysis that `RPCHECK_ANALYSIS` names.
pub fn fuzz_parsers(bytes: &[u8]) -> Result<(), String> {
    chosen_analysis().map_or_else(|| check_bytes(bytes), |analysis| read_as_every_file(bytes, analysis))
}

/// Reads bytes as each kind of file in turn. An error means that a reader or a check is at fault:
/// bad input is not one.
pub fn check_bytes(bytes: &[u8]) -> Result<(), String> {
    read_as_every_file(bytes, &analyses()[bytes.len() % builtin::RP_HEAPS.len()])
}

fn read_as_every_file(bytes: &[u8], analysis: &Analysis) -> Result<(), String> {
    let input = || Input::new("bytes", bytes);
    let ops = input().map(legal_start).unwrap_or_default();
    if text::parse(&text::print(&ops)).ok().as_ref() != Some(&ops) {
        return Err(format!("these operations do not read back as written: {ops:?}"));
    }
    let is_offered = |op: &&Op| {
        analysis.heap().profile().has_decrease_key
            || !matches!(op, Op::DecreaseKey { .. } | Op::Delete { .. })
    };
    let offered = ops.iter().take_while(is_offered).count();
    if offered > 0 {
        check_trace(analysis, &ops[..offered], Auditing::USUAL)?;
    }
    let numbered = Vec::from_iter((1..).zip(ops.iter().cloned()));
    for trace in [None, Some(&numbered[..])] {
        _ = input().and_then(|input| {
            audit_file(input, trace, &mut TraceAudit::new(&CandidateAnalyses::only(analysis))?)
        });
    }
    if let Ok(certificate) = input().and_then(report::read_json) {
        _ = crate::prove::verdicts::recheck(&certificate);
    }
    if let Ok(record) = input().and_then(report::read_json) {
        let merged = super::campaign::shards::merge(vec![(String::new(), record)]);
        _ = merged.and_then(|record| {
            let overview = report::overviews::of_bounds(&record.outcome);
            report::summary::write_short(&mut std::io::sink(), &record.outcome, &overview)?;
            report::summary::write_all(&mut std::io::sink(), &record.outcome)
        });
    }
    if let Ok(analysis) = input().and_then(|input| Analysis::read(input, None)) {
        // Its claims may well be false; running them must only be safe.
        let mut machine = Machine::new(&analysis, Auditing::USUAL);
        let trace = builtin::witness("two-red-roots.trace").and_then(|text| text::parse(text).ok());
        trace.iter().flatten().for_each(|op| _ = machine.apply(op, None));
    }
    Ok(())
}

/// The operations of a trace in any format, up to its first error.
fn legal_start(input: Input<'_>) -> Vec<Op> {
    let mut ops = Vec::new();
    let mut model = Model::default();
    _ = formats::read(input, ReadOptions::default(), &mut |_, op| {
        model.apply(&op)?;
        ops.push(op);
        if ops.len() < FILE_OPERATIONS { Ok(()) } else { Err(Error::stop()) }
    });
    ops
}
