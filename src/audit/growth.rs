//! Whether a cost grows like a power of n, judged from runs of one family of traces at rising sizes.

use std::time::Duration;

use serde::Serialize;

use super::duties::{COMPARISONS_GROW, RANKS_GROW, TIME_GROWS};
use crate::accountant::claims::measure::Measure;
use crate::words::{aligned, count, number};

/// What a heap has spent on one trace of a family.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rung {
    /// The most items that it held.
    pub n: u64,
    /// The operations.
    pub operations: u64,
    /// The highest rank that its snapshots state.
    pub rank: Option<i32>,
    /// Its key comparisons.
    pub comparisons: Option<u64>,
    /// Its processor time.
    pub time: Option<Duration>,
}

/// A cost at one size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Point {
    /// The most items in the heap.
    pub n: u64,
    /// The highest rank, or the comparisons or microseconds per operation.
    pub cost: f64,
}

/// One cost against n.
#[derive(Clone, Debug)]
pub struct Curve {
    /// The duty that it bears on.
    pub measure: Measure,
    /// By rising n.
    pub points: Vec<Point>,
}

/// The sizes that a verdict on a count rests on.
const SIZES_FOR_A_COUNT: usize = 4;
/// A multiple of lg n gains the same with every doubling of n, and lg² n at most 1.3 times as much from one of our
/// sizes to the next. The cube root of n, the slowest growth that the adversaries reach, gains about 1.5 times as much.
const STEEPENING: f64 = 1.35;
/// Below this size a wide node or a small sorted array still looks linear.
const LEAST_N_FOR_COMPARISONS: u64 = 1000;

/// Caches and a busy machine make the time per operation grow too, but not by all of these: a factor in the last
/// fourfold step, a factor over all sizes, and a number of microseconds that is more than lg n cache misses.
const LAST_FACTOR: f64 = 2.0;
const WHOLE_FACTOR: f64 = 4.0;
const MICROSECONDS: f64 = 10.0;
const LEAST_N_FOR_TIME: u64 = 4000;

fn lg(n: u64) -> f64 {
    (n.max(1) as f64).log2()
}

impl Curve {
    /// Each cost that the heap has shown on all these rungs, the counts first.
    pub fn all(rungs: &[Rung]) -> Vec<Self> {
        let of = |measure, cost: &dyn Fn(&Rung) -> Option<f64>| {
            let points = rungs.iter().map(|rung| Some(Point { n: rung.n, cost: cost(rung)? }));
            Some(Self { measure, points: points.collect::<Option<_>>()? })
        };
        let per_operation = |total: f64, rung: &Rung| total / rung.operations.max(1) as f64;
        // Starting a program takes at most as long as its shortest run. Leaving half of each run keeps the noise small.
        let start = rungs.iter().filter_map(|rung| rung.time).min().unwrap_or_default();
        let microseconds = |time: Duration| (time - start.min(time / 2)).as_secs_f64() * 1e6;
        let curves = [
            of(RANKS_GROW, &|rung| rung.rank.map(f64::from)),
            of(COMPARISONS_GROW, &|rung| Some(per_operation(rung.comparisons? as f64, rung))),
            of(TIME_GROWS, &|rung| Some(per_operation(microseconds(rung.time?), rung))),
        ];
        curves.into_iter().flatten().collect()
    }

    /// Whether it grows like a power of n, or `None` if it has too few or too small sizes to tell.
    pub fn is_power(&self) -> Option<bool> {
        let last = self.points.last()?;
        if self.measure == TIME_GROWS {
            let [earlier @ .., before, _] = &self.points[..] else { return None };
            let least = earlier.iter().map(|point| point.cost).reduce(f64::min)?.min(before.cost);
            let is_steep = last.cost >= LAST_FACTOR * before.cost && last.cost >= WHOLE_FACTOR * least;
            return (last.n >= LEAST_N_FOR_TIME)
                .then_some(is_steep && last.cost >= before.cost + MICROSECONDS);
        }
        let recent = self.points.last_chunk::<SIZES_FOR_A_COUNT>()?;
        // A cost may rise steeply from nearly nothing, as long as it stays within what a right heap can reach.
        let harmless = match self.measure == RANKS_GROW {
            true => lg(last.n) / ((1.0 + 5f64.sqrt()) / 2.0).log2(),
            false if last.n < LEAST_N_FOR_COMPARISONS => return None,
            false => lg(last.n),
        };
        Some(last.cost > harmless && last.cost >= 2.0 * recent[0].cost && steepens(recent))
    }

    /// Whether it is a count that one more size could show to be a power.
    pub fn is_suspicious(&self) -> bool {
        let recent = self.points.last_chunk::<{ SIZES_FOR_A_COUNT - 1 }>();
        self.measure != TIME_GROWS && recent.is_some_and(|recent| steepens(recent))
    }

    /// The name of its cost.
    fn cost(&self) -> &'static str {
        if self.measure == RANKS_GROW {
            "highest rank"
        } else if self.measure == COMPARISONS_GROW {
            "comparisons per operation"
        } else {
            "microseconds per operation"
        }
    }

    /// Its last four points, which show a growth.
    pub fn shown(&self) -> &[Point] {
        &self.points[self.points.len().saturating_sub(SIZES_FOR_A_COUNT)..]
    }

    /// Those points as a sentence, on a family with this description.
    pub fn in_words(&self, family: &str) -> String {
        let [first, .., last] = self.shown() else { return String::new() };
        let at = |point: &Point| format!("{} at n = {}", tenths(point.cost), count(point.n));
        format!("On {family}, the {} went from {} to {}", self.cost(), at(first), at(last))
    }

    /// Those points as a table.
    pub fn table(&self) -> String {
        let rows = self.shown().iter().map(|point| vec![count(point.n), tenths(point.cost)]);
        let heading = vec!["n".to_owned(), self.cost().to_owned()];
        aligned(&Vec::from_iter([heading].into_iter().chain(rows)), str::len)
    }
}

fn tenths(cost: f64) -> String {
    number((cost * 10.0).round() / 10.0)
}

/// Whether a cost gains ever more with each doubling of n.
fn steepens(points: &[Point]) -> bool {
    let slope = |pair: &[Point]| {
        (pair[1].n > pair[0].n).then(|| (pair[1].cost - pair[0].cost) / (lg(pair[1].n) - lg(pair[0].n)))
    };
    let slopes = points.windows(2).map(slope).collect::<Option<Vec<f64>>>();
    slopes
        .is_some_and(|slopes| slopes.windows(2).all(|pair| pair[0] > 0.0 && pair[1] >= STEEPENING * pair[0]))
}
