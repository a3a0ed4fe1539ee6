//! A binary heap and a pairing heap. Each is correct unless an operation is told to leave a link stale or to skip a step.

use super::fault::Slip;

/// A node's place in [`Store::nodes`]. 0 is no node.
pub type NodeId = usize;

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub key: i64,
    /// In the binary heap, its index.
    place: usize,
    /// In the pairing heap, its first child, its next sibling, and the node that points to it.
    child: NodeId,
    next: NodeId,
    before: NodeId,
}

/// The nodes of all heaps, so that a meld need not move them.
#[derive(Default)]
pub struct Store {
    pub nodes: Vec<Node>,
    pub comparisons: u64,
    /// The slip that the operation under way is still to make.
    pub slip: Option<Slip>,
}

impl Store {
    pub fn is_less(&mut self, node: NodeId, other: NodeId) -> bool {
        self.comparisons += 1;
        self.nodes[node].key < self.nodes[other].key
    }

    /// Whether to make this slip now. An operation makes it at its first chance, and only once.
    fn slips(&mut self, slip: Slip) -> bool {
        self.slip.take_if(|due| *due == slip).is_some()
    }
}

pub trait Structure: Default {
    fn least(&self) -> Option<NodeId>;
    /// Some node near the least one.
    fn second(&self, store: &Store) -> Option<NodeId>;
    fn add(&mut self, store: &mut Store, node: NodeId);
    /// Restores the order after a node's key has fallen.
    fn raise(&mut self, store: &mut Store, node: NodeId);
    fn remove(&mut self, store: &mut Store, node: NodeId);
    fn absorb(&mut self, store: &mut Store, other: Self);
}

#[derive(Default)]
pub struct Binary(Vec<NodeId>);

impl Binary {
    fn put(&mut self, store: &mut Store, place: usize, node: NodeId) {
        self.0[place] = node;
        if !store.slips(Slip::StaleLink) {
            store.nodes[node].place = place;
        }
    }

    /// Moves a node up or down from a place until it is in order.
    fn settle(&mut self, store: &mut Store, mut place: usize, node: NodeId) {
        if !store.slips(Slip::StepSkipped) {
            while place > 0 && store.is_less(node, self.0[(place - 1) / 2]) {
                self.put(store, place, self.0[(place - 1) / 2]);
                place = (place - 1) / 2;
            }
            while 2 * place + 1 < self.0.len() {
                let mut child = 2 * place + 1;
                child +=
                    usize::from(child + 1 < self.0.len() && store.is_less(self.0[child + 1], self.0[child]));
                if !store.is_less(self.0[child], node) {
                    break;
                }
                self.put(store, place, self.0[child]);
                place = child;
            }
        }
        self.put(store, place, node);
    }
}

impl Structure for Binary {
    fn least(&self) -> Option<NodeId> {
        self.0.first().copied()
    }

    fn second(&self, _: &Store) -> Option<NodeId> {
        self.0.get(1).copied()
    }

    fn add(&mut self, store: &mut Store, node: NodeId) {
        self.0.push(node);
        self.settle(store, self.0.len() - 1, node);
    }

    fn raise(&mut self, store: &mut Store, node: NodeId) {
        self.settle(store, store.nodes[node].place, node);
    }

    fn remove(&mut self, store: &mut Store, node: NodeId) {
        let place = if self.least() == Some(node) { 0 } else { store.nodes[node].place };
        let last = self.0.pop().unwrap();
        if place != self.0.len() {
            self.settle(store, place, last);
        }
    }

    fn absorb(&mut self, store: &mut Store, mut other: Self) {
        if other.0.len() > self.0.len() {
            std::mem::swap(self, &mut other);
        }
        other.0.into_iter().for_each(|node| self.add(store, node));
    }
}

#[derive(Default)]
pub struct Pairing(NodeId);

fn link(store: &mut Store, one: NodeId, other: NodeId) -> NodeId {
    if one == 0 || other == 0 {
        return one + other;
    }
    let other_wins = !store.slips(Slip::StepSkipped) && store.is_less(other, one);
    let (winner, loser) = if other_wins { (other, one) } else { (one, other) };
    let sibling = std::mem::replace(&mut store.nodes[winner].child, loser);
    (store.nodes[loser].next, store.nodes[loser].before) = (sibling, winner);
    if sibling != 0 && !store.slips(Slip::StaleLink) {
        store.nodes[sibling].before = loser;
    }
    winner
}

fn cut(store: &mut Store, node: NodeId) {
    let Node { next, before, .. } = store.nodes[node];
    let holder = &mut store.nodes[before];
    *(if holder.child == node { &mut holder.child } else { &mut holder.next }) = next;
    if next != 0 && !store.slips(Slip::StaleLink) {
        store.nodes[next].before = before;
    }
}

/// Links a node's children in pairs, and then the pairs from the last to the first.
fn join_children(store: &mut Store, node: NodeId) -> NodeId {
    let mut children = Vec::new();
    let mut child = store.nodes[node].child;
    while child != 0 {
        // The audit cannot end a hang in its own process, so a circle of links is a crash here.
        assert!(children.len() < store.nodes.len(), "the siblings form a circle");
        children.push(child);
        child = store.nodes[child].next;
    }
    let pairs = children.chunks(2).map(|pair| link(store, pair[0], pair.get(1).copied().unwrap_or(0)));
    Vec::from_iter(pairs).into_iter().rev().fold(0, |joined, tree| link(store, joined, tree))
}

impl Structure for Pairing {
    fn least(&self) -> Option<NodeId> {
        Some(self.0).filter(|&root| root != 0)
    }

    fn second(&self, store: &Store) -> Option<NodeId> {
        Some(store.nodes[self.least()?].child).filter(|&child| child != 0)
    }

    fn add(&mut self, store: &mut Store, node: NodeId) {
        store.nodes[node].child = 0;
        self.0 = link(store, self.0, node);
    }

    fn raise(&mut self, store: &mut Store, node: NodeId) {
        if node != self.0 {
            cut(store, node);
            self.0 = link(store, self.0, node);
        }
    }

    fn remove(&mut self, store: &mut Store, node: NodeId) {
        let rest = if node == self.0 { 0 } else { self.0 };
        if rest != 0 {
            cut(store, node);
        }
        let children = join_children(store, node);
        self.0 = link(store, rest, children);
    }

    fn absorb(&mut self, store: &mut Store, other: Self) {
        self.0 = link(store, self.0, other.0);
    }
}
