//! The heaps that show how tight the bound of a key decrease is, whether its cut is made at once or delayed.

use super::Prover;
use super::cases::{as_delete, as_resumed, on_a_path, side_by_side};
use crate::check::forests::test_case::TestCase;
use crate::heap::event::OpKind;
use crate::prove::finding::{Finding, Nearness, Repetition};
use crate::prove::walk::Walk;
use crate::prove::witnesses;

impl Prover<'_> {
    /// A key decrease whose cut is made at once.
    pub(super) fn cut(&self) -> Finding<'_> {
        let bounds = &self.bounds;
        let Some(solved) = &bounds.decrease else { return self.without_bound(Walk::Decrease) };
        // A walk is the witness only if it costs more than a key decrease at a root.
        let nearest = if solved.longest.length > bounds.decrease_at_root() {
            witnesses::reaching(Walk::Decrease, &bounds.model, solved).map(|case| (case, Nearness::AtBound))
        } else {
            on_a_path(OpKind::DecreaseKey, 0).nearest
        };
        Finding { cases: bounds.cases(Walk::Decrease), nearest, ..Finding::default() }
    }

    /// A key decrease as the heap runs it. A delayed one only sets potential aside, but the one in a delete is
    /// never delayed.
    pub(super) fn decrease(&self) -> Finding<'_> {
        if !self.bounds.model.heap().profile().delays_cuts {
            return self.cut();
        }
        let delayed = on_a_path(OpKind::DecreaseKey, 1);
        let in_delete = self.cut().with_each_case(as_delete);
        let cost_of_delay = delayed.nearest.as_ref().map(|(case, _)| (self.play)(case).amortized);
        let is_delay_dearer = self.bounds.decrease_constant().is_some_and(|cut| cost_of_delay >= Some(cut));
        if is_delay_dearer { delayed.or(in_delete) } else { in_delete.or(delayed) }
    }

    /// The heaps of a key decrease, for a measure that has a delete-min in it too. That may take back what a cycle
    /// gains in the graph, so only a gain that is measured at several sizes counts.
    pub(super) fn cut_as_part_of(&self, change: fn(TestCase) -> TestCase) -> Finding<'_> {
        Finding { climb: None, ..self.cut().with_each_case(change) }
    }

    /// A delete-min that carries out one long delayed cut, or the costliest one in many trees.
    pub(super) fn many_delayed_cuts(&self) -> Finding<'_> {
        let mut finding = self.cut_as_part_of(as_resumed);
        if let Some((costliest, _)) = &finding.nearest {
            let forest = costliest.blueprint.clone();
            finding.repetitions.push(Repetition {
                turn: vec![
                    "one more tree has a delayed cut that costs more than was set aside for it".to_owned(),
                ],
                case: Box::new(move |turns| Some(side_by_side(&forest, turns))),
            });
        }
        finding
    }
}
