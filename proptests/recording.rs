//! A recorded trace gives the ledger of the heap that was recorded, whether or not keys are equal.

use proptest::collection::vec;
use proptest::prelude::*;
use rpcheck::internal::trials::{SuiteSubject, SuiteTrace};
use rpcheck::{Accountant, Analysis, Entry, HeapPool, Policy, Recorder};
use rpcheck::{Type1FreshFirst, Type1RedFirst, Type2, Type2Multipass, Type2OneTree};
use serde_json::{Value, json};

use crate::support::rpcheck;

/// A call to a pool: what kind, a number that picks a heap or an item, and a key.
type Call = (u8, usize, u32);

/// Calls with 1, 2, 5 or 30 different keys.
fn calls() -> impl Strategy<Value = Vec<Call>> {
    prop::sample::select(&[1u32, 2, 5, 30][..])
        .prop_flat_map(|keys| vec((0..20u8, 0..1000usize, 0..keys), 1..200))
}

/// The trace that a recorder writes of these calls, and the accountant's entry for each operation.
fn record(policy: impl Policy, analysis: &str, calls: &[Call], has_ties: bool) -> (String, Vec<Entry>) {
    let accountant = Accountant::new(Analysis::builtin(analysis).unwrap());
    let mut pool = HeapPool::with_observer(policy, (accountant, Recorder::new(Vec::new())));
    let mut heaps = vec![pool.make_heap()];
    let mut handles = Vec::new();
    let mut entries = Vec::from_iter(pool.observer().0.last());
    for (number, &(kind, pick, key)) in (0..).zip(calls) {
        let key = if has_ties { key } else { 1000 * key + number };
        let heap = heaps[pick % heaps.len()];
        handles.retain(|&handle| pool.get(handle).is_some());
        let item = handles.get(pick % handles.len().max(1)).copied();
        match (kind, item) {
            (0, _) => heaps.push(pool.make_heap()),
            (1 | 2, _) if heap != heaps[0] => {
                // Either of the two may be the heap that stays.
                let (kept, gone) = if kind == 1 { (heaps[0], heap) } else { (heap, heaps[0]) };
                pool.meld(kept, gone).unwrap();
                heaps.retain(|&heap| heap != gone);
            }
            (3..=6, _) => _ = pool.pop(heap).unwrap(),
            (7, Some(item)) => _ = pool.remove(item).unwrap(),
            (8..=10, Some(item)) => {
                let old = *pool.get(item).unwrap().0;
                pool.decrease_key(item, key.min(old)).unwrap();
            }
            _ => handles.push(pool.push(heap, key, ()).unwrap()),
        }
        entries.extend(pool.observer().0.last());
    }
    (String::from_utf8(pool.into_observer().1.finish().unwrap()).unwrap(), entries)
}

/// Records the calls under a policy, holds `ledger` to the accountant, and returns the trace.
fn replays_alike(
    policy: impl Policy,
    analysis: &str,
    calls: &[Call],
    has_ties: bool,
) -> Result<String, TestCaseError> {
    let (trace, entries) = record(policy, analysis, calls, has_ties);
    let ledger =
        rpcheck(&["ledger", "-", "--analysis", analysis, "--json"], &trace).map_err(TestCaseError::fail)?;
    prop_assert_eq!(ledger.lines().count(), entries.len());
    for (row, entry) in ledger.lines().zip(entries) {
        let row: Value = serde_json::from_str(row)?;
        let read = ["n", "cost", "potential", "amortized"].map(|field| row[field].as_f64());
        let live = [entry.n as f64, entry.cost, entry.potential_after, entry.amortized].map(Some);
        prop_assert_eq!((&row["op"], read), (&json!(entry.op), live), "{} of\n{}", row, trace);
    }
    Ok(trace)
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 200, ..crate::config(24) })]

    #[test]
    fn with_equal_keys_the_ledger_is_the_live_one(calls in calls()) {
        replays_alike(Type2, "type2", &calls, true)?;
        replays_alike(Type2Multipass, "type2-multipass", &calls, true)?;
        replays_alike(Type2OneTree, "type2-one-tree", &calls, true)?;
        replays_alike(Type1RedFirst, "type1-red-first", &calls, true)?;
        replays_alike(Type1FreshFirst, "type1-fresh-first", &calls, true)?;
    }

    #[test]
    fn without_equal_keys_the_ledger_is_the_live_one_and_each_line_is_an_operation(calls in calls()) {
        let trace = replays_alike(Type2, "type2", &calls, false)?;
        prop_assert_eq!(trace.lines().count(), calls.len() + 1);
    }

    #[test]
    fn every_heap_with_a_delete_follows_a_recorded_trace(calls in calls()) {
        let trace = SuiteTrace::parse(&record(Type2, "type2", &calls, true).0)?;
        for analysis in rpcheck::internal::analyses() {
            let seen = match SuiteSubject(analysis).replay(&trace, 2_000) {
                Err(error) if error.to_string().contains("has no de") => continue,
                seen => seen?,
            };
            for claim in SuiteSubject(analysis).claims().iter().filter(|claim| claim.should_hold) {
                prop_assert!(seen[claim.index].broken_at.is_none(), "{} of {}", claim.id, analysis.name());
            }
        }
    }
}
