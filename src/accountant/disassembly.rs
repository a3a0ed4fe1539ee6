//! The books of a delete-min up to its first match.

use super::Accountant;
use super::judge::Judge;
use super::log::Moment;
use super::tags::{Change, Tag};
use super::usual::change_in_disassembly;
use crate::analysis::Measure as M;
use crate::analysis::shape::{Color, Kind, Status};
use crate::heap::arena::{Arena, Id, NIL, Rank};

/// A rank as a bit of a set. Under the rank rules, 2^32 items have ranks below 47.
#[inline(always)]
pub fn bit(rank: Rank) -> u64 {
    1 << (rank & 63)
}

/// Ranks that something happened at, and whether it happened twice at one.
#[derive(Clone, Copy, Default)]
pub struct PerRank {
    /// Where it happened.
    pub once: u64,
    twice: u64,
}

impl PerRank {
    /// Notes it at `rank`, if it `happened`.
    #[inline(always)]
    pub fn note(&mut self, rank: Rank, happened: bool) {
        let bit = u64::from(happened) << (rank & 63);
        self.twice |= self.once & bit;
        self.once |= bit;
    }

    /// The most at one rank, with 2 for any more than 1.
    #[inline(always)]
    pub fn most(self) -> i64 {
        i64::from(self.once != 0) + i64::from(self.twice != 0)
    }
}

/// What is counted during one delete-min.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    /// The rank of the deleted root.
    pub k: i64,
    /// Half trees after the disassembly.
    pub h: i64,
    /// The ranks that an odd number of them have.
    pub odd: u64,
    /// The net change in potential of the disassembly, in units.
    pub net: i64,
    /// The same for the trees that are left, kept up in a tournament.
    pub odd_left: u64,
    /// Unfair matches so far.
    pub unfair: i64,
    /// Matches so far.
    pub matches: i64,
    /// Those between a red and a yellow root.
    pub mixed: i64,
    /// Their ranks.
    pub mixed_at: PerRank,
    /// Fresh red roots that met no fresh root.
    pub red_left: PerRank,
    /// Ranks of fresh roots that were yellow with an ordered 0-child.
    pub closed: u64,
}

/// The delete-min under way, or else the last one.
#[derive(Clone)]
pub struct Deletion {
    /// The deleted root, until the operation ends.
    pub(super) root: Id,
    /// The nodes that become roots, from the top down.
    path: Vec<Id>,
    /// The counts.
    pub counts: Counts,
    /// Whether any claim needs the type-1 proof's cases and charges.
    wants_cases: bool,
    /// Whether any claim is about freshness.
    pub(super) wants_freshness: bool,
}

impl Deletion {
    pub(super) fn new(judge: &Judge) -> Self {
        let between = |from: M, to: M| M::NAMED[from as usize..=to as usize].iter().any(|m| judge.wants(m.1));
        let (wants_cases, wants_freshness) =
            (between(M::RedToRed, M::Uncharged), between(M::MatchWinner, M::FreshRedAfterYellow));
        Self { root: NIL, path: Vec::new(), counts: Counts::default(), wants_cases, wants_freshness }
    }
}

/// What the proofs say about one node of the path, by its case.
#[cold]
fn cases(change: Change, type2: bool) -> Vec<(M, i64)> {
    let (Change { old, new, gain }, (ord_diff, unord_diff)) = (change, change.old.shape.diffs());
    if type2 {
        let gains = ([M::Diff0Gain, M::Diff1Gain, M::Diff2Gain, M::Diff2Gain][usize::from(unord_diff)], gain);
        let was_good =
            (unord_diff == 0).then_some((M::Diff0Good, i64::from(old.shape.status() == Status::Good)));
        return was_good.into_iter().chain([gains]).collect();
    }
    let case = match (old.color(), ord_diff == 0) {
        (Color::Green, _) => [M::GreenToRoot; 2],
        (Color::Yellow, true) => [M::YellowOrdZero; 2],
        (Color::Yellow, false) => [M::YellowUnordZeroToYellow, M::YellowUnordZeroToRed],
        (Color::Red, true) => [M::RedZeroToYellow, M::RedZeroToRed],
        (Color::Red, false) => [M::RedToYellow, M::RedToRed],
    };
    vec![(case[usize::from(new.color() == Color::Red)], gain)]
}

