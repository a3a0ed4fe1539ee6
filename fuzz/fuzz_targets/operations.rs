//! Any legal sequence of operations, under any analysis, with every check on.
#![no_main]

use rpcheck::harness::Move;
use rpcheck::internal::fuzz_operations;

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<Move>)| {
    let (analysis, moves) = input;
    if let Err(failure) = fuzz_operations(analysis, &moves) {
        panic!("{failure}");
    }
});
