//! Keys and values that count themselves, and that panic on request.

use std::cell::Cell;
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Where a panic is planted.
#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    Comparison,
    Drop,
    Predicate,
}

/// One planted panic. It fires once, so that unwinding never meets a second.
#[derive(Clone, Copy)]
pub struct Fuse {
    pub site: Site,
    /// How many comparisons, drops or calls of a predicate go well first.
    pub after: u8,
}

/// The payload of a planted panic.
pub struct Planted;

thread_local! {
    static FUSE: Cell<Option<Fuse>> = const { Cell::new(None) };
    static ALIVE: Cell<usize> = const { Cell::new(0) };
}

/// How many keys and values exist on this thread. A leak leaves it too high.
pub fn alive() -> usize {
    ALIVE.get()
}

/// Runs `call` with the fuse lit. A panic that was not planted is a failure, and goes on unwinding.
pub fn attempt<T>(fuse: Option<Fuse>, call: impl FnOnce() -> T) -> Result<T, Planted> {
    FUSE.set(fuse);
    let outcome = catch_unwind(AssertUnwindSafe(call));
    FUSE.set(None);
    outcome.map_err(|payload| if payload.is::<Planted>() { Planted } else { resume_unwind(payload) })
}

/// Panics if the fuse is at this site and has run out.
pub fn burn(site: Site) {
    let Some(fuse) = FUSE.get().filter(|fuse| fuse.site == site) else { return };
    if fuse.after > 0 {
        FUSE.set(Some(Fuse { after: fuse.after - 1, ..fuse }));
        return;
    }
    FUSE.set(None);
    // Unlike `panic!`, this skips the panic hook, in which libFuzzer would abort.
    resume_unwind(Box::new(Planted));
}

/// A key or a value.
#[derive(Debug, PartialEq, Eq)]
pub struct Fragile(i64);

impl Fragile {
    pub fn new(number: i64) -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(number)
    }

    pub fn number(&self) -> i64 {
        self.0
    }
}

impl Clone for Fragile {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Fragile {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
        burn(Site::Drop);
    }
}

impl Ord for Fragile {
    fn cmp(&self, other: &Self) -> Ordering {
        burn(Site::Comparison);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Fragile {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
