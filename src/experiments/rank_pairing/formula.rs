//! The operations and the cost of a pass, worked out from L and M alone.

use crate::accountant::claims::cost::Cost;
use crate::check::workloads::rank_pairing::cycle::Cycle;
use crate::heap::event::OpKind;

/// What one pass takes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PassCounts {
    /// The sum of the costs.
    pub cost: Cost,
    /// By kind, the operations.
    operations: [i64; OpKind::ALL.len()],
}

impl PassCounts {
    /// Counts so many operations of one kind, whose costs add up to `cost`.
    pub fn add(&mut self, kind: OpKind, operations: i64, cost: Cost) {
        self.operations[kind as usize] += operations;
        self.cost += cost;
    }

    /// The operations of one kind.
    pub fn of(&self, kind: OpKind) -> i64 {
        self.operations[kind as usize]
    }
}

/// The number of trees that so many of one rank have become after so many rounds. Each odd one out stays.
fn trees_after(trees: i64, rounds: i64) -> i64 {
    (trees >> rounds) + i64::from((trees % (1 << rounds)).count_ones())
}

impl Cycle {
    /// The counts of one pass.
    pub fn formula(self) -> PassCounts {
        let l = i64::from(self.levels);
        let m = self.chains as i64;
        let mut counts = PassCounts::default();

        // The L deletes. Each costs 1 for its cut, and half its trees: M chains, M released trees, the scraps
        // and the trees of level L.
        for j in 0..l {
            let scraps = (j + 1) + j.max(1);
            let waiting = if j < l - 1 { trees_after(m + 1, j) } else { m };
            counts.add(OpKind::Delete, 1, Cost::ONE + Cost::halves(2 * m + scraps + waiting));
        }
        // The round in which the chains reach level L, and those that finish the new T(L, 0).
        let rounds = (l - 1).max(1);
        counts.add(OpKind::DeleteMin, 1, Cost::halves(2 * m + l));
        for round in 1..rounds {
            counts.add(OpKind::DeleteMin, 1, Cost::halves(trees_after(m, round - 1) + l - round));
        }
        counts.add(OpKind::Insert, l + rounds, Cost::whole(l + rounds));

        // The trees of level L are cut apart three times, and L + 1 nodes are lowered to their levels.
        let cut_apart = (m + 1 - trees_after(m + 1, l - 1)) + m / 2 + (m - trees_after(m, rounds - 1));
        counts.add(OpKind::DecreaseKey, cut_apart + l + 1, Cost::whole(cut_apart + l + 1));
        // The M leaves.
        counts.add(OpKind::DecreaseKey, m, Cost::whole(m * (l + 1)));
        counts
    }
}
