//! The nodes of a forest with all that a picture shows of them, kept up from phase to phase.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::accountant::entry::rounded;
use crate::accountant::{Phase, Tags};
use crate::analysis::Definition;
use crate::analysis::shape::{Color, Status};
use crate::audit::Forest;
use crate::error::printable;
use crate::heap::arena::{Id, NIL};
use crate::heap::variants::Variant;
use crate::replay::Machine;
use crate::trace::{Key, Name};

/// What is written on a node. Its text has no control characters.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Card {
    /// The item's name; empty in an empty node.
    pub item: String,
    /// Its key, as text, as a page could round a number.
    pub key: String,
    /// Its rank.
    pub rank: i64,
    /// Its colour under type 1, its status under type 2, and otherwise nothing.
    pub class: &'static str,
    /// Whether it is fresh.
    pub fresh: bool,
    /// Its potential, where it has one.
    pub potential: Option<f64>,
}

/// Text for a picture: printable, and cut if it is very long.
pub fn label(text: &str) -> String {
    printable(&text.char_indices().nth(60).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end])))
}

impl Card {
    /// A card with no tags.
    pub fn plain(item: &str, key: Key, rank: i64) -> Self {
        Self { item: label(item), key: key.to_string(), rank, ..Self::default() }
    }

    fn tagged(self, heap: Variant, tags: Tags) -> Self {
        let class = match (tags.color, tags.status) {
            _ if !heap.has_decrease_key() || !heap.shape_fixes_ranks() => "",
            (_, Status::Good) if heap.is_type2() => "good",
            (_, Status::Bad) if heap.is_type2() => "bad",
            (Color::Green, _) => "green",
            (Color::Yellow, _) => "yellow",
            (Color::Red, _) => "red",
        };
        Self {
            rank: tags.rank.into(),
            class,
            fresh: tags.fresh,
            potential: Some(rounded(tags.potential)),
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
}

impl Board {
    fn piece_of(machine: &Machine, id: Id) -> Piece {
        let (slot, links) = (machine.slot_at(id), machine.pool.engine.forest.arena[id]);
        let (item, accountant) = (machine.model.item(slot), machine.accountant());
        Piece {
            card: Card::plain(&item.name, item.key, 0)
                .tagged(accountant.analysis().0.heap, accountant.tags_of(id)),
            heap: machine.model.heap_name(machine.model.heap_of(slot)).clone(),
            children: [links.ord, if links.parent == NIL { NIL } else { links.unord }],
            parent: links.parent,
        }
    }

    fn with(pieces: BTreeMap<Id, Piece>) -> Self {
        Self {
            roots: pieces.iter().filter(|(_, piece)| piece.parent == NIL).map(|(&id, _)| id).collect(),
            pieces,
        }
    }

    /// A running heap as it is now.
    pub fn of_machine(machine: &Machine) -> Self {
        Self::with(
            machine.pool.engine.forest.arena.live().map(|id| (id, Self::piece_of(machine, id))).collect(),
        )
    }

    /// A snapshot, with the auditor's tags. Node `x` gets the id `x + 1`.
    pub fn of_forest(forest: &Forest, analysis: &Definition) -> Self {
        let (id, potentials) =
            (|x: Option<usize>| x.map_or(NIL, |x| x as Id + 1), forest.potentials(&analysis.potential));
        let piece = |x: usize| {
            let (node, potential) = (&forest.nodes[x], analysis.potential.rough(potentials[x]));
            let rank = node.rank.unwrap_or(forest.rank(Some(x)) as i32);
            let tags =
                Tags { color: forest.color(x), status: forest.status(x), fresh: false, rank, potential };
            let card = Card::plain(&node.item, node.key, 0).tagged(analysis.heap, tags);
            Piece {
                card,
                heap: node.heap.clone(),
                children: [id(forest.ord[x]), id(forest.unord[x])],
                parent: id(forest.parent[x]),
            }
        };
        Self::with(forest.live().map(|x| (id(Some(x)), piece(x))).collect())
    }

    /// Takes a node's item, key and heap from the machine, adding the node if it is new.
    pub fn refresh(&mut self, machine: &Machine, id: Id) {
        let now = Self::piece_of(machine, id);
        let piece = self.pieces.entry(id).or_default();
        (piece.card.item, piece.card.key, piece.heap) = (now.card.item, now.card.key, now.heap);
    }

    /// Takes a root off.
    pub fn remove(&mut self, id: Id) {
        self.pieces.remove(&id);
        self.roots.remove(&id);
    }

    /// Makes the changes of a phase.
    pub fn advance(&mut self, phase: &Phase, heap: Variant) {
        for (&(handle, tags), &[ord, unord, parent]) in phase.tagged.iter().zip(&phase.links) {
            let piece = self.pieces.entry(handle.id).or_default();
            (piece.card, piece.children, piece.parent) =
                (piece.card.clone().tagged(heap, tags), [ord, unord], parent);
            _ = if parent == NIL { self.roots.insert(handle.id) } else { self.roots.remove(&handle.id) };
            for child in [ord, unord] {
                self.pieces.entry(child).and_modify(|piece| piece.parent = handle.id);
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
        fn look<'a>(board: &'a Board, piece: &'a Piece) -> (&'a Card, [Option<&'a String>; 2]) {
            (&piece.card, piece.children.map(|child| board.pieces.get(&child).map(|piece| &piece.card.item)))
        }
        let theirs =
            BTreeMap::from_iter(other.pieces.values().map(|piece| (&piece.card.item, look(other, piece))));
        let differs = |piece: &Piece| theirs.get(&piece.card.item) != Some(&look(self, piece));
        self.pieces.iter().filter(|(_, piece)| differs(piece)).map(|(&id, _)| id).collect()
    }
}
