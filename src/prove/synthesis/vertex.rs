//! The exact point behind a solver's doubles.
//!
//! A simplex solver ends at a vertex, where the constraints that are tight leave one solution. The doubles tell which
//! those are, and elimination in exact arithmetic then gives the point, however large its denominators.

use num_bigint::BigInt;
use num_traits::Zero;

use super::program::Linear;
use crate::accountant::claims::bound::{Ratio, approximate};

/// An exact number of any size.
pub type BigRatio = num_rational::Ratio<BigInt>;

/// A double of the solver's below this stands for 0.
const NOISE: f64 = 1e-9;

fn big(number: &Ratio) -> BigRatio {
    BigRatio::new((*number.numer()).into(), (*number.denom()).into())
}

/// The value of a linear expression at a point.
pub fn value_at(linear: &Linear, point: &[BigRatio]) -> BigRatio {
    let terms = linear.multiples.iter().zip(point).filter(|(_, value)| !value.is_zero());
    terms.map(|(multiple, value)| big(multiple) * value).sum::<BigRatio>() + big(&linear.constant)
}

/// Solves equations by Gauss-Jordan elimination. Each is its multiples and then its constant, and is to be 0. An
/// unknown that they leave free is 0.
fn eliminate(mut equations: Vec<Vec<BigRatio>>, unknowns: usize) -> Vec<BigRatio> {
    let mut pivot_columns = Vec::new();
    for column in 0..unknowns {
        let place = pivot_columns.len();
        let Some(found) = (place..equations.len()).find(|&row| !equations[row][column].is_zero()) else {
            continue;
        };
        equations.swap(place, found);
        let pivot = Vec::from_iter(equations[place].iter().map(|entry| entry / &equations[place][column]));
        for equation in equations.iter_mut().filter(|equation| !equation[column].is_zero()) {
            let factor = equation[column].clone();
            equation.iter_mut().zip(&pivot).for_each(|(entry, of_pivot)| *entry -= &factor * of_pivot);
        }
        equations[place] = pivot;
        pivot_columns.push(column);
    }
    let mut values = vec![BigRatio::zero(); unknowns];
    for (equation, column) in equations.iter().zip(pivot_columns) {
        values[column] = -&equation[unknowns];
    }
    values
}

/// The exact vertex near a point that has no negative coordinate. It is only a candidate: the caller must check it.
pub fn exact_vertex<'a>(point: &[f64], constraints: impl Iterator<Item = &'a Linear>) -> Vec<BigRatio> {
    let positive = Vec::from_iter((0..point.len()).filter(|&index| point[index] > NOISE));
    let is_tight = |linear: &&Linear| {
        let sum: f64 =
            positive.iter().map(|&index| approximate(linear.multiples[index]) * point[index]).sum();
        (sum + approximate(linear.constant)).abs() < NOISE
    };
    let equation_of = |linear: &Linear| {
        Vec::from_iter(
            positive.iter().map(|&index| &linear.multiples[index]).chain([&linear.constant]).map(big),
        )
    };
    let values = eliminate(constraints.filter(is_tight).map(equation_of).collect(), positive.len());
    let mut vertex = vec![BigRatio::zero(); point.len()];
    positive.iter().zip(values).for_each(|(&index, value)| vertex[index] = value);
    vertex
}
