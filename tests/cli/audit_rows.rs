//! The rows that `audit` reads: what it takes, and what it says of those that it refuses.

use crate::*;

const INSERT: &str = r#"{"op": "insert", "item": "a", "key": 5, "nodes": [{"item": "a", "key": 5, "rank": 0, "ord": null, "unord": null}]}"#;

fn audit(rows: &str) -> Ran {
    pipe("audit - -a type2 --json", rows)
}

/// A row that leaves the one item of [`INSERT`] as it is. `fields` are all but `nodes`.
fn row(fields: &str) -> String {
    INSERT.replace(r#""op": "insert", "item": "a", "key": 5"#, fields)
}

#[test]
fn comments_numbers_as_names_and_the_word_infinity_in_a_name_are_read() {
    for item in ["7", "-7", "\"Infinity\""] {
        let insert = INSERT.replace("\"a\"", item);
        let rows = format!("# one\n\n  // two\n{insert}\n");
        let trace = format!("insert {} 5", item.trim_matches('"'));
        let ran = Folder::new().write("t", trace).pipe("audit - -a type2 --json --trace t", rows).exits(0);
        assert_eq!(ran.claim("insert.amortized")["checked"], 1);
    }
}

#[test]
fn a_field_of_the_wrong_kind_is_named() {
    audit(&INSERT.replace("\"ord\": null", "\"ord\": true"))
        .refuses("a string or a number, but found `true`");
    audit(&INSERT.replace("\"rank\": 0", "\"rank\": 0.5")).refuses("the rank `0.5` is not a whole number");
    audit(&row(r#""op": "insert", "item": "a""#)).refuses("insert needs `key`");
    audit(&row(r#""op": "meld""#)).refuses("meld needs `other`");
}

#[test]
fn only_an_object_that_breaks_off_between_its_parts_is_called_pretty_printed() {
    audit("{\"op\": \"insert\",\n").refuses("pretty-printed");
    audit("[\n").refuses("one JSON array");
    audit("{\"op\": \"ins\n").refuses("EOF while parsing a string at column");
    audit(&format!("{INSERT},\n")).refuses("trailing characters at column");
}

#[test]
fn an_illegal_operation_is_an_error_and_no_fault_of_the_heap() {
    let make_other = row(r#""op": "make-heap", "heap": "other""#);
    let meld = row(r#""op": "meld", "other": "other""#);
    audit(&format!("{INSERT}\n{make_other}\n{meld}\n{make_other}")).exits(0);
    let cases = [
        (INSERT.to_owned(), "the item `a` is in a heap already"),
        (row(r#""op": "make-heap", "heap": "main""#), "the heap `main` exists already"),
        (row(r#""op": "find-min", "heap": "other""#), "no heap `other`"),
        (row(r#""op": "meld", "other": "main""#), "cannot be melded with itself"),
        (format!("{make_other}\n{meld}\n{meld}"), "no heap `other`"),
        (row(r#""op": "decrease-key", "item": "a", "key": 6"#), "larger than its key 5"),
    ];
    for (rows, words) in cases {
        audit(&format!("{INSERT}\n{rows}")).refuses(words);
    }
}

#[test]
fn a_result_must_be_an_item_with_the_least_key_and_name_that_key() {
    let find = |result: &str| audit(&format!("{INSERT}\n{}", row(&format!(r#""op": "find-min"{result}"#))));
    find(r#", "item": "a""#).exits(0);
    find(r#", "item": "a", "key": 5"#).exits(0);
    for wrong in ["", r#", "item": "b""#, r#", "item": "a", "key": 4"#] {
        assert_eq!(find(wrong).exits(1).json()["first_broken"], "results.reference");
    }
}

#[test]
fn the_requirements_on_a_program_are_listed_only_where_they_arise() {
    let requirements = |ran: Ran| {
        let ids = ran.exits(0).claims().into_iter().map(|claim| claim["id"].as_str().unwrap().to_owned());
        Vec::from_iter(ids.filter(|id| ["trace.followed", "run.finished"].contains(&id.as_str())))
    };
    assert_eq!(requirements(audit(INSERT)), [""; 0]);
    let with_trace = Folder::new().write("t", "insert a 5").pipe("audit - -a type2 --json --trace t", INSERT);
    assert_eq!(requirements(with_trace), ["trace.followed"]);
}
