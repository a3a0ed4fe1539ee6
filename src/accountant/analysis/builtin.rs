//! The files of `invariants/`, which are built into the binary, and the names that they can use.

use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared;
use crate::accountant::vocabulary::Field;
use crate::error::{Result, unknown};
use crate::heap::variants::Heap;

/// Files, each as its name and its text.
type Files = &'static [(&'static str, &'static str)];

/// Builds the named files of `invariants/` into the binary.
macro_rules! embed {
    ($folder:literal, $suffix:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/invariants/", $folder, $name, $suffix)))),*]
    };
}

/// The three analyses of Section 3, which commands use unless told otherwise. They come first among all.
pub const RP_HEAPS: [&str; 3] = ["type2", "type1-red-first", "type1-fresh-first"];

/// The analyses of what the literature states, and then those about the questions that the paper leaves open.
const ANALYSES: Files = embed!("", ".toml":
    "type2" "type1-red-first" "type1-fresh-first" "type2-improved" "type2-multipass"
    "type2-delayed" "type1-red-first-delayed" "type1-fresh-first-delayed" "type1-multipass" "type1-fresh-any-order"
    "tournament" "tournament-rise" "binomial-one-pass" "binomial-multipass" "binomial-eager"
    "bounded-differences" "local-ranks" "local-ranks-ancestors" "no-rank-changes" "fibonacci"
    "type1-unrestricted" "type1-capped-1" "type1-capped-2" "type1-capped-3" "fibonacci-no-cascade" "type2-one-tree"
    "type3"
);

/// The groups of claims that analyses include.
const GROUPS: Files = embed!("common/", ".toml": "every-heap" "rp-heap" "type1-facts" "type2-facts" "rank-pairing-facts" "section-2" "section-4");

/// The traces that analyses name as witnesses.
const WITNESSES: Files = embed!("witnesses/", "":
    "red-without-a-cut.trace" "fresh-disassembly.trace" "two-red-roots.trace" "red-meets-yellow.trace"
    "hollow-tree.trace" "fibonacci-insert.trace" "fibonacci-decrease.trace" "fibonacci-stars.trace"
    "one-tree-decrease.trace"
);

fn find(files: Files, name: &str) -> Option<&'static str> {
    files.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, text)| text)
}

/// The names of the analyses.
pub fn names() -> impl Iterator<Item = &'static str> {
    ANALYSES.iter().map(|&(name, _)| name)
}

/// The file of an analysis.
pub fn text(name: &str) -> Option<&'static str> {
    find(ANALYSES, name)
}

/// The file of an analysis or of a group of claims.
pub fn includable(name: &str) -> Result<&'static str> {
    let known = || names().chain(GROUPS.iter().map(|&(name, _)| name));
    text(name)
        .or_else(|| find(GROUPS, name))
        .ok_or_else(|| unknown("analysis or group of claims", name, known()))
}

/// A recorded trace that refutes a claim, or reaches its bound.
pub fn witness(name: &str) -> Option<&'static str> {
    find(WITNESSES, name)
}

/// The measures that are taken of one heap.
pub fn measures_of(heap: &Heap) -> impl Iterator<Item = Measure> + use<> {
    let own = heap.vocabulary().measures.iter().copied().flatten();
    shared::MEASURES.iter().chain(own).copied()
}

/// Every measure of any heap, once, with its name in files.
pub fn measures() -> Vec<(&'static str, Measure)> {
    let mut seen = std::collections::HashSet::new();
    let all = Heap::NAMED.iter().flat_map(|(_, heap)| measures_of(heap));
    all.filter(|measure| seen.insert(measure.name)).map(|measure| (measure.name, measure)).collect()
}

/// Every field that a class of any heap can test, with its name in files.
pub fn fields() -> Vec<(&'static str, &'static Field)> {
    let all = Heap::NAMED.iter().flat_map(|(_, heap)| heap.vocabulary().fields);
    all.map(|field| (field.name, field)).collect()
}
