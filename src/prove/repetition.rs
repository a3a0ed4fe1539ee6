//! Heaps in which one step repeats: whether the step gains, and how many turns it takes to break a bound.

use super::finding::Repetition;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::{Bound, Quantities, Ratio};
use crate::accountant::claims::cost::Cost;
use crate::check::forests::test_case::TestCase;
use crate::check::replay::test_bench::TestBench;

/// The turns of the first sample. It is a power of 2, so that the trees of the turns pair off at every rank.
const FIRST_SAMPLE: u64 = 64;
/// How often the turns are doubled to confirm that each adds the same.
const DOUBLINGS: u32 = 3;
/// The most items for which a case is built.
const MOST_ITEMS: u64 = 1 << 18;

/// A claim's left side in one case, and what its bound is evaluated at.
#[derive(Clone, Copy)]
struct Sample {
    /// In units of potential.
    value: i64,
    quantities: Quantities,
}

/// A repetition whose every turn adds to the claim's left side, as measured on the real heap. The potential
/// does not pay for such a step.
pub struct Leak<'a> {
    repetition: &'a Repetition<'a>,
    /// The samples at `FIRST_SAMPLE` turns, and at twice as many.
    first: Sample,
    second: Sample,
    /// The units of potential in 1.
    scale: i64,
}

/// The point at which a leak exceeds a bound.
pub struct Overflow {
    /// The turns that it takes.
    pub turns: u64,
    /// The items of the heap with so many turns.
    pub items: u64,
}

impl Sample {
    /// The numbers that must grow in proportion to the turns.
    fn linear_parts(self) -> ([i64; 4], Cost) {
        ([self.value, self.quantities.n as i64, self.quantities.h, self.quantities.k], self.quantities.cost)
    }
}

impl<'a> Leak<'a> {
    /// Runs the repetition at several sizes. `None` unless every turn adds the same, and more than nothing, to the claim's left side.
    pub fn measure(analysis: &Analysis, claim: usize, repetition: &'a Repetition<'a>) -> Option<Self> {
        let scale = analysis.potential().scale;
        let sample = |doublings: u32| {
            let case = (repetition.case)((FIRST_SAMPLE << doublings) as usize)?;
            let mut bench = TestBench::new(analysis);
            bench.play(&case.blueprint, case.action);
            let judge = bench.accountant().claim_checker();
            // The value is a whole number of units, so rounding recovers it exactly.
            let value = (judge.tally(claim).worst?.value * scale as f64).round() as i64;
            Some(Sample { value, quantities: judge.quantities })
        };
        let leak = Self { repetition, first: sample(0)?, second: sample(1)?, scale };
        for doublings in 2..=DOUBLINGS {
            // Any two samples lie on a line. The larger ones must lie on it too before it is extended.
            let seen = sample(doublings)?;
            let due = leak.at(FIRST_SAMPLE << doublings)?;
            if seen.linear_parts() != due.linear_parts() || seen.quantities.ranks != due.quantities.ranks {
                return None;
            }
        }
        (leak.second.value > leak.first.value).then_some(leak)
    }

    /// One turn, step by step.
    pub fn turn(&self) -> Vec<String> {
        self.repetition.turn.clone()
    }

    /// What one turn gains.
    pub fn gain(&self) -> Ratio {
        Ratio::new(
            (self.second.value - self.first.value).into(),
            i128::from(self.scale) * i128::from(FIRST_SAMPLE),
        )
    }

    /// The sample that so many turns would give, for a multiple of `FIRST_SAMPLE`. `None` beyond 64 bits.
    fn at(&self, turns: u64) -> Option<Sample> {
        let further = i64::try_from(turns / FIRST_SAMPLE - 1).ok()?;
        let extend = |part: &dyn Fn(Sample) -> i64| {
            (part(self.second) - part(self.first)).checked_mul(further)?.checked_add(part(self.first))
        };
        // Where winners play again, each doubling of the turns reaches one more rank.
        let ranks_per_doubling = self.second.quantities.ranks - self.first.quantities.ranks;
        let ranks =
            self.first.quantities.ranks + ranks_per_doubling * i64::from((turns / FIRST_SAMPLE).ilog2());
        let cost_in_units = |sample: Sample| sample.quantities.cost.in_units(self.scale);
        let quantities = Quantities {
            n: extend(&|sample| sample.quantities.n as i64)? as u64,
            h: extend(&|sample| sample.quantities.h)?,
            cost: Cost::in_parts(extend(&cost_in_units)?, self.scale),
            ranks,
            k: extend(&|sample| sample.quantities.k)?,
        };
        Some(Sample { value: extend(&|sample| sample.value)?, quantities })
    }

    fn overflow_at(&self, turns: u64, bound: &Bound) -> Option<Overflow> {
        let sample = self.at(turns)?;
        let value = Ratio::new(sample.value.into(), self.scale.into());
        bound
            .compare(value, &sample.quantities)
            .is_gt()
            .then_some(Overflow { turns, items: sample.quantities.n })
    }

    /// The first power of 2 of turns that breaks a bound. `None` if the bound grows as fast as the leak.
    pub fn overflow(&self, bound: &Bound) -> Option<Overflow> {
        // With more doublings the number of turns would not fit 63 bits.
        (0..56).find_map(|doublings| self.overflow_at(FIRST_SAMPLE << doublings, bound))
    }

    /// Test cases that should break the bound and are small enough to build, the smaller first.
    pub fn cases_beyond(&self, bound: &Bound) -> Vec<TestCase> {
        let Some(enough) = self.overflow(bound) else { return Vec::new() };
        // The power of 2 may be nearly twice what is needed, so the range below it is tried as well.
        let step = FIRST_SAMPLE.max(enough.turns / 64);
        let fewer = (enough.turns / 2..enough.turns).step_by(step as usize).skip(1);
        let nearer = fewer.into_iter().find_map(|turns| self.overflow_at(turns, bound));
        let small = nearer.into_iter().chain([enough]).filter(|overflow| overflow.items <= MOST_ITEMS);
        small.filter_map(|overflow| (self.repetition.case)(overflow.turns as usize)).collect()
    }
}
