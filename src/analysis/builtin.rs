//! The contents of `invariants/`, built into the binary.

use crate::error::{Result, unknown};

macro_rules! embed {
    ($folder:literal, $suffix:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../invariants/", $folder, $name, $suffix)))),*]
    };
}

type Files = &'static [(&'static str, &'static str)];

const ANALYSES: Files = embed!("", ".toml":
    "type2" "type1-red-first" "type1-fresh-first"
    "type2-improved" "type2-multipass" "type2-delayed" "type1-red-first-delayed" "type1-fresh-first-delayed"
    "tournament" "tournament-rise" "binomial-one-pass" "binomial-multipass" "binomial-eager"
    "bounded-differences" "local-ranks" "local-ranks-ancestors" "no-rank-changes"
    "type1-unrestricted" "type1-capped-1" "type1-capped-2" "type1-capped-3"
);

/// Groups of claims that several analyses share.
const COMMON: Files = embed!("common/", ".toml":
    "every-heap" "rp-heap" "type1-facts" "type2-facts" "section-2" "section-4"
);

const WITNESSES: Files = embed!("witnesses/", "":
    "red-without-a-cut.trace" "fresh-disassembly.trace" "two-red-roots.trace"
    "red-meets-yellow.trace" "hollow-tree.trace"
);

/// The three analyses of Section 3, which commands use unless told otherwise.
pub const RP_HEAPS: [&str; 3] = ["type2", "type1-red-first", "type1-fresh-first"];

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
    let known = names().chain(COMMON.iter().map(|&(name, _)| name));
    text(name).or(find(COMMON, name)).ok_or_else(|| unknown("analysis or group of claims", name, known))
}

/// A recorded trace that refutes a claim.
pub fn witness(name: &str) -> Option<&'static str> {
    find(WITNESSES, name)
}
