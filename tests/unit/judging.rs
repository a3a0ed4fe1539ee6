//! The claim checker skips values that cannot change a tally. Whatever a bound depends on, it must skip no other.

use rand::{RngExt, SeedableRng};

use super::support::{self, Cost, Mark, Quantities, Seen};
use rpcheck::Analysis;

/// A count that arises in a delete-min, where every term has a meaning.
const COUNT: &str = "matches.unmatched";

/// An analysis with these claims about a count, and no others.
fn claiming(relations: &[&str]) -> Analysis {
    let claim = |(index, relation)| format!("[[claim]]\nid = 'c{index}'\nmeasure = '{COUNT}'\n{relation}\n");
    let claims: String = relations.iter().enumerate().map(claim).collect();
    support::read_once(&format!("heap = 'type2'\nclass = [{{ name = 'node', weight = 0 }}]\n{claims}"))
}

/// A claim as a file has it, and its bound worked out directly.
type Stated = (&'static str, fn(&Quantities) -> f64);

const CLAIMS: [Stated; 12] = [
    ("at_most = 9", |_| 9.0),
    ("exactly = 2", |_| 2.0),
    ("at_most = { k = 2, constant = 7 }", |q| (2 * q.k + 7) as f64),
    ("at_most = { k = -1, constant = 12 }", |q| (12 - q.k) as f64),
    ("exactly = { k = 1 }", |q| q.k as f64),
    ("at_most = { n = 1, constant = 4 }", |q| (q.n + 4) as f64),
    ("at_most = { n = -1, constant = 20 }", |q| 20.0 - q.n as f64),
    ("exactly = { n = 1 }", |q| q.n as f64),
    ("at_most = { h = 1, constant = 7 }", |q| (q.h + 7) as f64),
    ("at_most = { cost = 2, constant = 6 }", |q| (q.cost.in_halves() + 6) as f64),
    ("at_most = { cost = -2, constant = 14 }", |q| (14 - q.cost.in_halves()) as f64),
    ("at_most = { cost = 2, n = 1, constant = -1 }", |q| q.cost.in_halves() as f64 + q.n as f64 - 1.0),
];

/// Takes one value into a tally by the definitions of its fields.
fn note(tally: &mut Seen, relation: &str, mark: Mark) {
    tally.checked += 1;
    if tally.worst.is_none_or(|worst| mark.value > worst.value) {
        tally.worst = Some(mark);
    }
    if tally.tightest.is_none_or(|least| mark.bound - mark.value < least.bound - least.value) {
        tally.tightest = Some(mark);
    }
    if mark.value > mark.bound || (relation.starts_with("exactly") && mark.value < mark.bound) {
        tally.violation.get_or_insert(mark);
    }
}

fn assert_tallies_follow_their_definitions(claims: &[Stated], random: &mut rand_pcg::Pcg64Mcg) {
    let relations = Vec::from_iter(claims.iter().map(|claim| claim.0));
    let mut claim_checker = support::claim_checker(&claiming(&relations));
    let mut expected = vec![Seen::default(); claims.len()];
    for operation in 1..=40 {
        let mut small = |most: i64| random.random_range(0..=most);
        let n = small(15) as u64;
        let cost = Cost::halves(small(5));
        support::set_quantities(
            &mut claim_checker,
            Quantities { n, k: small(3), h: small(4), cost, ranks: 0 },
        );
        claim_checker.operation = operation;
        let value = small(10);
        claim_checker.see(support::measure(COUNT), value);
        for (tally, (relation, bound)) in expected.iter_mut().zip(claims) {
            let bound = bound(&claim_checker.quantities);
            note(tally, relation, Mark { operation, line: None, value: value as f64, bound });
        }
    }
    assert_eq!(
        Vec::from_iter((0..claims.len()).map(|claim| claim_checker.tally(claim))),
        expected,
        "{relations:?}"
    );
}

#[test]
fn tallies_follow_their_definitions_under_every_kind_of_bound() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    for (index, &claim) in CLAIMS.iter().enumerate() {
        for _ in 0..20 {
            assert_tallies_follow_their_definitions(&[claim], &mut random);
        }
        // Two claims about one measure share its shortcuts.
        for &other in &CLAIMS[..index] {
            assert_tallies_follow_their_definitions(&[other, claim], &mut random);
        }
    }
}

