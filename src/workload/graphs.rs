//! Searches on generated graphs.

use rand::RngExt;

use crate::error::Result;
use crate::family::generator::Request;
use crate::trace::Sink;
use crate::trace::graph::{Graph, Search};

/// Searches a ring with four more random edges per node, each edge as two arcs.
fn search(request: &Request, search: Search, sink: Sink<'_>) -> Result<()> {
    let mut random = request.random();
    let nodes = request.size.max(1) as u32;
    let mut arcs = Vec::new();
    for (from, edge) in (1..=nodes).flat_map(|from| (0..5).map(move |edge| (from, edge))) {
        // The ring connects the graph, so that the search reaches every node.
        let to = if edge == 0 { from % nodes + 1 } else { random.random_range(1..=nodes) };
        let weight = random.random_range(0..1000);
        arcs.extend([(from, to, weight), (to, from, weight)]);
    }
    Graph::new(arcs).search(search, 1, sink)
}

/// Dijkstra's algorithm.
pub fn dijkstra(request: &Request, sink: Sink<'_>) -> Result<()> {
    search(request, Search::Dijkstra, sink)
}

/// Prim's algorithm.
pub fn prim(request: &Request, sink: Sink<'_>) -> Result<()> {
    search(request, Search::Prim, sink)
}
