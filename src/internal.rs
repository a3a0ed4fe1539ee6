//! Entry points for this repository's binary, tests, fuzz targets and benchmarks.
//! They are not part of the API, and may change in any release.

pub use crate::check::fuzzing::{analyses, chosen_analysis, fuzz_forest, fuzz_operations};
pub use crate::check::shell::{analysis_option, check_command, witness_command};
pub use crate::cli::args::command_line;
pub use crate::cli::fuzzing::{check_bytes, fuzz_parsers};
pub use crate::cli::{bench, main, trials};
pub use crate::error::Result;

use crate::accountant::claims::claim_checker::{Check, ClaimChecker};
use crate::accountant::claims::statement::Claim;
use crate::accountant::potential::Potential;
use crate::accountant::prices::Prices;
use crate::heap::arena::{Arena, Id};
use crate::heap::engine::Engine;
use crate::heap::variants::Heap;
use crate::trace::model::Model;
use crate::{Accountant, Analysis, Error, HeapPool, Phase, Policy, Recorder, Verdict};

// The unit tests are a crate of their own, so that the library is compiled once. Each layer shows them only the
// modules that they name, because the compiler cannot tell of dead code in a module that is shown.

/// The layer `heap`.
pub mod heap {
    pub use crate::heap::{arena, engine, event, forest, membership, pass, policy, variants};
}

/// The layer `trace`.
pub mod trace {
    pub use crate::trace::{Key, MAIN, Name, Op, Sink, formats, gzip, input, model};
}

/// The layer `accountant`.
pub mod accountant {
    pub use crate::accountant::{analysis, claims, potential, shape};
}

/// The layer `check`.
pub mod check {
    pub use crate::check::{auditor, forests, fuzzing, progress, replay, verdict, workloads};
}

/// The layer `audit`.
pub mod audit {
    pub use crate::audit::{
        comparisons, growth, heap_under_test, large, portable, program, reported, requirements, rows,
        trace_audit, writer,
    };
}

/// The layer `prove`.
pub mod prove {
    pub use crate::prove::{checker, enumerate, finding, synthesis, verdicts};
}

/// The layer `experiments`.
pub mod experiments {
    pub use crate::experiments::{fit, generator, rank_pairing, simpler};
}

// A public type's private methods cannot be shown without joining the API. These traits lend them to the tests.

/// Private methods of [`Analysis`], where they are described.
#[allow(missing_docs)]
pub trait AnalysisParts {
    fn heap(&self) -> &Heap;
    fn potential(&self) -> &Potential;
    fn prices(&self) -> &Prices;
    fn has_usual_prices(&self) -> bool;
    fn claims(&self) -> &[Claim];
    fn with_claim(self, claim: Claim) -> Self;
}

impl AnalysisParts for Analysis {
    fn heap(&self) -> &Heap {
        self.heap()
    }
    fn potential(&self) -> &Potential {
        self.potential()
    }
    fn prices(&self) -> &Prices {
        self.prices()
    }
    fn has_usual_prices(&self) -> bool {
        self.has_usual_prices()
    }
    fn claims(&self) -> &[Claim] {
        self.claims()
    }
    fn with_claim(self, claim: Claim) -> Self {
        self.with_claim(claim)
    }
}

/// Private methods of [`Accountant`], where they are described.
#[allow(missing_docs)]
pub trait AccountantParts {
    fn claim_checker(&self) -> &ClaimChecker;
    fn take_checks(&mut self) -> Vec<Check>;
    fn adopt<K, V>(&mut self, arena: &Arena<K, V>, nodes: impl Iterator<Item = Id>);
}

impl AccountantParts for Accountant {
    fn claim_checker(&self) -> &ClaimChecker {
        self.claim_checker()
    }
    fn take_checks(&mut self) -> Vec<Check> {
        self.take_checks()
    }
    fn adopt<K, V>(&mut self, arena: &Arena<K, V>, nodes: impl Iterator<Item = Id>) {
        self.adopt(arena, nodes);
    }
}

/// The checks that were made in a phase.
pub fn checks_in(phase: &Phase) -> &[Check] {
    &phase.checks
}

/// The reference queue that a recorder keeps.
pub fn model_of<W: std::io::Write>(recorder: &Recorder<W>) -> &Model {
    &recorder.model
}

/// The nodes and the observer of a pool.
pub fn engine_of<K, V, P: Policy, O>(pool: &mut HeapPool<K, V, P, O>) -> &mut Engine<K, V, P, O> {
    &mut pool.engine
}

/// The number of entries in each table that a pool keeps beside its nodes.
pub fn tables_of<K: Ord>(pool: &HeapPool<K>) -> [usize; 4] {
    pool.table_sizes()
}

/// A verdict's name in reports.
pub fn name_of(verdict: Verdict) -> &'static str {
    verdict.name()
}

/// The error with which a sink ends a stream early, on purpose.
pub fn stop() -> Error {
    Error::stop()
}

/// A stream's result, with [`stop`] taken for success.
pub fn unless_stop(result: Result<()>) -> Result<()> {
    Error::unless_stop(result)
}
