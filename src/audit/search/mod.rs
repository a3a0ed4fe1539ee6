//! Looks for a broken rule, a wrong result and a cost that grows too fast. `audit --run` and the Rust harness share this.

mod findings;
mod ladders;
mod timing;

use std::collections::BTreeMap;

pub use findings::{CostGrowth, Findings, RowTotals};

use super::failing::AuditedTrace;
use super::goals::{self, POTENTIAL, STRUCTURE};
use super::growth::Rung;
use super::heap_under_test::{HeapUnderTest, NodeReporting, Purpose, Script, SnapshotRequests};
use super::plan::AuditPlan;
use super::portable::KeyRange;
use super::rows::NO_NODES;
use super::trace_audit::{CandidateAnalyses, TraceAudit};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::coverage::Topic;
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

/// A search under way.
pub struct FaultSearch<'a> {
    heap_under_test: &'a mut dyn HeapUnderTest,
    manner: NodeReporting,
    /// The keys of its large traces.
    keys: KeyRange,
    /// The analyses that are still in the running. The first gives the verdict.
    candidates: CandidateAnalyses,
    /// By the name of each of those, its claims so far.
    outcomes: BTreeMap<String, Outcome>,
    /// Whether a broken rule ends the search, with no look for harm.
    ends_at_broken_rule: bool,
    /// Whether its traces come from a plan, and not from the user.
    is_planned: bool,
    /// Whether a run was ended before its trace was. That ends the search.
    is_cut_short: bool,
    /// Whether the heap has told its potential without being asked.
    has_potential_in_rows: bool,
    /// Whether the heap has reported comparisons.
    counts_comparisons: bool,
    /// Its `outcome` has what holds under any analysis.
    found: Findings,
}

impl<'a> FaultSearch<'a> {
    /// A search that has found out how the heap shows its nodes. `first` is the trace that it will run first.
    fn new(
        heap_under_test: &'a mut dyn HeapUnderTest,
        mut candidates: CandidateAnalyses,
        first: &[Op],
    ) -> Result<Self> {
        // An analysis that cannot be audited is refused before anything is run.
        TraceAudit::new(&candidates)?;
        let manner = heap_under_test.manner(first, candidates.own.is_some())?;
        match manner {
            NodeReporting::ResultsOnly if candidates.is_first_chosen => bail!("{NO_NODES}"),
            NodeReporting::ResultsOnly | NodeReporting::Unknown if !candidates.is_first_chosen => {
                candidates.analyses.clear()
            }
            _ => {}
        }
        let fitting = candidates.analyses.iter().map(|analysis| analysis.name().to_owned()).collect();
        let mut found = Findings { fitting, ..Findings::default() };
        // This goal is named first, as an early end explains all other gaps.
        found.coverage.expect(Topic::WholeRun, 0);
        Ok(Self {
            heap_under_test,
            manner,
            keys: if manner == NodeReporting::Unasked { KeyRange::Small } else { KeyRange::Bits32 },
            candidates,
            outcomes: BTreeMap::new(),
            ends_at_broken_rule: false,
            is_planned: false,
            is_cut_short: false,
            has_potential_in_rows: false,
            counts_comparisons: false,
            found,
        })
    }

    /// Runs one trace of the user's own.
    pub fn of_trace(
        heap_under_test: &'a mut dyn HeapUnderTest,
        candidates: CandidateAnalyses,
        ops: &[Op],
    ) -> Result<Findings> {
        let mut search = Self::new(heap_under_test, candidates, ops)?;
        search.run(Script::small(ops, &SnapshotRequests::Always), "given")?;
        search.found.coverage.rule_out(goals::NEEDS_A_SEARCH);
        search.found.is_max_heap =
            search.found.wrong.as_ref().is_some_and(|run| run.trace_audit.result_checker.gave_largest);
        Ok(search.finish(None))
    }

    /// Runs the traces of a plan. Unless it `looks_for_harm`, it ends at the first broken rule.
    pub fn of_plan(
        heap_under_test: &'a mut dyn HeapUnderTest,
        candidates: CandidateAnalyses,
        plan: &AuditPlan,
        looks_for_harm: bool,
    ) -> Result<Findings> {
        let plan = plan.clone().suited_to(&candidates)?;
        let first = plan.small(
            plan.small_traces(NodeReporting::Unasked)[0],
            &aim(&candidates),
            KeyRange::Small,
            false,
        )?;
        let mut search = Self::new(heap_under_test, candidates, &first)?;
        search.ends_at_broken_rule = !looks_for_harm;
        search.is_planned = true;
        search.keys = plan.keys.unwrap_or(search.keys);

        let small = search.run_small_traces(&plan);
        let large = small.and_then(|()| if looks_for_harm { search.run_large_traces(&plan) } else { Ok(()) });
        // What a heap prints once it has broken a rule need not make sense, and must not hide the rule.
        if let Err(error) = large {
            if search.keeps_its_analysis() {
                return Err(error);
            }
            search.cut_short(format!("a later run could not be read ({error})"));
        }
        let unmet = search.found.wrong.as_ref().and_then(|run| run.trace_audit.result_checker.unmet.as_ref());
        if unmet.is_some_and(|unmet| unmet.requirement == RESULTS) {
            search.found.is_max_heap = search.gives_largest();
        }
        Ok(search.finish(Some(&plan)))
    }

