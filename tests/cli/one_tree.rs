//! The one-tree heap through the commands.

use serde_json::json;

use crate::*;

fn rows(trace: &str) -> Vec<Value> {
    pipe("ledger - -a type2-one-tree --json --snapshots", trace).exits(0).rows()
}

fn last_numbers(trace: &str) -> Value {
    let last = pipe("ledger - -a type2-one-tree --json", trace).exits(0).rows().pop().unwrap();
    json!([last["n"], last["cost"], last["amortized"]])
}

fn generated(family: &str) -> String {
    run(&format!("generate {family} -a type2-one-tree")).exits(0).out
}

fn audit(rows: &[Value], options: &str) -> Ran {
    pipe(&format!("audit - {options}"), String::from_iter(rows.iter().map(|row| format!("{row}\n"))))
}

#[test]
fn the_witnesses_reach_the_bounds() {
    for (claim, amortized) in [("insert", 2.0), ("decrease-key", 5.0)] {
        assert_eq!(
            last_numbers(&run(&format!("witness {claim} -a type2-one-tree")).exits(0).out)[2],
            amortized
        );
    }
    assert_eq!(last_numbers(&generated("long-cascade --size 12")), json!([12, 2.0, 5.0]));
    assert_eq!(last_numbers(&generated("long-cascade --size 60")), json!([60, 50.0, 5.0]));
    // A root of rank c has F(c+3) - 1 items, and its deletion costs 2c - 2.
    for (c, n) in (1..).zip([2, 4, 7, 12, 20, 33, 54]) {
        let trace = generated(&format!("tight-delete-min --size {}", (1 << c) + 1));
        assert_eq!(last_numbers(&trace), json!([n, f64::from(c - 1), f64::from(2 * c - 2)]));
    }
}

#[test]
fn unfair_losers_lie_at_the_bottom_with_rank_minus_one() {
    let last = rows("insert z 0\ninsert a 1\ninsert b 2\ndelete-min\ninsert c 3\n").pop().unwrap();
    let mut nodes = Vec::from_iter(
        last["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|node| json!([node["item"], node["rank"], node["ord"], node["unord"]])),
    );
    nodes.sort_by_key(Value::to_string);
    assert_eq!(json!(nodes), json!([["a", 1, "b", null], ["b", 0, null, "c"], ["c", -1, null, null]]));
}

#[test]
fn an_audit_recognises_it_and_takes_the_unfair_losers_in_any_order() {
    audit(&rows(&generated("random --size 400")), "--all").exits(0).says("type2-one-tree");

    let mut rows = rows("insert a 1\ninsert b 2\ninsert c 3\n");
    let node = |item, rank, ord: Option<&str>, unord: Option<&str>, key| json!({"item": item, "heap": "main", "key": key, "rank": rank, "ord": ord, "unord": unord});
    let mut with_rank_of_c = |rank: i32| {
        rows[2]["nodes"] = json!([
            node("a", rank + 1, Some("c"), None, 1),
            node("b", -1, None, None, 2),
            node("c", rank, None, Some("b"), 3)
        ]);
        audit(&rows, "-a type2-one-tree")
    };
    with_rank_of_c(-1).exits(0);
    with_rank_of_c(0).exits(1).says("lost an unfair match, but has rank 0");
}

#[test]
fn the_search_meets_every_state() {
    // The heap of no items, and 1, 2, 7, 30 and 143 trees of 1 to 5 items.
    let report = run("explore -a type2-one-tree --max-items 5 --json").exits(0).json();
    assert_eq!(report["forests"], 184);
}

#[test]
fn pictures_and_pages_show_it() {
    let trace = "insert a 1\ninsert b 2\ninsert c 3\ndecrease-key c 0\ndelete-min\n";
    pipe("draw - -a type2-one-tree --at 3", trace).exits(0).says("r-1");
    let page = pipe("report - -a type2-one-tree -o -", trace).exits(0);
    page.says("c wins an unfair match against a").says("its slack plus the weight of its class");
}

#[test]
fn its_potential_takes_slack_and_not_ranks() {
    let file = |text: &str| Folder::new().write("own.toml", text).pipe("check - -a own.toml", "insert a 1\n");
    file("include = ['type2-one-tree']\nper_rank = 1").refuses("`per_rank` must be 0");
    file("include = ['type2']\nper_slack = 1").refuses("only the one-tree heap takes `per_slack`");
}
