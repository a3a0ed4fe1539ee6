//! What rpcheck needs to know about the heap: its operations, its cost and its potential.

pub mod heap;

pub use heap::PairingHeap;
pub use rpcheck::harness::{Move, Options, Queue, Suite};

impl Queue for PairingHeap {
    fn insert(&mut self, item: usize, key: i64) {
        self.push(item, key);
    }
    fn find_min(&mut self) -> Option<usize> {
        self.root
    }
    fn delete_min(&mut self) -> Option<usize> {
        self.pop()
    }
    fn decrease_key(&mut self, item: usize, key: i64) {
        self.lower(item, key);
    }
    fn meld(&mut self, other: Self) -> Option<Self> {
        self.append(other);
        None
    }

    /// The cost of an operation is its number of links.
    fn take_cost(&mut self) -> Option<f64> {
        Some(std::mem::take(&mut self.links).into())
    }

    /// The sum of lg(size) over all nodes. A node's size counts its own subtree and those of its older siblings.
    fn potential(&self) -> Option<f64> {
        let mut top_down = Vec::from_iter(self.root);
        for place in 0..self.nodes.len() {
            top_down.extend(&self.nodes[&top_down[place]].children);
        }
        let mut subtree_sizes = std::collections::BTreeMap::new();
        let mut potential = 0.0;
        for &item in top_down.iter().rev() {
            let mut size = 0.0_f64;
            for child in &self.nodes[&item].children {
                size += subtree_sizes[child];
                potential += size.log2();
            }
            subtree_sizes.insert(item, size + 1.0);
        }
        Some(potential + self.root.map_or(0.0, |root| subtree_sizes[&root].log2()))
    }
}

/// The options of a test that holds the heap to `bounds.toml`.
pub fn options() -> Options {
    let bounds = rpcheck::Analysis::from_toml(include_str!("../bounds.toml"));
    Options::default().analysis(&bounds.expect("bounds.toml is a valid analysis"))
}
