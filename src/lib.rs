//! Rank-pairing heaps (Haeupler, Sen, Tarjan, "Heaps Simplified"), and a verifier for their
//! amortized analysis.
//!
//! | To | Use | Feature |
//! | --- | --- | --- |
//! | have a heap with key decrease | [`RpHeap`] | none |
//! | meld heaps in constant time | [`HeapPool`] | none |
//! | check the paper's bounds on your program's heap | `Accountant` | `accountant` |
//! | write your program's operations as a trace | `Recorder` | `accountant` |
//! | test a rank-pairing heap of your own | `harness` | `harness` |
//!
//! The default feature, `cli`, builds the `rpcheck` command and includes the others.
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

// Parts of each layer are used only by the layers that later features add.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "accountant")]
mod accountant;
#[cfg(feature = "accountant")]
mod analysis;
#[cfg(feature = "harness")]
mod audit;
#[cfg(feature = "cli")]
mod campaign;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "accountant")]
mod error;
#[cfg(feature = "cli")]
mod experiment;
#[cfg(feature = "cli")]
mod files;
mod heap;
#[cfg(feature = "cli")]
mod progress;
#[cfg(feature = "cli")]
mod proof;
#[cfg(feature = "harness")]
mod replay;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod synthesis;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "accountant")]
mod trace;
#[cfg(feature = "cli")]
mod view;
#[cfg(feature = "harness")]
mod workload;

#[cfg(feature = "harness")]
pub mod harness;
#[cfg(feature = "harness")]
#[doc(hidden)]
pub mod internal;

pub use heap::{
    DrainSorted, Handle, HeapError, HeapId, HeapPool, IntoIter, Iter, Observer, Policy, PushError, RpHeap,
    Type1FreshFirst, Type1RedFirst, Type2,
};

#[cfg(feature = "accountant")]
pub use {
    accountant::{Accountant, Entry, Phase, PhaseKind, Tags, Tally, Violation},
    analysis::shape::{Color, Status},
    analysis::{Analysis, Verdict},
    error::Error,
    trace::Recorder,
};
