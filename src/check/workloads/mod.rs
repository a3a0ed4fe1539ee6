//! Traces that suit any heap: random mixes, sorting and searches in graphs. Each family adds its own.

pub mod fibonacci;
mod forests;
pub mod generator;
mod graphs;
pub mod matches;
pub mod moves;
mod random;
pub mod rank_pairing;
pub mod restrictions;

use crate::error::{Result, unknown};
use crate::family::registry::{Heap, families};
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

/// Every generator. Two families can each have one of the same name.
pub fn generators() -> impl Iterator<Item = &'static Generator> {
    SHARED.iter().chain(families().into_iter().flat_map(|family| family.generators))
}

/// The generator with this name, from the heap's own family if that has one.
pub fn generator(name: &str, heap: &Heap) -> Result<&'static Generator> {
    let found = heap
        .catalog()
        .generators
        .iter()
        .chain(generators())
        .find(|known| known.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| unknown("family", name, generators().map(|known| known.name)))
}
