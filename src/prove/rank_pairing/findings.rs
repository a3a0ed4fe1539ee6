//! What the proof finds for each measure: its least bound, and the heaps that show how tight that is.

use num_traits::{One, Signed, Zero};

use super::bounds::{Bounds, Solved};
use super::buckets::Pair;
use super::walk::Walk;
use super::witnesses::{self, PositiveCycle};
use crate::accountant::claims::bound::{Bound, Ratio, Term};
use crate::accountant::claims::cost::Cost;
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::{
    AT_ROOT, DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED, DELETE_MIN_AMORTIZED, DISASSEMBLY, FIND_MIN_AMORTIZED,
    FIND_MIN_POTENTIAL, INSERT_AMORTIZED, INSERT_POTENTIAL, MAKE_HEAP_AMORTIZED, MAKE_HEAP_POTENTIAL,
    MATCH_CHANGE, MATCHES_UNMATCHED, MELD_AMORTIZED, MELD_POTENTIAL, POTENTIAL_NEGATED, RANK_HIGHEST,
    SIZE_LEMMA,
};
use crate::accountant::steps::rank_pairing::fresh_first::{MATCH_FRESH_RED_STALE_YELLOW, MATCH_ORDINARY};
use crate::accountant::steps::rank_pairing::red_first::{
    MATCH_RED_RED, MATCH_RED_YELLOW, MATCH_YELLOW_YELLOW,
};
use crate::accountant::tags::Color;
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::half_trees::thinnest::smallest;
use crate::check::forests::test_case::{Action, TestCase};
use crate::check::workloads::rank_pairing::costly_delete_min;
use crate::heap::event::OpKind;
use crate::heap::variants::rule::RankRule;
use crate::prove::finding::{Climb, CounterexampleSearch, Finding, Play, REACHED, Repetition};

/// The ranks up to which delete-mins are built and run.
const HIGHEST_WITNESS: i32 = 12;

/// The bounds of one analysis, with the real heap to try their witnesses on.
pub struct Prover<'a> {
    /// Runs a test case under the analysis.
    pub play: Play<'a>,
    /// Its bounds.
    pub bounds: Bounds,
    /// The logarithm that bounds its ranks.
    pub logarithm: Term,
}

/// The same case with a delete in place of its key decrease or delete-min.
fn as_delete(case: TestCase) -> TestCase {
    // A delete-min names no node; it removes the first root.
    let node = if case.action.node == 0 { case.blueprint.roots[0] } else { case.action.node };
    TestCase { action: Action { op: OpKind::Delete, node }, ..case }
}

