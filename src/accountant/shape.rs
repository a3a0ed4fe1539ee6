//! A node's neighbourhood: all that its class, colour and status depend on.

use toml::Value;

use super::claims::measure::Measure;
use super::claims::values::{any_of, as_text, flag, lookup};
use super::vocabulary::{Field, Vocabulary};
use crate::error::{Result, bail, quoted};
use crate::heap::arena::Rank;

/// What a parent can tell of a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub enum Kind {
    /// There is no child.
    #[serde(rename = "missing")]
    Missing,
    /// A 1,1-node: both of its children have rank difference 1.
    #[serde(rename = "1,1")]
    OneOne,
    /// Any other node.
    #[serde(rename = "other")]
    Other,
}

impl Kind {
    /// Every kind, with its name in files.
    pub const NAMED: [(&str, Self); 3] =
        [("missing", Self::Missing), ("1,1", Self::OneOne), ("other", Self::Other)];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

/// A subtree as its parent sees it.
pub type Subtree = (Rank, Kind);

/// A neighbourhood in one byte, so that it can index a table.
///
/// | Bits | In a non-root | In a root |
/// | --- | --- | --- |
/// | 0, 1 | The ordered child's rank difference, clamped to 0..=3. | 1 |
/// | 2, 3 | The unordered child's. | 1 if it is fresh, else 0 |
/// | 4, 5 | The ordered child's kind. | The child's kind. |
/// | 6, 7 | The unordered child's kind. | 3 |
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape(pub u8);

const FRESH: u8 = 0b0000_0100;
const ORD_KIND: u8 = 0b0011_0000;
const ROOT: u8 = 0b1100_0000;
const BOTH_DIFFERENCES: u8 = 0b0000_1111;
const ONE_AND_ONE: u8 = 0b0000_0101;

impl Shape {
    /// Stands for a missing node. No node has it, as there is no fourth kind of ordered child.
    pub const OF_NO_NODE: Self = Self(ORD_KIND);

    /// An unfair loser in the one-tree heap, if it has no children. No child is below its rank of -1.
    pub const UNFAIR_LOSER: Self = Self(0);

    /// The shape of a non-root of rank `rank` above two subtrees.
    #[inline]
    pub fn child(rank: Rank, ord: Subtree, unord: Subtree) -> Self {
        let difference = |child: Rank| (rank - child).clamp(0, 3) as u8;
        Self(difference(ord.0) | difference(unord.0) << 2 | (ord.1 as u8) << 4 | (unord.1 as u8) << 6)
    }

    /// The shape of a stale root.
    #[inline]
    pub fn stale_root(child: Kind) -> Self {
        Self(1 | (child as u8) << 4 | ROOT)
    }

    /// The shape of a root that a disassembly has just made. Without a child it has rank 0, and is not fresh.
    #[inline]
    pub fn fresh_root(child: Kind) -> Self {
        Self(Self::stale_root(child).0 | if child == Kind::Missing { 0 } else { FRESH })
    }

    /// The shape of the loser of a fair match between two roots. It keeps its child, and gets the winner's.
    #[inline]
    pub fn fair_loser(loser: Self, winner: Self) -> Self {
        Self(ONE_AND_ONE | loser.0 & ORD_KIND | (winner.0 & ORD_KIND) << 2)
    }

    /// The shape of this root once it is stale.
    #[inline]
    pub fn stale(self) -> Self {
        Self(self.0 & !FRESH)
    }

    /// A number below 16 that tells the shapes of roots apart.
    #[inline]
    pub fn root_number(self) -> usize {
        usize::from(self.0 >> 2 & 15)
    }

    /// Whether the node is a root.
    #[inline]
    pub const fn is_root(self) -> bool {
        self.0 & ROOT == ROOT
    }

    /// Whether the node is a fresh root.
    #[inline]
    pub const fn is_fresh(self) -> bool {
        self.0 & (ROOT | FRESH) == ROOT | FRESH
    }

    /// The ordered child's rank difference, 3 standing for 3 or more.
    #[inline]
    pub const fn ord_diff(self) -> u8 {
        self.0 & 3
    }

    /// The rank difference of a non-root's unordered child, 3 standing for 3 or more.
    #[inline]
    pub const fn unord_diff(self) -> u8 {
        self.0 >> 2 & 3
    }

    /// The ordered child's kind.
    #[inline]
    pub const fn ord_kind(self) -> Kind {
        Self::kind_in(self.0 >> 4)
    }

    /// The unordered child's kind. A root's is missing.
    #[inline]
    pub const fn unord_kind(self) -> Kind {
        Self::kind_in(self.0 >> 6)
    }

    #[inline]
    const fn kind_in(bits: u8) -> Kind {
        [Kind::Missing, Kind::OneOne, Kind::Other, Kind::Missing][(bits & 3) as usize]
    }

