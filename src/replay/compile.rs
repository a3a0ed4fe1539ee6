//! Any forest as a trace of legal operations.
//!
//! A half tree is its root's earlier half tree matched with its child's. Where their ranks differ,
//! the lower is first padded with spare items, which are deleted leaf by leaf after the match. A
//! padding has fewer than 2^rank items, and 2^rank is at most n under type 1 and n^1.45 under
//! type 2, so the trace has O(n^2.45) lines; for a deep tree of low rank it is linear.

use compact_str::format_compact;

use super::blueprint::Blueprint;
use crate::error::Result;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::policy::Rules;
use crate::heap::variants::Variant;
use crate::trace::{MAIN, Name, Op, Sink};

/// The item that a compiled trace puts in a blueprint's node.
pub fn item_name(id: Id) -> Name {
    format_compact!("i{id}")
}

/// Runs one pass of matches in a heap: inserts an item with this key, less than all others, and deletes it.
pub fn run_matches(heap: &Name, key: i64, sink: Sink<'_>) -> Result<()> {
    sink(Op::Insert { item: Name::const_new("z"), key: key.into(), heap: heap.clone() })?;
    sink(Op::DeleteMin { heap: heap.clone() })
}

struct Compiler<'a> {
    blueprint: &'a Blueprint,
    variant: Variant,
    /// By node, the rank of its half tree so far; `None` until it is inserted.
    ranks: Vec<Option<Rank>>,
    sink: Sink<'a>,
}

impl Compiler<'_> {
    /// Each half tree grows in a heap of its own, so that nothing else can be matched with it.
    fn heap(&self, id: Id) -> Name {
        if self.blueprint.roots.first() == Some(&id) { MAIN } else { format_compact!("h{id}") }
    }

    fn rank(&mut self, id: Id) -> Result<Rank> {
        if self.ranks[id as usize].is_none() {
            let (heap, key) = (self.heap(id), self.blueprint.keys[id as usize].into());
            if heap != MAIN {
                (self.sink)(Op::MakeHeap { heap: heap.clone() })?;
            }
            (self.sink)(Op::Insert { item: item_name(id), key, heap })?;
        }
        Ok(*self.ranks[id as usize].get_or_insert(0))
    }

    fn link(&mut self, winner: Id, loser: Id, above_all: u64) -> Result<()> {
        let (won, lost) = (self.rank(winner)?, self.rank(loser)?);
        let (heap, other) = (self.heap(winner), self.heap(loser));
        if self.variant.matches_on_meld() {
            return (self.sink)(Op::Meld { heap, other });
        }
        let spare = |index: u64| format_compact!("s{index}");
        let spares = (1u64 << won).abs_diff(1 << lost);
        let lower = if won < lost { &heap } else { &other };
        for index in 0..spares {
            (self.sink)(Op::Insert {
                item: spare(index),
                key: (above_all + index).into(),
                heap: lower.clone(),
            })?;
        }
        // The spares rise one rank a pass, and the real tree joins in at its own.
        for _ in 0..if spares > 0 { won.max(lost) } else { 0 } {
            run_matches(lower, 0, self.sink)?;
        }
        (self.sink)(Op::Meld { heap: heap.clone(), other })?;
        run_matches(&heap, 0, self.sink)?;
        // The largest key left has no ordered child, so deleting it frees no trees to match.
        for index in (0..spares).rev() {
            (self.sink)(Op::Delete { item: spare(index) })?;
        }
        self.ranks[winner as usize] = Some(self.variant.rank(lost - 1, won - 1) + 1);
        Ok(())
    }
}

/// Streams a trace that leaves exactly this forest in `main`, with its roots in order.
/// The keys must differ between each node and the one that it lost to.
pub fn compile(blueprint: &Blueprint, variant: Variant, sink: Sink<'_>) -> Result<()> {
    let mut lost_to = vec![NIL; blueprint.children.len()];
    for id in blueprint.ids().rev() {
        let [ord, unord] = blueprint.children[id as usize];
        (lost_to[ord as usize], lost_to[unord as usize]) = (id, lost_to[id as usize]);
    }
    let above_all = blueprint.keys.iter().max().map_or(0, |&key| u64::from(key)) + 1;
    let mut compiler = Compiler { blueprint, variant, ranks: vec![None; lost_to.len()], sink };
    for id in blueprint.ids().filter(|&id| lost_to[id as usize] != NIL) {
        compiler.link(lost_to[id as usize], id, above_all)?;
    }
    let Some((&first, others)) = blueprint.roots.split_first() else { return Ok(()) };
    compiler.rank(first)?;
    // A meld puts the other list right after the first root.
    for &root in others.iter().rev() {
        compiler.rank(root)?;
        let other = compiler.heap(root);
        (compiler.sink)(Op::Meld { heap: MAIN, other })?;
    }
    Ok(())
}
