//! How much what an audit has found matters.

use std::fmt;

/// How much is amiss with a heap. A heap gets the worst grade that applies, which is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Grade {
    /// Nothing was found.
    Passed,
    /// It breaks a rule of its analysis, and no harm was found.
    Differs,
    /// Its results are right, but its ranks, comparisons or time per operation grow like a power of n.
    Costly,
    /// It gave a wrong result, crashed or hung.
    Wrong,
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Passed => "passed",
            Self::Differs => "differs",
            Self::Costly => "costly",
            Self::Wrong => "wrong",
        })
    }
}
