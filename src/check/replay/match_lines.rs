//! The `match` lines of a trace, from where they stand to the deletion that they are about.

use foldhash::HashMap;

use crate::accountant::analysis::Analysis;
use crate::error::Result;
use crate::heap::arena::Id;
use crate::trace::model::{Effect, Model};
use crate::trace::{Name, Op};

/// An item that a line names. By the time of the deletion another item may have its name, but not its serial number.
#[derive(Clone)]
struct NamedItem {
    name: Name,
    serial: u64,
}

impl NamedItem {
    /// Its slot in the model, if it is in the heap. The model has already let the deleted item go.
    fn slot_in(&self, heap: u32, model: &Model) -> Option<u32> {
        let slot = model.find_item(&self.name).ok()?;
        (model.item(slot).serial == self.serial && model.heap_of(slot) == heap).then_some(slot)
    }
}

/// The lines that wait, and how many have had an effect.
#[derive(Clone, Default)]
pub struct MatchLines {
    /// By the slot of the first item's heap, in the order of the trace.
    waiting: HashMap<u32, Vec<[NamedItem; 2]>>,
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
            model
                .find_item(name)
                .map(|slot| NamedItem { name: name.clone(), serial: model.item(slot).serial })
        };
        self.waiting.entry(heap).or_default().push([named(one)?, named(other)?]);
        self.read += 1;
        Ok(())
    }

    /// Before a deletion, hands the heap the pairs that wait for it.
    #[inline]
    pub(super) fn offer(
        &mut self,
        op: &Op,
        effect: Effect,
        model: &Model,
        nodes: &[Id],
        chosen_pairs: &mut Vec<[Id; 2]>,
    ) {
        self.offered.clear();
        let waiting = &mut self.waiting;
        match op {
            _ if waiting.is_empty() => {}
            Op::Meld { .. } => {
                if let Some(lines) = waiting.remove(&effect.other) {
                    waiting.entry(effect.heap).or_default().extend(lines);
                }
            }
            Op::DeleteMin { .. } | Op::Delete { .. } => {
                let lines = waiting.remove(&effect.heap).unwrap_or_default();
                let node =
                    |item: &NamedItem| item.slot_in(effect.heap, model).map(|slot| nodes[slot as usize]);
                let pairs = lines.iter().filter_map(|[one, other]| Some([node(one)?, node(other)?]));
                self.offered = pairs.collect();
                chosen_pairs.clone_from(&self.offered);
            }
            _ => {}
        }
    }

    /// After the deletion, the heap has left those of the offered pairs that it did not match.
    #[inline]
    pub(super) fn count_played(&mut self, left: &mut Vec<[Id; 2]>) {
        self.played += (self.offered.len() - left.len()) as u64;
        left.clear();
    }

    /// How many lines had no effect and why, if any had none.
    pub(super) fn idle_in_words(&self, analysis: &Analysis) -> Option<String> {
        let Self { read, played, .. } = *self;
        let why = if analysis.heap().profile().orders_matches {
            "which fixes its own order of matches"
        } else {
            "where their items were not roots of equal rank at the next deletion"
        };
        (played < read).then(|| format!("{} of {read} under {}, {why}", read - played, analysis.name()))
    }
}
