//! The binomial queues of Section 2: perfect half trees, fair matches only, and no key decrease.

use super::chosen_pairs;
use super::rule::RankRule;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::Listen;
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;

/// A binomial queue, by when it plays its matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binomial {
    /// One pass of matches in a delete-min.
    OnePass,
    /// Matches in a delete-min until all ranks differ.
    Multipass,
    /// Matches after every operation until all ranks differ: the classical queue.
    Eager,
}

impl Rules for Binomial {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        match self {
            Self::OnePass => chosen_pairs::play_one_pass(pass),
            Self::Multipass | Self::Eager => chosen_pairs::play_until_ranks_differ(pass),
        }
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, mut first: Id, other: Id) -> Id {
        forest.splice(first, other);
        if *self == Self::Eager {
            // Opens the circle of roots into a list, for a pass in which no root is deleted.
            let waiting = std::mem::replace(&mut forest.arena[first].unord, NIL);
            let mut pass = Pass::new(forest, &mut first, waiting, NIL);
            pass.play_until_ranks_differ();
            pass.finish();
        }
        first
    }

    /// A binomial queue has no key decrease, and no trace with one is run on it.
    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.cut_and_repair(node, |ord, unord| RankRule::TYPE1.rank(ord, unord));
    }
}
