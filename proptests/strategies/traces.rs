//! Random operations, and mutations of the adversaries' traces.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use rpcheck::harness::Move;
use rpcheck::harness::strategies::{any_move, moves};
use rpcheck::internal::trials::{SuiteSubject, SuiteTrace};

/// The families whose traces are mutated.
const ADVERSARIES: [&str; 7] =
    ["tight-delete-min", "long-cascade", "red-meets-yellow", "blocking-cycle", "harvest", "forests", "churn"];
/// What stands in for them on a heap without key decrease.
const PLAIN_FAMILIES: [&str; 2] = ["sort", "random"];

/// The trace, and then the moves.
pub fn followed_by(subject: SuiteSubject<'_>, trace: SuiteTrace, moves: &[Move]) -> SuiteTrace {
    subject.interleave(trace, &Vec::from_iter(moves.iter().map(|&step| (usize::MAX, step))))
}

/// A change to a trace.
#[derive(Clone, Copy, Debug)]
enum Mutation {
    /// Drops up to so many operations.
    Drop(usize),
    /// Runs up to so many operations a second time.
    Repeat(usize),
    /// Swaps an operation with the next.
    Swap,
    /// Adds an operation.
    Add(Move),
}

/// The recipe for a mutated trace.
#[derive(Clone, Debug)]
pub struct Mutant {
    family: &'static str,
    size: usize,
    seed: u64,
    /// Each with its place.
    mutations: Vec<(Index, Mutation)>,
    afterwards: Vec<Move>,
}

/// Mutations of the traces of `rpcheck generate`.
pub fn mutants(subject: SuiteSubject<'_>) -> impl Strategy<Value = Mutant> + use<> {
    let families: &[&str] = if subject.has_decrease_key() { &ADVERSARIES } else { &PLAIN_FAMILIES };
    let mutation = prop_oneof![
        (1..8usize).prop_map(Mutation::Drop),
        (1..8usize).prop_map(Mutation::Repeat),
        Just(Mutation::Swap),
        any_move().prop_map(Mutation::Add),
    ];
    let size = prop_oneof![3 => 8..200usize, 1 => 8..1500usize];
    (select(families), size, 0..1000u64, vec((any::<Index>(), mutation), 0..6), moves(12)).prop_map(
        |(family, size, seed, mutations, afterwards)| Mutant { family, size, seed, mutations, afterwards },
    )
}

impl Mutant {
    /// The trace, less the operations that the mutations have made illegal.
    pub fn build(&self, subject: SuiteSubject<'_>) -> SuiteTrace {
        let SuiteTrace(mut ops) =
            subject.generate(self.family, self.size, self.seed).expect("the family suits the heap");
        let mut added = Vec::new();
        for &(place, mutation) in &self.mutations {
            let start = place.index(ops.len() + 1);
            let span = |length: usize| start..ops.len().min(start + length);
            match mutation {
                Mutation::Drop(length) => drop(ops.drain(span(length))),
                Mutation::Repeat(length) => {
                    let again = ops[span(length)].to_vec();
                    ops.splice(start..start, again);
                }
                Mutation::Swap => {
                    let pair = span(2);
                    ops[pair].reverse();
                }
                Mutation::Add(step) => added.push((start, step)),
            }
        }
        added.sort_by_key(|&(place, _)| place);
        added.extend(self.afterwards.iter().map(|&step| (usize::MAX, step)));
        subject.interleave(SuiteTrace(ops), &added)
    }
}
