//! `audit` with the trace in view: stored rows with `--trace`, and programs with `--run`.

use serde_json::json;

use crate::*;

const TRACE: &str =
    "insert a 5\ninsert b 6\ninsert c 7\n# b beats c.\ndelete-min\ndecrease-key c 1\nfind-min\n";

fn rows_of(trace: &str, analysis: &str) -> Vec<Value> {
    pipe(&format!("ledger - -a {analysis} --json --snapshots"), trace).exits(0).rows()
}

fn lines(rows: &[Value]) -> String {
    rows.iter().map(|row| format!("{row}\n")).collect()
}

fn audit(rows: &str, options: &str, trace: &str) -> Ran {
    Folder::new().write("t", trace).pipe(&format!("audit - --trace t {options}"), rows)
}

/// The claim that broke first, its line and its words.
fn verdict(ran: Ran) -> (String, Value, String) {
    let report = ran.exits(1).json();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    (text(&report["first_broken"]), report["violation"]["line"].clone(), text(&report["violation"]["detail"]))
}

#[test]
fn rows_that_pass_alone_fail_against_their_trace() {
    let right = rows_of(TRACE, "type2");
    assert_eq!(
        audit(&lines(&right), "-a type2 --json", TRACE).exits(0).claim("trace.followed")["verdict"],
        "held"
    );
    let cases = [
        (lines(&right[..3]), json!(5), "At `delete-min` on line 5 of the trace, the rows end here"),
        (lines(&rows_of(&TRACE.replace("c 1", "c 7"), "type2")), json!(6), "did not store the new key"),
        (lines(&rows_of(&TRACE.replace("decrease-key c 1", ""), "type2")), json!(6), "was skipped"),
        (lines(&rows_of("insert x 5", "type2")), json!(1), "from another trace"),
        (lines(&rows_of(&format!("{TRACE}find-min"), "type2")), json!(null), "a further row"),
    ];
    for (rows, line, words) in cases {
        assert!(pipe("audit - -a type2", &rows).exits(0).out.contains("Not checked"));
        let (claim, at, detail) = verdict(audit(&rows, "-a type2 --json", TRACE));
        assert!(claim == "trace.followed" && at == line && detail.contains(words), "{claim} {at} {detail}");
    }
    for rows in ["", &lines(&right[..3]), &format!("{}{{\"op\": \"delete-min\", \"nod", lines(&right[..3]))] {
        assert_eq!(verdict(audit(rows, "--json", TRACE)).0, "trace.followed");
    }
}

#[test]
fn only_a_negative_key_that_comes_back_huge_is_blamed_on_unsigned_keys() {
    let cause = |due: &str, shown: &str| {
        let rows = lines(&rows_of(&format!("insert a 5000000000\n{shown}"), "type2"));
        verdict(audit(&rows, "-a type2 --json", &format!("insert a 5000000000\n{due}"))).2
    };
    assert!(cause("insert b -1", "insert b 4294967295").contains("no negative keys"));
    assert!(cause("decrease-key a -1", "decrease-key a 2147483648").contains("no negative keys"));
    assert!(cause("insert b -1", "insert b 2147483647").contains("names other things"));
    assert!(cause("insert b 0", "insert b 4294967295").contains("names other things"));
}

#[test]
fn a_line_that_another_tie_break_made_impossible_needs_no_row() {
    let rows = rows_of("insert a 1\ninsert b 1\ndelete b", "type2");
    let rows = lines(&rows).replace("\"op\":\"delete\"", "\"op\":\"delete-min\"");
    audit(&rows, "-a type2", "insert a 1\ninsert b 1\nmatch a b\ndelete-min\ndecrease-key b 0").exits(0);
}

#[test]
fn a_key_that_stays_the_same_need_not_be_cut_but_a_lower_one_must() {
    let mut rows = rows_of("insert a 5\ninsert b 6\ninsert c 9\ndelete-min", "type2");
    rows.push(json!({"op": "decrease-key", "item": "c", "key": 9, "nodes": rows[3]["nodes"]}));
    pipe("audit - -a type2", lines(&rows)).exits(0);
    rows[4]["key"] = json!(8);
    rows[4]["nodes"][1]["key"] = json!(8);
    assert_eq!(verdict(pipe("audit - -a type2 --json", lines(&rows))).0, "decrease-key.one-cut");
}

#[test]
fn without_an_analysis_the_audit_finds_the_one_that_fits() {
    for analysis in [
        "type2",
        "type1-red-first",
        "type1-fresh-any-order",
        "type2-multipass",
        "type1-multipass",
        "fibonacci",
    ] {
        // The first trace takes three trees of each rank apart, and the second has red and yellow roots by turns.
        let second = run("generate red-meets-yellow --size 12 -a type1-red-first").out.replace(" i", " j");
        let trace = run("generate tight-delete-min --size 30 -a type1-red-first").out + &second;
        let report = pipe("audit - --json", lines(&rows_of(&trace, analysis))).exits(0).json();
        assert_eq!(report["analysis"], analysis);
    }
}

