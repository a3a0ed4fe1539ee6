//! The nodes of a forest with all that a picture shows of them, kept up from phase to phase.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

use super::card::{Card, MARKED};
use crate::accountant::analysis::Analysis;
use crate::accountant::phases::{Phase, PhaseNode};
use crate::check::auditor::snapshot::Snapshot;
use crate::check::auditor::tournament::representations::Representation;
use crate::check::replay::machine::Machine;
use crate::heap::arena::{Id, NIL};
use crate::heap::variants::Heap;
use crate::trace::Name;

/// A subtree's nodes are counted up to here, so that a change deep in a tree need not be carried to its root.
pub const COUNTED: usize = 1000;

/// A node on a board.
#[derive(Clone, Debug, Default)]
pub struct BoardNode {
    /// What it shows.
    pub card: Card,
    /// Its heap.
    pub heap: Name,
    /// Its ordered and its unordered child.
    pub children: [Id; 2],
    /// Its parent.
    pub parent: Id,
    /// The number of nodes in its subtree, or [`COUNTED`] if that is less.
    pub size: usize,
}

/// A forest. Indexing it by an id gives a node that is on it.
#[derive(Clone, Debug, Default)]
pub struct Board {
    /// The nodes, each at its id.
    nodes: Vec<Option<BoardNode>>,
    /// How many nodes there are.
    count: usize,
    /// The roots with their ranks, in the order in which a picture takes them.
    roots: BTreeSet<(Reverse<i64>, Id)>,
    /// How its trees are drawn: half-ordered or heap-ordered.
    pub representation: Representation,
    /// Whether it shows the one-tree heap.
    is_one_tree: bool,
}

impl Index<Id> for Board {
    type Output = BoardNode;

    fn index(&self, id: Id) -> &BoardNode {
        self.get(id).expect("links lead only to nodes on the board")
    }
}

impl Board {
    fn node_of(machine: &Machine, id: Id) -> BoardNode {
        let slot = machine.slot_at(id);
        let item = machine.model.item(slot);
        let links = machine.pool.engine.forest.arena[id];
        let is_one_tree = *machine.accountant().analysis().heap() == Heap::OneTree;
        // A root uses that link for the list of roots.
        let unordered_child = if links.parent == NIL { NIL } else { links.unord };
        BoardNode {
            card: Card::plain(&item.name, item.key, 0).tagged(machine.accountant().tags_of(id), is_one_tree),
            heap: machine.model.heap_name(machine.model.heap_of(slot)).clone(),
            children: [links.ord, unordered_child],
            parent: links.parent,
            size: 1,
        }
    }

    fn with(nodes: impl Iterator<Item = (Id, BoardNode)>, analysis: &Analysis) -> Self {
        let mut board = Self {
            representation: representations(analysis.heap())[0],
            is_one_tree: *analysis.heap() == Heap::OneTree,
            ..Self::default()
        };
        for (id, shown) in nodes {
            *board.get_or_add(id) = shown;
        }
        let roots = board.nodes().filter(|(_, shown)| shown.parent == NIL);
        board.roots = roots.map(|(id, shown)| (Reverse(shown.card.rank), id)).collect();

        let mut top_down = Vec::from_iter(board.roots());
        // A faulty heap can have a cycle, so the walk is limited to the number of nodes.
        for index in 0..board.count {
            let Some(&id) = top_down.get(index) else { break };
            top_down.extend(board.children(id).filter(|&child| board.get(child).is_some()));
        }
        for &id in top_down.iter().rev() {
            board.get_or_add(id).size = board.size_from_children(id);
        }
        board
    }

    /// A node, if it is on the board.
    pub fn get(&self, id: Id) -> Option<&BoardNode> {
        self.nodes.get(id as usize)?.as_ref()
    }

    fn get_or_add(&mut self, id: Id) -> &mut BoardNode {
        let index = id as usize;
        if index >= self.nodes.len() {
            self.nodes.resize(index + 1, None);
        }
        self.count += usize::from(self.nodes[index].is_none());
        self.nodes[index].get_or_insert_default()
    }

    fn nodes(&self) -> impl Iterator<Item = (Id, &BoardNode)> {
        (0..).zip(&self.nodes).filter_map(|(id, shown)| Some((id, shown.as_ref()?)))
    }

