//! The total cost of a type-1 heap with unrestricted matches, which a cycle refutes though no trace can.

use super::costly_pass::{CostlyPass, costly_pass};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::{TOTAL_COST, amortized_measure};
use crate::accountant::claims::statement::Verdict;
use crate::check::verdict::result::{ClaimResult, Proof};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;

/// The claims on the total cost that the cycle refutes. Its heap keeps its size while the excess grows with
/// each pass, so no bound on the excess can hold.
pub fn refuted_by_cycle(analysis: &Analysis) -> Vec<ClaimResult> {
    let claims = analysis.claims().iter().filter(|claim| {
        claim.measure == TOTAL_COST && claim.bound().is_some() && claim.undecidable.is_none()
    });
    let claims = Vec::from_iter(claims);
    // The cycle's formula counts the paper's costs.
    let has_cycle =
        *analysis.heap() == Heap::RankPairing(RankPairing::UNRESTRICTED) && analysis.has_usual_prices();
    if claims.is_empty() || !has_cycle {
        return Vec::new();
    }
    let stated = |op| analysis.bound_of(amortized_measure(op));
    let bound_of = |op| match (op, stated(op)) {
        // The pass works as well with each delete written as a key decrease and a delete-min.
        (OpKind::Delete, None) => {
            Some(stated(OpKind::DecreaseKey)?.terms().chain(stated(OpKind::DeleteMin)?.terms()).collect())
        }
        (_, bound) => bound.cloned(),
    };
    let Some(CostlyPass { cycle, cost, allowed }) = costly_pass(&bound_of) else { return Vec::new() };
    let how = format!(
        "a heap of about 2^{:.0} items can repeat this cycle, which is too large for a trace",
        cycle.items().log2()
    );
    let turn = format!(
        "a pass of `unrestricted-cycle` with L = {} and M = {} costs {cost}, and its bounds allow {allowed:.0}",
        cycle.levels, cycle.chains
    );
    let proof = Proof { proof_verdict: Some(Verdict::Refuted), ..Proof::new(None, how, vec![turn]) };
    let refuted = |claim| ClaimResult {
        verdict: Verdict::Refuted,
        proof: Some(proof.clone()),
        ..ClaimResult::unexercised(analysis, claim)
    };
    claims.into_iter().map(refuted).collect()
}
