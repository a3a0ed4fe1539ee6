//! Tests of the code that decides verdicts, on cases that are worked out from the paper.
//!
//! They name measures as analysis files do and write forests as text. Most leave it to `support` to name the
//! crate's layers, which `rpcheck::internal` shows.

mod auditor;
mod bounds;
mod capped_ranks;
mod certificates;
mod faults;
mod figures;
mod grading;
mod judging;
mod layout;
mod ledger;
mod library_conveniences;
mod library_traps;
mod measures;
mod notation;
mod own_bounds;
mod parts;
mod reference;
mod seeded;
mod shapes;
mod support;
mod ties;
mod verdicts;
