//! Sources of traces: random mixes, graphs, the paper's constructions and adversaries.

pub mod adversaries;
pub mod constructions;
mod graphs;
pub mod harvest;
pub mod moves;
mod random;
mod sandbox;
pub mod shapes;

use constructions::Construction;
use rand::SeedableRng;

use crate::error::{Error, Result, bail, unknown};
use crate::heap::variants::Variant;
use crate::trace::{Op, Sink};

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
    /// What a construction of Section 4 takes.
    pub parameters: Parameters,
}

/// The paper's b, d and k, where the user has chosen them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Parameters {
    /// The largest rank difference.
    pub b: Option<i32>,
    /// How far rank changes reach.
    pub d: Option<i32>,
    /// The size of the construction.
    pub k: Option<i32>,
}

impl Parameters {
    /// The heap with the b or the d that it takes.
    pub fn applied_to(self, heap: Variant) -> Result<Variant> {
        let value = match (heap, self.b, self.d) {
            (_, None, None) => return Ok(heap),
            (Variant::BoundedDifferences(_), Some(b), None) => b,
            (Variant::LocalRanks(1..) | Variant::LocalRanksAncestors(_), None, Some(d @ 1..)) => d,
            _ => bail!(
                "--b is for bounded-differences, and --d, from 1 up, for local-ranks and local-ranks-ancestors"
            ),
        };
        heap.with_parameter(value).ok_or_else(|| Error::new(format!("the parameter {value} is out of range")))
    }
}

impl Request {
    /// A request with no parameters.
    pub fn new(heap: Variant, size: usize, seed: u64) -> Self {
        Self { heap, size, seed, parameters: Parameters::default() }
    }

    /// Streams the construction for the requested heap if that is of the same family as `usual`, and else for `usual`.
    fn construct(&self, usual: Variant, sink: Sink<'_>) -> Result<()> {
        let alike =
            !self.heap.shape_fixes_ranks() && Construction::family(self.heap) == Construction::family(usual);
        let heap = self.parameters.applied_to(if alike { self.heap } else { usual })?;
        self.parameters
            .k
            .map_or_else(|| Construction::of_length(heap, self.size), |k| Construction { heap, k })
            .emit(sink)
            .map(drop)
    }

    fn random(&self) -> Random {
        Random::seed_from_u64(self.seed)
    }
}

/// What a family asks of a heap and of its caller.
#[derive(PartialEq)]
enum Needs {
    Nothing,
    DecreaseKey,
    /// Key decrease, and it takes the paper's parameters.
    Parameters,
}

/// A kind of trace.
pub struct Family {
    /// Its name for `generate`.
    pub name: &'static str,
    /// One line about it, with the meaning of its size.
    pub about: &'static str,
    needs: Needs,
    generate: fn(&Request, Sink<'_>) -> Result<()>,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self {
            name: "random",
            needs: Needs::Nothing,
            about: "N operations of all kinds, with melds and tied keys",
            generate: random::mix,
        },
        Self {
            name: "churn",
            needs: Needs::DecreaseKey,
            about: "N operations, mostly cuts in a heap of large trees",
            generate: random::churn,
        },
        Self {
            name: "sort",
            needs: Needs::Nothing,
            about: "N inserts, then N delete-mins",
            generate: random::sort,
        },
        Self {
            name: "dijkstra",
            needs: Needs::DecreaseKey,
            about: "Dijkstra's algorithm on a random graph of N nodes",
            generate: graphs::dijkstra,
        },
        Self {
            name: "prim",
            needs: Needs::DecreaseKey,
            about: "Prim's algorithm on a random graph of N nodes",
            generate: graphs::prim,
        },
        Self {
            name: "forests",
            needs: Needs::DecreaseKey,
            about: "about N operations that build random forests, thin trees among them, and take them apart",
            generate: shapes::forests,
        },
        Self {
            name: "tight-delete-min",
            needs: Needs::DecreaseKey,
            about: "between N/4 and N items, and a last delete-min within a constant of the analysis's bound",
            generate: adversaries::tight_delete_min,
        },
        Self {
            name: "long-cascade",
            needs: Needs::DecreaseKey,
            about: "N items, and a last key decrease of about N steps",
            generate: adversaries::long_cascade,
        },
        Self {
            name: "red-meets-yellow",
            needs: Needs::DecreaseKey,
            about: "about N items, and a last delete-min that breaks the bound of type1-unrestricted",
            generate: adversaries::red_meets_yellow,
        },
        Self {
            name: "blocking-cycle",
            needs: Needs::DecreaseKey,
            about: "N items, and N rounds of the operations that block every potential for type1-unrestricted",
            generate: adversaries::blocking_cycle,
        },
        Self {
            name: "bounded-differences",
            needs: Needs::Parameters,
            about: "the paper's log^2 n cycle (--b, --k), in about N operations unless k is given",
            generate: |request, sink| request.construct(Variant::BoundedDifferences(2), sink),
        },
        Self {
            name: "local-ranks",
            needs: Needs::Parameters,
            about: "the paper's linear cycle (--d, --k), likewise",
            generate: |request, sink| request.construct(Variant::LocalRanks(1), sink),
        },
        Self {
            name: "local-ranks-ancestors",
            needs: Needs::Parameters,
            about: "the paper's n^(1/(d+2)) cycle (--d, --k), likewise",
            generate: |request, sink| request.construct(Variant::LocalRanksAncestors(1), sink),
        },
        Self {
            name: "no-rank-changes",
            needs: Needs::Parameters,
            about: "the paper's m^(1/3) cycle (--k), likewise",
            generate: |request, sink| request.construct(Variant::LocalRanks(0), sink),
        },
        Self {
            name: "harvest",
            needs: Needs::DecreaseKey,
            about: "N inserts, with cuts that drive ranks up under type1-capped-D; the seed picks the strategy",
            generate: |request, sink| harvest::harvest(request, sink).map(drop),
        },
    ];

    /// The family with this name.
    pub fn named(name: &str) -> Result<&'static Self> {
        let found = Self::ALL.iter().find(|family| family.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown("family", name, Self::ALL.iter().map(|family| family.name)))
    }

    /// Whether a heap has the operations of its traces.
    pub fn suits(&self, heap: Variant) -> bool {
        heap.has_decrease_key() || self.needs == Needs::Nothing
    }

    /// One of its traces, in memory.
    pub fn collect(&self, request: &Request) -> Result<Vec<Op>> {
        let mut ops = Vec::new();
        let emitted = self.emit(request, &mut |op| {
            ops.push(op);
            Ok(())
        });
        emitted.map(|()| ops)
    }

    /// Streams one of its traces.
    pub fn emit(&self, request: &Request, sink: Sink<'_>) -> Result<()> {
        if request.size > MAX_SIZE {
            bail!("the size {} is beyond the limit of {MAX_SIZE}", request.size);
        }
        if request.parameters != Parameters::default() && self.needs != Needs::Parameters {
            bail!("the family {} takes no b, d or k", self.name);
        }
        if !self.suits(request.heap) {
            bail!("the family {} has key decreases, which this heap has not; use random or sort", self.name);
        }
        (self.generate)(request, sink)
    }
}
