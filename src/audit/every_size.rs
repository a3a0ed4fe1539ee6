//! The trace that runs each operation at every size, for the faults that strike at one exact size.
//!
//! Such a fault often does harm that shows only when the heap is emptied, and many later operations can undo that harm
//! by chance. So the trace fills and empties a heap several times, in *climbs*. The lower a climb, the more often it runs.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::writer::{TraceRequest, TraceWriter};
use crate::error::Result;
use crate::heap::event::OpKind;
use crate::trace::{MAIN, Name, Sink, numbered};

/// The size that a climb reaches, and how often it runs. None goes beyond the size that is asked for.
const CLIMBS: [(usize, usize); 6] = [(40, 16), (140, 8), (560, 4), (2200, 2), (9000, 1), (usize::MAX, 1)];
/// Up to this size every round has a delete-min and a meld. Beyond it the delete-mins come when the heap is emptied,
/// and melds run only at a boundary, as each may take linear time.
const FULL_ROUNDS_UP_TO: usize = 2200;
/// The rounds at a boundary, and how many of them have a meld. Any other size has one round in each climb.
const ROUNDS_AT_A_BOUNDARY: usize = 24;
const MELDS_AT_A_BOUNDARY: usize = 4;

/// Whether a size is near a power of 2 or of 10, where arrays grow and counters overflow. The lowest climb runs so
/// often that its sizes need no more.
fn is_at_a_boundary(size: usize) -> bool {
    let is_power = |near: usize| near.is_power_of_two() || near == 10usize.pow(near.ilog10());
    size > CLIMBS[0].0 && (size - 2..=size + 2).any(is_power)
}

/// The minimum, a newly inserted item, or any. Most items are leaves, on which an operation has little to do, and a
/// link that an insert has left stale shows only if its item is used soon.
fn choose_item(trace: &mut TraceWriter<'_>) -> Option<Name> {
    match trace.random.random_range(0..12) {
        0..3 => trace.least(&MAIN),
        3..8 => {
            let recent = numbered(trace.inserted - trace.random.random_range(0..3));
            if trace.is_live(&recent) { Some(recent) } else { trace.any_item() }
        }
        _ => trace.any_item(),
    }
}

/// Inserts an item into a heap. One time in two it is less than all of `main`.
fn insert(trace: &mut TraceWriter<'_>, heap: &Name) -> Result<()> {
    match trace.random.random() {
        true => trace.insert(heap).map(drop),
        false => trace.insert_at(trace.below_all(&MAIN), heap).map(drop),
    }
}

/// Runs each of these operations once, in a random order, on a heap of exactly the present size. A deleted item is
/// replaced by an insert, or after a delete-min by a meld with a heap of one item if the round `has_meld`.
fn round(trace: &mut TraceWriter<'_>, operations: &mut [OpKind], has_meld: bool) -> Result<()> {
    operations.shuffle(&mut trace.random);
    for &operation in operations.iter() {
        match operation {
            _ if !trace.has(operation) => {}
            OpKind::FindMin => trace.find_min(&MAIN)?,
            OpKind::DecreaseKey => {
                let item = choose_item(trace);
                match trace.random.random() {
                    true => trace.decrease(item)?,
                    false => trace.decrease_to(item, trace.below_all(&MAIN))?,
                }
            }
            OpKind::Delete => {
                let item = choose_item(trace);
                trace.delete(item)?;
                insert(trace, &MAIN)?;
            }
            _ if has_meld => {
                trace.delete_mins(1, &MAIN)?;
                let side = trace.make_heap("side")?;
                insert(trace, &side)?;
                trace.meld(&MAIN, &side)?;
            }
            _ => {
                trace.delete_mins(1, &MAIN)?;
                insert(trace, &MAIN)?;
            }
        }
    }
    Ok(())
}

/// Grows an empty heap item by item, with rounds of operations at each size.
fn climb(trace: &mut TraceWriter<'_>, top: usize) -> Result<()> {
    use OpKind::{DecreaseKey, Delete, DeleteMin, FindMin};
    for size in 1..=top {
        insert(trace, &MAIN)?;
        let is_low = size <= FULL_ROUNDS_UP_TO;
        if is_at_a_boundary(size) {
            for number in 0..ROUNDS_AT_A_BOUNDARY {
                let has_meld = is_low || number < MELDS_AT_A_BOUNDARY;
                round(trace, &mut [FindMin, DecreaseKey, Delete, DeleteMin], has_meld)?;
            }
        } else if is_low {
            round(trace, &mut [FindMin, DecreaseKey, Delete, DeleteMin], true)?;
        } else {
            round(trace, &mut [FindMin, DecreaseKey, Delete], false)?;
        }
    }
    Ok(())
}

/// Empties the heap: so many items by name, which shows a stale link, and the rest in order, which shows a wrong order.
fn empty(trace: &mut TraceWriter<'_>, by_name: usize) -> Result<()> {
    for _ in 0..by_name {
        let item = trace.any_item();
        if trace.has(OpKind::Delete) { trace.delete(item)? } else { trace.decrease(item)? }
    }
    trace.drain()
}

/// Streams the trace.
pub fn every_size(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = TraceWriter::new(request, sink);
    for (top, times) in CLIMBS {
        let top = top.min(request.size);
        // Each way of emptying can undo what the other would show, so the share that goes by name varies.
        for thirds in [1, 3, 0, 2].into_iter().cycle().take(times) {
            climb(&mut trace, top)?;
            empty(&mut trace, top * thirds / 3)?;
        }
        if top == request.size {
            break;
        }
    }
    Ok(())
}
