//! Fibonacci heaps without cascading cuts, beside one that has them.

use rayon::prelude::*;

use super::runs::{Experiment, Results, TraceTotals};
use crate::accountant::books::fibonacci::measures::STARS_AMISS;
use crate::check::auditor::reading::Reading;
use crate::check::replay::run::Run;
use crate::check::workloads::fibonacci::stars;
use crate::check::workloads::generator::{Parameters, Request};
use crate::error::{Result, bail};

/// The experiment.
pub const NO_CASCADE: Experiment = Experiment {
    name: "fibonacci-no-cascade",
    about: "Fibonacci heaps without cascading cuts: m operations reach rank m^(1/3)",
    run,
};

/// The ranks up to `highest` that do not have exactly one tree, a star, on a checked heap, and any other trees.
fn stars_amiss(heap: &Run, highest: usize) -> i64 {
    let Some(forest) = heap.machine.forest().ok() else { return highest as i64 + 1 };
    let is_star = |&root: &usize| forest.beaten_by(root).all(|child| forest.ord[child].is_none());
    let ranks = Vec::from_iter(forest.roots().filter(is_star).map(|root| forest.beaten_by(root).count()));
    let missing = (0..=highest).filter(|rank| !ranks.contains(rank)).count();
    (missing + forest.roots().count().saturating_sub(highest + 1)) as i64
}

/// Runs the construction, and has its last forest judged.
pub fn check_stages(request: &Request, heap: &mut Run) -> Result<()> {
    stars(request.size, &mut |op| heap.step(op).map(drop))?;
    heap.record(Reading::of(STARS_AMISS, stars_amiss(heap, request.size)));
    Ok(())
}

fn run(name: &'static str, parameters: Parameters) -> Result<Results> {
    let highest = parameters.k.unwrap_or(160) as usize;
    if parameters.b.or(parameters.d).is_some() {
        bail!("this experiment takes only --k, the highest rank");
    }
    // It refuses a rank that is out of reach before any smaller one is run.
    crate::error::Error::unless_stop(stars(highest, &mut |_| Err(crate::error::Error::stop())))?;
    let mut ranks = Vec::from_iter((1..=8).map(|eighths| (highest * eighths).div_ceil(8)));
    ranks.dedup();
    let row = |rank: usize| {
        let broken = TraceTotals::of(name, |sink| stars(rank, sink))?;
        let control = TraceTotals::of("fibonacci", |sink| stars(rank, sink))?;
        let (Some(last), Some(control_last)) = (broken.last, control.last) else {
            bail!("the trace is empty")
        };
        let cells = vec![
            broken.heap.highest_rank().into(),
            last.operation as f64,
            last.n as f64,
            last.cost,
            control.heap.highest_rank().into(),
            control_last.cost,
        ];
        Ok((cells, control.held() && broken.held() && stars_amiss(&broken.heap, rank) == 0))
    };
    let (rows, held): (_, Vec<bool>) =
        ranks.into_par_iter().map(row).collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let results = Results {
        experiment: name,
        title: "The rank that a Fibonacci heap without cascading cuts reaches, and the cost of each later delete-min".to_owned(),
        columns: vec!["rank", "operations", "n", "delete_min_cost", "control_rank", "control_cost"],
        rows,
        x: "operations",
        plotted: vec!["rank", "control_rank"],
        fitted_exponent: None,
        predicted_exponent: Some(1.0 / 3.0),
        control_held: Some(held.into_iter().all(|held| held)),
        conclusion: "An insert and a delete-min leave the forest as it was, so that cost can be paid again and again. \
                     The control is a Fibonacci heap with cascading cuts on the same trace."
            .to_owned(),
    };
    Ok(results.fitted(0))
}
