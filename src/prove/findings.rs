//! For each measure, the heaps that show how tight its bound is, or that it has none.

use num_traits::Signed;

use super::bounds::{Bounds, Solved};
use super::checker::Proved;
use super::finding::{Climb, CounterexampleSearch, Finding, Play, REACHED, Repetition};
use super::form::Form;
use super::model::{Case, Repeating};
use super::walk::Walk;
use super::witnesses::{self, PositiveCycle};
use crate::accountant::claims::bound::Term;
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::*;
use crate::accountant::steps::half_trees::COMPARISONS;
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::OpKind;

/// The ranks up to which families are built and run.
const HIGHEST_WITNESS: Rank = 12;
/// Says that the slope is the least.
const SLOPE_REACHED: &str =
    "least in its slope: no smaller slope works, because a family of heaps gains that much per rank";

/// The bounds of one analysis, with the real heap to try their witnesses on.
pub struct Prover<'a> {
    /// Runs a test case under the analysis.
    pub play: Play<'a>,
    /// The bounds as they were found.
    pub bounds: Bounds,
    /// What the checker has made of them.
    pub proved: Proved,
}

/// The same case with a delete in place of its key decrease or delete-min.
fn as_delete(case: TestCase) -> TestCase {
    match (case.action.node, case.blueprint.roots.first()) {
        (NIL, None) => case,
        // A delete-min names no node; it removes the first root.
        (NIL, Some(&node)) | (node, _) => TestCase { action: Action { op: OpKind::Delete, node }, ..case },
    }
}

/// The same case with its key decrease made before, and a delete-min that carries out the delayed cut.
fn as_resumed(mut case: TestCase) -> TestCase {
    case.blueprint.marked =
        Vec::from_iter(Some(case.action.node).filter(|node| !case.blueprint.roots.contains(node)));
    TestCase { action: Action::plain(OpKind::DeleteMin), ..case }
}

/// A delete-min on so many copies of a forest, behind a least item of its own.
fn side_by_side(forest: &Blueprint, copies: usize) -> TestCase {
    let mut blueprint = Blueprint::default();
    blueprint.root(NIL);
    for _ in 0..copies {
        let offset = blueprint.len() as Id;
        let moved = |node: Id| if node == NIL { NIL } else { node + offset };
        for &[ord, unord] in &forest.children[1..] {
            blueprint.node(moved(ord), moved(unord));
        }
        blueprint.roots.extend(forest.roots.iter().copied().map(moved));
        blueprint.marked.extend(forest.marked.iter().copied().map(moved));
    }
    TestCase { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
}

/// An operation on a root with so many nodes on a path below it. A key decrease is at the lowest.
fn on_a_path(op: OpKind, length: usize) -> Finding<'static> {
    let mut blueprint = Blueprint::default();
    let top = (0..length).fold(NIL, |below, _| blueprint.node(NIL, below));
    blueprint.root(top);
    let action = if op == OpKind::DecreaseKey { Action { op, node: 1 } } else { Action::plain(op) };
    Finding {
        cases: 1,
        nearest: Some((TestCase { blueprint: blueprint.with_keys(), action }, REACHED)),
        ..Finding::default()
    }
}

