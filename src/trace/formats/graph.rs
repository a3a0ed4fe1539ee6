//! Weighted graphs, and the traces of Dijkstra's and Prim's algorithms on them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use super::numbers::Weight;
use crate::error::{Result, bail};
use crate::trace::{Key, MAIN, Op, Sink, numbered};
use crate::words::{count, counted};

/// The most arcs that a graph may have. The USA road graph has 58 million.
const MAX_ARCS: usize = 500_000_000;

/// A directed arc: its tail, its head and its weight.
pub type Arc = (u32, u32, u64);

/// What the 64 bits of a graph's weights and distances hold.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Lengths {
    /// Whole numbers.
    #[default]
    Whole,
    /// The bits of doubles. None is negative, so they sort as the doubles do.
    Doubles,
}

impl Lengths {
    /// The sum, if it fits.
    fn add(self, one: u64, other: u64) -> Option<u64> {
        match self {
            Self::Whole => one.checked_add(other),
            Self::Doubles => {
                let sum = f64::from_bits(one) + f64::from_bits(other);
                sum.is_finite().then_some(sum.to_bits())
            }
        }
    }

    fn key(self, length: u64) -> Key {
        match self {
            Self::Whole => length.into(),
            Self::Doubles => {
                Key::from_f64(f64::from_bits(length)).expect("weights and their sums are finite")
            }
        }
    }
}

/// The arcs of a file so far. The first weight that is not whole makes doubles of them all.
#[derive(Default)]
pub(super) struct Arcs {
    list: Vec<Arc>,
    lengths: Lengths,
}

impl Arcs {
    /// The number of arcs.
    pub fn count(&self) -> u64 {
        self.list.len() as u64
    }

    /// Adds an arc.
    pub fn add(&mut self, tail: u32, head: u32, weight: Weight) -> Result<()> {
        if self.list.len() == MAX_ARCS {
            bail!("more arcs than the limit of {MAX_ARCS}");
        }
        if matches!(weight, Weight::Double(_)) && self.lengths == Lengths::Whole {
            self.lengths = Lengths::Doubles;
            self.list.iter_mut().for_each(|arc| arc.2 = (arc.2 as f64).to_bits());
        }
        let bits = match (weight, self.lengths) {
            (Weight::Whole(weight), Lengths::Whole) => weight,
            (Weight::Whole(weight), Lengths::Doubles) => (weight as f64).to_bits(),
            (Weight::Double(weight), _) => weight.to_bits(),
        };
        self.list.push((tail, head, bits));
        Ok(())
    }

    /// The graph on the nodes that the arcs name.
    pub fn into_graph(self) -> Graph {
        Graph { lengths: self.lengths, ..Graph::new(self.list) }
    }
}

/// A weighted digraph. Its memory follows its arcs, whatever its header or node numbers say.
pub struct Graph {
    /// Sorted by tail; arcs of one tail keep their order.
    arcs: Vec<Arc>,
    lengths: Lengths,
    /// The highest node number.
    pub(super) nodes: u32,
    /// Whether only the numbers that arcs name are nodes, and not all from 1 to the highest.
    pub(super) has_gaps: bool,
    /// Where a search starts, if the file says so.
    pub(super) source: Option<u32>,
}

/// What a search takes as a node's key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GraphSearch {
    /// The length of the best path to it.
    Dijkstra,
    /// The weight of the best arc to it.
    Prim,
}

/// How much of a graph a search has reached. Its trace says nothing of the rest.
#[derive(Clone, Copy)]
pub struct GraphReach {
    source: u32,
    reached: u64,
    nodes: u64,
}

impl GraphReach {
    /// Whether most nodes were not reached.
    pub fn is_small(self) -> bool {
        2 * self.reached < self.nodes
    }
}

impl std::fmt::Display for GraphReach {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { source, reached, nodes } = *self;
        write!(f, "From node {source}, the search reached {} of {}", count(reached), counted(nodes, "node"))
    }
}

