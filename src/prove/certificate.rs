//! A proof as plain data: the weights, the bounds, and a number on every state of each walk.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::walk::State;
use super::words;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::prices::Price;
use crate::accountant::shape::{Kind, Shape};
use crate::heap::variants::rule::RankRule;

/// An exact number, written as `"3/2"`. Its parts fit 32 bits, so that no sum of a few overflows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Exact(pub Ratio);

impl From<Exact> for String {
    fn from(exact: Exact) -> Self {
        exact.0.to_string()
    }
}

impl TryFrom<String> for Exact {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((&text, "1"));
        match (numerator.trim().parse::<i32>(), denominator.trim().parse::<std::num::NonZeroU32>()) {
            (Ok(numerator), Ok(denominator)) => {
                Ok(Self(Ratio::new(numerator.into(), denominator.get().into())))
            }
            _ => Err(format!("{} is not a fraction of 32-bit numbers", crate::error::quoted(&text))),
        }
    }
}

/// The heap that a certificate is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ProvedHeap {
    /// A heap of Section 3, with the certificate's rule and order of matches.
    #[default]
    RankPairing,
    /// A binomial queue that plays its matches in a delete-min.
    Binomial,
    /// A binomial queue that plays matches in every operation.
    BinomialEager,
    /// A tournament whose unfair winners rise by at most so much.
    Tournament(u8),
    /// The one-tree heap.
    OneTree,
    /// A Fibonacci heap.
    Fibonacci,
    /// A Fibonacci heap with no cascading cuts.
    FibonacciNoCascade,
}

/// A rank rule in a certificate. Types 1 and 2 are written as that number, which every release reads. Any other rule
/// is written as its two numbers, which a release that does not know such rules refuses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a rank rule is 1, 2, or an object with `ord_diff` and `unord_diff`")]
pub enum StoredRule {
    /// Type 1 or 2, or 0 for a heap that has no rule to choose.
    Type(u8),
    /// Any rule.
    Numbers(RankRule),
}

impl Default for StoredRule {
    fn default() -> Self {
        Self::Type(0)
    }
}

impl From<RankRule> for StoredRule {
    fn from(rule: RankRule) -> Self {
        match rule {
            RankRule::TYPE1 | RankRule::TYPE2 => Self::Type(rule.ord_diff as u8),
            _ => Self::Numbers(rule),
        }
    }
}

impl StoredRule {
    /// The rule, unless there is none. Its numbers may be out of range.
    pub fn numbers(self) -> Option<RankRule> {
        match self {
            Self::Type(0) => None,
            Self::Type(number) => Some(RankRule { ord_diff: number.into(), unord_diff: number.into() }),
            Self::Numbers(rule) => Some(rule),
        }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The pairs that a delete-min may choose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    /// Any two roots of equal rank.
    #[default]
    Any,
    /// Red roots first.
    RedFirst,
    /// The disassembly's trees first.
    FreshFirst,
    /// The disassembly's trees first, in any order among themselves.
    FreshShuffled,
}

/// All that a node's weight can depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Neighbourhood {
    /// A root: its child, and whether it is fresh.
    Root(Kind, bool),
    /// A non-root: the rank difference, at most 3, and the kind of its ordered and its unordered child.
    Child(i32, Kind, i32, Kind),
    /// A root, in a heap that does not tell roots apart.
    AnyRoot,
    /// A non-root of the one-tree heap: its children's rank differences, at most 3. An unfair loser has 0 and 0.
    Differences(i32, i32),
    /// An unmarked non-root of a Fibonacci heap.
    Unmarked,
    /// A marked non-root of a Fibonacci heap.
    Marked,
}

/// A bound on one walk, with the labels that prove it. A state's label bounds what any walk has added up
/// on reaching that state.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Labelling {
    /// The bound's slope; 0 for a key decrease.
    pub slope: Exact,
    /// The bound's constant.
    pub constant: Exact,
    /// The states that can arise, each with its number.
    pub labels: Vec<(State, Exact)>,
}

/// Everything that the checker needs. A walk that is `None` has no proved bound.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Certificate {
    /// The analysis's name.
    pub analysis: String,
    /// The heap.
    #[serde(default, skip_serializing_if = "is_default")]
    pub heap: ProvedHeap,
    /// The rank rule of a heap of Section 3. Other heaps leave it out, so a release that does not know them refuses
    /// their certificates.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rule: StoredRule,
    /// The order of matches.
    pub order: Order,
    /// Whether winners play again until all ranks differ, so that a match need pay for one tree only.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub multipass: bool,
    /// The multiple of the rank, or in the one-tree heap of the slack.
    pub per_rank: Exact,
    /// If key decreases wait for the next deletion, the potential of each that does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub per_pending: Option<Exact>,
    /// The weight of every neighbourhood.
    pub weights: Vec<(Neighbourhood, Exact)>,
    /// The cost model, unless it is the paper's for rank-pairing heaps.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prices: Option<BTreeMap<Price, Exact>>,
    /// The rank and the fall from which states are merged.
    pub caps: (i32, i32),
    /// The bound on an insert, apart from any matches at each rank.
    pub insert: Exact,
    /// The bound on a key decrease.
    pub decrease_key: Option<Labelling>,
    /// The bound on a disassembly, against k.
    pub disassembly: Option<Labelling>,
    /// The bound on a delete-min, against the highest rank.
    pub delete_min: Option<Labelling>,
    /// What one rank's matches and leftover can cost: at all, and when its last fresh root has a
    /// 1,1-child, or another. In a heap of one tree: what an unfair loser can weigh beyond the next number, what a
    /// fair loser can weigh, and what the last root can.
    pub buckets: [Exact; 3],
}

