//! The checker's rules for heaps with a list of half trees: rank-pairing heaps and binomial queues.

use super::rules::{
    CertificateNumbers, Checked, CheckedMove, CheckerRules, Joins, RankAndKind, SizeGrowth, Units, require,
};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::MATCH_CHANGE;
use crate::accountant::prices::Price;
use crate::accountant::shape::Kind;
use crate::accountant::shape::Kind::{Missing, OneOne, Other};
use crate::accountant::steps::rank_pairing::fresh_first::{MATCH_FRESH_RED_STALE_YELLOW, MATCH_ORDINARY};
use crate::accountant::steps::rank_pairing::red_first::{
    MATCH_RED_RED, MATCH_RED_YELLOW, MATCH_YELLOW_YELLOW,
};
use crate::heap::event::OpKind;
use crate::heap::variants::rule::RankRule;
use crate::prove::certificate::{Certificate, Neighbourhood, Order, ProvedHeap};
use crate::prove::walk::{State, Walk};

const MISSING: RankAndKind = (-1, Missing);

/// A non-root, as the subtree that it heads and its own potential.
struct NonRoot {
    subtree: RankAndKind,
    potential: Units,
}

/// A root, by its child. It is fresh if the current delete-min's disassembly made it.
#[derive(Clone, Copy, Debug)]
struct Root {
    child: RankAndKind,
    is_fresh: bool,
}

impl Root {
    fn stale(child: RankAndKind) -> Self {
        Self { child, is_fresh: false }
    }

    fn fresh(child: RankAndKind) -> Self {
        Self { child, is_fresh: true }
    }

    fn is_red(self) -> bool {
        self.child.1 == Other
    }
}

/// What a delete-min is charged for one rank: for the match and the tree there that no other match pays for.
struct RankCharges {
    /// The charge for any rank.
    any: Units,
    /// The charge if the last fresh root of the rank has a 1,1-child.
    with_one_one_child: Units,
    /// The charge if that root has another child.
    with_other_child: Units,
}

impl From<[Units; 3]> for RankCharges {
    fn from([any, with_one_one_child, with_other_child]: [Units; 3]) -> Self {
        Self { any, with_one_one_child, with_other_child }
    }
}

impl RankCharges {
    /// The charge for a rank whose last fresh root has a child of this kind.
    fn for_child(&self, child: Kind) -> Units {
        match child {
            Missing => self.any,
            OneOne => self.with_one_one_child,
            Other => self.with_other_child,
        }
    }
}

/// The state of a key decrease that has turned the subtree `old` into `new`, with no step due at its parent.
fn changed(old: RankAndKind, new: RankAndKind) -> State {
    let (old_rank, was) = old;
    let (rank, kind) = new;
    State { rank, kind, was, fall: old_rank - rank, stepping: false, passed: [false; 2] }
}

/// The state of a disassembly that has come up through this subtree.
fn on_path(subtree: RankAndKind, passed: [bool; 2]) -> State {
    State { passed, ..changed(subtree, subtree) }
}

/// The rules of one such heap.
pub struct RootListRules<'a> {
    numbers: &'a CertificateNumbers,
    heap: ProvedHeap,
    /// The rank rule. Only its two numbers are read.
    rule: RankRule,
    order: Order,
    is_multipass: bool,
    /// Every subtree within the window.
    subtrees: Vec<RankAndKind>,
}

impl<'a> RootListRules<'a> {
    /// The rules that a certificate names.
    pub fn new(certificate: &Certificate, numbers: &'a CertificateNumbers) -> Self {
        let heap = certificate.heap;
        let rule = certificate.rank_rule();
        // A binomial queue has only 1,1-nodes. Any other node of rank 0 is a 0,1-node, which needs a 1 in the rule.
        let lowest_other = match heap {
            ProvedHeap::RankPairing => i32::from(rule.ord_diff > 1 && rule.unord_diff > 1),
            _ => numbers.window,
        };
        let of_rank = |rank: i32| {
            std::iter::once((rank, OneOne)).chain((rank >= lowest_other).then_some((rank, Other)))
        };
        Self {
            numbers,
            heap,
            rule,
            order: certificate.order,
            is_multipass: certificate.multipass || heap == ProvedHeap::BinomialEager,
            subtrees: std::iter::once(MISSING).chain((0..numbers.window).flat_map(of_rank)).collect(),
        }
    }

