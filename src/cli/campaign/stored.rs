//! Brings the claims of a stored shard up to date. A shard of an earlier release lacks some fields.

use crate::accountant::analysis::{Analysis, builtin};
use crate::accountant::claims::statement::ClaimKind;
use crate::check::verdict::result::{ClaimResult, RelationKind, Tightness};

/// Gives each claim the fields that its record lacks.
pub fn supply_missing_fields(claims: &mut [ClaimResult]) {
    claims.chunk_by_mut(|a, b| a.analysis == b.analysis).for_each(supply_from_built_in);
    claims.iter_mut().filter(|claim| claim.relation.is_none()).for_each(migrate_texts);
}

/// Gives the claims of one analysis what a stored record lacks: their measures, and in older records their kinds.
fn supply_from_built_in(claims: &mut [ClaimResult]) {
    let built_in = claims.first().and_then(|claim| Analysis::builtin(&claim.analysis).ok());
    for claim in claims {
        let stated =
            built_in.as_ref().and_then(|analysis| analysis.claim(&claim.id)).map(|(_, stated)| stated);
        let by_name = || builtin::measures().into_iter().find(|(name, _)| *name == claim.id);
        claim.measure = stated.map(|stated| stated.measure).or_else(|| by_name().map(|(_, measure)| measure));
        match stated {
            _ if claim.kind.is_some() => {}
            Some(stated) => {
                claim.kind = Some(stated.kind);
                claim.by_construction = stated.by_construction;
            }
            None => claim.kind = Some(ClaimKind::implied(&claim.id, &claim.paper)),
        }
    }
}

/// A record without `relation` has four facts only inside its texts, in the wording of the releases that wrote it.
/// That wording is fixed for good, whatever today's reports say.
fn migrate_texts(claim: &mut ClaimResult) {
    let relation = match claim.bound.as_str() {
        "arises" => RelationKind::Arises,
        bound if bound.starts_with('=') => RelationKind::Exactly,
        _ => RelationKind::AtMost,
    };
    claim.relation = Some(relation);
    claim.bound_varies = relation != RelationKind::Arises && claim.bound.contains(char::is_alphabetic);
    if let Some(proof) = claim.proof.as_mut().filter(|proof| proof.tight.is_some()) {
        proof.tightness = Some(match proof.how.split(':').next() {
            Some("least") => Tightness::Least,
            Some("least in its slope") => Tightness::LeastSlope,
            _ => Tightness::UpperBound,
        });
    }
    if let Some(failure) = &mut claim.violation {
        let value = failure.replay.as_ref().and_then(|command| command.rsplit_once(" --analysis"));
        failure.analysis_option = value.map(|(_, value)| format!("--analysis{value}"));
    }
}
