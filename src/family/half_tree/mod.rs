//! What the heaps made of half trees share: tournaments, binomial queues, rank-pairing heaps and their
//! simpler relatives.
//!
//! [`books`] keeps each node's tag and hands records of what happened to the steps of a family's proofs
//! ([`proof_steps`]). [`audit`] is the independent second opinion. [`forests`] builds any forest by a trace.

pub mod heap;
pub mod rule;
