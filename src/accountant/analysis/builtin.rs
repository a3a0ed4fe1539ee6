//! What the families offer by name, taken together.

use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared;
use crate::accountant::potential::Field;
use crate::error::{Result, unknown};
use crate::family::catalog::{Files, embed};
use crate::family::registry::{Heap, families};

/// The group of claims that no one family owns.
const SHARED_GROUPS: Files = embed!("common/", ".toml": "every-heap");

type File = &'static (&'static str, &'static str);

fn analyses() -> impl Iterator<Item = File> {
    let settled = families().into_iter().flat_map(|family| family.analyses);
    settled.chain(families().into_iter().flat_map(|family| family.open_questions))
}

fn find(mut files: impl Iterator<Item = File>, name: &str) -> Option<&'static str> {
    files.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, text)| text)
}

/// The names of the analyses.
pub fn names() -> impl Iterator<Item = &'static str> {
    analyses().map(|&(name, _)| name)
}

/// The names of the main analyses, which commands use unless told otherwise. They come first among all names.
#[cfg(feature = "harness")]
pub fn main_names() -> impl Iterator<Item = &'static str> {
    families().into_iter().flat_map(|family| family.main_analyses).copied()
}

/// The names of the analyses that an audit tries when it is given none.
#[cfg(feature = "harness")]
pub fn audited_names() -> impl Iterator<Item = &'static str> {
    families().into_iter().flat_map(|family| family.audited).copied()
}

/// The file of an analysis.
pub fn text(name: &str) -> Option<&'static str> {
    find(analyses(), name)
}

/// The file of an analysis or of a group of claims.
pub fn includable(name: &str) -> Result<&'static str> {
    let all =
        || analyses().chain(SHARED_GROUPS).chain(families().into_iter().flat_map(|family| family.groups));
    find(all(), name)
        .ok_or_else(|| unknown("analysis or group of claims", name, all().map(|&(name, _)| name)))
}

/// A recorded trace that refutes a claim.
#[cfg(feature = "harness")]
pub fn witness(name: &str) -> Option<&'static str> {
    find(families().into_iter().flat_map(|family| family.witnesses), name)
}

/// Every heap, with its name in files.
pub fn heaps() -> Vec<(&'static str, Heap)> {
    families().into_iter().flat_map(|family| family.heaps).collect()
}

/// The measures that are taken of one heap.
pub fn measures_of(heap: &Heap) -> impl Iterator<Item = Measure> + use<> {
    let own = heap.family().vocabulary().measures.iter().copied().flatten();
    shared::MEASURES.iter().chain(own).copied()
}

/// Every measure of any heap, once, with its name in files.
pub fn measures() -> Vec<(&'static str, Measure)> {
    let mut seen = std::collections::HashSet::new();
    let all = heaps().into_iter().flat_map(|(_, heap)| measures_of(&heap));
    all.filter(|measure| seen.insert(measure.name)).map(|measure| (measure.name, measure)).collect()
}

/// Every field that a class of any heap can test, with its name in files.
pub fn fields() -> Vec<(&'static str, &'static Field)> {
    let all = heaps().into_iter().flat_map(|(_, heap)| heap.family().vocabulary().fields);
    all.map(|field| (field.name, field)).collect()
}
