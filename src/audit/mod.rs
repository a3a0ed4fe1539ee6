//! Audits and grades someone else's heap.
//!
//! A heap prints [`rows`], which [`stream`] holds to their trace and hands to a [`trace_audit`]. That has a
//! [`result_checker`] for the results, and a [`snapshot_audit`] for each analysis that the heap may follow. Under an
//! analysis of the user's [`own`] heap, the rows' costs and potentials are checked in place of snapshots.
//!
//! [`search`] runs the [`heap_under_test`], which is a [`program`] or a Rust type. It gives the heap the small traces
//! of a [`plan`], and then [`large`] ones of rising size, on which [`growth`] judges its costs. The search ends in a
//! [`grade`], with a [`failing`] trace. A heap passes only if the audit has met its [`goals`].

mod adversaries;
pub mod comparisons;
mod cpu_time;
mod diagnosis;
mod episodes;
mod every_size;
#[cfg(feature = "cli")]
mod execution;
pub mod failing;
mod families;
pub mod goals;
pub mod grade;
pub mod growth;
pub mod harness;
pub mod heap_under_test;
pub mod large;
pub mod other_rules;
pub mod own;
pub mod plan;
pub mod portable;
#[cfg(feature = "cli")]
mod process_group;
#[cfg(feature = "cli")]
pub mod program;
pub mod reported;
pub mod requirements;
pub mod result_checker;
pub mod rows;
pub mod search;
pub mod snapshot_audit;
pub mod stream;
pub mod trace_audit;
pub mod writer;
