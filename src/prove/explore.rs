//! Every forest up to a size against every operation, on the real heap and accountant.

use std::sync::Mutex;

use rayon::prelude::*;

use super::enumerate::{CATALAN, forest};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::TAGS_AGREE;
use crate::accountant::claims::statement::{Expected, Verdict};
use crate::check::auditor::reading::Reading;
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::test_case::{Action, TestCase};
use crate::check::progress::Progress;
use crate::check::replay::machine::{Auditing, Machine};
use crate::check::replay::run::replay_case;
use crate::check::replay::test_bench::TestBench;
use crate::check::verdict::outcome::{Outcome, Search};
use crate::check::verdict::result::{ClaimResult, Origin};
use crate::error::{Result, bail};
use crate::heap::event::OpKind;
use crate::trace::{MAIN, Op};

/// Larger searches are refused: each further item takes almost four times as long.
const MAX_ITEMS: usize = 18;
/// Up to this size each case is also built by a trace, and its last operation audited.
const AUDITED_ITEMS: usize = 7;
/// The number of forests in one job.
const CHUNK: u64 = 2048;
/// Operations that one core gets through in a second, roughly, for the estimate.
const RATE: f64 = 3e6;

/// The length of a search's progress: each forest is visited twice.
pub fn length(max_items: usize) -> u64 {
    2 * CATALAN.iter().take(max_items.min(MAX_ITEMS) + 1).sum::<u64>()
}

/// Refuses a search that would not finish.
pub fn require_feasible(analysis: &Analysis, max_items: usize) -> Result<()> {
    if !analysis.heap().profile().shape_fixes_ranks {
        bail!(
            "under {} a tree's shape does not fix its ranks, so there is no list of forests to explore; `verify` tests it",
            analysis.name()
        );
    }
    if analysis.heap().profile().delays_cuts {
        bail!(
            "under {} a forest does not show which cuts are waiting, so a list of forests would miss states; `verify` tests it",
            analysis.name()
        );
    }
    let at_most = analysis.heap().forests().reach().at_most;
    if max_items > at_most && at_most < MAX_ITEMS {
        bail!("each shape has many states, so the limit for {} is {at_most} items", analysis.name());
    }
    if max_items > MAX_ITEMS {
        let n = max_items as f64;
        // Both figures are base-10 logarithms, since the counts can overflow. Catalan(n) is near 4^n / (n^1.5
        // sqrt(pi)), and the smaller sizes add a third to it.
        let forests = n * 4f64.log10() - (n.powf(1.5) * std::f64::consts::PI.sqrt() * 0.75).log10();
        let hours = forests + ((2.0 * n + 6.0) / RATE / 3600.0).log10();
        bail!(
            "{max_items} items make about 10^{forests:.0} forests, an estimated 10^{hours:.0} core-hours; \
             the limit is {MAX_ITEMS} items, and `prove` covers every size"
        );
    }
    Ok(())
}

/// Which operations a job tries. Deletes come last, so that a plain operation is the witness wherever one will do.
#[derive(Clone, Copy, PartialEq)]
enum Operations {
    AllButDeletes,
    Deletes,
}

/// Whether a case has a forest as it was given, or a variation of it with the keys that its operation needs.
#[derive(Clone, Copy, PartialEq)]
enum Keying {
    AsGiven,
    Varied,
}

/// Calls `visit` with each of these operations on a forest.
fn for_each_case(
    analysis: &Analysis,
    blueprint: Blueprint,
    operations: Operations,
    mut visit: impl FnMut(&Blueprint, Action, Keying),
) {
    if analysis.heap().profile().has_decrease_key {
        let op = match operations {
            Operations::AllButDeletes => OpKind::DecreaseKey,
            Operations::Deletes => OpKind::Delete,
        };
        blueprint.ids().for_each(|node| visit(&blueprint, Action { op, node }, Keying::AsGiven));
    }
    if operations == Operations::Deletes {
        return;
    }
    for op in [OpKind::MakeHeap, OpKind::FindMin, OpKind::Insert, OpKind::Meld, OpKind::DeleteMin] {
        visit(&blueprint, Action::plain(op), Keying::AsGiven);
    }
    analysis
        .heap()
        .forests()
        .for_each_variation(blueprint, &mut |varied, action| visit(varied, action, Keying::Varied));
}