#[test]
fn a_heap_outside_the_order_is_told_so_and_still_searched_for_real_faults() {
    let trace = run("generate tight-delete-min --size 40 -a type1-red-first").out;
    let mut rows = rows_of(&trace, "type1-fresh-any-order");
    let told = pipe("audit - -a type1-fresh-first", lines(&rows)).exits(1).out;
    assert!(
        told.contains("The heap is valid, but") && told.contains("type1-fresh-any-order, type1-unrestricted"),
        "{told}"
    );
    rows.push(json!({"op": "insert", "item": "new", "key": 1, "nodes": []}));
    let ran = pipe("audit - -a type1-fresh-first --json", lines(&rows)).exits(1);
    assert_eq!(
        (&ran.json()["first_broken"], &ran.claim("matches.order")["verdict"]),
        (&json!("structure.follows"), &json!("refuted"))
    );
}

#[test]
fn common_mistakes_of_adapters_are_explained() {
    let rows = rows_of("insert a 1\ninsert b 2", "type2");
    pipe("audit - -a type2", serde_json::to_string_pretty(&rows[0]).unwrap()).refuses("pretty-printed");
    let python = lines(&rows_of("insert a inf\ninsert b -inf", "type2"))
        .replace("\"inf\"", "Infinity")
        .replace("\"-inf\"", "-Infinity");
    audit(&python, "-a type2", "insert a inf\ninsert b -inf").exits(0);
    pipe("audit - -a type2", json!(rows).to_string()).refuses("one JSON array");
    pipe("audit - -a type2", format!("{}\ninserting b\n", rows[0])).refuses(
        "<stdin>:2: expected one JSON object with `op` on each line: `inserting b` looks like debug output",
    );
    for last in [json!(null), json!("a")] {
        let mut rows = rows.clone();
        rows[1]["nodes"][0]["unord"] = json!("b");
        rows[1]["nodes"][1]["unord"] = last;
        assert!(
            verdict(pipe("audit - -a type2 --json", lines(&rows)))
                .2
                .contains("the root list is printed as children")
        );
    }
}

#[test]
fn generated_traces_do_without_what_a_heap_lacks() {
    for family in ["random", "forests"] {
        let trace =
            run(&format!("generate {family} --size 600 --without meld,delete,find-min --keys unsigned"))
                .exits(0)
                .out;
        let rows = pipe("ledger - -a type2 --json", &trace).exits(0).rows();
        let kinds = std::collections::BTreeSet::from_iter(rows.iter().map(|row| row["op"].as_str().unwrap()));
        assert_eq!(Vec::from_iter(kinds), ["decrease-key", "delete-min", "insert"]);
        assert!(
            rows.len() > 300
                && rows
                    .iter()
                    .all(|row| row["heap"] == "main"
                        && (row["key"].is_null() || row["key"].as_i64() > Some(0)))
        );
    }
    assert!(!run("generate matches --size 300 --without match").exits(0).out.contains("match"));
    run("generate random --size 9 --without insert").refuses("no trace can do without");
}

/// Programs made of a shell script round rpcheck's own heap.
#[cfg(unix)]
mod programs {
    use super::*;

    fn audit_script(options: &str, script: &str) -> (Folder, Ran) {
        let folder = Folder::new();
        let heap = format!(
            "heap() {{ '{}' ledger - -a ${{1:-type2}} --json --snapshots; }}",
            env!("CARGO_BIN_EXE_rpcheck")
        );
        folder.write("heap.sh", format!("{heap}\n{script}\n"));
        let ran = folder.run(&format!("audit {options} --run sh heap.sh"));
        (folder, ran)
    }

    fn failing_trace(ran: &Ran, claim: &str) -> Vec<String> {
        assert_eq!((ran.status, &ran.json()["first_broken"]), (1, &json!(claim)), "{}", ran.out);
        let trace = ran.claim(claim)["violation"]["trace"].as_str().unwrap().to_owned();
        trace.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
    }

    #[test]
    fn a_right_heap_passes_on_all_families() {
        let (_, ran) = audit_script("-a type2 --json --strict", "heap");
        let report = ran.exits(0).json();
        assert!(report["workloads"]["tight-delete-min"]["operations"].as_u64() > Some(100));
        assert!(
            report["claims"].as_array().unwrap().iter().all(|claim| claim["verdict"] == "held"),
            "{report}"
        );
    }

