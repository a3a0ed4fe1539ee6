//! The heaps that show how tight the bounds of a disassembly and of a whole delete-min are.

use num_traits::Signed;

use super::{HIGHEST_WITNESS, Prover};
use crate::accountant::claims::bound::{Bound, Ratio, Term};
use crate::accountant::claims::shared::DELETE_MIN_AMORTIZED;
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;
use crate::prove::bounds::Solved;
use crate::prove::finding::{Climb, CounterexampleSearch, Finding, Nearness, Repetition};
use crate::prove::model::Repeating;
use crate::prove::walk::Walk;
use crate::prove::witnesses::{self, PositiveCycle};

/// The rank at which a family of costly delete-mins is measured. It is high enough for the family's pattern to have set in.
const MEASURED_RANK: Rank = 8;
/// The rank of the member that serves as the witness.
const WITNESS_RANK: Rank = 5;

impl Prover<'_> {
    /// The net change in potential of a disassembly.
    pub(super) fn disassembly(&self) -> Finding<'_> {
        let bounds = &self.bounds;
        let Some(solved) = &bounds.disassembly else { return self.without_bound(Walk::Disassembly) };
        let positive_cycle = PositiveCycle::steepest(Walk::Disassembly, &bounds.model, solved);
        let nearness =
            if positive_cycle.is_some() { Nearness::AtBoundAndSlope } else { Nearness::AtBoundOfItsRank };
        let on_line = |case: &TestCase| {
            let played = (self.play)(case);
            played.disassembly == solved.values.slope * i128::from(played.k) + solved.longest.length
        };
        // Of the first few ranks the highest is preferred, since a tall witness shows the slope too.
        let tall = witnesses::by_rank(Walk::Disassembly, &bounds.model, &bounds.values)
            .take(4)
            .filter(on_line)
            .last();
        let nearest =
            tall.or_else(|| witnesses::reaching(Walk::Disassembly, &bounds.model, solved).filter(on_line));
        Finding {
            cases: bounds.cases(Walk::Disassembly),
            nearest: nearest.map(|case| (case, nearness)),
            climb: positive_cycle.as_ref().and_then(|cycle| cycle.climb(solved.values.slope)),
            search: Some(self.search_along(Walk::Disassembly, positive_cycle)),
            ..Finding::default()
        }
    }

    /// The member of rank `k` in one of the model's families of costly delete-mins.
    fn costly_deletion(&self, family: usize, k: Rank) -> TestCase {
        self.bounds.model.costly_deletions(k, self.play).swap_remove(family)
    }

    /// The first family of costly delete-mins that gains this whole slope with each rank, on the real heap.
    fn family_gaining(&self, slope: Ratio) -> Option<usize> {
        let costs_at = |k: Rank| {
            let members = self.bounds.model.costly_deletions(k, self.play);
            Vec::from_iter(members.iter().map(|case| (self.play)(case).amortized))
        };
        let [low, middle, high] = [MEASURED_RANK - 2, MEASURED_RANK - 1, MEASURED_RANK].map(costs_at);
        (0..low.len())
            .find(|&family| middle[family] - low[family] == slope && high[family] - middle[family] == slope)
    }

    /// Whether a family has the very value of a bound in lg n. Only on 2^k items is that logarithm a whole number.
    fn reaches_at_powers_of_two(&self, family: usize, bound: &Bound) -> bool {
        let member = self.costly_deletion(family, MEASURED_RANK);
        let allowed = bound.of(Term::LgN) * i128::from(MEASURED_RANK) + bound.of(Term::Constant);
        bound.is_in(&[Term::LgN])
            && member.blueprint.len() == 1 << MEASURED_RANK
            && (self.play)(&member).amortized == allowed
    }

    /// The amortized cost of a whole delete-min.
    pub(super) fn delete_min(&self) -> Finding<'_> {
        let (Some(solved), Some(proved)) = (&self.bounds.delete_min, self.proved.of(DELETE_MIN_AMORTIZED))
        else {
            return self.delete_min_without_bound();
        };
        let slope = solved.values.slope;
        let steepest = self.family_gaining(slope);
        let nearness = match steepest {
            Some(family) if self.reaches_at_powers_of_two(family, &proved.bound) => {
                Nearness::AtBoundOnPowersOfTwo
            }
            Some(_) => Nearness::GainsSlope,
            None => Nearness::BelowSlope,
        };
        let climb_of = |family: usize| Climb {
            turn: vec![
                "the deleted root has one more rank, with one more turn of the witness's pattern".to_owned(),
            ],
            gain: slope,
            start: self.costly_deletion(family, MEASURED_RANK),
            next: self.costly_deletion(family, MEASURED_RANK + 1),
        };
        Finding {
            cases: self.bounds.cases(Walk::DeleteMin),
            nearest: Some((self.costly_deletion(steepest.unwrap_or(0), WITNESS_RANK), nearness)),
            // A family that gains nothing outgrows no bound.
            climb: steepest.filter(|_| slope.is_positive()).map(climb_of),
            search: Some(Box::new(move |breaks| {
                self.among_costly_deletions(breaks).or_else(|| self.along_costliest_paths(solved, breaks))
            })),
            ..Finding::default()
        }
    }

    /// Looks for a counterexample on the empty heap, and then in each family at rising ranks.
    fn among_costly_deletions(&self, breaks: &dyn Fn(&TestCase) -> bool) -> Option<TestCase> {
        let empty = TestCase { blueprint: Blueprint::default(), action: Action::plain(OpKind::DeleteMin) };
        let members = (0..=HIGHEST_WITNESS).flat_map(|k| self.bounds.model.costly_deletions(k, self.play));
        std::iter::once(empty).chain(members).find(|case| breaks(case))
    }

    /// Looks for a counterexample among the costliest paths of each rank, with the other trees that add most to them.
    fn along_costliest_paths(&self, solved: &Solved, breaks: &dyn Fn(&TestCase) -> bool) -> Option<TestCase> {
        let model = &self.bounds.model;
        let with_old_roots = |case: TestCase| {
            let highest = (self.play)(&case).k as Rank;
            model.with_old_roots(case, highest, self.play)
        };
        witnesses::by_rank(Walk::DeleteMin, model, &solved.values)
            .map(with_old_roots)
            .find(|case| breaks(case))
    }

    /// The steps that a delete-min can repeat at one rank, and that the potential does not pay for.
    fn unpaid_steps(&self) -> Vec<Repeating> {
        let is_unpaid = |step: &Repeating| self.bounds.values.sum(&step.form).is_positive();
        self.bounds.model.repeating().into_iter().filter(is_unpaid).collect()
    }

    /// Looks for a counterexample to a delete-min that the proof does not bound.
    fn search_without_bound(&self, positive_cycle: Option<PositiveCycle>) -> CounterexampleSearch<'_> {
        Box::new(move |breaks| {
            // Small counterexamples are easier to read, so the number of turns starts at 1 and doubles.
            let unpaid = self.unpaid_steps();
            let mut repeated =
                (0..8).flat_map(|power| unpaid.iter().map(move |step| (step.family)(1 << power)));
            let along_paths = || self.search_along(Walk::DeleteMin, positive_cycle.clone())(breaks);
            // With no size lemma, high ranks take few items.
            let high_ranks = (0..10).map(|power| 1 << power).filter(|_| self.proved.logarithm.is_none());
            let of_high_rank = || {
                high_ranks
                    .flat_map(|k| self.bounds.model.costly_deletions(k, self.play))
                    .find(|case| breaks(case))
            };
            repeated.find(|case| breaks(case)).or_else(along_paths).or_else(of_high_rank)
        })
    }

    /// The proof pays for the disassembly, for each match and for each delayed cut apart. One may well pay for
    /// another, so where the proof fails only a heap can show that there is no bound.
    fn delete_min_without_bound(&self) -> Finding<'_> {
        let positive_cycle = PositiveCycle::unbounded(Walk::DeleteMin, &self.bounds);
        let repetition_of = |Repeating { words, family, .. }| Repetition {
            turn: vec![words],
            case: Box::new(move |turns| Some(family(turns))),
        };
        let mut repetitions = Vec::from_iter(positive_cycle.clone().map(PositiveCycle::into_repetition));
        repetitions.extend(self.unpaid_steps().into_iter().map(repetition_of));
        let finding = Finding {
            cases: self.bounds.cases(Walk::DeleteMin),
            repetitions,
            search: Some(self.search_without_bound(positive_cycle)),
            ..Finding::default()
        };
        if self.bounds.model.heap().profile().delays_cuts {
            finding.or(self.many_delayed_cuts())
        } else {
            finding
        }
    }
}
