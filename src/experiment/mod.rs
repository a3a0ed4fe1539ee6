//! Constructions run at growing sizes, in counted cost.

mod fit;
mod open_questions;
pub mod simpler;

use serde::Serialize;

use crate::error::{Result, unknown};
use crate::workload::Parameters;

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
    /// The exponent that the paper predicts.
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
    fn fitted(mut self, lower_degree: i32) -> Self {
        self.fitted_exponent =
            fit::exponent(&self.column(self.x), &self.column(self.plotted[0]), lower_degree);
        self
    }
}

/// An experiment.
pub struct Experiment {
    /// Its name.
    pub name: &'static str,
    /// One line about it.
    pub about: &'static str,
    run: fn(&'static str, Parameters) -> Result<Results>,
}

impl Experiment {
    /// Every experiment.
    pub const ALL: &[Self] = &[
        Self {
            name: "bounded-differences",
            about: "rank differences of at most b: a cycle costs log^2 n",
            run: simpler::run,
        },
        Self {
            name: "local-ranks",
            about: "ranks change at most d pointers away: a cycle costs n",
            run: simpler::run,
        },
        Self {
            name: "local-ranks-ancestors",
            about: "the same with ordered ancestors: a cycle costs n^(1/(d+2))",
            run: simpler::run,
        },
        Self {
            name: "no-rank-changes",
            about: "ranks never fall: a cycle costs m^(1/3) after m operations",
            run: simpler::run,
        },
        Self {
            name: "type1-unrestricted",
            about: "open: type 1 with any matches, against the red-first potential",
            run: open_questions::unrestricted,
        },
        Self {
            name: "blocking-cycle",
            about: "open: the true cost of the operations that block every potential for unrestricted type 1",
            run: open_questions::blocking_cycle,
        },
        Self {
            name: "type1-capped",
            about: "open: at most d steps per key decrease; the highest rank found",
            run: open_questions::capped,
        },
    ];

    /// Runs the experiment with this name. `k` in `parameters` is the largest that it goes to.
    pub fn run(name: &str, parameters: Parameters) -> Result<Results> {
        let found = Self::ALL.iter().find(|experiment| experiment.name.eq_ignore_ascii_case(name));
        let experiment = found
            .ok_or_else(|| unknown("experiment", name, Self::ALL.iter().map(|experiment| experiment.name)))?;
        (experiment.run)(experiment.name, parameters)
    }
}
