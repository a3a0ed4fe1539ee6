//! The faults of real heaps, seeded through a policy. The tests and the fuzzer must catch each.

use std::cell::Cell;

use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;
use crate::heap::variants::rank_pairing::RankPairing;

/// A mistake that leaves a heap's results right, at least for a while.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RankPairingFault {
    /// No mistake: the control.
    None,
    /// The rank-decrease steps start at the cut node, not at its old parent.
    RepairStartsAtCutNode,
    /// The roots that a disassembly makes keep the ranks that they had as children.
    NewRootsKeepRank,
    /// The node that a key decrease cuts loose keeps its rank.
    CutNodeKeepsRank,
    /// The rank-decrease steps stop short of the root.
    RootKeepsRank,
    /// A rank is always one more than the larger child's.
    RankIsHeight,
    /// Each ancestor of a cut takes the next value of a counter as its rank.
    RisingCounter,
    /// A delete runs no rank-decrease steps.
    DeleteRepairsNothing,
    /// A delete-min matches only roots of rank 0.
    MatchesOneRank,
    /// A delete-min matches neighbours in the root list, whatever their ranks.
    MatchesNeighbours,
    /// The child that takes a cut node's place still points to that node.
    HeirKeepsParent,
    /// Joining two root lists walks along them.
    MeldScansRoots,
    /// A type-1 delete-min matches the old roots first, whatever their colours.
    MatchesInAnyOrder,
}

impl RankPairingFault {
    /// Each fault under the name that `RPCHECK_FAULT` takes.
    pub const NAMED: [(&str, Self); 13] = [
        ("none", Self::None),
        ("repair-starts-at-cut-node", Self::RepairStartsAtCutNode),
        ("new-roots-keep-rank", Self::NewRootsKeepRank),
        ("cut-node-keeps-rank", Self::CutNodeKeepsRank),
        ("root-keeps-rank", Self::RootKeepsRank),
        ("rank-is-height", Self::RankIsHeight),
        ("rising-counter", Self::RisingCounter),
        ("delete-repairs-nothing", Self::DeleteRepairsNothing),
        ("matches-one-rank", Self::MatchesOneRank),
        ("matches-neighbours", Self::MatchesNeighbours),
        ("heir-keeps-parent", Self::HeirKeepsParent),
        ("meld-scans-roots", Self::MeldScansRoots),
        ("matches-in-any-order", Self::MatchesInAnyOrder),
    ];
}

/// A heap of Section 3 with one fault.
#[derive(Clone)]
pub struct Faulty {
    /// The heap that it would be without the fault.
    heap: RankPairing,
    fault: RankPairingFault,
    /// Whether the next cut is that of a key decrease, and not of a delete.
    is_decreasing: Cell<bool>,
}

impl Faulty {
    /// A heap with a fault.
    pub fn new(heap: RankPairing, fault: RankPairingFault) -> Self {
        Self { heap, fault, is_decreasing: Cell::new(false) }
    }

    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        if self.fault == RankPairingFault::RankIsHeight {
            ord.max(unord) + 1
        } else {
            self.heap.rule.rank(ord, unord)
        }
    }

    fn repair<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.repair(node, |ord, unord| self.rank(ord, unord));
    }
}

impl Rules for Faulty {
    type Pending = ();

    /// Only a key decrease asks this, just before its cut.
    fn delays_cuts(&self) -> bool {
        self.is_decreasing.set(true);
        false
    }

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        if self.fault == RankPairingFault::MatchesInAnyOrder {
            return RankPairing::UNRESTRICTED.play(pass);
        }
        if !matches!(self.fault, RankPairingFault::MatchesOneRank | RankPairingFault::MatchesNeighbours) {
            return self.heap.play(pass);
        }
        // The real pass pairs roots by rank, so these two faults need a loop of their own.
        while pass.has_waiting() {
            let root = pass.lists.waiting;
            let links = pass.forest.arena[root];
            if self.fault == RankPairingFault::MatchesOneRank && links.rank == 0 {
                pass.play_next().into_iter().for_each(|winner| pass.output(winner));
                continue;
            }
            pass.lists.waiting = links.unord;
            let mut winner = root;
            if self.fault == RankPairingFault::MatchesNeighbours && pass.has_waiting() {
                let mut loser = pass.lists.waiting;
                pass.lists.waiting = pass.forest.arena[loser].unord;
                if pass.forest.less(loser, winner) {
                    std::mem::swap(&mut winner, &mut loser);
                }
                // The loser's rank follows the rule, so that the unfair match is the only fault.
                let rank = self.rank(pass.forest.arena[loser].rank - 1, pass.forest.arena[winner].rank - 1);
                pass.forest.link(winner, loser, rank);
                pass.forest.emit(Event::Matched { winner, loser });
            }
            pass.output(winner);
        }
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, first: Id, other: Id) -> Id {
        forest.splice(first, other);
        let mut root = other;
        // The walk changes nothing; only the count of visited nodes gives it away.
        while self.fault == RankPairingFault::MeldScansRoots && root != first {
            root = forest.visit(root).unord;
        }
        first
    }

    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        if self.fault == RankPairingFault::MatchesInAnyOrder {
            return RankPairing::UNRESTRICTED.disassemble(forest, root, rest);
        }
        // The disassembly resets these ranks, so they are saved first.
        let path = std::iter::successors(Some(forest.arena[root].ord), |&id| Some(forest.arena[id].unord));
        let old = Vec::from_iter(path.take_while(|&id| id != NIL).map(|id| (id, forest.arena[id].rank)));
        let waiting = forest.disassemble(root, rest);
        if self.fault == RankPairingFault::NewRootsKeepRank {
            old.into_iter().for_each(|(id, rank)| forest.arena[id].rank = rank);
        }
        waiting
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        // A delete does not ask `delays_cuts`, so it finds the flag unset.
        let is_deleting = !self.is_decreasing.take();
        let old = forest.arena[node];
        let parent = forest.cut(node);
        match self.fault {
            RankPairingFault::CutNodeKeepsRank => forest.arena[node].rank = old.rank,
            RankPairingFault::HeirKeepsParent => forest.arena[old.unord].parent = node,
            _ => {}
        }
        forest.emit(Event::Cut { node, parent });
        let mut next = parent;
        match self.fault {
            RankPairingFault::RepairStartsAtCutNode => self.repair(forest, node),
            RankPairingFault::DeleteRepairsNothing if is_deleting => {}
            RankPairingFault::RootKeepsRank => {
                while next != NIL && forest.arena[next].parent != NIL {
                    next = forest.step(next, |ord, unord| self.rank(ord, unord));
                }
            }
            RankPairingFault::RisingCounter => {
                let mut counter = forest.arena[old.unord].rank;
                while next != NIL {
                    counter += 1;
                    forest.step(next, |_, _| counter);
                    next = forest.arena[next].parent;
                }
            }
            _ => self.repair(forest, parent),
        }
    }
}
