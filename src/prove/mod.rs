//! Exhaustive exploration, verdicts for all n, and the search for better potentials.

mod enumerate;
pub mod explore;
pub mod finding;
pub mod paths;
pub mod rank_pairing;
pub mod repetition;
pub mod synthesis;
pub mod synthesize;
pub mod verdicts;
