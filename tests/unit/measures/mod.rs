//! Every measure at values that are known from the paper's definitions.
//!
//! A claim whose measure is stuck at 0, or at its bound, holds for ever. So the last test here demands,
//! for each measure, a case in which it is neither.

mod audited;
mod decreases;
mod deletions;
mod fibonacci;
mod others;

use std::collections::BTreeSet;

use super::support::{self, Check, builtin};
use rpcheck::{Accountant, Analysis};

/// Measures that no heap, snapshot or stream of events can move from 0, and why.
const IMMOVABLE: [(&str, &str); 3] = [
    (
        "disassembly.off-path",
        "a class depends only on what is below a node, and that changes only on the path",
    ),
    ("decrease-key.others-gain", "what is below a node changes only at x and its ancestors"),
    (
        "construction.spare-trees",
        "the construction builds its stages on a correct heap of its own, and there n is always (k - d + 1) 2^(d+1) - 1",
    ),
];

/// Type 2 with other weights than the paper's, so that its exact claims fail: root 5, bad 3, good 0.
fn heavy_type2() -> Analysis {
    support::read_once(
        "include = ['type2']
        class = [
            { name = 'root', weight = 5, when = [{ root = true }] },
            { name = 'bad', weight = 3, when = [{ ord_diff = '2+' }] },
            { name = 'good', weight = 0 },
        ]",
    )
}

/// A type-1 analysis likewise: yellow root 5, red root 11, green 0, yellow child 2, red child 8.
fn heavy_type1(name: &str) -> Analysis {
    support::read_once(&format!(
        "include = ['{name}']
        [[class]]
        name = 'yellow root'
        weight = 5
        when = [{{ root = true, ord = ['1,1', 'missing'] }}]
        [[class]]
        name = 'red root'
        weight = 11
        when = [{{ root = true }}]
        [[class]]
        name = 'green'
        weight = 0
        when = [{{ ord_diff = 1, unord_diff = 1, ord = ['1,1', 'missing'], unord = ['1,1', 'missing'] }}]
        [[class]]
        name = 'yellow'
        weight = 2
        when = [{{ ord_diff = 0, ord = '1,1', unord_diff = 1 }}, {{ unord_diff = 0, unord = '1,1', ord_diff = 1 }}]
        [[class]]
        name = 'red'
        weight = 8"
    ))
}

/// What is run. Forests are written as `notation` says.
#[derive(Debug)]
enum Input {
    /// The accountant watches a script on a forest.
    Script { forest: String, script: String },
    /// The auditor reads one snapshot.
    Snapshot(&'static str),
    /// The auditor follows an operation from one snapshot to the next.
    Step { before: &'static str, op: &'static str, after: &'static str },
    /// All checks run on a trace; only its last operation counts.
    Trace(&'static str),
    /// The construction of Section 4 with this k.
    Construction(i32),
    /// A trace that runs on a faulty Fibonacci heap.
    Faulty(support::FibonacciFault, &'static str),
    /// The construction that `verify` aims at the analysis, on the heap of another.
    Aimed { victim: &'static str },
}

/// An input, and all the values that some measures take on it, in order.
struct Case {
    analysis: Analysis,
    input: Input,
    expected: Vec<(&'static str, Vec<f64>)>,
}

fn script(analysis: &Analysis, forest: &str, script: &str) -> Case {
    Case::new(analysis, Input::Script { forest: forest.to_owned(), script: script.to_owned() })
}

impl Case {
    fn new(analysis: &Analysis, input: Input) -> Self {
        Self { analysis: analysis.clone(), input, expected: Vec::new() }
    }

    fn gives<const N: usize>(mut self, measure: &'static str, values: [impl Into<f64>; N]) -> Self {
        self.expected.push((measure, values.map(Into::into).to_vec()));
        self
    }

    fn never_gives(self, measure: &'static str) -> Self {
        self.gives(measure, [0; 0])
    }

    fn checks(&self, analysis: &Analysis) -> Vec<Check> {
        let readings = match self.input {
            Input::Script { ref forest, ref script } => {
                let accountant = Accountant::new(analysis.clone()).recording_phases();
                return support::run_script(accountant, forest, script).1;
            }
            Input::Trace(trace) => return support::run_trace(analysis, trace),
            Input::Faulty(fault, trace) => return support::run_trace_on(fault, analysis, trace),
            Input::Aimed { victim } => support::run_aimed(analysis, victim),
            Input::Snapshot(forest) => support::audit_snapshot(analysis, forest, "find-min"),
            Input::Step { before, op, after } => support::audit_step(analysis, before, op, after).readings,
            Input::Construction(k) => support::run_construction(analysis, k),
        };
        support::checks_of(analysis, readings)
    }

    fn verify(&self) {
        for (measure, expected) in &self.expected {
            let (analysis, probe) = support::with_probe(&self.analysis, measure);
            let checks = self.checks(&analysis);
            let values = checks.iter().filter(|check| check.claim == probe).map(|check| check.mark.value);
            assert_eq!(&Vec::from_iter(values), expected, "{measure} on {:?}", self.input);

            // An accountant that records no phases reads from tables, and keeps only tallies.
            if let Input::Script { forest, script } = &self.input {
                let (accountant, _) = support::run_script(Accountant::new(analysis), forest, script);
                let tally = support::tally(&accountant, probe);
                assert_eq!(
                    (tally.checked as usize, tally.worst.map(|mark| mark.value)),
                    (expected.len(), expected.iter().copied().reduce(f64::max)),
                    "the count and the worst of {measure} on {:?}",
                    self.input
                );
            }
        }
    }

    /// Whether a claim of the analysis sees the measure at a value that is neither 0 nor its bound.
    fn moves(&self, measure: &str) -> bool {
        let checks = self.checks(&self.analysis);
        support::claims_about(&self.analysis, measure).into_iter().any(|(claim, has_bound)| {
            let mut marks = checks.iter().filter(|check| check.claim == claim).map(|check| check.mark);
            marks.any(|mark| mark.value != 0.0 && !(has_bound && mark.value == mark.bound))
        })
    }
}

/// Makes a test of each table, and lists them all for the guard, so that no table counts without being run.
macro_rules! tables {
    ($($module:ident::$table:ident,)*) => {
        $(#[test]
        fn $table() {
            $module::$table().iter().for_each(Case::verify);
        })*

        fn all_cases() -> Vec<Case> {
            [$($module::$table(),)*].into_iter().flatten().collect()
        }
    };
}

tables! {
    others::simple_operations,
    others::tournaments,
    others::one_tree,
    others::constructions,
    fibonacci::fibonacci_heaps,
    decreases::type2_key_decreases,
    decreases::type1_key_decreases,
    decreases::long_key_decreases,
    decreases::faulty_cuts,
    deletions::type2_delete_mins,
    deletions::faulty_matches,
    deletions::type1_disassemblies,
    deletions::type1_matches,
    deletions::freshness,
    audited::snapshots,
    audited::steps,
    audited::corrupted_heaps,
}

#[test]
fn every_measure_has_a_case_away_from_zero_and_from_its_bound() {
    let mut unmoved = BTreeSet::from_iter(support::measure_names());
    for case in all_cases() {
        for (measure, _) in &case.expected {
            if unmoved.contains(measure) && case.moves(measure) {
                unmoved.remove(measure);
            }
        }
    }
    assert_eq!(unmoved, BTreeSet::from(IMMOVABLE.map(|(measure, _)| measure)));
}
