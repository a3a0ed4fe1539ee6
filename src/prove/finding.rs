//! What a heap's proof for all n hands over for each measure, and how it tries a witness on the real heap.

use crate::accountant::claims::bound::{Bound, Ratio};
use crate::check::forests::test_case::TestCase;

/// Says that a witness has the very value of the bound.
pub const REACHED: &str = "least: the witness reaches it";

/// Looks for a case that the given test says breaks a claim.
pub type CounterexampleSearch<'a> = Box<dyn Fn(&dyn Fn(&TestCase) -> bool) -> Option<TestCase> + 'a>;

/// A family of heaps that gains the same with each further turn, where a turn may climb in rank and so
/// multiply the size.
pub struct Climb {
    /// What a turn is.
    pub turn: Vec<String>,
    /// What it gains. Where the bound has a slope, a turn is one rank and this is the slope.
    pub gain: Ratio,
    /// A small member.
    pub start: TestCase,
    /// The member with one more turn, on which the real heap confirms the gain.
    pub next: TestCase,
}

/// What the proof finds for one measure.
#[derive(Default)]
pub struct Finding<'a> {
    /// The least bound, or `None` if none was found.
    pub tight: Option<Bound>,
    /// Whether the measure always equals it.
    pub constant: bool,
    /// The number of cases in the proof.
    pub cases: u64,
    /// The test case that comes nearest to the bound, with a sentence that says how tight that makes it.
    pub nearest: Option<(TestCase, &'static str)>,
    /// Heaps that gain the whole slope per rank or, if there is no bound, that gain without end.
    pub climb: Option<Climb>,
    /// Where there is no bound, the steps that the proof cannot pay for. The heap as a whole may pay for them.
    pub repetitions: Vec<Repetition<'a>>,
    /// Looks for a counterexample to a stated bound that the proof does not give.
    pub search: Option<CounterexampleSearch<'a>>,
}

/// What the real heap and accountant make of a test case.
pub struct Played {
    /// Its amortized cost.
    pub amortized: Ratio,
    /// The net change in potential of its disassembly.
    pub disassembly: Ratio,
    /// The rank of its deleted root.
    pub k: i64,
}

/// Runs a test case on the real heap.
pub type Play<'a> = &'a dyn Fn(&TestCase) -> Played;

/// A family of cases in which each further turn adds the same nodes.
pub struct Repetition<'a> {
    /// One turn, step by step.
    pub turn: Vec<String>,
    /// The case with so many turns, unless it is too large.
    pub case: Box<dyn Fn(usize) -> Option<TestCase> + 'a>,
}
