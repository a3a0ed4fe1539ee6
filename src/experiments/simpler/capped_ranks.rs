//! No fixed number of rank steps is enough. `docs/lower-bounds.md` has the argument.
//!
//! With at most d steps per key decrease, a cut more than d + 1 links below a root leaves the root's rank alone.
//! So a few *climbers* can reach a high rank on borrowed trees, and then give those back.

use crate::check::forests::sandbox::Sandbox;
use crate::check::workloads::generator::{LATER_DELETIONS, Request};
use crate::error::{Result, bail};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::variants::Heap;
use crate::heap::variants::simpler::Simpler;
use crate::trace::Sink;

/// The longest trace that is built.
const MOST_OPERATIONS: f64 = 1e8;

/// The construction for one cap and one rank.
#[derive(Clone, Copy)]
pub struct CappedRanks {
    /// The most steps of a key decrease: the paper's d.
    pub steps: Rank,
    /// The rank to reach.
    pub rank: Rank,
}

/// A heap with a stock of trees to lend.
struct Lender<'a> {
    heap: Sandbox<'a, Simpler>,
    /// By rank, the roots of 2^(d+1) trees.
    stock: Vec<Vec<Id>>,
}

impl CappedRanks {
    /// The construction that a request asks for. The cap is `--d`, or else that of the heap, or else 1.
    pub fn of(request: &Request) -> Result<Self> {
        let own = match request.heap {
            Heap::Simpler(Simpler::LocalRanks(steps @ 1..)) => steps,
            _ => 1,
        };
        let steps = request.parameters.d.unwrap_or(own);
        if request.parameters.b.is_some() || !(1..=8).contains(&steps) {
            bail!("capped-ranks takes no --b, and a d from 1 to 8");
        }
        Self { steps, rank: request.parameters.k.unwrap_or(request.size as Rank) }.if_feasible()
    }

    /// Itself, unless its trace would be too long.
    pub fn if_feasible(self) -> Result<Self> {
        // Each of 2^(d+1) trees of rank k takes k rounds, and each round undoes 2^d k matches.
        let operations = 2f64.powi(2 * self.steps + 1) * f64::from(self.rank).powi(3) / 3.0;
        if operations > MOST_OPERATIONS {
            bail!(
                "here the size is the rank to reach, and rank {} with d = {} takes about {operations:.1e} operations; the limit is 10^8",
                self.rank,
                self.steps
            );
        }
        Ok(self)
    }

    /// Streams the trace. It leaves one tree of each rank from 0 to the goal, and ends with a few deletions among them.
    pub fn emit(self, sink: Sink<'_>) -> Result<()> {
        let mut climb =
            Lender { heap: Sandbox::new(Simpler::LocalRanks(self.steps), sink), stock: Vec::new() };
        let depth = self.steps + 1;
        for rank in 0..=self.rank - depth {
            let trees =
                (0..1 << depth).map(|_| climb.make_tree(rank, rank.min(depth))).collect::<Result<_>>()?;
            climb.stock.push(trees);
        }
        // The stock of each rank joins into one tree that is d + 1 ranks higher. New items fill the ranks below those.
        let mut heap = climb.heap;
        heap.insert((1 << depth.min(self.rank + 1)) - 1)?;
        while heap.ranks().windows(2).any(|pair| pair[0] == pair[1]) {
            heap.run_matches(1)?;
        }
        heap.run_matches(LATER_DELETIONS)
    }
}

impl Lender<'_> {
    /// Makes a tree of this rank out of 2^depth new items, and leaves the stock as it was.
    fn make_tree(&mut self, rank: Rank, depth: Rank) -> Result<Id> {
        let mut climbers = (0..1 << depth).map(|_| self.heap.insert_least()).collect::<Result<Vec<_>>>()?;
        // Each climber beats one stock tree of each lower rank.
        let mut borrowed = Vec::new();
        for lower in 0..(rank - depth) as usize {
            let lent = self.stock[lower].clone();
            self.play_only(climbers.iter().zip(&lent).map(|(&climber, &tree)| [climber, tree]).collect())?;
            borrowed.extend(lent);
        }
        // The climbers meet each other, and become the root and the `depth` levels below it.
        while climbers.len() > 1 {
            self.play_only(climbers.chunks_exact(2).map(|pair| [pair[0], pair[1]]).collect())?;
            climbers.retain(|&climber| self.heap.arena()[climber].parent == NIL);
        }
        // Latest first, each borrowed tree hangs just below the lowest climbers, so no step reaches the root's child.
        for tree in borrowed.into_iter().rev() {
            self.heap.cut(tree)?;
        }
        Ok(climbers[0])
    }

    /// Runs a round of matches in which these pairs meet. The heap pairs its other trees too, and cuts undo that.
    fn play_only(&mut self, pairs: Vec<[Id; 2]>) -> Result<()> {
        let mut others = self.heap.roots();
        others.retain(|root| !pairs.as_flattened().contains(root));
        for pair in pairs {
            self.heap.choose_match(pair)?;
        }
        self.heap.run_matches(1)?;
        for tree in others {
            if self.heap.arena()[tree].parent != NIL {
                self.heap.cut(tree)?;
            }
        }
        Ok(())
    }
}