    /// What a non-root of this shape is to its parent.
    #[inline]
    pub const fn kind(self) -> Kind {
        if self.0 & BOTH_DIFFERENCES == ONE_AND_ONE { Kind::OneOne } else { Kind::Other }
    }

    /// Every shape that a root can have.
    pub fn all_roots() -> impl Iterator<Item = Self> + Clone {
        Kind::NAMED.into_iter().flat_map(|(_, child)| [Self::stale_root(child), Self::fresh_root(child)])
    }

    /// Every shape that a node can have under a rank rule, in order.
    pub fn all_under(rule: impl Fn(Rank, Rank) -> Rank) -> Vec<Self> {
        // Rank differences from 3 up are alike, so higher ranks give no further shape.
        let subtrees = subtrees(&rule, 6);
        let mut shapes = Vec::from_iter(Self::all_roots());
        for &ord in &subtrees {
            shapes.extend(subtrees.iter().map(|&unord| Self::child(rule(ord.0, unord.0), ord, unord)));
        }
        shapes.sort();
        shapes.dedup();
        shapes
    }
}

/// The rank and kind of every subtree of rank at most `top` under a rank rule, the empty one first.
pub fn subtrees(rule: impl Fn(Rank, Rank) -> Rank, top: Rank) -> Vec<Subtree> {
    let mut found = vec![(-1, Kind::Missing)];
    for ord in -1..=top {
        for unord in -1..=top {
            let rank = rule(ord, unord);
            let kind = if ord == unord && rank == ord + 1 { Kind::OneOne } else { Kind::Other };
            if (0..=top).contains(&rank) {
                found.push((rank, kind));
            }
        }
    }
    found.sort();
    found.dedup();
    found
}

/// Every shape under a rank rule, each with the condition that picks it out in a file.
pub fn described_shapes(rule: impl Fn(Rank, Rank) -> Rank) -> Vec<(u8, String)> {
    Shape::all_under(rule).into_iter().map(|shape| (shape.0, shape.to_string())).collect()
}

/// What the analysis files of a heap of half trees with these measures can speak of.
pub const fn vocabulary(measures: &'static [&'static [Measure]]) -> Vocabulary {
    Vocabulary { measures, fields: &FIELDS, counts_slack: false, value_of }
}

/// What the analysis files of the one-tree heap can speak of. Its classes test only ranks, so that it makes no difference who wins a match.
pub fn one_tree_vocabulary(measures: &'static [&'static [Measure]]) -> Vocabulary {
    Vocabulary { fields: &FIELDS[..3], counts_slack: true, ..vocabulary(measures) }
}

static FIELDS: [Field; 6] = [
    Field { name: "root", read: flag },
    Field { name: "ord_diff", read: |value| any_of(value, differences) },
    Field { name: "unord_diff", read: |value| any_of(value, differences) },
    Field { name: "fresh", read: flag },
    Field { name: "ord", read: |value| any_of(value, kinds) },
    Field { name: "unord", read: |value| any_of(value, kinds) },
];

fn value_of(shape: u8, field: &str) -> Option<u8> {
    let shape = Shape(shape);
    match field {
        "root" => Some(shape.is_root().into()),
        "fresh" => Some(shape.is_fresh().into()),
        "ord_diff" => Some(shape.ord_diff()),
        "unord_diff" if !shape.is_root() => Some(shape.unord_diff()),
        "ord" => Some(shape.ord_kind() as u8),
        "unord" => Some(shape.unord_kind() as u8),
        _ => None,
    }
}

fn differences(value: &Value) -> Result<Vec<u8>> {
    let text = as_text(value);
    match text.trim().as_bytes() {
        [digit @ b'0'..=b'2'] => Ok(vec![digit - b'0']),
        [digit @ b'0'..=b'3', b'+'] => Ok((digit - b'0'..=3).collect()),
        _ => bail!(
            "a rank difference is 0, 1, 2, or \"1+\", \"2+\" or \"3+\" for that or more; found {}",
            quoted(&text)
        ),
    }
}

fn kinds(value: &Value) -> Result<Vec<u8>> {
    Ok(vec![lookup("kind of child", &as_text(value), &Kind::NAMED)? as u8])
}

/// A rank difference as a file spells it.
pub fn diff_name(diff: u8) -> &'static str {
    ["0", "1", "2", "\"3+\""][usize::from(diff)]
}

impl std::fmt::Display for Shape {
    /// The condition, as an analysis file writes it, that picks this shape alone.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let ord = self.ord_kind().name();
        if self.is_root() {
            return write!(f, "{{ root = true, fresh = {}, ord = \"{ord}\" }}", self.is_fresh());
        }
        write!(
            f,
            "{{ root = false, ord_diff = {}, unord_diff = {}, ord = \"{ord}\", unord = \"{}\" }}",
            diff_name(self.ord_diff()),
            diff_name(self.unord_diff()),
            self.unord_kind().name()
        )
    }
}