/// Consecutively numbered forests of one size, which one core works through.
#[derive(Clone, Copy)]
struct ExploreJob {
    size: usize,
    start: u64,
    operations: Operations,
}

impl ExploreJob {
    fn forests(self, analysis: &Analysis) -> impl Iterator<Item = Blueprint> {
        let numbers = self.start..CATALAN[self.size].min(self.start + CHUNK);
        let heap = analysis.heap();
        numbers
            .map(move |number| forest(self.size, number))
            .flat_map(move |shape| heap.forests().states_of(shape))
    }

    /// Finds again the test case that this job ran as its operation number `operation`, counted from 1.
    fn case(self, analysis: &Analysis, operation: u64) -> Option<TestCase> {
        let mut count = 0;
        let mut found = None;
        self.forests(analysis).find_map(|blueprint| {
            for_each_case(analysis, blueprint, self.operations, |blueprint, action, _| {
                count += 1;
                if count == operation {
                    found = Some(TestCase { blueprint: blueprint.clone(), action });
                }
            });
            found.take()
        })
    }

    /// Runs the job's cases. Those with at most `audited_items` are also built by traces.
    fn run(self, analysis: &Analysis, audited_items: usize, origin: &Origin) -> Result<Outcome> {
        tracing::info!(job = origin.job, "forests of {} items, from number {}", self.size, self.start);
        let mut bench = TestBench::new(analysis);
        let mut planted = bench.clone();
        let mut search = Search::default();
        let mut machine = (self.size <= audited_items).then(|| Machine::new(analysis, Auditing::NEVER));
        let mut result = Ok(());
        let mut last_shape = Vec::new();
        for blueprint in self.forests(analysis) {
            // Two jobs visit each forest, and only one of them may count it.
            if self.operations == Operations::AllButDeletes {
                search.forests += 1;
                // The markings of one shape come one after another.
                if blueprint.roots.len() == 1 && blueprint.children != last_shape {
                    search.half_trees += 1;
                    last_shape.clone_from(&blueprint.children);
                }
            }
            planted.plant(&blueprint);
            for_each_case(analysis, blueprint, self.operations, |blueprint, action, forest| {
                match forest {
                    Keying::AsGiven => bench.play_on_copy(&planted, blueprint, action),
                    Keying::Varied => bench.play(blueprint, action),
                }
                search.operations += 1;
                if let Some(machine) = machine.as_mut().filter(|_| result.is_ok()) {
                    result = rebuild(machine, &TestCase { blueprint: blueprint.clone(), action }, &bench);
                }
            });
        }
        let mut claims = ClaimResult::all(analysis, bench.accountant().claim_checker(), origin);
        // The traces pass through larger forests, so they speak only for the claims that need the auditor.
        let audited = machine
            .iter()
            .flat_map(|machine| ClaimResult::all(analysis, machine.accountant().claim_checker(), origin));
        for ((result, audited), claim) in claims.iter_mut().zip(audited).zip(analysis.claims()) {
            if claim.measure.needs_replay() {
                *result = audited;
            }
        }
        result.map(|()| Outcome { claims, search: Some(search), ..Outcome::default() })
    }
}

/// Builds a test case by its trace, audits the last operation, and compares its figures with the test bench's.
fn rebuild(machine: &mut Machine, case: &TestCase, bench: &TestBench) -> Result<()> {
    let ops = case.trace(bench.accountant().analysis().heap().forests(), usize::MAX).unwrap_or_default();
    let Some((last, earlier)) = ops.split_last() else { return Ok(()) };
    earlier.iter().try_for_each(|op| machine.apply(op, None).map(drop))?;
    machine.audit_next();
    machine.apply(last, None)?;
    let numbers = |entry: crate::Entry| (entry.op, entry.cost, entry.potential_before, entry.potential_after);
    // The test bench sets its forests up directly. Agreement shows that real operations reach the same state.
    let built = machine.accountant().last().map(numbers);
    let planted = bench.accountant().last().map(numbers);
    let differ =
        (built != planted).then(|| format!("the trace gives {built:?}, the planted forest {planted:?}"));
    machine.record(Reading::exceptions(TAGS_AGREE, differ));
    // The next test case uses the same machine, so it must be left with one empty heap.
    if last.kind() == Some(OpKind::MakeHeap) {
        machine.apply(&Op::Meld { heap: MAIN, other: "other".into() }, None)?;
    }
    (0..machine.model.total()).try_for_each(|_| machine.apply(&Op::DeleteMin { heap: MAIN }, None).map(drop))
}

