//! What a picture writes on one node, and how it paints it.

use serde::Serialize;

use crate::accountant::node_tags::{Labels, NodeTags, Tags};
use crate::accountant::tags::{Color, Status};
use crate::error::printable;
use crate::heap::one_tree::UNFAIR_LOSER;
use crate::trace::Key;
use crate::words::rounded;

/// The most characters of a name that a picture shows.
const LONGEST_LABEL: usize = 60;

/// How a node is painted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Paint {
    /// Its analysis has no word for it.
    #[default]
    Grey,
    /// It has a label, and is not costly.
    Green,
    /// It is yellow, or has lost an unfair match in the one-tree heap.
    Yellow,
    /// It has a label, and its analysis pays extra for it.
    Red,
}

impl Paint {
    /// The paint of a node in a half tree, under an analysis that uses these labels.
    pub fn of_half_tree(labels: Labels, color: Color, status: Status) -> Self {
        match (labels, color, status) {
            (Labels::Colors, Color::Red, _) | (Labels::Statuses, _, Status::Bad) => Self::Red,
            (Labels::Colors, Color::Yellow, _) => Self::Yellow,
            (Labels::Colors | Labels::Statuses, ..) => Self::Green,
            (Labels::Marks | Labels::None, ..) => Self::Grey,
        }
    }
}

/// The word on a node of the one-tree heap that has lost an unfair match.
pub const UNFAIR: &str = "unfair";
/// The word on a marked node of a Fibonacci heap.
pub const MARKED: &str = "marked";

/// What is written on a node. Its text has no control characters.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Card {
    /// The item's name; empty in an empty node.
    pub item: String,
    /// Its key, as text, as a page could round a number.
    pub key: String,
    /// Its rank.
    pub rank: i64,
    /// Its heap's word for it: see [`NodeTags::label`].
    pub class: &'static str,
    /// How it is painted.
    pub paint: Paint,
    /// Whether it is fresh.
    pub fresh: bool,
    /// Whether it is a marked node of a Fibonacci heap.
    #[serde(skip)]
    pub is_marked: bool,
    /// Its potential, where it has one.
    pub potential: Option<f64>,
    /// Its potential exactly, in units, so that changes add up without rounding.
    #[serde(skip)]
    pub units: i64,
}

/// Text for a picture: printable, and cut if it is very long.
pub fn label(text: &str) -> String {
    match text.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => printable(&format!("{}…", &text[..end])),
        None => printable(text),
    }
}

impl Card {
    /// A card with no tags.
    pub fn plain(item: &str, key: Key, rank: i64) -> Self {
        Self { item: label(item), key: key.to_string(), rank, ..Self::default() }
    }

    /// The card with only its item, its key and its rank, from which a reader can work out the rest.
    pub fn bare(&self) -> Self {
        Self { item: self.item.clone(), key: self.key.clone(), rank: self.rank, ..Self::default() }
    }

    /// The card with a node's tags. In a heap that `is_one_tree`, an unfair loser gets a word and a paint of its own.
    pub fn tagged(self, node: NodeTags, is_one_tree: bool) -> Self {
        let Tags { rank, color, status, fresh, marked, potential } = node.tags;
        let (class, paint) = if is_one_tree && rank == UNFAIR_LOSER {
            (UNFAIR, Paint::Yellow)
        } else if marked {
            (MARKED, Paint::Red)
        } else {
            (node.label, Paint::of_half_tree(node.labels, color, status))
        };
        Self {
            rank: rank.into(),
            class,
            paint,
            is_marked: marked,
            fresh,
            potential: Some(rounded(potential)),
            units: node.units,
            ..self
        }
    }
}
