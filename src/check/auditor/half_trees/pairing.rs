//! Whether the matches of a delete-min are a choice that the analysis allows.

use std::collections::BTreeMap;

use crate::accountant::claims::shared::MATCHES_ORDER;
use crate::accountant::steps::half_trees::{MATCHES_MAXIMAL, MATCHES_ONE_PASS};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::{ShownMatch, Snapshot};
use crate::check::auditor::specification::Specification;

/// Judges `matches` among `trees`: the roots of one heap, first and in order the disassembly's `new_roots`.
/// The pairs are held to the order of matches that `order` knows.
pub fn read(
    snapshot: &Snapshot,
    order: Option<&dyn Specification>,
    trees: &[usize],
    new_roots: &[usize],
    matches: &[ShownMatch],
) -> Vec<Reading> {
    let mut rival = foldhash::HashMap::default();
    let mut played_again = Vec::new();
    for &ShownMatch { winner, loser } in matches {
        for (tree, other) in [(winner, loser), (loser, winner)] {
            if rival.insert(tree, other).is_some() {
                let hint = "a winner must leave the pass (a heap that goes on matching is multipass)";
                played_again.push(format!("{} played more than once: {hint}", snapshot.name(tree)));
            }
        }
    }
    let mut by_rank: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
    for &tree in trees {
        by_rank.entry(snapshot.rank(Some(tree))).or_default().push(tree);
    }

    let possible_pairs: usize = by_rank.values().map(|trees| trees.len() / 2).sum();
    let missed_pair = by_rank.iter().find_map(|(rank, trees)| {
        let mut idle = trees.iter().copied().filter(|tree| !rival.contains_key(tree));
        let pair = [idle.next()?, idle.next()?];
        let [one, other] = pair.map(|tree| snapshot.name(tree));
        // A stated rank has been checked already. One that is left out may be stale inside the heap.
        let guess = if trees.iter().any(|&tree| snapshot.nodes[tree].rank.is_none()) {
            "a root's stored rank is probably stale, which these rows cannot show; print the ranks of roots too".to_owned()
        } else if new_roots.contains(&pair[0]) {
            format!("{one} lay below the deleted root, so perhaps it never joined the roots")
        } else {
            "perhaps not every rank has its own bucket".to_owned()
        };
        Some(format!("{one} and {other} both had rank {rank} and played no match; {guess}"))
    });
    let mut shortfall = possible_pairs as i64 - matches.len() as i64;
    if missed_pair.is_some() {
        // Further matches at one rank do not make up for a pair that was missed at another.
        shortfall = shortfall.max(1);
    }

    let rival_of = |tree| rival.get(&tree).copied();
    let out_of_order =
        by_rank.values().filter_map(|trees| order?.breach_of_order(snapshot, trees, &rival_of));
    vec![
        Reading::exceptions(MATCHES_ONE_PASS, played_again),
        Reading { measure: MATCHES_MAXIMAL, value: shortfall, detail: missed_pair },
        Reading::exceptions(MATCHES_ORDER, out_of_order),
    ]
}
