//! The simpler key decreases of Section 4. They give right results, but lose the bounds.

use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::policy::type1_rank;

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
pub fn detach_bounded<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id, most: Rank) {
    let mut next = cut(forest, node);
    while next != NIL {
        let rank = forest.arena[next].rank;
        // The rank never rises, and stays as it is while it is within `most` of the lower child.
        next = forest.step(next, |ord, unord| rank.min(ord.min(unord) + most));
    }
}

/// Runs at most so many type-1 steps.
pub fn detach_local<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id, steps: Rank) {
    let mut next = cut(forest, node);
    for _ in 0..steps {
        if next != NIL {
            next = forest.step(next, type1_rank);
        }
    }
    follow_child(forest, next);
}

/// Applies the type-1 rule at every node within `reach` parent or ordered-ancestor pointers, nearest first.
pub fn detach_with_ancestors<K: Ord, V, O: Listen<K>>(forest: &mut Forest<K, V, O>, node: Id, reach: Rank) {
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
