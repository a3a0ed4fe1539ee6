//! `RpHeap` and `HeapPool` behind one trait, so that the driver is written, and compiled, once.

use std::sync::LazyLock;

use arbitrary::Arbitrary;
use rpcheck::{
    Accountant, Analysis, Handle, HeapError, HeapId, HeapPool, Iter, Observer, Policy, PushError, RpHeap,
    Type1FreshFirst, Type1RedFirst, Type2, Type2Multipass, Type2OneTree,
};

use super::items::Fragile;

/// What holds the items.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Container {
    /// An `RpHeap` with no observer.
    Heap,
    /// An `RpHeap` with an accountant.
    ObservedHeap,
    /// A `HeapPool` with an accountant.
    ObservedPool,
    /// A `HeapPool` with no observer.
    Pool,
}

/// The policy.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Rule {
    Type2,
    Type1RedFirst,
    Type1FreshFirst,
    Type2Multipass,
    Type2OneTree,
}

/// A heap of a pool, or `None` for an `RpHeap`, which is its own only heap.
pub type Heap = Option<HeapId>;
/// A key and a value.
pub type Item = (Fragile, Fragile);
/// What `retain` takes.
pub type Predicate<'a> = &'a mut dyn FnMut(&Fragile, &mut Fragile) -> bool;
/// What `drain_sorted` gives.
pub type Drain<'a> = Box<dyn ExactSizeIterator<Item = Item> + 'a>;

/// The calls of both containers. One that returns an outer `None` is not offered by this container.
pub trait Subject {
    fn heaps(&self) -> Vec<Heap>;
    fn len(&self, heap: Heap) -> Result<usize, HeapError>;
    fn iter(&self, heap: Heap) -> Result<Iter<'_, Fragile, Fragile>, HeapError>;
    fn peek(&self, heap: Heap) -> Result<Option<(&Fragile, &Fragile)>, HeapError>;
    fn get(&self, handle: Handle) -> Option<(&Fragile, &Fragile)>;
    fn push(&mut self, heap: Heap, item: Item) -> Result<Handle, PushError<Fragile, Fragile>>;
    fn pop(&mut self, heap: Heap) -> Result<Option<Item>, HeapError>;
    fn decrease_key(&mut self, handle: Handle, key: Fragile) -> Result<Fragile, HeapError>;
    fn remove(&mut self, handle: Handle) -> Result<Item, HeapError>;
    fn peek_handle(&self, heap: Heap) -> Result<Option<Handle>, HeapError>;
    fn value_mut(&mut self, handle: Handle) -> Option<&mut Fragile>;
    fn change_key(&mut self, handle: Handle, key: Fragile) -> Result<Fragile, HeapError>;
    fn retain(&mut self, heap: Heap, keep: Predicate<'_>) -> Result<(), HeapError>;
    fn drain_sorted(&mut self, heap: Heap) -> Result<Drain<'_>, HeapError>;
    fn extend(&mut self, heap: Heap, items: Vec<Item>) -> Result<(), HeapError>;
    fn clear(&mut self, heap: Heap) -> Result<(), HeapError>;
    fn reserve(&mut self, additional: usize);
    fn capacity(&self) -> usize;
    fn duplicate(&self) -> Box<dyn Subject>;
    fn accountant(&self) -> Option<&Accountant>;

    fn make_heap(&mut self) -> Option<Heap> {
        None
    }

    fn meld(&mut self, _heap: Heap, _other: Heap) -> Option<Result<(), HeapError>> {
        None
    }

    fn remove_heap(&mut self, _heap: Heap) -> Option<Result<(), HeapError>> {
        None
    }
}

/// A container with one empty heap.
pub fn make(container: Container, rule: Rule) -> Box<dyn Subject> {
    static ACCOUNTANTS: LazyLock<[Accountant; 5]> = LazyLock::new(|| {
        ["type2", "type1-red-first", "type1-fresh-first", "type2-multipass", "type2-one-tree"]
            .map(|name| Accountant::new(Analysis::builtin(name).expect("it is built in")))
    });
    let [type2, red_first, fresh_first, multipass, one_tree] = &*ACCOUNTANTS;
    match rule {
        Rule::Type2 => make_with(container, Type2, type2),
        Rule::Type1RedFirst => make_with(container, Type1RedFirst, red_first),
        Rule::Type1FreshFirst => make_with(container, Type1FreshFirst, fresh_first),
        Rule::Type2Multipass => make_with(container, Type2Multipass, multipass),
        Rule::Type2OneTree => make_with(container, Type2OneTree, one_tree),
    }
}

fn make_with(
    container: Container,
    policy: impl Policy + 'static,
    accountant: &Accountant,
) -> Box<dyn Subject> {
    match container {
        Container::Heap => Box::new(RpHeap::with_policy(policy)),
        Container::ObservedHeap => Box::new(RpHeap::with_observer(policy, accountant.clone())),
        Container::ObservedPool => with_one_heap(HeapPool::with_observer(policy, accountant.clone())),
        Container::Pool => with_one_heap(HeapPool::with_policy(policy)),
    }
}

fn with_one_heap(mut pool: impl Subject + 'static) -> Box<dyn Subject> {
    pool.make_heap();
    Box::new(pool)
}

/// What differs between a container with an accountant and one without.
trait MaybeAccountant: Observer<Fragile> + Clone + 'static {
    fn accountant(&self) -> Option<&Accountant>;
    fn clear<P: Policy>(heap: &mut RpHeap<Fragile, Fragile, P, Self>);
}

