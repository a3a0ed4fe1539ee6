//! Forests outside a running heap, for every family: snapshots for the auditor, blueprints to build from,
//! and a sandbox in which a construction can look at its trees.

pub mod blueprint;
mod by_hand;
pub mod reading;
pub mod sandbox;
pub mod snapshot;
pub mod test_case;
