//! The least bounds that a potential's graphs allow.

use num_traits::Zero;

use super::buckets::{Pair, Remainder};
use super::form::{Symbol, SymbolValues};
use super::graph::{GraphScope, Longest, WalkGraph};
use super::walk::Walk;
use crate::accountant::claims::bound::{Ratio, Term};
use crate::accountant::potential::Potential;
use crate::accountant::shape::{Kind, Shape};
use crate::error::{Result, bail};
use crate::heap::variants::rank_pairing::RankPairing;

/// The least slope for a walk, and the longest walks at that slope.
pub struct Solved {
    /// The values that were used, with the slope.
    pub values: SymbolValues,
    /// The longest walks.
    pub longest: Longest,
}

/// Raises the slope to the best ratio of any cycle. Fails with a positive cycle that climbs no rank.
pub fn solve(graph: &WalkGraph, mut values: SymbolValues) -> Result<Solved, Vec<usize>> {
    loop {
        let cycle = match graph.longest(&values) {
            Ok(longest) => return Ok(Solved { values, longest }),
            Err(cycle) => cycle,
        };
        let form = graph.form(&cycle);
        // The cycle subtracts the slope once for each rank that it climbs. Raising the slope by its gain per
        // rank brings its length to exactly 0.
        match -form.of(Symbol::Slope) {
            0 => return Err(cycle),
            climb => values.slope += values.sum(&form) / i128::from(climb),
        }
    }
}

/// The bounds that a potential gives for all n. `None` means that the proof gives no bound.
pub struct Bounds {
    /// The heap.
    pub heap: RankPairing,
    /// The weights.
    pub values: SymbolValues,
    /// The amortized cost of an insert.
    pub insert: Ratio,
    /// Key decreases below a root.
    pub decrease: Option<Solved>,
    /// The disassembly, against k.
    pub disassembly: Option<Solved>,
    /// The whole delete-min, against the highest rank.
    pub delete_min: Option<Solved>,
    /// By walk, the number of edges in its graph.
    edges: [u64; 3],
}

/// The logarithm that bounds ranks, from the rank differences that make a rank grow.
///
/// A half tree splits into two by its child's rank differences. A 0-child shrinks nothing, 1,1 gives
/// 2^k, and 1,2 gives the Fibonacci numbers.
pub fn rank_logarithm(heap: RankPairing) -> Result<Term> {
    let shapes = Shape::all_under(|ord, unord| heap.rule.rank(ord, unord));
    let growing = shapes
        .iter()
        .filter(|shape| !shape.is_root())
        .map(|shape| (shape.ord_diff(), shape.unord_diff()))
        .filter(|&(a, b)| a.min(b) > 0);
    match growing.map(|(a, b)| a + b).max() {
        Some(2) => Ok(Term::LgN),
        Some(3) => Ok(Term::LogPhiN),
        _ => bail!("no size lemma is known for this rank rule"),
    }
}

impl Bounds {
    /// Derives the bounds of a potential on a heap that cuts at once.
    pub fn of(heap: RankPairing, potential: &Potential) -> Self {
        let values = SymbolValues::of(potential);
        let graphs = [Walk::Decrease, Walk::Disassembly, Walk::DeleteMin]
            .map(|walk| WalkGraph::new(walk, heap, GraphScope::All));
        let [decrease, disassembly, delete_min] = &graphs;
        let solve_path = |graph, walk| solve(graph, Self::starting_values(walk, heap, &values)).ok();
        // A delete-min can play any number of these matches at one rank, so no slope could pay for them.
        let pairs_pay = Pair::all()
            .filter(|pair| pair.repeats(heap))
            .all(|pair| values.sum(&pair.amortized_cost(heap)) <= Ratio::zero());
        Self {
            heap,
            // An insert costs 1 and adds one root with no child.
            insert: values.get(Symbol::Weight(Shape::stale_root(Kind::Missing))) + 1,
            decrease: solve(decrease, values.clone()).ok(),
            disassembly: solve_path(disassembly, Walk::Disassembly),
            delete_min: if pairs_pay { solve_path(delete_min, Walk::DeleteMin) } else { None },
            edges: graphs.each_ref().map(|graph| graph.forms.len() as u64),
            values,
        }
    }

    /// The number of cases in the proof about a walk: one for each edge of its graph.
    pub fn cases(&self, walk: Walk) -> u64 {
        self.edges[walk as usize]
    }

    /// The weights with the buckets' costs, and the least slope at which a longer climb never adds more.
    pub fn starting_values(walk: Walk, heap: RankPairing, weights: &SymbolValues) -> SymbolValues {
        let most = |keep: &dyn Fn(Remainder) -> bool| {
            Remainder::all(heap)
                .into_iter()
                .filter(|&remainder| keep(remainder))
                .map(|remainder| weights.sum(&remainder.form()))
                .max()
                .unwrap_or_default()
        };
        let buckets =
            [None, Some(Kind::OneOne), Some(Kind::Other)].map(|last| most(&|remainder| remainder.fits(last)));
        let slope = match walk {
            Walk::Decrease => Ratio::zero(),
            // Each rank climbed frees that much of the deleted root's potential.
            Walk::Disassembly => -weights.per_rank,
            // Above the deleted root's rank there are only stale trees.
            Walk::DeleteMin => {
                most(&|remainder| remainder.fresh().is_empty()).max(buckets[0] - weights.per_rank)
            }
        };
        SymbolValues { slope, buckets, ..weights.clone() }
    }

    /// The least constant for a key decrease. It is at least 1, the cost of a key decrease at a root.
    pub fn decrease_constant(&self) -> Option<Ratio> {
        self.decrease.as_ref().map(|solved| solved.longest.length.max(1.into()))
    }

    /// The slope and the constant for a delete-min. Their sum is at least 0, because a delete-min on an
    /// empty heap costs 0 and the logarithm then counts as 1.
    pub fn delete_min_line(&self) -> Option<(Ratio, Ratio)> {
        self.delete_min
            .as_ref()
            .map(|solved| (solved.values.slope, solved.longest.length.max(-solved.values.slope)))
    }
}
