//! A node's neighbourhood: all that its class, colour and status depend on.

use crate::heap::arena::Rank;

/// What a parent can tell of a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub enum Kind {
    /// There is no child.
    #[serde(rename = "missing")]
    Missing,
    /// A 1,1-node.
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

/// A node's colour in the type-1 analyses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Color {
    /// A non-root leaf, or a 1,1-node with two 1,1-nodes as children.
    Green,
    /// A 0,1-node whose 0-child is a 1,1-node, or a root whose child is one or is missing.
    Yellow,
    /// Any other node.
    Red,
}

/// A node's status in the type-2 analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// A root, or a node whose ordered child has rank difference 0 or 1.
    Good,
    /// A node whose ordered child, present or missing, has rank difference 2 or more.
    Bad,
}

/// A neighbourhood in one byte. From the lowest pair of bits up: the ordered child's rank difference,
/// the unordered child's, the ordered child's kind, the unordered child's. Differences are clamped
/// to 0..=3. A root has 3 in the top pair, and its freshness in place of the second difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape(pub u8);

impl Shape {
    /// The shape of a non-root of rank `rank`, from each child's rank and kind.
    #[inline(always)]
    pub fn child(rank: Rank, ord: (Rank, Kind), unord: (Rank, Kind)) -> Self {
        let diff = |child: Rank| (rank - child).clamp(0, 3) as u8;
        Self(diff(ord.0) | diff(unord.0) << 2 | (ord.1 as u8) << 4 | (unord.1 as u8) << 6)
    }

    /// The shape of a root. One without a child has rank 0 and is never fresh.
    #[inline(always)]
    pub fn root(child: Kind, fresh: bool) -> Self {
        Self(1 | u8::from(fresh & (child != Kind::Missing)) << 2 | (child as u8) << 4 | 3 << 6)
    }

    /// The shape of the 1,1-node whose ordered and unordered child are those of these two roots.
    #[inline(always)]
    pub fn one_one(ord: Self, unord: Self) -> Self {
        Self(0b0101 | ord.0 & 0b11_0000 | (unord.0 & 0b11_0000) << 2)
    }

    /// The shape of this root once it is stale.
    #[inline(always)]
    pub fn stale(self) -> Self {
        Self(self.0 & !0b100)
    }

    /// A number below 16 that tells the shapes of roots apart.
    #[inline(always)]
    pub fn root_number(self) -> usize {
        usize::from(self.0 >> 2 & 15)
    }

    /// Whether the node is a root.
    #[inline(always)]
    pub const fn is_root(self) -> bool {
        self.0 >> 6 == 3
    }

    /// Whether the node is a fresh root.
    #[inline(always)]
    pub const fn is_fresh(self) -> bool {
        self.0 & 0b1100_0100 == 0b1100_0100
    }

    /// The rank differences of the ordered and the unordered child of a non-root.
    #[inline(always)]
    pub const fn diffs(self) -> (u8, u8) {
        (self.0 & 3, self.0 >> 2 & 3)
    }

    /// The kinds of the ordered and the unordered child.
    #[inline(always)]
    pub const fn kinds(self) -> (Kind, Kind) {
        const KINDS: [Kind; 4] = [Kind::Missing, Kind::OneOne, Kind::Other, Kind::Missing];
        (KINDS[(self.0 >> 4 & 3) as usize], KINDS[(self.0 >> 6) as usize])
    }

    /// What a non-root of this shape is to its parent.
    #[inline(always)]
    pub const fn kind(self) -> Kind {
        if self.0 & 15 == 0b0101 { Kind::OneOne } else { Kind::Other }
    }

    /// The node's colour.
    #[inline(always)]
    pub fn color(self) -> Color {
        static COLORS: [Color; 256] = {
            let (mut colors, mut byte) = ([Color::Red; 256], 0);
            while byte < 256 {
                colors[byte] = Shape(byte as u8).work_out_color();
                byte += 1;
            }
            colors
        };
        COLORS[self.0 as usize]
    }

    const fn work_out_color(self) -> Color {
        use Kind::{Missing, OneOne};
        match (self.is_root(), self.diffs(), self.kinds()) {
            (true, _, (Missing | OneOne, _)) => Color::Yellow,
            (false, _, (Missing, Missing)) | (false, (1, 1), (OneOne, OneOne)) => Color::Green,
            (false, (0, 1), (OneOne, _)) | (false, (1, 0), (_, OneOne)) => Color::Yellow,
            _ => Color::Red,
        }
    }

    /// The node's status.
    #[inline(always)]
    pub fn status(self) -> Status {
        if self.0 & 3 >= 2 { Status::Bad } else { Status::Good }
    }

    /// Every shape that a node can have under a rank rule, in order.
    pub fn all_under(rule: impl Fn(Rank, Rank) -> Rank) -> Vec<Self> {
        let subtrees = subtrees(&rule, 6);
        let roots =
            Kind::NAMED.into_iter().flat_map(|(_, kind)| [Self::root(kind, false), Self::root(kind, true)]);
        let mut shapes: Vec<Self> = roots.collect();
        for &ord in &subtrees {
            shapes.extend(subtrees.iter().map(|&unord| Self::child(rule(ord.0, unord.0), ord, unord)));
        }
        shapes.sort();
        shapes.dedup();
        shapes
    }
}

/// The rank and kind of every subtree of rank at most `top` under a rank rule, the empty one first.
pub fn subtrees(rule: impl Fn(Rank, Rank) -> Rank, top: Rank) -> Vec<(Rank, Kind)> {
    let mut found = vec![(-1, Kind::Missing)];
    for (ord, unord) in (-1..=top).flat_map(|ord| (-1..=top).map(move |unord| (ord, unord))) {
        let rank = rule(ord, unord);
        if (0..=top).contains(&rank) {
            found.push((rank, if ord == unord && rank == ord + 1 { Kind::OneOne } else { Kind::Other }));
        }
    }
    found.sort();
    found.dedup();
    found
}

/// The difference as a file spells it.
pub fn diff_name(diff: u8) -> &'static str {
    ["0", "1", "2", "\"3+\""][usize::from(diff)]
}

impl std::fmt::Display for Shape {
    /// The condition, as an analysis file writes it, that picks this shape alone.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (ord, unord) = (self.kinds().0.name(), self.kinds().1.name());
        if self.is_root() {
            return write!(f, "{{ root = true, fresh = {}, ord = \"{ord}\" }}", self.is_fresh());
        }
        let (a, b) = (diff_name(self.diffs().0), diff_name(self.diffs().1));
        write!(
            f,
            "{{ root = false, ord_diff = {a}, unord_diff = {b}, ord = \"{ord}\", unord = \"{unord}\" }}"
        )
    }
}
