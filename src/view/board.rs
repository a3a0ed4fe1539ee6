//! The nodes of a forest with all that a picture shows of them, kept up from phase to phase.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::accountant::phases::{Phase, PhaseNode};
use crate::analysis::Analysis;
use crate::claim::entry::rounded;
use crate::error::printable;
use crate::family::tags::{NodeTags, Tags};
use crate::forest::snapshot::Snapshot;
use crate::heap::arena::{Id, NIL};
use crate::replay::machine::Machine;
use crate::trace::{Key, Name};

/// The most characters of a name that a picture shows.
const LONGEST_LABEL: usize = 60;

/// How a node is painted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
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
    fn of(node: NodeTags) -> Self {
        match node.label {
            "" => Self::Grey,
            _ if node.is_costly => Self::Red,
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
    /// Its family's word for it: see [`NodeTags::label`].
    pub class: &'static str,
    /// How it is painted.
    pub paint: Paint,
    /// Whether it is fresh.
    pub fresh: bool,
    /// Its potential, where it has one.
    pub potential: Option<f64>,
    /// The same exactly, in units, so that changes add up without rounding.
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
            paint: Paint::of(node),
            fresh,
            potential: Some(rounded(potential)),
            units: node.units,
            ..self
        }
    }
}

/// A node on a board.
#[derive(Clone, Debug, Default)]
pub struct Piece {
    /// What it shows.
    pub card: Card,
    /// Its heap.
    pub heap: Name,
    /// Its ordered and its unordered child.
    pub children: [Id; 2],
    /// Its parent.
    pub parent: Id,
}

/// A forest.
#[derive(Clone, Debug, Default)]
pub struct Board {
    /// The nodes.
    pub pieces: BTreeMap<Id, Piece>,
    /// The roots.
    pub roots: BTreeSet<Id>,
    /// Whether a node's unordered child is drawn as its sibling.
    pub is_heap_ordered: bool,
}

impl Board {
    fn piece_of(machine: &Machine, id: Id) -> Piece {
        let slot = machine.slot_at(id);
        let item = machine.model.item(slot);
        let links = machine.pool.engine.forest.arena[id];
        // A root uses that link for the list of roots.
        let unordered_child = if links.parent == NIL { NIL } else { links.unord };
        Piece {
            card: Card::plain(&item.name, item.key, 0).tagged(machine.accountant().tags_of(id)),
            heap: machine.model.heap_name(machine.model.heap_of(slot)).clone(),
            children: [links.ord, unordered_child],
            parent: links.parent,
        }
    }

    fn with(pieces: BTreeMap<Id, Piece>, analysis: &Analysis) -> Self {
        Self {
            is_heap_ordered: analysis.heap().profile().is_heap_ordered,
            roots: pieces.iter().filter(|(_, piece)| piece.parent == NIL).map(|(&id, _)| id).collect(),
            pieces,
        }
    }

    /// A running heap as it is now.
    pub fn of_machine(machine: &Machine) -> Self {
        Self::with(
            machine.pool.engine.forest.arena.live().map(|id| (id, Self::piece_of(machine, id))).collect(),
            machine.accountant().analysis(),
        )
    }

    /// A snapshot, with the auditor's tags. Node `x` gets the id `x + 1`.
    pub fn of_forest(forest: &Snapshot, analysis: &Analysis) -> Self {
        let id = |x: Option<usize>| x.map_or(NIL, |x| x as Id + 1);
        let piece = |x: usize| {
            let node = &forest.nodes[x];
            let tags = analysis.family().auditor().tags(forest, x, analysis.potential());
            let mut card = Card::plain(&node.item, node.key, 0).tagged(tags);
            // A rank that the snapshot states may be the very fault, so it is the one to show.
            card.rank = node.rank.map_or(card.rank, i64::from);
            Piece {
                card,
                heap: node.heap.clone(),
                children: [id(forest.ord[x]), id(forest.unord[x])],
                parent: id(forest.parent[x]),
            }
        };
        Self::with(forest.live().map(|x| (id(Some(x)), piece(x))).collect(), analysis)
    }

    /// Takes a node's item, key and heap from the machine, adding the node if it is new.
    pub fn refresh(&mut self, machine: &Machine, id: Id) {
        let now = Self::piece_of(machine, id);
        let piece = self.pieces.entry(id).or_default();
        piece.card.item = now.card.item;
        piece.card.key = now.card.key;
        piece.heap = now.heap;
    }

    /// Moves every node of one heap to another, as a meld does.
    pub fn rename_heap(&mut self, from: &Name, to: &Name) {
        for piece in self.pieces.values_mut().filter(|piece| piece.heap == *from) {
            piece.heap = to.clone();
        }
    }

    /// What a node shows, if it is on the board.
    pub fn card(&self, id: Id) -> Option<&Card> {
        self.pieces.get(&id).map(|piece| &piece.card)
    }

    /// Takes a root off.
    pub fn remove(&mut self, id: Id) {
        self.pieces.remove(&id);
        self.roots.remove(&id);
    }

    /// Makes the changes of a phase.
    pub fn advance(&mut self, phase: &Phase) {
        for &PhaseNode { node, tags, children, parent } in &phase.nodes {
            let piece = self.pieces.entry(node).or_default();
            piece.card = piece.card.clone().tagged(tags);
            piece.children = children;
            piece.parent = parent;
            if parent == NIL {
                self.roots.insert(node);
            } else {
                self.roots.remove(&node);
            }
            for child in children {
                self.pieces.entry(child).and_modify(|piece| piece.parent = node);
            }
        }
    }

    /// A node's children that exist.
    pub fn children(&self, id: Id) -> impl Iterator<Item = Id> + use<> {
        self.pieces[&id].children.into_iter().filter(|&child| child != NIL)
    }

    /// A node's proper ancestors, from its parent up.
    pub fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        std::iter::successors(Some(id), |id| Some(self.pieces[id].parent).filter(|&parent| parent != NIL))
            .skip(1)
    }

    /// The nodes that are new, or have another card or other children, compared with another board.
    pub fn differing_from(&self, other: &Self) -> Vec<Id> {
        // Two boards may number their nodes differently, so nodes and children are told by their items.
        fn look<'a>(board: &'a Board, piece: &'a Piece) -> (&'a Card, [Option<&'a String>; 2]) {
            (&piece.card, piece.children.map(|child| board.pieces.get(&child).map(|piece| &piece.card.item)))
        }
        let theirs =
            BTreeMap::from_iter(other.pieces.values().map(|piece| (&piece.card.item, look(other, piece))));
        let differs = |piece: &Piece| theirs.get(&piece.card.item) != Some(&look(self, piece));
        self.pieces.iter().filter(|(_, piece)| differs(piece)).map(|(&id, _)| id).collect()
    }
}
