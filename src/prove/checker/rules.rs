//! What the checker needs to know of a heap, and the certificate's numbers in whole units.

use foldhash::HashMap;

use crate::accountant::claims::bound::Ratio;
use crate::accountant::claims::measure::Measure;
use crate::accountant::prices::Price;
use crate::accountant::shape::Kind;
use crate::heap::event::OpKind;
use crate::prove::certificate::{Certificate, Exact, Neighbourhood};
use crate::prove::walk::{State, Walk};

/// A number of the certificate times the common denominator of them all.
pub type Units = i128;
/// The rank and the kind of a subtree, which is all that its parent can tell of it.
pub type RankAndKind = (i32, Kind);
/// A value, or the inequality that fails.
pub type Checked<T = ()> = Result<T, String>;

/// Fails with these words unless an inequality holds.
pub fn require(holds: bool, what: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(what()) }
}

/// The certificate's weights, prices and charges.
pub struct CertificateNumbers {
    /// The units in 1.
    pub one: Units,
    /// The multiple of the rank, or of the slack.
    pub per_rank: Units,
    /// The certificate's `buckets`.
    pub charges: [Units; 3],
    /// Ranks below this are tried. It is well beyond both caps, so higher ones only repeat these cases, or add less.
    pub window: i32,
    weights: HashMap<Neighbourhood, Units>,
    prices: Vec<Units>,
}

impl CertificateNumbers {
    /// Reads them, and requires that no potential and no cost can be negative.
    pub fn of(certificate: &Certificate) -> Checked<Self> {
        let price = |price: Price| {
            certificate.price(price).map(Exact).ok_or(format!("{} has no price", price.words()))
        };
        let prices = Price::ALL.into_iter().map(price).collect::<Checked<Vec<_>>>()?;
        let walks = [&certificate.decrease_key, &certificate.disassembly, &certificate.delete_min]
            .into_iter()
            .flatten();
        let labels =
            walks.flat_map(|walk| walk.labels.iter().map(|label| label.1).chain([walk.slope, walk.constant]));
        let weights = || {
            let of_nodes = certificate.weights.iter().map(|weight| weight.1);
            of_nodes.chain([certificate.per_rank]).chain(certificate.per_pending)
        };
        let mut all = labels
            .chain(weights())
            .chain(prices.clone())
            .chain(certificate.buckets)
            .chain([certificate.insert]);
        // With a common denominator below 2^60 and 32-bit numerators, no sum here overflows 128 bits.
        let one = all.try_fold(1, |common, x| {
            Some(num_integer::lcm(common, *x.0.denom())).filter(|&common| common < 1 << 60)
        });
        let one = one.ok_or("the common denominator is too large")?;
        // Amortized costs bound true costs only if the potential is never negative.
        require(weights().all(|weight| weight.0 >= 0.into()), || "the potential could be negative".into())?;

        let units = |number: Exact| number.0.numer() * (one / number.0.denom());
        let numbers = Self {
            one,
            per_rank: units(certificate.per_rank),
            charges: certificate.buckets.map(units),
            window: certificate.caps.0 + certificate.caps.1 + 10,
            weights: certificate.weights.iter().map(|&(place, weight)| (place, units(weight))).collect(),
            prices: prices.into_iter().map(units).collect(),
        };
        require(numbers.weights.len() == certificate.weights.len(), || {
            "a neighbourhood has two weights".into()
        })?;
        let least_cost = |price: Price| match price {
            Price::Decrease => numbers.price(price) + numbers.price(Price::Step),
            Price::Deletion => numbers.price(price) + numbers.price(Price::Tree),
            _ => numbers.price(price),
        };
        require(Price::ALL.into_iter().all(|price| least_cost(price) >= 0), || {
            "a cost could be negative".into()
        })?;
        Ok(numbers)
    }

    /// A number of the certificate.
    pub fn units(&self, number: Exact) -> Units {
        number.0.numer() * (self.one / number.0.denom())
    }

    /// Units as a fraction.
    pub fn exact(&self, units: Units) -> Ratio {
        Ratio::new(units, self.one)
    }

    /// The weight of a node.
    pub fn weight(&self, place: Neighbourhood) -> Checked<Units> {
        self.weights.get(&place).copied().ok_or_else(|| format!("{place} has no weight"))
    }

    /// A price.
    pub fn price(&self, price: Price) -> Units {
        self.prices[price as usize]
    }
}

/// One move of a walk.
pub struct CheckedMove {
    /// The state that it leads to, or `None` if the walk is over.
    pub next: Option<State>,
    /// What it adds, before the slope is taken off.
    pub gain: Units,
    /// The ranks that it climbs, each of which earns the slope.
    pub climb: i32,
}

impl CheckedMove {
    /// A move to a state, which earns no slope.
    pub fn to(next: State, gain: Units) -> Self {
        Self { next: Some(next), gain, climb: 0 }
    }

    /// The last move.
    pub fn last(gain: Units) -> Self {
        Self { next: None, gain, climb: 0 }
    }
}

/// The cases of an insert or a meld.
#[derive(Default)]
pub struct Joins {
    /// For each, its matches and its change in potential.
    pub cases: Vec<(i32, Units)>,
    /// The change in potential of a further match that it can play at each positive rank, if there is one.
    pub carry: Option<Units>,
}

/// How fast the fewest items of a tree grow with its rank, according to the heap's size lemma.
///
/// The number is m in N(k) = N(k - 1) + N(k - m). Up to rank 0, N is 1.
#[derive(Clone, Copy, PartialEq)]
pub struct SizeGrowth(pub i32);

impl SizeGrowth {
    /// 2^rank.
    pub const DOUBLING: Self = Self(1);
    /// F(rank + 2).
    pub const FIBONACCI: Self = Self(2);
}

/// A heap's rules, written out again from their description and not borrowed from the prover.
pub trait CheckerRules {
    /// The states of a walk within the window.
    fn states(&self, walk: Walk) -> Vec<State>;

    /// Every move from a state, or from the start.
    fn moves(&self, walk: Walk, from: Option<State>) -> Checked<Vec<CheckedMove>>;

    /// Checks that the charges and this slope cover all that a delete-min does beside its walk.
    fn check_matches(&self, slope: Units) -> Checked;

    /// The cases of an insert or a meld.
    fn joins(&self, op: OpKind) -> Checked<Joins>;

    /// The values that measures of single operations or matches can have, beyond those of every heap.
    fn values(&self) -> Checked<Vec<(Measure, Units)>>;

    /// What its size lemma says.
    fn growth(&self) -> SizeGrowth;

    /// Every way in which a tree falls into two, as the ranks of the whole and of the parts.
    fn splits(&self) -> Vec<[i32; 3]>;

    /// Whether it has key decreases.
    fn has_decrease_key(&self) -> bool;
}
