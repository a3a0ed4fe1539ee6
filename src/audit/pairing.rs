//! Whether the matches of a delete-min are a choice that the analysis allows.

use std::collections::BTreeMap;

use super::{Forest, Reading};
use crate::analysis::Measure as M;
use crate::analysis::shape::Color;
use crate::heap::variants::Variant;

/// Judges `matches`, as winner and loser, among `trees`: the roots of `forest` in one heap, the
/// disassembly's first and in order. The pairs are held to the order of matches of `heap`.
pub fn read(forest: &Forest, heap: Variant, trees: &[usize], matches: &[(usize, usize)]) -> Vec<Reading> {
    let mut rival = foldhash::HashMap::default();
    let mut again = Vec::new();
    for &(winner, loser) in matches {
        for (x, y) in [(winner, loser), (loser, winner)] {
            if rival.insert(x, y).is_some() {
                let hint = "a winner must leave the pass (further matches are `type2-multipass`)";
                again.push(format!("{} played more than once: {hint}", forest.name(x)));
            }
        }
    }
    let mut by_rank: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
    for &x in trees {
        by_rank.entry(forest.rank(Some(x))).or_default().push(x);
    }

    let possible: usize = by_rank.values().map(|trees| trees.len() / 2).sum();
    let missed = by_rank.iter().find_map(|(rank, trees)| {
        let mut idle = trees.iter().filter(|x| !rival.contains_key(x)).map(|&x| forest.name(x));
        let (a, b) = (idle.next()?, idle.next()?);
        Some(format!("{a} and {b} both had rank {rank} and played no match: every rank needs its own bucket"))
    });
    // Further matches at one rank do not make up for a pair that was missed at another.
    let value = if missed.is_some() {
        possible.saturating_sub(matches.len()).max(1) as i64
    } else {
        possible as i64 - matches.len() as i64
    };
    let maximal = Reading { measure: M::MatchesMaximal, value, detail: missed };

    let out_of_order = by_rank.iter().filter_map(|(rank, trees)| {
        let those = |test: &dyn Fn(usize) -> bool| Vec::from_iter(trees.iter().copied().filter(|&x| test(x)));
        match heap {
            _ if heap.matches_red_first() => {
                let is_red = |x: usize| forest.color(x) == Color::Red;
                let apart = those(&|x| is_red(x) && !rival.get(&x).is_some_and(|&y| is_red(y)));
                let [a, b] = apart.first_chunk()?.map(|x| forest.name(x));
                Some(format!("the red roots {a} and {b} of rank {rank} did not meet: red roots must be matched first"))
            }
            _ if heap.matches_fresh_first() => {
                let fresh = those(&|x| forest.fresh[x]);
                let apart = fresh.chunks_exact(2).find(|pair| rival.get(&pair[0]) != Some(&pair[1]))?;
                let (a, b) = (forest.name(apart[0]), forest.name(apart[1]));
                Some(format!(
                    "the fresh roots {a} and {b} of rank {rank} did not meet: the disassembly's trees must be \
                     matched first, in the order in which they come off"
                ))
            }
            _ => None,
        }
    });
    vec![
        Reading::exceptions(M::MatchesOnePass, again),
        maximal,
        Reading::exceptions(M::MatchesOrder, out_of_order),
    ]
}
