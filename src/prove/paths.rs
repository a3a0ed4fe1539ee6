//! Longest paths and positive cycles in a directed graph with whole lengths.

use std::collections::VecDeque;

/// The two ends of an edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ends {
    /// Its tail.
    pub from: usize,
    /// Its head.
    pub to: usize,
}

/// A directed graph. A path or a cycle is a list of indices of its edges.
#[derive(Clone)]
pub struct Digraph {
    /// The number of vertices.
    pub vertices: usize,
    /// The edges, sorted by tail.
    pub edges: Vec<Ends>,
}

/// The longest paths from one vertex.
pub struct LongestPaths {
    /// By vertex, the length of the longest path to it, if there is one.
    pub lengths: Vec<Option<i128>>,
    /// By vertex, the last edge of that path.
    via: Vec<Option<usize>>,
}

impl Digraph {
    /// The longest paths from `start`, or else a cycle of positive length (Bellman and Ford).
    pub fn longest_from(&self, start: usize, edge_lengths: &[i128]) -> Result<LongestPaths, Vec<usize>> {
        let mut lengths = vec![None; self.vertices];
        let mut via = vec![None; self.vertices];
        lengths[start] = Some(0);
        loop {
            let mut has_improved = false;
            for (index, (edge, length)) in self.edges.iter().zip(edge_lengths).enumerate() {
                let through = lengths[edge.from].map(|so_far| so_far + length);
                // `None` is less than every length, so the first path to a vertex counts as an improvement.
                if through > lengths[edge.to] {
                    lengths[edge.to] = through;
                    via[edge.to] = Some(index);
                    has_improved = true;
                }
            }
            if !has_improved {
                return Ok(LongestPaths { lengths, via });
            }
            // Any cycle among the last improvements is positive, and endless improvement must make one.
            if let Some(cycle) = self.cycle_in(&via) {
                return Err(cycle);
            }
        }
    }

    /// The edges of the longest path from the start to a vertex.
    pub fn path(&self, longest: &LongestPaths, start: usize, end: usize) -> Vec<usize> {
        self.trail(&longest.via, start, end)
    }

    /// The edges that `via` gives from one vertex to another, of which there is at least one.
    fn trail(&self, via: &[Option<usize>], from: usize, to: usize) -> Vec<usize> {
        let mut edges = Vec::new();
        let mut vertex = to;
        while let Some(edge) = via[vertex] {
            edges.push(edge);
            vertex = self.edges[edge].from;
            if vertex == from {
                break;
            }
        }
        edges.reverse();
        edges
    }

    /// Follows `via` back from each vertex in turn. A walk that meets itself has found a cycle.
    fn cycle_in(&self, via: &[Option<usize>]) -> Option<Vec<usize>> {
        let mut reached_from = vec![None; via.len()];
        for start in 0..via.len() {
            let mut vertex = start;
            while let (None, Some(edge)) = (reached_from[vertex], via[vertex]) {
                reached_from[vertex] = Some(start);
                vertex = self.edges[edge].from;
            }
            if reached_from[vertex] == Some(start) {
                return Some(self.trail(via, vertex, vertex));
            }
        }
        None
    }

    /// A path with the fewest edges from one vertex to another, by breadth-first search.
    pub fn shortest(&self, from: usize, to: usize) -> Vec<usize> {
        let mut via = vec![None; self.vertices];
        let mut queue = VecDeque::from([from]);
        while let Some(vertex) = queue.pop_front() {
            let first = self.edges.partition_point(|edge| edge.from < vertex);
            for (index, edge) in
                self.edges.iter().enumerate().skip(first).take_while(|(_, edge)| edge.from == vertex)
            {
                if via[edge.to].is_none() {
                    via[edge.to] = Some(index);
                    queue.push_back(edge.to);
                }
            }
        }
        self.trail(&via, from, to)
    }
}
