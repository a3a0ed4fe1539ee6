//! What the traces that build forests share: each tree grows in a heap of its own, and the heaps are melded last.

use super::blueprint::Blueprint;
use super::test_case::item_name;
use crate::error::Result;
use crate::heap::arena::{Id, Rank};
use crate::trace::{MAIN, Name, Op, Sink, lettered};

/// The trees of a blueprint while a trace grows them. Alone in its heap, a tree can be matched with nothing else.
pub struct GrowingTrees<'a> {
    /// The forest that is being built.
    pub blueprint: &'a Blueprint,
    /// Takes the trace.
    pub sink: Sink<'a>,
    /// By node, the rank of its tree so far; `None` until it is inserted.
    ranks: Vec<Option<Rank>>,
    /// A key above all of the blueprint's, for the spare items.
    above_all: u64,
}

/// The name of a spare item, which pads a tree up to some rank and is deleted again.
pub fn spare_name(index: u64) -> Name {
    lettered('s', index)
}

impl<'a> GrowingTrees<'a> {
    /// A nursery in which no node has been inserted yet.
    pub fn new(blueprint: &'a Blueprint, sink: Sink<'a>) -> Self {
        let above_all = blueprint.keys.iter().max().map_or(0, |&key| u64::from(key)) + 1;
        Self { blueprint, sink, ranks: vec![None; blueprint.len() + 1], above_all }
    }

    /// The heap in which a node's tree grows.
    pub fn heap_of(&self, node: Id) -> Name {
        if self.blueprint.roots.first() == Some(&node) { MAIN } else { lettered('h', node) }
    }

    /// The rank of a node's tree so far. The node is inserted when it is first asked about.
    pub fn rank_so_far(&mut self, node: Id) -> Result<Rank> {
        if let Some(rank) = self.ranks[node as usize] {
            return Ok(rank);
        }
        let heap = self.heap_of(node);
        if heap != MAIN {
            (self.sink)(Op::MakeHeap { heap: heap.clone() })?;
        }
        let key = self.blueprint.keys[node as usize].into();
        (self.sink)(Op::Insert { item: item_name(node), key, heap })?;
        Ok(*self.ranks[node as usize].insert(0))
    }

    /// Notes the rank that a match has given its winner.
    pub fn set_rank(&mut self, winner: Id, rank: Rank) {
        self.ranks[winner as usize] = Some(rank);
    }

    /// Inserts the spare items with these numbers. Their keys rise with the numbers, above those of the blueprint.
    pub fn insert_spares(&mut self, heap: &Name, numbers: std::ops::Range<u64>) -> Result<()> {
        for index in numbers {
            let key = (self.above_all + index).into();
            (self.sink)(Op::Insert { item: spare_name(index), key, heap: heap.clone() })?;
        }
        Ok(())
    }

    /// Melds the finished trees into `main`, in the order of the blueprint's root list.
    pub fn meld_roots(mut self) -> Result<()> {
        let Some((&first, others)) = self.blueprint.roots.split_first() else { return Ok(()) };
        self.rank_so_far(first)?;
        // A meld puts the other list right after the first root.
        for &root in others.iter().rev() {
            self.rank_so_far(root)?;
            let other = self.heap_of(root);
            (self.sink)(Op::Meld { heap: MAIN, other })?;
        }
        Ok(())
    }
}
