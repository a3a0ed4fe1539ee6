//! What a node's weight can depend on: whether it is a root, and whether it is marked.

use super::measures::MEASURES;
use crate::accountant::claims::values::flag;
use crate::accountant::vocabulary::{Field, Vocabulary};

/// The three sorts of node. A root counts as unmarked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FibonacciShape {
    /// A root.
    #[default]
    Root,
    /// An unmarked non-root.
    Unmarked,
    /// A marked non-root.
    Marked,
}

/// What the analysis files of Fibonacci heaps can speak of.
pub const VOCABULARY: Vocabulary = Vocabulary {
    measures: &[MEASURES],
    fields: &[Field { name: "root", read: flag }, Field { name: "marked", read: flag }],
    counts_slack: false,
    value_of,
};

fn value_of(shape: u8, field: &str) -> Option<u8> {
    match field {
        "root" => Some((shape == FibonacciShape::Root as u8).into()),
        "marked" => Some((shape == FibonacciShape::Marked as u8).into()),
        _ => None,
    }
}

/// Each shape with the condition that picks it out in a file.
pub fn described_shapes() -> Vec<(u8, String)> {
    vec![
        (FibonacciShape::Root as u8, "{ root = true }".to_owned()),
        (FibonacciShape::Unmarked as u8, "{ root = false, marked = false }".to_owned()),
        (FibonacciShape::Marked as u8, "{ marked = true }".to_owned()),
    ]
}
