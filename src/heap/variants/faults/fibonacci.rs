//! The faults of real Fibonacci heaps, each as a policy. The tests and the fuzzer must catch them all.

use crate::heap::arena::{Id, NIL};
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;
use crate::heap::variants::fibonacci::{Fibonacci, cut, mark, unlink};

/// A Fibonacci heap with one mistake, which leaves its results right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FibonacciFault {
    /// No mistake: the control.
    None,
    /// A node that loses a child is marked, but never cut.
    NoCascade,
    /// No node is ever marked.
    MarksNeverSet,
    /// A mark stays through a cut, a disassembly and a link.
    MarksNeverCleared,
    /// A cut leaves the parent's rank as it was.
    RankNotLowered,
    /// The winner of a link is not linked again.
    LinksStopEarly,
}

impl FibonacciFault {
    /// Each fault under the name that `RPCHECK_FAULT` takes.
    pub const NAMED: [(&str, Self); 6] = [
        ("fibonacci-none", Self::None),
        ("no-cascade", Self::NoCascade),
        ("marks-never-set", Self::MarksNeverSet),
        ("marks-never-cleared", Self::MarksNeverCleared),
        ("rank-not-lowered", Self::RankNotLowered),
        ("links-stop-early", Self::LinksStopEarly),
    ];
}

impl FibonacciFault {
    fn cut<K: Ord, V, O: Listen<K>>(self, forest: &mut Forest<K, V, O>, node: Id) -> Id {
        if !matches!(self, Self::MarksNeverCleared | Self::RankNotLowered) {
            return cut(forest, node);
        }
        let parent = forest.arena.lost_to(node);
        let neighbour = unlink(forest, node);
        if self == Self::RankNotLowered {
            forest.set_mark(node, false);
        } else {
            forest.arena[parent].rank -= 1;
        }
        forest.emit(Event::Cut { node, parent: neighbour });
        parent
    }
}

impl Rules for FibonacciFault {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        if *self == Self::LinksStopEarly { pass.pair_waiting() } else { Fibonacci::Cascading.play(pass) }
    }

    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        let marked = Vec::from_iter(forest.arena.beaten_by(root).filter(|&child| forest.is_marked(child)));
        let waiting = Fibonacci::Cascading.disassemble(forest, root, rest);
        if *self == Self::MarksNeverCleared {
            marked.into_iter().for_each(|child| forest.set_mark(child, true));
            // The slot's next item is a new node, which starts unmarked even in this heap.
            forest.set_mark(root, false);
        }
        waiting
    }

    fn needs_cut<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) -> bool {
        Fibonacci::Cascading.needs_cut(forest, node)
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        let mut ancestor = self.cut(forest, node);
        while *self != Self::NoCascade && forest.arena[ancestor].parent != NIL && forest.is_marked(ancestor) {
            let above = self.cut(forest, ancestor);
            forest.splice(node, ancestor);
            ancestor = above;
        }
        if *self != Self::MarksNeverSet {
            mark(forest, ancestor);
        }
    }
}
