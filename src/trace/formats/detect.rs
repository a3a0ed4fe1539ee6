//! Telling the formats apart, and reading any of them as operations.

use super::cells::is_blank_row;
use super::graph::{GraphReach, GraphSearch};
use super::sheet::Columns;
use super::{dimacs5, edges, gr, lst, matrix, refusal, text};
use crate::error::{Error, Result, printable, quoted};
use crate::trace::Take;
use crate::trace::input::{Input, Lines, MAX_LINE, words};

/// How many further lines are looked at when the first does not show the format.
const SAMPLE: usize = 40;

/// A format that carries operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    /// A text trace, plain or as CSV
    #[cfg_attr(feature = "cli", value(alias = "text", alias = "csv"))]
    Trace,
    /// A DIMACS shortest-path graph, standing for Dijkstra's algorithm on it
    #[cfg_attr(feature = "cli", value(alias = "graph"))]
    Gr,
    /// A graph as an edge list, with FROM TO or FROM TO WEIGHT on each line
    #[cfg_attr(feature = "cli", value(alias = "edge-list"))]
    Edges,
    /// A graph as a Matrix Market file in coordinate form
    #[cfg_attr(feature = "cli", value(alias = "matrix-market"))]
    Mtx,
    /// A text trace of the 5th DIMACS Challenge
    #[cfg_attr(feature = "cli", value(alias = "dimacs-5"))]
    Dimacs5,
    /// A binary trace of Larkin, Sen and Tarjan
    Lst,
}

