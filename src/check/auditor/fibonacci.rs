//! The auditor of Fibonacci heaps. It shares no code with the heap or the books.
//!
//! Implementations keep siblings in any order, so it reads only which node is whose parent. It gives no weight to
//! the marks of roots, and lets a key decrease that leaves its node in heap order cut or not. In someone else's heap
//! it also allows Fredman and Tarjan's delete, which links nothing, and a mark that is kept on a link.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::common::{AuditedDeletion, AuditedStep, Transition, potential_as_written, read_order, read_sizes};
use super::reading::Reading;
use super::snapshot::{Snapshot, SnapshotNode};
use super::specification::fibonacci_size;
use crate::accountant::books::fibonacci::measures::{CHILD_SHORTFALL, LEFT_TO_LINK, WRONG_MARKS};
use crate::accountant::claims::shared::{FOLLOWS, MATCHES_FAIR, RANK_RULE};
use crate::accountant::node_tags::NodeTags;
use crate::accountant::potential::{Potential, Test};
use crate::error::{Result, bail};
use crate::heap::event::OpKind;
use crate::heap::variants::fibonacci::Fibonacci;
use crate::trace::Op;

fn children(snapshot: &Snapshot, x: usize) -> i64 {
    snapshot.beaten_by(x).count() as i64
}

fn is_marked(snapshot: &Snapshot, x: usize) -> bool {
    snapshot.parent[x].is_some() && snapshot.nodes[x].marked == Some(true)
}

/// If the i-th child has rank i - 2 or more in some order of the children, it has in the order of rising rank.
fn largest_shortfall(snapshot: &Snapshot, x: usize) -> Option<i64> {
    let mut ranks = Vec::from_iter(snapshot.beaten_by(x).map(|child| children(snapshot, child)));
    ranks.sort_unstable();
    (1..).zip(ranks).map(|(i, rank)| i - 2 - rank).max()
}

/// The auditor of one Fibonacci heap.
#[derive(Clone, Copy)]
pub struct FibonacciAuditor(pub Fibonacci);

impl FibonacciAuditor {
    /// Refuses nodes that do not say whether they are marked, if this heap has marks.
    pub fn require_marks(self, nodes: &[SnapshotNode]) -> Result<()> {
        if self.0 == Fibonacci::Cascading && !self.suits(nodes) {
            bail!("in a Fibonacci heap each node needs `marked`, which is true or false");
        }
        Ok(())
    }

    /// Whether nodes show marks just as far as this heap has them.
    pub fn suits(self, nodes: &[SnapshotNode]) -> bool {
        match self.0 {
            Fibonacci::Cascading => nodes.iter().all(|node| node.marked.is_some()),
            Fibonacci::NoCascade => nodes.iter().all(|node| node.marked != Some(true)),
        }
    }

    fn potential(self, snapshot: &Snapshot, function: &Potential) -> i64 {
        snapshot.live().map(|node| self.tags(snapshot, node, function).units).sum()
    }

    /// The tags of a live node.
    pub fn tags(&self, snapshot: &Snapshot, node: usize, function: &Potential) -> NodeTags {
        let is_root = snapshot.parent[node].is_none();
        let marked = is_marked(snapshot, node);
        let passes = |test: &Test| {
            test.allowed.contains(&u8::from(if test.field == "root" { is_root } else { marked }))
        };
        let rank = children(snapshot, node);
        NodeTags::with_mark(
            rank as i32,
            is_root,
            marked,
            potential_as_written(function, rank, 0, passes),
            function,
        )
    }

    /// What can be checked on one snapshot alone.
    pub fn structure(&self, snapshot: &Snapshot, last: OpKind) -> Vec<Reading> {
        let misranked = snapshot.live().filter_map(|x| {
            let stated = i64::from(snapshot.nodes[x].rank?);
            let due = children(snapshot, x);
            let cause = "a link raises the winner's rank by 1, and a cut lowers the parent's by 1";
            (stated != due).then(|| {
                format!("{} has rank {stated}, but its children number {due}: {cause}", snapshot.name(x))
            })
        });
        let mut readings = vec![read_order(snapshot, last), Reading::exceptions(RANK_RULE, misranked)];
        let worst = snapshot.live().filter_map(|x| Some((largest_shortfall(snapshot, x)?, x))).max();
        readings.extend(worst.map(|(value, x)| {
            let detail = (value > 0).then(|| {
                format!(
                    "the children of {} are too small; perhaps one lost a second child and was not cut",
                    snapshot.name(x)
                )
            });
            Reading { measure: CHILD_SHORTFALL, value, detail }
        }));
        readings.extend(read_sizes(snapshot, |x| children(snapshot, x), fibonacci_size));
        readings
    }

