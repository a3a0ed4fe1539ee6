//! Which claims are a user's own, and which only repeat what a built-in analysis says.
//!
//! `verify` checks every built-in claim, so a command that cannot judge one may leave it out. Nothing vouches
//! for any other claim.

use std::sync::{LazyLock, OnceLock};

use super::parts::{self, Parts};
use super::{builtin, described};
use crate::accountant::claims::bound::{Bound, Term};
use crate::accountant::claims::measure::Unit;
use crate::accountant::claims::shared::{RESUMED_CUT, TOTAL_COST, amortized_measure};
use crate::accountant::claims::statement::{Claim, Expected, Relation};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;

static BUILT_IN: LazyLock<Vec<Parts>> = LazyLock::new(|| {
    builtin::names().filter_map(builtin::text).filter_map(|text| parts::parse(text, None).ok()).collect()
});

/// The facts about each heap that a file can describe, which the tests check on all of them. Each is read when needed.
static DESCRIBED: LazyLock<Vec<(RankPairing, OnceLock<Option<Parts>>)>> =
    LazyLock::new(|| RankPairing::all_described().map(|heap| (heap, OnceLock::new())).collect());

/// What is built in about a heap: its analyses, and then the facts that it has by its description.
fn built_in_about(heap: Heap) -> impl Iterator<Item = &'static Parts> {
    let facts =
        DESCRIBED.iter().filter(move |&&(described, _)| Heap::RankPairing(described) == heap).filter_map(
            |(heap, facts)| facts.get_or_init(|| parts::parse(&described::facts(*heap)?, None).ok()).as_ref(),
        );
    BUILT_IN.iter().filter(move |built_in| built_in.heap == Some(heap)).chain(facts)
}

/// The claims of the first built-in analysis of a heap.
pub(super) fn built_in_claims(heap: &Heap) -> &'static [Claim] {
    built_in_about(*heap).next().map_or(&[], |built_in| &built_in.claims)
}

fn have_one_potential(one: &Parts, other: &Parts) -> bool {
    let classes =
        |parts: &Parts| Vec::from_iter(parts.classes.iter().map(|class| (class.weight, class.when.clone())));
    one.per_rank.unwrap_or(1.into()) == other.per_rank.unwrap_or(1.into())
        && one.per_slack == other.per_slack
        && one.per_pending == other.per_pending
        && classes(one) == classes(other)
}

/// Whether other weights make it another statement. The total cost follows from the bounds, whatever the weights.
fn depends_on_weights(claim: &Claim) -> bool {
    claim.measure.unit == Unit::Potential && !claim.by_construction && claim.measure != TOTAL_COST
}

/// Whether other prices make it another statement.
fn depends_on_prices(claim: &Claim) -> bool {
    let is_amortized = OpKind::ALL.into_iter().any(|op| claim.measure == amortized_measure(op));
    is_amortized
        || claim.measure == RESUMED_CUT
        || claim.bound().is_some_and(|bound| bound.of(Term::Cost) != 0.into())
}

/// Whether each operation of the heap has a bound that is meant to hold. Only then does the total cost follow from them.
fn bounds_every_operation(parts: &Parts) -> bool {
    let has_decrease_key = parts.heap.is_some_and(|heap| heap.profile().has_decrease_key);
    // A make-heap and a find-min are bounded by their price, and a delete by two of these.
    let needed = [OpKind::Insert, OpKind::Meld, OpKind::DeleteMin];
    needed.into_iter().chain(has_decrease_key.then_some(OpKind::DecreaseKey)).all(|op| {
        let is_its_bound = |claim: &Claim| claim.id == amortized_measure(op).name && claim.bound().is_some();
        parts.claims.iter().any(|claim| is_its_bound(claim) && claim.expected == Expected::Holds)
    })
}

/// Marks each claim that no built-in analysis makes of the same heap and, where that matters, the same potential and prices.
pub(super) fn mark_users_claims(parts: &mut Parts) {
    let mut vouched: Vec<&Claim> = Vec::new();
    for built_in in parts.heap.into_iter().flat_map(built_in_about) {
        let has_same_weights = have_one_potential(built_in, parts);
        let has_same_prices =
            parts.heap.is_some_and(|heap| built_in.price_list(&heap) == parts.price_list(&heap));
        let is_the_same = |claim: &&Claim| {
            (has_same_weights || !depends_on_weights(claim)) && (has_same_prices || !depends_on_prices(claim))
        };
        vouched.extend(built_in.claims.iter().filter(is_the_same));
    }
    let total_follows = bounds_every_operation(parts);
    let is_described = parts.is_described;
    let within_the_bounds = Relation::AtMost(Bound::default());
    for claim in &mut parts.claims {
        let is_vouched_for = vouched.iter().any(|known| {
            known.id == claim.id
                && known.measure == claim.measure
                && known.relation == claim.relation
                && known.expected == claim.expected
        });
        let is_total = claim.measure == TOTAL_COST && claim.expected == Expected::Holds;
        // The facts about a described heap leave out the total, as they have no bounds. With bounds it is the usual one.
        let is_usual_total =
            is_described && claim.id == TOTAL_COST.name && claim.relation == within_the_bounds;
        claim.is_users =
            if is_total { !(total_follows && (is_vouched_for || is_usual_total)) } else { !is_vouched_for };
    }
}
