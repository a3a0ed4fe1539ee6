//! What the auditor finds.

use crate::accountant::claims::measure::Measure;

/// A value that the auditor measured. Where it is wrong, `detail` names the nodes and the likely fault.
#[derive(Clone, Debug)]
pub struct Reading {
    /// What was measured.
    pub measure: Measure,
    /// A count, or units of potential.
    pub value: i64,
    /// The first exception, in words.
    pub detail: Option<String>,
}

impl Reading {
    /// A plain value.
    pub fn of(measure: Measure, value: i64) -> Self {
        Self { measure, value, detail: None }
    }

    /// The number of exceptions to a statement, with the first in words.
    pub fn exceptions(measure: Measure, found: impl IntoIterator<Item = String>) -> Self {
        let mut found = found.into_iter();
        let detail = found.next();
        Self { measure, value: i64::from(detail.is_some()) + found.count() as i64, detail }
    }
}
