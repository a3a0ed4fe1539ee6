//! What experiments share: heaps with every check on, and tables of measurements.

use serde::Serialize;

use super::fit;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::entry::Entry;
use crate::check::replay::machine::Auditing;
use crate::check::replay::run::Run;
use crate::check::workloads::generator::{Parameters, Request};
use crate::error::{Result, bail};
use crate::trace::Sink;

/// An empty heap with every check on, under a built-in analysis, perhaps with another value of its parameter.
pub fn start(analysis: &str, parameter: Option<i32>) -> Result<Run> {
    let mut analysis = Analysis::builtin(analysis)?;
    if let Some(value) = parameter {
        analysis = analysis.with_parameter(value)?;
    }
    Ok(Run::new(&analysis, Auditing::SPARSE))
}

/// A whole trace on one heap.
pub struct TraceTotals {
    /// The heap at the end.
    pub heap: Run,
    /// The sum of the costs.
    pub cost: f64,
    /// The sum of the analysis's bounds.
    pub bound: f64,
    /// The last operation.
    pub last: Option<Entry>,
}

impl TraceTotals {
    /// Runs the trace that `emit` streams under a built-in analysis.
    pub fn of(analysis: &str, emit: impl FnOnce(Sink<'_>) -> Result<()>) -> Result<Self> {
        let mut totals = Self { heap: start(analysis, None)?, cost: 0.0, bound: 0.0, last: None };
        emit(&mut |op| {
            if let Some(entry) = totals.heap.step(op)? {
                totals.last = Some(entry);
                totals.cost += entry.cost;
                totals.bound += entry.bound.unwrap_or(0.0);
            }
            Ok(())
        })?;
        Ok(totals)
    }

    /// Whether every claim that was expected to hold did.
    pub fn held(&self) -> bool {
        self.heap.first_violation().is_none()
    }
}

/// Runs a generator's trace on a checked heap, and holds its stages to their description.
pub type CheckStages = fn(&Request, &mut Run) -> Result<()>;

/// A trace that `verify` runs on a heap, beside the random ones.
#[derive(Clone, Copy)]
pub struct AimedRun {
    /// The name of its generator.
    pub generator: &'static str,
    /// Its size.
    pub size: usize,
    /// How a construction is run. Any other trace is simply replayed.
    pub check_stages: Option<CheckStages>,
}

/// An experiment.
pub struct Experiment {
    /// Its name.
    pub name: &'static str,
    /// One line about it.
    pub about: &'static str,
    /// Runs the experiment with the given name. `k` in the parameters is the largest that it goes to.
    pub run: fn(&'static str, Parameters) -> Result<Results>,
}

/// The powers of 2 whose exponents go from `first` up to the `k` given, or else up to `usual`.
pub fn powers(parameters: Parameters, first: i32, usual: i32, most: i32) -> Result<Vec<usize>> {
    let last = parameters.k.unwrap_or(usual);
    if !(first..=most).contains(&last) {
        bail!("here k is the logarithm of the largest size, from {first} to {most}");
    }
    Ok((first..=last).map(|power| 1 << power).collect())
}

/// A table of measurements with what it shows.
#[derive(Serialize)]
pub struct Results {
    /// The experiment's name.
    pub experiment: &'static str,
    /// What was run.
    pub title: String,
    /// The columns' names.
    pub columns: Vec<&'static str>,
    /// A row for each size.
    pub rows: Vec<Vec<f64>>,
    /// The column of the size.
    pub x: &'static str,
    /// The columns to plot against it. The first is the one whose growth is fitted.
    pub plotted: Vec<&'static str>,
    /// The exponent that fits it best.
    pub fitted_exponent: Option<f64>,
    /// The exponent that is predicted.
    pub predicted_exponent: Option<f64>,
    /// Whether every claim of the control's analysis held, if there is a control.
    pub control_held: Option<bool>,
    /// What follows, and what does not.
    pub conclusion: String,
}

impl Results {
    /// The values in a column.
    pub fn column(&self, name: &str) -> Vec<f64> {
        let index = self.columns.iter().position(|column| *column == name);
        self.rows.iter().filter_map(|row| row.get(index?).copied()).collect()
    }

    /// Fits the first plotted column as a multiple of a power of x, plus lower terms up to this degree.
    #[must_use]
    pub fn fitted(mut self, lower_degree: i32) -> Self {
        self.fitted_exponent =
            fit::exponent(&self.column(self.x), &self.column(self.plotted[0]), lower_degree);
        self
    }
}
