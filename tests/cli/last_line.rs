//! What people read: the last line of each command, and the summaries above it.

use rpcheck::{Accountant, Analysis, RpHeap, Type2};

use crate::*;

const TRACE: &str = "insert a 1\ninsert b 2\n# a comment\ninsert c 3\ndelete-min\ndecrease-key c 0\n";

#[test]
fn the_last_line_says_what_the_exit_status_does() {
    let folder = Folder::new();
    folder.write("false.toml", edited("type2", "at_most = 3", "at_most = 2"));
    folder.write("open.toml", edited("type2", "at_most = 3", "at_most = { k = 9 }"));
    folder.write("t", TRACE).write("rows", pipe("ledger - -a type2 --json --snapshots", TRACE).out);
    let mut runs = Vec::new();
    for command in ["check t", "audit rows", "prove", "explore --max-items 3"] {
        for (analysis, word) in [("type2", "PASS"), ("false.toml", "FAIL"), ("open.toml", "INCOMPLETE")] {
            runs.push((format!("{command} -a {analysis}"), word));
        }
    }
    folder.run("prove -a type2 --certificate good.json").exits(0);
    folder.run("prove -a type1-multipass --certificate partial.json").exits(0);
    let good = std::fs::read_to_string(folder.path("good.json")).unwrap();
    folder.write("bad.json", good.replace("\"insert\": \"3\"", "\"insert\": \"2\""));
    folder.write("eager.toml", edited("binomial-eager", "at_most = 2", "at_most = 1"));
    folder.write("shard", folder.run("verify -a binomial-eager --operations 4000 --json").out);
    for (args, word) in [
        ("recheck good.json", "PASS"),
        ("recheck bad.json", "FAIL"),
        ("recheck partial.json", "INCOMPLETE"),
        ("verify -a binomial-eager --operations 4000", "PASS"),
        ("verify -a eager.toml --operations 100", "FAIL"),
        ("verify -a binomial-eager --operations 1 --all", "INCOMPLETE"),
        ("merge shard", "PASS"),
        ("synthesize -a type1-unrestricted --family given", "PASS"),
    ] {
        runs.push((args.to_owned(), word));
    }
    for (args, word) in runs {
        let out = folder.run(&args).exits(i32::from(word == "FAIL")).out;
        assert!(out.lines().last().unwrap().starts_with(&format!("{word}: ")), "{args}:\n{out}");
        let strict = folder.run(&format!("{args} --strict")).exits(i32::from(word != "PASS")).out;
        assert_eq!(strict.lines().last(), out.lines().last());
    }
}

#[test]
fn check_speaks_of_the_file_and_an_accountant_says_the_same() {
    let out = pipe("check - -a type2", TRACE).exits(0).out;
    let words = Vec::from_iter(out.split_whitespace()).join(" ");
    for part in [
        "5 operations: 3 insert, 1 delete-min, 1 decrease-key. The largest heap had 3 items.",
        // 3 inserts, two trees at 1/2 each, and one step; 3 * 3 + 3/2 log_phi 3 + 6.
        "the total cost is 5, against a total bound of 18.4.",
        "decrease-key 6 2 line 6",
        "These bounds never arose: make-heap, find-min, delete, meld.",
    ] {
        assert!(words.contains(part), "no {part:?} in:\n{out}");
    }
    let mut heap = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin("type2").unwrap()));
    let [_, _, c] = [1, 2, 3].map(|key| heap.push(key, ()));
    heap.pop();
    heap.decrease_key(c, 0).unwrap();
    let summary = heap.observer().summary();
    assert!(summary.lines().take(3).eq(out.lines().take(3)), "{summary}");
    assert!(summary.contains("operation 5") && summary.lines().last().unwrap().starts_with("PASS"));
}

#[test]
fn a_failure_says_what_happened() {
    let out = run("verify -a fibonacci-no-cascade --operations 0 --all").out;
    assert!(out.contains("What happened: a tree of rank "), "{out}");
    let folder = Folder::new();
    folder.write("a.toml", edited("type2", "at_most = 3", "at_most = 2"));
    let out = folder.pipe("check - -a a.toml", TRACE).exits(1).out;
    assert!(out.contains("potential of an insert came to 3, where the claim is at most 2"), "{out}");
}

#[test]
fn a_name_that_a_table_prints_is_an_argument() {
    for (name, id) in [("decrease-key", "decrease-key.amortized"), ("disassembly", "delete-min.disassembly")]
    {
        let [short, long] = [name, id].map(|claim| run(&format!("witness {claim} -a type2")).exits(0).out);
        assert_eq!(short, long);
    }
}
