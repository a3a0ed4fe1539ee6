//! Runs traces on a heap with the accountant, the auditor and the reference queue, and shrinks failures.
//!
//! A [`machine`] holds one run. `apply` takes it through a line: `carry_out` calls the heap, `results` asks the
//! reference queue, and `inspect` the auditor. A [`run`] turns what fails into [`evidence`], which [`shrink`] shortens.

mod apply;
mod carry_out;
pub mod checkpoint;
pub mod evidence;
mod inspect;
pub mod machine;
mod match_lines;
mod pool;
mod results;
pub mod run;
pub mod shrink;
pub mod test_bench;
mod tie_lines;
pub mod warnings;
