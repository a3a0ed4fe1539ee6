//! The nodes of a forest with all that a picture shows of them, kept up from phase to phase.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

use serde::Serialize;

use crate::accountant::analysis::Analysis;
use crate::accountant::node_tags::{NodeTags, Tags};
use crate::accountant::phases::{Phase, PhaseNode};
use crate::check::auditor::snapshot::Snapshot;
use crate::check::auditor::tournament::representations::Representation;
use crate::check::replay::machine::Machine;
use crate::error::printable;
use crate::heap::arena::{Id, NIL};
use crate::heap::variants::Heap;
use crate::trace::{Key, Name};
use crate::words::rounded;

/// The most characters of a name that a picture shows.
const LONGEST_LABEL: usize = 60;
/// A subtree's nodes are counted up to here, so that a change deep in a tree need not be carried to its root.
pub const COUNTED: usize = 1000;

/// How a node is painted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Paint {
    /// Its analysis has no word for it.
    #[default]
    Grey,
    /// It has a label, and is not costly.
    Green,
    /// Its label names this colour.
    Yellow,
    /// It has a label, and its analysis pays extra for it.
    Red,
}

impl Paint {
    /// The paint of a node with this label: see [`NodeTags`].
    pub fn of(label: &str, is_costly: bool) -> Self {
        match label {
            "" => Self::Grey,
            _ if is_costly => Self::Red,
            "yellow" => Self::Yellow,
            _ => Self::Green,
        }
    }
}

/// What is written on a node. Its text has no control characters.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Card {
    /// The item's name; empty in an empty node.
    pub item: String,
    /// Its key, as text, as a page could round a number.
    pub key: String,
    /// Its rank.
    pub rank: i64,
    /// Its heap's word for it: see [`NodeTags::label`].
    pub class: &'static str,
    /// How it is painted.
    pub paint: Paint,
    /// Whether it is fresh.
    pub fresh: bool,
    /// Its potential, where it has one.
    pub potential: Option<f64>,
    /// Its potential exactly, in units, so that changes add up without rounding.
    #[serde(skip)]
    pub units: i64,
}

/// Text for a picture: printable, and cut if it is very long.
pub fn label(text: &str) -> String {
    match text.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => printable(&format!("{}…", &text[..end])),
        None => printable(text),
    }
}

impl Card {
    /// A card with no tags.
    pub fn plain(item: &str, key: Key, rank: i64) -> Self {
        Self { item: label(item), key: key.to_string(), rank, ..Self::default() }
    }

    fn tagged(self, node: NodeTags) -> Self {
        let Tags { rank, fresh, potential, .. } = node.tags;
        Self {
            rank: rank.into(),
            class: node.label,
            paint: Paint::of(node.label, node.is_costly),
            fresh,
            potential: Some(rounded(potential)),
            units: node.units,
            ..self
        }
    }
}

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
    pieces: Vec<Option<BoardNode>>,
    /// How many nodes there are.
    count: usize,
    /// The roots with their ranks, in the order in which a picture takes them.
    roots: BTreeSet<(Reverse<i64>, Id)>,
    /// How its trees are drawn: half-ordered or heap-ordered.
    pub representation: Representation,
}

impl Index<Id> for Board {
    type Output = BoardNode;

    fn index(&self, id: Id) -> &BoardNode {
        self.get(id).expect("links lead only to nodes on the board")
    }
}

impl Board {
    fn piece_of(machine: &Machine, id: Id) -> BoardNode {
        let slot = machine.slot_at(id);
        let item = machine.model.item(slot);
        let links = machine.pool.engine.forest.arena[id];
        // A root uses that link for the list of roots.
        let unordered_child = if links.parent == NIL { NIL } else { links.unord };
        BoardNode {
            card: Card::plain(&item.name, item.key, 0).tagged(machine.accountant().tags_of(id)),
            heap: machine.model.heap_name(machine.model.heap_of(slot)).clone(),
            children: [links.ord, unordered_child],
            parent: links.parent,
            size: 1,
        }
    }

    fn with(pieces: impl Iterator<Item = (Id, BoardNode)>, analysis: &Analysis) -> Self {
        let mut board = Self { representation: representations(analysis.heap())[0], ..Self::default() };
        for (id, piece) in pieces {
            *board.get_or_add(id) = piece;
        }
        let roots = board.pieces().filter(|(_, piece)| piece.parent == NIL);
        board.roots = roots.map(|(id, piece)| (Reverse(piece.card.rank), id)).collect();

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
        self.pieces.get(id as usize)?.as_ref()
    }

