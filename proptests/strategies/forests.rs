//! Arbitrary legal forests.
//!
//! A rank-pairing heap can have any shape, but a tree drawn node by node has a low rank and nothing dear
//! in it. The dear cases repeat something along a path. So a tree here is a *spine*, built from the bottom
//! up out of short random patterns that repeat, with a subtree beside each of its nodes. That subtree's
//! rank is relative to the spine's, so one pattern climbs rank after rank and another makes a deep chain.
//!
//! Every recipe gives a legal forest, so proptest can drop or simplify any part of one.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use rpcheck::internal::trials::{Blueprint, SuiteSubject};

/// A node's number in a [`Blueprint`].
pub type Id = u32;
type Rank = i32;

/// The missing node.
pub const NIL: Id = 0;
/// No subtree is asked for above this rank.
const HIGHEST_RANK: Rank = 13;

/// One of a node's two children.
#[derive(Clone, Copy, Debug)]
enum Side {
    Unordered,
    Ordered,
}

/// How a node's rank comes from its children's.
#[derive(Clone, Copy, Debug)]
enum Split {
    /// It is a 1,1-node.
    Even,
    /// The children's ranks differ by `gap`, or by as much as they can. Most red and bad nodes are such.
    Uneven { lower: Side, gap: Rank },
}

/// The nodes of a subtree below its top.
#[derive(Clone, Copy, Debug)]
enum Filling {
    /// As few as the rank rule allows, which makes the rank high for the number of items.
    Thinnest,
    Perfect,
    /// Any splits, chosen by this seed.
    Mixed(u64),
}

/// A subtree of any given rank.
#[derive(Clone, Copy, Debug)]
struct Subtree {
    top: Split,
    filling: Filling,
}

/// A node of a spine.
#[derive(Clone, Copy, Debug)]
struct Step {
    /// The side on which the spine goes on down.
    spine: Side,
    /// The rank of the subtree on the other side, less the rank of the spine below.
    offset: Rank,
    beside: Subtree,
}

/// A stretch of a spine.
#[derive(Clone, Debug)]
struct Stretch {
    pattern: Vec<Step>,
    repeats: usize,
}

/// A half tree: a root above a spine above a subtree.
#[derive(Clone, Debug)]
struct Tree {
    bottom_rank: Rank,
    bottom: Subtree,
    spine: Vec<Stretch>,
}

/// The recipe for a forest.
#[derive(Clone, Debug)]
pub struct Forest {
    /// The half tree with the least root.
    first: Tree,
    /// Half trees that stand at every rank below the first's, to meet those of its disassembly.
    at_each_rank: Vec<Subtree>,
    /// Further half trees, each with its number of copies.
    others: Vec<(Tree, usize)>,
    /// Decides who wins each match.
    key_seed: u64,
}

/// Limits on a forest. Whatever a recipe asks for beyond them is left out.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// About the most items.
    pub items: usize,
    /// About the most lines that its spines add to the trace that builds it.
    pub lines: usize,
}

fn side() -> impl Strategy<Value = Side> {
    prop_oneof![Just(Side::Unordered), Just(Side::Ordered)]
}

fn subtree() -> impl Strategy<Value = Subtree> {
    let gap = prop_oneof![2 => Just(1), 1 => 2..4, 2 => Just(Rank::MAX)];
    let uneven = (side(), gap).prop_map(|(lower, gap)| Split::Uneven { lower, gap });
    let filling = prop_oneof![
        3 => Just(Filling::Thinnest),
        1 => Just(Filling::Perfect),
        2 => any::<u64>().no_shrink().prop_map(Filling::Mixed),
    ];
    (prop_oneof![2 => Just(Split::Even), 3 => uneven], filling)
        .prop_map(|(top, filling)| Subtree { top, filling })
}

fn stretch() -> impl Strategy<Value = Stretch> {
    let offset = prop_oneof![4 => Just(0), 3 => Just(-1), 3 => -3..=2, 1 => Just(-HIGHEST_RANK)];
    let pattern = vec((side(), offset, subtree()), 1..=3);
    // A disassembly follows unordered children alone, so many stretches keep to that side.
    let only_side =
        prop::option::weighted(0.5, prop_oneof![3 => Just(Side::Unordered), 1 => Just(Side::Ordered)]);
    let repeats = prop_oneof![4 => 1..3usize, 3 => 1..16usize, 1 => 1..2000usize];
    (pattern, only_side, repeats).prop_map(|(steps, only_side, repeats)| {
        let step = |(spine, offset, beside)| Step { spine: only_side.unwrap_or(spine), offset, beside };
        Stretch { pattern: steps.into_iter().map(step).collect(), repeats }
    })
}

fn tree() -> impl Strategy<Value = Tree> {
    let bottom_rank = prop_oneof![5 => -1..4, 1 => -1..HIGHEST_RANK];
    (bottom_rank, subtree(), vec(stretch(), 0..=3)).prop_map(|(bottom_rank, bottom, spine)| Tree {
        bottom_rank,
        bottom,
        spine,
    })
}

