//! Results for people and for programs.

pub mod bounds;
pub mod experiment;
pub mod ledger;
pub mod overviews;
pub mod rule_map;
pub mod statements;
pub mod summary;
pub mod synthesis;
pub mod table;
pub mod trouble;

use std::io::Write;

use crate::error::{Error, Result, is_steering};
use crate::trace::input::Input;
pub use crate::words::{count, number};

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
    write_json_text(out, serde_json::to_string_pretty(&Document { format: FORMAT, body }))
}

/// Writes JSON and a line end. JSON allows some control characters as they are; a terminal should not get them.
fn write_json_text(out: &mut dyn Write, json: serde_json::Result<String>) -> Result<()> {
    let json = json.map_err(std::io::Error::from)?;
    let steers = |c: char| c > '~' && is_steering(c);
    let mut rest = json.as_str();
    while let Some((start, c)) = rest.char_indices().find(|&(_, c)| steers(c)) {
        write!(out, "{}\\u{:04x}", &rest[..start], u32::from(c))?;
        rest = &rest[start + c.len_utf8()..];
    }
    Ok(writeln!(out, "{rest}")?)
}

/// Reads a document that [`write_json`] wrote.
pub fn read_json<T: serde::de::DeserializeOwned>(input: Input<'_>) -> Result<T> {
    #[derive(serde::Deserialize)]
    struct Version {
        format: u32,
    }
    let name = input.name.clone();
    let text = input.into_text(256 << 20)?;
    let bad =
        |error: serde_json::Error| Error::new(error.to_string()).on_line(error.line() as u64).in_file(&name);
    match serde_json::from_str::<Version>(&text).map_err(bad)?.format {
        FORMAT => serde_json::from_str(&text).map_err(bad),
        other => {
            Err(Error::new(format!("format {other} is not known to this rpcheck, which reads {FORMAT}"))
                .in_file(&name))
        }
    }
}

/// Writes one row of CSV.
pub fn write_csv_row<T: AsRef<[u8]>>(out: &mut dyn Write, cells: impl IntoIterator<Item = T>) -> Result<()> {
    let mut row = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    row.write_record(cells).map_err(std::io::Error::from)?;
    row.flush()?;
    Ok(out.write_all(row.get_ref())?)
}
