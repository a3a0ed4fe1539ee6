//! One pass on the real heap code, over a forest far too large to build.
//!
//! A stub has the rank of the subtree that it stands for. The heap may read that rank and give the stub a new
//! parent. If it does anything else with one, it has *entered* the stub and the run is void.

use foldhash::HashMap;

use super::formula::PassCounts;
use crate::accountant::claims::cost::Cost;
use crate::check::forests::sandbox::Sandbox;
use crate::check::workloads::rank_pairing::cycle::Cycle;
use crate::check::workloads::rank_pairing::cycle::forest::{CycleTree, ForestDetail, StartingForest};
use crate::check::workloads::rank_pairing::cycle::pass::Adversary;
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::event::{Event, Listen, OpKind};
use crate::heap::variants::rank_pairing::RankPairing;

/// Counts costs as the accountant does, which cannot run here, and watches the stubs.
pub struct Watcher<'a> {
    stubs: &'a HashMap<Id, CycleTree>,
    entered: Option<CycleTree>,
    counts: PassCounts,
    op: OpKind,
    steps: i64,
}

impl Watcher<'_> {
    fn enter(&mut self, node: Id) {
        self.entered = self.entered.or(self.stubs.get(&node).copied());
    }
}

impl Listen<i64> for Watcher<'_> {
    fn listen<V>(&mut self, event: Event, arena: &Arena<i64, V>) {
        match event {
            Event::Begin { op, .. } => {
                self.op = op;
                self.counts.add(op, 1, if op == OpKind::Insert { Cost::ONE } else { Cost::ZERO });
            }
            Event::Decreasing { node, .. } => {
                self.steps = 0;
                self.enter(node);
            }
            Event::Stepped(node) => {
                self.steps += 1;
                self.enter(node);
            }
            Event::Decreased => self.counts.add(self.op, 0, Cost::whole(self.steps.max(1))),
            Event::Deleting(root) => {
                let others =
                    std::iter::successors(Some(arena[root].unord), |&other| Some(arena[other].unord));
                let mut trees = 0;
                for tree in arena.beaten_by(root).chain(others.take_while(|&other| other != root)) {
                    trees += 1;
                    self.enter(tree);
                }
                self.counts.add(self.op, 0, Cost::halves(trees));
            }
            _ => {}
        }
    }
}

/// Whether `node` and all below it are what lies below the root of `tree`, ranks included.
fn is_below(
    arena: &Arena<i64, ()>,
    stubs: &HashMap<Id, CycleTree>,
    mut node: Id,
    mut tree: CycleTree,
) -> bool {
    while tree.level > 0 {
        if arena[node].rank != tree.level - 1 {
            return false;
        }
        if let Some(&stands_for) = stubs.get(&node) {
            return stands_for == tree && arena[node].ord == NIL && arena[node].unord == NIL;
        }
        // The latest child of T(j, a) is T(j - 1, a). Without it the tree is T(j, a - 1), or T(j - 1, 0) if a is 0.
        if !is_below(arena, stubs, arena[node].ord, CycleTree { level: tree.level - 1, ..tree }) {
            return false;
        }
        node = arena[node].unord;
        tree = match tree.extra {
            0 => CycleTree { level: tree.level - 1, ..tree },
            extra => CycleTree { extra: extra - 1, ..tree },
        };
    }
    node == NIL
}

type Stubbed<'a> = Adversary<'a, Watcher<'a>>;

/// Whether the heap holds T(L, 0) to T(L, M), M leaves and nothing else.
fn is_starting_forest(adversary: &Stubbed<'_>, start: &StartingForest) -> bool {
    let arena = adversary.heap.arena();
    let is_tree = |root: Id, tree: CycleTree| {
        arena[root].parent == NIL && is_below(arena, &start.stubs, arena[root].ord, tree)
    };
    let level = start.cycle.levels;
    adversary.heap.roots().len() == 2 * start.cycle.chains + 1
        && adversary.tall.iter().enumerate().all(|(extra, &root)| is_tree(root, CycleTree { level, extra }))
        && adversary.leaves.iter().all(|&leaf| is_tree(leaf, CycleTree { level: 0, extra: 0 }))
}

/// Runs `play` on the forest with stubs. Returns its counts, or why they mean nothing.
pub fn watch(
    cycle: Cycle,
    play: impl FnOnce(&mut Stubbed<'_>) -> crate::error::Result<()>,
) -> Result<PassCounts, String> {
    let start = StartingForest::new(cycle, ForestDetail::Stubs);
    let watcher = Watcher {
        stubs: &start.stubs,
        entered: None,
        counts: PassCounts::default(),
        op: OpKind::Insert,
        steps: 0,
    };
    let mut nowhere = |_| Ok(());
    let heap =
        Sandbox::planted(RankPairing::UNRESTRICTED, watcher, &start.blueprint, &start.ranks, &mut nowhere);
    let mut adversary = Adversary::new(heap, &start);
    play(&mut adversary).map_err(|error| error.to_string())?;
    let watcher = adversary.heap.observer();
    match watcher.entered {
        Some(CycleTree { level, extra }) => Err(format!("the heap entered the stub of T({level}, {extra})")),
        None if !is_starting_forest(&adversary, &start) => {
            Err("the pass did not give its forest back".to_owned())
        }
        None => Ok(watcher.counts),
    }
}

/// The counts of a pass that entered no stub and gave its forest back, or else what went wrong.
pub fn run_pass(cycle: Cycle) -> Result<PassCounts, String> {
    watch(cycle, |adversary| adversary.pass())
}
