//! The types of key. Each keeps the order of the numbers that it is made from.

use std::cell::Cell;
use std::cmp::Ordering;

pub trait Key: Ord + Clone {
    fn of(number: u64) -> Self;
}

impl Key for u64 {
    fn of(number: u64) -> Self {
        number
    }
}

/// A shared prefix of 32 bytes, and then 16 hexadecimal digits.
impl Key for String {
    fn of(number: u64) -> Self {
        let mut key = Self::with_capacity(48);
        key.push_str("a-prefix-that-all-keys-share----");
        key.extend(
            (0..16).rev().filter_map(|digit| char::from_digit((number >> (4 * digit) & 15) as u32, 16)),
        );
        key
    }
}

thread_local! {
    static COMPARISONS: Cell<u64> = const { Cell::new(0) };
}

/// A number that counts how often it is put in order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Counted(u64);

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Key for Counted {
    fn of(number: u64) -> Self {
        Self(number)
    }
}

/// The comparisons of counted keys in a run.
pub fn comparisons(run: &dyn Fn() -> u64) -> u64 {
    COMPARISONS.set(0);
    run();
    COMPARISONS.get()
}
