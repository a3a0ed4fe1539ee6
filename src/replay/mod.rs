//! Runs traces on a heap with the accountant, the auditor and the reference queue; shrinks failures.

pub mod blueprint;
pub mod compile;
#[cfg(any(test, feature = "faults"))]
pub mod faults;
pub mod foreign;
mod inspect;
mod machine;
pub mod outcome;
pub mod run;
pub mod scene;
pub mod shrink;
mod verdict;

pub use machine::{Auditing, Census, Machine};
pub use run::Run;
