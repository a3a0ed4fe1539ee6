//! The cycle on whole forests with every check on, and on stubs at the sizes where it beats the bounds.

use rayon::prelude::*;

use super::formula::PassCounts;
use super::stubs;
use crate::accountant::analysis::Analysis;
use crate::accountant::analysis::builtin::RP_HEAPS;
use crate::accountant::claims::bound::{Bound, LOG_PHI_2, Term, approximate};
use crate::accountant::claims::cost::Cost;
use crate::accountant::claims::shared::{CYCLE_SHORTFALL, STAGE_FOREST, amortized_measure};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::replay::run::Run;
use crate::check::workloads::generator::{Parameters, Request};
use crate::check::workloads::rank_pairing::cycle::forest::BAND_WIDTH;
use crate::check::workloads::rank_pairing::cycle::{Cycle, PASSES};
use crate::error::{Result, bail};
use crate::experiments::runs::{Results, TraceTotals, start};
use crate::heap::arena::Rank;
use crate::heap::event::OpKind;
use crate::trace::Op;

/// The L and M of the forests that are built whole.
const WHOLE: [(Rank, usize); 5] = [(2, 4), (2, 8), (3, 6), (4, 8), (5, 10)];
/// The most levels of a forest with stubs, which has about 2 L^4 nodes.
const MOST_LEVELS: Rank = 48;
/// The most that are run unless the user asks for more.
const USUAL_LEVELS: Rank = 32;

/// A forest up to the names of its items: for each tree, the rank, the band of the key and the children of each node.
pub fn without_names(forest: &Snapshot) -> Vec<Vec<(i64, i64, bool, bool)>> {
    let describe = |root: usize| {
        let mut nodes = Vec::new();
        let mut stack = vec![root];
        while let Some(x) = stack.pop() {
            let band = forest.nodes[x].key.to_f64() as i64 / i64::from(BAND_WIDTH);
            nodes.push((forest.rank(Some(x)), band, forest.ord[x].is_some(), forest.unord[x].is_some()));
            stack.extend(forest.unord[x].into_iter().chain(forest.ord[x]));
        }
        nodes
    };
    let mut trees = Vec::from_iter(forest.roots().map(describe));
    trees.sort();
    trees
}

/// One pass on a checked heap.
struct CheckedPass {
    counts: PassCounts,
    gave_forest_back: bool,
}

/// Builds the forest on a checked heap and runs passes on it, with every operation of those audited.
fn run_whole(cycle: Cycle, heap: &mut Run) -> Result<Vec<CheckedPass>> {
    // The trace with one pass more is the same trace, continued.
    let mut done = 0;
    let mut continuation = |passes: usize| {
        let mut lines: Vec<Op> = Vec::new();
        cycle.emit(passes, &mut |op| {
            lines.push(op);
            Ok(())
        })?;
        let new = lines.split_off(done);
        done += new.len();
        Result::<_>::Ok(new)
    };
    for op in continuation(0)? {
        heap.step(op)?;
    }
    let start = heap.machine.forest().ok().map(|forest| without_names(&forest));
    let mut passes = Vec::new();
    for pass in 1..=PASSES {
        let mut counts = PassCounts::default();
        for op in continuation(pass)? {
            let kind = op.kind();
            heap.machine.audit_next();
            if let (Some(entry), Some(kind)) = (heap.step(op)?, kind) {
                counts.add(kind, 1, Cost::halves((2.0 * entry.cost) as i64));
            }
        }
        let gave_forest_back =
            start.is_some() && heap.machine.forest().ok().map(|forest| without_names(&forest)) == start;
        passes.push(CheckedPass { counts, gave_forest_back });
    }
    Ok(passes)
}

/// Runs the cycle for `verify`, and has each pass judged.
pub fn check_stages(request: &Request, heap: &mut Run) -> Result<()> {
    let cycle = Cycle::of(request)?;
    for pass in run_whole(cycle, heap)? {
        heap.record(Reading::of(STAGE_FOREST, (!pass.gave_forest_back).into()));
        heap.record(Reading::of(CYCLE_SHORTFALL, (cycle.formula().cost - pass.counts.cost).in_halves()));
    }
    Ok(())
}

/// What is wrong with a cycle that is small enough to build, under the free heap and under the controls.
fn faults_of_whole(cycle: Cycle) -> Result<Vec<String>> {
    let mut heap = start("type1-unrestricted", None)?;
    let on_stubs = stubs::run_pass(cycle);
    let mut faults = Vec::new();
    for pass in run_whole(cycle, &mut heap)? {
        faults.extend((!pass.gave_forest_back).then(|| "a pass did not give its forest back".to_owned()));
        faults.extend((pass.counts != cycle.formula()).then(|| "a pass differs from the formula".to_owned()));
        faults
            .extend((Ok(pass.counts) != on_stubs).then(|| "a pass differs from the one on stubs".to_owned()));
    }
    faults.extend(heap.first_violation().map(|violation| violation.to_string()));
    for name in RP_HEAPS {
        let control = TraceTotals::of(name, |sink| cycle.emit(PASSES, sink))?;
        faults.extend(control.heap.first_violation().map(|violation| format!("{name}: {violation}")));
    }
    Ok(faults)
}

/// The kinds of operation in a pass.
const IN_A_PASS: [OpKind; 4] = [OpKind::Insert, OpKind::DecreaseKey, OpKind::Delete, OpKind::DeleteMin];

/// The cycle with L levels and M = L^3 chains.
fn with_many_chains(levels: Rank) -> Cycle {
    Cycle { levels, chains: (levels as usize).pow(3) }
}

