//! The `tie` lines of a trace, which let a recorded run be repeated move for move.
//!
//! Ordinarily a heap under test has no equal keys, as each key carries its item's time of insertion. The library's
//! heaps compare keys alone, and no fixed order of the items would make the choices that they make. So at the first
//! `tie` line the times are dropped. The heap that was recorded then breaks each tie as it did, and takes out the
//! items that the trace names. Another heap may have another item first, and has to delete the named one.

use super::pool::Pool;
use crate::accountant::analysis::Analysis;
use crate::error::{Result, bail, quoted};
use crate::heap::arena::{Id, NIL};
use crate::heap::delayed::DelayedCuts;
use crate::heap::policy::Rules;
use crate::trace::model::{Model, ModelItem};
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
    pub(super) fn key_in_heap(self, item: &ModelItem) -> u128 {
        if self.has_seen_one { Key::without_serial(item.order()) } else { item.order() }
    }

    /// The delete that stands in for a delete-min, if the heap would take another item of the same key than is due.
    #[inline]
    pub(super) fn delete_in_place_of<P: Rules>(
        &mut self,
        op: &Op,
        model: &Model,
        pool: &Pool<P>,
        heaps: &[u32],
    ) -> Result<Option<Op>> {
        let Op::DeleteMin { heap } = op else { return Ok(None) };
        if !self.has_seen_one {
            return Ok(None);
        }
        let heap = model.find_heap(heap)?;
        let Some(due) = model.least(heap) else { return Ok(None) };
        let own = *pool.engine.forest.arena.entry(next_to_leave(pool, heaps[heap as usize])).1;
        // A heap that has a larger key first is wrong, and its delete-min must show that.
        if own == due || model.item(own).key != model.item(due).key {
            return Ok(None);
        }
        let item = model.item(due).name.clone();
        let analysis = pool.observer().analysis();
        if !analysis.heap().profile().has_decrease_key {
            let (name, item) = (analysis.name(), quoted(&item));
            bail!(
                "{name} breaks a tie otherwise than the trace, and has no delete with which to take out {item}"
            );
        }
        self.deletes += 1;
        Ok(Some(Op::Delete { item }))
    }

    /// How many delete-mins were run as deletes, if any were.
    pub(super) fn deletes_in_words(self, analysis: &Analysis) -> Option<String> {
        (self.deletes > 0).then(|| format!("{} under {}", self.deletes, analysis.name()))
    }
}

/// The node that a delete-min would take out of a heap that is not empty: its first root, once the delayed
/// cuts have been made in their order.
fn next_to_leave<P: Rules>(pool: &Pool<P>, heap: u32) -> Id {
    let forest = &pool.engine.forest;
    let roots = pool.roots_at(heap);
    let oldest = Some(roots.pending.oldest()).filter(|&node| node != NIL);
    let next = |&node: &Id| Some(forest.next_pending[node as usize]).filter(|&next| next != node);
    let earlier_of_least =
        |first, node| if forest.arena.key(node) < forest.arena.key(first) { node } else { first };
    std::iter::successors(oldest, next).fold(roots.first, earlier_of_least)
}
