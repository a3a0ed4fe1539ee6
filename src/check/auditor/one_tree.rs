//! What the auditor holds the one-tree heap to.

use super::common::roots_that_should_have_met;
use super::reading::Reading;
use super::snapshot::{ShownMatch, Snapshot};
use super::specification::{PlayedMatch, Specification, obeys_rule, size_by_lemma, step_rank};
use crate::accountant::steps::one_tree::UNFAIR_ORDER;
use crate::accountant::steps::tournament::{ONE_TREE, UNFAIR};
use crate::heap::Type2OneTree;
use crate::heap::event::OpKind;
use crate::heap::variants::rule::RankRule;

impl Specification for Type2OneTree {
    fn due_rank(&self, ord: i64, unord: i64) -> i64 {
        step_rank(RankRule::TYPE2, ord, unord)
    }

    fn allows_differences(&self, ord_diff: i64, unord_diff: i64) -> bool {
        obeys_rule(RankRule::TYPE2, ord_diff, unord_diff)
    }

    fn is_unranked(&self, rank: i64) -> bool {
        rank == -1
    }

    /// Only a delete-min plays fair matches.
    fn link(&self, forest: &mut Snapshot, ShownMatch { winner, loser }: ShownMatch, op: OpKind) {
        let rank = forest.rank(Some(loser));
        if op == OpKind::DeleteMin && rank == forest.rank(Some(winner)) {
            forest.link(winner, loser);
            forest.ranks[loser] = rank;
        } else {
            let path = Vec::from_iter(forest.beaten_by(winner).chain([loser]));
            forest.set_path(winner, &path);
            forest.ranks[loser] = -1;
        }
    }

    /// A node's unfair losers may lie in any order. Whether a node is one is not fixed by the links.
    fn align(&self, forest: &mut Snapshot, later: &Snapshot) -> Vec<String> {
        let mut place = vec![0; later.nodes.len()];
        for (position, y) in later.top_down().into_iter().enumerate() {
            place[y] = position;
        }
        let in_later = Vec::from_iter(forest.nodes.iter().map(|node| later.index.get(&node.item).copied()));
        for winner in Vec::from_iter(forest.live()) {
            let mut path = Vec::from_iter(forest.beaten_by(winner));
            let fair = path.iter().take_while(|&&x| forest.ranks[x] != -1).count();
            path[fair..].sort_by_key(|&x| in_later[x].map(|y| place[y]));
            forest.set_path(winner, &path);
        }
        let mistaken = forest.live().filter(|&x| forest.parent[x].is_some()).filter_map(|x| {
            let shown = later.ranks[in_later[x]?];
            let lost = if forest.ranks[x] == -1 { "an unfair match" } else { "a fair match" };
            let differs = (shown == -1) != (forest.ranks[x] == -1);
            differs.then(|| format!("{} lost {lost}, but has rank {shown}", forest.name(x)))
        });
        mistaken.collect()
    }

    /// Without its unfair losers, a tree is a type-2 half tree.
    fn least_size(&self, rank: i64) -> i64 {
        size_by_lemma(RankRule::TYPE2, rank)
    }

    fn own_structure(&self, snapshot: &Snapshot) -> Vec<Reading> {
        vec![Reading::exceptions(ONE_TREE, roots_that_should_have_met(snapshot, |_| ()))]
    }

    fn own_deletion(&self, played: &[PlayedMatch]) -> Vec<Reading> {
        let unfair = Vec::from_iter(played.iter().copied().filter(PlayedMatch::is_unfair));
        vec![
            Reading::of(UNFAIR, unfair.len() as i64),
            Reading::exceptions(UNFAIR_ORDER, breach_of_order(&unfair)),
        ]
    }
}

/// The trees that play the unfair matches must have different ranks. The two lowest meet, their winner meets the
/// next, and so on.
fn breach_of_order(unfair: &[PlayedMatch]) -> Option<String> {
    let players =
        |one: &PlayedMatch| [(one.winner_rank, one.roots.winner), (one.loser_rank, one.roots.loser)];
    let mut trees = Vec::from_iter(unfair.iter().flat_map(players));
    trees.sort_unstable();
    trees.dedup();
    if let Some(pair) = trees.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Some(format!(
            "two trees of rank {} were left: all fair matches come before the unfair ones",
            pair[0].0
        ));
    }
    let beat =
        |winner, loser| unfair.iter().any(|one| one.roots.winner == winner && one.roots.loser == loser);
    let mut leader = trees.first()?.1;
    for &(rank, rival) in &trees[1..] {
        if beat(rival, leader) {
            leader = rival;
        } else if !beat(leader, rival) {
            return Some(format!(
                "the tree of rank {rank} did not meet the winner of the lower ones: the unfair matches start from \
                 the lowest rank"
            ));
        }
    }
    None
}
