//! Your own `tracing` subscriber on an observed heap. It gets what `RUST_LOG=trace rpcheck check` prints.
//!
//! `cargo run --example logging`

use rpcheck::{Accountant, Analysis, RpHeap, Type2};
use tracing_subscriber::EnvFilter;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Any subscriber will do. Unless RUST_LOG says otherwise, this one shows the figures of every
    // operation, and the steps of the key decrease.
    let usual = EnvFilter::new("rpcheck=debug,[operation{op=decrease-key}]=trace");
    let filter = EnvFilter::try_from_default_env().unwrap_or(usual);
    tracing_subscriber::fmt().with_env_filter(filter).without_time().init();

    let mut heap = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin("type2")?));
    // The accountant never reads a key or a value, so the log calls these items 1, 2 and 3, after their slots.
    heap.push(10, "first");
    heap.push(20, "second");
    let third = heap.push(30, "third");
    heap.pop();
    heap.decrease_key(third, 5)?;
    Ok(())
}
