//! The certificate checker: each of its inequalities rejects a certificate that breaks it by 1/2.

use serde_json::{Value, json};

use super::support::{Ratio, check_certificate};

const TYPE2: &str = include_str!("../../tests/samples/certificate.json");
const RED_FIRST: &str = include_str!("certificates/type1-red-first.json");
const FRESH_FIRST: &str = include_str!("certificates/type1-fresh-first.json");

/// A sound certificate with all walks but one left out, so that no other walk can reject a change.
fn only(walk: &str, text: &str) -> Value {
    let mut certificate: Value = serde_json::from_str(text).unwrap();
    for other in ["decrease_key", "disassembly", "delete_min"].into_iter().filter(|&other| other != walk) {
        certificate[other] = Value::Null;
    }
    certificate
}

fn with(certificate: &Value, pointer: &str, value: Value) -> Value {
    let mut changed = certificate.clone();
    *changed.pointer_mut(pointer).unwrap() = value;
    changed
}

fn shifted(certificate: &Value, pointer: &str, halves: i128) -> Value {
    let old: Ratio = certificate.pointer(pointer).unwrap().as_str().unwrap().parse().unwrap();
    with(certificate, pointer, json!((old + Ratio::new(halves, 2)).to_string()))
}

/// Where the weight of a neighbourhood is.
fn weight_of(certificate: &Value, place: &Value) -> String {
    let index = certificate["weights"].as_array().unwrap().iter().position(|entry| entry[0] == *place);
    format!("/weights/{}/1", index.unwrap())
}

#[track_caller]
fn assert_rejected(certificate: &Value, reason: &str) {
    let found = check_certificate(certificate).expect_err(reason);
    assert!(found.contains(reason), "expected `{reason}`, but the reason is `{found}`");
}

/// A label is the longest walk to its state, so a lower one fails on the way in and nowhere else.
#[track_caller]
fn assert_label_is_needed(certificate: &Value, walk: &str, index: usize) {
    let state = &certificate[walk]["labels"][index][0];
    let lowered = shifted(certificate, &format!("/{walk}/labels/{index}/1"), -1);
    assert_rejected(&lowered, &format!("a move exceeds the number on a subtree of rank {},", state["rank"]));
}

#[test]
fn the_frame_of_a_certificate_is_checked() {
    let sound = only("no walk", TYPE2);
    for caps in [[4, 1], [12, 12]] {
        assert_eq!(check_certificate(&with(&sound, "/caps", json!(caps))), Ok(()));
    }
    for caps in [[3, 6], [13, 6], [4, 0], [4, 13]] {
        assert_rejected(&with(&sound, "/caps", json!(caps)), "out of range");
    }
    assert_rejected(&with(&sound, "/rule", json!(3)), "out of range");
    assert_rejected(&with(&sound, "/per_rank", json!("-1/2")), "could be negative");
    assert_rejected(&with(&sound, "/weights/0/1", json!("-1/2")), "could be negative");
    assert_rejected(&with(&sound, "/weights", json!([])), "has no weight");
    assert_rejected(&shifted(&sound, "/insert", -1), "an insert exceeds");
    assert_rejected(&with(&sound, "/insert", json!("20/7")), "an insert exceeds");
    let two_primes = json!(["1/4294967291", "1/4294967279", "0"]);
    assert_rejected(&with(&sound, "/buckets", two_primes), "denominator is too large");
}

#[test]
fn a_key_decrease_is_checked() {
    let sound = only("decrease_key", TYPE2);
    assert_eq!(check_certificate(&sound), Ok(()));
    assert_rejected(&shifted(&sound, "/decrease_key/slope", 1), "at a root costs 1");
    assert_rejected(&with(&sound, "/decrease_key/constant", json!("1/2")), "at a root costs 1");
    assert_rejected(&shifted(&sound, "/decrease_key/constant", -1), "a key decrease exceeds its bound");
    // Only a cut leads to the first state, and only a move up to one with no step above it.
    assert_label_is_needed(&sound, "decrease_key", 0);
    let labels = sound["decrease_key"]["labels"].as_array().unwrap();
    let after_the_steps = labels.iter().position(|label| label[0]["stepping"] == false).unwrap();
    assert_label_is_needed(&sound, "decrease_key", after_the_steps);
}

#[test]
fn a_disassembly_is_checked() {
    for text in [TYPE2, FRESH_FIRST] {
        let sound = only("disassembly", text);
        assert_eq!(check_certificate(&sound), Ok(()));
        assert_rejected(&shifted(&sound, "/disassembly/constant", -1), "a disassembly exceeds its bound");
        for index in 0..sound["disassembly"]["labels"].as_array().unwrap().len() {
            assert_label_is_needed(&sound, "disassembly", index);
        }
    }
}

