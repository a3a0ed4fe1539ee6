//! The phases of an operation, for those who step through it.

use std::collections::HashSet;

use super::Accountant;
use super::claims::judge::Check;
use super::tags::{NodeTags, Tags};
use crate::heap::Handle;
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::event::Event;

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
    /// The same nodes, as a picture needs them.
    pub(crate) nodes: Vec<PhaseNode>,
    /// The claims that applied.
    pub(crate) checks: Vec<Check>,
}

/// A node that was tagged again in a phase.
#[derive(Clone, Copy, Debug)]
pub struct PhaseNode {
    /// Its slot.
    /// For the books, which fill it in.
    pub node: Id,
    /// Its tags.
    /// For the books, which fill it in.
    pub tags: NodeTags,
    /// Its ordered and its unordered child.
    pub children: [Id; 2],
    /// Its parent.
    pub parent: Id,
}

impl Accountant {
    /// If the event ends a phase, gives the nodes that were tagged again in it to the log and to the list of phases.
    #[cold]
    pub(super) fn hand_over_phase<K, V>(&mut self, arena: &Arena<K, V>, event: Event) {
        let kind = match event {
            Event::Cut { .. } => PhaseKind::Cut,
            Event::Stepped(_) => PhaseKind::Step,
            Event::Disassembled => PhaseKind::Disassembly,
            Event::Matched { .. } => PhaseKind::Match,
            Event::End { .. } => PhaseKind::End,
            _ => return,
        };
        // A node's first entry has its tags from before the phase.
        let mut touched = self.account.touched.replace(Vec::new()).unwrap_or_default();
        let mut seen = HashSet::new();
        touched.retain(|&(node, _)| seen.insert(node));
        if self.log.is_open() {
            self.log_phase(event, &touched);
        }
        if self.phases.is_none() {
            return;
        }
        let nodes = Vec::from_iter(touched.iter().map(|&(node, _)| {
            let links = arena[node];
            let unord = if links.parent == NIL { NIL } else { links.unord };
            PhaseNode { node, tags: self.tags_of(node), children: [links.ord, unord], parent: links.parent }
        }));
        let tagged = nodes.iter().map(|changed| (arena.handle(changed.node), changed.tags.tags)).collect();
        let phase = Phase {
            kind,
            potential: self.potential(),
            tagged,
            nodes,
            checks: self.account.judge.take_checks(),
        };
        self.phases.get_or_insert_default().push(phase);
    }
}
