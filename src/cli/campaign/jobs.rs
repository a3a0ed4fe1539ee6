//! The jobs of a campaign. Each depends only on its number and the campaign's arguments.

use rand::{RngExt, SeedableRng};

use super::{Campaign, Effort, witness};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::statement::{Claim, Expected};
use crate::check::forests::test_case::Random;
use crate::check::replay::machine::Auditing;
use crate::check::replay::run::Run;
use crate::check::shell::{analysis_option, witness_command};
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::Origin;
use crate::check::workloads::generator::Request;
use crate::error::{Error, Result};
use crate::experiments::generator;
use crate::experiments::rank_pairing::total_cost;
use crate::experiments::runs::{AimedRun, CheckStages};
use crate::prove::verdicts::{can_prove, prove};
use crate::trace::{Op, Sink};

/// The random generators, each with the fewest operations that one unit of its size gives.
const GENERATORS: [(&str, u64); 7] =
    [("forests", 1), ("random", 1), ("churn", 1), ("sort", 2), ("dijkstra", 2), ("prim", 2), ("matches", 1)];

/// Workloads take these lengths in turn. The short ones are audited closely, the long ones reach high ranks.
const LENGTHS: [(u64, Auditing); 4] = [
    (2_000, Auditing::with(20_000)),
    (10_000, Auditing::with(5_000)),
    (30_000, Auditing::SPARSE),
    (500_000, Auditing::SPARSE),
];

/// The operations of every generator at every length but the last, for one analysis.
pub const ROUND: u64 = GENERATORS.len() as u64 * (LENGTHS[0].0 + LENGTHS[1].0 + LENGTHS[2].0);

enum Task<'a> {
    /// Replays the recorded witness of a claim that is expected to fail.
    Witness(&'a Claim),
    /// Runs a construction, and holds its stages to their description.
    Construction { name: &'static str, size: usize, check_stages: CheckStages },
    /// Derives the bounds for all n.
    Prove,
    /// Runs a generated trace, or its first so many operations.
    Generated { name: &'static str, size: usize, seed: u64, limit: Option<u64>, auditing: Auditing },
}

/// One run of one analysis.
pub struct Job<'a> {
    /// Its place in the campaign.
    pub number: u64,
    analysis: &'a Analysis,
    task: Task<'a>,
}

/// Every job of a campaign: the fixed ones, then random workloads until the budget is used.
pub fn all(campaign: &Campaign) -> impl Iterator<Item = Job<'_>> + Send {
    let fixed =
        campaign.analyses.iter().flat_map(|analysis| fixed_tasks(analysis).map(move |task| (analysis, task)));
    // Jobs are numbered before shards pick theirs, so a job has the same number in every shard.
    fixed.chain(random_tasks(campaign)).zip(0..).map(|((analysis, task), number)| Job {
        number,
        analysis,
        task,
    })
}

/// The tasks that run whatever the budget: the proof, the recorded witnesses and the heap's constructions.
fn fixed_tasks(analysis: &Analysis) -> impl Iterator<Item = Task<'_>> + Send {
    let proof = can_prove(analysis).then_some(Task::Prove);
    let recorded = analysis
        .claims()
        .iter()
        .filter(|claim| claim.expected == Expected::Refuted && claim.witness.is_some());
    let aimed =
        analysis.heap().aimed_runs().into_iter().map(|AimedRun { generator: name, size, check_stages }| {
            match check_stages {
                Some(check_stages) => Task::Construction { name, size, check_stages },
                None => Task::Generated { name, size, seed: 1, limit: None, auditing: Auditing::SPARSE },
            }
        });
    proof.into_iter().chain(recorded.map(Task::Witness)).chain(aimed)
}

/// Random workloads, until the budget of operations is used. With a budget of time they do not end.
fn random_tasks(campaign: &Campaign) -> impl Iterator<Item = (&Analysis, Task<'_>)> + Send {
    // The analysis changes fastest, so that a small budget is spread over all of them.
    let turns =
        LENGTHS.into_iter().cycle().flat_map(|length| GENERATORS.map(|generator| (length, generator)));
    let turns = turns.flat_map(|turn| campaign.analyses.iter().map(move |analysis| (analysis, turn)));
    let mut left = if let Effort::Operations(operations) = campaign.budget { operations } else { u64::MAX };
    let mut seeds = Random::seed_from_u64(campaign.seed);
    turns.map_while(move |(analysis, ((length, auditing), (name, operations_per_unit)))| {
        let operations = length.min(left);
        let seed = seeds.random::<u32>().into();
        left -= operations;
        // The random mix suits every heap, so it stands in for a generator that does not.
        let suits = generator(name, analysis.heap()).is_ok_and(|found| found.suits(analysis.heap()));
        let name = if suits { name } else { "random" };
        let size = if suits { length / operations_per_unit } else { length } as usize;
        (operations > 0)
            .then_some((analysis, Task::Generated { name, size, seed, limit: Some(operations), auditing }))
    })
}

