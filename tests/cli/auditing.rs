//! `audit` on snapshots: ours pass in any order, and damaged ones are named.

use serde_json::json;

use crate::*;

fn snapshots(family: &str, analysis: &str) -> Vec<Value> {
    let trace = run(&format!("generate {family} --analysis {analysis} --size 400")).out;
    pipe(&format!("ledger - --analysis {analysis} --json --snapshots"), trace).exits(0).rows()
}

fn audit(rows: &[Value], analysis: &str) -> Ran {
    pipe(
        &format!("audit - --analysis {analysis} --json"),
        String::from_iter(rows.iter().map(|row| format!("{row}\n"))),
    )
}

#[test]
fn right_heaps_pass_with_their_nodes_in_any_order_and_the_same_costs() {
    for analysis in RP_HEAPS.into_iter().chain(["type2-multipass", "tournament-rise", "binomial-eager"]) {
        let mut rows = snapshots("random", analysis);
        rows.iter_mut().for_each(|row| row["nodes"].as_array_mut().unwrap().reverse());
        let dearest = rows
            .iter()
            .filter(|row| row["op"] == "insert")
            .filter_map(|row| row["amortized"].as_f64())
            .fold(0.0, f64::max);
        assert_eq!(audit(&rows, analysis).exits(0).claim("insert.amortized")["worst"], dearest);
    }
}

#[test]
fn the_audit_measures_every_term_of_a_bound_as_the_accountant_does() {
    let of_deletions = ["k", "h", "ranks", "n", "cost"].map(|term| ("delete-min.amortized", term));
    let of_others = ["decrease-key", "delete", "meld", "insert"].map(|op| format!("{op}.amortized"));
    let of_others = of_others.iter().flat_map(|measure| [(measure.as_str(), "n"), (measure, "cost")]);
    let claim = |(measure, term)| {
        let bound = format!("{{ {term} = -1, constant = 9999 }}");
        format!("[[claim]]\nid = 'probe {measure} {term}'\nmeasure = '{measure}'\nat_most = {bound}\n")
    };
    let probes: String = of_deletions.into_iter().chain(of_others).map(claim).collect();
    for analysis in ["type2", "type1-fresh-first", "fibonacci"] {
        let folder = Folder::new();
        folder.write("probes.toml", format!("include = ['{analysis}']\n{probes}"));
        let trace = run(&format!("generate random --analysis {analysis} --size 400")).out;
        let rows = folder.pipe("ledger - -a probes.toml --json --snapshots", &trace).exits(0).out;
        let checked = folder.pipe("check - -a probes.toml --json", &trace).exits(0);
        let audited = folder.pipe("audit - -a probes.toml --json", rows).exits(0).claims();
        let figures = |claim: &Value| {
            let tightest = &claim["tightest"];
            json!([claim["id"], claim["checked"], claim["worst"], tightest["value"], tightest["bound"]])
        };
        let probed =
            Vec::from_iter(audited.iter().filter(|claim| claim["id"].as_str().unwrap().starts_with("probe")));
        assert_eq!(probed.len(), 13);
        for claim in probed {
            assert_eq!(claim["verdict"], "held", "{analysis}: {claim}");
            assert_eq!(figures(claim), figures(&checked.claim(claim["id"].as_str().unwrap())), "{analysis}");
        }
    }
}

#[test]
fn a_fault_is_drawn_twice_only_if_its_operation_changed_the_forest() {
    let rows = pipe("ledger - -a type2 --json --snapshots", "insert a 1\ninsert b 2\nfind-min").rows();
    let is_drawn_twice = |pointer: &str, value: Value| {
        let mut damaged = json!(rows);
        *damaged.pointer_mut(pointer).unwrap() = value;
        let lines = String::from_iter(damaged.as_array().unwrap().iter().map(|row| format!("{row}\n")));
        pipe("audit - -a type2", lines).exits(1).says("a: 1 [").out.contains("after (* marks")
    };
    assert!(is_drawn_twice("/1/nodes/1/rank", json!(3)));
    assert!(!is_drawn_twice("/2/item", json!("b")));
}

#[test]
fn further_matches_pass_only_where_the_analysis_allows_them() {
    assert_eq!(
        audit(&snapshots("random", "type2-multipass"), "type2").exits(1).json()["first_broken"],
        "matches.one-pass"
    );
    audit(&snapshots("random", "type2"), "type2-multipass").exits(0);
    assert_eq!(
        audit(&snapshots("random", "type2"), "type1-red-first").exits(1).json()["first_broken"],
        "rank.rule"
    );
}

