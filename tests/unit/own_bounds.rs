//! A heap of the user's own, held to its own bounds through the public harness.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use rpcheck::Analysis;
use rpcheck::harness::{Failure, Grade, Move, Node, Options, Queue, Suite, strategies};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Quirk {
    None,
    NoPotential,
    ComparisonsOnly,
    NoCost,
    StartsRich,
    InDebt,
    Tenths,
    NeverPaysOff,
    DearWhenLarge,
    ReturnsTheNewest,
    CostIs(f64),
    PotentialIs(f64),
}

thread_local! {
    static QUIRK: Cell<Quirk> = const { Cell::new(Quirk::None) };
}

/// A queue that charges 1 for an operation, and in a delete-min 1 more for each item that was inserted since the last.
/// With those items as its potential, an insert costs 2 amortized, and any other operation 1.
#[derive(Default)]
struct Buffered {
    order: BTreeSet<(i64, usize)>,
    keys: BTreeMap<usize, i64>,
    waiting: u64,
    spent: u64,
    reported: u64,
}

impl Queue for Buffered {
    fn insert(&mut self, item: usize, key: i64) {
        self.order.insert((key, item));
        self.keys.insert(item, key);
        self.waiting += 1;
        self.spent += if QUIRK.get() == Quirk::DearWhenLarge && self.keys.len() == 700 { 2 } else { 1 };
    }

    fn find_min(&mut self) -> Option<usize> {
        self.spent += 1;
        if QUIRK.get() == Quirk::ReturnsTheNewest {
            return self.keys.keys().next_back().copied();
        }
        self.order.first().map(|&(_, item)| item)
    }

    fn delete_min(&mut self) -> Option<usize> {
        let flushed = std::mem::take(&mut self.waiting);
        self.spent += 1 + if QUIRK.get() == Quirk::NeverPaysOff { self.keys.len() as u64 } else { flushed };
        let (_, item) = self.order.pop_first()?;
        self.keys.remove(&item);
        Some(item)
    }

    fn decrease_key(&mut self, item: usize, key: i64) {
        self.spent += 1;
        self.order.remove(&(self.keys.insert(item, key).unwrap(), item));
        self.order.insert((key, item));
    }

    fn comparisons(&self) -> Option<u64> {
        (QUIRK.get() == Quirk::ComparisonsOnly).then_some(self.spent)
    }

    fn take_cost(&mut self) -> Option<f64> {
        let cost = (self.spent - std::mem::replace(&mut self.reported, self.spent)) as f64;
        match QUIRK.get() {
            Quirk::ComparisonsOnly | Quirk::NoCost => None,
            Quirk::CostIs(cost) => Some(cost),
            Quirk::Tenths => Some(cost * 0.1),
            _ => Some(cost),
        }
    }

    fn potential(&self) -> Option<f64> {
        let waiting = self.waiting as f64;
        match QUIRK.get() {
            Quirk::NoPotential | Quirk::ComparisonsOnly => None,
            Quirk::StartsRich => Some(waiting + 5.0),
            Quirk::InDebt => Some(waiting - (self.keys.len() / 3 * 4) as f64),
            // A sum of tenths is not the tenth of a sum, in doubles.
            Quirk::Tenths => Some((0..self.waiting).map(|_| 0.1).sum()),
            Quirk::PotentialIs(potential) if self.waiting > 0 => Some(potential),
            _ => Some(waiting),
        }
    }
}

/// The bounds of `Buffered`, with these for an insert and for the other operations.
fn bounds(insert: &str, others: &str) -> Options {
    let claim = |op, bound| format!("{{ id = '{op}.amortized', at_most = {bound} }}");
    let others = ["find-min", "decrease-key", "delete-min"].map(|op| claim(op, others)).join(", ");
    let text = format!("heap = 'own'\nclaim = [{}, {others}]", claim("insert", insert));
    Options::default().analysis(&Analysis::from_toml(&text).unwrap()).size(1000)
}

fn suite(quirk: Quirk, options: &Options) -> Suite<Buffered> {
    QUIRK.set(quirk);
    options.suite().unwrap()
}

/// Runs random cases, and returns the shrunk one that fails, if any does.
fn search(suite: &Suite<Buffered>) -> Option<(Vec<Move>, Failure)> {
    let config =
        Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    match TestRunner::new(config).run(&strategies::moves(40), |moves| Ok(suite.play(&moves)?)) {
        Err(TestError::Fail(_, moves)) => Some((moves.clone(), suite.play(&moves).unwrap_err())),
        result => result.map(|()| None).unwrap(),
    }
}

#[test]
fn true_bounds_hold_with_a_potential_without_one_and_in_comparisons() {
    for quirk in [Quirk::None, Quirk::NoPotential, Quirk::ComparisonsOnly] {
        let suite = suite(quirk, &bounds("2", "1"));
        assert!(search(&suite).is_none(), "{quirk:?}");
        suite.finish().unwrap();
        assert_eq!(bounds("2", "1").grade::<Buffered>([1]).unwrap(), 1000, "{quirk:?}");
    }
}

#[test]
fn each_obligation_fails_with_a_shortest_trace() {
    for (quirk, insert, claim, lines) in [
        (Quirk::None, "1.5", "insert.amortized", 1),
        (Quirk::StartsRich, "2", "potential.start", 1),
        (Quirk::InDebt, "2", "potential.non-negative", 3),
        (Quirk::NoPotential, "1.5", "total.cost", 2),
        (Quirk::ComparisonsOnly, "1.5", "total.cost", 2),
    ] {
        let suite = suite(quirk, &bounds(insert, "1"));
        let (moves, failure) = search(&suite).unwrap();
        assert_eq!((failure.claim.as_str(), failure.trace.lines().count()), (claim, lines), "{failure}");
        assert_eq!(moves.len(), lines, "the strategy shrinks as well: {moves:?}");
        assert_eq!(suite.replay(&failure.trace).unwrap_err().claim, claim);
    }
}

