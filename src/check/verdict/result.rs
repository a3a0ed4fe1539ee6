//! The verdict on one claim, with its evidence, in the form that is printed as JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::{Bound, Ratio, Term, approximate};
use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::coverage::Topic;
use crate::accountant::claims::entry::Violation;
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::seen::{Mark, Seen};
use crate::accountant::claims::statement::{Claim, ClaimKind, Expected, Relation, Verdict};
use crate::trace::Op;
use std::sync::Arc;

/// Where a run's operations came from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The run's number in its campaign. Between equal results, the lower number is reported.
    pub job: u64,
    /// The kind of workload.
    pub generator: String,
    /// The file, or the arguments of `generate` that print the trace.
    pub workload: String,
}

impl Origin {
    /// A single run of something with this name.
    pub fn named(name: &str) -> Self {
        Self { job: 0, generator: name.to_owned(), workload: name.to_owned() }
    }
}

/// One occasion on which a claim's case arose, and the run that it was in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Place {
    /// See [`Origin::workload`].
    pub workload: String,
    /// See [`Origin::job`].
    pub job: u64,
    /// The operation and the two sides.
    #[serde(flatten)]
    pub mark: Mark,
}

/// The numbers of the operation that broke a claim.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OperationNumbers {
    /// Its kind.
    pub op: String,
    /// Items before it.
    pub n: u64,
    /// Its cost.
    pub cost: f64,
    /// The potential before it.
    pub potential_before: f64,
    /// The potential after it.
    pub potential_after: f64,
    /// Its cost plus the change.
    pub amortized: f64,
    /// The bound on that.
    pub amortized_bound: Option<f64>,
}

/// Work that yields a short trace, if it can.
pub type Shrinker = Arc<dyn Fn() -> Option<Vec<Op>> + Send + Sync>;

/// The first violation of a claim.
#[derive(Clone, Serialize, Deserialize)]
pub struct Breach {
    /// Where it happened.
    #[serde(flatten)]
    pub place: Place,
    /// The operation, for a claim that was expected to hold.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub numbers: Option<OperationNumbers>,
    /// The nodes concerned and the likely fault.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// Makes a short trace that breaks the claim. That takes time, so it is done only for the failure that is reported.
    #[serde(skip)]
    pub shrink: Option<Shrinker>,
    /// A shrunk trace whose last operation breaks the claim.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trace: Option<String>,
    /// The trees before and after that operation, as text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drawing: Option<String>,
    /// The command that replays that trace from the file where it was saved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub replay: Option<String>,
    /// The option of that command which loads the analysis, quoted for a shell.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub analysis_option: Option<String>,
}

impl Breach {
    /// A failure of which only the place is known.
    pub fn at(place: Place) -> Self {
        Self {
            place,
            numbers: None,
            detail: None,
            shrink: None,
            trace: None,
            drawing: None,
            replay: None,
            analysis_option: None,
        }
    }

    /// Adds the operation's numbers and the auditor's words.
    pub fn describe(&mut self, violation: &Violation, detail: Option<&String>) {
        let crate::Entry { op, n, cost, potential_before, potential_after, amortized, bound, .. } =
            violation.entry;
        let op = op.to_owned();
        self.numbers = Some(OperationNumbers {
            op,
            n,
            cost,
            potential_before,
            potential_after,
            amortized,
            amortized_bound: bound,
        });
        self.detail = detail.cloned();
    }
}

/// How far a proved bound is known to be the least that the potential allows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tightness {
    /// No smaller bound holds.
    Least,
    /// No bound with a smaller slope holds, but one with a smaller constant may.
    LeastSlope,
    /// A smaller bound may hold.
    UpperBound,
}

/// What a claim says of its measure.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RelationKind {
    /// It is at most the bound.
    AtMost,
    /// It equals the bound.
    Exactly,
    /// Its case arises.
    Arises,
}

impl RelationKind {
    /// The kind of a claim's relation.
    pub fn of(claim: &Claim) -> Self {
        match claim.relation {
            Relation::AtMost(_) => Self::AtMost,
            Relation::Exactly(_) => Self::Exactly,
            Relation::Arises => Self::Arises,
        }
    }
}