/// A half tree whose whole path, which a delete-min takes apart, has the same few nodes at every rank: one
/// that raises the rank, and others that need not.
fn ladder() -> impl Strategy<Value = Tree> {
    let rise = prop_oneof![3 => Just(0), 1 => 1..=2];
    let others = vec(prop_oneof![5 => Just(-1), 1 => -3..=0], 0..=2);
    let subtrees = prop_oneof![2 => vec(subtree(), 1), 1 => vec(subtree(), 2..=3)];
    (rise, others, subtrees, 1..=HIGHEST_RANK as usize).prop_map(|(rise, others, subtrees, repeats)| {
        let steps = [rise].into_iter().chain(others).zip(subtrees.iter().cycle());
        let pattern =
            steps.map(|(offset, &beside)| Step { spine: Side::Unordered, offset, beside }).collect();
        Tree { bottom_rank: -1, bottom: subtrees[0], spine: vec![Stretch { pattern, repeats }] }
    })
}

/// A deep half tree of low rank, in which one cut can lower every rank on the way up.
fn chain() -> impl Strategy<Value = Tree> {
    let step = (side(), -4..0, subtree()).prop_map(|(spine, offset, beside)| Step { spine, offset, beside });
    (0..4, subtree(), vec(step, 1..=2), 1..2000usize).prop_map(|(bottom_rank, bottom, pattern, repeats)| {
        Tree { bottom_rank, bottom, spine: vec![Stretch { pattern, repeats }] }
    })
}

/// Forests that are deep, wide or of high rank, and rich in red and bad nodes.
pub fn forests() -> impl Strategy<Value = Forest> {
    let copies = prop_oneof![3 => 1..3usize, 1 => 1..200usize];
    let others = prop_oneof![2 => Just(Vec::new()), 1 => vec((tree(), copies), 1..3)];
    let at_each_rank = prop_oneof![Just(Vec::new()), vec(subtree(), 1..=3)];
    (prop_oneof![7 => tree(), 7 => ladder(), 1 => chain()], at_each_rank, others, any::<u64>().no_shrink())
        .prop_map(|(first, at_each_rank, others, key_seed)| Forest { first, at_each_rank, others, key_seed })
}

/// A forest as built.
pub struct Built {
    pub blueprint: Blueprint,
    /// The first tree's spine, from the top of its bottom subtree up.
    spine: Vec<Id>,
}

impl Built {
    /// Nodes to cut: the lowest of the spine, whose cuts cascade furthest, and for each index one node of
    /// the spine, its children and one node anywhere.
    pub fn targets(&self, picks: &[Index]) -> Vec<Id> {
        let mut targets = Vec::from_iter(self.spine.iter().copied().take(2));
        for pick in picks {
            let on_spine = *pick.get(&self.spine);
            targets.push(on_spine);
            targets.extend(self.blueprint.children[on_spine as usize]);
            targets.push(1 + pick.index(self.blueprint.len()) as Id);
        }
        targets.retain(|&id| id != NIL);
        targets.sort_unstable();
        targets.dedup();
        targets
    }
}

impl Forest {
    /// Builds it under the rank rule of the subject's heap.
    pub fn build(&self, subject: SuiteSubject<'_>, limits: Limits) -> Built {
        let mut builder = Builder {
            subject,
            limits,
            blueprint: Blueprint::default(),
            ranks: vec![-1],
            lines: 0,
            choices: 0,
        };
        let spine = builder.tree(&self.first);
        let top = spine.last().copied().unwrap_or(NIL);
        for rank in -1..builder.ranks[top as usize] {
            for &recipe in &self.at_each_rank {
                if let Some(child) = builder.subtree(recipe, rank) {
                    builder.root(child);
                }
            }
        }
        for (tree, copies) in &self.others {
            for _ in 0..*copies {
                if builder.blueprint.len() < limits.items {
                    builder.tree(tree);
                }
            }
        }
        Built { blueprint: with_random_keys(builder.blueprint, self.key_seed), spine }
    }
}

/// A number below `limit` that depends on `seed` and `place` alone.
fn choose(seed: u64, place: usize, limit: u64) -> u64 {
    // Two rounds of multiplying and folding spread neighbouring places far apart.
    let spread = |x: u64| (x ^ (x >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread(spread(seed.wrapping_add(place as u64))) >> 32) % limit
}

/// Gives the nodes distinct keys in half order, the first root's least.
fn with_random_keys(mut blueprint: Blueprint, seed: u64) -> Blueprint {
    // A node lies a random way above the node that it lost to. Parents have the higher numbers.
    let mut floor = vec![0; blueprint.children.len()];
    let mut level = floor.clone();
    for id in (1..=blueprint.len()).rev() {
        let [ord, unord] = blueprint.children[id];
        let is_first_root = id == blueprint.roots[0] as usize;
        level[id] = if is_first_root { 0 } else { floor[id] + 1 + choose(seed, id, 100) };
        floor[ord as usize] = level[id];
        floor[unord as usize] = floor[id];
    }
    let mut order = Vec::from_iter(1..=blueprint.len());
    order.sort_by_key(|&id| level[id]);
    for (key, id) in (1..).zip(order) {
        blueprint.keys[id] = key;
    }
    blueprint
}

struct Builder<'a> {
    subject: SuiteSubject<'a>,
    limits: Limits,
    blueprint: Blueprint,
    /// By node, its rank.
    ranks: Vec<Rank>,
    /// The lines that a trace spends on padding, to match half trees of unequal ranks.
    lines: usize,
    /// The random splits so far.
    choices: usize,
}