    /// The subtrees that can be the other child of a node with this one.
    fn siblings(&self, child: RankAndKind) -> impl Iterator<Item = RankAndKind> + '_ {
        self.subtrees
            .iter()
            .copied()
            .filter(move |&sibling| self.heap == ProvedHeap::RankPairing || sibling == child)
    }

    /// A node outranks its higher child unless that would leave the lower one further below than the rule allows.
    fn rank_above(&self, ord: i32, unord: i32) -> i32 {
        let above = ord.max(unord) + 1;
        if above - ord <= self.rule.ord_diff && above - unord <= self.rule.unord_diff {
            above
        } else {
            above - 1
        }
    }

    /// A non-root above two subtrees.
    fn child(
        &self,
        (ord_rank, ord_kind): RankAndKind,
        (unord_rank, unord_kind): RankAndKind,
    ) -> Checked<NonRoot> {
        let rank = self.rank_above(ord_rank, unord_rank);
        let ord_diff = (rank - ord_rank).min(3);
        let unord_diff = (rank - unord_rank).min(3);
        let weight = self.numbers.weight(Neighbourhood::Child(ord_diff, ord_kind, unord_diff, unord_kind))?;
        let kind = if ord_rank == unord_rank { OneOne } else { Other };
        Ok(NonRoot { subtree: (rank, kind), potential: weight + self.numbers.per_rank * Units::from(rank) })
    }

    /// The potential of a root.
    fn root(&self, root: Root) -> Checked<Units> {
        let (child_rank, child_kind) = root.child;
        // Roots of rank 0 are all alike, so none of them counts as fresh.
        let weight =
            self.numbers.weight(Neighbourhood::Root(child_kind, root.is_fresh && child_rank >= 0))?;
        Ok(weight + self.numbers.per_rank * Units::from(child_rank + 1))
    }

    /// The first move of a key decrease: the cut node becomes a root above `ord`, and `unord` takes its place.
    fn cut(&self, ord: RankAndKind, unord: RankAndKind) -> Checked<CheckedMove> {
        let node = self.child(ord, unord)?;
        // A rank-decrease step always runs at the cut node's old parent.
        let state = State { stepping: true, ..changed(node.subtree, unord) };
        Ok(CheckedMove::to(
            state,
            self.numbers.price(Price::Decrease) + self.root(Root::stale(ord))? - node.potential,
        ))
    }

    /// Every move up from a subtree that a key decrease has changed.
    fn rise(&self, below: State) -> Checked<Vec<CheckedMove>> {
        let old = (below.rank + below.fall, below.was);
        let new = (below.rank, below.kind);
        let step = self.numbers.price(Price::Step) * Units::from(below.stepping);
        // If the parent is the root, the walk ends, and its sum is the amortized cost.
        let mut moves =
            vec![CheckedMove::last(step + self.root(Root::stale(new))? - self.root(Root::stale(old))?)];
        for &sibling in &self.subtrees {
            let as_ordered = (self.child(old, sibling)?, self.child(new, sibling)?);
            let as_unordered = (self.child(sibling, old)?, self.child(sibling, new)?);
            for (before, after) in [as_ordered, as_unordered] {
                // The steps go on for as long as ranks fall.
                let rank_fell = after.subtree.0 < before.subtree.0;
                let state = State { stepping: rank_fell, ..changed(before.subtree, after.subtree) };
                moves.push(CheckedMove::to(state, step + after.potential - before.potential));
            }
        }
        Ok(moves)
    }

    /// The parent of a subtree on the path becomes a fresh root above its ordered child.
    fn come_off(&self, walk: Walk, below: State, ord: RankAndKind) -> Checked<CheckedMove> {
        let charges = RankCharges::from(if walk == Walk::DeleteMin { self.numbers.charges } else { [0; 3] });
        let node = self.child(ord, (below.rank, below.kind))?;
        let rank = node.subtree.0;
        let climb = rank - below.rank;
        // Each rank climbed is charged, and frees some of the deleted root's potential.
        let mut gain = self.root(Root::fresh(ord))? - node.potential
            + (charges.any - self.numbers.per_rank) * Units::from(climb);
        // The two flags are about the walk's own rank and the next, so a climb shifts them.
        let mut passed = match climb {
            0 => below.passed,
            1 => [below.passed[1], false],
            _ => [false, false],
        };
        // Fresh first, only the last fresh root of a rank can be left over. It is the lowest, and its child picks the charge.
        let picks_charge = walk == Walk::DeleteMin && self.order == Order::FreshFirst && ord != MISSING;
        for (flag_rank, is_passed) in (rank..).zip(&mut passed) {
            if picks_charge && !*is_passed && ord.0 + 1 == flag_rank {
                *is_passed = true;
                gain += charges.for_child(ord.1) - charges.any;
            }
        }
        Ok(CheckedMove { next: Some(on_path(node.subtree, passed)), gain, climb })
    }

    /// The change in potential of a fair match.
    fn match_change(&self, winner: Root, loser: Root) -> Checked<Units> {
        // The loser becomes the winner's child, and takes the winner's old child as its unordered one.
        let linked = self.child(loser.child, winner.child)?;
        Ok(linked.potential + self.root(Root::stale(linked.subtree))?
            - self.root(winner)?
            - self.root(loser)?)
    }

    /// A match pays for the trees that leave the pass by it: both, or in a multipass heap only the loser.
    fn match_cost(&self, winner: Root, loser: Root) -> Checked<Units> {
        let trees = self.numbers.price(Price::Tree) * if self.is_multipass { 1 } else { 2 };
        Ok(trees + self.numbers.price(Price::Match) + self.match_change(winner, loser)?)
    }

    /// A match adds 1 to the sum of ranks wherever it is played, so the roots of one positive rank stand for all.
    fn roots(&self) -> Vec<Root> {
        let children = self.subtrees.iter().copied().filter(|&(rank, _)| rank == 5);
        children.clone().map(Root::stale).chain(children.map(Root::fresh)).collect()
    }

    /// The winner and the loser of every match.
    fn pairs(&self) -> Vec<[Root; 2]> {
        let roots = self.roots();
        let positive = roots.iter().flat_map(|&winner| roots.iter().map(move |&loser| [winner, loser]));
        std::iter::once([Root::stale(MISSING); 2]).chain(positive).collect()
    }

    fn goes_first(&self, root: Root) -> bool {
        match self.order {
            Order::Any => false,
            Order::RedFirst => root.is_red(),
            Order::FreshFirst | Order::FreshShuffled => root.is_fresh,
        }
    }

    /// Requires that the charges cover what is left at one rank, which has these roots.
    fn charge(&self, cost: Units, roots: &[Root], slope: Units) -> Checked {
        let charges = RankCharges::from(self.numbers.charges);
        let fresh = || roots.iter().filter(|root| root.is_fresh).map(|root| root.child.1);
        let within = |last: Kind| cost <= charges.for_child(last) || fresh().any(|child| child != last);
        // Above the deleted root's rank all roots are stale, and only the slope pays for them.
        let stale_within = cost <= slope || fresh().count() > 0;
        require(cost <= charges.any && within(OneOne) && within(Other) && stale_within, || {
            "one rank costs more than it is charged".into()
        })
    }
}

