//! The grades of `audit`, and the rows of adapters that show their nodes on request, with parents, or not at all.

use std::collections::HashMap;

use serde_json::json;

use crate::*;

/// After the delete-min, a is above b, c and e; c is above d; and e is above f and g, which is above h.
const TREE: &str = "insert z 0\ninsert a 1\ninsert b 2\ninsert c 3\ninsert d 4\ninsert e 5\ninsert f 6\ninsert g 7\n\
                    insert h 8\nmatch a b\nmatch c d\nmatch e f\nmatch g h\nmatch a c\nmatch e g\ndelete-min\n";

fn rows_of(trace: &str, analysis: &str) -> Vec<Value> {
    pipe(&format!("ledger - -a {analysis} --json --snapshots"), trace).exits(0).rows()
}

fn audit(rows: &[Value], options: &str) -> Ran {
    pipe(format!("audit - {options}").trim(), String::from_iter(rows.iter().map(|row| format!("{row}\n"))))
}

fn random(analysis: &str) -> Vec<Value> {
    rows_of(&run(&format!("generate random --size 300 -a {analysis}")).out, analysis)
}

/// The rows without nodes, and a snapshot after every so many.
fn on_request(rows: &[Value], every: usize) -> Vec<Value> {
    let mut lines = Vec::new();
    for (number, mut row) in (1..).zip(rows.iter().cloned()) {
        let nodes = row.as_object_mut().unwrap().remove("nodes");
        lines.push(row);
        lines.extend((number % every == 0).then(|| json!({"op": "snapshot", "nodes": nodes})));
    }
    lines
}

fn with_parents(mut rows: Vec<Value>) -> Vec<Value> {
    for row in &mut rows {
        let nodes = row["nodes"].as_array_mut().unwrap();
        let next = HashMap::<_, _>::from_iter(
            nodes.iter().map(|node| (node["item"].clone(), node["unord"].clone())),
        );
        let mut parents = HashMap::new();
        for node in &*nodes {
            let children = std::iter::successors(Some(&node["ord"]), |child| next.get(child));
            parents.extend(children.map(|child| (child.clone(), node["item"].clone())));
        }
        for node in nodes {
            node["parent"] = json!(parents.get(&node["item"]));
            node.as_object_mut().unwrap().retain(|field, _| !field.ends_with("ord"));
        }
    }
    rows
}

fn node<'a>(row: &'a mut Value, item: &str) -> &'a mut Value {
    row["nodes"].as_array_mut().unwrap().iter_mut().find(|node| node["item"] == item).unwrap()
}

#[test]
fn snapshots_on_request_give_the_verdicts_of_those_that_come_unasked() {
    let rows = random("type2");
    let unasked = audit(&rows, "-a type2 --json").exits(0).json();
    assert_eq!(unasked["grade"], "passed");
    assert_eq!(unasked["largest_heap"], rows.iter().map(|row| row["n"].as_u64().unwrap()).max().unwrap());
    let worst = |report: &Value| {
        Vec::from_iter(
            report["claims"]
                .as_array()
                .unwrap()
                .iter()
                .map(|claim| json!([claim["checked"], claim["worst"]])),
        )
    };
    assert_eq!(worst(&audit(&on_request(&rows, 1), "-a type2 --json").exits(0).json()), worst(&unasked));
}

#[test]
fn a_snapshot_at_a_few_moments_is_held_to_the_rules_and_to_the_items() {
    let rows = rows_of(TREE, "fibonacci");
    let ran = audit(&on_request(&rows, 10), "-a fibonacci --json").exits(0);
    assert_eq!(
        (&ran.claim("rank.rule")["checked"], &ran.claim("insert.amortized")["checked"]),
        (&json!(1), &json!(0))
    );
    assert!(ran.out.contains("the steps and costs of 10 operations"));
    for (item, field, value, words) in [
        ("h", "rank", json!(1), "has rank 1"),
        ("h", "key", json!(9), "`h` should have key 8"),
        ("z", "key", json!(0), "`z` should not be there"),
    ] {
        let mut damaged = rows.clone();
        if item == "z" {
            damaged[9]["nodes"].as_array_mut().unwrap().push(rows[0]["nodes"][0].clone());
        }
        node(&mut damaged[9], item)[field] = value;
        audit(&on_request(&damaged, 10), "-a fibonacci").exits(1).says("graded differs").says(words);
    }
    let mut emptied = rows.clone();
    emptied[9]["nodes"] = json!([]);
    audit(&on_request(&emptied, 10), "-a fibonacci").exits(1).says("`a` is lost");
}