    #[test]
    fn a_crash_is_shrunk_saved_and_replayed_with_its_standard_error() {
        let script =
            "cat > in; if grep -q decrease-key in; then echo 'no parent' >&2; kill -SEGV $$; fi; heap < in";
        let (folder, ran) = audit_script("-a type2 --json --without meld", script);
        assert_eq!(failing_trace(&ran, "run.finished"), ["insert", "decrease-key"]);
        assert!(ran.err.contains("no parent") && ran.json()["stderr"] == "no parent");
        let replay = ran.json()["violation"]["replay"].as_str().unwrap().replace("rpcheck audit", "audit");
        assert!(folder.run(&replay).exits(1).out.contains("the program crashed"));
    }

    #[test]
    fn the_search_ends_at_the_first_trace_that_shows_a_fault() {
        // Both fail on their first operation, so the shrinking needs only a few runs, and the whole plan over 20.
        for options in ["-a type2 --json", "--json"] {
            let (folder, ran) = audit_script(options, "echo run >> runs; exit 1");
            assert_eq!(ran.exits(1).claim("run.finished")["checked"], 1);
            assert!(std::fs::read_to_string(folder.path("runs")).unwrap().lines().count() < 10);
        }
    }

    #[test]
    fn only_standard_output_counts_toward_the_limit_on_output() {
        // Any run may print 4 MiB.
        let folder = Folder::new();
        let row = r#"echo '{"op": "insert", "item": "a", "key": 1, "nodes": [{"item": "a", "key": 1, "rank": 0, "parent": null}]}'"#;
        let audit = |redirection: &str, end: &str| {
            let script =
                format!("yes '# so far so good' | head -c 5000000 {redirection}; echo; {row}; {end}");
            folder
                .write("t", "insert a 1")
                .write("heap.sh", script)
                .run("audit -a type2 --trace t --run sh heap.sh")
        };
        audit("", "").exits(1).says("printed far more");
        audit(">&2", "").exits(0);
        let ran =
            audit(">&2", "printf '\\nlast words' >&2; exit 3").exits(1).says("standard error is: last words");
        assert!(ran.err.len() < 6000);
    }

    #[test]
    fn an_early_end_a_skipped_operation_and_another_type_fail() {
        assert_eq!(failing_trace(&audit_script("--json", "true").1, "trace.followed").len(), 1);
        let skipping = audit_script("-a type2 --json --without meld", "grep -v decrease-key | heap").1;
        assert_eq!(failing_trace(&skipping, "trace.followed"), ["insert", "decrease-key"]);
        assert!(
            failing_trace(&audit_script("-a type2 --json", "heap type1-red-first").1, "rank.rule").len() < 20
        );
    }

    /// Whether a process exists and has not ended. Linux may lack `ps`, and other systems lack `/proc`.
    fn is_running(process: &str) -> bool {
        if cfg!(target_os = "linux") {
            return std::fs::read(format!("/proc/{process}/cmdline"))
                .is_ok_and(|command| !command.is_empty());
        }
        let ps = std::process::Command::new("ps").args(["-o", "stat=", "-p", process]).output().unwrap();
        // The state Z is that of a process that has ended, and waits for its parent to notice.
        ps.stdout.trim_ascii().first().is_some_and(|&state| state != b'Z')
    }

    #[test]
    fn a_hang_and_endless_output_are_ended_with_all_their_children() {
        let (folder, ran) =
            audit_script("-a type2 --json --timeout 0.3", "sleep 600 & echo $! >> children; wait");
        assert!(failing_trace(&ran, "run.finished").len() <= 1 && ran.out.contains("hangs"));
        let children = std::fs::read_to_string(folder.path("children")).unwrap();
        // The check must be able to see a process, and have one to look for.
        assert!(is_running(&std::process::id().to_string()) && !children.is_empty());
        for child in children.lines() {
            assert!(!is_running(child), "{child} still runs");
        }
        assert!(audit_script("-a type2", "yes").1.exits(1).out.contains("printed far more"));
    }

    #[test]
    fn a_killed_audit_leaves_no_child() {
        // The script's child holds a pipe open, so `cat` ends only when that child does.
        let folder = Folder::new();
        folder.write("heap.sh", "exec 3> held\n(sleep 20; echo survived >&3) &\necho started >&3\nwait\n");
        let script = "mkfifo held; \"$0\" audit --run sh heap.sh & audit=$!
            { read -r started; kill -s KILL $audit; cat; } < held; wait $audit; echo $?";
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_rpcheck")]).current_dir(folder.path("."));
        assert_eq!(String::from_utf8_lossy(&shell.output().unwrap().stdout), "137\n");
    }

    #[test]
    fn a_program_that_cannot_start_or_prints_no_rows_is_bad_input() {
        run("audit --run ./absent --flag").refuses("`./absent` could not be started");
        audit_script("-a type2", "echo starting; heap").1.refuses("debug output");
    }
}
