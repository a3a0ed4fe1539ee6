//! The suites must refute bounds that are only just false, with the cases that they always draw.

use rpcheck::Analysis;
use rpcheck::internal::trials::{Sighting, SuiteClaim, SuiteSubject};
use serde_json::Value;

use crate::support::suite::Topic;
use crate::support::{RP_HEAPS, rpcheck};
use crate::{bounds, ranks};

/// Marks the ids of the false claims.
const FALSE: &str = "false";

/// A false claim, as a table of an analysis file. The multiples are whole numbers of twelfths.
fn false_claim(measure: &str, terms: &[(&str, f64)]) -> String {
    let twelfths = |(term, multiple): &(&str, f64)| {
        let count = (multiple * 12.0).round();
        assert!((count - multiple * 12.0).abs() < 1e-9, "{multiple} is no whole number of twelfths");
        format!("{term} = '{count}/12'")
    };
    let bound = Vec::from_iter(terms.iter().map(twelfths)).join(", ");
    format!(
        "[[claim]]\nid = \"{FALSE}: {measure} <= {bound}\"\nmeasure = '{measure}'\nat_most = {{ {bound} }}\n"
    )
}

/// Each bound that `prove` calls least, lowered in each way in which it is the least.
fn lowered_bounds(name: &str) -> Vec<String> {
    let analysis = Analysis::builtin(name).unwrap();
    let claims = SuiteSubject(&analysis).claims();
    let proof: Value =
        serde_json::from_str(&rpcheck(&["prove", "--analysis", name, "--json"], "").unwrap()).unwrap();
    let mut lowered = Vec::new();
    for result in proof["claims"].as_array().unwrap() {
        let how = result["how"].as_str().unwrap();
        if !how.starts_with("least") {
            continue;
        }
        let measure = claims.iter().find(|claim| result["id"] == claim.id).unwrap().measure;
        let tight = result["tight"].as_object().unwrap();
        let constant = tight["constant"].as_f64().unwrap();
        let slope = tight.iter().find(|(term, _)| *term != "constant");
        let slope = slope.map(|(term, multiple)| (term.as_str(), multiple.as_f64().unwrap()));

        if !how.starts_with("least in its slope") {
            let terms = Vec::from_iter(slope.into_iter().chain([("constant", constant - 0.5)]));
            lowered.push(false_claim(measure, &terms));
        }
        if let Some((term, multiple)) = slope {
            // The dearest type-1 heaps have several times 2^k items, so a third shows only beyond our sizes.
            let is_type1_delete_min = measure == "delete-min.amortized" && term == "lg_n";
            let kept = if is_type1_delete_min { 1.0 / 2.0 } else { 2.0 / 3.0 };
            // With a constant below 1, the smallest heaps might refute it, whatever the slope.
            lowered.push(false_claim(measure, &[(term, multiple * kept), ("constant", constant.max(1.0))]));
        }
    }
    lowered.sort();
    lowered.dedup();
    let due = if name.starts_with("type") { 10 } else { 5 };
    assert!(lowered.len() >= due, "`prove` calls only {} bounds of {name} least", lowered.len());
    lowered
}

/// Runs the suites on a built-in analysis with false claims added, and requires that they refute each.
fn assert_refuted(name: &str, false_claims: &[String]) {
    let analysis = Analysis::from_toml(&format!("include = ['{name}']\n{}", false_claims.concat())).unwrap();
    let subject = SuiteSubject(&analysis);
    let mut refuted = 0;
    let mut survivors = Vec::new();
    for suite in [bounds::SUITE, ranks::SUITE] {
        let mut claims: Vec<SuiteClaim<'_>> = Topic::claims(suite.topic, subject);
        claims.retain(|claim| claim.id.starts_with(FALSE));
        let totals = suite.survey(subject, |totals: &[Sighting]| {
            claims.iter().all(|claim| totals[claim.index].broken_at.is_some())
        });
        for claim in claims {
            match totals[claim.index].broken_at {
                Some(_) => refuted += 1,
                None => survivors.push(claim.id),
            }
        }
    }
    assert!(survivors.is_empty(), "{name}: the suites pass these: {survivors:#?}");
    assert_eq!(refuted, false_claims.len());
    println!("{name}: {refuted} false bounds refuted");
}

#[test]
fn no_least_bound_of_type2_can_be_lowered() {
    let mut claims = lowered_bounds("type2");
    claims.push(false_claim("decrease-key.amortized", &[("constant", 5.0)]));
    claims.push(false_claim("decrease-key.steps", &[("constant", 4.0)]));
    assert_refuted("type2", &claims);
}

#[test]
fn no_least_bound_of_red_first_can_be_lowered() {
    let mut claims = lowered_bounds("type1-red-first");
    claims.push(false_claim("delete-min.amortized", &[("lg_n", 2.5)]));
    claims.push(false_claim("decrease-key.steps", &[("constant", 4.0)]));
    assert_refuted("type1-red-first", &claims);
}

#[test]
fn no_least_bound_of_fresh_first_can_be_lowered() {
    assert_refuted("type1-fresh-first", &lowered_bounds("type1-fresh-first"));
}

/// Lowers the bounds of the provable analyses, beyond the main three, that `is_chosen`. Returns how many there are.
fn lower_each(is_chosen: fn(&str) -> bool) -> usize {
    let mut names = Vec::from_iter(rpcheck::internal::analyses().iter().map(Analysis::name));
    names.retain(|name| {
        is_chosen(name) && !RP_HEAPS.contains(name) && rpcheck(&["prove", "--analysis", name], "").is_ok()
    });
    for name in &names {
        assert_refuted(name, &lowered_bounds(name));
    }
    names.len()
}

#[test]
fn no_least_bound_of_the_other_rank_pairing_heaps_can_be_lowered() {
    assert_eq!(lower_each(|name| name.starts_with("type") && !name.ends_with("delayed")), 7);
}

#[test]
fn no_least_bound_of_a_delayed_heap_can_be_lowered() {
    assert_eq!(lower_each(|name| name.ends_with("delayed")), 3);
}

#[test]
fn no_least_bound_of_a_tournament_or_a_binomial_or_fibonacci_heap_can_be_lowered() {
    assert_eq!(lower_each(|name| !name.starts_with("type")), 7);
}

#[test]
fn the_cases_reach_high_ranks_long_cascades_and_wide_forests() {
    // Each of these is refuted just when some case goes beyond it.
    let limits = [("rank.highest", 9.0), ("decrease-key.steps", 500.0), ("work.delete-min", 1000.0)];
    for name in ["type2", "type1-red-first"] {
        assert_refuted(name, &limits.map(|(measure, limit)| false_claim(measure, &[("constant", limit)])));
    }
}
