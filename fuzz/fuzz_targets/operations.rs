//! Any legal sequence of operations, under any analysis, with every check on.
#![no_main]

use rpcheck::internal::{Move, analyses, check_moves};

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<Move>)| {
    let analysis = &analyses()[usize::from(input.0) % analyses().len()];
    if let Err(trace) = check_moves(analysis, &input.1) {
        panic!("save this trace and replay it with `rpcheck check`:\n{trace}");
    }
});
