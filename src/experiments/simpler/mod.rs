//! The four simpler key decreases of Section 4, each beside a real rp-heap on the same trace.

pub mod capped_any_order;
pub mod capped_experiment;
pub mod capped_ranks;
pub mod constructions;
pub mod harvest;

use rayon::prelude::*;

use super::runs::{Experiment, Results, TraceTotals, powers, start};
use crate::accountant::claims::shared::CYCLE_SHORTFALL;
use crate::check::auditor::reading::Reading;
use crate::check::replay::run::Run;
use crate::check::workloads::generator::{Parameters, Request};
use crate::error::{Result, bail};
use crate::heap::variants::Heap;
use crate::heap::variants::simpler::Simpler;
use constructions::{Built, CYCLES, Construction, with_parameters};
use harvest::harvest;

/// The experiments.
pub const EXPERIMENTS: &[Experiment] = &[
    Experiment {
        name: "bounded-differences",
        about: "rank differences of at most b: a cycle costs log^2 n",
        run: |name, parameters| run(name, Simpler::BoundedDifferences(2), parameters),
    },
    Experiment {
        name: "local-ranks",
        about: "ranks change at most d pointers away: a cycle costs n",
        run: |name, parameters| run(name, Simpler::LocalRanks(1), parameters),
    },
    Experiment {
        name: "local-ranks-ancestors",
        about: "the same with ordered ancestors: a cycle costs n^(1/(d+2))",
        run: |name, parameters| run(name, Simpler::LocalRanksAncestors(1), parameters),
    },
    Experiment {
        name: "no-rank-changes",
        about: "ranks never fall: a cycle costs m^(1/3) after m operations",
        run: |name, parameters| run(name, Simpler::LocalRanks(0), parameters),
    },
    Experiment {
        name: "capped-ranks",
        about: "at most d steps per key decrease: m operations reach rank m^(1/3)",
        run: capped_experiment::run,
    },
    Experiment {
        name: "type1-capped",
        about: "the highest rank that random strategies find when a key decrease has at most d steps",
        run: capped,
    },
];

/// The figures of one cycle of a construction.
#[derive(Default)]
pub struct SimplerCycle {
    cost: f64,
    amortized: f64,
    bound: f64,
}

/// Runs a construction on a checked heap. Returns what was built, and the figures of its average cycle.
pub fn measure(construction: &Construction, heap: &mut Run) -> Result<(Built, SimplerCycle)> {
    // A first run tells where the cycles start.
    let setup = construction.emit(&mut |_| Ok(()))?.setup;
    let mut cycle = SimplerCycle::default();
    let mut built = construction.emit(&mut |op| {
        if let Some(entry) = heap.step(op)?.filter(|entry| entry.operation > setup) {
            cycle.cost += entry.cost / CYCLES as f64;
            cycle.amortized += entry.amortized / CYCLES as f64;
            cycle.bound += entry.bound.unwrap_or(0.0) / CYCLES as f64;
        }
        Ok(())
    })?;
    // This measure counts halves, so the average cost is doubled.
    built
        .readings
        .push(Reading::of(CYCLE_SHORTFALL, built.predicted.in_halves() - (2.0 * cycle.cost) as i64));
    Ok((built, cycle))
}

/// Runs the construction for a heap, in about the requested number of operations, and has its stages judged.
pub fn check_stages(request: &Request, heap: &mut Run) -> Result<()> {
    let Heap::Simpler(simpler) = request.heap else { bail!("the paper has no construction for this heap") };
    let (built, _) = measure(&Construction::of_length(simpler, request.size), heap)?;
    for reading in built.readings {
        heap.record(reading);
    }
    Ok(())
}

/// How the paper says that a cycle's cost grows, and the values of k at which that is measured.
struct Prediction {
    /// The column that measures the size.
    x: &'static str,
    /// The cost grows as this power of that column.
    exponent: f64,
    /// The growth in words.
    growth: String,
    /// The least k.
    first: i32,
    /// The greatest k, unless the user gives one.
    last: i32,
    /// The step from one k to the next.
    stride: usize,
}

impl Prediction {
    fn of(heap: Simpler) -> Self {
        // All but one construction start from perfect trees, whose rank is kept near this to bound the time.
        const TOP_RANK: i32 = 18;
        match heap {
            Simpler::BoundedDifferences(b) => Self {
                x: "lg_n",
                exponent: 2.0,
                growth: format!("b = {b}: log^2 n"),
                first: 1,
                last: TOP_RANK / b,
                stride: 1,
            },
            Simpler::LocalRanks(0) => Self {
                x: "m",
                exponent: 1.0 / 3.0,
                growth: "m^(1/3)".to_owned(),
                first: 10,
                last: 160,
                stride: 15,
            },
            Simpler::LocalRanks(d) => Self {
                x: "n",
                exponent: 1.0,
                growth: format!("d = {d}: n"),
                first: d + 2,
                last: TOP_RANK,
                stride: 1,
            },
            Simpler::LocalRanksAncestors(d) => Self {
                x: "n",
                exponent: 1.0 / f64::from(d + 2),
                growth: format!("d = {d}: n^(1/{})", d + 2),
                first: 2 * d + 6,
                last: TOP_RANK,
                stride: 1,
            },
        }
    }
}

