//! The four representations of a tournament (Section 2), and the conversions between them.

use crate::check::auditor::snapshot::Snapshot;

/// A way to store or draw a tournament.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Representation {
    /// Items at the leaves, and at each match its winner
    Full,
    /// The full tree, with each item kept only in its highest node
    HalfEmpty,
    /// One node per item, with an ordered and an unordered child
    #[default]
    HalfOrdered,
    /// One node per item, above those that it beat, the latest first
    HeapOrdered,
}

/// A node of a tree in some representation.
#[derive(Clone, Debug, PartialEq)]
pub struct Position {
    /// The item's index in its forest; `None` in an empty node.
    pub item: Option<usize>,
    /// Its rank.
    pub rank: i64,
    /// Its children, by their indices among the places; `None` where one is missing.
    pub children: Vec<Option<usize>>,
}

/// A tree numbered level by level from its root, so that equal trees are equal values.
///
/// The children of a match are the winner's side and then the loser's. Those of a half-ordered node are its
/// ordered and its unordered child, either of which can be missing.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree(pub Vec<Position>);

impl Tree {
    /// Grows a tree from a seed. `grow` gives a seed's item, its rank and its children's seeds.
    fn unfold<S: Copy>(root: S, grow: impl Fn(S) -> (Option<usize>, i64, Vec<Option<S>>)) -> Self {
        let (mut seeds, mut places) = (vec![root], Vec::new());
        while let Some(&seed) = seeds.get(places.len()) {
            let (item, rank, children) = grow(seed);
            let mut sow = |seed| {
                seeds.push(seed);
                seeds.len() - 1
            };
            places.push(Position {
                item,
                rank,
                children: children.into_iter().map(|child| child.map(&mut sow)).collect(),
            });
        }
        Self(places)
    }

    fn child(&self, node: usize, index: usize) -> Option<usize> {
        self.0[node].children.get(index).copied().flatten()
    }

    /// The half tree at a root of a forest, in a representation.
    pub fn of(forest: &Snapshot, root: usize, representation: Representation) -> Self {
        let tree =
            Self::unfold(root, |x| (Some(x), forest.rank(Some(x)), vec![forest.ord[x], forest.unord[x]]));
        match representation {
            Representation::Full => tree.half_ordered_to_half_empty().half_empty_to_full(),
            Representation::HalfEmpty => tree.half_ordered_to_half_empty(),
            Representation::HalfOrdered => tree,
            Representation::HeapOrdered => tree.half_ordered_to_heap_ordered(),
        }
    }

    /// Each non-root stands for the match that it lost, whose rank is one more than its own.
    fn half_ordered_to_half_empty(&self) -> Self {
        Self::unfold((self.0[0].item, self.child(0, 0)), |(item, loser)| match loser {
            None => (item, 0, Vec::new()),
            Some(x) => (
                item,
                self.0[x].rank + 1,
                vec![Some((None, self.child(x, 1))), Some((self.0[x].item, self.child(x, 0)))],
            ),
        })
    }

    fn half_empty_to_half_ordered(&self) -> Self {
        let played = |node: Option<usize>| node.filter(|&x| self.child(x, 0).is_some()).map(Some);
        // A seed is a match, or `None` for the root.
        Self::unfold(None, |seed: Option<usize>| match seed {
            None => (self.0[0].item, self.0[0].rank, vec![played(Some(0)), None]),
            Some(x) => {
                let (empty, full) = (self.child(x, 0), self.child(x, 1));
                (
                    full.and_then(|full| self.0[full].item),
                    self.0[x].rank - 1,
                    vec![played(full), played(empty)],
                )
            }
        })
    }

    /// Copies the tree, with each node's item chosen from its own and its parent's old and new ones.
    fn relabel(&self, choose: impl Fn(Option<usize>, [Option<usize>; 2]) -> Option<usize>) -> Self {
        Self::unfold((0, [None; 2]), |(x, above)| {
            let place: &Position = &self.0[x];
            let item = choose(place.item, above);
            (
                item,
                place.rank,
                place.children.iter().map(|child| child.map(|child| (child, [place.item, item]))).collect(),
            )
        })
    }

    fn half_empty_to_full(&self) -> Self {
        self.relabel(|own, [_, above]| own.or(above))
    }

    fn full_to_half_empty(&self) -> Self {
        self.relabel(|own, [above, _]| own.filter(|_| own != above))
    }

    fn half_ordered_to_heap_ordered(&self) -> Self {
        Self::unfold(0, |x| {
            let beaten = std::iter::successors(self.child(x, 0), |&y| self.child(y, 1));
            (self.0[x].item, self.0[x].rank, beaten.map(Some).collect())
        })
    }

    fn heap_ordered_to_half_ordered(&self) -> Self {
        let nth = |parent: usize, index: usize| {
            self.child(parent, index).map(|child| (child, Some((parent, index))))
        };
        Self::unfold((0, None), |(x, among): (usize, Option<(usize, usize)>)| {
            (
                self.0[x].item,
                self.0[x].rank,
                vec![nth(x, 0), among.and_then(|(parent, index)| nth(parent, index + 1))],
            )
        })
    }
}

/// Whether a half tree comes back from every representation with its ranks, and its full one is a
/// tournament: the lesser key wins each match, and a fair win adds 1 to the winner's rank.
pub fn round_trips(forest: &Snapshot, root: usize) -> bool {
    let (tree, full) =
        (Tree::of(forest, root, Representation::HalfOrdered), Tree::of(forest, root, Representation::Full));
    let is_match = |place: &Position| match place.children[..] {
        [Some(a), Some(b)] => {
            let (winner, loser) = (&full.0[a], &full.0[b]);
            let ranks = if winner.rank == loser.rank {
                winner.rank + 1..=winner.rank + 1
            } else {
                winner.rank..=winner.rank.max(loser.rank)
            };
            let key = |place: &Position| place.item.map(|item| forest.nodes[item].key);
            place.item == winner.item && key(winner) <= key(loser) && ranks.contains(&place.rank)
        }
        _ => place.rank == 0,
    };
    full.0.iter().all(is_match)
        && full.full_to_half_empty().half_empty_to_half_ordered() == tree
        && tree.half_ordered_to_heap_ordered().heap_ordered_to_half_ordered() == tree
}
