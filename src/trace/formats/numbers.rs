//! The numbers in graph files: nodes, counts and weights.

use crate::error::{Result, bail, quoted};
use crate::trace::key::without_grouping;

/// The weight of an arc. It is finite and not negative.
#[derive(Clone, Copy)]
pub enum Weight {
    /// A whole number, however it was written.
    Whole(u64),
    /// The double nearest to any other decimal.
    Double(f64),
}

/// The exact value of a decimal that is whole, such as `5.00` or `1.5e3`.
fn whole_decimal(word: &str) -> Option<u64> {
    let word = without_grouping(word).unwrap_or_else(|| word.to_owned());
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((&word, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{}{fraction}", whole.strip_prefix('+').unwrap_or(whole));
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // A double would round long numbers, so the point is moved in the digits instead.
    let significant = digits.trim_end_matches('0');
    let zeros = (digits.len() - significant.len()) as i64;
    let power = i64::from(exponent.parse::<i32>().ok()?) + zeros - fraction.len() as i64;
    if significant.is_empty() {
        return Some(0);
    }
    significant.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(power.try_into().ok()?)?)
}

/// Reads a whole number. `what` names it in an error.
pub fn number<T: TryFrom<u64>>(what: &str, word: &str) -> Result<T> {
    match word.parse::<u64>().ok().or_else(|| whole_decimal(word)).map(T::try_from) {
        Some(Ok(value)) => Ok(value),
        _ if word.starts_with('-') => bail!("the {what} {} is negative", quoted(word)),
        _ if word.contains(',') => {
            bail!("the {what} {} is ambiguous: its comma could mark decimals or thousands", quoted(word))
        }
        _ => bail!("the {what} {} is not a whole number below 2^{}", quoted(word), 8 * size_of::<T>()),
    }
}

/// Reads a weight.
pub fn weight(word: &str) -> Result<Weight> {
    if let Some(whole) = word.parse().ok().or_else(|| whole_decimal(word)) {
        return Ok(Weight::Whole(whole));
    }
    let plain = without_grouping(word).unwrap_or_else(|| word.to_owned());
    // Rounding a long integer silently could make two different weights equal.
    let is_integer = plain.trim_start_matches('+').bytes().all(|byte| byte.is_ascii_digit());
    match plain.parse::<f64>() {
        Ok(0.0) => Ok(Weight::Whole(0)),
        Ok(value) if value.is_finite() && value > 0.0 && !is_integer => Ok(Weight::Double(value)),
        // It is negative, too long or ambiguous, which `number` explains.
        value if word.contains(',') || value.as_ref().is_ok_and(|value| value.is_finite()) => {
            number("weight", word).map(Weight::Whole)
        }
        _ => bail!("the weight {} is not a finite number", quoted(word)),
    }
}
