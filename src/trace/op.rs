//! One line of a trace.

use std::fmt;

use super::Key;
#[cfg(feature = "harness")]
use crate::error::Result;
use crate::heap::event::OpKind;

/// The name of an item or a heap.
pub type Name = compact_str::CompactString;

/// The heap that exists from the start.
pub const MAIN: Name = Name::const_new("main");

/// Takes operations one at a time. An error ends the stream.
#[cfg(feature = "harness")]
pub type Sink<'a> = &'a mut dyn FnMut(Op) -> Result<()>;

/// Takes operations one at a time, each with its line.
#[cfg(feature = "harness")]
pub type Take<'a> = &'a mut dyn FnMut(u64, Op) -> Result<()>;

/// A heap operation. It prints as its line in a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    /// `make-heap HEAP`
    MakeHeap { heap: Name },
    /// `insert ITEM KEY [HEAP]`
    Insert { item: Name, key: Key, heap: Name },
    /// `find-min [HEAP]`
    FindMin { heap: Name },
    /// `delete-min [HEAP]`
    DeleteMin { heap: Name },
    /// `decrease-key ITEM NEWKEY`
    DecreaseKey { item: Name, key: Key },
    /// `delete ITEM`
    Delete { item: Name },
    /// `meld HEAP OTHER`
    Meld { heap: Name, other: Name },
}

impl Op {
    /// Which operation it is.
    pub fn kind(&self) -> OpKind {
        match self {
            Self::MakeHeap { .. } => OpKind::MakeHeap,
            Self::Insert { .. } => OpKind::Insert,
            Self::FindMin { .. } => OpKind::FindMin,
            Self::DeleteMin { .. } => OpKind::DeleteMin,
            Self::DecreaseKey { .. } => OpKind::DecreaseKey,
            Self::Delete { .. } => OpKind::Delete,
            Self::Meld { .. } => OpKind::Meld,
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind().name())?;
        let heap = match self {
            Self::MakeHeap { heap: name } | Self::Delete { item: name } => return write!(f, " {name}"),
            Self::DecreaseKey { item, key } => return write!(f, " {item} {key}"),
            Self::Meld { heap, other } => return write!(f, " {heap} {other}"),
            Self::FindMin { heap } | Self::DeleteMin { heap } => heap,
            Self::Insert { item, key, heap } => {
                write!(f, " {item} {key}")?;
                heap
            }
        };
        if *heap == MAIN { Ok(()) } else { write!(f, " {heap}") }
    }
}
