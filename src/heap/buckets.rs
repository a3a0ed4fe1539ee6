//! One waiting root per rank, during a pass of matches.

use super::arena::{Id, NIL, Rank};

/// The roots. Which of the first 64 are in use is kept apart, in an [`Occupied`], so that it can stay
/// in a register.
#[derive(Clone)]
pub struct Buckets {
    low: [Id; 64],
    /// Ranks from 64 up, which only the heaps of Section 4 reach. `NIL` marks an empty bucket.
    high: Vec<Id>,
}

/// A bit for each rank below 64 whose bucket is in use.
#[derive(Clone, Copy, Default)]
pub struct Occupied(u64);

impl Default for Buckets {
    fn default() -> Self {
        Self { low: [NIL; 64], high: Vec::new() }
    }
}

impl Buckets {
    /// The root that waits at this rank.
    #[inline(always)]
    pub fn get(&self, occupied: Occupied, rank: Rank) -> Option<Id> {
        match self.low.get(rank as usize) {
            Some(&root) => (occupied.0 >> rank & 1 == 1).then_some(root),
            None => self.high.get(rank as usize - 64).copied().filter(|&root| root != NIL),
        }
    }

    /// Fills an empty bucket with a root, or empties a full one with `NIL`.
    #[inline(always)]
    pub fn toggle(&mut self, occupied: &mut Occupied, rank: Rank, root: Id) {
        match self.low.get_mut(rank as usize) {
            Some(bucket) => (*bucket, occupied.0) = (root, occupied.0 ^ 1 << rank),
            None => self.set_high(rank as usize - 64, root),
        }
    }

    #[cold]
    fn set_high(&mut self, index: usize, root: Id) {
        self.high.resize(self.high.len().max(index + 1), NIL);
        self.high[index] = root;
    }

    /// Empties the lowest bucket that is in use, among those below rank 64.
    #[inline(always)]
    pub fn take_lowest(&mut self, occupied: &mut Occupied) -> Option<Id> {
        let rank = occupied.0.trailing_zeros();
        let root = *self.low.get(rank as usize)?;
        occupied.0 ^= 1 << rank;
        Some(root)
    }

    /// Empties some bucket that is in use.
    #[inline(always)]
    pub fn take(&mut self, occupied: &mut Occupied) -> Option<Id> {
        let Some(rank) = occupied.0.checked_ilog2() else {
            return std::iter::from_fn(|| self.high.pop()).find(|&root| root != NIL);
        };
        occupied.0 ^= 1 << rank;
        Some(self.low[rank as usize])
    }
}
