//! What users of other heaps expect of ours, and what observers see of it.

use rpcheck::{HeapPool, RpHeap};

#[test]
fn reserve_counts_the_room_that_clear_left() {
    let mut heap = RpHeap::from(vec![(0, ()); 1000]);
    let capacity = heap.capacity();
    heap.clear();
    heap.reserve(1000);
    heap.extend((0..1000).map(|key| (key, ())));
    assert_eq!(heap.capacity(), capacity);
}

#[test]
fn clear_needs_no_order_of_keys() {
    struct Unordered;
    let mut heap = RpHeap::<Unordered>::new();
    RpHeap::clear(&mut heap);
    assert!(heap.is_empty());
}

#[test]
fn iterators_print_the_items_that_are_left() {
    let mut heap = RpHeap::from([(1, 'a'), (2, 'b')]);
    let mut iter = heap.iter();
    iter.next();
    assert_eq!(format!("{iter:?}"), "Iter([(2, 'b')])");
    let mut drain = heap.drain_sorted();
    drain.next();
    assert_eq!(format!("{drain:?}"), "DrainSorted([(2, 'b')])");
    assert_eq!(format!("{:?}", heap.into_iter()), "IntoIter([(2, 'b')])");

    let mut pool = HeapPool::new();
    let heap = pool.make_heap();
    pool.push(heap, 3, 'c').unwrap();
    assert_eq!(format!("{:?}", pool.drain_sorted(heap).unwrap()), "PoolDrainSorted([(3, 'c')])");
}

#[cfg(feature = "accountant")]
mod observed {
    use std::cmp::Reverse;

    use rpcheck::{Accountant, Analysis, HeapPool, Recorder, RpHeap, Type2};

    fn accountant() -> Accountant {
        Accountant::new(Analysis::builtin("type2").unwrap()).panicking()
    }

    fn lines<F>(recorder: Recorder<Vec<u8>, F>) -> String {
        String::from_utf8(recorder.finish().unwrap()).unwrap().trim_end().replace('\n', "; ")
    }

    #[test]
    fn a_max_heap_is_seen_as_the_papers_operations() {
        let recorder = Recorder::with_keys(Vec::new(), |key: &Reverse<i32>| -key.0);
        let mut heap = RpHeap::with_observer(Type2, (accountant(), recorder));
        let [first, ..] = [9, 5, 3].map(|key| heap.push(Reverse(key), key));
        heap.change_key(first, Reverse(1)).unwrap();
        heap.change_key(first, Reverse(2)).unwrap();
        assert!(heap.tags(first).is_some());
        heap.retain(|_, value| *value != 3);
        heap.clear();
        assert_eq!(heap.tags(first), None);
        let (accountant, recorder) = heap.into_observer();
        assert_eq!(accountant.potential(), 0.0);
        assert_eq!(
            lines(recorder),
            "insert 1 -9; insert 2 -5; insert 3 -3; delete 1; insert 1 -1; decrease-key 1 -2; delete 3; \
             delete-min; delete-min"
        );
    }

    #[test]
    fn a_removed_heap_leaves_the_trace_and_the_books() {
        let mut pool = HeapPool::with_observer(Type2, (Recorder::new(Vec::new()), accountant()));
        let heap = pool.make_heap();
        let handle = pool.push(heap, 4, ()).unwrap();
        pool.change_key(handle, 6).unwrap();
        assert!(pool.tags(handle).is_some());
        pool.remove_heap(heap).unwrap();
        let (recorder, accountant) = pool.into_observer();
        assert_eq!(accountant.potential(), 0.0);
        assert_eq!(
            lines(recorder),
            "make-heap h1; insert 1 4 h1; delete 1; insert 1 6 h1; delete-min h1; meld main h1"
        );
    }
}
