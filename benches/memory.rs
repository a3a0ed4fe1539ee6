//! `cargo bench --bench memory`: bytes per item, and allocations once a heap is warm.

use std::alloc::System;

use rpcheck::RpHeap;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const ITEMS: u32 = 1_000_000;

/// Fills the heap, and empties it by every means.
fn cycle(heap: &mut RpHeap<u64, u32>) {
    for item in 0..ITEMS {
        let handle = heap.push(u64::from(item.wrapping_mul(0x9e37_79b9)) + 9, item);
        match item % 8 {
            0 => _ = heap.pop(),
            1 => _ = heap.decrease_key(handle, 1),
            2 => _ = heap.remove(handle),
            _ => {}
        }
    }
    heap.drain_sorted().for_each(drop);
}

fn main() {
    let region = Region::new(ALLOCATOR);
    let mut heap = RpHeap::with_capacity(ITEMS as usize);
    heap.extend((0..ITEMS).map(|item| (u64::from(item), item)));
    heap.pop();
    let bytes = region.change().bytes_allocated - region.change().bytes_deallocated;
    heap.drain_sorted().for_each(drop);
    cycle(&mut heap);

    let region = Region::new(ALLOCATOR);
    cycle(&mut heap);
    let warm = region.change();
    println!("{:.3} bytes an item with a u64 key and a u32 value", bytes as f64 / f64::from(ITEMS));
    println!("{} allocations in a warm cycle of {ITEMS} items", warm.allocations + warm.reallocations);
}
