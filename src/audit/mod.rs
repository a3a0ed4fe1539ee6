//! Audits and grades someone else's heap.
//!
//! A heap prints [`rows`], which [`stream`] holds to their trace and hands to a [`jury`]. In the jury a [`referee`]
//! checks the results, and one [`foreign`] audit for each analysis checks the snapshots. Under an analysis of the
//! user's [`own`] heap, the rows' costs and potentials are checked in their place. [`search`] gives a
//! [`suspect`], which is a [`program`] or a Rust type, the small traces of a [`plan`] and then [`large`] ones of
//! rising size, on which [`growth`] judges its costs. What it finds is a [`grade`], with a [`failing`] trace.
//! A heap passes only if the audit has met its [`goals`].

mod adversaries;
pub mod comparisons;
mod cpu_time;
mod diagnosis;
pub mod duties;
mod episodes;
#[cfg(feature = "cli")]
mod execution;
pub mod failing;
mod families;
pub mod foreign;
pub mod goals;
pub mod grade;
pub mod growth;
pub mod harness;
pub mod jury;
pub mod large;
pub mod own;
pub mod plan;
pub mod portable;
#[cfg(feature = "cli")]
mod process_group;
#[cfg(feature = "cli")]
pub mod program;
pub mod referee;
pub mod reported;
pub mod rows;
pub mod search;
pub mod stream;
pub mod suspect;
pub mod writer;
