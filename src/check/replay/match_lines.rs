//! The `match` lines of a trace, from where they stand to the deletion that they are about.

use foldhash::HashMap;

use super::machine::Machine;
use crate::error::Result;
use crate::heap::arena::Id;
use crate::heap::policy::Rules;
use crate::trace::model::{Effect, Model};
use crate::trace::{Name, Op};

/// An item that a line names. By the time of the deletion another item may have its name, but not its serial number.
#[derive(Clone)]
struct Named {
    name: Name,
    serial: u64,
}

/// The lines that wait, and how many have had an effect.
#[derive(Clone, Default)]
pub struct MatchLines {
    /// By the slot of the first item's heap, in the order of the trace.
    waiting: HashMap<u32, Vec<[Named; 2]>>,
    /// The pairs that the last operation was offered.
    pub(super) offered: Vec<[Id; 2]>,
    read: u64,
    played: u64,
}

impl MatchLines {
    /// Notes a legal line whose first item is in `heap`.
    pub(super) fn add(&mut self, line: &Op, heap: u32, model: &Model) -> Result<()> {
        let Op::Match { pair: [one, other] } = line else { return Ok(()) };
        let named = |name: &Name| {
            model.find_item(name).map(|slot| Named { name: name.clone(), serial: model.item(slot).serial })
        };
        self.waiting.entry(heap).or_default().push([named(one)?, named(other)?]);
        self.read += 1;
        Ok(())
    }
}

impl<P: Rules> Machine<P> {
    /// Before a deletion, hands the heap the pairs that wait for it.
    #[inline]
    pub(super) fn offer_chosen_pairs(&mut self, op: &Op, effect: Effect) {
        self.match_lines.offered.clear();
        let waiting = &mut self.match_lines.waiting;
        match op {
            _ if waiting.is_empty() => {}
            Op::Meld { .. } => {
                if let Some(lines) = waiting.remove(&effect.other) {
                    waiting.entry(effect.heap).or_default().extend(lines);
                }
            }
            Op::DeleteMin { .. } | Op::Delete { .. } => {
                let lines = waiting.remove(&effect.heap).unwrap_or_default();
                let node = |item| self.node_in(effect.heap, item);
                let pairs = lines.iter().filter_map(|[one, other]| Some([node(one)?, node(other)?]));
                self.match_lines.offered = pairs.collect();
                self.pool.engine.forest.chosen_pairs.clone_from(&self.match_lines.offered);
            }
            _ => {}
        }
    }

    /// The node of an item, if that is in the heap. The model has already let the deleted item go.
    fn node_in(&self, heap: u32, item: &Named) -> Option<Id> {
        let slot = self.model.find_item(&item.name).ok()?;
        (self.model.item(slot).serial == item.serial && self.model.heap_of(slot) == heap)
            .then(|| self.node_at(slot))
    }

    /// After the deletion, the heap has left those of the offered pairs that it did not match.
    #[inline]
    pub(super) fn count_played_pairs(&mut self) {
        let left = &mut self.pool.engine.forest.chosen_pairs;
        self.match_lines.played += (self.match_lines.offered.len() - left.len()) as u64;
        left.clear();
    }
}

/// Warns, once for all these runs of one trace, of its `match` lines that had no effect, and of its ties
/// that a heap would have broken otherwise.
pub fn warn_of_idle_lines<'a>(machines: impl IntoIterator<Item = &'a Machine>) {
    let machines = Vec::from_iter(machines);
    crate::check::replay::tie_lines::warn_of_deletes(&machines);
    let counts = machines.into_iter().filter_map(|machine| {
        let MatchLines { read, played, .. } = machine.match_lines;
        let analysis = machine.accountant().analysis();
        let why = if analysis.heap().profile().orders_matches {
            "which fixes its own order of matches"
        } else {
            "where their items were not roots of equal rank at the next deletion"
        };
        (played < read).then(|| format!("{} of {read} under {}, {why}", read - played, analysis.name()))
    });
    let counts = Vec::from_iter(counts);
    if !counts.is_empty() {
        tracing::warn!("`match` lines had no effect: {}", counts.join("; "));
    }
}
