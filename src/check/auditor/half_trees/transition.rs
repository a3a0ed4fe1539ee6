//! Whether one snapshot can follow from the one before: the operation is done by hand on the
//! earlier one, with the matches that the later one shows, and the two are compared.

use super::pairing;
use crate::accountant::claims::shared::{FOLLOWS, MATCHES_FAIR};
use crate::accountant::steps::half_trees::{OFF_PATH, ONE_CUT, OTHERS_GAIN};
use crate::check::auditor::common::{AuditedDeletion, AuditedStep, Transition};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::{ShownMatch, Snapshot};
use crate::check::auditor::specification::{PlayedMatch, Specification};
use crate::heap::event::OpKind;
use crate::trace::{Name, Op};

/// One operation, done by hand.
struct ByHand<'a> {
    /// The forest so far.
    forest: Snapshot,
    step: &'a AuditedStep<'a>,
    rules: &'a dyn Specification,
    seen: Transition,
}

/// Does a legal operation by hand on the snapshot from before it, and compares that with the one after.
pub fn follow(
    before: Snapshot,
    step: &AuditedStep<'_>,
    rules: &dyn Specification,
    matches_on_meld: bool,
) -> Transition {
    let node = step.item.and_then(|item| before.index.get(item).copied());
    // The paper's key decrease is by more than 0, so a heap may leave a node whose key stays where it is.
    let may_stay = |x: usize| matches!(step.op, Op::DecreaseKey { key, .. } if *key == before.nodes[x].key);
    let is_later_child =
        |item: &Name| step.after.index.get(item).is_some_and(|&y| step.after.parent[y].is_some());
    // A node that was cut and then lost a match is a child again, but not in its old place or with its old rank.
    let is_as_before = |x: usize| {
        let later = step.item.and_then(|item| step.after.index.get(item));
        later.is_some_and(|&y| step.after.ranks[y] == before.ranks[x])
            && before.differences_in_links(step.after).is_empty()
    };
    let stays = node.is_some_and(|x| may_stay(x) && (!matches_on_meld || is_as_before(x)))
        && step.item.is_some_and(is_later_child);
    let mut hand = ByHand { forest: before, step, rules, seen: Transition::default() };
    hand.forest.take_items_and_keys(step.op);
    match (step.op, node) {
        (Op::Insert { heap, .. } | Op::Meld { heap, .. }, _) => {
            if matches_on_meld {
                hand.match_after_meld(heap);
            }
            hand.seen.other_cost = step.simple_cost(hand.seen.matches);
        }
        (Op::MakeHeap { .. } | Op::FindMin { .. }, _) => hand.seen.other_cost = step.simple_cost(0),
        (Op::DecreaseKey { .. }, _) if stays => hand.seen.decrease_cost = Some(step.prices.decrease(0)),
        (Op::DecreaseKey { .. }, Some(x)) => {
            hand.decrease(x);
            if matches_on_meld {
                hand.match_after_meld(&hand.forest.nodes[x].heap.clone());
            }
        }
        (Op::Delete { .. }, Some(x)) => {
            hand.decrease(x);
            if matches_on_meld {
                hand.beat_the_other_roots(x);
            }
            hand.delete_root(x);
        }
        (Op::DeleteMin { .. }, Some(x)) if hand.forest.parent[x].is_none() => hand.delete_root(x),
        (Op::DeleteMin { .. }, Some(x)) => {
            // With equal keys a least item could be below a root, but no heap finds that one.
            let detail = format!("{} was deleted as the minimum, but was not a root", hand.forest.name(x));
            hand.seen.readings.push(Reading::exceptions(FOLLOWS, [detail]));
            return hand.seen;
        }
        (Op::DeleteMin { .. }, None) => hand.seen.other_cost = step.prices.deletion(0, 0),
        _ => {}
    }
    hand.compare()
}

