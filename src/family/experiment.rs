//! Constructions that are run on a checked heap: once by `verify`, and at growing sizes by `experiment`.
//!
//! A family cannot start a checked heap itself, as the checks are built on the families. It is handed a [`Lab`].

use serde::Serialize;

use crate::accountant::claims::bound::Bound;
use crate::accountant::claims::entry::{Entry, Violation};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::workloads::generator::{Parameters, Request};
use crate::error::{Result, bail};
use crate::experiments::fit;
use crate::heap::event::OpKind;
use crate::trace::{Op, Sink};

/// A heap with the accountant, the auditor and the reference queue on it.
pub trait CheckedHeap {
    /// Runs one operation, and gives its numbers unless the heap has broken. A `match` line has none.
    fn apply(&mut self, op: Op) -> Result<Option<Entry>>;

    /// Has the auditor follow the next operation, however large the heap.
    fn audit_next(&mut self);

    /// Its trees as they are now, unless they have broken.
    fn forest(&self) -> Option<Snapshot>;

    /// Has the judge take a value that a construction has measured.
    fn record(&mut self, reading: Reading);

    /// The first violation of a claim that was expected to hold.
    fn first_violation(&self) -> Option<Violation>;

    /// How often the case of the claim with this id has arisen.
    fn times_checked(&self, claim: &str) -> u64;

    /// The highest rank of any node.
    fn highest_rank(&self) -> i32;
}

/// Where experiments get checked heaps.
pub trait Lab: Sync {
    /// An empty heap under a built-in analysis, perhaps with another value of the heap's parameter.
    fn start(&self, analysis: &str, parameter: Option<i32>) -> Result<Box<dyn CheckedHeap>>;

    /// The bound that a built-in analysis states for an operation.
    fn bound(&self, analysis: &str, op: OpKind) -> Result<Bound>;
}

/// A whole trace on one heap.
pub struct TraceTotals {
    /// The heap at the end.
    pub heap: Box<dyn CheckedHeap>,
    /// The sum of the costs.
    pub cost: f64,
    /// The sum of the analysis's bounds.
    pub bound: f64,
    /// The last operation.
    pub last: Option<Entry>,
}

impl TraceTotals {
    /// Runs the trace that `emit` streams under a built-in analysis.
    pub fn of(lab: &dyn Lab, analysis: &str, emit: impl FnOnce(Sink<'_>) -> Result<()>) -> Result<Self> {
        let mut totals = Self { heap: lab.start(analysis, None)?, cost: 0.0, bound: 0.0, last: None };
        emit(&mut |op| {
            if let Some(entry) = totals.heap.apply(op)? {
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
pub type CheckStages = fn(&Request<'_>, &mut dyn CheckedHeap) -> Result<()>;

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
    pub run: fn(&'static str, Parameters, &dyn Lab) -> Result<Results>,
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
