//! Checks a certificate by trying each inequality, in exact arithmetic. It searches for nothing,
//! and shares only the certificate's types with the prover.

use std::collections::HashMap;

use num_traits::Zero;

use super::certificate::{Certificate, Exact, Labelling, Neighbourhood, Order};
use super::walk::State;
use crate::family::half_tree::shape::Kind;
use crate::family::half_tree::shape::Kind::{Missing, OneOne, Other};

/// Every number of the certificate times their common denominator.
type Units = i128;
type Subtree = (i32, Kind);
type Checked<T = ()> = Result<T, String>;

fn require(holds: bool, what: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(what()) }
}

struct Checker<'a> {
    certificate: &'a Certificate,
    one: Units,
    per_rank: Units,
    weights: HashMap<Neighbourhood, Units>,
    /// Subtrees up to a rank well beyond both caps; higher ones only repeat these cases, or add less.
    subtrees: Vec<Subtree>,
}

/// The numbers on the states of one walk.
struct Labels(HashMap<State, Units>, (i32, i32));

impl Labels {
    fn get(&self, state: State) -> Option<Units> {
        self.0
            .get(&State { rank: state.rank.min(self.1.0), fall: state.fall.min(self.1.1), ..state })
            .copied()
    }

    fn allow(&self, state: State, so_far: Units) -> Checked {
        require(self.get(state).is_some_and(|label| so_far <= label), || {
            format!("a move exceeds the number on {state:?}")
        })
    }
}

fn state((rank, kind): Subtree, (old_rank, was): Subtree, stepping: bool, passed: [bool; 2]) -> State {
    State { rank, kind, was, fall: old_rank - rank, stepping, passed }
}

