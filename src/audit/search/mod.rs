//! Looks for a broken rule, a wrong result and a cost that grows too fast. `audit --run` and the Rust harness share this.

mod ladders;

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use super::duties::{COMPARISONS_GROW, RANKS_GROW, TIME_GROWS, claim_on, verdict_on};
use super::failing::Run;
use super::grade::Grade;
use super::growth::{Curve, Rung};
use super::jury::{Candidates, Jury};
use super::large::Workload;
use super::plan::Plan;
use super::portable::KeyRange;
use super::referee::Referee;
use super::rows::NO_NODES;
use super::suspect::{Looks, Manner, Purpose, Script, Suspect};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::seen::{Mark, Seen};
use crate::accountant::claims::shared::RESULTS;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::Origin;
use crate::error::{Result, bail};
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::trace::Op;
use crate::trace::formats::text;

/// The advice for a heap that has returned the largest key.
pub const MAX_HEAP: &str =
    "The heap returns the largest key where the least is due; if it is a max-heap, negate your keys";

/// A cost that grows like a power of n.
pub struct Growth {
    /// The family of traces on which it does.
    pub workload: &'static Workload,
    /// The cost against n.
    pub curve: Curve,
    /// The trace of the last point.
    pub ops: Vec<Op>,
}

/// What a search has found.
#[derive(Default)]
pub struct Findings {
    /// The claims, over all traces, under the analysis that gives the verdict.
    pub outcome: Outcome,
    /// That analysis, if the heap shows nodes.
    pub analysis: Option<Analysis>,
    /// The names of the analyses under which nothing failed.
    pub fitting: Vec<String>,
    /// The traces that were run, not counting those of the shrinking.
    pub traces: usize,
    /// The operations of those.
    pub operations: u64,
    /// The names of the kinds of operation that were run.
    pub tried: HashSet<&'static str>,
    /// The most items that one heap has held.
    pub largest_heap: u64,
    /// A short trace on which it breaks a rule of its analysis.
    pub departure: Option<Run>,
    /// A short trace on which it gives a wrong result, crashes or hangs.
    pub wrong: Option<Run>,
    /// A cost that grows too fast.
    pub growth: Option<Growth>,
    /// Whether it returns the largest key where the least is due.
    pub is_max_heap: bool,
    /// What could not be looked at, in words.
    pub not_checked: Vec<String>,
}

impl Findings {
    /// The worst grade that applies.
    pub fn grade(&self) -> Grade {
        match self {
            Self { wrong: Some(_), .. } => Grade::Wrong,
            Self { growth: Some(_), .. } => Grade::Costly,
            Self { departure: Some(_), .. } => Grade::Differs,
            _ => Grade::Passed,
        }
    }
}

/// A search under way.
pub struct FaultSearch<'a> {
    suspect: &'a mut dyn Suspect,
    manner: Manner,
    /// The analyses that are still in the running. The first gives the verdict.
    candidates: Candidates,
    /// By the name of each of those, its claims so far.
    outcomes: BTreeMap<String, Outcome>,
    /// Whether a broken rule ends the search, with no look for harm.
    pub ends_at_broken_rule: bool,
    /// Whether the snapshot of a large heap has failed.
    has_snapshot_failed: bool,
    /// How often each cost has been judged.
    judged: BTreeMap<&'static str, u64>,
    /// Its `outcome` has what holds under any analysis.
    found: Findings,
}

impl<'a> FaultSearch<'a> {
    /// A search that has found out how the heap shows its nodes. `first` is the trace that it will run first.
    fn new(suspect: &'a mut dyn Suspect, mut candidates: Candidates, first: &[Op]) -> Result<Self> {
        // An analysis that cannot be audited is refused before anything is run.
        Jury::new(&candidates)?;
        let manner = suspect.manner(first)?;
        if manner == Manner::ResultsOnly {
            if candidates.is_first_chosen {
                bail!("{NO_NODES}");
            }
            candidates.analyses.clear();
        }
        let fitting = candidates.analyses.iter().map(|analysis| analysis.name().to_owned()).collect();
        Ok(Self {
            suspect,
            manner,
            candidates,
            outcomes: BTreeMap::new(),
            ends_at_broken_rule: false,
            has_snapshot_failed: false,
            judged: BTreeMap::new(),
            found: Findings { fitting, ..Findings::default() },
        })
    }

    /// Runs one trace of the user's own.
    pub fn of_trace(suspect: &'a mut dyn Suspect, candidates: Candidates, ops: &[Op]) -> Result<Findings> {
        let mut search = Self::new(suspect, candidates, ops)?;
        search.run(Script { ops, looks: Looks::Always, expected_time: Duration::ZERO }, "given")?;
        search.found.is_max_heap =
            search.found.wrong.as_ref().is_some_and(|run| run.jury.referee.gave_largest);
        Ok(search.finish())
    }

