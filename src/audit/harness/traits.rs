//! What a heap of your own implements.

#[cfg(doc)]
use super::Options;

/// One node of a snapshot, in the half-ordered representation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// The item.
    pub item: usize,
    /// Its key.
    pub key: i64,
    /// Its rank. A root may leave it out.
    pub rank: Option<i32>,
    /// The item in its ordered child.
    pub ord: Option<usize>,
    /// The item in its unordered child. A root has none, whatever list it is in.
    pub unord: Option<usize>,
}

/// A heap that shows its nodes, for [`check`](super::check). [`Queue`] does all that this does, and more.
///
/// `default` makes an empty one. Items are numbered from 0, and no number comes twice.
pub trait Subject: Default {
    /// Inserts an item.
    fn insert(&mut self, item: usize, key: i64);

    /// Deletes an item of least key, and returns it.
    fn delete_min(&mut self) -> Option<usize>;

    /// Gives an item a key that is no larger than its present one.
    fn decrease_key(&mut self, item: usize, key: i64);

    /// Every node, in any order.
    fn nodes(&self) -> Vec<Node>;

    /// Whether an item's node is marked. Only a Fibonacci heap needs to say.
    fn is_marked(&self, _item: usize) -> bool {
        false
    }

    /// Deletes an item.
    fn delete(&mut self, item: usize) {
        self.decrease_key(item, i64::MIN);
        self.delete_min();
    }

    /// Takes in the items of another heap. A heap without meld hands `other` back, as this default
    /// does, and is then tested as a single heap.
    fn meld(&mut self, other: Self) -> Option<Self> {
        Some(other)
    }
}

/// Any priority queue, to be graded by [`Options::grade`] or run in a [`Suite`](super::Suite).
///
/// `default` makes an empty one. Items are numbered from 0,
/// and no number comes twice. Keys may be any that fit 32 signed bits.
///
/// ```
/// use std::collections::{BTreeSet, HashMap};
///
/// #[derive(Default)]
/// struct Sorted {
///     order: BTreeSet<(i64, usize)>,
///     keys: HashMap<usize, i64>,
/// }
///
/// impl rpcheck::harness::Queue for Sorted {
///     fn insert(&mut self, item: usize, key: i64) {
///         self.order.insert((key, item));
///         self.keys.insert(item, key);
///     }
///     fn find_min(&mut self) -> Option<usize> {
///         self.order.first().map(|&(_, item)| item)
///     }
///     fn delete_min(&mut self) -> Option<usize> {
///         self.order.pop_first().map(|(_, item)| item)
///     }
///     fn decrease_key(&mut self, item: usize, key: i64) {
///         self.order.remove(&(self.keys[&item], item));
///         self.insert(item, key);
///     }
/// }
///
/// assert_eq!(rpcheck::harness::Options::default().size(200).grade::<Sorted>([1])?, 200);
/// # Ok::<(), rpcheck::harness::Failure>(())
/// ```
pub trait Queue: Default {
    /// Inserts an item.
    fn insert(&mut self, item: usize, key: i64);

    /// An item of least key.
    fn find_min(&mut self) -> Option<usize>;

    /// Deletes an item of least key, and returns it.
    fn delete_min(&mut self) -> Option<usize>;

    /// Gives an item a key that is no larger than its present one.
    fn decrease_key(&mut self, item: usize, key: i64);

    /// Deletes an item.
    fn delete(&mut self, item: usize) {
        self.decrease_key(item, i64::MIN);
        self.delete_min();
    }

    /// Takes in the items of another queue. A queue without meld hands `other` back, as this default does.
    fn meld(&mut self, other: Self) -> Option<Self> {
        Some(other)
    }

    /// Its key comparisons so far, if it counts them. They show a cost at smaller sizes than time does.
    fn comparisons(&self) -> Option<u64> {
        None
    }

    /// What it has spent since this was last called, in a unit of your choice. It is called after every operation.
    /// An analysis with `heap = "own"` bounds this or, if it is `None`, the rise in [`comparisons`](Self::comparisons).
    fn take_cost(&mut self) -> Option<f64> {
        None
    }

    /// Its potential, under an analysis with `heap = "own"`. This may take time linear in its size. Without it, only
    /// the total cost of a run is held to the total of the bounds.
    fn potential(&self) -> Option<f64> {
        None
    }

    /// Every node, in any order, if it is to be held to an analysis of one of the paper's heaps.
    fn nodes(&self) -> Option<Vec<Node>> {
        None
    }

    /// The parent of an item's node. A Fibonacci heap or a binomial queue may give this, and leave `ord` and `unord`
    /// empty in all its nodes.
    fn parent(&self, _item: usize) -> Option<usize> {
        None
    }

    /// Whether an item's node is marked. Only a Fibonacci heap that shows its nodes needs to say.
    fn is_marked(&self, _item: usize) -> bool {
        false
    }
}
