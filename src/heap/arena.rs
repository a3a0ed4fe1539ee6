//! Node storage: slots that are reused, and handles that notice when they have been.
//!
//! A node's fields lie together: the time goes to following links, and an array for each field is no faster.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::sync::atomic::{AtomicU64, Ordering};

use super::HeapError;

/// A node's slot.
pub type Id = u32;
/// A rank. A missing node has rank -1.
pub type Rank = i32;
/// The missing node. Its slot exists and has rank -1, so reading a child's rank needs no branch.
pub const NIL: Id = 0;

/// Names an item for as long as it stays in its heap, melds included.
///
/// A handle whose item has left, or that is given to another heap, yields an error: it never
/// reaches a different item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle {
    owner: u64,
    pub(crate) id: Id,
    stamp: NonZeroU32,
}

/// A node's place in the half-ordered representation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Links {
    /// The ordered child: every key below it is at least this node's.
    pub ord: Id,
    /// The unordered child. In a root, the next root; in a free slot, the next free slot.
    pub unord: Id,
    /// `NIL` exactly in a root. In a free slot, the stamp of its last item. `NIL`'s own is scratch.
    pub parent: Id,
    /// In a root, always its child's rank plus one.
    pub rank: Rank,
}

#[derive(Clone, Copy)]
struct Item<K, V> {
    key: K,
    value: V,
    /// How many items the slot has held, this one included.
    stamp: NonZeroU32,
}

/// One slot of the arena.
#[derive(Clone, Copy)]
pub struct ArenaSlot<K, V> {
    item: Option<Item<K, V>>,
    links: Links,
}

/// The nodes of one heap, or of all heaps of a pool.
pub struct Arena<K, V> {
    nodes: Vec<ArenaSlot<K, V>>,
    free: Id,
    /// How many slots have used up their stamps.
    retired: usize,
    /// Unique in the process, so that a handle from elsewhere is recognised.
    owner: u64,
}