impl MaybeAccountant for () {
    fn accountant(&self) -> Option<&Accountant> {
        None
    }

    fn clear<P: Policy>(heap: &mut RpHeap<Fragile, Fragile, P>) {
        heap.clear();
    }
}

impl MaybeAccountant for Accountant {
    fn accountant(&self) -> Option<&Accountant> {
        Some(self)
    }

    fn clear<P: Policy>(heap: &mut RpHeap<Fragile, Fragile, P, Self>) {
        heap.clear();
    }
}

impl<P: Policy + 'static, O: MaybeAccountant> Subject for RpHeap<Fragile, Fragile, P, O> {
    fn heaps(&self) -> Vec<Heap> {
        vec![None]
    }

    fn len(&self, _: Heap) -> Result<usize, HeapError> {
        Ok(self.len())
    }

    fn iter(&self, _: Heap) -> Result<Iter<'_, Fragile, Fragile>, HeapError> {
        Ok(self.iter())
    }

    fn peek(&self, _: Heap) -> Result<Option<(&Fragile, &Fragile)>, HeapError> {
        Ok(self.peek())
    }

    fn get(&self, handle: Handle) -> Option<(&Fragile, &Fragile)> {
        self.get(handle)
    }

    fn push(&mut self, _: Heap, (key, value): Item) -> Result<Handle, PushError<Fragile, Fragile>> {
        Ok(self.push(key, value))
    }

    fn pop(&mut self, _: Heap) -> Result<Option<Item>, HeapError> {
        Ok(self.pop())
    }

    fn decrease_key(&mut self, handle: Handle, key: Fragile) -> Result<Fragile, HeapError> {
        self.decrease_key(handle, key)
    }

    fn remove(&mut self, handle: Handle) -> Result<Item, HeapError> {
        self.remove(handle)
    }

    fn duplicate(&self) -> Box<dyn Subject> {
        Box::new(self.clone())
    }

    fn accountant(&self) -> Option<&Accountant> {
        self.observer().accountant()
    }

    fn peek_handle(&self, _: Heap) -> Result<Option<Handle>, HeapError> {
        Ok(self.peek_handle())
    }

    fn value_mut(&mut self, handle: Handle) -> Option<&mut Fragile> {
        self.value_mut(handle)
    }

    fn change_key(&mut self, handle: Handle, key: Fragile) -> Result<Fragile, HeapError> {
        self.change_key(handle, key)
    }

    fn retain(&mut self, _: Heap, keep: Predicate<'_>) -> Result<(), HeapError> {
        self.retain(keep);
        Ok(())
    }

    fn drain_sorted(&mut self, _: Heap) -> Result<Drain<'_>, HeapError> {
        Ok(Box::new(self.drain_sorted()))
    }

    fn extend(&mut self, _: Heap, items: Vec<Item>) -> Result<(), HeapError> {
        Extend::extend(self, items);
        Ok(())
    }

    fn clear(&mut self, _: Heap) -> Result<(), HeapError> {
        O::clear(self);
        Ok(())
    }

    fn reserve(&mut self, additional: usize) {
        self.reserve(additional);
    }

    fn capacity(&self) -> usize {
        self.capacity()
    }
}

