//! `heap = "own"` on the command line: rows that report their own cost and potential.

use serde_json::json;

use crate::*;

const BOUNDS: &str = "heap = 'own'
claim = [
    { id = 'insert.amortized', at_most = { lg_n = 1, constant = 1 } },
    { id = 'delete-min.amortized', at_most = 1 },
]";

/// Audits two inserts and a delete-min, whose rows have these further fields.
fn audit(options: &str, fields: [&str; 3]) -> Ran {
    let ops = [("insert", 1, 5), ("insert", 2, 6), ("delete-min", 1, 5)];
    let row =
        |((op, item, key), fields)| format!(r#"{{"op": "{op}", "item": {item}, "key": {key}{fields}}}"#);
    let rows = Vec::from_iter(ops.into_iter().zip(fields).map(row)).join("\n");
    Folder::new().write("own.toml", BOUNDS).pipe(&format!("audit - -a own.toml{options}"), rows)
}

const RIGHT: [&str; 3] = [
    r#", "cost": 0, "potential": 0.5"#,
    r#", "cost": 1, "potential": 1.5"#,
    r#", "cost": 2, "potential": 0"#,
];

#[test]
fn true_bounds_are_held_with_their_worst_and_never_proved() {
    let report = audit(" --json", RIGHT).exits(0);
    assert_eq!(report.json()["grade"], "passed");
    let insert = report.claim("insert.amortized");
    assert_eq!((&insert["verdict"], insert["worst"].as_f64()), (&json!("held"), Some(2.0)));
    assert_eq!(insert["worst_at"]["line"], 2);
    audit("", RIGHT).exits(0).says("insert lg n + 1 2 (bound 2) held line 2").says("PASS");
}

#[test]
fn a_broken_bound_comes_with_its_ledger() {
    let dear = [RIGHT[0], RIGHT[1], r#", "cost": 3, "potential": 0"#];
    assert_eq!(audit(" --json", dear).exits(1).json()["grade"], "differs");
    audit("", dear).exits(1).says("come to 1.5, where the bound is 1").says("3 delete-min 2 3 0 1.5 1");
}

#[test]
fn without_a_potential_every_prefix_is_held_to_the_total() {
    let costs = |costs: [u8; 3], field| costs.map(|cost| format!(r#", "{field}": {cost}"#));
    let run = |fields: [String; 3]| audit("", fields.each_ref().map(String::as_str));
    run(costs([0, 1, 4], "cost")).exits(0).says("any single operation, as it reports no potential");
    run(costs([3, 0, 0], "cost")).exits(1).says("the total cost of 1 operation is 3");
    run(costs([0, 1, 5], "comparisons")).exits(0).says("The costs are the heap's comparisons");
    run(costs([0, 1, 6], "comparisons")).exits(1).says("total.cost");
}

#[test]
fn a_rounded_potential_refutes_nothing() {
    let with =
        |potential| audit("", [RIGHT[0], &format!(r#", "cost": 1, "potential": {potential}"#), RIGHT[2]]);
    with("1.5000004").exits(0);
    with("1.5001").exits(1);
}

#[test]
fn a_number_that_cannot_be_judged_is_refused_with_its_line() {
    for (second, words) in [
        ("", "the cost is missing"),
        (r#", "cost": -1"#, "the cost -1 is negative"),
        (r#", "cost": "many""#, "is not a number"),
        (r#", "cost": 1, "potential": NaN"#, "the potential is not a number"),
        (r#", "cost": 1, "potential": -Infinity"#, "the potential is not finite"),
        (r#", "cost": 1, "potential": [1]"#, "is not a number"),
    ] {
        let ran = audit("", [RIGHT[0], second, RIGHT[2]]);
        assert!(ran.err.contains('2'), "{}", ran.err);
        ran.refuses(words);
    }
}

#[test]
fn only_audit_takes_such_a_file_and_only_with_bounds() {
    let folder = Folder::new();
    folder.write("own.toml", BOUNDS).write("t", "insert a 1");
    for command in ["verify", "check t", "ledger t", "prove", "explore --max-items 3", "synthesize", "draw t"]
    {
        folder.run(&format!("{command} -a own.toml")).refuses("audit");
    }
    for (text, words) in [
        (format!("{BOUNDS}\nclass = [{{ name = 'all', weight = 1 }}]"), "class"),
        (BOUNDS.replace("lg_n", "k"), "may have only"),
        (BOUNDS.replace("delete-min.amortized", "delete-min.disassembly"), "has only claims such as"),
    ] {
        folder.write("own.toml", text).run("audit t -a own.toml").refuses(words);
    }
}
