//! The key comparisons that a heap reports, by kind of operation.

use super::growth::ByKind;
use crate::error::{Result, bail};
use crate::heap::event::OpKind;

/// The comparisons of one run. A row may give the total so far, and need not.
#[derive(Clone, Copy, Debug, Default)]
pub struct Comparisons {
    /// The last total that was given.
    so_far: u64,
    /// The rows so far, and those of them that came up to the last total.
    rows: u64,
    rows_counted: u64,
    /// Whether some row has given no total, so that a rise cannot be put down to one operation.
    is_sparse: bool,
    /// The sum for each kind of operation, and the most in one operation.
    sums: ByKind,
    most: ByKind,
}

impl Comparisons {
    /// Takes the total in the row of an operation, and returns that operation's own count if it is known.
    pub fn take(&mut self, kind: OpKind, total: Option<u64>) -> Result<Option<u64>> {
        self.rows += 1;
        let Some(total) = total else {
            self.is_sparse = true;
            return Ok(None);
        };
        let Some(rise) = total.checked_sub(self.so_far) else {
            bail!(
                "`comparisons` falls from {} to {total}; it must be the total so far, of all heaps together",
                self.so_far
            );
        };
        let follows_a_total = self.rows_counted + 1 == self.rows;
        (self.so_far, self.rows_counted) = (total, self.rows);
        self.sums[kind as usize] += rise;
        self.most[kind as usize] = self.most[kind as usize].max(rise);
        Ok(follows_a_total.then_some(rise))
    }

    /// The count of the whole run. One that stays at 0, or that stops long before the end, has counted nothing.
    pub fn total(&self) -> Option<u64> {
        (self.so_far > 0 && self.rows_counted >= self.rows - self.rows / 8).then_some(self.so_far)
    }

    /// The count of each kind of operation, if every row has given a total.
    pub fn by_kind(&self) -> Option<ByKind> {
        self.total().filter(|_| !self.is_sparse).map(|_| self.sums)
    }

    /// The most in one operation of each kind, if every row has given a total.
    pub fn most_by_kind(&self) -> Option<ByKind> {
        self.by_kind().map(|_| self.most)
    }

    /// The kind of operation that has made the most.
    pub fn dearest_kind(&self) -> Option<OpKind> {
        let sums = self.by_kind()?;
        OpKind::ALL.into_iter().max_by_key(|&kind| sums[kind as usize])
    }
}
