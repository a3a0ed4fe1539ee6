//! The heaps of Section 4: type-1 heaps with simpler key decreases. They give right results, but lose the bounds.

use super::chosen_pairs;
use super::rule::{RankRule, Ranking};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::{Rules, type1_rank};

/// A heap with a simpler key decrease.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Simpler {
    /// Rank differences are at most this, the paper's b, and may be negative.
    BoundedDifferences(Rank),
    /// A key decrease runs at most this many type-1 steps: the paper's d.
    LocalRanks(Rank),
    /// It runs a step at each node within this many parent or ordered-ancestor pointers.
    LocalRanksAncestors(Rank),
}

impl Simpler {
    /// What its ranks must obey.
    pub fn ranking(self) -> Ranking {
        match self {
            Self::BoundedDifferences(most) => Ranking::DifferencesUpTo(most),
            Self::LocalRanks(_) | Self::LocalRanksAncestors(_) => Ranking::ByRule(RankRule::TYPE1),
        }
    }

    /// This heap with another b or d, if that is in range.
    pub fn with_parameter(self, value: i32) -> Option<Self> {
        match (self, value) {
            (Self::BoundedDifferences(_), 1..=64) => Some(Self::BoundedDifferences(value)),
            (Self::LocalRanks(_), 0..=64) => Some(Self::LocalRanks(value)),
            (Self::LocalRanksAncestors(_), 0..=8) => Some(Self::LocalRanksAncestors(value)),
            _ => None,
        }
    }
}

impl Rules for Simpler {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        chosen_pairs::play_one_pass(pass);
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        match *self {
            Self::BoundedDifferences(most) => detach_bounded(forest, node, most),
            Self::LocalRanks(steps) => detach_local(forest, node, steps),
            Self::LocalRanksAncestors(reach) => detach_with_ancestors(forest, node, reach),
        }
    }
}

fn cut<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id) -> Id {
    let parent = forest.cut(node);
    forest.emit(Event::Cut { node, parent });
    parent
}

/// A root's rank is implicit, so it follows its child's even where no step runs.
fn follow_child<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id) {
    if node != NIL && forest.arena[node].parent == NIL {
        forest.make_root(node);
        forest.emit(Event::Changed(node));
    }
}

/// Lowers a rank only as far as it takes to keep rank differences at `most` or less.
fn detach_bounded<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id, most: Rank) {
    let mut next = cut(forest, node);
    while next != NIL {
        let rank = forest.arena[next].rank;
        // The rank never rises, and stays as it is while it is within `most` of the lower child.
        next = forest.step(next, |ord, unord| rank.min(ord.min(unord) + most));
    }
}

/// Runs at most so many type-1 steps.
fn detach_local<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id, steps: Rank) {
    let mut next = cut(forest, node);
    for _ in 0..steps {
        if next != NIL {
            next = forest.step(next, type1_rank);
        }
    }
    follow_child(forest, next);
}

/// Applies the type-1 rule at every node within `reach` parent or ordered-ancestor pointers, nearest first.
fn detach_with_ancestors<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id, reach: Rank) {
    // The cut changes these pointers, so the nodes within reach are listed before it, breadth first.
    let mut reached = vec![node];
    let mut level_start = 0;
    for _ in 0..reach {
        let level = level_start..reached.len();
        level_start = level.end;
        for index in level {
            for next in [forest.arena[reached[index]].parent, forest.arena.lost_to(reached[index])] {
                if next != NIL && !reached.contains(&next) {
                    reached.push(next);
                }
            }
        }
    }
    let parent = cut(forest, node);
    follow_child(forest, parent);
    // The first entry is the cut node, which is now a root and has its rank.
    for &next in &reached[1..] {
        let links = forest.visit(next);
        if links.parent != NIL {
            forest.arena[next].rank =
                type1_rank(forest.arena[links.ord].rank, forest.arena[links.unord].rank);
            forest.emit(Event::Changed(next));
            follow_child(forest, links.parent);
        }
    }
}
