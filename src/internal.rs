//! Entry points for this repository's binary, property suites, fuzz targets and benchmarks.
//! They are not part of the API, and may change in any release.

pub use crate::check::fuzzing::{analyses, chosen_analysis, fuzz_forest, fuzz_operations};
pub use crate::check::shell::{analysis_option, check_command, witness_command};
pub use crate::check::workloads::moves::Move;
pub use crate::cli::fuzzing::{check_bytes, fuzz_parsers};
pub use crate::cli::{bench, main, trials};
