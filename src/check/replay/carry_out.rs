//! Carries out one operation of a trace on the heap under test.

use super::pool::Pool;
use crate::heap::arena::Id;
use crate::heap::event::OpKind;
use crate::heap::policy::Rules;
use crate::trace::model::{Effect, put};

/// An operation as the heap is given it.
#[derive(Clone, Copy)]
pub struct Resolved {
    /// Which one.
    pub op: OpKind,
    /// The slots of its item and its heaps in the model.
    pub effect: Effect,
    /// The item's place in the order of the trace, which is its key in the heap.
    pub order: u128,
}

impl Resolved {
    /// Runs it on a pool. `nodes` and `heaps` lead from the model's slots to the pool's.
    /// Returns the slot of the item that the heap acted on or returned. Any refusal gives `None`.
    #[inline]
    pub(super) fn carry_out<P: Rules>(
        self,
        pool: &mut Pool<P>,
        nodes: &mut Vec<Id>,
        heaps: &mut Vec<u32>,
    ) -> Option<u32> {
        let Self { op, effect, order } = self;
        if op == OpKind::MakeHeap {
            put(heaps, effect.heap, pool.make_heap().slot);
            return None;
        }
        let heap = pool.id_at(heaps[effect.heap as usize]);
        let handle = |slot: u32| pool.engine.forest.arena.handle(nodes[slot as usize]);
        match (op, effect.item) {
            (OpKind::Insert, Some(slot)) => {
                let handle = pool.push(heap, order, slot).ok()?;
                put(nodes, slot, handle.id);
                Some(slot)
            }
            (OpKind::DecreaseKey, Some(slot)) => pool.decrease_key(handle(slot), order).ok().map(|_| slot),
            (OpKind::Delete, Some(slot)) => pool.remove(handle(slot)).ok().map(|(_, slot)| slot),
            (OpKind::DeleteMin, _) => pool.pop(heap).ok()?.map(|(_, slot)| slot),
            (OpKind::FindMin, _) => pool.find_min(heap.slot).map(|id| *pool.engine.forest.arena.entry(id).1),
            _ => pool.meld(heap, pool.id_at(heaps[effect.other as usize])).ok().and(None),
        }
    }
}