fn id(heap: Heap) -> HeapId {
    heap.expect("the heaps of a pool have ids")
}

impl<P: Policy + 'static, O: MaybeAccountant> Subject for HeapPool<Fragile, Fragile, P, O> {
    fn heaps(&self) -> Vec<Heap> {
        self.heaps().map(Some).collect()
    }

    fn len(&self, heap: Heap) -> Result<usize, HeapError> {
        self.len(id(heap))
    }

    fn iter(&self, heap: Heap) -> Result<Iter<'_, Fragile, Fragile>, HeapError> {
        self.iter(id(heap))
    }

    fn peek(&self, heap: Heap) -> Result<Option<(&Fragile, &Fragile)>, HeapError> {
        self.peek(id(heap))
    }

    fn get(&self, handle: Handle) -> Option<(&Fragile, &Fragile)> {
        self.get(handle)
    }

    fn push(&mut self, heap: Heap, (key, value): Item) -> Result<Handle, PushError<Fragile, Fragile>> {
        self.push(id(heap), key, value)
    }

    fn pop(&mut self, heap: Heap) -> Result<Option<Item>, HeapError> {
        self.pop(id(heap))
    }

    fn decrease_key(&mut self, handle: Handle, key: Fragile) -> Result<Fragile, HeapError> {
        self.decrease_key(handle, key)
    }

    fn remove(&mut self, handle: Handle) -> Result<Item, HeapError> {
        self.remove(handle)
    }

    fn duplicate(&self) -> Box<dyn Subject> {
        Box::new(self.clone())
    }

    fn accountant(&self) -> Option<&Accountant> {
        self.observer().accountant()
    }

    fn peek_handle(&self, heap: Heap) -> Result<Option<Handle>, HeapError> {
        self.peek_handle(id(heap))
    }

    fn value_mut(&mut self, handle: Handle) -> Option<&mut Fragile> {
        self.value_mut(handle)
    }

    fn change_key(&mut self, handle: Handle, key: Fragile) -> Result<Fragile, HeapError> {
        self.change_key(handle, key)
    }

    fn retain(&mut self, heap: Heap, keep: Predicate<'_>) -> Result<(), HeapError> {
        self.retain(id(heap), keep)
    }

    fn drain_sorted(&mut self, heap: Heap) -> Result<Drain<'_>, HeapError> {
        Ok(Box::new(self.drain_sorted(id(heap))?))
    }

    fn extend(&mut self, heap: Heap, items: Vec<Item>) -> Result<(), HeapError> {
        self.extend(id(heap), items)
    }

    fn clear(&mut self, heap: Heap) -> Result<(), HeapError> {
        self.clear(id(heap))
    }

    fn reserve(&mut self, additional: usize) {
        self.reserve(additional);
    }

    fn capacity(&self) -> usize {
        self.capacity()
    }

    fn remove_heap(&mut self, heap: Heap) -> Option<Result<(), HeapError>> {
        Some(self.remove_heap(id(heap)))
    }

    fn make_heap(&mut self) -> Option<Heap> {
        Some(Some(self.make_heap()))
    }

    fn meld(&mut self, heap: Heap, other: Heap) -> Option<Result<(), HeapError>> {
        Some(self.meld(id(heap), id(other)))
    }
}
