//! The balanced tournaments of Section 2: one half tree, whose cost is counted in comparisons.

pub mod heap;

pub use heap::Tournament;

use crate::family::catalog::{Catalog, Files, embed};

impl Catalog for Tournament {
    const HEAPS: &'static [(&'static str, Self)] = &[("tournament", Self { rise: 0 })];
    const ANALYSES: Files = embed!("", ".toml": "tournament" "tournament-rise");
    const GROUPS: Files = embed!("common/", ".toml": "section-2");
}
