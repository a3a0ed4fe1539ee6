//! A Fibonacci heap that links its roots in an order of its own, with one quirk at a time.

use std::cell::Cell;
use std::collections::BTreeMap;

use rpcheck::harness::{Node, Queue};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quirk {
    None,
    LazyDelete,
    KeepsMarkOnLink,
    NeverUnmarks,
    OnePass,
    LinksOnInsert,
    NoCascade,
    DeleteDoesNotCascade,
    ScansForMinimum,
    SmallTable,
    TableOfTen,
    ShallowStack,
    Subtracts,
    MaxHeap,
    StaleMinimum,
    DropsSiblings,
    DropsChild,
    MeldDropsMinimum,
}

thread_local! {
    pub static QUIRK: Cell<Quirk> = const { Cell::new(Quirk::None) };
}

fn has(quirk: Quirk) -> bool {
    QUIRK.get() == quirk
}

#[derive(Default)]
struct Entry {
    key: i64,
    is_marked: bool,
    parent: Option<usize>,
    children: Vec<usize>,
}

#[derive(Default)]
pub struct Heap<const SHOWS_NODES: bool> {
    entries: foldhash::HashMap<usize, Entry>,
    roots: Vec<usize>,
    least: Option<usize>,
    comparisons: u64,
}

impl<const SHOWS_NODES: bool> Heap<SHOWS_NODES> {
    fn at(&mut self, item: usize) -> &mut Entry {
        self.entries.get_mut(&item).unwrap()
    }

    fn is_less(&mut self, item: usize, other: usize) -> bool {
        self.comparisons += 1;
        let (key, other) = (self.at(item).key, self.at(other).key);
        match QUIRK.get() {
            Quirk::MaxHeap => key > other,
            Quirk::Subtracts => (key.wrapping_sub(other) as i32) < 0,
            _ => key < other,
        }
    }

    fn offer(&mut self, root: usize) {
        if self.least.is_none_or(|least| self.is_less(root, least)) {
            self.least = Some(root);
        }
    }

    fn make_root(&mut self, item: usize) {
        self.at(item).parent = None;
        self.roots.push(item);
    }

    fn cut(&mut self, mut item: usize, cascades: bool) {
        for depth in 0.. {
            assert!(depth < 100 || !has(Quirk::ShallowStack), "the stack has overflowed");
            let Some(parent) = self.at(item).parent else { return };
            self.at(parent).children.retain(|&child| child != item && !has(Quirk::DropsSiblings));
            self.make_root(item);
            self.at(item).is_marked &= has(Quirk::NeverUnmarks);
            if !cascades || !std::mem::replace(&mut self.at(parent).is_marked, true) {
                return;
            }
            item = parent;
        }
    }

    fn link_all(&mut self) {
        let ranks = match QUIRK.get() {
            Quirk::SmallTable => (self.entries.len() + 1).ilog2() as usize + 3,
            Quirk::TableOfTen => 10,
            _ => usize::MAX,
        };
        let mut roots = std::mem::take(&mut self.roots);
        roots.sort_by_key(|&root| (root as u32).wrapping_mul(0x9E37_79B9));
        let mut by_rank = BTreeMap::new();
        'roots: for mut tree in roots {
            while let Some(rival) = by_rank.remove(&self.at(tree).children.len()) {
                let (winner, loser) = if self.is_less(rival, tree) { (rival, tree) } else { (tree, rival) };
                self.at(winner).children.push(loser);
                self.at(loser).parent = Some(winner);
                self.at(loser).is_marked &= has(Quirk::KeepsMarkOnLink) || has(Quirk::NeverUnmarks);
                tree = winner;
                if has(Quirk::OnePass) {
                    self.roots.push(tree);
                    continue 'roots;
                }
            }
            assert!(self.at(tree).children.len() < ranks, "the table has overflowed");
            by_rank.insert(self.at(tree).children.len(), tree);
        }
        self.roots.extend(by_rank.into_values());
        self.scan();
    }

    fn scan(&mut self) {
        self.least = None;
        self.roots.clone().into_iter().for_each(|root| self.offer(root));
    }

    fn remove(&mut self, root: usize) {
        self.roots.retain(|&other| other != root);
        let children = self.entries.remove(&root).unwrap().children;
        children
            .into_iter()
            .skip(usize::from(has(Quirk::DropsChild)))
            .for_each(|child| self.make_root(child));
    }
}

impl<const SHOWS_NODES: bool> Queue for Heap<SHOWS_NODES> {
    fn insert(&mut self, item: usize, key: i64) {
        self.entries.insert(item, Entry { key, ..Entry::default() });
        self.make_root(item);
        self.offer(item);
        if has(Quirk::LinksOnInsert) {
            self.link_all();
        }
    }

    fn find_min(&mut self) -> Option<usize> {
        if has(Quirk::ScansForMinimum) {
            self.scan();
        }
        self.least
    }

    fn delete_min(&mut self) -> Option<usize> {
        let least = self.least?;
        self.remove(least);
        self.link_all();
        Some(least)
    }

    fn decrease_key(&mut self, item: usize, key: i64) {
        self.at(item).key = key;
        if self.at(item).parent.is_none_or(|parent| self.is_less(item, parent)) {
            self.cut(item, !has(Quirk::NoCascade));
            if !has(Quirk::StaleMinimum) {
                self.offer(item);
            }
        }
    }

    fn delete(&mut self, item: usize) {
        self.cut(item, !has(Quirk::NoCascade) && !has(Quirk::DeleteDoesNotCascade));
        self.remove(item);
        if !has(Quirk::LazyDelete) || self.least == Some(item) {
            self.link_all();
        }
    }

    fn meld(&mut self, other: Self) -> Option<Self> {
        self.entries.extend(other.entries);
        self.roots.extend(other.roots);
        other.least.filter(|_| !has(Quirk::MeldDropsMinimum)).into_iter().for_each(|least| self.offer(least));
        None
    }

    fn comparisons(&self) -> Option<u64> {
        Some(self.comparisons)
    }

    fn nodes(&self) -> Option<Vec<Node>> {
        let mut waiting = Vec::from_iter(self.roots.iter().map(|&root| (root, None)));
        let mut nodes = Vec::new();
        while let Some((item, unord)) = waiting.pop().filter(|_| SHOWS_NODES) {
            let Entry { key, ref children, .. } = self.entries[&item];
            waiting.extend(
                children.iter().enumerate().map(|(at, &child)| (child, children.get(at + 1).copied())),
            );
            nodes.push(Node {
                item,
                key,
                rank: Some(children.len() as i32),
                ord: children.first().copied(),
                unord,
            });
        }
        SHOWS_NODES.then_some(nodes)
    }

    fn is_marked(&self, item: usize) -> bool {
        self.entries[&item].is_marked
    }
}