impl Job<'_> {
    /// How much of the campaign's budget it uses.
    pub fn budget(&self) -> u64 {
        match self.task {
            Task::Generated { limit, .. } => limit.unwrap_or(0),
            _ => 0,
        }
    }

    /// Names the job by the command that prints its trace, and logs that command.
    fn origin(&self, workload_kind: &str, workload: String) -> Origin {
        tracing::info!(job = self.number, "{workload}");
        Origin { job: self.number, generator: workload_kind.to_owned(), workload }
    }

    fn witness_origin(&self, claim: &str) -> Origin {
        self.origin("witnesses", witness_command(claim, self.analysis.source()))
    }

    fn generated_origin(&self, generator: &str, options: &str) -> Origin {
        let analysis = analysis_option(self.analysis.source());
        self.origin(
            generator,
            format!("rpcheck generate {} {options} {analysis}", witness::shell_word(generator)),
        )
    }

    /// Streams its trace, if it is a generated one.
    pub fn emit(&self, sink: Sink<'_>) -> Result<()> {
        let Task::Generated { name, size, seed, limit, .. } = self.task else { return Ok(()) };
        let mut left = limit.unwrap_or(u64::MAX);
        let request = Request::new(*self.analysis.heap(), size, seed);
        Error::unless_stop(generator(name, self.analysis.heap())?.emit(&request, &mut |op| {
            // Only an error ends a generator early. This one is no failure, and is dropped again.
            left = left.checked_sub(op.is_operation().into()).ok_or_else(Error::stop)?;
            sink(op)
        }))
    }

    /// Its trace up to and including an operation, unless the job has no trace of its own.
    pub fn trace_up_to(&self, operation: u64) -> Option<Vec<Op>> {
        let mut ops = Vec::new();
        let mut left = operation;
        let mut keep = |op: Op| {
            left -= u64::from(op.is_operation());
            ops.push(op);
            if left == 0 { Err(Error::stop()) } else { Ok(()) }
        };
        let emitted = match self.task {
            Task::Witness(claim) => {
                witness::recorded(self.analysis, claim).ok()?.into_iter().try_for_each(keep)
            }
            Task::Construction { name, size, .. } => {
                let request = Request::new(*self.analysis.heap(), size, 1);
                generator(name, self.analysis.heap()).ok()?.emit(&request, &mut keep)
            }
            Task::Prove | Task::Generated { .. } => self.emit(&mut keep),
        };
        (Error::unless_stop(emitted).is_ok() && left == 0).then_some(ops)
    }

    /// Runs it.
    pub fn run(&self) -> Result<Outcome> {
        match self.task {
            Task::Witness(claim) => {
                let mut run = Run::logged(self.analysis, Auditing::USUAL);
                for op in witness::recorded(self.analysis, claim)? {
                    run.apply(op, None)
                        .map_err(|error| error.in_file(claim.witness.as_deref().unwrap_or_default()))?;
                }
                let mut outcome = run.finish(&self.witness_origin(&claim.id));
                if outcome.claims.iter().any(|result| result.id == claim.id && result.violation.is_none()) {
                    outcome.not_reproduced.insert((self.analysis.name().to_owned(), claim.id.clone()));
                }
                Ok(outcome)
            }
            Task::Construction { name, size, check_stages } => {
                let mut run = Run::logged(self.analysis, Auditing::SPARSE);
                check_stages(&Request::new(*self.analysis.heap(), size, 1), &mut run)?;
                Ok(run.finish(&self.generated_origin(name, &format!("--size {size}"))))
            }
            Task::Prove => {
                let (mut outcome, _) = prove(self.analysis, &Origin::default())?;
                for result in &mut outcome.claims {
                    // `checked` counts checks on a running heap. A proof adds only one: its witness.
                    result.checked = result.witness.is_some().into();
                    result.relocate(&self.witness_origin(&result.id));
                }
                outcome.claims.extend(total_cost::refuted_by_cycle(self.analysis));
                Ok(outcome)
            }
            Task::Generated { name, size, seed, auditing, .. } => {
                let mut run = Run::logged(self.analysis, auditing);
                self.emit(&mut |op| run.apply(op, None).map(drop))?;
                Ok(run.finish(&self.generated_origin(name, &format!("--size {size} --seed {seed}"))))
            }
        }
    }
}
