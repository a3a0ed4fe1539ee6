//! One operation on any forest. Each new value of a claim's left side, and each new slack, counts as
//! coverage, so the fuzzer climbs toward the bounds.
//!
//! `RPCHECK_FEEDBACK=0` turns that off. `RPCHECK_GOAL=ANALYSIS:VALUE`, with ANALYSIS 0, 1 or 2, fuzzes
//! that analysis alone and exits once a key decrease costs VALUE. libFuzzer files any exit as a crash,
//! which saves the input that got there.
#![no_main]

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

const CLAIMS: usize = 80;
const VALUES: usize = 32;

/// libFuzzer treats every byte of this section as one more edge counter.
#[used]
#[cfg_attr(target_os = "linux", unsafe(link_section = "__libfuzzer_extra_counters"))]
static COUNTERS: [AtomicU8; 3 * CLAIMS * 2 * VALUES] = [const { AtomicU8::new(0) }; 3 * CLAIMS * 2 * VALUES];
static RUNS: AtomicU64 = AtomicU64::new(0);

static FEEDBACK: LazyLock<bool> = LazyLock::new(|| std::env::var("RPCHECK_FEEDBACK").as_deref() != Ok("0"));
static GOAL: LazyLock<Option<(usize, f64)>> = LazyLock::new(|| {
    let goal = std::env::var("RPCHECK_GOAL").ok()?;
    let parsed =
        goal.split_once(':').and_then(|(analysis, value)| analysis.parse().ok().zip(value.parse().ok()));
    Some(parsed.expect("RPCHECK_GOAL is like 0:6"))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&first, scene)) = bytes.split_first() else { return };
    let (analysis, runs) = (GOAL.map_or(usize::from(first), |goal| goal.0) % 3, RUNS.fetch_add(1, Relaxed));
    let observe = |claim: usize, id: &str, value: f64, slack: f64| {
        for (side, level) in [value.max(0.0), slack.max(0.0)].into_iter().enumerate().filter(|_| *FEEDBACK) {
            let row = (analysis * CLAIMS + claim % CLAIMS) * 2 + side;
            COUNTERS[row * VALUES + (level as usize).min(VALUES - 1)].store(1, Relaxed);
        }
        if id == "decrease-key.amortized" && GOAL.is_some_and(|goal| value >= goal.1) {
            println!("reached {value} after {runs} runs");
            std::process::exit(0);
        }
    };
    if let Err(trace) = rpcheck::internal::check_forest(analysis, scene, observe) {
        panic!("save this trace and replay it with `rpcheck check`:\n{trace}");
    }
});
