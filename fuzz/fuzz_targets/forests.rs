//! One operation on any forest, which reaches dear cases that a sequence of operations rarely builds.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(failure) = rpcheck::internal::fuzz_forest(bytes) {
        panic!("{failure}");
    }
});
