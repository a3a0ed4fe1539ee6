//! One pass of the cycle. Every match in it is chosen by a `match` line.

use super::forest::{Band, Keys, StartingForest};
use super::size::Cycle;
use crate::check::forests::sandbox::Sandbox;
use crate::error::Result;
use crate::heap::arena::Id;
use crate::heap::event::Listen;
use crate::heap::variants::rank_pairing::RankPairing;

/// The real heap, and the parts that its nodes play.
pub struct Adversary<'a, O> {
    /// The heap.
    pub heap: Sandbox<'a, RankPairing, O>,
    /// The roots of T(L, 0) to T(L, M).
    pub tall: Vec<Id>,
    /// The M leaves.
    pub leaves: Vec<Id>,
    keys: Keys,
    cycle: Cycle,
}

/// Trees that only wait. Each round must match them with each other, and cuts undo that later.
struct Parked {
    roots: Vec<Id>,
    /// The losers so far, in order.
    losers: Vec<Id>,
}

impl Parked {
    fn new(roots: &[Id]) -> Self {
        Self { roots: roots.to_vec(), losers: Vec::new() }
    }
}

impl<'a, O: Listen<i64>> Adversary<'a, O> {
    /// An adversary for a heap in which the starting forest has been planted.
    pub fn new(heap: Sandbox<'a, RankPairing, O>, start: &StartingForest) -> Self {
        Self {
            heap,
            tall: start.tall.clone(),
            leaves: start.leaves.clone(),
            keys: start.keys,
            cycle: start.cycle,
        }
    }

    /// Runs a pass. Chain a climbs from a leaf through T(0, a - 1), T(1, a - 1) and so on to T(L, a - 1).
    pub fn pass(&mut self) -> Result<()> {
        let Cycle { levels, chains: count } = self.cycle;
        let top_band = Band::Level(levels);
        // The root of T(j, M) for each j from L down to 0, each the latest child of the one before.
        let latest_child = |&node: &Id| Some(self.heap.arena()[node].ord);
        let mut spine = Vec::from_iter(
            std::iter::successors(self.tall.last().copied(), latest_child).take(levels as usize + 1),
        );
        // The scraps are perfect trees. With L new items they add up to the next T(L, 0).
        let mut scraps = Parked::new(&spine.split_off(levels as usize));
        let mut waiting = Parked::new(&self.tall);
        self.tall.pop();
        let mut chains = self.leaves.clone();

        for (level, doomed) in (0..).zip(spine.into_iter().rev()) {
            if level == levels - 1 {
                // The root of T(L, M) is next, and must have no children but its own.
                self.cut_apart(waiting, top_band)?;
                waiting = Parked::new(&self.tall);
            }
            // Its children, oldest first: perfect trees of each rank up to `level`, then T(level, 1) to T(level, M - 1).
            let children = Vec::from_iter(self.heap.beaten_by(doomed).into_iter().rev());
            let (small, released) = children.split_at(level as usize);
            let released = &released[..count];
            self.lower(released[0], Band::Level(level))?;
            scraps.roots.extend(small);
            scraps.roots.push(self.heap.insert_key(self.keys.next(Band::Plain).into())?);

            self.extend_chains(&chains, released)?;
            chains = released.to_vec();
            self.pair_off(&mut waiting)?;
            self.pair_off(&mut scraps)?;
            self.heap.delete(doomed)?;
        }

        self.cut_apart(waiting, top_band)?;
        self.extend_chains(&chains, &self.tall.clone())?;
        self.pair_off(&mut scraps)?;
        self.run_round()?;

        let mut waiting = Parked::new(&self.tall);
        while scraps.roots.len() > 1 {
            self.pair_off(&mut waiting)?;
            self.pair_off(&mut scraps)?;
            self.run_round()?;
        }
        self.cut_apart(waiting, top_band)?;
        self.lower(scraps.roots[0], top_band)?;
        self.tall.insert(0, scraps.roots[0]);

        // Each of these lowers the L + 1 ranks of its chain, which turns every T(j, a - 1) on it into T(j, a).
        self.leaves.clone().into_iter().try_for_each(|leaf| self.lower(leaf, Band::Plain))
    }

    /// Decreases a node's key into a band, which cuts it loose.
    fn lower(&mut self, node: Id, band: Band) -> Result<()> {
        self.heap.decrease_to(node, self.keys.next(band).into())
    }

    /// Has each chain lose its next match to one of these trees.
    fn extend_chains(&mut self, chains: &[Id], winners: &[Id]) -> Result<()> {
        winners.iter().zip(chains).try_for_each(|(&winner, &chain)| self.heap.choose_match([winner, chain]))
    }

    /// Has the next round match these trees with each other, as many as it must.
    fn pair_off(&mut self, trees: &mut Parked) -> Result<()> {
        let arena = self.heap.arena();
        // In each pair the lesser key comes first, and wins.
        trees.roots.sort_by_key(|&root| (arena[root].rank, *arena.key(root)));
        let of_one_rank = trees.roots.chunk_by(|&one, &other| arena[one].rank == arena[other].rank);
        let groups = Vec::from_iter(of_one_rank.flat_map(|roots| roots.chunks(2)).map(<[Id]>::to_vec));
        trees.roots.clear();
        for group in groups {
            trees.roots.push(group[0]);
            if let [winner, loser] = group[..] {
                self.heap.choose_match([winner, loser])?;
                trees.losers.push(loser);
            }
        }
        Ok(())
    }

    /// Undoes the matches of parked trees, latest first, so that each cut is at a root's child.
    fn cut_apart(&mut self, trees: Parked, band: Band) -> Result<()> {
        trees.losers.into_iter().rev().try_for_each(|loser| self.lower(loser, band))
    }

    fn run_round(&mut self) -> Result<()> {
        self.heap.insert_key(self.keys.next(Band::Spare).into())?;
        self.heap.delete_min()
    }
}
