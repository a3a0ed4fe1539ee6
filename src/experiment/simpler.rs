//! The four simpler key decreases of Section 4, each beside a real rp-heap on the same trace.

use rayon::prelude::*;

use super::Results;
use crate::accountant::Entry;
use crate::analysis::{Analysis, Measure};
use crate::audit::Reading;
use crate::error::{Result, bail};
use crate::heap::variants::Variant;
use crate::replay::{Auditing, Machine};
use crate::trace::Op;
use crate::workload::Parameters;
use crate::workload::constructions::{Built, CYCLES, Construction};

/// Runs a construction through `apply`, which gives each operation's numbers.
/// Returns what was built, and one cycle's cost, amortized cost and bound.
pub fn measure(
    construction: &Construction,
    mut apply: impl FnMut(Op) -> Result<Option<Entry>>,
) -> Result<(Built, [f64; 3])> {
    let (setup, mut sums) = (construction.emit(&mut |_| Ok(()))?.setup, [0.0; 3]);
    let mut built = construction.emit(&mut |op| {
        if let Some(entry) = apply(op)?.filter(|entry| entry.operation > setup) {
            sums = [sums[0] + entry.cost, sums[1] + entry.amortized, sums[2] + entry.bound.unwrap_or(0.0)];
        }
        Ok(())
    })?;
    let cycle = sums.map(|sum| sum / CYCLES as f64);
    built.readings.push(Reading::of(Measure::CycleShortfall, built.predicted - (2.0 * cycle[0]) as i64));
    Ok((built, cycle))
}

fn on(analysis: &Analysis, construction: &Construction) -> Result<(Built, [f64; 3], Machine)> {
    let mut machine = Machine::new(analysis, Auditing::SPARSE);
    let (built, cycle) =
        measure(construction, |op| machine.apply(&op, None).map(|_| machine.accountant().last()))?;
    Ok((built, cycle, machine))
}

/// Runs the construction that has this name, as do its analysis and its family.
pub fn run(name: &'static str, parameters: Parameters) -> Result<Results> {
    let mut definition = (*Analysis::builtin(name)?.0).clone();
    let heap = parameters.applied_to(definition.heap)?;
    definition.heap = heap;
    let (broken, control) = (Analysis(definition.into()), Analysis::builtin("type2")?);
    // The size, the exponent, how that reads, and the values of k.
    let (x, exponent, growth, (first, last, stride)) = match heap {
        Variant::BoundedDifferences(b) => ("lg_n", 2.0, format!("b = {b}: log^2 n"), (1, 18 / b, 1)),
        Variant::LocalRanks(0) => ("m", 1.0 / 3.0, "m^(1/3)".to_owned(), (10, 160, 15)),
        Variant::LocalRanks(d) => ("n", 1.0, format!("d = {d}: n"), (d + 2, 18, 1)),
        Variant::LocalRanksAncestors(d) => {
            ("n", 1.0 / f64::from(d + 2), format!("d = {d}: n^(1/{})", d + 2), (2 * d + 6, 18, 1))
        }
        _ => bail!("the paper has no construction for this heap"),
    };
    let last = parameters.k.unwrap_or(last);
    if last < first {
        bail!("this experiment starts at k = {first}, and would end at {last}; give a larger --k");
    }
    Construction { heap, k: last }.require_feasible()?;
    let row = |k: i32| {
        let construction = Construction { heap, k };
        let ((mut built, cycle, mut machine), (_, usual, real)) =
            (on(&broken, &construction)?, on(&control, &construction)?);
        built.readings.drain(..).for_each(|reading| machine.record(reading));
        if let Some(violation) = machine.accountant().violations().first() {
            bail!("at k = {k} the construction is not what the paper says: {violation}");
        }
        let (n, m) = (built.items as f64, built.setup as f64);
        let cells = vec![
            k.into(),
            n,
            n.log2().ceil(),
            m,
            cycle[0],
            built.predicted as f64 / 2.0,
            usual[0],
            usual[1],
            usual[2],
        ];
        Ok((cells, real.accountant().violations().is_empty()))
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
        conclusion: "`lg_n` is rounded up. `predicted` is the paper's count for the dear part of a cycle. The control is a type-2 heap on the same trace.".to_owned(),
    };
    // A cascade's cycle also has about lg n cheap operations.
    Ok(results.fitted(i32::from(x == "lg_n")))
}
