//! The verdicts of whole runs. Outcomes of separate runs merge in any order.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::result::ClaimResult;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::statement::{ClaimKind, Expected, Verdict};

/// How many nodes the auditor has looked at, and how many of those were red, or bad.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Census {
    /// Operations run.
    pub operations: u64,
    /// Nodes audited, once per audit.
    pub nodes: u64,
    /// Red nodes of type-1 heaps, and bad nodes of type-2 heaps.
    pub red_or_bad: u64,
}

/// What an exhaustive search covered.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Search {
    /// The largest forests that it was to reach.
    pub max_items: usize,
    /// The largest that were also built by a trace and audited.
    pub audited_items: usize,
    /// Distinct shapes of one half tree.
    pub half_trees: u64,
    /// Distinct lists of half trees.
    pub forests: u64,
    /// Operations run on them.
    pub operations: u64,
}

/// The claims that a run leaves open if their case never arises.
#[derive(Clone, Copy)]
pub enum MustArise {
    /// None, as the run is one shard of many.
    Nothing,
    /// Those that a user's file adds or changes. One trace need not reach every case of the paper.
    UsersClaims,
    /// Those, and the bound of every operation.
    Bounds,
    /// All.
    Everything,
}

impl MustArise {
    fn covers(self, claim: &ClaimResult) -> bool {
        match self {
            Self::Nothing => false,
            Self::UsersClaims => claim.is_users,
            Self::Bounds => claim.is_users || claim.kind == Some(ClaimKind::Bound),
            Self::Everything => true,
        }
    }
}

/// The results of one or more runs.
#[derive(Clone, Serialize, Deserialize)]
pub struct Outcome {
    /// Whether everything that was asked for has run.
    pub complete: bool,
    /// What `explore` covered.
    #[serde(flatten)]
    pub search: Option<Search>,
    /// Of the claims that one operation broke in an audit, the likeliest cause.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_broken: Option<String>,
    /// By kind of workload, what was run and audited.
    pub workloads: BTreeMap<String, Census>,
    /// The analysis and id of each claim whose recorded witness did not refute it.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub not_reproduced: BTreeSet<(String, String)>,
    /// The claims, in the order in which they were first met.
    pub claims: Vec<ClaimResult>,
}

impl Default for Outcome {
    fn default() -> Self {
        Self {
            complete: true,
            search: None,
            first_broken: None,
            workloads: BTreeMap::new(),
            not_reproduced: BTreeSet::new(),
            claims: Vec::new(),
        }
    }
}

impl Outcome {
    /// The outcome of a job that was not run.
    pub fn interrupted() -> Self {
        Self { complete: false, ..Self::default() }
    }

    /// Every claim of these analyses, unexercised. Merging into it fixes the order of the claims.
    pub fn blank(analyses: &[Analysis]) -> Self {
        let of = |analysis| {
            Analysis::claims(analysis).iter().map(move |claim| ClaimResult::unexercised(analysis, claim))
        };
        Self { claims: analyses.iter().flat_map(of).collect(), ..Self::default() }
    }

    /// Takes in another outcome.
    pub fn merge(&mut self, other: Self) {
        self.complete &= other.complete;
        if let Some(more) = other.search {
            let search = self.search.get_or_insert_default();
            search.half_trees += more.half_trees;
            search.forests += more.forests;
            search.operations += more.operations;
        }
        // These counts can come from stored files, so the sums saturate rather than overflow.
        for (generator, more) in other.workloads {
            let census = self.workloads.entry(generator).or_default();
            census.operations = census.operations.saturating_add(more.operations);
            census.nodes = census.nodes.saturating_add(more.nodes);
            census.red_or_bad = census.red_or_bad.saturating_add(more.red_or_bad);
        }
        self.not_reproduced.extend(other.not_reproduced);
        for claim in other.claims {
            match self
                .claims
                .iter_mut()
                .find(|known| known.id == claim.id && known.analysis == claim.analysis)
            {
                Some(known) => known.merge(claim),
                None => self.claims.push(claim),
            }
        }
    }

    /// Adds, as undecided, each claim of a user's own that the command has not judged.
    pub fn name_claims_left_out(&mut self, analysis: &Analysis, why: &str) {
        for claim in analysis.claims().iter().filter(|claim| claim.is_users) {
            if !self.claims.iter().any(|result| result.id == claim.id && result.analysis == analysis.name()) {
                self.claims.push(ClaimResult::undecided(analysis, claim, why));
            }
        }
    }

    /// The claims that were expected to fail, but that their recorded witness did not refute. If the outcome
    /// is that of a whole campaign, those that nothing refuted are included too.
    pub fn unreproduced(&self, is_whole: bool) -> impl Iterator<Item = &ClaimResult> {
        let listed =
            |claim: &ClaimResult| self.not_reproduced.contains(&(claim.analysis.clone(), claim.id.clone()));
        self.claims.iter().filter(move |c| {
            c.expected == Expected::Refuted && ((is_whole && c.verdict != Verdict::Refuted) || listed(c))
        })
    }

    /// What has failed, in words: each claim that was refuted or proved against its expectation.
    pub fn failures(&self) -> Vec<String> {
        let mut failures = Vec::new();
        for claim in &self.claims {
            if claim.is_surprise() {
                failures.push(format!("{} {} is refuted", claim.analysis, claim.id));
            } else if claim.is_proved_against_expectation() {
                failures.push(format!("{} {} is expected to fail, but is proved", claim.analysis, claim.id));
            }
        }
        failures
    }

    /// What it leaves open, in words: an early end, each undecided claim, each claim that had to arise and
    /// never did, and a lack of any check at all. Each of `analyses` must have had a check of its own.
    pub fn gaps(&self, analyses: &[Analysis], must_arise: MustArise) -> Vec<String> {
        let mut gaps = Vec::new();
        if !self.complete {
            gaps.push("the run is incomplete".to_owned());
        }
        let undecided = self.claims.iter().filter(|claim| claim.is_undecided());
        gaps.extend(undecided.map(|claim| format!("{} {} is undecided", claim.analysis, claim.id)));
        let unexercised = self.claims.iter().filter(|claim| claim.verdict == Verdict::Unexercised);
        let missed = unexercised.filter(|claim| must_arise.covers(claim) && !claim.is_undecided());
        gaps.extend(missed.map(|claim| format!("{} {} is unexercised", claim.analysis, claim.id)));
        // A claim that is true by construction cannot fail, so its passing is no evidence.
        let is_evidence = |claim: &&ClaimResult| claim.verdict >= Verdict::Held && !claim.by_construction;
        let evidence = Vec::from_iter(self.claims.iter().filter(is_evidence));
        if evidence.is_empty() {
            gaps.push("nothing was checked".to_owned());
        } else {
            let unchecked = analyses
                .iter()
                .filter(|analysis| !evidence.iter().any(|claim| claim.analysis == analysis.name()));
            gaps.extend(unchecked.map(|analysis| format!("nothing was checked under {}", analysis.name())));
        }
        gaps
    }

    /// The operations run.
    pub fn operations(&self) -> u64 {
        self.workloads.values().fold(0, |sum, census| sum.saturating_add(census.operations))
    }
}
