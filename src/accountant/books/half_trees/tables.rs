//! What makes the books fast: tables of what a match or a disassembly does when the heap follows the rules.
//!
//! The books check the links and ranks that a step leaves. If those are as the rules say, the old shapes
//! decide everything else, and it is read from here. If not, the nodes are tagged afresh. A test holds the
//! two ways to each other.

use crate::accountant::potential::Potential;
use crate::accountant::shape::{Kind, Shape};
use crate::accountant::steps::ProofSteps;
use crate::accountant::tag_store::{Change, Tag};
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
}

/// The tables of one potential.
#[derive(Clone)]
pub struct TransitionTables {
    /// By the node's shape.
    pub coming_off: [ComingOff; 256],
    /// By [`match_number`], the gain of a match.
    pub match_gain: [i32; 256],
    /// By a root's number, whether some proof heeds it.
    pub is_heeded: [bool; 16],
}

/// A number below 256 for a match between roots of these shapes.
#[inline]
pub fn match_number(winner: Shape, loser: Shape) -> usize {
    16 * winner.root_number() + loser.root_number()
}

/// The tag of the winner of a fair match at this rank.
#[inline]
pub fn fair_winner(rank: Rank) -> Tag {
    Tag::new(rank + 1, Shape::stale_root(Kind::OneOne))
}

/// What a fair match does to its winner and its loser. The rank makes no difference to the gains' sum.
pub fn changes_in_match(function: &Potential, winner: Shape, loser: Shape) -> [Change; 2] {
    [
        Change::between(function, Tag::new(1, winner), fair_winner(1)),
        Change::between(function, Tag::new(1, loser), Tag::new(1, Shape::fair_loser(loser, winner))),
    ]
}

/// What a disassembly does to a node of this shape, if its ordered child has rank difference 2 or less.
pub fn change_in_disassembly(function: &Potential, shape: Shape) -> Change {
    const ANY_RANK: Rank = 3;
    let child_rank = ANY_RANK - Rank::from(shape.ord_diff());
    Change::between(
        function,
        Tag::new(ANY_RANK, shape),
        Tag::new(child_rank + 1, Shape::fresh_root(shape.ord_kind())),
    )
}

impl TransitionTables {
    /// Works out the tables.
    pub fn new(function: &Potential, proofs: &[&dyn ProofSteps]) -> Self {
        let coming_off = std::array::from_fn(|byte| {
            let shape = Shape(byte as u8);
            let change = change_in_disassembly(function, shape);
            let rise =
                if shape.ord_diff() < 3 { (change.new.rank() - change.old.rank()) as i16 } else { i16::MAX };
            ComingOff { gain: change.gain as i32, rise, shape: change.new.shape }
        });
        let mut tables = Self { coming_off, match_gain: [0; 256], is_heeded: [true; 16] };
        for root in Shape::all_roots() {
            tables.is_heeded[root.root_number()] = proofs.iter().any(|proof| proof.heeds_root(root));
            for loser in Shape::all_roots() {
                let [won, lost] = changes_in_match(function, root, loser);
                tables.match_gain[match_number(root, loser)] = (won.gain + lost.gain) as i32;
            }
        }
        tables
    }
}
