//! The bounds of a rank-pairing heap for all n, from its potential.
//!
//! A key decrease and a disassembly are [`walk`]s through a finite [`graph`], the matches are counted in
//! [`buckets`], and [`bounds`] puts the two together. [`findings`] says what that shows of each measure.
//! The [`checker`] and the [`smt`] script each confirm a [`certificate`] on their own.
//! [`words`] describes nodes and steps for people.

pub mod bounds;
pub mod buckets;
pub mod certificate;
pub mod checker;
pub mod findings;
pub mod form;
pub mod graph;
pub mod smt;
pub mod step;
pub mod walk;
pub mod witnesses;
pub mod words;

use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;

/// The heap as a rank-pairing heap, if bounds for all n can be derived for it.
pub fn provable_heap(heap: &Heap) -> Option<RankPairing> {
    match *heap {
        Heap::RankPairing(heap) => Some(heap).filter(|heap| !heap.is_delayed),
        Heap::OneTree | Heap::Tournament(_) | Heap::Binomial(_) | Heap::Simpler(_) | Heap::Fibonacci(_) => {
            None
        }
    }
}
