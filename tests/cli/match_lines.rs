//! `match A B` lines: where they choose a pair, and where they have no effect.

use crate::*;

/// Left alone, the delete-min pairs d with c and b with a.
const FOUR: &str = "insert z 0\ninsert a 1\ninsert b 2\ninsert c 3\ninsert d 4\n";

/// The ordered child of an item after a trace, and the warnings.
fn child_of(item: &str, analysis: &str, trace: &str) -> (Value, String) {
    let ran = pipe(&format!("ledger - -a {analysis} --json --snapshots"), trace).exits(0);
    let last = ran.rows().pop().unwrap();
    let node = last["nodes"].as_array().unwrap().iter().find(|node| node["item"] == item).unwrap();
    (node["ord"].clone(), ran.err)
}

#[test]
fn the_next_deletion_matches_the_chosen_pair_wherever_pairs_are_free() {
    let free = [
        "type2",
        "type2-multipass",
        "type2-delayed",
        "type1-unrestricted",
        "type1-capped-1",
        "binomial-one-pass",
        "fibonacci",
    ];
    for analysis in free {
        assert_eq!(child_of("c", analysis, &format!("{FOUR}delete-min")).0, "d", "{analysis}");
        let chosen = child_of("b", analysis, &format!("{FOUR}match d b\nmatch a c\ndelete-min"));
        assert_eq!(chosen, ("d".into(), String::new()), "{analysis}");
    }
    assert_eq!(child_of("b", "type2", &format!("{FOUR}match d b\ndelete z")).0, "d");
    let melded = "insert z 0\ninsert a 1\ninsert c 3\nmake-heap q\ninsert b 2 q\ninsert d 4 q\nmatch d a\nmeld main q\ndelete-min";
    assert_eq!(child_of("a", "type2", melded), ("d".into(), String::new()));
}

#[test]
fn a_line_has_no_row_and_no_number() {
    let rows = pipe("ledger - -a type2 --json", format!("{FOUR}match d b\ndelete-min")).exits(0).rows();
    assert_eq!((rows.len(), &rows[5]["line"], &rows[5]["op"]), (6, &7.into(), &"delete-min".into()));
    assert!(
        pipe("draw - --at 6", format!("{FOUR}match d b\ndelete-min"))
            .exits(0)
            .out
            .contains("b: 2  [r1 good Φ3] *\n└─ord d")
    );
    assert!(pipe("convert -", format!("{FOUR}MATCH d b")).exits(0).out.ends_with("match d b\n"));
}

#[test]
fn one_warning_counts_the_lines_without_effect() {
    let cases = [
        ("match a z\ndelete-min", "1 of 1"),
        ("match a b\nmatch a c\ndelete-min", "1 of 2"),
        ("match a b", "1 of 1"),
        ("delete-min\ninsert y 0\ninsert e 9\nmatch a e\nmatch b d\ndelete-min", "2 of 2"),
        ("make-heap q\ninsert e 9 q\nmatch a e\ndelete-min", "1 of 1"),
        // The second e is another item than the one that the line named.
        ("make-heap q\ninsert e 9 q\nmatch a e\ndelete-min q\ninsert e 9\ndelete-min", "1 of 1"),
    ];
    for (rest, count) in cases {
        let ran = pipe("check - -a type2", format!("{FOUR}{rest}")).exits(0);
        assert!(ran.err.lines().count() == 1 && ran.err.contains(count), "{rest}: {}", ran.err);
    }
    let trace = format!("{FOUR}match d b\ndelete-min");
    let ran = pipe("check -", &trace).exits(0);
    assert!(
        ran.err.lines().count() == 1
            && ran.err.contains("1 of 1 under type1-red-first")
            && !ran.err.contains("type2")
    );
    for analysis in ["type1-red-first", "type1-fresh-first"] {
        assert_eq!(child_of("c", analysis, &trace).0, "d");
    }
}

#[test]
fn a_line_must_name_two_items_that_exist() {
    pipe("check -", format!("{FOUR}match a")).refuses("expected `match ITEM ITEM`");
    pipe("check -", format!("{FOUR}match a e")).refuses("no item `e`");
    pipe("check -", format!("{FOUR}match a a")).refuses("with itself");
}

#[test]
fn generated_lines_all_have_an_effect() {
    for analysis in ["type2", "type1-unrestricted", "tournament", "binomial-eager", "fibonacci"] {
        let trace = run(&format!("generate matches -a {analysis} --size 1500")).exits(0).out;
        assert!(trace.lines().filter(|line| line.starts_with("match")).count() > 100, "{analysis}");
        assert_eq!(pipe(&format!("check - -a {analysis}"), trace).exits(0).err, "", "{analysis}");
    }
}

#[test]
fn a_delayed_cut_may_make_a_chosen_item_the_one_that_is_deleted() {
    let trace = run("generate matches -a type2-delayed --size 2000").exits(0).out;
    assert!(pipe("check - -a type2-delayed", trace).exits(0).err.contains("had no effect"));
}

#[test]
fn a_violation_that_chosen_matches_cause_is_shrunk_to_a_trace_that_replays() {
    let folder = Folder::new();
    folder.write(
        "a.toml",
        "include = ['type1-unrestricted']\nclaim = [{ id = 'matches.red-yellow-per-rank', at_most = 1 }]",
    );
    let trace = run("generate unrestricted-cycle -L 3 -M 6").exits(0).out;
    let claim = folder.pipe("check - -a a.toml --json", &trace).exits(1).claim("matches.red-yellow-per-rank");
    let short = claim["violation"]["trace"].as_str().unwrap();
    assert!(short.lines().count() < trace.lines().count() / 4);
    folder.pipe("check - -a a.toml", short).exits(1);
}
