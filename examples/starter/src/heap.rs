//! A two-pass pairing heap (Fredman, Sedgewick, Sleator and Tarjan, 1986). Replace it with your own heap.

use std::collections::BTreeMap;

/// The node of one item. Nodes refer to each other by their items.
pub struct Node {
    key: i64,
    parent: Option<usize>,
    /// Its children, the one that was linked first at the front.
    pub children: Vec<usize>,
}

/// One heap-ordered tree of numbered items.
#[derive(Default)]
pub struct PairingHeap {
    /// The node of each item.
    pub nodes: BTreeMap<usize, Node>,
    /// The item with the least key.
    pub root: Option<usize>,
    /// The links made since this was last set to 0.
    pub links: u32,
}

impl PairingHeap {
    fn node(&mut self, item: usize) -> &mut Node {
        self.nodes.get_mut(&item).expect("the item is in the heap")
    }

    /// Makes the root with the larger key a child of the other, and returns the other.
    fn link(&mut self, one: usize, other: usize) -> usize {
        self.links += 1;
        let (winner, loser) =
            if self.nodes[&other].key < self.nodes[&one].key { (other, one) } else { (one, other) };
        self.node(loser).parent = Some(winner);
        self.node(winner).children.push(loser);
        winner
    }

    fn add_tree(&mut self, tree: usize) {
        self.root = Some(self.root.map_or(tree, |root| self.link(root, tree)));
    }

    /// Inserts an item.
    pub fn push(&mut self, item: usize, key: i64) {
        self.nodes.insert(item, Node { key, parent: None, children: Vec::new() });
        self.add_tree(item);
    }

    /// Deletes an item of least key, and returns it.
    pub fn pop(&mut self) -> Option<usize> {
        let root = self.root.take()?;
        let children = self.nodes.remove(&root)?.children;
        for &child in &children {
            self.node(child).parent = None;
        }
        // The first pass links the children in pairs, from the newest. The second links the winners, from the oldest.
        let mut winners = Vec::new();
        for pair in children.rchunks(2) {
            winners.push(if let [one, other] = *pair { self.link(one, other) } else { pair[0] });
        }
        for winner in winners.into_iter().rev() {
            self.add_tree(winner);
        }
        Some(root)
    }

    /// Gives an item a key that is no larger than its present one.
    pub fn lower(&mut self, item: usize, key: i64) {
        self.node(item).key = key;
        if let Some(parent) = self.node(item).parent.take() {
            self.node(parent).children.retain(|&child| child != item);
            self.add_tree(item);
        }
    }

    /// Takes in the items of another heap.
    pub fn append(&mut self, mut other: Self) {
        if other.nodes.len() > self.nodes.len() {
            std::mem::swap(&mut self.nodes, &mut other.nodes);
        }
        self.nodes.extend(other.nodes);
        if let Some(tree) = other.root {
            self.add_tree(tree);
        }
    }
}
