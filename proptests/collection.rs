//! `RpHeap` and `HeapPool` against a model, with melds, stale and foreign handles, and comparisons
//! and drops that panic.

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
        2 => Just(Call::Clear),
        1 => Just(Call::Clone),
        12 => prop_oneof![Just(0), 0..12u8].prop_map(|after| Call::PanicInComparison { after }),
        6 => prop_oneof![Just(0), 0..12u8].prop_map(|after| Call::PanicInDrop { after }),
    ];
    prop::collection::vec(call, 0..200)
}

/// Runs random calls on a container under each policy. The runs must meet the cases that every
/// container has, and its `own_cases`.
fn check(container: Container, own_cases: &[Case]) {
    let met = RefCell::new(BTreeSet::new());
    let mut runner = TestRunner::new(Config { source_file: Some(file!()), ..crate::config(64) });
    let outcome = runner.run(&calls(), |calls| {
        for rule in [Rule::Type2, Rule::Type1RedFirst, Rule::Type1FreshFirst] {
            let cases = library::run(container, rule, &calls);
            met.borrow_mut().extend(cases);
        }
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
    let common = [Case::PanicInDeletion, Case::StaleHandle, Case::ForeignHandle, Case::KeyIncrease];
    for case in common.iter().chain(own_cases) {
        assert!(met.borrow().contains(case), "no run met {case:?}; are there too few cases?");
    }
}

#[test]
fn a_heap_keeps_its_items_and_its_order_whatever_goes_wrong() {
    check(Container::Heap, &[Case::PanicInClear]);
}

#[test]
fn an_accountant_keeps_its_books_whatever_goes_wrong() {
    check(Container::ObservedHeap, &[]);
}

#[test]
fn a_pool_keeps_its_items_through_melds_whatever_goes_wrong() {
    let cases = [Case::MeldOfTwoHeapsWithItems, Case::PanicInMeld, Case::NoSuchHeap, Case::SelfMeld];
    check(Container::ObservedPool, &cases);
}

#[test]
fn a_drop_that_panics_in_clear_leaves_an_empty_heap() {
    let heap = Pick(0);
    let fill = Call::PushMany { heap, count: 5, step: 1 };
    let calls = [fill, Call::Pop { heap }, Call::PanicInDrop { after: 2 }, Call::Clear, fill];
    assert!(library::run(Container::Heap, Rule::Type2, &calls).contains(&Case::PanicInClear));
}
