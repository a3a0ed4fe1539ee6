//! The shape of a heap, with the order of its keys. The rank rule supplies the ranks.

use crate::heap::arena::{Arena, Id, Links, NIL, Rank};
use crate::heap::event::Listen;
use crate::heap::forest::Forest;

/// What a node can be beyond its place in a tree. Each kind of heap has at most one of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flag {
    /// It is a marked node of a Fibonacci heap.
    Marked,
    /// It has lost an unfair match in the one-tree heap.
    UnfairLoser,
    /// Its key has fallen in a heap that delays cuts, and its cut has not been made.
    CutWaits,
}

impl Flag {
    /// Puts this flag on each of these nodes.
    pub fn on(self, nodes: impl IntoIterator<Item = Id>) -> Vec<(Id, Self)> {
        nodes.into_iter().map(|node| (node, self)).collect()
    }
}

/// Half trees in the order of a root list.
///
/// Nodes are numbered from 1, children before their parents. A root's unordered child is `NIL`.
#[derive(Clone, Debug, PartialEq)]
pub struct Blueprint {
    /// By node, its ordered and its unordered child.
    pub children: Vec<[Id; 2]>,
    /// By node, a positive key. They are in half order, and the first root's is the least.
    pub keys: Vec<u32>,
    /// The roots.
    pub roots: Vec<Id>,
    /// The nodes that have a flag, in rising order.
    pub flags: Vec<(Id, Flag)>,
}

impl Default for Blueprint {
    fn default() -> Self {
        Self { children: vec![[NIL; 2]], keys: vec![0], roots: Vec::new(), flags: Vec::new() }
    }
}

impl Blueprint {
    /// The most memory that a node takes while a blueprint is made and its trace is streamed.
    pub const BYTES_PER_NODE: usize = 64;

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.children.len() - 1
    }

    /// Whether it has no nodes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The nodes, children first.
    pub fn ids(&self) -> std::ops::RangeInclusive<Id> {
        1..=self.len() as Id
    }

    /// Adds a node above two subtrees.
    pub fn node(&mut self, ord: Id, unord: Id) -> Id {
        self.children.push([ord, unord]);
        self.keys.push(0);
        self.len() as Id
    }

    /// Adds a root above a subtree, at the end of the list.
    pub fn root(&mut self, child: Id) -> Id {
        let root = self.node(child, NIL);
        self.roots.push(root);
        root
    }

    /// A node's ordered child.
    pub fn ord(&self, node: Id) -> Id {
        self.children[node as usize][0]
    }

    /// A node's flag, if it has one.
    pub fn flag_of(&self, node: Id) -> Option<Flag> {
        self.flags.binary_search_by_key(&node, |&(flagged, _)| flagged).ok().map(|index| self.flags[index].1)
    }

    /// Whether a node has this flag.
    pub fn has(&self, node: Id, flag: Flag) -> bool {
        self.flag_of(node) == Some(flag)
    }

    /// The nodes that have this flag, in rising order.
    pub fn flagged(&self, flag: Flag) -> impl Iterator<Item = Id> + '_ {
        self.flags.iter().filter(move |&&(_, own)| own == flag).map(|&(node, _)| node)
    }

    /// Puts its trees, with these ranks, in a forest that has no nodes. The roots are in no list yet.
    pub fn plant<K: Ord + From<u32>, O: Listen<K>>(&self, ranks: &[Rank], forest: &mut Forest<K, (), O>) {
        let arena = &mut forest.arena;
        for node in self.ids() {
            let [ord, unord] = self.children[node as usize];
            arena.allocate(self.keys[node as usize].into(), ());
            arena[node] = Links { ord, unord, parent: NIL, rank: ranks[node as usize] };
            arena[ord].parent = node;
            arena[unord].parent = node;
        }
        // An earlier forest in the same slots may have left marks.
        for node in 0..forest.marks.len() as Id {
            forest.set_mark(node, false);
        }
        for node in self.flagged(Flag::Marked) {
            forest.set_mark(node, true);
        }
    }

    /// The nodes that lost to one, the latest first.
    pub fn beaten_by(&self, node: Id) -> impl Iterator<Item = Id> + '_ {
        let path =
            std::iter::successors(Some(self.ord(node)), |&loser| Some(self.children[loser as usize][1]));
        path.take_while(|&loser| loser != NIL)
    }

    /// By node, the one that it lost to, or `NIL` for a root.
    pub fn lost_to(&self) -> Vec<Id> {
        let mut lost_to = vec![NIL; self.children.len()];
        for winner in self.ids() {
            for loser in self.beaten_by(winner) {
                lost_to[loser as usize] = winner;
            }
        }
        lost_to
    }

    /// Gives the nodes distinct keys in half order, the first root's least.
    #[must_use]
    pub fn with_keys(mut self) -> Self {
        let count = self.len() as u32;
        // Parents have higher numbers than their children, so keys that fall with the number are in half
        // order.
        self.keys.iter_mut().zip(0..).skip(1).for_each(|(key, id)| *key = count + 2 - id);
        if let Some(&first) = self.roots.first() {
            self.keys[first as usize] = 1;
        }
        self
    }

    /// Copies the trees under `roots`, reading each node's children, key and flag from the closures.
    /// Also returns the new number of the node `followed`, or `NIL` if it is not among them.
    pub fn copy(
        roots: &[Id],
        children: impl Fn(Id) -> [Id; 2],
        key: impl Fn(Id) -> u32,
        flag: impl Fn(Id) -> Option<Flag>,
        followed: Id,
    ) -> (Self, Id) {
        // The nodes are listed level by level; `below` has the places of their children in that list.
        let mut order = roots.to_vec();
        let mut below = Vec::new();
        while let Some(&id) = order.get(below.len()) {
            let [ord, unord] = children(id);
            // In a running heap a root's unordered link holds the root list, which is not to be followed.
            let places = [ord, if below.len() < roots.len() { NIL } else { unord }].map(|child| {
                (child != NIL).then(|| {
                    order.push(child);
                    order.len() - 1
                })
            });
            below.push(places);
        }
        // Numbering from the end of the list puts children before their parents.
        let number = |place: usize| (order.len() - place) as Id;
        let mut copy = Self { roots: (0..roots.len()).map(number).collect(), ..Self::default() };
        for (&id, places) in order.iter().zip(&below).rev() {
            copy.children.push(places.map(|place| place.map_or(NIL, number)));
            copy.keys.push(key(id));
            if let Some(flag) = flag(id) {
                copy.flags.push((copy.len() as Id, flag));
            }
        }
        (copy, order.iter().position(|&id| id == followed).map_or(NIL, number))
    }
}

/// Links planted roots into a circle, in this order. Returns the first, or `NIL`.
pub fn close_root_list<K>(roots: &[Id], arena: &mut Arena<K, ()>) -> Id {
    let first = roots.first().copied().unwrap_or(NIL);
    let mut next = first;
    for &root in roots.iter().rev() {
        arena[root].unord = std::mem::replace(&mut next, root);
    }
    first
}
