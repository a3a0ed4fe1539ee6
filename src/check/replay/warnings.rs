//! Warns of the `match` and `tie` lines that a heap did not follow.

use super::machine::Machine;

/// Warns, once for all these runs of one trace, of its ties that a heap would have broken otherwise, and of its
/// `match` lines that had no effect.
pub fn warn_of_idle_lines<'a>(machines: impl IntoIterator<Item = &'a Machine>) {
    let (mut deletes, mut idle) = (Vec::new(), Vec::new());
    for machine in machines {
        let analysis = machine.accountant().analysis();
        deletes.extend(machine.tie_lines.deletes_in_words(analysis));
        idle.extend(machine.match_lines.idle_in_words(analysis));
    }
    if !deletes.is_empty() {
        tracing::warn!(
            "delete-mins were run as deletes, as the heap breaks ties otherwise than the one that was recorded: {}",
            deletes.join("; ")
        );
    }
    if !idle.is_empty() {
        tracing::warn!("`match` lines had no effect: {}", idle.join("; "));
    }
}
