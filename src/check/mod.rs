//! Runs heaps against their analyses.
//!
//! [`workloads`] makes traces and [`forests`] builds chosen shapes. [`replay`] runs them on a heap with the accountant,
//! the reference queue and the [`auditor`], and shrinks what fails. The results are [`verdict`]s.

pub mod auditor;
pub mod forests;
pub mod fuzzing;
#[cfg(feature = "cli")]
pub mod progress;
pub mod replay;
pub mod shell;
#[cfg(feature = "cli")]
pub mod signals;
pub mod verdict;
pub mod workloads;
