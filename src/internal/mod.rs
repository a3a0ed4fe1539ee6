//! Entry points for this repository's binary, property suites, fuzz targets and benchmarks.
//! They are not part of the API, and may change in any release.

#[cfg(feature = "cli")]
pub mod bench;

use crate::analysis::builtin;
#[cfg(feature = "cli")]
pub use crate::cli::main;
use crate::replay::run::Evidence;
use crate::replay::scene::Stage;
use crate::replay::{Auditing, Machine};
use crate::trace::input::Input;
use crate::trace::{self, Op, ReadOptions, text};
use crate::workload::adversaries::scene_from_bytes;
pub use crate::workload::moves::Move;
use crate::workload::moves::Player;
use crate::{Analysis, Error};

/// Every built-in analysis, loaded once.
pub fn analyses() -> &'static [Analysis] {
    static ALL: std::sync::OnceLock<Vec<Analysis>> = std::sync::OnceLock::new();
    ALL.get_or_init(|| builtin::names().map(|name| Analysis::builtin(name).expect("it is tested")).collect())
}

/// Runs a legal trace with every check on. An error is a shrunk trace, headed by what it breaks.
fn run(analysis: &Analysis, ops: Vec<Op>) -> Result<(), String> {
    let mut machine = Machine::new(analysis, Auditing::USUAL);
    for op in &ops {
        machine.apply(op, None).map_err(|error| format!("`{op}` is illegal: {error}"))?;
    }
    machine.finish();
    let Some(violation) = machine.accountant().violations().first() else { return Ok(()) };
    let prefix = ops[..violation.entry.operation as usize].to_vec();
    let shrunk = analysis
        .0
        .claim(&violation.claim)
        .and_then(|(claim, _)| Evidence::of(prefix).shrink(analysis, claim));
    Err(format!("# {}: {violation}\n{}", analysis.name(), text::print(&shrunk.unwrap_or(ops))))
}

/// Plays moves with every check on. An error is a shrunk trace, headed by what it breaks.
pub fn check_moves(analysis: &Analysis, moves: &[Move]) -> Result<(), String> {
    let mut player = Player::default();
    run(analysis, moves.iter().map(|&step| player.play(step.suited_to(analysis.0.heap))).collect())
}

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
