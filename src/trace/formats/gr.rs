//! Graphs in the `.gr` format of the 9th DIMACS Implementation Challenge.

use super::graph::{Arcs, Graph};
use super::numbers::{number, weight};
use crate::error::{Result, bail, printable, quoted};
use crate::trace::input::{Lines, words};

/// What the `p` line of a graph file states.
#[derive(Clone, Copy)]
struct GrHeader {
    nodes: u32,
    arcs: u64,
    /// Where it stands in the file.
    line: u64,
}

/// Reads a `.gr` file.
pub fn read(lines: &mut Lines<'_>) -> Result<Graph> {
    let mut arcs = Arcs::default();
    // The line and the node of the last `n` line, and of the one before it.
    let mut source = None;
    let mut overruled = None;
    let mut header: Option<GrHeader> = None;
    lines.for_each(|line, text| {
        let ([kind, a, b, c], count) = words(text.split('#').next().unwrap_or(text));
        let node = |word| match (number("node", word)?, header) {
            (node, Some(GrHeader { nodes, .. })) if node > nodes => {
                bail!("node {node} is beyond the {nodes} of the `p` line")
            }
            (node, _) => Ok(node),
        };
        match (kind, count) {
            ("a" | "A", 4) => arcs.add(node(a)?, node(b)?, weight(c)?)?,
            ("" | "t" | "T", _) => {}
            _ if kind.starts_with(['c', 'C']) => {}
            ("n" | "N", 2) => overruled = source.replace((line, node(a)?)),
            ("p" | "P", _) if header.is_some() => bail!("a second `p` line"),
            ("p" | "P", 4) if a.eq_ignore_ascii_case("sp") => {
                header =
                    Some(GrHeader { nodes: number("node count", b)?, arcs: number("arc count", c)?, line });
            }
            ("a" | "A", _) => bail!("expected `a FROM TO WEIGHT`"),
            ("n" | "N", _) => bail!("expected `n SOURCE`"),
            ("p" | "P", 2..) if a.starts_with(char::is_alphabetic) && !a.eq_ignore_ascii_case("sp") => {
                bail!(
                    "{} states another problem than shortest paths, which needs `p sp NODES ARCS` and \
                 weighted arcs `a FROM TO WEIGHT`",
                    quoted(&format!("p {a}"))
                )
            }
            ("p" | "P", _) => bail!("expected `p sp NODES ARCS`"),
            _ => bail!("a graph's lines start with `a`, `c`, `n`, `p` or `t`, not {}", quoted(kind)),
        }
        Ok(())
    })?;
    let name = printable(&lines.name);
    if let Some(((earlier_line, earlier), (line, node))) = overruled.zip(source) {
        tracing::warn!(
            "{name}:{line}: this `n` line gives the source {node}, and the one on line {earlier_line} \
             gives {earlier}; the last one counts"
        );
    }
    let found = arcs.count();
    let mut graph = arcs.into_graph();
    graph.source = source.map(|(_, node)| node);
    if let Some(GrHeader { nodes, arcs: stated, line }) = header {
        graph.nodes = graph.nodes.max(nodes);
        if stated != found {
            tracing::warn!("{name}:{line}: the `p` line gives {stated} arcs, but the file has {found}");
        }
    }
    Ok(graph)
}
