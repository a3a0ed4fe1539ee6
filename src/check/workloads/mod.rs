//! Traces: random mixes, sorting and searches in graphs, which suit any heap, and each heap's adversaries.

pub mod fibonacci;
mod forests;
pub mod generator;
mod graphs;
pub mod matches;
pub mod moves;
mod one_tree;
mod random;
pub mod rank_pairing;
pub mod restrictions;

use crate::error::{Result, unknown};
use crate::heap::variants::Heap;
use generator::{Generator, Needs};

const SHARED: &[Generator] = &[
    Generator {
        name: "random",
        about: "N operations of all kinds, with melds and tied keys",
        needs: Needs::Nothing,
        generate: random::mix,
    },
    Generator {
        name: "churn",
        about: "N operations, mostly cuts in a heap of large trees",
        needs: Needs::DecreaseKey,
        generate: random::churn,
    },
    Generator {
        name: "sort",
        about: "N inserts, then N delete-mins",
        needs: Needs::Nothing,
        generate: random::sort,
    },
    Generator {
        name: "dijkstra",
        about: "Dijkstra's algorithm on a random graph of N nodes",
        needs: Needs::DecreaseKey,
        generate: graphs::dijkstra,
    },
    Generator {
        name: "prim",
        about: "Prim's algorithm on a random graph of N nodes",
        needs: Needs::DecreaseKey,
        generate: graphs::prim,
    },
    Generator {
        name: "forests",
        about: "about N operations that build random forests, thin trees among them, and take them apart",
        needs: Needs::DecreaseKey,
        generate: forests::forests,
    },
    Generator {
        name: "matches",
        about: "N random operations on one heap, with `match` lines that pair its trees at random",
        needs: Needs::Nothing,
        generate: matches::random_pairs,
    },
];

/// Every generator here. Two kinds of heap can each have one of the same name.
pub fn generators() -> impl Iterator<Item = &'static Generator> {
    [SHARED, rank_pairing::GENERATORS, fibonacci::GENERATORS].into_iter().flatten()
}

/// The adversaries that are written for a heap.
fn aimed_at(heap: &Heap) -> &'static [Generator] {
    match heap {
        Heap::RankPairing(_) => rank_pairing::GENERATORS,
        Heap::OneTree => one_tree::GENERATORS,
        Heap::Fibonacci(_) => fibonacci::GENERATORS,
        Heap::Tournament(_) | Heap::Binomial(_) | Heap::Simpler(_) => &[],
    }
}

/// The generator with this name, which is the heap's own if it has one.
pub fn generator(name: &str, heap: &Heap) -> Result<&'static Generator> {
    let found = aimed_at(heap).iter().chain(generators()).find(|known| known.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| unknown("family", name, generators().map(|known| known.name)))
}
