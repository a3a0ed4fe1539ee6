//! Fibonacci heaps (Fredman and Tarjan, 1987), against which the paper measures its own.
//!
//! A heap-ordered tree is stored like a half tree: `ord` is a node's latest child and `unord` its next
//! sibling. What this family calls a link is what the others call a fair match. [`books`] checks the steps of
//! the amortized analysis, and `invariants/fibonacci.toml` puts the numbers on them.

#[cfg(any(all(test, feature = "cli"), feature = "faults"))]
pub mod faults;
pub mod heap;

pub use heap::Fibonacci;

use super::catalog::{Catalog, Files, embed};
#[cfg(feature = "cli")]
use super::experiment::{AimedRun, Experiment};
#[cfg(feature = "harness")]
use crate::check::workloads::generator::Generator;

impl Catalog for Fibonacci {
    const HEAPS: &'static [(&'static str, Self)] =
        &[("fibonacci", Self::Cascading), ("fibonacci-no-cascade", Self::NoCascade)];

    const ANALYSES: Files = embed!("", ".toml": "fibonacci");

    #[cfg(feature = "harness")]
    const AUDITED: &'static [&'static str] = &["fibonacci"];

    const OPEN_QUESTIONS: Files = embed!("", ".toml": "fibonacci-no-cascade");

    #[cfg(feature = "harness")]
    const WITNESSES: Files = embed!("witnesses/", "":
        "fibonacci-insert.trace" "fibonacci-decrease.trace" "fibonacci-stars.trace"
    );

    #[cfg(feature = "harness")]
    const GENERATORS: &'static [Generator] = crate::check::workloads::fibonacci::GENERATORS;

    #[cfg(feature = "cli")]
    const EXPERIMENTS: &'static [Experiment] = &[crate::experiments::fibonacci::NO_CASCADE];

    #[cfg(feature = "cli")]
    fn aimed_runs(&self) -> Vec<AimedRun> {
        let replayed = |generator, size| AimedRun { generator, size, check_stages: None };
        match self {
            Self::Cascading => vec![
                replayed("thinnest-trees", 3_000),
                replayed("tight-delete-min", 15_000),
                replayed("long-cascade", 2_000),
            ],
            Self::NoCascade => {
                vec![AimedRun {
                    generator: "fibonacci-no-cascade",
                    size: 32,
                    check_stages: Some(crate::experiments::fibonacci::check_stages),
                }]
            }
        }
    }
}
