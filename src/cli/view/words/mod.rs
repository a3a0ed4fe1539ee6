//! What the page says of a heap. Each kind of heap has its words in a file of its own.

mod fibonacci;
mod half_trees;

use super::board::{Board, Card, Paint};
use crate::accountant::phases::{Phase, PhaseKind};
use crate::accountant::potential::Test;
use crate::heap::arena::{Id, NIL};
use crate::heap::variants::Heap;
use half_trees::HalfTrees;

/// The words of one kind of heap.
pub trait Words {
    /// How its trees are drawn, and the terms that the definitions use.
    fn trees(&self) -> &'static str;

    /// The words that pictures write on its nodes.
    fn tags(&self) -> Vec<Tag>;

    /// How a node of this shape is painted.
    fn paint(&self, shape: u8) -> Paint;

    /// The nodes that pass all of these tests, as in "a root whose ordered child is missing".
    fn condition(&self, tests: &[Test]) -> String;

    /// What happens in a phase.
    fn narrate(&self, moment: &Moment<'_>) -> String;
}

/// The words for a heap.
pub fn of(heap: &Heap) -> Box<dyn Words> {
    match heap {
        Heap::RankPairing(_) | Heap::Tournament(_) | Heap::Binomial(_) | Heap::Simpler(_) => {
            Box::new(HalfTrees(heap.labels()))
        }
        Heap::Fibonacci(heap) => Box::new(*heap),
    }
}

/// A word that pictures write on nodes.
#[derive(serde::Serialize)]
pub struct Tag {
    name: &'static str,
    /// How such nodes are painted, if they are all painted alike.
    paint: Option<Paint>,
    definition: &'static str,
}

/// A phase with what led to it.
pub struct Moment<'a> {
    /// The forest before the phase.
    pub board: &'a Board,
    /// The phase.
    pub phase: &'a Phase,
    /// The kind of the phase before, in the same operation.
    pub previous: Option<PhaseKind>,
    /// The node that the operation is about.
    pub target: Id,
}

impl Moment<'_> {
    /// One of the nodes that the phase touches, as it was before.
    fn card(&self, index: usize) -> Option<&Card> {
        self.board.card(self.phase.nodes.get(index)?.node)
    }

    /// The item of one of the nodes that the phase touches.
    fn name(&self, index: usize) -> &str {
        self.card(index).map_or("", |card| &card.item)
    }

    /// The sentence for a disassembly. The phase may also touch nodes that do not become roots.
    fn removal(&self) -> String {
        let had_parent = |id: Id| self.board.get(id).is_some_and(|piece| piece.parent != NIL);
        let new_roots = self.phase.nodes.iter().filter(|now| now.parent == NIL && had_parent(now.node));
        let left = match new_roots.count() {
            0 => "no new root".to_owned(),
            1 => "1 new root".to_owned(),
            count => format!("{count} new roots"),
        };
        let item = self.board.card(self.target).map_or("", |card| &card.item);
        format!("The root {item} is removed, which leaves {left}.")
    }
}

/// The values that a condition allows of a field, in order, or `None` if it is not tested.
fn allowed(tests: &[Test], field: &str) -> Option<Vec<u8>> {
    let mut values = tests.iter().find(|test| test.field == field)?.allowed.clone();
    values.sort_unstable();
    values.dedup();
    Some(values)
}

/// The value that a condition asks of a field that is true or false, if it asks for one.
fn flag(tests: &[Test], field: &str) -> Option<bool> {
    match allowed(tests, field)?[..] {
        [value] => Some(value == 1),
        _ => None,
    }
}
