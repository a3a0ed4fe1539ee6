//! The amortized analysis of Fibonacci heaps, step by step.
//!
//! The potential is the number of trees plus 2 for each marked non-root. A link lowers it by 1, which pays for
//! the link. A cascading cut adds a tree and clears a mark, which lowers it by 1 and pays for the cut.
//!
//! The books count each node's children themselves, from the links and cuts that they hear of, and hold the
//! heap's ranks and marks to those counts.

pub mod measures;
pub mod shape;

use super::interface::Books;
use crate::accountant::account::{Account, DeletionCounts};
use crate::accountant::claims::shared::{MATCH_CHANGE, MATCHES_FAIR};
use crate::accountant::node_tags::NodeTags;
use crate::accountant::potential::Potential;
use crate::heap::arena::{Arena, Id, NIL, Rank};
use crate::heap::event::{Event, OpKind};
use measures::{CHILD_SHORTFALL, FIRST_CUT, LATER_CUT, LEFT_TO_LINK, MARKS_SET, NEW_MARK, WRONG_MARKS};
use shape::FibonacciShape;

/// What the books know of one node.
#[derive(Clone, Copy, Default)]
struct Record {
    /// The rank that the heap gave it when it was last tagged.
    rank: Rank,
    shape: FibonacciShape,
    /// Its children, by the books' own count.
    children: Rank,
    /// Its parent, or `NIL`.
    parent: Id,
    /// Which child of that parent it became, counted from 1.
    place: Rank,
}

impl Record {
    fn worth(self, function: &Potential) -> i64 {
        function.of(self.rank, self.shape as u8)
    }

    fn describe(self, function: &Potential) -> NodeTags {
        NodeTags::with_mark(
            self.rank,
            self.shape == FibonacciShape::Root,
            self.shape == FibonacciShape::Marked,
            self.worth(function),
            function,
        )
    }
}

/// The records of all nodes, and the counts of the operation under way.
#[derive(Clone, Default)]
pub struct FibonacciBooks {
    records: Vec<Record>,
    /// By node, whether the heap has it marked.
    marks: Vec<bool>,
    /// The parents that have lost a child in this key decrease, from the bottom up.
    bereft: Vec<Id>,
    marks_set: i64,
    /// The root that is being deleted, or `NIL`.
    deleted: Id,
    /// Its children.
    orphans: Vec<Id>,
}

/// The roots of the list that starts at `first`. A broken list may not end, so there is a limit.
fn roots<K, V>(arena: &Arena<K, V>, first: Id, limit: u64) -> impl Iterator<Item = Id> {
    let next = move |&root: &Id| Some(arena[root].unord).filter(|&next| next != first);
    std::iter::successors(Some(first), next).take_while(|&root| root != NIL).take(limit as usize)
}

impl FibonacciBooks {
    /// Reads a node's rank and shape again. Returns its gain in potential.
    fn retag<K, V>(&mut self, arena: &Arena<K, V>, node: Id, account: &mut Account) -> i64 {
        let record = &mut self.records[node as usize];
        let old = *record;
        record.rank = arena[node].rank;
        record.shape = match (arena[node].parent, self.marks.get(node as usize) == Some(&true)) {
            (NIL, _) => FibonacciShape::Root,
            (_, true) => FibonacciShape::Marked,
            (_, false) => FibonacciShape::Unmarked,
        };
        let gain = record.worth(&account.function) - old.worth(&account.function);
        account.potential += gain;
        account.misranked += i64::from(record.rank != record.children);
        if let Some(touched) = &mut account.touched {
            touched.push((node, old.describe(&account.function)));
        }
        gain
    }

    /// Opens the record of a root with so many children.
    fn add<K, V>(&mut self, arena: &Arena<K, V>, node: Id, children: Rank, account: &mut Account) {
        self.records.resize(self.records.len().max(node as usize + 1), Record::default());
        let record = Record { children, ..Record::default() };
        self.records[node as usize] = record;
        account.potential += record.worth(&account.function);
        self.retag(arena, node, account);
    }

    /// The lemma behind the sizes. The i-th child had rank i - 1 when it was linked, and its mark says whether
    /// it has lost a child since. It is cut when it loses a second, so its rank is at least i - 2.
    fn check_child(&self, node: Id, account: &mut Account) {
        let Record { children, place, shape, parent, .. } = self.records[node as usize];
        if parent != NIL {
            let lost = place - 1 - children;
            account.claim_checker.see(WRONG_MARKS, lost != Rank::from(shape == FibonacciShape::Marked));
            account.claim_checker.see(CHILD_SHORTFALL, place - 2 - children);
        }
    }

    /// `neighbour` is the node that pointed to the one that is cut.
    fn cut<K, V>(&mut self, arena: &Arena<K, V>, node: Id, neighbour: Id, account: &mut Account) {
        account.any_cut = true;
        let parent = std::mem::replace(&mut self.records[node as usize].parent, NIL);
        self.records[parent as usize].children -= 1;
        let gain = self.retag(arena, node, account) + self.retag(arena, parent, account);
        account.claim_checker.see(if self.bereft.is_empty() { FIRST_CUT } else { LATER_CUT }, gain);
        account.mislinked += i64::from(arena[node].parent != NIL);
        self.bereft.push(parent);
        // Its tags are as before, but a picture must learn of its new sibling.
        self.retag(arena, neighbour, account);
    }

