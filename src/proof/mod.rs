//! Exhaustive exploration, and bounds for all n.

pub mod bounds;
pub mod buckets;
pub mod certificate;
pub mod checker;
mod enumerate;
pub mod explore;
mod findings;
pub mod form;
pub mod graph;
pub mod prove;
mod repetition;
pub mod smt;
pub mod walk;
pub mod witnesses;
