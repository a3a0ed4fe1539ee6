//! The phases of an operation, for those who step through it.

use super::claims::claim_checker::Check;
use super::node_tags::{NodeTags, Tags};
use crate::heap::Handle;
use crate::heap::arena::Id;

/// A moment inside an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PhaseKind {
    /// A key decrease has cut its node loose.
    Cut,
    /// One rank-decrease step has run.
    Step,
    /// A delete-min has removed the root, and made roots of the nodes that lost to it.
    Disassembly,
    /// Two roots have been matched.
    Match,
    /// The operation is over.
    End,
}

/// The state after one phase of an operation, as a change from the phase before.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Phase {
    /// What happened.
    pub kind: PhaseKind,
    /// The potential of all heaps.
    pub potential: f64,
    /// The nodes that were tagged again. All others are as before.
    pub tagged: Vec<(Handle, Tags)>,
    /// The nodes of `tagged`, as a picture needs them.
    pub(crate) nodes: Vec<PhaseNode>,
    /// The claims that applied.
    pub(crate) checks: Vec<Check>,
}

/// A node that was tagged again in a phase.
#[derive(Clone, Copy, Debug)]
pub struct PhaseNode {
    /// Its slot.
    pub node: Id,
    /// Its tags.
    pub tags: NodeTags,
    /// Its ordered and its unordered child.
    pub children: [Id; 2],
    /// Its parent.
    pub parent: Id,
}