    /// Does an operation by hand, and compares the result with the later snapshot.
    pub fn follow(&self, before: Snapshot, step: &AuditedStep<'_>) -> Transition {
        let node = step.item.and_then(|item| before.index.get(item).copied());
        let mut hand = FibonacciByHand { heap: self.0, forest: before, step, seen: Transition::default() };
        hand.forest.take_items_and_keys(step.op);
        match (step.op, node) {
            (Op::DecreaseKey { .. }, Some(x)) => {
                // If it had to be cut and was not, the later snapshot is out of heap order.
                let was_cut = hand.later_parents()[x].is_none();
                let cuts = if was_cut { hand.cut_and_cascade(x) } else { 0 };
                hand.seen.decrease_cost = Some(step.prices.decrease(cuts));
            }
            (Op::Delete { .. }, Some(x)) => {
                hand.seen.decrease_cost = Some(step.prices.decrease(hand.cut_and_cascade(x)));
                hand.delete_root(x);
            }
            (Op::DeleteMin { .. }, Some(x)) if hand.forest.parent[x].is_none() => hand.delete_root(x),
            (Op::DeleteMin { .. }, Some(x)) => {
                let detail =
                    format!("{} was deleted as the minimum, but was not a root", hand.forest.name(x));
                hand.seen.readings.push(Reading::exceptions(FOLLOWS, [detail]));
                return hand.seen;
            }
            (Op::DeleteMin { .. }, None) => hand.seen.other_cost = step.prices.deletion(0, 0),
            _ => hand.seen.other_cost = step.simple_cost(0),
        }
        hand.compare()
    }
}

/// One operation, done by hand.
struct FibonacciByHand<'a> {
    heap: Fibonacci,
    /// The forest so far.
    forest: Snapshot,
    step: &'a AuditedStep<'a>,
    seen: Transition,
}

