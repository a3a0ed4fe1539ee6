//! Runs the families' experiments on checked heaps.

use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::Bound;
use crate::accountant::claims::shared::amortized_measure;
use crate::check::replay::machine::Auditing;
use crate::check::replay::run::Run;
use crate::check::workloads::generator::Parameters;
use crate::error::{Error, Result, unknown};
use crate::family::experiment::{CheckedHeap, Experiment, Lab, Results};
use crate::family::registry::families;
use crate::heap::event::OpKind;

struct BuiltinAnalyses;

impl Lab for BuiltinAnalyses {
    fn start(&self, analysis: &str, parameter: Option<i32>) -> Result<Box<dyn CheckedHeap>> {
        let mut analysis = Analysis::builtin(analysis)?;
        if let Some(value) = parameter {
            analysis = analysis.with_parameter(value)?;
        }
        Ok(Box::new(Run::new(&analysis, Auditing::SPARSE)))
    }

    fn bound(&self, analysis: &str, op: OpKind) -> Result<Bound> {
        let bound = Analysis::builtin(analysis)?.bound_of(amortized_measure(op)).cloned();
        bound.ok_or_else(|| Error::new(format!("{analysis} has no bound for {}", op.name())))
    }
}

/// Every experiment.
pub fn experiments() -> impl Iterator<Item = &'static Experiment> {
    families().into_iter().flat_map(|family| family.experiments)
}

/// Runs the experiment with this name.
pub fn run_experiment(name: &str, parameters: Parameters) -> Result<Results> {
    let found = experiments().find(|experiment| experiment.name.eq_ignore_ascii_case(name));
    let experiment =
        found.ok_or_else(|| unknown("experiment", name, experiments().map(|known| known.name)))?;
    (experiment.run)(experiment.name, parameters, &BuiltinAnalyses)
}
