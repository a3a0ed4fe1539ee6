//! Heaps with the faults that real ones have, which the tests and the fuzzers must catch.

pub mod fibonacci;
pub mod rank_pairing;
