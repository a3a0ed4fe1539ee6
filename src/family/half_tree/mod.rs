//! What the heaps made of half trees share: tournaments, binomial queues, rank-pairing heaps and their
//! simpler relatives.
//!
//! [`books`] keeps each node's tag and hands records of what happened to the steps of a family's proofs
//! ([`proof_steps`]). [`audit`] is the independent second opinion. [`forests`] builds any forest by a trace.

#[cfg(feature = "harness")]
pub mod audit;
pub mod books;
mod decrease;
mod deletion;
#[cfg(feature = "harness")]
pub mod forests;
pub mod heap;
pub mod measures;
#[cfg(feature = "harness")]
mod padding;
pub mod proof_steps;
pub mod rank_set;
pub mod rule;
pub mod shape;
mod tables;
pub mod tags;
#[cfg(feature = "harness")]
pub mod thinnest;
