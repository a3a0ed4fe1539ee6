//! The paper's definitions, word by word.

use super::Forest;
use crate::analysis::potential::{Condition, Potential};
use crate::analysis::shape::{Color, Kind, Status};
use crate::heap::variants::Variant;

/// The rank that a rank-decrease step gives a non-root whose children have ranks `ord` and `unord`.
pub fn step_rank(heap: Variant, ord: i64, unord: i64) -> i64 {
    let (high, low) = (ord.max(unord), ord.min(unord));
    if let (Variant::Tournament(rise), true) = (heap, high > low) {
        // `unord` is the winner's side of an unfair match.
        return (unord + i64::from(rise)).min(high);
    }
    let lead = if heap.is_type2() { low + 1 } else { low };
    if high > lead { high } else { high + 1 }
}

/// Whether a non-root's children may have these rank differences.
pub fn obeys_rule(heap: Variant, ord_diff: i64, unord_diff: i64) -> bool {
    let sorted = (ord_diff.min(unord_diff), ord_diff.max(unord_diff));
    match heap {
        Variant::Tournament(rise) if ord_diff < unord_diff => {
            ord_diff <= 0 && (0..=rise.into()).contains(&unord_diff)
        }
        Variant::Tournament(_) => sorted == (1, 1) || (unord_diff == 0 && ord_diff > 0),
        Variant::BoundedDifferences(most) => sorted.1 <= most.into(),
        _ if heap.is_type2() => matches!(sorted, (1, 1) | (1, 2) | (0, 2..)),
        _ => matches!(sorted, (1, 1) | (0, 1..)),
    }
}

/// The fewest items that the size lemma allows a half tree of this rank: F(rank + 2), or 2^rank.
pub fn least_size(heap: Variant, rank: i64) -> i64 {
    let rank = rank.clamp(0, 60);
    if heap.is_type2() { (0..rank).fold((1, 2), |(a, b), _| (b, a + b)).0 } else { 1 << rank }
}

impl Forest {
    /// The rank differences of a node's ordered and unordered child.
    pub fn diffs(&self, x: usize) -> (i64, i64) {
        let rank = self.rank(Some(x));
        (rank - self.rank(self.ord[x]), rank - self.rank(self.unord[x]))
    }

    /// Whether a node has no children.
    pub fn is_leaf(&self, x: usize) -> bool {
        self.ord[x].is_none() && self.unord[x].is_none()
    }

    /// Whether the node exists and is a non-root with two 1-children.
    pub fn is_one_one(&self, node: Option<usize>) -> bool {
        node.is_some_and(|x| self.parent[x].is_some() && self.diffs(x) == (1, 1))
    }

    /// A node's colour.
    pub fn color(&self, x: usize) -> Color {
        let (ord, unord) = (self.ord[x], self.unord[x]);
        // A negative difference, which only heaps without colours have, counts as 0.
        let yellow = match (self.parent[x], (self.diffs(x).0.max(0), self.diffs(x).1.max(0))) {
            (None, _) => ord.is_none() || self.is_one_one(ord),
            (Some(_), _)
                if self.is_leaf(x) || [Some(x), ord, unord].into_iter().all(|y| self.is_one_one(y)) =>
            {
                return Color::Green;
            }
            (Some(_), (0, 1)) => self.is_one_one(ord),
            (Some(_), (1, 0)) => self.is_one_one(unord),
            (Some(_), _) => false,
        };
        if yellow { Color::Yellow } else { Color::Red }
    }

    /// A node's status.
    pub fn status(&self, x: usize) -> Status {
        if self.parent[x].is_some() && self.diffs(x).0 >= 2 { Status::Bad } else { Status::Good }
    }

    fn meets(&self, x: usize, condition: &Condition) -> bool {
        let is_root = self.parent[x].is_none();
        let diff = |allowed: &Option<Vec<u8>>, diff: i64| {
            allowed.as_ref().is_none_or(|allowed| allowed.contains(&(diff.clamp(0, 3) as u8)))
        };
        let kind = |allowed: &Option<Vec<Kind>>, child: Option<usize>| {
            allowed.as_ref().is_none_or(|allowed| {
                allowed.contains(match child {
                    None => &Kind::Missing,
                    Some(_) if self.is_one_one(child) => &Kind::OneOne,
                    Some(_) => &Kind::Other,
                })
            })
        };
        condition.root != Some(!is_root)
            && condition.fresh != Some(!self.fresh[x])
            && !(is_root && condition.unord_diff.is_some())
            && diff(&condition.ord_diff, self.diffs(x).0)
            && diff(&condition.unord_diff, self.diffs(x).1)
            && kind(&condition.ord, self.ord[x])
            && kind(&condition.unord, self.unord[x])
    }

    /// Each node's potential in units, from the classes as written; 0 for a deleted node.
    pub fn potentials(&self, function: &Potential) -> Vec<i64> {
        let units = |number: crate::analysis::bound::Ratio| {
            *number.numer() as i64 * (function.scale / *number.denom() as i64)
        };
        let (mut potentials, per_rank) = (vec![0; self.nodes.len()], units(function.per_rank));
        for x in self.live() {
            let class =
                function.classes.iter().find(|class| class.when.iter().any(|test| self.meets(x, test)));
            potentials[x] = per_rank * self.rank(Some(x)) + class.map_or(0, |class| units(class.weight));
        }
        potentials
    }
}
