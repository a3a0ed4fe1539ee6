//! Telling the formats apart, and reading any of them as operations.

use super::graph::{Graph, Search};
use super::input::{Input, Lines, MAX_LINE, words};
use super::loose::Columns;
use super::{Take, dimacs5, lst, text};
use crate::error::{Error, Result, quoted};

/// A format that carries operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    /// A text trace
    #[cfg_attr(feature = "cli", value(alias = "text"))]
    Trace,
    /// A DIMACS shortest-path graph, standing for Dijkstra's algorithm on it
    #[cfg_attr(feature = "cli", value(alias = "graph"))]
    Gr,
    /// A text trace of the 5th DIMACS Challenge
    #[cfg_attr(feature = "cli", value(alias = "dimacs-5"))]
    Dimacs5,
    /// A binary trace of Larkin, Sen and Tarjan
    Lst,
}

impl Format {
    /// Adds to a reader's error which format it took the file for.
    pub(super) fn assumed(self, error: Error) -> Error {
        error.noting(match self {
            Self::Trace => "the file was read as a text trace (see --format)",
            Self::Gr => "the file was read as a DIMACS .gr graph (see --format)",
            Self::Dimacs5 => "the file was read as a DIMACS-5 trace (see --format)",
            Self::Lst => "the file was read as an LST binary trace (see --format)",
        })
    }

    /// Runs a reader of this format, and names the format in its errors, but not in those of `take`.
    fn run(self, take: Take<'_>, reader: impl FnOnce(Take<'_>) -> Result<()>) -> Result<()> {
        let mut is_refused = false;
        let result = reader(&mut |line, op| take(line, op).inspect_err(|_| is_refused = true));
        result.map_err(|error| if is_refused { error } else { self.assumed(error) })
    }
}

/// How files start that are often passed by mistake, and what they are.
const FOREIGN: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a zip archive or a workbook: unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document: save the sheet as CSV"),
    (b"BZh9", "bzip2 data: unpack it first"),
    (b"\xfd7zXZ", "xz data: unpack it first"),
    (b"\x28\xb5\x2f\xfd", "zstd data: unpack it first"),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff\xe0", "a JPEG image"),
    (b"\x7fELF", "a program"),
];

/// Choices that override what a file's content says.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    /// The format; by default it is told from the content.
    pub format: Option<Format>,
    /// Where Dijkstra's algorithm starts; by default the graph's `n` line, or node 1.
    pub source: Option<u32>,
}

/// The format that the first line with content belongs to.
fn detect(lines: &mut Lines<'_>) -> Result<Format> {
    // In a graph every line that starts with `c` is a comment, so such a line settles nothing.
    let mut has_com_line = false;
    // The first of them that only a graph could have, as the error that it is in any other format.
    let mut graph_comment = None;
    let format = loop {
        if !lines.advance().map_err(|error| error.noting("it is no LST binary trace"))? {
            break if graph_comment.is_some() && !has_com_line { Format::Gr } else { Format::Dimacs5 };
        }
        let ([word], _) = words(lines.text());
        let format = match word.to_ascii_lowercase().as_str() {
            "" => continue,
            comment if comment.starts_with('#') => continue,
            "com" => {
                has_com_line = true;
                continue;
            }
            "p" | "a" | "n" | "t" => Format::Gr,
            command if dimacs5::COMMANDS.contains(&command) => Format::Dimacs5,
            comment if comment.starts_with('c') && Columns::of(lines.text()).is_none() => {
                let stray = "only a graph has such comments; start a title or a note with `#`";
                graph_comment
                    .get_or_insert_with(|| lines.locate(Error::new(format!("{}: {stray}", quoted(word)))));
                continue;
            }
            _ if has_com_line => Format::Dimacs5,
            _ => Format::Trace,
        };
        // The input may be a pipe, so the reader of the format gets this line again without a rewind.
        lines.step_back();
        break format;
    };
    match graph_comment {
        Some(error) if format != Format::Gr => Err(format.assumed(error)),
        _ => Ok(format),
    }
}

/// Streams a file's operations to `take`, each with its line. Those of a graph are numbered from 1.
pub fn read(input: Input<'_>, options: ReadOptions, take: Take<'_>) -> Result<()> {
    if options.format.map_or(input.is_binary(), |format| format == Format::Lst) {
        return Format::Lst.run(take, |take| lst::read(input, take));
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(start, _)| input.starts_with(start)) {
        let message = format!("this binary file is neither a text trace nor an LST trace, but {what}");
        return Err(Error::new(message).in_file(&input.name));
    }
    let mut lines = input.into_lines(MAX_LINE);
    match options.format.map_or_else(|| detect(&mut lines), Ok)? {
        Format::Dimacs5 => Format::Dimacs5.run(take, |take| dimacs5::read(&mut lines, take)),
        Format::Trace | Format::Lst => text::read(&mut lines, take),
        Format::Gr => {
            let graph = Graph::read(&mut lines).map_err(|error| Format::Gr.assumed(error))?;
            let mut count = 0;
            let mut sink = |op| {
                count += 1;
                take(count, op)
            };
            let source = options.source.or(graph.source).unwrap_or(1);
            graph.search(Search::Dijkstra, source, &mut sink).map_err(|error| error.in_file(&lines.name))
        }
    }
}
