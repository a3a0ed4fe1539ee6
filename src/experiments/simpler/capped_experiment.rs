//! The ranks that heaps with at most d steps per key decrease reach, beside a type-2 heap on the same trace.

use rayon::prelude::*;

use super::capped_ranks::{CappedRanks, Pairs};
use crate::accountant::steps::simpler::RANKS_AMISS;
use crate::check::auditor::reading::Reading;
use crate::check::replay::run::Run;
use crate::check::workloads::generator::{Parameters, Request};
use crate::error::{Result, bail};
use crate::experiments::fit;
use crate::experiments::runs::{Results, TraceTotals};
use crate::heap::arena::Rank;

/// By d from 1 to 3, the highest rank of the experiment. Each takes about the same number of operations.
const USUAL_RANKS: [Rank; 3] = [64, 48, 32];
/// The number of ranks that are run for each d.
const SIZES: Rank = 6;
/// The columns of the table. Those of `capped-ranks-any-order` come last.
const COLUMNS: [&str; 12] = [
    "d",
    "rank",
    "operations",
    "n",
    "delete_min_cost",
    "control_rank",
    "control_cost",
    "exponent_for_d",
    "any_order_rank",
    "any_order_operations",
    "any_order_n",
    "any_order_cost",
];
/// The place of `exponent_for_d` among them.
const EXPONENT_COLUMN: usize = 7;

/// The ranks up to `highest` that do not have exactly one tree on a checked heap, and any other trees.
fn ranks_amiss(heap: &Run, highest: Rank) -> i64 {
    let Some(forest) = heap.machine.forest().ok() else { return i64::from(highest) + 1 };
    let ranks = Vec::from_iter(forest.roots().map(|root| forest.rank(Some(root))));
    let missing = (0..=highest.into()).filter(|rank| !ranks.contains(rank)).count();
    (missing + ranks.len().saturating_sub(highest as usize + 1)) as i64
}

/// Runs the construction, and has its last forest judged.
pub fn check_stages(request: &Request, pairs: Pairs, heap: &mut Run) -> Result<()> {
    let construction = CappedRanks::of(request, pairs)?;
    construction.emit(&mut |op| heap.step(op).map(drop))?;
    heap.record(Reading::of(RANKS_AMISS, ranks_amiss(heap, construction.rank)));
    Ok(())
}

/// Runs a construction on the heap with its cap. Returns the run, and whether it was as it should be.
fn run_capped(construction: CappedRanks) -> Result<(TraceTotals, bool)> {
    let capped =
        TraceTotals::of(&format!("type1-capped-{}", construction.steps), |sink| construction.emit(sink))?;
    let is_right = capped.held() && ranks_amiss(&capped.heap, construction.rank) == 0;
    Ok((capped, is_right))
}

/// The construction without `match` lines that gets highest in about so many operations.
fn any_order_within(steps: Rank, operations: f64) -> CappedRanks {
    let to_rank = |rank| CappedRanks { steps, rank, pairs: Pairs::AnyOrder };
    let mut rank = 1;
    while to_rank(rank + 1).estimated_operations() <= operations {
        rank += 1;
    }
    to_rank(rank)
}

/// One row of the table but for its exponent, and whether both constructions and the control were as they should be.
fn row(construction: CappedRanks) -> Result<(Vec<f64>, bool)> {
    let (capped, capped_is_right) = run_capped(construction)?;
    let control = TraceTotals::of("type2", |sink| construction.emit(sink))?;
    let (Some(last), Some(control_last)) = (capped.last, control.last) else { bail!("the trace is empty") };
    let (any_order, any_order_is_right) =
        run_capped(any_order_within(construction.steps, last.operation as f64))?;
    let Some(any_order_last) = any_order.last else { bail!("the trace is empty") };
    let cells = vec![
        construction.steps.into(),
        capped.heap.highest_rank().into(),
        last.operation as f64,
        last.n as f64,
        last.cost,
        control.heap.highest_rank().into(),
        control_last.cost,
        any_order.heap.highest_rank().into(),
        any_order_last.operation as f64,
        any_order_last.n as f64,
        any_order_last.cost,
    ];
    Ok((cells, control.held() && capped_is_right && any_order_is_right))
}

/// Runs both constructions at growing ranks, for each d or for the one given.
pub fn run(name: &'static str, parameters: Parameters) -> Result<Results> {
    let caps = parameters.d.map_or(1..=3, |d| d..=d);
    if parameters.b.is_some() || !caps.clone().all(|d| (1..=3).contains(&d)) {
        bail!("this experiment takes no b, and a d of 1, 2 or 3");
    }
    let mut constructions = Vec::new();
    for steps in caps {
        let highest = parameters.k.unwrap_or(USUAL_RANKS[steps as usize - 1]);
        // The lowest quarter of the ranks is left out, as the lower terms weigh most there.
        let mut ranks = Vec::from_iter((3..3 + SIZES).map(|eighths| (highest * eighths / 8).max(1)));
        ranks.dedup();
        for rank in ranks {
            constructions.push(CappedRanks { steps, rank, pairs: Pairs::Chosen }.if_feasible()?);
        }
    }
    let runs = constructions.into_par_iter().with_max_len(1).map(row);
    let (mut rows, held): (Vec<_>, Vec<bool>) = runs.collect::<Result<Vec<_>>>()?.into_iter().unzip();

    let mut fits = Vec::new();
    for of_one_cap in rows.chunk_by_mut(|one, other| one[0] == other[0]) {
        let [ranks, operations] =
            [1, 2].map(|column| Vec::from_iter(of_one_cap.iter().map(|row| row[column])));
        let exponent = fit::exponent(&operations, &ranks, 0);
        fits.push(exponent);
        of_one_cap.iter_mut().for_each(|row| row.insert(EXPONENT_COLUMN, exponent.unwrap_or(f64::NAN)));
    }
    Ok(Results {
        experiment: name,
        title: "The rank reached with at most d steps per key decrease, and the cost of each later delete-min".to_owned(),
        columns: COLUMNS.to_vec(),
        rows,
        x: "operations",
        plotted: vec!["rank", "control_rank"],
        fitted_exponent: fits.first().copied().flatten(),
        predicted_exponent: Some(1.0 / 3.0),
        control_held: Some(held.into_iter().all(|held| held)),
        conclusion: "The fit above is for the first d, and the plot has a curve for each d from left to right. A delete-min costs \
                     half its trees. With an insert it leaves the forest as it was, so that cost can be paid again and again. \
                     The control is a type-2 heap on the same trace. The any_order columns are for a trace of about the \
                     same length that leaves the pairs to the heap."
            .to_owned(),
    })
}