/// The type-1 proof's charging scheme, run from the top of the path down.
#[derive(Default)]
struct Charges {
    /// The rank that the path has come down to, and its charge so far.
    rank: Option<Rank>,
    charge: i64,
    /// The gain of a yellow node with an unordered 0-child, on its way to the node that pays.
    carried: Option<i64>,
    uncharged: i64,
}

impl Charges {
    #[inline(always)]
    fn take(&mut self, judge: &mut Judge, change: Change, two_units: i64) {
        let Change { old, gain, .. } = change;
        if self.rank != Some(old.rank()) {
            self.close_rank(judge);
            self.rank = Some(old.rank());
        }
        let (color, is_last) = (old.color(), old.shape.kinds().1 == Kind::Missing);
        if let Some(carried) = self.carried.take_if(|_| color != Color::Green || is_last) {
            let red_one_one = color == Color::Red && old.kind == Kind::OneOne;
            judge.see(M::WalkEnd, !(red_one_one || (color == Color::Green && old.rank() == 0)));
            let charged = if color == Color::Green { carried.min(two_units) } else { carried };
            self.charge += charged;
            self.uncharged += carried - charged;
        }
        let ord_zero = old.shape.diffs().0 == 0;
        if color == Color::Yellow && !ord_zero {
            self.carried = Some(gain.max(0));
        } else {
            self.charge += gain.max(0);
        }
    }

    #[inline(always)]
    fn close_rank(&mut self, judge: &mut Judge) {
        if self.rank.is_some() {
            judge.see(M::RankCharge, std::mem::take(&mut self.charge));
        }
    }
}

impl Accountant {
    /// Counts the half trees itself, so that h does not rest on the heap's word.
    pub(super) fn start_deletion<K, V>(&mut self, arena: &Arena<K, V>, root: Id) {
        self.judge.open_part();
        let (d, n) = (&mut self.deletion, self.judge.quantities.n as usize);
        d.path.clear();
        // A broken heap's lists may not end, so both walks stop at n.
        let mut id = arena[root].ord;
        while id != NIL && d.path.len() < n {
            d.path.push(id);
            id = arena[id].unord;
        }
        let (mut h, mut odd, mut id) = (d.path.len(), 0, arena[root].unord);
        while id != root && h < n {
            let links = arena[id];
            (h, odd, id) = (h + 1, odd ^ bit(links.rank), links.unord);
        }
        (d.root, d.counts) =
            (root, Counts { k: self.tags.get(root).rank().into(), h: h as i64, odd, ..Counts::default() });
        (self.judge.quantities.k, self.judge.quantities.h) = (d.counts.k, d.counts.h);
    }

    /// Tags a node of the path as a new root and checks its case, with nothing taken for granted.
    #[inline(never)]
    fn come_off_otherwise<K, V>(&mut self, arena: &Arena<K, V>, id: Id) -> Change {
        let change = self.tags.retag(arena, id, true);
        self.check_rank(arena, id);
        self.op.mislinked += i64::from(!change.new.shape.is_root());
        self.op.turned_red += i64::from(change.turned_red());
        self.op.turned_bad += i64::from(change.turned_bad());
        cases(change, self.variant.is_type2())
            .into_iter()
            .for_each(|(measure, value)| self.judge.see(measure, value));
        change
    }

