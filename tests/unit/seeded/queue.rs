//! Either heap as a queue that makes the slip of the seeded fault whenever its trigger fires.

use std::cell::RefCell;

use rpcheck::harness::Queue;

use super::fault::{Fault, Operation, Slip, Trigger};
use super::heaps::{NodeId, Store, Structure};

/// What the heaps of one thread share. The audit makes them with `default`, which takes no argument.
#[derive(Default)]
pub struct World {
    pub fault: Option<Fault>,
    /// How often the fault's trigger has fired.
    pub firings: u64,
    store: Store,
    /// By item, its uses so far, and whether it has a double.
    items: Vec<(u32, bool)>,
}

thread_local! {
    pub static WORLD: RefCell<World> = RefCell::default();
}

/// An item has one node, and room beside it for a double.
fn node_of(item: usize) -> NodeId {
    2 * item + 2
}

fn item_in(node: NodeId) -> usize {
    node / 2 - 1
}

#[derive(Default)]
pub struct Seeded<S> {
    heap: S,
    /// The number of items that it should have.
    size: usize,
    /// The key in the last insert or key decrease, which a stale key is.
    last_key: i64,
    was_melded: bool,
    is_fresh_from_meld: bool,
}

impl<S: Structure> Seeded<S> {
    /// The slip that an operation on a node is to make, if any.
    fn slip_in(&mut self, world: &mut World, operation: Operation, node: Option<NodeId>) -> Option<Slip> {
        let fault = world.fault.as_ref()?;
        let is_faulty = operation == fault.operation;
        let uses = node.filter(|_| is_faulty || operation == Operation::DecreaseKey).map(|node| {
            world.items[item_in(node)].0 += 1;
            world.items[item_in(node)].0
        });
        let key = |node: NodeId| world.store.nodes[node].key;
        let fires = is_faulty
            && match fault.trigger {
                Trigger::Always => true,
                Trigger::AtSize(size) => self.size == size,
                Trigger::OnUse(number) => uses == Some(number),
                Trigger::OnMinimum => node.zip(self.heap.least()).is_some_and(|(a, b)| key(a) <= key(b)),
                Trigger::RightAfterMeld => std::mem::take(&mut self.is_fresh_from_meld),
                Trigger::EverAfterMeld => self.was_melded,
            };
        world.firings += u64::from(fires);
        fires.then_some(fault.slip)
    }

    /// Runs an operation on a node, with its slip if one is due.
    fn run(&mut self, operation: Operation, node: Option<NodeId>, work: impl FnOnce(&mut S, &mut Store)) {
        WORLD.with_borrow_mut(|world| {
            let slip = self.slip_in(world, operation, node);
            world.store.slip = slip;
            work(&mut self.heap, &mut world.store);
            world.store.slip = None;
            // After a deletion the harm is done to an item that is still there.
            let is_deletion = matches!(operation, Operation::Delete | Operation::DeleteMin);
            let victim = if is_deletion { self.heap.second(&world.store) } else { node };
            match (slip, victim, node) {
                (Some(Slip::ItemLost), Some(victim), _) => self.heap.remove(&mut world.store, victim),
                (Some(Slip::StaleKey), Some(victim), _) => world.store.nodes[victim].key = self.last_key,
                (Some(Slip::ItemDoubled), _, Some(node)) => self.add_double(world, node),
                (Some(Slip::LinearWork), ..) => self.scan(&mut world.store),
                _ => {}
            }
        });
    }

    fn add_double(&mut self, world: &mut World, node: NodeId) {
        if !std::mem::replace(&mut world.items[item_in(node)].1, true) {
            world.store.nodes[node + 1].key = world.store.nodes[node].key;
            self.heap.add(&mut world.store, node + 1);
        }
    }

    /// Compares as many keys as a search for one item does on average.
    fn scan(&self, store: &mut Store) {
        for item in 0..self.size / 2 {
            std::hint::black_box(store.is_less(node_of(item), 0));
        }
    }

    fn remove(&mut self, operation: Operation, node: Option<NodeId>) {
        self.run(operation, node, |heap, store| node.into_iter().for_each(|node| heap.remove(store, node)));
        self.size = self.size.saturating_sub(1);
    }
}

impl<S: Structure> Queue for Seeded<S> {
    fn insert(&mut self, item: usize, key: i64) {
        let node = node_of(item);
        WORLD.with_borrow_mut(|world| {
            // Items are numbered from 0 in each trace, so this also forgets those of the trace before.
            world.items.resize(item + 1, Default::default());
            world.items[item] = Default::default();
            world.store.nodes.truncate(node);
            world.store.nodes.resize(node + 2, Default::default());
            world.store.nodes[node].key = key;
        });
        self.run(Operation::Insert, Some(node), |heap, store| heap.add(store, node));
        self.size += 1;
        self.last_key = key;
    }

    fn find_min(&mut self) -> Option<usize> {
        let least = self.heap.least();
        self.run(Operation::FindMin, least, |_, _| {});
        least.map(item_in)
    }

    fn delete_min(&mut self) -> Option<usize> {
        let least = self.heap.least();
        self.remove(Operation::DeleteMin, least);
        least.map(item_in)
    }

    fn decrease_key(&mut self, item: usize, key: i64) {
        let node = node_of(item);
        self.run(Operation::DecreaseKey, Some(node), |heap, store| {
            store.nodes[node].key = key;
            heap.raise(store, node);
        });
        self.last_key = key;
    }

    fn delete(&mut self, item: usize) {
        self.remove(Operation::Delete, Some(node_of(item)));
    }

    fn meld(&mut self, other: Self) -> Option<Self> {
        self.run(Operation::Meld, other.heap.least(), |heap, store| heap.absorb(store, other.heap));
        self.size += other.size;
        (self.was_melded, self.is_fresh_from_meld) = (true, true);
        None
    }

    fn comparisons(&self) -> Option<u64> {
        WORLD.with_borrow(|world| {
            let counts = world.fault.as_ref().is_none_or(|fault| fault.counts_comparisons);
            counts.then_some(world.store.comparisons)
        })
    }
}