/// A node that a search has reached and not yet scanned.
struct ReachedNode {
    key: u64,
    /// The number of nodes inserted before it. It breaks ties as a trace does.
    serial: u32,
}

impl Graph {
    /// A graph on the nodes that its arcs name.
    pub fn new(mut arcs: Vec<Arc>) -> Self {
        arcs.sort_by_key(|arc| arc.0);
        let nodes = arcs.iter().map(|arc| arc.0.max(arc.1)).max().unwrap_or(0);
        Self { arcs, lengths: Lengths::Whole, nodes, has_gaps: false, source: None }
    }

    /// The tail and the head of every arc.
    pub(super) fn ends(&self) -> impl Iterator<Item = u32> {
        self.arcs.iter().flat_map(|arc| [arc.0, arc.1])
    }

    /// The arcs that start at a node.
    fn arcs_out_of(&self, node: u32) -> &[Arc] {
        let from_node = &self.arcs[self.arcs.partition_point(|arc| arc.0 < node)..];
        &from_node[..from_node.iter().take_while(|arc| arc.0 == node).count()]
    }

    /// Streams the heap operations of a search. A node is inserted when first reached, under its number.
    pub fn search(&self, search: GraphSearch, source: u32, sink: Sink<'_>) -> Result<GraphReach> {
        if self.has_gaps && !self.ends().any(|node| node == source) {
            bail!("the source {source} is not a node: no arc starts or ends there");
        }
        // Nodes count from 1, unless the file itself names a node 0.
        let has_zero = || self.source == Some(0) || self.ends().any(|node| node == 0);
        if source > self.nodes || source == 0 && !has_zero() {
            bail!("the source {source} is not a node: the graph has {} nodes, numbered from 1", self.nodes);
        }
        // A scanned node stays in the map with no label, so that it is never inserted again.
        let mut reached = foldhash::HashMap::from_iter([(source, Some(ReachedNode { key: 0, serial: 0 }))]);
        let mut queue = BinaryHeap::from([Reverse((0u64, 0u32, source))]);
        sink(Op::Insert { item: numbered(source), key: 0.into(), heap: MAIN })?;
        while let Some(Reverse((distance, _, node))) = queue.pop() {
            // This queue has no key decrease: a node is pushed again, and its older entries are skipped.
            if reached.insert(node, None).flatten().is_none() {
                continue;
            }
            sink(Op::DeleteMin { heap: MAIN })?;
            for &(_, head, weight) in self.arcs_out_of(node) {
                let key = if search == GraphSearch::Prim {
                    Some(weight)
                } else {
                    self.lengths.add(distance, weight)
                };
                let item = || numbered(head);
                let serial = reached.len() as u32;
                match (reached.entry(head), key) {
                    (Entry::Vacant(_), None) => {
                        bail!("the distance to node {head} does not fit 64 bits");
                    }
                    (Entry::Vacant(entry), Some(key)) => {
                        entry.insert(Some(ReachedNode { key, serial }));
                        queue.push(Reverse((key, serial, head)));
                        sink(Op::Insert { item: item(), key: self.lengths.key(key), heap: MAIN })?;
                    }
                    (Entry::Occupied(mut entry), Some(key)) => {
                        if let Some(label) = entry.get_mut().as_mut().filter(|label| key < label.key) {
                            label.key = key;
                            queue.push(Reverse((key, label.serial, head)));
                            sink(Op::DecreaseKey { item: item(), key: self.lengths.key(key) })?;
                        }
                    }
                    // A distance that overflows cannot improve on one that fits.
                    (Entry::Occupied(_), None) => {}
                }
            }
        }
        let nodes = match self.has_gaps {
            true => {
                let missed =
                    foldhash::HashSet::from_iter(self.ends().filter(|node| !reached.contains_key(node)));
                (reached.len() + missed.len()) as u64
            }
            false => u64::from(self.nodes) + u64::from(has_zero()),
        };
        Ok(GraphReach { source, reached: reached.len() as u64, nodes })
    }
}
