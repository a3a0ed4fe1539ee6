//! Writing a program's heap operations as a trace.

use std::fmt::Display;
use std::io::Write;

use compact_str::{ToCompactString, format_compact};

use super::model::Model;
use super::{Key, MAIN, Op};
use crate::error::{Error, Result};
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::event::{Event, Listen, OpKind};

/// An observer that writes each operation as a line of a trace, for `rpcheck check` and the other commands.
///
/// Keys must print as numbers, in the order of those numbers. In a trace the first inserted of equal
/// keys is the least, so where the heap pops another, that is written as a `delete` of that item.
///
/// ```
/// use rpcheck::{Recorder, RpHeap, Type2};
///
/// let mut heap = RpHeap::with_observer(Type2, Recorder::new(Vec::new()));
/// let handle = heap.push(7, "job");
/// heap.decrease_key(handle, 3)?;
/// heap.pop();
/// assert_eq!(heap.into_observer().finish()?, b"insert 1 7\ndecrease-key 1 3\ndelete-min\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Recorder<W> {
    out: W,
    /// What a reader of the trace so far would hold.
    model: Model,
    op: OpKind,
    error: Option<Error>,
}

impl<W: Write> Recorder<W> {
    /// A recorder that writes to `out`. Give it a buffered writer for a file.
    pub fn new(out: W) -> Self {
        Self { out, model: Model::default(), op: OpKind::default(), error: None }
    }

    /// Flushes the writer and returns it.
    ///
    /// # Errors
    /// The first failure, at which recording stopped: of a write, or of a key that is no number.
    pub fn finish(mut self) -> Result<W> {
        self.error.map_or(Ok(()), Err)?;
        self.out.flush()?;
        Ok(self.out)
    }

    #[inline(never)]
    fn write(&mut self, node: Id, key: Option<String>, heaps: [u64; 2]) -> Result<()> {
        let [heap, other] = heaps.map(|number| if number == 0 { MAIN } else { format_compact!("h{number}") });
        let item = node.to_compact_string();
        let text = key.unwrap_or_default();
        let key = || Key::parse_printed(&text);
        let is_least = || {
            let least = self.model.find_heap(&heap).ok().and_then(|heap| self.model.members(heap).next());
            node == NIL || least.is_some_and(|slot| self.model.item(slot).name == item)
        };
        let op = match self.op {
            OpKind::MakeHeap => Op::MakeHeap { heap },
            OpKind::Insert => Op::Insert { item, key: key()?, heap },
            OpKind::FindMin => Op::FindMin { heap },
            // If the heap broke a tie otherwise than a trace does, `delete-min` would name the wrong item.
            OpKind::DeleteMin if is_least() => Op::DeleteMin { heap },
            OpKind::DeleteMin | OpKind::Delete => Op::Delete { item },
            OpKind::DecreaseKey => Op::DecreaseKey { item, key: key()? },
            OpKind::Meld => Op::Meld { heap, other },
        };
        self.model.apply(&op)?;
        Ok(writeln!(self.out, "{op}")?)
    }
}

impl<K: Display, W: Write> Listen<K> for Recorder<W> {
    #[inline(always)]
    fn listen<V>(&mut self, event: Event, arena: &Arena<K, V>) {
        match event {
            Event::Begin { op, .. } => self.op = op,
            // An observer cannot fail the heap's operation, so the first error is kept for `finish`.
            Event::End { node, heap, other, .. } if self.error.is_none() => {
                let key = matches!(self.op, OpKind::Insert | OpKind::DecreaseKey)
                    .then(|| arena.key(node).to_string());
                self.error = self.write(node, key, [heap, other]).err();
            }
            _ => {}
        }
    }
}

impl<W> std::fmt::Debug for Recorder<W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Recorder").field("error", &self.error).finish_non_exhaustive()
    }
}
