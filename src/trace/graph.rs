//! DIMACS `.gr` graphs, and the traces of Dijkstra's and Prim's algorithms on them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use compact_str::ToCompactString;

use super::input::{Lines, words};
use super::key::without_grouping;
use super::{MAIN, Op, Sink};
use crate::error::{Error, Result, bail, printable, quoted};

/// The most arcs that a graph may have. The USA road graph has 58 million.
const MAX_ARCS: usize = 500_000_000;

/// A directed arc: its tail, its head and its weight.
pub type Arc = (u32, u32, u64);

/// A weighted digraph. Its memory follows its arcs, whatever its header or node numbers say.
pub struct Graph {
    /// Sorted by tail; arcs of one tail keep their order.
    arcs: Vec<Arc>,
    /// The highest node number.
    nodes: u32,
    /// The node of an `n` line.
    pub source: Option<u32>,
}

/// What a search takes as a node's key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// The length of the best path to it.
    Dijkstra,
    /// The weight of the best arc to it.
    Prim,
}

/// What the `p` line of a graph file states.
#[derive(Clone, Copy)]
struct Header {
    nodes: u32,
    arcs: u64,
    /// Where it stands in the file.
    line: u64,
}

/// A node that a search has reached and not yet scanned.
struct Label {
    key: u64,
    /// The number of nodes inserted before it. It breaks ties as a trace does.
    serial: u32,
}

/// The exact value of a decimal that is whole, such as `5.00` or `1.5e3`.
fn whole_decimal(word: &str) -> Option<u64> {
    let word = without_grouping(word).unwrap_or_else(|| word.to_owned());
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((&word, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{}{fraction}", whole.strip_prefix('+').unwrap_or(whole));
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // A double would round long numbers, so the point is moved in the digits instead.
    let significant = digits.trim_end_matches('0');
    let zeros = (digits.len() - significant.len()) as i64;
    let power = i64::from(exponent.parse::<i32>().ok()?) + zeros - fraction.len() as i64;
    if significant.is_empty() {
        return Some(0);
    }
    significant.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(power.try_into().ok()?)?)
}

/// Reads a whole number. `what` names it in an error.
fn number<T: TryFrom<u64>>(what: &str, word: &str) -> Result<T> {
    match word.parse::<u64>().ok().or_else(|| whole_decimal(word)).map(T::try_from) {
        Some(Ok(value)) => Ok(value),
        _ if word.starts_with('-') => bail!("the {what} {} is negative", quoted(word)),
        _ if word.contains(',') => {
            bail!("the {what} {} is ambiguous: its comma could mark decimals or thousands", quoted(word))
        }
        _ => bail!("the {what} {} is not a whole number below 2^{}", quoted(word), 8 * size_of::<T>()),
    }
}

impl Graph {
    /// A graph on the nodes that its arcs name.
    pub fn new(mut arcs: Vec<Arc>) -> Self {
        arcs.sort_by_key(|arc| arc.0);
        let nodes = arcs.iter().map(|arc| arc.0.max(arc.1)).max().unwrap_or(0);
        Self { arcs, nodes, source: None }
    }

    /// Reads a `.gr` file.
    pub fn read(lines: &mut Lines<'_>) -> Result<Self> {
        let mut arcs = Vec::new();
        // The line and the node of the last `n` line, and of the one before it.
        let mut source = None;
        let mut overruled = None;
        let mut header: Option<Header> = None;
        lines.for_each(|line, text| {
            let ([kind, a, b, c], count) = words(text.split('#').next().unwrap_or(text));
            let node = |word| match (number("node", word)?, header) {
                (node, Some(Header { nodes, .. })) if node > nodes => {
                    bail!("node {node} is beyond the {nodes} of the `p` line")
                }
                (node, _) => Ok(node),
            };
            match (kind, count) {
                ("a" | "A", 4) if arcs.len() == MAX_ARCS => bail!("more arcs than the limit of {MAX_ARCS}"),
                ("a" | "A", 4) => arcs.push((node(a)?, node(b)?, number("weight", c)?)),
                ("" | "t" | "T", _) => {}
                _ if kind.starts_with(['c', 'C']) => {}
                ("n" | "N", 2) => overruled = source.replace((line, node(a)?)),
                ("p" | "P", _) if header.is_some() => bail!("a second `p` line"),
                ("p" | "P", 4) if a.eq_ignore_ascii_case("sp") => {
                    header =
                        Some(Header { nodes: number("node count", b)?, arcs: number("arc count", c)?, line });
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
        let mut graph = Self { source: source.map(|(_, node)| node), ..Self::new(arcs) };
        if let Some(Header { nodes, arcs: stated, line }) = header {
            graph.nodes = graph.nodes.max(nodes);
            let found = graph.arcs.len();
            if stated != found as u64 {
                tracing::warn!("{name}:{line}: the `p` line gives {stated} arcs, but the file has {found}");
            }
        }
        Ok(graph)
    }

    /// Streams the heap operations of a search. A node is inserted when first reached, under its number.
    pub fn search(&self, search: Search, source: u32, sink: Sink<'_>) -> Result<()> {
        // Nodes count from 1, unless the file itself names a node 0.
        let has_zero = || self.source == Some(0) || self.arcs.iter().any(|arc| arc.0 == 0 || arc.1 == 0);
        if source > self.nodes || source == 0 && !has_zero() {
            bail!("the source {source} is not a node: the graph has {} nodes, numbered from 1", self.nodes);
        }
        // A scanned node stays in the map with no label, so that it is never inserted again.
        let mut reached = foldhash::HashMap::from_iter([(source, Some(Label { key: 0, serial: 0 }))]);
        let mut queue = BinaryHeap::from([Reverse((0u64, 0u32, source))]);
        sink(Op::Insert { item: source.to_compact_string(), key: 0.into(), heap: MAIN })?;
        while let Some(Reverse((distance, _, node))) = queue.pop() {
            // This queue has no key decrease: a node is pushed again, and its older entries are skipped.
            if reached.insert(node, None).flatten().is_none() {
                continue;
            }
            sink(Op::DeleteMin { heap: MAIN })?;
            let start = self.arcs.partition_point(|arc| arc.0 < node);
            for &(_, head, weight) in self.arcs[start..].iter().take_while(|arc| arc.0 == node) {
                let key = if search == Search::Prim { Some(weight) } else { distance.checked_add(weight) };
                let item = head.to_compact_string();
                let serial = reached.len() as u32;
                match (reached.entry(head), key) {
                    (Entry::Vacant(_), None) => {
                        return Err(Error::new(format!("the distance to node {head} does not fit 64 bits")));
                    }
                    (Entry::Vacant(entry), Some(key)) => {
                        entry.insert(Some(Label { key, serial }));
                        queue.push(Reverse((key, serial, head)));
                        sink(Op::Insert { item, key: key.into(), heap: MAIN })?;
                    }
                    (Entry::Occupied(mut entry), Some(key)) => {
                        if let Some(label) = entry.get_mut().as_mut().filter(|label| key < label.key) {
                            label.key = key;
                            queue.push(Reverse((key, label.serial, head)));
                            sink(Op::DecreaseKey { item, key: key.into() })?;
                        }
                    }
                    // A distance that overflows cannot improve on one that fits.
                    (Entry::Occupied(_), None) => {}
                }
            }
        }
        Ok(())
    }
}