    pub(super) fn disassembled<K, V>(&mut self, arena: &Arena<K, V>) {
        let removed = self.tags.worth(self.tags.get(self.deletion.root));
        self.tags.potential -= removed;
        self.items -= 1;
        if self.log.is_open() {
            self.log_removed(self.deletion.root);
        }
        let path = std::mem::take(&mut self.deletion.path);
        if self.variant.is_tournament() {
            // A node is a 1,1-node exactly if the match that it lost was fair.
            let unfair = path.iter().filter(|&&id| self.tags.get(id).kind != Kind::OneOne).count() as i64;
            self.judge.see(M::FairWins, path.len() as i64 - unfair);
            self.judge.see(M::UnfairSurplus, unfair - path.len() as i64);
        }
        let before = self.tags.potential;
        match (self.deletion.wants_cases, self.deletion.wants_freshness) {
            (false, false) => self.walk_path::<_, _, false, false>(arena, &path),
            (true, false) => self.walk_path::<_, _, true, false>(arena, &path),
            (false, true) => self.walk_path::<_, _, false, true>(arena, &path),
            (true, true) => self.walk_path::<_, _, true, true>(arena, &path),
        }
        let (gained, counts) = (self.tags.potential - before, &mut self.deletion.counts);
        (counts.net, counts.odd_left, self.deletion.path) = (gained - removed, counts.odd, path);
        self.judge.see(M::RootRemoved, -removed);
        self.judge.see(M::DisassemblyGross, gained);
        self.judge.see(M::Disassembly, gained - removed);
        self.close_phase(arena, Moment::Disassembly);
    }

    #[inline(always)]
    fn walk_path<K, V, const CHARGES: bool, const FRESHNESS: bool>(
        &mut self,
        arena: &Arena<K, V>,
        path: &[Id],
    ) {
        let (mut charges, two_units) = (Charges::default(), self.units(4));
        let (mut odd, mut turned_red, mut rank_zero, mut late, mut closed, mut gained) = (0, 0, 0, 0, 0, 0);
        let (shortcuts, type2) = (self.shortcuts, self.variant.is_type2());
        for &id in path {
            let (old, links) = (self.tags.get(id), arena[id]);
            let usual = self.usual.coming_off[usize::from(old.shape.0)];
            let by_rule = links.parent == NIL && links.rank == arena[links.ord].rank + 1;
            let change = if shortcuts && by_rule && links.rank == old.rank() + Rank::from(usual.rise) {
                let (new, function) = (Tag::new(links.rank, usual.shape), &self.tags.function);
                self.judge.see_case(old.shape.0.into(), move || {
                    cases(change_in_disassembly(function, old.shape), type2)
                });
                self.tags.set(id, new);
                (gained, turned_red) =
                    (gained + i64::from(usual.gain), turned_red + i64::from(usual.turns_red));
                Change { old, new, gain: usual.gain.into() }
            } else {
                self.come_off_otherwise(arena, id)
            };
            let (new, bit) = (change.new, bit(links.rank));
            odd ^= bit;
            if CHARGES {
                charges.take(&mut self.judge, change, two_units);
            }
            if FRESHNESS {
                rank_zero += i64::from(new.shape.is_fresh() & (new.rank() == 0));
                late += i64::from(closed & bit != 0);
                closed |= u64::from((old.color() == Color::Yellow) & (old.shape.diffs().0 == 0)) * bit;
            }
        }
        self.tags.potential += gained;
        self.op.turned_red += turned_red;
        self.deletion.counts.odd ^= odd;
        self.deletion.counts.closed = closed;
        if CHARGES {
            charges.close_rank(&mut self.judge);
            self.judge.see(M::Uncharged, charges.uncharged + charges.carried.unwrap_or(0));
        }
        if FRESHNESS {
            self.judge.see(M::FreshRankZero, rank_zero);
        }
        if closed != 0 {
            self.judge.see(M::FreshLast, late);
        }
    }

    /// How many nodes of the path are still fresh.
    pub(super) fn still_fresh(&self) -> i64 {
        self.deletion.path.iter().map(|&id| i64::from(self.tags.get(id).shape.is_fresh())).sum()
    }
}
