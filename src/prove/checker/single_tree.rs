//! The checker's rules for heaps of one tree: tournaments, and the type-2 heap of one tree.
//!
//! A delete-min with h trees plays h - 1 matches, and every tree but the last winner ends as a loser. So each is
//! charged a match and the most that a fair loser weighs, and the last winner gets those back. The unfair matches
//! are one fewer than the ranks in use, and each is charged what its loser can weigh more.

use super::rules::{
    CertificateNumbers, Checked, CheckedMove, CheckerRules, Joins, RankAndKind, SizeGrowth, Units, require,
};
use crate::accountant::claims::measure::Measure;
use crate::accountant::prices::Price;
use crate::accountant::shape::Kind;
use crate::accountant::shape::Kind::{Missing, OneOne, Other};
use crate::accountant::steps::half_trees::COMPARISONS;
use crate::heap::event::OpKind;
use crate::prove::certificate::Neighbourhood;
use crate::prove::walk::{State, Walk};

const MISSING: RankAndKind = (-1, Missing);

fn on_path((rank, kind): RankAndKind) -> State {
    State { rank, kind, was: kind, fall: 0, stepping: false, passed: [false; 2] }
}

/// A node of the path that had this potential comes off. `as_root` is its weight as a new root.
fn come_off(
    numbers: &CertificateNumbers,
    walk: Walk,
    below: State,
    node: RankAndKind,
    had: Units,
    as_root: Units,
) -> CheckedMove {
    let [unfair_extra, fair_loser, _] = numbers.charges;
    let climb = node.0 - below.rank;
    let gets = match walk {
        Walk::DeleteMin => {
            numbers.price(Price::Tree)
                + numbers.price(Price::Match)
                + fair_loser
                + unfair_extra * Units::from(climb)
        }
        _ => as_root,
    };
    CheckedMove { next: Some(on_path(node)), gain: gets - had, climb }
}

/// The deleted root frees its weight. A delete-min that leaves no tree is covered like one on an empty heap.
fn delete_root(numbers: &CertificateNumbers, walk: Walk, below: State, weight: Units) -> Option<CheckedMove> {
    let [unfair_extra, fair_loser, last_root] = numbers.charges;
    if walk != Walk::DeleteMin {
        return Some(CheckedMove::last(-weight));
    }
    let refund = numbers.price(Price::Match) + fair_loser + unfair_extra;
    (below.kind != Missing)
        .then(|| CheckedMove::last(numbers.price(Price::Deletion) + last_root - weight - refund))
}

/// Requires that the charges cover the weights of each sort of node, and the slope one unfair match for each rank.
fn check_charges(
    numbers: &CertificateNumbers,
    slope: Units,
    fair: &[Units],
    unfair: &[Units],
    roots: &[Units],
) -> Checked {
    let [unfair_extra, fair_loser, last_root] = numbers.charges;
    let within = |weights: &[Units], most: Units| weights.iter().all(|&weight| weight <= most);
    let is_covered =
        within(fair, fair_loser) && within(unfair, fair_loser + unfair_extra) && within(roots, last_root);
    require(is_covered, || "a node can weigh more than it is charged".into())?;
    require((0..=slope).contains(&unfair_extra), || "the ranks in use cost more than the slope".into())
}

/// Each match of an insert or a meld is its one comparison.
fn comparisons(numbers: &CertificateNumbers, rules: &dyn CheckerRules) -> Checked<Vec<(Measure, Units)>> {
    let cases = [rules.joins(OpKind::Insert)?.cases, rules.joins(OpKind::Meld)?.cases].concat();
    Ok(cases.into_iter().map(|(matches, _)| (COMPARISONS, numbers.one * Units::from(matches))).collect())
}

/// The rules of a tournament.
pub struct TournamentRules<'a> {
    numbers: &'a CertificateNumbers,
    /// The most that the winner of an unfair match rises toward its loser's rank.
    rise: i32,
    subtrees: Vec<RankAndKind>,
}

impl<'a> TournamentRules<'a> {
    /// The rules, if the potential is one that the window suffices for.
    pub fn new(rise: i32, numbers: &'a CertificateNumbers) -> Checked<Self> {
        require(numbers.per_rank == 0, || {
            "a tournament's potential can have no multiple of the rank".into()
        })?;
        let mut subtrees = vec![MISSING];
        // A winner of rank 0 that does not rise gives its loser rank -1.
        subtrees.extend((rise == 0).then_some((-1, Other)));
        subtrees.extend((0..numbers.window).flat_map(|rank| [(rank, OneOne), (rank, Other)]));
        Ok(Self { numbers, rise, subtrees })
    }