    /// Ends the search before its goals are met.
    fn cut_short(&mut self, why: String) {
        self.is_cut_short = true;
        self.found.coverage.explain(Topic::WholeRun, why);
    }

    /// Whether the heap has broken no rule or bound so far, unless an order of matches.
    fn keeps_its_analysis(&self) -> bool {
        self.found.departure.as_ref().is_none_or(|run| !run.trace_audit.has_found_fault())
    }

    /// Whether snapshots are still judged.
    fn audits_structure(&self) -> bool {
        self.manner != NodeReporting::ResultsOnly && self.keeps_its_analysis()
    }

    /// Whether the analysis is one of the user's own heap.
    fn is_own(&self) -> bool {
        self.candidates.own.is_some()
    }

    /// Whether further traces can change nothing, or the user has asked to stop.
    fn is_over(&self) -> bool {
        self.found.wrong.is_some()
            || self.is_cut_short
            || (self.ends_at_broken_rule && !self.keeps_its_analysis())
            || self.heap_under_test.should_stop(Purpose::Testing)
    }

    /// The kind of heap that the heap under test is taken for, if it shows nodes.
    fn kind(&self) -> Option<&Heap> {
        self.candidates.analyses.first().map(Analysis::heap)
    }

    fn run_small_traces(&mut self, plan: &AuditPlan) -> Result<()> {
        for trace in plan.small_traces(self.manner) {
            if !self.is_over() && trace.suits(self.kind(), self.keys) {
                let is_shown = trace.has_snapshots && self.audits_structure();
                let ops = plan.small(trace, &aim(&self.candidates), self.keys, !is_shown || self.is_own())?;
                self.run(
                    Script::small(
                        &ops,
                        if is_shown { &SnapshotRequests::Always } else { &SnapshotRequests::Never },
                    ),
                    trace.name(),
                )?;
            }
        }
        Ok(())
    }

    /// Has the heap under test run a trace, and records nothing.
    fn try_out(&mut self, mut script: Script<'_>, candidates: &CandidateAnalyses) -> Result<AuditedTrace> {
        if self.manner == NodeReporting::ResultsOnly {
            script.looks = &SnapshotRequests::Never;
        }
        let mut trace_audit = TraceAudit::new(candidates)?;
        trace_audit.ends_at_broken_rule = self.ends_at_broken_rule;
        let run = AuditedTrace::of(self.heap_under_test, script, trace_audit, Purpose::Testing)?;
        run.usage.cut_short.clone().into_iter().for_each(|why| self.cut_short(why));
        Ok(run)
    }

    /// Runs one trace of a kind of workload, and records what it shows. Returns its costs.
    fn run(&mut self, script: Script<'_>, workload: &str) -> Result<Rung> {
        let is_audited = self.audits_structure() && *script.looks != SnapshotRequests::Never;
        // The totals of a heap's own costs are judged on every trace.
        let is_judged = is_audited || (self.is_own() && self.keeps_its_analysis());
        let candidates = if is_judged { self.candidates.clone() } else { CandidateAnalyses::default() };
        self.found.coverage.expect(goals::RESULTS, 1);
        let mut run = self.try_out(script, &candidates)?;
        let has_few_looks = matches!(script.looks, SnapshotRequests::After(_));
        if run.trace_audit.result_checker.unmet.is_some()
            && (run.trace_audit.departure().is_some() || has_few_looks)
        {
            // The unmet requirement gets a trace of its own, which shrinks faster without snapshots.
            let plain = self.try_out(
                Script { looks: &SnapshotRequests::Never, ..script },
                &CandidateAnalyses::default(),
            )?;
            if plain.trace_audit.result_checker.unmet.is_some() {
                self.found.wrong = Some(plain);
            } else if has_few_looks && run.trace_audit.departure().is_none() {
                // The adapter's own walk over a deep tree is no fault of the heap.
                let items = run.trace_audit.result_checker.largest_heap;
                let words = run.trace_audit.result_checker.unmet.map(|unmet| unmet.words).unwrap_or_default();
                let why =
                    format!("only the snapshot failed, first with {items} items on `{workload}` ({words})");
                self.found.coverage.explain(if self.is_own() { POTENTIAL } else { STRUCTURE }, why);
                // What the snapshots before the failed one have shown still stands.
                let own = run.trace_audit.own;
                run = plain;
                run.trace_audit.own = own;
            }
        }
        // Nodes in every row, under an analysis of the user's own heap, do not promise a potential.
        let owes_nothing = self.manner == NodeReporting::Unasked && self.is_own();
        if is_audited && !owes_nothing {
            let asked = if let SnapshotRequests::After(lines) = script.looks {
                lines.len() as u64
            } else {
                run.trace_audit.result_checker.operations
            };
            goals::expect_looks(&mut self.found.coverage, &run.trace_audit, asked);
        }
        let rung = run.rung();
        let sample =
            run.trace_audit.own.as_ref().filter(|_| !is_audited).map(|own| Vec::from_iter(own.sample()));
        self.has_potential_in_rows |=
            !is_audited && run.trace_audit.own.as_ref().is_some_and(|own| own.potentials > 0);
        let is_judged_singly =
            self.audits_structure() && !self.is_over() && run.trace_audit.result_checker.unmet.is_none();
        if let Some(sample) = sample.filter(|_| is_judged_singly) {
            self.run_sample(script, sample, workload)?;
            // An operation that breaks its own bound says more than the total that it leads to.
            if run.trace_audit.departure().is_some() && !self.keeps_its_analysis() {
                return Ok(rung);
            }
        }
        self.record(run, workload);
        Ok(rung)
    }

