//! Faults of small queues that an audit once passed, and heaps that it must not pass though it finds no fault.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};

use rpcheck::harness::{Grade, Node, Options, Queue};
use rpcheck::{Accountant, Analysis, RpHeap, Type2, Verdict};

use super::heap::{Heap, QUIRK, Quirk};
use super::{assert_fails, by_results, graded};

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    /// The insert that would make 256 items does nothing.
    LosesOneItem,
    /// A key decrease looks for its item.
    SearchesInDecrease,
    /// The third decrease of an item does nothing, if a neighbour of it has been deleted since the second.
    NeedsAPattern,
    /// It counts no comparisons above 500 items.
    StopsCounting,
}

thread_local! {
    static FLAW: Cell<Flaw> = const { Cell::new(Flaw::LosesOneItem) };
}

#[derive(Default)]
struct Sorted {
    order: BTreeSet<(i64, usize)>,
    keys: HashMap<usize, i64>,
    /// The last item that was decreased, how often in a row, and whether its neighbour has been deleted since.
    streak: (usize, u32, bool),
    comparisons: u64,
    has_been_large: bool,
}

impl Queue for Sorted {
    fn insert(&mut self, item: usize, key: i64) {
        self.comparisons += 1;
        self.has_been_large |= self.order.len() > 500;
        self.keys.insert(item, key);
        if FLAW.get() != Flaw::LosesOneItem || self.order.len() != 255 {
            self.order.insert((key, item));
        }
    }

    fn find_min(&mut self) -> Option<usize> {
        self.order.first().map(|&(_, item)| item)
    }

    fn delete_min(&mut self) -> Option<usize> {
        self.order.pop_first().map(|(_, item)| item)
    }

    fn decrease_key(&mut self, item: usize, key: i64) {
        if FLAW.get() == Flaw::NeedsAPattern && self.streak == (item, 2, true) {
            return;
        }
        self.streak = (item, if self.streak.0 == item { self.streak.1 + 1 } else { 1 }, false);
        if FLAW.get() == Flaw::SearchesInDecrease {
            self.comparisons += self.order.len() as u64 / 8;
        }
        self.order.remove(&(self.keys[&item], item));
        self.insert(item, key);
    }

    fn delete(&mut self, item: usize) {
        self.streak.2 |= item.abs_diff(self.streak.0) == 1;
        self.order.remove(&(self.keys[&item], item));
    }

    fn comparisons(&self) -> Option<u64> {
        Some(self.comparisons).filter(|_| FLAW.get() != Flaw::StopsCounting || !self.has_been_large)
    }
}

#[test]
fn an_item_that_is_lost_near_the_largest_size_is_found_whatever_is_left_out() {
    FLAW.set(Flaw::LosesOneItem);
    let options = Options::default().without("decrease-key").without("delete");
    assert_fails(
        options.clone().size(256).grade::<Sorted>([1]),
        Grade::Wrong,
        "results.reference",
        "least key",
    );
    assert_eq!(options.size(255).grade::<Sorted>([1]).unwrap(), 255);
}

#[test]
fn a_fault_that_needs_one_item_again_and_again_and_its_neighbour_is_found_with_every_seed() {
    FLAW.set(Flaw::NeedsAPattern);
    for seed in 0..10 {
        let failure = Options::default().size(200).grade::<Sorted>(3 * seed..3 * seed + 3).unwrap_err();
        assert!(failure.grade == Some(Grade::Wrong) && failure.trace.lines().count() < 12, "{failure}");
    }
}

#[test]
fn a_costly_operation_is_named_with_its_whole_rise() {
    FLAW.set(Flaw::SearchesInDecrease);
    let table = "n      comparisons per decrease-key\n25     4\n100    13\n400    51\n1,600  201";
    assert_fails(
        Options::default().size(1600).grade::<Sorted>([1]),
        Grade::Costly,
        "growth.comparisons",
        table,
    );
    assert_fails(
        by_results(Quirk::DeleteDoesNotCascade, 1900),
        Grade::Costly,
        "growth.comparisons",
        "per delete-min",
    );
}

#[test]
fn a_count_or_a_snapshot_that_stops_coming_leaves_the_test_incomplete() {
    FLAW.set(Flaw::StopsCounting);
    let failure = Options::default().size(1600).grade::<Sorted>([1]).unwrap_err();
    assert!(failure.grade.is_none() && failure.message.contains("stopped counting"), "{failure}");

    #[derive(Default)]
    struct Shy(Heap<true>);
    impl Queue for Shy {
        fn insert(&mut self, item: usize, key: i64) {
            self.0.insert(item, key);
        }
        fn find_min(&mut self) -> Option<usize> {
            self.0.find_min()
        }
        fn delete_min(&mut self) -> Option<usize> {
            self.0.delete_min()
        }
        fn decrease_key(&mut self, item: usize, key: i64) {
            self.0.decrease_key(item, key);
        }
        fn nodes(&self) -> Option<Vec<Node>> {
            self.0.nodes().filter(|nodes| nodes.len() <= 20)
        }
        fn is_marked(&self, item: usize) -> bool {
            self.0.is_marked(item)
        }
    }
    QUIRK.set(Quirk::None);
    let fibonacci = Options::default().analysis(&Analysis::builtin("fibonacci").unwrap());
    let failure = fibonacci.size(30).grade::<Shy>([1]).unwrap_err();
    assert!(failure.grade.is_none() && failure.message.contains("reached only 20 of 30 items"), "{failure}");
}

#[test]
fn the_rules_of_a_heap_hold_whatever_its_file_claims() {
    let bare = "heap = 'fibonacci'\nper_rank = 0\nclass = [{ name = 'any', weight = 0 }]
        claim = [{ id = 'insert.amortized', at_most = 9 }]";
    let options = Options::default().size(30).analysis(&Analysis::from_toml(bare).unwrap());
    assert_fails(graded::<true>(Quirk::NoCascade, options.clone()), Grade::Differs, "marks.rule", "");
    assert_fails(graded::<true>(Quirk::OnePass, options), Grade::Differs, "trees.left-to-link", "");
}

#[test]
fn an_accountant_says_when_its_heap_is_not_the_analysiss() {
    let watched = |analysis| {
        let mut heap = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin(analysis).unwrap()));
        let handles = Vec::from_iter((0..40).map(|key| heap.push(key, ())));
        (0..3).for_each(|_| _ = heap.pop());
        handles[3..].iter().for_each(|&handle| _ = heap.decrease_key(handle, 0));
        heap.into_observer()
    };
    for analysis in ["fibonacci", "type2-one-tree"] {
        let accountant = watched(analysis);
        let [violation] = accountant.violations() else { panic!("{:?}", accountant.violations()) };
        assert!(violation.to_string().starts_with("the heap is not the analysis's: it is a `type2` heap"));
        assert!(accountant.tallies().iter().all(|tally| tally.verdict == Verdict::Undecided));
    }
    let other_rule = watched("type1-red-first").violations()[0].to_string();
    assert!(
        other_rule.contains("not the analysis's") && other_rule.contains("fails at operation"),
        "{other_rule}"
    );
    assert_eq!(watched("type2-improved").violations(), []);
}
