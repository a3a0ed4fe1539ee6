//! The forests of half trees: their ranks, random ones, and the orders of keys that matter.

pub mod padding;
pub mod thinnest;

use std::collections::HashSet;

use rand::RngExt;

use super::blueprint::{Blueprint, Flag};
use super::test_case::{Action, Random, TestCase, item_name};
use crate::accountant::shape::Kind;
use crate::error::Result;
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::Profile;
use crate::heap::variants::rule::{RankRule, Ranking};
use crate::trace::{Op, Sink};
use thinnest::{perfect, smallest};

/// The most bytes of a fuzzer's input that go into one forest.
const FOREST_BYTES: usize = 64;

/// Which half trees operations can leave in one heap.
#[derive(Clone, Copy, PartialEq)]
pub enum Trees {
    /// Any, as key decreases can lead to every shape.
    Any,
    /// One, of any shape.
    One,
    /// Perfect ones.
    Perfect,
    /// Perfect ones, of different ranks.
    PerfectOnePerRank,
}

/// The forests of one heap of half trees. The methods are described at [`Forests`](super::Forests).
#[derive(Clone, Copy)]
pub struct HalfTreeForests {
    /// How ranks follow from shapes.
    pub ranking: Ranking,
    /// Which trees there can be.
    pub trees: Trees,
    /// What the heap does.
    pub profile: Profile,
}

impl HalfTreeForests {
    fn ranks(&self, blueprint: &Blueprint) -> Vec<Rank> {
        let mut ranks = Vec::new();
        self.fill_ranks(blueprint, &mut ranks);
        ranks
    }

    pub(super) fn fill_ranks(&self, blueprint: &Blueprint, ranks: &mut Vec<Rank>) {
        ranks.clear();
        ranks.push(-1);
        for &[ord, unord] in &blueprint.children[1..] {
            ranks.push(self.ranking.rank(ranks[ord as usize], ranks[unord as usize]));
        }
        // No rank depends on a root's, so those can be put right afterwards.
        for &root in &blueprint.roots {
            ranks[root as usize] = ranks[blueprint.ord(root) as usize] + 1;
        }
    }

    pub(super) fn is_possible(&self, blueprint: &Blueprint) -> bool {
        match self.trees {
            Trees::Any => true,
            Trees::One => blueprint.roots.len() <= 1,
            Trees::Perfect | Trees::PerfectOnePerRank => {
                let ranks = self.ranks(blueprint);
                let is_even = |node: Id| {
                    let [ord, unord] = blueprint.children[node as usize];
                    ranks[ord as usize] == ranks[unord as usize]
                };
                let root_ranks =
                    HashSet::<_>::from_iter(blueprint.roots.iter().map(|&root| ranks[root as usize]));
                blueprint.ids().all(|node| blueprint.roots.contains(&node) || is_even(node))
                    && (self.trees == Trees::Perfect || root_ranks.len() == blueprint.roots.len())
            }
        }
    }

    pub(super) fn build(&self, blueprint: &Blueprint, sink: Sink<'_>) -> Result<()> {
        padding::build(blueprint, self.ranking, self.profile.matches_on_meld, sink)?;
        // A key decrease by nothing leaves a cut waiting like any other.
        blueprint.flagged(Flag::CutWaits).try_for_each(|node| {
            sink(Op::DecreaseKey { item: item_name(node), key: blueprint.keys[node as usize].into() })
        })
    }

    pub(super) fn random(&self, random: &mut Random) -> Blueprint {
        let mut blueprint = Blueprint::default();
        for tree in 0..random.random_range(1..6) {
            let rank = random.random_range(if tree == 0 { 1..4 } else { -1..3 });
            let child = random_subtree(&mut blueprint, random, self.ranking.rule(), rank);
            blueprint.root(child);
        }
        blueprint.with_keys()
    }

    pub(super) fn test_case_from(&self, bytes: &[u8]) -> TestCase {
        let (&op, program) = bytes.split_first().unwrap_or((&0, &[]));
        let program = &program[..program.len().min(FOREST_BYTES)];
        let mut blueprint = Blueprint::default();
        let mut node = NIL;
        if matches!(self.trees, Trees::Perfect | Trees::PerfectOnePerRank) {
            for &byte in program {
                let child = perfect(&mut blueprint, rank_in(byte));
                blueprint.root(child);
            }
        } else {
            node = run_on_stack(&mut blueprint, self.ranking.rule(), program);
        }
        let node = if self.profile.has_decrease_key { node } else { NIL };
        TestCase { blueprint: blueprint.with_keys(), action: Action::from_byte(op, node) }
    }

