//! Sources of traces: random mixes, graphs, the paper's constructions and adversaries.

pub mod adversaries;
mod graphs;
pub mod moves;
mod random;
mod sandbox;
pub mod shapes;

use rand::SeedableRng;

use crate::error::{Result, bail, unknown};
use crate::heap::variants::Variant;
use crate::trace::Sink;

/// The seeded generator of all workloads. Its stream is the same on every platform.
pub type Random = rand_pcg::Pcg64Mcg;

/// The largest size of any family.
const MAX_SIZE: usize = 100_000_000;

/// What a trace is generated from.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    /// The heap that it is meant for.
    pub heap: Variant,
    /// Its size; each family says of what.
    pub size: usize,
    /// The seed.
    pub seed: u64,
}

impl Request {
    fn random(&self) -> Random {
        Random::seed_from_u64(self.seed)
    }
}

/// A kind of trace.
pub struct Family {
    /// Its name for `generate`.
    pub name: &'static str,
    /// One line about it, with the meaning of its size.
    pub about: &'static str,
    generate: fn(&Request, Sink<'_>) -> Result<()>,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self {
            name: "random",
            about: "N operations of all kinds, with melds and tied keys",
            generate: random::mix,
        },
        Self {
            name: "churn",
            about: "N operations, mostly cuts in a consolidated heap, for many red and bad nodes",
            generate: random::churn,
        },
        Self { name: "sort", about: "N inserts, then N delete-mins", generate: random::sort },
        Self {
            name: "dijkstra",
            about: "Dijkstra's algorithm on a random graph of N nodes",
            generate: graphs::dijkstra,
        },
        Self { name: "prim", about: "Prim's algorithm on a random graph of N nodes", generate: graphs::prim },
        Self {
            name: "forests",
            about: "about N operations that build random forests, thin trees among them, and take them apart",
            generate: shapes::forests,
        },
        Self {
            name: "tight-delete-min",
            about: "between N/4 and N items, and a last delete-min within a constant of the analysis's bound",
            generate: adversaries::tight_delete_min,
        },
        Self {
            name: "long-cascade",
            about: "N items, and a last key decrease of about N steps",
            generate: adversaries::long_cascade,
        },
        Self {
            name: "red-meets-yellow",
            about: "about N items, and a last delete-min that breaks the bound of type1-unrestricted",
            generate: adversaries::red_meets_yellow,
        },
    ];

    /// The family with this name.
    pub fn named(name: &str) -> Result<&'static Self> {
        let found = Self::ALL.iter().find(|family| family.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown("family", name, Self::ALL.iter().map(|family| family.name)))
    }

    /// Whether a heap has the operations of its traces.
    pub fn suits(&self, heap: Variant) -> bool {
        heap.has_decrease_key() || matches!(self.name, "random" | "sort")
    }

    /// Streams one of its traces.
    pub fn emit(&self, request: &Request, sink: Sink<'_>) -> Result<()> {
        if request.size > MAX_SIZE {
            bail!("the size {} is beyond the limit of {MAX_SIZE}", request.size);
        }
        if !self.suits(request.heap) {
            bail!("the family {} has key decreases, which this heap has not; use random or sort", self.name);
        }
        (self.generate)(request, sink)
    }
}