impl Prover<'_> {
    /// A measure that has the same value in every operation of this kind.
    fn constant(&self, value: Ratio, op: OpKind) -> Finding<'_> {
        let mut blueprint = Blueprint::default();
        let root = blueprint.root(0);
        let action = if op == OpKind::DecreaseKey { Action { op, node: root } } else { Action::plain(op) };
        let nearest = Some((TestCase { blueprint: blueprint.with_keys(), action }, REACHED));
        Finding { tight: Some(value.into()), constant: true, cases: 1, nearest, ..Finding::default() }
    }

    /// The change in potential of the matches that `keep` selects.
    fn matches(&self, keep: impl Fn(Pair) -> bool) -> Finding<'_> {
        let changes = Vec::from_iter(
            Pair::all()
                .filter(|&pair| keep(pair))
                .map(|pair| (self.bounds.values.sum(&pair.change_plus(Cost::ZERO)), pair)),
        );
        let most = changes.iter().map(|&(change, _)| change).max();
        let case = |pair| witnesses::pairs(self.bounds.heap, pair, 1);
        Finding {
            tight: most.map(Bound::from),
            constant: changes.iter().all(|&(change, _)| Some(change) == most),
            cases: changes.len() as u64,
            nearest: changes
                .iter()
                .find(|&&(change, _)| Some(change) == most)
                .map(|&(_, pair)| (case(pair), REACHED)),
            search: Some(Box::new(move |breaks| {
                changes.iter().map(|&(_, pair)| case(pair)).find(|case| breaks(case))
            })),
            ..Finding::default()
        }
    }

    /// Tries the costliest walk at each rank, and then more and more turns of a cycle.
    fn search_along(&self, walk: Walk, positive_cycle: Option<PositiveCycle>) -> CounterexampleSearch<'_> {
        Box::new(move |breaks| {
            let climbs = witnesses::by_rank(walk, self.bounds.heap, &self.bounds.values);
            climbs.chain(positive_cycle.iter().flat_map(PositiveCycle::cases)).find(|case| breaks(case))
        })
    }

    /// A walk with a positive cycle. The walk's length is the measure itself, so a real cycle has no bound.
    fn without_bound(&self, walk: Walk, cases: u64) -> Finding<'_> {
        let positive_cycle = PositiveCycle::unbounded(walk, &self.bounds);
        let climb = positive_cycle.as_ref().and_then(|positive_cycle| {
            Some(Climb {
                turn: positive_cycle.steps.clone(),
                gain: positive_cycle.gain(&self.bounds.values),
                start: positive_cycle.case(1)?,
                next: positive_cycle.case(2)?,
            })
        });
        Finding {
            cases,
            climb,
            repetitions: positive_cycle.clone().map(PositiveCycle::into_repetition).into_iter().collect(),
            search: Some(self.search_along(walk, positive_cycle)),
            ..Finding::default()
        }
    }

    fn decrease(&self) -> Finding<'_> {
        let bounds = &self.bounds;
        let cases = bounds.cases(Walk::Decrease);
        let Some(solved) = &bounds.decrease else {
            return self.without_bound(Walk::Decrease, cases);
        };
        // A key decrease at a root costs 1, so a walk is the witness only if it costs more than that.
        let below_root = (solved.longest.length > Ratio::one())
            .then(|| witnesses::reaching(Walk::Decrease, bounds.heap, solved));
        let nearest = below_root.map_or(self.constant(Ratio::one(), OpKind::DecreaseKey).nearest, |case| {
            case.map(|case| (case, REACHED))
        });
        Finding { tight: bounds.decrease_constant().map(Bound::from), cases, nearest, ..Finding::default() }
    }

    fn disassembly(&self) -> Finding<'_> {
        let bounds = &self.bounds;
        let cases = bounds.cases(Walk::Disassembly);
        let Some(solved) = &bounds.disassembly else {
            return self.without_bound(Walk::Disassembly, cases);
        };
        let tight =
            Some(Bound::from_iter([(Term::K, solved.values.slope), (Term::Constant, solved.longest.length)]));
        let positive_cycle = PositiveCycle::steepest(Walk::Disassembly, bounds.heap, solved);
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
        let tall =
            witnesses::by_rank(Walk::Disassembly, bounds.heap, &bounds.values).take(4).filter(on_line).last();
        let nearest = tall
            .or_else(|| witnesses::reaching(Walk::Disassembly, bounds.heap, solved).filter(on_line))
            .map(|case| (case, how));
        let climb = positive_cycle.as_ref().and_then(|positive_cycle| {
            Some(Climb {
                turn: positive_cycle.steps.clone(),
                gain: solved.values.slope,
                start: positive_cycle.case(1)?,
                next: positive_cycle.case(2)?,
            })
        });
        let search = Some(self.search_along(Walk::Disassembly, positive_cycle));
        Finding { tight, cases, nearest, climb, search, ..Finding::default() }
    }

    fn delete_min(&self) -> Finding<'_> {
        let bounds = &self.bounds;
        let heap = bounds.heap;
        let cases = bounds.cases(Walk::DeleteMin);
        let (Some(solved), Some((slope, constant))) = (&bounds.delete_min, bounds.delete_min_line()) else {
            return self.delete_min_without_bound();
        };
        let costliest = move |k: i32| {
            witnesses::with_costly_leftovers(self.bounds.heap, self.play, costly_delete_min(heap, k), k - 1)
        };
        let cost = |k: i32| (self.play)(&costliest(k)).amortized;
        // That family repeats one pattern per rank, and its size is a constant times the least for its rank.
        let slope_is_real = cost(7) - cost(6) == slope && cost(8) - cost(7) == slope;
        let how = if slope_is_real {
            "least in its slope: no smaller slope works, because a family of heaps gains that much per rank"
        } else {
            "the least that the proof gives; no heap is known to need it"
        };
        Finding {
            tight: Some(Bound::from_iter([(self.logarithm, slope), (Term::Constant, constant)])),
            cases,
            nearest: Some((costliest(5), how)),
            climb: slope_is_real.then(|| Climb {
                turn: vec![
                    "the deleted root has one more rank, with one more turn of the witness's pattern"
                        .to_owned(),
                ],
                gain: slope,
                start: costliest(8),
                next: costliest(9),
            }),
            search: Some(Box::new(move |breaks| {
                let empty =
                    TestCase { blueprint: Blueprint::default(), action: Action::plain(OpKind::DeleteMin) };
                let mut built = std::iter::once(empty).chain((0..=HIGHEST_WITNESS).map(costliest));
                built.find(|case| breaks(case)).or_else(|| self.along_costliest_paths(solved, breaks))
            })),
            ..Finding::default()
        }
    }

    fn along_costliest_paths(&self, solved: &Solved, breaks: &dyn Fn(&TestCase) -> bool) -> Option<TestCase> {
        let with_leftovers = |case: TestCase| {
            let ranks = (self.play)(&case).k as i32;
            witnesses::with_costly_leftovers(self.bounds.heap, self.play, case, ranks)
        };
        witnesses::by_rank(Walk::DeleteMin, self.bounds.heap, &solved.values)
            .map(with_leftovers)
            .find(|case| breaks(case))
    }

    /// The proof pays for the disassembly and for each match apart. One may well pay for the other, so
    /// where the proof fails only a heap can show that there is no bound.
    fn delete_min_without_bound(&self) -> Finding<'_> {
        let heap = self.bounds.heap;
        let positive_cycle = PositiveCycle::unbounded(Walk::DeleteMin, &self.bounds);
        let is_unpaid = |pair: &Pair| {
            pair.repeats(heap) && self.bounds.values.sum(&pair.amortized_cost(heap)).is_positive()
        };
        let unpaid = Vec::from_iter(Pair::all().filter(is_unpaid));
        let of_pair = |&pair: &Pair| Repetition {
            turn: vec![pair.describe(heap)],
            case: Box::new(move |turns| Some(witnesses::pairs(heap, pair, turns))),
        };
        let repetitions = positive_cycle
            .clone()
            .map(PositiveCycle::into_repetition)
            .into_iter()
            .chain(unpaid.iter().map(of_pair))
            .collect();
        let search: CounterexampleSearch<'_> = Box::new(move |breaks| {
            // Small counterexamples are easier to read, so the number of pairs starts at 1 and doubles.
            let sizes = (0..8).flat_map(|power| unpaid.iter().map(move |&pair| (pair, 1 << power)));
            let mut few_pairs = sizes.map(|(pair, count)| witnesses::pairs(heap, pair, count));
            let along_paths = || self.search_along(Walk::DeleteMin, positive_cycle.clone())(breaks);
            few_pairs.find(|case| breaks(case)).or_else(along_paths)
        });
        Finding {
            cases: self.bounds.cases(Walk::DeleteMin),
            repetitions,
            search: Some(search),
            ..Finding::default()
        }
    }

    /// A delete is a key decrease and then a delete-min, so its bound is the sum of theirs.
    /// Their heaps, with a delete as the operation, are tried as counterexamples.
    fn delete(&self) -> Finding<'_> {
        let parts = [self.decrease(), self.delete_min()];
        let tight = match (&parts[0].tight, &parts[1].tight) {
            (Some(decrease), Some(delete_min)) => Some(decrease.terms().chain(delete_min.terms()).collect()),
            _ => None,
        };
        let mut repetitions = Vec::new();
        let mut cases = Vec::new();
        for part in parts {
            cases.extend(part.nearest.map(|(case, _)| as_delete(case)));
            for Repetition { turn, case } in part.repetitions {
                repetitions
                    .push(Repetition { turn, case: Box::new(move |turns| case(turns).map(as_delete)) });
            }
        }
        let search: CounterexampleSearch<'_> =
            Box::new(move |breaks| cases.iter().find(|case| breaks(case)).cloned());
        Finding { tight, cases: 1, repetitions, search: Some(search), ..Finding::default() }
    }

    /// What follows from the size lemma, with the thinnest half tree of rank `k` as its witness.
    fn by_size_lemma(&self, tight: Bound, k: i32, how: &'static str) -> Finding<'_> {
        let mut blueprint = Blueprint::default();
        let kind = self.bounds.heap.rule.thinnest_kind();
        let child = smallest(&mut blueprint, self.bounds.heap.rule, k - 1, kind);
        blueprint.root(child);
        let case = TestCase { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) };
        Finding { tight: Some(tight), cases: 1, nearest: Some((case, how)), ..Finding::default() }
    }

    /// `None` for a measure that the proof does not cover.
    pub fn find(&self, measure: Measure) -> Option<Finding<'_>> {
        let zero = Ratio::zero();
        let one = Ratio::one();
        let fresh_red_stale_yellow = |pair: Pair| {
            pair.reds() == 1
                && [pair.winner, pair.loser]
                    .iter()
                    .all(|root| root.is_fresh() == (root.color() == Color::Red))
        };
        // Only the type-1 proofs colour their roots.
        let has_colors = match self.bounds.heap.rule {
            RankRule::Type1 => true,
            RankRule::Type2 => false,
        };
        let log_plus =
            |constant: i128| Bound::from_iter([(self.logarithm, one), (Term::Constant, constant.into())]);
        Some(match measure {
            _ if measure == MAKE_HEAP_AMORTIZED => self.constant(one, OpKind::MakeHeap),
            _ if measure == FIND_MIN_AMORTIZED => self.constant(one, OpKind::FindMin),
            _ if measure == MELD_AMORTIZED => self.constant(one, OpKind::Meld),
            _ if measure == INSERT_AMORTIZED => self.constant(self.bounds.insert, OpKind::Insert),
            _ if measure == MAKE_HEAP_POTENTIAL => self.constant(zero, OpKind::MakeHeap),
            _ if measure == FIND_MIN_POTENTIAL => self.constant(zero, OpKind::FindMin),
            _ if measure == MELD_POTENTIAL => self.constant(zero, OpKind::Meld),
            _ if measure == INSERT_POTENTIAL => self.constant(self.bounds.insert - one, OpKind::Insert),
            _ if measure == AT_ROOT => self.constant(zero, OpKind::DecreaseKey),
            _ if measure == DECREASE_KEY_AMORTIZED => self.decrease(),
            _ if measure == DISASSEMBLY => self.disassembly(),
            _ if measure == DELETE_MIN_AMORTIZED => self.delete_min(),
            _ if measure == DELETE_AMORTIZED => self.delete(),
            _ if measure == MATCH_CHANGE => self.matches(|_| true),
            _ if [MATCH_YELLOW_YELLOW, MATCH_RED_YELLOW, MATCH_RED_RED].contains(&measure) && has_colors => {
                let reds =
                    [MATCH_YELLOW_YELLOW, MATCH_RED_YELLOW, MATCH_RED_RED].iter().position(|&m| m == measure);
                self.matches(|pair| Some(pair.reds()) == reds)
            }
            _ if measure == MATCH_ORDINARY && has_colors => self.matches(|pair| !fresh_red_stale_yellow(pair)),
            _ if measure == MATCH_FRESH_RED_STALE_YELLOW && has_colors => self.matches(fresh_red_stale_yellow),
            _ if measure == SIZE_LEMMA => self.by_size_lemma(zero.into(), 4, REACHED),
            _ if measure == RANK_HIGHEST => {
                self.by_size_lemma(log_plus(0), 4, "least in its slope: no smaller slope works, because the thinnest half trees reach such ranks")
            }
            // At most one tree of each rank plays no match, and ranks start at 0.
            _ if measure == MATCHES_UNMATCHED => Finding { tight: Some(log_plus(1)), cases: 1, ..Finding::default() },
            // The checker has confirmed that no weight is negative.
            _ if measure == POTENTIAL_NEGATED => Finding { tight: Some(zero.into()), cases: 1, ..Finding::default() },
            _ => return None,
        })
    }
}
