//! What makes the claim checker fast: telling, from the values that it has judged, that a new one can change no tally.
//!
//! Nothing is sampled. A test holds the tallies to those of a claim checker that takes none of these shortcuts.

use num_traits::{Signed, Zero};

use super::bound::{Bound, Quantities, Term};
use super::cost::Cost;
use super::measure::NUMBERS;
use super::seen::Seen;
use super::statement::{Claim, Relation};

/// For each measure, the values that need no judging.
#[derive(Clone)]
pub struct KnownValues {
    /// By the number of the measure, those that need none whatever the operation.
    always: [KnownRange; NUMBERS],
    /// One for each measure whose bounds vary.
    varying: Vec<Varying>,
}

/// What is known of a measure whose bounds vary.
#[derive(Clone)]
struct Varying {
    by_group: [KnownRange; GROUPS],
    /// The n and the value that were last judged, if the bounds grow with n alone. A value that is no higher,
    /// on no fewer items, needs no judging. This serves runs of key decreases, during which n stays the same.
    last: (u64, i64),
}

/// Which shortcuts the claims about one measure allow.
#[derive(Default)]
pub struct Shortcuts {
    basis: Basis,
    has_equation: bool,
    grows_with_n_alone: bool,
    /// Its index in [`KnownValues::varying`], if it has groups.
    varying: Option<usize>,
}

impl Shortcuts {
    /// Whether a value that has been judged once never needs it again.
    pub fn is_constant(&self) -> bool {
        self.basis == Basis::Constant
    }
}

/// A value, `units / scale`, that has just been judged.
pub struct JudgedValue<'a> {
    pub units: i64,
    pub scale: i64,
    pub at: &'a Quantities,
}

impl KnownValues {
    /// No value needs judging until [`Self::plan`] has heard of a claim about it.
    pub const NO_CLAIMS: Self = Self { always: [KnownRange::EVERYTHING; NUMBERS], varying: Vec::new() };

    /// Makes room for the measure with this number and these claims.
    pub fn plan(&mut self, number: usize, claims: &[&Claim], takes_shortcuts: bool) -> Shortcuts {
        let basis = if takes_shortcuts { Basis::of(claims) } else { Basis::Other };
        self.always[number] = KnownRange::NOTHING;
        let mut varying = None;
        if !matches!(basis, Basis::Constant | Basis::Other) {
            varying = Some(self.varying.len());
            self.varying
                .push(Varying { by_group: [KnownRange::NOTHING; GROUPS], last: (u64::MAX, i64::MIN) });
        }
        let is_in_n = |claim: &&Claim| {
            claim
                .bound()
                .is_some_and(|bound| bound.is_in(&[Term::N, Term::LgN, Term::LogPhiN, Term::MaxRank]))
        };
        Shortcuts {
            basis,
            has_equation: claims.iter().any(|claim| matches!(claim.relation, Relation::Exactly(_))),
            grows_with_n_alone: basis == Basis::Size && claims.iter().all(is_in_n),
            varying,
        }
    }

    /// Whether a value needs no judging, whatever the operation.
    #[inline(always)]
    pub fn always(&self, number: usize, value: i64) -> bool {
        self.always[number].contains(value)
    }

    /// Whether it needs none in this operation. `cost` is that of the part that the measure is about.
    #[inline(always)]
    pub fn at(&self, plan: &Shortcuts, quantities: &Quantities, cost: Cost, value: i64) -> bool {
        let Some(index) = plan.varying else { return false };
        let Varying { by_group, last: (n, highest) } = &self.varying[index];
        plan.basis.group(quantities, cost).is_some_and(|group| by_group[group].contains(value))
            || (quantities.n >= *n && value <= *highest)
    }

