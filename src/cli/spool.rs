//! A trace kept in a temporary file, so that one from a pipe can be read twice in little memory.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Seek, Write};

use crate::error::Result;
use crate::trace::Take;
use crate::trace::formats::{ReadOptions, text};
use crate::trace::input::Input;

/// The operations of a trace, each after its line's number.
pub struct Spool {
    file: File,
    /// What errors call the original.
    name: String,
}

impl Spool {
    /// An empty one.
    pub fn new() -> Result<Self> {
        Ok(Self { file: tempfile::tempfile()?, name: String::new() })
    }

    /// Reads a file of any format, and keeps each operation as it gives it to `take`.
    pub fn record(&mut self, input: Input<'_>, options: ReadOptions, take: Take<'_>) -> Result<()> {
        self.name = input.name.clone();
        let mut out = BufWriter::new(&self.file);
        crate::trace::formats::read(input, options, &mut |line, op| {
            writeln!(out, "{line} {op}")?;
            take(line, op)
        })?;
        Ok(out.flush()?)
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
