//! Input: what is read, and what is refused.

use crate::*;

/// The item and key of each delete-min.
pub fn deleted(args: &str, input: impl AsRef<[u8]>) -> Vec<String> {
    let rows = pipe(format!("ledger - --analysis type2 --json {args}").trim(), input).exits(0).rows();
    let deletions = rows.iter().filter(|row| row["op"] == "delete-min");
    deletions.map(|row| format!("{} {}", row["item"].as_str().unwrap_or("-"), row["key"])).collect()
}

#[test]
fn keys_compare_exactly_and_ties_go_to_the_first_inserted() {
    let trace = "insert a 9007199254740993\ninsert b 9007199254740992.0\ninsert c 18446744073709551615\n\
                 insert d 9007199254740992\ndecrease-key c 9007199254740992\n";
    let due =
        ["b 9007199254740992", "c 9007199254740992", "d 9007199254740992", "a 9007199254740993", "- null"];
    assert_eq!(deleted("", trace.to_owned() + &"delete-min\n".repeat(5)), due);
}

#[test]
fn a_bad_line_gives_its_file_line_and_cause() {
    let cases = [
        ("insert a 2", "`a` is in a heap already"),
        ("insert b NaN", "NaN"),
        ("insert b", "expected `insert ITEM KEY [HEAP]`"),
        ("insert b 1 nowhere", "no heap `nowhere`"),
        ("decrease-key a 2", "larger than its key 1"),
        ("delete b", "no item `b`"),
        ("meld main main", "itself"),
        ("make-heap main", "exists already"),
        ("insret b 1", "the nearest known one is `insert`"),
        ("delete \u{1b}[2J", "`\\u{1b}[2J`"),
    ];
    for (line, cause) in cases {
        let ran = Folder::new().write("bad.trace", format!("insert a 1\n\n{line}\n")).run("check bad.trace");
        assert!(ran.err.contains("bad.trace:3: "), "{}", ran.err);
        ran.refuses(cause);
    }
    run("check missing.trace").refuses("missing.trace");
    run("verify --analysis typo2").refuses("`type2`");
}

#[test]
fn a_graph_stands_for_dijkstras_algorithm() {
    let graph = read("tests/samples/small.gr");
    assert_eq!(deleted("", &graph), ["1 0", "3 2", "2 5", "4 1005"]);
    assert_eq!(deleted("--source 4", &graph), ["4 0", "1 4", "3 6", "2 9"]);
    assert_eq!(deleted("", "n 4000000000\na 4000000000 2 3"), ["4000000000 0", "2 3"]);
    assert!(
        pipe("check -", graph.replace("5 7", "5 9"))
            .exits(0)
            .err
            .contains("gives 9 arcs, but the file has 7")
    );
    pipe("check -", graph.replace("1 3 2", "1 3 -2")).refuses(":4: the weight `-2` is negative");
    pipe("check -", graph.replace("1 3 2", "1 6 2")).refuses(":4: node 6 is beyond");
    pipe("check - --source 9", &graph).refuses("not a node");
    pipe("check -", "a 1 2 18446744073709551615\na 2 3 1").refuses("does not fit 64 bits");
}
