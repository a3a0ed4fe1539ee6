//! Every heap of the paper as a policy chosen at run time. Only the verifier uses these.

use super::arena::{Id, NIL, Rank};
use super::event::{Event, Listen};
use super::forest::Forest;
use super::pass::Pass;
use super::policy::Rules;
use super::{delayed, shortcuts};

/// A heap. The library's own policies are called, not copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Type 2, perhaps with key decreases put off to the next deletion.
    Type2 { delayed: bool },
    /// Type 1 with red roots first, likewise.
    Type1RedFirst { delayed: bool },
    /// Type 1 with fresh roots first, likewise.
    Type1FreshFirst { delayed: bool },
    /// Type 2, with fair matches until all ranks differ.
    Type2Multipass,
    /// Type 1, with the old roots matched before the disassembly's, whatever their colours.
    Type1Unrestricted,
    /// One half tree. An unfair winner's rank rises toward the loser's by at most this much.
    Tournament(Rank),
    /// Perfect trees, with one pass of matches in a delete-min.
    BinomialOnePass,
    /// Perfect trees, with matches in a delete-min until all ranks differ.
    BinomialMultipass,
    /// Perfect trees, with matches after every operation until all ranks differ.
    BinomialEager,
    /// Rank differences are at most this, and may be negative.
    BoundedDifferences(Rank),
    /// Type 1, with at most this many steps in a key decrease.
    LocalRanks(Rank),
    /// Type 1, with a step at each node within this many parent or ordered-ancestor pointers.
    LocalRanksAncestors(Rank),
}

use Variant::*;

impl Variant {
    /// Each variant under the name that an analysis file gives it, with its usual parameter.
    pub const NAMED: [(&str, Self); 15] = [
        ("type2", Variant::Type2 { delayed: false }),
        ("type1-red-first", Variant::Type1RedFirst { delayed: false }),
        ("type1-fresh-first", Variant::Type1FreshFirst { delayed: false }),
        ("type2-delayed", Variant::Type2 { delayed: true }),
        ("type1-red-first-delayed", Variant::Type1RedFirst { delayed: true }),
        ("type1-fresh-first-delayed", Variant::Type1FreshFirst { delayed: true }),
        ("type2-multipass", Type2Multipass),
        ("type1-unrestricted", Type1Unrestricted),
        ("tournament", Tournament(0)),
        ("binomial-one-pass", BinomialOnePass),
        ("binomial-multipass", BinomialMultipass),
        ("binomial-eager", BinomialEager),
        ("bounded-differences", BoundedDifferences(2)),
        ("local-ranks", LocalRanks(1)),
        ("local-ranks-ancestors", LocalRanksAncestors(1)),
    ];

    /// The same heap with another parameter, if it has one and allows that value.
    pub fn with_parameter(self, value: Rank) -> Option<Self> {
        match (self, value) {
            (Tournament(_), 0..=64) => Some(Tournament(value)),
            (BoundedDifferences(_), 1..=64) => Some(BoundedDifferences(value)),
            (LocalRanks(_), 0..=64) => Some(LocalRanks(value)),
            (LocalRanksAncestors(_), 0..=8) => Some(LocalRanksAncestors(value)),
            _ => None,
        }
    }

    /// Whether ranks follow the type-2 rule.
    #[inline(always)]
    pub fn is_type2(self) -> bool {
        matches!(self, Self::Type2 { .. } | Type2Multipass)
    }

    /// Whether it is a tournament, whose cost is its comparisons.
    #[inline(always)]
    pub fn is_tournament(self) -> bool {
        matches!(self, Tournament(_))
    }

    /// Whether its trees are perfect.
    pub fn is_binomial(self) -> bool {
        matches!(self, BinomialOnePass | BinomialMultipass | BinomialEager)
    }

    /// Whether key decreases wait for the next deletion.
    #[inline(always)]
    pub fn is_delayed(self) -> bool {
        matches!(self, Self::Type2 { delayed } | Self::Type1RedFirst { delayed } | Self::Type1FreshFirst { delayed } if delayed)
    }

    /// Whether red roots are matched first.
    pub fn matches_red_first(self) -> bool {
        matches!(self, Self::Type1RedFirst { .. })
    }

    /// Whether its analysis may rely on the disassembly's trees being matched first.
    pub fn matches_fresh_first(self) -> bool {
        matches!(self, Self::Type1FreshFirst { .. })
    }

    /// Whether a winner plays again, until all ranks differ.
    pub fn is_multipass(self) -> bool {
        matches!(self, Type2Multipass | BinomialMultipass | BinomialEager | Tournament(_))
    }

    /// Whether it restricts which pairs a delete-min matches.
    pub fn orders_matches(self) -> bool {
        self.matches_red_first() || self.matches_fresh_first()
    }