    /// Runs the traces of a plan. Unless it `looks_for_harm`, it ends at the first broken rule.
    pub fn of_plan(
        suspect: &'a mut dyn Suspect,
        candidates: Candidates,
        plan: &Plan,
        looks_for_harm: bool,
    ) -> Result<Findings> {
        let mut plan = plan.clone();
        if candidates.chosen().is_some_and(|chosen| !chosen.heap().profile().has_decrease_key) {
            ["decrease-key", "delete"].into_iter().try_for_each(|op| plan.restrictions.leave_out(op))?;
        }
        let first = plan.small(plan.small_traces()[0], &aim(&candidates), KeyRange::Small)?;
        let mut search = Self::new(suspect, candidates, &first)?;
        search.ends_at_broken_rule = !looks_for_harm;
        let usual_keys = if search.manner == Manner::Unasked { KeyRange::Small } else { KeyRange::Bits32 };
        let keys = plan.keys.unwrap_or(usual_keys);

        let small = search.run_small_traces(&plan, keys);
        let large =
            small.and_then(|()| if looks_for_harm { search.climb_ladders(&plan, keys) } else { Ok(()) });
        // What a heap prints once it has broken a rule need not make sense, and must not hide the rule.
        if let Err(error) = large {
            if search.audits_structure() || search.manner == Manner::ResultsOnly {
                return Err(error);
            }
            search.found.not_checked.push(format!("all harm, as a later run could not be read ({error})"));
        }
        if search
            .found
            .wrong
            .as_ref()
            .and_then(|run| run.jury.referee.lapse.as_ref())
            .is_some_and(|lapse| lapse.duty == RESULTS)
        {
            search.found.is_max_heap = search.gives_largest();
        }
        Ok(search.finish())
    }

    /// Whether snapshots are still judged. That ends with the first broken rule, but for an order of matches.
    fn audits_structure(&self) -> bool {
        self.manner != Manner::ResultsOnly
            && self.found.departure.as_ref().is_none_or(|run| !run.jury.has_found_fault())
    }

    /// Whether further traces can change nothing, or the user has asked to stop.
    fn is_over(&self) -> bool {
        self.found.wrong.is_some()
            || (self.ends_at_broken_rule && !self.audits_structure())
            || self.suspect.should_stop(Purpose::Testing)
    }

    /// The kind of heap that the suspect is taken for, if it shows nodes.
    fn kind(&self) -> Option<&Heap> {
        self.candidates.analyses.first().map(Analysis::heap)
    }

    fn run_small_traces(&mut self, plan: &Plan, keys: KeyRange) -> Result<()> {
        for trace in plan.small_traces() {
            if !self.is_over() && trace.suits(self.kind(), keys) {
                let ops = plan.small(trace, &aim(&self.candidates), keys)?;
                let looks = if self.audits_structure() { Looks::Always } else { Looks::Never };
                self.run(Script { ops: &ops, looks, expected_time: Duration::ZERO }, trace.name())?;
            }
        }
        Ok(())
    }

    /// Has the suspect run a trace, and records nothing.
    fn try_out(&mut self, mut script: Script<'_>, candidates: &Candidates) -> Result<Run> {
        if self.manner == Manner::ResultsOnly {
            script.looks = Looks::Never;
        }
        let mut jury = Jury::new(candidates)?;
        jury.ends_at_broken_rule = self.ends_at_broken_rule;
        Run::of(self.suspect, script, jury, Purpose::Testing)
    }

    /// Runs one trace of a kind of workload, and records what it shows. Returns its costs and its time on the clock.
    fn run(&mut self, script: Script<'_>, workload: &str) -> Result<(Rung, Duration)> {
        let is_audited = self.audits_structure() && script.looks != Looks::Never;
        let candidates = if is_audited { self.candidates.clone() } else { Candidates::default() };
        let mut run = self.try_out(script, &candidates)?;
        let has_lapsed = run.jury.referee.lapse.is_some();
        if has_lapsed && (run.jury.departure().is_some() || script.looks == Looks::Twice) {
            // The lapse gets a trace of its own, which shrinks faster without snapshots.
            let plain = self.try_out(Script { looks: Looks::Never, ..script }, &Candidates::default())?;
            if plain.jury.referee.lapse.is_some() {
                self.found.wrong = Some(plain);
            } else if script.looks == Looks::Twice && run.jury.departure().is_none() {
                // The adapter's own walk over a deep tree is no fault of the heap.
                let items = run.jury.referee.largest_heap;
                let words = run.jury.referee.lapse.map(|lapse| lapse.words).unwrap_or_default();
                // Sizes rise, so the first such failure tells all that the later ones would.
                if !std::mem::replace(&mut self.has_snapshot_failed, true) {
                    self.found.not_checked.push(format!(
                        "the nodes of some large heaps, where only the snapshot failed, first with {items} items on `{workload}` ({words})"
                    ));
                }
                run = plain;
            }
        }
        let costs = (rung_of(&run), run.usage.clock_time.unwrap_or_default());
        self.record(run, workload);
        Ok(costs)
    }

