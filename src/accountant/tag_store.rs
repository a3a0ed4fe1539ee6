//! Every node's tag: its rank and its shape when the books last looked at it.

use super::account::Account;
use super::node_tags::{Labels, NodeTags, Tags};
use super::potential::Potential;
use super::shape::{Kind, Shape};
use super::tags::{Color, Freshness, Status};
use crate::heap::arena::{Arena, Id, NIL, Rank};

/// A node as it was when last tagged, in four bytes.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub struct Tag {
    /// No heap that fits in memory, and no trace that can be run, reaches rank 2^15.
    rank: i16,
    /// Its neighbourhood.
    pub shape: Shape,
    /// In an i,j-node, i + j - 2, up to 255; otherwise 0.
    slack: u8,
}

impl Tag {
    const MISSING: Self = Self { rank: -1, shape: Shape::OF_NO_NODE, slack: 0 };

    /// The tag of a node with this rank and shape, and no slack.
    #[inline]
    pub fn new(rank: Rank, shape: Shape) -> Self {
        Self { rank: rank as i16, shape, slack: 0 }
    }

    /// What it is to its parent.
    #[inline]
    pub fn kind(self) -> Kind {
        if self.shape == Shape::OF_NO_NODE { Kind::Missing } else { self.shape.kind() }
    }

    /// Its rank.
    #[inline]
    pub fn rank(self) -> Rank {
        self.rank.into()
    }

    /// Its colour.
    #[inline]
    pub fn color(self) -> Color {
        self.shape.color()
    }

    /// The potential of a node with this tag, in units.
    #[inline]
    pub fn worth(self, function: &Potential) -> i64 {
        function.of(self.rank(), self.shape.0) + function.slack_units * i64::from(self.slack)
    }
}

/// A node's tag before and after something happened to it.
#[derive(Clone, Copy)]
pub struct Change {
    /// The tag before.
    pub old: Tag,
    /// The tag after.
    pub new: Tag,
    /// The potential after, less the potential before, in units.
    pub gain: i64,
}

impl Change {
    /// The change from one tag to another.
    #[inline]
    pub fn between(function: &Potential, old: Tag, new: Tag) -> Self {
        Self { old, new, gain: new.worth(function) - old.worth(function) }
    }

    /// Whether the node's parent can tell.
    #[inline]
    pub fn shows_above(self) -> bool {
        (self.old.rank != self.new.rank) | (self.old.kind() != self.new.kind())
    }

    /// Whether the node was not red and now is.
    #[inline]
    pub fn turned_red(self) -> bool {
        (self.old.color() != Color::Red) & (self.new.color() == Color::Red)
    }

    /// Whether the node was good and now is bad.
    #[inline]
    pub fn turned_bad(self) -> bool {
        (self.old.shape.status() == Status::Good) & (self.new.shape.status() == Status::Bad)
    }
}

/// The tags of all nodes, by slot.
#[derive(Clone)]
pub struct TagStore {
    tags: Vec<Tag>,
    labels: Labels,
}

impl TagStore {
    /// A store with no nodes.
    pub fn new(labels: Labels) -> Self {
        Self { tags: vec![Tag::MISSING], labels }
    }

    /// Takes over the tags of another store.
    pub fn copy_from(&mut self, other: &Self) {
        self.tags.clone_from(&other.tags);
    }

    /// A node's tag.
    #[inline]
    pub fn get(&self, node: Id) -> Tag {
        self.tags[node as usize]
    }

    /// Stores a tag. The caller answers for the potential, and for the list of touched nodes.
    #[inline]
    pub fn set(&mut self, node: Id, tag: Tag) {
        self.tags[node as usize] = tag;
    }

    /// A tag as the rest of the crate sees it.
    pub fn describe(&self, tag: Tag, function: &Potential) -> NodeTags {
        let color = tag.color();
        let status = tag.shape.status();
        let units = tag.worth(function);
        NodeTags {
            tags: Tags {
                color,
                status,
                fresh: tag.shape.is_fresh(),
                marked: false,
                rank: tag.rank(),
                potential: function.rough(units),
            },
            units,
            is_root: tag.shape.is_root(),
            labels: self.labels,
            label: self.labels.of(color, status),
            is_costly: self.labels.is_costly(color, status),
        }
    }

    /// Works out a node's tag from its own links and rank, and its children's tags.
    #[inline(always)]
    fn read<K, V>(&self, arena: &Arena<K, V>, node: Id, freshness: Freshness) -> Tag {
        let links = arena[node];
        let ord = self.get(links.ord);
        if links.parent == NIL {
            return Tag::new(links.rank, freshness.of_root(ord.kind()));
        }
        let unord = self.get(links.unord);
        let shape = Shape::child(links.rank, (ord.rank(), ord.kind()), (unord.rank(), unord.kind()));
        let slack = 2 * links.rank - ord.rank() - unord.rank() - 2;
        Tag { slack: slack.clamp(0, 255) as u8, ..Tag::new(links.rank, shape) }
    }

    #[cold]
    fn note_touched(&self, node: Id, old: Tag, account: &mut Account) {
        let old = self.describe(old, &account.function);
        account.touched.get_or_insert_default().push((node, old));
    }

    /// Tags a new node, whose children are tagged already.
    #[inline]
    pub fn add<K, V>(&mut self, arena: &Arena<K, V>, node: Id, account: &mut Account) {
        if node as usize >= self.tags.len() {
            self.tags.resize(node as usize + 1, Tag::MISSING);
        }
        let tag = self.read(arena, node, Freshness::Stale);
        self.set(node, tag);
        account.potential += tag.worth(&account.function);
        if account.touched.is_some() {
            self.note_touched(node, tag, account);
        }
    }

    /// Tags a node again, after its children.
    #[inline(always)]
    pub fn retag<K, V>(
        &mut self,
        arena: &Arena<K, V>,
        node: Id,
        freshness: Freshness,
        account: &mut Account,
    ) -> Change {
        let change = Change::between(&account.function, self.get(node), self.read(arena, node, freshness));
        self.set(node, change.new);
        account.potential += change.gain;
        if account.touched.is_some() {
            self.note_touched(node, change.old, account);
        }
        change
    }

    /// Tags again a node whose rank or children changed, and the two ancestors that can notice.
    #[inline(never)]
    pub fn retag_upward<K, V>(&mut self, arena: &Arena<K, V>, mut node: Id, account: &mut Account) {
        for _ in 0..3 {
            if node != NIL {
                self.retag(arena, node, Freshness::Stale, account);
                node = arena[node].parent;
            }
        }
    }
}
