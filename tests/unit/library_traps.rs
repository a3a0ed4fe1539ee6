//! The traps that public heaps fall into, tried on ours.

use std::cell::Cell;
use std::rc::Rc;

use rpcheck::{HeapError, HeapPool, RpHeap, Type1RedFirst};

#[test]
fn a_stale_handle_does_not_reach_the_item_that_took_its_slot() {
    let mut heap = RpHeap::new();
    let old = heap.push(1, "old");
    heap.pop();
    let new = heap.push(5, "new");
    assert_eq!(heap.decrease_key(old, 0), Err(HeapError::StaleHandle));
    assert_eq!((heap.get(old), heap.get(new)), (None, Some((&5, &"new"))));
    *heap.value_mut(new).unwrap() = "changed";
    assert_eq!(format!("{heap:?}"), r#"[(5, "changed")]"#);
    heap.clear();
    heap.push(6, "newer");
    assert_eq!((heap.remove(new), heap.len()), (Err(HeapError::StaleHandle), 1));
}

#[test]
fn a_handle_of_another_heap_or_of_a_clone_is_refused() {
    let (mut a, mut b) = (RpHeap::new(), RpHeap::new());
    let handle = a.push(1, ());
    b.push(2, ());
    assert_eq!(b.decrease_key(handle, 0), Err(HeapError::ForeignHandle));
    let mut copy = a.clone();
    assert_eq!(copy.remove(handle), Err(HeapError::ForeignHandle));
    let own = copy.iter().next().unwrap().0;
    assert_eq!((copy.remove(own), a.len()), (Ok((1, ())), 1));
}

#[test]
fn melds_keep_handles_and_refuse_what_makes_no_sense() {
    let mut pool = HeapPool::new();
    let (empty, full, last) = (pool.make_heap(), pool.make_heap(), pool.make_heap());
    let handles: Vec<_> = (1..=9).map(|key| pool.push(full, key, key).unwrap()).collect();
    assert_eq!(pool.pop(full), Ok(Some((1, 1))));
    assert_eq!(pool.meld(full, full), Err(HeapError::SelfMeld));
    pool.meld(empty, full).unwrap();
    pool.meld(empty, last).unwrap();
    let reused = pool.make_heap();
    assert_eq!((pool.pop(last), pool.len(reused)), (Err(HeapError::NoSuchHeap), Ok(0)));
    let refused = pool.push(full, 0, 77).unwrap_err();
    assert_eq!((refused.key, refused.value), (0, 77));
    assert_eq!(pool.decrease_key(handles[8], 0), Ok(9));
    assert_eq!((pool.peek(empty), pool.len(empty)), (Ok(Some((&0, &9))), Ok(8)));
    let mut other = HeapPool::<i32, i32>::new();
    other.make_heap();
    assert_eq!(other.len(empty), Err(HeapError::NoSuchHeap));
}

thread_local! {
    static COMPARISONS: Cell<u64> = const { Cell::new(0) };
}

/// A key that counts its comparisons.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Counted(i64);

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn a_tree_as_deep_as_the_heap_is_cloned_printed_and_dropped() {
    let mut heap = RpHeap::with_policy(Type1RedFirst);
    let witness = Rc::new(());
    let push = |heap: &mut RpHeap<_, _, _>, key: i64| heap.push(Counted(key), Rc::clone(&witness));
    push(&mut heap, 1);
    push(&mut heap, 2);
    // Each round matches a new root above the last one, after thinning its tree back to rank 1.
    for round in 1..100_000 {
        push(&mut heap, -round);
        let spare = push(&mut heap, 9);
        for _ in 0..2 {
            push(&mut heap, i64::MIN);
            heap.pop();
        }
        heap.remove(spare).unwrap();
    }
    let copy = heap.clone();
    assert_eq!(format!("{copy:?}").matches("()").count(), 100_001);
    drop(heap);

    // A delete-min that leaves two roots compares them. So as long as none compares anything, each root
    // has just one node on the path below it, and the items come off a single chain of ordered children.
    COMPARISONS.set(0);
    let mut draining = copy.into_iter().map(|(Counted(key), _)| key);
    let mut keys = Vec::from_iter(draining.by_ref().take(99_990));
    assert_eq!(COMPARISONS.get(), 0, "the tree is less than 99,990 deep");
    keys.extend(draining);
    assert!(keys.len() == 100_001 && keys.is_sorted());
    assert_eq!(Rc::strong_count(&witness), 1);
}

#[test]
fn an_order_that_contradicts_itself_loses_no_item() {
    /// Compares as NaN does under a careless `Ord`: always less.
    #[derive(PartialEq, Eq)]
    struct Nan;
    impl Ord for Nan {
        fn cmp(&self, _: &Self) -> std::cmp::Ordering {
            std::cmp::Ordering::Less
        }
    }
    impl PartialOrd for Nan {
        fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
            Some(self.cmp(other))
        }
    }
    let heap: RpHeap<_, _> = (0..500).map(|value| (Nan, value)).collect();
    let mut values: Vec<_> = heap.into_iter().map(|(_, value)| value).collect();
    values.sort_unstable();
    assert!(values.into_iter().eq(0..500));
}