    /// The number of nodes.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The roots, by falling rank.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Id> + '_ {
        self.roots.iter().map(|&(_, id)| id)
    }

    fn size_from_children(&self, id: Id) -> usize {
        let below: usize =
            self.children(id).filter_map(|child| self.get(child)).map(|child| child.size).sum();
        COUNTED.min(1 + below)
    }

    /// Corrects the size of a node whose children have changed, and then those of its ancestors.
    fn recount(&mut self, mut id: Id) {
        while let Some(shown) = self.get(id) {
            let size = self.size_from_children(id);
            if size == shown.size {
                break;
            }
            let shown = self.get_or_add(id);
            shown.size = size;
            id = shown.parent;
        }
    }

    /// A running heap as it is now.
    pub fn of_machine(machine: &Machine) -> Self {
        Self::with(
            machine.pool.engine.forest.arena.live().map(|id| (id, Self::node_of(machine, id))),
            machine.accountant().analysis(),
        )
    }

    /// A snapshot, with the auditor's tags. Node `x` gets the id `x + 1`.
    pub fn of_forest(forest: &Snapshot, analysis: &Analysis) -> Self {
        let id = |x: Option<usize>| x.map_or(NIL, |x| x as Id + 1);
        let shown = |x: usize| {
            let node = &forest.nodes[x];
            let tags = analysis.heap().auditor().tags(forest, x, analysis.potential());
            let mut card =
                Card::plain(&node.item, node.key, 0).tagged(tags, *analysis.heap() == Heap::OneTree);
            // A rank that the snapshot states may be the very fault, so it is the one to show.
            card.rank = node.rank.map_or(card.rank, i64::from);
            // So may a root's mark, which has no weight until the root is linked.
            if node.marked == Some(true) && matches!(analysis.heap(), Heap::Fibonacci(_)) {
                card.class = MARKED;
            }
            BoardNode {
                card,
                heap: node.heap.clone(),
                children: [id(forest.ord[x]), id(forest.unord[x])],
                parent: id(forest.parent[x]),
                size: 1,
            }
        };
        Self::with(forest.live().map(|x| (id(Some(x)), shown(x))), analysis)
    }

    /// Takes a node's item, key and heap from the machine, adding the node if it is new.
    pub fn refresh(&mut self, machine: &Machine, id: Id) {
        let now = Self::node_of(machine, id);
        let shown = self.get_or_add(id);
        shown.card.item = now.card.item;
        shown.card.key = now.card.key;
        shown.heap = now.heap;
    }

    /// Moves every node of one heap to another, as a meld does.
    pub fn rename_heap(&mut self, from: &Name, to: &Name) {
        for shown in self.nodes.iter_mut().flatten().filter(|shown| shown.heap == *from) {
            shown.heap = to.clone();
        }
    }

    /// What a node shows, if it is on the board.
    pub fn card(&self, id: Id) -> Option<&Card> {
        self.get(id).map(|shown| &shown.card)
    }

    /// Takes a root off.
    pub fn remove(&mut self, id: Id) {
        if let Some(shown) = self.nodes.get_mut(id as usize).and_then(Option::take) {
            self.count -= 1;
            self.roots.remove(&(Reverse(shown.card.rank), id));
        }
    }

    /// Makes the changes of a phase.
    pub fn advance(&mut self, phase: &Phase) {
        let is_one_tree = self.is_one_tree;
        for &PhaseNode { node, tags, children, parent } in &phase.nodes {
            let shown = self.get_or_add(node);
            let old_rank = shown.card.rank;
            shown.card = std::mem::take(&mut shown.card).tagged(tags, is_one_tree);
            shown.children = children;
            shown.parent = parent;
            let new_rank = shown.card.rank;
            self.roots.remove(&(Reverse(old_rank), node));
            if parent == NIL {
                self.roots.insert((Reverse(new_rank), node));
            }
            for child in children {
                if let Some(Some(shown)) = self.nodes.get_mut(child as usize) {
                    shown.parent = node;
                }
            }
        }
        // Sizes wait until all links are in place.
        phase.nodes.iter().for_each(|changed| self.recount(changed.node));
    }

    /// A node's children that exist.
    pub fn children(&self, id: Id) -> impl Iterator<Item = Id> + use<> {
        self[id].children.into_iter().filter(|&child| child != NIL)
    }

    /// A node's proper ancestors, from its parent up.
    pub fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        std::iter::successors(Some(id), |&id| Some(self[id].parent).filter(|&parent| parent != NIL)).skip(1)
    }

    /// The nodes that are new, or have another card or other children, compared with another board.
    pub fn differing_from(&self, other: &Self) -> Vec<Id> {
        // Two boards may number their nodes differently, so nodes and children are told by their items.
        fn look<'a>(board: &'a Board, shown: &'a BoardNode) -> (&'a Card, [Option<&'a String>; 2]) {
            (&shown.card, shown.children.map(|child| board.get(child).map(|shown| &shown.card.item)))
        }
        let theirs =
            BTreeMap::from_iter(other.nodes().map(|(_, shown)| (&shown.card.item, look(other, shown))));
        let differs = |shown: &BoardNode| theirs.get(&shown.card.item) != Some(&look(self, shown));
        self.nodes().filter(|(_, shown)| differs(shown)).map(|(id, _)| id).collect()
    }
}

/// The representations in which a heap's trees can be drawn. The first is the one that it is described in.
pub fn representations(heap: &Heap) -> &'static [Representation] {
    use Representation::{Full, HalfEmpty, HalfOrdered, HeapOrdered};
    match heap {
        Heap::RankPairing(_) | Heap::Tournament(_) | Heap::Binomial(_) | Heap::Simpler(_) => {
            &[HalfOrdered, HeapOrdered, HalfEmpty, Full]
        }
        // The other two show the order of a node's matches, which its path no longer does.
        Heap::OneTree => &[HalfOrdered, HeapOrdered],
        Heap::Fibonacci(_) => &[HeapOrdered],
    }
}
