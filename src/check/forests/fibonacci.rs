//! The forests that a Fibonacci heap can have, and the trace that builds any of them.
//!
//! A child was linked when it and its parent had one rank, and has lost one child since if it is marked.
//! So the i-th oldest child needs rank + mark of at least i - 1, and that is also enough: to make a link,
//! both trees get spare children up to that rank, which are cut away again afterwards.

use rand::RngExt;

use super::blueprint::{Blueprint, Flag};
use super::growing_trees::{GrowingTrees, spare_name};
use super::test_case::{Action, Random, TestCase, run_matches};
use crate::error::{Result, bail};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::variants::fibonacci::Fibonacci;
use crate::trace::{Op, Sink};

/// A link at rank r can take 2^r spare items, so none is built above this rank.
const HIGHEST_LINK: Rank = 24;
/// The most bytes of a fuzzer's input that go into one forest.
const FOREST_BYTES: usize = 64;

/// Each non-root, with the rank + mark that it needs for its place among its siblings.
fn needs(blueprint: &Blueprint, ranks: &[Rank]) -> Vec<(Id, Rank)> {
    let of_children = |parent: Id| blueprint.beaten_by(parent).zip((0..ranks[parent as usize]).rev());
    blueprint.ids().flat_map(of_children).collect()
}

/// A node's rank is the number of its children.
pub(super) fn fill_ranks(blueprint: &Blueprint, ranks: &mut Vec<Rank>) {
    ranks.clear();
    ranks.push(-1);
    ranks.extend(blueprint.ids().map(|node| blueprint.beaten_by(node).count() as Rank));
}

fn ranks(blueprint: &Blueprint) -> Vec<Rank> {
    let mut ranks = Vec::new();
    fill_ranks(blueprint, &mut ranks);
    ranks
}

/// The forests of one Fibonacci heap. The methods are described at [`Forests`](super::Forests).
#[derive(Clone, Copy)]
pub struct FibonacciForests(pub Fibonacci);

impl FibonacciForests {
    pub(super) fn is_possible(&self, blueprint: &Blueprint) -> bool {
        let ranks = ranks(blueprint);
        let suffices = |(node, need): (Id, Rank)| {
            ranks[node as usize] + Rank::from(blueprint.has(node, Flag::Marked)) >= need
        };
        match self.0 {
            Fibonacci::Cascading => needs(blueprint, &ranks).into_iter().all(suffices),
            Fibonacci::NoCascade => blueprint.flags.is_empty(),
        }
    }

    pub(super) fn states_of(&self, shape: Blueprint) -> Vec<Blueprint> {
        if self.0 == Fibonacci::NoCascade {
            return vec![shape];
        }
        let ranks = ranks(&shape);
        let mut markings = vec![Vec::new()];
        let mut needs = needs(&shape, &ranks);
        needs.sort_unstable();
        for (node, need) in needs {
            let with_mark = markings.iter().map(|marked: &Vec<Id>| [marked, &[node][..]].concat());
            markings = match need - ranks[node as usize] {
                2.. => return Vec::new(),
                1 => with_mark.collect(),
                _ => markings.iter().cloned().chain(with_mark).collect(),
            };
        }
        markings
            .into_iter()
            .map(|marked| Blueprint { flags: Flag::Marked.on(marked), ..shape.clone() })
            .collect()
    }

    pub(super) fn random(&self, random: &mut Random) -> Blueprint {
        let bytes = Vec::from_iter((0..random.random_range(8..=FOREST_BYTES)).map(|_| random.random::<u8>()));
        self.test_case_from(&bytes).blueprint
    }

    /// Runs the bytes as instructions on a stack of trees, each of which is a list of children with no root yet.
    pub(super) fn test_case_from(&self, bytes: &[u8]) -> TestCase {
        let (&op, program) = bytes.split_first().unwrap_or((&0, &[]));
        let mut blueprint = Blueprint::default();
        let mut stack: Vec<(Id, Rank)> = Vec::new();
        let mut picked = NIL;
        for &byte in program.iter().take(FOREST_BYTES) {
            let (below, rank) = stack.pop().unwrap_or((NIL, 0));
            match byte % 8 {
                0..3 => stack.extend([(below, rank), (NIL, 0)]),
                _ => {
                    // The top tree becomes the latest child of the next one if it is large enough, and else of a new root.
                    let is_marked = byte & 8 != 0 && self.0 == Fibonacci::Cascading;
                    let fits = |&mut (_, siblings): &mut (Id, Rank)| rank + Rank::from(is_marked) >= siblings;
                    let (older, siblings) = stack.pop_if(fits).unwrap_or((NIL, 0));
                    let node = blueprint.node(below, older);
                    blueprint.flags.extend(is_marked.then_some((node, Flag::Marked)));
                    stack.push((node, siblings + 1));
                    if byte >= 0xe0 {
                        picked = node;
                    }
                }
            }
        }
        for (below, _) in stack.into_iter().rev() {
            blueprint.root(below);
        }
        TestCase { blueprint: blueprint.with_keys(), action: Action::from_byte(op, picked) }
    }
}

/// Streams the trace that builds a forest.
pub(super) fn build(blueprint: &Blueprint, sink: Sink<'_>) -> Result<()> {
    let lost_to = blueprint.lost_to();
    let mut growing_trees = GrowingTrees::new(blueprint, sink);
    // A node comes after its children and its older siblings, so this is an order in which the links can be made.
    for loser in blueprint.ids().filter(|&node| lost_to[node as usize] != NIL) {
        link(&mut growing_trees, lost_to[loser as usize], loser)?;
    }
    growing_trees.meld_roots()
}

/// Gives a root spare children until it has this rank. `spares` counts the spare items of the link that is being made.
fn pad(growing_trees: &mut GrowingTrees<'_>, node: Id, rank: Rank, spares: &mut u64) -> Result<()> {
    let missing = (1u64 << rank) - (1 << growing_trees.rank_so_far(node)?);
    let heap = growing_trees.heap_of(node);
    growing_trees.insert_spares(&heap, *spares..*spares + missing)?;
    *spares += missing;
    if missing > 0 { run_matches(&heap, 0, growing_trees.sink) } else { Ok(()) }
}

/// Makes `loser` the latest child of `winner`.
fn link(growing_trees: &mut GrowingTrees<'_>, winner: Id, loser: Id) -> Result<()> {
    let winner_rank = growing_trees.rank_so_far(winner)?;
    let rank = winner_rank.max(
        growing_trees.rank_so_far(loser)? + Rank::from(growing_trees.blueprint.has(loser, Flag::Marked)),
    );
    if rank > HIGHEST_LINK {
        bail!("a link at rank {rank} takes too many spare items");
    }
    let mut spares = 0;
    pad(growing_trees, winner, rank, &mut spares)?;
    pad(growing_trees, loser, rank, &mut spares)?;
    let heap = growing_trees.heap_of(winner);
    let other = growing_trees.heap_of(loser);
    (growing_trees.sink)(Op::Meld { heap: heap.clone(), other })?;
    run_matches(&heap, 0, growing_trees.sink)?;
    // A spare's parent has a lower number, so the spare children are cut whole. If the loser had one, that marks it.
    for index in 0..spares {
        (growing_trees.sink)(Op::DecreaseKey { item: spare_name(index), key: 0.into() })?;
    }
    // The spares now win every link, so the real tree gains no child while they are deleted.
    for _ in 0..spares {
        (growing_trees.sink)(Op::DeleteMin { heap: heap.clone() })?;
    }
    growing_trees.set_rank(winner, winner_rank + 1);
    Ok(())
}
