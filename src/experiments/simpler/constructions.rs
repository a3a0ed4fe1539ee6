//! The counterexamples of Section 4. Each stage's forest is held to the paper's description of it.

use super::capped_ranks::{CappedRanks, Pairs};
use super::harvest::harvest;
use crate::accountant::claims::cost::Cost;
use crate::accountant::claims::shared::STAGE_FOREST;
use crate::accountant::steps::simpler::{STAGE_SIZE, STAGE_SPARE, STAGE_TREES};
use crate::check::auditor::reading::Reading;
use crate::check::forests::sandbox::Sandbox;
use crate::check::workloads::generator::{Generator, Needs, Parameters, Request};
use crate::error::{Error, Result, bail};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::variants::Heap;
use crate::heap::variants::simpler::Simpler;
use crate::trace::Sink;

/// The constructions, and the search for high ranks.
pub const GENERATORS: &[Generator] = &[
    Generator {
        name: "bounded-differences",
        about: "the paper's log^2 n cycle (--b, --k), in about N operations unless k is given",
        needs: Needs::Parameters,
        generate: |request, sink| construct(request, Simpler::BoundedDifferences(2), sink),
    },
    Generator {
        name: "local-ranks",
        about: "the paper's linear cycle (--d, --k), in about N operations unless k is given",
        needs: Needs::Parameters,
        generate: |request, sink| construct(request, Simpler::LocalRanks(1), sink),
    },
    Generator {
        name: "local-ranks-ancestors",
        about: "the paper's n^(1/(d+2)) cycle (--d, --k), in about N operations unless k is given",
        needs: Needs::Parameters,
        generate: |request, sink| construct(request, Simpler::LocalRanksAncestors(1), sink),
    },
    Generator {
        name: "no-rank-changes",
        about: "the paper's m^(1/3) cycle (--k), in about N operations unless k is given",
        needs: Needs::Parameters,
        generate: |request, sink| construct(request, Simpler::LocalRanks(0), sink),
    },
    Generator {
        name: "capped-ranks",
        about: "rank N under type1-capped-D, and then deletions among N + 1 trees",
        needs: Needs::Parameters,
        generate: |request, sink| CappedRanks::of(request, Pairs::Chosen)?.emit(sink),
    },
    Generator {
        name: "capped-ranks-any-order",
        about: "rank N under type1-capped-D with no match line, in more operations",
        needs: Needs::Parameters,
        generate: |request, sink| CappedRanks::of(request, Pairs::AnyOrder)?.emit(sink),
    },
    Generator {
        name: "harvest",
        about: "N inserts, with cuts that drive ranks up under type1-capped-D; the seed picks the strategy",
        needs: Needs::DecreaseKey,
        generate: |request, sink| harvest(request, sink).map(drop),
    },
];

/// The heap with the b or the d that the user has chosen.
pub fn with_parameters(heap: Simpler, parameters: Parameters) -> Result<Simpler> {
    let value = match (heap, parameters.b, parameters.d) {
        (_, None, None) => return Ok(heap),
        (Simpler::BoundedDifferences(_), Some(b), None) => b,
        (Simpler::LocalRanks(1..) | Simpler::LocalRanksAncestors(_), None, Some(d @ 1..)) => d,
        _ => bail!(
            "--b is for bounded-differences, and --d, from 1 up, for local-ranks and local-ranks-ancestors"
        ),
    };
    heap.with_parameter(value).ok_or_else(|| Error::new(format!("the parameter {value} is out of range")))
}

/// Streams the construction for the requested heap if that has the same construction as `default`, and else for `default`.
fn construct(request: &Request, default: Simpler, sink: Sink<'_>) -> Result<()> {
    let heap = match request.heap {
        Heap::Simpler(heap) if Construction::generator(heap) == Construction::generator(default) => heap,
        _ => default,
    };
    let heap = with_parameters(heap, request.parameters)?;
    let construction = match request.parameters.k {
        Some(k) => Construction { heap, k },
        None => Construction::of_length(heap, request.size),
    };
    construction.emit(sink).map(drop)
}

