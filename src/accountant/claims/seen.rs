//! What has been seen of a claim: how often, at its worst, and where it first failed.

use super::statement::{Claim, Verdict};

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
pub struct Seen {
    /// How often its case arose.
    pub checked: u64,
    /// Its largest left side.
    pub worst: Option<Mark>,
    /// Its least slack.
    pub tightest: Option<Mark>,
    /// Its violation.
    pub violation: Option<Mark>,
}

impl Seen {
    /// Takes in one occasion, on which the claim `held` or did not.
    pub fn note(&mut self, mark: Mark, held: bool) {
        if self.worst.is_none_or(|worst| mark.value > worst.value) {
            self.worst = Some(mark);
        }
        if self.tightest.is_none_or(|tightest| mark.slack() < tightest.slack()) {
            self.tightest = Some(mark);
        }
        if !held {
            self.violation.get_or_insert(mark);
        }
    }

    /// What this shows of the claim that it is about.
    pub fn verdict(&self, claim: &Claim) -> Verdict {
        match self.violation {
            Some(_) => Verdict::Refuted,
            None if claim.undecidable.is_some() => Verdict::Undecided,
            None if self.checked > 0 => Verdict::Held,
            None => Verdict::Unexercised,
        }
    }
}
