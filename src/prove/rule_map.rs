//! The map of rank rules: the best potential, or the lack of one, for each heap that a file can describe.

use rayon::prelude::*;
use serde::Serialize;

use super::main_bounds::{MainBound, main_bounds};
use super::synthesize::{BestInClassSet, Objective, synthesize};
use super::verdicts::with_prover;
use crate::accountant::analysis::Analysis;
use crate::check::progress::Progress;
use crate::error::{Error, Result};
use crate::heap::variants::rank_pairing::RankPairing;
use crate::heap::variants::rule::RankRule;

/// What the search has found for one heap.
#[derive(Serialize)]
pub struct MappedHeap {
    /// Its name, such as `rank-pairing-2-1-any`.
    pub name: String,
    /// Its rank rule.
    pub rule: RankRule,
    /// Its order of matches, as a file names it.
    pub matches: &'static str,
    /// The proved bounds of its best potential. There are none if no potential was found.
    pub bounds: Vec<MainBound>,
    /// The result in the finest family that was searched, with the operations that rule out a better one.
    #[serde(flatten)]
    pub finest: BestInClassSet,
    /// The best potential, as an analysis file.
    pub analysis_file: Option<String>,
}

fn map_heap(heap: RankPairing, goal: &Objective) -> Result<MappedHeap> {
    let start = Analysis::of_described(heap)?;
    let mut found = synthesize(&start, goal)?;
    let bounds_of = |text: &str| {
        let best = Analysis::from_toml(text)?;
        with_prover(&best, |prover| main_bounds(&best, prover)).map(|(bounds, _)| bounds)
    };
    Ok(MappedHeap {
        name: start.name().to_owned(),
        rule: heap.rule,
        matches: heap.described_order().map_or("", |(name, _)| name),
        bounds: found.analysis_file.as_deref().map(bounds_of).transpose()?.unwrap_or_default(),
        finest: found.class_sets.pop().ok_or_else(|| Error::new("no family was searched"))?,
        analysis_file: found.analysis_file,
    })
}

/// Searches for the best potential of each of these heaps. Each that is found is proved and explored.
pub fn map_rules(heaps: &[RankPairing], goal: &Objective, progress: &Progress) -> Result<Vec<MappedHeap>> {
    let map_one = |&heap: &RankPairing| {
        if progress.is_interrupted() {
            return Err(Error::new("the search was interrupted, so there is no map"));
        }
        let mapped = map_heap(heap, goal);
        progress.advance(1);
        mapped
    };
    heaps.par_iter().map(map_one).collect()
}
