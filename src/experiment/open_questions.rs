//! The paper's open questions. What is measured here is evidence, not proof.

use rayon::prelude::*;

use super::Results;
use crate::accountant::Entry;
use crate::analysis::{Analysis, Measure};
use crate::error::{Result, bail};
use crate::replay::{Auditing, Machine};
use crate::trace::Sink;
use crate::workload::harvest::harvest;
use crate::workload::{Family, Parameters, Request};

/// A whole trace on one heap.
pub struct Totals {
    /// The machine at the end.
    pub machine: Machine,
    /// The sum of the costs.
    pub cost: f64,
    /// The sum of the analysis's bounds.
    pub bound: f64,
    /// The last operation.
    pub last: Option<Entry>,
}

/// Runs the trace that `emit` streams.
pub fn totals(analysis: &Analysis, emit: impl FnOnce(Sink<'_>) -> Result<()>) -> Result<Totals> {
    let mut totals =
        Totals { machine: Machine::new(analysis, Auditing::SPARSE), cost: 0.0, bound: 0.0, last: None };
    emit(&mut |op| {
        totals.machine.apply(&op, None)?;
        totals.last = totals.machine.accountant().last();
        totals.cost += totals.last.map_or(0.0, |entry| entry.cost);
        totals.bound += totals.last.and_then(|entry| entry.bound).unwrap_or(0.0);
        Ok(())
    })?;
    Ok(totals)
}

/// The powers of 2 from `first` up to the `k` given, or else up to `usual`.
pub fn powers(parameters: Parameters, first: i32, usual: i32, most: i32) -> Result<Vec<usize>> {
    let last = parameters.k.unwrap_or(usual);
    if !(first..=most).contains(&last) {
        bail!("here k is the logarithm of the largest size, from {first} to {most}");
    }
    Ok((first..=last).map(|power| 1 << power).collect())
}

/// Red and yellow roots by turns, matched as they come.
pub fn unrestricted(name: &'static str, parameters: Parameters) -> Result<Results> {
    let (analysis, control) = (Analysis::builtin(name)?, Analysis::builtin("type1-red-first")?);
    parameters.applied_to(analysis.0.heap)?;
    let row = |size: usize| {
        let request = Request::new(analysis.0.heap, size, 0);
        let run = |analysis| totals(analysis, |sink| Family::named("red-meets-yellow")?.emit(&request, sink));
        let (free, restricted) = (run(&analysis)?, run(&control)?);
        let (Some(last), Some(usual)) = (free.last, restricted.last) else { bail!("the trace is empty") };
        let (bound, operations) = (last.bound.unwrap_or(0.0), last.operation as f64);
        let cells = [
            last.n as f64,
            last.amortized,
            bound,
            last.amortized - bound,
            last.cost,
            usual.amortized,
            free.cost / operations,
            restricted.cost / operations,
        ];
        Ok((cells.to_vec(), restricted.machine.accountant().violations().is_empty()))
    };
    let rows = powers(parameters, 5, 15, 22)?.into_par_iter().map(row).collect::<Result<Vec<_>>>()?;
    let results = Results {
        experiment: name,
        title: "The last delete-min of `red-meets-yellow` under the red-first potential, and the true cost of the whole trace".to_owned(),
        columns: vec!["n", "amortized", "bound", "excess", "cost", "control_amortized", "cost_per_operation", "control_cost_per_operation"],
        control_held: Some(rows.iter().all(|&(_, held)| held)),
        rows: rows.into_iter().map(|(cells, _)| cells).collect(),
        x: "n",
        plotted: vec!["amortized", "bound", "cost_per_operation"],
        fitted_exponent: None,
        predicted_exponent: None,
        conclusion: "The excess refutes this potential, not the heap: compare the true cost per operation with that of the control, \
                     which matches red roots first."
            .to_owned(),
    };
    Ok(results.fitted(0))
}

/// The operations that `synthesize` finds no potential for, again and again on a heap of steady size.
pub fn blocking_cycle(name: &'static str, parameters: Parameters) -> Result<Results> {
    let (analysis, control) =
        (Analysis::builtin("type1-unrestricted")?, Analysis::builtin("type1-red-first")?);
    parameters.applied_to(analysis.0.heap)?;
    let row = |size: usize| {
        let request = Request::new(analysis.0.heap, size, 0);
        let run = |analysis| totals(analysis, |sink| Family::named(name)?.emit(&request, sink));
        let (free, restricted, n) = (run(&analysis)?, run(&control)?, size as f64);
        let mixed = analysis
            .0
            .claim(Measure::MatchRedYellow.name())
            .map_or(0, |(claim, _)| free.machine.accountant().judge.tally(claim).checked);
        let cells = [
            n,
            n.log2(),
            free.cost / n,
            free.cost / n / n.log2(),
            mixed as f64 / n,
            free.bound / n,
            restricted.cost / n,
        ];
        Ok((cells.to_vec(), restricted.machine.accountant().violations().is_empty()))
    };
    let (rows, held): (_, Vec<bool>) = powers(parameters, 5, 18, 22)?
        .into_par_iter()
        .map(row)
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .unzip();
    let results = Results {
        experiment: name,
        title: "True cost of a round of three key decreases, a delete-min and an insert, with unrestricted matches".to_owned(),
        columns: vec!["n", "lg_n", "cost", "cost_over_lg_n", "red_yellow_matches", "red_first_bound", "control_cost"],
        rows,
        x: "lg_n",
        plotted: vec!["cost", "red_first_bound", "control_cost"],
        fitted_exponent: None,
        predicted_exponent: None,
        control_held: Some(held.into_iter().all(|held| held)),
        conclusion: "Figures are per round, with the start spread over all rounds; the control matches red roots first. \
                     A cost_over_lg_n that does not rise is evidence for the heap on this one family, and no proof."
            .to_owned(),
    };
    Ok(results)
}

/// The strategies that are tried at each size.
const STRATEGIES: u64 = 60;

/// The best of some harvesting strategies, for each d and number of insertions.
pub fn capped(name: &'static str, parameters: Parameters) -> Result<Results> {
    let caps = parameters.d.map_or(1..=3, |d| d..=d);
    if parameters.b.is_some() || !caps.clone().all(|d| (1..=3).contains(&d)) {
        bail!("this experiment takes no b, and a d of 1, 2 or 3");
    }
    let sizes = powers(parameters, 4, 10, 14)?;
    let mut rows = Vec::new();
    for (d, &m) in caps.flat_map(|d| sizes.iter().map(move |m| (d, m))) {
        let analysis = Analysis::builtin(&format!("type1-capped-{d}"))?;
        let request = |seed| Request::new(analysis.0.heap, m, seed);
        let rank =
            |seed| harvest(&request(seed), &mut |_| Ok(())).map(|rank| (rank, std::cmp::Reverse(seed)));
        let ranks = (1..=STRATEGIES).into_par_iter().map(rank).collect::<Result<Vec<_>>>()?;
        let Some((_, std::cmp::Reverse(seed))) = ranks.into_iter().max() else { continue };
        // The figure is read off the checked heap, not taken from the search.
        let replayed = totals(&analysis, |sink| harvest(&request(seed), sink).map(drop))?.machine;
        let highest = replayed.snapshot().filter_map(|(_, node)| node.rank).max().map_or(0.0, f64::from);
        let lg_m = (m as f64).log2();
        rows.push(vec![
            d.into(),
            m as f64,
            lg_m,
            highest,
            highest / lg_m,
            replayed.census.operations as f64,
            seed as f64,
        ]);
    }
    Ok(Results {
        experiment: name,
        title: format!("The highest rank after m insertions, with at most d steps per key decrease: the best of {STRATEGIES} strategies"),
        columns: vec!["d", "m", "lg_m", "rank", "rank_over_lg_m", "operations", "seed"],
        rows,
        x: "m",
        plotted: vec!["rank", "lg_m"],
        fitted_exponent: None,
        predicted_exponent: None,
        control_held: None,
        conclusion: "A rank above lg m shows only that the constant is not 1; the conjecture is O(log m). To see a row's trace: \
                     rpcheck generate harvest -a type1-capped-D --size M --seed SEED"
            .to_owned(),
    })
}
