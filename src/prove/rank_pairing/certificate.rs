//! A proof as plain data: the weights, the bounds, and a number on every state of each walk.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::bounds::{Bounds, Solved};
use super::graph::{FALL_CAP, RANK_CAP};
use super::walk::State;
use super::words;
use crate::accountant::claims::bound::{Bound, Ratio, Term};
use crate::accountant::shape::{Kind, Shape};
use crate::heap::variants::rank_pairing::MatchOrder;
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

/// The pairs that a delete-min may choose.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    /// Any two roots of equal rank.
    Any,
    /// Red roots first.
    RedFirst,
    /// The disassembly's trees first.
    FreshFirst,
    /// The same, in any order among themselves.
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
    /// The rank rule, 1 or 2.
    pub rule: u8,
    /// The order of matches.
    pub order: Order,
    /// Whether winners play again until all ranks differ, so that a match need pay for one tree only.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub multipass: bool,
    /// The multiple of the rank.
    pub per_rank: Exact,
    /// The weight of every neighbourhood.
    pub weights: Vec<(Neighbourhood, Exact)>,
    /// The rank and the fall from which states are merged.
    pub caps: (i32, i32),
    /// The bound on an insert.
    pub insert: Exact,
    /// The bound on a key decrease.
    pub decrease_key: Option<Labelling>,
    /// The bound on a disassembly, against k.
    pub disassembly: Option<Labelling>,
    /// The bound on a delete-min, against the logarithm of the rank rule.
    pub delete_min: Option<Labelling>,
    /// What one rank's matches and leftover can cost: at all, and when its last fresh root has a
    /// 1,1-child, or another.
    pub buckets: [Exact; 3],
}

impl Certificate {
    /// Writes down the proof of an analysis's bounds.
    pub fn new(name: &str, bounds: &Bounds) -> Self {
        let heap = bounds.heap;
        let weigh = |shape: Shape| (shape.into(), Exact(bounds.values.weights[usize::from(shape.0)]));
        let labelling = |solved: &Option<Solved>, constant: Option<Ratio>| {
            let Solved { values, longest } = solved.as_ref()?;
            let mut labels =
                Vec::from_iter(longest.labels.iter().map(|&(state, label)| (state, Exact(label))));
            // Sorted, the file does not depend on the order in which the search met the states.
            labels.sort_by_key(|&(state, _)| state);
            Some(Labelling {
                slope: Exact(values.slope),
                constant: Exact(constant.unwrap_or(longest.length)),
                labels,
            })
        };
        Self {
            analysis: name.to_owned(),
            rule: match heap.rule {
                RankRule::Type1 => 1,
                RankRule::Type2 => 2,
            },
            order: match heap.order {
                MatchOrder::RedFirst => Order::RedFirst,
                MatchOrder::FreshFirst => Order::FreshFirst,
                MatchOrder::FreshAnyOrder => Order::FreshShuffled,
                // The proof draws nothing from these orders, so it is the proof for any pairs.
                MatchOrder::Any | MatchOrder::OldFirst | MatchOrder::Multipass => Order::Any,
            },
            multipass: heap.order == MatchOrder::Multipass,
            per_rank: Exact(bounds.values.per_rank),
            weights: Shape::all_under(|ord, unord| heap.rule.rank(ord, unord))
                .into_iter()
                .map(weigh)
                .collect(),
            caps: (RANK_CAP, FALL_CAP),
            insert: Exact(bounds.insert),
            decrease_key: labelling(&bounds.decrease, bounds.decrease_constant()),
            disassembly: labelling(&bounds.disassembly, None),
            delete_min: labelling(&bounds.delete_min, bounds.delete_min_line().map(|(_, constant)| constant)),
            buckets: bounds
                .delete_min
                .as_ref()
                .map_or(bounds.values.buckets, |solved| solved.values.buckets)
                .map(Exact),
        }
    }

    /// The bounds that it states.
    pub fn bounds(&self) -> [(&'static str, Option<Bound>); 4] {
        let line = |walk: &Option<Labelling>, term| {
            walk.as_ref()
                .map(|walk| Bound::from_iter([(term, walk.slope.0), (Term::Constant, walk.constant.0)]))
        };
        [
            ("insert", Some(self.insert.0.into())),
            ("decrease-key", line(&self.decrease_key, Term::K)),
            ("disassembly", line(&self.disassembly, Term::K)),
            ("delete-min", line(&self.delete_min, if self.rule == 2 { Term::LogPhiN } else { Term::LgN })),
        ]
    }

    /// How the heap or the potential of `due` differs from what this certificate covers, if it does. A proof
    /// for any pairs covers every order of matches, and a proof for one pass covers a multipass heap.
    pub fn misfit(&self, due: &Self) -> Option<&'static str> {
        if self.rule != due.rule {
            Some("another rank rule")
        } else if (self.order != Order::Any && self.order != due.order) || (self.multipass && !due.multipass)
        {
            Some("another order of matches")
        } else if self.per_rank != due.per_rank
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
        let rule = if self.rule == 2 { RankRule::Type2 } else { RankRule::Type1 };
        let weights = BTreeSet::from_iter(self.weights.iter().map(|(_, weight)| weight.0));
        let mut lines = vec![
            ("rank rule".to_owned(), vec![format!("type {}", self.rule)]),
            ("order".to_owned(), vec![format!("{pairs}, {passes}")]),
            (
                "potential".to_owned(),
                vec![format!("{} times a node's rank, plus its weight", self.per_rank.0)],
            ),
        ];
        for weight in weights.into_iter().rev() {
            let nodes = words::class(rule, |shape| self.weights.contains(&(shape.into(), Exact(weight))));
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
            Self::Child(i, ord, j, unord) => write!(
                f,
                "a node whose ordered {i}-child is {} and unordered {j}-child is {}",
                words::child(ord),
                words::child(unord)
            ),
        }
    }
}
