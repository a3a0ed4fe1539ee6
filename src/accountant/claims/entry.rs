//! What the accountant hands out: an operation's numbers, violations and tallies.

use std::fmt;

use super::seen::Mark;
use super::statement::{Claim, Verdict};
use crate::words::rounded;

/// The id of the violation of a heap that is not its analysis's.
pub const SAME_HEAP: &str = "analysis.heap";

/// The numbers of one operation, in the paper's scaled time.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// Which operation it was, counted from 1.
    pub operation: u64,
    /// Its kind, as a trace spells it.
    pub op: &'static str,
    /// Items in its heap before it; for a meld, in both heaps.
    pub n: u64,
    /// Its cost.
    pub cost: f64,
    /// The potential of all heaps before it.
    pub potential_before: f64,
    /// The potential of all heaps after it.
    pub potential_after: f64,
    /// Its cost plus the change in potential.
    pub amortized: f64,
    /// The analysis's bound on that, if it states one.
    pub bound: Option<f64>,
}

/// A claim that was expected to hold, and the first operation that broke it.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// The claim's id.
    pub claim: String,
    /// The claim in words.
    pub says: String,
    /// Its left side.
    pub value: f64,
    /// Its right side.
    pub limit: f64,
    /// The operation.
    pub entry: Entry,
    /// The likely cause, if the heap is not the analysis's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) mismatch: Option<String>,
}

impl Violation {
    pub(crate) fn of(claim: &Claim, mark: Mark, entry: Entry) -> Self {
        Self {
            claim: claim.id.clone(),
            says: claim.says.clone(),
            value: mark.value,
            limit: mark.bound,
            entry,
            mismatch: None,
        }
    }

    /// The violation of a heap that its accountant cannot follow.
    pub(crate) fn of_other_heap(entry: Entry) -> Self {
        let says = "The heap is the one that the analysis is about.".to_owned();
        Self { claim: SAME_HEAP.to_owned(), says, value: 1.0, limit: 0.0, entry, mismatch: None }
    }
}

/// What an accountant has seen of one claim.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// The claim's id.
    pub claim: String,
    /// `Held` only if it was checked at least once. `Undecided` if an accountant cannot check it.
    pub verdict: Verdict,
    /// How often it was checked.
    pub checked: u64,
    /// The largest value of its left side.
    pub worst: Option<f64>,
    /// Why it is undecided.
    pub why: Option<String>,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Entry { operation, op, n, cost, potential_before, potential_after, amortized, bound } =
            self.entry;
        let [value, limit, before, after, amortized] =
            [self.value, self.limit, potential_before, potential_after, amortized].map(rounded);
        match &self.mismatch {
            Some(mismatch) if self.claim == SAME_HEAP => return f.write_str(mismatch),
            Some(mismatch) => write!(f, "{mismatch}. So ")?,
            None => {}
        }
        write!(f, "{} fails at operation {operation} ({op}, n = {n}): ", self.claim)?;
        write!(f, "it comes to {value} where the claim has {limit}; ")?;
        write!(f, "cost {cost}, potential {before} -> {after}, amortized {amortized}")?;
        bound.map_or(Ok(()), |bound| write!(f, ", bound {}", rounded(bound)))
    }
}

impl std::error::Error for Violation {}
