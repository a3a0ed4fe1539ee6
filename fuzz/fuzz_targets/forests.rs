//! One operation on any forest, which reaches dear cases that a sequence of operations rarely builds.
//! Coverage alone guides it, as a reward for new amortized costs finds a false bound no sooner.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(failure) = rpcheck::internal::fuzz_forest(bytes) {
        panic!("{failure}");
    }
});
