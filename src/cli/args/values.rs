//! Parsers for the numbers and times that options take.

use std::time::Duration;

/// A whole number, which may be written as 1_000_000 or 1e6.
pub fn count(text: &str) -> Result<u64, String> {
    let text = text.replace('_', "");
    let (digits, power) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let mantissa: Option<u64> = digits.parse().ok();
    let scale = power.parse().ok().and_then(|power| 10u64.checked_pow(power));
    let value = mantissa.zip(scale).and_then(|(mantissa, scale)| mantissa.checked_mul(scale));
    value.ok_or_else(|| "expected a whole number, such as 5000 or 1e6".to_owned())
}

/// Seconds, or a number with a unit: s, m, h or d.
pub fn duration(text: &str) -> Result<Duration, String> {
    let units = [("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86400.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, seconds)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * seconds));
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| "expected a time such as 90s, 10m or 2h".to_owned())
}
