//! Rank rules and match orders.

use super::arena::{Id, NIL, Rank};
use super::delayed::DelayedCuts;
use super::event::Listen;
use super::forest::Forest;
use super::pass::Pass;

/// A rank rule with an order of matches: [`Type2`], [`Type2Multipass`],
/// [`Type2OneTree`](super::Type2OneTree), [`Type1RedFirst`] or [`Type1FreshFirst`].
///
/// This trait is sealed.
pub trait Policy: Rules {}

impl<P: Rules> Policy for P {}

/// The points at which the paper's heaps differ. The defaults are those of Section 3.
pub trait Rules: Clone {
    /// A heap's key decreases that wait for its next deletion.
    type Pending: DelayedCuts;

    /// What analysis files call its heap, if it is one of the library's policies. A short name could clash with
    /// a constant of a user's own trait, in code that is generic over a policy.
    const NAME_IN_ANALYSIS_FILES: Option<&'static str> = None;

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

    /// Whether a non-root whose key has just fallen is cut loose.
    #[inline]
    fn needs_cut<K: Ord, V, O: Listen<K>>(&self, _forest: &mut Forest<K, V, O>, _node: Id) -> bool {
        true
    }

    /// Cuts a non-root loose, as a root list of its own, and restores the ranks above it.
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id);

    /// Sets up what it keeps beside the links, for trees that were planted whole.
    fn take_over<K: Ord, V, O: Listen<K>>(&self, _forest: &mut Forest<K, V, O>) {}

    /// Whether the cut of a key decrease waits in `Pending` for the next deletion.
    #[inline]
    fn delays_cuts(&self) -> bool {
        false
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

/// The type-2 rank rule, which needs no particular order of matches. It is the default, as the simplest of
/// the paper's heaps. [`Type2Multipass`] is mostly faster, and [`Type2OneTree`](super::Type2OneTree) compares less.
#[derive(Clone, Copy, Debug, Default)]
pub struct Type2;

impl Rules for Type2 {
    type Pending = ();
    const NAME_IN_ANALYSIS_FILES: Option<&'static str> = Some("type2");

    #[inline(always)]
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.cut_and_repair(node, type2_rank);
    }
}

/// The type-2 rank rule; a delete-min goes on matching until all ranks differ. It has the bounds of
/// [`Type2`], and is the fastest policy on most workloads.
///
/// ```
/// let mut heap = rpcheck::RpHeap::with_policy(rpcheck::Type2Multipass);
/// heap.extend([(2, 'b'), (1, 'a')]);
/// assert_eq!(heap.pop(), Some((1, 'a')));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Type2Multipass;

impl Rules for Type2Multipass {
    type Pending = ();
    const NAME_IN_ANALYSIS_FILES: Option<&'static str> = Some("type2-multipass");

    #[inline(always)]
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.cut_and_repair(node, type2_rank);
    }

    #[inline(always)]
    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        pass.play_until_ranks_differ();
    }
}

/// The type-1 rank rule; a delete-min matches half trees with red roots first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Type1RedFirst;

impl Rules for Type1RedFirst {
    type Pending = ();
    const NAME_IN_ANALYSIS_FILES: Option<&'static str> = Some("type1-red-first");

    #[inline(always)]
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.cut_and_repair(node, type1_rank);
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
    const NAME_IN_ANALYSIS_FILES: Option<&'static str> = Some("type1-fresh-first");

    #[inline(always)]
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.cut_and_repair(node, type1_rank);
    }
}