#[test]
fn ranks_up_to_the_cap_are_tried_whatever_the_cap_on_falls() {
    let sound = with(&only("disassembly", TYPE2), "/caps", json!([4, 12]));
    assert_eq!(check_certificate(&sound), Ok(()));
    let highest = sound["disassembly"]["labels"].as_array().unwrap().len() - 1;
    assert_label_is_needed(&sound, "disassembly", highest);
}

/// A rank is charged 2 less if its last fresh root is yellow. Above a node whose ordered child is a 0-child,
/// this 1,1-node is not the last of its rank, so the move there has 1 to spare, and not 3.
#[test]
fn only_the_last_fresh_root_of_a_rank_lowers_its_charge() {
    let sound = only("delete_min", FRESH_FIRST);
    let weight = weight_of(&sound, &json!({ "child": [1, "1,1", 1, "other"] }));
    assert_eq!(check_certificate(&shifted(&sound, &weight, -2)), Ok(()));
    assert_rejected(&shifted(&sound, &weight, -3), "a move exceeds");
}

/// Each node that comes off loses 100 here, which hides a slope that is too small on all ranks that are tried.
#[test]
fn a_slope_must_cover_climbs_of_any_length() {
    let mut sound = only("disassembly", TYPE2);
    for entry in sound["weights"].as_array_mut().unwrap() {
        if entry[0].get("child").is_some() {
            entry[1] = json!("100");
        }
    }
    sound["disassembly"]["slope"] = json!("-1");
    assert_eq!(check_certificate(&sound), Ok(()));
    assert_rejected(&shifted(&sound, "/disassembly/slope", -1), "a long climb");
}

#[test]
fn the_walk_of_a_delete_min_is_checked() {
    for text in [TYPE2, RED_FIRST, FRESH_FIRST] {
        let sound = only("delete_min", text);
        assert_eq!(check_certificate(&sound), Ok(()));
        for index in 0..sound["delete_min"]["labels"].as_array().unwrap().len() {
            assert_label_is_needed(&sound, "delete_min", index);
        }
    }
    let sound = only("delete_min", RED_FIRST);
    assert_rejected(&shifted(&sound, "/delete_min/constant", -1), "a disassembly exceeds its bound");
    assert_rejected(&shifted(&only("delete_min", TYPE2), "/delete_min/constant", -1), "on an empty heap");
}

/// A heavier loser makes its match dearer, and the disassembly only cheaper.
#[test]
fn every_match_that_can_repeat_must_pay() {
    let sound = only("delete_min", TYPE2);
    let heavier = |loser: Value| shifted(&sound, &weight_of(&sound, &json!({ "child": loser })), 1);
    assert_rejected(&heavier(json!([1, "missing", 1, "missing"])), "a match at rank 0 does not pay");
    for [ord, unord] in [["1,1", "1,1"], ["1,1", "other"], ["other", "1,1"], ["other", "other"]] {
        assert_rejected(&heavier(json!([1, ord, 1, unord])), "a match of");
    }
    // Under another order, the matches that the analysis keeps to one per rank can repeat.
    for (text, order) in [(RED_FIRST, "any"), (RED_FIRST, "fresh-first"), (FRESH_FIRST, "any")] {
        assert_rejected(&with(&only("delete_min", text), "/order", json!(order)), "a match of");
    }
}

#[test]
fn every_rank_must_cost_no_more_than_it_is_charged() {
    for text in [TYPE2, RED_FIRST, FRESH_FIRST] {
        let sound = only("delete_min", text);
        for bucket in 0..3 {
            assert_rejected(&shifted(&sound, &format!("/buckets/{bucket}"), -1), "one rank costs more");
        }
    }
    // A rank with only stale roots is charged to the slope, and its unmatched root costs 1/2.
    let sound = only("delete_min", TYPE2);
    let mut flat = with(&sound, "/delete_min/slope", json!("0"));
    assert_rejected(&flat, "one rank costs more");
    // That stays so if each fresh root brings the 1/2 that it costs.
    for child in ["1,1", "other"] {
        flat = shifted(&flat, &weight_of(&flat, &json!({ "root": [child, true] })), 1);
    }
    assert_rejected(&flat, "one rank costs more");
}

/// The certificate that the prover writes for a built-in analysis.
fn written_for(name: &str) -> Value {
    let analysis = rpcheck::Analysis::builtin(name).unwrap();
    serde_json::to_value(
        rpcheck::internal::prove::verdicts::bounds_of(&analysis).unwrap().certificate(&analysis),
    )
    .unwrap()
}

