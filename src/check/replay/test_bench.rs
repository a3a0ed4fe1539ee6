//! Runs test cases on the real heap, without the trace that would build their forests.

use crate::accountant::Accountant;
use crate::accountant::analysis::Analysis;
use crate::check::forests::blueprint::{Blueprint, Flag, close_root_list};
use crate::check::forests::test_case::Action;
use crate::heap::arena::{Id, Rank};
use crate::heap::engine::{Engine, Roots};
use crate::heap::event::OpKind;
use crate::heap::policy::Rules;
use crate::heap::variants::Heap;

/// The real heap and accountant, whose nodes are set up directly from a blueprint. The tallies add up
/// over all the test cases that it runs.
#[derive(Clone)]
pub struct TestBench {
    engine: Engine<u32, (), Heap, Accountant>,
    heap: Heap,
    /// Room for the ranks of a blueprint.
    ranks: Vec<Rank>,
}

impl TestBench {
    /// A test bench for an analysis.
    pub fn new(analysis: &Analysis) -> Self {
        let mut accountant = Accountant::new(analysis.clone());
        accountant.silence();
        Self { engine: Engine::new(*analysis.heap(), accountant), heap: *analysis.heap(), ranks: Vec::new() }
    }

    /// The accountant.
    pub fn accountant(&self) -> &Accountant {
        &self.engine.forest.observer
    }

    /// Replaces all nodes with those of a blueprint, and has the accountant tag them.
    pub fn plant(&mut self, blueprint: &Blueprint) {
        let forest = &mut self.engine.forest;
        forest.arena.reset();
        forest.next_pending.clear();
        self.heap.forests().fill_ranks(blueprint, &mut self.ranks);
        blueprint.plant(&self.ranks, forest);
        self.heap.take_over(forest);
        forest.observer.adopt(&forest.arena, blueprint.ids());
    }

    /// Links roots into the circular root list of a heap with `len` items.
    fn root_list(&mut self, roots: &[Id], len: usize) -> Roots<<Heap as Rules>::Pending> {
        Roots { first: close_root_list(roots, &mut self.engine.forest.arena), len, ..Roots::default() }
    }

    /// Plants a forest and runs one operation on it.
    pub fn play(&mut self, blueprint: &Blueprint, action: Action) {
        self.plant(blueprint);
        self.run(blueprint, action);
    }

    /// Runs one operation on a copy of the forest that another bench has planted. Copying is far faster than planting.
    pub fn play_on_copy(&mut self, planted: &Self, blueprint: &Blueprint, action: Action) {
        let (forest, original) = (&mut self.engine.forest, &planted.engine.forest);
        forest.copy_nodes_from(original);
        forest.observer.adopt_as(&original.observer);
        self.run(blueprint, action);
    }

    fn run(&mut self, blueprint: &Blueprint, action: Action) {
        let mut roots = self.root_list(&blueprint.roots, blueprint.len());
        for node in blueprint.flagged(Flag::CutWaits) {
            _ = self.engine.decrease(&mut roots, node, blueprint.keys[node as usize]);
            self.engine.end(roots.first, node, 0);
        }
        match action.op {
            OpKind::MakeHeap => self.engine.begin(OpKind::MakeHeap, 0),
            OpKind::FindMin => self.engine.begin(OpKind::FindMin, roots.len),
            OpKind::Insert => _ = self.engine.insert(&mut roots, 0, ()),
            OpKind::DeleteMin => _ = self.engine.delete_min(&mut roots),
            OpKind::DecreaseKey => _ = self.engine.decrease(&mut roots, action.node, 0),
            OpKind::Delete => _ = self.engine.delete(&mut roots, action.node),
            OpKind::Meld => {
                // Only the sum of the two lengths matters to a meld.
                let mut kept = blueprint.roots.clone();
                let second = Vec::from_iter((kept.len() > 1).then(|| kept.remove(1)));
                roots = self.root_list(&kept, blueprint.len());
                let mut other = self.root_list(&second, 0);
                self.engine.meld(&mut roots, &mut other);
            }
        }
        self.engine.end(roots.first, action.node, 0);
    }
}
