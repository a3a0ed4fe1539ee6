//! When a cost counts as a power of n.

use std::time::Duration;

use rpcheck::internal::accountant::claims::measure::Measure;
use rpcheck::internal::audit::comparisons::Comparisons;
use rpcheck::internal::audit::growth::{CostAtSize, Curve, Rung, Spread};
use rpcheck::internal::audit::requirements::{COMPARISONS_GROW, RANKS_GROW, TIME_GROWS};
use rpcheck::internal::heap::event::OpKind;

const SIZES: [u64; 7] = [24, 97, 390, 1562, 6250, 25_000, 100_000];

/// The first size at which a cost is called a power.
fn caught_at(measure: Measure, cost: impl Fn(f64) -> f64) -> Option<u64> {
    let points = SIZES.map(|n| CostAtSize { n, cost: cost(n as f64) });
    let is_power = |end: &usize| {
        Curve { measure, spread: Spread::All, points: points[..=*end].to_vec() }.is_power() == Some(true)
    };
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
    assert_eq!(caught_at(TIME_GROWS, |n| 0.1 + n / 20_000.0), Some(100_000));
    assert_eq!(caught_at(TIME_GROWS, |n| 0.1 + n / 40_000.0), None);
    assert_eq!(caught_at(TIME_GROWS, |n| if n < 1e5 { 0.5 } else { 6.0 }), None);
    assert_eq!(caught_at(TIME_GROWS, |n| if n < 1e5 { 20.0 } else { 70.0 }), None);
    assert_eq!(caught_at(TIME_GROWS, |n| 3.0 * n.log2().powi(2)), None);
}

#[test]
fn noise_in_one_time_does_not_hide_linear_work() {
    let is_caught = |[earlier, before, last]: [f64; 3]| {
        let time = |n: f64| {
            if n < 25_000.0 {
                earlier
            } else if n < 100_000.0 {
                before
            } else {
                last
            }
        };
        caught_at(TIME_GROWS, time).is_some()
    };
    // These times were measured on heaps that scan their items in one delete of four.
    assert!([[1.76, 5.99, 13.91], [1.95, 3.84, 13.41], [1.71, 3.24, 12.08]].into_iter().all(is_caught));
    // A correct heap that outgrows its caches, and the same on a machine with slower memory.
    assert!(
        ![[0.95, 1.86, 3.51], [0.91, 2.56, 3.05], [2.0, 3.5, 11.0], [1.5, 1.8, 11.0]]
            .into_iter()
            .any(is_caught)
    );
}

/// A run of so many inserts and one delete-min. An insert takes 3 comparisons, and the delete-min one for each item.
fn rung(inserts: u64, milliseconds: u64) -> Rung {
    let mut rung = Rung { n: inserts, time: Some(Duration::from_millis(milliseconds)), ..Rung::default() };
    for number in 1..=inserts {
        rung.comparisons.take(OpKind::Insert, Some(3 * number)).unwrap();
    }
    rung.comparisons.take(OpKind::DeleteMin, Some(4 * inserts)).unwrap();
    rung.operations[OpKind::Insert as usize] = inserts;
    rung.operations[OpKind::DeleteMin as usize] = 1;
    rung
}

fn costs(curve: &Curve) -> Vec<f64> {
    curve.points.iter().map(|point| point.cost.round()).collect()
}

#[test]
fn a_cost_is_taken_per_operation_and_time_without_the_start_of_the_program() {
    let rungs = [rung(1000, 100), rung(100_000, 600)];
    // The one delete-min pays for all inserts, so it has no curve of its own.
    let [of_inserts, of_all] = &Curve::of_counts(&rungs)[..] else { panic!() };
    assert_eq!((of_inserts.spread, costs(of_inserts)), (Spread::Own(OpKind::Insert), vec![3.0, 3.0]));
    assert_eq!(costs(of_all), [4.0, 4.0]);
    assert_eq!(costs(&Curve::of_time(&rungs, Spread::All).unwrap()), [50.0, 5.0]);
}

#[test]
fn the_time_of_an_operation_is_what_a_trace_takes_beyond_the_same_without_it() {
    let (whole, without) = ([rung(1000, 80), rung(100_000, 600)], [rung(1000, 81), rung(100_000, 100)]);
    assert_eq!(costs(&Curve::of_time_in(OpKind::Insert, &whole, &without).unwrap()), [10.0, 5.0]);
}

#[test]
fn a_count_that_falls_is_refused_and_one_that_stops_or_stays_at_zero_is_none() {
    let after = |totals: &[Option<u64>]| {
        let mut comparisons = Comparisons::default();
        totals
            .iter()
            .try_for_each(|&total| comparisons.take(OpKind::Insert, total).map(drop))
            .map(|()| comparisons)
    };
    assert!(after(&[Some(2), None, Some(1)]).unwrap_err().to_string().contains("falls from 2 to 1"));
    assert_eq!(after(&[Some(2), None, None]).unwrap().total(), None);
    assert_eq!(after(&[Some(0), Some(0)]).unwrap().total(), None);
    let sparse = after(&[None, Some(5)]).unwrap();
    assert_eq!((sparse.total(), sparse.by_kind()), (Some(5), None));
}
