//! Any bytes, as every kind of file that rpcheck reads.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(fault) = rpcheck::internal::check_bytes(bytes) {
        panic!("{fault}");
    }
});
