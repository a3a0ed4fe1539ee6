//! What makes the claim checker fast: a case that always gives the same values is judged once, and after that only counted.

use super::measure::Measure;

/// The number of recurring cases that can be told apart.
const CASES: usize = 512;

/// The repeats of cases such as a match between roots of two given shapes.
#[derive(Clone)]
pub struct RecurringCases {
    /// By case, 0 until it has been judged for good, and then one more than its repeats.
    counts: [u64; CASES],
    /// The measures that those cases stand for.
    measures: Vec<(Measure, usize)>,
}

impl RecurringCases {
    /// Before any case has arisen.
    pub const NONE: Self = Self { counts: [0; CASES], measures: Vec::new() };

    /// Counts a case if it has been judged for good, and returns whether it has.
    #[inline]
    pub fn repeat(&mut self, case: usize) -> bool {
        let count = &mut self.counts[case % CASES];
        let is_judged = *count > 0;
        *count += u64::from(is_judged);
        is_judged
    }

    /// Notes that a case, which gives these values, has been judged for good.
    pub fn settle(&mut self, case: usize, values: &[(Measure, i64)]) {
        self.counts[case] = 1;
        self.measures.extend(values.iter().map(|&(measure, _)| (measure, case)));
    }

    /// How many values of a measure the repeats stand for.
    pub fn repeats_of(&self, measure: Measure) -> u64 {
        let own = self.measures.iter().filter(|(own, _)| own.number() == measure.number());
        own.map(|&(_, case)| self.counts[case] - 1).sum()
    }
}
