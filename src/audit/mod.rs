//! Judges someone else's heap from its snapshots alone.

pub mod foreign;
pub mod rows;
