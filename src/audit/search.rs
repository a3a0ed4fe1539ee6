//! Looks for a trace on which someone's heap fails, and shrinks it. `audit --run` and the Rust harness share this.

use std::collections::HashSet;

use super::foreign::Audit;
use super::jury::{Candidates, Jury};
use super::portable::{whatever_the_ties, with_plain_numbers};
use crate::accountant::analysis::Analysis;
use crate::check::replay::shrink::shrink_trace;
use crate::check::verdict::outcome::{Census, Outcome};
use crate::check::verdict::result::Origin;
use crate::check::workloads::generator;
use crate::check::workloads::generator::Request;
use crate::check::workloads::restrictions::Restrictions;
use crate::error::Result;
use crate::trace::Op;
use crate::trace::model::Model;

/// The random generators. Each runs at every one of the sizes, with every seed.
const RANDOM: [&str; 3] = ["random", "churn", "forests"];
/// Small traces come first, because a failure on one shrinks fast and far.
const SIZES: [usize; 3] = [25, 120, 500];
/// The adversaries and the other generators that run once, each with its size.
const ONCE: [(&str, usize); 9] = [
    ("long-cascade", 20),
    ("red-meets-yellow", 30),
    ("tight-delete-min", 40),
    ("thinnest-trees", 55),
    ("blocking-cycle", 40),
    ("unrestricted-cycle", 64),
    ("sort", 130),
    ("dijkstra", 100),
    ("tight-delete-min", 150),
];
/// The most nodes in all the snapshots of one trace. Whatever follows is cut off.
const MOST_NODES: usize = 60_000;
/// The most operations that are replayed to shrink a failure.
const SHRINKING_EFFORT: usize = 150_000;

/// Why a heap is given a trace.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// To find or confirm a failure.
    Testing,
    /// To see whether a part of a failing trace still fails. This may be less patient.
    Shrinking,
}

/// Someone's heap.
pub trait Suspect {
    /// Runs a trace from an empty heap, and shows the jury a row after each operation.
    fn run(&mut self, ops: &[Op], jury: &mut Jury, purpose: Purpose) -> Result<()>;

    /// Whether time has run out, or the user has asked to stop.
    fn should_stop(&self, _purpose: Purpose) -> bool {
        false
    }
}

/// One trace of a search, still to be generated.
#[derive(Clone, Copy)]
pub struct PlannedTrace {
    generator: &'static str,
    size: usize,
    seed: u64,
}

/// The traces for these seeds, small ones first.
pub fn plan(seeds: &[u64]) -> Vec<PlannedTrace> {
    let of_size = |size| {
        seeds.iter().flat_map(move |&seed| RANDOM.map(|generator| PlannedTrace { generator, size, seed }))
    };
    let once = seeds
        .first()
        .into_iter()
        .flat_map(|&seed| ONCE.map(|(generator, size)| PlannedTrace { generator, size, seed }));
    SIZES.into_iter().flat_map(of_size).chain(once).collect()
}

impl PlannedTrace {
    /// The trace, aimed at the heap of an analysis.
    fn trace(self, analysis: &Analysis, restrictions: &Restrictions) -> Result<Vec<Op>> {
        let mut source = generator(self.generator, analysis.heap())?;
        if !source.suits(analysis.heap()) {
            source = generator("random", analysis.heap())?;
        }
        let request = Request::new(*analysis.heap(), self.size, self.seed);
        let mut ops = Vec::new();
        restrictions.apply(&|sink| source.emit(&request, sink), &mut |op| {
            ops.push(op);
            Ok(())
        })?;
        // With names used only once, an item that is in doubt after a tie does not block a later insert.
        let mut ops = whatever_the_ties(&with_plain_numbers(ops, restrictions.has_unsigned_keys));
        let mut model = Model::default();
        let mut nodes = 0;
        ops.retain(|op| {
            nodes += model.apply(op).map_or(0, |_| model.total());
            nodes <= MOST_NODES
        });
        Ok(ops)
    }
}

/// What a search has found.
pub struct Findings {
    /// The claims, over all traces, under the analysis that gives the verdict.
    pub outcome: Outcome,
    /// That analysis.
    pub analysis: Analysis,
    /// The names of the analyses under which nothing failed.
    pub fitting: Vec<String>,
    /// The traces that were run, not counting those of the shrinking.
    pub traces: usize,
    /// The names of the kinds of operation that were run.
    pub tried: HashSet<&'static str>,
    /// A short failing trace with its audit. It is the last that the suspect ran.
    pub failure: Option<(Vec<Op>, Audit)>,
}

/// A search under way.
pub struct FaultSearch {
    /// The analyses that are still in the running.
    candidates: Candidates,
    /// For each of those, its claims so far.
    outcomes: Vec<Outcome>,
    fitting: Vec<String>,
    traces: usize,
    tried: HashSet<&'static str>,
    /// The trace with the first real fault, or else with the first breach of the order of matches; and its audit.
    failure: Option<(Vec<Op>, Audit)>,
}

impl FaultSearch {
    /// A search that has run nothing.
    pub fn new(candidates: Candidates) -> Self {
        Self {
            outcomes: vec![Outcome::default(); candidates.analyses.len()],
            fitting: candidates.analyses.iter().map(|analysis| analysis.name().to_owned()).collect(),
            candidates,
            traces: 0,
            tried: HashSet::new(),
            failure: None,
        }
    }

