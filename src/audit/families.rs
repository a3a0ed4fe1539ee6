//! The large traces that suit any priority queue. [`large`](super::large) lists them, beside the adversaries.

use rand::RngExt;

use super::writer::{TraceRequest, TraceWriter};
use crate::error::Result;
use crate::trace::{MAIN, Op, Sink, numbered};

/// The deletions with which a trace ends, to set the heap's trees to work.
const LAST_DELETIONS: usize = 5;

/// A heap of `size` items that has been through a meld, and whose roots a deletion has linked into trees.
fn filled<'a>(request: TraceRequest<'a>, sink: Sink<'a>) -> Result<TraceWriter<'a>> {
    let mut trace = TraceWriter::new(request, sink);
    let side = trace.make_heap("side")?;
    trace.inserts(2, &side)?;
    trace.meld(&MAIN, &side)?;
    trace.inserts(request.size, &MAIN)?;
    trace.delete_mins(1, &MAIN)?;
    trace.inserts(1, &MAIN)?;
    Ok(trace)
}

/// Key decreases on a full heap: three in a row of one item, and then one of the minimum.
pub fn key_decreases(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = filled(request, sink)?;
    for _ in 0..request.size / 6 {
        let item = trace.any_item();
        (0..3).try_for_each(|_| trace.decrease(item.clone()))?;
        trace.decrease_by(trace.least(&MAIN), 1)?;
    }
    trace.delete_mins(LAST_DELETIONS, &MAIN)
}

/// Deletes on a full heap: by turns of the minimum, and of items whose keys have fallen never, once and twice.
pub fn deletes(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = filled(request, sink)?;
    let rounds = request.size / 10;
    // Each round has ten items to choose from, which lie all over the heap as their keys are random.
    let item = |round: usize, decreases: usize| Some(numbered(10 * round + decreases + 1));
    for round in 0..rounds {
        [1, 2, 2].into_iter().try_for_each(|decreases| trace.decrease_by(item(round, decreases), 1))?;
    }
    for round in 0..rounds {
        (0..3).try_for_each(|decreases| trace.delete(item(round, decreases)))?;
        trace.delete(trace.least(&MAIN))?;
    }
    trace.delete_mins(LAST_DELETIONS, &MAIN)
}

/// Delete-mins on a full heap, as in a search for shortest paths: each takes an item whose key has fallen once or twice.
pub fn delete_mins(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = filled(request, sink)?;
    for round in 0..request.size / 4 {
        let item = trace.any_item();
        if round % 2 == 1 {
            trace.decrease_by(item.clone(), 1)?;
        }
        trace.decrease_to(item, trace.below_all(&MAIN))?;
        trace.delete_mins(1, &MAIN)?;
    }
    Ok(())
}

/// Find-mins on a full heap, four for each minimum.
pub fn find_mins(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = filled(request, sink)?;
    for _ in 0..request.size / 10 {
        (0..4).try_for_each(|_| trace.find_min(&MAIN))?;
        trace.delete_mins(1, &MAIN)?;
    }
    Ok(())
}

/// Fills a heap, works on it at its full size, and empties it.
pub fn mixed(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = filled(request, sink)?;
    for _ in 0..request.size / 8 {
        trace.delete_mins(1, &MAIN)?;
        let [once, twice, gone] = [(); 3].map(|()| trace.any_item());
        [once, twice.clone(), twice].into_iter().try_for_each(|item| trace.decrease(item))?;
        trace.delete(gone)?;
        trace.inserts(2, &MAIN)?;
    }
    trace.drain()
}

/// A lazy heap has as many roots as items until the first deletion.
pub fn many_roots(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = TraceWriter::new(request, sink);
    for inserted in 1..=request.size {
        trace.insert(&MAIN)?;
        if inserted % 8 == 0 {
            let item = trace.any_item();
            trace.decrease(item)?;
            trace.find_min(&MAIN)?;
        }
    }
    trace.delete_mins(LAST_DELETIONS, &MAIN)
}

/// In a heap that links on every insert, one order makes a node as wide as the heap, and the other a path as long.
pub fn in_order(request: TraceRequest<'_>, direction: i64, sink: Sink<'_>) -> Result<()> {
    let mut trace = TraceWriter::new(request, sink);
    (0..request.size as i64).try_for_each(|key| trace.insert_key(direction * key, &MAIN).map(drop))?;
    trace.delete_mins(LAST_DELETIONS, &MAIN)
}

/// In a heap that links on every insert, builds a long path of nodes of rank 2 or more. It then cuts a child from each,
/// from the top down, and at last the lowest node. If a cut marks the parent, that one cascades along the whole path.
pub fn caterpillar(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = TraceWriter::new(request, sink);
    let bottom = trace.insert_at(0, &MAIN)?;
    let mut legs = Vec::new();
    for height in 1..=(request.size as i64 - 2) / 4 {
        // Four items come under a spare root. Its deletion links them, and makes the second a child of the first.
        trace.insert_at(-height - 1, &MAIN)?;
        trace.insert_at(-height, &MAIN)?;
        legs.push(trace.insert_at(1, &MAIN)?);
        trace.insert_at(2, &MAIN)?;
        trace.insert_at(2, &MAIN)?;
        trace.delete_mins(1, &MAIN)?;
    }
    for item in legs.into_iter().rev().chain([bottom]) {
        trace.decrease_to(Some(item), trace.below_all(&MAIN))?;
    }
    trace.delete_mins(LAST_DELETIONS, &MAIN)
}

/// The first deletion takes the only item with the least key. After that, no item is named once its key is the least.
pub fn equal_keys(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = TraceWriter::new(request, sink);
    trace.insert_key(0, &MAIN)?;
    (1..request.size as i64).try_for_each(|index| trace.insert_key(1 + index % 3, &MAIN).map(drop))?;
    trace.delete_mins(1, &MAIN)?;
    for _ in 0..request.size / 8 {
        let Some(item) = trace.any_item() else { break };
        let old = trace.key_of(&item).unwrap_or(1);
        let key = trace.random.random_range(1..=old).into();
        trace.write(Op::DecreaseKey { item, key })?;
    }
    trace.delete_mins(request.size / 2, &MAIN)
}

/// Melds each of an empty and a full heap with each. There are few melds, as an array heap takes linear time for one.
pub fn melds(request: TraceRequest<'_>, sink: Sink<'_>) -> Result<()> {
    let mut trace = TraceWriter::new(request, sink);
    let share = request.size / 4;
    for (round, fillings) in [[0, 0], [0, share], [share, 0], [share, share]].into_iter().enumerate() {
        let mut pair = [MAIN, MAIN];
        for ((heap, letter), items) in pair.iter_mut().zip(["a", "b"]).zip(fillings) {
            *heap = trace.make_heap(&format!("{letter}{round}"))?;
            trace.inserts(items, heap)?;
            trace.delete_mins(1, heap)?;
        }
        let [heap, other] = &pair;
        trace.meld(heap, other)?;
        trace.find_min(heap)?;
        trace.meld(&MAIN, heap)?;
        trace.delete_mins(1, &MAIN)?;
    }
    trace.delete_mins(share, &MAIN)
}
