//! What a family offers by name: its heaps, its files in `invariants/`, its traces and its experiments.

#[cfg(feature = "cli")]
use super::experiment::{AimedRun, Experiment};
use super::interface::Family;
#[cfg(feature = "harness")]
use crate::check::workloads::generator::Generator;

/// Files that are built into the binary, each as its name and its text.
pub type Files = &'static [(&'static str, &'static str)];

/// Builds the named files of `invariants/` into the binary.
macro_rules! embed {
    ($folder:literal, $suffix:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/invariants/", $folder, $name, $suffix)))),*]
    };
}
pub(crate) use embed;

/// What a family offers by name.
pub trait Catalog: Family + Copy {
    /// Its heaps, under the names that an analysis file gives them, each with its usual parameter.
    const HEAPS: &'static [(&'static str, Self)];
    /// The analyses of what the literature states.
    const ANALYSES: Files;
    /// The analyses about questions that the paper leaves open. They are listed after all others.
    const OPEN_QUESTIONS: Files = &[];
    /// The analyses whose bounds a summary gives in detail, however many others it covers.
    #[cfg(feature = "harness")]
    const MAIN_ANALYSES: &'static [&'static str] = &[];
    /// The analyses that an audit tries when it is given none, the most demanding first.
    #[cfg(feature = "harness")]
    const AUDITED: &'static [&'static str] = &[];
    /// The groups of claims that its analyses include.
    const GROUPS: Files = &[];
    /// The traces that its analyses name as witnesses.
    #[cfg(feature = "harness")]
    const WITNESSES: Files = &[];
    /// The traces that are aimed at its heaps.
    #[cfg(feature = "harness")]
    const GENERATORS: &'static [Generator] = &[];
    /// Its experiments.
    #[cfg(feature = "cli")]
    const EXPERIMENTS: &'static [Experiment] = &[];

    /// The aimed traces that `verify` runs on this heap.
    #[cfg(feature = "cli")]
    fn aimed_runs(&self) -> Vec<AimedRun> {
        Vec::new()
    }
}