    /// Whether further traces can change nothing.
    fn is_decided(&self) -> bool {
        self.failure
            .as_ref()
            .is_some_and(|(_, audit)| !audit.faults.is_empty() || !self.candidates.is_first_chosen)
    }

    /// Runs the trials in order, until one shows a real fault.
    pub fn run_trials(
        &mut self,
        suspect: &mut dyn Suspect,
        trials: &[PlannedTrace],
        restrictions: &Restrictions,
    ) -> Result<()> {
        for trial in trials {
            if self.is_decided() {
                break;
            }
            let ops = trial.trace(&self.candidates.analyses[0], restrictions)?;
            self.run_trace(suspect, ops, trial.generator)?;
            if suspect.should_stop(Purpose::Testing) {
                self.outcomes.iter_mut().for_each(|outcome| outcome.complete = false);
                break;
            }
        }
        Ok(())
    }

    /// Runs one trace, of a kind of workload.
    pub fn run_trace(&mut self, suspect: &mut dyn Suspect, ops: Vec<Op>, workload: &str) -> Result<()> {
        let mut jury = Jury::new(&self.candidates)?;
        suspect.run(&ops, &mut jury, Purpose::Testing)?;
        self.traces += 1;
        let fitting = jury.fitting();
        self.fitting.retain(|name| fitting.contains(name));

        // An analysis stays in the running if it fits or gives the verdict.
        let leader = jury.leader().analysis().name().to_owned();
        let origin = Origin { job: self.traces as u64, ..Origin::named(&format!("a `{workload}` trace")) };
        let earlier =
            std::mem::take(&mut self.candidates.analyses).into_iter().zip(std::mem::take(&mut self.outcomes));
        for (analysis, mut outcome) in earlier {
            let Some(audit) = jury.audits.iter().find(|audit| audit.analysis().name() == analysis.name())
            else {
                continue;
            };
            if audit.first_failure().is_none() {
                let census = Census { operations: audit.operations(), ..Census::default() };
                outcome.merge(Outcome {
                    workloads: [(workload.to_owned(), census)].into(),
                    ..audit.outcome(&origin)
                });
            } else if analysis.name() != leader {
                continue;
            }
            self.candidates.analyses.push(analysis);
            self.outcomes.push(outcome);
        }
        let audit = jury.into_leader();
        self.tried.extend(&audit.tried);
        if !audit.faults.is_empty() || (audit.first_failure().is_some() && self.failure.is_none()) {
            self.failure = Some((ops, audit));
        }
        Ok(())
    }

    /// Shrinks the failure, if there is one.
    pub fn finish(mut self, suspect: &mut dyn Suspect) -> Result<Findings> {
        let mut outcome = self.outcomes.swap_remove(0);
        let analysis = self.candidates.analyses.swap_remove(0);
        let failure = self.failure.map(|(ops, audit)| shrink(suspect, &analysis, ops, audit)).transpose()?;
        if let Some((_, audit)) = &failure {
            let failed = audit.outcome(&Origin::named("the failing trace"));
            outcome.first_broken.clone_from(&failed.first_broken);
            outcome.merge(failed);
        }
        Ok(Findings {
            outcome,
            analysis,
            fitting: self.fitting,
            traces: self.traces,
            tried: self.tried,
            failure,
        })
    }
}

/// A part of a trace that fails in the same claim, found by running the suspect again and again.
fn shrink(
    suspect: &mut dyn Suspect,
    analysis: &Analysis,
    ops: Vec<Op>,
    audit: Audit,
) -> Result<(Vec<Op>, Audit)> {
    let claim_of = |audit: &Audit| audit.first_failure().map(|broken| broken.violation.claim.clone());
    let claim = claim_of(&audit);
    let candidates = Candidates::only(analysis);
    let rerun = |suspect: &mut dyn Suspect, ops: &[Op], purpose| {
        let mut jury = Jury::new(&candidates).ok()?;
        suspect.run(ops, &mut jury, purpose).ok()?;
        Some(jury.into_leader()).filter(|audit| claim_of(audit) == claim)
    };
    let mut failing_prefix = |ops: &[Op]| {
        if suspect.should_stop(Purpose::Shrinking) || whatever_the_ties(ops).len() < ops.len() {
            return None;
        }
        let line =
            rerun(suspect, ops, Purpose::Shrinking)?.failing_line().map_or(ops.len(), |line| line as usize);
        // A program that dies may lose rows that it had not yet flushed, and then seems to fail earlier than it does.
        let prefix_fails = line < ops.len() && rerun(suspect, &ops[..line], Purpose::Shrinking).is_some();
        Some(if prefix_fails { line } else { ops.len() })
    };
    let Some(length) = failing_prefix(&ops) else { return Ok((ops, audit)) };
    let short = shrink_trace(ops[..length].to_vec(), SHRINKING_EFFORT, &mut failing_prefix);
    // The verdict rests on a run with full patience. If the short trace does not fail then, the long one stands.
    Ok(match rerun(suspect, &short, Purpose::Testing) {
        Some(confirmed) => (short, confirmed),
        None => {
            let again = rerun(suspect, &ops, Purpose::Testing);
            (ops, again.unwrap_or(audit))
        }
    })
}
