//! Grades and hints, on a heap of the tests' own; and the adversaries, on heaps that link in other orders.

mod earned;
mod heap;

use heap::{Heap, QUIRK, Quirk};

use rpcheck::Analysis;
use rpcheck::harness::{Failure, Grade, Options, Queue};
use rpcheck::internal::audit::large::{Generate, Sizes, WORKLOADS};
use rpcheck::internal::audit::portable::whatever_the_ties;
use rpcheck::internal::audit::writer::TraceRequest;
use rpcheck::internal::check::replay::machine::{Auditing, Machine};
use rpcheck::internal::trace::Op;

fn graded<const SHOWS_NODES: bool>(quirk: Quirk, options: Options) -> Result<u64, Failure> {
    QUIRK.set(quirk);
    options.grade::<Heap<SHOWS_NODES>>([1])
}

fn as_fibonacci(quirk: Quirk, size: usize) -> Result<u64, Failure> {
    graded::<true>(quirk, Options::default().size(size).analysis(&Analysis::builtin("fibonacci").unwrap()))
}

fn by_results(quirk: Quirk, size: usize) -> Result<u64, Failure> {
    graded::<false>(quirk, Options::default().size(size))
}

#[track_caller]
fn assert_fails(found: Result<u64, Failure>, grade: Grade, claim: &str, words: &str) {
    let Failure { grade: found_grade, claim: found_claim, message, .. } = found.expect_err(claim);
    assert!(
        found_grade == Some(grade) && found_claim == claim && message.contains(words),
        "{found_grade:?} {message}"
    );
}

#[test]
fn what_the_literature_allows_passes() {
    for quirk in [Quirk::None, Quirk::LazyDelete, Quirk::KeepsMarkOnLink] {
        assert_eq!(as_fibonacci(quirk, 600).unwrap(), 600, "{quirk:?}");
    }
    assert_fails(as_fibonacci(Quirk::NeverUnmarks, 100), Grade::Differs, "marks.rule", "must clear the mark");
}

#[test]
fn a_departure_that_does_no_harm_differs_and_passes_on_its_results() {
    assert_fails(
        as_fibonacci(Quirk::OnePass, 100),
        Grade::Differs,
        "trees.left-to-link",
        "is not linked again",
    );
    assert_fails(
        as_fibonacci(Quirk::LinksOnInsert, 100),
        Grade::Differs,
        "structure.follows",
        "should be a root",
    );
    for quirk in [Quirk::None, Quirk::OnePass, Quirk::LinksOnInsert] {
        assert_eq!(by_results(quirk, 1900).unwrap(), 1900, "{quirk:?}");
    }
}

#[test]
fn a_cost_that_grows_like_a_power_is_shown_with_its_table() {
    assert_fails(as_fibonacci(Quirk::NoCascade, 400), Grade::Costly, "marks.rule", "326  24");
    assert_fails(as_fibonacci(Quirk::DeleteDoesNotCascade, 500), Grade::Costly, "marks.rule", "470  13");
    assert_fails(
        as_fibonacci(Quirk::ScansForMinimum, 1600),
        Grade::Costly,
        "growth.comparisons",
        "comparisons per find-min",
    );
    assert_fails(
        by_results(Quirk::NoCascade, 1300),
        Grade::Costly,
        "growth.comparisons",
        "key decreases have stripped",
    );
}

#[test]
fn a_heap_without_cascades_is_costly_unless_the_user_says_that_it_has_none() {
    let options = Options::default().size(400);
    assert_fails(
        graded::<true>(Quirk::NoCascade, options.clone()),
        Grade::Costly,
        "growth.ranks",
        "highest rank",
    );
    let chosen = options.analysis(&Analysis::builtin("fibonacci-no-cascade").unwrap());
    assert_eq!(graded::<true>(Quirk::NoCascade, chosen).unwrap(), 400);
}

#[test]
fn faults_that_need_thin_deep_or_large_trees_or_extreme_keys_are_wrong() {
    for (quirk, size) in [(Quirk::SmallTable, 200), (Quirk::ShallowStack, 1000), (Quirk::TableOfTen, 1100)] {
        assert_fails(by_results(quirk, size), Grade::Wrong, "panic", "panicked");
        assert_eq!(by_results(quirk, size / 3).unwrap(), size as u64 / 3, "{quirk:?}");
    }
    assert_fails(by_results(Quirk::Subtracts, 100), Grade::Wrong, "results.reference", "has the least key");
    assert_fails(
        by_results(Quirk::MeldDropsMinimum, 100),
        Grade::Wrong,
        "results.reference",
        "has the least key",
    );
    by_results(Quirk::MeldDropsMinimum, 100).unwrap_err().trace.find("meld").unwrap();
}