/// The most that the operations of a pass are allowed together. `None` unless each has a bound that is a
/// constant plus a logarithm that does not fall.
fn sum_of_bounds(cycle: Cycle, bound_of: &dyn Fn(OpKind) -> Option<Bound>) -> Option<f64> {
    // During a pass the heap has at most one item more than before it.
    let lg_n = (cycle.items() + 1.0).log2();
    let counts = cycle.formula();
    let mut sum = 0.0;
    for kind in IN_A_PASS {
        let bound = bound_of(kind).filter(|bound| bound.is_in(&[Term::LgN, Term::LogPhiN]))?;
        let per_bit = approximate(bound.of(Term::LgN)) + approximate(bound.of(Term::LogPhiN)) * LOG_PHI_2;
        if per_bit < 0.0 {
            return None;
        }
        sum += counts.of(kind) as f64 * (approximate(bound.of(Term::Constant)) + per_bit * lg_n);
    }
    Some(sum)
}

/// A pass that costs more than the bounds of its operations. It gives its forest back, so it can be repeated.
pub struct CostlyPass {
    /// Its size.
    pub cycle: Cycle,
    /// Its cost.
    pub cost: f64,
    /// The sum of its bounds.
    pub allowed: f64,
}

/// The smallest pass of the experiment that these bounds do not pay for, once the real heap code has confirmed its cost.
pub fn costly_pass(bound_of: &dyn Fn(OpKind) -> Option<Bound>) -> Option<CostlyPass> {
    let costly = (2..=USUAL_LEVELS).step_by(2).map(with_many_chains).find_map(|cycle| {
        let cost = cycle.formula().cost.to_f64();
        // A whole unit is far more than the rounding of the sum.
        let allowed = sum_of_bounds(cycle, bound_of).filter(|allowed| cost > allowed + 1.0)?;
        Some(CostlyPass { cycle, cost, allowed })
    })?;
    (stubs::run_pass(costly.cycle) == Ok(costly.cycle.formula())).then_some(costly)
}

/// The experiment `unrestricted-cycle`.
pub fn run(name: &'static str, parameters: Parameters) -> Result<Results> {
    let most_levels = parameters.k.unwrap_or(USUAL_LEVELS);
    if parameters.b.or(parameters.d).is_some() || !(2..=MOST_LEVELS).contains(&most_levels) {
        bail!("this experiment takes only --k, the largest L, from 2 to {MOST_LEVELS}");
    }
    let at =
        |cycle: Cycle, fault: String| format!("At L = {} and M = {}, {fault}.", cycle.levels, cycle.chains);
    let whole = WHOLE.map(|(levels, chains)| Cycle { levels, chains });
    let whole = Vec::from_iter(whole.into_iter().filter(|cycle| cycle.levels <= most_levels));
    let checked = whole
        .par_iter()
        .map(|&cycle| Ok(faults_of_whole(cycle)?.into_iter().map(move |fault| at(cycle, fault))));
    let mut faults = Vec::from_iter(checked.collect::<Result<Vec<_>>>()?.into_iter().flatten());

    let red_first = Analysis::builtin("type1-red-first")?;
    let mut rows = Vec::new();
    let mut first_beyond = None;
    for levels in (2..=most_levels).filter(|&levels| levels % 2 == 0 || levels == most_levels) {
        let cycle = with_many_chains(levels);
        let counts = match stubs::run_pass(cycle) {
            Ok(counts) if counts == cycle.formula() => counts,
            other => {
                faults.push(at(cycle, other.err().unwrap_or("the pass differs from the formula".to_owned())));
                continue;
            }
        };
        let cost = counts.cost.to_f64();
        let decreases = counts.of(OpKind::DecreaseKey) as f64;
        let deletions = (counts.of(OpKind::Delete) + counts.of(OpKind::DeleteMin)) as f64;
        let Some(bound) = sum_of_bounds(cycle, &|kind| red_first.bound_of(amortized_measure(kind)).cloned())
        else {
            bail!("a bug in rpcheck: the red-first analysis lacks a logarithmic bound");
        };
        first_beyond = first_beyond.or((cost > bound).then_some(levels));
        rows.push(vec![
            levels.into(),
            cycle.chains as f64,
            cycle.items().log2(),
            decreases,
            deletions,
            cost,
            bound,
            cost / decreases,
            bound / decreases,
        ]);
    }

    let sizes =
        Vec::from_iter(whole.iter().map(|cycle| format!("({}, {})", cycle.levels, cycle.chains))).join(", ");
    let crossing = match first_beyond {
        Some(levels) => format!(
            "In this table a pass first costs more than the sum of the red-first bounds at L = {levels}."
        ),
        None => "No pass in this table costs more than the sum of the red-first bounds; give a larger --k."
            .to_owned(),
    };
    let conclusion = if faults.is_empty() {
        format!(
            "{crossing} Each row is one pass on the real heap code, with stubs that it never entered. For (L, M) = {sizes} the whole \
             forest was built from an empty heap, and {PASSES} audited passes each gave it back, with the counts of the formula and of \
             the stubs. The controls ran those whole traces under red-first, fresh-first and type 2."
        )
    } else {
        faults.join(" ")
    };
    let results = Results {
        experiment: name,
        title: "One pass of the cycle on a type-1 heap whose matches an adversary chooses, with M = L^3"
            .to_owned(),
        columns: vec![
            "L",
            "M",
            "lg_n",
            "key_decreases",
            "deletions",
            "cost",
            "red_first_bound",
            "cost_per_decrease",
            "bound_per_decrease",
        ],
        rows,
        x: "L",
        plotted: vec!["cost_per_decrease", "bound_per_decrease"],
        fitted_exponent: None,
        predicted_exponent: Some(1.0),
        control_held: Some(faults.is_empty()),
        conclusion,
    };
    Ok(results.fitted(0))
}
