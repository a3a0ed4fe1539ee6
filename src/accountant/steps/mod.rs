//! The steps of each proof about half trees, and what the books tell a proof so that it can measure them.

pub mod binomial;
pub mod half_trees;
pub mod one_tree;
pub mod rank_pairing;
pub mod rank_set;
pub mod simpler;
pub mod tournament;

use std::panic::RefUnwindSafe;

use super::claims::claim_checker::ClaimChecker;
use super::claims::measure::Measure;
use super::node_tags::Labels;
use super::potential::Potential;
use super::shape::Shape;
use super::tag_store::{Change, Tag, TagStore};
use crate::heap::arena::{Id, Rank};
use crate::heap::variants::rule::Ranking;
use rank_set::RankSet;

/// How the books of one heap of half trees are kept.
#[derive(Clone, Copy)]
pub struct Bookkeeping {
    /// What its ranks must obey.
    pub ranking: Ranking,
    /// The proofs whose steps can be checked on it.
    pub proofs: &'static [&'static dyn ProofSteps],
    /// The measures that its claims can be about, beyond the shared ones.
    pub measures: &'static [&'static [Measure]],
    /// Which of a node's tags its analysis uses.
    pub labels: Labels,
}

/// Values of measures.
pub type Values = Vec<(Measure, i64)>;

/// The steps of one proof. A proof keeps no state: it gets a record of what happened, and hands values to the claim checker.
pub trait ProofSteps: Sync + RefUnwindSafe {
    /// Its measures. If no claim is about any of them, it is not called.
    fn measures(&self) -> &'static [Measure];

    /// The values for one node that a disassembly makes a root. They may depend only on its shapes and its
    /// gain, as they are worked out once for each shape.
    fn new_root(&self, _node: Change) -> Values {
        Vec::new()
    }

    /// Measures a whole disassembly, given its new roots from the top of the path down.
    fn disassembly(&self, _path: &[Change], _function: &Potential, _judge: &mut ClaimChecker) {}

    /// The values for one match. Those of a fair one are worked out once for each pair of shapes.
    fn one_match(&self, _winner: Change, _loser: Change) -> Values {
        Vec::new()
    }

    /// Whether [`Self::operation`] must hear of a fair match with a root of this shape, or of such a root
    /// that is left over. Most roots are of no interest, and it is faster not to list them.
    fn heeds_root(&self, _root: Shape) -> bool {
        true
    }

    /// Measures an operation that is over. A key decrease counts as one only if it has played matches.
    fn operation(&self, _operation: &Operation<'_>, _judge: &mut ClaimChecker) {}

    /// Measures a key decrease below a root.
    fn key_decrease(&self, _decrease: &KeyDecrease<'_>, _judge: &mut ClaimChecker) {}
}

/// The two roots of a match.
#[derive(Clone, Copy)]
pub struct Match {
    /// The winner's tag before.
    pub winner: Tag,
    /// The loser's tag before.
    pub loser: Tag,
    /// The winner's tag after.
    pub winner_after: Tag,
    /// The loser's tag after.
    pub loser_after: Tag,
}

/// An operation that is over.
pub struct Operation<'a> {
    /// The roots that its disassembly made, from the top of the path down.
    pub new_roots: &'a [Change],
    /// Its matches, in order. Fair ones between roots that no proof heeds may be missing.
    pub matches: &'a [Match],
    /// What else there is to say, if it deleted an item.
    pub deletion: Option<FinishedDeletion<'a>>,
    /// Whether any node has ever been cut.
    pub any_cut: bool,
}

/// A node that a disassembly is about to make a root.
#[derive(Clone, Copy)]
pub struct OnPath {
    /// The node.
    pub node: Id,
    /// Its tag as a non-root.
    pub old: Tag,
}

/// A delete-min that is over. Its ranks fit a [`RankSet`].
pub struct FinishedDeletion<'a> {
    /// The trees after the disassembly.
    pub h: i64,
    /// The ranks that an odd number of them had.
    pub odd_ranks: RankSet,
    /// The roots that it leaves, with the tags that they had before the fresh ones went stale. Those that no
    /// proof heeds may be missing.
    pub roots: &'a [Tag],
    /// The nodes that the disassembly made roots.
    pub path: &'a [OnPath],
    /// The present tags of all nodes.
    pub tags: &'a TagStore,
}

impl FinishedDeletion<'_> {
    /// The present tags of the nodes that the disassembly made roots.
    pub fn path_now(&self) -> impl Iterator<Item = Tag> + '_ {
        self.path.iter().map(|on_path| self.tags.get(on_path.node))
    }
}

/// A node on the path of a key decrease: x, whose key fell, or one of its ancestors.
#[derive(Clone, Copy)]
pub struct PathNode {
    /// The node.
    pub node: Id,
    /// Its tag from before the cut.
    pub old: Tag,
    /// Whether the path comes up to it through its ordered child.
    pub is_above_ordered: bool,
}

/// A key decrease below a root, once it is over.
pub struct KeyDecrease<'a> {
    /// x, and then its ancestors from its old parent up, as far as a change can show. So the node at
    /// index i is where step number i ran, if there were that many.
    pub path: &'a [PathNode],
    /// The runs of the rank-decrease step.
    pub steps: i64,
    /// The unordered child of x, which took its place.
    pub heir: Id,
    /// The present tags of all nodes.
    pub tags: &'a TagStore,
    /// The potential function.
    pub function: &'a Potential,
}

impl KeyDecrease<'_> {
    /// What the whole key decrease did to the node at `path[index]`.
    #[inline]
    pub fn change(&self, index: usize) -> Change {
        Change::between(self.function, self.path[index].old, self.tags.get(self.path[index].node))
    }

    /// How far the subtree at `path[index]` fell in rank. At x, that is from x to the child that took its place.
    #[inline]
    pub fn fall(&self, index: usize) -> Rank {
        let now = if index == 0 { self.heir } else { self.path[index].node };
        self.path[index].old.rank() - self.tags.get(now).rank()
    }

    /// The steps that ran above `path[index]`. It is negative for a node that the steps did not reach.
    #[inline]
    pub fn steps_after(&self, index: usize) -> i64 {
        self.steps - index as i64
    }
}
