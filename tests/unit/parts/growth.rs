//! When a cost counts as a power of n.

use std::time::Duration;

use rpcheck::internal::accountant::claims::measure::Measure;
use rpcheck::internal::audit::duties::{COMPARISONS_GROW, RANKS_GROW, TIME_GROWS};
use rpcheck::internal::audit::growth::{Curve, Point, Rung};

const SIZES: [u64; 7] = [24, 97, 390, 1562, 6250, 25_000, 100_000];

/// The first size at which a cost is called a power.
fn caught_at(measure: Measure, cost: impl Fn(f64) -> f64) -> Option<u64> {
    let points = SIZES.map(|n| Point { n, cost: cost(n as f64) });
    let is_power = |end: &usize| Curve { measure, points: points[..=*end].to_vec() }.is_power() == Some(true);
    (0..SIZES.len()).find(is_power).map(|end| SIZES[end])
}

#[test]
fn a_count_is_a_power_from_the_cube_root_up_and_no_logarithm_is() {
    for measure in [RANKS_GROW, COMPARISONS_GROW] {
        assert_eq!(caught_at(measure, |n| n / 2.0), Some(1562));
        assert_eq!(caught_at(measure, f64::sqrt), Some(1562));
        assert_eq!(
            caught_at(measure, |n| 0.75 * n.cbrt()),
            Some(25_000).filter(|_| measure == RANKS_GROW).or(Some(6250))
        );
        assert_eq!(caught_at(measure, |n| 9.0 * (n.log2() - 4.0)), None);
        assert_eq!(caught_at(measure, |n| n.log2().powi(2)), None);
        assert_eq!(caught_at(measure, |n| n.min(300.0)), None);
        assert_eq!(caught_at(measure, |n| n / 20_000.0), None);
        assert_eq!(caught_at(measure, |n| 500.0 + n / 1000.0), None);
    }
}

#[test]
fn time_is_a_power_only_beyond_what_caches_explain() {
    assert_eq!(caught_at(TIME_GROWS, |n| 10.0 + n / 100.0), Some(6250));
    assert_eq!(caught_at(TIME_GROWS, |n| 10.0 + n / 1000.0), Some(100_000));
    assert_eq!(caught_at(TIME_GROWS, |n| 0.1 + n / 20_000.0), None);
    assert_eq!(caught_at(TIME_GROWS, |n| if n < 1e5 { 20.0 } else { 70.0 }), None);
    assert_eq!(caught_at(TIME_GROWS, |n| 3.0 * n.log2().powi(2)), None);
}

#[test]
fn a_cost_is_taken_per_operation_and_time_without_the_start_of_the_program() {
    let rung = |operations, milliseconds| Rung {
        n: operations,
        operations,
        rank: None,
        comparisons: Some(3 * operations),
        time: Some(Duration::from_millis(milliseconds)),
    };
    let curves = Curve::all(&[rung(1000, 100), rung(100_000, 600)]);
    let costs = Vec::from_iter(curves.iter().flat_map(|curve| &curve.points).map(|point| point.cost.round()));
    assert_eq!(costs, [3.0, 3.0, 50.0, 5.0]);
}
