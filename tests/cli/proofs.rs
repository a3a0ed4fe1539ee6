//! `explore`, `prove` and the adversaries, against each other and against `check`.

use serde_json::json;

use crate::*;

#[test]
fn explore_visits_as_many_shapes_as_catalan_says() {
    for (items, half_trees, forests) in [(0, 0, 1), (1, 1, 2), (4, 9, 23), (6, 65, 197)] {
        let found = run(&format!("explore --analysis type2 --max-items {items} --json")).exits(0).json();
        assert_eq!(
            (&found["half_trees"], &found["forests"], &found["complete"]),
            (&json!(half_trees), &json!(forests), &json!(true))
        );
    }
    run("explore --analysis type2 --max-items 40").refuses("core-hours");
}

#[test]
fn prove_and_explore_agree_and_their_witnesses_replay() {
    let tight = [
        (6, json!({"k": 1, "constant": -2}), json!({"log_phi_n": 1.5, "constant": -1.5})),
        (8, json!({"k": 3, "constant": -2}), json!({"lg_n": 5.5, "constant": -1.5})),
        (8, json!({"k": 4, "constant": -2}), json!({"lg_n": 5.5, "constant": -1.5})),
    ];
    for (analysis, (decrease, disassembly, delete_min)) in RP_HEAPS.into_iter().zip(tight) {
        let proved = run(&format!("prove --analysis {analysis} --json")).exits(0);
        assert_eq!(proved.claim("decrease-key.amortized")["tight"], json!({"constant": decrease}));
        assert_eq!(proved.claim("delete-min.disassembly")["tight"], disassembly);
        assert_eq!(proved.claim("delete-min.amortized")["tight"], delete_min);
        let replayed = |claim: &Value| {
            let ran =
                pipe(&format!("check - --analysis {analysis} --json"), claim["witness"].as_str().unwrap());
            ran.exits(0).claim(claim["id"].as_str().unwrap())["worst"].as_f64()
        };
        assert_eq!(replayed(&proved.claim("decrease-key.amortized")), Some(decrease.into()));

        // Explore an analysis whose stated bounds are the proved ones.
        let bounded = proved.claims().into_iter().filter(|claim| claim["verdict"] == "proved");
        let claims = bounded.map(|c| {
            format!("[[claim]]\nid = {}\nat_most = {}\n", c["id"], c["tight"].to_string().replace(':', "="))
        });
        let folder = Folder::new();
        folder.write("tight.toml", format!("include = ['{analysis}']\n{}", claims.collect::<String>()));
        let explored = folder.run("explore --analysis tight.toml --max-items 9 --json").exits(0);
        for id in ["insert.amortized", "decrease-key.amortized", "delete-min.amortized"] {
            let claim = explored.claim(id);
            let rows =
                pipe(&format!("ledger - --analysis {analysis} --json"), claim["witness"].as_str().unwrap())
                    .rows();
            assert_eq!(rows[rows.len() - 1]["amortized"], claim["worst"], "{analysis} {id}");
        }
    }
}

/// Runs `prove` on an analysis file, and `check` on the trace that refutes the claim.
#[track_caller]
fn disproved(analysis: String, id: &str) -> Value {
    let folder = Folder::new();
    let claim = folder.write("a.toml", analysis).run("prove --analysis a.toml --json").exits(1).claim(id);
    let checked =
        folder.pipe("check - --analysis a.toml --json", claim["violation"]["trace"].as_str().unwrap());
    assert!(claim["verdict"] == "refuted" && checked.exits(1).claim(id)["verdict"] == "refuted");
    claim
}

#[test]
fn with_no_weight_on_bad_nodes_there_is_no_bound_at_all() {
    let generous =
        edited("type2", "weight = 1", "weight = 0").replace("k = 1, constant = -2", "k = 20, constant = 100");
    for id in ["delete-min.disassembly", "delete-min.amortized"] {
        let claim = disproved(generous.clone(), id);
        assert!(claim["tight"].is_null() && !claim["cycle"].as_array().unwrap().is_empty(), "{claim}");
    }
}

