//! A node's tags, as Section 3 defines them: its colour, its status and its freshness.

use super::potential::Potential;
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
        (_, (Missing, Missing)) | ((1, 1), (OneOne, OneOne)) => Color::Green,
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
    pub tags: Tags,
    /// Its potential, exactly, in units.
    pub units: i64,
    /// Whether it is a root.
    pub is_root: bool,
    /// Which of the tags its analysis uses.
    pub labels: Labels,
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
            labels: Labels::Marks,
            label: if marked { "marked" } else { "" },
            is_costly: marked,
        }
    }

    /// Its mark, if it is of a heap that has marks.
    pub fn mark(self) -> Option<bool> {
        (self.labels == Labels::Marks).then_some(self.tags.marked)
    }

    /// Its colour, status and freshness, if it is a node of a half tree.
    pub fn of_half_tree(self) -> Option<Tags> {
        (self.labels != Labels::Marks).then_some(self.tags)
    }

    /// The node in a few words, as in "fresh red good root of rank 2".
    pub fn in_words(self) -> String {
        let Tags { color, status, fresh, rank, .. } = self.tags;
        let place = if self.is_root { "root" } else { "child" };
        let tags = match self.mark() {
            Some(true) => "marked".to_owned(),
            Some(false) => "unmarked".to_owned(),
            None => format!("{}{} {}", if fresh { "fresh " } else { "" }, color.name(), status.name()),
        };
        format!("{tags} {place} of rank {rank}")
    }
}

/// Which of a node's tags an analysis uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Labels {
    /// Green, yellow and red.
    Colors,
    /// Good and bad.
    Statuses,
    /// The mark of a Fibonacci heap, in place of colour, status and freshness.
    Marks,
    /// None of these.
    None,
}

impl Labels {
    /// The word that a picture writes on a node.
    pub fn of(self, color: Color, status: Status) -> &'static str {
        match self {
            Self::Colors => color.name(),
            Self::Statuses => status.name(),
            Self::Marks | Self::None => "",
        }
    }

    /// Whether a node is bad, where that is what counts, or else red.
    pub fn is_costly(self, color: Color, status: Status) -> bool {
        match self {
            Self::Statuses => status == Status::Bad,
            Self::Colors | Self::Marks | Self::None => color == Color::Red,
        }
    }
}
