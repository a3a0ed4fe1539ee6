//! Any bytes, as every kind of file that rpcheck reads.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(failure) = rpcheck::internal::fuzz_parsers(bytes) {
        panic!("{failure}");
    }
});