impl Certificate {
    /// The rule that its half trees obey. Those of a binomial queue obey type 1.
    pub fn rank_rule(&self) -> RankRule {
        self.rule.numbers().unwrap_or(RankRule::TYPE1)
    }

    /// The cost model. A price that is left out is `None`.
    pub fn price(&self, price: Price) -> Option<Ratio> {
        let Some(prices) = &self.prices else {
            return Some(match price {
                Price::Lookup | Price::Insert | Price::Meld | Price::Step => 1.into(),
                Price::Tree => Ratio::new(1, 2),
                _ => 0.into(),
            });
        };
        prices.get(&price).map(|price| price.0)
    }

    /// How the heap or the potential of `due` differs from what this certificate covers, if it does. A proof
    /// for any pairs covers every order of matches, and a proof for one pass covers a multipass heap.
    pub fn misfit(&self, due: &Self) -> Option<&'static str> {
        if self.heap != due.heap || self.per_pending.is_some() != due.per_pending.is_some() {
            Some("another heap")
        } else if Price::ALL.into_iter().any(|price| self.price(price) != due.price(price)) {
            Some("other costs")
        } else if self.rule.numbers() != due.rule.numbers() {
            Some("another rank rule")
        } else if (self.order != Order::Any && self.order != due.order) || (self.multipass && !due.multipass)
        {
            Some("another order of matches")
        } else if self.per_rank != due.per_rank
            || self.per_pending != due.per_pending
            || !self.weights.iter().all(|weight| due.weights.contains(weight))
        {
            Some("other weights")
        } else {
            None
        }
    }

    /// The heap and the potential that it is about, as headings with their lines.
    pub fn subject(&self) -> Vec<(String, Vec<String>)> {
        let pairs = match self.order {
            Order::Any => "any pairs of equal rank",
            Order::RedFirst => "red roots first (red-first)",
            Order::FreshFirst => "the disassembly's trees first (fresh-first)",
            Order::FreshShuffled => "the disassembly's trees first, in any order",
        };
        let passes = if self.multipass { "until all ranks differ" } else { "in one pass" };
        let rule = self.rank_rule();
        let one = |heading: &str, line: String| (heading.to_owned(), vec![line]);
        let mut lines = vec![match self.heap {
            ProvedHeap::RankPairing => one(
                "rank rule",
                match self.rule {
                    StoredRule::Type(number) => format!("type {number}"),
                    StoredRule::Numbers(rule) => rule.to_string(),
                },
            ),
            ProvedHeap::Binomial => one("heap", format!("a binomial queue that matches {passes}")),
            ProvedHeap::BinomialEager => {
                one("heap", "a binomial queue with one tree of each rank at most".into())
            }
            ProvedHeap::Tournament(rise) => {
                one("heap", format!("a tournament whose ranks rise by at most {rise}"))
            }
            ProvedHeap::OneTree => one("heap", "the type-2 heap of one tree".into()),
            ProvedHeap::Fibonacci => one("heap", "a Fibonacci heap".into()),
            ProvedHeap::FibonacciNoCascade => one("heap", "a Fibonacci heap without cascading cuts".into()),
        }];
        if self.heap == ProvedHeap::RankPairing {
            lines.push(one("order", format!("{pairs}, {passes}")));
        }
        if let Some(prices) = &self.prices {
            let paid = prices.iter().filter(|(_, value)| value.0 != 0.into());
            let paid =
                Vec::from_iter(paid.map(|(price, value)| format!("{} for {}", value.0, price.words())));
            lines.push(("costs".to_owned(), if paid.is_empty() { vec!["none".to_owned()] } else { paid }));
        }
        let counted = if self.heap == ProvedHeap::OneTree { "slack" } else { "rank" };
        lines
            .push(one("potential", format!("{} times a node's {counted}, plus its weight", self.per_rank.0)));
        lines.extend(
            self.per_pending.map(|held| one("delayed cuts", format!("each holds {} while it waits", held.0))),
        );
        let weights = BTreeSet::from_iter(self.weights.iter().map(|(_, weight)| weight.0));
        for weight in weights.into_iter().rev() {
            let nodes = if self.heap == ProvedHeap::RankPairing {
                words::class(rule, |shape| self.weights.contains(&(shape.into(), Exact(weight))))
            } else {
                self.weights
                    .iter()
                    .filter(|(_, own)| own.0 == weight)
                    .map(|(place, _)| place.to_string())
                    .collect()
            };
            lines.push((format!("weight {weight}"), nodes));
        }
        lines
    }
}

impl From<Shape> for Neighbourhood {
    fn from(shape: Shape) -> Self {
        if shape.is_root() {
            Self::Root(shape.ord_kind(), shape.is_fresh())
        } else {
            Self::Child(
                shape.ord_diff().into(),
                shape.ord_kind(),
                shape.unord_diff().into(),
                shape.unord_kind(),
            )
        }
    }
}

impl std::fmt::Display for Neighbourhood {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Root(child, true) => write!(f, "a fresh root {}", words::with_child(child)),
            Self::Root(child, false) => write!(f, "a stale root {}", words::with_child(child)),
            Self::AnyRoot => write!(f, "a root"),
            Self::Differences(0, 0) => write!(f, "an unfair loser"),
            Self::Differences(i, j) => {
                write!(f, "a node with an ordered {i}-child and an unordered {j}-child")
            }
            Self::Unmarked => write!(f, "an unmarked non-root"),
            Self::Marked => write!(f, "a marked non-root"),
            Self::Child(i, ord, j, unord) => write!(
                f,
                "a node whose ordered {i}-child is {} and unordered {j}-child is {}",
                words::child(ord),
                words::child(unord)
            ),
        }
    }
}
