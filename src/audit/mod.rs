//! Audits someone else's heap from the snapshots that it prints.
//!
//! [`foreign`] audits [`rows`] under one analysis, and a [`jury`] under several. [`stream`] holds rows to their
//! trace. [`search`] gives a heap [`portable`] traces and shrinks a failure, whether the heap is a [`program`]
//! or a Rust type.

pub mod duties;
pub mod foreign;
pub mod harness;
pub mod jury;
mod portable;
#[cfg(feature = "cli")]
mod process_group;
#[cfg(feature = "cli")]
pub mod program;
pub mod rows;
pub mod search;
pub mod stream;
