//! One operation on one forest: the form in which searches and proofs find things.

use super::blueprint::Blueprint;
use crate::error::Result;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
use crate::trace::{Name, Op, Sink, lettered};

/// The seeded generator of all random choices. Its stream is the same on every platform.
pub type Random = rand_pcg::Pcg64Mcg;

/// The item that a built trace puts in a blueprint's node.
pub fn item_name(id: Id) -> Name {
    lettered('i', id)
}

/// Inserts an item with this key, less than all others, that the next delete-min is to take out again.
pub fn insert_least(heap: &Name, key: i64, sink: Sink<'_>) -> Result<()> {
    sink(Op::Insert { item: Name::const_new("z"), key: key.into(), heap: heap.clone() })
}

/// Runs one pass of matches in a heap: inserts an item with this key, less than all others, and deletes it.
pub fn run_matches(heap: &Name, key: i64, sink: Sink<'_>) -> Result<()> {
    insert_least(heap, key, sink)?;
    sink(Op::DeleteMin { heap: heap.clone() })
}

/// An operation on a blueprint's heap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Action {
    /// Which one. A meld takes the second root into a heap of all the others.
    pub op: OpKind,
    /// The node of a key decrease or a delete; otherwise `NIL`.
    pub node: Id,
}

impl Action {
    /// An operation that names no node.
    pub const fn plain(op: OpKind) -> Self {
        Self { op, node: NIL }
    }

    /// The operation that a fuzzer's byte stands for. Unless `node` is `NIL`, half of them act on it.
    pub fn from_byte(byte: u8, node: Id) -> Self {
        match byte % 16 {
            0..6 if node != NIL => Self { op: OpKind::DecreaseKey, node },
            6..8 if node != NIL => Self { op: OpKind::Delete, node },
            8 => Self::plain(OpKind::Insert),
            9 => Self::plain(OpKind::Meld),
            _ => Self::plain(OpKind::DeleteMin),
        }
    }
}

/// A forest and the operation that is done to it.
#[derive(Clone, Debug)]
pub struct TestCase {
    /// The forest.
    pub blueprint: Blueprint,
    /// The operation. A key that it gives is less than all others.
    pub action: Action,
}