    /// Notes where a value will need no judging again. `tallies` has the claims about its measure.
    #[inline]
    pub fn learn<'a>(
        &mut self,
        number: usize,
        plan: &Shortcuts,
        JudgedValue { units, scale, at }: JudgedValue<'_>,
        mut tallies: impl Iterator<Item = (&'a Claim, &'a Seen)>,
    ) {
        if plan.is_constant() {
            self.always[number].add(units, plan.has_equation);
        }
        let Some(index) = plan.varying else { return };
        let known = &mut self.varying[index];
        if plan.grows_with_n_alone {
            known.last = (at.n, units);
        }
        let Some(group) = plan.basis.group(at, at.cost) else { return };
        // Even against the lowest bounds in its group, it must be neither the tightest nor a violation.
        let is_harmless = |least: Quantities| {
            tallies.all(|(claim, seen)| {
                let (Some(bound), Some(tightest)) = (claim.bound(), seen.tightest) else { return false };
                let slack = bound.estimate(&least).0 - units as f64 / scale as f64;
                slack >= tightest.slack() && bound.judge(units, scale, &least).0.is_le()
            })
        };
        if plan.basis.least_in(group).is_none_or(is_harmless) {
            known.by_group[group].add(units, plan.has_equation);
        }
    }
}

/// Values that need no judging. A value between two that were judged against the same bounds is no
/// new extreme, and no first violation either.
#[derive(Clone, Copy)]
struct KnownRange {
    low: i64,
    high: i64,
}

impl KnownRange {
    /// For a measure that no claim is about.
    const EVERYTHING: Self = Self { low: i64::MIN, high: i64::MAX };
    /// Before any value has been judged.
    const NOTHING: Self = Self { low: i64::MAX, high: i64::MIN };

    /// Whether the value needs no judging.
    #[inline]
    fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Takes in a value that has been judged. If that was against upper bounds only, every lower value comes with it.
    fn add(&mut self, value: i64, has_equation: bool) {
        self.low = if has_equation { self.low.min(value) } else { i64::MIN };
        self.high = self.high.max(value);
    }
}

/// Operations are sorted into this many groups, for measures whose bounds vary.
const GROUPS: usize = 64;

/// What the bounds on a measure depend on, and so how operations are grouped for its known ranges.
#[derive(Clone, Copy, Default, PartialEq)]
enum Basis {
    /// Nothing: one range serves.
    #[default]
    Constant,
    /// k alone: there is a range for each k.
    Rank,
    /// Terms that they grow with, the cost among them. There is a range for each cost, of the values that
    /// are harmless even if every other term is as small as can be.
    Cost,
    /// Other terms that they grow with. There is such a range for each floor of lg n.
    Size,
    /// Anything else: every value is judged.
    Other,
}

impl Basis {
    /// The basis of all the claims about one measure.
    fn of(claims: &[&Claim]) -> Self {
        let bounds = || claims.iter().filter_map(|claim| claim.bound());
        let grows = |bound: &Bound| {
            bound.terms().all(|(term, multiple)| term == Term::Constant || multiple.is_positive())
        };
        let is_growing_upper_bound =
            |claim: &&Claim| matches!(&claim.relation, Relation::AtMost(bound) if grows(bound));
        if bounds().all(|bound| bound.is_in(&[])) {
            Self::Constant
        } else if bounds().all(|bound| bound.is_in(&[Term::K])) {
            Self::Rank
        } else if !claims.iter().all(is_growing_upper_bound) {
            Self::Other
        } else if bounds().all(|bound| bound.of(Term::Cost).is_zero()) {
            Self::Size
        } else {
            Self::Cost
        }
    }

    /// The group of an operation, if it has one. `cost` is that of the part that the measure is about.
    #[inline]
    fn group(self, quantities: &Quantities, cost: Cost) -> Option<usize> {
        let group = match self {
            Self::Rank => quantities.k as usize,
            Self::Cost => (cost.in_halves() as usize).min(GROUPS - 1),
            Self::Size => quantities.n.checked_ilog2().map_or(0, |lg| lg as usize + 1),
            Self::Constant | Self::Other => return None,
        };
        (group < GROUPS).then_some(group)
    }

    /// The least quantities in a group, where the bounds vary within it.
    fn least_in(self, group: usize) -> Option<Quantities> {
        match self {
            Self::Cost => Some(Quantities { cost: Cost::halves(group as i64), ..Quantities::default() }),
            Self::Size => Some(Quantities { n: (1 << group) / 2, ..Quantities::default() }),
            Self::Constant | Self::Rank | Self::Other => None,
        }
    }
}
