//! Measures: the left sides of claims. Each is declared beside the code that takes it.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

/// A number that arises whenever some case does. Where a claim is a plain statement, its measure counts
/// the exceptions.
pub type Measure = &'static MeasureInfo;

/// The size of a table with an entry for each number that a measure can have.
pub const NUMBERS: usize = 1 << u8::BITS;

/// What is known of a measure.
#[derive(Debug)]
pub struct MeasureInfo {
    /// Its name in analysis files.
    pub name: &'static str,
    /// What it measures, in words.
    pub what: &'static str,
    /// What its values count.
    pub unit: Unit,
    /// The part of an operation in which it arises.
    pub scope: Scope,
    /// Which of the checks take it.
    pub seen_by: SeenBy,
    /// Where its number is kept. A constant cannot hold a cell itself.
    pub number_cell: fn() -> &'static AtomicU8,
}

/// What the values of a measure count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Things, such as nodes or steps.
    Count,
    /// Units of the analysis's potential.
    Potential,
}

/// The part of an operation in which a measure arises. It decides which terms a bound on it can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// A whole operation of any kind.
    Operation,
    /// A key decrease, or that half of a delete.
    Decrease,
    /// A delete-min, or that half of a delete.
    Deletion,
    /// A match. Some heaps also play matches in an insert or a meld.
    Match,
    /// A whole delete.
    Delete,
    /// A stage of a construction, which is no operation.
    Construction,
}

/// Which of the checks take a measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeenBy {
    /// Only the accountant. Snapshots do not show it.
    Accountant,
    /// The accountant, and also the auditor from snapshots.
    Both,
    /// Only the auditor or the reference queue, from snapshots of any heap.
    Auditor,
    /// Only the auditor, and only on this crate's own heap, whose pointers and tags it can read.
    Inspection,
}

impl PartialEq for MeasureInfo {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl MeasureInfo {
    /// Its place in a claim checker's tables. It is 0, which no claim is about, until an analysis with a claim about
    /// it is loaded into a claim checker, and after that it never changes.
    #[inline(always)]
    pub fn number(&self) -> usize {
        (self.number_cell)().load(Relaxed).into()
    }

    /// Gives it the next number if it has none, and returns its number.
    pub fn take_number(&self) -> usize {
        static LAST: Mutex<u8> = Mutex::new(0);
        if self.number() == 0 {
            let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
            // Another thread may have come first.
            if self.number() == 0 {
                *last = last.checked_add(1).expect("the crate declares at most 255 measures");
                (self.number_cell)().store(*last, Relaxed);
            }
        }
        self.number()
    }

    /// Whether the accountant does not take it, so that checking it needs a whole trace.
    pub fn needs_replay(&self) -> bool {
        matches!(self.seen_by, SeenBy::Auditor | SeenBy::Inspection)
    }
}

/// Declares a constant for each measure, and `MEASURES`, the list of them. A measure is seen by the accountant
/// alone unless `by` says otherwise.
macro_rules! measures {
    ($($constant:ident = $name:literal, $unit:ident in $scope:ident $(by $seen_by:ident)?: $what:literal;)*) => {
        $(
            #[doc = concat!("The measure `", $name, "`: ", $what, ".")]
            pub const $constant: $crate::accountant::claims::measure::Measure = &$crate::accountant::claims::measure::MeasureInfo {
                name: $name,
                what: $what,
                unit: $crate::accountant::claims::measure::Unit::$unit,
                scope: $crate::accountant::claims::measure::Scope::$scope,
                seen_by: $crate::accountant::claims::measure::measures!(@seen_by $($seen_by)?),
                number_cell: || {
                    static NUMBER: std::sync::atomic::AtomicU8 = std::sync::atomic::AtomicU8::new(0);
                    &NUMBER
                },
            };
        )*

        /// The measures that this file declares.
        pub const MEASURES: &[$crate::accountant::claims::measure::Measure] = &[$($constant,)*];
    };
    (@seen_by) => { $crate::accountant::claims::measure::SeenBy::Accountant };
    (@seen_by $seen_by:ident) => { $crate::accountant::claims::measure::SeenBy::$seen_by };
}
pub(crate) use measures;
