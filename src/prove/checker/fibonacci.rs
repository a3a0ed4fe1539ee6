//! The checker's rules for Fibonacci heaps.

use super::rules::{
    CertificateNumbers, Checked, CheckedMove, CheckerRules, Joins, SizeGrowth, Units, require,
};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::MATCH_CHANGE;
use crate::accountant::prices::Price;
use crate::accountant::shape::Kind;
use crate::heap::event::OpKind;
use crate::prove::certificate::Neighbourhood;
use crate::prove::walk::{State, Walk};

/// The rules, with or without cascading cuts.
pub struct FibonacciRules<'a> {
    numbers: &'a CertificateNumbers,
    cascades: bool,
    root: Units,
    unmarked: Units,
    marked: Units,
}

/// The state of a disassembly that has released so many children. A key decrease has the one state with none.
fn after(children: i32) -> State {
    State {
        rank: children - 1,
        kind: Kind::Other,
        was: Kind::Other,
        fall: 0,
        stepping: false,
        passed: [false; 2],
    }
}

impl<'a> FibonacciRules<'a> {
    /// The rules with a certificate's weights.
    pub fn new(cascades: bool, numbers: &'a CertificateNumbers) -> Checked<Self> {
        Ok(Self {
            numbers,
            cascades,
            root: numbers.weight(Neighbourhood::AnyRoot)?,
            unmarked: numbers.weight(Neighbourhood::Unmarked)?,
            marked: numbers.weight(Neighbourhood::Marked)?,
        })
    }

    /// The weights that a non-root can have.
    fn non_roots(&self) -> impl Iterator<Item = Units> {
        std::iter::once(self.unmarked).chain(self.cascades.then_some(self.marked))
    }

    /// A child of this weight becomes a root, and its parent's rank falls by 1.
    fn release(&self, weight: Units) -> Units {
        self.root - weight - self.numbers.per_rank
    }

    /// The loser of a link is unmarked, and its winner's rank rises by 1.
    fn link(&self) -> Units {
        -self.release(self.unmarked)
    }
}

impl CheckerRules for FibonacciRules<'_> {
    fn states(&self, walk: Walk) -> Vec<State> {
        (0..if walk == Walk::Decrease { 1 } else { self.numbers.window }).map(after).collect()
    }

    fn moves(&self, walk: Walk, from: Option<State>) -> Checked<Vec<CheckedMove>> {
        let price = |price| self.numbers.price(price);
        let cut = |weight: Units, also: Units| {
            CheckedMove::to(after(0), also + price(Price::Step) + self.release(weight))
        };
        Ok(match (walk, from) {
            (Walk::Decrease, None) => {
                self.non_roots().map(|weight| cut(weight, price(Price::Decrease))).collect()
            }
            // The parent of the last node that was cut is a root, or gets a mark, or had one and is cut too.
            (Walk::Decrease, Some(_)) if self.cascades => {
                vec![
                    CheckedMove::last(0),
                    CheckedMove::last(self.marked - self.unmarked),
                    cut(self.marked, 0),
                ]
            }
            (Walk::Decrease, Some(_)) => vec![CheckedMove::last(0)],
            (_, None) => vec![CheckedMove::to(after(0), 0)],
            (_, Some(below)) => {
                let is_whole = Units::from(walk == Walk::DeleteMin);
                let child = |weight| CheckedMove {
                    next: Some(after(below.rank + 2)),
                    gain: self.release(weight) + is_whole * self.numbers.charges[0],
                    climb: 1,
                };
                self.non_roots()
                    .map(child)
                    .chain([CheckedMove::last(is_whole * price(Price::Deletion) - self.root)])
                    .collect()
            }
        })
    }

    /// Each tree loses a link, or is the only one of its rank afterwards.
    fn check_matches(&self, slope: Units) -> Checked {
        let tree = self.numbers.price(Price::Tree);
        require(tree + self.numbers.price(Price::Match) + self.link() <= 0, || "a link does not pay".into())?;
        require(tree <= self.numbers.charges[0], || "one rank costs more than it is charged".into())?;
        require(self.numbers.charges[0] <= slope, || "the ranks in use cost more than the slope".into())
    }

    fn joins(&self, op: OpKind) -> Checked<Joins> {
        Ok(Joins { cases: vec![(0, if op == OpKind::Insert { self.root } else { 0 })], carry: None })
    }

    fn values(&self) -> Checked<Vec<(Measure, Units)>> {
        Ok(vec![(MATCH_CHANGE, self.link())])
    }

    fn growth(&self) -> SizeGrowth {
        SizeGrowth::FIBONACCI
    }

    /// A tree of rank k is its latest child's tree, and a tree of rank k - 1. When that child was linked, all its
    /// older siblings were there, so it had rank k - 1 at least. It has since lost no more children than the rules allow.
    fn splits(&self) -> Vec<[i32; 3]> {
        let window = self.numbers.window;
        // The first loss marks a child, and a cascade cuts it at the second.
        let most_lost = if self.cascades { 1 } else { window };
        (1..window)
            .flat_map(|k| ((k - 1 - most_lost).max(0)..window).map(move |child| [k, k - 1, child]))
            .collect()
    }

    fn has_decrease_key(&self) -> bool {
        true
    }
}
