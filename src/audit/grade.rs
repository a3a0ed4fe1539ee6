//! How much what an audit has found matters.

use std::fmt;

use crate::accountant::claims::coverage::Coverage;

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

/// What an audit comes to. [`Grade`] has no variant for an incomplete one, as programs match on all that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FinalGrade {
    /// A fault was found, or else everything was checked.
    Earned(Grade),
    /// No fault was found, but something that the audit set out to check was not checked.
    Incomplete,
}

impl FinalGrade {
    /// The grade of an audit that has found nothing worse than `worst`.
    pub fn of(worst: Grade, coverage: &Coverage) -> Self {
        if worst == Grade::Passed && !coverage.gaps().is_empty() {
            Self::Incomplete
        } else {
            Self::Earned(worst)
        }
    }
}

impl fmt::Display for FinalGrade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Earned(grade) => grade.fmt(f),
            Self::Incomplete => f.write_str("incomplete"),
        }
    }
}

impl serde::Serialize for FinalGrade {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
