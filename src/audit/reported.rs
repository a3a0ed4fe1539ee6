//! A cost or a potential as a heap reports it: a decimal that may have been rounded.

use crate::error::{Result, bail, quoted};

/// The largest cost or potential. Millionths of it, and sums of a few, still fit 64 bits.
pub const LARGEST: f64 = 1e12;

/// Any number that is not whole may be off by so much, as it is when it is printed with six decimals.
const ABSOLUTE_ERROR: f64 = 1e-6;
/// It may also be off by this share of itself, as a sum of a million doubles is not.
const RELATIVE_ERROR: f64 = 1e-9;

/// A number, with how far it may be from the one that was meant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inexact {
    /// The number.
    pub value: f64,
    /// The most that rounding may have changed it by.
    pub error: f64,
}

/// A field of a row, which is read as a number only if an analysis needs it.
#[derive(Clone, Debug)]
pub enum Reported {
    /// As a program printed it, without any quotes.
    Text(String),
    /// As a Rust type returned it.
    Number(f64),
}

/// Half a unit in the last place of a decimal, if it has so many digits that it looks rounded: three after its point,
/// or six in all. A short one, such as 2.5, is taken to be exact.
fn error_of_printing(text: &str) -> f64 {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let Some((whole, fraction)) = digits.split_once('.') else { return 0.0 };
    let significant = format!("{whole}{fraction}").trim_start_matches(['-', '+', '0']).len();
    let is_whole = exponent == "0" && fraction == "0";
    if is_whole || (fraction.len() < 3 && significant < 6) {
        return 0.0;
    }
    0.5 * 10f64.powf(exponent.parse().unwrap_or(0.0) - fraction.len() as f64)
}

impl Reported {
    /// Its value. `field` names it in an error.
    pub fn read(&self, field: &str) -> Result<Inexact> {
        let (value, printing_error) = match self {
            Self::Number(value) => (*value, 0.0),
            Self::Text(text) => match text.trim().parse::<f64>() {
                Ok(value) => (value, error_of_printing(text.trim())),
                Err(_) => bail!("the {field} {} is not a number", quoted(text)),
            },
        };
        if value.is_nan() {
            bail!(
                "the {field} is not a number but NaN; perhaps it has a logarithm of a negative number, or 0 times that of 0"
            );
        } else if value.is_infinite() {
            bail!("the {field} is not finite; perhaps it has the logarithm of 0");
        } else if value.abs() > LARGEST {
            bail!("the {field} {value:e} is beyond the limit of {LARGEST:e}");
        }
        let summing_error =
            if value.fract() == 0.0 { 0.0 } else { ABSOLUTE_ERROR + RELATIVE_ERROR * value.abs() };
        Ok(Inexact { value, error: summing_error + printing_error })
    }
}
