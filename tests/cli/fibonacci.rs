//! Fibonacci heaps through the commands.

use std::collections::HashMap;

use serde_json::json;

use crate::*;

/// a is above c and b, and c above d.
const TREE: &str =
    "insert z 0\ninsert a 1\ninsert b 2\ninsert c 3\ninsert d 6\nmatch a b\nmatch c d\ndelete-min\n";

fn rows(analysis: &str, trace: &str) -> Vec<Value> {
    pipe(&format!("ledger - -a {analysis} --json --snapshots"), trace).exits(0).rows()
}

fn generated(family: &str) -> String {
    run(&format!("generate {family} -a fibonacci")).exits(0).out
}

fn audit(rows: &[Value]) -> Ran {
    pipe("audit - -a fibonacci --json", String::from_iter(rows.iter().map(|row| format!("{row}\n"))))
}

fn last_numbers(trace: &str) -> Value {
    let last = pipe("ledger - -a fibonacci --json", trace).exits(0).rows().pop().unwrap();
    json!([last["n"], last["cost"], last["amortized"]])
}

#[test]
fn the_witnesses_reach_the_constants() {
    for (claim, amortized) in [("insert.amortized", 2.0), ("decrease-key.amortized", 4.0)] {
        assert_eq!(last_numbers(&run(&format!("witness {claim} -a fibonacci")).exits(0).out)[2], amortized);
    }
    // The 59 cuts add 59 trees and clear 58 marks.
    assert_eq!(last_numbers(&generated("long-cascade --size 60")), json!([60, 59.0, 2.0]));
    // A root of rank 8 above 1 + 2 + 3 + ... + 34 items.
    assert_eq!(last_numbers(&generated("tight-delete-min --size 100")), json!([88, 8.0, 15.0]));
}

#[test]
fn the_thinnest_tree_of_each_rank_has_a_fibonacci_number_of_items() {
    let last = rows("fibonacci", &generated("thinnest-trees --size 100")).pop().unwrap();
    let nodes = HashMap::<_, _>::from_iter(
        last["nodes"].as_array().unwrap().iter().map(|node| (node["item"].as_str(), node)),
    );
    fn size(nodes: &HashMap<Option<&str>, &Value>, name: &Value) -> usize {
        nodes
            .get(&name.as_str())
            .map_or(0, |node| 1 + size(nodes, &node["ord"]) + size(nodes, &node["unord"]))
    }
    let is_root = |node: &&&Value| {
        nodes.values().all(|other| other["ord"] != node["item"] && other["unord"] != node["item"])
    };
    let mut trees = Vec::from_iter(
        nodes
            .values()
            .filter(is_root)
            .map(|root| (root["rank"].as_u64().unwrap(), size(&nodes, &root["item"]))),
    );
    trees.sort();
    assert_eq!(trees, Vec::from_iter((0..).zip([1, 2, 3, 5, 8, 13, 21, 34])));
}

#[test]
fn a_key_decrease_cuts_only_a_node_that_is_out_of_order() {
    let d_and_c = |key: i32| {
        let last = rows("fibonacci", &format!("{TREE}decrease-key d {key}")).pop().unwrap();
        json!([
            last["amortized"],
            last["nodes"][2]["ord"],
            last["nodes"][2]["marked"],
            last["nodes"][2]["color"]
        ])
    };
    assert_eq!(d_and_c(4), json!([1.0, "d", false, null]));
    assert_eq!(d_and_c(2), json!([4.0, null, true, null]));
}

#[test]
fn the_audit_takes_either_rule_for_cuts_and_any_order_of_siblings() {
    // The original rule cuts d even at key 4.
    let mut cut_in_order = rows("fibonacci", &format!("{TREE}decrease-key d 2"));
    cut_in_order[6]["key"] = json!(4);
    cut_in_order[6]["nodes"][3]["key"] = json!(4);
    assert_eq!(audit(&cut_in_order).exits(0).claim("decrease-key.amortized")["worst"], 4.0);

    let mut reversed = rows("fibonacci", &generated("forests --size 300"));
    for row in &mut reversed {
        let nodes = row["nodes"].as_array_mut().unwrap();
        let place = HashMap::<_, _>::from_iter(
            nodes.iter().enumerate().map(|(place, node)| (node["item"].to_string(), place)),
        );
        let old = nodes.clone();
        for (parent, node) in old.iter().enumerate() {
            let mut before = Value::Null;
            let mut child = &node["ord"];
            while let Some(&at) = place.get(&child.to_string()) {
                nodes[at]["unord"] = std::mem::replace(&mut before, child.clone());
                child = &old[at]["unord"];
            }
            nodes[parent]["ord"] = before;
        }
    }
    assert_eq!(audit(&reversed).exits(0).claim("decrease-key.amortized")["verdict"], "held");
}

