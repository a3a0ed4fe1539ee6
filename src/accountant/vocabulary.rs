//! The names that a heap offers to its analysis files.

use super::claims::measure::Measure;
use crate::error::Result;

/// Something about a node that an analysis file can test, such as whether it is a root.
#[derive(Debug)]
pub struct Field {
    /// Its name in files.
    pub name: &'static str,
    /// Reads the values that a test allows, as small numbers. False is 0 and true is 1.
    pub read: fn(&toml::Value) -> Result<Vec<u8>>,
}

/// What the analysis files about a heap can speak of.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    /// The measures that its books and its auditor take, beyond the shared ones.
    pub measures: &'static [&'static [Measure]],
    /// What a class can test of a node.
    pub fields: &'static [Field],
    /// Whether its potential takes a multiple of each node's slack, and not of its rank.
    pub counts_slack: bool,
    /// A shape's value of a field, or `None` if it has none.
    pub value_of: fn(u8, &str) -> Option<u8>,
}
