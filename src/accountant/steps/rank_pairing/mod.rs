//! The steps of the paper's three proofs about rank-pairing heaps, each in the paper's order.

pub mod fresh_first;
pub mod red_first;
pub mod type2;
