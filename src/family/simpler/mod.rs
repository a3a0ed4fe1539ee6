//! The simpler key decreases of Section 4. They give right results, but lose the bounds.

pub mod heap;
mod key_decreases;

pub use heap::Simpler;

use super::catalog::{Catalog, Files, embed};
#[cfg(feature = "cli")]
use super::experiment::{AimedRun, Experiment};
#[cfg(feature = "harness")]
use crate::check::workloads::generator::Generator;

impl Catalog for Simpler {
    const HEAPS: &'static [(&'static str, Self)] = &[
        ("bounded-differences", Self::BoundedDifferences(2)),
        ("local-ranks", Self::LocalRanks(1)),
        ("local-ranks-ancestors", Self::LocalRanksAncestors(1)),
    ];

    const ANALYSES: Files =
        embed!("", ".toml": "bounded-differences" "local-ranks" "local-ranks-ancestors" "no-rank-changes");

    const OPEN_QUESTIONS: Files = embed!("", ".toml": "type1-capped-1" "type1-capped-2" "type1-capped-3");

    const GROUPS: Files = embed!("common/", ".toml": "section-4");

    #[cfg(feature = "harness")]
    const WITNESSES: Files = embed!("witnesses/", "": "hollow-tree.trace");

    #[cfg(feature = "harness")]
    const GENERATORS: &'static [Generator] = crate::experiments::simpler::constructions::GENERATORS;

    #[cfg(feature = "cli")]
    const EXPERIMENTS: &'static [Experiment] = crate::experiments::simpler::EXPERIMENTS;

    #[cfg(feature = "cli")]
    fn aimed_runs(&self) -> Vec<AimedRun> {
        let generator = crate::experiments::simpler::constructions::Construction::generator(*self);
        let stages = |size| AimedRun {
            generator,
            size,
            check_stages: Some(crate::experiments::simpler::check_stages),
        };
        let mut runs = Vec::from([200, 2_000, 40_000].map(stages));
        if let Self::LocalRanks(1..=3) = self {
            runs.push(AimedRun {
                generator: "capped-ranks",
                size: 10,
                check_stages: Some(crate::experiments::simpler::capped_experiment::check_stages),
            });
        }
        runs
    }
}
