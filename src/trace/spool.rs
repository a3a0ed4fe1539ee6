//! A trace kept in a temporary file, so that one from a pipe can be read twice in little memory.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Seek, Write};

use super::input::Input;
use super::model::Model;
use super::{ReadOptions, Take, text};
use crate::error::Result;

/// The operations of a legal trace, each after its line's number.
pub struct Spool {
    file: File,
    /// What errors call the original.
    pub name: String,
}

impl Spool {
    /// Reads a file of any format.
    pub fn of(input: Input<'_>, options: ReadOptions) -> Result<Self> {
        let spool = Self { file: tempfile::tempfile()?, name: input.name.clone() };
        // The model refuses an illegal operation now, before any reader has acted on the trace.
        let mut model = Model::default();
        let mut out = BufWriter::new(&spool.file);
        super::read(input, options, &mut |line, op| {
            model.apply(&op).and_then(|_| Ok(writeln!(out, "{line} {op}")?))
        })?;
        out.into_inner().map_err(std::io::IntoInnerError::into_error)?;
        Ok(spool)
    }

    /// Gives the operations from the start.
    pub fn replay(&self, take: Take<'_>) -> Result<()> {
        (&self.file).rewind()?;
        for entry in BufReader::new(&self.file).lines() {
            let entry = entry?;
            let (line, op) =
                entry.split_once(' ').map_or((0, ""), |(line, op)| (line.parse().unwrap_or(0), op));
            text::parse_line(op)?
                .map_or(Ok(()), |op| take(line, op))
                .map_err(|error| error.on_line(line).in_file(&self.name))?;
        }
        Ok(())
    }
}