fn new_owner() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl<K, V> Default for Arena<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Arena<K, V> {
    /// An arena with no items.
    pub fn new() -> Self {
        let nil = ArenaSlot { item: None, links: Links { rank: -1, ..Links::default() } };
        Self { nodes: vec![nil], free: NIL, retired: 0, owner: new_owner() }
    }

    /// Forgets every node, and with that the stamps that keep old handles stale.
    pub fn reset(&mut self) {
        self.nodes.truncate(1);
        self.free = NIL;
        self.retired = 0;
    }

    /// Whether it has never held an item.
    pub fn is_unused(&self) -> bool {
        self.nodes.len() == 1
    }

    /// Makes room for `additional` more items, in free slots first.
    pub fn reserve(&mut self, additional: usize) {
        if additional <= self.nodes.capacity() - self.nodes.len() {
            return;
        }
        // Counting the free slots here spares every insertion and deletion a counter.
        let list = std::iter::successors(Some(self.free), |&id| Some(self[id].unord));
        let free = list.take_while(|&id| id != NIL).take(additional).count();
        self.nodes.reserve(additional - free);
    }

    /// How many items it can hold without growing.
    pub fn capacity(&self) -> usize {
        // One slot is `NIL`'s.
        self.nodes.capacity() - 1 - self.retired
    }

    /// The number that tells this arena from every other.
    pub fn owner(&self) -> u64 {
        self.owner
    }

    /// Stores an item as a root of rank 0 that is its own root list.
    #[inline]
    pub fn allocate(&mut self, key: K, value: V) -> Id {
        let (id, uses) = if self.free == NIL {
            let id = Id::try_from(self.nodes.len()).expect("a heap holds fewer than 2^32 items");
            self.nodes.push(ArenaSlot { item: None, links: Links::default() });
            (id, 0)
        } else {
            let (id, links) = (self.free, self[self.free]);
            self.free = links.unord;
            (id, links.parent)
        };
        let item = Some(Item { key, value, stamp: NonZeroU32::MIN.saturating_add(uses) });
        self.nodes[id as usize] = ArenaSlot { item, links: Links { unord: id, ..Links::default() } };
        id
    }

    /// Takes the item out of a node that nothing links to.
    #[inline]
    pub fn release(&mut self, id: Id) -> (K, V) {
        let node = &mut self.nodes[id as usize];
        let item = node.item.take().expect("a linked node holds an item");
        // A slot that has used up its stamps retires, or an old handle could match again.
        if item.stamp != NonZeroU32::MAX {
            node.links.parent = item.stamp.get();
            node.links.unord = std::mem::replace(&mut self.free, id);
        } else {
            self.retired += 1;
        }
        (item.key, item.value)
    }

    /// Like `allocate`, but in the node that was released last, whose `handle` becomes valid again.
    pub fn restore(&mut self, handle: Handle, key: K, value: V) {
        let Handle { id, stamp, .. } = handle;
        if stamp == NonZeroU32::MAX {
            self.retired -= 1;
        } else {
            assert_eq!(self.free, id, "the node was released last");
            self.free = self[id].unord;
        }
        let item = Some(Item { key, value, stamp });
        self.nodes[id as usize] = ArenaSlot { item, links: Links { unord: id, ..Links::default() } };
    }

    #[inline]
    fn item(&self, id: Id) -> &Item<K, V> {
        self.nodes[id as usize].item.as_ref().expect("a linked node holds an item")
    }

    /// The key of a live node.
    #[inline]
    pub fn key(&self, id: Id) -> &K {
        &self.item(id).key
    }

    /// The key and value of a live node.
    #[inline]
    pub fn entry(&self, id: Id) -> (&K, &V) {
        let item = self.item(id);
        (&item.key, &item.value)
    }

    /// The key and value of a live node, to change.
    #[inline]
    pub fn entry_mut(&mut self, id: Id) -> (&mut K, &mut V) {
        let item = self.nodes[id as usize].item.as_mut().expect("a linked node holds an item");
        (&mut item.key, &mut item.value)
    }

    /// The handle of a live node.
    #[inline]
    pub fn handle(&self, id: Id) -> Handle {
        Handle { owner: self.owner, id, stamp: self.item(id).stamp }
    }

    /// The node that a handle names.
    #[inline]
    pub fn resolve(&self, handle: Handle) -> Result<Id, HeapError> {
        if handle.owner != self.owner {
            return Err(HeapError::ForeignHandle);
        }
        match self.nodes.get(handle.id as usize).and_then(|node| node.item.as_ref()) {
            Some(item) if item.stamp == handle.stamp => Ok(handle.id),
            _ => Err(HeapError::StaleHandle),
        }
    }

    /// Whether a slot holds an item.
    pub fn is_live(&self, id: Id) -> bool {
        self.nodes.get(id as usize).is_some_and(|node| node.item.is_some())
    }

    /// Every live node, by slot.
    pub fn live(&self) -> impl Iterator<Item = Id> + '_ {
        (0..).zip(&self.nodes).filter(|(_, node)| node.item.is_some()).map(|(id, _)| id)
    }

    /// Whether a non-root's two children both have rank difference 1.
    #[inline]
    pub fn is_one_one(&self, id: Id) -> bool {
        let Links { ord, unord, rank, .. } = self[id];
        (self[ord].rank + 1 == rank) & (self[unord].rank + 1 == rank)
    }
}

impl<K: Copy, V: Copy> Arena<K, V> {
    /// Replaces its nodes with those of another arena. As after `reset`, old handles may match again.
    pub fn copy_from(&mut self, other: &Self) {
        self.nodes.clear();
        self.nodes.extend_from_slice(&other.nodes);
        self.free = other.free;
        self.retired = other.retired;
    }
}

impl<K: Clone, V: Clone> Clone for Arena<K, V> {
    fn clone(&self) -> Self {
        // The two will stamp different items alike from here on, so they cannot share handles.
        Self { nodes: self.nodes.clone(), free: self.free, retired: self.retired, owner: new_owner() }
    }
}

impl<K, V> Index<Id> for Arena<K, V> {
    type Output = Links;

    #[inline]
    fn index(&self, id: Id) -> &Links {
        &self.nodes[id as usize].links
    }
}

impl<K, V> IndexMut<Id> for Arena<K, V> {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut Links {
        &mut self.nodes[id as usize].links
    }
}
