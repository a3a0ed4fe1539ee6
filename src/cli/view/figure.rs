//! The part of a forest that fits in a picture, with a place for each node.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use reingold_tilford::{Dimensions, NodeInfo, SmallVec};

use super::board::{Board, COUNTED};
use super::card::{Card, label};
use crate::check::auditor::snapshot::Snapshot;
use crate::check::auditor::tournament::representations::{Representation, Tree};
use crate::heap::arena::{Id, NIL};

/// What stands at a place.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
pub enum Content {
    /// A node.
    Node(Card),
    /// Nodes that are left out, in words.
    Folded(String),
}

/// How a place hangs from the one above.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edge {
    /// As the ordered child.
    Ordered,
    /// As the unordered child.
    Unordered,
    /// In a representation that has neither, or below a gap.
    Plain,
}

/// A place in a drawn tree.
#[derive(Clone, Debug)]
pub struct Spot {
    /// What stands there.
    pub content: Content,
    /// The node of the board that it shows, if it shows one.
    pub node: Option<Id>,
    /// The place above, which comes earlier in the list.
    pub above: Option<(usize, Edge)>,
    /// Whether it is highlighted.
    pub changed: bool,
    /// Its distance from the tree's left edge, in widths of a node.
    pub x: f64,
    /// Its level.
    pub y: usize,
}

/// One tree, its root first and the children of each place in order.
#[derive(Clone, Debug)]
pub struct Drawn {
    /// Its heap.
    pub heap: String,
    /// Its places.
    pub spots: Vec<Spot>,
}

/// Some trees of a forest.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    /// By heap, and in a heap by falling rank.
    pub trees: Vec<Drawn>,
    /// How many more there are.
    pub hidden: usize,
    /// A sentence to go with it.
    pub caption: Option<String>,
}

/// For the layout, a lone ordered or unordered child gets a phantom sibling, so that it leans to its side.
struct Slots(Vec<Vec<usize>>);

impl NodeInfo<usize> for Slots {
    type Key = usize;

    fn key(&self, node: usize) -> usize {
        node
    }

    fn children(&self, node: usize) -> SmallVec<usize> {
        self.0.get(node).into_iter().flatten().copied().collect()
    }

    fn dimensions(&self, node: usize) -> Dimensions {
        Dimensions::all(if node < self.0.len() { 0.5 } else { 0.05 })
    }

    fn border(&self, _: usize) -> Dimensions {
        Dimensions::all(0.0)
    }
}

impl Drawn {
    fn new(heap: &str) -> Self {
        Self { heap: label(heap), spots: Vec::new() }
    }

    fn add(&mut self, content: Content, above: Option<(usize, Edge)>) -> usize {
        let y = above.map_or(0, |(above, _)| self.spots[above].y + 1);
        self.spots.push(Spot { content, node: None, above, changed: false, x: 0.0, y });
        self.spots.len() - 1
    }

    /// By place, those below it.
    pub fn below(&self) -> Vec<Vec<usize>> {
        let mut below = vec![Vec::new(); self.spots.len()];
        for (index, spot) in self.spots.iter().enumerate() {
            spot.above.into_iter().for_each(|(above, _)| below[above].push(index));
        }
        below
    }

    fn laid_out(mut self) -> Self {
        let count = self.spots.len();
        let mut slots = self.below();
        for (index, slots) in slots.iter_mut().enumerate().filter(|(_, slots)| slots.len() == 1) {
            match self.spots[slots[0]].above {
                // The only child of the root, which is place 0, hangs straight down.
                Some((1.., Edge::Ordered)) => slots.push(count + index),
                Some((_, Edge::Unordered)) => slots.insert(0, count + index),
                _ => {}
            }
        }
        let places = reingold_tilford::layout(&Slots(slots), 0);
        let left = (0..count).map(|index| places[&index].x).fold(f64::MAX, f64::min);
        self.spots.iter_mut().enumerate().for_each(|(index, spot)| spot.x = places[&index].x - left);
        self
    }
}

/// The nodes to show: those in `focus` with their parents and roots, then as many more as fit, nearest first.
fn choose(board: &Board, focus: &[Id], room: usize) -> BTreeSet<Id> {
    let mut shown = BTreeSet::new();
    let mut queue = VecDeque::new();
    // The nodes in focus often lie on one long path, which this saves climbing again for each.
    let mut root_of = BTreeMap::new();
    for &id in focus.iter().filter(|&&id| board.get(id).is_some()).take(room) {
        let known_root =
            |above: Id| root_of.get(&above).copied().or((board[above].parent == NIL).then_some(above));
        let root = board.ancestors(id).find_map(known_root).unwrap_or(id);
        root_of.insert(id, root);
        queue.extend(board.ancestors(id).take(1).chain([id, root]).filter(|&id| shown.insert(id)));
    }

    // If not all fits, most of the room is kept for the surroundings of the focus.
    let room_for_roots = if board.count() <= room { room } else { room.saturating_sub(shown.len()) / 3 };
    queue.extend(board.roots().filter(|&root| shown.insert(root)).take(room_for_roots));

    while let Some(id) = queue.pop_front().filter(|_| shown.len() < room) {
        queue.extend(board.children(id).filter(|&child| shown.insert(child)));
    }
    shown
}

