//! `cargo bench --bench memory`: bytes per item, allocations once a heap is warm, and the peak memory of `check`.

use std::alloc::System;
use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};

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

/// The traces that `check` is measured on, each with what it has `ITEMS` of at its fullest.
const TRACES: [(&str, &str); 3] = [("sort", "item"), ("inserts", "item"), ("heaps", "one-item heap")];

/// Prints the trace of this name.
fn write_trace(name: &str, out: &mut dyn Write) -> std::io::Result<()> {
    for item in 0..ITEMS {
        let key = item.wrapping_mul(0x9e37_79b9);
        if name == "heaps" {
            writeln!(out, "make-heap h{item}\ninsert {item} {key} h{item}")?;
        } else {
            writeln!(out, "insert {item} {key}")?;
        }
    }
    (0..if name == "sort" { ITEMS } else { 0 }).try_for_each(|_| writeln!(out, "delete-min"))
}

/// Checks the trace on standard input, and prints this process's peak resident memory in bytes. Linux reports that.
fn check_and_print_peak() {
    rpcheck::internal::bench::check(std::io::stdin().lock());
    let status = std::fs::read_to_string("/proc/self/status").expect("this needs Linux");
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<u64>().ok());
    print!("{}", 1024 * peak.expect("Linux reports the peak"));
}

/// A peak cannot be reset, so each trace gets a process of its own.
fn peak_of_check(trace: &str) -> f64 {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let mut child = command.arg("check").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    write_trace(trace, &mut BufWriter::new(child.stdin.take().unwrap())).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().parse().unwrap()
}

fn main() {
    if std::env::args().nth(1).as_deref() == Some("check") {
        return check_and_print_peak();
    }
    for (trace, unit) in TRACES {
        println!("check, {trace}: {:.0} bytes for each {unit}", peak_of_check(trace) / f64::from(ITEMS));
    }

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
