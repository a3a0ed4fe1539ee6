//! What an accountant tells its user: the numbers of an operation, tags, phases and violations.

use std::cell::Cell;
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::support::{self, builtin};
use rpcheck::{Accountant, Color, HeapPool, PhaseKind, RpHeap, Status, Type1FreshFirst, Type2};

fn claims_broken(accountant: &Accountant) -> Vec<&str> {
    accountant.violations().iter().map(|violation| violation.claim.as_str()).collect()
}

#[test]
fn an_entry_has_the_numbers_of_the_last_operation() {
    assert_eq!(Accountant::new(builtin("type2")).last(), None);
    // r, worth 2, goes. Two of the three roots that are left meet, which frees 1.
    let (accountant, _) =
        support::run_script(Accountant::new(builtin("type1-red-first")), "r a b c", "delete-min");
    let entry = accountant.last().unwrap();
    assert_eq!((entry.operation, entry.op, entry.n), (1, "delete-min", 4));
    assert_eq!([entry.cost, entry.potential_before, entry.potential_after], [1.5, 8.0, 5.0]);
    assert_eq!((entry.amortized, entry.bound), (-1.5, Some(11.0 / 2.0 * 2.0 + 1.0)));
    assert!(format!("{accountant:?}").contains("potential: 5.0"));
}

#[test]
fn a_violation_gives_both_sides_and_only_unexpected_ones_are_reported() {
    let stingy = support::read_once(
        "include = ['type2']
        omit = ['total.cost']
        claim = [
            { id = 'insert.amortized', at_most = '7/3' },
            { id = 'insert.potential', at_most = 1, expected = 'refuted' },
        ]",
    );
    let (accountant, _) = support::run_script(Accountant::new(stingy.clone()), "a", "insert; insert");
    assert_eq!(claims_broken(&accountant), ["insert.amortized"]);
    assert_eq!(
        accountant.violations()[0].to_string(),
        "insert.amortized fails at operation 1 (insert, n = 1): it comes to 3 where the claim has 2.333; \
         cost 1, potential 2 -> 4, amortized 3, bound 2.333"
    );
    let panicking = AssertUnwindSafe(Accountant::new(stingy).panicking());
    assert!(catch_unwind(|| support::run_script(panicking.clone(), "a", "insert")).is_err());
}

#[test]
fn the_total_cost_is_held_to_the_total_of_the_bounds() {
    // Each insert costs 1, so after two a bound of 2/3 is behind by 2/3, which is rounded up to whole halves.
    let with_bound = |bound: &str| {
        let analysis =
            format!("include = ['type2']\nclaim = [{{ id = 'insert.amortized', at_most = '{bound}' }}]");
        let analysis = support::read_once(&analysis);
        let claim = support::claims_about(&analysis, "total.cost")[0].0;
        let (accountant, _) = support::run_script(Accountant::new(analysis), "", "insert; insert");
        support::tally(&accountant, claim).worst.map(|mark| mark.value)
    };
    assert_eq!(with_bound("2/3"), Some(1.0));
    assert_eq!(with_bound("1/2"), Some(1.0));
    assert_eq!(with_bound("1"), Some(0.0));
}

#[test]
fn rounding_a_bound_down_does_not_break_a_total_that_is_met_exactly() {
    // Both bounds are 1 at an insert. The large terms of the second make its estimate rougher.
    for bound in ["{ cost = 1 }", "{ cost = 1001, constant = -1000 }"] {
        let exact = support::read_once(&format!(
            "heap = 'type2'
            class = [{{ name = 'node', weight = 0 }}]
            claim = [{{ id = 'insert.amortized', at_most = {bound} }}, {{ id = 'total.cost', at_most = 0 }}]"
        ));
        let (accountant, _) = support::run_script(Accountant::new(exact), "", "insert; insert; insert");
        assert_eq!(accountant.violations(), []);
        assert_eq!(support::tally(&accountant, 0).checked, 3);
    }
}

#[test]
fn after_an_operation_with_no_bound_the_bounds_have_no_total() {
    let partial = support::read_once(
        "heap = 'type2'
        class = [{ name = 'node', weight = 0 }]
        claim = [{ id = 'insert.amortized', at_most = { cost = 2 } }, { id = 'total.cost', at_most = 0 }]",
    );
    let (accountant, _) = support::run_script(Accountant::new(partial), "", "insert; delete-min; insert");
    let total = support::claims_about(accountant.analysis(), "total.cost")[0].0;
    assert_eq!(support::tally(&accountant, total).checked, 1);
}

#[test]
fn an_accountant_that_moves_to_another_heap_starts_its_total_again() {
    let mut first = RpHeap::with_observer(Type2, Accountant::new(builtin("type2")).recording_phases());
    first.extend([1, 2, 3].map(|key| (key, ())));
    let mut second = RpHeap::with_observer(Type2, first.observer().clone());
    second.push(1, ());
    // An insert costs 1, which is 2 below its bound. The first heap's three inserts leave no credit.
    let total = support::claims_about(second.observer().analysis(), "total.cost")[0].0;
    let check = support::checks_in_phases(second.observer()).into_iter().find(|check| check.claim == total);
    assert_eq!((check.unwrap().mark.value, second.observer().potential()), (-2.0, 2.0));
}