/// Runs the construction for a heap, whose analysis has the experiment's name, at growing sizes.
fn run(name: &'static str, default: Simpler, parameters: Parameters) -> Result<Results> {
    let heap = with_parameters(default, parameters)?;
    let Prediction { x, exponent, growth, first, last, stride } = Prediction::of(heap);
    let last = parameters.k.unwrap_or(last);
    if last < first {
        bail!("this experiment starts at k = {first}, and would end at {last}; give a larger --k");
    }
    Construction { heap, k: last }.require_feasible()?;
    let row = |k: i32| {
        let construction = Construction { heap, k };
        let mut broken = start(name, parameters.b.or(parameters.d))?;
        let mut control = start("type2", None)?;
        let (mut built, cycle) = measure(&construction, &mut broken)?;
        let (_, control_cycle) = measure(&construction, &mut control)?;
        for reading in built.readings.drain(..) {
            broken.record(reading);
        }
        if let Some(violation) = broken.first_violation() {
            bail!("at k = {k} the construction is not what the paper says: {violation}");
        }
        let n = built.items as f64;
        let m = built.setup as f64;
        let cells = vec![
            k.into(),
            n,
            n.log2().ceil(),
            m,
            cycle.cost,
            built.predicted.to_f64(),
            control_cycle.cost,
            control_cycle.amortized,
            control_cycle.bound,
        ];
        Ok((cells, control.first_violation().is_none()))
    };
    let sizes = Vec::from_iter((first..=last).step_by(stride));
    let (rows, held): (_, Vec<bool>) =
        sizes.into_par_iter().map(row).collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let results = Results {
        experiment: name,
        title: format!("Cost of one cycle, after m operations have built n items; the paper predicts, for {growth}"),
        columns: vec!["k", "n", "lg_n", "m", "cost", "predicted", "control_cost", "control_amortized", "control_bound"],
        rows,
        x,
        plotted: vec!["cost", "predicted", "control_cost"],
        fitted_exponent: None,
        predicted_exponent: Some(exponent),
        control_held: Some(held.into_iter().all(|held| held)),
        conclusion: "`lg_n` is rounded up. `predicted` is the paper's count for the costly part of a cycle. The control is a type-2 heap on the same trace.".to_owned(),
    };
    // A cascade's cycle also has about lg n cheap operations.
    Ok(results.fitted(i32::from(x == "lg_n")))
}

/// The strategies that are tried at each size.
const STRATEGIES: u64 = 60;

/// The best of some harvesting strategies, for each d and number of insertions.
fn capped(name: &'static str, parameters: Parameters) -> Result<Results> {
    let caps = parameters.d.map_or(1..=3, |d| d..=d);
    if parameters.b.is_some() || !caps.clone().all(|d| (1..=3).contains(&d)) {
        bail!("this experiment takes no b, and a d of 1, 2 or 3");
    }
    let sizes = powers(parameters, 4, 10, 14)?;
    let mut rows = Vec::new();
    for (d, &m) in caps.flat_map(|d| sizes.iter().map(move |m| (d, m))) {
        let heap = Simpler::LocalRanks(d);
        let request = |seed| Request::new(Heap::Simpler(heap), m, seed);
        // Of seeds that reach the same rank the lowest wins, whatever the order of the threads.
        let rank =
            |seed| harvest(&request(seed), &mut |_| Ok(())).map(|rank| (rank, std::cmp::Reverse(seed)));
        let ranks = (1..=STRATEGIES).into_par_iter().map(rank).collect::<Result<Vec<_>>>()?;
        let Some((_, std::cmp::Reverse(seed))) = ranks.into_iter().max() else { continue };
        // The figure is read off the checked heap, not taken from the search.
        let replayed =
            TraceTotals::of(&format!("type1-capped-{d}"), |sink| harvest(&request(seed), sink).map(drop))?;
        let highest = f64::from(replayed.heap.highest_rank());
        let lg_m = (m as f64).log2();
        rows.push(vec![
            d.into(),
            m as f64,
            lg_m,
            highest,
            highest / lg_m,
            replayed.last.map_or(0, |last| last.operation) as f64,
            seed as f64,
        ]);
    }
    Ok(Results {
        experiment: name,
        title: format!(
            "The highest rank after m insertions, with at most d steps per key decrease: the best of {STRATEGIES} strategies"
        ),
        columns: vec!["d", "m", "lg_m", "rank", "rank_over_lg_m", "operations", "seed"],
        rows,
        x: "m",
        plotted: vec!["rank", "lg_m"],
        fitted_exponent: None,
        predicted_exponent: None,
        control_held: None,
        conclusion: "These strategies stay near lg m; `capped-ranks` reaches m^(1/3). To see a row's trace: \
                     rpcheck generate harvest -a type1-capped-D --size M --seed SEED"
            .to_owned(),
    })
}
