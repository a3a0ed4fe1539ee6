//! What a kind of structure tells the rest of the crate.

use std::any::Any;
use std::fmt::Debug;

use crate::accountant::account::{Account, Books};
use crate::accountant::claims::measure::Measure;
use crate::accountant::potential::Field;
#[cfg(feature = "harness")]
use crate::check::auditor::common::Auditor;
#[cfg(feature = "harness")]
use crate::check::forests::test_case::Forests;

/// A kind of structure. A value is one heap of that kind, such as a type-1 heap that matches red roots first.
///
/// The same type implements [`Rules`](crate::heap::policy::Rules), which is the heap itself.
pub trait Family: Any + Debug + Sync {
    /// Its half of the accountant.
    type Books: Books
    where
        Self: Sized;

    /// Empty books for this heap.
    fn open_books(&self, account: &Account) -> Self::Books
    where
        Self: Sized;

    /// The same heap with another value of its parameter, if it has one and allows that value.
    fn with_parameter(&self, _value: i32) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// What this heap does and does not do.
    fn profile(&self) -> Profile;

    /// What its analysis files can speak of.
    fn vocabulary(&self) -> Vocabulary;

    /// Every shape that one of its nodes can have, each with the condition that picks it out in a file.
    fn shapes(&self) -> Vec<(u8, String)>;

    /// Its auditor.
    #[cfg(feature = "harness")]
    fn auditor(&self) -> &dyn Auditor;

    /// Its forests.
    #[cfg(feature = "harness")]
    fn forests(&self) -> &dyn Forests;
}

#[cfg(feature = "harness")]
impl dyn Family {
    /// The heap as its own type, if it is of that family.
    pub fn downcast<F: Family + Copy>(&self) -> Option<F> {
        (self as &dyn Any).downcast_ref().copied()
    }
}

/// What a heap does and does not do.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "harness"), expect(dead_code, reason = "some fields are only for replays"))]
pub struct Profile {
    /// Whether it has key decrease, and with that delete.
    pub has_decrease_key: bool,
    /// Whether key decreases wait for the next deletion.
    pub delays_cuts: bool,
    /// Whether an insert or a meld can match roots.
    pub matches_on_meld: bool,
    /// Whether it restricts which pairs a delete-min matches.
    pub orders_matches: bool,
    /// Whether its ranks follow from its trees' shapes. If not, it cannot be audited or explored.
    pub shape_fixes_ranks: bool,
    /// Whether its trees are heap-ordered ones in which a rank is a number of children, and not half trees.
    pub is_heap_ordered: bool,
    /// Whether its nodes have marks in place of colour, status and freshness.
    pub has_marks: bool,
}

impl Profile {
    /// That of a plain heap with key decrease, which the others are told as changes from.
    pub const USUAL: Self = Self {
        has_decrease_key: true,
        delays_cuts: false,
        matches_on_meld: false,
        orders_matches: false,
        shape_fixes_ranks: true,
        is_heap_ordered: false,
        has_marks: false,
    };

    /// Whether a snapshot is the whole of its state, so that it can be audited, planted and explored.
    #[cfg(feature = "harness")]
    pub fn is_all_in_snapshot(self) -> bool {
        self.shape_fixes_ranks && !self.delays_cuts
    }
}

/// What the analysis files of a family can speak of.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    /// The measures that its books and its auditor take, beyond the shared ones.
    pub measures: &'static [&'static [Measure]],
    /// What a class can test of a node.
    pub fields: &'static [Field],
    /// A shape's value of a field, or `None` if it has none.
    pub value_of: fn(u8, &str) -> Option<u8>,
}

/// A way to draw a tree other than as it is stored.
#[cfg(feature = "cli")]
pub trait Depiction {
    /// The places of the tree at a root of a forest, each before its children.
    fn places(&self, forest: &crate::check::auditor::snapshot::Snapshot, root: usize) -> Vec<Place>;
}

/// A node of a tree in some representation.
#[cfg(feature = "harness")]
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// The item's index in its forest; `None` in an empty node.
    pub item: Option<usize>,
    /// Its rank.
    pub rank: i64,
    /// Its children, by their indices among the places; `None` where one is missing.
    pub children: Vec<Option<usize>>,
}