    fn record(&mut self, run: Run, workload: &str) {
        let Referee { operations, ref tried, largest_heap, ref lapse, .. } = run.jury.referee;
        let found = &mut self.found;
        found.traces += 1;
        found.operations += operations;
        found.tried.extend(tried);
        found.largest_heap = found.largest_heap.max(largest_heap);
        let origin = Origin { job: found.traces as u64, ..Origin::named(&format!("a `{workload}` trace")) };
        if lapse.is_none() && run.jury.departure().is_none() {
            found.outcome.workloads.entry(workload.to_owned()).or_default().operations += operations;
            if run.jury.audits.is_empty() {
                let name = self.candidates.analyses.first();
                found.outcome.merge(Outcome {
                    claims: run.jury.referee.verdicts(name, &origin),
                    ..Outcome::default()
                });
            }
        }
        if let Some(leader) = run.jury.leader() {
            // An analysis stays in the running if it fits or gives the verdict.
            let fitting = run.jury.fitting();
            found.fitting.retain(|name| fitting.contains(name));
            let stays =
                |name: &str| name == leader.analysis().name() || fitting.iter().any(|fit| fit == name);
            self.candidates.analyses.retain(|analysis| stays(analysis.name()));
            for audit in run
                .jury
                .audits
                .iter()
                .filter(|audit| fitting.iter().any(|fit| fit == audit.analysis().name()))
            {
                let outcome = self.outcomes.entry(audit.analysis().name().to_owned()).or_default();
                outcome.merge(run.jury.outcome_under(Some(audit), &origin));
            }
        }
        if run.jury.departure().is_some() {
            if found.departure.is_none() || run.jury.has_found_fault() {
                found.departure = Some(run);
            }
        } else if lapse.is_some() && found.wrong.is_none() {
            found.wrong = Some(run);
        }
    }

    /// Whether the heap takes the largest of three keys for the least.
    fn gives_largest(&mut self) -> bool {
        let ops = text::parse("insert 1 2\ninsert 2 3\ninsert 3 1\ndelete-min").unwrap_or_default();
        let script = Script { ops: &ops, looks: Looks::Never, expected_time: Duration::ZERO };
        self.try_out(script, &Candidates::default()).is_ok_and(|run| run.jury.referee.gave_largest)
    }

    /// Shrinks the failures, and puts the verdicts together.
    fn finish(mut self) -> Findings {
        let mut found = self.found;
        found.analysis = self.candidates.analyses.into_iter().next();
        let analysis = found.analysis.as_ref();
        let mut outcome =
            analysis.and_then(|analysis| self.outcomes.remove(analysis.name())).unwrap_or_default();
        outcome.merge(std::mem::take(&mut found.outcome));
        outcome.complete = !self.suspect.should_stop(Purpose::Testing);

        found.departure = found.departure.map(|run| run.shrunk(self.suspect));
        found.wrong = found.wrong.map(|run| run.shrunk(self.suspect));
        if found.wrong.is_some() {
            found.fitting.clear();
        }
        // The wrong result comes first, so that its own trace is the one that its claim keeps.
        let origin = Origin::named("the failing trace");
        for run in found.wrong.iter().chain(&found.departure) {
            let claims = match run.jury.leader() {
                Some(_) => run.jury.outcome(&origin).claims,
                None => run.jury.referee.verdicts(analysis, &origin),
            };
            outcome.merge(Outcome { claims, ..Outcome::default() });
            outcome.first_broken = run.jury.cause().map(|cause| cause.claim);
        }
        for measure in [RANKS_GROW, COMPARISONS_GROW, TIME_GROWS] {
            let Some(&checked) = self.judged.get(measure.name) else { continue };
            let growth = found.growth.as_ref().filter(|growth| growth.curve.measure == measure);
            let mark = |growth: &Growth| Mark {
                operation: growth.ops.len() as u64,
                line: None,
                value: 1.0,
                bound: 0.0,
            };
            let seen = Seen { checked, violation: growth.map(mark), ..Seen::default() };
            let words = growth.map(|growth| growth.curve.in_words(growth.workload.about));
            outcome.claims.push(verdict_on(measure, &seen, words.as_deref(), analysis, &origin));
            if growth.is_some() {
                outcome.first_broken.get_or_insert(claim_on(measure, analysis).id);
            }
        }
        Findings { outcome, ..found }
    }
}

fn rung_of(run: &Run) -> Rung {
    let Referee { largest_heap: n, operations, comparisons, .. } = run.jury.referee;
    Rung { n, operations, rank: run.jury.highest_rank, comparisons, time: run.usage.cpu_time }
}

/// The heap that the generators aim at. Unless the user has chosen one without key decrease, the traces have it.
fn aim(candidates: &Candidates) -> Heap {
    let likeliest = candidates.analyses.first().map(|analysis| *analysis.heap());
    let aim = likeliest.filter(|heap| candidates.is_first_chosen || heap.profile().has_decrease_key);
    aim.unwrap_or(Heap::RankPairing(RankPairing::TYPE2))
}
