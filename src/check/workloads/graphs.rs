//! Searches on generated graphs.

use rand::RngExt;

use super::generator::Request;
use crate::error::Result;
use crate::trace::Sink;
use crate::trace::formats::graph::{Graph, GraphSearch};

/// The edges that are made for each node.
const EDGES: usize = 5;
/// The most memory that a node takes. Its ten arcs take 160 bytes. The search takes up to 114 in its table
/// of nodes while that grows, and the rest is room for its queue. Sorting the arcs takes less than the search.
const BYTES_PER_NODE: usize = 360;

/// Searches a ring with four more random edges per node, each edge as two arcs.
fn search(request: &Request, search: GraphSearch, sink: Sink<'_>) -> Result<()> {
    request.require_memory(BYTES_PER_NODE)?;
    let mut random = request.random();
    let nodes = request.size.max(1) as u32;
    let mut arcs = Vec::with_capacity(2 * EDGES * nodes as usize);
    for (from, edge) in (1..=nodes).flat_map(|from| (0..EDGES).map(move |edge| (from, edge))) {
        // The ring connects the graph, so that the search reaches every node.
        let to = if edge == 0 { from % nodes + 1 } else { random.random_range(1..=nodes) };
        let weight = random.random_range(0..1000);
        arcs.extend([(from, to, weight), (to, from, weight)]);
    }
    Graph::new(arcs).search(search, 1, sink).map(drop)
}

/// Dijkstra's algorithm.
pub fn dijkstra(request: &Request, sink: Sink<'_>) -> Result<()> {
    search(request, GraphSearch::Dijkstra, sink)
}

/// Prim's algorithm.
pub fn prim(request: &Request, sink: Sink<'_>) -> Result<()> {
    search(request, GraphSearch::Prim, sink)
}
