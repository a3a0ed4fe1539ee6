//! The books of a delete-min from its first match on.

use super::Accountant;
use super::disassembly::{Counts, bit};
use super::log::Moment;
use super::tags::{Change, Tag};
use super::usual::{after_match, changes_in_match, match_number};
use crate::analysis::Measure as M;
use crate::analysis::shape::{Color, Kind, Shape};
use crate::heap::arena::{Arena, Id, NIL, Rank};

/// What a walk round a root list finds.
pub struct RootList {
    roots: i64,
    highest: Rank,
    /// Roots beyond the first of their rank.
    pub repeated: i64,
}

/// What the proofs say about one match.
#[cold]
fn cases(won: Change, lost: Change, type2: bool) -> Vec<(M, i64)> {
    let (gain, winner) = (won.gain + lost.gain, won.new.shape);
    let mut cases =
        vec![(M::MatchesFair, i64::from(won.old.rank() != lost.old.rank())), (M::MatchChange, gain)];
    if !type2 {
        let reds = [won.old, lost.old].iter().filter(|tag| tag.color() == Color::Red).count();
        let fresh_red_stale_yellow = reds == 1 && leaves_fresh_red(won.old.shape, lost.old.shape);
        cases.extend([
            ([M::MatchYellowYellow, M::MatchRedYellow, M::MatchRedRed][reds], gain),
            (if fresh_red_stale_yellow { M::MatchFreshRedStaleYellow } else { M::MatchOrdinary }, gain),
            (
                M::MatchWinner,
                i64::from(!winner.is_root() || winner.is_fresh() || winner.color() != Color::Yellow),
            ),
        ]);
    }
    cases
}

/// Whether a fresh red root meets a stale one.
#[inline(always)]
fn leaves_fresh_red(a: Shape, b: Shape) -> bool {
    [(a, b), (b, a)]
        .iter()
        .any(|(one, other)| one.is_fresh() && one.color() == Color::Red && !other.is_fresh())
}

impl Accountant {
    #[inline(always)]
    pub(super) fn matched<K, V>(&mut self, arena: &Arena<K, V>, winner: Id, loser: Id) {
        let (top, under, old) = (arena[winner], arena[loser], [self.tags.get(winner), self.tags.get(loser)]);
        let rank = old[0].rank();
        let linked = top.ord == loser && under.parent == winner && arena[under.unord].parent == loser;
        let fair = old[1].rank() == rank && under.rank == rank && top.rank == rank + 1;
        let shapes = [old[0].shape, old[1].shape];
        self.deletion.counts.matches += 1;
        if !(self.shortcuts
            && linked
            && fair
            && top.parent == NIL
            && Shape(shapes[0].0 & shapes[1].0).is_root())
        {
            return self.matched_otherwise(arena, winner, loser);
        }
        let (number, [won, lost]) = (match_number(shapes), after_match(rank, shapes));
        self.tags.set(winner, won);
        self.tags.set(loser, lost);
        self.tags.potential += i64::from(self.usual.match_gain[number]);
        let (function, variant) = (&self.tags.function, &self.variant);
        self.judge.see_case(256 + number, move || {
            let [won, lost] = changes_in_match(function, shapes);
            cases(won, lost, variant.is_type2())
        });
        if self.counts_reds && shapes.iter().any(|shape| shape.kinds().0 == Kind::Other) {
            self.count_reds(
                Change { old: old[0], new: won, gain: 0 },
                Change { old: old[1], new: lost, gain: 0 },
            );
        }
    }

    #[inline(never)]
    fn count_reds(&mut self, won: Change, lost: Change) {
        let (counts, mixed) = (&mut self.deletion.counts, won.old.color() != lost.old.color());
        self.op.turned_red += i64::from(lost.turned_red()) + i64::from(won.turned_red());
        counts.mixed += i64::from(mixed);
        counts.mixed_at.note(won.old.rank(), mixed);
        counts.red_left.note(won.old.rank(), leaves_fresh_red(won.old.shape, lost.old.shape));
    }

    /// Any match, with nothing taken for granted.
    #[inline(never)]
    fn matched_otherwise<K, V>(&mut self, arena: &Arena<K, V>, winner: Id, loser: Id) {
        let (lost, won) = (self.tags.retag(arena, loser, false), self.tags.retag(arena, winner, false));
        self.check_rank(arena, loser);
        self.check_rank(arena, winner);
        let below = arena[loser].unord;
        let linked = arena[winner].ord == loser && arena[loser].parent == winner;
        self.op.mislinked += i64::from(!(linked && (below == NIL || arena[below].parent == loser)));
        self.op.turned_bad += i64::from(lost.turned_bad()) + i64::from(won.turned_bad());
        if self.variant.is_tournament() {
            self.check_tournament_match(won, lost);
        } else {
            cases(won, lost, self.variant.is_type2())
                .into_iter()
                .for_each(|(measure, value)| self.judge.see(measure, value));
        }
        if self.counts_reds {
            self.count_reds(won, lost);
        }
        self.close_phase(arena, Moment::Match { winner, loser });
    }

