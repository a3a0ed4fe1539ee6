//! Whether a cost grows like a power of n, judged from runs of one family of traces at rising sizes.

use std::time::Duration;

use serde::Serialize;

use super::comparisons::Comparisons;
use super::requirements::{COMPARISONS_GROW, COST_GROWS, RANKS_GROW, TIME_GROWS};
use crate::accountant::claims::measure::Measure;
use crate::heap::event::OpKind;
use crate::words::{aligned, count, number};

/// A number for each kind of operation.
pub type ByKind = [u64; OpKind::ALL.len()];

/// What a heap has spent on one trace of a family.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rung {
    /// The most items that it held.
    pub n: u64,
    /// The operations.
    pub operations: ByKind,
    /// The highest rank that its snapshots state.
    pub rank: Option<i32>,
    /// Its key comparisons.
    pub comparisons: Comparisons,
    /// By kind of operation, the costs that it reports.
    pub costs: [f64; OpKind::ALL.len()],
    /// Its processor time.
    pub time: Option<Duration>,
    /// Its time on the clock.
    pub clock_time: Duration,
}

/// A kind of operation is costed by itself only if one in so many operations is of that kind. A rarer one may pay for
/// the others, as the first delete-min of a lazy heap pays for all inserts.
const RAREST: u64 = 16;

impl Rung {
    /// The number of all its operations.
    pub fn length(&self) -> u64 {
        self.operations.iter().sum()
    }

    fn has_many(&self, kind: OpKind) -> bool {
        RAREST * self.operations[kind as usize] >= self.length().max(1)
    }
}

/// The operations that a cost is divided among.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spread {
    /// All operations of the trace.
    All,
    /// The operations of the kind that spent the cost.
    Own(OpKind),
    /// All operations, though mostly one kind spent the cost.
    MostlyIn(OpKind),
}

impl Spread {
    /// The spread for a cost that one kind of operation has spent on these rungs.
    pub fn of(kind: OpKind, rungs: &[Rung]) -> Self {
        if rungs.iter().all(|rung| rung.has_many(kind)) { Self::Own(kind) } else { Self::MostlyIn(kind) }
    }

    /// The kind of operation that is to blame, if that is known.
    pub fn operation(self) -> Option<OpKind> {
        match self {
            Self::All => None,
            Self::Own(kind) | Self::MostlyIn(kind) => Some(kind),
        }
    }

    fn point(self, rung: &Rung, total: f64) -> CostAtSize {
        let operations =
            if let Self::Own(kind) = self { rung.operations[kind as usize] } else { rung.length() };
        CostAtSize { n: rung.n, cost: total / operations.max(1) as f64 }
    }
}

/// A cost at one size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct CostAtSize {
    /// The most items in the heap.
    pub n: u64,
    /// The highest rank, or the comparisons or microseconds per operation.
    pub cost: f64,
}

/// One cost against n.
#[derive(Clone, Debug)]
pub struct Curve {
    /// The requirement that it bears on.
    pub measure: Measure,
    /// The operations that it is of.
    pub spread: Spread,
    /// By rising n.
    pub points: Vec<CostAtSize>,
}

/// The sizes that a verdict on a count rests on.
const SIZES_FOR_A_COUNT: usize = 4;
/// A multiple of lg n gains the same with every doubling of n, and lg² n at most 1.3 times as much from one of our
/// sizes to the next. The cube root of n, the slowest growth that the adversaries reach, gains about 1.5 times as much.
const STEEPENING: f64 = 1.35;
/// Below this size a wide node or a small sorted array still looks linear.
const LEAST_N_FOR_COMPARISONS: u64 = 1000;
/// The least `--size` that gives comparisons their four sizes.
pub const LEAST_SIZE_FOR_COMPARISONS: usize = 1280;

/// The least n, and so the least `--size`, at which time is judged.
pub const LEAST_SIZE_FOR_TIME: usize = 4000;
/// If a whole run's time per operation rises by this factor in one step, its operations are timed apart. That takes
/// several runs, so a heap that needs more than so many microseconds for an operation must rise by the second factor.
const SUSPICIOUS_FACTORS: [f64; 2] = [1.4, 1.75];
const FAST_MICROSECONDS: f64 = 4.0;

