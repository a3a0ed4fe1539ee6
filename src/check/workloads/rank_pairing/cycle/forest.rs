//! The forest that a pass starts from, and its keys.

use foldhash::HashMap;

use super::size::Cycle;
use crate::check::forests::blueprint::Blueprint;
use crate::heap::arena::{Id, NIL, Rank};

/// The width of a band of keys. It exceeds the number of keys that any cycle takes, and 63 bands fit in 32 bits.
pub const BAND_WIDTH: u32 = 50_000_000;

/// A band of keys. They are listed from the least up.
#[derive(Clone, Copy)]
pub enum Band {
    /// For the item that is inserted and deleted to run a round of matches.
    Spare,
    /// For the nodes of a level. Higher levels have smaller keys.
    Level(Rank),
    /// For all other nodes.
    Plain,
}

/// Hands out distinct keys, each less than all earlier ones of its band.
#[derive(Clone, Copy)]
pub struct Keys {
    levels: Rank,
    issued: u32,
}

impl Keys {
    /// A new key in a band.
    pub fn next(&mut self, band: Band) -> u32 {
        let position = match band {
            Band::Spare => 0,
            Band::Level(level) => 1 + self.levels - level,
            Band::Plain => 2 + self.levels,
        };
        self.issued += 1;
        (position as u32 + 1) * BAND_WIDTH - self.issued
    }
}

/// How much of a forest is built.
#[derive(Clone, Copy, PartialEq)]
pub enum ForestDetail {
    /// Every node.
    Whole,
    /// Only the nodes that one pass moves. Each subtree below them is a *stub*: one node with the subtree's rank.
    Stubs,
}

/// The tree T(level, extra).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CycleTree {
    /// Its level, which is also its rank.
    pub level: Rank,
    /// The children that it has beyond those of a perfect tree.
    pub extra: usize,
}

/// T(L, 0) to T(L, M), and M leaves.
pub struct StartingForest {
    /// The nodes.
    pub blueprint: Blueprint,
    /// By node, its rank.
    pub ranks: Vec<Rank>,
    /// The roots of T(L, 0) to T(L, M).
    pub tall: Vec<Id>,
    /// The leaves.
    pub leaves: Vec<Id>,
    /// Each stub, with the tree whose nodes below the root it stands for.
    pub stubs: HashMap<Id, CycleTree>,
    /// The keys so far.
    pub keys: Keys,
    /// The size.
    pub cycle: Cycle,
    detail: ForestDetail,
}

impl StartingForest {
    /// Builds it.
    pub fn new(cycle: Cycle, detail: ForestDetail) -> Self {
        let mut forest = Self {
            blueprint: Blueprint::default(),
            ranks: vec![-1],
            tall: Vec::new(),
            leaves: Vec::new(),
            stubs: HashMap::default(),
            keys: Keys { levels: cycle.levels, issued: 0 },
            cycle,
            detail,
        };
        forest.leaves = (0..cycle.chains).map(|_| forest.node([NIL; 2], 0, Band::Plain)).collect();
        for extra in 0..=cycle.chains {
            let below = forest.below(CycleTree { level: cycle.levels, extra });
            let root = forest.node([below, NIL], cycle.levels, Band::Level(cycle.levels));
            forest.tall.push(root);
        }
        // The last root has the least key, and so must be the first of the list.
        forest.blueprint.roots = forest.leaves.iter().chain(&forest.tall).rev().copied().collect();
        forest
    }

    fn node(&mut self, [ord, unord]: [Id; 2], rank: Rank, band: Band) -> Id {
        let node = self.blueprint.node(ord, unord);
        self.blueprint.keys[node as usize] = self.keys.next(band);
        self.ranks.push(rank);
        node
    }

    /// Adds all of a tree but its root, and returns the root's latest child. It recurses only on the level.
    fn below(&mut self, tree: CycleTree) -> Id {
        let CycleTree { level, extra } = tree;
        // A pass deletes the root of each T(j, M), and opens no other tree.
        if level > 0 && self.detail != ForestDetail::Whole && extra != self.cycle.chains {
            let stub = self.node([NIL; 2], level - 1, Band::Plain);
            self.stubs.insert(stub, tree);
            return stub;
        }
        let mut latest = NIL;
        for rank in 0..level {
            let below = self.below(CycleTree { level: rank, extra: 0 });
            latest = self.node([below, latest], rank, Band::Plain);
        }
        for extra in (1..=extra).filter(|_| level > 0) {
            let below = self.below(CycleTree { level: level - 1, extra });
            latest = self.node([below, latest], level - 1, Band::Level(level - 1));
        }
        latest
    }
}
