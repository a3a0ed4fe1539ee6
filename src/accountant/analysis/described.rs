//! A rank-pairing heap that a file describes by its rank rule and its order of matches.

use toml::Value;

use super::file::{File, FileText};
use crate::accountant::claims::bound::Bound;
use crate::accountant::claims::shared::{MATCHES_ORDER, RANKS_REPEATED};
use crate::accountant::claims::statement::Claim;
use crate::accountant::claims::values::{as_text, lookup};
use crate::accountant::steps::half_trees::MATCHES_ONE_PASS;
use crate::error::{Error, Result, bail, quoted, unknown};
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};
use crate::heap::variants::rule::RankRule;

/// What such a file gives as its `heap`.
pub const RANK_PAIRING: &str = "rank-pairing";

const EXAMPLE_RULE: &str = "rule = { ord_diff = 2, unord_diff = 1 }";

/// Whether a file has `heap = "rank-pairing"`.
pub(super) fn is_in(file: &File) -> bool {
    file.heap.as_ref().is_some_and(|heap| heap.get_ref().trim().eq_ignore_ascii_case(RANK_PAIRING))
}

fn read_rule(value: &Value) -> Result<RankRule> {
    const KEYS: [&str; 2] = ["ord_diff", "unord_diff"];
    let Some(table) = value.as_table() else {
        bail!("a rule is a table of two numbers, such as {EXAMPLE_RULE}")
    };
    if let Some(key) = table.keys().find(|key| !KEYS.contains(&key.as_str())) {
        return Err(unknown("field", key, KEYS));
    }
    let [ord_diff, unord_diff] = KEYS.map(|key| match table.get(key) {
        Some(&Value::Integer(number)) if (1..=RankRule::LARGEST.into()).contains(&number) => {
            Ok(number as i32)
        }
        Some(Value::String(_)) => bail!("`{key}` is a whole number, with no quotes around it"),
        Some(other) => bail!("`{key}` must be 1, 2 or 3, but it is {}", quoted(&as_text(other))),
        None => bail!("the rule needs `{key}`, as in {EXAMPLE_RULE}"),
    });
    Ok(RankRule { ord_diff: ord_diff?, unord_diff: unord_diff? })
}

/// The heap that a file describes, if it has any of the keys for that. A key that it leaves out is as in the heap of
/// the files that it includes.
pub(super) fn heap_of(
    file: &File,
    source: &FileText<'_>,
    included: Option<Heap>,
) -> Result<Option<RankPairing>> {
    let first_key =
        file.rule.as_ref().map(|rule| rule.span()).or(file.matches.as_ref().map(|order| order.span()));
    let Some(place) = first_key.or(file.heap.as_ref().filter(|_| is_in(file)).map(|heap| heap.span())) else {
        return Ok(None);
    };
    let refuse = |why: String| Error::new(why).on_line(source.line(place.start));
    let (included_rule, included_order) = match included {
        Some(Heap::RankPairing(heap)) => heap.described_order().map(|(_, order)| (heap.rule, order)).unzip(),
        _ => (None, None),
    };
    // A preset has its own rule and order, and a file that changed them would no longer say what it is about.
    if !is_in(file) && (file.heap.is_some() || included_rule.is_none()) {
        return Err(refuse(format!("`rule` and `matches` need heap = \"{RANK_PAIRING}\"")));
    }
    let rule = file.rule.as_ref().map(|rule| source.read(rule, read_rule)).transpose()?.or(included_rule);
    let read_order = |name: &String| lookup("order of matches", name, &MatchOrder::NAMED);
    let order =
        file.matches.as_ref().map(|name| source.read(name, read_order)).transpose()?.or(included_order);
    let rule = rule.ok_or_else(|| refuse(format!("this heap needs a rank rule, such as {EXAMPLE_RULE}")))?;
    let order = order.ok_or_else(|| {
        refuse(
            "this heap needs `matches`, which is \"any\", \"red-first\", \"fresh-first\" or \"multipass\""
                .into(),
        )
    })?;
    Ok(Some(RankPairing::described(rule, order)))
}

/// A name for a described heap, such as `rank-pairing-2-1-any`.
pub fn name(heap: RankPairing) -> Option<String> {
    let (order, _) = heap.described_order()?;
    Some(format!("{RANK_PAIRING}-{}-{}-{order}", heap.rule.ord_diff, heap.rule.unord_diff))
}

/// The three lines that describe a heap in a file.
pub fn lines(heap: RankPairing) -> Option<String> {
    let (order, _) = heap.described_order()?;
    Some(format!("heap = \"{RANK_PAIRING}\"\nrule = {}\nmatches = \"{order}\"\n", heap.rule))
}

/// The claim that a heap's order of matches adds to its file. The proof rests on that order, so a test must check it.
pub(super) fn claim_of_order(heap: RankPairing) -> Option<Claim> {
    let (measure, says) = match heap.order {
        MatchOrder::Multipass => (RANKS_REPEATED, "After a delete-min no two half trees have one rank."),
        _ if heap.orders_matches() => (MATCHES_ORDER, "Matches are in the order that the file names."),
        _ => return None,
    };
    Some(Claim { says: says.to_owned(), ..Claim::at_most(measure, Bound::default()) })
}

/// Whether a claim says that the heap has another order of matches than this one.
pub(super) fn is_of_other_order(claim: &Claim, heap: RankPairing) -> bool {
    let is_multipass = heap.order == MatchOrder::Multipass;
    let measure = claim.measure;
    claim.id == measure.name
        && ((measure == MATCHES_ORDER && !heap.orders_matches())
            || (measure == MATCHES_ONE_PASS && is_multipass)
            || (measure == RANKS_REPEATED && !is_multipass))
}

/// A file with all that holds of a described heap whatever its potential. It has no total cost, as that needs bounds.
pub(super) fn facts(heap: RankPairing) -> Option<String> {
    Some(format!("include = [\"rank-pairing-facts\"]\nomit = [\"total.cost\"]\n{}", lines(heap)?))
}