    fn get_or_add(&mut self, id: Id) -> &mut BoardNode {
        let index = id as usize;
        if index >= self.pieces.len() {
            self.pieces.resize(index + 1, None);
        }
        self.count += usize::from(self.pieces[index].is_none());
        self.pieces[index].get_or_insert_default()
    }

    fn pieces(&self) -> impl Iterator<Item = (Id, &BoardNode)> {
        (0..).zip(&self.pieces).filter_map(|(id, piece)| Some((id, piece.as_ref()?)))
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
        while let Some(piece) = self.get(id) {
            let size = self.size_from_children(id);
            if size == piece.size {
                break;
            }
            let piece = self.get_or_add(id);
            piece.size = size;
            id = piece.parent;
        }
    }

    /// A running heap as it is now.
    pub fn of_machine(machine: &Machine) -> Self {
        Self::with(
            machine.pool.engine.forest.arena.live().map(|id| (id, Self::piece_of(machine, id))),
            machine.accountant().analysis(),
        )
    }

    /// A snapshot, with the auditor's tags. Node `x` gets the id `x + 1`.
    pub fn of_forest(forest: &Snapshot, analysis: &Analysis) -> Self {
        let id = |x: Option<usize>| x.map_or(NIL, |x| x as Id + 1);
        let piece = |x: usize| {
            let node = &forest.nodes[x];
            let tags = analysis.heap().auditor().tags(forest, x, analysis.potential());
            let mut card = Card::plain(&node.item, node.key, 0).tagged(tags);
            // A rank that the snapshot states may be the very fault, so it is the one to show.
            card.rank = node.rank.map_or(card.rank, i64::from);
            // So may a root's mark, which has no weight until the root is linked.
            if node.marked == Some(true) && matches!(analysis.heap(), Heap::Fibonacci(_)) {
                card.class = "marked";
            }
            BoardNode {
                card,
                heap: node.heap.clone(),
                children: [id(forest.ord[x]), id(forest.unord[x])],
                parent: id(forest.parent[x]),
                size: 1,
            }
        };
        Self::with(forest.live().map(|x| (id(Some(x)), piece(x))), analysis)
    }

    /// Takes a node's item, key and heap from the machine, adding the node if it is new.
    pub fn refresh(&mut self, machine: &Machine, id: Id) {
        let now = Self::piece_of(machine, id);
        let piece = self.get_or_add(id);
        piece.card.item = now.card.item;
        piece.card.key = now.card.key;
        piece.heap = now.heap;
    }

    /// Moves every node of one heap to another, as a meld does.
    pub fn rename_heap(&mut self, from: &Name, to: &Name) {
        for piece in self.pieces.iter_mut().flatten().filter(|piece| piece.heap == *from) {
            piece.heap = to.clone();
        }
    }

    /// What a node shows, if it is on the board.
    pub fn card(&self, id: Id) -> Option<&Card> {
        self.get(id).map(|piece| &piece.card)
    }

    /// Takes a root off.
    pub fn remove(&mut self, id: Id) {
        if let Some(piece) = self.pieces.get_mut(id as usize).and_then(Option::take) {
            self.count -= 1;
            self.roots.remove(&(Reverse(piece.card.rank), id));
        }
    }

    /// Makes the changes of a phase.
    pub fn advance(&mut self, phase: &Phase) {
        for &PhaseNode { node, tags, children, parent } in &phase.nodes {
            let piece = self.get_or_add(node);
            let old_rank = piece.card.rank;
            piece.card = std::mem::take(&mut piece.card).tagged(tags);
            piece.children = children;
            piece.parent = parent;
            let new_rank = piece.card.rank;
            self.roots.remove(&(Reverse(old_rank), node));
            if parent == NIL {
                self.roots.insert((Reverse(new_rank), node));
            }
            for child in children {
                if let Some(Some(piece)) = self.pieces.get_mut(child as usize) {
                    piece.parent = node;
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
        fn look<'a>(board: &'a Board, piece: &'a BoardNode) -> (&'a Card, [Option<&'a String>; 2]) {
            (&piece.card, piece.children.map(|child| board.get(child).map(|piece| &piece.card.item)))
        }
        let theirs =
            BTreeMap::from_iter(other.pieces().map(|(_, piece)| (&piece.card.item, look(other, piece))));
        let differs = |piece: &BoardNode| theirs.get(&piece.card.item) != Some(&look(self, piece));
        self.pieces().filter(|(_, piece)| differs(piece)).map(|(id, _)| id).collect()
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