/// How often a construction ends with the cycle that it was built for.
pub const CYCLES: u64 = 4;
/// The highest rank of a perfect half tree that is built.
const HIGHEST_PERFECT: Rank = 24;

/// What a construction says about the trace that it has streamed.
#[derive(Default)]
pub struct Built {
    /// The operations before the first cycle.
    pub setup: u64,
    /// The items between cycles.
    pub items: usize,
    /// The cost of one cycle, by the paper's count.
    pub predicted: Cost,
    /// How the stages compared with the paper.
    pub readings: Vec<Reading>,
}

/// The counterexample for one of the simpler key decreases.
pub struct Construction {
    /// The heap, with its b or d.
    pub heap: Simpler,
    /// The paper's k.
    pub k: Rank,
}

/// The pointers along which a key decrease can reach the ranks that it changes.
#[derive(Clone, Copy, PartialEq)]
enum Pointers {
    /// Parent pointers only.
    Parents,
    /// Pointers to ordered ancestors as well.
    OrderedAncestors,
}

/// A construction under way: the heap so far, and how its stages have compared with the paper.
struct StageBuilder<'a> {
    heap: Sandbox<'a, Simpler>,
    built: Built,
}

impl Construction {
    /// The name of the generator that prints the construction for a heap.
    pub fn generator(heap: Simpler) -> &'static str {
        match heap {
            Simpler::BoundedDifferences(_) => "bounded-differences",
            Simpler::LocalRanks(0) => "no-rank-changes",
            Simpler::LocalRanksAncestors(_) => "local-ranks-ancestors",
            Simpler::LocalRanks(_) => "local-ranks",
        }
    }

    /// The rank of its highest tree.
    fn top_rank(&self) -> i64 {
        match self.heap {
            Simpler::BoundedDifferences(b) => i64::from(b) * i64::from(self.k) + 1,
            _ => self.k.into(),
        }
    }

    /// About how many operations its trace has.
    fn length(&self) -> u64 {
        let top = self.top_rank() as u64;
        if self.heap == Simpler::LocalRanks(0) { top.saturating_pow(3) / 2 } else { 4 << top.min(60) }
    }

    /// Refuses a k that is too small or too large.
    pub fn require_feasible(&self) -> Result<()> {
        let limit = if self.heap == Simpler::LocalRanks(0) { 1000 } else { HIGHEST_PERFECT };
        if self.k < 1 || self.top_rank() > limit.into() {
            bail!("k must be at least 1, and the highest rank ({} here) at most {limit}", self.top_rank());
        }
        Ok(())
    }

    /// The largest one for this heap whose trace has at most about `length` operations.
    pub fn of_length(heap: Simpler, length: usize) -> Self {
        let fitting = (1..).map(|k| Self { heap, k }).take_while(|larger| larger.length() <= length as u64);
        fitting.last().unwrap_or(Self { heap, k: 1 })
    }

    /// Streams the trace.
    pub fn emit(&self, sink: Sink<'_>) -> Result<Built> {
        self.require_feasible()?;
        let mut builder = StageBuilder { heap: Sandbox::new(self.heap, sink), built: Built::default() };
        match self.heap {
            Simpler::BoundedDifferences(b) => builder.cascades(b, self.k)?,
            Simpler::LocalRanks(0) => builder.paths(self.k)?,
            Simpler::LocalRanks(d) => builder.stumps(d, self.k, Pointers::Parents)?,
            Simpler::LocalRanksAncestors(d) => builder.stumps(d, self.k, Pointers::OrderedAncestors)?,
        }
        Ok(builder.built)
    }
}

