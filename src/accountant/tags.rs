//! A node's tags, as Section 3 defines them: its colour, its status and its freshness.
//!
//! The type-1 proofs use colours, the fresh-first one adds freshness, and the type-2 proof uses statuses. Each tag
//! is read off the node's [`Shape`]: the rank differences of its children, and which of those are 1,1-nodes. An
//! i,j-node has children of rank differences i and j, in either order, and a missing child has rank -1.

use super::shape::{Kind, Shape};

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

/// Whether a root is fresh, which the fresh-first analysis asks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Freshness {
    /// The running delete-min's disassembly has made it a root, and it has played no match yet.
    Fresh,
    /// It has won a match since, or its delete-min is over, or it became a root in another way.
    Stale,
}

impl Freshness {
    /// The shape of a root with this child. One without a child has rank 0, and is never fresh.
    #[inline]
    pub fn of_root(self, child: Kind) -> Shape {
        match self {
            Self::Fresh => Shape::fresh_root(child),
            Self::Stale => Shape::stale_root(child),
        }
    }
}

/// The colour of a node with this shape, by the definitions before the type-1 analysis.
const fn color_of(node: Shape) -> Color {
    use Kind::{Missing, OneOne};
    let differences = (node.ord_diff(), node.unord_diff());
    let children = (node.ord_kind(), node.unord_kind());
    if node.is_root() {
        return if matches!(children, (Missing | OneOne, _)) { Color::Yellow } else { Color::Red };
    }
    match (differences, children) {
        // A leaf.
        (_, (Missing, Missing)) => Color::Green,
        // A 1,1-node above two 1,1-nodes.
        ((1, 1), (OneOne, OneOne)) => Color::Green,
        // A 0,1-node whose 0-child, ordered or unordered, is a 1,1-node.
        ((0, 1), (OneOne, _)) | ((1, 0), (_, OneOne)) => Color::Yellow,
        _ => Color::Red,
    }
}

impl Shape {
    /// The node's colour. The proofs ask for it at every step, so it is worked out for all shapes in advance.
    #[inline]
    pub fn color(self) -> Color {
        static COLORS: [Color; 256] = {
            let mut colors = [Color::Red; 256];
            let mut byte = 0;
            while byte < 256 {
                colors[byte] = color_of(Shape(byte as u8));
                byte += 1;
            }
            colors
        };
        COLORS[usize::from(self.0)]
    }

    /// The node's status, by the definition before the type-2 analysis. A root's child has rank difference 1.
    #[inline]
    pub fn status(self) -> Status {
        if self.ord_diff() >= 2 { Status::Bad } else { Status::Good }
    }
}