/// The least bound that a proof gives.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Proof {
    /// Its multiples by term, or `None` if there is no bound.
    pub tight: Option<BTreeMap<String, serde_json::Number>>,
    /// The bound in words, with exact fractions.
    pub tight_text: String,
    /// How tight the bound is, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tightness: Option<Tightness>,
    /// The tightness with its reason, or why there is no bound, in words.
    pub how: String,
    /// The verdict of the proof alone. Tests can make a claim `held` whose proof is `undecided`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof_verdict: Option<Verdict>,
    /// One turn of a cycle that makes the left side grow without bound.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cycle: Vec<String>,
}

impl Proof {
    /// A bound, or the lack of one, for a report.
    pub fn new(tight: Option<&Bound>, how: String, cycle: Vec<String>) -> Self {
        let number = |x: Ratio| {
            let whole = serde_json::Number::from(x.to_integer() as i64);
            if x.is_integer() { whole } else { serde_json::Number::from_f64(approximate(x)).unwrap_or(whole) }
        };
        let multiples = |bound: &Bound| {
            let terms = bound.terms().chain([(Term::Constant, bound.of(Term::Constant))]);
            terms
                .map(|(term, multiple)| (Term::NAMED[term as usize].0.to_owned(), number(multiple)))
                .collect()
        };
        Self {
            tight: tight.map(multiples),
            tight_text: tight.map_or("unbounded".to_owned(), Bound::to_string),
            tightness: None,
            how,
            proof_verdict: None,
            cycle,
        }
    }
}

/// A claim with its verdict.
#[derive(Clone, Serialize, Deserialize)]
pub struct ClaimResult {
    /// The analysis's name.
    pub analysis: String,
    /// The claim's id.
    pub id: String,
    /// The verdict.
    pub verdict: Verdict,
    /// The verdict that the analysis predicts.
    pub expected: Expected,
    /// How often its case arose.
    pub checked: u64,
    /// The largest value of its left side.
    pub worst: Option<f64>,
    /// Its right side, in words.
    pub bound: String,
    /// How its two sides are related. A stored record may lack it.
    #[serde(default)]
    pub relation: Option<RelationKind>,
    /// Whether its right side depends on the operation, as a logarithm of n does.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub bound_varies: bool,
    /// The claim in words.
    pub says: String,
    /// Its place in the paper.
    pub paper: String,
    /// The part that it plays in the paper. A stored record may lack it.
    #[serde(default)]
    pub kind: Option<ClaimKind>,
    /// Whether it is true by the way that things are defined or counted.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub by_construction: bool,
    /// Why it cannot be checked, if it cannot.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub why: Option<String>,
    /// Where the left side was largest.
    pub worst_at: Option<Place>,
    /// Where it came nearest to the right side, or furthest beyond it.
    pub tightest: Option<Place>,
    /// Its first violation.
    pub violation: Option<Breach>,
    /// What is known for all n.
    #[serde(flatten)]
    pub proof: Option<Proof>,
    /// A trace from a proof or a search that breaks the claim, or else comes nearest to its least bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<String>,
    /// The items of the smallest forest on which a search met the worst case.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness_items: Option<usize>,
    /// See [`Claim::is_users`].
    #[serde(skip)]
    pub is_users: bool,
    /// Its left side, unless the result was read from a file.
    #[serde(skip)]
    pub measure: Option<Measure>,
}

impl ClaimResult {
    /// A claim of which nothing is known.
    pub fn unexercised(analysis: &Analysis, claim: &Claim) -> Self {
        Self::of(analysis.name(), claim, &Seen::default(), &Origin::default())
    }

    /// A claim of the analysis with this name, with what a run has seen of it.
    pub fn of(analysis: &str, claim: &Claim, seen: &Seen, origin: &Origin) -> Self {
        let place = |mark| Place { workload: origin.workload.clone(), job: origin.job, mark };
        Self {
            analysis: analysis.to_owned(),
            id: claim.id.clone(),
            verdict: seen.verdict(claim),
            expected: claim.expected,
            checked: seen.checked,
            worst: seen.worst.map(|mark| mark.value),
            bound: claim.relation.to_string(),
            relation: Some(RelationKind::of(claim)),
            bound_varies: claim.bound().is_some_and(|bound| !bound.is_in(&[])),
            says: claim.says.clone(),
            paper: claim.paper.clone(),
            kind: Some(claim.kind),
            by_construction: claim.by_construction,
            why: claim.undecidable.clone(),
            worst_at: seen.worst.map(place),
            tightest: seen.tightest.map(place),
            violation: seen.violation.map(place).map(Breach::at),
            proof: None,
            witness: None,
            witness_items: None,
            is_users: claim.is_users,
            measure: Some(claim.measure),
        }
    }

