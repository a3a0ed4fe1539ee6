//! Exact comparisons with the logarithms in a bound.

use std::cmp::Ordering;

use rpcheck::internal::accountant::claims::bound::*;

fn judge(term: Term, value: i64, n: u64) -> Ordering {
    Bound::from_iter([(term, Ratio::from(1))]).judge(value, 1, &Quantities { n, ..Quantities::default() }).0
}

#[test]
fn logarithms_are_judged_exactly_where_doubles_cannot_tell() {
    assert_eq!(judge(Term::LgN, 60, (1 << 60) - 1), Ordering::Greater);
    assert_eq!(judge(Term::LgN, 60, 1 << 60), Ordering::Equal);
    assert_eq!(judge(Term::LgN, 60, (1 << 60) + 1), Ordering::Less);
    // Two neighbouring convergents of lg 3.
    assert_eq!(compare_with_log(Ratio::new(630_138_897, 397_573_379), 3, false), Ordering::Greater);
    assert_eq!(compare_with_log(Ratio::new(357_638_239, 225_644_606), 3, false), Ordering::Less);
    // A Lucas number L(p) is phi^p plus (-1/phi)^p.
    assert_eq!(judge(Term::LogPhiN, 80, 52_361_396_397_820_127), Ordering::Less);
    assert_eq!(judge(Term::LogPhiN, 81, 84_722_519_070_079_276), Ordering::Greater);
}

#[test]
fn the_exact_comparison_agrees_with_doubles_where_they_can_tell() {
    for (p, q, n) in (1..40).flat_map(|p| (1..5).flat_map(move |q| (3..40u64).map(move |n| (p, q, n)))) {
        let (ratio, lg) = (Ratio::new(p, q), (n as f64).log2());
        assert_eq!(compare_with_log(ratio, n, false), approximate(ratio).total_cmp(&lg));
        assert_eq!(compare_with_log(ratio, n, true), approximate(ratio).total_cmp(&(lg * LOG_PHI_2)));
    }
}
