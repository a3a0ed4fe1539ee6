//! The `tie` lines of a trace, which let a recorded run be repeated move for move.
//!
//! Ordinarily a heap under test has no equal keys, as each key carries its item's time of insertion. The library's
//! heaps compare keys alone, and no fixed order of the items would make the choices that they make. So at the first
//! `tie` line the times are dropped. The heap that was recorded then breaks each tie as it did, and takes out the
//! items that the trace names. Another heap may have another item first, and has to delete the named one.

use super::machine::{Machine, Pool};
use crate::error::{Result, bail, quoted};
use crate::heap::arena::{Id, NIL};
use crate::heap::delayed::DelayedCuts;
use crate::heap::policy::Rules;
use crate::trace::model::Item;
use crate::trace::{Key, Op};

/// What the `tie` lines so far have done.
#[derive(Clone, Copy, Default)]
pub struct TieLines {
    has_seen_one: bool,
    /// The delete-mins that were run as deletes.
    deletes: u64,
}

impl TieLines {
    /// Whether the heaps compare keys alone.
    #[inline]
    pub(super) fn are_left_to_the_heap(self) -> bool {
        self.has_seen_one
    }

    /// Takes the times of insertion out of the keys in a pool, unless that has been done.
    pub(super) fn leave_ties_to<P: Rules>(&mut self, pool: &mut Pool<P>) {
        if !std::mem::replace(&mut self.has_seen_one, true) {
            let arena = &mut pool.engine.forest.arena;
            for node in Vec::from_iter(arena.live()) {
                let (order, _) = arena.entry_mut(node);
                *order = Key::without_serial(*order);
            }
        }
    }

    /// The key under which a heap holds an item.
    #[inline]
    pub(super) fn key_in_heap(self, item: &Item) -> u128 {
        if self.has_seen_one { Key::without_serial(item.order()) } else { item.order() }
    }
}

impl<P: Rules> Machine<P> {
    /// The delete that stands in for a delete-min, if the heap would take another item of the same key than is due.
    #[inline]
    pub(super) fn delete_in_place_of(&mut self, op: &Op) -> Result<Option<Op>> {
        let Op::DeleteMin { heap } = op else { return Ok(None) };
        if !self.tie_lines.has_seen_one || self.broken {
            return Ok(None);
        }
        let heap = self.model.find_heap(heap)?;
        let Some(due) = self.model.least(heap) else { return Ok(None) };
        let own = self.slot_at(self.next_to_leave(heap));
        // A heap that has a larger key first is wrong, and its delete-min must show that.
        if own == due || self.model.item(own).key != self.model.item(due).key {
            return Ok(None);
        }
        let item = self.model.item(due).name.clone();
        let analysis = self.accountant().analysis();
        if !analysis.heap().profile().has_decrease_key {
            let (name, item) = (analysis.name(), quoted(&item));
            bail!(
                "{name} breaks a tie otherwise than the trace, and has no delete with which to take out {item}"
            );
        }
        self.tie_lines.deletes += 1;
        Ok(Some(Op::Delete { item }))
    }

    /// The node that a delete-min would take out of a heap that is not empty: its first root, once the delayed
    /// cuts have been made in their order.
    fn next_to_leave(&self, heap: u32) -> Id {
        let forest = &self.pool.engine.forest;
        let roots = self.pool.roots_at(self.heaps[heap as usize]);
        let oldest = Some(roots.pending.oldest()).filter(|&node| node != NIL);
        let next = |&node: &Id| Some(forest.next_pending[node as usize]).filter(|&next| next != node);
        let earlier_of_least =
            |first, node| if forest.arena.key(node) < forest.arena.key(first) { node } else { first };
        std::iter::successors(oldest, next).fold(roots.first, earlier_of_least)
    }
}

/// Warns, once for all these runs of one trace, of the delete-mins that were run as deletes.
pub(super) fn warn_of_deletes(machines: &[&Machine]) {
    let counts =
        Vec::from_iter(machines.iter().filter(|machine| machine.tie_lines.deletes > 0).map(|machine| {
            format!("{} under {}", machine.tie_lines.deletes, machine.accountant().analysis().name())
        }));
    if !counts.is_empty() {
        tracing::warn!(
            "delete-mins were run as deletes, as the heap breaks ties otherwise than the one that was recorded: {}",
            counts.join("; ")
        );
    }
}
