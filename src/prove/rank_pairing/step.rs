//! What a walk from a node up to its root meets on the way.

use crate::accountant::shape::Subtree;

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
    /// The node whose key falls, with these children.
    Cut { ord: Subtree, unord: Subtree },
    /// The missing child below a disassembly's path.
    Bottom,
    /// A parent, with its other child and the side on which the walk came up.
    Parent { sibling: Subtree, through: Side },
    /// The root.
    Root,
}
