//! One statement to check.

use super::Measure;
use super::bound::Bound;

/// The verdict that an analysis file predicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Expected {
    /// No trace breaks the claim.
    #[default]
    Holds,
    /// Some trace does.
    Refuted,
}

/// How a measure stands to its bound.
#[derive(Clone, Debug, PartialEq)]
pub enum Relation {
    /// It never exceeds the bound.
    AtMost(Bound),
    /// It always equals the bound.
    Exactly(Bound),
    /// The claim is only that its case arises.
    Arises,
}

/// A statement about one measure.
#[derive(Clone, Debug)]
pub struct Claim {
    /// Unique in its analysis.
    pub id: String,
    /// Its left side.
    pub measure: Measure,
    /// Its right side.
    pub relation: Relation,
    /// The statement in words.
    pub says: String,
    /// Where the paper makes it.
    pub paper: String,
    /// The predicted verdict.
    pub expected: Expected,
    /// The file name of a trace that refutes it.
    pub witness: Option<String>,
}

impl Claim {
    /// The right side, if there is one.
    pub fn bound(&self) -> Option<&Bound> {
        match &self.relation {
            Relation::AtMost(bound) | Relation::Exactly(bound) => Some(bound),
            Relation::Arises => None,
        }
    }
}

impl std::fmt::Display for Relation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::AtMost(bound) => write!(f, "{bound}"),
            Self::Exactly(bound) => write!(f, "= {bound}"),
            Self::Arises => f.write_str("arises"),
        }
    }
}