    fn end_decrease(&mut self, account: &mut Account) {
        account.steps = self.bereft.len() as i64;
        account.claim_checker.see(MARKS_SET, self.marks_set);
        for &parent in &self.bereft {
            self.check_child(parent, account);
        }
    }

    /// Counts the trees itself, so that h does not rest on the heap's word.
    fn start_deletion<K, V>(&mut self, arena: &Arena<K, V>, root: Id, account: &mut Account) {
        let n = account.claim_checker.quantities.n;
        self.deleted = root;
        self.orphans.clear();
        self.orphans.extend(arena.beaten_by(root).take(n as usize));
        let other_roots = roots(arena, root, n).skip(1).count();
        account.start_deletion(self.orphans.len() as i64, (self.orphans.len() + other_roots) as i64);
    }

    fn disassembled<K, V>(&mut self, arena: &Arena<K, V>, account: &mut Account) {
        let removed = self.records[self.deleted as usize].worth(&account.function);
        account.potential -= removed;
        let mut gained = 0;
        for index in 0..self.orphans.len() {
            let orphan = self.orphans[index];
            self.records[orphan as usize].parent = NIL;
            gained += self.retag(arena, orphan, account);
            account.mislinked += i64::from(arena[orphan].parent != NIL);
        }
        account.close_disassembly(removed, gained);
    }

    fn linked<K, V>(&mut self, arena: &Arena<K, V>, winner: Id, loser: Id, account: &mut Account) {
        account.deletion.matches += 1;
        let rank = self.records[winner as usize].children;
        account.claim_checker.see(MATCHES_FAIR, rank != self.records[loser as usize].children);
        self.records[winner as usize].children = rank + 1;
        self.records[loser as usize].parent = winner;
        self.records[loser as usize].place = rank + 1;
        let gain = self.retag(arena, loser, account) + self.retag(arena, winner, account);
        account.claim_checker.see(MATCH_CHANGE, gain);
        account.mislinked += i64::from(arena[winner].ord != loser || arena[loser].parent != winner);
        self.check_child(loser, account);
    }

    /// No two trees that are left have one rank, so there are no more of them than there are ranks.
    fn end_deletion<K, V>(&mut self, arena: &Arena<K, V>, first: Id, account: &mut Account) {
        if std::mem::replace(&mut self.deleted, NIL) == NIL {
            account.deletion = DeletionCounts::default();
        } else {
            let left = roots(arena, first, account.deletion.h as u64 + 1);
            let mut ranks = Vec::from_iter(left.map(|root| self.records[root as usize].children));
            let trees = ranks.len() as i64;
            ranks.sort_unstable();
            ranks.dedup();
            account.close_matches(trees, ranks.last().copied().unwrap_or(-1));
            account.claim_checker.see(LEFT_TO_LINK, trees - ranks.len() as i64);
        }
    }
}

impl Books for FibonacciBooks {
    #[inline(never)]
    fn listen<K, V>(&mut self, event: Event, arena: &Arena<K, V>, account: &mut Account) {
        match event {
            Event::Inserted(node) => self.add(arena, node, 0, account),
            Event::Decreasing { .. } => {
                self.bereft.clear();
                self.marks_set = 0;
            }
            Event::Cut { node, parent } => self.cut(arena, node, parent, account),
            Event::Changed(node) => {
                self.marks_set += 1;
                let gain = self.retag(arena, node, account);
                account.claim_checker.see(NEW_MARK, gain);
            }
            Event::Marked { node, is_marked } => {
                self.marks.resize(self.marks.len().max(node as usize + 1), false);
                self.marks[node as usize] = is_marked;
            }
            Event::Decreased => self.end_decrease(account),
            Event::Deleting(root) => self.start_deletion(arena, root, account),
            Event::Disassembled => self.disassembled(arena, account),
            Event::Matched { winner, loser } => self.linked(arena, winner, loser, account),
            Event::End { first, .. } if matches!(account.op, OpKind::DeleteMin | OpKind::Delete) => {
                self.end_deletion(arena, first, account);
            }
            // These two come only from another kind of heap, under which claims fail as they should.
            Event::Stepped(node) => _ = self.retag(arena, node, account),
            Event::Aborted(_) => {
                let back = std::mem::replace(&mut self.deleted, NIL);
                self.add(arena, back, 0, account);
            }
            Event::Begin { .. } | Event::Deferred { .. } | Event::Detached | Event::End { .. } => {}
        }
    }

    fn adopt<K, V>(&mut self, node: Id, arena: &Arena<K, V>, account: &mut Account) {
        let children = arena.beaten_by(node).count() as Rank;
        self.add(arena, node, children, account);
        for (child, position) in arena.beaten_by(node).zip((1..=children).rev()) {
            let record = &mut self.records[child as usize];
            record.parent = node;
            // It was linked at its own rank then. Older siblings may have been cut since.
            record.place =
                position.max(record.children + Rank::from(record.shape == FibonacciShape::Marked) + 1);
        }
    }

    fn copy_tags(&mut self, other: &Self) {
        self.records.clone_from(&other.records);
        self.marks.clone_from(&other.marks);
    }

    fn tags(&self, node: Id, function: &Potential) -> NodeTags {
        self.records[node as usize].describe(function)
    }
}
