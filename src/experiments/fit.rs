//! The exponent of a measured growth.

/// Takes from `vector` its part along `unit`, which has length 1.
fn remove(vector: &mut [f64], unit: &[f64]) {
    let along: f64 = vector.iter().zip(unit).map(|(a, b)| a * b).sum();
    vector.iter_mut().zip(unit).for_each(|(a, b)| *a -= along * b);
}

/// The squared error of the best fit of `y` by these powers of `x` (Gram and Schmidt).
fn error(x: &[f64], y: &[f64], powers: impl Iterator<Item = f64>) -> f64 {
    let (mut rest, mut basis) = (y.to_vec(), Vec::<Vec<f64>>::new());
    for power in powers {
        let mut column = Vec::from_iter(x.iter().map(|x| x.powf(power)));
        basis.iter().for_each(|unit| remove(&mut column, unit));
        let length = column.iter().map(|a| a * a).sum::<f64>().sqrt();
        if length > 1e-9 {
            column.iter_mut().for_each(|a| *a /= length);
            remove(&mut rest, &column);
            basis.push(column);
        }
    }
    rest.iter().map(|a| a * a).sum()
}

/// The p, to two decimals, for which a x^p plus a polynomial of `lower_degree` fits best.
/// `None` with too few points to tell.
pub fn exponent(x: &[f64], y: &[f64], lower_degree: i32) -> Option<f64> {
    let candidates = (1..=400).map(|hundredths| f64::from(hundredths) / 100.0);
    let errors = candidates.map(|p| (error(x, y, (0..=lower_degree).map(f64::from).chain([p])), p));
    errors.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, p)| p).filter(|_| x.len() as i32 >= lower_degree + 3)
}
