//! Walks from a node up to its root, one neighbourhood at a time.
//!
//! A class depends only on a node's children, so all that the nodes above can tell of a subtree is
//! its rank and its kind, and how these change.

use super::form::{Form, Symbol};
use crate::accountant::shape::{Kind, Subtree};
use crate::heap::arena::Rank;

/// What is added up along a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    /// A key decrease, from the cut node up: its cost and its change in potential.
    Decrease,
    /// The path of a disassembly, from its bottom up: the net change in potential, less the slope per rank.
    Disassembly,
    /// The path of a disassembly, with what the matches that follow can cost.
    DeleteMin,
}

/// The subtree that a walk has come through. A heap uses the fields that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct State {
    /// Its rank; in a key decrease, afterwards.
    pub rank: Rank,
    /// Its kind; in a key decrease, afterwards.
    pub kind: Kind,
    /// Its kind before a key decrease.
    pub was: Kind,
    /// How far its rank fell.
    pub fall: Rank,
    /// Whether a rank-decrease step runs at its parent.
    pub stepping: bool,
    /// Whether the last fresh root of its rank has been passed, and that of the next rank.
    pub passed: [bool; 2],
}

impl State {
    /// The subtree's rank before a key decrease.
    pub fn old_rank(self) -> Rank {
        self.rank + self.fall
    }

    /// A subtree that stays as it is.
    pub fn unchanged((rank, kind): Subtree) -> Self {
        Self { rank, kind, was: kind, fall: 0, stepping: false, passed: [false; 2] }
    }
}

impl std::fmt::Display for State {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a subtree of rank {}, of the kind `{}`", self.rank, self.kind.name())?;
        if self.fall > 0 {
            write!(f, ", after a fall of {} in rank", self.fall)?;
        }
        Ok(())
    }
}

/// One of a node's two children.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// The ordered child.
    Ordered,
    /// The unordered child.
    Unordered,
}

/// What a walk meets next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// The node of a half tree whose key falls, with these children.
    Cut { ord: Subtree, unord: Subtree },
    /// The missing child below a disassembly's path.
    Bottom,
    /// A parent in a half tree, with its other child and the side on which the walk came up.
    Parent { sibling: Subtree, through: Side },
    /// An unfair loser on a path in the one-tree heap.
    UnfairLoser,
    /// A node of a Fibonacci heap that is cut.
    CutLoose { is_marked: bool },
    /// A node of a Fibonacci heap that gets a mark.
    Mark,
    /// A child of a deleted root in a Fibonacci heap.
    Child { is_marked: bool },
    /// The root.
    Root,
}

/// An edge of a walk's graph.
pub struct WalkMove {
    /// What the walk meets.
    pub step: Step,
    /// The state afterwards, or `None` if the walk is over.
    pub next: Option<State>,
    /// What the move adds to the walk's sum.
    pub form: Form,
}

impl WalkMove {
    /// A move that adds these terms.
    pub fn new(step: Step, next: Option<State>, terms: impl IntoIterator<Item = (Symbol, i32)>) -> Self {
        Self { step, next, form: Form::from_iter(terms) }
    }
}
