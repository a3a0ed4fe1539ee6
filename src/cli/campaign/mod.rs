//! The work of `verify` and `check`: many runs, merged into one outcome.

pub mod jobs;
pub mod shards;
mod stored;
pub mod witness;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::accountant::analysis::Analysis;
use crate::check::progress::Progress;
use crate::check::replay::machine::Auditing;
use crate::check::replay::run::Run;
use crate::check::replay::warnings::warn_of_idle_lines;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::Origin;
use crate::error::{Result, printable};
use crate::trace::formats::{self, ReadOptions};
use crate::trace::input::Input;
use crate::words::paragraph;
use shards::{CampaignTerms, Shard};

/// How much the random workloads may take together. Proofs, witnesses and adversaries come on top.
#[derive(Clone, Copy)]
pub enum Effort {
    /// So many operations, over all shards.
    Operations(u64),
    /// So much time in each shard. How far that gets depends on the machine.
    Time(Duration),
}

impl Effort {
    /// The budget that takes every workload through its usual sizes once.
    pub fn usual(analyses: &[Analysis]) -> Self {
        Self::Operations(jobs::ROUND * analyses.len() as u64)
    }
}

/// What `verify` is to run.
pub struct Campaign {
    /// The analyses.
    pub analyses: Vec<Analysis>,
    /// The seed that all workloads derive theirs from.
    pub seed: u64,
    /// The budget.
    pub budget: Effort,
    /// The part to run, if not the whole.
    pub shard: Option<Shard>,
}

impl Campaign {
    /// What its shards must agree in.
    pub fn terms(&self) -> CampaignTerms {
        let describe = |analysis: &Analysis| {
            let potential = analysis.potential();
            let claims = Vec::from_iter(
                analysis.claims().iter().map(|c| (&c.id, c.measure.name, c.relation.to_string(), c.expected)),
            );
            let weights =
                (potential.scale, potential.rank_units, potential.pending_units, potential.weight_units);
            // The checksum is stored in shards, so the form of this text must not change.
            let mut text = format!("{:?}", (analysis.heap(), weights, claims));
            if potential.slack_units != 0 {
                text += &format!(" slack {}", potential.slack_units);
            }
            if !analysis.has_usual_prices() {
                text += &format!(" prices {:?}", analysis.prices().list());
            }
            let checksum = witness::checksum(&text);
            (analysis.name().to_owned(), checksum)
        };
        let (operations, seconds) = match self.budget {
            Effort::Operations(operations) => (Some(operations), None),
            Effort::Time(time) => (None, Some(time.as_secs_f64())),
        };
        CampaignTerms {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            seed: self.seed,
            operations,
            seconds,
            analyses: self.analyses.iter().map(describe).collect(),
        }
    }

    /// The length of its progress: operations, or milliseconds.
    pub fn length(&self) -> u64 {
        match self.budget {
            Effort::Operations(operations) => operations / self.shard.map_or(1, Shard::count),
            Effort::Time(time) => time.as_millis() as u64,
        }
    }

    /// Runs it on all cores. After an interrupt, the jobs under way are the last.
    pub fn run(&self, progress: &Progress) -> Result<Outcome> {
        // Jobs finish in any order; starting from a blank outcome fixes the order of the claims.
        let outcome = Mutex::new(Outcome::blank(&self.analyses));
        let start = Instant::now();
        let merge = |more| outcome.lock().expect("no job panics").merge(more);
        let own = jobs::all(self).filter(|job| self.shard.is_none_or(|shard| shard.has(job.number)));
        let goes_on = |job: &jobs::Job<'_>| {
            if progress.is_interrupted() {
                merge(Outcome::interrupted());
                return false;
            }
            // Proofs, witnesses and constructions use no budget, and run even when the time is up.
            job.budget() == 0 || !matches!(self.budget, Effort::Time(time) if start.elapsed() >= time)
        };
        own.take_while(goes_on).par_bridge().try_for_each(|job| {
            merge(job.run()?);
            match self.budget {
                Effort::Operations(_) => progress.advance(job.budget()),
                Effort::Time(_) => progress.reach(start.elapsed().as_millis() as u64),
            }
            Result::<()>::Ok(())
        })?;
        Ok(outcome.into_inner().expect("no job panics"))
    }
}

/// Runs one file under each analysis, reading it once. Also gives what the accountants say of it.
pub fn check(
    input: Input<'_>,
    options: ReadOptions,
    analyses: &[Analysis],
    auditing: Auditing,
) -> Result<(Outcome, String)> {
    let origin = Origin::named(&input.name);
    let mut runs = Vec::from_iter(analyses.iter().map(|analysis| Run::logged(analysis, auditing)));
    let reach = formats::read_with_reach(input, options, &mut |line, op| {
        runs.iter_mut().try_for_each(|run| run.apply(op.clone(), Some(line)).map(drop))
    })?;
    if runs.iter().all(|run| run.machine.census.operations == 0) {
        tracing::warn!("{}: there are no operations, so nothing was checked", printable(&origin.workload));
    }
    warn_of_idle_lines(runs.iter().map(|run| &run.machine));
    let mut summary = String::new();
    if let Some(first) = runs.first() {
        let reach = reach.map(|reach| format!("{reach}. ")).unwrap_or_default();
        summary = paragraph(&(reach + &first.machine.accountant().operations_in_words()), 0) + "\n";
    }
    let mut outcome = Outcome::default();
    for run in runs {
        summary += &(run.machine.accountant().costs_in_words() + "\n");
        outcome.merge(run.finish(&origin));
    }
    Ok((outcome, summary))
}
