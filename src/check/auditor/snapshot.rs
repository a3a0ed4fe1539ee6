//! A snapshot, and the half trees that it describes.

use foldhash::HashMap;

use crate::error::quoted;
use crate::trace::{Key, Name};

/// The usual cause of a root with an `unord`.
const ROOT_LIST: &str = "the root list is printed as children. A root's `unord` must be null, even if that pointer holds the list";

/// One node of a snapshot. A root is a node that no node points to, and has no `unord`.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct SnapshotNode {
    /// The item's name.
    pub item: Name,
    /// Its heap's name.
    pub heap: Name,
    /// Its key.
    pub key: Key,
    /// Its rank, which a root may leave out.
    pub rank: Option<i32>,
    /// Its ordered child.
    pub ord: Option<Name>,
    /// Its unordered child.
    pub unord: Option<Name>,
    /// Whether it is marked, in a heap that has marks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub marked: Option<bool>,
}

/// Nodes that do form half trees. The vectors run in parallel, and a node is an index into them.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    /// The nodes as the snapshot gave them. Their links and ranks are read from the fields below.
    pub nodes: Vec<SnapshotNode>,
    /// Ordered children.
    pub ord: Vec<Option<usize>>,
    /// Unordered children.
    pub unord: Vec<Option<usize>>,
    /// Parents.
    pub parent: Vec<Option<usize>>,
    /// Ranks of non-roots.
    pub ranks: Vec<i64>,
    /// Which roots are fresh.
    pub fresh: Vec<bool>,
    /// Which roots show a mark that a cascade has used up.
    pub has_spent_mark: Vec<bool>,
    /// The nodes by item name. One that is not here has been deleted.
    pub index: HashMap<Name, usize>,
}

impl Snapshot {
    /// Links the nodes up, or says why they are no forest of half trees.
    pub fn new(nodes: Vec<SnapshotNode>) -> Result<Self, String> {
        let mut forest = Self::default();
        forest.index.reserve(nodes.len());
        for node in nodes {
            if forest.index.contains_key(&node.item) {
                return Err(format!("{} is listed twice", quoted(&node.item)));
            }
            forest.add(node);
        }
        for x in 0..forest.nodes.len() {
            forest.ord[x] = forest.adopt(x, forest.nodes[x].ord.clone())?;
            forest.unord[x] = forest.adopt(x, forest.nodes[x].unord.clone())?;
        }
        if let Some(x) = forest.roots().find(|&x| forest.unord[x].is_some()) {
            return Err(format!(
                "the root {} has an `unord` link; perhaps it was not cleared when the node became a root, or {ROOT_LIST}",
                forest.name(x)
            ));
        }
        // No node has two parents by now, so one that no root reaches must hang from a cycle.
        let mut reached = vec![false; forest.nodes.len()];
        forest.top_down().into_iter().for_each(|x| reached[x] = true);
        match reached.iter().position(|reached| !reached) {
            Some(_) if forest.has_circle_of_siblings(&reached) => {
                Err(format!("no node of a circle of `unord` links is a root; perhaps {ROOT_LIST}"))
            }
            Some(x) => Err(format!("{} is on a cycle of child links, or below one", forest.name(x))),
            None => Ok(forest),
        }
    }

    /// Whether the nodes that were not reached from a root hang from a circle that has only `unord` links.
    fn has_circle_of_siblings(&self, reached: &[bool]) -> bool {
        let start = reached.iter().position(|reached| !reached);
        // Each of them has a parent, so this many steps up end on the circle, and as many again go round it.
        let upward =
            std::iter::successors(start, |&x| self.parent[x]).skip(reached.len()).take(reached.len());
        upward.into_iter().all(|x| self.parent[x].is_some_and(|parent| self.unord[parent] == Some(x)))
    }

    /// Adds a node with no links.
    pub fn add(&mut self, node: SnapshotNode) -> usize {
        self.index.insert(node.item.clone(), self.nodes.len());
        self.ranks.push(node.rank.unwrap_or(0).into());
        self.nodes.push(node);
        self.fresh.push(false);
        self.has_spent_mark.push(false);
        for links in [&mut self.ord, &mut self.unord, &mut self.parent] {
            links.push(None);
        }
        self.nodes.len() - 1
    }

    /// Makes `x` the parent of the named child and returns that child, or says why it cannot be one.
    fn adopt(&mut self, x: usize, child: Option<Name>) -> Result<Option<usize>, String> {
        let Some(name) = child else { return Ok(None) };
        let Some(&child) = self.index.get(&name) else {
            return Err(format!(
                "{} has the child {}, which is not in the snapshot",
                self.name(x),
                quoted(&name)
            ));
        };
        let fault = match self.parent[child].replace(x) {
            Some(other) => {
                format!("is a child of {} too; perhaps an old link to it was not cleared", self.name(other))
            }
            None if self.nodes[child].heap != self.nodes[x].heap => "is in another heap".to_owned(),
            None if self.nodes[child].rank.is_none() => {
                "has no rank, which only a root may leave out".to_owned()
            }
            None => return Ok(Some(child)),
        };
        Err(format!("{}, a child of {}, {fault}", self.name(child), self.name(x)))
    }

    /// A node's name, for a message.
    pub fn name(&self, x: usize) -> String {
        quoted(&self.nodes[x].item)
    }

    /// The nodes that have not been deleted.
    pub fn live(&self) -> impl Iterator<Item = usize> + '_ {
        let none_deleted = self.index.len() == self.nodes.len();
        (0..self.nodes.len()).filter(move |&x| none_deleted || self.parent[x] != Some(x))
    }

    /// Deletes a root whose children have been taken away. It becomes its own parent.
    pub fn remove(&mut self, x: usize) {
        self.index.remove(&self.nodes[x].item);
        // The slot stays, so that no other node changes its index.
        self.parent[x] = Some(x);
        self.ord[x] = None;
    }

    /// The roots.
    pub fn roots(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.nodes.len()).filter(|&x| self.parent[x].is_none())
    }

    /// The nodes that can be reached from the roots, each before its children.
    pub fn top_down(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(self.roots());
        let mut next = 0;
        while let Some(&x) = order.get(next) {
            order.extend([self.ord[x], self.unord[x]].into_iter().flatten());
            next += 1;
        }
        order
    }

    /// The roots of one heap.
    pub fn roots_of<'a>(&'a self, heap: &'a Name) -> impl Iterator<Item = usize> + 'a {
        self.roots().filter(move |&x| self.nodes[x].heap == heap)
    }

    /// The nodes that lost to one, the latest first: the path from its ordered child down through unordered children.
    pub fn beaten_by(&self, x: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.ord[x], |&y| self.unord[y])
    }

    /// By node, the one that it lost to, which is its parent in the heap-ordered representation.
    pub fn lost_to(&self) -> Vec<Option<usize>> {
        let mut lost_to = vec![None; self.nodes.len()];
        for winner in self.live() {
            for loser in self.beaten_by(winner) {
                lost_to[loser] = Some(winner);
            }
        }
        lost_to
    }
}

/// A match that a snapshot shows to have been played.
#[derive(Clone, Copy)]
pub struct ShownMatch {
    /// The root that won.
    pub winner: usize,
    /// The one that lost.
    pub loser: usize,
}
