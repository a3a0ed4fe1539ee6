//! Measures: the left sides of claims. Each is declared beside the code that takes it.

/// A number that arises whenever some case does. Where a claim is a plain statement, its measure counts
/// the exceptions.
pub type Measure = &'static MeasureInfo;

/// The most measures that one family of heaps can have.
pub const SLOTS: usize = 128;

/// What is known of a measure.
#[derive(Debug, PartialEq, Eq)]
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
    /// Its place in a judge's tables. No two measures of one family share it.
    pub slot: usize,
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

impl MeasureInfo {
    /// Whether the accountant does not take it, so that checking it needs a whole trace.
    pub fn needs_replay(&self) -> bool {
        matches!(self.seen_by, SeenBy::Auditor | SeenBy::Inspection)
    }
}

/// The slot that follows those of a list of measures.
pub const fn slot_after(measures: &[Measure]) -> usize {
    match measures.last() {
        Some(last) => last.slot + 1,
        None => 0,
    }
}

/// Declares a constant for each measure, and `MEASURES`, the list of them. `after` names the list whose
/// slots these follow. A measure is seen by the accountant alone unless `by` says otherwise.
macro_rules! measures {
    (
        after $earlier:expr;
        $($constant:ident = $name:literal, $unit:ident in $scope:ident $(by $seen_by:ident)?: $what:literal;)*
    ) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "it only numbers the constants")]
        enum Slot { $($constant,)* }

        $(
            #[doc = concat!("The measure `", $name, "`: ", $what, ".")]
            pub const $constant: $crate::accountant::claims::measure::Measure = &$crate::accountant::claims::measure::MeasureInfo {
                name: $name,
                what: $what,
                unit: $crate::accountant::claims::measure::Unit::$unit,
                scope: $crate::accountant::claims::measure::Scope::$scope,
                seen_by: $crate::accountant::claims::measure::measures!(@seen_by $($seen_by)?),
                slot: $crate::accountant::claims::measure::slot_after($earlier) + Slot::$constant as usize,
            };
        )*

        /// The measures that this file declares.
        pub const MEASURES: &[$crate::accountant::claims::measure::Measure] = &[$($constant,)*];
    };
    (@seen_by) => { $crate::accountant::claims::measure::SeenBy::Accountant };
    (@seen_by $seen_by:ident) => { $crate::accountant::claims::measure::SeenBy::$seen_by };
}
pub(crate) use measures;
