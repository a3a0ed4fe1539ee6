//! From a test case to a trace that builds its forest and ends with its operation.

use super::Forests;
use super::test_case::{TestCase, item_name};
use crate::error::{Error, Result};
use crate::heap::event::OpKind;
use crate::trace::{MAIN, Name, Op, Sink};

impl TestCase {
    /// Streams the trace that builds the forest and ends with the operation.
    pub fn emit(&self, forests: Forests, sink: Sink<'_>) -> Result<()> {
        forests.build(&self.blueprint, sink)?;
        let item = item_name(self.action.node);
        // A blueprint's keys are positive, so this one is less than all of them.
        let key = (-1).into();
        let other = Name::const_new("other");
        match self.action.op {
            OpKind::MakeHeap => sink(Op::MakeHeap { heap: other }),
            OpKind::Insert => sink(Op::Insert { item, key, heap: MAIN }),
            OpKind::FindMin => sink(Op::FindMin { heap: MAIN }),
            OpKind::DeleteMin => sink(Op::DeleteMin { heap: MAIN }),
            OpKind::DecreaseKey => sink(Op::DecreaseKey { item, key }),
            OpKind::Delete => sink(Op::Delete { item }),
            // Building several trees has ended in that meld already.
            OpKind::Meld if self.blueprint.roots.len() > 1 => Ok(()),
            OpKind::Meld => {
                sink(Op::MakeHeap { heap: other.clone() })?;
                sink(Op::Meld { heap: MAIN, other })
            }
        }
    }

    /// The trace, unless it has more than `limit` lines.
    pub fn trace(&self, forests: Forests, limit: usize) -> Option<Vec<Op>> {
        let mut ops = Vec::new();
        let mut keep = |op| {
            ops.push(op);
            if ops.len() > limit { Err(Error::stop()) } else { Ok(()) }
        };
        self.emit(forests, &mut keep).ok().map(|()| without_heaps_of_one(&ops))
    }
}

/// Shortens a trace: an item that is melded in from a heap of its own is inserted directly, which puts it
/// in the same place. The last operation is the one of interest, so it stays.
fn without_heaps_of_one(mut rest: &[Op]) -> Vec<Op> {
    let mut short = Vec::new();
    while let Some(first) = rest.first() {
        match rest {
            [
                // The `_` below asks for a further operation, which keeps the last one out of this pattern.
                Op::MakeHeap { heap: made },
                Op::Insert { item, key, heap: own },
                Op::Meld { heap, other },
                _,
                ..,
            ] if made == own && own == other => {
                short.push(Op::Insert { item: item.clone(), key: *key, heap: heap.clone() });
                rest = &rest[3..];
            }
            _ => {
                short.push(first.clone());
                rest = &rest[1..];
            }
        }
    }
    short
}
