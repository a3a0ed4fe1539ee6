//! Bounds, and the comparison of a value with one.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::support::{Bound, Cost, Quantities, Ratio, Term};

/// lg n is 4 and the cost is 7/2.
const OPERATION: Quantities = Quantities { n: 16, k: 3, h: 5, cost: Cost::halves(7), ranks: 11 };

fn bound(terms: &[(Term, &str)]) -> Bound {
    terms.iter().map(|&(term, multiple)| (term, multiple.parse::<Ratio>().unwrap())).collect()
}

#[test]
fn each_term_takes_its_own_quantity() {
    let twice_the_quantity = [
        (Term::LgN, 8),
        (Term::N, 32),
        (Term::K, 6),
        (Term::H, 10),
        (Term::Cost, 7),
        (Term::Ranks, 22),
        (Term::Constant, 2),
    ];
    for (term, doubled) in twice_the_quantity {
        for multiple in [3, -3] {
            let bound = bound(&[(term, &multiple.to_string()), (Term::Constant, "5")]);
            let halves = multiple * doubled + 10;
            for (offset, order) in [(-1, Less), (0, Equal), (1, Greater)] {
                assert_eq!(
                    bound.compare(Ratio::new((halves + offset).into(), 2), &OPERATION),
                    order,
                    "{bound}"
                );
                assert_eq!(
                    bound.judge(halves + offset, 2, &OPERATION),
                    (order, halves as f64 / 2.0),
                    "{bound}"
                );
            }
        }
    }
}

#[test]
fn a_logarithm_takes_n_to_be_at_least_2() {
    for n in 0..=2 {
        let small = Quantities { n, ..OPERATION };
        assert_eq!(bound(&[(Term::LgN, "3")]).judge(3, 1, &small), (Equal, 3.0));
        // 3 log_phi 2 is 4.3212...
        let golden = bound(&[(Term::LogPhiN, "3")]);
        for (thousandths, order) in [(4321, Less), (4322, Greater)] {
            assert_eq!(golden.judge(thousandths, 1000, &small).0, order);
            assert_eq!(golden.compare(Ratio::new(thousandths.into(), 1000), &small), order);
        }
    }
}

#[test]
fn rounding_decides_no_verdict() {
    // In doubles, 3/10 is less than 1/10 + 2/10.
    let tenths = bound(&[(Term::K, "1/10"), (Term::H, "2/10")]);
    assert_eq!(tenths.judge(3, 10, &Quantities { k: 1, h: 1, ..OPERATION }).0, Equal);
    // The two large terms cancel, and in doubles they swallow the small one between them.
    let cancelling = bound(&[(Term::K, "1"), (Term::H, "1"), (Term::Ranks, "-1")]);
    let huge = Quantities { k: 1 << 60, h: 5, ranks: 1 << 60, ..OPERATION };
    assert_eq!([4, 5, 6].map(|value| cancelling.judge(value, 1, &huge).0), [Less, Equal, Greater]);
    // Doubles cannot tell 2^60 from its neighbours.
    let n = Quantities { n: 1 << 60, ..OPERATION };
    let judge = |offset: i64| bound(&[(Term::N, "1")]).judge((1 << 60) + offset, 1, &n).0;
    assert_eq!([-1, 0, 1].map(judge), [Less, Equal, Greater]);
}

#[test]
fn an_estimate_has_a_small_error_that_grows_with_its_terms() {
    // The terms are 8, -3 and -5.
    let (value, error) = bound(&[(Term::LgN, "2"), (Term::K, "-1"), (Term::H, "-1")]).estimate(&OPERATION);
    assert_eq!(value, 0.0);
    assert!((16.0 * f64::EPSILON..1e-8).contains(&error), "{error}");
}

#[test]
fn a_bound_knows_its_terms_and_prints_them() {
    let line = bound(&[(Term::K, "1"), (Term::Constant, "-2"), (Term::K, "2")]);
    assert_eq!(line.to_string(), "3 k - 2");
    assert!(line.is_in(&[Term::K]) && !line.is_in(&[Term::H]) && !line.is_in(&[]));
    assert_eq!(bound(&[]).to_string(), "0");
    assert_eq!(Bound::from(Ratio::from(1)).to_string(), "1");
    assert_eq!(bound(&[(Term::K, "-1"), (Term::H, "1")]).to_string(), "-k + h");
    assert_eq!(bound(&[(Term::LogPhiN, "3/2"), (Term::Constant, "1")]).to_string(), "3/2 log_phi n + 1");
}