/// Hidden nodes that have shown ones below them.
#[derive(Default)]
struct Gap {
    /// The most hidden nodes on a path through it.
    levels: usize,
    /// The shown nodes at its bottom.
    below: Vec<Id>,
}

/// The part of a board that is drawn.
struct Selection<'a> {
    board: &'a Board,
    shown: BTreeSet<Id>,
    changed: BTreeSet<Id>,
    /// By the hidden node at its top.
    gaps: BTreeMap<Id, Gap>,
}

impl<'a> Selection<'a> {
    fn new(board: &'a Board, shown: BTreeSet<Id>, changed: &[Id]) -> Self {
        let mut gaps: BTreeMap<Id, Gap> = BTreeMap::new();
        for &id in &shown {
            let hidden_above = board.ancestors(id).take_while(|above| !shown.contains(above));
            if let Some((levels, top)) = (1..).zip(hidden_above).last() {
                let gap = gaps.entry(top).or_default();
                gap.levels = gap.levels.max(levels);
                gap.below.push(id);
            }
        }
        Self { board, shown, changed: changed.iter().copied().collect(), gaps }
    }

    /// The size of a subtree, in words.
    fn size_of(&self, top: Id) -> String {
        match self.board[top].size {
            COUNTED => format!("{COUNTED}+ nodes"),
            size => format!("{size} nodes"),
        }
    }

    fn draw(&self, root: Id) -> Drawn {
        let mut drawn = Drawn::new(&self.board[root].heap);
        let mut queue = VecDeque::from([(root, None)]);
        while let Some((id, above)) = queue.pop_front() {
            let piece = &self.board[id];
            // Folding a leaf would save no room.
            let is_leaf = piece.children == [NIL; 2];
            if let Some(gap) = self.gaps.get(&id) {
                let plural = if gap.levels == 1 { "" } else { "s" };
                // Among heap-ordered trees a hidden node can be an older sibling, which is no level.
                let words = if self.board.representation == Representation::HeapOrdered {
                    "left out".to_owned()
                } else {
                    format!("{} level{plural}", gap.levels)
                };
                let spot = drawn.add(Content::Folded(words), above);
                queue.extend(gap.below.iter().map(|&id| (id, Some((spot, Edge::Plain)))));
            } else if self.shown.contains(&id) || is_leaf {
                let spot = drawn.add(Content::Node(piece.card.clone()), above);
                drawn.spots[spot].node = Some(id);
                drawn.spots[spot].changed = self.changed.contains(&id);
                let hangs_from = if self.board.representation == Representation::HeapOrdered {
                    [Some((spot, Edge::Plain)), above]
                } else {
                    [Some((spot, Edge::Ordered)), Some((spot, Edge::Unordered))]
                };
                queue.extend(piece.children.into_iter().zip(hangs_from).filter(|&(child, _)| child != NIL));
            } else {
                drawn.add(Content::Folded(self.size_of(id)), above);
            }
        }
        drawn.laid_out()
    }
}

impl Figure {
    /// About `room` nodes of a board around those in `focus`; the rest is folded.
    pub fn of(board: &Board, focus: &[Id], changed: &[Id], room: usize) -> Self {
        let selection = Selection::new(board, choose(board, focus, room), changed);
        let mut roots = Vec::from_iter(selection.shown.iter().copied().filter(|&id| board[id].parent == NIL));
        roots.sort_by_key(|&root| (&board[root].heap, -board[root].card.rank));
        Self {
            trees: roots.iter().map(|&root| selection.draw(root)).collect(),
            hidden: board.roots().len() - roots.len(),
            caption: None,
        }
    }

    /// A whole forest, drawn in a way that a heap offers.
    pub fn represented(forest: &Snapshot, representation: Representation) -> Self {
        let draw = |root: usize| {
            let places = Tree::of(forest, root, representation).0;
            let mut drawn = Drawn::new(&forest.nodes[root].heap);
            let mut above = vec![None; places.len()];
            for (index, place) in places.iter().enumerate() {
                for &child in place.children.iter().flatten() {
                    above[child] = Some((index, Edge::Plain));
                }
                let card = match place.item.map(|x| &forest.nodes[x]) {
                    Some(node) => Card::plain(&node.item, node.key, place.rank),
                    None => Card { rank: place.rank, ..Card::default() },
                };
                drawn.add(Content::Node(card), above[index]);
            }
            drawn.laid_out()
        };
        Self { trees: forest.roots().map(draw).collect(), ..Self::default() }
    }

    /// Takes the tags, the potentials and the paint off every node.
    pub fn strip_tags(&mut self) {
        for spot in self.trees.iter_mut().flat_map(|tree| &mut tree.spots) {
            if let Content::Node(card) = &mut spot.content {
                *card = card.bare();
            }
        }
    }
}
