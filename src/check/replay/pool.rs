//! The heaps under test.

use crate::accountant::Accountant;
use crate::heap::HeapPool;
use crate::heap::arena::{Id, NIL};
use crate::heap::policy::Rules;

/// The heap under test, keyed by the order of the trace, with each item's slot in the model as its value.
pub type Pool<P> = HeapPool<u128, u32, P, Accountant>;

/// The roots of the heap in a slot of a pool, in list order. A broken list is cut short.
pub(super) fn root_list<P: Rules>(pool: &Pool<P>, heap: u32) -> Vec<Id> {
    let arena = &pool.engine.forest.arena;
    let roots = pool.roots_at(heap);
    let list =
        std::iter::successors(Some(roots.first), |&id| Some(arena[id].unord).filter(|&id| id != roots.first));
    list.take_while(|&id| id != NIL).take(roots.len).collect()
}
