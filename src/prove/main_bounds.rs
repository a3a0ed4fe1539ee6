//! The bounds that a potential gives for an insert, a key decrease and a delete-min, claimed or not.

use serde::Serialize;

use super::findings::Prover;
use super::verdicts::proof_of;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::{Bound, LOG_PHI_2, Term, approximate};
use crate::accountant::claims::shared::amortized_measure;
use crate::check::verdict::result::Proof;
use crate::heap::event::OpKind;

/// The operations whose bounds tell heaps apart.
pub const OPERATIONS: [OpKind; 3] = [OpKind::Insert, OpKind::DecreaseKey, OpKind::DeleteMin];

/// The least bound that the proof gives for one operation.
#[derive(Serialize)]
pub struct MainBound {
    /// The analysis's name.
    pub analysis: String,
    /// The operation's name.
    pub operation: &'static str,
    /// Whether the analysis has a claim with that operation's own id.
    pub claimed: bool,
    /// The bound, or why there is none.
    #[serde(flatten)]
    pub proof: Proof,
    /// The multiple of lg n that the bound approaches as n grows, if there is a bound.
    pub per_lg_n: Option<f64>,
}

impl MainBound {
    /// The clause that says that the operation has no bound, if it has none. Only a cycle shows that none exists.
    pub fn lack(&self) -> Option<String> {
        let operation = self.operation;
        self.proof.tight.is_none().then(|| match self.proof.cycle.is_empty() {
            true => format!("no bound was found for a {operation}"),
            false => format!("a {operation} has no bound"),
        })
    }
}

/// The bound of each of [`OPERATIONS`] that the analysis's heap has.
pub fn main_bounds(analysis: &Analysis, prover: &Prover<'_>) -> Vec<MainBound> {
    let ranks_per_doubling = analysis.heap().size_lemma().unwrap_or_default().ranks_per_doubling();
    let per_lg_n = |bound: &Bound| {
        let terms = [(Term::LgN, 1.0), (Term::LogPhiN, LOG_PHI_2), (Term::MaxRank, ranks_per_doubling)];
        terms.into_iter().map(|(term, factor)| approximate(bound.of(term)) * factor).sum()
    };
    let main_bound = |operation: OpKind| {
        let measure = amortized_measure(operation);
        Some(MainBound {
            analysis: analysis.name().to_owned(),
            operation: operation.name(),
            claimed: analysis.bound_of(measure).is_some(),
            proof: proof_of(analysis, prover, measure)?,
            per_lg_n: prover.proved.of(measure).map(|proved| per_lg_n(&proved.bound)),
        })
    };
    OPERATIONS.into_iter().filter_map(main_bound).collect()
}
