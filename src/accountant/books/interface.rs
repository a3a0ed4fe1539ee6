//! What the accountant asks of a heap's books.

use crate::accountant::account::Account;
use crate::accountant::node_tags::NodeTags;
use crate::accountant::potential::Potential;
use crate::heap::arena::{Arena, Id};
use crate::heap::event::Event;

/// One heap's half of the accountant. It keeps the tags of all nodes, adds their changes to the potential,
/// counts what has a price, and measures the steps of its proofs.
///
/// It may read links and ranks, never keys, and only at nodes that the operation touches.
pub trait Books: Clone {
    /// Takes one event of the heap. It does not hear of single comparisons and visits.
    fn listen<K, V>(&mut self, event: Event, arena: &Arena<K, V>, account: &mut Account);

    /// Tags a node of a forest that was planted whole, after its children.
    fn adopt<K, V>(&mut self, node: Id, arena: &Arena<K, V>, account: &mut Account);

    /// Takes over the tags of other books of the same heap, as if it had adopted their forest.
    fn copy_tags(&mut self, other: &Self);

    /// The tags of a live node.
    fn tags(&self, node: Id, function: &Potential) -> NodeTags;
}