    /// Who wins a match matters only between a root with a 1,1-child and one without. So each of the
    /// latter in turn wins all of its matches, or loses them.
    pub(super) fn for_each_variation(
        &self,
        mut blueprint: Blueprint,
        visit: &mut dyn FnMut(&Blueprint, Action),
    ) {
        let Some((&first, others)) = blueprint.roots.split_first() else { return };
        let trees = Vec::from_iter(blueprint.beaten_by(first).chain(others.iter().copied()));
        let ranks = self.ranks(&blueprint);
        let has_uneven_child = |&tree: &Id| {
            let [ord, unord] = blueprint.children[blueprint.ord(tree) as usize];
            ranks[ord as usize] != ranks[unord as usize]
        };
        let uneven = Vec::from_iter(trees.iter().copied().filter(has_uneven_child));
        if uneven.is_empty() || trees.len() < 2 {
            return;
        }
        // The keys come in four bands: sure winners, the other trees' roots, sure losers, and all the rest.
        let band = blueprint.len() as u32;
        for node in blueprint.ids().filter(|&node| node != first) {
            blueprint.keys[node as usize] = 5 * band - node;
        }
        for &tree in &trees {
            blueprint.keys[tree as usize] = 1 + band + tree;
        }
        for winners in 0..1u32 << uneven.len() {
            for (index, &tree) in uneven.iter().enumerate() {
                let wins = winners >> index & 1 == 1;
                blueprint.keys[tree as usize] = 1 + tree + if wins { 0 } else { 2 * band };
            }
            visit(&blueprint, Action::plain(OpKind::DeleteMin));
        }
    }
}

/// Adds a random subtree of about this rank: mostly 1,1-nodes, with every other case mixed in.
fn random_subtree(blueprint: &mut Blueprint, random: &mut Random, rule: RankRule, rank: Rank) -> Id {
    let (higher, lower) = match random.random_range(0..20) {
        _ if rank < 0 => return NIL,
        0 => return smallest(blueprint, rule, rank, Kind::Other),
        1..3 => return perfect(blueprint, rank),
        3..8 if blueprint.len() < 100 => (rank, rank - random.random_range(1..=3)),
        8..11 => (rank - 1, rank - 2),
        _ => (rank - 1, rank - 1),
    };
    let (ord_rank, unord_rank) = if random.random_bool(0.6) { (lower, higher) } else { (higher, lower) };
    let ord = random_subtree(blueprint, random, rule, ord_rank);
    let unord = random_subtree(blueprint, random, rule, unord_rank);
    blueprint.node(ord, unord)
}

/// The rank, from -1 to 4, that a byte's high five bits stand for.
fn rank_in(byte: u8) -> Rank {
    Rank::from(byte >> 3) % 6 - 1
}

/// Runs bytes as instructions on a stack of subtrees, so that most mutations change the forest in
/// one place. Returns the node that they pick for a cut, or `NIL`.
fn run_on_stack(blueprint: &mut Blueprint, rule: RankRule, program: &[u8]) -> Id {
    let mut stack = Vec::new();
    let mut picked = NIL;
    for &byte in program {
        match byte & 7 {
            0 => stack.push(smallest(blueprint, rule, rank_in(byte), Kind::OneOne)),
            1 => stack.push(smallest(blueprint, rule, rank_in(byte), Kind::Other)),
            join @ 2..=5 => {
                let top = stack.pop().unwrap_or(NIL);
                let under = stack.pop().unwrap_or(NIL);
                let top_is_ordered = join % 2 == 0;
                stack.push(if top_is_ordered {
                    blueprint.node(top, under)
                } else {
                    blueprint.node(under, top)
                });
            }
            6 => _ = blueprint.root(stack.pop().unwrap_or(NIL)),
            _ => picked = stack.last().copied().unwrap_or(NIL),
        }
    }
    for child in stack {
        blueprint.root(child);
    }
    picked
}