impl Format {
    /// Adds to a reader's error which format it took the file for.
    fn assumed(self, error: Error) -> Error {
        error.noting(match self {
            Self::Trace => "the file was read as a text trace (see --format)",
            Self::Gr => "the file was read as a DIMACS .gr graph (see --format)",
            Self::Edges => "the file was read as an edge list (see --format)",
            Self::Mtx => "the file was read as a Matrix Market file (see --format)",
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
const FOREIGN: [(&[u8], &str); 10] = [
    (b"PK\x03\x04", "a zip archive or a workbook: unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document: save the sheet as CSV"),
    (b"\x1f\x9d", "the output of `compress`: pipe it through `zcat`"),
    (b"BZh9", "bzip2 data: unpack it first"),
    (b"\xfd7zXZ", "xz data: unpack it first"),
    (b"\x28\xb5\x2f\xfd", "zstd data: unpack it first"),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff\xe0", "a JPEG image"),
    (b"\x7fELF", "a program"),
];

/// Where a tar archive says that it is one, and how.
const TAR_MARK: (usize, &[u8]) = (257, b"ustar");

/// Choices that override what a file's content says.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    /// The format; by default it is told from the content.
    pub format: Option<Format>,
    /// Where Dijkstra's algorithm starts; by default the graph's `n` line, or its lowest node.
    pub source: Option<u32>,
}

/// The current line and some that follow it, without comments and empty rows.
fn sample(lines: &mut Lines<'_>) -> Vec<String> {
    let first = lines.text().to_owned();
    let following = lines.peek(SAMPLE).filter(|line| !edges::is_skipped(line)).map(str::to_owned);
    [first].into_iter().chain(following).collect()
}

/// Whether these lines are rows such as `Cork,Oslo,4`, the first of which only looks like a comment.
fn is_named_edge_list(sample: &[String]) -> bool {
    let is_comment = |line: &String| line.trim_start().starts_with(['c', 'C']);
    !sample.iter().all(is_comment) && refusal::has_named_arcs(sample)
}

/// The format of a file whose current line starts with no word of a DIMACS format.
fn detect_unmarked(lines: &mut Lines<'_>) -> Result<Format> {
    if text::is_trace_line(lines.text()) {
        return Ok(Format::Trace);
    }
    let sample = sample(lines);
    // The reader of traces says best what is wrong with a line above a trace.
    if sample.iter().any(|line| text::is_trace_line(line)) {
        return Ok(Format::Trace);
    }
    if edges::starts(&sample) && !sample[0].contains('\u{1b}') {
        return Ok(Format::Edges);
    }
    let has_named_nodes = sample.len() > 1 && edges::names_both_ends(&sample[0]);
    Err(lines.locate(if has_named_nodes { refusal::of_named_nodes() } else { refusal::explain(&sample) }))
}

/// The format that the first line with content belongs to. Notes if a comment above it calls a graph undirected.
fn detect(lines: &mut Lines<'_>, is_undirected: &mut bool) -> Result<Format> {
    let mut has_com_line = false;
    // In a `.gr` file every line that starts with `c` is a comment, so such a line settles nothing.
    // This is the first of them, as the error that it is in any other format.
    let mut c_comment = None;
    // The same for `%`, which starts a comment in edge lists and Matrix Market files.
    let mut percent_comment = None;
    let format = loop {
        if !lines.advance().map_err(|error| error.noting("it is no LST binary trace"))? {
            break match (&c_comment, &percent_comment) {
                (Some(_), _) if !has_com_line => Format::Gr,
                (_, Some(_)) => Format::Trace,
                _ => Format::Dimacs5,
            };
        }
        let line = lines.text();
        *is_undirected |= edges::says_undirected(line);
        let ([word, second], count) = words(line);
        let is_header = Columns::of(line).is_some();
        // Titles such as `a b weight` and `city1,city2` start as lines of a `.gr` file do.
        let may_be_titles = c_comment.is_none() && !has_com_line;
        let is_named_arc = count <= 3 && second.starts_with(char::is_alphabetic);
        let word = word.to_owned();
        let format = match word.to_ascii_lowercase().as_str() {
            _ if matrix::is_banner(line) => Format::Mtx,
            "com" => {
                has_com_line = true;
                continue;
            }
            _ if is_header && !has_com_line => Format::Trace,
            "" => continue,
            comment if comment.starts_with('#') => continue,
            comment if comment.starts_with('%') => {
                let stray = Error::new("a comment starts with `#`, not with `%`");
                percent_comment.get_or_insert_with(|| lines.locate(stray));
                continue;
            }
            // Only some formats have empty rows, but every format starts below them.
            _ if is_blank_row(line) => continue,
            command if dimacs5::COMMANDS.contains(&command) => Format::Dimacs5,
            "a" if may_be_titles && is_named_arc => detect_unmarked(lines)?,
            "p" | "a" | "n" | "t" => Format::Gr,
            comment if comment.starts_with('c') => {
                let sample = if may_be_titles { sample(lines) } else { Vec::new() };
                if !word.eq_ignore_ascii_case("c") && edges::starts(&sample) {
                    Format::Edges
                } else if is_named_edge_list(&sample) {
                    return Err(lines.locate(refusal::explain(&sample)));
                } else {
                    let stray = "only a graph has such comments; start a title or a note with `#`";
                    let stray = Error::new(format!("{}: {stray}", quoted(&word)));
                    c_comment.get_or_insert_with(|| lines.locate(stray));
                    continue;
                }
            }
            _ if has_com_line => Format::Dimacs5,
            _ => detect_unmarked(lines)?,
        };
        // The input may be a pipe, so the reader of the format gets this line again without a rewind.
        lines.step_back();
        break format;
    };
    let stray = match format {
        Format::Gr => percent_comment,
        Format::Edges | Format::Mtx => c_comment,
        _ => c_comment.or(percent_comment),
    };
    stray.map_or(Ok(format), |error| Err(format.assumed(error)))
}

/// Streams a file's operations to `take`, each with its line. Those of a graph are numbered from 1.
pub fn read(input: Input<'_>, options: ReadOptions, take: Take<'_>) -> Result<()> {
    read_with_reach(input, options, take).map(drop)
}

/// Streams a file's operations as [`read`] does. If it is a graph, returns how much of it the search has reached.
pub fn read_with_reach(input: Input<'_>, options: ReadOptions, take: Take<'_>) -> Result<Option<GraphReach>> {
    // A tar archive starts with a name and zeros, as an LST trace can.
    let is_tar = input.has_bytes_at(TAR_MARK.0, TAR_MARK.1) && input.has_bytes_at(99, &[0]);
    if options.format.map_or(input.is_binary() && !is_tar, |format| format == Format::Lst) {
        return Format::Lst.run(take, |take| lst::read(input, take)).map(|()| None);
    }
    let foreign = FOREIGN.iter().find(|(start, _)| input.has_bytes_at(0, start)).map(|&(_, what)| what);
    if let Some(what) = foreign.or(is_tar.then_some("a tar archive: unpack it first")) {
        let message = format!("this binary file is neither a text trace nor an LST trace, but {what}");
        return Err(Error::new(message).in_file(&input.name));
    }
    let mut lines = input.into_lines(MAX_LINE);
    let mut is_undirected = false;
    let format = options.format.map_or_else(|| detect(&mut lines, &mut is_undirected), Ok)?;
    let graph = match format {
        Format::Dimacs5 => return format.run(take, |take| dimacs5::read(&mut lines, take)).map(|()| None),
        Format::Trace | Format::Lst => {
            return format.run(take, |take| text::read(&mut lines, take)).map(|()| None);
        }
        Format::Gr => gr::read(&mut lines),
        Format::Edges => edges::read(&mut lines, is_undirected),
        Format::Mtx => matrix::read(&mut lines),
    };
    let graph = graph.map_err(|error| format.assumed(error.in_file(&lines.name)))?;
    let mut count = 0;
    let mut sink = |op| {
        count += 1;
        take(count, op)
    };
    let source = options.source.or(graph.source).unwrap_or(1);
    let reach =
        graph.search(GraphSearch::Dijkstra, source, &mut sink).map_err(|error| error.in_file(&lines.name))?;
    if reach.is_small() {
        tracing::warn!("{}: {reach}; choose another start with --source", printable(&lines.name));
    }
    Ok(Some(reach))
}