    /// Runs a trace again, and asks for the potential just before and after the operations on these lines.
    fn run_sample(&mut self, script: Script<'_>, sample: Vec<u64>, workload: &str) -> Result<()> {
        let around = sample.into_iter().flat_map(|line| [line as usize - 1, line as usize]);
        let mut lines = Vec::from_iter(around.filter(|&line| line > 0));
        lines.sort_unstable();
        lines.dedup();
        let ops = &script.ops[..lines.last().copied().unwrap_or(0)];
        self.run(Script { ops, looks: &SnapshotRequests::After(lines), ..script }, workload).map(drop)
    }

    fn record(&mut self, run: AuditedTrace, workload: &str) {
        let (operations, unmet) =
            (run.trace_audit.result_checker.operations, &run.trace_audit.result_checker.unmet);
        self.counts_comparisons |= run.trace_audit.result_checker.comparisons.total().is_some();
        let found = &mut self.found;
        found.traces += 1;
        found.rows.add(&run.trace_audit);
        goals::record_trace(&mut found.coverage, &run.trace_audit, self.is_planned);
        let origin =
            Origin { job: found.traces as u64, ..Origin::named(&format!("a trace of `{workload}`")) };
        if unmet.is_none() && run.trace_audit.departure().is_none() {
            found.outcome.workloads.entry(workload.to_owned()).or_default().operations += operations;
            if run.trace_audit.own.is_some() {
                found.outcome.merge(run.trace_audit.outcome(&origin));
            } else if run.trace_audit.audits.is_empty() {
                let name = self.candidates.giving_the_verdict();
                found.outcome.merge(Outcome {
                    claims: run.trace_audit.result_checker.verdicts(name, &origin),
                    ..Outcome::default()
                });
            }
        }
        if let Some(leader) = run.trace_audit.leader() {
            // An analysis stays in the running if it fits or gives the verdict.
            let fitting = run.trace_audit.fitting();
            found.fitting.retain(|name| fitting.contains(name));
            let stays =
                |name: &str| name == leader.analysis().name() || fitting.iter().any(|fit| fit == name);
            self.candidates.analyses.retain(|analysis| stays(analysis.name()));
            for audit in run
                .trace_audit
                .audits
                .iter()
                .filter(|audit| fitting.iter().any(|fit| fit == audit.analysis().name()))
            {
                let outcome = self.outcomes.entry(audit.analysis().name().to_owned()).or_default();
                outcome.merge(run.trace_audit.outcome_under(Some(audit), &origin));
            }
        }
        if run.trace_audit.departure().is_some() {
            if found.departure.is_none() || run.trace_audit.has_found_fault() {
                found.departure = Some(run);
            }
        } else if unmet.is_some() && found.wrong.is_none() {
            found.wrong = Some(run);
        }
    }

    /// Whether the heap takes the largest of three keys for the least.
    fn gives_largest(&mut self) -> bool {
        let ops = text::parse("insert 1 2\ninsert 2 3\ninsert 3 1\ndelete-min").unwrap_or_default();
        let script = Script::small(&ops, &SnapshotRequests::Never);
        self.try_out(script, &CandidateAnalyses::default())
            .is_ok_and(|run| run.trace_audit.result_checker.gave_largest)
    }
}

/// The heap that the generators aim at. Unless the user has chosen one without key decrease, the traces have it.
fn aim(candidates: &CandidateAnalyses) -> Heap {
    let likeliest = candidates.analyses.first().map(|analysis| *analysis.heap());
    let aim = likeliest.filter(|heap| candidates.is_first_chosen || heap.profile().has_decrease_key);
    aim.unwrap_or(Heap::RankPairing(RankPairing::TYPE2))
}
