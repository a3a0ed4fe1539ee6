//! Whether one snapshot can follow from the one before: the operation is done by hand on the
//! earlier one, with the matches that the later one shows, and the two are compared.

use super::definitions::step_rank;
use super::{Forest, Node, Reading, pairing};
use crate::analysis::{Definition, Measure as M};
use crate::error::quoted;
use crate::heap::event::OpKind;
use crate::heap::variants::Variant;
use crate::trace::{Name, Op};

/// A delete-min as the auditor saw it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Deletion {
    /// The rank of the deleted root.
    pub k: i64,
    /// Half trees after the disassembly.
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
    pub steps: Option<i64>,
    /// Its delete-min, if it has one.
    pub deletion: Option<Deletion>,
    /// Its matches.
    pub matches: i64,
    /// What was measured on the way.
    pub readings: Vec<Reading>,
}

impl Transition {
    /// Twice the operation's cost.
    pub fn half_cost(&self, op: OpKind, heap: Variant) -> i64 {
        match op {
            _ if heap.is_tournament() => 2 * self.matches,
            OpKind::MakeHeap | OpKind::Insert | OpKind::FindMin | OpKind::Meld => 2,
            _ => 2 * self.steps.unwrap_or(0) + self.deletion.map_or(0, |deletion| deletion.h),
        }
    }
}

impl Forest {
    fn hang(&mut self, x: usize, ord: Option<usize>, unord: Option<usize>) {
        (self.ord[x], self.unord[x]) = (ord, unord);
        [ord, unord].into_iter().flatten().for_each(|child| self.parent[child] = Some(x));
    }

    /// The structural part of a key decrease. Returns its cost.
    fn cut_and_repair(&mut self, x: usize, heap: Variant) -> i64 {
        let Some(mut u) = self.parent[x].take() else { return 1 };
        let y = self.unord[x].take();
        if self.ord[u] == Some(x) {
            self.hang(u, y, self.unord[u])
        } else {
            self.hang(u, self.ord[u], y)
        }
        let mut steps = 1;
        while let Some(above) = self.parent[u] {
            let k = step_rank(heap, self.rank(self.ord[u]), self.rank(self.unord[u]));
            if k == self.ranks[u] {
                break;
            }
            (self.ranks[u], u, steps) = (k, above, steps + 1);
        }
        steps
    }

    /// Deletes a root. Returns the new roots from the top down.
    fn disassemble(&mut self, x: usize) -> Vec<usize> {
        let path = Vec::from_iter(std::iter::successors(self.ord[x], |&y| self.unord[y]));
        self.remove(x);
        for &y in &path {
            (self.parent[y], self.unord[y]) = (None, None);
            self.fresh[y] = self.rank(Some(y)) >= 1;
        }
        path
    }

    /// The matches among the roots `trees` that `later` shows, earliest first, as winner and loser.
    fn matches_in(&self, trees: &[usize], later: &Forest) -> Vec<(usize, usize)> {
        let here = |y: usize| self.index.get(&later.nodes[y].item).copied();
        let mut matches = Vec::new();
        for &x in trees {
            let Some(&twin) = later.index.get(&self.nodes[x].item) else { continue };
            let beaten = std::iter::successors(later.ord[twin], |&y| later.unord[y]);
            let losers =
                beaten.map_while(|y| here(y).filter(|&loser| self.parent[loser].is_none()).zip(Some(y)));
            matches.extend(losers.map(|(loser, y)| (y, x, loser)));
        }
        // A match comes after those of both its players, whose losers lie below its own.
        let mut position = vec![0; later.nodes.len()];
        later.top_down().into_iter().enumerate().for_each(|(index, y)| position[y] = index);
        matches.sort_by_key(|&(y, ..)| std::cmp::Reverse(position[y]));
        matches.into_iter().map(|(_, winner, loser)| (winner, loser)).collect()
    }

    /// Runs the matches, and describes those that are unfair.
    fn play(&mut self, matches: &[(usize, usize)], heap: Variant) -> Vec<String> {
        let mut unfair = Vec::new();
        for &(winner, loser) in matches {
            let (a, b) = (self.rank(Some(winner)), self.rank(Some(loser)));
            if a != b {
                let (winner, loser) = (self.name(winner), self.name(loser));
                unfair.push(format!(
                    "{winner} (rank {a}) beat {loser} (rank {b}): trees were matched whatever their ranks, \
                     or a root played with an out-of-date rank"
                ));
            }
            self.hang(loser, self.ord[loser], self.ord[winner]);
            self.hang(winner, Some(loser), None);
            self.ranks[loser] = step_rank(heap, b - 1, a - 1);
        }
        unfair
    }

    /// Where `later` is not this forest. Ranks are left to the rank rule, as the shape fixes them.
    fn differences(&self, later: &Forest) -> Vec<String> {
        let extra = later.live().filter(|&y| !self.index.contains_key(&later.nodes[y].item));
        let mut found: Vec<String> =
            extra.map(|y| format!("{} should not be there", later.name(y))).collect();
        for x in self.live() {
            let Some(&y) = later.index.get(&self.nodes[x].item) else {
                found.push(format!("{} is lost", self.name(x)));
                continue;
            };
            let (due, is) = (&self.nodes[x], &later.nodes[y]);
            if (due.key, &due.heap) != (is.key, &is.heap) {
                let [is, due] =
                    [is, due].map(|node| format!("key {} in heap {}", node.key, quoted(&node.heap)));
                found.push(format!("{} has {is}, but should have {due}", self.name(x)));
            }
            for (side, due, is) in
                [("ordered", self.ord[x], &is.ord), ("unordered", self.unord[x], &is.unord)]
            {
                let due = due.map(|child| &self.nodes[child].item);
                if due != is.as_ref() {
                    let [is, due] =
                        [is.as_ref(), due].map(|name| name.map_or("missing".to_owned(), |name| quoted(name)));
                    found.push(format!("the {side} child of {} is {is}, but should be {due}", self.name(x)));
                }
            }
        }
        found
    }
}

