//! Keys of traces: 64-bit integers and doubles in one exact order.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, bail, quoted};

/// A signed or unsigned 64-bit integer, or a double other than NaN. Keys compare exactly, by value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    /// The nearest double, with its bits arranged to sort as an integer. Rounding keeps order.
    nearest: u64,
    /// What rounding lost: at most 2^10 either way, and 0 for a double.
    rest: i16,
}

impl Key {
    fn new(nearest: f64, rest: i16) -> Self {
        // Adding zero turns -0 into 0.
        let bits = (nearest + 0.0).to_bits();
        // Negative doubles sort backwards by their bits, so those are inverted; the others move above them.
        Self { nearest: if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }, rest }
    }

    fn from_integer(value: i128) -> Self {
        // Up to 2^53 every integer is a double, and rounding loses nothing.
        if value.unsigned_abs() <= 1 << 53 {
            return Self::new(value as i64 as f64, 0);
        }
        Self::new(value as f64, (value - value as f64 as i128) as i16)
    }

    /// The key of a double, or `None` for NaN and the infinities.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self::new(value, 0))
    }

    /// Reads what a program printed, which may be a large double written out as an integer.
    pub fn parse_printed(word: &str) -> Result<Self> {
        word.parse().or_else(|error| word.parse().ok().and_then(Self::from_f64).ok_or(error))
    }

    /// The key of the nearest double.
    pub fn rounded(self) -> Self {
        Self { rest: 0, ..self }
    }

    /// The key with the opposite sign.
    pub fn negated(self) -> Self {
        Self::new(-self.to_f64(), -self.rest)
    }

    /// The nearest double.
    pub fn to_f64(self) -> f64 {
        f64::from_bits(if self.nearest >> 63 == 1 { self.nearest ^ 1 << 63 } else { !self.nearest })
    }

    /// The value, if it is a whole number that fits 64 bits, signed or unsigned.
    pub fn to_integer(self) -> Option<i128> {
        let nearest = self.to_f64();
        let value = (nearest.fract() == 0.0).then(|| nearest as i128 + i128::from(self.rest))?;
        (i128::from(i64::MIN)..=i128::from(u64::MAX)).contains(&value).then_some(value)
    }

    /// One integer that sorts by key, then by `serial`, which must be below 2^52.
    pub fn then(self, serial: u64) -> u128 {
        // Adding 2048 makes `rest` positive, so that it sorts correctly in the 12 bits above the serial.
        u128::from(self.nearest) << 64 | u128::from(((self.rest + 2048) as u64) << 52 | serial)
    }

    /// An integer from [`then`](Self::then) without its serial, so that it sorts by key alone.
    pub(crate) fn without_serial(order: u128) -> u128 {
        order >> 52 << 52
    }
}

macro_rules! key_from {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Key {
            fn from(value: $integer) -> Self {
                Self::from_integer(value as i128)
            }
        }
    )*};
}
key_from!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

/// A number without the underscores that group its digits, if it has some and each stands between two digits.
pub(super) fn without_grouping(word: &str) -> Option<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let joins_digits = |(at, _)| word[..at].ends_with(is_digit) && word[at + 1..].starts_with(is_digit);
    (word.contains('_') && word.match_indices('_').all(joins_digits)).then(|| word.replace('_', ""))
}

impl FromStr for Key {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        if let Ok(value) = word.parse::<i64>() {
            return Ok(value.into());
        }
        if let Ok(value) = word.parse::<u64>() {
            return Ok(value.into());
        }
        // Typeset text has the Unicode minus sign in place of a hyphen.
        if word.contains('\u{2212}') {
            return word.replace('\u{2212}', "-").parse();
        }
        if let Some(plain) = without_grouping(word) {
            return plain.parse();
        }
        let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
        if ["inf", "infinity", "\u{221e}"].iter().any(|name| name.eq_ignore_ascii_case(digits)) {
            return Ok(Self::new(if word.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY }, 0));
        }
        let key = quoted(word);
        // Rounding a long integer silently could make two different keys equal.
        if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) {
            bail!("the key {key} does not fit 64 bits; add `.0` to have it rounded to a double");
        }
        match word.parse::<f64>() {
            Ok(value) if value.is_nan() => bail!("the key {key} is NaN, which has no place in an order"),
            Ok(value) => Self::from_f64(value).ok_or_else(|| {
                Error::new(format!(
                    "the key {key} is beyond every finite double; write `inf` if that is meant"
                ))
            }),
            Err(_) if word.replace([',', '.'], "").parse::<f64>().is_ok() && word.contains(',') => bail!(
                "the key {key} is ambiguous: its comma could mark decimals or thousands; \
                 write a decimal point and no grouping, as in `1.5` or `1500`"
            ),
            Err(_) => bail!("the key {key} is not a number"),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_integer() {
            Some(value) => write!(f, "{value}"),
            None => write!(f, "{:?}", self.to_f64()),
        }
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl serde::Serialize for Key {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_integer() {
            Some(value) if value < 0 => serializer.serialize_i64(value as i64),
            Some(value) => serializer.serialize_u64(value as u64),
            // JSON has no number for an infinity.
            None if self.to_f64().is_infinite() => serializer.collect_str(self),
            None => serializer.serialize_f64(self.to_f64()),
        }
    }
}
