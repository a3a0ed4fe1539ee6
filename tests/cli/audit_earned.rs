//! No pass for what was not checked, and no accusation without cause: `audit --run` on adapters that misbehave.

use serde_json::json;

use crate::*;

/// Audits a shell script. In it `rows` is a right heap that shows no nodes, though it answers no `snapshot`, and
/// `adapter` is the same with the answers that a results-only adapter gives to the first.
fn audit(options: &str, script: &str) -> Ran {
    let rpcheck = env!("CARGO_BIN_EXE_rpcheck");
    let helpers = format!(
        "cat > in
        rows() {{ grep -v snapshot in | '{rpcheck}' ledger - -a type2 --json; }}
        adapter() {{ rows; sed -n 's/^snapshot$/{{\"op\": \"snapshot\"}}/p' in; }}"
    );
    let folder = Folder::new();
    folder.write("t", "insert 1 5\ninsert 2 6\nfind-min").write("heap.sh", format!("{helpers}\n{script}\n"));
    folder.run(&format!("audit {options} --run sh heap.sh"))
}

/// A script that plays a heap on request on the trace `t`, and prints its lines in this order. Rows are 1, 3 and 5.
fn in_order(lines: &str) -> String {
    let node = |item: u8| json!({"item": item, "key": item + 4, "rank": 0, "parent": null});
    let (one, both) = (json!([node(1)]), json!([node(1), node(2)]));
    let all = [
        json!({"op": "snapshot"}),
        json!({"op": "insert", "item": 1, "key": 5, "comparisons": 0}),
        json!({"op": "snapshot", "nodes": one}),
        json!({"op": "insert", "item": 2, "key": 6, "comparisons": 100}),
        json!({"op": "snapshot", "nodes": both}),
        json!({"op": "find-min", "item": 1, "comparisons": 100}),
        json!({"op": "snapshot", "nodes": both}),
        json!({"op": "find-min", "item": 1, "comparisons": 0}),
    ];
    let echo = |digits: &str| {
        String::from_iter(digits.bytes().map(|digit| format!("echo '{}'; ", all[usize::from(digit - b'0')])))
    };
    format!("if grep -q find-min in; then {} else {} fi", echo(lines), echo("12"))
}

#[test]
fn snapshots_that_come_late_or_without_nodes_are_no_pass() {
    let right = audit("-a type2 --trace t --strict --json", &in_order("123456")).exits(0).json();
    assert_eq!((&right["grade"], &right["complete"]), (&json!("passed"), &json!(true)));
    audit("-a type2 --trace t", &in_order("135246")).refuses("the rows are out of order");

    let shy = in_order("123450");
    let report = audit("-a type2 --trace t --json", &shy).exits(0).json();
    assert_eq!((&report["grade"], &report["complete"]), (&json!("incomplete"), &json!(false)));
    assert!(report["not_checked"][0].as_str().unwrap().contains("only 2 of 3 checks of its structure"));
    audit("-a type2 --trace t --strict", &shy)
        .exits(1)
        .says("find-min.amortized is unexercised")
        .says("INCOMPLETE:");
}

#[test]
fn a_programs_own_counts_stand_beside_the_costs_and_must_not_fall() {
    let told = audit("-a type2 --trace t", &in_order("123456")).exits(0);
    told.says("insert 3 3 held 100").says("They are not the program's own.");
    audit("-a type2 --trace t", &in_order("123476")).refuses("`comparisons` falls from 100 to 0");
}

#[test]
fn an_audit_lists_only_the_checks_that_it_made() {
    let ran =
        audit("--size 20 --strict --without meld", "adapter").exits(0).says("its results 20 Not checked:");
    ran.says("its structure, as it shows no nodes")
        .says("the growth of its time, which takes a --size of 4,000");
}

#[test]
fn a_crash_that_loses_its_rows_is_blamed_on_the_operation_that_causes_it() {
    let script = "if grep -q '^delete ' in; then kill -ABRT $$; fi; adapter";
    let report = audit("--json --without meld", script).exits(1).json();
    let detail = report["violation"]["detail"].as_str().unwrap();
    assert!(
        detail.starts_with("At `delete ") && detail.contains("on line 2") && detail.contains("Flush"),
        "{detail}"
    );
    assert_eq!((&report["grade"], &report["analysis"]), (&json!("wrong"), &json!("any-heap")));
    assert!(report["largest_heap"].as_u64() >= Some(1));
    assert_eq!(audit("--json", "exit 1").exits(1).json()["analysis"], "any-heap");
}

#[test]
fn a_program_that_keeps_printing_right_rows_does_not_hang() {
    let slowly = |piece: &str| {
        format!(
            "if grep -q snapshot in; then adapter; else rows | {{ head -2; while :; do printf '{piece}'; sleep 0.02; done; }}; fi"
        )
    };
    // The first run, which shows how the adapter prints its nodes, is as slow as the second.
    let report = audit("--trace t --json --timeout 0.4", &slowly("{")).exits(0).json();
    assert!(
        report["grade"] == "incomplete" && report["not_checked"][0].as_str().unwrap().contains("--timeout")
    );
    audit("--trace t --timeout 0.2", &slowly("# still here\\n")).exits(1).says("the program hangs");
}

#[test]
fn an_interrupted_audit_is_incomplete() {
    // The script is the audit's own child, and sends it the signal of Ctrl-C.
    let ran = audit("--json", "kill -INT $PPID; sleep 20").exits(0);
    assert_eq!((&ran.json()["grade"], &ran.json()["complete"]), (&json!("incomplete"), &json!(false)));
}
