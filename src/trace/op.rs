//! One line of a trace.

use std::fmt;

use super::Key;
use crate::error::Result;
use crate::heap::event::OpKind;

/// The name of an item or a heap.
pub type Name = compact_str::CompactString;

/// A number as a name. Workloads name millions of items this way, so it avoids the formatting machinery.
pub fn numbered(number: impl itoa::Integer) -> Name {
    Name::new(itoa::Buffer::new().format(number))
}

/// A letter and a number as a name, such as `h7`. It avoids the formatting machinery as [`numbered`] does.
pub fn lettered(letter: char, number: impl itoa::Integer) -> Name {
    let mut name = Name::default();
    name.push(letter);
    name.push_str(itoa::Buffer::new().format(number));
    name
}

/// The heap that exists from the start.
pub const MAIN: Name = Name::const_new("main");

/// The first word of a line that chooses a match.
pub const MATCH: &str = "match";

/// The first word of a line that breaks a tie.
pub const TIE: &str = "tie";

/// Takes operations one at a time. An error ends the stream.
pub type Sink<'a> = &'a mut dyn FnMut(Op) -> Result<()>;

/// Takes operations one at a time, each with its line.
pub type Take<'a> = &'a mut dyn FnMut(u64, Op) -> Result<()>;

/// A line of a trace: a heap operation, the choice of a match, or the outcome of a tie. It prints as that line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant explains its fields")]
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
    /// `match A B`, which is no operation. The next deletion in their heap matches the two items, if it may.
    Match { pair: [Name; 2] },
    /// `tie ITEM`, which is no operation. Until the next such line the item is the least of those with its key.
    /// From the first such line on, a heap compares keys alone, as the library's heaps do.
    Tie { item: Name },
}

impl Op {
    /// Which operation it is, if it is one.
    pub fn kind(&self) -> Option<OpKind> {
        match self {
            Self::MakeHeap { .. } => Some(OpKind::MakeHeap),
            Self::Insert { .. } => Some(OpKind::Insert),
            Self::FindMin { .. } => Some(OpKind::FindMin),
            Self::DeleteMin { .. } => Some(OpKind::DeleteMin),
            Self::DecreaseKey { .. } => Some(OpKind::DecreaseKey),
            Self::Delete { .. } => Some(OpKind::Delete),
            Self::Meld { .. } => Some(OpKind::Meld),
            Self::Match { .. } | Self::Tie { .. } => None,
        }
    }

    /// Whether it is an operation. Only those are counted, numbered and charged.
    pub fn is_operation(&self) -> bool {
        self.kind().is_some()
    }

    /// The first word of its line.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Tie { .. } => TIE,
            _ => self.kind().map_or(MATCH, OpKind::name),
        }
    }
}

/// The lines of a trace up to and including the operation with this number, counted from 1.
pub fn up_to_operation(ops: &[Op], number: u64) -> &[Op] {
    let ends = (1..).zip(ops).filter(|(_, op)| op.is_operation()).map(|(length, _)| length);
    &ops[..ends.take(number as usize).last().unwrap_or(0)]
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        let heap = match self {
            Self::MakeHeap { heap: name } | Self::Delete { item: name } | Self::Tie { item: name } => {
                return write!(f, " {name}");
            }
            Self::DecreaseKey { item, key } => return write!(f, " {item} {key}"),
            Self::Meld { heap, other } => return write!(f, " {heap} {other}"),
            Self::Match { pair: [one, other] } => return write!(f, " {one} {other}"),
            Self::FindMin { heap } | Self::DeleteMin { heap } => heap,
            Self::Insert { item, key, heap } => {
                write!(f, " {item} {key}")?;
                heap
            }
        };
        if *heap == MAIN { Ok(()) } else { write!(f, " {heap}") }
    }
}
