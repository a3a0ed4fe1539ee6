//! Exhaustive exploration, bounds for all n, and the search for better potentials.

mod bounds;
mod buckets;
pub mod certificate;
pub mod checker;
mod enumerate;
pub mod explore;
mod form;
mod graph;
pub mod prove;
pub mod smt;
mod walk;
mod witnesses;
