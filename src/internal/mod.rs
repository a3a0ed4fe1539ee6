//! Entry points for this repository's binary, property suites, fuzz targets and benchmarks.
//! They are not part of the API, and may change in any release.

mod fuzzing;

use std::sync::OnceLock;

pub use fuzzing::*;

use crate::Analysis;
use crate::accountant::analysis::builtin;
pub use crate::check::shell::{analysis_option, check_command, witness_command};
pub use crate::check::workloads::moves::Move;
#[cfg(feature = "cli")]
pub use crate::cli::{bench, main, trials};

/// Every built-in analysis, loaded once.
pub fn analyses() -> &'static [Analysis] {
    static ALL: OnceLock<Vec<Analysis>> = OnceLock::new();
    ALL.get_or_init(|| builtin::names().map(|name| Analysis::builtin(name).expect("it is tested")).collect())
}

/// The analysis that `RPCHECK_ANALYSIS` names, by a built-in name or the path of a file, if it is set.
///
/// # Panics
/// If it cannot be loaded. Falling back on the built-in analyses would pass with the user's unchecked.
pub fn chosen_analysis() -> Option<&'static Analysis> {
    static CHOSEN: OnceLock<Option<Analysis>> = OnceLock::new();
    let load = || {
        let name = std::env::var_os("RPCHECK_ANALYSIS").filter(|name| !name.is_empty())?;
        match Analysis::load(&name.to_string_lossy()) {
            Ok(analysis) => Some(analysis),
            Err(error) => panic!("RPCHECK_ANALYSIS: {error}"),
        }
    };
    CHOSEN.get_or_init(load).as_ref()
}