impl Builder<'_> {
    /// The side and the gap of the lowest child with which a node still outranks its other child, if there is one.
    fn widest_gap(&self) -> Option<(Side, Rank)> {
        const HIGHER: Rank = 5;
        let mut candidates =
            [2, 1].into_iter().flat_map(|gap| [(Side::Ordered, gap), (Side::Unordered, gap)]);
        candidates.find(|&(lower, gap)| match lower {
            Side::Ordered => self.subject.rank(HIGHER - gap, HIGHER) > HIGHER,
            Side::Unordered => self.subject.rank(HIGHER, HIGHER - gap) > HIGHER,
        })
    }

    fn node(&mut self, ord: Id, unord: Id) -> Id {
        let [ord_rank, unord_rank] = [ord, unord].map(|child| self.ranks[child as usize]);
        // Each spare item is inserted and deleted.
        self.lines += 2 * (1usize << (ord_rank + 1)).abs_diff(1 << (unord_rank + 1));
        self.ranks.push(self.subject.rank(ord_rank, unord_rank));
        self.blueprint.node(ord, unord)
    }

    fn root(&mut self, child: Id) {
        self.ranks.push(self.ranks[child as usize] + 1);
        self.blueprint.root(child);
    }

    /// Adds a half tree and returns its spine, which starts with `NIL` if its bottom is missing.
    fn tree(&mut self, tree: &Tree) -> Vec<Id> {
        let mut ranks_to_try = (0..=tree.bottom_rank).rev();
        let mut top = ranks_to_try.find_map(|rank| self.subtree(tree.bottom, rank)).unwrap_or(NIL);
        let mut spine = vec![top];
        for stretch in &tree.spine {
            for step in stretch.pattern.iter().cycle().take(stretch.pattern.len() * stretch.repeats) {
                let rank = self.ranks[top as usize] + step.offset;
                let Some(beside) = self.subtree(step.beside, rank) else { break };
                top = match step.spine {
                    Side::Unordered => self.node(beside, top),
                    Side::Ordered => self.node(top, beside),
                };
                spine.push(top);
            }
        }
        self.root(top);
        spine
    }

    /// Adds a subtree, unless that would go beyond the limits.
    fn subtree(&mut self, recipe: Subtree, rank: Rank) -> Option<Id> {
        let growth: f64 = match (recipe.filling, self.widest_gap()) {
            (Filling::Thinnest, Some((_, 1))) => 1.7,
            (Filling::Thinnest, Some(_)) => 1.55,
            _ => 2.0,
        };
        let items = self.blueprint.len() + growth.powi(rank + 1) as usize;
        let fits = rank <= HIGHEST_RANK && items < self.limits.items && self.lines < self.limits.lines;
        fits.then(|| self.fill(recipe.top, recipe.filling, rank))
    }

    /// Recurses on the rank, which is small, and not on the depth of a tree.
    fn fill(&mut self, split: Split, filling: Filling, rank: Rank) -> Id {
        if rank < 0 {
            return NIL;
        }
        let [ord, unord] = self.child_ranks(split, rank).map(|rank| {
            let split = self.split_inside(filling);
            self.fill(split, filling, rank)
        });
        self.node(ord, unord)
    }

    fn split_inside(&mut self, filling: Filling) -> Split {
        let is_full = self.blueprint.len() > self.limits.items || self.lines > self.limits.lines;
        match filling {
            Filling::Thinnest => {
                self.widest_gap().map_or(Split::Even, |(lower, gap)| Split::Uneven { lower, gap })
            }
            Filling::Mixed(seed) if !is_full => {
                self.choices += 1;
                match choose(seed, self.choices, 20) as Rank {
                    draw @ 0..3 => Split::Uneven { lower: Side::Ordered, gap: draw + 1 },
                    draw @ 3..6 => Split::Uneven { lower: Side::Unordered, gap: draw - 2 },
                    _ => Split::Even,
                }
            }
            _ => Split::Even,
        }
    }

    /// The ranks of the ordered and the unordered child that give a node this rank.
    fn child_ranks(&self, split: Split, rank: Rank) -> [Rank; 2] {
        let Split::Uneven { lower, gap } = split else { return [rank - 1; 2] };
        let with_higher = |higher: Rank| {
            let low = higher.saturating_sub(gap).max(-1);
            match lower {
                Side::Ordered => [low, higher],
                Side::Unordered => [higher, low],
            }
        };
        let mut candidates = [rank - 1, rank].map(with_higher).into_iter();
        candidates
            .find(|&[ord, unord]| ord != unord && self.subject.rank(ord, unord) == rank)
            .unwrap_or([rank - 1; 2])
    }
}
