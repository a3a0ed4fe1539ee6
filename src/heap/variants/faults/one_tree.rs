//! The mistakes that the one-tree heap invites, each as a policy. The tests and the fuzzer must catch both.

use crate::heap::Type2OneTree;
use crate::heap::arena::Id;
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::one_tree::UNFAIR_LOSER;
use crate::heap::pass::Pass;
use crate::heap::policy::{Rules, type2_rank};

/// A one-tree heap with one mistake, which leaves its results right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OneTreeFault {
    /// No mistake: the control.
    None,
    /// The loser of an insert, a meld or a key decrease joins the top of the path, as a fair loser does.
    UnfairLoserOnTop,
    /// A rank-decrease step gives an unfair loser a rank by the rule, and goes on.
    StepRanksUnfairLoser,
}

impl OneTreeFault {
    /// Each fault under the name that `RPCHECK_FAULT` takes.
    pub const NAMED: [(&str, Self); 3] = [
        ("one-tree-none", Self::None),
        ("unfair-loser-on-top", Self::UnfairLoserOnTop),
        ("step-ranks-unfair-loser", Self::StepRanksUnfairLoser),
    ];
}

impl Rules for OneTreeFault {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        Type2OneTree.play(pass);
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, first: Id, other: Id) -> Id {
        if *self != Self::UnfairLoserOnTop {
            return Type2OneTree.unite(forest, first, other);
        }
        forest.make_room_for_ends(first.max(other));
        forest.link_fairly(first, other, UNFAIR_LOSER);
        forest.emit(Event::Matched { winner: first, loser: other });
        first
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        if *self != Self::StepRanksUnfairLoser {
            return Type2OneTree.detach(forest, node);
        }
        let parent = forest.cut_from_path(node);
        forest.repair(parent, type2_rank);
    }
}