/// The operation of the first violation, when each value comes with its own quantities.
fn first_violation(relation: &str, values: &[(i64, Quantities)]) -> Option<u64> {
    let mut claim_checker = support::claim_checker(&claiming(&[relation]));
    for (operation, &(value, quantities)) in (1..).zip(values) {
        claim_checker.operation = operation;
        support::set_quantities(&mut claim_checker, quantities);
        claim_checker.see(support::measure(COUNT), value);
    }
    claim_checker.tally(0).violation.map(|mark| mark.operation)
}

#[test]
fn a_value_that_held_for_one_operation_can_fail_for_a_similar_one() {
    let at_n = |n| Quantities { n, ..Quantities::default() };
    let at_k = |k| Quantities { k, ..Quantities::default() };
    let at_cost = |halves| Quantities { cost: Cost::halves(halves), ..Quantities::default() };
    // In each, the first value meets its bound, the second is below it and the third is beyond it.
    assert_eq!(first_violation("at_most = { n = 1 }", &[(1, at_n(1)), (9, at_n(15)), (9, at_n(8))]), Some(3));
    let falling = "at_most = { n = -1, constant = 20 }";
    assert_eq!(first_violation(falling, &[(19, at_n(1)), (9, at_n(8)), (9, at_n(15))]), Some(3));
    assert_eq!(
        first_violation("at_most = { k = 1 }", &[(1, at_k(1)), (70, at_k(99)), (70, at_k(64))]),
        Some(3)
    );
    let by_cost = [(1, at_cost(1)), (70, at_cost(99)), (70, at_cost(64))];
    assert_eq!(first_violation("at_most = { cost = 2 }", &by_cost), Some(3));
}

#[test]
fn an_equation_that_held_for_one_value_fails_for_a_lower_one() {
    let at_k = |k| Quantities { k, ..Quantities::default() };
    assert_eq!(first_violation("exactly = 2", &[(2, at_k(0)), (1, at_k(0))]), Some(2));
    assert_eq!(first_violation("exactly = { k = 1 }", &[(2, at_k(2)), (2, at_k(2)), (1, at_k(2))]), Some(3));
}

#[test]
fn a_value_that_waited_in_vain_for_its_cost_does_not_count_as_checked() {
    let mut claim_checker = support::claim_checker(&claiming(&["at_most = { cost = 1 }"]));
    claim_checker.begin(1, 5);
    claim_checker.see(support::measure(COUNT), 3);
    claim_checker.abandon_operation();
    assert_eq!(claim_checker.tally(0), Seen::default());
}

fn see_case(claim_checker: &mut support::ClaimChecker, case: usize, value: i64) {
    if !claim_checker.repeat_case(case) {
        claim_checker.judge_case(case, &[(support::measure(COUNT), value)]);
    }
}

#[test]
fn a_recurring_case_is_counted_and_is_judged_again_where_its_bound_varies() {
    for (relation, violated_at) in [("at_most = 3", None), ("at_most = { k = 1 }", Some(3))] {
        let mut claim_checker = support::claim_checker(&claiming(&[relation]));
        for (operation, k) in (1..).zip([4, 3, 2, 1]) {
            claim_checker.operation = operation;
            claim_checker.quantities.k = k;
            see_case(&mut claim_checker, 7, 3);
        }
        assert_eq!(claim_checker.tally(0).checked, 4);
        assert_eq!(claim_checker.tally(0).violation.map(|mark| mark.operation), violated_at);
    }
}

#[test]
fn a_recurring_case_does_not_stand_in_for_another() {
    let mut claim_checker = support::claim_checker(&claiming(&["at_most = 9"]));
    for (case, value) in [(0, 1), (0, 1), (7, 10)] {
        see_case(&mut claim_checker, case, value);
    }
    assert_eq!(
        (claim_checker.tally(0).checked, claim_checker.tally(0).violation.map(|mark| mark.value)),
        (3, Some(10.0))
    );
}

#[test]
fn no_two_measures_share_a_name_or_a_tally() {
    use rpcheck::internal::accountant::analysis::builtin::measures_of;
    use std::collections::HashMap;

    let of_heaps =
        rpcheck::internal::heap::variants::Heap::NAMED.iter().flat_map(|(_, heap)| measures_of(heap));
    let mut names = HashMap::new();
    let mut numbers = HashMap::new();
    for measure in of_heaps.chain(rpcheck::internal::audit::requirements::MEASURES.iter().copied()) {
        let number = measure.take_number();
        assert_ne!(number, 0, "{}", measure.name);
        assert_eq!(*names.entry(number).or_insert(measure.name), measure.name);
        assert_eq!(*numbers.entry(measure.name).or_insert(number), number, "{}", measure.name);
    }
}
