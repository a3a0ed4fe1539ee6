//! Runs traces on a heap with the accountant, the auditor and the reference queue, and shrinks failures.

pub mod checkpoint;
pub mod evidence;
mod inspect;
pub mod machine;
pub mod match_lines;
pub mod run;
pub mod shrink;
pub mod test_bench;
mod tie_lines;
