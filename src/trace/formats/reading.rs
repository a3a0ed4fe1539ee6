//! Reading a file of any format as operations.

use super::detect::{Detected, detect};
use super::format::Format;
use super::graph::{Graph, GraphReach, GraphSearch};
use super::{dimacs5, edges, gr, lst, matrix, text};
use crate::error::{Error, Result, printable};
use crate::trace::Take;
use crate::trace::input::{Input, MAX_LINE};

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

/// Choices that override what a file's content says.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    /// The format; by default it is told from the content.
    pub format: Option<Format>,
    /// Where Dijkstra's algorithm starts; by default the graph's `n` line, or its lowest node.
    pub source: Option<u32>,
}

fn is_tar_archive(input: &Input<'_>) -> bool {
    // A tar archive starts with a name that zeros pad to 100 bytes, and names its format at byte 257.
    input.has_bytes_at(257, b"ustar") && input.has_bytes_at(99, &[0])
}

/// Refuses a binary file that is often passed by mistake, and says what it is.
fn refuse_foreign(input: &Input<'_>) -> Result<()> {
    let foreign = FOREIGN.iter().find(|(start, _)| input.has_bytes_at(0, start)).map(|&(_, what)| what);
    let Some(what) = foreign.or(is_tar_archive(input).then_some("a tar archive: unpack it first")) else {
        return Ok(());
    };
    let message = format!("this binary file is neither a text trace nor an LST trace, but {what}");
    Err(Error::new(message).in_file(&input.name))
}

/// Streams the operations of Dijkstra's algorithm on the graph in the file `name`, numbered from 1.
fn search_graph(graph: Graph, name: &str, source: Option<u32>, take: Take<'_>) -> Result<GraphReach> {
    let mut count = 0;
    let mut sink = |op| {
        count += 1;
        take(count, op)
    };
    let source = source.or(graph.source).unwrap_or(1);
    let reach =
        graph.search(GraphSearch::Dijkstra, source, &mut sink).map_err(|error| error.in_file(name))?;
    if reach.is_small() {
        tracing::warn!("{}: {reach}; choose another start with --source", printable(name));
    }
    Ok(reach)
}

/// Streams a file's operations to `take`, each with its line. Those of a graph are numbered from 1.
pub fn read(input: Input<'_>, options: ReadOptions, take: Take<'_>) -> Result<()> {
    read_with_reach(input, options, take).map(drop)
}

/// Streams a file's operations as [`read`] does. If it is a graph, returns how much of it the search has reached.
pub fn read_with_reach(input: Input<'_>, options: ReadOptions, take: Take<'_>) -> Result<Option<GraphReach>> {
    // A tar archive starts with a name and zeros, as an LST trace can.
    let looks_like_lst = input.is_binary() && !is_tar_archive(&input);
    if options.format.map_or(looks_like_lst, |format| format == Format::Lst) {
        return Format::Lst.run(take, |take| lst::read(input, take)).map(|()| None);
    }
    refuse_foreign(&input)?;
    let mut lines = input.into_lines(MAX_LINE);
    let Detected { format, is_undirected } = match options.format {
        Some(format) => Detected { format, is_undirected: false },
        None => detect(&mut lines)?,
    };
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
    search_graph(graph, &lines.name, options.source, take).map(Some)
}