impl Checker<'_> {
    fn units(&self, number: Exact) -> Units {
        number.0.numer() * (self.one / number.0.denom())
    }

    fn weight(&self, place: Neighbourhood) -> Checked<Units> {
        self.weights.get(&place).copied().ok_or_else(|| format!("{place:?} has no weight"))
    }

    /// A non-root above two subtrees, and its potential.
    fn child(&self, ord: Subtree, unord: Subtree) -> Checked<(Subtree, Units)> {
        let gap = (ord.0 - unord.0).abs();
        let rank = ord.0.max(unord.0) + i32::from(gap < i32::from(self.certificate.rule));
        let weight = self.weight(Neighbourhood::Child(
            (rank - ord.0).min(3),
            ord.1,
            (rank - unord.0).min(3),
            unord.1,
        ))?;
        Ok(((rank, if gap == 0 { OneOne } else { Other }), weight + self.per_rank * Units::from(rank)))
    }

    /// The potential of a root above a subtree.
    fn root(&self, child: Subtree, fresh: bool) -> Checked<Units> {
        Ok(self.weight(Neighbourhood::Root(child.1, fresh && child.0 >= 0))?
            + self.per_rank * Units::from(child.0 + 1))
    }

    fn labels(&self, walk: &Labelling) -> Labels {
        Labels(
            walk.labels.iter().map(|&(state, label)| (state, self.units(label))).collect(),
            self.certificate.caps,
        )
    }

    fn decrease(&self, walk: &Labelling) -> Checked {
        let (labels, bound) = (self.labels(walk), self.units(walk.constant));
        require(self.one <= bound && walk.slope.0.is_zero(), || "a key decrease at a root costs 1".into())?;
        for (&a, &b) in self.subtrees.iter().flat_map(|a| self.subtrees.iter().map(move |b| (a, b))) {
            let (node, before) = self.child(a, b)?;
            labels.allow(state(b, node, true, [false; 2]), self.root(a, false)? - before)?;
            // Now as the subtree that the walk has come through: it was `a` and is `b`.
            for stepping in [false, true] {
                let Some(label) = labels.get(state(b, a, stepping, [false; 2])) else { continue };
                let so_far = label + self.one * Units::from(stepping);
                require(so_far + self.root(b, false)? - self.root(a, false)? <= bound, || {
                    "a key decrease exceeds its bound".into()
                })?;
                for &s in &self.subtrees {
                    for ((old, before), (new, after)) in
                        [(self.child(a, s)?, self.child(b, s)?), (self.child(s, a)?, self.child(s, b)?)]
                    {
                        labels.allow(state(new, old, new.0 < old.0, [false; 2]), so_far + after - before)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// A disassembly, with `buckets` charged for each rank from 1 to k, and `first` for rank 0.
    fn path(&self, walk: &Labelling, first: Units, buckets: [Units; 3], in_order: bool) -> Checked {
        let (labels, slope) = (self.labels(walk), self.units(walk.slope));
        require(buckets[0] - self.per_rank <= slope, || "a long climb would outrun the slope".into())?;
        labels.allow(state((-1, Missing), (-1, Missing), false, [false; 2]), first)?;
        for (&below, flags) in self.subtrees.iter().flat_map(|below| (0..4).map(move |flags| (below, flags)))
        {
            let (here, next) = (flags & 1 == 1, flags & 2 == 2);
            let Some(label) = labels.get(state(below, below, false, [here, next])) else { continue };
            let removed = self.weight(Neighbourhood::Root(below.1, false))?;
            require(label - removed <= self.units(walk.constant), || {
                "a disassembly exceeds its bound".into()
            })?;
            for &ord in &self.subtrees {
                let (node, before) = self.child(ord, below)?;
                let climb = node.0 - below.0;
                let mut gain = self.root(ord, true)? - before
                    + (buckets[0] - self.per_rank - slope) * Units::from(climb);
                let mut passed = [if climb == 0 { here } else { climb == 1 && next }, climb == 0 && next];
                for (above, passed) in (0..).zip(&mut passed) {
                    if in_order && !*passed && ord.0 >= 0 && ord.0 + 1 == node.0 + above {
                        (*passed, gain) = (true, gain + buckets[ord.1 as usize] - buckets[0]);
                    }
                }
                labels.allow(state(node, node, false, passed), label + gain)?;
            }
        }
        Ok(())
    }

    fn delete_min(&self, walk: &Labelling) -> Checked {
        let (order, half, slope) = (self.certificate.order, self.one / 2, self.units(walk.slope));
        let buckets = self.certificate.buckets.map(|bucket| self.units(bucket));
        // A match pays for the trees that leave the pass by it: both, or in a multipass heap only the loser.
        let trees_paid = if self.certificate.multipass { half } else { self.one };
        let play = |(a, fresh_a): (Subtree, bool), (b, fresh_b): (Subtree, bool)| -> Checked<Units> {
            let (loser, potential) = self.child(b, a)?;
            Ok(trees_paid + potential + self.root(loser, false)?
                - self.root(a, fresh_a)?
                - self.root(b, fresh_b)?)
        };
        require(play(((-1, Missing), false), ((-1, Missing), false))? <= 0, || {
            "a match at rank 0 does not pay".into()
        })?;
        let roots = [((5, OneOne), false), ((5, Other), false), ((5, OneOne), true), ((5, Other), true)];
        let goes_first = |(child, fresh): (Subtree, bool)| {
            (order == Order::FreshFirst && fresh) || (order == Order::RedFirst && child.1 == Other)
        };
        let charge = |cost: Units, roots: &[(Subtree, bool)]| {
            let fresh = || roots.iter().filter(|root| root.1).map(|root| root.0.1);
            let within = |last: Kind| cost <= buckets[last as usize] || fresh().any(|child| child != last);
            let stale_within = cost <= slope || fresh().count() > 0;
            require(cost <= buckets[0] && within(OneOne) && within(Other) && stale_within, || {
                "one rank costs more than it is charged".into()
            })
        };
        for idle in roots {
            let left = half + self.root(idle.0, false)? - self.root(idle.0, idle.1)?;
            charge(left, &[idle])?;
            for (a, b) in roots.into_iter().flat_map(|a| roots.map(|b| (a, b))) {
                if goes_first(a) == goes_first(b) {
                    require(play(a, b)? <= 0, || format!("a match of {a:?} and {b:?} does not pay"))?;
                } else if !goes_first(idle) {
                    charge(play(a, b)? + left, &[a, b, idle])?;
                }
            }
        }
        require(slope + self.units(walk.constant) >= 0, || "a delete-min on an empty heap costs 0".into())?;
        self.path(walk, half, buckets, order == Order::FreshFirst)
    }
}

/// Accepts a certificate, or says which inequality fails.
pub fn check(certificate: &Certificate) -> Checked {
    let (rule, caps) = (certificate.rule, certificate.caps);
    require(matches!(rule, 1 | 2) && (4..=12).contains(&caps.0) && (1..=12).contains(&caps.1), || {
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
    let one = numbers.try_fold(2, |common, x| {
        Some(num_integer::lcm(common, *x.0.denom())).filter(|&common| common < 1 << 60)
    });
    let one = one.ok_or("the common denominator is too large")?;
    require(weights().all(|weight| weight.0 >= Zero::zero()), || "the potential could be negative".into())?;

    // Under type 2 only a leaf has rank 0.
    let kinds = |rank: i32| {
        [(rank, OneOne), (rank, Other)].into_iter().filter(move |&kind| rule == 1 || kind != (0, Other))
    };
    let subtrees = std::iter::once((-1, Missing)).chain((0..caps.0 + caps.1 + 10).flat_map(kinds)).collect();
    let mut checker = Checker { certificate, one, per_rank: 0, weights: HashMap::new(), subtrees };
    checker.per_rank = checker.units(certificate.per_rank);
    checker.weights =
        certificate.weights.iter().map(|&(place, weight)| (place, checker.units(weight))).collect();

    require(checker.weights.len() == certificate.weights.len(), || "a neighbourhood has two weights".into())?;
    let insert = one + checker.root((-1, Missing), false)?;
    require(insert <= checker.units(certificate.insert), || "an insert exceeds its bound".into())?;
    certificate.decrease_key.iter().try_for_each(|walk| checker.decrease(walk))?;
    certificate.disassembly.iter().try_for_each(|walk| checker.path(walk, 0, [0; 3], false))?;
    certificate.delete_min.iter().try_for_each(|walk| checker.delete_min(walk))
}
