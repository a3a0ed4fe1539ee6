//! Property suites, one file for each topic.
//!
//! `RPCHECK_ANALYSIS` points the suites about claims at one analysis, by its name or its file. Runs are
//! seeded; set `PROPTEST_RNG_SEED` and `PROPTEST_CASES` for other and longer ones.

mod strategies;
mod support;

// The claims of an analysis. Each claim belongs to exactly one of these.
mod agreement;
mod bounds;
mod counterexamples;
mod ranks;
mod results;
mod tags;

// The rest of the crate.
mod collection;
mod formats;
mod inputs;
mod potentials;
mod recording;

// The suites themselves.
mod failures;
mod strength;

use proptest::test_runner::{Config, RngAlgorithm, RngSeed};

/// So many cases from a fixed seed, unless the environment says otherwise. Under `proptest!`, failures are
/// saved in `proptest-regressions/`, in a file named after the suite's.
fn config(cases: u32) -> Config {
    // Strategies fork the generator at every choice, which takes most of the time with the default one.
    let mut config = Config { rng_algorithm: RngAlgorithm::XorShift, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if std::env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}