    /// The rank of a match's loser, whose own child has rank `ord`, and which gets the winner's of rank `unord`.
    fn rank_above(&self, ord: i32, unord: i32) -> i32 {
        if ord == unord { unord + 1 } else { ord.min(unord + self.rise).max(unord) }
    }

    /// The subtree that the loser of a match heads, given its children, and the weight of that loser.
    fn loser(&self, ord: RankAndKind, unord: RankAndKind) -> Checked<(RankAndKind, Units)> {
        let rank = self.rank_above(ord.0, unord.0);
        let place =
            Neighbourhood::Child((rank - ord.0).clamp(0, 3), ord.1, (rank - unord.0).clamp(0, 3), unord.1);
        Ok(((rank, if ord.0 == unord.0 { OneOne } else { Other }), self.numbers.weight(place)?))
    }

    fn stale_root(&self, child: Kind) -> Checked<Units> {
        self.numbers.weight(Neighbourhood::Root(child, false))
    }

    fn pairs(&self) -> impl Iterator<Item = [RankAndKind; 2]> + '_ {
        self.subtrees.iter().flat_map(|&ord| self.subtrees.iter().map(move |&unord| [ord, unord]))
    }
}

impl CheckerRules for TournamentRules<'_> {
    fn states(&self, _: Walk) -> Vec<State> {
        self.subtrees.iter().copied().map(on_path).collect()
    }

    fn moves(&self, walk: Walk, from: Option<State>) -> Checked<Vec<CheckedMove>> {
        let Some(below) = from else { return Ok(vec![CheckedMove::to(on_path(MISSING), 0)]) };
        let mut moves = Vec::from_iter(delete_root(self.numbers, walk, below, self.stale_root(below.kind)?));
        for &ord in &self.subtrees {
            let (node, had) = self.loser(ord, (below.rank, below.kind))?;
            let as_root = self.numbers.weight(Neighbourhood::Root(ord.1, ord != MISSING))?;
            moves.push(come_off(self.numbers, walk, below, node, had, as_root));
        }
        Ok(moves)
    }

    fn check_matches(&self, slope: Units) -> Checked {
        let losers = self.pairs().map(|[ord, unord]| self.loser(ord, unord)).collect::<Checked<Vec<_>>>()?;
        let of_kind = |kind: Kind| {
            Vec::from_iter(losers.iter().filter(|(node, _)| node.1 == kind).map(|loser| loser.1))
        };
        let roots = [self.stale_root(Missing)?, self.stale_root(OneOne)?, self.stale_root(Other)?];
        check_charges(self.numbers, slope, &of_kind(OneOne), &of_kind(Other), &roots)
    }

    fn joins(&self, op: OpKind) -> Checked<Joins> {
        let new_root = if op == OpKind::Insert { self.stale_root(Missing)? } else { 0 };
        // If a heap is empty there is no match.
        let mut cases = vec![(0, new_root)];
        for [ord, unord] in self.pairs().filter(|pair| op == OpKind::Meld || pair.contains(&MISSING)) {
            let (loser, weight) = self.loser(ord, unord)?;
            let before = self.stale_root(ord.1)? + self.stale_root(unord.1)?;
            cases.push((1, new_root + weight + self.stale_root(loser.1)? - before));
        }
        Ok(Joins { cases, carry: None })
    }

    fn values(&self) -> Checked<Vec<(Measure, Units)>> {
        comparisons(self.numbers, self)
    }

    fn growth(&self) -> SizeGrowth {
        SizeGrowth::DOUBLING
    }

    fn splits(&self) -> Vec<[i32; 3]> {
        self.pairs()
            .map(|[ord, unord]| [self.rank_above(ord.0, unord.0) + 1, ord.0 + 1, unord.0 + 1])
            .collect()
    }

    fn has_decrease_key(&self) -> bool {
        false
    }
}

/// The rules of the type-2 heap of one tree. A subtree is known by its rank, which is -1 for an unfair loser.
pub struct OneTreeRules<'a>(pub &'a CertificateNumbers);

fn type2_rank(ord: i32, unord: i32) -> i32 {
    ord.max(unord) + i32::from((ord - unord).abs() <= 1)
}

