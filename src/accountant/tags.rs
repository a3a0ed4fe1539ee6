//! What is shown of a node.

use super::potential::Potential;

/// A node's colour in the type-1 analyses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Color {
    /// A non-root leaf, or a 1,1-node with two 1,1-nodes as children.
    Green,
    /// A 0,1-node whose 0-child is a 1,1-node, or a root whose child is one or is missing.
    Yellow,
    /// Any other node.
    Red,
}

impl Color {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Green => "green",
            Self::Yellow => "yellow",
            Self::Red => "red",
        }
    }
}

/// A node's status in the type-2 analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// A root, or a node whose ordered child has rank difference 0 or 1.
    Good,
    /// A node whose ordered child, present or missing, has rank difference 2 or more.
    Bad,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Bad => "bad",
        }
    }
}

/// What the accountant knows of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tags {
    /// Its colour, which the type-1 analyses use.
    pub color: Color,
    /// Its status, which the type-2 analysis uses.
    pub status: Status,
    /// Whether it is a root of positive rank that the running delete-min made and has not yet matched.
    pub fresh: bool,
    /// Whether it is a marked non-root of a Fibonacci heap. There colour and status mean nothing, and are green and good.
    pub marked: bool,
    /// Its rank.
    pub rank: i32,
    /// Its share of the potential.
    pub potential: f64,
}

/// A node's tags, with what logs and pictures need beside them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodeTags {
    /// The tags that users get.
    /// For the books, which fill it in.
    pub tags: Tags,
    /// Its potential, exactly, in units.
    pub units: i64,
    /// Whether it is a root.
    pub is_root: bool,
    /// The word that a picture writes on it, such as its colour; empty if its analysis has none.
    pub label: &'static str,
    /// Whether it is of the sort that only key decreases lead to and that the analysis pays extra for.
    pub is_costly: bool,
}

impl NodeTags {
    /// The tags of a node in a heap whose only tag is the mark. `units` is its potential.
    pub fn with_mark(rank: i32, is_root: bool, marked: bool, units: i64, function: &Potential) -> Self {
        let potential = function.rough(units);
        Self {
            tags: Tags { color: Color::Green, status: Status::Good, fresh: false, marked, rank, potential },
            units,
            is_root,
            label: if marked { "marked" } else { "" },
            is_costly: marked,
        }
    }
}
