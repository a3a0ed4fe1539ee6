//! What the page says of a heap. Each kind of heap has its words in a file of its own.

mod fibonacci;
mod half_trees;
mod one_tree;

use super::board::Board;
use super::card::{Card, Paint};
use crate::accountant::node_tags::Labels;
use crate::accountant::phases::{Phase, PhaseKind, PhaseNode};
use crate::accountant::potential::Test;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::fibonacci::Fibonacci;

/// The words of one kind of heap.
#[derive(Clone, Copy)]
pub enum Words {
    /// For a heap of half trees whose nodes bear these labels.
    HalfTrees(Labels),
    /// For the one-tree heap.
    OneTree,
    /// For a Fibonacci heap.
    Fibonacci(Fibonacci),
}

impl Words {
    /// The words for a heap.
    pub fn of(heap: &Heap) -> Self {
        match heap {
            Heap::RankPairing(_) | Heap::Tournament(_) | Heap::Binomial(_) | Heap::Simpler(_) => {
                Self::HalfTrees(heap.labels())
            }
            Heap::OneTree => Self::OneTree,
            Heap::Fibonacci(heap) => Self::Fibonacci(*heap),
        }
    }

    /// How its trees are drawn, and the terms that the definitions use.
    pub fn trees(self) -> &'static str {
        match self {
            Self::HalfTrees(_) => half_trees::TREES,
            Self::OneTree => one_tree::TREES,
            Self::Fibonacci(_) => fibonacci::TREES,
        }
    }

    /// The words that pictures write on its nodes.
    pub fn tags(self) -> Vec<TagWord> {
        match self {
            Self::HalfTrees(labels) => half_trees::tags(labels),
            Self::OneTree => one_tree::tags(),
            Self::Fibonacci(heap) => fibonacci::tags(heap),
        }
    }

    /// How a node of this shape is painted.
    pub fn paint(self, shape: u8) -> Paint {
        match self {
            Self::HalfTrees(labels) => half_trees::paint(labels, shape),
            Self::OneTree => one_tree::paint(shape),
            Self::Fibonacci(_) => fibonacci::paint(shape),
        }
    }

    /// The nodes that pass all of these tests, as in "a root whose ordered child is missing".
    pub fn condition(self, tests: &[Test]) -> String {
        match self {
            Self::HalfTrees(_) => half_trees::condition(tests),
            Self::OneTree => one_tree::condition(tests),
            Self::Fibonacci(_) => fibonacci::condition(tests),
        }
    }

    /// Whether a phase is a match that is not fair.
    pub fn is_unfair_match(self, moment: &Moment<'_>) -> bool {
        match self {
            Self::HalfTrees(_) | Self::OneTree => moment.players().is_some_and(|players| !players.is_fair()),
            Self::Fibonacci(_) => false,
        }
    }

    /// What happens in a phase.
    pub fn narrate(self, moment: &Moment<'_>) -> String {
        match self {
            Self::HalfTrees(_) | Self::OneTree => half_trees::narrate(moment),
            Self::Fibonacci(heap) => fibonacci::narrate(heap, moment),
        }
    }
}

/// A word that pictures write on nodes.
#[derive(serde::Serialize)]
pub struct TagWord {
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
    /// The kind of the operation.
    pub op: OpKind,
    /// Whether the heap puts off the cuts of its key decreases.
    pub delays_cuts: bool,
}

/// The two roots of a match, each as it was before and as it is afterwards.
struct Players<'a> {
    winner: &'a Card,
    loser: &'a Card,
    winner_after: &'a PhaseNode,
    loser_after: &'a PhaseNode,
}

impl Players<'_> {
    /// Whether the ranks were equal and the winner's has risen. The one-tree heap also plays unfairly at equal ranks.
    fn is_fair(&self) -> bool {
        self.winner.rank == self.loser.rank && i64::from(self.loser_after.tags.tags.rank) == self.loser.rank
    }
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

    /// Who plays in the phase, if it is a match. The phase lists its nodes in no fixed order, and may have a third.
    fn players(&self) -> Option<Players<'_>> {
        let nodes = || self.phase.nodes.iter().filter(|_| self.phase.kind == PhaseKind::Match);
        let was_root = |now: &&PhaseNode| self.board.get(now.node).is_some_and(|before| before.parent == NIL);
        let winner_after = nodes().find(|now| now.parent == NIL)?;
        let loser_after = nodes().filter(was_root).find(|now| now.parent != NIL)?;
        let (winner, loser) = (self.board.card(winner_after.node)?, self.board.card(loser_after.node)?);
        Some(Players { winner, loser, winner_after, loser_after })
    }

    /// The sentence for the end of a key decrease that has cut nothing, if this is one.
    fn decrease_without_cut(&self) -> Option<String> {
        let node = self
            .board
            .get(self.target)
            .filter(|_| self.op == OpKind::DecreaseKey && self.previous.is_none())?;
        let item = &node.card.item;
        Some(if node.parent == NIL {
            format!("{item} is a root, so it only gets its new key.")
        } else if self.delays_cuts {
            format!("{item} gets its new key, but its cut is delayed until the next deletion in its heap.")
        } else {
            format!("{item} gets its new key, which is not below its parent's, so it is not cut.")
        })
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
