//! Rank rules and match orders.

use super::arena::{Id, NIL, Rank};
use super::event::{Event, Listen};
use super::forest::Forest;
use super::pass::Pass;

/// A rank rule with an order of matches: [`Type2`], [`Type1RedFirst`] or [`Type1FreshFirst`].
///
/// This trait is sealed.
pub trait Policy: Rules {}

impl<P: Rules> Policy for P {}

/// The points at which the paper's heaps differ. The defaults are those of Section 3.
pub trait Rules: Clone {
    /// A heap's key decreases that wait for its next deletion.
    type Pending: Clone + Default;

    /// The rank of a non-root whose children have these ranks.
    fn rank(&self, ord: Rank, unord: Rank) -> Rank;

    /// Runs the matches of a delete-min. The disassembly's trees wait first, in order.
    #[inline(always)]
    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        pass.pair_waiting();
    }

    /// Joins two root lists, of which `first`'s has the lesser key. Returns the first root.
    #[inline(always)]
    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, first: Id, other: Id) -> Id {
        forest.splice(first, other);
        first
    }

    /// Takes the path below `root` apart; see [`Forest::disassemble`].
    #[inline(always)]
    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        forest.disassemble(root, rest)
    }

    /// Cuts a non-root loose and restores the rank rule above it. `_leaving` is set by a delete.
    #[inline(always)]
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id, _leaving: bool) {
        let parent = forest.cut(node);
        forest.emit(Event::Cut { node, parent });
        self.repair(forest, parent);
    }

    /// Runs rank-decrease steps from `node` up until one stops.
    #[inline(always)]
    fn repair<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, mut node: Id) {
        while node != NIL {
            node = forest.step(node, |ord, unord| self.rank(ord, unord));
        }
    }

    /// Offers to put off the cut of a non-root whose key fell. Returns whether it was put off.
    #[inline(always)]
    fn defer<K: Ord, V, O: Listen<K>>(&self, _: &mut Forest<K, V, O>, _: &mut Self::Pending, _: Id) -> bool {
        false
    }

    /// Takes the next node whose cut was put off.
    #[inline(always)]
    fn resume<K, V, O>(_: &mut Forest<K, V, O>, _: &mut Self::Pending) -> Option<Id> {
        None
    }

    /// Moves the second heap's waiting key decreases to the first.
    #[inline(always)]
    fn meld_pending<K: Ord, V, O: Listen<K>>(
        _: &mut Forest<K, V, O>,
        _: &mut Self::Pending,
        _: Self::Pending,
    ) {
    }

    /// The least of the nodes whose cut waits, or `NIL`.
    #[inline(always)]
    fn least_pending(_: &Self::Pending) -> Id {
        NIL
    }
}

/// The type-1 rule: rank differences are 1 and 1, or 0 and at least 1.
#[inline(always)]
pub fn type1_rank(ord: Rank, unord: Rank) -> Rank {
    ord.max(unord) + Rank::from(ord == unord)
}

/// The type-2 rule: rank differences are 1 and 1, 1 and 2, or 0 and at least 2.
#[inline(always)]
pub fn type2_rank(ord: Rank, unord: Rank) -> Rank {
    ord.max(unord) + Rank::from((ord - unord).abs() <= 1)
}

/// The type-2 rank rule, which needs no particular order of matches. It is the default: its
/// constants are the smallest.
#[derive(Clone, Copy, Debug, Default)]
pub struct Type2;

impl Rules for Type2 {
    type Pending = ();

    #[inline(always)]
    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        type2_rank(ord, unord)
    }
}

/// The type-1 rank rule; a delete-min matches half trees with red roots first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Type1RedFirst;

impl Rules for Type1RedFirst {
    type Pending = ();

    #[inline(always)]
    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        type1_rank(ord, unord)
    }

    #[inline(always)]
    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        pass.pair_preferring(|forest, root| {
            let child = forest.arena[root].ord;
            child != NIL && !forest.arena.is_one_one(child)
        });
    }
}

/// The type-1 rank rule; a delete-min matches the half trees from its disassembly first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Type1FreshFirst;

impl Rules for Type1FreshFirst {
    type Pending = ();

    #[inline(always)]
    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        type1_rank(ord, unord)
    }
}
