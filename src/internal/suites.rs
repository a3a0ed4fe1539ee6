//! What the property suites run.

#[cfg(feature = "cli")]
pub mod trials;

use crate::Analysis;
use crate::replay::run::Evidence;
use crate::replay::{Auditing, Machine};
use crate::trace::{Op, text};
pub use crate::workload::moves::Move;
use crate::workload::moves::Player;

/// Runs a legal trace with every check on. An error is a shrunk trace, headed by what it breaks.
pub(super) fn run(analysis: &Analysis, ops: Vec<Op>) -> Result<(), String> {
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