/// Follows a legal operation from `forest` to `later`. `item` is the one that it acted on or returned.
pub fn follow(
    mut forest: Forest,
    op: &Op,
    item: Option<&Name>,
    later: &Forest,
    analysis: &Definition,
) -> Transition {
    let (heap, mut seen) = (analysis.heap, Transition::default());
    let node = item.and_then(|item| forest.index.get(item).copied());
    match (op, node) {
        (Op::Insert { item, key, heap }, _) => {
            forest.add(Node {
                item: item.clone(),
                heap: heap.clone(),
                key: *key,
                rank: None,
                ord: None,
                unord: None,
            });
        }
        (Op::Meld { heap, other }, _) => {
            forest
                .nodes
                .iter_mut()
                .filter(|node| node.heap == other)
                .for_each(|node| node.heap = heap.clone());
        }
        (Op::DecreaseKey { key, .. }, Some(x)) => {
            forest.nodes[x].key = *key;
            decrease(&mut forest, x, analysis, &mut seen);
        }
        (Op::Delete { .. } | Op::DeleteMin { .. }, Some(x)) => {
            // With equal keys the item that a delete-min returns could be below a root; no heap finds that one.
            if matches!(op, Op::Delete { .. }) {
                decrease(&mut forest, x, analysis, &mut seen);
            } else if forest.parent[x].is_some() {
                let detail = format!("{} was deleted as the minimum, but was not a root", forest.name(x));
                seen.readings.push(Reading::exceptions(M::Follows, [detail]));
                return seen;
            }
            let (trees, deletion) = disassemble(&mut forest, x, analysis, &mut seen);
            let matches = forest.matches_in(&trees, later);
            let choice = pairing::read(&forest, analysis.ordered_like, &trees, &matches);
            let unfair = Reading::exceptions(M::MatchesFair, forest.play(&matches, heap));
            seen.readings.extend([Reading::of(M::Unfair, unfair.value), unfair]);
            seen.readings.extend(choice);
            seen.matches = matches.len() as i64;
            let left = trees.iter().filter(|&&tree| forest.parent[tree].is_none());
            let ranks = left.map(|&root| forest.rank(Some(root)) + 1).max().unwrap_or(0);
            seen.deletion = Some(Deletion { ranks, ..deletion });
        }
        _ => {}
    }
    if let (Op::Insert { heap: name, .. } | Op::Meld { heap: name, .. }, true) = (op, heap.matches_on_meld())
    {
        let trees = Vec::from_iter(forest.roots().filter(|&x| forest.nodes[x].heap == name));
        let matches = forest.matches_in(&trees, later);
        seen.readings.push(Reading::exceptions(M::MatchesFair, forest.play(&matches, heap)));
        seen.matches = matches.len() as i64;
    }
    let differences = forest.differences(later);
    if matches!(op, Op::DecreaseKey { .. }) {
        let hint = "a key decrease always cuts a non-root with its ordered subtree, and its unordered child takes its place";
        seen.readings
            .push(Reading::exceptions(M::OneCut, differences.iter().map(|text| format!("{text}: {hint}"))));
    }
    seen.readings.push(Reading::exceptions(M::Follows, differences));
    seen
}

fn decrease(forest: &mut Forest, x: usize, analysis: &Definition, seen: &mut Transition) {
    let before = forest.potentials(&analysis.potential);
    let mut on_path = vec![false; before.len()];
    std::iter::successors(Some(x), |&u| forest.parent[u]).for_each(|u| on_path[u] = true);
    seen.steps = Some(forest.cut_and_repair(x, analysis.heap));
    let after = forest.potentials(&analysis.potential);
    let others = forest.live().filter(|&u| !on_path[u] && after[u] > before[u]);
    seen.readings
        .push(Reading::exceptions(M::OthersGain, others.map(|u| format!("{} gains", forest.name(u)))));
}

/// Returns the heap's trees after the disassembly, the new ones first.
fn disassemble(
    forest: &mut Forest,
    x: usize,
    analysis: &Definition,
    seen: &mut Transition,
) -> (Vec<usize>, Deletion) {
    let (k, before) = (forest.rank(Some(x)), forest.potentials(&analysis.potential));
    let old =
        Vec::from_iter(forest.roots().filter(|&y| y != x && forest.nodes[y].heap == forest.nodes[x].heap));
    let mut trees = forest.disassemble(x);
    let after = forest.potentials(&analysis.potential);
    let mut on_path = vec![false; before.len()];
    trees.iter().for_each(|&y| on_path[y] = true);
    let others = forest.live().filter(|&y| !on_path[y] && after[y] != before[y]);
    seen.readings
        .push(Reading::exceptions(M::OffPath, others.map(|y| format!("{} changes", forest.name(y)))));
    trees.extend(old);
    let (h, before, disassembled) = (trees.len() as i64, before.iter().sum(), after.iter().sum());
    (trees, Deletion { k, h, ranks: 0, before, disassembled })
}