/// Searches on all cores. Each claim gets its worst case and a smallest witness.
pub fn explore(analysis: &Analysis, max_items: usize, progress: &Progress) -> Result<Outcome> {
    search_forests(analysis, max_items, AUDITED_ITEMS, progress)
}

/// The claims that get a witness from [`explore`]. The audit of its small cases gives none, and so is left out.
pub fn claims_with_witnesses(analysis: &Analysis, max_items: usize) -> Vec<ClaimResult> {
    let claims = search_forests(analysis, max_items, 0, &Progress::hidden()).map(|outcome| outcome.claims);
    claims.into_iter().flatten().filter(|claim| claim.witness.is_some()).collect()
}

fn search_forests(
    analysis: &Analysis,
    max_items: usize,
    audited_items: usize,
    progress: &Progress,
) -> Result<Outcome> {
    require_feasible(analysis, max_items)?;
    let runs = |size: usize, operations| {
        (0..CATALAN[size]).step_by(CHUNK as usize).map(move |start| ExploreJob { size, start, operations })
    };
    let jobs = Vec::from_iter(
        (0..=max_items)
            .flat_map(|size| runs(size, Operations::AllButDeletes).chain(runs(size, Operations::Deletes))),
    );
    let origin = |job| Origin { job, ..Origin::named("explore") };
    let outcome = Mutex::new(Outcome::blank(std::slice::from_ref(analysis)));
    jobs.iter().zip(0..).par_bridge().try_for_each(|(job, number)| {
        let result = if progress.is_interrupted() {
            Outcome::interrupted()
        } else {
            job.run(analysis, audited_items, &origin(number))?
        };
        progress.advance(CHUNK.min(CATALAN[job.size] - job.start));
        outcome.lock().expect("no job panics").merge(result);
        Result::<()>::Ok(())
    })?;
    let mut outcome = outcome.into_inner().expect("no job panics");
    let search = outcome.search.get_or_insert_default();
    search.max_items = max_items;
    search.audited_items = max_items.min(audited_items);

    // Jobs go by size and ties go to the first, so each place is on a smallest forest.
    outcome.claims.par_iter_mut().zip(analysis.claims()).enumerate().for_each(|(index, (result, claim))| {
        let place = result.violation.as_ref().map(|failure| &failure.place).or(result.worst_at.as_ref());
        let case = place
            .filter(|_| !claim.measure.needs_replay())
            .and_then(|place| jobs[place.job as usize].case(analysis, place.mark.operation));
        let Some(case) = case else { return };
        result.witness_items = Some(case.blueprint.len());
        let replayed = replay_case(analysis, index, &case, &origin(0));
        // A replay supplies the witness only if it agrees with the search on whether the claim fails.
        let Some(replayed) =
            replayed.filter(|replayed| replayed.violation.is_some() == result.violation.is_some())
        else {
            return;
        };
        result.witness = replayed.witness;
        result.violation = replayed.violation;
        // An expected refutation is no bug to track down, so no shrinking is offered.
        if let Some(failure) = result.violation.as_mut().filter(|_| claim.expected == Expected::Refuted) {
            failure.shrink = None;
        }
    });
    // An interrupted search has skipped forests, so it may not say that a claim held.
    for result in
        outcome.claims.iter_mut().filter(|result| !outcome.complete && result.verdict == Verdict::Held)
    {
        result.verdict = Verdict::Undecided;
    }
    Ok(outcome)
}
