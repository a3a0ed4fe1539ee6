//! Forests outside a running heap, for every family: snapshots for the auditor, blueprints to build from,
//! and a sandbox in which a construction can look at its trees.

pub mod blueprint;
pub mod fibonacci;
pub mod half_trees;
pub mod sandbox;
pub mod test_case;
