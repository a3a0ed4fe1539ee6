//! Rank-pairing heaps (Haeupler, Sen, Tarjan, "Heaps Simplified"), and a verifier for their
//! amortized analysis.
//!
//! | To | Use | Feature |
//! | --- | --- | --- |
//! | have a heap with key decrease | [`RpHeap`] | none |
//! | meld heaps in constant time | [`HeapPool`] | none |
//! | check the paper's bounds on your program's heap | `Accountant` | `accountant` |
//! | write your program's operations as a trace | `Recorder` | `accountant` |
//! | test a heap of your own, and its amortized bounds | `harness` | `harness`, and `proptest` for strategies |
//!
//! The default features include all of these, and `cli` builds the `rpcheck` command.
//! With `default-features = false` the crate is only the heaps.
//!
//! ```
//! let mut heap = rpcheck::RpHeap::new();
//! let late = heap.push(30, "late");
//! heap.push(20, "early");
//! heap.decrease_key(late, 10)?;
//! assert_eq!(heap.pop(), Some((10, "late")));
//! # Ok::<(), rpcheck::HeapError>(())
//! ```
//!
//! # A max-heap
//!
//! Wrap the keys in `Reverse`. Then `decrease_key` takes a larger number.
//!
//! ```
//! use std::cmp::Reverse;
//!
//! let mut heap = rpcheck::RpHeap::from([(Reverse(3), "low"), (Reverse(8), "high")]);
//! assert_eq!(heap.pop(), Some((Reverse(8), "high")));
//! ```
//!
//! # Float keys
//!
//! `f64` is not `Ord`, so it needs a wrapper: one from a crate such as `ordered-float`, or your own.
//!
//! ```
//! use std::cmp::Ordering;
//!
//! struct Distance(f64);
//!
//! impl Ord for Distance {
//!     fn cmp(&self, other: &Self) -> Ordering {
//!         self.0.total_cmp(&other.0)
//!     }
//! }
//! impl PartialOrd for Distance {
//!     fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
//!         Some(self.cmp(other))
//!     }
//! }
//! impl PartialEq for Distance {
//!     fn eq(&self, other: &Self) -> bool {
//!         self.cmp(other).is_eq()
//!     }
//! }
//! impl Eq for Distance {}
//!
//! let mut heap = rpcheck::RpHeap::from([(Distance(2.5), "far"), (Distance(0.5), "near")]);
//! assert_eq!(heap.pop().map(|(_, place)| place), Some("near"));
//! ```

// A feature gates a folder whole, so a smaller build leaves unused what only later folders call.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "accountant")]
mod error;
#[cfg(feature = "accountant")]
mod words;

// The eight layers. Each uses only those before it.
mod heap;

#[cfg(feature = "accountant")]
mod trace;

#[cfg(feature = "accountant")]
mod accountant;

#[cfg(feature = "harness")]
mod check;

#[cfg(feature = "harness")]
mod audit;

#[cfg(feature = "cli")]
mod prove;

#[cfg(feature = "cli")]
mod experiments;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internal;

// `cargo test` runs the Rust in the README and the manual.
#[cfg(all(doctest, feature = "accountant"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/accountant.md")]
mod manual {}

#[cfg(feature = "harness")]
pub use audit::harness;
pub use heap::{
    DrainSorted, Handle, HeapError, HeapId, HeapPool, IntoIter, Iter, Observer, Policy, PoolDrainSorted,
    PushError, RpHeap, Type1FreshFirst, Type1RedFirst, Type2, Type2Multipass, Type2OneTree,
};

#[cfg(feature = "accountant")]
pub use {
    accountant::Accountant,
    accountant::analysis::Analysis,
    accountant::claims::entry::{Entry, Tally, Violation},
    accountant::claims::statement::Verdict,
    accountant::node_tags::Tags,
    accountant::phases::{Phase, PhaseKind},
    accountant::tags::{Color, Status},
    error::Error,
    trace::Recorder,
};
