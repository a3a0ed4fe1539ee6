//! The cycle on forests that are small enough to build, with every check on.

use super::formula::PassCounts;
use super::stubs;
use crate::accountant::analysis::builtin::RP_HEAPS;
use crate::accountant::claims::cost::Cost;
use crate::accountant::claims::shared::{CYCLE_SHORTFALL, STAGE_FOREST};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::replay::run::Run;
use crate::check::workloads::generator::Request;
use crate::check::workloads::rank_pairing::cycle::forest::BAND_WIDTH;
use crate::check::workloads::rank_pairing::cycle::{Cycle, PASSES};
use crate::error::Result;
use crate::experiments::runs::{TraceTotals, start};
use crate::trace::Op;

/// A node with no name, and of its key only the band. A pass must give these back.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NamelessNode {
    rank: i64,
    band: i64,
    has_ordered_child: bool,
    has_unordered_child: bool,
}

/// A forest up to the names of its items and the order of its trees. Each tree is its nodes in preorder.
pub fn without_names(forest: &Snapshot) -> Vec<Vec<NamelessNode>> {
    let describe = |root: usize| {
        let mut nodes = Vec::new();
        let mut stack = vec![root];
        while let Some(x) = stack.pop() {
            let band = forest.nodes[x].key.to_f64() as i64 / i64::from(BAND_WIDTH);
            nodes.push(NamelessNode {
                rank: forest.rank(Some(x)),
                band,
                has_ordered_child: forest.ord[x].is_some(),
                has_unordered_child: forest.unord[x].is_some(),
            });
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

/// The trace that builds the forest and then runs so many passes. With more passes, the trace only gets longer.
fn trace_with(cycle: Cycle, passes: usize) -> Result<Vec<Op>> {
    let mut lines = Vec::new();
    cycle.emit(passes, &mut |op| {
        lines.push(op);
        Ok(())
    })?;
    Ok(lines)
}

/// Runs the lines of one pass, with every operation audited, and counts its operations and their cost.
fn run_audited(lines: &[Op], heap: &mut Run) -> Result<PassCounts> {
    let mut counts = PassCounts::default();
    for op in lines {
        heap.machine.audit_next();
        if let (Some(entry), Some(kind)) = (heap.step(op.clone())?, op.kind()) {
            counts.add(kind, 1, Cost::halves((2.0 * entry.cost) as i64));
        }
    }
    Ok(counts)
}

/// Builds the forest on a checked heap, and runs the passes on it.
fn run_passes(cycle: Cycle, heap: &mut Run) -> Result<Vec<CheckedPass>> {
    let forest_of = |heap: &Run| heap.machine.forest().ok().map(|forest| without_names(&forest));
    let building = trace_with(cycle, 0)?;
    let mut lines_run = building.len();
    for op in building {
        heap.step(op)?;
    }
    let first_forest = forest_of(heap);

    let mut passes = Vec::new();
    for pass in 1..=PASSES {
        let lines = trace_with(cycle, pass)?;
        let counts = run_audited(&lines[lines_run..], heap)?;
        lines_run = lines.len();
        let gave_forest_back = first_forest.is_some() && forest_of(heap) == first_forest;
        passes.push(CheckedPass { counts, gave_forest_back });
    }
    Ok(passes)
}

/// Runs the cycle for `verify`, and has each pass judged.
pub fn check_stages(request: &Request, heap: &mut Run) -> Result<()> {
    let cycle = Cycle::of(request)?;
    for pass in run_passes(cycle, heap)? {
        heap.record(Reading::of(STAGE_FOREST, (!pass.gave_forest_back).into()));
        heap.record(Reading::of(CYCLE_SHORTFALL, (cycle.formula().cost - pass.counts.cost).in_halves()));
    }
    Ok(())
}

/// What is wrong with a cycle, on the heap whose pairs it chooses and on the paper's three heaps as controls.
pub fn faults_of(cycle: Cycle) -> Result<Vec<String>> {
    let mut heap = start("type1-unrestricted", None)?;
    let on_stubs = stubs::run_pass(cycle);
    let mut faults = Vec::new();
    for pass in run_passes(cycle, &mut heap)? {
        if !pass.gave_forest_back {
            faults.push("a pass did not give its forest back".to_owned());
        }
        if pass.counts != cycle.formula() {
            faults.push("a pass differs from the formula".to_owned());
        }
        if Ok(pass.counts) != on_stubs {
            faults.push("a pass differs from the one on stubs".to_owned());
        }
    }
    faults.extend(heap.first_violation().map(|violation| violation.to_string()));
    for name in RP_HEAPS {
        let control = TraceTotals::of(name, |sink| cycle.emit(PASSES, sink))?;
        faults.extend(control.heap.first_violation().map(|violation| format!("{name}: {violation}")));
    }
    Ok(faults)
}
