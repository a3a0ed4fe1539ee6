//! The part of a forest that fits in a picture, with a place for each node.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use reingold_tilford::{Dimensions, NodeInfo, SmallVec};

use super::board::{Board, Card, label};
use crate::family::tournament::representations::{Representation, Tree};
use crate::forest::snapshot::Snapshot;
use crate::heap::arena::{Id, NIL};

/// A folded subtree's nodes are counted up to here.
const COUNTED: usize = 1000;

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

    fn add(&mut self, content: Content, above: Option<(usize, Edge)>, changed: bool) -> usize {
        let y = above.map_or(0, |(above, _)| self.spots[above].y + 1);
        self.spots.push(Spot { content, above, changed, x: 0.0, y });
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
        let (mut slots, count) = (self.below(), self.spots.len());
        for (index, slots) in slots.iter_mut().enumerate().filter(|(_, slots)| slots.len() == 1) {
            match self.spots[slots[0]].above {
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
    let (mut shown, mut queue) = (BTreeSet::new(), VecDeque::new());
    let mut root_of = BTreeMap::new();
    for &id in focus.iter().filter(|id| board.pieces.contains_key(id)).take(room) {
        let mut ancestors = board.ancestors(id);
        let root = ancestors
            .find_map(|above| root_of.get(&above).copied().or(board.roots.get(&above).copied()))
            .unwrap_or(id);
        root_of.insert(id, root);
        queue.extend(board.ancestors(id).take(1).chain([id, root]).filter(|&id| shown.insert(id)));
    }
    let mut others = Vec::from_iter(board.roots.iter().copied().filter(|root| !shown.contains(root)));
    others.sort_by_key(|root| -board.pieces[root].card.rank);
    let roots = if board.pieces.len() <= room { room } else { room.saturating_sub(shown.len()) / 3 };
    queue.extend(others.into_iter().take(roots).filter(|&root| shown.insert(root)));
    while let Some(id) = queue.pop_front().filter(|_| shown.len() < room) {
        queue.extend(board.children(id).filter(|&child| shown.insert(child)));
    }
    shown
}

impl Figure {
    /// About `room` nodes of a board around those in `focus`; the rest is folded.
    pub fn of(board: &Board, focus: &[Id], changed: &[Id], room: usize) -> Self {
        let (shown, changed) = (choose(board, focus, room), BTreeSet::from_iter(changed));
        // By the hidden node at the top of a gap, the shown nodes at its bottom and their distances.
        let mut gaps: BTreeMap<Id, Vec<(Id, usize)>> = BTreeMap::new();
        for &id in &shown {
            let hidden = board.ancestors(id).take_while(|above| !shown.contains(above)).enumerate().last();
            hidden.into_iter().for_each(|(levels, top)| gaps.entry(top).or_default().push((id, levels + 1)));
        }
        let mut roots = Vec::from_iter(board.roots.intersection(&shown).copied());
        roots.sort_by_key(|root| (&board.pieces[root].heap, -board.pieces[root].card.rank));
        let draw = |&root: &Id| {
            let (mut drawn, mut queue) =
                (Drawn::new(&board.pieces[&root].heap), VecDeque::from([(root, None)]));
            while let Some((id, above)) = queue.pop_front() {
                let piece = &board.pieces[&id];
                if let Some(bottom) = gaps.get(&id) {
                    let levels = bottom.iter().map(|&(_, levels)| levels).max().unwrap_or(1);
                    let gap = drawn.add(
                        Content::Folded(format!("{levels} level{}", if levels == 1 { "" } else { "s" })),
                        above,
                        false,
                    );
                    queue.extend(bottom.iter().map(|&(id, _)| (id, Some((gap, Edge::Plain)))));
                } else if shown.contains(&id) || piece.children == [NIL; 2] {
                    let spot = drawn.add(Content::Node(piece.card.clone()), above, changed.contains(&id));
                    let children = piece.children.into_iter().zip([Edge::Ordered, Edge::Unordered]);
                    queue.extend(
                        children
                            .filter(|&(child, _)| child != NIL)
                            .map(|(child, edge)| (child, Some((spot, edge)))),
                    );
                } else {
                    let mut stack = vec![id];
                    let size =
                        std::iter::from_fn(|| stack.pop().inspect(|&id| stack.extend(board.children(id))))
                            .take(COUNTED)
                            .count();
                    drawn.add(
                        Content::Folded(format!("{size}{} nodes", if size == COUNTED { "+" } else { "" })),
                        above,
                        false,
                    );
                }
            }
            drawn.laid_out()
        };
        Self { trees: roots.iter().map(draw).collect(), hidden: board.roots.len() - roots.len() }
    }

    /// A whole forest in one of the representations of Section 2.
    pub fn represented(forest: &Snapshot, representation: Representation) -> Self {
        let draw = |root: usize| {
            let (tree, mut drawn) =
                (Tree::of(forest, root, representation), Drawn::new(&forest.nodes[root].heap));
            let mut above = vec![None; tree.0.len()];
            for (index, place) in tree.0.iter().enumerate() {
                place.children.iter().flatten().for_each(|&child| above[child] = Some((index, Edge::Plain)));
                let card = place.item.map(|x| Card::plain(&forest.nodes[x].item, forest.nodes[x].key, 0));
                drawn.add(
                    Content::Node(Card { rank: place.rank, ..card.unwrap_or_default() }),
                    above[index],
                    false,
                );
            }
            drawn.laid_out()
        };
        Self { trees: forest.roots().map(draw).collect(), hidden: 0 }
    }
}
