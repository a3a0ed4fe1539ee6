//! Claims and their judging: what is measured, the bounds on it, and the tallies. Nothing here knows any
//! particular heap.

pub mod bound;
pub mod claim_checker;
pub mod conclusion;
pub mod cost;
pub mod coverage;
pub mod entry;
mod known_values;
pub mod measure;
mod recurring;
pub mod seen;
pub mod shared;
pub mod statement;
pub mod values;
