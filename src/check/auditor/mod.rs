//! The second opinion: structure, tags and potential recomputed from plain snapshots.
//!
//! The auditor is slow and literal on purpose. It shares no colouring, rank or potential code with the heaps or
//! their books.

pub mod binomial;
pub mod by_hand;
pub mod common;
pub mod fibonacci;
pub mod half_trees;
pub mod one_tree;
pub mod rank_pairing;
pub mod reading;
pub mod simpler;
pub mod snapshot;
pub mod specification;
pub mod tournament;

use common::{AuditedStep, Transition};
use fibonacci::FibonacciAuditor;
use half_trees::HalfTreeAuditor;
use reading::Reading;
use snapshot::{Snapshot, SnapshotNode};
use specification::Specification;

use crate::accountant::node_tags::{Labels, NodeTags};
use crate::accountant::potential::Potential;
use crate::error::Result;
use crate::heap::Type2OneTree;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;

/// The auditor of any heap.
#[derive(Clone, Copy)]
pub enum Auditor<'a> {
    /// The auditor of a heap of half trees.
    HalfTrees(HalfTreeAuditor<'a>),
    /// The auditor of a Fibonacci heap.
    Fibonacci(FibonacciAuditor),
}

impl Heap {
    /// Its auditor.
    pub fn auditor(&self) -> Auditor<'_> {
        let (rules, labels): (&dyn Specification, _) = match self {
            Self::RankPairing(heap) if heap.rule.is_relaxed() => (heap, Labels::Statuses),
            Self::RankPairing(heap) => (heap, Labels::Colors),
            Self::OneTree => (&Type2OneTree, Labels::None),
            Self::Tournament(heap) => (heap, Labels::None),
            Self::Binomial(heap) => (heap, Labels::None),
            Self::Simpler(heap) => (heap, Labels::None),
            Self::Fibonacci(heap) => return Auditor::Fibonacci(FibonacciAuditor(*heap)),
        };
        Auditor::HalfTrees(HalfTreeAuditor { rules, labels, matches_on_meld: self.profile().matches_on_meld })
    }
}

impl<'a> Auditor<'a> {
    /// The rules that it holds a heap of half trees to.
    pub fn specification(self) -> Option<&'a dyn Specification> {
        match self {
            Self::HalfTrees(auditor) => Some(auditor.rules),
            Self::Fibonacci(_) => None,
        }
    }

    /// Refuses nodes that lack a field which it reads.
    pub fn require_fields(self, nodes: &[SnapshotNode]) -> Result<()> {
        match self {
            Self::HalfTrees(_) => Ok(()),
            Self::Fibonacci(auditor) => auditor.require_marks(nodes),
        }
    }

    /// Whether nodes with these fields could be those of its heap.
    pub fn suits(self, nodes: &[SnapshotNode]) -> bool {
        match self {
            Self::HalfTrees(_) => true,
            Self::Fibonacci(auditor) => auditor.suits(nodes),
        }
    }

    /// The tags of a live node.
    pub fn tags(self, snapshot: &Snapshot, node: usize, function: &Potential) -> NodeTags {
        match self {
            Self::HalfTrees(auditor) => auditor.tags(snapshot, node, function),
            Self::Fibonacci(auditor) => auditor.tags(snapshot, node, function),
        }
    }

    /// The potential of a whole snapshot, in units.
    pub fn potential(self, snapshot: &Snapshot, function: &Potential) -> i64 {
        snapshot.live().map(|node| self.tags(snapshot, node, function).units).sum()
    }

    /// What can be checked on one snapshot alone. `last` is the operation that led to it.
    pub fn structure(self, snapshot: &Snapshot, last: OpKind) -> Vec<Reading> {
        match self {
            Self::HalfTrees(auditor) => auditor.structure(snapshot, last),
            Self::Fibonacci(auditor) => auditor.structure(snapshot, last),
        }
    }

    /// Does a legal operation by hand on the snapshot from before it, and compares that with the one after.
    pub fn follow(self, before: Snapshot, step: &AuditedStep<'_>) -> Transition {
        match self {
            Self::HalfTrees(auditor) => auditor.follow(before, step),
            Self::Fibonacci(auditor) => auditor.follow(before, step),
        }
    }
}
