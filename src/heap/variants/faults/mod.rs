//! Heaps with the faults that real ones have, which the tests and the fuzzers must catch.

pub mod fibonacci;
pub mod one_tree;
pub mod rank_pairing;