#[test]
fn rows_without_nodes_are_held_to_their_results_with_any_tie_break() {
    let take = |item: &str| {
        let insert = |item, key| json!({"op": "insert", "item": item, "key": key});
        let taken = [item, "c"].map(|item| json!({"op": "delete-min", "item": item}));
        [&[insert("a", 1), insert("b", 2), insert("c", 1), insert("d", 1), insert("e", 3)], &taken[..]]
            .concat()
    };
    for tied in ["a", "d"] {
        let report = audit(&take(tied), "--json").exits(0).json();
        assert_eq!((&report["analysis"], &report["claims"][0]["checked"]), (&json!("any-heap"), &json!(2)));
    }
    audit(&take("c"), "").exits(1).says("gave `c`, which is not in the heap");
    assert!(!audit(&take("b"), "").exits(1).says("graded wrong").out.contains("negate"));
    audit(&take("e"), "").exits(1).says("negate your keys");
    audit(&take("a"), "-a type2").refuses("shows no `nodes`");
    let mut rows = rows_of("insert a 1\nfind-min", "type2");
    rows[1].as_object_mut().unwrap().remove("nodes");
    audit(&rows, "").refuses("though the first row has");
}

#[test]
fn after_a_broken_rule_the_audit_goes_on_to_look_for_a_wrong_result() {
    let mut rows = rows_of(&format!("{TREE}find-min"), "fibonacci");
    node(&mut rows[9], "a")["rank"] = json!(7);
    let grade = |rows: &[Value]| {
        let report = audit(rows, "-a fibonacci --json").exits(1).json();
        json!([report["grade"], report["first_broken"], report["harm"]["claim"]])
    };
    assert_eq!(grade(&rows), json!(["differs", "rank.rule", null]));
    assert_eq!(grade(&[&rows[..], &[json!("no row")]].concat()), json!(["differs", "rank.rule", null]));
    rows[10]["item"] = json!("b");
    assert_eq!(grade(&rows), json!(["wrong", "rank.rule", "results.reference"]));
    audit(&rows, "-a fibonacci").says("The harm: At `find-min` on line 11");
}

#[test]
fn a_node_may_give_its_parent_in_place_of_its_children() {
    for analysis in ["fibonacci", "binomial-eager", "binomial-one-pass"] {
        audit(&with_parents(random(analysis)), &format!("-a {analysis} --strict")).exits(0);
    }
    let rows = with_parents(rows_of(TREE, "fibonacci"));
    for (item, parent, words) in
        [("a", "z", "the parent `z`, which is not in"), ("a", "h", "cycle"), ("h", "a", "rank")]
    {
        let mut damaged = rows.clone();
        node(&mut damaged[9], item)["parent"] = json!(parent);
        audit(&damaged, "-a fibonacci").exits(1).says(words);
    }
    let mut mixed = rows;
    node(&mut mixed[9], "a")["ord"] = json!("b");
    audit(&mixed, "-a fibonacci").refuses("every node needs `ord` and `unord`");
}

#[test]
fn without_an_analysis_binomial_queues_and_heaps_without_marks_are_tried() {
    let fits = |rows: &[Value]| audit(rows, "--json").exits(0).json()["fits"].clone();
    assert_eq!(fits(&random("binomial-eager")), json!(["binomial-eager"]));
    assert_eq!(fits(&random("type2-one-tree")), json!(["type2-one-tree"]));
    let mut unmarked = random("fibonacci-no-cascade");
    let nodes = unmarked.iter_mut().flat_map(|row| row["nodes"].as_array_mut().unwrap());
    nodes.for_each(|node| _ = node.as_object_mut().unwrap().remove("marked"));
    assert_eq!(fits(&unmarked), json!(["fibonacci-no-cascade"]));

    // A binomial queue decreases a key by moving the item up.
    let mut sifted = rows_of("insert a 1\ninsert b 2", "binomial-eager");
    let nodes = &rows_of("insert a 1\ninsert b 0", "binomial-eager")[1]["nodes"];
    sifted.push(json!({"op": "decrease-key", "item": "b", "key": 0, "nodes": nodes}));
    audit(&sifted, "").exits(0).says("fits binomial-eager").says("the steps and cost of decrease-key");
}

