//! One operation on one forest: the form in which searches and proofs find things.

use super::blueprint::Blueprint;
use super::compile::{compile, item_name};
use crate::accountant::Accountant;
use crate::analysis::Analysis;
use crate::error::Result;
use crate::heap::arena::{Id, NIL};
use crate::heap::engine::{Engine, Roots};
use crate::heap::event::OpKind;
use crate::heap::policy::Rules;
use crate::heap::variants::Variant;
use crate::trace::{MAIN, Name, Op, Sink};

/// An operation on a blueprint's heap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Action {
    /// Which one. A meld takes the second root into a heap of all the others.
    pub op: OpKind,
    /// The node of a key decrease or a delete; otherwise `NIL`.
    pub node: Id,
}

impl Action {
    /// An operation that names no node.
    pub const fn plain(op: OpKind) -> Self {
        Self { op, node: NIL }
    }
}

/// A forest and the operation that is done to it.
#[derive(Clone, Debug)]
pub struct Scene {
    /// The forest.
    pub blueprint: Blueprint,
    /// The operation. A key that it gives is less than all others.
    pub action: Action,
}

/// The same trace with each item that is melded in from a heap of its own inserted directly, which puts it
/// in the same place. The last operation is the one of interest, so it stays.
fn without_heaps_of_one(ops: Vec<Op>) -> Vec<Op> {
    let mut short = Vec::new();
    let mut rest = &ops[..];
    while let Some(first) = rest.first() {
        match rest {
            [
                Op::MakeHeap { heap: made },
                Op::Insert { item, key, heap: own },
                Op::Meld { heap, other },
                _,
                ..,
            ] if made == own && own == other => {
                short.push(Op::Insert { item: item.clone(), key: *key, heap: heap.clone() });
                rest = &rest[3..];
            }
            _ => {
                short.push(first.clone());
                rest = &rest[1..];
            }
        }
    }
    short
}

impl Scene {
    /// Streams the trace that builds the forest and ends with the operation.
    pub fn emit(&self, variant: Variant, sink: Sink<'_>) -> Result<()> {
        let (item, key, other) = (item_name(self.action.node), (-1).into(), Name::const_new("other"));
        if self.action.op == OpKind::Meld && self.blueprint.roots.len() > 1 {
            // Compiling ends in a meld already.
            return compile(&self.blueprint, variant, sink);
        }
        compile(&self.blueprint, variant, sink)?;
        if self.action.op == OpKind::Meld {
            sink(Op::MakeHeap { heap: other.clone() })?;
        }
        sink(match self.action.op {
            OpKind::MakeHeap => Op::MakeHeap { heap: other },
            OpKind::Insert => Op::Insert { item, key, heap: MAIN },
            OpKind::FindMin => Op::FindMin { heap: MAIN },
            OpKind::DeleteMin => Op::DeleteMin { heap: MAIN },
            OpKind::DecreaseKey => Op::DecreaseKey { item, key },
            OpKind::Delete => Op::Delete { item },
            OpKind::Meld => Op::Meld { heap: MAIN, other },
        })
    }

    /// The trace, unless it has more than `limit` lines.
    pub fn trace(&self, variant: Variant, limit: usize) -> Option<Vec<Op>> {
        let mut ops = Vec::new();
        let mut keep = |op| {
            ops.push(op);
            if ops.len() > limit { Err(crate::Error::stop()) } else { Ok(()) }
        };
        self.emit(variant, &mut keep).ok().map(|()| without_heaps_of_one(ops))
    }
}

/// The real heap and accountant, on which forests are planted whole. Its tallies run on from scene to scene.
#[derive(Clone)]
pub struct Stage {
    engine: Engine<u32, (), Variant, Accountant>,
    variant: Variant,
}

impl Stage {
    /// A stage for an analysis.
    pub fn new(analysis: &Analysis) -> Self {
        let variant = analysis.0.heap;
        Self { engine: Engine::new(variant, Accountant::new(analysis.clone()).silent()), variant }
    }

    /// The accountant.
    pub fn accountant(&self) -> &Accountant {
        &self.engine.forest.observer
    }

    fn plant(&mut self, blueprint: &Blueprint) {
        let forest = &mut self.engine.forest;
        let arena = &mut forest.arena;
        arena.reset();
        forest.next_pending.clear();
        for id in blueprint.ids() {
            let [ord, unord] = blueprint.children[id as usize];
            arena.allocate(blueprint.keys[id as usize], ());
            let rank = self.variant.rank(arena[ord].rank, arena[unord].rank);
            (arena[id].ord, arena[id].unord, arena[id].rank) = (ord, unord, rank);
            (arena[ord].parent, arena[unord].parent) = (id, id);
        }
        blueprint.roots.iter().for_each(|&root| forest.make_root(root));
        forest.observer.adopt(&forest.arena, blueprint.ids());
    }

    fn ring(&mut self, roots: &[Id], len: usize) -> Roots<<Variant as Rules>::Pending> {
        for (&root, &next) in roots.iter().zip(roots.iter().cycle().skip(1)) {
            self.engine.forest.arena[root].unord = next;
        }
        Roots { first: roots.first().copied().unwrap_or(NIL), len, ..Roots::default() }
    }

    /// Plants a forest and runs one operation on it.
    pub fn play(&mut self, blueprint: &Blueprint, action: Action) {
        self.plant(blueprint);
        let mut roots = self.ring(&blueprint.roots, blueprint.len());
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
                roots = self.ring(&kept, blueprint.len());
                let mut other = self.ring(&second, 0);
                self.engine.meld(&mut roots, &mut other);
            }
        }
        self.engine.end(roots.first, action.node, 0);
    }
}
