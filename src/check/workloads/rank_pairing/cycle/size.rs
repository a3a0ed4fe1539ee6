//! The two numbers that fix a cycle, and the items that it then has.

use crate::check::workloads::generator::Request;
use crate::error::{Result, bail};
use crate::heap::arena::Rank;

/// The most items of a forest that is built whole.
const MOST_ITEMS: f64 = 2e6;

/// The size of the construction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cycle {
    /// L, which is at least 1.
    pub levels: Rank,
    /// M, which is at least 2.
    pub chains: usize,
}

impl Cycle {
    /// The cycle with the L and M that a request gives, or else the largest with M = 2L that has at most its size in items.
    pub fn of(request: &Request) -> Result<Self> {
        let usual = |levels: Rank| Self { levels, chains: 2 * levels as usize };
        let fits = |&levels: &Rank| usual(levels).items() <= (request.size as f64).min(MOST_ITEMS);
        let levels = request.parameters.levels.or_else(|| (1..).take_while(fits).last()).unwrap_or(1);
        let cycle = request
            .parameters
            .chains
            .map_or(usual(levels), |chains| Self { levels, chains: chains as usize });
        if cycle.chains as f64 > MOST_ITEMS || cycle.items() > MOST_ITEMS {
            bail!(
                "L = {levels} and M = {} make more than the limit of 2 million items; `experiment unrestricted-cycle` runs such sizes on stubs",
                cycle.chains
            );
        }
        Ok(cycle)
    }

    /// The items of its forest. T(L, a) has C(a + L, 0) + ... + C(a + L, L) of them.
    pub fn items(self) -> f64 {
        let size_of_tree = |extra: usize| {
            let mut binomial = 1.0;
            let mut size = 1.0;
            for i in 1..=self.levels {
                binomial = binomial * (extra as f64 + f64::from(self.levels + 1 - i)) / f64::from(i);
                size += binomial;
            }
            size
        };
        (0..=self.chains).map(size_of_tree).sum::<f64>() + self.chains as f64
    }
}
