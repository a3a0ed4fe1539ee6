//! Fibonacci heaps (Fredman and Tarjan, 1987), against which the paper measures its own.
//!
//! A heap-ordered tree is stored like a half tree: `ord` is a node's latest child and `unord` its next sibling.
//! What is called a link here is a fair match elsewhere.

use super::chosen_pairs;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;

/// A Fibonacci heap.
///
/// The original unmarks a node when it loses a link. This one does so earlier, when the node becomes a root.
/// Nothing reads a root's mark, so the two behave alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fibonacci {
    /// A non-root that loses a second child is cut too.
    Cascading,
    /// A key decrease makes one cut and marks nothing.
    NoCascade,
}

impl<K: Ord, V, O: Listen<K>> Forest<K, V, O> {
    /// Whether a node is marked.
    pub fn is_marked(&self, node: Id) -> bool {
        self.marks.get(node as usize) == Some(&true)
    }

    /// Marks or unmarks a node.
    pub fn set_mark(&mut self, node: Id, is_marked: bool) {
        if self.is_marked(node) != is_marked {
            self.marks.resize(self.marks.len().max(node as usize + 1), false);
            self.marks[node as usize] = is_marked;
            self.emit(Event::Marked { node, is_marked });
        }
    }
}

/// Makes a non-root the only root of a list of its own. Its old parent's rank is left to the caller.
/// Returns the node that pointed to it, which is its parent or the sibling before it.
pub fn unlink<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id) -> Id {
    let children = forest.arena[node].rank;
    let neighbour = forest.cut(node);
    forest.arena[node].rank = children;
    neighbour
}

/// Cuts a non-root from its parent, and returns that parent.
pub fn cut<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id) -> Id {
    let parent = forest.arena.lost_to(node);
    let neighbour = unlink(forest, node);
    forest.set_mark(node, false);
    forest.arena[parent].rank -= 1;
    forest.emit(Event::Cut { node, parent: neighbour });
    parent
}

/// Marks a node that has lost a child, unless it is a root.
pub fn mark<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id) {
    if forest.arena[node].parent != NIL {
        forest.set_mark(node, true);
        forest.emit(Event::Changed(node));
    }
}

impl Rules for Fibonacci {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        chosen_pairs::play_until_ranks_differ(pass);
    }

    /// The children become roots and keep their ranks.
    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        let first = forest.arena[root].ord;
        let mut child = first;
        while child != NIL {
            forest.arena[child].parent = NIL;
            forest.set_mark(child, false);
            let next = forest.visit(child).unord;
            if next == NIL {
                forest.arena[child].unord = rest;
            }
            child = next;
        }
        if first == NIL { rest } else { first }
    }

    fn needs_cut<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) -> bool {
        forest.less(node, forest.arena.lost_to(node))
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        let mut ancestor = cut(forest, node);
        if *self == Self::NoCascade {
            return;
        }
        while forest.is_marked(ancestor) {
            let above = cut(forest, ancestor);
            forest.splice(node, ancestor);
            ancestor = above;
        }
        mark(forest, ancestor);
    }
}