impl OneTreeRules<'_> {
    fn ranks(&self) -> std::ops::Range<i32> {
        -1..self.0.window
    }

    /// The potential of a fair loser whose children have these ranks.
    fn fair_loser(&self, ord: i32, unord: i32) -> Checked<Units> {
        let rank = type2_rank(ord, unord);
        let [i, j] = [rank - ord, rank - unord];
        Ok(self.0.weight(Neighbourhood::Differences(i.min(3), j.min(3)))?
            + self.0.per_rank * Units::from(i + j - 2))
    }

    fn unfair_loser(&self) -> Checked<Units> {
        self.0.weight(Neighbourhood::Differences(0, 0))
    }

    /// A move to a subtree whose rank has fallen from `old` to `new`. A label includes the slack that this adds to
    /// the parent, so that a longer fall adds no more from there on. Each move out of the state takes that off again.
    fn fall(&self, old: i32, new: i32, gain: Units) -> CheckedMove {
        let state = State { fall: old - new, stepping: true, ..on_path((new, Other)) };
        CheckedMove::to(state, gain + self.0.per_rank * Units::from(old - new))
    }

    /// The cut node leaves its place to its unordered child, and then it or the old root is an unfair loser. If it
    /// was one before, nothing changes, and the key decrease costs as much as one at the root.
    fn cuts(&self) -> Checked<Vec<CheckedMove>> {
        let cut = |ord: i32, unord: i32| {
            let gain = self.0.price(Price::Decrease) + self.unfair_loser()? - self.fair_loser(ord, unord)?;
            Ok(self.fall(type2_rank(ord, unord), unord, gain))
        };
        self.ranks().flat_map(|ord| self.ranks().map(move |unord| cut(ord, unord))).collect()
    }

    fn rise(&self, below: State) -> Checked<Vec<CheckedMove>> {
        let step = self.0.price(Price::Step) - self.0.per_rank * Units::from(below.fall);
        // A step at the root or at an unfair loser changes no potential, and is the last.
        let mut moves = vec![CheckedMove::last(step)];
        let old = below.rank + below.fall;
        for sibling in self.ranks() {
            for [before, after] in
                [[[old, sibling], [below.rank, sibling]], [[sibling, old], [sibling, below.rank]]]
            {
                let gain =
                    step + self.fair_loser(after[0], after[1])? - self.fair_loser(before[0], before[1])?;
                let [was, is] = [before, after].map(|[ord, unord]| type2_rank(ord, unord));
                moves.push(if is < was { self.fall(was, is, gain) } else { CheckedMove::last(gain) });
            }
        }
        Ok(moves)
    }
}

impl CheckerRules for OneTreeRules<'_> {
    fn states(&self, walk: Walk) -> Vec<State> {
        if walk != Walk::Decrease {
            return std::iter::once(MISSING)
                .chain(self.ranks().map(|rank| (rank, Other)))
                .map(on_path)
                .collect();
        }
        let falls = self.ranks().flat_map(|old| (-1..=old).map(move |new| self.fall(old, new, 0)));
        falls.filter_map(|fall| fall.next).collect()
    }

    fn moves(&self, walk: Walk, from: Option<State>) -> Checked<Vec<CheckedMove>> {
        let below = match (walk, from) {
            (Walk::Decrease, None) => return self.cuts(),
            (Walk::Decrease, Some(below)) => return self.rise(below),
            (_, None) => return Ok(vec![CheckedMove::to(on_path(MISSING), 0)]),
            (_, Some(below)) => below,
        };
        let root = self.0.weight(Neighbourhood::AnyRoot)?;
        let mut moves = Vec::from_iter(delete_root(self.0, walk, below, root));
        // The unfair losers lie below all fair ones.
        if below.rank == -1 {
            moves.push(come_off(self.0, walk, below, (-1, Other), self.unfair_loser()?, root));
        }
        for ord in self.ranks() {
            let node = (type2_rank(ord, below.rank), Other);
            moves.push(come_off(self.0, walk, below, node, self.fair_loser(ord, below.rank)?, root));
        }
        Ok(moves)
    }

    fn check_matches(&self, slope: Units) -> Checked {
        let root = self.0.weight(Neighbourhood::AnyRoot)?;
        check_charges(self.0, slope, &[self.fair_loser(0, 0)?], &[self.unfair_loser()?], &[root])
    }

    fn joins(&self, op: OpKind) -> Checked<Joins> {
        let root = self.0.weight(Neighbourhood::AnyRoot)?;
        let new_root = if op == OpKind::Insert { root } else { 0 };
        Ok(Joins { cases: vec![(0, new_root), (1, new_root + self.unfair_loser()? - root)], carry: None })
    }

    fn values(&self) -> Checked<Vec<(Measure, Units)>> {
        comparisons(self.0, self)
    }

    fn growth(&self) -> SizeGrowth {
        SizeGrowth::FIBONACCI
    }

    /// Unfair losers only add items.
    fn splits(&self) -> Vec<[i32; 3]> {
        self.ranks()
            .flat_map(|ord| self.ranks().map(move |unord| [type2_rank(ord, unord) + 1, ord + 1, unord + 1]))
            .collect()
    }

    fn has_decrease_key(&self) -> bool {
        true
    }
}
