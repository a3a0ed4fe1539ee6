//! The rank-pairing heaps by name, with their analyses, traces and experiments.

use super::heap::{MatchOrder, RankPairing};
#[cfg(feature = "harness")]
use crate::check::workloads::generator::Generator;
use crate::family::catalog::{Catalog, Files, embed};
#[cfg(feature = "cli")]
use crate::family::experiment::{AimedRun, Experiment};
use crate::family::half_tree::rule::RankRule;

/// The three analyses of Section 3, which commands use unless told otherwise.
#[cfg(feature = "harness")]
pub const RP_HEAPS: [&str; 3] = ["type2", "type1-red-first", "type1-fresh-first"];

impl Catalog for RankPairing {
    const HEAPS: &'static [(&'static str, Self)] = &[
        ("type2", Self::TYPE2),
        ("type1-red-first", Self::RED_FIRST),
        ("type1-fresh-first", Self::FRESH_FIRST),
        ("type2-delayed", Self::TYPE2.delayed()),
        ("type1-red-first-delayed", Self::RED_FIRST.delayed()),
        ("type1-fresh-first-delayed", Self::FRESH_FIRST.delayed()),
        ("type2-multipass", Self::new(RankRule::Type2, MatchOrder::Multipass)),
        ("type1-unrestricted", Self::UNRESTRICTED),
        ("type1-multipass", Self::new(RankRule::Type1, MatchOrder::Multipass)),
        ("type1-fresh-any-order", Self::new(RankRule::Type1, MatchOrder::FreshAnyOrder)),
    ];

    const ANALYSES: Files = embed!("", ".toml":
        "type2" "type1-red-first" "type1-fresh-first" "type2-improved" "type2-multipass"
        "type2-delayed" "type1-red-first-delayed" "type1-fresh-first-delayed" "type1-multipass" "type1-fresh-any-order"
    );

    const OPEN_QUESTIONS: Files = embed!("", ".toml": "type1-unrestricted");

    #[cfg(feature = "harness")]
    const MAIN_ANALYSES: &'static [&'static str] = &RP_HEAPS;

    #[cfg(feature = "harness")]
    const AUDITED: &'static [&'static str] = &[
        "type2",
        "type1-red-first",
        "type1-fresh-first",
        "type1-fresh-any-order",
        "type1-unrestricted",
        "type2-multipass",
        "type1-multipass",
    ];

    const GROUPS: Files = embed!("common/", ".toml": "rp-heap" "type1-facts" "type2-facts");

    #[cfg(feature = "harness")]
    const WITNESSES: Files = embed!("witnesses/", "":
        "red-without-a-cut.trace" "fresh-disassembly.trace" "two-red-roots.trace" "red-meets-yellow.trace"
    );

    #[cfg(feature = "harness")]
    const GENERATORS: &'static [Generator] = crate::check::workloads::rank_pairing::GENERATORS;

    #[cfg(feature = "cli")]
    const EXPERIMENTS: &'static [Experiment] = crate::experiments::rank_pairing::EXPERIMENTS;

    #[cfg(feature = "cli")]
    fn aimed_runs(&self) -> Vec<AimedRun> {
        vec![
            AimedRun { generator: "tight-delete-min", size: 15_000, check_stages: None },
            AimedRun { generator: "long-cascade", size: 2_000, check_stages: None },
            // The other heaps run the same trace as controls.
            AimedRun {
                generator: "unrestricted-cycle",
                size: 400,
                check_stages: (*self == Self::UNRESTRICTED)
                    .then_some(crate::experiments::rank_pairing::cycle::check_stages),
            },
        ]
    }
}
