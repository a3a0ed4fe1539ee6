//! The moves of a heap, done by hand on a snapshot, and the comparison of the result with a later one.
//! They change links only. Ranks are for each heap's auditor to work out.

use super::snapshot::{ShownMatch, Snapshot, SnapshotNode};
use crate::error::quoted;
use crate::trace::{Name, Op};

impl Snapshot {
    /// Does what a legal operation does to items, keys and heaps, short of a deletion.
    pub fn take_items_and_keys(&mut self, op: &Op) {
        match op {
            Op::Insert { item, key, heap } => {
                self.add(SnapshotNode {
                    item: item.clone(),
                    heap: heap.clone(),
                    key: *key,
                    rank: None,
                    ord: None,
                    unord: None,
                    marked: None,
                });
            }
            Op::Meld { heap, other } => {
                for node in self.nodes.iter_mut().filter(|node| node.heap == other) {
                    node.heap = heap.clone();
                }
            }
            Op::DecreaseKey { item, key } => {
                if let Some(&node) = self.index.get(item) {
                    self.nodes[node].key = *key;
                }
            }
            _ => {}
        }
    }

    fn set_children(&mut self, x: usize, ord: Option<usize>, unord: Option<usize>) {
        self.ord[x] = ord;
        self.unord[x] = unord;
        for child in [ord, unord].into_iter().flatten() {
            self.parent[child] = Some(x);
        }
    }

    /// Makes a node a root, with all that lost to it. Its unordered child takes its place. Returns its
    /// old parent, or `None` if it was a root already.
    pub fn cut(&mut self, x: usize) -> Option<usize> {
        let parent = self.parent[x].take()?;
        let heir = self.unord[x].take();
        if self.ord[parent] == Some(x) {
            self.set_children(parent, heir, self.unord[parent]);
        } else {
            self.set_children(parent, self.ord[parent], heir);
        }
        Some(parent)
    }

    /// Makes one root the ordered child of another.
    pub fn link(&mut self, winner: usize, loser: usize) {
        self.set_children(loser, self.ord[loser], self.ord[winner]);
        self.set_children(winner, Some(loser), None);
    }

    /// Gives a node this path of losers, from the top down.
    pub fn set_path(&mut self, winner: usize, path: &[usize]) {
        self.set_children(winner, path.first().copied(), self.unord[winner]);
        for (index, &loser) in path.iter().enumerate() {
            self.set_children(loser, self.ord[loser], path.get(index + 1).copied());
        }
    }

    /// Deletes a root. Returns the new roots from the top down.
    pub fn disassemble(&mut self, x: usize) -> Vec<usize> {
        let path = Vec::from_iter(self.beaten_by(x));
        self.remove(x);
        for &y in &path {
            self.parent[y] = None;
            self.unord[y] = None;
        }
        path
    }

    /// The matches among the roots `trees` that a later snapshot shows, earliest first.
    pub fn matches_shown_by(&self, later: &Self, trees: &[usize]) -> Vec<ShownMatch> {
        let as_root_here =
            |y: usize| self.index.get(&later.nodes[y].item).copied().filter(|&x| self.parent[x].is_none());
        let mut depth_order = vec![0; later.nodes.len()];
        for (position, y) in later.top_down().into_iter().enumerate() {
            depth_order[y] = position;
        }
        let mut matches = Vec::new();
        for &winner in trees {
            let Some(&winner_later) = later.index.get(&self.nodes[winner].item) else { continue };
            for y in later.beaten_by(winner_later) {
                // One that was no root here lost earlier.
                let Some(loser) = as_root_here(y) else { continue };
                matches.push((depth_order[y], ShownMatch { winner, loser }));
            }
        }
        // A match comes after those of both its players, whose losers lie below its own.
        matches.sort_by_key(|&(position, _)| std::cmp::Reverse(position));
        matches.into_iter().map(|(_, shown)| shown).collect()
    }

    /// Where a later snapshot has other items, keys or heaps than this one.
    pub fn differences_in_items(&self, later: &Self) -> Vec<String> {
        let extra = later.live().filter(|&y| !self.index.contains_key(&later.nodes[y].item));
        let mut found = Vec::from_iter(extra.map(|y| format!("{} should not be there", later.name(y))));
        let describe = |node: &SnapshotNode| format!("key {} in heap {}", node.key, quoted(&node.heap));
        for x in self.live() {
            let due = &self.nodes[x];
            match later.index.get(&due.item).map(|&y| &later.nodes[y]) {
                None => found.push(format!("{} is lost", self.name(x))),
                Some(shown) if shown.key != due.key || shown.heap != due.heap => {
                    found.push(format!(
                        "{} has {}, but should have {}",
                        self.name(x),
                        describe(shown),
                        describe(due)
                    ));
                }
                Some(_) => {}
            }
        }
        found
    }

    /// Where a later snapshot gives a node other children than this one does.
    pub fn differences_in_links(&self, later: &Self) -> Vec<String> {
        let describe = |child: Option<&Name>| child.map_or("missing".to_owned(), |name| quoted(name));
        let mut found = Vec::new();
        for x in self.live() {
            let Some(shown) = later.index.get(&self.nodes[x].item).map(|&y| &later.nodes[y]) else {
                continue;
            };
            for (side, due, shown) in
                [("ordered", self.ord[x], &shown.ord), ("unordered", self.unord[x], &shown.unord)]
            {
                let due = due.map(|child| &self.nodes[child].item);
                if due != shown.as_ref() {
                    let name = self.name(x);
                    found.push(format!(
                        "the {side} child of {name} is {}, but should be {}",
                        describe(shown.as_ref()),
                        describe(due)
                    ));
                }
            }
        }
        found
    }
}
