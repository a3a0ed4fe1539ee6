//! The matches that a trace chooses. A heap whose analysis leaves the pairs free plays them before all others.
//!
//! The other matches are played by the library's own policies, so that those are the code that is verified.

use foldhash::HashSet;

use crate::heap::Type2OneTree;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::{Rules, Type2, Type2Multipass};

/// What becomes of the winner of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Winners {
    LeaveThePass,
    PlayAgain,
}

/// One pass of matches: the chosen pairs, and then the other trees as they come.
#[inline]
pub fn play_one_pass<K: Ord, V, O: Listen<K>>(pass: &mut Pass<'_, K, V, O>) {
    if !pass.forest.chosen_pairs.is_empty() {
        play_chosen(pass, Winners::LeaveThePass, Forest::link);
    }
    Type2.play(pass);
}

/// The chosen pairs, and then further matches until all ranks differ.
#[inline]
pub fn play_until_ranks_differ<K: Ord, V, O: Listen<K>>(pass: &mut Pass<'_, K, V, O>) {
    if !pass.forest.chosen_pairs.is_empty() {
        play_chosen(pass, Winners::PlayAgain, Forest::link);
    }
    Type2Multipass.play(pass);
}

/// The chosen pairs, and then the matches of the one-tree heap.
#[inline]
pub fn play_until_one_tree_is_left<K: Ord, V, O: Listen<K>>(pass: &mut Pass<'_, K, V, O>) {
    if !pass.forest.chosen_pairs.is_empty() {
        play_chosen(pass, Winners::PlayAgain, Forest::link_fairly);
    }
    Type2OneTree.play(pass);
}

/// Plays each chosen pair that is, when its turn comes, two roots of equal rank that may still play.
///
/// Finding the chosen trees in the list is the adversary's work, so it is not counted. Only the verifier's own
/// keys are compared here, and those cannot panic.
#[cold]
fn play_chosen<K: Ord, V, O: Listen<K>>(
    pass: &mut Pass<'_, K, V, O>,
    winners: Winners,
    link: fn(&mut Forest<K, V, O>, Id, Id, Rank),
) {
    let mut trees = Vec::new();
    while pass.has_waiting() {
        trees.push(pass.lists.waiting);
        pass.lists.waiting = pass.forest.arena[pass.lists.waiting].unord;
    }

    let mut may_play = HashSet::from_iter(trees.iter().copied());
    for [one, other] in std::mem::take(&mut pass.forest.chosen_pairs) {
        let arena = &pass.forest.arena;
        if !(may_play.contains(&one) && may_play.contains(&other) && arena[one].rank == arena[other].rank) {
            pass.forest.chosen_pairs.push([one, other]);
            continue;
        }
        let rank = pass.forest.visit(one).rank;
        let (winner, loser) = if pass.forest.less(one, other) { (one, other) } else { (other, one) };
        link(pass.forest, winner, loser, rank);
        pass.forest.emit(Event::Matched { winner, loser });
        may_play.remove(&loser);
        if winners == Winners::LeaveThePass {
            may_play.remove(&winner);
        }
    }

    // The other trees wait again in their old order.
    for &tree in trees.iter().rev() {
        if may_play.contains(&tree) {
            pass.forest.arena[tree].unord = std::mem::replace(&mut pass.lists.waiting, tree);
        } else if pass.forest.arena[tree].parent == NIL {
            pass.output(tree);
        }
    }
}
