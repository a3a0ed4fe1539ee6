//! Exhaustive exploration, verdicts for all n, and the search for better potentials.
//!
//! One method serves every heap. A key decrease and a disassembly are [`walk`]s through a finite [`graph`], whose
//! states and moves the heap's [`model`] gives. A longest path is a bound, and a cycle that gains refutes one.
//! [`bounds`] adds a charge for each rank of a delete-min, and writes all down in a [`certificate`].
//!
//! None of that is trusted. The [`checker`] has each heap's rules written out again, and [`verdicts`] says `proved`
//! only of the bounds that it hands back. [`findings`] supplies the heaps that show how tight they are.

pub mod bounds;
pub mod certificate;
pub mod checker;
pub mod comparison;
pub mod enumerate;
pub mod explore;
pub mod finding;
pub mod findings;
pub mod form;
pub mod graph;
pub mod heaps;
pub mod lean;
pub mod main_bounds;
pub mod model;
pub mod paths;
pub mod repetition;
pub mod rule_map;
pub mod smt;
pub mod synthesis;
pub mod synthesize;
pub mod verdicts;
pub mod walk;
pub mod witnesses;
pub mod words;
