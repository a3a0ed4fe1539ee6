//! Claims counted fairly: each statement once, the paper's apart from ours, and none that cannot fail.
//!
//! Many analyses repeat a claim. Two claims are one *statement* if they have the same id, the same
//! place in the paper, the same bound and the same group.

use std::collections::BTreeMap;

use crate::accountant::analysis::builtin;
use crate::accountant::claims::statement::{ClaimKind, Verdict};
use crate::check::verdict::result::ClaimResult;

/// The part of a report in which a claim is counted, in the order of the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    /// It could fail, and is of this kind.
    Of(ClaimKind),
    /// It cannot fail, so it is no evidence.
    ByConstruction,
}

impl Group {
    /// The group of a claim. If it is refuted or undecided, being marked `by_construction` does not hide it.
    pub fn of(claim: &ClaimResult) -> Self {
        if claim.by_construction && claim.verdict != Verdict::Refuted && !claim.is_undecided() {
            return Self::ByConstruction;
        }
        Self::Of(claim.kind.unwrap_or_else(|| ClaimKind::implied(&claim.id, &claim.paper)))
    }

    /// Its name in reports.
    pub fn title(self) -> &'static str {
        match self {
            Self::Of(ClaimKind::Bound) => "bounds of operations",
            Self::Of(ClaimKind::Step) => "steps of proofs",
            Self::Of(ClaimKind::Remark) => "side remarks",
            Self::Of(ClaimKind::Implementation) => "implementation checks",
            Self::ByConstruction => "true by construction",
        }
    }

    /// Whether its statements bear on an analysis, and not only on our code or our definitions.
    pub fn is_evidence(self) -> bool {
        matches!(self, Self::Of(ClaimKind::Bound | ClaimKind::Step | ClaimKind::Remark))
    }
}

/// A verdict as people are told it. Of two on one statement, the later one here prevails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// Its case never arose.
    Unexercised,
    /// It held, and could not have failed.
    ByConstruction,
    /// It held on everything that was tried.
    Held,
    /// It holds for all n.
    Proved,
    /// It held on everything that was tried, but a proof was tried too and did not succeed.
    HeldWithoutProof,
    /// It is left open.
    Undecided,
    /// Something breaks it.
    Refuted,
}

impl Standing {
    /// The order in which counts are given.
    const LISTED: [Self; 7] = [
        Self::Proved,
        Self::Held,
        Self::HeldWithoutProof,
        Self::Refuted,
        Self::Undecided,
        Self::Unexercised,
        Self::ByConstruction,
    ];

    /// The standing of one claim.
    pub fn of(claim: &ClaimResult) -> Self {
        match claim.verdict {
            Verdict::Refuted => Self::Refuted,
            Verdict::Held if claim.is_undecided() => Self::HeldWithoutProof,
            Verdict::Unexercised if !claim.is_undecided() => Self::Unexercised,
            Verdict::Unexercised | Verdict::Undecided => Self::Undecided,
            Verdict::Held | Verdict::Proved if claim.by_construction => Self::ByConstruction,
            Verdict::Held => Self::Held,
            Verdict::Proved => Self::Proved,
        }
    }

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unexercised => Verdict::Unexercised.name(),
            Self::ByConstruction => "by construction",
            Self::Held => Verdict::Held.name(),
            Self::Proved => Verdict::Proved.name(),
            Self::HeldWithoutProof => "held, proof undecided",
            Self::Undecided => Verdict::Undecided.name(),
            Self::Refuted => Verdict::Refuted.name(),
        }
    }
}

/// How many claims have each standing, as in "3 proved, 1 refuted".
pub fn tally<'a>(claims: impl IntoIterator<Item = &'a ClaimResult>) -> String {
    let standings = Vec::from_iter(claims.into_iter().map(Standing::of));
    let mut counts = Vec::new();
    for listed in Standing::LISTED {
        match standings.iter().filter(|&&standing| standing == listed).count() {
            0 => {}
            // Its usual name has a comma, which would read as two entries here.
            count if listed == Standing::HeldWithoutProof => {
                counts.push(format!("{count} held (proof undecided)"));
            }
            count => counts.push(format!("{count} {}", listed.name())),
        }
    }
    counts.join(", ")
}

/// One claim for each distinct statement: the first of those whose standing prevails.
pub fn distinct(claims: &[ClaimResult]) -> Vec<&ClaimResult> {
    let mut statements = BTreeMap::new();
    for claim in claims {
        let key = (Group::of(claim), &claim.paper, &claim.id, &claim.bound);
        let kept = statements.entry(key).or_insert(claim);
        if Standing::of(claim) > Standing::of(kept) {
            *kept = claim;
        }
    }
    statements.into_values().collect()
}

/// A heading, over a row for each of its groups.
#[derive(serde::Serialize)]
pub struct Part {
    /// What the rows have in common.
    pub heading: String,
    /// A group's title, its number of statements, and their standings.
    pub rows: Vec<[String; 3]>,
}

/// What a report opens with: the distinct statements that are evidence, and then the others.
pub fn overview(claims: &[ClaimResult]) -> Vec<Part> {
    let shows_nothing =
        |claim| matches!(Standing::of(claim), Standing::Unexercised | Standing::ByConstruction);
    if claims.iter().all(shows_nothing) {
        let reason = if claims.is_empty() { "There are no claims" } else { "No claim that could fail arose" };
        return vec![Part { heading: format!("{reason}, so nothing was checked."), rows: Vec::new() }];
    }
    let (evidence, others): (Vec<_>, Vec<_>) =
        distinct(claims).into_iter().partition(|claim| Group::of(claim).is_evidence());

    // A user's file may state anything, also under the paper's ids, so it does not speak for the paper.
    let all_built_in = claims.iter().all(|claim| builtin::text(&claim.analysis).is_some());
    let whose = if all_built_in { "The paper's distinct statements" } else { "Distinct statements" };
    let mut parts = vec![
        Part { heading: format!("{whose}: {}", evidence.len()), rows: rows(&evidence) },
        Part { heading: "Apart from those, and not counted as evidence".to_owned(), rows: rows(&others) },
    ];
    parts.retain(|part| !part.rows.is_empty());
    parts
}

/// A row for each group of statements, which are sorted by group.
fn rows(statements: &[&ClaimResult]) -> Vec<[String; 3]> {
    let groups = statements.chunk_by(|a, b| Group::of(a) == Group::of(b));
    let row = |group: &[&ClaimResult]| {
        [Group::of(group[0]).title().to_owned(), group.len().to_string(), tally(group.iter().copied())]
    };
    groups.map(row).collect()
}