    fn check_tournament_match(&mut self, won: Change, lost: Change) {
        let unfair = won.old.rank() != lost.old.rank();
        self.judge.see(if unfair { M::UnfairGain } else { M::FairGain }, won.gain + lost.gain);
        if self.deletion.root != NIL {
            let counts = &mut self.deletion.counts;
            if unfair {
                let trees_before = counts.h - counts.matches + 1;
                self.judge.see(M::Unbalanced, i64::from(counts.odd_left.count_ones()) != trees_before);
            }
            counts.unfair += i64::from(unfair);
            counts.odd_left ^= bit(won.old.rank()) ^ bit(lost.old.rank()) ^ bit(won.new.rank());
        }
    }

    /// Walks a root list, which a broken heap may not end, and lets its fresh roots go stale.
    #[inline(always)]
    pub(super) fn walk_roots<K, V>(&mut self, arena: &Arena<K, V>, first: Id, most: i64) -> RootList {
        let (mut roots, mut ranks, mut highest, mut root) = (0, 0u64, -1, first);
        let (mut gained, mut parents, mut red_left) = (0, NIL, self.deletion.counts.red_left);
        while root != NIL && roots <= most {
            let (tag, links) = (self.tags.get(root), arena[root]);
            red_left.note(tag.rank(), tag.shape == Shape::root(Kind::Other, true));
            if self.shortcuts {
                gained += i64::from(self.usual.stale_gain[tag.shape.root_number()]);
                self.tags.set(root, Tag::new(tag.rank(), tag.shape.stale()));
            } else if tag.shape.is_fresh() {
                self.tags.retag(arena, root, false);
            }
            (roots, ranks, highest) = (roots + 1, ranks | bit(links.rank), highest.max(links.rank));
            (parents, root) = (parents | links.parent, if links.unord == first { NIL } else { links.unord });
        }
        self.tags.potential += gained;
        self.op.mislinked += i64::from(parents != NIL);
        self.deletion.counts.red_left = red_left;
        RootList { roots, highest, repeated: roots - i64::from(ranks.count_ones()) }
    }

    /// Every tree must be accounted for: each match takes one away.
    pub(super) fn end_deletion<K, V>(&mut self, arena: &Arena<K, V>, first: Id) {
        if std::mem::replace(&mut self.deletion.root, NIL) == NIL {
            self.deletion.counts = Counts::default();
            let amortized = self.close_part(0, M::WorkDeleteMin);
            return self.judge.see(M::DeleteMinAmortized, amortized);
        }
        let Counts { k, h, odd, matches, unfair, .. } = self.deletion.counts;
        let RootList { roots, highest, repeated } = self.walk_roots(arena, first, h);
        self.op.mislinked += i64::from(roots != h - matches);
        self.judge.quantities.ranks = i64::from(highest) + 1;
        self.judge.see(M::RankHighest, k.max(highest.into()));
        self.judge.see(M::MatchesUnmatched, h - 2 * matches);
        if self.variant.is_tournament() {
            self.judge.see(M::Unfair, unfair);
        }
        // The rest is counted in sets of ranks below 64. Only a heap of Section 4 gets beyond those.
        if k.max(highest.into()) < 63 {
            let possible = (h - i64::from(odd.count_ones())) / 2;
            self.judge.see(M::RanksRepeated, repeated);
            self.judge.see(M::MatchesMaximal, possible - matches);
            self.judge.see(M::MatchesOnePass, (matches - possible).max(0));
            self.check_roots_left();
        }
        let amortized = self.close_part(self.half_cost(h), M::WorkDeleteMin);
        // The delayed cuts that it has carried out count as its own.
        self.judge.close_part(self.op.half_cost - self.op.decrease_half_cost);
        self.judge.see(M::DeleteMinAmortized, amortized + self.op.resumed);
    }

    /// The claims about red and fresh roots. Reds are not counted under type 2, so nothing is said of them there.
    #[inline]
    fn check_roots_left(&mut self) {
        let Counts { mixed, mixed_at, red_left, closed, .. } = self.deletion.counts;
        if self.deletion.wants_freshness {
            self.judge.see(M::FreshAfter, self.still_fresh());
        }
        if !self.counts_reds {
            return;
        }
        self.judge.see(M::MixedInAll, mixed);
        self.judge.see(M::MixedPerRank, mixed_at.most());
        if self.deletion.wants_freshness {
            self.judge.see(M::FreshRedLeft, red_left.most());
            if closed != 0 {
                self.judge.see(M::FreshRedAfterYellow, (closed & red_left.once).count_ones());
            }
        }
    }
}
