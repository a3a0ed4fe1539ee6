//! What a heap tells its observer.

use super::arena::{Arena, Id};

/// The operations of a meldable heap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OpKind {
    /// Makes an empty heap.
    #[default]
    MakeHeap,
    /// Adds an item.
    Insert,
    /// Looks at the least item.
    FindMin,
    /// Takes the least item out.
    DeleteMin,
    /// Lowers an item's key.
    DecreaseKey,
    /// Takes a given item out.
    Delete,
    /// Moves all items of one heap into another.
    Meld,
}

impl OpKind {
    /// Every operation, in the order in which they are declared.
    pub const ALL: [Self; 7] = [
        Self::MakeHeap,
        Self::Insert,
        Self::FindMin,
        Self::DeleteMin,
        Self::DecreaseKey,
        Self::Delete,
        Self::Meld,
    ];

    /// The operation as a trace spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::MakeHeap => "make-heap",
            Self::Insert => "insert",
            Self::FindMin => "find-min",
            Self::DeleteMin => "delete-min",
            Self::DecreaseKey => "decrease-key",
            Self::Delete => "delete",
            Self::Meld => "meld",
        }
    }
}

/// One thing that a heap did. The nodes are already in the state that it describes.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Event {
    /// An operation starts on `n` items. If it is refused, no `End` follows and nothing changes.
    Begin { op: OpKind, n: usize },
    /// The node is a new root.
    Inserted(Id),
    /// A node's key fell, and its cut waits for the next deletion; `again` if it was waiting already.
    Deferred { again: bool },
    /// The node's key fell. `resumed` marks a decrease that was `Deferred` earlier.
    Decreasing { node: Id, resumed: bool },
    /// The node left `parent`, and its unordered child took its place.
    Cut { node: Id, parent: Id },
    /// The rank-decrease step ran at this node.
    Stepped(Id),
    /// Something about the node other than its links was set, outside a rank-decrease step.
    Changed(Id),
    /// The node's mark was set or cleared. An event on the move that did so follows.
    Marked { node: Id, is_marked: bool },
    /// The cut and the repairs above it are over. The loose tree has not yet joined the others.
    Detached,
    /// The key decrease is over.
    Decreased,
    /// This root, still in the root list, is about to go.
    Deleting(Id),
    /// The root is gone and the nodes on its path are roots.
    Disassembled,
    /// Two roots were matched.
    Matched { winner: Id, loser: Id },
    /// A comparison panicked. The trees are back in a root list that starts here.
    Aborted(Id),
    /// The operation is over. `first` heads its heap's root list. `heap` and `other` number the
    /// heaps, and `node` is the one acted on, which a deletion has already emptied.
    End { first: Id, node: Id, heap: u64, other: u64 },
}

/// The receiving end of [`Event`]s.
pub trait Listen<K> {
    /// If not, a heap may be emptied without the operations that would report it.
    const IS_LISTENING: bool = true;

    /// Takes one event.
    fn listen<V>(&mut self, event: Event, arena: &Arena<K, V>);

    /// Hears what analysis files call the heap, before its first operation.
    #[inline]
    fn meet(&mut self, _heap: &'static str) {}

    // The heap reports these two in very many places. As events they would bring all of `listen` into each.

    /// Hears that two keys were compared.
    #[inline]
    fn count_comparison(&mut self) {}

    /// Hears that a node or a bucket was visited.
    #[inline]
    fn count_visit(&mut self) {}
}

/// Watches a heap at work. `()` watches nothing and costs nothing; a pair of observers is one.
///
/// This trait is sealed. The `accountant` feature has the other implementations.
pub trait Observer<K>: Listen<K> {}

impl<K, O: Listen<K>> Observer<K> for O {}

impl<K> Listen<K> for () {
    const IS_LISTENING: bool = false;

    #[inline(always)]
    fn listen<V>(&mut self, _: Event, _: &Arena<K, V>) {}
}

impl<K, A: Listen<K>, B: Listen<K>> Listen<K> for (A, B) {
    #[inline(always)]
    fn listen<V>(&mut self, event: Event, arena: &Arena<K, V>) {
        self.0.listen(event, arena);
        self.1.listen(event, arena);
    }

    #[inline]
    fn meet(&mut self, heap: &'static str) {
        self.0.meet(heap);
        self.1.meet(heap);
    }

    #[inline]
    fn count_comparison(&mut self) {
        self.0.count_comparison();
        self.1.count_comparison();
    }

    #[inline]
    fn count_visit(&mut self) {
        self.0.count_visit();
        self.1.count_visit();
    }
}
