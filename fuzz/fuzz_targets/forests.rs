//! One operation on any forest.
//!
//! Coverage alone does not tell a dear operation from a cheap one on the same path through the code. So
//! each new pair of an amortized cost and its bound counts as coverage too: as the bound follows the
//! size, the fuzzer keeps the worst case of every size. `RPCHECK_FEEDBACK=0` turns this reward off.
#![no_main]

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

const COUNTER_COUNT: usize = 1 << 14;

/// libFuzzer treats every byte of this section as one more edge counter.
#[used]
#[cfg_attr(target_os = "linux", unsafe(link_section = "__libfuzzer_extra_counters"))]
static COUNTERS: [AtomicU8; COUNTER_COUNT] = [const { AtomicU8::new(0) }; COUNTER_COUNT];

static FEEDBACK: LazyLock<bool> = LazyLock::new(|| std::env::var("RPCHECK_FEEDBACK").as_deref() != Ok("0"));

/// Counts a claim's value against its bound, both in halves, as a place in the code.
fn reward(claim: usize, value: f64, bound: f64) {
    if !*FEEDBACK || value < 0.0 {
        return;
    }
    let mut hasher = DefaultHasher::new();
    (claim, (2.0 * value) as i64, (2.0 * bound) as i64).hash(&mut hasher);
    COUNTERS[hasher.finish() as usize % COUNTER_COUNT].store(1, Relaxed);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(failure) = rpcheck::internal::fuzz_forest(bytes, &mut reward) {
        panic!("{failure}");
    }
});
