//! The one line with which a run ends: whether all is well, why, and on what.

use std::fmt;

/// What a run has found, in words.
pub struct Conclusion {
    /// What has failed, the likeliest cause first.
    pub failures: Vec<String>,
    /// What it has left open.
    pub gaps: Vec<String>,
    /// What it shows if nothing has failed or is left open.
    pub success: String,
    /// What it was run on, as in "on 12 operations".
    pub scope: String,
}

/// The first of some findings, with the number of the others.
fn first_and_more(findings: &[String]) -> Option<String> {
    match findings {
        [] => None,
        [only] => Some(only.clone()),
        [first, others @ ..] => Some(format!("{first} (and {} more)", others.len())),
    }
}

impl fmt::Display for Conclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { success, scope, .. } = self;
        match (first_and_more(&self.failures), first_and_more(&self.gaps)) {
            (Some(failure), _) => write!(f, "FAIL: {failure}, {scope}."),
            (None, Some(gap)) => write!(f, "INCOMPLETE: {gap}, {scope}."),
            (None, None) => write!(f, "PASS: {success} {scope}."),
        }
    }
}
