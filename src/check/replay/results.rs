//! Holds what a heap returns to the reference queue.

use super::machine::Machine;
use crate::accountant::claims::shared::RESULTS;
use crate::check::auditor::reading::Reading;
use crate::error::quoted;
use crate::heap::event::OpKind;
use crate::heap::policy::Rules;
use crate::trace::model::Effect;

/// What the heap and the reference queue must agree on after an operation. Items are slots of the model.
#[derive(PartialEq)]
struct Reply {
    /// The item acted on or returned.
    item: Option<u32>,
    /// The number of items left in the heap.
    len: usize,
    /// The least of those.
    least: Option<u32>,
}

impl<P: Rules> Machine<P> {
    /// Whether the heap, which is free to break ties, holds another item of the same key to be the least.
    /// What it takes out must still be the very item that is due.
    fn differ_only_in_a_tie(&self, got: &Reply, due: &Reply) -> bool {
        let key = |slot: Option<u32>| slot.map(|slot| self.model.item(slot).key);
        let only_looked = self.accountant().last_kind() == OpKind::FindMin;
        self.tie_lines.are_left_to_the_heap()
            && (got.item == due.item || (only_looked && key(got.item) == key(due.item)))
            && got.len == due.len
            && key(got.least) == key(due.least)
    }

    #[inline]
    pub(super) fn compare_with_reference(&mut self, effect: Effect, returned: Option<u32>) {
        let roots = self.pool.roots_at(self.heaps[effect.heap as usize]);
        let due = Reply {
            item: effect.item,
            len: self.model.len_of(effect.heap),
            least: self.model.least(effect.heap),
        };
        let least = self.pool.engine.least(roots).map(|id| self.slot_at(id));
        let got = Reply { item: returned, len: roots.len, least };
        if got == due || self.differ_only_in_a_tie(&got, &due) {
            return self.accountant_mut().see(RESULTS, 0);
        }
        let name =
            |slot: Option<u32>| slot.map_or("none".to_owned(), |slot| quoted(&self.model.item(slot).name));
        let [got, due] = [got, due].map(|Reply { item, len, least }| {
            format!("{}, leaving {len} items, the least {}", name(item), name(least))
        });
        self.record(Reading::exceptions(
            RESULTS,
            [format!("the heap gave {got}; the reference queue {due}")],
        ));
    }
}