const OTHER_HEAPS: [&str; 7] = [
    "fibonacci",
    "type2-one-tree",
    "tournament",
    "tournament-rise",
    "binomial-one-pass",
    "binomial-multipass",
    "binomial-eager",
];

/// The prover's numbers are the least, and the checker has the rules from elsewhere. So the two agree on the rules
/// just if it accepts those numbers and none that is lower.
#[test]
fn no_number_in_the_certificate_of_any_other_heap_can_be_lowered() {
    for name in OTHER_HEAPS {
        let sound = written_for(name);
        assert_eq!(check_certificate(&sound), Ok(()), "{name}");
        let mut pointers = vec!["/insert".to_owned(), "/buckets/0".to_owned()];
        if name.contains("tournament") || name.contains("one-tree") {
            pointers.extend(["/buckets/1".to_owned(), "/buckets/2".to_owned()]);
        }
        for walk in
            ["decrease_key", "disassembly", "delete_min"].into_iter().filter(|&walk| !sound[walk].is_null())
        {
            pointers.extend(["slope", "constant"].map(|part| format!("/{walk}/{part}")));
            pointers.extend(
                (0..sound[walk]["labels"].as_array().unwrap().len())
                    .map(|at| format!("/{walk}/labels/{at}/1")),
            );
        }
        for pointer in pointers {
            assert!(check_certificate(&shifted(&sound, &pointer, -1)).is_err(), "{name} {pointer}");
        }
    }
}

#[test]
fn no_price_in_a_certificate_can_be_raised_or_left_out() {
    for name in OTHER_HEAPS {
        let sound = written_for(name);
        let of_decrease = ["decrease", "step"].into_iter().filter(|_| !sound["decrease_key"].is_null());
        for price in ["insert", "deletion", "tree"].into_iter().chain(of_decrease) {
            assert!(
                check_certificate(&shifted(&sound, &format!("/prices/{price}"), 1)).is_err(),
                "{name} {price}"
            );
        }
        assert!(check_certificate(&shifted(&sound, "/prices/match", 2)).is_err(), "{name}");
        assert_rejected(&with(&sound, "/prices/match", json!("-1")), "a cost could be negative");
        assert_rejected(&with(&sound, "/prices", json!({})), "has no price");
    }
}

#[test]
fn a_certificate_does_not_check_for_a_heap_that_loses_its_bound() {
    let fibonacci = only("delete_min", &written_for("fibonacci").to_string());
    assert_rejected(&with(&fibonacci, "/heap", json!("fibonacci-no-cascade")), "no size lemma");
    assert_rejected(&with(&written_for("tournament"), "/per_rank", json!("1")), "no multiple of the rank");
    // With 1/2 for a root, a match pays for its loser alone.
    let mut one_pass = shifted(
        &only("delete_min", &written_for("binomial-multipass").to_string()),
        "/delete_min/constant",
        1,
    );
    one_pass["weights"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .filter(|entry| entry[1] == "1")
        .for_each(|entry| entry[1] = json!("1/2"));
    assert_eq!(check_certificate(&one_pass), Ok(()));
    assert_rejected(&with(&one_pass, "/multipass", json!(false)), "does not pay");

    let red_first: Value = serde_json::from_str(RED_FIRST).unwrap();
    for mut unordered in [written_for("type2-multipass"), written_for("binomial-one-pass")] {
        unordered["order"] = red_first["order"].clone();
        assert_rejected(&unordered, "no order of matches");
    }

    let mut delayed = written_for("fibonacci");
    delayed["per_pending"] = json!("4");
    assert_rejected(&delayed, "delays no cuts");
    let mut decreasing = written_for("tournament");
    decreasing["decrease_key"] = written_for("fibonacci")["decrease_key"].clone();
    assert_rejected(&decreasing, "no key decrease");
}

#[test]
fn a_delete_min_has_no_bound_unless_each_delayed_cut_is_paid_for() {
    use rpcheck::internal::accountant::claims::shared::{DELETE_MIN_AMORTIZED, RESUMED_CUT};

    let sound = written_for("type2-delayed");
    for (halves, resumed, is_bounded) in [(0, "0", true), (-1, "1/2", false)] {
        let changed = shifted(&sound, "/per_pending", halves);
        let proved =
            rpcheck::internal::prove::checker::check(&serde_json::from_value(changed).unwrap()).unwrap();
        assert_eq!(proved.of(RESUMED_CUT).unwrap().bound.to_string(), resumed);
        assert_eq!(proved.of(DELETE_MIN_AMORTIZED).is_some(), is_bounded);
    }
}
