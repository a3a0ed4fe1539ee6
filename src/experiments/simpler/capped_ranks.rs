//! No fixed number of rank steps is enough. `docs/lower-bounds.md` has the argument.
//!
//! With at most d steps per key decrease, a cut more than d + 1 links below a root leaves the root's rank alone.
//! So a few *climbers* can reach a high rank on borrowed trees, and then give those back.

use super::capped_any_order;
use crate::check::forests::sandbox::Sandbox;
use crate::check::workloads::generator::{LATER_DELETIONS, Request};
use crate::error::{Result, bail};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::policy::Rules;
use crate::heap::variants::Heap;
use crate::heap::variants::simpler::Simpler;
use crate::trace::Sink;

/// The longest trace that is built.
const MOST_OPERATIONS: f64 = 1e8;

/// Who picks the pairs of a round.
#[derive(Clone, Copy)]
pub enum Pairs {
    /// The trace, with `match` lines: the family `capped-ranks`.
    Chosen,
    /// The heap: the family `capped-ranks-any-order`, whose traces are longer.
    AnyOrder,
}

/// The construction for one cap and one rank.
#[derive(Clone, Copy)]
pub struct CappedRanks {
    /// The most steps of a key decrease: the paper's d.
    pub steps: Rank,
    /// The rank to reach.
    pub rank: Rank,
    /// Who picks the pairs.
    pub pairs: Pairs,
}

/// A heap with a stock of trees to lend, in which the trace chooses the pairs.
struct Lender<'h, 'a> {
    heap: &'h mut Sandbox<'a, Simpler>,
    /// By rank, the roots of 2^(d+1) trees.
    stock: Vec<Vec<Id>>,
}

impl CappedRanks {
    /// The construction that a request asks for. The cap is `--d`, or else that of the heap, or else 1.
    pub fn of(request: &Request, pairs: Pairs) -> Result<Self> {
        let own = match request.heap {
            Heap::Simpler(Simpler::LocalRanks(steps @ 1..)) => steps,
            _ => 1,
        };
        let steps = request.parameters.d.unwrap_or(own);
        if request.parameters.b.is_some() || !(1..=8).contains(&steps) {
            bail!("this family takes no --b, and a d from 1 to 8");
        }
        let rank = request.parameters.k.unwrap_or(request.size as Rank);
        Self { steps, rank, pairs }.if_feasible()
    }

    /// Roughly the length of its trace.
    pub fn estimated_operations(self) -> f64 {
        let (per_cubed_rank, rank) = match self.pairs {
            // Each of 2^(d+1) trees of rank k takes k rounds, and each round undoes 2^d k matches.
            Pairs::Chosen => (2 * self.steps + 1, self.rank),
            // Each of 2^(d+2) trees takes 2^(d+1) k such rounds. The lowest and the highest ranks need no climbing.
            Pairs::AnyOrder => (3 * self.steps + 3, (self.rank - 2 * self.steps).max(0)),
        };
        2f64.powi(per_cubed_rank) * f64::from(rank).powi(3) / 3.0
    }

    /// Itself, unless its trace would be too long.
    pub fn if_feasible(self) -> Result<Self> {
        let operations = self.estimated_operations();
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
        let mut heap = Sandbox::new(Simpler::LocalRanks(self.steps), sink);
        let lg_stock = match self.pairs {
            Pairs::Chosen => self.steps + 1,
            Pairs::AnyOrder => self.steps + 2,
        };
        let highest = self.rank - lg_stock;
        match self.pairs {
            Pairs::Chosen => {
                Lender { heap: &mut heap, stock: Vec::new() }.build_stock(self.steps, highest)?
            }
            Pairs::AnyOrder => capped_any_order::build_stock(&mut heap, self.steps, highest)?,
        }
        collapse(&mut heap, lg_stock, self.rank)?;
        heap.run_matches(LATER_DELETIONS)
    }
}

/// Turns 2^`lg_stock` trees of each rank up to `goal - lg_stock` into one tree of each rank up to `goal`.
pub fn collapse<P: Rules>(heap: &mut Sandbox<'_, P>, lg_stock: Rank, goal: Rank) -> Result<()> {
    // The stock of each rank is worth one tree that is `lg_stock` ranks higher. New items fill the ranks below those.
    heap.insert((1 << lg_stock.min(goal + 1)) - 1)?;
    while heap.ranks().windows(2).any(|pair| pair[0] == pair[1]) {
        heap.run_matches(1)?;
    }
    Ok(())
}

impl Lender<'_, '_> {
    /// Makes 2^(d+1) trees of each rank up to `highest`. `steps` is d.
    fn build_stock(mut self, steps: Rank, highest: Rank) -> Result<()> {
        let depth = steps + 1;
        for rank in 0..=highest {
            let trees =
                (0..1 << depth).map(|_| self.make_tree(rank, rank.min(depth))).collect::<Result<_>>()?;
            self.stock.push(trees);
        }
        Ok(())
    }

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
