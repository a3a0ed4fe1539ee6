//! Each heap's states and moves, and the prover's table of heaps.

mod binomial;
mod fibonacci;
mod half_trees;
mod one_tree;
mod rank_pairing;
mod root_list;
mod single_tree;
mod tournament;

use std::sync::Arc;

use super::model::SharedModel;
use crate::accountant::analysis::Analysis;
use crate::error::{Result, bail};
use crate::heap::Type2OneTree;
use crate::heap::variants::Heap;

/// The model of an analysis's heap, or why there is none.
pub fn model_of(analysis: &Analysis) -> Result<SharedModel> {
    let name = analysis.name();
    Ok(match *analysis.heap() {
        Heap::RankPairing(heap) => Arc::new(heap),
        Heap::OneTree => Arc::new(Type2OneTree),
        Heap::Tournament(_) if analysis.potential().rank_units != 0 => bail!(
            "an unfair match changes its loser's rank by any amount, so the proof for a tournament needs `per_rank = 0`, \
             which {name} does not have; `verify` tests it"
        ),
        Heap::Tournament(heap) => Arc::new(heap),
        Heap::Binomial(queue) => Arc::new(queue),
        Heap::Fibonacci(heap) => Arc::new(heap),
        Heap::Simpler(_) => bail!(
            "the ranks of a heap of Section 4 depend on its history, so there is no proof for all n of {name}; `verify` tests it"
        ),
    })
}
