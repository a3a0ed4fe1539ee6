//! The verdicts of whole runs. Outcomes of separate runs merge in any order.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::result::ClaimResult;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::coverage::{Coverage, Topic};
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
    /// The claims that a user's file adds or changes. One trace need not reach every case of the paper.
    UsersClaims,
    /// The user's claims, and the bound of every operation.
    Bounds,
    /// Every claim.
    Everything,
}

impl MustArise {
    fn covers(self, claim: &ClaimResult) -> bool {
        match self {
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
    /// By analysis, what its operations cost, if its file has changed that.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub costs: BTreeMap<String, String>,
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
            costs: BTreeMap::new(),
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
        self.costs.extend(other.costs);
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

    /// Notes the costs of each analysis that has its own, since a bound means nothing without its unit.
    pub fn note_costs<'a>(&mut self, analyses: impl IntoIterator<Item = &'a Analysis>) {
        let own = |analysis: &Analysis| Some((analysis.name().to_owned(), analysis.own_costs()?));
        self.costs.extend(analyses.into_iter().filter_map(own));
    }

    /// Adds, as undecided, each claim of a user's own that the command has not judged.
    pub fn name_claims_left_out(&mut self, analysis: &Analysis, why: &str) {
        let of_analysis = self.claims.iter().filter(|result| result.analysis == analysis.name());
        let judged = foldhash::HashSet::from_iter(of_analysis.map(|result| result.id.clone()));
        let left_out = analysis.claims().iter().filter(|claim| claim.is_users && !judged.contains(&claim.id));
        self.claims.extend(left_out.map(|claim| ClaimResult::undecided(analysis, claim, why)));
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
        let mut coverage = Coverage::default();
        self.cover(&mut coverage, analyses, &|claim| must_arise.covers(claim));
        coverage.gaps()
    }

    /// What one shard of many leaves open, and no other shard can make up for. It need not reach every analysis and
    /// every claim, and a claim that is expected to fail may be refuted elsewhere. `merge` holds the whole to those.
    pub fn gaps_of_shard(&self) -> Vec<String> {
        let mut own_part = self.clone();
        own_part.claims.retain(|claim| !(claim.expected == Expected::Refuted && claim.is_undecided()));
        let mut coverage = Coverage::default();
        own_part.cover(&mut coverage, &[], &|_| false);
        coverage.gaps()
    }

    /// Adds the goals that every command has, each with what this outcome has of it.
    pub fn cover(
        &self,
        coverage: &mut Coverage,
        analyses: &[Analysis],
        must_arise: &dyn Fn(&ClaimResult) -> bool,
    ) {
        coverage.require(Topic::WholeRun, self.complete);
        for claim in self.claims.iter().filter(|claim| claim.is_undecided()) {
            coverage.require(claim.topic(), false);
            coverage.explain(claim.topic(), Verdict::Undecided.name());
        }
        for claim in self.claims.iter().filter(|claim| must_arise(claim) && !claim.is_undecided()) {
            coverage.require(claim.topic(), claim.verdict != Verdict::Unexercised);
        }
        // A claim that is true by construction cannot fail, so its passing is no evidence.
        let is_evidence = |claim: &&ClaimResult| claim.verdict >= Verdict::Held && !claim.by_construction;
        let evidence = Vec::from_iter(self.claims.iter().filter(is_evidence));
        coverage.require(Topic::AnyClaim(None), !evidence.is_empty());
        for name in analyses.iter().map(Analysis::name).filter(|_| !evidence.is_empty()) {
            let has_evidence = evidence.iter().any(|claim| claim.analysis == name);
            coverage.require(Topic::AnyClaim(Some(name.to_owned())), has_evidence);
        }
    }

    /// The operations run.
    pub fn operations(&self) -> u64 {
        self.workloads.values().fold(0, |sum, census| sum.saturating_add(census.operations))
    }
}