impl StageBuilder<'_> {
    /// Records whether the forest now fits the description.
    fn stage(&mut self, as_described: bool, description: &str) {
        let fault = (!as_described).then(|| format!("the forest is not as described: {description}"));
        self.built.readings.push(Reading::exceptions(STAGE_FOREST, fault));
    }

    fn has_ranks(&self, ranks: impl IntoIterator<Item = Rank>) -> bool {
        let mut ranks = Vec::from_iter(ranks);
        ranks.sort_unstable();
        self.heap.ranks() == ranks
    }

    fn all_perfect(&self) -> bool {
        let arena = self.heap.arena();
        arena.live().all(|id| arena[id].parent == NIL || arena.is_one_one(id))
    }

    fn root_of_rank(&self, rank: Rank) -> Id {
        self.heap.roots().into_iter().find(|&root| self.heap.arena()[root].rank == rank).unwrap_or(NIL)
    }

    fn ranks_below(&self, root: Id) -> Vec<Rank> {
        self.heap.beaten_by(root).into_iter().map(|id| self.heap.arena()[id].rank).collect()
    }

    fn perfect_trees(&mut self, top: Rank) -> Result<()> {
        // The highest tree is built first, so that later matches find no finished tree of their rank.
        for rank in (0..=top).rev() {
            self.heap.insert(1 << rank)?;
            self.heap.run_matches(rank)?;
        }
        self.stage(self.has_ranks(0..=top) && self.all_perfect(), "a perfect half tree of each rank");
        Ok(())
    }

    /// Notes that the set-up is over, and what each cycle from here on should cost.
    fn start_cycles(&mut self, predicted: Cost) {
        self.built.setup = self.heap.operations;
        self.built.items = self.heap.len();
        self.built.predicted = predicted;
    }

    /// With one half tree of each rank, an insert and a delete-min look at them all and change nothing.
    fn idle_cycles(&mut self, k: Rank) -> Result<()> {
        // A delete-min costs 1/2 for each of the k + 1 half trees.
        self.start_cycles(Cost::halves((k + 1).into()));
        for _ in 0..CYCLES {
            self.heap.run_matches(1)?;
            self.stage(self.has_ranks(0..=k), "a cycle leaves one half tree of each rank");
        }
        Ok(())
    }

    /// Rank differences of at most b: thins the path of the largest tree, then cuts it from the bottom up.
    fn cascades(&mut self, b: Rank, k: Rank) -> Result<()> {
        self.perfect_trees(b * k + 1)?;
        // Each cut lowers every rank above it on the path: k + (k - 1) + ... + 1 steps in all.
        self.start_cycles(Cost::halves((k * (k + 1)).into()));
        for _ in 0..CYCLES {
            let x = self.root_of_rank(b * k + 1);
            let path = self.heap.beaten_by(x);
            let ranks = self.ranks_below(x);
            for (&id, _) in path.iter().zip(ranks).filter(|(_, rank)| rank % b != 0) {
                self.heap.cut(id)?;
            }
            let spaced = self.ranks_below(x).into_iter().eq((0..=k).rev().map(|level| level * b));
            self.stage(spaced, "k + 1 nodes are left on the path, b apart, and no rank has changed");
            for (index, id) in self.heap.beaten_by(x).into_iter().rev().enumerate() {
                let before = self.ranks_below(x);
                // The lowest node becomes the minimum, so the delete-min below removes a half tree of one
                // node.
                if index == 0 {
                    self.heap.make_least(id)?
                } else {
                    self.heap.cut(id)?
                }
                let all_fell = self.ranks_below(x).iter().zip(before).all(|(&now, before)| now < before);
                self.stage(all_fell, "each cut lowers every rank up to the top of the path");
            }
            let doubled = self.has_ranks((0..=b * k).chain(0..=b * k).chain([0])) && self.all_perfect();
            self.stage(doubled, "three perfect half trees of rank 0, and two of each rank up to bk");
            self.heap.delete_min()?;
            self.heap.insert(1)?;
            self.stage(
                self.has_ranks(0..=b * k + 1) && self.all_perfect(),
                "a perfect half tree of each rank again",
            );
        }
        Ok(())
    }

    /// Rank changes at most d pointers away: deletes every node that is too deep to change a root's rank.
    fn stumps(&mut self, d: Rank, k: Rank, pointers: Pointers) -> Result<()> {
        self.perfect_trees(k)?;
        let unordered_link_length = match pointers {
            Pointers::Parents => 1,
            // An unordered child has the same ordered ancestor as its parent.
            Pointers::OrderedAncestors => 0,
        };
        let mut far = Vec::from_iter(
            self.heap.roots().into_iter().flat_map(|root| self.heap.distances(root, unordered_link_length)),
        );
        far.retain(|&(_, distance)| distance >= d + 2);
        far.sort_by_key(|&(_, distance)| distance);
        // The deepest go first, so that each node is a leaf when it is deleted.
        for (id, _) in far.into_iter().rev() {
            self.heap.make_least(id)?;
            self.heap.delete_min()?;
        }
        self.stage(
            self.has_ranks(0..=k),
            "no root's rank has changed: there is still a half tree of each rank",
        );
        for root in self.heap.roots() {
            // A perfect tree of rank r has r-choose-i nodes that are i ordered ancestors from its root.
            let rank = i64::from(self.heap.arena()[root].rank);
            let limit = match pointers {
                Pointers::Parents => 2 << d.min(HIGHEST_PERFECT),
                Pointers::OrderedAncestors => (rank + 1).pow(d as u32 + 1),
            };
            self.built
                .readings
                .push(Reading::of(STAGE_SIZE, self.heap.distances(root, 0).len() as i64 - limit));
        }
        if pointers == Pointers::Parents && k > d {
            let beyond = i64::from(k) + 1 - (self.heap.len() >> (d + 1)) as i64;
            self.built.readings.push(Reading::of(STAGE_TREES, beyond));
            self.built.readings.push(Reading::of(STAGE_SPARE, beyond - i64::from(d + 1)));
        }
        self.idle_cycles(k)
    }

    /// Whether a node heads a path of ordered children whose ranks fall by 1 to 0.
    fn heads_path(&self, id: Id) -> bool {
        let arena = self.heap.arena();
        let below =
            std::iter::successors(Some(arena[id].ord), |&id| Some(arena[id].ord)).take_while(|&id| id != NIL);
        below
            .map(|id| (arena[id].rank, arena[id].unord))
            .eq((0..arena[id].rank).rev().map(|rank| (rank, NIL)))
    }

    /// No rank changes: makes a path of rank j from paths of all lower ranks, and gets all but one of those back.
    fn paths(&mut self, k: Rank) -> Result<()> {
        self.heap.insert(1)?;
        for top in 1..=k {
            let start = self.heap.operations;
            for rank in (1..=top).rev() {
                // A new least item beats the paths of ranks 0 to rank - 1 in turn.
                let root = self.heap.insert_least()?;
                self.heap.run_matches(rank)?;
                let path = self.heap.beaten_by(root);
                let comb = self.ranks_below(root).into_iter().eq((0..rank).rev())
                    && path.iter().all(|&id| self.heads_path(id));
                self.stage(
                    comb,
                    "one half tree: a path of unordered children, each above a path of ordered ones",
                );
                // No rank changes, so the root keeps its rank although only its highest path stays with it.
                path.into_iter().skip(1).try_for_each(|id| self.heap.cut(id))?;
                self.stage(
                    self.has_ranks((0..=top).filter(|&other| other != rank - 1)),
                    "each rank but one has a half tree",
                );
            }
            self.heap.insert(1)?;
            let paths =
                self.has_ranks(0..=top) && self.heap.roots().into_iter().all(|root| self.heads_path(root));
            self.stage(paths, "a path of each rank");
            self.stage(
                self.heap.operations - start <= 4 * (top * top) as u64,
                "a further rank k takes at most 4 k^2 operations",
            );
        }
        self.idle_cycles(k)
    }
}
