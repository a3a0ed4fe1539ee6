//! Checks a certificate by trying each inequality, in exact arithmetic. It searches for nothing,
//! and shares only the certificate's types with the prover.
//!
//! Each bound is proved by induction along a walk from a node up to its root. The certificate gives every
//! state that can arise a number, its label, which bounds what any walk has added up on reaching that state.
//! So three things are checked: the first move, every further move, and the last move, to the root.

use std::collections::HashMap;

use num_traits::Zero;

use super::certificate::{Certificate, Exact, Labelling, Neighbourhood, Order};
use super::walk::State;
use crate::accountant::shape::Kind::{self, Missing, OneOne, Other};

/// Every number of the certificate times their common denominator.
type Units = i128;
/// The rank and the kind of a subtree, which is all that its parent can tell of it.
type RankAndKind = (i32, Kind);
type Checked<T = ()> = Result<T, String>;

fn require(holds: bool, what: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(what()) }
}

struct Checker<'a> {
    certificate: &'a Certificate,
    /// The units in 1.
    one: Units,
    per_rank: Units,
    weights: HashMap<Neighbourhood, Units>,
    /// Subtrees up to a rank well beyond both caps; higher ones only repeat these cases, or add less.
    subtrees: Vec<RankAndKind>,
}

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
}

/// What a walk up a disassembly's path is charged for the matches that follow.
#[derive(Default)]
struct Charges {
    /// For the trees of rank 0.
    rank_zero: Units,
    /// For each rank from 1 to k: in general, and if its last fresh root has a 1,1-child, or another child.
    buckets: [Units; 3],
    /// Whether only the last fresh root of a rank can be left over, so that the lower charges apply.
    is_fresh_first: bool,
}

/// The labels on the states of one walk.
struct WalkLabels {
    by_state: HashMap<State, Units>,
    rank_cap: i32,
    fall_cap: i32,
}

impl WalkLabels {
    /// The label of a state, or `None` if the certificate says that the state cannot arise.
    fn get(&self, state: State) -> Option<Units> {
        let merged =
            State { rank: state.rank.min(self.rank_cap), fall: state.fall.min(self.fall_cap), ..state };
        self.by_state.get(&merged).copied()
    }