#[test]
fn the_audit_names_each_kind_of_damage() {
    // The nodes are a, b, c and d. Row 5 is the delete-min, and row 6 the key decrease, which marks c.
    let right = rows("fibonacci", &format!("{TREE}decrease-key d 0"));
    let cases = [
        (vec![("/5/nodes/0/rank", json!(3))], "rank.rule", "`a` has rank 3, but its children number 2"),
        (vec![("/5/nodes/1/marked", json!(1))], "marks.rule", "`b` is marked, but has lost no child"),
        (vec![("/6/nodes/2/marked", json!(0))], "marks.rule", "`c` is not marked"),
        (
            vec![
                ("/5/nodes/0/ord", json!("b")),
                ("/5/nodes/0/rank", json!(1)),
                ("/5/nodes/2/unord", json!(null)),
            ],
            "trees.left-to-link",
            "are both left with rank 1",
        ),
        (
            vec![("/5/nodes/0/rank", json!(1)), ("/5/nodes/2/unord", json!(null))],
            "matches.fair",
            "`a` (rank 0) was linked with `c` (rank 1)",
        ),
        (
            vec![("/6/nodes/0/rank", json!(1)), ("/6/nodes/2/unord", json!(null))],
            "structure.follows",
            "`b` no longer hangs below any node. It was a child of `a`",
        ),
    ];
    for (changes, claim, words) in cases {
        let mut damaged = json!(right);
        for (pointer, value) in changes {
            *damaged.pointer_mut(pointer).unwrap() = value;
        }
        let violation = audit(damaged.as_array().unwrap()).exits(1).claim(claim)["violation"].clone();
        assert!(
            violation["detail"].as_str().is_some_and(|detail| detail.contains(words)),
            "{claim}: {violation}"
        );
    }
}

#[test]
fn a_delete_min_may_not_take_a_child_even_if_its_key_is_least() {
    let mut taken = rows("fibonacci", "insert z 0\ninsert a 1\ninsert b 1\ndelete-min\ndelete b");
    taken[4]["op"] = json!("delete-min");
    let violation = audit(&taken).exits(1).claim("structure.follows")["violation"].clone();
    assert!(
        violation["detail"].as_str().unwrap().contains("`b` was deleted as the minimum, but was not a root")
    );
}

#[test]
fn the_audit_needs_marks() {
    let mut rows = rows("fibonacci", TREE);
    rows[1]["nodes"][0].as_object_mut().unwrap().remove("marked");
    audit(&rows).refuses("needs `marked`");
}

#[test]
fn a_mark_that_weighs_too_little_is_refuted_by_a_cascade() {
    let folder = Folder::new();
    let light = edited("fibonacci", "weight = 2", "weight = 1");
    folder.write("light.toml", &light);
    let claim = folder
        .pipe("check - -a light.toml --json", generated("long-cascade --size 40"))
        .exits(1)
        .claim("decrease-key.amortized");
    assert_eq!(claim["verdict"], "refuted");
    assert_eq!(
        folder
            .pipe("check - -a light.toml --json", claim["violation"]["trace"].as_str().unwrap())
            .claim("decrease-key.amortized")["worst"],
        5.0
    );
    folder.write("wrong.toml", light.replace("marked = true", "fresh = true"));
    folder.pipe("check - -a wrong.toml", TREE).refuses("which the nodes of this heap do not have");
}

#[test]
fn explore_tries_every_marking() {
    let found = run("explore -a fibonacci --max-items 4 --json").exits(0);
    // Of the 1 + 1 + 2 + 5 ordered trees, only the root with three leaves cannot occur.
    assert_eq!(found.json()["half_trees"], 8);
    assert_eq!(found.claim("decrease-key.amortized")["worst"], 4.0);
    run("explore -a fibonacci --max-items 14").refuses("the limit for fibonacci is 13 items");
}

#[test]
fn its_trees_are_drawn_heap_ordered_with_their_marks() {
    let trace = format!("{TREE}decrease-key d 0");
    let drawn = pipe("draw - -a fibonacci --at 7", &trace).exits(0).out;
    assert_eq!(
        drawn,
        "heap main\na: 1  [r2 Φ1]\n├─ c: 3  [r0 marked Φ2] *\n└─ b: 2  [r0 Φ0]\nd: 0  [r0 Φ1] *\n"
    );
    pipe("draw - -a fibonacci --representation full", &trace).refuses("only as heap-ordered");
    let page = pipe("report - -a fibonacci -o -", &trace).exits(0).out;
    assert!(page.contains("d is cut from c.") && page.contains("\"class\":\"marked\""));
}
