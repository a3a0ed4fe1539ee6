//! The auditor of heaps of half trees. It shares no colouring, rank or potential code with the heaps or the books.

mod definitions;
mod pairing;
mod structure;
mod transition;

use super::common::{AuditedStep, Auditor, Transition};
use super::reading::Reading;
use super::snapshot::Snapshot;
use super::specification::AuditRules;
use crate::accountant::potential::Potential;
use crate::accountant::tags::{NodeTags, Tags};
use crate::heap::event::OpKind;

impl<R: AuditRules> Auditor for R {
    fn tags(&self, snapshot: &Snapshot, node: usize, function: &Potential) -> NodeTags {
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
            label: self.labels().of(color, status),
            is_costly: self.labels().is_costly(color, status),
        }
    }

    fn structure(&self, snapshot: &Snapshot, last: OpKind) -> Vec<Reading> {
        structure::read(snapshot, self, last)
    }

    fn follow(&self, before: Snapshot, step: &AuditedStep<'_>) -> Transition {
        transition::follow(before, step, self)
    }

    fn out_of_order(
        &self,
        snapshot: &Snapshot,
        trees: &[usize],
        rival: &dyn Fn(usize) -> Option<usize>,
    ) -> Option<String> {
        self.breach_of_order(snapshot, trees, rival)
    }
}
