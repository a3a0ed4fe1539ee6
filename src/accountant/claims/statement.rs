//! One statement to check.

use super::bound::Bound;
use super::measure::Measure;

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

/// The part that a claim plays in the paper.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum ClaimKind {
    /// The bound of an operation.
    Bound,
    /// A step of a proof.
    Step,
    /// A remark of the paper on which no bound rests.
    Remark,
    /// A check of this crate's code, or a statement that the paper does not make.
    #[default]
    Implementation,
}

impl ClaimKind {
    /// The kind of a claim that states none, from the name of its measure and its place in the paper.
    pub fn implied(measure: &str, paper: &str) -> Self {
        if measure.ends_with(".amortized") {
            Self::Bound
        } else if paper.is_empty() {
            Self::Implementation
        } else {
            Self::Step
        }
    }
}

/// What is known of a claim. Of two verdicts, the later one here prevails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// Its case never arose.
    Unexercised,
    /// It could not be checked, a search was cut short, or neither a proof nor a counterexample was found.
    Undecided,
    /// It held on everything that was tried.
    Held,
    /// It holds for all n.
    Proved,
    /// Something breaks it.
    Refuted,
}

impl Verdict {
    /// Its name in reports.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Unexercised => "unexercised",
            Self::Undecided => "undecided",
            Self::Held => "held",
            Self::Proved => "proved",
            Self::Refuted => "refuted",
        }
    }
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
    /// The part that it plays in the paper.
    pub kind: ClaimKind,
    /// Whether it is true by the way that things are defined or counted, so that its holding is no evidence.
    pub by_construction: bool,
    /// Why it cannot be checked under its analysis, if it cannot. It is then never judged.
    pub undecidable: Option<String>,
    /// Whether a user's file adds or changes it. No command may pass over such a claim in silence.
    pub is_users: bool,
}

impl Claim {
    /// The claim that a measure is at most a bound. It has the measure's name, and no words.
    pub fn at_most(measure: Measure, bound: Bound) -> Self {
        Self {
            id: measure.name.to_owned(),
            measure,
            relation: Relation::AtMost(bound),
            says: String::new(),
            paper: String::new(),
            expected: Expected::Holds,
            witness: None,
            kind: ClaimKind::implied(measure.name, ""),
            by_construction: false,
            undecidable: None,
            is_users: false,
        }
    }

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
