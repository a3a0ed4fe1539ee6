//! What the auditor holds a rank-pairing heap to.

use super::snapshot::Snapshot;
use super::specification::{Specification, obeys_rule, size_by_lemma, step_rank};
use crate::accountant::tags::Color;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};

impl Specification for RankPairing {
    fn due_rank(&self, ord: i64, unord: i64) -> i64 {
        step_rank(self.rule, ord, unord)
    }

    fn allows_differences(&self, ord_diff: i64, unord_diff: i64) -> bool {
        obeys_rule(self.rule, ord_diff, unord_diff)
    }

    fn least_size(&self, rank: i64) -> i64 {
        size_by_lemma(self.rule, rank)
    }

    fn breach_of_order(
        &self,
        snapshot: &Snapshot,
        trees: &[usize],
        rival: &dyn Fn(usize) -> Option<usize>,
    ) -> Option<String> {
        match self.order {
            MatchOrder::RedFirst => favoured_roots_apart(snapshot, trees, rival, "red", &|tree| {
                snapshot.color(tree) == Color::Red
            }),
            MatchOrder::FreshAnyOrder => {
                favoured_roots_apart(snapshot, trees, rival, "fresh", &|tree| snapshot.fresh[tree])
            }
            MatchOrder::FreshFirst => fresh_roots_apart(snapshot, trees, rival),
            MatchOrder::Any | MatchOrder::OldFirst | MatchOrder::Multipass => None,
        }
    }
}

/// If the roots of some sort go first, at most one of a rank fails to meet another of that sort.
fn favoured_roots_apart(
    snapshot: &Snapshot,
    trees: &[usize],
    rival: &dyn Fn(usize) -> Option<usize>,
    sort: &str,
    goes_first: &dyn Fn(usize) -> bool,
) -> Option<String> {
    let mut apart =
        trees.iter().copied().filter(|&tree| goes_first(tree) && !rival(tree).is_some_and(goes_first));
    let one = apart.next()?;
    let other = apart.next()?;
    Some(format!(
        "the {sort} roots {} and {} of rank {} did not meet: {sort} roots must be matched first",
        snapshot.name(one),
        snapshot.name(other),
        snapshot.rank(Some(one))
    ))
}

/// If fresh roots go first and in order, the first of a rank meets the second, the third the fourth, and so on.
fn fresh_roots_apart(
    snapshot: &Snapshot,
    trees: &[usize],
    rival: &dyn Fn(usize) -> Option<usize>,
) -> Option<String> {
    let fresh = Vec::from_iter(trees.iter().copied().filter(|&tree| snapshot.fresh[tree]));
    let apart = fresh.chunks_exact(2).find(|pair| rival(pair[0]) != Some(pair[1]))?;
    Some(format!(
        "the fresh roots {} and {} of rank {} did not meet: the disassembly's trees must be matched first, \
         in the order in which they come off",
        snapshot.name(apart[0]),
        snapshot.name(apart[1]),
        snapshot.rank(Some(apart[0]))
    ))
}