/// An adapter that prints its own table of nodes shows one that came loose as a root.
#[test]
fn a_node_that_came_loose_is_named_before_what_follows_from_it() {
    for analysis in ["fibonacci", "type2-multipass"] {
        let mut rows = rows_of(&format!("{TREE}decrease-key e 0"), analysis);
        node(&mut rows[10], "a")["ord"] = json!(null);
        let told =
            audit(&rows, &format!("-a {analysis}")).exits(1).says("`c` no longer hangs below any node");
        assert!(
            !told.says("perhaps a cut drops the node's siblings").says("before").out.contains("root list")
        );

        let mut rows =
            rows_of("insert a 1\ninsert b 2\ninsert z 0\ndelete-min\ninsert c 3\ndelete-min", analysis);
        for item in ["b", "c"] {
            *node(&mut rows[5], item) = json!({"item": item, "key": node(&mut rows[5], item)["key"], "rank": 0, "ord": null, "unord": null, "marked": false});
        }
        if analysis == "fibonacci" {
            audit(&rows, "-a fibonacci")
                .exits(1)
                .says("perhaps `b`, a child of the deleted root, never joined the roots");
        } else {
            audit(&rows, "-a type2")
                .exits(1)
                .says("`b` lay below the deleted root, so perhaps it never joined the roots");
        }
    }
    let mut rows = rows_of("insert a 1\ninsert b 2\ndelete b", "type2");
    rows[2]["nodes"][0]["item"] = json!("b");
    audit(&rows, "-a type2")
        .exits(1)
        .says("`b` is still there, and `a` is gone")
        .says("does not update the minimum");
}

#[test]
fn a_drawing_shows_the_marks_of_roots() {
    let mut rows = rows_of("insert a 1\ninsert b 2", "fibonacci");
    node(&mut rows[1], "a")["marked"] = json!(true);
    node(&mut rows[1], "b")["rank"] = json!(1);
    audit(&rows, "-a fibonacci").exits(1).says("a: 1 [r0 marked");
}

#[cfg(unix)]
mod programs {
    use super::*;

    /// Runs rpcheck's own heap as an adapter that shows no nodes. It gives `answer` to each `snapshot` line.
    fn audit_adapter(options: &str, answer: &str) -> (Folder, Ran) {
        let folder = Folder::new();
        let rpcheck = env!("CARGO_BIN_EXE_rpcheck");
        let script = format!(
            "cat > in; cat in >> all; grep -v snapshot in | '{rpcheck}' ledger - -a type2 --json; sed -n 's/^snapshot$/{answer}/p' in"
        );
        let ran = folder.write("heap.sh", script).run(&format!("audit {options} --run sh heap.sh"));
        (folder, ran)
    }

    #[test]
    fn keys_reach_the_ends_of_the_range_that_is_asked_for() {
        for (option, least, greatest) in [
            ("", i32::MIN.into(), i32::MAX.into()),
            (" --keys wide,unsigned", 1, i64::MAX),
            (" --keys small", -999, 999),
        ] {
            let (folder, ran) =
                audit_adapter(&format!("--json --strict --size 20{option}"), r#"{"op": "snapshot"}"#);
            assert_eq!(ran.exits(0).json()["largest_heap"], 20);
            let traces = std::fs::read_to_string(folder.path("all")).unwrap();
            let keys = Vec::from_iter(
                traces
                    .lines()
                    .filter(|line| line.starts_with(['i', 'd']))
                    .filter_map(|line| line.split(' ').nth(2)?.parse::<i64>().ok()),
            );
            let ends = [*keys.iter().min().unwrap(), *keys.iter().max().unwrap()];
            assert!(
                ends == [least, greatest] || (least == -999 && ends[0] > least && ends[1] < greatest),
                "{ends:?}"
            );
        }
        run("audit --keys small,wide --run true").refuses("both small and wide");
        run("audit --size 0 --run true").refuses("from 1 to");
    }

    #[test]
    fn an_adapter_on_request_must_answer_every_request() {
        audit_adapter("--size 20", "").1.refuses("must answer a line `snapshot`");
        audit_adapter("-a type2", r#"{"op": "snapshot"}"#).1.refuses("shows no `nodes`");
        let folder = Folder::new();
        let row = json!({"op": "insert", "item": "a", "key": 1});
        let answer = json!({"op": "snapshot", "nodes": [{"item": "a", "key": 1, "rank": 0, "parent": null}]});
        folder.write("rows", format!("{row}\n{answer}\n{}\n", json!({"op": "find-min", "item": "a"})));
        // Shrinking tries the find-min alone, which this adapter gets right.
        folder.write(
            "empty",
            "{\"op\": \"find-min\", \"item\": null}\n{\"op\": \"snapshot\", \"nodes\": []}\n",
        );
        folder
            .write(
                "heap.sh",
                "cat > in; if grep -q insert in; then head -$((2 + $(grep -c find-min in))) rows
                elif grep -q find-min in; then cat empty; fi",
            )
            .write("t", "insert a 1\nfind-min");
        folder.run("audit --trace t --run sh heap.sh").exits(1).says("only 1 of 2 `snapshot` lines");
    }
}
