//! Test cases that reach a bound or break one. Each is only a candidate until it is run on the real heap.

use super::bounds::{Bounds, Solved, solve};
use super::finding::{Climb, Repetition};
use super::form::SymbolValues;
use super::graph::{GraphScope, WalkGraph};
use super::model::SharedModel;
use super::walk::Walk;
use crate::accountant::claims::bound::Ratio;
use crate::check::forests::test_case::TestCase;

/// The most nodes that a witness may have.
const LIMIT: usize = 1 << 17;

/// A walk of low rank that is as long as the longest of all, and so shows that the bound is the least.
pub fn reaching(walk: Walk, model: &SharedModel, solved: &Solved) -> Option<TestCase> {
    (1..=12).find_map(|top| {
        let graph = WalkGraph::new(walk, model, GraphScope::UpTo(top));
        let longest =
            graph.longest(&solved.values).ok().filter(|found| found.length == solved.longest.length)?;
        model.test_case(&graph.realize(&longest.path)?, LIMIT)
    })
}

/// For each rank in turn, the costliest walk that climbs as far as that rank allows.
pub fn by_rank(
    walk: Walk,
    model: &SharedModel,
    values: &SymbolValues,
) -> impl Iterator<Item = TestCase> + use<> {
    // With so low a slope each rank climbed lengthens a walk, so the longest walk climbs as far as it can.
    let values = SymbolValues { slope: values.slope - 100_000, ..values.clone() };
    let model = model.clone();
    (0..=12).filter_map(move |top| {
        let graph = WalkGraph::new(walk, &model, GraphScope::UpTo(top));
        model.test_case(&graph.realize(&graph.longest(&values).ok()?.path)?, LIMIT)
    })
}

/// A cycle of a graph, with the walks that go round it.
#[derive(Clone)]
pub struct PositiveCycle {
    graph: WalkGraph,
    cycle: Vec<usize>,
    /// One turn, step by step.
    pub steps: Vec<String>,
}

impl PositiveCycle {
    /// Takes a cycle if heaps can go round it again and again.
    pub fn new(graph: WalkGraph, cycle: Vec<usize>) -> Option<Self> {
        // Merged states can form a cycle that no heap has, so several turns are tried with real ranks.
        let (path, lead) = graph.going_round(&cycle, 4);
        let steps = graph.model().describe(&graph.realize(&path)?)[lead..lead + cycle.len()].to_vec();
        Some(Self { graph, cycle, steps })
    }

    /// A positive cycle that no slope pays for, at a low rank if there is one.
    pub fn unbounded(walk: Walk, bounds: &Bounds) -> Option<Self> {
        [GraphScope::UpTo(2), GraphScope::UpTo(5), GraphScope::Real].into_iter().find_map(|scope| {
            let graph = WalkGraph::new(walk, &bounds.model, scope);
            let cycle = solve(&graph, Bounds::starting_values(walk, &bounds.model, &bounds.values)).err()?;
            Self::new(graph, cycle)
        })
    }

    /// A cycle that needs the whole slope.
    pub fn steepest(walk: Walk, model: &SharedModel, solved: &Solved) -> Option<Self> {
        let graph = WalkGraph::new(walk, model, GraphScope::Real);
        // Just below the least slope only the steepest cycles are positive: any two gains per rank differ
        // by far more than what is taken off here.
        let slope = solved.values.slope - Ratio::new(1, solved.values.denominator() << 20);
        let cycle = graph.longest(&SymbolValues { slope, ..solved.values.clone() }).err()?;
        Self::new(graph, cycle)
    }

    /// What one turn gains.
    pub fn gain(&self, values: &SymbolValues) -> Ratio {
        values.sum(&self.graph.form(&self.cycle))
    }

    /// The case with so many turns, if it is of a size that can be run.
    pub fn case(&self, turns: usize) -> Option<TestCase> {
        self.graph
            .model()
            .test_case(&self.graph.realize(&self.graph.going_round(&self.cycle, turns).0)?, LIMIT)
    }

    /// The heaps that go round it, as a family that gains so much with each turn.
    pub fn climb(&self, gain: Ratio) -> Option<Climb> {
        Some(Climb { turn: self.steps.clone(), gain, start: self.case(1)?, next: self.case(2)? })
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
