//! A bare heap whose operations are streamed as a trace, for generators that must look at its trees.

use rand::RngExt;

use super::blueprint::{Blueprint, close_root_list};
use super::test_case::{Random, item_name};
use crate::error::Result;
use crate::heap::arena::{Arena, Id, NIL, Rank};
use crate::heap::engine::{Engine, Roots};
use crate::heap::event::Listen;
use crate::heap::policy::Rules;
use crate::trace::{MAIN, Name, Op, Sink, numbered};

/// Keys start this far apart, so that many decreases by 1 change no order.
const SPACING: i64 = 1 << 24;

/// An end of the order of all keys.
#[derive(Clone, Copy)]
enum Extreme {
    Least,
    Greatest,
}

/// The heap `main`. An item is named after its node's id, and no two keys are equal.
pub struct Sandbox<'a, P: Rules, O = ()> {
    engine: Engine<i64, (), P, O>,
    /// The name of the item in a node.
    name: fn(Id) -> Name,
    roots: Roots<P::Pending>,
    sink: Sink<'a>,
    /// Keys handed out so far.
    keys: i64,
    /// Operations so far.
    pub operations: u64,
}

impl<'a, P: Rules> Sandbox<'a, P> {
    /// An empty heap.
    pub fn new(heap: P, sink: Sink<'a>) -> Self {
        let name = numbered;
        Self { engine: Engine::new(heap, ()), name, roots: Roots::default(), sink, keys: 0, operations: 0 }
    }
}

impl<'a, P: Rules, O: Listen<i64>> Sandbox<'a, P, O> {
    /// A heap that starts as a blueprint with these ranks. Its trace goes on from the one that builds the blueprint.
    pub fn planted(heap: P, observer: O, blueprint: &Blueprint, ranks: &[Rank], sink: Sink<'a>) -> Self {
        let mut engine = Engine::new(heap.clone(), observer);
        blueprint.plant(ranks, &mut engine.forest);
        heap.take_over(&mut engine.forest);
        let first = close_root_list(&blueprint.roots, &mut engine.forest.arena);
        let roots = Roots { first, len: blueprint.len(), ..Roots::default() };
        Self { engine, name: item_name, roots, sink, keys: 0, operations: 0 }
    }

    /// What watches the heap.
    pub fn observer(&self) -> &O {
        &self.engine.forest.observer
    }

    fn emit(&mut self, op: Op) -> Result<()> {
        self.operations += 1;
        // Pairs that a deletion has not played lapse with it.
        if matches!(op, Op::DeleteMin { .. } | Op::Delete { .. }) {
            self.engine.forest.chosen_pairs.clear();
        }
        (self.sink)(op)
    }

    /// A new key that is less, or greater, than all others.
    fn new_key(&mut self, extreme: Extreme) -> i64 {
        self.keys += 1;
        match extreme {
            Extreme::Least => -self.keys * SPACING,
            Extreme::Greatest => self.keys * SPACING,
        }
    }

    /// The nodes.
    pub fn arena(&self) -> &Arena<i64, ()> {
        &self.engine.forest.arena
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.roots.len
    }

    /// Whether it has no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The roots, in list order.
    pub fn roots(&self) -> Vec<Id> {
        let first = self.roots.first;
        let next = |&id: &Id| Some(self.arena()[id].unord).filter(|&id| id != first);
        std::iter::successors(Some(first).filter(|&id| id != NIL), next).collect()
    }

    /// The roots' ranks, in rising order.
    pub fn ranks(&self) -> Vec<Rank> {
        let mut ranks = Vec::from_iter(self.roots().into_iter().map(|root| self.arena()[root].rank));
        ranks.sort_unstable();
        ranks
    }

    /// The nodes that lost to this one, from its ordered child down.
    pub fn beaten_by(&self, id: Id) -> Vec<Id> {
        self.arena().beaten_by(id).collect()
    }