#[test]
fn rounding_refutes_nothing_but_a_ten_thousandth_does() {
    QUIRK.set(Quirk::Tenths);
    bounds("0.2", "0.1").grade::<Buffered>([1]).unwrap();
    assert_eq!(bounds("0.1999", "0.1").grade::<Buffered>([1]).unwrap_err().claim, "insert.amortized");
}

#[test]
fn a_broken_bound_differs_unless_its_cost_grows_like_a_power() {
    QUIRK.set(Quirk::DearWhenLarge);
    let failure = bounds("2", "1").grade::<Buffered>([1]).unwrap_err();
    assert_eq!((failure.grade, failure.claim.as_str()), (Some(Grade::Differs), "insert.amortized"));
    assert!(failure.message.contains("with n = 699"), "{}", failure.message);

    QUIRK.set(Quirk::NeverPaysOff);
    let failure = bounds("2", "1").size(10_000).grade::<Buffered>([1]).unwrap_err();
    assert_eq!((failure.grade, failure.claim.as_str()), (Some(Grade::Costly), "delete-min.amortized"));
}

#[test]
fn a_number_that_cannot_be_judged_is_an_error_and_no_verdict() {
    for (quirk, words) in [
        (Quirk::NoCost, "the cost is missing"),
        (Quirk::CostIs(-1.0), "the cost -1 is negative"),
        (Quirk::CostIs(f64::NAN), "the cost is not a number"),
        (Quirk::PotentialIs(f64::INFINITY), "the potential is not finite"),
        (Quirk::PotentialIs(1e300), "beyond the limit"),
    ] {
        let failure = suite(quirk, &bounds("2", "1")).replay("insert a 1").unwrap_err();
        assert!(failure.claim.is_empty() && failure.message.contains(words), "{quirk:?}: {failure}");
    }
}

#[test]
fn one_case_may_be_empty_but_a_suite_must_reach_every_bound() {
    for options in [Options::default(), bounds("2", "1")] {
        let empty = suite(Quirk::None, &options);
        empty.play(&[]).unwrap();
        empty.replay("").unwrap();
        assert!(empty.finish().unwrap_err().message.contains("incomplete"));
    }
    let inserts = suite(Quirk::None, &bounds("2", "1"));
    inserts.replay("insert a 1").unwrap();
    assert!(inserts.finish().unwrap_err().message.contains("delete-min.amortized"));
}

#[test]
fn results_are_checked_under_no_analysis_too() {
    let right = suite(Quirk::None, &Options::default());
    assert!(search(&right).is_none());
    right.finish().unwrap();
    let (_, failure) = search(&suite(Quirk::ReturnsTheNewest, &Options::default())).unwrap();
    assert_eq!(
        (failure.claim.as_str(), failure.trace.lines().count()),
        ("results.reference", 3),
        "{failure}"
    );
}

#[test]
fn a_ledger_has_every_operation() {
    let trace = String::from_iter((0..10).map(|item| format!("insert {item} {item}\n"))) + "delete-min";
    let ledger = suite(Quirk::None, &bounds("2", "1")).ledger(&trace).unwrap();
    let rows = Vec::from_iter(ledger.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")));
    assert_eq!(rows.len(), 12);
    assert_eq!(rows[0], "line operation n cost potential amortized bound");
    assert_eq!((&*rows[1], &*rows[11]), ("1 insert 0 0 0 1 1 2 2", "11 delete-min 10 11 0 1 1"));
}

/// A Fibonacci heap that is right until it has to link, and gives each node's parent. `IS_FLAT` leaves the link out.
#[derive(Default)]
struct ThreeItems<const IS_FLAT: bool>(BTreeMap<usize, i64>, bool);

impl<const IS_FLAT: bool> Queue for ThreeItems<IS_FLAT> {
    fn insert(&mut self, item: usize, key: i64) {
        self.0.insert(item, key);
    }

    fn find_min(&mut self) -> Option<usize> {
        self.0.keys().next().copied()
    }

    fn delete_min(&mut self) -> Option<usize> {
        self.1 = true;
        self.0.pop_first().map(|(item, _)| item)
    }

    fn decrease_key(&mut self, _: usize, _: i64) {}

    fn nodes(&self) -> Option<Vec<Node>> {
        let rank = |item| Some(i32::from(self.1 && item == 1));
        let node = |(&item, &key)| Node { item, key, rank: rank(item), ord: None, unord: None };
        Some(self.0.iter().map(node).collect())
    }

    fn parent(&self, item: usize) -> Option<usize> {
        (self.1 && item == 2 && !IS_FLAT).then_some(1)
    }
}

#[test]
fn a_queue_may_give_each_nodes_parent() {
    let options = Options::default().analysis(&Analysis::builtin("fibonacci").unwrap());
    let trace = "insert a 1\ninsert b 2\ninsert c 3\ndelete-min";
    options.suite::<ThreeItems<false>>().unwrap().replay(trace).unwrap();
    assert!(!options.suite::<ThreeItems<true>>().unwrap().replay(trace).unwrap_err().claim.is_empty());
}