impl CheckerRules for RootListRules<'_> {
    fn states(&self, walk: Walk) -> Vec<State> {
        let of_subtree = |&new: &RankAndKind| -> Vec<State> {
            if walk == Walk::Decrease {
                let from = |&old| [false, true].map(|stepping| State { stepping, ..changed(old, new) });
                return self.subtrees.iter().flat_map(from).collect();
            }
            [[false, false], [true, false], [false, true], [true, true]]
                .map(|passed| on_path(new, passed))
                .into()
        };
        self.subtrees.iter().flat_map(of_subtree).collect()
    }

    fn moves(&self, walk: Walk, from: Option<State>) -> Checked<Vec<CheckedMove>> {
        let is_whole = Units::from(walk == Walk::DeleteMin);
        match (walk, from) {
            (Walk::Decrease, None) => self
                .subtrees
                .iter()
                .flat_map(|&ord| self.siblings(ord).map(move |unord| self.cut(ord, unord)))
                .collect(),
            (Walk::Decrease, Some(below)) => self.rise(below),
            (_, None) => {
                // At most one tree of rank 0 is left over. A binomial queue counts that rank with the others.
                let rank_zero =
                    if self.heap == ProvedHeap::RankPairing { self.numbers.price(Price::Tree) } else { 0 };
                Ok(vec![CheckedMove::to(on_path(MISSING, [false; 2]), is_whole * rank_zero)])
            }
            (_, Some(below)) => {
                // If the parent is the deleted root, its weight is freed and the walk ends.
                let removed = self.numbers.weight(Neighbourhood::Root(below.kind, false))?;
                let end = CheckedMove::last(is_whole * self.numbers.price(Price::Deletion) - removed);
                let path = self.siblings((below.rank, below.kind)).map(|ord| self.come_off(walk, below, ord));
                std::iter::once(Ok(end)).chain(path).collect()
            }
        }
    }

    /// Each match that can repeat pays for itself, and the charges cover the rest of a rank.
    fn check_matches(&self, slope: Units) -> Checked {
        for idle in self.roots() {
            // A tree that plays no match has its price, and its root goes stale.
            let left_over =
                self.numbers.price(Price::Tree) + self.root(Root::stale(idle.child))? - self.root(idle)?;
            self.charge(left_over, &[idle], slope)?;
            for [winner, loser] in self.pairs() {
                let cost = self.match_cost(winner, loser)?;
                // An eager queue has at most three trees of a rank, and so one match. A mixed match uses up the
                // last root of the sort that goes first, so a rank has one of those at most.
                if self.heap != ProvedHeap::BinomialEager && self.goes_first(winner) == self.goes_first(loser)
                {
                    require(cost <= 0 || winner.child != MISSING, || {
                        "a match at rank 0 does not pay".into()
                    })?;
                    require(cost <= 0, || {
                        let [winner, loser] =
                            [winner, loser].map(|root| Neighbourhood::Root(root.child.1, root.is_fresh));
                        format!("a match of {winner} and {loser} does not pay")
                    })?;
                } else if !self.goes_first(idle) {
                    self.charge(cost + left_over, &[winner, loser, idle], slope)?;
                }
            }
        }
        // A binomial queue pays a charge for each rank in use, and those need not be ranks that its path climbs.
        require(self.heap == ProvedHeap::RankPairing || self.numbers.charges[0] <= slope, || {
            "the ranks in use cost more than the slope".into()
        })
    }

    fn joins(&self, op: OpKind) -> Checked<Joins> {
        let single = Root::stale(MISSING);
        let new_root = if op == OpKind::Insert { self.root(single)? } else { 0 };
        let mut joins = Joins { cases: vec![(0, new_root)], carry: None };
        if self.heap == ProvedHeap::BinomialEager {
            let higher = Root::stale((5, OneOne));
            joins.cases.push((1, new_root + self.match_change(single, single)?));
            joins.carry = Some(self.match_change(higher, higher)?);
        }
        Ok(joins)
    }

    fn values(&self) -> Checked<Vec<(Measure, Units)>> {
        let mut values = Vec::new();
        for pair @ [winner, loser] in self.pairs() {
            let change = self.match_change(winner, loser)?;
            values.push((MATCH_CHANGE, change));
            // Only the type-1 proofs colour their roots.
            if self.heap == ProvedHeap::RankPairing && self.rule == RankRule::TYPE1 {
                let reds = pair.iter().filter(|root| root.is_red()).count();
                let is_special = reds == 1 && pair.iter().all(|root| root.is_fresh == root.is_red());
                values.push(([MATCH_YELLOW_YELLOW, MATCH_RED_YELLOW, MATCH_RED_RED][reds], change));
                values.push((if is_special { MATCH_FRESH_RED_STALE_YELLOW } else { MATCH_ORDINARY }, change));
            }
        }
        Ok(values)
    }

    fn growth(&self) -> SizeGrowth {
        SizeGrowth(self.rule.ord_diff.max(self.rule.unord_diff))
    }

    /// A half tree is its child's half tree, and the root's own without that child.
    fn splits(&self) -> Vec<[i32; 3]> {
        let split = |ord: i32, unord: i32| [self.rank_above(ord, unord) + 1, ord + 1, unord + 1];
        self.subtrees
            .iter()
            .flat_map(|&ord| self.siblings(ord).map(move |unord| split(ord.0, unord.0)))
            .collect()
    }

    fn has_decrease_key(&self) -> bool {
        self.heap == ProvedHeap::RankPairing
    }
}
