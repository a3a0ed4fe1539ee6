//! One operation on one forest: the form in which searches and proofs find things.

use compact_str::format_compact;

use super::blueprint::Blueprint;
use crate::error::{Error, Result};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::OpKind;
use crate::trace::{MAIN, Name, Op, Sink};

/// The seeded generator of all random choices. Its stream is the same on every platform.
pub type Random = rand_pcg::Pcg64Mcg;

/// What a family knows of the forests that its heaps can have.
pub trait Forests {
    /// The rank of a non-root whose children have these ranks, if those decide it.
    #[cfg(feature = "cli")]
    fn rank_from_children(&self, ord: Rank, unord: Rank) -> Option<Rank>;

    /// Fills `ranks` with the rank of each node of a blueprint, after a -1 for the missing node.
    fn fill_ranks(&self, blueprint: &Blueprint, ranks: &mut Vec<Rank>);

    /// Whether operations can lead to this forest.
    fn is_possible(&self, blueprint: &Blueprint) -> bool;

    /// Every forest of this shape that operations can lead to. There are several if its nodes can be marked.
    #[cfg(feature = "cli")]
    fn states_of(&self, shape: Blueprint) -> Vec<Blueprint> {
        Vec::from_iter(self.is_possible(&shape).then_some(shape))
    }

    /// Streams a trace that leaves exactly this forest in `main`, with its roots in order. A node's item
    /// is called [`item_name`]. The keys must differ between each node and the one that it lost to.
    /// If there are several trees, the trace ends by melding the second into a heap of all the others.
    fn build(&self, blueprint: &Blueprint, sink: Sink<'_>) -> Result<()>;

    /// A small random forest, rich in the cases that random operations seldom reach.
    fn random(&self, random: &mut Random) -> Blueprint;

    /// The test case that some bytes stand for, for the fuzzer. Most changes of a byte should be local.
    fn test_case_from(&self, bytes: &[u8]) -> TestCase;

    /// Calls `visit` with whatever an exhaustive search must try on this shape beyond each operation on the
    /// blueprint as it is, such as the orders of keys that make a delete-min end with another potential.
    #[cfg(feature = "cli")]
    fn for_each_variation(&self, blueprint: Blueprint, visit: &mut dyn FnMut(&Blueprint, Action));
}

/// The item that a built trace puts in a blueprint's node.
pub fn item_name(id: Id) -> Name {
    format_compact!("i{id}")
}

/// Runs one pass of matches in a heap: inserts an item with this key, less than all others, and deletes it.
pub fn run_matches(heap: &Name, key: i64, sink: Sink<'_>) -> Result<()> {
    sink(Op::Insert { item: Name::const_new("z"), key: key.into(), heap: heap.clone() })?;
    sink(Op::DeleteMin { heap: heap.clone() })
}

/// An operation on a blueprint's heap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Action {
    /// Which one. A meld takes the second root into a heap of all the others.
    pub op: OpKind,
    /// The node of a key decrease or a delete; otherwise `NIL`.
    /// For the books, which fill it in.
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

impl Blueprint {
    /// The rank of each node, after a -1 for the missing node.
    pub fn ranks(&self, forests: &dyn Forests) -> Vec<Rank> {
        let mut ranks = Vec::new();
        forests.fill_ranks(self, &mut ranks);
        ranks
    }
}

impl TestCase {
    /// A delete-min on a forest, which is given keys.
    #[cfg(feature = "cli")]
    pub fn delete_min(blueprint: Blueprint) -> Self {
        Self { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
    }

    /// Streams the trace that builds the forest and ends with the operation.
    pub fn emit(&self, forests: &dyn Forests, sink: Sink<'_>) -> Result<()> {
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
    pub fn trace(&self, forests: &dyn Forests, limit: usize) -> Option<Vec<Op>> {
        let mut ops = Vec::new();
        let mut keep = |op| {
            ops.push(op);
            if ops.len() > limit { Err(Error::stop()) } else { Ok(()) }
        };
        self.emit(forests, &mut keep).ok().map(|()| without_heaps_of_one(&ops))
    }
}

/// The same trace with each item that is melded in from a heap of its own inserted directly, which puts it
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