    /// Whether an insert or a meld can match roots.
    pub fn matches_on_meld(self) -> bool {
        matches!(self, Tournament(_) | BinomialEager)
    }

    /// Whether it has key decrease, and with that delete.
    #[inline(always)]
    pub fn has_decrease_key(self) -> bool {
        !self.is_tournament() && !self.is_binomial()
    }

    /// Whether each rank follows from the children's, as it does outside Section 4.
    pub fn shape_fixes_ranks(self) -> bool {
        !matches!(self, BoundedDifferences(_) | LocalRanks(_) | LocalRanksAncestors(_))
    }

    /// Whether it has a rank rule of Section 3 and cuts at once.
    pub fn is_plain_rp_heap(self) -> bool {
        self.has_decrease_key() && self.shape_fixes_ranks() && !self.is_delayed()
    }
}

/// Fair matches until all ranks differ: each winner goes back to play again.
fn play_out<K: Ord, V, O: Listen<K>>(pass: &mut Pass<'_, K, V, O>) {
    while pass.has_waiting() {
        if let Some(winner) = pass.play_next() {
            pass.forest.arena[winner].unord = std::mem::replace(&mut pass.lists.waiting, winner);
        }
    }
}

impl Variant {
    /// A match of two roots of any ranks, whose keys have been compared.
    fn beat<K: Ord, V, O: Listen<K>>(self, forest: &mut Forest<K, V, O>, winner: Id, loser: Id) -> Id {
        let rank = self.rank(forest.arena[loser].rank - 1, forest.arena[winner].rank - 1);
        forest.link(winner, loser, rank);
        forest.arena[winner].unord = winner;
        forest.emit(Event::Matched { winner, loser });
        winner
    }
}

impl Rules for Variant {
    type Pending = delayed::Pending;

    #[inline(always)]
    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        match *self {
            Tournament(rise) if ord != unord => ord.clamp(unord, unord + rise),
            _ if self.is_type2() => super::Type2.rank(ord, unord),
            _ => super::Type1FreshFirst.rank(ord, unord),
        }
    }

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        match self {
            Self::Type2 { .. } => super::Type2.play(pass),
            Self::Type1RedFirst { .. } => super::Type1RedFirst.play(pass),
            Type2Multipass | BinomialMultipass | BinomialEager => play_out(pass),
            Tournament(_) => {
                play_out(pass);
                let Some(mut leader) = pass.take_unmatched() else { return };
                while let Some(rival) = pass.take_unmatched() {
                    let (winner, loser) =
                        if pass.forest.less(rival, leader) { (rival, leader) } else { (leader, rival) };
                    leader = self.beat(pass.forest, winner, loser);
                }
                pass.output(leader);
            }
            _ => super::Type1FreshFirst.play(pass),
        }
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, mut first: Id, other: Id) -> Id {
        if self.is_tournament() {
            return self.beat(forest, first, other);
        }
        forest.splice(first, other);
        if *self == BinomialEager {
            let waiting = std::mem::replace(&mut forest.arena[first].unord, NIL);
            let mut pass = Pass::new(forest, &mut first, waiting, NIL);
            play_out(&mut pass);
            pass.finish();
        }
        first
    }

    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        if *self != Type1Unrestricted || rest == root {
            return forest.disassemble(root, rest);
        }
        let mut last = rest;
        while forest.visit(last).unord != root {
            last = forest.arena[last].unord;
        }
        forest.arena[last].unord = forest.disassemble(root, root);
        rest
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id, leaving: bool) {
        match *self {
            BoundedDifferences(most) => shortcuts::detach_bounded(forest, node, most),
            LocalRanks(steps) => shortcuts::detach_local(forest, node, steps),
            LocalRanksAncestors(reach) => shortcuts::detach_with_ancestors(forest, node, reach),
            _ if self.is_type2() => super::Type2.detach(forest, node, leaving),
            _ => super::Type1FreshFirst.detach(forest, node, leaving),
        }
    }

    #[inline(always)]
    fn defer<K: Ord, V, O: Listen<K>>(
        &self,
        forest: &mut Forest<K, V, O>,
        pending: &mut Self::Pending,
        node: Id,
    ) -> bool {
        if self.is_delayed() {
            pending.push(forest, node);
        }
        self.is_delayed()
    }

    #[inline(always)]
    fn resume<K, V, O>(forest: &mut Forest<K, V, O>, pending: &mut Self::Pending) -> Option<Id> {
        pending.pop(forest)
    }

    fn meld_pending<K: Ord, V, O: Listen<K>>(
        forest: &mut Forest<K, V, O>,
        pending: &mut Self::Pending,
        other: Self::Pending,
    ) {
        pending.append(forest, other);
    }

    #[inline(always)]
    fn least_pending(pending: &Self::Pending) -> Id {
        pending.least
    }
}
