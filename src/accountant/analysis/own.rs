//! An analysis of a user's own heap. It has bounds and nothing else, as the heap reports its own cost and potential.

use super::parts::Parts;
use super::resolve::Definition;
use crate::accountant::claims::bound::{Bound, Ratio, Term};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::{
    DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED, DELETE_MIN_AMORTIZED, POTENTIAL_EMPTY, POTENTIAL_NEGATED,
    TOTAL_COST,
};
use crate::accountant::claims::statement::{Claim, Expected};
use crate::accountant::potential::Potential;
use crate::accountant::prices::Prices;
use crate::error::{Error, Result};
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;

/// Reported numbers are judged in whole units, of which this many make 1.
const UNITS_IN_ONE: i64 = 1_000_000;

/// Every analysis names one of the crate's heaps. This one only tells the generators that the traces may have all
/// operations. Nothing runs it, as every command but `audit` refuses the analysis.
const STAND_IN: Heap = Heap::RankPairing(RankPairing::TYPE2);

fn added_claim(id: &str, measure: Measure, bound: Bound, says: &str) -> Claim {
    Claim { id: id.to_owned(), says: says.to_owned(), ..Claim::at_most(measure, bound) }
}

/// Unless the file bounds a delete, its bound is that of a key decrease and a delete-min together.
fn delete_claim(claims: &[Claim]) -> Option<Claim> {
    let named = |measure: Measure| claims.iter().find(|claim| claim.id == measure.name);
    let bound_of = |measure| named(measure).filter(|claim| claim.expected == Expected::Holds)?.bound();
    let parts = [bound_of(DECREASE_KEY_AMORTIZED)?, bound_of(DELETE_MIN_AMORTIZED)?];
    let mut sum = Bound::from_iter(parts.into_iter().flat_map(Bound::terms));
    if sum.of(Term::LgN) != 0.into() && sum.of(Term::LogPhiN) != 0.into() {
        // A bound has one logarithm, and log_phi n is a little less than 1.441 lg n.
        let in_lg = |(term, multiple): (Term, Ratio)| match term {
            Term::LogPhiN => (Term::LgN, multiple * Ratio::new(1441, 1000)),
            _ => (term, multiple),
        };
        sum = sum.terms().map(in_lg).collect();
    }
    let says = "A delete costs no more, amortized, than a key decrease and a delete-min together. If yours does, \
                give `delete.amortized` a bound of its own.";
    named(DELETE_AMORTIZED).is_none().then(|| added_claim(DELETE_AMORTIZED.name, DELETE_AMORTIZED, sum, says))
}

/// The analysis that the parts make up, with the claims that turn its bounds into one on the total cost.
pub(super) fn definition(mut parts: Parts) -> Result<Definition> {
    if parts.claims.is_empty() {
        return Err(Error::new("the file has no claims, so there is nothing to check").on_line(1));
    }
    let delete = delete_claim(&parts.claims);
    parts.claims.extend(delete);
    let obligations = [
        ("potential.start", POTENTIAL_EMPTY, "The potential starts at 0."),
        (POTENTIAL_NEGATED.name, POTENTIAL_NEGATED, "The potential is never negative."),
        (TOTAL_COST.name, TOTAL_COST, "The total cost so far is at most the total of the bounds."),
    ];
    parts
        .claims
        .extend(obligations.map(|(id, measure, says)| added_claim(id, measure, Bound::default(), says)));
    Ok(Definition {
        source: parts.name.clone(),
        name: parts.name,
        summary: parts.summary,
        heap: STAND_IN,
        ordered_like: STAND_IN,
        potential: Potential::without_terms(UNITS_IN_ONE),
        lacks_classes: false,
        prices: Prices::new(STAND_IN.usual_prices()),
        claims: parts.claims.into(),
        folder: None,
        included_files: Vec::new(),
        is_built_in: false,
        is_of_own_heap: true,
    })
}
