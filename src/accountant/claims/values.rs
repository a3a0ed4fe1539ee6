//! The values inside an analysis file: numbers, bounds and the tests of a class.

use num_traits::{Signed, Zero};
use toml::Value;

use super::bound::{Bound, Ratio, Term};
use crate::error::{Result, bail, quoted, unknown};

/// The value that a table of names gives to a word, in any letter case.
pub fn lookup<T: Copy>(what: &str, word: &str, named: &[(&'static str, T)]) -> Result<T> {
    let found = named.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim()));
    found.map(|&(_, value)| value).ok_or_else(|| unknown(what, word, named.iter().map(|&(name, _)| name)))
}

fn decimal(text: &str) -> Option<Ratio> {
    let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
    let digits: i64 = format!("{whole}{fraction}").parse().ok()?;
    Some(Ratio::new(digits.into(), 10i64.checked_pow(fraction.len() as u32)?.into()))
}

/// An integer, a decimal, or a fraction in quotes, of size at most `limit`.
pub fn number(value: &Value, limit: i128) -> Result<Ratio> {
    let text = match value {
        Value::Integer(integer) => integer.to_string(),
        Value::Float(float) => float.to_string(),
        Value::String(text) => text.replace('\u{2212}', "-"),
        other => bail!(
            "expected a number such as 2, 1.5 or \"3/2\", but found a value of type {}",
            other.type_str()
        ),
    };
    let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
    match (decimal(above), decimal(below).filter(|below| !below.is_zero())) {
        (Some(above), Some(below))
            if (above / below).abs() <= limit.into() && *(above / below).denom() <= 10_000 =>
        {
            Ok(above / below)
        }
        (Some(_), Some(_)) => {
            bail!("{} is beyond the limits: size {limit}, denominator 10000", quoted(&text))
        }
        _ if text.contains(',') => {
            bail!("{} is ambiguous: its comma could mark decimals or thousands", quoted(&text))
        }
        _ => bail!(
            "{} is not a number such as 2, 1.5 or \"3/2\" (a bound with terms is a table: {{ lg_n = 2, constant = 1 }})",
            quoted(&text)
        ),
    }
}

/// A weight, or the multiple of the rank.
pub fn weight(value: &Value) -> Result<Ratio> {
    let weight = number(value, 1000)?;
    if weight.is_negative() {
        bail!("the weight {weight} is negative, so the potential could be");
    }
    Ok(weight)
}

/// A number, or a table of terms and their multiples.
pub fn bound(value: &Value) -> Result<Bound> {
    const LIMIT: i128 = 1_000_000;
    let Value::Table(table) = value else { return number(value, LIMIT).map(Bound::from) };
    let term =
        |(name, value): (&String, _)| Ok((lookup("quantity", name, &Term::NAMED)?, number(value, LIMIT)?));
    let bound: Bound = table.iter().map(term).collect::<Result<_>>()?;
    if !bound.of(Term::LgN).is_zero() && !bound.of(Term::LogPhiN).is_zero() {
        bail!("a bound may have `lg_n` or `log_phi_n`, but not both");
    }
    Ok(bound)
}

/// The values of a test that is one value or a list of them, each read by `read`.
pub fn any_of(value: &Value, read: fn(&Value) -> Result<Vec<u8>>) -> Result<Vec<u8>> {
    let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    Ok(values.iter().map(read).collect::<Result<Vec<_>>>()?.concat())
}

/// The value of a test that is true or false.
pub fn flag(value: &Value) -> Result<Vec<u8>> {
    match value.as_bool() {
        Some(flag) => Ok(vec![flag.into()]),
        None => bail!("this test is true or false, but its value is {}", quoted(&as_text(value))),
    }
}

/// A string without its quotes, or any other value as it is written.
pub fn as_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
