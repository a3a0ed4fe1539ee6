//! The `tie` lines of a trace, which a recorder writes where keys are equal.

use rpcheck::{Accountant, Analysis, Recorder, RpHeap, Type2};

use crate::*;

/// Dijkstra's algorithm on a square grid whose edges all have length 1, as a trace and as the live accountant saw it.
fn search_of_a_grid(side: usize) -> (String, Accountant) {
    let accountant = Accountant::new(Analysis::builtin("type2").unwrap());
    let mut heap = RpHeap::with_observer(Type2, (accountant, Recorder::new(Vec::new())));
    let mut reached = std::collections::HashSet::from([(0, 0)]);
    heap.push(0, (0, 0));
    while let Some((distance, (x, y))) = heap.pop() {
        for (x, y) in [(x + 1, y), (x, y + 1)] {
            if x < side && y < side && reached.insert((x, y)) {
                heap.push(distance + 1, (x, y));
            }
        }
    }
    let (accountant, recorder) = heap.into_observer();
    (String::from_utf8(recorder.finish().unwrap()).unwrap(), accountant)
}

#[test]
fn a_search_with_equal_distances_is_checked_as_the_live_accountant_saw_it() {
    let (trace, accountant) = search_of_a_grid(15);
    assert!(trace.contains("\ntie ") && !trace.contains("\ndelete "));
    let checked = pipe("check - -a type2 --json", &trace).exits(0);
    assert_eq!(checked.err, "");
    for id in ["insert.amortized", "delete-min.amortized", "delete-min.disassembly", "delete.amortized"] {
        let live = accountant.tallies().into_iter().find(|tally| tally.claim == id).unwrap();
        let claim = checked.claim(id);
        assert_eq!(
            (claim["checked"].as_u64(), claim["worst"].as_f64()),
            (Some(live.checked), live.worst),
            "{id}"
        );
    }
    assert_eq!(pipe("convert -", &trace).exits(0).out, trace);

    let folder = Folder::new();
    folder.write("t", &trace).write("rows", folder.run("ledger t -a type2 --json --snapshots").exits(0).out);
    folder.run("audit rows --trace t -a type2").exits(0);
    folder.run("report t -a type2 -o page.html").exits(0);
}

#[test]
fn a_heap_that_would_take_another_item_deletes_the_named_one_and_says_so() {
    let trace = "insert a 1\ninsert b 1\ntie b\ndelete-min\ndelete-min";
    let ran = pipe("ledger - -a type2 --json", trace).exits(0);
    let rows = ran.rows();
    assert!(rows[2]["op"] == "delete" && rows[2]["item"] == "b", "{}", rows[2]);
    assert!(rows[3]["op"] == "delete-min" && rows[3]["item"] == "a", "{}", rows[3]);
    assert!(ran.err.contains("run as deletes") && ran.err.contains("1 under type2"), "{}", ran.err);
    pipe("check - -a binomial-one-pass", trace).refuses("breaks a tie otherwise");
}

#[test]
fn a_tie_line_names_one_live_item_and_never_puts_a_larger_key_first() {
    pipe("check - -a type2", "insert a 1\ntie b").refuses("no item");
    pipe("check - -a type2", "insert a 1\ntie").refuses("expected `tie ITEM`");
    let rows = pipe("ledger - -a type2 --json", "insert a 1\ninsert b 2\ntie b\ndelete-min").exits(0).rows();
    assert!(rows[2]["op"] == "delete-min" && rows[2]["item"] == "a");
}

#[test]
fn a_violation_among_equal_keys_is_shrunk_to_a_trace_that_shows_it() {
    let folder = Folder::new();
    folder.write("low.toml", "include = ['type2']\nclaim = [{ id = 'rank.highest', at_most = 2 }]");
    // Past 100,000 operations the evidence is a checkpoint of the heap, and no longer the trace.
    for idle in [0, 100_000] {
        let trace = "find-min\n".repeat(idle) + &search_of_a_grid(15).0;
        let ran = folder.pipe("check - -a low.toml --json", trace).exits(1);
        let short = ran.claim("rank.highest")["violation"]["trace"].as_str().unwrap().to_owned();
        assert!(short.lines().count() < 40, "{short}");
        folder.pipe("check - -a low.toml", short).exits(1);
    }
}
