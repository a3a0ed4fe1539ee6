//! Holds each measured value against the claims about it, and keeps the tallies.

use std::cmp::Ordering;

use crate::analysis::bound::{Quantities, Ratio};
use crate::analysis::{Analysis, Measure, Relation};

/// One occasion on which a claim's case arose.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Mark {
    /// The operation, counted from 1.
    pub operation: u64,
    /// The operation's line in its file, where it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// The claim's left side.
    pub value: f64,
    /// Its right side; the same as `value` if it has none.
    pub bound: f64,
}

impl Mark {
    /// How far the value is below the bound.
    pub fn slack(&self) -> f64 {
        self.bound - self.value
    }
}

/// What has been seen of one claim. Each mark is the first of its kind.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    /// How often its case arose.
    pub checked: u64,
    /// Its largest left side.
    pub worst: Option<Mark>,
    /// Its least slack.
    pub tightest: Option<Mark>,
    /// Its violation.
    pub violation: Option<Mark>,
}

/// One claim against one value, for a reader who steps through a trace.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// The claim's index in its analysis.
    pub claim: usize,
    /// The two sides.
    pub mark: Mark,
    /// The exact verdict.
    pub held: bool,
}

/// The values of a measure that cannot change any tally, as every claim on it is a constant and
/// has met the ends of this range already. Such a value only needs counting.
#[derive(Clone, Copy)]
struct Gate {
    count: u64,
    low: i64,
    high: i64,
}

/// The claims of one analysis, with their tallies.
#[derive(Clone)]
pub struct Judge {
    analysis: Analysis,
    gates: [Gate; Measure::NAMED.len()],
    claims_on: Vec<Vec<usize>>,
    tallies: Vec<Tally>,
    /// The running operation, counted from 1.
    pub operation: u64,
    /// Its line, if it came from a file.
    pub line: Option<u64>,
    /// What its bounds are evaluated at.
    pub quantities: Quantities,
    /// Claims first violated since this was last emptied.
    pub newly_violated: Vec<usize>,
    /// Every check since this was last emptied, if anyone asks for them.
    log: Option<Vec<Check>>,
}

impl Judge {
    /// A judge that has seen nothing. With `logging`, it keeps every check for `take_log`.
    pub fn new(analysis: Analysis, logging: bool) -> Self {
        let mut claims_on = vec![Vec::new(); Measure::NAMED.len()];
        for (index, claim) in analysis.0.claims.iter().enumerate() {
            claims_on[claim.measure as usize].push(index);
        }
        let gates = std::array::from_fn(|measure| {
            let (low, high) =
                if claims_on[measure].is_empty() { (i64::MIN, i64::MAX) } else { (i64::MAX, i64::MIN) };
            Gate { count: 0, low, high }
        });
        let (tallies, log) = (vec![Tally::default(); analysis.0.claims.len()], logging.then(Vec::new));
        let quantities = Quantities::default();
        Self {
            analysis,
            gates,
            claims_on,
            tallies,
            operation: 0,
            line: None,
            quantities,
            newly_violated: Vec::new(),
            log,
        }
    }

    /// Whether some claim is about one of these measures.
    pub fn wants(&self, measures: &[Measure]) -> bool {
        measures.iter().any(|&measure| !self.claims_on[measure as usize].is_empty())
    }

    /// Takes one value of a measure: a count, or units of potential.
    #[inline(always)]
    pub fn see(&mut self, measure: Measure, value: impl Into<i64>) {
        let (gate, value) = (&mut self.gates[measure as usize], value.into());
        gate.count += 1;
        if value > gate.high || value < gate.low {
            self.judge(measure, value);
        }
    }

    #[inline(never)]
    fn judge(&mut self, measure: Measure, raw: i64) {
        let definition = &*self.analysis.0;
        let scale = if measure.is_in_units() { definition.potential.scale } else { 1 };
        let value = raw as f64 / scale as f64;
        let (mut settled, mut one_sided) = (self.log.is_none(), true);
        for &index in &self.claims_on[measure as usize] {
            let (claim, tally) = (&definition.claims[index], &mut self.tallies[index]);
            let (bound, order) = claim.bound().map_or((value, Ordering::Equal), |bound| {
                settled &= bound.is_in(&[]);
                let exact = Ratio::new_raw(raw.into(), scale.into());
                (bound.estimate(&self.quantities).0, bound.judge(exact, &self.quantities))
            });
            let exactly = matches!(claim.relation, Relation::Exactly(_));
            let held = order == Ordering::Equal || (order == Ordering::Less && !exactly);
            one_sided &= !exactly;
            let mark = Mark { operation: self.operation, line: self.line, value, bound };
            if tally.worst.is_none_or(|worst| value > worst.value) {
                tally.worst = Some(mark);
            }
            if tally.tightest.is_none_or(|tightest| mark.slack() < tightest.slack()) {
                tally.tightest = Some(mark);
            }
            if !held && tally.violation.is_none() {
                tally.violation = Some(mark);
                self.newly_violated.push(index);
            }
            if let Some(log) = &mut self.log {
                log.push(Check { claim: index, mark, held });
            }
        }
        if settled {
            // A value between two that were judged is no new extreme, and no first violation either.
            let gate = &mut self.gates[measure as usize];
            gate.low = if one_sided { i64::MIN } else { gate.low.min(raw) };
            gate.high = gate.high.max(raw);
        }
    }

    /// What has been seen of a claim.
    pub fn tally(&self, claim: usize) -> Tally {
        let checked = self.gates[self.analysis.0.claims[claim].measure as usize].count;
        Tally { checked, ..self.tallies[claim] }
    }

    /// The checks since the last call.
    pub fn take_log(&mut self) -> Vec<Check> {
        self.log.as_mut().map(std::mem::take).unwrap_or_default()
    }
}
