//! The library's heaps against a sorted map, with stale handles and comparisons that panic.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use proptest::prelude::*;
use rpcheck::internal::Move;
use rpcheck::{Accountant, Analysis, HeapError, Policy, RpHeap, Type1FreshFirst, Type1RedFirst, Type2};

thread_local! {
    /// Comparisons until the next one panics; negative for never.
    static FUSE: Cell<i64> = const { Cell::new(-1) };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Touchy(i64);

impl Ord for Touchy {
    fn cmp(&self, other: &Self) -> Ordering {
        if FUSE.replace(FUSE.get() - 1) == 0 {
            resume_unwind(Box::new("a comparison panicked"));
        }
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Touchy {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn run(policy: impl Policy, analysis: &str, moves: &[Move], fuses: &[i64]) -> Result<(), TestCaseError> {
    let mut heap = RpHeap::with_observer(policy, Accountant::new(Analysis::builtin(analysis).unwrap()));
    // By value, which is the index of the handle: the key of each item that should be there.
    let (mut due, mut handles) = (BTreeMap::<usize, i64>::new(), Vec::new());
    for (&step, &fuse) in moves.iter().zip(fuses.iter().cycle()) {
        FUSE.set(fuse);
        let outcome = catch_unwind(AssertUnwindSafe(|| match step {
            Move::Insert { key, .. } => {
                handles.push(heap.push(Touchy(key.into()), handles.len()));
                due.insert(handles.len() - 1, key.into());
            }
            Move::Decrease { item, by } if !handles.is_empty() => {
                let index = item as usize % handles.len();
                let key = due.get(&index).map_or(0, |key| key + 3 - i64::from(by));
                let expected = match due.get(&index) {
                    None => Err(HeapError::StaleHandle),
                    Some(&old) if old < key => Err(HeapError::KeyIncrease),
                    Some(&old) => Ok(Touchy(old)),
                };
                assert_eq!(heap.decrease_key(handles[index], Touchy(key)), expected);
                expected.into_iter().for_each(|_| _ = due.insert(index, key));
            }
            Move::Delete { item } if !handles.is_empty() => {
                let index = item as usize % handles.len();
                let removed = heap.remove(handles[index]);
                assert_eq!(
                    removed,
                    due.remove(&index).map(|key| (Touchy(key), index)).ok_or(HeapError::StaleHandle)
                );
            }
            _ => {
                let (least, popped) = (due.values().min().copied(), heap.pop());
                assert_eq!(popped.map(|(key, _)| key.0), least);
                assert_eq!(popped.and_then(|(_, index)| due.remove(&index)), least);
            }
        }));
        FUSE.set(-1);
        prop_assert!(
            outcome.err().is_none_or(|panic| panic.downcast_ref() == Some(&"a comparison panicked"))
        );
        prop_assert_eq!(&BTreeMap::from_iter(heap.iter().map(|(_, key, &index)| (index, key.0))), &due);
        prop_assert_eq!(
            (heap.len(), heap.peek().map(|(key, _)| key.0)),
            (due.len(), due.values().min().copied())
        );
    }
    let mut sorted = Vec::from_iter(due.into_values());
    sorted.sort_unstable();
    prop_assert_eq!(Vec::from_iter(heap.drain_sorted().map(|(key, _)| key.0)), sorted);
    prop_assert_eq!((heap.observer().violations(), heap.observer().potential()), (&[][..], 0.0));
    Ok(())
}

proptest! {
    #![proptest_config(crate::config(128))]

    #[test]
    fn a_heap_keeps_its_items_and_its_order_whatever_goes_wrong(
        moves in crate::claims::moves(300),
        fuses in prop::collection::vec(prop_oneof![4 => Just(-1i64), 1 => 0..8i64], 1..40),
    ) {
        run(Type2, "type2", &moves, &fuses)?;
        run(Type1RedFirst, "type1-red-first", &moves, &fuses)?;
        run(Type1FreshFirst, "type1-fresh-first", &moves, &fuses)?;
    }
}
