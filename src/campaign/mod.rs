//! The work of `verify` and `check`: many runs, merged into one outcome.

mod jobs;
pub mod witness;

use std::sync::Mutex;

use rayon::prelude::*;

use crate::analysis::Analysis;
use crate::error::{Result, printable};
use crate::progress::Progress;
use crate::replay::outcome::{Origin, Outcome};
use crate::replay::{Auditing, Run};
use crate::trace::input::Input;
use crate::trace::{self, ReadOptions};

/// What `verify` is to run.
pub struct Campaign {
    /// The analyses.
    pub analyses: Vec<Analysis>,
    /// The seed that all workloads derive theirs from.
    pub seed: u64,
    /// The operations of the random workloads together.
    pub operations: u64,
}

impl Campaign {
    /// The budget that takes every workload through its usual sizes once.
    pub fn usual_operations(analyses: &[Analysis]) -> u64 {
        jobs::ROUND * analyses.len() as u64
    }

    /// Runs it on all cores. `progress` hears of the operations of each random workload as it ends.
    pub fn run(&self, progress: &Progress) -> Result<Outcome> {
        let outcome = Mutex::new(Outcome::blank(&self.analyses));
        jobs::all(self).par_bridge().try_for_each(|job| {
            let result = job.run()?;
            progress.advance(job.budget());
            outcome.lock().expect("no job panics").merge(result);
            Result::<()>::Ok(())
        })?;
        Ok(outcome.into_inner().expect("no job panics"))
    }
}

/// Runs one file under each analysis, reading it once.
pub fn check(
    input: Input<'_>,
    options: ReadOptions,
    analyses: &[Analysis],
    auditing: Auditing,
) -> Result<Outcome> {
    let origin = Origin::named(&input.name);
    let mut runs = Vec::from_iter(analyses.iter().map(|analysis| Run::new(analysis, auditing)));
    trace::read(input, options, &mut |line, op| {
        runs.iter_mut().try_for_each(|run| run.apply(op.clone(), Some(line)).map(drop))
    })?;
    if runs.iter().all(|run| run.machine.census.operations == 0) {
        tracing::warn!("{}: there are no operations, so nothing was checked", printable(&origin.workload));
    }
    let mut outcome = Outcome::default();
    runs.into_iter().for_each(|run| outcome.merge(run.finish(&origin)));
    Ok(outcome)
}