#[test]
fn the_plainest_fact_comes_first_with_a_guess_at_its_cause() {
    for (quirk, claim, words) in [
        (Quirk::StaleMinimum, "results.reference", "perhaps a key decrease does not update the minimum"),
        (Quirk::DropsSiblings, "structure.follows", "perhaps a cut drops the node's siblings"),
        (Quirk::DropsChild, "structure.follows", "so perhaps it never joined the roots"),
        (Quirk::MaxHeap, "results.reference", "negate your keys"),
    ] {
        assert_fails(as_fibonacci(quirk, 100), Grade::Wrong, claim, words);
    }
    assert!(!as_fibonacci(Quirk::StaleMinimum, 100).unwrap_err().message.contains("negate"));
}

#[test]
fn nothing_is_graded_that_cannot_be_checked() {
    let fibonacci = Options::default().analysis(&Analysis::builtin("fibonacci").unwrap());
    let failure = graded::<false>(Quirk::None, fibonacci).unwrap_err();
    assert!(failure.grade.is_none() && failure.message.contains("shows no `nodes`"));
    assert!(by_results(Quirk::None, 0).unwrap_err().message.contains("size"));
}

fn trace_of(name: &str, size: usize) -> Vec<Op> {
    let mut ops = Vec::new();
    let workload = WORKLOADS.iter().find(|workload| workload.name == name).unwrap();
    let mut keep = |op| {
        ops.push(op);
        Ok(())
    };
    match workload.generate {
        Generate::Fixed(generate) => generate(size, &mut keep).unwrap(),
        Generate::Tailored(generate) => {
            generate(TraceRequest { size, seed: 1, restrictions: &Default::default() }, &mut keep).unwrap()
        }
    }
    ops
}

/// The items and the highest rank that a trace leaves in one of the crate's heaps, and its costliest key decrease.
fn on_heap(analysis: &str, ops: &[Op]) -> (usize, i32, f64) {
    let mut machine = Machine::new(&Analysis::builtin(analysis).unwrap(), Auditing::NEVER);
    let mut dearest = 0.0;
    for op in ops {
        machine.apply(op, None).unwrap();
        let last = machine.accountant().last().unwrap();
        dearest = if last.op == "decrease-key" { last.cost.max(dearest) } else { dearest };
    }
    (machine.model.total(), machine.snapshot().filter_map(|(_, node)| node.rank).max().unwrap(), dearest)
}

#[test]
fn the_adversaries_work_on_heaps_that_link_in_different_orders() {
    for analysis in ["type2", "type2-multipass", "fibonacci"] {
        let (items, rank, _) = on_heap(analysis, &trace_of("thinnest-tree", 400));
        assert_eq!((items, rank), (377, 12), "{analysis}");
    }
    for analysis in ["type2", "type2-multipass", "type1-red-first", "type1-fresh-first", "type1-multipass"] {
        assert!(on_heap(analysis, &trace_of("path-of-equal-ranks", 300)).2 > 280.0, "{analysis}");
    }
    assert!(on_heap("fibonacci", &trace_of("marked-path", 300)).2 > 140.0);
    assert_eq!(on_heap("fibonacci-no-cascade", &trace_of("stars", 9)).1, 9);
    assert_eq!(on_heap("no-rank-changes", &trace_of("stars-in-one-pass", 9)).1, 9);
}

#[test]
fn no_family_depends_on_a_tie_or_has_more_items_than_it_says() {
    for workload in WORKLOADS {
        let sizes = match workload.sizes {
            Sizes::Items { .. } | Sizes::ForTiming => vec![(100, 100)],
            Sizes::Ranks(ranks) => ranks[..4].to_vec(),
        };
        for (size, most) in sizes {
            let ops = trace_of(workload.name, size);
            assert_eq!(whatever_the_ties(ops.clone()).len(), ops.len(), "{}", workload.name);
            let mut model = rpcheck::internal::trace::model::Model::default();
            let largest = ops.iter().map(|op| model.apply(op).map(|_| model.total()).unwrap()).max().unwrap();
            assert!(
                (most / 2..=most).contains(&largest) || workload.name == "thinnest-tree",
                "{}: {largest}",
                workload.name
            );
        }
    }
}

#[test]
fn the_default_delete_of_a_queue_takes_its_item() {
    #[derive(Default)]
    struct Plain(Heap<false>);
    impl Queue for Plain {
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
    }
    QUIRK.set(Quirk::None);
    assert_eq!(Options::default().size(50).grade::<Plain>([1]).unwrap(), 50);
    QUIRK.set(Quirk::StaleMinimum);
    assert!(
        Options::default().without("decrease-key").grade::<Plain>([1]).unwrap_err().trace.contains("delete ")
    );
}