    /// A claim that the command cannot judge, and why. A fault in the claim itself is the better reason.
    pub fn undecided(analysis: &Analysis, claim: &Claim, why: &str) -> Self {
        Self {
            verdict: Verdict::Undecided,
            why: Some(claim.undecidable.as_deref().unwrap_or(why).to_owned()),
            ..Self::unexercised(analysis, claim)
        }
    }

    /// Every claim of an analysis, as a claim checker has tallied it.
    pub fn all(analysis: &Analysis, claim_checker: &ClaimChecker, origin: &Origin) -> Vec<Self> {
        let result = |(index, claim)| {
            let result = Self::of(analysis.name(), claim, &claim_checker.tally(index), origin);
            match claim_checker.why_stopped(index) {
                Some(why) => Self { verdict: Verdict::Undecided, why: Some(why), ..result },
                None => result,
            }
        };
        analysis.claims().iter().enumerate().map(result).collect()
    }

    /// Attributes its worst value, its tightest value and its violation to the given run.
    pub fn relocate(&mut self, origin: &Origin) {
        let violation = self.violation.as_mut().map(|failure| &mut failure.place);
        for place in [self.worst_at.as_mut(), self.tightest.as_mut(), violation].into_iter().flatten() {
            place.workload = origin.workload.clone();
            place.job = origin.job;
        }
    }

    /// The claim as something that a run sets out to check.
    pub fn topic(&self) -> Topic {
        Topic::Claim(format!("{} {}", self.analysis, self.id))
    }

    /// Whether it was expected to hold and does not.
    pub fn is_surprise(&self) -> bool {
        self.verdict == Verdict::Refuted && self.expected == Expected::Holds
    }

    /// Whether it was expected to fail, and is proved.
    pub fn is_proved_against_expectation(&self) -> bool {
        self.verdict == Verdict::Proved && self.expected == Expected::Refuted
    }

    /// Whether something about it is left open: its verdict, or a proof that was tried beside the tests.
    pub fn is_undecided(&self) -> bool {
        match self.verdict {
            Verdict::Undecided => true,
            // A proof that was tried and left the verdict here has settled nothing.
            Verdict::Unexercised | Verdict::Held => self.proof.is_some(),
            Verdict::Proved | Verdict::Refuted => false,
        }
    }

    /// Takes in another result for the same claim.
    pub fn merge(&mut self, other: Self) {
        fn keep_least<T>(kept: &mut Option<T>, other: Option<T>, order: impl Fn(&T) -> (f64, u64)) {
            if other.as_ref().is_some_and(|other| kept.as_ref().is_none_or(|kept| order(other) < order(kept)))
            {
                *kept = other;
            }
        }
        // Verdicts are ordered so that a refutation in any run outweighs all else.
        self.verdict = self.verdict.max(other.verdict);
        // Runs in which a claim held do not make up for one that could not judge it to its end.
        self.why = self.why.take().or(other.why).filter(|_| self.verdict <= Verdict::Held);
        if self.why.is_some() {
            self.verdict = Verdict::Undecided;
        }
        self.proof = self.proof.take().or(other.proof);
        self.witness = self.witness.take().or(other.witness);
        self.checked = self.checked.saturating_add(other.checked);
        // Ties go to the lower job, so that the order in which jobs finish does not matter.
        keep_least(&mut self.worst_at, other.worst_at, |place| (-place.mark.value, place.job));
        keep_least(&mut self.tightest, other.tightest, |place| (place.mark.slack(), place.job));
        keep_least(&mut self.violation, other.violation, |failure| (0.0, failure.place.job));
        self.worst = self.worst_at.as_ref().map(|place| place.mark.value);
    }
}