#[test]
fn wrong_weights_and_wrong_bounds_are_refuted_by_traces() {
    assert_eq!(
        disproved(edited("type2", "at_most = 6", "at_most = \"59/10\""), "decrease-key.amortized")["tight"]["constant"],
        6
    );
    assert!(
        disproved(edited("type2", "per_rank = 1", "per_rank = 0.5"), "decrease-key.amortized")["tight"]
            .is_null()
    );
    disproved(
        "include = ['type2']\nclaim = [{ id = 'delete.amortized', at_most = 0 }]".to_owned(),
        "delete.amortized",
    );
    disproved(edited("type2", "weight = 2", "weight = 1.5"), "delete-min.amortized");
    disproved(edited("type2", "log_phi_n = \"3/2\"", "log_phi_n = 1"), "delete-min.amortized");
    disproved(edited("type1-red-first", "k = 3 }", "k = 2 }"), "delete-min.disassembly");
    disproved(edited("type1-fresh-first", "weight = 6", "weight = 4"), "delete-min.amortized");
}

#[test]
fn a_bound_that_is_neither_proved_nor_broken_is_not_held() {
    let folder = Folder::new();
    folder.write(
        "a.toml",
        edited("type2", "log_phi_n = \"3/2\"", "log_phi_n = \"3/2\", constant = \"-17/10\""),
    );
    assert_eq!(
        folder.run("prove --analysis a.toml --json").exits(0).claim("delete-min.amortized")["verdict"],
        "undecided"
    );
    folder.write("a.toml", edited("type2", "log_phi_n = \"3/2\"", "lg_n = \"2.17\""));
    assert_eq!(
        folder.run("prove --analysis a.toml --json").exits(0).claim("delete-min.amortized")["verdict"],
        "proved"
    );
    folder.write("a.toml", edited("type2", "log_phi_n = \"3/2\"", "lg_n = \"2.16\""));
    assert_eq!(
        folder.run("prove --analysis a.toml --json").exits(1).claim("delete-min.amortized")["verdict"],
        "refuted"
    );
}

#[test]
fn the_checker_accepts_a_certificate_and_no_tampered_one() {
    let folder = Folder::new();
    folder.run("prove --analysis type1-fresh-first --certificate proof.json").exits(0);
    assert!(folder.run("recheck proof.json").exits(0).out.contains("at most 11/2 lg n - 3/2"));
    let certificate: Value =
        serde_json::from_slice(&std::fs::read(folder.path("proof.json")).unwrap()).unwrap();
    let edits = [
        ("/insert", json!("2")),
        ("/per_rank", json!("1/2")),
        ("/order", json!("any")),
        ("/rule", json!(2)),
        ("/weights/0/1", json!("-1")),
        ("/buckets/0", json!("2")),
        ("/buckets/1", json!("0")),
        ("/decrease_key/constant", json!("79/10")),
        ("/decrease_key/labels", json!([])),
        ("/disassembly/slope", json!("3")),
        ("/disassembly/constant", json!("-3")),
        ("/delete_min/slope", json!("5")),
        ("/delete_min/constant", json!("-2")),
    ];
    for (pointer, value) in edits {
        let mut tampered = certificate.clone();
        *tampered.pointer_mut(pointer).unwrap() = value;
        assert_eq!(pipe("recheck -", tampered.to_string()).status, 1, "{pointer}");
    }
}

/// The ledger of a generated trace.
fn generated(family: &str, analysis: &str, size: u64) -> Vec<Value> {
    let trace = run(&format!("generate {family} --analysis {analysis} --size {size}")).exits(0).out;
    pipe(&format!("ledger - --analysis {analysis} --json"), trace).exits(0).rows()
}

#[test]
fn the_tight_delete_min_comes_within_a_constant_of_the_bound() {
    for ((analysis, gap), size) in RP_HEAPS
        .into_iter()
        .zip([5.0, 23.0, 21.0])
        .flat_map(|case| [1000, 1817, 2600].map(|size| (case, size)))
    {
        let rows = generated("tight-delete-min", analysis, size);
        let (last, number) = (&rows[rows.len() - 1], |field: &Value| field.as_f64().unwrap());
        assert!(
            last["op"] == "delete-min" && number(&last["bound"]) - number(&last["amortized"]) <= gap,
            "{last}"
        );
        let change = |row: &Value| i64::from(row["op"] == "insert") - i64::from(row.get("h").is_some());
        let totals =
            rows.iter().scan(0, |total, row| Some(*total + change(row)).inspect(|new| *total = *new));
        assert!(
            totals.max().unwrap() <= size as i64 && 4.0 * number(&last["n"]) >= size as f64,
            "{analysis} {size}"
        );
    }
}

#[test]
fn the_long_cascade_is_linear_and_paid_for() {
    for analysis in RP_HEAPS {
        let last = generated("long-cascade", analysis, 400).pop().unwrap();
        assert!(last["op"] == "decrease-key" && last["n"] == 400 && last["cost"] == 393.0, "{last}");
    }
}
