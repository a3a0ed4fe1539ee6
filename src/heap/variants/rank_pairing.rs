//! The rank-pairing heaps of Section 3, under any rank rule. The library's own passes and its rank repair are called
//! here, not copied.

use super::chosen_pairs;
use super::rule::RankRule;
use crate::heap::arena::Id;
use crate::heap::event::Listen;
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;
use crate::heap::{Type1FreshFirst, Type1RedFirst};

/// Which trees a delete-min matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchOrder {
    /// One pass over the trees as they come. No analysis relies on that order.
    Any,
    /// One pass, the trees with red roots first.
    RedFirst,
    /// One pass, the disassembly's trees first and in order.
    FreshFirst,
    /// One pass, the disassembly's trees first, in reverse. Its analysis allows them any order.
    FreshAnyOrder,
    /// One pass, the old roots first. No analysis relies on that order either.
    OldFirst,
    /// Winners play again, until all ranks differ.
    Multipass,
}

impl MatchOrder {
    /// The orders that an analysis file can give as its `matches`.
    pub const NAMED: [(&str, Self); 4] = [
        ("any", Self::Any),
        ("red-first", Self::RedFirst),
        ("fresh-first", Self::FreshFirst),
        ("multipass", Self::Multipass),
    ];
}

/// A rank-pairing heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RankPairing {
    /// Its rank rule.
    pub rule: RankRule,
    /// Its order of matches.
    pub order: MatchOrder,
    /// Whether key decreases wait for the next deletion.
    pub is_delayed: bool,
}

impl RankPairing {
    /// The type-2 heap.
    pub const TYPE2: Self = Self::new(RankRule::TYPE2, MatchOrder::Any);
    /// The type-1 heap that matches red roots first.
    pub const RED_FIRST: Self = Self::new(RankRule::TYPE1, MatchOrder::RedFirst);
    /// The type-1 heap that matches the disassembly's trees first.
    pub const FRESH_FIRST: Self = Self::new(RankRule::TYPE1, MatchOrder::FreshFirst);
    /// The type-1 heap with no restriction on its matches.
    pub const UNRESTRICTED: Self = Self::new(RankRule::TYPE1, MatchOrder::OldFirst);

    /// A heap that cuts at once.
    pub const fn new(rule: RankRule, order: MatchOrder) -> Self {
        Self { rule, order, is_delayed: false }
    }

    /// The heap that an analysis file describes by a rule and one of the named orders.
    pub fn described(rule: RankRule, order: MatchOrder) -> Self {
        // Type 1 with any pairs is the preset whose own choice of pairs the lower bound is built on.
        if (rule, order) == (RankRule::TYPE1, MatchOrder::Any) {
            Self::UNRESTRICTED
        } else {
            Self::new(rule, order)
        }
    }

    /// The 36 heaps that a file can describe.
    pub fn all_described() -> impl Iterator<Item = Self> {
        RankRule::all().flat_map(|rule| MatchOrder::NAMED.map(|(_, order)| Self::described(rule, order)))
    }

    /// The `matches` with which a file describes it, if it is one of those heaps.
    pub fn described_order(self) -> Option<(&'static str, MatchOrder)> {
        MatchOrder::NAMED.into_iter().find(|&(_, order)| Self::described(self.rule, order) == self)
    }

    /// This heap with its key decreases put off.
    pub const fn delayed(self) -> Self {
        Self { is_delayed: true, ..self }
    }

    /// Whether it restricts which pairs a delete-min matches.
    pub fn orders_matches(self) -> bool {
        matches!(self.order, MatchOrder::RedFirst | MatchOrder::FreshFirst | MatchOrder::FreshAnyOrder)
    }
}

impl Rules for RankPairing {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        match self.order {
            MatchOrder::Any | MatchOrder::OldFirst => chosen_pairs::play_one_pass(pass),
            MatchOrder::RedFirst => Type1RedFirst.play(pass),
            MatchOrder::FreshFirst | MatchOrder::FreshAnyOrder => Type1FreshFirst.play(pass),
            MatchOrder::Multipass => chosen_pairs::play_until_ranks_differ(pass),
        }
    }

    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        if self.order == MatchOrder::FreshAnyOrder {
            // Each new root goes to the front of the list, as in most implementations.
            let mut new_root = forest.disassemble(root, rest);
            let mut front = rest;
            while new_root != rest {
                let next = std::mem::replace(&mut forest.arena[new_root].unord, front);
                front = std::mem::replace(&mut new_root, next);
            }
            return front;
        }
        let has_old_roots = rest != root;
        if self.order != MatchOrder::OldFirst || !has_old_roots {
            return forest.disassemble(root, rest);
        }
        let mut last_old = rest;
        while forest.visit(last_old).unord != root {
            last_old = forest.arena[last_old].unord;
        }
        forest.arena[last_old].unord = forest.disassemble(root, root);
        rest
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        forest.cut_and_repair(node, |ord, unord| self.rule.rank(ord, unord));
    }
}
