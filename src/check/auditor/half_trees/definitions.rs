//! The paper's definitions, one by one, on a snapshot of half trees.

use crate::accountant::potential::{Potential, Test};
use crate::accountant::shape::Kind;
use crate::accountant::tags::{Color, Status};
use crate::check::auditor::common::potential_as_written;
use crate::check::auditor::snapshot::Snapshot;

impl Snapshot {
    /// The rank by the paper's conventions: -1 for a missing node, and for a root its child's plus one.
    #[inline]
    pub fn rank(&self, node: Option<usize>) -> i64 {
        match node {
            None => -1,
            Some(x) if self.parent[x].is_none() => self.ord[x].map_or(0, |child| self.ranks[child] + 1),
            Some(x) => self.ranks[x],
        }
    }

    /// The rank difference of a node's ordered child.
    #[inline]
    pub fn ord_diff(&self, x: usize) -> i64 {
        self.rank(Some(x)) - self.rank(self.ord[x])
    }

    /// The rank difference of its unordered child.
    #[inline]
    pub fn unord_diff(&self, x: usize) -> i64 {
        self.rank(Some(x)) - self.rank(self.unord[x])
    }

    /// Whether a node has no children.
    pub fn is_leaf(&self, x: usize) -> bool {
        self.ord[x].is_none() && self.unord[x].is_none()
    }

    /// Whether the node exists and is a non-root with two 1-children.
    pub fn is_one_one(&self, node: Option<usize>) -> bool {
        node.is_some_and(|x| self.parent[x].is_some() && self.ord_diff(x) == 1 && self.unord_diff(x) == 1)
    }

    /// A node's colour.
    pub fn color(&self, x: usize) -> Color {
        let ord = self.ord[x];
        let unord = self.unord[x];
        let is_root = self.parent[x].is_none();
        if !is_root && (self.is_leaf(x) || [Some(x), ord, unord].into_iter().all(|y| self.is_one_one(y))) {
            return Color::Green;
        }
        // A negative difference, which only heaps without colours have, counts as 0.
        let is_yellow = match (self.ord_diff(x).max(0), self.unord_diff(x).max(0)) {
            _ if is_root => ord.is_none() || self.is_one_one(ord),
            (0, 1) => self.is_one_one(ord),
            (1, 0) => self.is_one_one(unord),
            _ => false,
        };
        if is_yellow { Color::Yellow } else { Color::Red }
    }

    /// A node's status.
    pub fn status(&self, x: usize) -> Status {
        if self.parent[x].is_some() && self.ord_diff(x) >= 2 { Status::Bad } else { Status::Good }
    }

    fn kind(&self, child: Option<usize>) -> Kind {
        match child {
            None => Kind::Missing,
            Some(_) if self.is_one_one(child) => Kind::OneOne,
            Some(_) => Kind::Other,
        }
    }

    fn passes(&self, x: usize, test: &Test) -> bool {
        let is_root = self.parent[x].is_none();
        let value = match test.field {
            "root" => is_root.into(),
            "fresh" => self.fresh[x].into(),
            "ord_diff" => self.ord_diff(x).clamp(0, 3) as u8,
            "unord_diff" if !is_root => self.unord_diff(x).clamp(0, 3) as u8,
            "ord" => self.kind(self.ord[x]) as u8,
            "unord" => self.kind(self.unord[x]) as u8,
            _ => return false,
        };
        test.allowed.contains(&value)
    }

    /// A node's potential in units.
    pub fn potential_of(&self, x: usize, function: &Potential) -> i64 {
        let is_ranked_child = self.parent[x].is_some() && self.ranks[x] >= 0;
        let slack = if is_ranked_child { (self.ord_diff(x) + self.unord_diff(x) - 2).max(0) } else { 0 };
        potential_as_written(function, self.rank(Some(x)), slack, |test| self.passes(x, test))
    }

    /// Each node's potential in units; 0 for a deleted node.
    pub fn potentials(&self, function: &Potential) -> Vec<i64> {
        let mut potentials = vec![0; self.nodes.len()];
        for x in self.live() {
            potentials[x] = self.potential_of(x, function);
        }
        potentials
    }
}