#[test]
fn tags_and_phases_follow_an_operation() {
    let mut heap = RpHeap::with_observer(Type2, Accountant::new(builtin("type2")).recording_phases());
    let handles = [1, 2, 3].map(|key| heap.push(key, ()));
    let phases = |accountant: &Accountant| {
        let summary = |phase: &rpcheck::Phase| (phase.kind, phase.potential, phase.tagged.len());
        Vec::from_iter(accountant.phases().iter().map(summary))
    };
    heap.pop();
    assert_eq!(
        phases(heap.observer()),
        [(PhaseKind::Disassembly, 4.0, 0), (PhaseKind::Match, 3.0, 2), (PhaseKind::End, 3.0, 0)]
    );
    let root = heap.tags(handles[1]).unwrap();
    assert_eq!((root.color, root.status, root.rank, root.potential), (Color::Yellow, Status::Good, 1, 3.0));
    assert_eq!(heap.tags(handles[0]), None);
    heap.decrease_key(handles[2], 0).unwrap();
    assert_eq!(
        phases(heap.observer()),
        [(PhaseKind::Cut, 5.0, 2), (PhaseKind::Step, 4.0, 1), (PhaseKind::End, 4.0, 0)]
    );

    let mut pool = HeapPool::with_observer(Type2, Accountant::new(builtin("type2")));
    let heap = pool.make_heap();
    let handle = pool.push(heap, 1, ()).unwrap();
    assert_eq!(pool.tags(handle).map(|tags| tags.potential), Some(2.0));
}

/// A key whose comparisons panic while the shared flag is set.
#[derive(PartialEq, Eq)]
struct Touchy<'a>(u32, &'a Cell<bool>);

impl Ord for Touchy<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        assert!(!self.1.get(), "the comparison fails");
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Touchy<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn the_books_go_on_after_a_comparison_panics() {
    let fails = Cell::new(false);
    let mut heap = RpHeap::with_observer(Type2, Accountant::new(builtin("type2")).recording_phases());
    heap.extend([1, 2, 3, 4, 5].map(|key| (Touchy(key, &fails), ())));
    heap.pop();
    fails.set(true);
    assert!(catch_unwind(AssertUnwindSafe(|| heap.pop().is_some())).is_err());
    fails.set(false);
    // Of two half trees of rank 1, one was taken apart, and no match was played.
    assert_eq!((heap.observer().potential(), heap.observer().last()), (3.0 + 2.0 + 2.0, None));
    // Six inserts are each 2 below their bound, the first delete-min is 3/2 log_phi 5 - 2 = 3.02 below, and the
    // unit that the lost one added is granted.
    heap.push(Touchy(6, &fails), ());
    let total = support::claims_about(heap.observer().analysis(), "total.cost")[0].0;
    let check = support::checks_in_phases(heap.observer()).into_iter().find(|check| check.claim == total);
    assert_eq!(check.unwrap().mark.value, -12.0 - 3.0 - 1.0);
    while heap.pop().is_some() {}
    assert_eq!((heap.observer().potential(), claims_broken(heap.observer())), (0.0, Vec::new()));
}

#[test]
fn no_root_stays_fresh_after_a_comparison_panics() {
    let fails = Cell::new(false);
    let mut heap = RpHeap::with_observer(Type1FreshFirst, Accountant::new(builtin("type1-fresh-first")));
    // Two passes leave two perfect half trees of rank 2.
    heap.extend((1..=9).map(|key| (Touchy(key, &fails), ())));
    heap.pop();
    heap.push(Touchy(0, &fails), ());
    heap.pop();
    fails.set(true);
    assert!(catch_unwind(AssertUnwindSafe(|| heap.pop().is_some())).is_err());
    // One is whole. The other is in parts of ranks 1, 0 and 0, of which the first would be worth 5 if it were fresh.
    assert_eq!(heap.observer().potential(), 5.0 + 3.0 + 2.0 + 2.0);
}

/// The accountant and the auditor share no code, so each holds the other to the definitions.
#[test]
fn accountant_and_auditor_agree_on_correct_heaps() {
    let analyses = [
        "type2",
        "type1-red-first",
        "type1-fresh-first",
        "type2-delayed",
        "tournament-rise",
        "binomial-eager",
        "bounded-differences",
    ];
    for name in analyses {
        let accountant = support::run_workload(Accountant::new(builtin(name)), "random", 150);
        assert_eq!(accountant.violations(), [], "{name}");
        let agreement = support::claims_about(accountant.analysis(), "tags.agree")[0].0;
        assert!(support::tally(&accountant, agreement).checked >= 100, "{name}");
    }
}
