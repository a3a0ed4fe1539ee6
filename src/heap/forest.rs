//! The moves on half trees that every policy is made of. Work is counted here, where it happens.

use super::arena::{Arena, Id, Links, NIL, Rank};
use super::buckets::Buckets;
use super::event::{Event, Listen};

/// Half trees with their observer.
#[derive(Clone)]
pub struct Forest<K, V, O> {
    /// The nodes.
    pub arena: Arena<K, V>,
    /// Empty outside a pass of matches.
    pub buckets: Buckets,
    /// By node, the lists of a policy that delays key decreases; otherwise empty.
    pub next_pending: Vec<Id>,
    /// Roots that the next pass of matches is asked to pair, if its policy leaves that open. It takes out those that it does.
    pub chosen_pairs: Vec<[Id; 2]>,
    /// By node, whether it is marked, under a policy that marks nodes; otherwise empty.
    pub marks: Vec<bool>,
    /// By node, the ends of its paths, under a policy that adds losers at the bottom; otherwise empty.
    pub path_ends: Vec<PathEnds>,
    /// Hears of every move.
    pub observer: O,
}

/// The links between the two ends of a path. Neither is cleared when it stops applying, as neither is read then.
#[derive(Clone, Copy, Default)]
pub struct PathEnds {
    /// If the node's own path is not empty, the last node on it.
    pub bottom: Id,
    /// If the node is the last on a path, the node whose path that is.
    pub winner: Id,
}

impl<K: Copy, V: Copy, O> Forest<K, V, O> {
    /// Replaces its nodes, and every table by node, with those of a forest that is between operations.
    /// The observer stays, and is not told.
    pub fn copy_nodes_from(&mut self, other: &Self) {
        // Every field is named, so that a new table cannot be forgotten here.
        let Self { arena, next_pending, marks, path_ends, buckets: _, chosen_pairs: _, observer: _ } = other;
        self.arena.copy_from(arena);
        self.next_pending.clone_from(next_pending);
        self.marks.clone_from(marks);
        self.path_ends.clone_from(path_ends);
    }
}

impl<K: Ord, V, O: Listen<K>> Forest<K, V, O> {
    /// Tells the observer.
    #[inline(always)]
    pub fn emit(&mut self, event: Event) {
        self.observer.listen(event, &self.arena);
    }

    /// Whether `a`'s key is less than `b`'s.
    #[inline(always)]
    pub fn less(&mut self, a: Id, b: Id) -> bool {
        self.observer.count_comparison();
        self.arena.key(a) < self.arena.key(b)
    }

    /// Whether `key` would lead the root list that starts at `first`.
    #[inline(always)]
    pub fn leads(&mut self, key: &K, first: Id) -> bool {
        first == NIL || {
            self.observer.count_comparison();
            key < self.arena.key(first)
        }
    }

    /// Goes to a node.
    #[inline(always)]
    pub fn visit(&mut self, id: Id) -> Links {
        self.observer.count_visit();
        self.arena[id]
    }

    /// Joins two circular root lists; `b`'s comes right after `a`.
    #[inline(always)]
    pub fn splice(&mut self, a: Id, b: Id) {
        let (after_a, after_b) = (self.visit(a).unord, self.visit(b).unord);
        self.arena[a].unord = after_b;
        self.arena[b].unord = after_a;
    }

    /// Gives a node the parent and the rank of a root.
    #[inline(always)]
    pub fn make_root(&mut self, id: Id) {
        let rank = self.arena[self.arena[id].ord].rank + 1;
        let links = &mut self.arena[id];
        (links.parent, links.rank) = (NIL, rank);
    }

    /// Makes `loser`, with rank `rank`, the ordered child of `winner`.
    #[inline(always)]
    pub fn link(&mut self, winner: Id, loser: Id, rank: Rank) {
        let top = &mut self.arena[winner];
        let below = std::mem::replace(&mut top.ord, loser);
        top.rank = rank + 1;
        let links = &mut self.arena[loser];
        (links.unord, links.parent, links.rank) = (below, winner, rank);
        self.arena[below].parent = loser;
    }

    /// Takes a non-root out of its tree with its ordered subtree, as a root list of its own.
    /// Returns its old parent.
    #[inline(always)]
    pub fn cut(&mut self, id: Id) -> Id {
        let Links { unord: heir, parent, .. } = self.visit(id);
        let above = &mut self.arena[parent];
        *(if above.ord == id { &mut above.ord } else { &mut above.unord }) = heir;
        self.arena[heir].parent = parent;
        self.arena[id].unord = id;
        self.make_root(id);
        parent
    }

    /// One rank-decrease step at `id`. Returns the node of the next step, or `NIL` after the last.
    #[inline(always)]
    pub fn step(&mut self, id: Id, rule: impl FnOnce(Rank, Rank) -> Rank) -> Id {
        let Links { ord, unord, parent, rank } = self.visit(id);
        let below = self.arena[ord].rank;
        let new = if parent == NIL { below + 1 } else { rule(below, self.arena[unord].rank) };
        self.arena[id].rank = new;
        self.emit(Event::Stepped(id));
        if new == rank { NIL } else { parent }
    }

    /// Runs rank-decrease steps from `node` up until one stops. `rule` gives a non-root's rank from its children's.
    #[inline(always)]
    pub fn repair(&mut self, mut node: Id, rule: impl Fn(Rank, Rank) -> Rank) {
        while node != NIL {
            node = self.step(node, &rule);
        }
    }

    /// The structural part of the paper's key decrease: cuts a non-root loose, and repairs the ranks above it.
    #[inline(always)]
    pub fn cut_and_repair(&mut self, node: Id, rule: impl Fn(Rank, Rank) -> Rank) {
        let parent = self.cut(node);
        self.emit(Event::Cut { node, parent });
        self.repair(parent, rule);
    }

    /// Turns the path below `root` into roots, in order, followed by the list `rest`.
    /// Returns the start of that list.
    #[inline(always)]
    pub fn disassemble(&mut self, root: Id, rest: Id) -> Id {
        let top = self.arena[root].ord;
        let (mut last, mut id) = (NIL, top);
        while id != NIL {
            self.make_root(id);
            (last, id) = (id, self.visit(id).unord);
        }
        if last == NIL {
            return rest;
        }
        self.arena[last].unord = rest;
        top
    }
}
