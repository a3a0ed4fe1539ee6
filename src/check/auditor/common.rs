//! What the auditors of all heaps share: the record of an operation, and the checks of order and size.

use std::hash::Hash;

use foldhash::HashSet;

use super::reading::Reading;
use super::snapshot::Snapshot;
use super::specification::Specification;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::claims::claim_checker::Costs;
use crate::accountant::claims::cost::Cost;
use crate::accountant::claims::shared::{HALF_ORDER, SIZE_LEMMA, SIZE_REACHED};
use crate::accountant::potential::{Potential, Test};
use crate::accountant::prices::Prices;
use crate::heap::event::OpKind;
use crate::trace::{Name, Op};
use crate::words::{count, counted};

/// An operation, and what it is audited against.
pub struct AuditedStep<'a> {
    /// The operation.
    pub op: &'a Op,
    /// The item that it acted on or returned.
    pub item: Option<&'a Name>,
    /// The snapshot after it.
    pub after: &'a Snapshot,
    /// The potential function.
    pub function: &'a Potential,
    /// What operations cost.
    pub prices: &'a Prices,
    /// The rules of the heap whose order of matches the analysis asks for, if it has half trees.
    pub order: Option<&'a dyn Specification>,
    /// Whether the heap is someone else's, and so may be any variant that the literature allows.
    pub allows_variants: bool,
}

impl AuditedStep<'_> {
    /// Its cost, if it is a make-heap, a find-min, or an insert or a meld with so many matches.
    pub fn simple_cost(&self, matches: i64) -> Cost {
        self.op.kind().map_or(Cost::ZERO, |op| self.prices.simple(op, matches))
    }
}

/// A delete-min as the auditor saw it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AuditedDeletion {
    /// The rank of the deleted root.
    pub k: i64,
    /// The trees after the disassembly.
    pub h: i64,
    /// The highest rank in its heap afterwards, plus one.
    pub ranks: i64,
    /// The potential before the disassembly, in units.
    pub before: i64,
    /// The potential after it.
    pub disassembled: i64,
}

/// An operation as the auditor saw it.
#[derive(Clone, Debug, Default)]
pub struct Transition {
    /// The cost of its key decrease, if it has one.
    pub decrease_cost: Option<Cost>,
    /// The cost of the rest of it.
    pub other_cost: Cost,
    /// Its delete-min, if it has one.
    pub deletion: Option<AuditedDeletion>,
    /// Its matches.
    pub matches: i64,
    /// The part of its rise in potential, in units, that an earlier operation has paid for.
    pub paid_earlier: i64,
    /// The roots of the later snapshot that show a mark which a cascade has used up.
    pub spent_marks: Vec<usize>,
    /// What was measured on the way.
    pub readings: Vec<Reading>,
}

impl Transition {
    /// The operation's cost.
    pub fn cost(&self) -> Cost {
        self.decrease_cost.unwrap_or_default() + self.other_cost
    }

    /// The costs of its parts, for the claim checker.
    pub fn costs(&self) -> Costs {
        Costs {
            decrease: Some(self.decrease_cost.unwrap_or_default()),
            deletion: Some(self.other_cost),
            whole: Some(self.cost()),
        }
    }
}

/// A node's potential in units, from the classes as they are written and not from the accountant's table.
pub fn potential_as_written(
    function: &Potential,
    rank: i64,
    slack: i64,
    passes: impl Fn(&Test) -> bool,
) -> i64 {
    let units = |number: Ratio| *number.numer() as i64 * (function.scale / *number.denom() as i64);
    let class =
        function.classes.iter().find(|class| class.when.iter().any(|tests| tests.iter().all(&passes)));
    units(function.per_rank) * rank
        + units(function.per_slack) * slack
        + class.map_or(0, |class| units(class.weight))
}

/// The nodes whose key is less than that of the node they lost to. If there are none, every key below a
/// node is at least its own, by induction.
pub fn read_order(snapshot: &Snapshot, last: OpKind) -> Reading {
    let guess = match last {
        OpKind::DecreaseKey => "a key decrease makes no cut",
        OpKind::Delete => "a comparison chose the wrong winner, or the key decrease in a delete makes no cut",
        _ => "a comparison chose the wrong winner, or trusted a minimum that a key decrease did not update",
    };
    let lost_to = snapshot.lost_to();
    let key = |node: usize| snapshot.nodes[node].key;
    let disorder = snapshot.top_down().into_iter().filter_map(|node| {
        let winner = lost_to[node].filter(|&winner| key(node) < key(winner))?;
        Some(format!(
            "{} (key {}) lost to {} (key {}), but has the smaller key; perhaps {guess}",
            snapshot.name(node),
            key(node),
            snapshot.name(winner),
            key(winner)
        ))
    });
    Reading::exceptions(HALF_ORDER, disorder)
}

/// Holds every node with all that lost to it to a size lemma, whether or not it is a root now.
/// `rank_as_root` gives the rank that a node would have as a root.
pub fn read_sizes(
    snapshot: &Snapshot,
    rank_as_root: impl Fn(usize) -> i64,
    least_size: impl Fn(i64) -> i64,
) -> Vec<Reading> {
    let mut with_siblings = vec![0; snapshot.nodes.len()];
    let mut largest_shortfall = None;
    let mut highest_thinnest = None;
    for node in snapshot.top_down().into_iter().rev() {
        let size = 1 + snapshot.ord[node].map_or(0, |child| with_siblings[child]);
        with_siblings[node] = size + snapshot.unord[node].map_or(0, |sibling| with_siblings[sibling]);
        let rank = rank_as_root(node);
        largest_shortfall = largest_shortfall.max(Some((least_size(rank) - size, rank, size)));
        if rank >= 3 && size == least_size(rank) {
            highest_thinnest = highest_thinnest.max(Some(rank));
        }
    }
    let shortfall = largest_shortfall.map(|(value, rank, size)| {
        let detail = (value > 0).then(|| {
            let items = counted(size as u64, "item");
            format!("a tree of rank {rank} has {items}, where it needs {}", count(least_size(rank) as u64))
        });
        Reading { measure: SIZE_LEMMA, value, detail }
    });
    shortfall.into_iter().chain(highest_thinnest.map(|rank| Reading::of(SIZE_REACHED, rank))).collect()
}

/// The roots that share what `group` gives with an earlier root of their heap, in words.
pub fn roots_that_should_have_met<G: Hash + Eq>(
    snapshot: &Snapshot,
    group: impl Fn(usize) -> G,
) -> Vec<String> {
    let mut seen = HashSet::default();
    let repeated = snapshot.roots().filter(|&root| !seen.insert((&snapshot.nodes[root].heap, group(root))));
    repeated.map(|root| format!("the root {} has a match still to play", snapshot.name(root))).collect()
}
