//! What a match or a disassembly does to tags and potential when the heap follows the rules.
//!
//! The accountant checks the links and ranks that a step leaves. If they are as the rules say, the
//! old shapes decide everything else, and it is read from these tables. If not, the nodes are tagged
//! afresh.

use super::tags::{Change, Tag};
use crate::analysis::potential::Potential;
use crate::analysis::shape::{Kind, Shape};
use crate::heap::arena::Rank;

/// What happens to a non-root of one shape when a disassembly makes it a root.
#[derive(Clone, Copy)]
pub struct ComingOff {
    /// Its gain in units. With the limits on weights, that fits.
    pub gain: i32,
    /// The change in its rank; one that no node can have if its shape does not tell.
    pub rise: i16,
    /// Its shape as a root.
    pub shape: Shape,
    /// Whether it turns red.
    pub turns_red: bool,
}

/// The tables of one potential.
#[derive(Clone)]
pub struct Usual {
    /// By the node's shape.
    pub coming_off: [ComingOff; 256],
    /// By [`match_number`], the gain of a match.
    pub match_gain: [i32; 256],
    /// By a root's number, what it gains by going stale.
    pub stale_gain: [i32; 16],
}

/// A number below 256 for a match between roots of these shapes, the winner's first.
#[inline(always)]
pub fn match_number([winner, loser]: [Shape; 2]) -> usize {
    16 * winner.root_number() + loser.root_number()
}

/// The tags of the winner and the loser after a fair match at this rank.
#[inline(always)]
pub fn after_match(rank: Rank, [winner, loser]: [Shape; 2]) -> [Tag; 2] {
    [Tag::new(rank + 1, Shape::root(Kind::OneOne, false)), Tag::new(rank, Shape::one_one(loser, winner))]
}

/// What a fair match does to its winner and its loser. The rank makes no difference to the gains' sum.
pub fn changes_in_match(function: &Potential, shapes: [Shape; 2]) -> [Change; 2] {
    [0, 1].map(|side| Change::between(function, Tag::new(1, shapes[side]), after_match(1, shapes)[side]))
}

/// What a disassembly does to a node of this shape, if its ordered child has rank difference 2 or less.
pub fn change_in_disassembly(function: &Potential, shape: Shape) -> Change {
    let new = Tag::new(4 - Rank::from(shape.diffs().0), Shape::root(shape.kinds().0, true));
    Change::between(function, Tag::new(3, shape), new)
}

impl Usual {
    /// Works out the tables.
    pub fn new(function: &Potential) -> Self {
        let coming_off = std::array::from_fn(|byte| {
            let change = change_in_disassembly(function, Shape(byte as u8));
            let rise = if change.old.shape.diffs().0 < 3 { (change.new.rank() - 3) as i16 } else { i16::MAX };
            ComingOff {
                gain: change.gain as i32,
                rise,
                shape: change.new.shape,
                turns_red: change.turned_red(),
            }
        });
        let mut usual = Self { coming_off, match_gain: [0; 256], stale_gain: [0; 16] };
        let roots = Kind::NAMED.map(|(_, child)| [false, true].map(|fresh| Shape::root(child, fresh)));
        for &one in roots.as_flattened() {
            usual.stale_gain[one.root_number()] = (function.of(0, one.stale()) - function.of(0, one)) as i32;
            for &other in roots.as_flattened() {
                let [won, lost] = changes_in_match(function, [one, other]);
                usual.match_gain[match_number([one, other])] = (won.gain + lost.gain) as i32;
            }
        }
        usual
    }
}
