//! The rank-pairing heaps of Section 3.
//!
//! The steps of the paper's three proofs are checked in [`type2`], [`red_first`] and [`fresh_first`], each in
//! the paper's order. [`proof`] derives the bounds for all n, and [`synthesis`] searches for better potentials.

pub mod catalog;
#[cfg(any(all(test, feature = "cli"), feature = "faults"))]
pub mod faults;
pub mod heap;

#[cfg(all(test, feature = "cli"))]
pub use catalog::RP_HEAPS;
pub use heap::{RankPairing, TYPE1_PROOFS};
