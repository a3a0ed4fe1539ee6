//! What a file with `heap = "own"` may claim.

use crate::accountant::claims::bound::Term;
use crate::accountant::claims::shared::amortized_measure;
use crate::accountant::claims::statement::{Claim, Relation};
use crate::error::{Result, bail, quoted};
use crate::heap::event::OpKind;

/// What a file gives as its `heap` to be an analysis of the user's own heap.
pub const OWN: &str = "own";

/// Refuses a claim that is no upper bound on the amortized cost of an operation, in terms of n.
pub(super) fn require_bound(claim: &Claim) -> Result<()> {
    if !OpKind::ALL.into_iter().any(|op| amortized_measure(op) == claim.measure) {
        bail!(
            "a heap of your own has only claims such as `insert.amortized`, and not {}; the audit adds those on \
             the potential and the total itself",
            quoted(claim.measure.name)
        );
    }
    match &claim.relation {
        Relation::AtMost(bound) if bound.is_in(&[Term::LgN, Term::LogPhiN, Term::N]) => Ok(()),
        Relation::AtMost(_) => {
            bail!("a bound on a heap of your own may have only `lg_n`, `log_phi_n`, `n` and `constant`")
        }
        _ => bail!("a claim on a heap of your own needs `at_most`"),
    }
}
