//! For each measure, the heaps that show how tight its bound is, or that it has none.
//!
//! [`Prover::find`] picks the method for a measure. This file has the measures with finitely many cases. Those that
//! walk up a tree are in `decrease.rs` and `deletion.rs`.

mod cases;
mod decrease;
mod deletion;

use num_traits::Signed;

use super::bounds::Bounds;
use super::checker::Proved;
use super::finding::{Climb, CounterexampleSearch, Finding, Nearness, Play};
use super::form::Form;
use super::model::{Case, Repeating};
use super::walk::Walk;
use super::witnesses::{self, PositiveCycle};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::*;
use crate::accountant::steps::half_trees::COMPARISONS;
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;
use cases::{as_delete, as_resumed, on_a_path};

/// The ranks up to which families are built and run.
const HIGHEST_WITNESS: Rank = 12;

/// The bounds of one analysis, with the real heap to try their witnesses on.
pub struct Prover<'a> {
    /// Runs a test case under the analysis.
    pub play: Play<'a>,
    /// The bounds as they were found.
    pub bounds: Bounds,
    /// What the checker has made of those bounds.
    pub proved: Proved,
}

impl Prover<'_> {
    /// A measure with finitely many cases. `part` picks out of each case's sum what the measure counts.
    fn of_cases(&self, cases: Vec<Case>, part: fn(&Form) -> Form) -> Finding<'_> {
        let value = |case: &Case| self.bounds.values.sum(&part(&case.form));
        let most = cases.iter().map(value).max();
        let nearest =
            cases.iter().filter(|case| Some(value(case)) == most).find_map(|case| case.witness.clone());
        Finding {
            cases: cases.len() as u64,
            nearest: nearest.map(|case| (case, Nearness::AtBound)),
            search: Some(Box::new(move |breaks| {
                cases.iter().filter_map(|case| case.witness.clone()).find(|case| breaks(case))
            })),
            ..Finding::default()
        }
    }

    /// An insert or a meld. If it can play a match at each rank and those gain, its bound has a slope.
    fn join(&self, op: OpKind, part: fn(&Form) -> Form) -> Finding<'_> {
        let finite = self.of_cases(self.bounds.model.joins(op), part);
        let Some(Repeating { form, words, family, .. }) = self.bounds.model.carry(op) else { return finite };
        let gain = self.bounds.values.sum(&part(&form));
        let mut carrying = Finding { cases: 1, ..Finding::default() };
        if gain.is_positive() {
            carrying.nearest = Some((family(4), Nearness::GainsSlope));
            carrying.climb = Some(Climb { turn: vec![words], gain, start: family(8), next: family(9) });
        }
        carrying.search = Some(Box::new(move |breaks| {
            (1..=HIGHEST_WITNESS as usize).map(&family).find(|case| breaks(case))
        }));
        if gain.is_positive() { carrying.or(finite) } else { finite.or(carrying) }
    }

    /// Tries the costliest walk at each rank, and then more and more turns of a cycle.
    fn search_along(&self, walk: Walk, positive_cycle: Option<PositiveCycle>) -> CounterexampleSearch<'_> {
        Box::new(move |breaks| {
            let climbs = witnesses::by_rank(walk, &self.bounds.model, &self.bounds.values);
            climbs.chain(positive_cycle.iter().flat_map(PositiveCycle::cases)).find(|case| breaks(case))
        })
    }

    /// A walk with a positive cycle. The walk's length is the measure itself, so a real cycle has no bound.
    fn without_bound(&self, walk: Walk) -> Finding<'_> {
        let positive_cycle = PositiveCycle::unbounded(walk, &self.bounds);
        Finding {
            cases: self.bounds.cases(walk),
            climb: positive_cycle.as_ref().and_then(|cycle| cycle.climb(cycle.gain(&self.bounds.values))),
            repetitions: positive_cycle.clone().map(PositiveCycle::into_repetition).into_iter().collect(),
            search: Some(self.search_along(walk, positive_cycle)),
            ..Finding::default()
        }
    }

    /// A delete is a key decrease and then a delete-min. Their heaps, with a delete as the operation, are tried as
    /// counterexamples.
    fn delete(&self) -> Finding<'_> {
        let nothing = Finding { cases: 1, ..Finding::default() };
        nothing.or(self.cut_as_part_of(as_delete)).or(self.delete_min().with_each_case(as_delete))
    }

    /// What follows from the size lemma, with a thinnest tree as its witness.
    fn by_size_lemma(&self, nearness: Nearness) -> Finding<'_> {
        Finding {
            cases: 1,
            nearest: self.bounds.model.thinnest(4).map(|case| (case, nearness)),
            ..Finding::default()
        }
    }

    /// The heaps for a measure, or `None` if the proof does not cover that measure.
    pub fn find(&self, measure: Measure) -> Option<Finding<'_>> {
        self.of_walk(measure).or_else(|| self.proved.of(measure).map(|_| self.of_bounded(measure)))
    }

    /// The heaps for a measure that adds up a walk, if this heap has it. Such a measure can turn out to have no bound.
    fn of_walk(&self, measure: Measure) -> Option<Finding<'_>> {
        let profile = self.bounds.model.heap().profile();
        if measure == DECREASE_KEY_AMORTIZED && profile.has_decrease_key {
            Some(self.decrease())
        } else if measure == DELETE_AMORTIZED && profile.has_decrease_key {
            Some(self.delete())
        } else if measure == RESUMED_CUT && profile.delays_cuts {
            Some(self.cut().with_each_case(as_resumed))
        } else if measure == DISASSEMBLY {
            Some(self.disassembly())
        } else if measure == DELETE_MIN_AMORTIZED {
            Some(self.delete_min())
        } else {
            None
        }
    }

    /// The heaps for any other measure that the checker has bounded.
    fn of_bounded(&self, measure: Measure) -> Finding<'_> {
        // Each of these is the same on every heap, so the smallest heap is its witness.
        let with_one_case = [
            (MAKE_HEAP_AMORTIZED, OpKind::MakeHeap),
            (MAKE_HEAP_POTENTIAL, OpKind::MakeHeap),
            (FIND_MIN_AMORTIZED, OpKind::FindMin),
            (FIND_MIN_POTENTIAL, OpKind::FindMin),
            (AT_ROOT, OpKind::DecreaseKey),
            (COMPARISONS, OpKind::Insert),
        ];
        if let Some((_, op)) = with_one_case.into_iter().find(|&(known, _)| known == measure) {
            on_a_path(op, 0)
        } else if measure == INSERT_AMORTIZED {
            self.join(OpKind::Insert, Form::clone)
        } else if measure == INSERT_POTENTIAL {
            self.join(OpKind::Insert, Form::without_prices)
        } else if measure == MELD_AMORTIZED {
            self.join(OpKind::Meld, Form::clone)
        } else if measure == MELD_POTENTIAL {
            self.join(OpKind::Meld, Form::without_prices)
        } else if measure == SIZE_LEMMA {
            self.by_size_lemma(Nearness::AtBound)
        } else if measure == RANK_HIGHEST {
            self.by_size_lemma(Nearness::ThinnestTree)
        } else if measure == MATCHES_UNMATCHED || measure == POTENTIAL_NEGATED {
            Finding { cases: 1, ..Finding::default() }
        } else {
            self.of_cases(self.bounds.model.matches(measure), Form::clone)
        }
    }
}
