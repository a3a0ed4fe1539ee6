//! Edge lists, Matrix Market files, decimal weights, and the files that are none of these.

use crate::reading::deleted;
use crate::real_files::convert;
use crate::*;

/// Each node with its distance, in the order of the search. Slashes separate the file's lines.
fn distances(args: &str, lines: &str) -> String {
    deleted(args, lines.replace(" / ", "\n")).join(", ")
}

#[test]
fn an_edge_list_is_searched_from_its_lowest_node() {
    for lines in [
        "4 6 1 / 3 4 2 / 3 6 9",
        "% roads / # three / 4\t6\t1 /  / 3  4 2 % short / 3 6 9.0 # long",
        "from,to,weight / 4,6,1 / ,, / 3,4,2 / 3,6,9",
        "cost;Target;Source / 1;6;4 / 2;4;3 / 9;6;3",
        "a b w / 4 6 1 / 3 4 2 / 3 6 9",
        "id,source_node,target_node,note,length / #1,4,6,\"a, #b\",1 / #2,3,4,,2 / #3,3,6,,9",
        "6 / 3 / 4 6 1 / 3 4 2 / 3 6 9",
        "6 3 / 4 6 1 / 3 4 2 / 3 6 9",
    ] {
        assert_eq!(distances("", lines), "3 0, 4 2, 6 3", "{lines}");
        assert_eq!(distances("--format edges --source 4", lines), "4 0, 6 1", "{lines}");
        assert_eq!(convert(lines).err, "", "{lines}");
    }
    assert_eq!(distances("", "2 1 / 0 2 / 5 0"), "0 0, 2 1, 1 2");
    pipe("check - --source 2", "1 3").refuses("not a node");
}

#[test]
fn a_doubtful_edge_list_is_warned_of_or_refused() {
    for (lines, warning) in [
        ("3 2 / 1 2 / 2 3", ":1: this line is read as an arc"),
        ("3 / 2 / 1 2 5", "counting 2 arcs, but has 1"),
        ("city,town,km / 1,2,5", "from `city` to `town`, with the weight `km`"),
        ("id,from,to / 7,1,2", "from `from` to `to`, with the weight 1"),
    ] {
        assert!(convert(lines).exits(0).err.contains(warning), "{lines}");
    }
    for (lines, cause) in [
        ("1 2 5 / 2 3", ":2: expected `FROM TO WEIGHT`"),
        ("1 2 / 2 3 5", ":1: this line has no weight"),
        ("1,2,0,5", "4 column(s)"),
        ("1;2;0,5", "ambiguous"),
        ("1 2 0,5", "ambiguous"),
        ("1 2 5%", "not a finite number"),
        ("1,,5", "not a whole number"),
        ("from,to,weight / 1,2,", "nothing in the column `weight`"),
        ("from to / 1 1 2", "the header only 2"),
        ("1 2 -0.5", "negative"),
        ("2 / 1 / 1 3 5", "node 3 is beyond"),
        ("from,to / 1,2 / #N/A,3", "error value"),
        ("1,2 / 2,3,#REF!", "`#REF!`"),
        ("7", "no arcs"),
    ] {
        convert(lines).refuses(cause);
    }
}

#[test]
fn a_matrix_market_file_is_a_graph() {
    let file =
        |kind: &str, rest: &str| format!("%%MatrixMarket matrix coordinate {kind} / % made up / {rest}");
    assert_eq!(distances("", &file("real general", "3 3 2 / 1 3 0.5 / 2 3 1")), "1 0, 3 0.5");
    assert_eq!(distances("", &file("integer symmetric", "3 3 2 / 3 1 4 / 3 2 1")), "1 0, 3 4, 2 5");
    assert_eq!(distances("--format mtx", &file("Pattern Symmetric", "2 2 1 / 2 1")), "1 0, 2 1");
    assert!(
        convert(&file("real general", "2 2 3 / 1 2 1"))
            .exits(0)
            .err
            .contains(":3: this line gives 3 entries")
    );
    for (kind, rest, cause) in [
        ("complex general", "", "not `complex`"),
        ("real skew-symmetric", "", "not `skew-symmetric`"),
        ("real general", "2 3 0", "square"),
        ("real general", "2 2 1 / 0 1 1", "node 0"),
        ("real general", "2 2 1 / 1 2", "expected `ROW COLUMN WEIGHT`"),
        ("real general", "", "no line"),
    ] {
        convert(&file(kind, rest)).refuses(cause);
    }
    convert("%%MatrixMarket matrix array real general / 1 1 / 1").refuses("`matrix array`");
}

#[test]
fn decimal_weights_are_added_as_doubles() {
    assert_eq!(distances("", "a 1 2 2 / a 1 3 4 / a 2 3 125e-2 / a 3 4 -0.0"), "1 0, 2 2, 3 3.25, 4 3.25");
    assert_eq!(distances("", "0 1 0.1 / 1 2 .2"), "0 0, 1 0.1, 2 0.30000000000000004");
    convert("1 2 1e308 / 2 3 1e308").refuses("does not fit");
    convert("1 2 18446744073709551616").refuses("below 2^64");
}

#[test]
fn a_refused_file_is_told_what_it_looks_like_and_what_is_read() {
    for (lines, likeness) in [
        ("5\t6,1\t7,2 / 6\t7,4", "adjacency list"),
        ("1 2 3 4 / 2 3", "adjacency list"),
        ("# 2 / I 7 1 / X / I 8 2", "a letter for each operation"),
        ("a b 4 / b c 1", "nodes have names"),
        ("Chicago,Boston,4 / Boston,Cork,1", "nodes have names"),
        ("My roads / from,to / 1,2", "under a title"),
        ("when,what / noon,lunch", "header lacks"),
        ("digraph { / 1 -> 2 / }", "DOT"),
        ("<graphml>", "XML"),
        ("{\"nodes\": []}", "JSON"),
        ("insret a 1", "`insert`"),
    ] {
        let ran = convert(lines);
        assert!(ran.err.contains("an edge list (`1 2 0.5`)") && !ran.err.contains('#'), "{}", ran.err);
        ran.refuses(likeness);
    }
}