impl ByHand<'_> {
    /// Cuts `x` loose and repairs the ranks above it. Returns the rank-decrease steps.
    fn cut_and_repair(&mut self, x: usize) -> i64 {
        let forest = &mut self.forest;
        let Some(mut u) = forest.cut(x) else { return 0 };
        let mut steps = 1;
        while let Some(above) = forest.parent[u] {
            let due = self.rules.due_rank(forest.rank(forest.ord[u]), forest.rank(forest.unord[u]));
            if due == forest.ranks[u] || self.rules.is_unranked(forest.ranks[u]) {
                break;
            }
            forest.ranks[u] = due;
            u = above;
            steps += 1;
        }
        steps
    }

    fn decrease(&mut self, x: usize) {
        let before = self.forest.potentials(self.step.function);
        let mut is_on_path = vec![false; before.len()];
        for u in std::iter::successors(Some(x), |&u| self.forest.parent[u]) {
            is_on_path[u] = true;
        }
        self.seen.decrease_cost = Some(self.step.prices.decrease(self.cut_and_repair(x)));
        let after = self.forest.potentials(self.step.function);
        let others = self.forest.live().filter(|&u| !is_on_path[u] && after[u] > before[u]);
        let others = others.map(|u| format!("{} gains", self.forest.name(u)));
        self.seen.readings.push(Reading::exceptions(OTHERS_GAIN, others));
    }

    fn delete_root(&mut self, x: usize) {
        let forest = &mut self.forest;
        let k = forest.rank(Some(x));
        let before = forest.potentials(self.step.function);
        let old_roots = Vec::from_iter(forest.roots_of(&forest.nodes[x].heap).filter(|&root| root != x));

        let mut trees = forest.disassemble(x);
        let mut is_on_path = vec![false; before.len()];
        for &y in &trees {
            is_on_path[y] = true;
            forest.fresh[y] = forest.rank(Some(y)) >= 1;
        }
        let after = forest.potentials(self.step.function);
        let others = forest.live().filter(|&y| !is_on_path[y] && after[y] != before[y]);
        self.seen
            .readings
            .push(Reading::exceptions(OFF_PATH, others.map(|y| format!("{} changes", forest.name(y)))));

        let new_roots = trees.len();
        trees.extend(old_roots);
        let later = self.step.after;
        let mut matches = forest.matches_shown_by(later, &trees);
        // Losers that have no rank lie at the bottom of their paths, though they lost after all others.
        let later_rank = |x: usize| later.ranks[later.index[&forest.nodes[x].item]];
        matches.sort_by_key(|shown| self.rules.is_unranked(later_rank(shown.loser)));
        let choice_of_pairs = pairing::read(forest, self.step.order, &trees, &trees[..new_roots], &matches);
        let played = self.play(&matches, OpKind::DeleteMin);
        self.seen.readings.extend(self.rules.own_deletion(&played));
        self.read_fairness(&played);
        self.seen.readings.extend(choice_of_pairs);

        let h = trees.len() as i64;
        let roots_left = trees.iter().filter(|&&tree| self.forest.parent[tree].is_none());
        let ranks = roots_left.map(|&root| self.forest.rank(Some(root)) + 1).max().unwrap_or(0);
        self.seen.other_cost = self.step.prices.deletion(h, self.seen.matches);
        self.seen.deletion = Some(AuditedDeletion {
            k,
            h,
            ranks,
            before: before.iter().sum(),
            disassembled: after.iter().sum(),
        });
    }

    fn match_after_meld(&mut self, heap: &Name) {
        let trees = Vec::from_iter(self.forest.roots_of(heap));
        let matches = self.forest.matches_shown_by(self.step.after, &trees);
        let played = self.play(&matches, OpKind::Meld);
        self.read_fairness(&played);
    }

    /// The matches of the key decrease in a delete. No snapshot shows them, but the node to be deleted wins all.
    fn beat_the_other_roots(&mut self, x: usize) {
        let others = self.forest.roots_of(&self.forest.nodes[x].heap).filter(|&root| root != x);
        let matches = Vec::from_iter(others.map(|loser| ShownMatch { winner: x, loser }));
        self.play(&matches, OpKind::DecreaseKey);
    }

    /// Runs the matches of a part of an operation.
    fn play(&mut self, matches: &[ShownMatch], op: OpKind) -> Vec<PlayedMatch> {
        self.seen.matches = matches.len() as i64;
        let mut played = Vec::new();
        for &roots in matches {
            let winner_rank = self.forest.rank(Some(roots.winner));
            let loser_rank = self.forest.rank(Some(roots.loser));
            self.rules.link(&mut self.forest, roots, op);
            played.push(PlayedMatch { roots, winner_rank, loser_rank });
        }
        played
    }

    fn read_fairness(&mut self, played: &[PlayedMatch]) {
        let unfair = played.iter().filter(|one| one.is_unfair()).map(|one| {
            format!(
                "{} (rank {}) beat {} (rank {}); perhaps trees are matched whatever their ranks, \
                 or a root played with an out-of-date rank",
                self.forest.name(one.roots.winner),
                one.winner_rank,
                self.forest.name(one.roots.loser),
                one.loser_rank
            )
        });
        self.seen.readings.push(Reading::exceptions(MATCHES_FAIR, unfair));
    }

    /// Holds the later snapshot to the result. Ranks are left to the rank rule, as the shape fixes them.
    fn compare(mut self) -> Transition {
        let mut differences = self.forest.differences_in_items(self.step.after);
        differences.extend(self.rules.align(&mut self.forest, self.step.after));
        differences.extend(self.forest.differences_in_links(self.step.after));
        if matches!(self.step.op, Op::DecreaseKey { .. }) {
            let hint = "a key decrease cuts a non-root with its ordered subtree, and its unordered child takes its place";
            let explained = differences.iter().map(|difference| format!("{difference}: {hint}"));
            self.seen.readings.push(Reading::exceptions(ONE_CUT, explained));
        }
        self.seen.readings.push(Reading::exceptions(FOLLOWS, differences));
        self.seen
    }
}
