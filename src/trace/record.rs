//! Writing a program's heap operations as a trace.

use std::fmt::Display;
use std::io::Write;

use super::model::{Model, ModelItem};
use super::{Key, MAIN, Op, lettered, numbered};
use crate::error::{Error, Result};
use crate::heap::Watching;
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::event::{Event, Listen, OpKind};

/// An observer that writes each operation as a line of a trace, for `rpcheck check` and the other commands.
///
/// Keys must print as numbers, in the order of those numbers; for other keys there is
/// [`with_keys`](Self::with_keys). In a trace the first inserted of equal keys is the least. Where the heap breaks
/// a tie otherwise, a `tie` line says so. Under the analysis of the heap that was recorded, the trace therefore
/// gives the numbers that an [`Accountant`](crate::Accountant) saw, operation by operation.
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
pub struct Recorder<W, F = AsDisplayed> {
    out: W,
    keys: F,
    /// What a reader of the trace so far would hold.
    pub(crate) model: Model,
    /// By node, its item's slot in the model.
    slots: Vec<u32>,
    ties: RecordedTies,
    op: OpKind,
    /// Whether the operation under way has come to the matches of a deletion. Any other match is against the first
    /// root, and how a tie went shows in the first root afterwards.
    is_deleting: bool,
    error: Option<Error>,
}

/// How the heap has broken ties so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RecordedTies {
    /// The item inserted first has won each, as a reader of the trace assumes.
    ByInsertion,
    /// A later item has won a match in the operation under way.
    Departed,
    /// A `tie` line has been written, so a reader's heap breaks ties as this one does.
    LeftToTheHeap,
}

/// Prints a key as the number that stands for it in a trace.
pub trait PrintKey<K> {
    /// The number.
    fn print(&mut self, key: &K) -> String;
}

/// Leaves the printing to the key's own `Display`.
pub struct AsDisplayed;

impl<K: Display> PrintKey<K> for AsDisplayed {
    fn print(&mut self, key: &K) -> String {
        key.to_string()
    }
}

impl<K, N: Display, F: FnMut(&K) -> N> PrintKey<K> for F {
    fn print(&mut self, key: &K) -> String {
        self(key).to_string()
    }
}

impl<W: Write> Recorder<W> {
    /// A recorder that writes to `out`. Give it a buffered writer for a file.
    pub fn new(out: W) -> Self {
        Self::start(out, AsDisplayed)
    }
}

impl<W: Write, F> Recorder<W, F> {
    /// A recorder for keys that do not print as numbers. It writes `number(key)` for each key, so that
    /// number must rise with the key. If unequal keys get one number, the trace hides how they compared.
    ///
    /// ```
    /// use rpcheck::{Recorder, RpHeap, Type2};
    /// use std::cmp::Reverse;
    ///
    /// let recorder = Recorder::with_keys(Vec::new(), |key: &Reverse<u32>| -i64::from(key.0));
    /// let mut heap = RpHeap::with_observer(Type2, recorder);
    /// heap.push(Reverse(7), "job");
    /// assert_eq!(heap.into_observer().finish()?, b"insert 1 -7\n");
    /// # Ok::<(), rpcheck::Error>(())
    /// ```
    pub fn with_keys<K, N: Display>(out: W, number: F) -> Self
    where
        F: FnMut(&K) -> N,
    {
        Self::start(out, number)
    }

