//! What the fuzz targets run.

use super::analyses;
use super::suites::run;
use crate::analysis::builtin;
use crate::replay::scene::Stage;
use crate::replay::{Auditing, Machine};
use crate::trace::input::Input;
use crate::trace::{self, ReadOptions, text};
use crate::workload::adversaries::scene_from_bytes;
use crate::{Analysis, Error};

/// Plays the scene that `bytes` stand for under one of the three rp-heap analyses, and tells `observe`
/// each claim's index, id, value and slack. An error is a trace, headed by what it breaks.
pub fn check_forest(
    analysis: usize,
    bytes: &[u8],
    mut observe: impl FnMut(usize, &str, f64, f64),
) -> Result<(), String> {
    let analysis = &analyses()[analysis % builtin::RP_HEAPS.len()];
    let (scene, mut stage) = (scene_from_bytes(analysis.0.heap, bytes), Stage::new(analysis));
    stage.play(&scene.blueprint, scene.action);
    for (index, claim) in analysis.claims().iter().enumerate() {
        let tally = stage.accountant().judge.tally(index);
        if let (Some(worst), Some(tightest)) = (tally.worst, tally.tightest) {
            observe(index, &claim.id, worst.value, tightest.slack());
        }
    }
    let Some(violation) = stage.accountant().violations().first() else { return Ok(()) };
    run(analysis, scene.trace(analysis.0.heap, usize::MAX).unwrap_or_default())?;
    Err(format!("only the planted forest fails, not its trace: {violation}\n{scene:?}"))
}

/// Reads bytes as each kind of file in turn. An error means that a reader or a check is at fault:
/// bad input is not one.
pub fn check_bytes(bytes: &[u8]) -> Result<(), String> {
    let input = || Input::new("bytes", bytes);
    let (mut ops, mut model) = (Vec::new(), trace::model::Model::default());
    _ = input().and_then(|input| {
        trace::read(input, ReadOptions::default(), &mut |_, op| {
            model.apply(&op)?;
            ops.push(op);
            if ops.len() < 300 { Ok(()) } else { Err(Error::stop()) }
        })
    });
    if text::parse(&text::print(&ops)).ok().as_ref() != Some(&ops) {
        return Err(format!("these operations do not read back as written: {ops:?}"));
    }
    if !ops.is_empty() {
        run(&analyses()[bytes.len() % builtin::RP_HEAPS.len()], ops)?;
    }
    _ = input().and_then(|input| crate::replay::foreign::audit(input, &analyses()[bytes.len() % 3]));
    #[cfg(feature = "cli")]
    if let Ok(certificate) = input().and_then(crate::report::read_json) {
        _ = crate::proof::checker::check(&certificate);
    }
    #[cfg(feature = "cli")]
    if let Ok(record) = input().and_then(crate::report::read_json) {
        let merged = crate::campaign::shards::merge(vec![(String::new(), record)]);
        _ = merged.and_then(|record| {
            crate::report::summary::write(
                &mut std::io::sink(),
                &record.outcome,
                bytes.len().is_multiple_of(2),
            )
        });
    }
    if let Ok(definition) = input().and_then(Analysis::read) {
        // Its claims may well be false; running them must only be safe.
        let mut machine = Machine::new(&Analysis(definition.into()), Auditing::USUAL);
        let trace = builtin::witness("two-red-roots.trace").and_then(|text| text::parse(text).ok());
        trace.iter().flatten().for_each(|op| _ = machine.apply(op, None));
    }
    Ok(())
}
