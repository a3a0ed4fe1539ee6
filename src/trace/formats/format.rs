//! The names of the formats, and the errors that say which one a file was taken for.

use crate::error::{Error, Result};
use crate::trace::Take;

/// A format that carries operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    /// A text trace, plain or as CSV
    #[cfg_attr(feature = "cli", value(alias = "text", alias = "csv"))]
    Trace,
    /// A DIMACS shortest-path graph, standing for Dijkstra's algorithm on it
    #[cfg_attr(feature = "cli", value(alias = "graph"))]
    Gr,
    /// A graph as an edge list, with FROM TO or FROM TO WEIGHT on each line
    #[cfg_attr(feature = "cli", value(alias = "edge-list"))]
    Edges,
    /// A graph as a Matrix Market file in coordinate form
    #[cfg_attr(feature = "cli", value(alias = "matrix-market"))]
    Mtx,
    /// A text trace of the 5th DIMACS Challenge
    #[cfg_attr(feature = "cli", value(alias = "dimacs-5"))]
    Dimacs5,
    /// A binary trace of Larkin, Sen and Tarjan
    Lst,
}

impl Format {
    /// Adds to a reader's error which format it took the file for.
    pub(super) fn assumed(self, error: Error) -> Error {
        error.noting(match self {
            Self::Trace => "the file was read as a text trace (see --format)",
            Self::Gr => "the file was read as a DIMACS .gr graph (see --format)",
            Self::Edges => "the file was read as an edge list (see --format)",
            Self::Mtx => "the file was read as a Matrix Market file (see --format)",
            Self::Dimacs5 => "the file was read as a DIMACS-5 trace (see --format)",
            Self::Lst => "the file was read as an LST binary trace (see --format)",
        })
    }

    /// Runs a reader of this format, and names the format in its errors, but not in those of `take`.
    pub(super) fn run(self, take: Take<'_>, reader: impl FnOnce(Take<'_>) -> Result<()>) -> Result<()> {
        let mut is_refused = false;
        let result = reader(&mut |line, op| take(line, op).inspect_err(|_| is_refused = true));
        result.map_err(|error| if is_refused { error } else { self.assumed(error) })
    }
}
