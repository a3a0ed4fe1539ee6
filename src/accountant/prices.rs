//! The cost model: each operation costs a constant, plus a price for each thing that it does.

use num_traits::Zero;

use super::claims::bound::Ratio;
use super::claims::cost::Cost;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;

/// Something that has a price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Price {
    /// A make-heap or a find-min.
    Lookup,
    /// An insert.
    Insert,
    /// Each match in an insert.
    InsertMatch,
    /// A meld.
    Meld,
    /// Each match in a meld.
    MeldMatch,
    /// A key decrease.
    Decrease,
    /// Each of its steps, or of its cuts in a Fibonacci heap. One that has none counts one.
    Step,
    /// A delete-min.
    Deletion,
    /// Each of its h trees.
    Tree,
    /// Each of its matches.
    Match,
}

impl Price {
    /// All of them, in the order in which they are declared.
    pub const ALL: [Self; 10] = {
        use Price::*;
        [Lookup, Insert, InsertMatch, Meld, MeldMatch, Decrease, Step, Deletion, Tree, Match]
    };

    /// What it is the price of.
    pub fn words(self) -> &'static str {
        match self {
            Self::Lookup => "a make-heap or find-min",
            Self::Insert => "an insert",
            Self::InsertMatch => "a match in an insert",
            Self::Meld => "a meld",
            Self::MeldMatch => "a match in a meld",
            Self::Decrease => "a key decrease",
            Self::Step => "a step",
            Self::Deletion => "a delete-min",
            Self::Tree => "a tree in a delete-min",
            Self::Match => "a match in a delete-min",
        }
    }
}

/// A number for each [`Price`].
pub type PriceList = [Ratio; Price::ALL.len()];

impl Heap {
    /// The prices of its analysis, unless a file gives others.
    pub fn usual_prices(&self) -> PriceList {
        use Price::*;
        let one = Ratio::from(1);
        let constant_time = [(Lookup, one), (Insert, one), (Meld, one), (Step, one)];
        let half_for_each_tree = (Tree, one / 2);
        let prices = match self {
            Self::RankPairing(_) | Self::Simpler(_) => [&constant_time[..], &[half_for_each_tree]].concat(),
            Self::Binomial(_) => {
                [&constant_time[..], &[half_for_each_tree, (InsertMatch, one), (MeldMatch, one)]].concat()
            }
            // In a heap of one tree a match is a comparison.
            Self::Tournament(_) => vec![(InsertMatch, one), (MeldMatch, one), (Match, one)],
            Self::OneTree => [&constant_time[..], &[(Match, one)]].concat(),
            Self::Fibonacci(_) => [&constant_time[..], &[(Tree, one)]].concat(),
        };
        let mut list = [Ratio::zero(); Price::ALL.len()];
        for (price, value) in prices {
            list[price as usize] = value;
        }
        list
    }
}

/// The prices of an analysis.
#[derive(Clone, Debug)]
pub struct Prices {
    /// By price, its parts.
    parts: [i64; Price::ALL.len()],
    /// The parts in 1.
    parts_in_one: i64,
}

impl Prices {
    /// The prices of a list, whose common denominator is known to be small.
    pub fn new(list: PriceList) -> Self {
        let common = list.iter().fold(2, |common, price| num_integer::lcm(common, *price.denom()));
        Self { parts: list.map(|price| (price * common).to_integer() as i64), parts_in_one: common as i64 }
    }

    /// The prices as fractions.
    pub fn list(&self) -> PriceList {
        self.parts.map(|parts| Ratio::new(parts.into(), self.parts_in_one.into()))
    }

    /// The cost of so many of each thing. A negative constant, as in h - 1, does not make it negative.
    #[inline(always)]
    fn total<const N: usize>(&self, counts: [(Price, i64); N]) -> Cost {
        let parts: i64 = counts.into_iter().map(|(price, count)| self.parts[price as usize] * count).sum();
        Cost::in_parts(parts.max(0), self.parts_in_one)
    }

    /// The cost of a make-heap, a find-min, or an insert or a meld that plays so many matches.
    #[inline]
    pub fn simple(&self, op: OpKind, matches: i64) -> Cost {
        match op {
            OpKind::Insert => self.total([(Price::Insert, 1), (Price::InsertMatch, matches)]),
            OpKind::Meld => self.total([(Price::Meld, 1), (Price::MeldMatch, matches)]),
            _ => self.total([(Price::Lookup, 1)]),
        }
    }

    /// The cost of a key decrease that runs so many steps.
    #[inline]
    pub fn decrease(&self, steps: i64) -> Cost {
        self.total([(Price::Decrease, 1), (Price::Step, steps.max(1))])
    }

    /// The cost of a delete-min with `h` trees and so many matches.
    #[inline]
    pub fn deletion(&self, h: i64, matches: i64) -> Cost {
        self.total([(Price::Deletion, 1), (Price::Tree, h), (Price::Match, matches)])
    }
}
