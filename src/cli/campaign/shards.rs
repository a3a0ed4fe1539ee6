//! A campaign in parts, and the parts joined again.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::stored;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::ClaimResult;
use crate::error::{Error, Result, bail, printable};

/// Part `index` of `count`, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    /// Whether a job is this shard's. Jobs are dealt out in turn, starting one further on in each
    /// deal, so that no shard gets the same analysis every time.
    pub fn has(self, job: u64) -> bool {
        let count = u64::from(self.count);
        (job + job / count) % count + 1 == u64::from(self.index)
    }

    /// The number of shards.
    pub fn count(self) -> u64 {
        self.count.into()
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok())) {
            Some((index, count @ ..=1_000_000)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => bail!("expected I/N with I from 1 to N, such as 2/8, and N at most a million"),
        }
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

/// What decides a campaign's jobs. Its shards must agree in all of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CampaignTerms {
    /// The version of rpcheck.
    pub version: String,
    /// The seed.
    pub seed: u64,
    /// The budget, if it is in operations.
    pub operations: Option<u64>,
    /// The budget, if it is in time.
    pub seconds: Option<f64>,
    /// Each analysis's name, with a checksum of its heap, weights and claims.
    pub analyses: Vec<(String, String)>,
}

impl CampaignTerms {
    /// The first thing in which two campaigns differ.
    fn difference(&self, other: &Self) -> Option<&'static str> {
        let same = [
            (self.version == other.version, "version of rpcheck"),
            (self.seed == other.seed, "seed"),
            ((self.operations, self.seconds) == (other.operations, other.seconds), "budget"),
            (self.analyses == other.analyses, "list of analyses, or in what one of them says"),
        ];
        same.into_iter().find(|(same, _)| !same).map(|(_, what)| what)
    }
}

/// What `verify --json` prints.
#[derive(Clone, Serialize, Deserialize)]
pub struct ShardRecord {
    /// The campaign.
    pub campaign: CampaignTerms,
    /// The part of it that was run; absent for the whole.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// The results.
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// Joins the records of all shards of a campaign, each with its file's name.
pub fn merge(mut records: Vec<(String, ShardRecord)>) -> Result<ShardRecord> {
    let shard_of = |record: &ShardRecord| record.shard.unwrap_or(Shard { index: 1, count: 1 });
    records.sort_by_key(|(_, record)| shard_of(record).index);
    let Some((first_name, first)) = records.first() else { bail!("there are no shards") };
    let count = shard_of(first).count;
    // All problems are reported together, so that one more attempt can mend them.
    let mut problems = Vec::new();
    let mut files = std::collections::BTreeMap::new();
    for (name, record) in &records {
        let shard = shard_of(record);
        if let Some(what) = first
            .campaign
            .difference(&record.campaign)
            .or((shard.count != count).then_some("number of shards"))
        {
            problems
                .push(format!("mismatched shard {shard}: {name} differs from {first_name} in its {what}"));
        } else if let Some(earlier) = files.insert(shard.index, name) {
            problems.push(format!("repeated shard {shard}: {earlier} and {name}"));
        }
        if !record.outcome.complete {
            tracing::warn!("shard {shard} in {} was cut short", printable(name));
        }
    }
    // There can be a million shards, so only the first missing ones are named.
    let mut missing = (1..=count).filter(|index| !files.contains_key(index));
    problems
        .extend(missing.by_ref().take(50).map(|index| format!("missing shard {}", Shard { index, count })));
    problems.extend(
        Some(missing.count()).filter(|&more| more > 0).map(|more| format!("{more} more are missing")),
    );
    if !problems.is_empty() {
        bail!("{}", problems.join("; "));
    }
    let mut whole =
        ShardRecord { campaign: first.campaign.clone(), shard: None, outcome: Outcome::default() };
    records.into_iter().for_each(|(_, record)| whole.outcome.merge(record.outcome));
    stored::supply_missing_fields(&mut whole.outcome.claims);
    whole.outcome.claims.iter_mut().for_each(make_printable);
    Ok(whole)
}

/// Makes a claim's texts safe for a terminal. They come from a file here, and not from an analysis that was
/// made printable when it was read.
fn make_printable(claim: &mut ClaimResult) {
    let mut texts = vec![&mut claim.analysis, &mut claim.id, &mut claim.bound, &mut claim.says];
    texts.extend(&mut claim.why);
    if let Some(proof) = &mut claim.proof {
        texts.extend(&mut proof.cycle);
        texts.extend([&mut proof.tight_text, &mut proof.how]);
    }
    if let Some(numbers) = claim.violation.as_mut().and_then(|failure| failure.numbers.as_mut()) {
        texts.push(&mut numbers.op);
    }
    for text in texts {
        *text = printable(text);
    }
}