    /// The nodes of a half tree level by level, each with its distance from the root. An unordered
    /// child is `sibling` further from it than its parent is.
    pub fn distances(&self, root: Id, sibling: Rank) -> Vec<(Id, Rank)> {
        let mut nodes = vec![(root, 0)];
        let mut next = 0;
        while let Some(&(id, distance)) = nodes.get(next) {
            let links = self.arena()[id];
            // A root's unordered link holds the root list, and leads to no child.
            let children =
                [(links.ord, distance + 1), (if id == root { NIL } else { links.unord }, distance + sibling)];
            nodes.extend(children.into_iter().filter(|&(child, _)| child != NIL));
            next += 1;
        }
        nodes
    }

    /// The nodes exactly so many links below a root, for a depth of at least 1.
    pub fn level(&self, root: Id, depth: Rank) -> Vec<Id> {
        let below = |ids: Vec<Id>| {
            ids.into_iter()
                .filter(|&id| id != NIL)
                .flat_map(|id| [self.arena()[id].ord, self.arena()[id].unord])
        };
        let mut level = (1..depth).fold(vec![self.arena()[root].ord], |level, _| below(level).collect());
        level.retain(|&id| id != NIL);
        level
    }

    /// Inserts an item with a key that no other has.
    pub fn insert_key(&mut self, key: i64) -> Result<Id> {
        let id = self.engine.insert(&mut self.roots, key, ());
        self.emit(Op::Insert { item: (self.name)(id), key: key.into(), heap: MAIN }).map(|()| id)
    }

    fn insert_with(&mut self, extreme: Extreme) -> Result<Id> {
        let key = self.new_key(extreme);
        self.insert_key(key)
    }

    /// Inserts an item at a random place among those that were inserted this way.
    pub fn insert_at_random(&mut self, random: &mut Random) -> Result<Id> {
        // The high bits give the place. The low ones keep keys apart, even after many decreases by 1.
        self.keys += 1;
        self.insert_key(random.random_range(1..1i64 << 12) << 40 | self.keys << 12)
    }

    /// Has the next deletion match two nodes. They must then be roots of equal rank, or else it has no effect.
    pub fn choose_match(&mut self, pair: [Id; 2]) -> Result<()> {
        self.engine.forest.chosen_pairs.push(pair);
        (self.sink)(Op::Match { pair: pair.map(self.name) })
    }

    /// Deletes any node.
    pub fn delete(&mut self, id: Id) -> Result<()> {
        self.engine.delete(&mut self.roots, id);
        self.emit(Op::Delete { item: (self.name)(id) })
    }

    /// Inserts so many items, each larger than all others.
    pub fn insert(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.insert_with(Extreme::Greatest).map(drop))
    }

    /// Inserts an item less than all others.
    pub fn insert_least(&mut self) -> Result<Id> {
        self.insert_with(Extreme::Least)
    }

    /// Deletes the minimum.
    pub fn delete_min(&mut self) -> Result<()> {
        self.engine.delete_min(&mut self.roots);
        self.emit(Op::DeleteMin { heap: MAIN })
    }

    /// Runs so many passes of matches, each by inserting a least item and deleting it.
    pub fn run_matches(&mut self, passes: Rank) -> Result<()> {
        (0..passes).try_for_each(|_| self.insert_least().and_then(|_| self.delete_min()))
    }

    /// Decreases a node's key to one that no other has.
    pub fn decrease_to(&mut self, id: Id, key: i64) -> Result<()> {
        _ = self.engine.decrease(&mut self.roots, id, key);
        self.emit(Op::DecreaseKey { item: (self.name)(id), key: key.into() })
    }

    /// Cuts a node loose by decreasing its key a little.
    pub fn cut(&mut self, id: Id) -> Result<()> {
        self.decrease_to(id, self.arena().key(id) - 1)
    }

    /// Decreases a node's key below all others.
    pub fn make_least(&mut self, id: Id) -> Result<()> {
        let key = self.new_key(Extreme::Least);
        self.decrease_to(id, key)
    }
}
