//! Exhaustive exploration, verdicts for all n, and the search for better potentials.

mod enumerate;
pub mod explore;
pub mod prove;
pub mod repetition;
pub mod synthesize;
pub mod total_cost;