/// Whether the last three times per operation, in microseconds, rise more than caches and a busy machine explain.
/// A linear cost rises fourfold with each step. A heap that outgrows a cache can slow down severalfold too, but only
/// once, and only by lg n cache misses.
fn time_is_steep(least: f64, [earlier, before, last]: [f64; 3]) -> bool {
    let rises_by_much = last >= 2.0 * before && last >= 4.0 * least && last >= before + 10.0;
    let rises_twice = before >= 2.0 * earlier && last >= 2.5 * before && last >= before + 3.0;
    // Noise in the middle time can make either step look small. It cannot hide the two together.
    let rises_over_both =
        before >= 1.5 * earlier && last >= 1.5 * before && last >= (6.0 * earlier).max(earlier + 8.0);
    rises_by_much || rises_twice || rises_over_both
}

fn lg(n: u64) -> f64 {
    (n.max(1) as f64).log2()
}

/// Whether these rungs are enough, and large enough, for a verdict on a cost.
pub fn can_tell(measure: Measure, rungs: usize, largest: u64) -> bool {
    if measure == TIME_GROWS {
        rungs >= 3 && largest >= LEAST_SIZE_FOR_TIME as u64
    } else {
        rungs >= SIZES_FOR_A_COUNT && (measure == RANKS_GROW || largest >= LEAST_N_FOR_COMPARISONS)
    }
}

impl Curve {
    /// Each count that the heap has shown on all these rungs: its ranks, the comparisons of each frequent kind of
    /// operation, and all comparisons.
    pub fn of_counts(rungs: &[Rung]) -> Vec<Self> {
        let of = |measure, spread, point: &dyn Fn(&Rung) -> Option<CostAtSize>| {
            Some(Self { measure, spread, points: rungs.iter().map(point).collect::<Option<_>>()? })
        };
        let ranks =
            of(RANKS_GROW, Spread::All, &|rung| Some(CostAtSize { n: rung.n, cost: rung.rank?.into() }));
        let mut curves = Vec::from_iter(ranks);
        for kind in OpKind::ALL.into_iter().filter(|&kind| Spread::of(kind, rungs) == Spread::Own(kind)) {
            let spread = Spread::Own(kind);
            let point =
                |rung: &Rung| Some(spread.point(rung, rung.comparisons.by_kind()?[kind as usize] as f64));
            curves.extend(of(COMPARISONS_GROW, spread, &point));
        }
        let dearest = rungs.last().and_then(|rung| rung.comparisons.dearest_kind());
        let spread = dearest.map_or(Spread::All, Spread::MostlyIn);
        curves.extend(of(COMPARISONS_GROW, spread, &|rung| {
            Some(spread.point(rung, rung.comparisons.total()? as f64))
        }));
        curves
    }

    /// The cost that the heap reports, for each kind of operation.
    pub fn of_reported_costs(rungs: &[Rung]) -> Vec<Self> {
        let of_kind = |kind: OpKind| {
            let spread = Spread::of(kind, rungs);
            let points = rungs.iter().map(|rung| spread.point(rung, rung.costs[kind as usize])).collect();
            Self { measure: COST_GROWS, spread, points }
        };
        OpKind::ALL.map(of_kind).into()
    }

    /// The time of whole runs, if each was timed.
    pub fn of_time(rungs: &[Rung], spread: Spread) -> Option<Self> {
        // Starting a program takes at most as long as its shortest run. Leaving half of each run keeps the noise small.
        let start = rungs.iter().filter_map(|rung| rung.time).min()?;
        let point =
            |rung: &Rung| Some(spread.point(rung, microseconds(rung.time? - start.min(rung.time? / 2))));
        Some(Self { measure: TIME_GROWS, spread, points: rungs.iter().map(point).collect::<Option<_>>()? })
    }

    /// The time of one kind of operation: that of each rung, less that of the same trace `without` them.
    pub fn of_time_in(kind: OpKind, rungs: &[Rung], without: &[Rung]) -> Option<Self> {
        let spread = Spread::of(kind, rungs);
        let point = |(rung, rest): (&Rung, &Rung)| {
            // A difference of two times can be near 0 by chance, and any cost would be a steep rise from that.
            let own = rung.time?.saturating_sub(rest.time?).max(rung.time? / 8);
            Some(spread.point(rung, microseconds(own)))
        };
        Some(Self {
            measure: TIME_GROWS,
            spread,
            points: rungs.iter().zip(without).map(point).collect::<Option<_>>()?,
        })
    }

