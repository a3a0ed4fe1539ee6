//! What a heap's proof for all n hands over for each measure, and how it tries a witness on the real heap.

use crate::accountant::claims::bound::Ratio;
use crate::check::forests::test_case::TestCase;
use crate::check::verdict::result::Tightness;

/// How near a witness comes to the proved bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Nearness {
    /// It has the very value of the bound.
    AtBound,
    /// It reaches the constant, and a path in it can be repeated and gains the whole slope.
    AtBoundAndSlope,
    /// Its family reaches the bound whenever n is a power of 2.
    AtBoundOnPowersOfTwo,
    /// It reaches the bound at its own rank, and nothing is known of higher ranks.
    AtBoundOfItsRank,
    /// Its family gains the whole slope with each rank.
    GainsSlope,
    /// It is a thinnest tree, whose rank grows as fast as the size lemma allows.
    ThinnestTree,
    /// No family that is known gains the whole slope.
    BelowSlope,
    /// It was meant to reach the bound, and on the real heap it does not.
    Short,
}

impl Nearness {
    /// What such a witness shows of the bound.
    pub fn tightness(self) -> Tightness {
        match self {
            Self::AtBound | Self::AtBoundAndSlope | Self::AtBoundOnPowersOfTwo => Tightness::Least,
            Self::GainsSlope | Self::ThinnestTree => Tightness::LeastSlope,
            Self::AtBoundOfItsRank | Self::BelowSlope | Self::Short => Tightness::UpperBound,
        }
    }

    /// The tightness with its reason, for people.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::AtBound => "least: the witness reaches it",
            Self::AtBoundAndSlope => {
                "least: a path that can be repeated gains the whole slope per rank, and the witness reaches the constant"
            }
            Self::AtBoundOnPowersOfTwo => "least: a family of heaps reaches it whenever n is a power of 2",
            Self::AtBoundOfItsRank => "the witness reaches the bound at its own rank",
            Self::GainsSlope => {
                "least in its slope: no smaller slope works, because a family of heaps gains that much per rank"
            }
            Self::ThinnestTree => {
                "least in its slope: no smaller slope works, because the thinnest trees reach such ranks"
            }
            Self::BelowSlope => "the least that the proof gives; no heap is known to need it",
            Self::Short => "an upper bound: no witness was found that reaches it",
        }
    }
}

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

/// The heaps that show how tight the bound on one measure is, or that it has none. The bound is for the checker to give.
#[derive(Default)]
pub struct Finding<'a> {
    /// The number of cases in the proof.
    pub cases: u64,
    /// The test case that comes nearest to the bound, and how near that is.
    pub nearest: Option<(TestCase, Nearness)>,
    /// Heaps that gain the whole slope per rank or, if there is no bound, that gain without end.
    pub climb: Option<Climb>,
    /// Where there is no bound, the steps that the proof cannot pay for. The heap as a whole may pay for them.
    pub repetitions: Vec<Repetition<'a>>,
    /// Looks for a counterexample to a stated bound that the proof does not give.
    pub search: Option<CounterexampleSearch<'a>>,
}

impl<'a> Finding<'a> {
    /// Changes each of its heaps in one way, to make evidence about another measure.
    pub fn with_each_case(self, change: fn(TestCase) -> TestCase) -> Self {
        let repeat = |Repetition { turn, case }| Repetition {
            turn,
            case: Box::new(move |turns| case(turns).map(change)),
        };
        let search = |search: CounterexampleSearch<'a>| -> CounterexampleSearch<'a> {
            Box::new(move |breaks| search(&|case| breaks(&change(case.clone()))).map(change))
        };
        Self {
            cases: self.cases,
            nearest: self.nearest.map(|(case, nearness)| (change(case), nearness)),
            climb: self.climb.map(|climb| Climb {
                start: change(climb.start),
                next: change(climb.next),
                ..climb
            }),
            repetitions: self.repetitions.into_iter().map(repeat).collect(),
            search: self.search.map(search),
        }
    }

    /// Adds the counterexamples that another finding can supply.
    pub fn or(mut self, other: Self) -> Self {
        self.repetitions.extend(other.repetitions);
        let own = self.search;
        let search: CounterexampleSearch<'a> = Box::new(move |breaks| {
            let nearest = other.nearest.as_ref().map(|(case, _)| case).filter(|case| breaks(case)).cloned();
            nearest.or_else(|| own.as_ref()?(breaks)).or_else(|| other.search.as_ref()?(breaks))
        });
        Self { climb: self.climb.or(other.climb), search: Some(search), ..self }
    }
}

/// What the real heap and accountant make of a test case.
#[derive(Default)]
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
