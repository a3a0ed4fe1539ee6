//! The books of a delete-min from its first match on.

use super::disassembly::{Counts, bit};
use super::tags::Change;
use super::{Accountant, PhaseKind};
use crate::analysis::Measure as M;
use crate::analysis::shape::Color;
use crate::heap::arena::{Arena, Id, NIL, Rank};

/// What a walk round a root list finds.
pub struct RootList {
    roots: i64,
    highest: Rank,
    /// Roots beyond the first of their rank.
    pub repeated: i64,
}

impl Accountant {
    #[inline(always)]
    pub(super) fn matched<K, V>(&mut self, arena: &Arena<K, V>, winner: Id, loser: Id) {
        let (lost, won) = (self.tags.retag(arena, loser, false), self.tags.retag(arena, winner, false));
        let (gain, rank) = (lost.gain + won.gain, won.old.rank());
        self.check_rank(arena, loser);
        self.check_rank(arena, winner);
        let below = arena[loser].unord;
        let linked = (arena[winner].ord == loser) & (arena[loser].parent == winner);
        self.op.mislinked += i64::from(!(linked & ((below == NIL) | (arena[below].parent == loser))));
        self.op.turned_red += i64::from(lost.turned_red()) + i64::from(won.turned_red());
        self.op.turned_bad += i64::from(lost.turned_bad()) + i64::from(won.turned_bad());
        self.judge.see(M::MatchesFair, rank != lost.old.rank());
        self.judge.see(M::MatchChange, gain);
        let counts = &mut self.deletion.counts;
        counts.matches += 1;
        if self.variant.is_tournament() {
            self.check_tournament_match(won, lost);
        } else if !self.variant.is_type2() {
            let reds = [won.old, lost.old].map(|tag| tag.color() == Color::Red);
            let (mixed, case) = (reds[0] != reds[1], usize::from(reds[0]) + usize::from(reds[1]));
            self.judge.see([M::MatchYellowYellow, M::MatchRedYellow, M::MatchRedRed][case], gain);
            counts.mixed += i64::from(mixed);
            counts.mixed_at.note(rank, mixed);
            if self.deletion.wants_freshness {
                let fresh = [won.old, lost.old].map(|tag| tag.shape.is_fresh());
                let red_left = (fresh[0] & reds[0] & !fresh[1]) | (fresh[1] & reds[1] & !fresh[0]);
                counts.red_left.note(rank, red_left);
                self.judge.see(
                    [M::MatchOrdinary, M::MatchFreshRedStaleYellow][usize::from(red_left & mixed)],
                    gain,
                );
                let shape = won.new.shape;
                self.judge.see(
                    M::MatchWinner,
                    !shape.is_root() | shape.is_fresh() | (shape.color() != Color::Yellow),
                );
            }
        }
        self.close_phase(arena, PhaseKind::Match);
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
        while root != NIL && roots <= most {
            let (tag, links) = (self.tags.get(root), arena[root]);
            if tag.shape.is_fresh() {
                self.deletion.counts.red_left.note(tag.rank(), tag.color() == Color::Red);
                self.tags.retag(arena, root, false);
            }
            self.op.mislinked += i64::from(links.parent != NIL);
            (roots, ranks, highest) = (roots + 1, ranks | bit(links.rank), highest.max(links.rank));
            root = if links.unord == first { NIL } else { links.unord };
        }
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
        self.judge.see(M::RanksRepeated, repeated);
        self.judge.see(M::Unfair, unfair);
        self.judge.quantities.ranks = i64::from(highest) + 1;
        let Counts { mixed, mixed_at, red_left, closed, .. } = self.deletion.counts;
        let possible = (h - i64::from(odd.count_ones())) / 2;
        self.judge.see(M::RankHighest, k.max(highest.into()));
        self.judge.see(M::MatchesMaximal, possible - matches);
        self.judge.see(M::MatchesOnePass, (matches - possible).max(0));
        self.judge.see(M::MatchesUnmatched, h - 2 * matches);
        self.judge.see(M::MixedInAll, mixed);
        self.judge.see(M::MixedPerRank, mixed_at.most());
        if self.deletion.wants_freshness {
            self.judge.see(M::FreshAfter, self.still_fresh());
            self.judge.see(M::FreshRedLeft, red_left.most());
            if closed != 0 {
                self.judge.see(M::FreshRedAfterYellow, (closed & red_left.once).count_ones());
            }
        }
        let amortized = self.close_part(self.half_cost(h), M::WorkDeleteMin);
        self.judge.see(M::DeleteMinAmortized, amortized + self.op.resumed);
    }
}
