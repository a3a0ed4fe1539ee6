//! An accountant on a heap that its analysis is not about.

use super::analysis::Analysis;
use crate::heap::variants::Heap;

/// How the heap that an accountant watches differs from that of its analysis.
#[derive(Clone, Debug)]
pub struct Mismatch {
    /// A sentence that says so.
    pub words: String,
    /// Whether the analysis's books cannot follow the heap at all, so that no verdict would mean anything. If they
    /// can, the claims are judged: a heap that never decreases a key is a binomial queue too, for example.
    pub is_of_kind: bool,
}

impl Mismatch {
    /// The mismatch with any of the crate's heaps, if the analysis is of a heap of the user's own.
    pub fn of_own_heap(analysis: &Analysis) -> Option<Self> {
        let words = "the heap is not the analysis's, which has heap = \"own\" and is for `rpcheck::harness`";
        analysis.is_of_own_heap().then(|| Self { words: words.to_owned(), is_of_kind: true })
    }

    /// The mismatch between an analysis and the heap with this name, if there is one.
    pub fn between(analysis: &Analysis, name: &str) -> Option<Self> {
        if analysis.is_of_own_heap() {
            return Self::of_own_heap(analysis);
        }
        let (_, watched) = Heap::NAMED.iter().find(|(known, _)| *known == name)?;
        let due = analysis.heap();
        (watched != due).then(|| Self {
            words: format!(
                "the heap is not the analysis's: it is a `{name}` heap, and {} is about another",
                analysis.name()
            ),
            is_of_kind: matches!(due, Heap::Fibonacci(_) | Heap::Tournament(_))
                || watched.profile().matches_on_meld != due.profile().matches_on_meld,
        })
    }
}
