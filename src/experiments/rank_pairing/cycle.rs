//! The experiment `unrestricted-cycle`. It runs small forests whole, to show that the construction is what the proof
//! says. It then runs large ones on stubs, up to the sizes where a pass costs more than the red-first bounds allow.

use rayon::prelude::*;

use super::costly_pass::{USUAL_LEVELS, sum_of_bounds, with_many_chains};
use super::formula::PassCounts;
use super::{stubs, whole_forest};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::amortized_measure;
use crate::check::workloads::generator::Parameters;
use crate::check::workloads::rank_pairing::cycle::{Cycle, PASSES};
use crate::error::{Result, bail};
use crate::experiments::runs::Results;
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;

/// The L and M of the forests that are built whole.
const WHOLE: [(Rank, usize); 5] = [(2, 4), (2, 8), (3, 6), (4, 8), (5, 10)];
/// The most levels of a forest with stubs, which has about 2 L^4 nodes.
const MOST_LEVELS: Rank = 48;

/// One pass on stubs, which is one row of the table.
struct MeasuredPass {
    cycle: Cycle,
    counts: PassCounts,
    /// The sum of the red-first bounds of its operations.
    allowed: f64,
}

impl MeasuredPass {
    const COLUMNS: [&str; 9] = [
        "L",
        "M",
        "lg_n",
        "key_decreases",
        "deletions",
        "cost",
        "red_first_bound",
        "cost_per_decrease",
        "bound_per_decrease",
    ];

    fn row(&self) -> Vec<f64> {
        let Self { cycle, counts, allowed } = *self;
        let cost = counts.cost.to_f64();
        let decreases = counts.of(OpKind::DecreaseKey) as f64;
        let deletions = (counts.of(OpKind::Delete) + counts.of(OpKind::DeleteMin)) as f64;
        let size = [cycle.levels.into(), cycle.chains as f64, cycle.items().log2()];
        [&size[..], &[decreases, deletions, cost, allowed, cost / decreases, allowed / decreases]].concat()
    }
}

fn fault_at(cycle: Cycle, fault: &str) -> String {
    format!("At L = {} and M = {}, {fault}.", cycle.levels, cycle.chains)
}

/// Builds and runs each of these forests whole, and returns what is wrong with them.
fn faults_of_whole_forests(cycles: &[Cycle]) -> Result<Vec<String>> {
    let faults_of = |&cycle: &Cycle| {
        Ok(Vec::from_iter(whole_forest::faults_of(cycle)?.iter().map(|fault| fault_at(cycle, fault))))
    };
    Ok(cycles.par_iter().map(faults_of).collect::<Result<Vec<_>>>()?.concat())
}

/// Runs one pass on stubs for each even L, and for the largest. A pass that goes wrong is added to `faults`.
fn measure_on_stubs(most_levels: Rank, faults: &mut Vec<String>) -> Result<Vec<MeasuredPass>> {
    let red_first = Analysis::builtin("type1-red-first")?;
    let red_first_bound = |kind| red_first.bound_of(amortized_measure(kind)).cloned();
    let mut passes = Vec::new();
    for levels in (2..=most_levels).filter(|&levels| levels % 2 == 0 || levels == most_levels) {
        let cycle = with_many_chains(levels);
        let Some(allowed) = sum_of_bounds(cycle, &red_first_bound) else {
            bail!("a bug in rpcheck: the red-first analysis lacks a logarithmic bound");
        };
        match stubs::run_pass(cycle) {
            Ok(counts) if counts == cycle.formula() => passes.push(MeasuredPass { cycle, counts, allowed }),
            Ok(_) => faults.push(fault_at(cycle, "the pass differs from the formula")),
            Err(fault) => faults.push(fault_at(cycle, &fault)),
        }
    }
    Ok(passes)
}

/// What the experiment has shown, if nothing went wrong.
fn conclusion(whole: &[Cycle], passes: &[MeasuredPass]) -> String {
    let crossing = match passes.iter().find(|pass| pass.counts.cost.to_f64() > pass.allowed) {
        Some(pass) => format!(
            "In this table a pass first costs more than the sum of the red-first bounds at L = {}.",
            pass.cycle.levels
        ),
        None => "No pass in this table costs more than the sum of the red-first bounds; give a larger --k."
            .to_owned(),
    };
    let sizes =
        Vec::from_iter(whole.iter().map(|cycle| format!("({}, {})", cycle.levels, cycle.chains))).join(", ");
    format!(
        "{crossing} Each row is one pass on the real heap code, with stubs that it never entered. For (L, M) = {sizes} \
         the whole forest was built from an empty heap, and {PASSES} audited passes each gave it back, with the counts \
         of the formula and of the stubs. The controls ran those whole traces under red-first, fresh-first and type 2."
    )
}

/// Runs the experiment.
pub fn run(name: &'static str, parameters: Parameters) -> Result<Results> {
    let most_levels = parameters.k.unwrap_or(USUAL_LEVELS);
    if parameters.b.or(parameters.d).is_some() || !(2..=MOST_LEVELS).contains(&most_levels) {
        bail!("this experiment takes only --k, the largest L, from 2 to {MOST_LEVELS}");
    }
    let whole = WHOLE.into_iter().map(|(levels, chains)| Cycle { levels, chains });
    let whole = Vec::from_iter(whole.filter(|cycle| cycle.levels <= most_levels));
    let mut faults = faults_of_whole_forests(&whole)?;
    let passes = measure_on_stubs(most_levels, &mut faults)?;

    let results = Results {
        experiment: name,
        title: "One pass of the cycle on a type-1 heap whose matches an adversary chooses, with M = L^3"
            .to_owned(),
        columns: MeasuredPass::COLUMNS.to_vec(),
        rows: passes.iter().map(MeasuredPass::row).collect(),
        x: "L",
        plotted: vec!["cost_per_decrease", "bound_per_decrease"],
        fitted_exponent: None,
        predicted_exponent: Some(1.0),
        control_held: Some(faults.is_empty()),
        conclusion: if faults.is_empty() { conclusion(&whole, &passes) } else { faults.join(" ") },
    };
    Ok(results.fitted(0))
}
