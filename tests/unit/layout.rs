//! The rules of the source tree that the compiler does not hold us to.

use std::collections::HashSet;
use std::path::Path;

use super::support;

/// The text of every source file at or under a path.
fn sources(path: &Path) -> Vec<String> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![std::fs::read_to_string(path.with_extension("rs")).unwrap_or_default()],
    }
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let layers = ["heap", "trace", "accountant", "check", "audit", "prove", "experiments", "cli"];
    for (height, layer) in layers.iter().enumerate() {
        let text = sources(&root.join(layer)).concat();
        for higher in &layers[height + 1..] {
            assert!(!text.contains(&format!("crate::{higher}::")), "{layer} uses {higher}");
        }
    }
}

#[test]
fn no_two_measures_of_a_heap_share_a_tally() {
    for (heap, slots) in support::slots_of_each_heap() {
        assert_eq!(HashSet::<&usize>::from_iter(&slots).len(), slots.len(), "{heap}");
    }
}