    /// Whether it grows like a power of n, or `None` if it has too few or too small sizes to tell.
    pub fn is_power(&self) -> Option<bool> {
        let last = self.points.last().filter(|last| can_tell(self.measure, self.points.len(), last.n))?;
        if self.measure == TIME_GROWS {
            let least = self.points.iter().map(|point| point.cost).reduce(f64::min)?;
            return Some(time_is_steep(least, self.points.last_chunk()?.map(|point| point.cost)));
        }
        let recent = self.points.last_chunk::<SIZES_FOR_A_COUNT>()?;
        // A cost may rise steeply from nearly nothing, as long as it stays within what a right heap can reach.
        let harmless = match self.measure == RANKS_GROW {
            true => lg(last.n) / ((1.0 + 5f64.sqrt()) / 2.0).log2(),
            false => lg(last.n),
        };
        Some(last.cost > harmless && last.cost >= 2.0 * recent[0].cost && steepens(recent))
    }

    /// Whether a closer look could show it to be a power: one more size for a count, or timing by operation.
    pub fn is_suspicious(&self) -> bool {
        if self.measure == TIME_GROWS {
            let [.., before, last] = self.points[..] else { return false };
            return last.cost
                >= SUSPICIOUS_FACTORS[usize::from(before.cost > FAST_MICROSECONDS)] * before.cost;
        }
        self.points.last_chunk::<{ SIZES_FOR_A_COUNT - 1 }>().is_some_and(|recent| steepens(recent))
    }

    /// Whether it is a time so short that linear work could still hide in it.
    pub fn is_fast(&self) -> bool {
        self.points.last().is_some_and(|last| last.cost <= 2.0 * FAST_MICROSECONDS)
    }

    /// The name of its cost.
    fn cost(&self) -> String {
        if self.measure == RANKS_GROW {
            return "highest rank".to_owned();
        }
        let units = [(TIME_GROWS, "microseconds"), (COST_GROWS, "cost")];
        let unit = units
            .iter()
            .find(|(measure, _)| *measure == self.measure)
            .map_or("comparisons", |&(_, unit)| unit);
        match self.spread {
            Spread::Own(kind) => format!("{unit} per {}", kind.name()),
            Spread::All | Spread::MostlyIn(_) => format!("{unit} per operation"),
        }
    }

    /// Its rise as a sentence, on a family with this description.
    pub fn in_words(&self, family: &str) -> String {
        // At the smallest sizes, the start of a program can outweigh its operations.
        let lowest = self.points.iter().min_by(|one, other| one.cost.total_cmp(&other.cost));
        let Some((first, last)) = lowest.zip(self.points.last()) else { return String::new() };
        let at = |point: &CostAtSize| format!("{} at n = {}", tenths(point.cost), count(point.n));
        let mut words = format!("On {family}, the {} went from {} to {}", self.cost(), at(first), at(last));
        if let Spread::MostlyIn(kind) = self.spread {
            words += &format!(", and {} spent the most", kind.name());
        }
        words
    }

    /// All its points as a table.
    pub fn table(&self) -> String {
        let rows = self.points.iter().map(|point| vec![count(point.n), tenths(point.cost)]);
        let heading = vec!["n".to_owned(), self.cost()];
        aligned(&Vec::from_iter([heading].into_iter().chain(rows)), str::len)
    }
}

fn microseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e6
}

fn tenths(cost: f64) -> String {
    number((cost * 10.0).round() / 10.0)
}

/// Whether a cost gains ever more with each doubling of n.
fn steepens(points: &[CostAtSize]) -> bool {
    let slope = |pair: &[CostAtSize]| {
        (pair[1].n > pair[0].n).then(|| (pair[1].cost - pair[0].cost) / (lg(pair[1].n) - lg(pair[0].n)))
    };
    let slopes = points.windows(2).map(slope).collect::<Option<Vec<f64>>>();
    slopes
        .is_some_and(|slopes| slopes.windows(2).all(|pair| pair[0] > 0.0 && pair[1] >= STEEPENING * pair[0]))
}
