//! One operation worked through: each node's change in potential, added to the cost and held against the bound.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::board::Board;
use super::card::Card;
use crate::accountant::claims::entry::Entry;
use crate::accountant::potential::Potential;
use crate::cli::report::number;
use crate::heap::arena::Id;
use crate::words::rounded;

/// The most nodes that get a row of their own. The others share one, so that the rows still add up.
const LISTED: usize = 24;
/// The most changes that the sentence spells out.
const SPELLED_OUT: usize = 10;
/// A bound with a logarithm is not exact as a float, so a smaller difference than this counts as none.
const TOLERANCE: f64 = 1e-9;

/// The nodes that an operation touches, as they were before it. A node that it inserts has no card.
pub struct Baseline(BTreeMap<Id, Option<Card>>);

impl Baseline {
    /// Remembers these nodes of a board.
    pub fn of(board: &Board, touched: impl IntoIterator<Item = Id>) -> Self {
        Self(touched.into_iter().map(|id| (id, board.card(id).cloned())).collect())
    }

    /// How much potential a node has gained since, in units. A node that is not in the heap has none.
    pub fn gain(&self, board: &Board, id: Id) -> i64 {
        self.0.get(&id).map_or(0, |before| units(board.card(id)) - units(before.as_ref()))
    }

    /// The nodes whose potential has changed since, each with its gain, the largest change first.
    pub fn changed(&self, board: &Board) -> Vec<(Id, i64)> {
        let gains = self.0.iter().map(|(&id, before)| (id, units(board.card(id)) - units(before.as_ref())));
        let mut changed = Vec::from_iter(gains.filter(|&(_, gain)| gain != 0));
        changed.sort_by_key(|&(_, gain)| Reverse(gain.abs()));
        changed
    }
}

fn units(card: Option<&Card>) -> i64 {
    card.map_or(0, |card| card.units)
}

/// A node's change in potential over a whole operation.
#[derive(Serialize)]
struct NodeChange {
    /// The node before the operation, unless the operation inserted it.
    before: Option<Card>,
    /// The node afterwards, unless the operation deleted it.
    after: Option<Card>,
    change: f64,
}

/// The changed nodes that have no row of their own.
#[derive(Serialize)]
struct OtherNodes {
    count: usize,
    change: f64,
}

/// The arithmetic of one operation.
#[derive(Serialize)]
pub struct Working {
    nodes: Vec<NodeChange>,
    others: Option<OtherNodes>,
    /// The change in the potential that is set aside for delayed cuts, which no node's tags show.
    set_aside: f64,
    /// The line that adds the changes to the cost and compares the sum with the bound.
    sentence: String,
    exceeds_bound: bool,
}

impl Working {
    /// Works through the operation that led from `baseline` to `board`.
    pub fn of(baseline: &Baseline, board: &Board, entry: &Entry, function: &Potential) -> Self {
        // Sums are taken in whole units, so that rounding the rows cannot shift the total.
        let sum = |gains: &[(Id, i64)]| function.rough(gains.iter().map(|&(_, gain)| gain).sum());
        let changed = baseline.changed(board);
        let (listed, others) = changed.split_at(changed.len().min(LISTED));
        let nodes = Vec::from_iter(listed.iter().map(|&(id, gain)| NodeChange {
            before: baseline.0[&id].clone(),
            after: board.card(id).cloned(),
            change: rounded(function.rough(gain)),
        }));

        let of_nodes = sum(&changed);
        // Only an analysis that sets potential aside has any beyond that of its nodes.
        let beyond_nodes = entry.potential_after - entry.potential_before - of_nodes;
        let set_aside = if function.pending_units == 0 { 0.0 } else { rounded(beyond_nodes) };
        let total = if set_aside == 0.0 { of_nodes } else { of_nodes + beyond_nodes };
        let amortized = entry.cost + total;
        let exceeds_bound = entry.bound.is_some_and(|bound| amortized > bound + TOLERANCE);
        let comparison = match entry.bound {
            None => "for which the analysis states no bound".to_owned(),
            Some(bound) if exceeds_bound => format!("which exceeds the bound of {}", number(bound)),
            Some(bound) if amortized < bound - TOLERANCE => {
                format!("which is below the bound of {}", number(bound))
            }
            Some(bound) => format!("which equals the bound of {}", number(bound)),
        };
        let terms = if set_aside != 0.0 {
            format!("{} in nodes and {set_aside:+} set aside for delayed cuts = ", number(of_nodes))
        } else if (2..=SPELLED_OUT).contains(&changed.len()) {
            format!("{} = ", Vec::from_iter(nodes.iter().map(|node| format!("{:+}", node.change))).join(" "))
        } else {
            String::new()
        };
        let sentence = format!(
            "The cost {} plus the change in potential ({terms}{}) is an amortized cost of {}, {comparison}.",
            number(entry.cost),
            number(total),
            number(amortized),
        );
        let others =
            (!others.is_empty()).then(|| OtherNodes { count: others.len(), change: rounded(sum(others)) });
        Self { nodes, others, set_aside, sentence, exceeds_bound }
    }
}
