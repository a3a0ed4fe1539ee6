//! `RpHeap` and `HeapPool` against a model, with melds, stale and foreign handles, and comparisons,
//! drops and predicates that panic.

#[path = "library/mod.rs"]
mod library;

use std::cell::RefCell;
use std::collections::BTreeSet;

use library::{Call, Case, Container, Pick, Rule};
use proptest::prelude::*;
use proptest::test_runner::{Config, TestRunner};

fn calls() -> impl Strategy<Value = Vec<Call>> {
    let pick = || any::<u8>().prop_map(Pick);
    let call = prop_oneof![
        16 => (pick(), -20..20i8).prop_map(|(heap, key)| Call::Push { heap, key }),
        4 => (pick(), 0..16u8, -3..4i8).prop_map(|(heap, count, step)| Call::PushMany { heap, count, step }),
        16 => pick().prop_map(|heap| Call::Pop { heap }),
        16 => (pick(), -3..30i8).prop_map(|(item, by)| Call::DecreaseKey { item, by }),
        8 => pick().prop_map(|item| Call::Remove { item }),
        5 => Just(Call::MakeHeap),
        7 => (pick(), pick()).prop_map(|(heap, other)| Call::Meld { heap, other }),
        12 => (pick(), -10..30i8).prop_map(|(item, by)| Call::ChangeKey { item, by }),
        4 => (pick(), any::<u8>()).prop_map(|(heap, mask)| Call::Retain { heap, mask }),
        2 => (pick(), 0..6u8).prop_map(|(heap, count)| Call::Drain { heap, count }),
        4 => (pick(), 0..16u8).prop_map(|(heap, count)| Call::Extend { heap, count }),
        3 => pick().prop_map(|heap| Call::RemoveHeap { heap }),
        2 => (0..40u8).prop_map(|additional| Call::Reserve { additional }),
        1 => pick().prop_map(|heap| Call::Convert { heap }),
        3 => (0..6u8).prop_map(|after| Call::PanicInPredicate { after }),
        2 => Just(Call::Clear),
        1 => Just(Call::Clone),
        12 => prop_oneof![Just(0), 0..12u8].prop_map(|after| Call::PanicInComparison { after }),
        6 => prop_oneof![Just(0), 0..12u8].prop_map(|after| Call::PanicInDrop { after }),
    ];
    // Chance alone seldom plants a panic right before a meld of two heaps that both have items.
    let panicking_meld = (pick(), pick()).prop_map(|(heap, other)| {
        let [one, another] = [heap, other].map(|heap| Call::Push { heap, key: 0 });
        vec![Call::MakeHeap, one, another, Call::PanicInComparison { after: 0 }, Call::Meld { heap, other }]
    });
    let step = prop_oneof![100 => call.prop_map(|call| vec![call]), 1 => panicking_meld];
    prop::collection::vec(step, 0..200).prop_map(|steps| steps.concat())
}

/// Runs random calls on a container under each policy. The runs must meet the cases that every
/// container has, and its `own_cases`.
fn check(container: Container, own_cases: &[Case]) {
    let met = RefCell::new(BTreeSet::new());
    let mut runner = TestRunner::new(Config { source_file: Some(file!()), ..crate::config(64) });
    let outcome = runner.run(&calls(), |calls| {
        for rule in [
            Rule::Type2,
            Rule::Type1RedFirst,
            Rule::Type1FreshFirst,
            Rule::Type2Multipass,
            Rule::Type2OneTree,
        ] {
            let cases = library::run(container, rule, &calls);
            met.borrow_mut().extend(cases);
        }
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
    let refusals = [Case::StaleHandle, Case::ForeignHandle, Case::KeyIncrease];
    let panics = [Case::PanicInDeletion, Case::PanicInClear, Case::PanicInRaise, Case::PanicInRetain];
    let others = [Case::RaiseOfLeastKey, Case::ReserveOfFreedRoom];
    for case in refusals.iter().chain(&panics).chain(&others).chain(own_cases) {
        assert!(met.borrow().contains(case), "no run met {case:?}; are there too few cases?");
    }
}

#[test]
fn a_heap_keeps_its_items_and_its_order_whatever_goes_wrong() {
    check(Container::Heap, &[]);
}

#[test]
fn an_accountant_keeps_its_books_whatever_goes_wrong() {
    check(Container::ObservedHeap, &[]);
}

#[test]
fn a_pool_keeps_its_items_through_melds_whatever_goes_wrong() {
    let cases = [
        Case::MeldOfTwoHeapsWithItems,
        Case::PanicInMeld,
        Case::PanicInRemoveHeap,
        Case::NoSuchHeap,
        Case::SelfMeld,
    ];
    check(Container::ObservedPool, &cases);
    check(Container::Pool, &cases);
}

#[test]
fn a_drop_that_panics_in_clear_leaves_an_empty_heap() {
    let heap = Pick(0);
    let fill = Call::PushMany { heap, count: 5, step: 1 };
    let calls = [fill, Call::Pop { heap }, Call::PanicInDrop { after: 2 }, Call::Clear, fill];
    assert!(library::run(Container::Heap, Rule::Type2, &calls).contains(&Case::PanicInClear));
}

#[test]
fn a_raise_keeps_the_item_whichever_comparison_panics() {
    let heap = Pick(0);
    let fill = Call::PushMany { heap, count: 7, step: 1 };
    for container in [Container::Heap, Container::ObservedPool] {
        for item in (0..6).map(Pick) {
            let panics = |after| {
                let raise = Call::ChangeKey { item, by: 20 };
                let calls = [fill, Call::Pop { heap }, Call::PanicInComparison { after }, raise];
                library::run(container, Rule::Type2, &calls).contains(&Case::PanicInRaise)
            };
            // The choice of direction, the delete and the insert each compare.
            assert!((0..20).filter(|&after| panics(after)).count() >= 3 && !panics(20));
        }
    }
}
