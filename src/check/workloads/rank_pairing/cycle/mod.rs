//! Type 1 needs its restriction on matches. `docs/lower-bounds.md` has the argument.
//!
//! T(j, 0) is a perfect half tree of rank j, T(0, a) is one item, and T(j, a) is T(j, a - 1) with T(j - 1, a) as
//! one more child, which leaves its rank at j. The root of a T(j, a) is a node of *level* j. The cycle starts from
//! T(L, 0) to T(L, M) and M leaves ([`forest`]), and each [`pass`] gives that forest back at a cost of about
//! 2LM, with about 3.5M key decreases and O(L) other operations.

pub mod forest;
pub mod pass;
mod size;

use crate::check::forests::sandbox::Sandbox;
use crate::check::workloads::generator::Request;
use crate::error::Result;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::trace::Sink;
use forest::{ForestDetail, StartingForest};
use pass::Adversary;
pub use size::Cycle;

/// The passes of a generated trace.
pub const PASSES: usize = 3;

impl Cycle {
    /// Streams the trace that builds the forest from an empty heap, and then so many passes.
    pub fn emit(self, passes: usize, sink: Sink<'_>) -> Result<()> {
        let start = StartingForest::new(self, ForestDetail::Whole);
        Heap::RankPairing(RankPairing::UNRESTRICTED).forests().build(&start.blueprint, sink)?;
        let heap = Sandbox::planted(RankPairing::UNRESTRICTED, (), &start.blueprint, &start.ranks, sink);
        let mut adversary = Adversary::new(heap, &start);
        (0..passes).try_for_each(|_| adversary.pass())
    }
}

/// The generator `unrestricted-cycle`.
pub fn generate(request: &Request, sink: Sink<'_>) -> Result<()> {
    Cycle::of(request)?.emit(PASSES, sink)
}
