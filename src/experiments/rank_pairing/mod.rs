//! Type 1 with no restriction on matches. [`cycle`] defeats the heap itself, and the other experiments its potentials.

mod costly_pass;
pub mod cycle;
pub mod formula;
pub mod stubs;
pub mod total_cost;
pub mod whole_forest;

use rayon::prelude::*;

use super::runs::{Experiment, Results, TraceTotals, powers};
use crate::accountant::steps::rank_pairing::red_first::MATCH_RED_YELLOW;
use crate::check::workloads::generator::{Parameters, Request};
use crate::check::workloads::rank_pairing as adversaries;
use crate::error::{Result, bail};
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;

/// The experiments.
pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "unrestricted-cycle",
        about: "type 1 with chosen matches: a key decrease costs log n / log log n",
        run: cycle::run,
    },
    Experiment {
        name: "type1-unrestricted",
        about: "how far type 1 with unrestricted matches exceeds the red-first bound",
        run: unrestricted,
    },
    Experiment {
        name: "blocking-cycle",
        about: "the true cost of the operations that block every potential for unrestricted type 1",
        run: blocking_cycle,
    },
];

/// The heap with no restriction on its matches, and the control that matches red roots first.
const UNRESTRICTED: &str = "type1-unrestricted";
const CONTROL: &str = "type1-red-first";

fn refuse_b_and_d(parameters: Parameters) -> Result<()> {
    if parameters.b.is_some() || parameters.d.is_some() {
        bail!(
            "--b is for bounded-differences, and --d, from 1 up, for local-ranks and local-ranks-ancestors"
        );
    }
    Ok(())
}

/// Red and yellow roots by turns, matched as they come.
pub fn unrestricted(name: &'static str, parameters: Parameters) -> Result<Results> {
    refuse_b_and_d(parameters)?;
    let row = |size: usize| {
        let request = Request::new(Heap::RankPairing(RankPairing::UNRESTRICTED), size, 0);
        let run = |analysis| TraceTotals::of(analysis, |sink| adversaries::red_meets_yellow(&request, sink));
        // Both heaps get the same trace, so any difference comes from the order of matches.
        let unrestricted = run(UNRESTRICTED)?;
        let control = run(CONTROL)?;
        let (Some(last), Some(control_last)) = (unrestricted.last, control.last) else {
            bail!("the trace is empty")
        };
        let bound = last.bound.unwrap_or(0.0);
        let operations = last.operation as f64;
        let cells = [
            last.n as f64,
            last.amortized,
            bound,
            last.amortized - bound,
            last.cost,
            control_last.amortized,
            unrestricted.cost / operations,
            control.cost / operations,
        ];
        Ok((cells.to_vec(), control.held()))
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
    refuse_b_and_d(parameters)?;
    let row = |size: usize| {
        let request = Request::new(Heap::RankPairing(RankPairing::UNRESTRICTED), size, 0);
        let run = |analysis| TraceTotals::of(analysis, |sink| adversaries::blocking_cycle(&request, sink));
        let unrestricted = run(UNRESTRICTED)?;
        let control = run(CONTROL)?;
        // The trace has n rounds on n items, so dividing a total by n gives the figure per round.
        let n = size as f64;
        let mixed = unrestricted.heap.times_checked(MATCH_RED_YELLOW.name);
        let cells = [
            n,
            n.log2(),
            unrestricted.cost / n,
            unrestricted.cost / n / n.log2(),
            mixed as f64 / n,
            unrestricted.bound / n,
            control.cost / n,
        ];
        Ok((cells.to_vec(), control.held()))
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
                     This heap takes its old roots first, which keeps the cost low; `unrestricted-cycle` chooses the matches and does not."
            .to_owned(),
    };
    Ok(results)
}
