//! Results for people and for programs.

pub mod ledger;
pub mod summary;
pub mod table;

use std::io::Write;

use crate::accountant::entry::rounded;
use crate::error::Result;

/// The version of every JSON document that is written.
pub const FORMAT: u32 = 1;

/// Writes one JSON object: the format's version, then the fields of `body`.
pub fn write_json(out: &mut dyn Write, body: &impl serde::Serialize) -> Result<()> {
    #[derive(serde::Serialize)]
    struct Document<T> {
        format: u32,
        #[serde(flatten)]
        body: T,
    }
    serde_json::to_writer_pretty(&mut *out, &Document { format: FORMAT, body })
        .map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}

/// A number with at most three decimals.
pub fn number(value: f64) -> String {
    rounded(value).to_string()
}

/// A count with its thousands set off.
pub fn count(value: u64) -> String {
    indicatif::HumanCount(value).to_string()
}
