//! Scenes that reach a bound or break one. They are only candidates: the real heap has the last word.

use super::bounds::{Bounds, Solved, solve};
use super::buckets::Pair;
use super::form::Values;
use super::graph::{Graph, Scope};
use super::repetition::Repetition;
use super::walk::{Walk, scene};
use crate::analysis::Analysis;
use crate::analysis::bound::Ratio;
use crate::analysis::shape::Kind::{self, OneOne, Other};
use crate::analysis::shape::Shape;
use crate::heap::arena::{NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::Variant;
use crate::replay::blueprint::Blueprint;
use crate::replay::scene::{Action, Scene, Stage};
use crate::workload::shapes::smallest;

/// The most nodes that a witness may have.
const LIMIT: usize = 1 << 17;

/// A walk of low rank that is as long as the longest of all, and so shows that the bound is the least.
pub fn reaching(walk: Walk, heap: Variant, solved: &Solved) -> Option<Scene> {
    (1..=12).find_map(|top| {
        let graph = Graph::new(walk, heap, Scope::UpTo(top));
        let longest =
            graph.longest(&solved.values).ok().filter(|found| found.length == solved.longest.length)?;
        scene(heap, &graph.realize(&longest.path)?, LIMIT)
    })
}

/// For each rank in turn, the dearest walk that climbs as far as that rank allows.
pub fn by_rank(walk: Walk, heap: Variant, values: &Values) -> impl Iterator<Item = Scene> + use<> {
    // With so low a slope every further rank pays.
    let values = Values { slope: values.slope - 100_000, ..values.clone() };
    (0..=12).filter_map(move |top| {
        let graph = Graph::new(walk, heap, Scope::UpTo(top));
        scene(heap, &graph.realize(&graph.longest(&values).ok()?.path)?, LIMIT)
    })
}

/// A cycle of a graph, with the walks that go round it.
#[derive(Clone)]
pub struct Pump {
    heap: Variant,
    graph: Graph,
    cycle: Vec<usize>,
    /// One turn, step by step.
    pub steps: Vec<String>,
}

impl Pump {
    /// Takes a cycle if heaps can go round it again and again.
    pub fn new(heap: Variant, graph: Graph, cycle: Vec<usize>) -> Option<Self> {
        let (path, lead) = graph.pump(&cycle, 4);
        let steps = graph.realize(&path)?[lead..lead + cycle.len()].iter().map(ToString::to_string).collect();
        Some(Self { heap, graph, cycle, steps })
    }

    /// A positive cycle that no slope pays for, at a low rank if there is one.
    pub fn unbounded(walk: Walk, bounds: &Bounds) -> Option<Self> {
        [Scope::UpTo(2), Scope::UpTo(5), Scope::Real].into_iter().find_map(|scope| {
            let graph = Graph::new(walk, bounds.heap, scope);
            let cycle = solve(&graph, Bounds::starting_values(walk, bounds.heap, &bounds.values)).err()?;
            Self::new(bounds.heap, graph, cycle)
        })
    }

    /// A cycle that needs the whole slope.
    pub fn steepest(walk: Walk, heap: Variant, solved: &Solved) -> Option<Self> {
        let graph = Graph::new(walk, heap, Scope::Real);
        // Two ratios of cycles here differ by far more than this.
        let slope = solved.values.slope - Ratio::new(1, solved.values.denominator() << 20);
        let cycle = graph.longest(&Values { slope, ..solved.values.clone() }).err()?;
        Self::new(heap, graph, cycle)
    }

    /// What one turn gains.
    pub fn gain(&self, values: &Values) -> Ratio {
        values.sum(&self.graph.form(&self.cycle))
    }

    /// The scene with so many turns, if it is of a size that can be run.
    pub fn scene(&self, turns: usize) -> Option<Scene> {
        scene(self.heap, &self.graph.realize(&self.graph.pump(&self.cycle, turns).0)?, LIMIT)
    }

    /// Scenes with more and more turns, up to where a [`Repetition`] takes over.
    pub fn scenes(&self) -> impl Iterator<Item = Scene> + '_ {
        (1..16).chain([16, 32, 64]).map_while(|turns| self.scene(turns))
    }

    /// The same scenes, to be measured. A cycle that climbs in rank soon has none.
    pub fn into_repetition(self) -> Repetition<'static> {
        let is_flat = self.scene(32).is_some();
        Repetition {
            turn: self.steps.clone(),
            scene: Box::new(move |turns| is_flat.then(|| self.scene(turns)).flatten()),
        }
    }
}

/// A delete-min whose pass holds so many of this pair, as far as the heap's own order allows.
pub fn pairs(heap: Variant, pair: Pair, count: usize) -> Scene {
    let mut blueprint = Blueprint::default();
    let child_rank =
        |root: Shape| if root.kinds().0 == Kind::Missing { -1 } else { Rank::from(heap.is_type2()) };
    let roots = [pair.loser, pair.winner].repeat(count);
    let mut path = NIL;
    for &root in roots.iter().filter(|root| root.is_fresh()) {
        let child = smallest(&mut blueprint, heap, child_rank(root), root.kinds().0);
        path = blueprint.node(child, path);
    }
    blueprint.root(path);
    for &root in roots.iter().filter(|root| !root.is_fresh()) {
        let child = smallest(&mut blueprint, heap, child_rank(root), root.kinds().0);
        blueprint.root(child);
    }
    Scene { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
}

/// Adds, rank by rank, the stale trees that make a delete-min dearest.
pub fn with_costly_leftovers(analysis: &Analysis, mut scene: Scene, ranks: Rank) -> Scene {
    let mut stage = Stage::new(analysis);
    for rank in 0..=ranks {
        let options: [&[Kind]; 6] =
            [&[Other, OneOne, OneOne], &[OneOne; 2], &[Other, OneOne], &[OneOne], &[Other], &[]];
        let grown = options.map(|kinds| {
            let mut blueprint = scene.blueprint.clone();
            for &kind in kinds {
                let child = smallest(&mut blueprint, analysis.0.heap, rank - 1, kind);
                blueprint.root(child);
            }
            let blueprint = blueprint.with_keys();
            stage.play(&blueprint, scene.action);
            (stage.accountant().last().map_or(0.0, |entry| entry.amortized), blueprint)
        });
        // Of equals the last wins, which is the smallest.
        scene.blueprint =
            grown.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(scene.blueprint, |(_, best)| best);
    }
    scene
}
