//! Telling the formats apart, and reading any of them as operations.

use super::graph::{Graph, Search};
use super::input::{Input, Lines, MAX_LINE, words};
use super::{Take, dimacs5, lst, text};
use crate::error::Result;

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
    while lines.advance()? {
        let ([word], _) = words(lines.text());
        let format = match word.to_ascii_lowercase().as_str() {
            "" => continue,
            comment if comment.starts_with('#') => continue,
            "c" | "p" | "a" | "n" => Format::Gr,
            command if dimacs5::COMMANDS.contains(&command) => Format::Dimacs5,
            _ => Format::Trace,
        };
        // The input may be a pipe, so the reader of the format gets this line again without a rewind.
        lines.step_back();
        return Ok(format);
    }
    Ok(Format::Trace)
}

/// Streams a file's operations to `take`, each with its line. Those of a graph are numbered from 1.
pub fn read(input: Input<'_>, options: ReadOptions, take: Take<'_>) -> Result<()> {
    if options.format.map_or(input.is_binary(), |format| format == Format::Lst) {
        return lst::read(input, take);
    }
    let mut lines = input.into_lines(MAX_LINE);
    match options.format.map_or_else(|| detect(&mut lines), Ok)? {
        Format::Dimacs5 => dimacs5::read(&mut lines, take),
        Format::Trace | Format::Lst => {
            lines.for_each(|line, text| text::parse_line(text)?.map_or(Ok(()), |op| take(line, op)))
        }
        Format::Gr => {
            let graph = Graph::read(&mut lines)?;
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
