//! The cases that the suites draw. A case is a small recipe, which proptest shrinks; a trial is what it builds.

mod forests;
mod traces;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::strategy::Union;
use rpcheck::harness::Move;
pub use rpcheck::harness::strategies::moves;
use rpcheck::internal::trials::{Action, Blueprint, Flag, OpKind, Sighting, SuiteSubject, SuiteTrace};

use forests::{Forest, Limits, forests};
use traces::{Mutant, followed_by, mutants};

/// A kind of case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// A forest, put into the heap at once, and single operations on it. This is fast, but only the
    /// accountant looks on.
    Planted,
    /// A forest built by legal operations, followed by random ones.
    Grown,
    /// A mutation of an adversary's trace.
    Mutated,
    /// Random operations on empty heaps.
    Random,
    /// A grown forest or random operations, with `match` lines that choose the pairs of each delete-min.
    Matched,
}

/// A recipe for a trial.
#[derive(Clone, Debug)]
pub enum Case {
    Planted { forest: Forest, items: usize, targets: Vec<Index> },
    OwnForest { bytes: Vec<u8>, costly_rank: Option<i32> },
    Grown { forest: Forest, items: usize, afterwards: Vec<Move> },
    Mutated(Mutant),
    Random(Vec<Move>),
    Decoded { bytes: Vec<u8>, afterwards: Vec<Move> },
    Matched { case: Box<Case>, seed: u64 },
}

/// Something to run.
pub enum Trial {
    /// Each action runs on a fresh copy of the forest.
    Planted {
        forest: Blueprint,
        actions: Vec<Action>,
    },
    Trace(SuiteTrace),
}

/// The limit on a forest's items. The worst constants need small forests of just the right shape, and so
/// many tries; the worst slopes need large ones.
fn items() -> impl Strategy<Value = usize> {
    prop_oneof![5 => 2..100usize, 3 => 2..1000usize, 2 => 2..5000usize]
}

impl Source {
    /// Its cases, or `None` if the subject's heap cannot run them.
    pub fn cases(self, subject: SuiteSubject<'_>) -> Option<BoxedStrategy<Case>> {
        match self {
            Self::Planted if subject.has_own_forests() => Some(
                (vec(any::<u8>(), 0..25), prop::option::weighted(0.03, 0..11))
                    .prop_map(|(bytes, costly_rank)| Case::OwnForest { bytes, costly_rank })
                    .boxed(),
            ),
            Self::Planted => subject.can_plant().then(|| {
                (forests(), items(), vec(any::<Index>(), 0..6))
                    .prop_map(|(forest, items, targets)| Case::Planted { forest, items, targets })
                    .boxed()
            }),
            // The recipes for forests are about half trees, so other heaps read theirs from bytes.
            Self::Grown if !subject.has_half_trees() => Some(
                (vec(any::<u8>(), 0..65), moves(40))
                    .prop_map(|(bytes, afterwards)| Case::Decoded { bytes, afterwards })
                    .boxed(),
            ),
            Self::Grown => subject.has_decrease_key().then(|| {
                (forests(), items(), moves(40))
                    .prop_map(|(forest, items, afterwards)| Case::Grown { forest, items, afterwards })
                    .boxed()
            }),
            Self::Mutated => Some(mutants(subject).prop_map(Case::Mutated).boxed()),
            Self::Random => Some(moves(250).prop_map(Case::Random).boxed()),
            Self::Matched => {
                let cases = Union::new(
                    [Self::Random, Self::Grown].into_iter().filter_map(|source| source.cases(subject)),
                );
                Some(
                    (cases, any::<u64>().no_shrink())
                        .prop_map(|(case, seed)| Case::Matched { case: Box::new(case), seed })
                        .boxed(),
                )
            }
        }
    }
}

impl Case {
    /// Builds it for the subject's heap.
    pub fn build(&self, subject: SuiteSubject<'_>) -> Trial {
        match self {
            Self::Planted { forest, items, targets } => {
                // Its trace is needed only after a failure, and so may be long.
                let built = forest.build(subject, Limits { items: *items, lines: 500_000 });
                let targets = built.targets(targets);
                let mut actions = vec![Action::plain(OpKind::DeleteMin)];
                actions.extend(targets.iter().map(|&node| Action { op: OpKind::DecreaseKey, node }));
                actions.extend(targets.iter().step_by(4).map(|&node| Action { op: OpKind::Delete, node }));
                let mut forest = built.blueprint;
                // In every other forest, the first target's cut is waiting already.
                if subject.delays_cuts() && items % 2 == 0 {
                    forest.flags.extend(Flag::CutWaits.on(targets.first().copied()));
                }
                Trial::Planted { forest, actions }
            }
            Self::OwnForest { bytes, costly_rank } => {
                let forest = subject.own_forest(bytes, *costly_rank);
                let mut actions = Vec::from([OpKind::DeleteMin, OpKind::Insert].map(Action::plain));
                let targets = forest.ids().rev().take(if subject.has_decrease_key() { 30 } else { 0 });
                actions.extend(targets.map(|node| Action { op: OpKind::DecreaseKey, node }));
                Trial::Planted { forest, actions }
            }
            Self::Grown { forest, items, afterwards } => {
                let built = forest.build(subject, Limits { items: *items, lines: 10_000 });
                let trace = subject.compile(&built.blueprint).expect("every forest has a trace");
                Trial::Trace(followed_by(subject, trace, afterwards))
            }
            Self::Mutated(mutant) => Trial::Trace(mutant.build(subject)),
            Self::Random(moves) => Trial::Trace(followed_by(subject, SuiteTrace::default(), moves)),
            Self::Decoded { bytes, afterwards } => {
                Trial::Trace(followed_by(subject, subject.decode(bytes), afterwards))
            }
            Self::Matched { case, seed } => match case.build(subject) {
                Trial::Trace(trace) => {
                    Trial::Trace(subject.with_chosen_matches(trace, *seed).expect("the trace is legal"))
                }
                planted => planted,
            },
        }
    }
}

impl Trial {
    /// What it shows of each claim. The auditor may look at about `audited_nodes` nodes of a trace.
    pub fn run(&self, subject: SuiteSubject<'_>, audited_nodes: usize) -> Vec<Sighting> {
        match self {
            Self::Planted { forest, actions } => subject.plant(forest, actions),
            Self::Trace(trace) => subject.replay(trace, audited_nodes).expect("the trace is legal"),
        }
    }
}