impl Prover<'_> {
    /// A measure with finitely many cases, of each of which it takes this part.
    fn of_cases(&self, cases: Vec<Case>, part: fn(&Form) -> Form) -> Finding<'_> {
        let value = |case: &Case| self.bounds.values.sum(&part(&case.form));
        let most = cases.iter().map(value).max();
        let nearest =
            cases.iter().filter(|case| Some(value(case)) == most).find_map(|case| case.witness.clone());
        Finding {
            cases: cases.len() as u64,
            nearest: nearest.map(|case| (case, REACHED)),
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
            carrying.nearest = Some((family(4), SLOPE_REACHED));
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

    /// A key decrease whose cut is made at once.
    fn cut(&self) -> Finding<'_> {
        let bounds = &self.bounds;
        let Some(solved) = &bounds.decrease else { return self.without_bound(Walk::Decrease) };
        // A walk is the witness only if it costs more than a key decrease at a root.
        let nearest = if solved.longest.length > bounds.decrease_at_root() {
            witnesses::reaching(Walk::Decrease, &bounds.model, solved).map(|case| (case, REACHED))
        } else {
            on_a_path(OpKind::DecreaseKey, 0).nearest
        };
        Finding { cases: bounds.cases(Walk::Decrease), nearest, ..Finding::default() }
    }

    /// A delayed key decrease only sets potential aside. The one in a delete is not delayed.
    fn decrease(&self) -> Finding<'_> {
        if !self.bounds.model.heap().profile().delays_cuts {
            return self.cut();
        }
        let delayed = on_a_path(OpKind::DecreaseKey, 1);
        let in_delete = self.cut().with_each_case(as_delete);
        let cost_of_delay = delayed.nearest.as_ref().map(|(case, _)| (self.play)(case).amortized);
        let is_delay_dearer = self.bounds.decrease_constant().is_some_and(|cut| cost_of_delay >= Some(cut));
        if is_delay_dearer { delayed.or(in_delete) } else { in_delete.or(delayed) }
    }

    fn disassembly(&self) -> Finding<'_> {
        let bounds = &self.bounds;
        let Some(solved) = &bounds.disassembly else { return self.without_bound(Walk::Disassembly) };
        let positive_cycle = PositiveCycle::steepest(Walk::Disassembly, &bounds.model, solved);
        let how = if positive_cycle.is_some() {
            "least: a path that can be repeated gains the whole slope per rank, and the witness reaches the constant"
        } else {
            "the witness reaches the bound at its own rank"
        };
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
            nearest: nearest.map(|case| (case, how)),
            climb: positive_cycle.as_ref().and_then(|cycle| cycle.climb(solved.values.slope)),
            search: Some(self.search_along(Walk::Disassembly, positive_cycle)),
            ..Finding::default()
        }
    }

    fn delete_min(&self) -> Finding<'_> {
        let bounds = &self.bounds;
        let (Some(solved), Some(proved)) = (&bounds.delete_min, self.proved.of(DELETE_MIN_AMORTIZED)) else {
            return self.delete_min_without_bound();
        };
        let slope = solved.values.slope;
        let members = move |k: Rank| bounds.model.costly_deletions(k, self.play);
        let [sixth, seventh, eighth] =
            [6, 7, 8].map(|k| Vec::from_iter(members(k).iter().map(|case| (self.play)(case).amortized)));
        let steepest = (0..sixth.len())
            .find(|&at| seventh[at] - sixth[at] == slope && eighth[at] - seventh[at] == slope);
        let member = move |k: Rank| members(k).swap_remove(steepest.unwrap_or(0));
        // Only on 2^k items is a logarithm a whole number.
        let is_on_line = |at: usize| {
            let line = proved.bound.of(Term::LgN) * 8 + proved.bound.of(Term::Constant);
            proved.bound.is_in(&[Term::LgN]) && eighth[at] == line && member(8).blueprint.len() == 1 << 8
        };
        let how = match steepest {
            Some(at) if is_on_line(at) => "least: a family of heaps reaches it whenever n is a power of 2",
            Some(_) => SLOPE_REACHED,
            None => "the least that the proof gives; no heap is known to need it",
        };
        Finding {
            cases: bounds.cases(Walk::DeleteMin),
            nearest: Some((member(5), how)),
            // A family that gains nothing outgrows no bound.
            climb: steepest.filter(|_| slope.is_positive()).map(|_| Climb {
                turn: vec![
                    "the deleted root has one more rank, with one more turn of the witness's pattern"
                        .to_owned(),
                ],
                gain: slope,
                start: member(8),
                next: member(9),
            }),
            search: Some(Box::new(move |breaks| {
                let empty =
                    TestCase { blueprint: Blueprint::default(), action: Action::plain(OpKind::DeleteMin) };
                let mut built = std::iter::once(empty).chain((0..=HIGHEST_WITNESS).flat_map(members));
                built.find(|case| breaks(case)).or_else(|| self.along_costliest_paths(solved, breaks))
            })),
            ..Finding::default()
        }
    }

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

    /// The proof pays for the disassembly, for each match and for each delayed cut apart. One may well pay for
    /// another, so where the proof fails only a heap can show that there is no bound.
    fn delete_min_without_bound(&self) -> Finding<'_> {
        let model = &self.bounds.model;
        let positive_cycle = PositiveCycle::unbounded(Walk::DeleteMin, &self.bounds);
        let unpaid = || {
            let is_unpaid = |turn: &Repeating| self.bounds.values.sum(&turn.form).is_positive();
            Vec::from_iter(model.repeating().into_iter().filter(is_unpaid))
        };
        let repeat = |Repeating { words, family, .. }| Repetition {
            turn: vec![words],
            case: Box::new(move |turns| Some(family(turns))),
        };
        let repetitions = positive_cycle.clone().map(PositiveCycle::into_repetition).into_iter();
        let repetitions = repetitions.chain(unpaid().into_iter().map(repeat)).collect();
        let search: CounterexampleSearch<'_> = Box::new(move |breaks| {
            // Small counterexamples are easier to read, so the number of turns starts at 1 and doubles.
            let unpaid = unpaid();
            let mut few_turns =
                (0..8).flat_map(|power| unpaid.iter().map(move |turn| (turn.family)(1 << power)));
            let along_paths = || self.search_along(Walk::DeleteMin, positive_cycle.clone())(breaks);
            // With no size lemma, high ranks take few items.
            let ranks = (0..10).map(|power| 1 << power).filter(|_| self.proved.logarithm.is_none());
            let of_high_rank =
                || ranks.flat_map(|k| model.costly_deletions(k, self.play)).find(|case| breaks(case));
            few_turns.find(|case| breaks(case)).or_else(along_paths).or_else(of_high_rank)
        });
        let cases = self.bounds.cases(Walk::DeleteMin);
        let own = Finding { cases, repetitions, search: Some(search), ..Finding::default() };
        if model.heap().profile().delays_cuts { own.or(self.many_delayed_cuts()) } else { own }
    }

    /// The heaps of a key decrease, for a measure that has a delete-min in it too. That may take back what a cycle
    /// gains in the graph, so only a gain that is measured at several sizes counts.
    fn cut_as_part_of(&self, change: fn(TestCase) -> TestCase) -> Finding<'_> {
        Finding { climb: None, ..self.cut().with_each_case(change) }
    }

    /// A delete-min that carries out one long delayed cut, or the costliest one in many trees.
    fn many_delayed_cuts(&self) -> Finding<'_> {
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

    /// A delete is a key decrease and then a delete-min. Their heaps, with a delete as the operation, are tried as
    /// counterexamples.
    fn delete(&self) -> Finding<'_> {
        let nothing = Finding { cases: 1, ..Finding::default() };
        nothing.or(self.cut_as_part_of(as_delete)).or(self.delete_min().with_each_case(as_delete))
    }

    /// What follows from the size lemma, with a thinnest tree as its witness.
    fn by_size_lemma(&self, how: &'static str) -> Finding<'_> {
        Finding {
            cases: 1,
            nearest: self.bounds.model.thinnest(4).map(|case| (case, how)),
            ..Finding::default()
        }
    }

    /// `None` for a measure that the proof does not cover.
    pub fn find(&self, measure: Measure) -> Option<Finding<'_>> {
        let profile = self.bounds.model.heap().profile();
        let is = |measures: &[Measure]| measures.contains(&measure);
        // These can turn out to have no bound.
        match measure {
            _ if is(&[DECREASE_KEY_AMORTIZED]) && profile.has_decrease_key => return Some(self.decrease()),
            _ if is(&[DELETE_AMORTIZED]) && profile.has_decrease_key => return Some(self.delete()),
            _ if is(&[RESUMED_CUT]) && profile.delays_cuts => {
                return Some(self.cut().with_each_case(as_resumed));
            }
            _ if is(&[DISASSEMBLY]) => return Some(self.disassembly()),
            _ if is(&[DELETE_MIN_AMORTIZED]) => return Some(self.delete_min()),
            _ => self.proved.of(measure)?,
        };
        Some(match measure {
            _ if is(&[MAKE_HEAP_AMORTIZED, MAKE_HEAP_POTENTIAL]) => on_a_path(OpKind::MakeHeap, 0),
            _ if is(&[FIND_MIN_AMORTIZED, FIND_MIN_POTENTIAL]) => on_a_path(OpKind::FindMin, 0),
            _ if is(&[AT_ROOT]) => on_a_path(OpKind::DecreaseKey, 0),
            _ if is(&[COMPARISONS]) => on_a_path(OpKind::Insert, 0),
            _ if is(&[INSERT_AMORTIZED]) => self.join(OpKind::Insert, Form::clone),
            _ if is(&[INSERT_POTENTIAL]) => self.join(OpKind::Insert, Form::without_prices),
            _ if is(&[MELD_AMORTIZED]) => self.join(OpKind::Meld, Form::clone),
            _ if is(&[MELD_POTENTIAL]) => self.join(OpKind::Meld, Form::without_prices),
            _ if is(&[SIZE_LEMMA]) => self.by_size_lemma(REACHED),
            _ if is(&[RANK_HIGHEST]) => self.by_size_lemma(
                "least in its slope: no smaller slope works, because the thinnest trees reach such ranks",
            ),
            _ if is(&[MATCHES_UNMATCHED, POTENTIAL_NEGATED]) => Finding { cases: 1, ..Finding::default() },
            _ => self.of_cases(self.bounds.model.matches(measure), Form::clone),
        })
    }
}
