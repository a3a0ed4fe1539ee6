//! Every node's tag, and the potential that the tags add up to.

use crate::analysis::potential::Potential;
use crate::analysis::shape::{Color, Kind, Shape, Status};
use crate::heap::arena::{Arena, Id, NIL, Rank};

/// What the accountant knows of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tags {
    /// Its colour, which the type-1 analyses use.
    pub color: Color,
    /// Its status, which the type-2 analysis uses.
    pub status: Status,
    /// Whether it is a root of positive rank that the running delete-min made and has not yet matched.
    pub fresh: bool,
    /// Its rank.
    pub rank: i32,
    /// Its share of the potential.
    pub potential: f64,
}

/// A node as it was when last tagged, in four bytes.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub struct Tag {
    /// No heap that fits in memory, and no trace that can be run, reaches rank 2^15.
    rank: i16,
    /// Its neighbourhood.
    pub shape: Shape,
    /// What it is to its parent.
    pub kind: Kind,
}

impl Tag {
    const MISSING: Self = Self { rank: -1, shape: Shape(0), kind: Kind::Missing };

    /// The tag of a node with this rank and shape.
    #[inline(always)]
    pub fn new(rank: Rank, shape: Shape) -> Self {
        Self { rank: rank as i16, shape, kind: shape.kind() }
    }

    /// Its rank.
    #[inline(always)]
    pub fn rank(self) -> Rank {
        self.rank.into()
    }

    /// Its colour.
    #[inline(always)]
    pub fn color(self) -> Color {
        self.shape.color()
    }
}

/// A node's tag before and after, and what it gained in units.
#[derive(Clone, Copy)]
pub struct Change {
    /// The tag before.
    pub old: Tag,
    /// The tag after.
    pub new: Tag,
    /// The potential after, less the potential before.
    pub gain: i64,
}

impl Change {
    /// The change from one tag to another.
    #[inline(always)]
    pub fn between(function: &Potential, old: Tag, new: Tag) -> Self {
        Self { old, new, gain: function.of(new.rank(), new.shape) - function.of(old.rank(), old.shape) }
    }

    /// Whether the node's parent can tell.
    #[inline(always)]
    pub fn shows_above(self) -> bool {
        (self.old.rank != self.new.rank) | (self.old.kind != self.new.kind)
    }

    /// Whether the node was not red and now is.
    #[inline(always)]
    pub fn turned_red(self) -> bool {
        (self.old.color() != Color::Red) & (self.new.color() == Color::Red)
    }

    /// Whether the node was good and now is bad.
    #[inline(always)]
    pub fn turned_bad(self) -> bool {
        (self.old.shape.status() == Status::Good) & (self.new.shape.status() == Status::Bad)
    }
}

/// The tags of all nodes, by slot.
#[derive(Clone)]
pub struct TagStore {
    tags: Vec<Tag>,
    /// The potential function.
    pub function: Potential,
    /// The sum over all live nodes, in units.
    pub potential: i64,
    /// The nodes tagged since it was last emptied, each with its tag before, if anyone asks for them.
    pub touched: Option<Vec<(Id, Tag)>>,
}

impl TagStore {
    /// A store with no nodes.
    pub fn new(function: Potential) -> Self {
        Self { tags: vec![Tag::MISSING], function, potential: 0, touched: None }
    }

    /// A node's tag.
    #[inline(always)]
    pub fn get(&self, id: Id) -> Tag {
        self.tags[id as usize]
    }

    /// The potential of a node with this tag, in units.
    #[inline(always)]
    pub fn worth(&self, tag: Tag) -> i64 {
        self.function.of(tag.rank(), tag.shape)
    }

    /// The change from an earlier tag of a node to its present one.
    #[inline(always)]
    pub fn since(&self, id: Id, old: Tag) -> Change {
        Change::between(&self.function, old, self.get(id))
    }

    /// A node's tags, for users.
    pub fn describe(&self, id: Id) -> Tags {
        let tag = self.get(id);
        let (potential, fresh) = (self.function.rough(self.worth(tag)), tag.shape.is_fresh());
        Tags { color: tag.color(), status: tag.shape.status(), fresh, rank: tag.rank(), potential }
    }

    /// Reads a node's links and rank from the heap, and its children from their tags.
    #[inline(always)]
    fn read<K, V>(&self, arena: &Arena<K, V>, id: Id, fresh: bool) -> Tag {
        let links = arena[id];
        let ord = self.get(links.ord);
        let shape = if links.parent == NIL {
            Shape::root(ord.kind, fresh)
        } else {
            let unord = self.get(links.unord);
            Shape::child(links.rank, (ord.rank(), ord.kind), (unord.rank(), unord.kind))
        };
        Tag::new(links.rank, shape)
    }

    /// Stores a tag. The caller answers for the potential, and for `touched`.
    #[inline(always)]
    pub fn set(&mut self, id: Id, tag: Tag) {
        self.tags[id as usize] = tag;
    }

    #[inline(always)]
    fn write(&mut self, id: Id, old: Tag, tag: Tag) {
        self.set(id, tag);
        if let Some(touched) = &mut self.touched {
            touched.push((id, old));
        }
    }

    /// Tags a new node, whose children are tagged already.
    #[inline(always)]
    pub fn add<K, V>(&mut self, arena: &Arena<K, V>, id: Id) {
        if id as usize >= self.tags.len() {
            self.tags.resize(id as usize + 1, Tag::MISSING);
        }
        let tag = self.read(arena, id, false);
        self.write(id, tag, tag);
        self.potential += self.worth(tag);
    }

    /// Tags a node again, its children first.
    #[inline(always)]
    pub fn retag<K, V>(&mut self, arena: &Arena<K, V>, id: Id, fresh: bool) -> Change {
        let change = Change::between(&self.function, self.get(id), self.read(arena, id, fresh));
        self.write(id, change.old, change.new);
        self.potential += change.gain;
        change
    }

    /// Tags again a node whose rank or children changed, and the two ancestors that can notice.
    #[inline(always)]
    pub fn retag_upward<K, V>(&mut self, arena: &Arena<K, V>, mut id: Id) {
        for _ in 0..3 {
            if id != NIL {
                self.retag(arena, id, false);
                id = arena[id].parent;
            }
        }
    }
}