    /// Requires that a state which a move reaches has a label, and that the label covers the sum so far.
    fn allow(&self, state: State, so_far: Units) -> Checked {
        require(self.get(state).is_some_and(|label| so_far <= label), || {
            format!("a move exceeds the number on {state}")
        })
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

impl Checker<'_> {
    fn units(&self, number: Exact) -> Units {
        number.0.numer() * (self.one / number.0.denom())
    }

    fn weight(&self, place: Neighbourhood) -> Checked<Units> {
        self.weights.get(&place).copied().ok_or_else(|| format!("{place} has no weight"))
    }

    /// A non-root above two subtrees.
    fn child(
        &self,
        (ord_rank, ord_kind): RankAndKind,
        (unord_rank, unord_kind): RankAndKind,
    ) -> Checked<NonRoot> {
        // A node outranks its higher child when the two are equal (type 1), or at most 1 apart (type 2).
        let gap = (ord_rank - unord_rank).abs();
        let rank = ord_rank.max(unord_rank) + i32::from(gap < i32::from(self.certificate.rule));
        let ord_diff = (rank - ord_rank).min(3);
        let unord_diff = (rank - unord_rank).min(3);
        let weight = self.weight(Neighbourhood::Child(ord_diff, ord_kind, unord_diff, unord_kind))?;
        let kind = if gap == 0 { OneOne } else { Other };
        Ok(NonRoot { subtree: (rank, kind), potential: weight + self.per_rank * Units::from(rank) })
    }

    /// The potential of a root.
    fn root(&self, root: Root) -> Checked<Units> {
        let (child_rank, child_kind) = root.child;
        // Roots of rank 0 are all alike, so none of them counts as fresh.
        let weight = self.weight(Neighbourhood::Root(child_kind, root.is_fresh && child_rank >= 0))?;
        Ok(weight + self.per_rank * Units::from(child_rank + 1))
    }

    fn labels(&self, walk: &Labelling) -> WalkLabels {
        let (rank_cap, fall_cap) = self.certificate.caps;
        let by_state = walk.labels.iter().map(|&(state, label)| (state, self.units(label))).collect();
        WalkLabels { by_state, rank_cap, fall_cap }
    }

    /// Checks the bound on a key decrease.
    fn decrease(&self, walk: &Labelling) -> Checked {
        let labels = self.labels(walk);
        let bound = self.units(walk.constant);
        require(self.one <= bound && walk.slope.0.is_zero(), || "a key decrease at a root costs 1".into())?;
        for &first in &self.subtrees {
            for &second in &self.subtrees {
                // Any two subtrees can be the children of the cut node, or one subtree before and after.
                self.cut(&labels, first, second)?;
                self.rise(&labels, bound, first, second)?;
            }
        }
        Ok(())
    }

    /// The first move: the cut node becomes a root above `ord`, and `unord` takes its place.
    fn cut(&self, labels: &WalkLabels, ord: RankAndKind, unord: RankAndKind) -> Checked {
        let node = self.child(ord, unord)?;
        // A rank-decrease step always runs at the cut node's old parent.
        let state = State { stepping: true, ..changed(node.subtree, unord) };
        labels.allow(state, self.root(Root::stale(ord))? - node.potential)
    }

    /// Every move up from a subtree that a key decrease has turned from `old` into `new`.
    fn rise(&self, labels: &WalkLabels, bound: Units, old: RankAndKind, new: RankAndKind) -> Checked {
        for stepping in [false, true] {
            // Skipping a state with no label is sound, because any move into it is rejected.
            let Some(label) = labels.get(State { stepping, ..changed(old, new) }) else { continue };
            // Each rank-decrease step costs 1.
            let so_far = label + self.one * Units::from(stepping);
            // If the parent is the root, the walk ends, and its sum is the amortized cost.
            let root_change = self.root(Root::stale(new))? - self.root(Root::stale(old))?;
            require(so_far + root_change <= bound, || "a key decrease exceeds its bound".into())?;
            for &sibling in &self.subtrees {
                let as_ordered = (self.child(old, sibling)?, self.child(new, sibling)?);
                let as_unordered = (self.child(sibling, old)?, self.child(sibling, new)?);
                for (before, after) in [as_ordered, as_unordered] {
                    // The steps go on for as long as ranks fall.
                    let rank_fell = after.subtree.0 < before.subtree.0;
                    let state = State { stepping: rank_fell, ..changed(before.subtree, after.subtree) };
                    labels.allow(state, so_far + after.potential - before.potential)?;
                }
            }
        }
        Ok(())
    }

    /// Checks a bound on a disassembly together with these charges, from the bottom of its path up.
    fn path(&self, walk: &Labelling, charges: &Charges) -> Checked {
        let labels = self.labels(walk);
        let buckets = charges.buckets;
        // Each rank climbed is charged a bucket, frees some of the deleted root's potential, and earns the slope.
        let per_climb = buckets[0] - self.per_rank - self.units(walk.slope);
        // Climbs beyond the subtrees tried here must add no more than those that are tried.
        require(per_climb <= 0, || "a long climb would outrun the slope".into())?;
        labels.allow(on_path(MISSING, [false; 2]), charges.rank_zero)?;
        for &below in &self.subtrees {
            for [here, next] in [[false, false], [true, false], [false, true], [true, true]] {
                let Some(label) = labels.get(on_path(below, [here, next])) else { continue };
                // If the parent is the deleted root, its weight is freed and the walk ends.
                let removed = self.weight(Neighbourhood::Root(below.1, false))?;
                require(label - removed <= self.units(walk.constant), || {
                    "a disassembly exceeds its bound".into()
                })?;
                for &ord in &self.subtrees {
                    // Otherwise the parent becomes a fresh root above its ordered child.
                    let node = self.child(ord, below)?;
                    let rank = node.subtree.0;
                    let climb = rank - below.0;
                    let mut gain =
                        self.root(Root::fresh(ord))? - node.potential + per_climb * Units::from(climb);
                    // The two flags are about the walk's own rank and the next, so a climb shifts them.
                    let mut passed = match climb {
                        0 => [here, next],
                        1 => [next, false],
                        _ => [false, false],
                    };
                    let new_root_rank = ord.0 + 1;
                    for (flag_rank, is_passed) in (rank..).zip(&mut passed) {
                        // The lowest fresh root of a rank comes off last, so its child picks that rank's bucket.
                        if charges.is_fresh_first
                            && !*is_passed
                            && new_root_rank > 0
                            && new_root_rank == flag_rank
                        {
                            *is_passed = true;
                            gain += buckets[ord.1 as usize] - buckets[0];
                        }
                    }
                    labels.allow(on_path(node.subtree, passed), label + gain)?;
                }
            }
        }
        Ok(())
    }

    /// The amortized cost of a fair match.
    fn match_cost(&self, winner: Root, loser: Root) -> Checked<Units> {
        // A match pays for the trees that leave the pass by it: both, or in a multipass heap only the loser.
        let trees_paid = if self.certificate.multipass { self.one / 2 } else { self.one };
        // The loser becomes the winner's child, and takes the winner's old child as its unordered one.
        let linked = self.child(loser.child, winner.child)?;
        let after = linked.potential + self.root(Root::stale(linked.subtree))?;
        Ok(trees_paid + after - self.root(winner)? - self.root(loser)?)
    }

    /// Checks that each match that can repeat pays for itself, and that the buckets cover the rest of a rank.
    fn matches(&self, buckets: [Units; 3], slope: Units) -> Checked {
        let single = Root::stale(MISSING);
        require(self.match_cost(single, single)? <= 0, || "a match at rank 0 does not pay".into())?;
        // A match adds 1 to the sum of ranks wherever it is played, so one positive rank stands for all.
        let children = [(5, OneOne), (5, Other)];
        let roots = [children.map(Root::stale), children.map(Root::fresh)].concat();
        let goes_first = |root: Root| match self.certificate.order {
            Order::Any => false,
            Order::RedFirst => root.child.1 == Other,
            Order::FreshFirst | Order::FreshShuffled => root.is_fresh,
        };
        let charge = |cost: Units, roots: &[Root]| {
            let fresh = || roots.iter().filter(|root| root.is_fresh).map(|root| root.child.1);
            let within = |last: Kind| cost <= buckets[last as usize] || fresh().any(|child| child != last);
            // Above the deleted root's rank all roots are stale, and only the slope pays for them.
            let stale_within = cost <= slope || fresh().count() > 0;
            require(cost <= buckets[0] && within(OneOne) && within(Other) && stale_within, || {
                "one rank costs more than it is charged".into()
            })
        };
        for &idle in &roots {
            // A tree that plays no match costs 1/2, and its root goes stale.
            let left_over = self.one / 2 + self.root(Root::stale(idle.child))? - self.root(idle)?;
            charge(left_over, &[idle])?;
            for &winner in &roots {
                for &loser in &roots {
                    let cost = self.match_cost(winner, loser)?;
                    if goes_first(winner) == goes_first(loser) {
                        require(cost <= 0, || {
                            let [winner, loser] =
                                [winner, loser].map(|root| Neighbourhood::Root(root.child.1, root.is_fresh));
                            format!("a match of {winner} and {loser} does not pay")
                        })?;
                    } else if !goes_first(idle) {
                        // A mixed match uses up the last root of the sort that goes first, so a rank has one at most.
                        charge(cost + left_over, &[winner, loser, idle])?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Checks the bound on a delete-min: first its matches, then its disassembly with their charges.
    fn delete_min(&self, walk: &Labelling) -> Checked {
        let slope = self.units(walk.slope);
        let buckets = self.certificate.buckets.map(|bucket| self.units(bucket));
        self.matches(buckets, slope)?;
        // The logarithm in a bound is at least 1, even on an empty heap.
        require(slope + self.units(walk.constant) >= 0, || "a delete-min on an empty heap costs 0".into())?;
        let is_fresh_first = self.certificate.order == Order::FreshFirst;
        // At most one tree of rank 0 is left over, and it costs 1/2.
        self.path(walk, &Charges { rank_zero: self.one / 2, buckets, is_fresh_first })
    }
}

/// Accepts a certificate, or says which inequality fails.
pub fn check(certificate: &Certificate) -> Checked {
    let rule = certificate.rule;
    let (rank_cap, fall_cap) = certificate.caps;
    require(matches!(rule, 1 | 2) && (4..=12).contains(&rank_cap) && (1..=12).contains(&fall_cap), || {
        "the rule or the caps are out of range".into()
    })?;
    require(!certificate.multipass || certificate.order == Order::Any, || {
        "a multipass heap has no order of matches to rely on".into()
    })?;
    let walks =
        [&certificate.decrease_key, &certificate.disassembly, &certificate.delete_min].into_iter().flatten();
    let labels =
        walks.flat_map(|walk| walk.labels.iter().map(|label| label.1).chain([walk.slope, walk.constant]));
    let weights = || certificate.weights.iter().map(|weight| weight.1).chain([certificate.per_rank]);
    let mut numbers = labels.chain(weights()).chain(certificate.buckets).chain([certificate.insert]);
    // With a common denominator below 2^60 and 32-bit numerators, no sum here overflows 128 bits.
    let one = numbers.try_fold(2, |common, x| {
        Some(num_integer::lcm(common, *x.0.denom())).filter(|&common| common < 1 << 60)
    });
    let one = one.ok_or("the common denominator is too large")?;
    // Amortized costs bound true costs only if the potential is never negative.
    require(weights().all(|weight| weight.0 >= Zero::zero()), || "the potential could be negative".into())?;

    // Under type 2 only a leaf has rank 0.
    let kinds = |rank: i32| {
        [(rank, OneOne), (rank, Other)].into_iter().filter(move |&kind| rule == 1 || kind != (0, Other))
    };
    let subtrees = std::iter::once(MISSING).chain((0..rank_cap + fall_cap + 10).flat_map(kinds)).collect();
    let mut checker = Checker { certificate, one, per_rank: 0, weights: HashMap::new(), subtrees };
    checker.per_rank = checker.units(certificate.per_rank);
    checker.weights =
        certificate.weights.iter().map(|&(place, weight)| (place, checker.units(weight))).collect();

    require(checker.weights.len() == certificate.weights.len(), || "a neighbourhood has two weights".into())?;
    // An insert costs 1 and adds one root with no child.
    let insert = one + checker.root(Root::stale(MISSING))?;
    require(insert <= checker.units(certificate.insert), || "an insert exceeds its bound".into())?;
    certificate.decrease_key.iter().try_for_each(|walk| checker.decrease(walk))?;
    certificate.disassembly.iter().try_for_each(|walk| checker.path(walk, &Charges::default()))?;
    certificate.delete_min.iter().try_for_each(|walk| checker.delete_min(walk))
}
