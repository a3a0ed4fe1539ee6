//! The numbers of a whole trace, thinned to a fixed size without losing an extreme.

use crate::claim::entry::Entry;

/// The most stretches that are kept.
const STRETCHES: usize = 1000;

/// An operation's numbers, and its line.
pub type Point = (Entry, u64);

/// What makes an operation stand out.
const MERITS: [fn(&Entry) -> f64; 6] = [
    |entry| entry.bound.map_or(f64::MIN, |bound| entry.amortized - bound),
    |entry| entry.amortized,
    |entry| -entry.amortized,
    |entry| entry.cost,
    |entry| entry.potential_after,
    |entry| -entry.potential_after,
];

/// Of a run of operations, the first that has the most of each merit.
#[derive(Clone, Copy)]
pub struct Extremes(pub [Point; 6]);

impl Extremes {
    /// Those of one operation.
    pub fn of(point: Point) -> Self {
        Self([point; 6])
    }

    /// Takes in a later run.
    pub fn extend(&mut self, later: Self) {
        for ((kept, other), merit) in self.0.iter_mut().zip(later.0).zip(MERITS) {
            if merit(&other.0) > merit(&kept.0) {
                *kept = other;
            }
        }
    }
}

/// Equal stretches of a trace, which double in length as it grows.
#[derive(Default)]
pub struct Chart {
    stretches: Vec<Extremes>,
    doublings: u32,
}

impl Chart {
    /// Adds the next operation.
    pub fn add(&mut self, point: Point) {
        if (point.0.operation - 1) >> self.doublings == STRETCHES as u64 {
            let join = |pair: &mut [Extremes]| {
                let later = pair[1];
                pair[0].extend(later);
                pair[0]
            };
            (self.stretches, self.doublings) =
                (self.stretches.chunks_exact_mut(2).map(join).collect(), self.doublings + 1);
        }
        match self.stretches.get_mut(((point.0.operation - 1) >> self.doublings) as usize) {
            Some(stretch) => stretch.extend(Extremes::of(point)),
            None => self.stretches.push(Extremes::of(point)),
        }
    }

    /// The operations that were kept, in no order and some more than once.
    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.stretches.iter().flat_map(|stretch| stretch.0)
    }
}