#[test]
fn damage_is_named_with_its_line_and_its_nodes() {
    let trace = "insert a 1\ninsert b 2\ninsert c 3\ninsert d 4\ninsert e 5\ndelete-min\ndecrease-key e 4";
    let rows = pipe("ledger - --analysis type2 --json --snapshots", trace).rows();
    // After line 6 the nodes are b, c, d and e; b has beaten c, and d has beaten e.
    let cases = [
        ("/5/nodes/2/ord", json!("c"), "structure.links", "`c`, a child of `d`, is a child of `b` too"),
        ("/5/nodes/1/ord", json!("b"), "structure.links", "`b` is on a cycle"),
        ("/5/nodes/1/ord", json!("x"), "structure.links", "`x`, which is not in the snapshot"),
        ("/5/nodes/0/unord", json!("d"), "structure.links", "the root `b` has an `unord` link"),
        ("/5/nodes/1/key", json!(0), "structure.half-order", "`c` (key 0) lost to `b`"),
        ("/5/nodes/1/key", json!(9), "structure.follows", "`c` has key 9"),
        ("/5/nodes/1/rank", json!(2_000_000_000), "rank.rule", "`c` has rank 2000000000"),
        ("/5/item", json!("b"), "results.reference", "delete-min gave `b`"),
    ];
    for (pointer, value, id, words) in cases {
        let mut damaged = json!(rows);
        *damaged.pointer_mut(pointer).unwrap() = value;
        let ran = audit(damaged.as_array().unwrap(), "type2").exits(1);
        let violation = &ran.claim(id)["violation"];
        assert!(ran.json()["first_broken"] == id && violation["line"] == 6, "{id}");
        assert!(violation["detail"].as_str().unwrap().contains(words), "{violation}");
    }
    let mut uncut = rows.clone();
    uncut[6]["nodes"] = rows[5]["nodes"].clone();
    uncut[6]["nodes"][3]["key"] = json!(4);
    assert_eq!(audit(&uncut, "type2").exits(1).json()["first_broken"], "decrease-key.one-cut");
}

#[test]
fn the_amortized_bounds_are_checked() {
    let rows = pipe(
        "ledger - --analysis type2 --json --snapshots",
        read("tests/examples/type2-costly-decrease.trace"),
    )
    .out;
    let folder = Folder::new();
    folder.write("five.toml", edited("type2", "at_most = 6", "at_most = 5"));
    let claim =
        folder.pipe("audit - --analysis five.toml --json", rows).exits(1).claim("decrease-key.amortized");
    assert_eq!(claim["worst"], 6.0);
    assert_eq!(claim["violation"]["numbers"]["amortized"], 6.0);
}

#[test]
fn rows_that_cannot_be_audited_are_errors() {
    let refused = |rows: &str, words| pipe("audit - --analysis type2", rows).refuses(words);
    refused("", "no snapshots");
    refused("insert a 1", ":1: expected one JSON object");
    refused(r#"{"op": "find-min"}"#, "no `nodes`");
    refused(r#"{"op": "delete", "item": "a", "nodes": []}"#, "no item `a`");
    refused(
        r#"{"op": "insert", "item": 1, "key": 1, "nodes": [{"item": 1, "key": 1, "rank": 0, "left": null}]}"#,
        "missing field `ord`",
    );
}

#[test]
fn a_heap_that_leaves_matches_unplayed_does_not_pass_as_one_that_may_not() {
    let lazy = pipe("ledger - --analysis type2 --json --snapshots", "insert a 1\ninsert b 2").rows();
    assert_eq!(audit(&lazy, "tournament").exits(1).json()["first_broken"], "tournament.one-tree");
    assert_eq!(audit(&lazy, "binomial-eager").exits(1).json()["first_broken"], "trees.distinct-ranks");
}

#[test]
fn costs_are_audited_past_a_claim_that_is_known_to_fail() {
    let folder = Folder::new();
    folder.write(
        "lax.toml",
        "include = ['type2']\nclaim = [{ id = 'matches.one-pass', at_most = 0, expected = 'refuted' }]",
    );
    let rows = snapshots("random", "type2-multipass");
    let ran = folder
        .pipe(
            "audit - --analysis lax.toml --json",
            String::from_iter(rows.iter().map(|row| format!("{row}\n"))),
        )
        .exits(0);
    assert_eq!(
        ran.claim("delete.amortized")["checked"],
        rows.iter().filter(|row| row["op"] == "delete").count()
    );

    let cycle = r#"{"op": "insert", "item": 1, "key": 100000000000000000000, "nodes": [{"item": 1, "key": 1e20, "rank": 0, "ord": 1, "unord": null}]}"#;
    folder.write("bare.toml", "include = ['type2']\nomit = ['structure.links']");
    assert!(folder.pipe("audit - --analysis bare.toml", cycle).exits(1).out.contains("cycle"));
}