impl FibonacciByHand<'_> {
    /// The node of the later snapshot that holds the item of node `x`.
    fn twin(&self, x: usize) -> Option<usize> {
        self.step.after.index.get(&self.forest.nodes[x].item).copied()
    }

    /// By node of this forest, the parent that the later snapshot gives it.
    fn later_parents(&self) -> Vec<Option<usize>> {
        let later = self.step.after;
        let parents = later.lost_to();
        let parent = |x| self.forest.index.get(&later.nodes[parents[self.twin(x)?]?].item).copied();
        (0..self.forest.nodes.len()).map(parent).collect()
    }

    /// Cuts `x`, then each marked ancestor, and marks the first unmarked one. Returns the number of cuts.
    fn cut_and_cascade(&mut self, mut x: usize) -> i64 {
        let parents = self.forest.lost_to();
        let mut cuts = 0;
        while let Some(parent) = parents[x] {
            self.forest.cut(x);
            // The first cut is paid for by the operation, and each later one by its mark.
            self.forest.has_spent_mark[x] = cuts > 0;
            cuts += 1;
            if self.heap == Fibonacci::NoCascade {
                break;
            }
            if !is_marked(&self.forest, parent) {
                self.forest.nodes[parent].marked = Some(true);
                self.forest.has_spent_mark[parent] = false;
                break;
            }
            x = parent;
        }
        cuts
    }

    fn potential(&self) -> i64 {
        FibonacciAuditor(self.heap).potential(&self.forest, self.step.function)
    }

    fn delete_root(&mut self, x: usize) {
        let before = self.potential();
        let heap = self.forest.nodes[x].heap.clone();
        let key_of = |y: usize| self.forest.nodes[y].key;
        let may_be_lazy = self.step.allows_variants
            && matches!(self.step.op, Op::Delete { .. })
            && self.forest.roots_of(&heap).any(|root| root != x && key_of(root) <= key_of(x));
        let orphans = self.forest.disassemble(x);
        let disassembled = self.potential();
        let trees = Vec::from_iter(self.forest.roots_of(&heap));
        let ranks_before = HashMap::from_iter(trees.iter().map(|&tree| (tree, children(&self.forest, tree))));
        let unfair = self.link_as_shown(&trees);

        let mut by_rank: BTreeMap<i64, usize> = BTreeMap::new();
        let mut unlinked = Vec::new();
        for root in self.forest.roots_of(&heap) {
            let rival = by_rank.insert(children(&self.forest, root), root);
            unlinked.extend(rival.map(|rival| self.left_to_link([rival, root], &orphans, &ranks_before)));
        }
        let k = orphans.len() as i64;
        let mut h = trees.len() as i64;
        if may_be_lazy && self.seen.matches == 0 && !unlinked.is_empty() {
            // The minimum has stayed, so this delete has had to look at no trees but the new ones.
            unlinked.clear();
            h = k;
        }
        self.seen.readings.push(Reading::exceptions(MATCHES_FAIR, unfair));
        self.seen.readings.push(Reading::exceptions(LEFT_TO_LINK, unlinked));
        let ranks = by_rank.last_key_value().map_or(0, |(highest, _)| highest + 1);
        self.seen.other_cost = self.step.prices.deletion(h, self.seen.matches);
        self.seen.deletion = Some(AuditedDeletion { k, h, ranks, before, disassembled });
    }

    /// Two roots that a deletion has left with one rank, in words, with what may have caused that.
    fn left_to_link(
        &self,
        pair: [usize; 2],
        orphans: &[usize],
        ranks_before: &HashMap<usize, i64>,
    ) -> String {
        let rank = children(&self.forest, pair[0]);
        let has_won = |root: &usize| ranks_before[root] != rank;
        let idle_orphan = pair.into_iter().find(|root| !has_won(root) && orphans.contains(root));
        let mut guesses = Vec::from_iter(idle_orphan.map(|orphan| {
            format!("{}, a child of the deleted root, never joined the roots", self.forest.name(orphan))
        }));
        if pair.iter().any(has_won) {
            guesses.push("the winner of a link is not linked again".to_owned());
        } else {
            guesses.push("the deletion does not go through all roots".to_owned());
        }
        let [one, other] = pair.map(|root| self.forest.name(root));
        format!("{one} and {other} are both left with rank {rank}; perhaps {}", guesses.join(", or "))
    }

    /// Gives the loser of a link its mark back if the later snapshot keeps it, and if no cascade has used it up.
    /// Such a mark was paid for when it was set, in a potential that counts the marks of roots too.
    fn keep_mark_as_shown(&mut self, loser: usize) {
        let is_shown = self.twin(loser).is_some_and(|twin| is_marked(self.step.after, twin));
        if self.step.allows_variants && is_shown && !self.forest.has_spent_mark[loser] {
            let units =
                |hand: &Self| FibonacciAuditor(hand.heap).tags(&hand.forest, loser, hand.step.function).units;
            let unmarked = units(self);
            self.forest.nodes[loser].marked = Some(true);
            self.seen.paid_earlier += units(self) - unmarked;
        }
    }

    /// Makes the links among `trees` that the later snapshot shows. Returns those that no order makes fair.
    fn link_as_shown(&mut self, trees: &[usize]) -> Vec<String> {
        let later_parents = self.later_parents();
        let mut losers: BTreeMap<usize, Vec<usize>> = trees.iter().map(|&tree| (tree, Vec::new())).collect();
        let mut winners = Vec::new();
        for &tree in trees {
            match later_parents[tree].and_then(|parent| losers.get_mut(&parent)) {
                Some(beaten) => beaten.push(tree),
                None => winners.push(tree),
            }
        }
        // Each tree is listed after the one that it lost to, and so is finished before that one is linked.
        let mut next = 0;
        while let Some(winner) = winners.get(next) {
            winners.extend(&losers[winner]);
            next += 1;
        }
        let mut unfair = Vec::new();
        for &winner in winners.iter().rev() {
            let mut beaten = losers[&winner].clone();
            // Each link raises the winner's rank by 1, so only the order of rising rank can be fair.
            beaten.sort_by_key(|&loser| children(&self.forest, loser));
            for loser in beaten {
                let [winner_rank, loser_rank] = [winner, loser].map(|tree| children(&self.forest, tree));
                if winner_rank != loser_rank {
                    unfair.push(format!(
                        "{} (rank {winner_rank}) was linked with {} (rank {loser_rank}): only equal ranks may be linked",
                        self.forest.name(winner),
                        self.forest.name(loser)
                    ));
                }
                self.forest.link(winner, loser);
                if self.forest.nodes[loser].marked.replace(false) == Some(true) {
                    self.keep_mark_as_shown(loser);
                }
                self.seen.matches += 1;
            }
        }
        unfair
    }

    /// Holds the later snapshot's parents and marks to the result.
    fn compare(mut self) -> Transition {
        let mut differences = self.forest.differences_in_items(self.step.after);
        let mut wrong_marks = Vec::new();
        let due_parents = self.forest.lost_to();
        let later_parents = self.later_parents();
        let place = |parent: Option<usize>| {
            parent.map_or("a root".to_owned(), |p| format!("a child of {}", self.forest.name(p)))
        };
        for x in self.forest.live() {
            let Some(twin) = self.twin(x) else { continue };
            let name = || self.forest.name(x);
            if self.forest.has_spent_mark[x] && later_parents[x].is_none() {
                self.seen.spent_marks.push(twin);
            }
            if later_parents[x] != due_parents[x] {
                let cause = if is_marked(self.step.after, twin) {
                    ": a marked node that loses a child must be cut too"
                } else {
                    ""
                };
                differences.push(format!(
                    "{} is {}, but should be {}{cause}",
                    name(),
                    place(later_parents[x]),
                    place(due_parents[x])
                ));
            } else if is_marked(&self.forest, x) != is_marked(self.step.after, twin) {
                wrong_marks.push(if is_marked(&self.forest, x) {
                    format!("{} is not marked: a non-root is marked from when it loses a child", name())
                } else {
                    format!(
                        "{} is marked, but has lost no child since its link: a link or a cut must clear the mark",
                        name()
                    )
                });
            }
        }
        self.seen.readings.push(Reading::exceptions(FOLLOWS, differences));
        self.seen.readings.push(Reading::exceptions(WRONG_MARKS, wrong_marks));
        self.seen
    }
}