    fn start(out: W, keys: F) -> Self {
        Self {
            out,
            keys,
            model: Model::default(),
            slots: Vec::new(),
            ties: RecordedTies::ByInsertion,
            op: OpKind::default(),
            is_deleting: false,
            error: None,
        }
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

    /// The item in a node, which is in the model until its deletion has been written.
    fn item_at(&self, node: Id) -> &ModelItem {
        self.model.item(self.slots[node as usize])
    }

    /// Whether a node is not the one that a reader takes for a heap's least, but has the same key.
    fn wins_tie(&self, node: Id, heap: &str) -> bool {
        let least = self.model.find_heap(heap).ok().and_then(|heap| self.model.least(heap));
        least.filter(|_| node != NIL).is_some_and(|least| {
            least != self.slots[node as usize] && self.model.item(least).key == self.item_at(node).key
        })
    }

    /// Notes a match that a later item has won against an equal key.
    #[inline(never)]
    fn watch_match(&mut self, winner: Id, loser: Id) {
        let (winner, loser) = (self.item_at(winner), self.item_at(loser));
        if winner.key == loser.key && winner.serial > loser.serial {
            self.ties = RecordedTies::Departed;
        }
    }

    /// Writes the operation that has just acted on `node`, and left `first` as its heap's first root.
    #[inline(never)]
    fn write(&mut self, node: Id, first: Id, key: Option<String>, heaps: [u64; 2]) -> Result<()> {
        let [heap, other] = heaps.map(|number| if number == 0 { MAIN } else { lettered('h', number) });
        let item = numbered(node);
        let text = key.unwrap_or_default();
        let key = || Key::parse_printed(&text);

        let is_pop = self.op == OpKind::DeleteMin && node != NIL;
        if is_pop && self.wins_tie(node, &heap) {
            self.model.apply(&Op::Tie { item: item.clone() })?;
            self.write_tie(node)?;
        }
        let is_least = || {
            let least = self.model.find_heap(&heap).ok().and_then(|heap| self.model.least(heap));
            node == NIL || least == Some(self.slots[node as usize])
        };
        let op = match self.op {
            OpKind::MakeHeap => Op::MakeHeap { heap: heap.clone() },
            OpKind::Insert => Op::Insert { item, key: key()?, heap: heap.clone() },
            OpKind::FindMin => Op::FindMin { heap: heap.clone() },
            // Only numbers that do not rise with their keys can make another item the least.
            OpKind::DeleteMin if is_least() => Op::DeleteMin { heap: heap.clone() },
            OpKind::DeleteMin | OpKind::Delete => Op::Delete { item },
            OpKind::DecreaseKey => Op::DecreaseKey { item, key: key()? },
            OpKind::Meld => Op::Meld { heap: heap.clone(), other },
        };
        let effect = self.model.apply(&op)?;
        if let (OpKind::Insert, Some(slot)) = (self.op, effect.item) {
            self.slots.resize(self.slots.len().max(node as usize + 1), 0);
            self.slots[node as usize] = slot;
        }

        // The first `tie` line must come before the first operation that goes otherwise than by the order of
        // insertion. A new item wins no tie, and the line could not name it yet.
        let departs = match self.ties {
            RecordedTies::ByInsertion => self.op != OpKind::Insert && self.wins_tie(first, &heap),
            RecordedTies::Departed => self.op != OpKind::Insert && first != NIL,
            RecordedTies::LeftToTheHeap => false,
        };
        if departs && is_pop {
            // Any other name could change which item a reader takes out.
            self.write_tie(node)?;
        } else if departs {
            self.model.apply(&Op::Tie { item: numbered(first) })?;
            self.write_tie(first)?;
        }
        Ok(writeln!(self.out, "{op}")?)
    }

    fn write_tie(&mut self, winner: Id) -> Result<()> {
        self.ties = RecordedTies::LeftToTheHeap;
        Ok(writeln!(self.out, "{}", Op::Tie { item: numbered(winner) })?)
    }
}

impl<W, F> Watching for Recorder<W, F> {}

impl<K, W: Write, F: PrintKey<K>> Listen<K> for Recorder<W, F> {
    #[inline(always)]
    fn listen<V>(&mut self, event: Event, arena: &Arena<K, V>) {
        match event {
            Event::Begin { op, .. } => {
                self.op = op;
                self.is_deleting = false;
            }
            Event::Disassembled => self.is_deleting = true,
            Event::Matched { winner, loser }
                if self.is_deleting && self.ties == RecordedTies::ByInsertion && self.error.is_none() =>
            {
                self.watch_match(winner, loser);
            }
            // An observer cannot fail the heap's operation, so the first error is kept for `finish`.
            Event::End { first, node, heap, other } if self.error.is_none() => {
                let key = matches!(self.op, OpKind::Insert | OpKind::DecreaseKey)
                    .then(|| self.keys.print(arena.key(node)));
                self.error = self.write(node, first, key, [heap, other]).err();
            }
            _ => {}
        }
    }
}

impl<W, F> std::fmt::Debug for Recorder<W, F> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Recorder").field("error", &self.error).finish_non_exhaustive()
    }
}
