//! The books of a delete-min from its first match on.

use super::disassembly::Counts;
use super::{Accountant, PhaseKind};
use crate::analysis::Measure as M;
use crate::analysis::shape::Color;
use crate::heap::arena::{Arena, Id, NIL};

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
        if !self.variant.is_type2() {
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

    /// Walks the new root list: fresh roots go stale, and every tree must be accounted for.
    pub(super) fn end_deletion<K, V>(&mut self, arena: &Arena<K, V>, first: Id) {
        if std::mem::replace(&mut self.deletion.root, NIL) == NIL {
            self.deletion.counts = Counts::default();
            let amortized = self.close_part(0, M::WorkDeleteMin);
            return self.judge.see(M::DeleteMinAmortized, amortized);
        }
        let Counts { k, h, odd, matches, .. } = self.deletion.counts;
        let (mut roots, mut highest, mut root) = (0, -1, first);
        while root != NIL && roots <= h {
            let (tag, links) = (self.tags.get(root), arena[root]);
            if tag.shape.is_fresh() {
                self.deletion.counts.red_left.note(tag.rank(), tag.color() == Color::Red);
                self.tags.retag(arena, root, false);
            }
            self.op.mislinked += i64::from(links.parent != NIL);
            (roots, highest) = (roots + 1, highest.max(links.rank));
            root = if links.unord == first { NIL } else { links.unord };
        }
        self.op.mislinked += i64::from(roots != h - matches);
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
        let amortized = self.close_part(h, M::WorkDeleteMin);
        self.judge.see(M::DeleteMinAmortized, amortized);
    }
}
