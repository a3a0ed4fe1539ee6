//! The auditor of heaps of half trees. It shares no colouring, rank or potential code with the heaps or the books.

mod definitions;
mod pairing;
mod structure;
mod transition;

use super::common::{AuditedStep, Transition};
use super::reading::Reading;
use super::snapshot::Snapshot;
use super::specification::Specification;
use crate::accountant::node_tags::{Labels, NodeTags, Tags};
use crate::accountant::potential::Potential;
use crate::heap::event::OpKind;

/// The auditor of one heap of half trees.
#[derive(Clone, Copy)]
pub struct HalfTreeAuditor<'a> {
    /// What it holds the heap to.
    pub rules: &'a dyn Specification,
    /// Which of a node's tags the heap's analysis uses.
    pub labels: Labels,
    /// Whether the heap plays matches outside a deletion.
    pub matches_on_meld: bool,
}

impl HalfTreeAuditor<'_> {
    /// The tags of a live node.
    pub fn tags(&self, snapshot: &Snapshot, node: usize, function: &Potential) -> NodeTags {
        let color = snapshot.color(node);
        let status = snapshot.status(node);
        let units = snapshot.potential_of(node, function);
        let rank = snapshot.rank(Some(node)) as i32;
        NodeTags {
            tags: Tags {
                color,
                status,
                fresh: snapshot.fresh[node],
                marked: false,
                rank,
                potential: function.rough(units),
            },
            units,
            is_root: snapshot.parent[node].is_none(),
            labels: self.labels,
            label: self.labels.of(color, status),
            is_costly: self.labels.is_costly(color, status),
        }
    }

    /// What can be checked on one snapshot alone.
    pub fn structure(&self, snapshot: &Snapshot, last: OpKind) -> Vec<Reading> {
        structure::read(snapshot, self.rules, last)
    }

    /// Does an operation by hand, and compares the result with the later snapshot.
    pub fn follow(&self, before: Snapshot, step: &AuditedStep<'_>) -> Transition {
        transition::follow(before, step, self.rules, self.matches_on_meld)
    }
}
