//! Audits of the same rows under several analyses at once, to find out which of them a heap fits.

use super::foreign::{Audit, Where};
use super::rows::Row;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::measure::Measure;
use crate::error::Result;
use crate::trace::Op;

/// The analyses that an audit tries when it is given none, the most demanding first.
const USUALLY_TRIED: [&str; 9] = [
    "type2",
    "type1-red-first",
    "type1-fresh-first",
    "type1-fresh-any-order",
    "type1-unrestricted",
    "type2-multipass",
    "type1-multipass",
    "fibonacci",
    "type2-one-tree",
];

/// The analyses that a heap is audited under.
#[derive(Clone)]
pub struct Candidates {
    /// The most demanding first.
    pub analyses: Vec<Analysis>,
    /// Whether the user chose the first. It alone then gives the verdict, and the others only tell what else fits.
    pub is_first_chosen: bool,
}

impl Candidates {
    /// The user's analysis, or else all the built-in ones that people implement.
    pub fn new(chosen: Option<Analysis>) -> Result<Self> {
        let is_first_chosen = chosen.is_some();
        // Under a chosen analysis, the others matter only if a heap can be valid and yet outside its order of matches.
        let needs_others =
            chosen.as_ref().is_none_or(|chosen| chosen.ordered_like().profile().orders_matches);
        let mut analyses = Vec::from_iter(chosen);
        for name in USUALLY_TRIED.into_iter().filter(|_| needs_others) {
            if analyses.first().is_none_or(|first| first.name() != name) {
                analyses.push(Analysis::builtin(name)?);
            }
        }
        Ok(Self { analyses, is_first_chosen })
    }

    /// One analysis and no others.
    pub fn only(analysis: &Analysis) -> Self {
        Self { analyses: vec![analysis.clone()], is_first_chosen: true }
    }
}

/// An audit under each candidate, of one trace.
pub struct Jury {
    /// In the order of the candidates. One that cannot read the rows, as they lack its fields, drops out.
    pub audits: Vec<Audit>,
    is_first_chosen: bool,
}

impl Jury {
    /// Audits of a heap that is still empty.
    pub fn new(candidates: &Candidates) -> Result<Self> {
        let audits = candidates.analyses.iter().map(Audit::new).collect::<Result<_>>()?;
        Ok(Self { audits, is_first_chosen: candidates.is_first_chosen })
    }

    /// The index of the audit that gives the verdict: the chosen one, or else the first that has lasted longest.
    fn leading(&self) -> usize {
        let lasted = |index: &usize| {
            self.audits[*index].first_failure().map_or(u64::MAX, |broken| broken.violation.entry.operation)
        };
        let contenders = 0..if self.is_first_chosen { 1 } else { self.audits.len() };
        contenders.rev().max_by_key(lasted).unwrap_or(0)
    }

    /// The audit that gives the verdict.
    pub fn leader(&self) -> &Audit {
        &self.audits[self.leading()]
    }

    /// The same, for good.
    pub fn into_leader(mut self) -> Audit {
        self.audits.swap_remove(self.leading())
    }

    /// Whether further rows can change nothing.
    pub fn is_decided(&self) -> bool {
        !self.goes_on(self.leading())
    }

    /// The chosen audit goes on past a breach of its order of matches, to look for real faults.
    fn goes_on(&self, index: usize) -> bool {
        let audit = &self.audits[index];
        if self.is_first_chosen && index == 0 {
            audit.faults.is_empty()
        } else {
            audit.first_failure().is_none()
        }
    }

    /// The names of the analyses under which nothing has failed.
    pub fn fitting(&self) -> Vec<String> {
        let fits = self.audits.iter().filter(|audit| audit.first_failure().is_none());
        fits.map(|audit| audit.analysis().name().to_owned()).collect()
    }

    /// Takes the next row.
    pub fn take(&mut self, row: &Row, place: &Where) -> Result<()> {
        // From the last, so that one can drop out. The leader's error is the one that counts.
        let leading = self.leading();
        for index in (0..self.audits.len()).rev() {
            if !self.goes_on(index) {
                continue;
            }
            match self.audits[index].take(row.clone(), place) {
                Err(error) if index <= leading => return Err(error),
                Err(_) => drop(self.audits.remove(index)),
                Ok(()) => {}
            }
        }
        Ok(())
    }

    /// Notes that the program has done one of its duties, or else how it has failed in it, perhaps at an operation.
    pub fn note_duty(&mut self, duty: Measure, failure: Option<String>, op: Option<&Op>, place: &Where) {
        for index in 0..self.audits.len() {
            if self.goes_on(index) {
                self.audits[index].note_duty(duty, failure.clone(), op, place);
            }
        }
    }
}
