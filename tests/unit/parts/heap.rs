//! The memory of the library's heaps.

use rpcheck::internal::heap::arena::{Arena, ArenaSlot};
use rpcheck::internal::heap::membership::Membership;
use rpcheck::internal::tables_of;
use rpcheck::{HeapError, HeapPool};

#[test]
fn a_node_with_a_u64_key_and_a_u32_value_takes_32_bytes() {
    assert_eq!(size_of::<ArenaSlot<u64, u32>>(), 32);
}

#[test]
fn a_slot_is_reused_until_its_stamps_run_out() {
    let mut arena = Arena::new();
    let id = arena.allocate(1, ());
    arena.release(id);
    arena[id].parent = u32::MAX - 1;
    assert_eq!(arena.allocate(2, ()), id);
    let last = arena.handle(id);
    let capacity = arena.capacity();
    arena.release(id);
    assert_eq!(arena.capacity(), capacity - 1);
    arena.restore(last, 2, ());
    assert_eq!((arena.resolve(last), arena.capacity()), (Ok(id), capacity));
    arena.release(id);
    assert_ne!(arena.allocate(3, ()), id);
    assert_eq!(arena.resolve(last), Err(HeapError::StaleHandle));
}

#[test]
fn endless_melds_of_short_lived_items_take_bounded_room() {
    let mut membership = Membership::default();
    let mut main = membership.create(0);
    for _ in 0..1000 {
        let item = membership.create(1);
        membership.acquire(item);
        main = membership.unite(main, item);
        assert_eq!(membership.heap_of(item), 0);
        membership.release(item);
    }
    assert_eq!(membership.room(), 2);
}

#[test]
fn a_million_short_lived_heaps_take_bounded_room() {
    let mut pool = HeapPool::new();
    for key in 0..500_000 {
        let (heap, other) = (pool.make_heap(), pool.make_heap());
        pool.push(heap, key, ()).unwrap();
        pool.push(other, key, ()).unwrap();
        if key % 2 == 0 {
            pool.meld(heap, other).unwrap();
        } else {
            pool.remove_heap(other).unwrap();
        }
        pool.remove_heap(heap).unwrap();
    }
    let room = Vec::from_iter(tables_of(&pool).into_iter().chain([pool.capacity()]));
    assert!(room.iter().all(|&entries| entries < 8), "{room:?}");
}
