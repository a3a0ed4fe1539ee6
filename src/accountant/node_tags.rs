//! A node's tags as users, logs and pictures get them, whatever its heap.

use super::potential::Potential;
use super::tags::{Color, Status};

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
