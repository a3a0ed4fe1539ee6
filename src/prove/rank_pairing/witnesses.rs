//! Test cases that reach a bound or break one. Each is only a candidate until it is run on the real heap.

use super::bounds::{Bounds, Solved, solve};
use super::buckets::Pair;
use super::form::SymbolValues;
use super::graph::{GraphScope, WalkGraph};
use super::walk::{Walk, test_case};
use super::words;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::shape::Kind::{OneOne, Other};
use crate::accountant::shape::{Kind, Shape};
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::half_trees::thinnest::smallest;
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::{NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::heap::variants::rule::RankRule;
use crate::prove::finding::{Play, Repetition};

/// The most nodes that a witness may have.
const LIMIT: usize = 1 << 17;

/// A walk of low rank that is as long as the longest of all, and so shows that the bound is the least.
pub fn reaching(walk: Walk, heap: RankPairing, solved: &Solved) -> Option<TestCase> {
    (1..=12).find_map(|top| {
        let graph = WalkGraph::new(walk, heap, GraphScope::UpTo(top));
        let longest =
            graph.longest(&solved.values).ok().filter(|found| found.length == solved.longest.length)?;
        test_case(heap, &graph.realize(&longest.path)?, LIMIT)
    })
}

/// For each rank in turn, the costliest walk that climbs as far as that rank allows.
pub fn by_rank(
    walk: Walk,
    heap: RankPairing,
    values: &SymbolValues,
) -> impl Iterator<Item = TestCase> + use<> {
    // With so low a slope each rank climbed lengthens a walk, so the longest walk climbs as far as it can.
    let values = SymbolValues { slope: values.slope - 100_000, ..values.clone() };
    (0..=12).filter_map(move |top| {
        let graph = WalkGraph::new(walk, heap, GraphScope::UpTo(top));
        test_case(heap, &graph.realize(&graph.longest(&values).ok()?.path)?, LIMIT)
    })
}

/// A cycle of a graph, with the walks that go round it.
#[derive(Clone)]
pub struct PositiveCycle {
    heap: RankPairing,
    graph: WalkGraph,
    cycle: Vec<usize>,
    /// One turn, step by step.
    pub steps: Vec<String>,
}

impl PositiveCycle {
    /// Takes a cycle if heaps can go round it again and again.
    pub fn new(heap: RankPairing, graph: WalkGraph, cycle: Vec<usize>) -> Option<Self> {
        // Merged states can form a cycle that no heap has, so several turns are tried with real ranks.
        let (path, lead) = graph.going_round(&cycle, 4);
        let steps = words::steps(heap.rule, &graph.realize(&path)?)[lead..lead + cycle.len()].to_vec();
        Some(Self { heap, graph, cycle, steps })
    }

    /// A positive cycle that no slope pays for, at a low rank if there is one.
    pub fn unbounded(walk: Walk, bounds: &Bounds) -> Option<Self> {
        [GraphScope::UpTo(2), GraphScope::UpTo(5), GraphScope::Real].into_iter().find_map(|scope| {
            let graph = WalkGraph::new(walk, bounds.heap, scope);
            let cycle = solve(&graph, Bounds::starting_values(walk, bounds.heap, &bounds.values)).err()?;
            Self::new(bounds.heap, graph, cycle)
        })
    }

    /// A cycle that needs the whole slope.
    pub fn steepest(walk: Walk, heap: RankPairing, solved: &Solved) -> Option<Self> {
        let graph = WalkGraph::new(walk, heap, GraphScope::Real);
        // Just below the least slope only the steepest cycles are positive: any two gains per rank differ
        // by far more than what is taken off here.
        let slope = solved.values.slope - Ratio::new(1, solved.values.denominator() << 20);
        let cycle = graph.longest(&SymbolValues { slope, ..solved.values.clone() }).err()?;
        Self::new(heap, graph, cycle)
    }

    /// What one turn gains.
    pub fn gain(&self, values: &SymbolValues) -> Ratio {
        values.sum(&self.graph.form(&self.cycle))
    }

    /// The case with so many turns, if it is of a size that can be run.
    pub fn case(&self, turns: usize) -> Option<TestCase> {
        test_case(self.heap, &self.graph.realize(&self.graph.going_round(&self.cycle, turns).0)?, LIMIT)
    }

    /// Test cases with more and more turns, up to where a [`Repetition`] takes over.
    pub fn cases(&self) -> impl Iterator<Item = TestCase> + '_ {
        (1..16).chain([16, 32, 64]).map_while(|turns| self.case(turns))
    }

    /// The test cases of this cycle, in the form in which their gain is measured on the real heap.
    pub fn into_repetition(self) -> Repetition<'static> {
        // A cycle that climbs in rank multiplies the size with each turn, and is too large after 32 turns.
        let is_flat = self.case(32).is_some();
        Repetition {
            turn: self.steps.clone(),
            case: Box::new(move |turns| is_flat.then(|| self.case(turns)).flatten()),
        }
    }
}

/// A delete-min whose pass holds so many of this pair, as far as the heap's own order allows.
pub fn pairs(heap: RankPairing, pair: Pair, count: usize) -> TestCase {
    let mut blueprint = Blueprint::default();
    // Under type 2 only a leaf has rank 0.
    let lowest_rank_of_both_kinds = match heap.rule {
        RankRule::Type1 => 0,
        RankRule::Type2 => 1,
    };
    let child_rank =
        |root: Shape| if root.ord_kind() == Kind::Missing { -1 } else { lowest_rank_of_both_kinds };
    let roots = [pair.loser, pair.winner].repeat(count);
    // Fresh roots must come from the disassembly, so they hang on the path of the deleted root.
    let mut path = NIL;
    for &root in roots.iter().filter(|root| root.is_fresh()) {
        let child = smallest(&mut blueprint, heap.rule, child_rank(root), root.ord_kind());
        path = blueprint.node(child, path);
    }
    blueprint.root(path);
    for &root in roots.iter().filter(|root| !root.is_fresh()) {
        let child = smallest(&mut blueprint, heap.rule, child_rank(root), root.ord_kind());
        blueprint.root(child);
    }
    TestCase { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
}

/// Adds, rank by rank, the stale trees that make a delete-min costliest.
pub fn with_costly_leftovers(heap: RankPairing, play: Play<'_>, mut case: TestCase, ranks: Rank) -> TestCase {
    for rank in 0..=ranks {
        // Each option lists the children of the roots to add at this rank, from most nodes to none.
        let options: [&[Kind]; 6] =
            [&[Other, OneOne, OneOne], &[OneOne; 2], &[Other, OneOne], &[OneOne], &[Other], &[]];
        let grown = options.map(|kinds| {
            let mut blueprint = case.blueprint.clone();
            for &kind in kinds {
                let child = smallest(&mut blueprint, heap.rule, rank - 1, kind);
                blueprint.root(child);
            }
            let blueprint = blueprint.with_keys();
            (play(&TestCase { blueprint: blueprint.clone(), action: case.action }).amortized, blueprint)
        });
        // Of equals the last wins, which is the smallest.
        case.blueprint = grown
            .into_iter()
            .max_by_key(|&(amortized, _)| amortized)
            .map_or(case.blueprint, |(_, best)| best);
    }
    case
}