#[cfg(feature = "accountant")]
mod instrumented {
    use rpcheck::{Accountant, Analysis, Color, PhaseKind, Recorder, RpHeap, Status, Type1FreshFirst, Type2};

    #[test]
    fn tags_follow_a_cut_and_freshness_lasts_only_inside_a_delete_min() {
        let accountant = Accountant::new(Analysis::builtin("type1-fresh-first").unwrap()).recording_phases();
        let mut heap = RpHeap::with_observer(Type1FreshFirst, accountant);
        let handles: Vec<_> = (1..=4).map(|key| heap.push(key, ())).collect();
        for _ in 0..2 {
            heap.push(0, ());
            heap.pop();
        }
        let colors = |heap: &RpHeap<_, _, _, _>| {
            Vec::from_iter(handles.iter().filter_map(|&h| heap.tags(h)).map(|t| t.color))
        };
        assert_eq!(colors(&heap), [Color::Yellow, Color::Green, Color::Green, Color::Green]);

        let mut cut = heap.clone();
        let four = cut.iter().find(|(_, key, ())| **key == 4).unwrap().0;
        cut.remove(four).unwrap();
        let tags = Vec::from_iter(cut.iter().map(|(h, &key, ())| (key, cut.tags(h).unwrap())));
        assert!(
            tags.iter()
                .any(|(key, tags)| *key == 1 && tags.color == Color::Red && tags.status == Status::Good)
        );

        heap.pop();
        let fresh =
            |phase: &rpcheck::Phase| (phase.kind, phase.tagged.iter().filter(|(_, tags)| tags.fresh).count());
        let phases = Vec::from_iter(heap.observer().phases().iter().map(fresh));
        assert_eq!(phases, [(PhaseKind::Disassembly, 1), (PhaseKind::End, 0)]);
        assert!(heap.iter().all(|(handle, ..)| !heap.tags(handle).unwrap().fresh));
    }

    #[test]
    fn a_recorded_pool_with_tied_keys_gives_a_legal_trace() {
        let observers = (Recorder::new(Vec::new()), Accountant::new(Analysis::builtin("type2").unwrap()));
        let mut pool = rpcheck::HeapPool::with_observer(Type2, observers);
        let (a, b) = (pool.make_heap(), pool.make_heap());
        (0..6).for_each(|item| _ = pool.push([a, b][item % 2], 7, item).unwrap());
        pool.meld(a, b).unwrap();
        let popped = Vec::from_iter(std::iter::from_fn(|| pool.pop(a).unwrap()).map(|(_, item)| item));
        let trace = String::from_utf8(pool.into_observer().0.finish().unwrap()).unwrap();
        // Replays the trace's rule for ties: `delete-min` takes the earliest that is left, or what `tie` has named.
        let mut left = Vec::from_iter(0..6);
        let mut named = None;
        let mut take = |line: &str| {
            if let Some(name) = line.strip_prefix("tie ") {
                named = Some(name.parse::<usize>().unwrap() - 1);
            }
            let place = left.iter().position(|&item| Some(item) == named).unwrap_or(0);
            (line == "delete-min h1" && !left.is_empty()).then(|| left.remove(place))
        };
        assert_eq!(Vec::from_iter(trace.lines().filter_map(&mut take)), popped);
        assert!(trace.contains("meld h1 h2\n") && !popped.is_sorted(), "{trace}");

        let mut words = RpHeap::with_observer(Type2, Recorder::new(Vec::new()));
        words.push("seven", ());
        assert!(words.into_observer().finish().unwrap_err().to_string().contains("not a number"));
    }

    #[test]
    #[should_panic(expected = "insert.amortized fails at operation 1")]
    fn a_violation_can_be_a_panic() {
        let wrong =
            Analysis::from_toml("include = ['type2']\nclaim = [{ id = 'insert.amortized', at_most = 2 }]");
        RpHeap::with_observer(Type2, Accountant::new(wrong.unwrap()).panicking()).push(1, ());
    }
}

#[test]
fn the_one_tree_heap_sorts_with_the_fewest_comparisons() {
    use rand::{RngExt, SeedableRng};

    fn comparisons(policy: impl rpcheck::Policy) -> u64 {
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        let mut heap = RpHeap::with_policy(policy);
        heap.extend((0..20_000).map(|_| (Counted(random.random::<u32>().into()), ())));
        assert!(heap.into_iter().map(|(key, ())| key.0).is_sorted());
        COMPARISONS.take()
    }
    let counts = [
        comparisons(rpcheck::Type2OneTree),
        comparisons(rpcheck::Type2Multipass),
        comparisons(rpcheck::Type2),
    ];
    println!("{counts:?}");
    assert!(counts[0] < counts[1] && counts[1] < counts[2], "{counts:?}");
}
