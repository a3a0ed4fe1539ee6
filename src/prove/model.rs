//! What the prover needs to know of a heap.

use std::sync::Arc;

use super::certificate::{Neighbourhood, ProvedHeap};
use super::finding::Play;
use super::form::{Form, Symbol};
use super::walk::{State, Step, Walk, WalkMove};
use crate::accountant::claims::measure::Measure;
use crate::accountant::shape::Subtree;
use crate::check::forests::test_case::TestCase;
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;

/// A heap's states and moves. Nothing here is trusted: the checker confirms each bound that is found with it, and
/// the real heap each counterexample.
pub trait ProofModel: Send + Sync {
    /// The heap.
    fn heap(&self) -> Heap;

    /// What a certificate calls it.
    fn subject(&self) -> ProvedHeap;

    /// A shape for each sort of node that can have a weight of its own, with what a certificate calls it.
    fn shapes(&self) -> Vec<(u8, Neighbourhood)>;

    /// The subtrees that [`Self::moves`] draws on, up to rank `top`.
    fn material(&self, top: Rank) -> Vec<Subtree>;

    /// Every move from a state, or from the start, with other subtrees taken from `material`.
    fn moves(&self, walk: Walk, from: Option<State>, material: &[Subtree]) -> Vec<WalkMove>;

    /// The smallest tree along which a walk takes these steps, with the operation that takes them.
    /// `None` if it would have more than about `limit` nodes.
    fn test_case(&self, steps: &[Step], limit: usize) -> Option<TestCase>;

    /// A phrase for each step of a walk, from its start.
    fn describe(&self, steps: &[Step]) -> Vec<String>;

    /// Every case of an insert or a meld, with its cost and change in potential.
    fn joins(&self, op: OpKind) -> Vec<Case>;

    /// A match that an insert or a meld can play at each rank, if there is one. Its family goes by the highest rank.
    fn carry(&self, _op: OpKind) -> Option<Repeating> {
        None
    }

    /// The cases of a measure of single matches, with their changes in potential.
    fn matches(&self, _measure: Measure) -> Vec<Case> {
        Vec::new()
    }

    /// What one delete-min can have any number of beside its walk. Each must pay for itself.
    fn repeating(&self) -> Vec<Repeating> {
        Vec::new()
    }

    /// What the charges and the slope of a delete-min must cover. Charge 0 may be made from the other two.
    fn charged(&self) -> Vec<Charged>;

    /// The names of the three charges.
    fn charge_names(&self) -> [&'static str; 3] {
        ["charge per rank (any)", "charge per rank (1,1)", "charge per rank (other)"]
    }

    /// Member `k` of each family of costly delete-mins. A family repeats one pattern for each rank. If the heap has a
    /// size lemma, the family's size is a constant times the least for its rank.
    fn costly_deletions(&self, k: Rank, play: Play<'_>) -> Vec<TestCase>;

    /// Adds to a delete-min the other trees, up to a rank, that make it costliest.
    fn with_old_roots(&self, case: TestCase, _highest: Rank, _play: Play<'_>) -> TestCase {
        case
    }

    /// A delete-min on the thinnest tree of a rank, if the heap has a size lemma.
    fn thinnest(&self, rank: Rank) -> Option<TestCase>;
}

/// Any heap's model.
pub type SharedModel = Arc<dyn ProofModel>;

/// One of finitely many cases.
pub struct Case {
    /// What it adds.
    pub form: Form,
    /// A heap on which it arises, if a test case can say so.
    pub witness: Option<TestCase>,
}

/// Something that an operation can do again and again.
pub struct Repeating {
    /// What one turn adds.
    pub form: Form,
    /// One turn, in words.
    pub words: String,
    /// Whether real operations repeat just this, so that any proof must pay for it.
    pub is_real: bool,
    /// The case with so many turns.
    pub family: Box<dyn Fn(usize) -> TestCase>,
}

/// Something that a charge or the slope must cover.
pub struct Charged {
    /// What it adds.
    pub form: Form,
    /// The charge, or the slope.
    pub at_most: Symbol,
    /// When it happens, in words.
    pub words: String,
}

impl Charged {
    /// The demand that these terms be at most a charge or the slope.
    pub fn new(terms: impl IntoIterator<Item = (Symbol, i32)>, at_most: Symbol, words: &str) -> Self {
        Self { form: Form::from_iter(terms), at_most, words: words.to_owned() }
    }

    /// The demand that the slope cover the charge for each rank, in a proof that counts the ranks that are in use.
    /// Trees of t different ranks, with the deleted item, have as many items as a tree of rank t. So t is at most
    /// the logarithm, like the deleted root's rank.
    pub fn each_rank_in_use() -> Self {
        Self::new([(Symbol::Charge(0), 1)], Symbol::Slope, "a delete-min that leaves a tree of each rank")
    }
}
