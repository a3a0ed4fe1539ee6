//! Matrix Market files, in which the entry in row i and column j is an arc from node i to node j.

use super::graph::{Arcs, Graph};
use super::numbers::{Weight, number, weight};
use crate::error::{Error, Result, bail, printable, quoted};
use crate::trace::input::{Lines, words};

/// What the first line of the file states.
#[derive(Clone, Copy)]
struct Banner {
    has_weights: bool,
    is_symmetric: bool,
}

/// What the line after the comments states.
#[derive(Clone, Copy)]
struct Size {
    nodes: u32,
    entries: u64,
    /// Where it stands in the file.
    line: u64,
}

/// Whether a line is the one that starts a Matrix Market file.
pub fn is_banner(line: &str) -> bool {
    let ([word], _) = words(line);
    word.strip_prefix('%')
        .is_some_and(|rest| rest.trim_start_matches('%').eq_ignore_ascii_case("MatrixMarket"))
}

fn read_banner(line: &str) -> Result<Banner> {
    let lowercase = line.to_lowercase();
    let ([_, object, layout, field, symmetry], _) = words(&lowercase);
    if (object, layout) != ("matrix", "coordinate") {
        bail!("only a `matrix coordinate` lists arcs, and this is {}", quoted(&format!("{object} {layout}")));
    }
    let has_weights = match field {
        "real" | "double" | "integer" | "unsigned-integer" => true,
        "pattern" => false,
        _ => bail!("the entries of a graph are `real`, `integer` or `pattern`, not {}", quoted(field)),
    };
    let is_symmetric = match symmetry {
        "symmetric" => true,
        "general" => false,
        _ => bail!("the matrix of a graph is `general` or `symmetric`, not {}", quoted(symmetry)),
    };
    Ok(Banner { has_weights, is_symmetric })
}

fn read_size(line: u64, content: &str) -> Result<Size> {
    let ([rows, columns, entries], 3) = words(content) else { bail!("expected `ROWS COLUMNS ENTRIES`") };
    let (rows, columns): (u32, u32) = (number("row count", rows)?, number("column count", columns)?);
    if rows != columns {
        bail!("the matrix of a graph is square, but this has {rows} rows and {columns} columns");
    }
    Ok(Size { nodes: rows, entries: number("entry count", entries)?, line })
}

fn read_entry(content: &str, banner: Banner, nodes: u32, arcs: &mut Arcs) -> Result<()> {
    let node = |word| match number("node", word)? {
        node if (1..=nodes).contains(&node) => Ok(node),
        node => bail!("node {node} is not among the rows and columns, which go from 1 to {nodes}"),
    };
    let ([row, column, value], count) = words(content);
    let weight = match (banner.has_weights, count) {
        (true, 3) => weight(value)?,
        (false, 2) => Weight::Whole(1),
        (true, _) => bail!("expected `ROW COLUMN WEIGHT`"),
        (false, _) => bail!("expected `ROW COLUMN`, as the matrix is a `pattern`"),
    };
    let (tail, head) = (node(row)?, node(column)?);
    arcs.add(tail, head, weight)?;
    if banner.is_symmetric && tail != head {
        arcs.add(head, tail, weight)?;
    }
    Ok(())
}

/// Reads a Matrix Market file.
pub fn read(lines: &mut Lines<'_>) -> Result<Graph> {
    let mut arcs = Arcs::default();
    let (mut banner, mut size) = (None, None::<Size>);
    let mut found = 0;
    // A comment that would do as the size line, with its place.
    let mut size_in_comment = None;
    let read = lines.for_each(|line, text| {
        let content = text.split(['%', '#']).next().unwrap_or(text);
        match (banner, size) {
            (None, _) if is_banner(text) => banner = Some(read_banner(text)?),
            _ if content.trim().is_empty() && is_banner(text) => bail!("a second matrix starts here"),
            (_, None) if content.trim().is_empty() => {
                size_in_comment =
                    read_size(line, text.trim_start_matches(['%', '#', ' '])).ok().or(size_in_comment);
            }
            _ if content.trim().is_empty() => {}
            (None, _) => {
                bail!("expected a first line such as `%%MatrixMarket matrix coordinate real general`")
            }
            (Some(_), None) => size = Some(read_size(line, content)?),
            (Some(banner), Some(size)) => {
                read_entry(content, banner, size.nodes, &mut arcs)?;
                found += 1;
            }
        }
        Ok(())
    });
    if let Some(Size { line, .. }) =
        size_in_comment.filter(|meant| read.is_err() && size.is_none_or(|size| size.nodes < meant.nodes))
    {
        return Err(Error::new("the size line `ROWS COLUMNS ENTRIES` is a comment here; remove its `%`")
            .on_line(line));
    }
    read?;
    let Some(Size { nodes, entries, line }) = size else { bail!("there is no line `ROWS COLUMNS ENTRIES`") };
    if entries != found {
        let name = printable(&lines.name);
        tracing::warn!("{name}:{line}: this line gives {entries} entries, but the file has {found}");
    }
    let mut graph = arcs.into_graph();
    graph.nodes = nodes;
    Ok(graph)
}
